"""Redundant data that close within 0.1 % are taken as meant. The motion meant is known in closed form."""

import cmath
import math
import random
import re

import pytest

from kinedraft.errors import InputError
from kinedraft.solution.solved import solve
from kinedraft.solution.sweep import sweep
from support.problems import ENGINE, FOUR_BAR, answers, changed

CRANKS = """\
ground = { A = [0, 0], D = [86.6, 50], F = [173.2, 100] }
links = { AB = 30, BC = 100, DC = 30, FE = 30 }
points.E = { on = "BC", along = 200 }
near = { C = [86, 80] }
drive = { link = "AB", angle = 90, speed = "2 rad/s" }
"""
PARALLELOGRAM = "\n".join(line for line in CRANKS.splitlines() if "points" not in line)
PARALLELOGRAM = PARALLELOGRAM.replace(", F = [173.2, 100]", "").replace(", FE = 30", "")
MEANT = "taken as meant"


def test_coupled_cranks_on_any_slope_turn_together():
    dice = random.Random(2)
    for _ in range(8):
        way, angle = cmath.rect(100, dice.uniform(0, 1.5)), dice.randrange(110, 170)
        d, f, c = way, 2 * way, way + cmath.rect(30, math.radians(angle))
        places = (
            f"{key}=[{at.real:.1f}, {at.imag:.1f}]"
            for key, at in (("ground.D", d), ("ground.F", f), ("near.C", c))
        )
        solution = solve(changed(CRANKS, *places, f"drive.angle={angle}"))
        assert [solution.motion.bodies[link].omega for link in ("BC", "FE")] == pytest.approx(
            [0, 2], abs=1e-7
        )
        assert any(MEANT in notice for notice in solution.notices)


@pytest.mark.parametrize("angle", [30, 30.2, 210])
def test_coupled_cranks_lying_flat(angle):
    links = solve(
        changed(
            CRANKS,
            f"drive.angle={angle}",
            "ground.F=[130, 190]",
            "points.E={on='BC', distance=230.2, angle=25.62}",
            "near.E=[130, 190]",
        )
    ).motion.bodies
    assert (links["BC"].omega, links["FE"].omega) == pytest.approx((0, 2), abs=1e-6)


@pytest.mark.parametrize("angle", [10, 40, 100, 160, 220])
def test_coupled_cranks_at_any_angle(angle):
    assert solve(changed(CRANKS, f"drive.angle={angle}")).motion.bodies["FE"].omega == pytest.approx(2)


def test_they_keep_together_round_the_cycle():
    assert sweep(changed(CRANKS), 24).links["FE"].omega == pytest.approx([2] * 24)


def test_one_rounded_link_is_the_one_changed():
    data = answers(CRANKS, "ground={A=[0, 0], D=[100, 0], F=[200, 0]}", "near.C=[100, 30]", "links.FE=30.02")
    assert "by changing FE" in data["notices"][0]
    assert data["points"]["E"]["position"] == pytest.approx([0.2, 0.03])


@pytest.mark.parametrize("override", ["links.FE=30.1", "ground.F=[174, 100]", "ground.F=[173.2, 101]"])
def test_a_greater_miss_is_still_a_structure(override):
    with pytest.raises(InputError, match="structure"):
        solve(changed(CRANKS, override))


def test_an_approximate_straight_line_is_not_made_exact():
    watt = """\
    ground = { A = [-200, -50], D = [200, 50] }
    links = { AB = 200, BC = 100, DC = 200 }
    points.P = { on = "BC", along = "mid" }
    sliders.P = { through = [0, 0], angle = 90 }
    near = { C = [0, 50] }
    drive = { link = "AB", angle = 3, speed = "1 rad/s" }
    """
    with pytest.raises(InputError, match="structure"):
        solve(changed(watt))


def test_a_trammel_with_a_crank_to_its_middle():
    trammel = """\
    ground = { O = [0, 0] }
    links = { OM = 70.7, AB = 141.42 }
    points.M = { on = "AB", along = 70.7 }
    sliders = { A = { through = "O" }, B = { through = "O", angle = 90 } }
    near = { A = [120, 0] }
    drive = { link = "OM", angle = 30, speed = "3 rad/s" }
    """
    assert solve(changed(trammel)).motion.bodies["AB"].omega == pytest.approx(-3)


def test_an_instant_given_twice_over_keeps_the_drives_angle():
    exact = 100 * math.cos(math.pi / 4) + math.sqrt(400**2 - 100**2 / 2)
    solution = solve(changed(ENGINE, f"pose.P={exact:.1f}"))
    assert solution.motion.sliders["P"].position == pytest.approx(exact / 1000, rel=1e-12)
    with pytest.raises(InputError, match="contradict"):
        solve(changed(ENGINE, f"pose.P={exact + 1:.1f}"))


def test_a_parallelogram_that_solves_as_typed_keeps_its_numbers_and_the_notice_makes_it_exact():
    data = answers(PARALLELOGRAM)
    assert 1e-7 < abs(data["links"]["BC"]["omega"]) < 1e-3
    assert "within 0.0022 % of a parallelogram" in data["notices"][0]
    link, length = re.search(r'(\w+) = "(\w+)"', data["notices"][0]).groups()
    exact = answers(PARALLELOGRAM, f"links.{link}={length}", "methods=mobility")
    assert (exact["links"]["BC"]["omega"], exact["grashof"]["type"]) == (pytest.approx(0), "parallelogram")


def test_with_no_instant_a_rounded_parallelogram_is_one():
    data = answers(PARALLELOGRAM.replace("angle = 90, ", ""), 'methods=["mobility"]')
    assert data["grashof"]["type"] == "parallelogram"


def test_three_lengths_that_just_fail_to_close_make_a_straight_link():
    data = answers(FOUR_BAR, "links.BE=49.95", "links.EC=100")
    b, c, e = (complex(*data["points"][point]["position"]) for point in "BCE")
    assert (e - b) / (c - b) == pytest.approx(0.333)
    assert MEANT in data["notices"][0]


@pytest.mark.parametrize(
    ("overrides", "gap"), [(["links.AD=150.1"], "0.067 %"), (["links.BE=50.03", "links.EC=100"], "0.02 %")]
)
def test_a_length_that_nearly_agrees_gets_a_notice_of_how_near(overrides, gap):
    assert gap in changed(FOUR_BAR, *overrides).notices[0]
