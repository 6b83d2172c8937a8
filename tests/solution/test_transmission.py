"""Transmission angles against the law of cosines, and mechanical advantage against the speed ratio."""

import csv
import math

import numpy as np
import pytest

from kinedraft.errors import NotApplicable
from kinedraft.solution.catalogue import METHODS
from support.cases import FOLDER, case_text, exact
from support.linkages import four_bar_text
from support.whole_motion import checked, slider_crank_text, solved, steps_text

with (FOLDER / "published.csv").open(encoding="utf-8") as table:
    PUBLISHED = [row for row in csv.DictReader(table) if row["quantity"].startswith("mu")]


def transmission(text, *overrides):
    return checked("transmission", text, *overrides).json["transmission"]


def across(diagonal, coupler, rocker):
    return math.degrees(math.acos((coupler**2 + rocker**2 - diagonal**2) / (2 * coupler * rocker)))


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: row["quantity"])
def test_printed_answers(row):
    assert transmission(case_text(row["case"]))[row["quantity"]] == pytest.approx(
        float(row["printed"]), abs=0.05
    )


@pytest.mark.parametrize("near", [[100, 70], [80, -70]])
def test_a_crank_rocker_in_either_assembly_with_no_drive_speed(near):
    outcome = checked("transmission", four_bar_text(100, 30, 90, 75, near=near, speed=None))
    found = outcome.json["transmission"]
    assert (found["mu_min"], found["mu_max"]) == pytest.approx((49, 103), abs=1)
    expected = [across(diagonal, 90, 75) for diagonal in (math.sqrt(7900), 70, 130)]
    assert [found["mu"], found["mu_min"], found["mu_max"]] == pytest.approx(expected)
    assert outcome.notices == []


@pytest.mark.parametrize(
    ("lengths", "least", "greatest"),
    [
        ((160, 120, 70, 135), 0, 180),
        ((100, 50, 60, 70), across(50, 60, 70), 180),
        ((100, 40, 100, 40), 0, 180),
    ],
    ids=["double-rocker", "triple-rocker", "parallelogram"],
)
def test_the_range_is_the_one_that_the_linkage_can_reach(lengths, least, greatest):
    found = transmission(four_bar_text(*lengths))
    assert (found["mu_min"], found["mu_max"]) == pytest.approx((least, greatest), abs=1e-9)


@pytest.mark.parametrize(
    ("lengths", "words"), [((100, 50, 110, 90), ["below 45°"]), ((100, 30, 70, 65), ["above 135°"])]
)
def test_a_poor_angle_is_warned_of_in_a_notice_and_in_the_steps(lengths, words):
    solution = solved(four_bar_text(*lengths))
    (notice,) = solution.outcome(METHODS["transmission"]).notices
    for text in (notice, steps_text(solution, "transmission")):
        assert [bound for bound in ("below 45°", "above 135°") if bound in text] == words


@pytest.mark.parametrize("line", [0, 125])
@pytest.mark.parametrize("offset", [0, 20, -20])
def test_a_slider_cranks_angle_is_taken_from_the_normal_to_its_stroke(line, offset):
    found = transmission(slider_crank_text(50, 160, offset, line=line))
    expected = [math.degrees(math.acos((abs(offset) + crank) / 160)) for crank in (50, -50)]
    assert [found["mu_min"], found["mu_max"]] == pytest.approx(expected)


def test_the_output_dyad_of_a_longer_chain_is_found_by_search():
    found = transmission(case_text("shaper"))
    heights = 450 * np.array([1, math.sqrt(1 - 0.4**2)]) - 412.4
    assert [found["mu_max"], found["mu_min"]] == pytest.approx(90 + np.degrees(np.arcsin(heights / 150)))
    assert "found by search" in steps_text(solved(case_text("shaper")), "transmission")


def test_a_cylinder_pushes_its_boom_as_a_rod_does():
    found = transmission(case_text("hydraulic-boom"))
    length = abs(1.2 * np.exp(1j * math.radians(25)) - (0.4 - 0.6j))
    assert found["mu"] == pytest.approx(across(math.hypot(0.4, 0.6), 1.2, length))
    assert found["advantage"] == pytest.approx(math.sin(math.radians(found["mu"])))


@pytest.mark.parametrize(("case", "drive"), [("four-bar", "AB"), ("four-bar-output-driven", "DC")])
def test_advantage_is_the_inverse_of_the_speed_ratio(case, drive):
    omegas = {name: abs(link["omega"]) for name, link in exact(case)["links"].items() if name != "BC"}
    assert transmission(case_text(case))["advantage"] == pytest.approx(
        omegas.pop(drive) / omegas.popitem()[1]
    )


@pytest.mark.parametrize(("case", "pin", "block"), [("slider-crank", "B", "A"), ("shaper", "B", "D")])
@pytest.mark.parametrize("speed", [True, False])
def test_a_sliders_advantage_compares_it_with_the_crank_pin(case, pin, block, speed):
    text = "\n".join(line for line in case_text(case).splitlines() if speed or not line.startswith("speed"))
    speeds = [math.hypot(*exact(case)["points"][point]["velocity"]) for point in (pin, block)]
    assert transmission(text)["advantage"] == pytest.approx(speeds[0] / speeds[1])


@pytest.mark.parametrize(
    "problem",
    [(case_text("crank-rocker-toggles"), "drive.angle=60"), (case_text("slider-crank-dead-centre"),)],
    ids=["four-bar", "slider-crank"],
)
def test_advantage_at_a_toggle_is_infinite_in_words(problem):
    outcome = checked("transmission", *problem)
    assert outcome.json["transmission"]["advantage"] is None
    assert outcome.results[-1].value == math.inf
    assert "infinite" in steps_text(solved(*problem), "transmission")


@pytest.mark.parametrize("case", ["scotch-yoke", "gear-pair", "stephenson-triad", "inverted-slider-crank"])
def test_an_output_that_no_one_rod_pushes_has_no_transmission_angle(case):
    with pytest.raises(NotApplicable, match="not pushed by one pinned rod"):
        solved(case_text(case)).outcome(METHODS["transmission"])


@pytest.mark.parametrize(
    ("lengths", "what"),
    [((160, 120, 70, 135), "the drive is at a limit position"), ((160, 70, 160, 70), "a change point")],
)
def test_a_flat_angle_is_named_for_what_it_is(lengths, what):
    (notice,) = checked("transmission", four_bar_text(*lengths)).notices
    assert notice.endswith(f"{what}.")


def test_an_angle_that_is_only_poor_is_no_dead_point():
    (notice,) = checked("transmission", case_text("offset-slider-crank")).notices
    assert notice.endswith("may jam.")
