"""Extreme positions against the reference cases, the books' formulas and plain trigonometry."""

import csv
import importlib
import json
import math

import numpy as np
import pytest

from kinedraft.errors import NotApplicable
from kinedraft.problem.library import template_names, template_text
from kinedraft.solution.catalogue import METHODS
from support.cases import CASES, FOLDER, case_text, exact
from support.linkages import RACK, four_bar_text
from support.random_linkages import random_linkage
from support.whole_motion import TRIANGLE, checked, quick_return_text, slider_crank_text, solved, steps_text

with (FOLDER / "published.csv").open(encoding="utf-8") as table:
    PUBLISHED = [row for row in csv.DictReader(table) if row["quantity"] in ("stroke", "time_ratio")]


def extremes(text, *overrides):
    return checked("extremes", text, *overrides).json["extremes"]


def opposite(side, first, second):
    """The angle of a triangle that faces `side`, in degrees."""
    return math.degrees(math.acos((first**2 + second**2 - side**2) / (2 * first * second)))


def ram_positions(centres, crank, arm, rod, line=0, offset=0):
    """The crank's angle and the ram's position in metres, in very small steps."""
    angles = np.linspace(0, math.tau, 400_000, endpoint=False)
    pin = 1j * centres + crank * np.exp(1j * angles)
    end = arm * pin / abs(pin) * np.exp(-1j * math.radians(line))
    return np.degrees(angles), (end.real + np.sqrt(rod**2 - (end.imag - offset) ** 2)) / 1000


@pytest.mark.parametrize("case", [case for case in CASES if "extremes" in exact(case)])
def test_the_reference_cases_are_constructed_by_compass(case):
    found = extremes(case_text(case))
    assert found.pop("found_by") == "construction"
    assert found.keys() == exact(case)["extremes"].keys()
    for key, value in exact(case)["extremes"].items():
        assert found[key] == pytest.approx(value, abs=1e-9)


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: f"{row['case']}-{row['quantity']}")
def test_printed_answers(row):
    assert extremes(case_text(row["case"]))[row["quantity"]] == pytest.approx(float(row["printed"]), rel=0.01)


def test_printed_toggles_of_a_crank_rocker_with_no_drive_speed():
    assert extremes(four_bar_text(100, 30, 90, 75, speed=None))["crank_angles"] == pytest.approx(
        [38.5, 228], abs=1
    )


def test_the_crossed_assembly_has_the_mirrored_toggles():
    found = extremes(four_bar_text(100, 30, 90, 75, near=[80, -70]))
    assert found["crank_angles"] == pytest.approx([180 - opposite(75, 60, 100), 360 - opposite(75, 120, 100)])
    assert found["swing"] == pytest.approx(opposite(120, 75, 100) - opposite(60, 75, 100))


@pytest.mark.parametrize("line", [0, 35, 90, 200])
@pytest.mark.parametrize("offset", [0, 25, -25])
def test_a_slider_crank_in_any_orientation(line, offset):
    found = extremes(slider_crank_text(50, 160, offset, line=line))
    lead = abs(math.asin(offset / 110) - math.asin(offset / 210))
    assert found["stroke"] * 1000 == pytest.approx(
        math.sqrt(210**2 - offset**2) - math.sqrt(110**2 - offset**2)
    )
    assert found["time_ratio"] == pytest.approx((math.pi + lead) / (math.pi - lead))
    assert found["found_by"] == "construction"


def test_a_slotted_lever_alone_swings_between_the_tangents():
    found = extremes(case_text("shaper"), "output=OC")
    half = math.degrees(math.asin(100 / 250))
    assert (found["swing"], found["time_ratio"]) == pytest.approx((2 * half, (90 + half) / (90 - half)))


def test_an_oscillating_cylinder_is_the_same_with_its_trunnion_as_the_block():
    text = '[ground]\nO = [0, 0]\nQ = [200, 0]\n[links]\nOA = 100\nAB = 350\n[sliders]\nQ = { on = "AB" }\n'
    found = extremes(text + '[drive]\nlink = "OA"\nangle = 20')
    assert (found["swing"], found["time_ratio"], found["found_by"]) == (
        pytest.approx(60),
        pytest.approx(2),
        "construction",
    )


def test_a_slanting_slot_lengthens_the_stroke_of_a_scotch_yoke():
    found = extremes(case_text("scotch-yoke"), "sliders.A.angle=60", "sliders.A.offset=15")
    assert found["stroke"] == pytest.approx(0.12 / math.sin(math.radians(60)))
    assert found["crank_angles"] == pytest.approx([150, 330])


@pytest.mark.parametrize(
    "sizes",
    [
        (50, 75, -60, 135, 0, 30),
        (50, 75, 60, 150, 25, -40),
        (250, 100, 450, 150, 0, 400),
        (250, 100, 450, 400, 60, 150),
    ],
    ids=["ram line above the pivot", "slanting ram line", "shaper", "ram reverses before the lever"],
)
def test_the_extremes_of_a_quick_return_are_the_rams_own(sizes):
    found, (angles, ram) = extremes(quick_return_text(*sizes)), ram_positions(*sizes)
    assert found["found_by"] == "construction"
    assert found["stroke"] == pytest.approx(np.ptp(ram), rel=1e-8)
    assert sorted(np.interp(found["crank_angles"], angles, ram)) == pytest.approx(
        [ram.min(), ram.max()], rel=1e-8
    )


def test_a_ram_that_reaches_one_end_twice_has_a_stroke_but_no_time_ratio():
    sizes = (250, 100, 450, 400, 80, 0)
    outcome = checked("extremes", quick_return_text(*sizes))
    assert outcome.json["extremes"]["stroke"] == pytest.approx(np.ptp(ram_positions(*sizes)[1]), rel=1e-8)
    assert "time_ratio" not in outcome.json["extremes"]
    assert "reverses 4 times" in outcome.notices[0]


def test_a_toggle_that_straightens_just_as_its_rocker_stops_is_one_stop():
    # The rocker is upright, in line with the ram, when crank and coupler are stretched out.
    toggle = 'CE = 70\n[sliders]\nE = { through = "D", angle = 90 }\n[drive]'
    found = extremes(four_bar_text(80, 20, 80, 60).replace("[drive]", toggle), "near.E=[80, 130]")
    folded = math.radians(opposite(60, 60, 80))
    assert found["stroke"] * 1000 == pytest.approx(
        130 - 60 * math.sin(folded) - math.sqrt(70**2 - (60 * math.cos(folded)) ** 2)
    )
    assert found["crank_angles"][0] == pytest.approx(opposite(60, 80, 100))
    assert "time_ratio" in found


def test_a_double_rocker_gets_the_drives_limits_and_no_time_ratio():
    outcome = checked("extremes", four_bar_text(160, 120, 70, 135))
    found = outcome.json["extremes"]
    assert found["crank_angles"] == pytest.approx([opposite(65, 120, 160), opposite(205, 120, 160)])
    assert found["found_by"] == "construction"
    assert "time_ratio" not in found
    assert "cannot turn fully" in outcome.notices[0]


def test_a_crank_longer_than_its_rod_stops_with_the_rod_upright():
    found = extremes(slider_crank_text(100, 50, angle=10))
    assert found["crank_angles"] == pytest.approx([30, 330])
    assert found["stroke"] * 1000 == pytest.approx(150 - 100 * math.cos(math.radians(30)))


def test_a_swing_of_more_than_half_a_turn_is_not_mistaken_for_the_rest_of_the_turn():
    toggles = exact("four-bar")["extremes"]["crank_angles"]
    assert extremes(case_text("four-bar-output-driven"))["swing"] == pytest.approx(toggles[1] - toggles[0])


def test_a_driving_cylinder_has_limit_lengths():
    found, apart = extremes(case_text("hydraulic-boom")), math.hypot(0.4, 0.6)
    assert found["slider_positions"] == pytest.approx([1.2 - apart, 1.2 + apart])
    assert found["swing"] == pytest.approx(180)


def test_a_cam_follower_is_found_by_search_and_the_steps_say_so():
    found = extremes(case_text("eccentric-cam"))
    assert found["swing"] == pytest.approx(math.degrees(math.asin(17.5 / 45) - math.asin(7.5 / 45)))
    assert found["found_by"] == "search"
    assert "found by search" in steps_text(solved(case_text("eccentric-cam")), "extremes")


@pytest.mark.parametrize("angle", [60, 0])
def test_a_change_point_linkage_swings_through_both_assemblies_in_two_turns(angle):
    outcome = checked("extremes", four_bar_text(100, 40, 120, 60, angle, speed=None))
    assert outcome.json["extremes"]["swing"] == pytest.approx(2 * (180 - opposite(80, 60, 100)))
    assert "2 turns" in outcome.notices[0]


def test_a_crank_pin_that_passes_over_the_levers_pivot_turns_it_at_half_speed():
    found = extremes(quick_return_text(60, 60, -40, 160))
    assert (found["stroke"], found["time_ratio"]) == pytest.approx((0.08, 1))


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (template_text("drag-link"), "turns fully"),
        (template_text("parallelogram"), "turns fully"),
        (case_text("gear-pair"), "turns fully"),
        ('output = "BC"\n' + four_bar_text(100, 40, 100, 40), "does not turn"),
        (case_text("five-bar"), "2 drives"),
        (case_text("rolling-wheel"), "no output"),
        (RACK, "no end"),
        (TRIANGLE, "no drive"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_where_there_are_no_extremes_it_says_why(text, why):
    with pytest.raises(NotApplicable, match=why):
        solved(text).outcome(METHODS["extremes"])


def test_the_stroke_and_time_ratio_come_from_the_instruments():
    solution = solved(case_text("offset-slider-crank"))
    stroke, ratio, *_ = solution.outcome(METHODS["extremes"]).results

    def wide_compass(ref, step, value, values):
        wide = step.view == "extremes" and step.instrument.action == "compass"
        return value._replace(radius=value.radius + 0.01) if wide else value

    values = solution.board.replay(alter=wide_compass)
    lead = math.asin(10 / 21) - math.asin(10 / 61)
    assert values[stroke.ref] == pytest.approx(math.sqrt(0.61**2 - 0.01) - math.sqrt(0.21**2 - 0.01))
    assert values[ratio.ref] == pytest.approx((math.pi + lead) / (math.pi - lead))
    assert solution.board.steps[ratio.ref].tag == "ratio"


@pytest.mark.parametrize(
    "text",
    [
        *map(template_text, template_names()),
        *(random_linkage(seed, n) for n in (4, 6, 8) for seed in range(15)),
    ],
    ids=lambda text: "",
)
def test_every_linkage_agrees_with_the_equations_or_says_why_not(text):
    solution = solved(text)
    for method in ("mobility", "inversions", "transmission", "extremes"):
        try:
            outcome = importlib.import_module(f"kinedraft.solution.{method}").run(solution)
        except NotApplicable as reason:
            assert "cannot be drawn" not in reason.cause
        else:
            assert [check for check in outcome.checks if not check.ok] == []
            json.dumps(outcome.json, allow_nan=False)
