"""The steps as they print: each must be enough to draw from."""

import pytest

from kinedraft.board.marks import Ruled, Vector
from kinedraft.sheets.drawing.marks import marks_of
from support.linkages import CAM_AND_ROCKER
from support.sheets import drawn, solved, words


def steps(problem, method):
    return " ".join(
        "".join(run.text for run in step.runs) for step in drawn(problem, f'methods=["{method}"]').steps
    )


@pytest.mark.parametrize(
    ("problem", "method", "wanted"),
    [
        # In triangle DCE, cos D = (100² + 80² − 70²)/(2 × 100 × 80), so D is 44.0°.
        ("watt-six-bar", "extremes", "at 44.0° clockwise from DC1"),
        ("beam-engine", "extremes", "along B1Q produced"),
        (
            "slotted-lever",
            "extremes",
            "tangent to the left of the crank circle, and drop the perpendicular AB1",
        ),
        (
            "slotted-lever",
            "extremes",
            "tangent to the right of the crank circle, and drop the perpendicular AB2",
        ),
        ("slotted-lever", "centres", "Link 3 slides on link 4"),
        ("crank-rocker", "space", "Mark C where the arcs cross above BD."),
        ("crank-rocker", "space", "at right angles, above the line, to E."),
        ("crank-rocker", "space", "Mark D, 180 mm ("),
        ("slotted-lever", "space", "Draw the guide of D, horizontal, 540 mm ("),
        ("slider-crank", "space", "Mark A where the arc cuts the guide of A, to the left of B."),
        ("watt-six-bar", "space", "Mark E where the arcs cross to the right of DC."),
        ("crank-rocker", "loci", "Mark D, 180 mm (120.0 mm on paper) to the right of A."),
        ("crank-rocker", "loci", "into 12 equal parts of 30°"),
        ("crank-rocker", "centres", "from the data. Mark C where arcs about B and D cross, above BD."),
        ("crank-rocker", "extremes", "BC + AB = 220 mm ("),
    ],
)
def test_a_step_says(problem, method, wanted):
    assert wanted in steps(problem, method)


def test_two_lines_are_ruled_before_the_vectors_that_they_give():
    marks = [(tag, mark) for tag, mark in marks_of(solved("four-bar").board, "velocity") if tag.number == 3]
    ruled, vectors = ([tag.line for tag, mark in marks if isinstance(mark, kind)] for kind in (Ruled, Vector))
    assert sorted(ruled) == [1, 2]
    assert min(vectors) == 3


def test_a_driven_sliders_vectors_are_given_their_directions():
    text = steps("curved-guide", "acceleration")
    assert "parallel to the guide of A, to the right." in text
    assert "parallel to the guide of A, to the left." in text


def test_a_vector_under_half_a_millimetre_is_not_asked_to_be_drawn():
    # The coupler is almost at the instant when it does not turn, so its radial component all but vanishes.
    document = drawn("parallelogram", "links.DC=70.5")
    assert "This is too small to draw" in " ".join(run.text for step in document.steps for run in step.runs)


def test_a_peak_is_called_highest_or_lowest():
    # The rocker is at 84.3° with crank and coupler stretched out: 180° − acos((180² + 110² − 220²)/39600).
    assert "lowest θDC 84.3°" in words(drawn("crank-rocker", 'methods=["cycle"]'))


def test_the_link_between_two_centres_of_curvature_has_one_name():
    said = steps(CAM_AND_ROCKER + "near.R = [12, 78]", "velocity")
    assert "treat CR as a link" in said
    assert "ωCR" in said
    assert "ωRC" not in said
