"""Each method's sheet says where its angles and places are measured from, and draws no line twice."""

import re

import pytest

from kinedraft.page.items import Polyline, shapes
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.drawing.overlaps import settle_overlaps
from support.sheets import context, solved, texts, words

ENGINE = """
ground.O = [0, 0]
links = { OA = 60, AB = 200 }
points.E = { on = "AB", along = 90 }
sliders.B = { through = "O", offset = 25 }
drive = { link = "OA", angle = 130, speed = "40 rad/s cw" }
"""
TRAMMEL = """
links.AB = 120
points.P = { on = "AB", along = 170 }
sliders = { A = { through = [0, 0] }, B = { through = [0, 0], angle = 90 } }
drive = { slider = "A", position = 70 }
near.B = [0, 90]
"""


def sheet(problem, method, *overrides):
    return solution_document(solved(problem, *overrides), [method])


def steps(document):
    return ["".join(run.text for run in step.runs) for step in document.steps]


def squeezed(text):
    return re.sub(r"\s", "", text)


@pytest.mark.parametrize(
    ("problem", "method", "said"),
    [
        (ENGINE, "extremes", "along the guide from the vertical through O, and is positive to the right."),
        (ENGINE.replace(", offset = 25", ""), "extremes", "along the guide from O, and is positive"),
        (ENGINE, "cycle", "from the vertical through O."),
        ('methods = ["cycle"]' + ENGINE, "cycle", "OA is 130° anticlockwise from the horizontal"),
        (ENGINE + 'loads = [{ at = "B", force = "200 N", angle = 180 }]', "lever", "FL is the load at B."),
        (ENGINE, "loci", "to the right and upwards from O."),
        (ENGINE.replace("[0, 0]", "[40, -15]"), "loci", "with O at (40, −15) mm."),
        (TRAMMEL, "loci", "upwards from the point where the guides meet."),
        (ENGINE, "equations", "360° − θAB"),
    ],
)
def test_the_page_says_where_it_measures_from(problem, method, said):
    assert squeezed(said) in squeezed(words(sheet(problem, method)))


def test_a_table_of_loci_counts_the_turn_from_the_given_position():
    cells = [text for text in texts(sheet(ENGINE, "loci").pages[0].items) if re.fullmatch(r"[\d.]+°", text)]
    assert cells == [f"{30 * k}°" for k in range(12)]


def test_the_slope_of_a_load_reads_the_same_in_statement_figure_and_step():
    loaded = (
        ENGINE.replace(', speed = "40 rad/s cw"', "") + 'loads = [{ at = "E", force = "80 N", angle = 245 }]'
    )
    document = solution_document(solved(loaded), ["space", "forces"])
    assert "65°" in texts(document.pages[0].items)
    assert squeezed(words(document)).count(squeezed("down and to the left at 65° to the horizontal")) == 2
    assert "245°" not in words(document)


def test_a_thin_line_goes_under_a_link_and_leaves_a_phantom_its_gaps():
    figure = context().figure()
    style = figure.style
    figure.line((0j, 50j), style.link)
    figure.line((0j, 70j), style.construction)
    figure.line((0j, 40 + 0j), style.phantom)
    figure.line((-10 + 0j, 20 + 0j), style.phantom)
    figure.line((30 + 0j, 60 + 0j), style.construction)
    settle_overlaps(figure)
    assert [(item.pen, item.points) for item in shapes(figure.items) if isinstance(item, Polyline)] == [
        (style.construction, (0j, 70j)),
        (style.construction, (40, 60)),
        (style.link, (0j, 50j)),
        (style.phantom, (0, 40)),
        (style.phantom, (-10, 0)),
    ]


@pytest.mark.parametrize("angle", [105, 130, 305])
def test_a_step_tells_how_to_aim_at_a_centre_off_the_paper(angle):
    said = steps(sheet("stephenson-six-bar", "centres", f"drive.angle={angle}"))
    aiming = [step for step in said if "is off your paper, aim at it" in step]
    assert "Draw a second triangle" in aiming[0]
    assert not any("Draw a second triangle" in step for step in aiming[1:])
    assert any("If I13 is off" in step and "I12I23" in step and "I14I34" in step for step in aiming)


def test_no_step_aims_where_every_centre_is_on_the_paper():
    assert not any("off your paper" in step for step in steps(sheet("crank-rocker", "centres")))
