"""Each link of a four-link chain fixed in turn."""

import pytest

from kinedraft.errors import NotApplicable
from kinedraft.problem.library import template_text
from kinedraft.solution.catalogue import METHODS
from support.cases import case_text
from support.linkages import four_bar_text
from support.whole_motion import checked, slider_crank_text, solved


def by_fixed_link(text, key):
    return {entry["fixed"]: entry[key] for entry in checked("inversions", text).json["inversions"]}


def test_a_grashof_chain_gives_two_crank_rockers_a_drag_link_and_a_double_rocker():
    expected = {"ground": "crank-rocker", "AB": "double-crank", "BC": "crank-rocker", "DC": "double-rocker"}
    assert by_fixed_link(case_text("four-bar"), "type") == expected


def test_any_other_four_bar_chain_gives_four_triple_rockers():
    assert list(by_fixed_link(four_bar_text(100, 50, 60, 70), "type").values()) == ["triple-rocker"] * 4


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (
            "slider-crank",
            {"ground": "engine", "OB": "Whitworth", "BA": "slotted lever", "slider A": "hand pump"},
        ),
        (
            "inverted-slider-crank",
            {"ground": "slotted lever", "O2A": "Whitworth", "slider A": "engine", "O4B": "hand pump"},
        ),
        (
            "ladder",
            {"ground": "trammel", "BA": "Oldham", "slider A": "Scotch yoke", "slider B": "Scotch yoke"},
        ),
        (
            "scotch-yoke",
            {"ground": "Scotch yoke", "OA": "Oldham", "slider A": "Scotch yoke", "slider Y": "trammel"},
        ),
        (
            "oldham",
            {"ground": "Oldham", "AP": "Scotch yoke", "slider M": "trammel", "slider D": "Scotch yoke"},
        ),
    ],
)
def test_sliding_chains_have_their_usual_names_whichever_link_the_file_fixes(case, expected):
    names = by_fixed_link(case_text(case), "name")
    assert names.keys() == expected.keys()
    assert all(expected[link] in name for link, name in names.items())


def test_an_offset_that_stops_the_crank_changes_the_types():
    assert by_fixed_link(slider_crank_text(50, 80, offset=40), "type")["ground"] == "rocker and slider"


def test_each_copy_has_its_fixed_link_horizontal_or_vertical():
    solution = solved(case_text("four-bar"))
    for copy, ends in zip(
        solution.outcome(METHODS["inversions"]).record.copies, ("AD", "AB", "BC", "CD"), strict=True
    ):
        first, second = (solution.board[copy.points[end]] for end in ends)
        assert min(abs((second - first).real), abs((second - first).imag)) == pytest.approx(0)


@pytest.mark.parametrize(("case", "why"), [("shaper", "has 6"), ("curved-guide", "straight slides")])
def test_other_chains_are_refused(case, why):
    with pytest.raises(NotApplicable, match=why):
        solved(case_text(case)).outcome(METHODS["inversions"])


def test_shafts_in_line_leave_no_link_to_invert_on():
    with pytest.raises(NotApplicable, match="coincide"):
        solved(case_text("oldham"), "ground.D=[0, 0]").outcome(METHODS["inversions"])


def test_the_block_is_drawn_on_the_member_that_the_names_take_for_it():
    # With the crank pin B on the block, the engine's piston is the cylinder, pinned at its trunnion T.
    record = checked("inversions", template_text("oscillating-cylinder")).record
    (slide,) = record.slides
    assert (slide.block, slide.pin) == ("TB", "T")
    assert by_fixed_link(template_text("oscillating-cylinder"), "type")["TB"] == "stationary block"
