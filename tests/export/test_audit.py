"""The audit finds each kind of fault, and passes what is only close."""

import math

import pytest

from kinedraft.export.pdf import pdf_bytes
from kinedraft.page.document import Document, Page
from kinedraft.page.font import load_font
from kinedraft.page.items import BLACK, WHITE, Arc, CircleShape, Group, Pen, Polyline, Run, Text
from support import audit as kinds
from support.audit import audit
from support.pages import CENTRE, LINK, THIN, crank_and_polygon, label, sheet, symbol, words

AT = 100 + 100j
CAPITALS = 3 * 1493 / 2048  # their height in DejaVu Sans at 3 mm


def line(start, end, pen=THIN):
    return Polyline((AT + start, AT + end), pen)


def patch(colour):
    return Polyline((AT - 1 - 1j, AT + 9 - 1j, AT + 9 + 4j, AT - 1 + 4j), Pen("patch"), True, colour)


def diagram(view, side, *more):
    return Group(view, 0.01, (line(0, side + 10j), *more))


def found(*items):
    return audit(pdf_bytes(Document("", [sheet(*items)])))


SLANTED = Text(AT, words("a slanted label"), angle=math.pi / 4)
LEANING = (Run("f", 0, 0, 3, italic=True), Run("l", load_font().width("f", 3, italic=True), 0, 3))
POLE = CircleShape(AT, 0.6, Pen("point"), BLACK)

FAULTS = {
    "labels overlap": (kinds.TEXT_ON_TEXT, label("AB", AT), label("CD", AT + 3 + 1j)),
    "a label twice in one place": (kinds.TEXT_ON_TEXT, label("40", AT), label("40", AT)),
    "a label twice, nearly in place": (kinds.TEXT_ON_TEXT, label("40", AT), label("40", AT + 0.3)),
    "rows too close": (kinds.TEXT_ON_TEXT, label("gypsy", AT), label("HHH", AT - 2.5j)),
    "slanted label over another": (kinds.TEXT_ON_TEXT, SLANTED, label("B", AT + 7 + 8j)),
    "line through": (kinds.TEXT_ON_LINE, label("AB", AT), line(-5 + 1j, 9 + 1j)),
    "dashed line through": (kinds.TEXT_ON_LINE, label("AB", AT), line(-5 + 1j, 9 + 1j, CENTRE)),
    "edge of a thick line": (kinds.TEXT_ON_LINE, label("AB", AT), line(-5 - 0.3j, 9 - 0.3j, LINK)),
    "rule through a descender": (kinds.TEXT_ON_LINE, label("g", AT), line(-5 - 0.4j, 9 - 0.4j)),
    "arc through": (kinds.TEXT_ON_LINE, label("AB", AT), Arc(AT - 30, 31, -1, 2, THIN)),
    "circle too tight": (kinds.TEXT_ON_LINE, label("12", AT), CircleShape(AT + 1.9 + 1.1j, 1.7, THIN)),
    "dot on a letter": (kinds.TEXT_ON_LINE, POLE, label("B", AT)),
    "masked line": (kinds.TEXT_ON_LINE, line(-5 + 1j, 15 + 1j), patch(WHITE), label("AB", AT)),
    "hidden by shading": (kinds.TEXT_ON_LINE, label("AB", AT), patch("#e0e0e0")),
    "label in the margin": (kinds.OUTSIDE, label("AB", 5 + 100j)),
    "label off the paper": (kinds.OUTSIDE, label("AB", 500 + 100j)),
    "line past the frame": (kinds.OUTSIDE, line(0, 101j)),
    "diagrams cross": (kinds.OVERLAP, diagram("space", 60), diagram("velocity", -60).moved(70)),
    "line into the results column": (kinds.OVERLAP, diagram("space", 60), line(55 - 90j, 55 + 100j)),
    "small label": (kinds.SMALL_LETTERING, label("AB", AT, 2.4)),
    "small label after a large one": (kinds.SMALL_LETTERING, label("AB", AT), label("CD", AT + 5, 2)),
    "small script": (kinds.SMALL_LETTERING, Text(AT, symbol(script=1.7)[:2])),
    "small diagram": (kinds.SMALL_DIAGRAM, diagram("velocity", 49.9)),
    "a speck": (kinds.SMALL_DIAGRAM, Group("velocity", 1, (POLE, line(0, 1)))),
    "scale bar does not count": (
        kinds.SMALL_DIAGRAM,
        diagram("space", 30, line(-5j, 60 - 5j, Pen("caption", 0.2))),
    ),
    "two diagrams are not one": (kinds.SMALL_DIAGRAM, diagram("loci", 60).moved(50j), diagram("loci", 30)),
}

CLEAN = {
    "stacked scripts": (Text(AT, symbol(script=1.8)),),
    "number in its circle": (label("4", AT), CircleShape(AT + 0.95 + 1.1j, 2.2, THIN)),
    "table rules": (label("HH", AT), line(-5 - 0.2j, 9 - 0.2j), line(-5 + (CAPITALS + 0.2) * 1j, 9 + 2.4j)),
    "line over small letters": (label("Hxxxx", AT), line(3 + 2j, 12 + 2j)),
    "italic leaning over the next run": (Text(AT, LEANING),),
    "label along a slanted line": (SLANTED, line(1, 21 + 20j)),
    "label on shading": (patch("#e0e0e0"), label("AB", AT)),
    "diagram of 50 mm": (diagram("velocity", 50),),
    "small inset and detail": (diagram("coriolis-inset", 20), diagram("velocity-detail", 20).moved(30)),
    "polygon of zero vectors": (Group("velocity", 0.01, (POLE,)),),
}


@pytest.mark.parametrize("name", FAULTS)
def test_fault_is_found(name):
    kind, *items = FAULTS[name]
    assert [finding.kind for finding in found(*items)] == [kind]


@pytest.mark.parametrize("name", CLEAN)
def test_honest_drawing_passes(name):
    assert found(*CLEAN[name]) == []


def test_a_finding_says_where_and_what():
    pages = [*crank_and_polygon().pages, sheet(Group("space", 1, (label("B", AT), line(1 - 30j, 1 + 30j))))]
    (finding,) = audit(pdf_bytes(Document("", pages)))
    assert (finding.page, finding.what) == (3, "'B' in space")
    assert abs(finding.at - (AT + 1 + 1j)) < 1.5


def test_the_paper_is_the_frame_of_a_page_without_one():
    pages = [Page(60, 40, (label("inside", 1 + 1j), label("cut off", 55 + 20j)))]
    assert [(f.kind, f.what[:9]) for f in audit(pdf_bytes(Document("", pages)))] == [
        (kinds.OUTSIDE, "'cut off'")
    ]
