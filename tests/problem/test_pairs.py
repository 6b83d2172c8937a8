import math

import pytest

from kinedraft.mechanism.model import BodyLine, Ring
from kinedraft.problem.library import template_text
from support.problems import ENGINE, changed, refusal


def track(*overrides):
    return changed(ENGINE, *overrides).mechanism.sliders["P"].track


def test_lines_and_rings():
    assert track("sliders.P={through=[0, 30], angle=90, offset=-5}") == BodyLine(
        "ground", 0.03j, None, None, math.pi / 2, -0.005
    )
    assert track('sliders.P={on="CO"}') == BodyLine("OC", "C", "C", "O")
    assert track("sliders.P={center=[400, 300], radius=300}") == Ring("ground", 0.4 + 0.3j, 0.3)


def test_a_fixed_line_with_no_through_takes_the_posed_pin_or_the_origin():
    assert track("sliders.P={}").through == "O"
    assert track("sliders.P={}", "pose.P=[400, 50]").through == 0.4 + 0.05j
    assert "through [0, 0]" in changed(ENGINE, "sliders.P={}", "ground.O=[0, 50]").notices[0]


def test_one_pin_in_several_slots():
    mechanism = changed(ENGINE, 'sliders.P=[{through="O"}, {on="OC"}]').mechanism
    assert mechanism.carriers["P"] == ("CP", "slider P", "slider P 2")


def test_a_block_carries_points():
    block = changed(ENGINE, 'points.T={on="P", along=30, across=10}').mechanism.bodies["slider P"]
    assert block.points == {"P": 0, "T": 0.03 + 0.01j}


@pytest.mark.parametrize(
    ("template", "override", "words"),
    [
        ("slider-crank", "sliders.Q={}", "no link has a point Q"),
        ("slider-crank", 'sliders.P={on="CP"}', "cannot also slide"),
        ("slider-crank", 'sliders.P={on="OC", through=[0, 0]}', "ground only"),
        ("slider-crank", 'sliders.P={centre="O"}', "radius is missing"),
        (
            "slider-crank",
            'sliders.P={centre="O", radius=5, angle=3}',
            "sliders.P.angle: there is no such key",
        ),
        ("gear-pair", "contacts.against=gaer", "Did you mean gear"),
        ("gear-pair", "contacts.against=pinion", "both sides"),
        ("gear-pair", "discs.gear.radius=0", "knife edge cannot roll"),
        ("gear-pair", 'discs.gear={centre="Q", radius=9}', 'add on = "BQ"'),
        ("rolling-wheel", "contacts.inside=true", "inside a line"),
    ],
)
def test_refusals(template, override, words):
    assert words in refusal(template_text(template), override)


@pytest.mark.parametrize("lever", ["slotted", "cylinder"])
def test_a_levers_own_block_may_be_declared_again(lever):
    problem = changed(f"""
        ground = {{ H = [0, 0], A = [2100, -450] }}
        links = {{ HB = 1700, AB = "{lever}" }}
        sliders.B = {{ on = "AB" }}
        drive = {{ slider = "B", position = 1400, speed = "0.12 m/s" }}
    """)
    assert list(problem.mechanism.sliders) == ["B"]
    assert list(problem.notices) == ["sliders.B is left out, because B already has a block on that track."]


def test_and_the_lever_may_be_named_from_its_other_end():
    problem = changed("""
        ground = { O1 = [0, 0], O2 = [2100, -450] }
        links = { O1B = 1700, O2B = "cylinder" }
        sliders.B = { on = "BO2" }
        drive = { slider = "B", position = 1400, speed = "0.12 m/s" }
    """)
    assert list(problem.mechanism.sliders) == ["B"]
