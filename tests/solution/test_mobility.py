"""Kutzbach's count beside the true mobility, for mechanisms and for structures."""

import pytest

from kinedraft.problem.library import template_text
from support.cases import case_text
from support.linkages import ROLLER_FOLLOWER, four_bar_text
from support.whole_motion import TRIANGLE, checked, solved, steps_text

NO_DRIVE = four_bar_text(100, 30, 90, 75).split("[drive]")[0]
BRACED = (
    TRIANGLE.replace("B = [100, 0]", "B = [60, 0]\nD = [0, 80]")
    .replace("AC = 80", "AC = 100\nDC = 60")
    .replace("70", "80")
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (case_text("four-bar"), {"links": 4, "kutzbach": 1, "actual": 1}),
        (case_text("shaper"), {"links": 6, "kutzbach": 1, "actual": 1}),
        (case_text("five-bar"), {"links": 5, "kutzbach": 2, "actual": 2}),
        (case_text("eccentric-cam"), {"links": 3, "kutzbach": 1, "actual": 1}),
        (case_text("double-parallelogram"), {"links": 5, "kutzbach": 0, "actual": 1, "redundant": ["FE"]}),
        (NO_DRIVE, {"links": 4, "kutzbach": 1, "actual": 1}),
        (TRIANGLE, {"links": 3, "kutzbach": 0, "actual": 0}),
    ],
    ids=["four-bar", "shaper", "five-bar", "cam", "double parallelogram", "no drive", "triangle"],
)
def test_counts(text, expected):
    assert checked("mobility", text).json["mobility"] == expected


def test_a_braced_triangle_is_statically_indeterminate():
    count = checked("mobility", BRACED).json["mobility"]
    assert (count["kutzbach"], count["actual"]) == (-1, 0)
    assert "statically indeterminate structure" in steps_text(solved(BRACED), "mobility")


def test_a_roller_that_may_slip_is_an_idle_freedom():
    text = ROLLER_FOLLOWER.replace("rolls = true", "")
    outcome = checked("mobility", 'methods = ["mobility"]\n' + text)
    assert outcome.json["mobility"] == {"links": 4, "kutzbach": 2, "actual": 2, "idle": ["RP"]}
    assert "RP" in outcome.notices[0]


def test_the_count_is_worked_out_with_compound_pins():
    text = steps_text(solved(template_text("peaucellier")), "mobility")
    assert "3(8 − 1) − 2 × 10 − 0 = 1" in text
    assert "each join 3 links, so each counts as 2" in text
    assert "3 independent loops" in text


def test_each_four_bar_loop_has_its_class():
    assert checked("mobility", case_text("four-bar")).json["grashof"] == {"class": 1, "type": "crank-rocker"}
    assert "grashof" not in checked("mobility", case_text("slider-crank")).json
    loops = checked("mobility", case_text("double-parallelogram")).json["grashof"]["loops"]
    assert [(loop["class"], loop["type"]) for loop in loops] == [(3, "parallelogram")] * 3
