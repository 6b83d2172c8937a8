"""Wheels, gears and belts, entered as textbooks set them, against the textbooks' own formulas."""

import math
from pathlib import Path

import numpy as np
import pytest

from kinedraft.errors import InputError
from kinedraft.problem.fixes import apply_fix
from kinedraft.problem.library import template_text
from kinedraft.problem.reader import loads
from kinedraft.solution.sweep import sweep
from support.command import kinedraft
from support.expectations import assert_expectations
from support.pdf_reader import read_pdf
from support.problems import refusal
from support.whole_motion import checked, solved

FILES = sorted((Path(__file__).parent / "wheels").glob("*.toml"))
BELT, TRAIN = template_text("belt-drive"), template_text("compound-gear-train")


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_meets_its_comments(path, tmp_path):
    assert_expectations(path, tmp_path)


@pytest.mark.parametrize(("crossed", "place"), [("false", -0.4), ("true", 0.6 * 160 / 560)])
def test_the_pulleys_relative_centre_is_where_the_belt_meets_the_line_of_centres(crossed, place):
    centres = checked("centres", BELT, f"belts.crossed={crossed}").json["centres"]
    (at,) = (centre["at"] for centre in centres if set(centre["links"]) == {"driving", "driven"})
    assert at == pytest.approx([place, 0])


def test_a_quoted_number_of_teeth_has_no_unit():
    assert loads('text = "{wheels.A.teeth} teeth"\n' + TRAIN).text == "30 teeth"


def test_a_belt_has_a_free_body(tmp_path):
    status = kinedraft(
        "draw", "belt-drive", "--set", "loads={ on = 'driven', torque = '5 N m' }", "-o", tmp_path / "x.pdf"
    ).status
    assert status == 0


def test_a_belt_counts_as_a_link_and_a_mesh_as_a_higher_pair():
    assert checked("mobility", BELT).json["mobility"] == {"links": 4, "kutzbach": 1, "actual": 1}
    assert checked("mobility", TRAIN).json["mobility"] == {"links": 4, "kutzbach": 1, "actual": 1}


def test_a_belt_drives_a_crank_through_its_whole_cycle():
    text = """
        ground = { A = [0, 0], O = [300, 0] }
        links = { OC = 50, CP = 200 }
        wheels.motor = { centre = "A", diameter = 40 }
        discs.flywheel = { on = "OC", diameter = 340 }
        belts = [{ between = ["motor", "flywheel"] }]
        sliders.P = { through = "O" }
        pose.OC = 30
        drive = { link = "motor", speed = "17 rad/s" }
    """
    rows = sweep(loads(text), 36)
    assert rows.links["OC"].omega == pytest.approx(np.full(36, 2))
    assert checked("extremes", text).json["extremes"]["stroke"] == pytest.approx(0.1)


def test_a_tape_pulls_a_rolling_spool():
    # The top of the hub moves at v (R + r)/R, and the tape leaves both hubs level.
    text = """
        ground = { A = [400, 100] }
        wheels = { spool = { centre = "C", radius = 100 }, drum = { centre = "A", radius = 50 } }
        discs.hub = { on = "spool", radius = 50 }
        contacts = [{ disc = "spool", against = { through = [0, 0] }, rolls = true }]
        belts = [{ between = ["hub", "drum"], side = "left", name = "tape" }]
        pose = { C = [0, 100] }
        drive = { link = "drum", speed = "6 rad/s cw", acceleration = "3 rad/s^2 cw" }
    """
    solution = solved(text)
    assert solution.motion.points["C"][1:] == pytest.approx((0.2, 0.1))
    assert all(check["ok"] for check in solution.to_dict()["checks"])
    # The hub's underside moves at v (R - r)/R.
    assert solved(text, "belts.side=right").motion.points["C"].velocity == pytest.approx(-0.6)


def test_a_crank_pin_with_no_angle_is_placed_by_the_pose():
    text = (FILES[0].parent / "gear-with-a-crank-pin.toml").read_text("utf-8").replace(", angle = 90", "")
    pin = solved(text, "pose.P=160", "near.C=[85, 40]").motion.points["C"].position
    assert pin == pytest.approx(complex(0.085, math.sqrt(0.04**2 - 0.005**2)))


def test_an_idler_is_placed_against_both_its_neighbours():
    text = """
        module = 2
        ground = { A = [0, 0], B = [80, 0] }
        wheels.first = { centre = "A", teeth = 30 }
        wheels.idler = { teeth = 20 }
        wheels.last = { centre = "B", teeth = 30 }
        contacts = [{ disc = "first", against = "idler" }, { disc = "idler", against = "last" }]
        drive = { link = "first", speed = "5 rad/s" }
    """
    motion = solved(text).motion
    assert motion.points["O1"].position == pytest.approx(0.04 + 0.03j)
    assert motion.bodies["last"].omega == pytest.approx(5)


def test_a_disc_on_a_rods_end_is_offered_a_link_of_its_own():
    text = template_text("crank-and-wheel").replace("[wheels]", "[discs]").replace('"a_P"', "")
    text = text.replace('P = { on = "wheel", distance = 80, angle = 50 }', "")
    with pytest.raises(InputError, match=r"move it from \[discs\] to \[wheels\]") as caught:
        loads(text)
    own, welded = (apply_fix(text, fix) for fix in caught.value.fixes)
    motion = solved(own).motion
    assert motion.bodies["wheel"].omega == pytest.approx(-motion.points["B"].velocity.real / 0.08)
    with pytest.raises(InputError, match=r"put it under \[wheels\]"):
        solved(welded.replace("omega_wheel", "v_A"))


@pytest.mark.parametrize(
    ("text", "override", "words"),
    [
        (TRAIN, "wheels.A.radius=30", "given twice"),
        (TRAIN, "wheels.A.teeth=20.5", "not a number of teeth"),
        (TRAIN, "wheels.A.module=2", "different sizes"),
        (TRAIN, "contacts.1.rolls=false", "teeth cannot slip"),
        (TRAIN, "wheels.G={ teeth = 9 }", "centre is missing"),
        (TRAIN, "wheels.2={ centre = 'X', teeth = 9 }", "Call it gear2"),
        (TRAIN, "discs.a={ on = 'B', teeth = 9 }", "already a wheel"),
        (BELT, "wheels.driven={ centre = 'B', teeth = 9 }", "need a module"),
        (BELT, "wheels.driven.centre=[1, 2]", "a named point"),
        (BELT, "belts.between=['driving']", "not a pair"),
        (BELT, "belts.between=['driving', 'drivn']", "Did you mean driven"),
        (BELT, "belts.between=['driving', 'driving']", "both ends"),
        (BELT, "belts.name=driven", "already names"),
    ],
    ids=lambda value: value if len(value) < 50 else "",
)
def test_refusals(text, override, words):
    assert words in refusal(text, override)


def test_wheels_that_leave_no_room_are_refused_with_the_gap():
    with pytest.raises(InputError, match=r"no straight run.*overlap"):
        solved(BELT, "belts.crossed=true", "ground.B=[250, 0]")
    with pytest.raises(InputError, match=r"centres of the planet and the ring must be 55 mm apart.*2\.5 mm"):
        solved(template_text("planetary-gears"), "discs.ring.teeth=62")


def test_the_sheet_states_the_train_and_gives_speeds_in_rpm(tmp_path):
    assert kinedraft("draw", "compound-gear-train", "-o", tmp_path / "train.pdf").status == 0
    words = "".join(next(read_pdf((tmp_path / "train.pdf").read_bytes())).text.split())
    assert "Gear C (24 teeth) turns as one with gear B.".replace(" ", "") in words
    assert "(300rpm)" in words


def test_every_method_runs_on_a_load_that_hangs_from_a_geared_drum():
    winch = Path(__file__).parent / "unseen" / "winch.toml"
    assert kinedraft("solve", winch).status == 0
