"""Pages made by hand, with every kind of shape at a known place."""

import math

from kinedraft.page.document import Bookmark, Document, Page, Sentence
from kinedraft.page.font import load_font
from kinedraft.page.items import WHITE, Arc, CircleShape, Group, Pen, Polyline, Run, Tag, Text

AWKWARD = 'a<b & "c" $5 </script> $x^2$ é ω Жук'
LINK = Pen("link", 0.7)
RESULT = Pen("result", 0.5, "#004c99")
THIN = Pen("construction", 0.18)
CENTRE = Pen("centre", 0.18, dash=(6, 1, 0.5, 1))
FRAME = Polyline((20 + 10j, 287 + 10j, 287 + 200j, 20 + 200j), Pen("frame", 0.7), closed=True)


def words(text, size=3.0, **style):
    return (Run(text, 0, 0, size, **style),)


def label(text, at, size=3.0, **style):
    return Text(at, words(text, size, **style))


def symbol(letter="a", below="BA", above="t", script=2.0):
    """An italic letter with stacked scripts."""
    width = load_font().width(letter, 3, italic=True)
    return (
        Run(letter, 0, 0, 3, italic=True),
        Run(below, width, -0.7, script),
        Run(above, width, 1.3, script),
    )


def sheet(*items):
    return Page(297, 210, (FRAME, *items))


def crank_and_polygon(title=AWKWARD):
    """A crank AB at 3-4-5 slope, and the velocity of B square to it. The title is also the statement."""
    crank, ruled, measured = Tag("space", 1, link="AB"), Tag("velocity", 1, guide="AB"), Tag("velocity", 2)
    space = (
        Polyline((40 + 60j, 130 + 60j), CENTRE),
        Polyline((60 + 60j, 96 + 108j), LINK, tag=crank),
        Arc(60 + 60j, 20, 0, math.atan2(4, 3), THIN),
        CircleShape(60 + 60j, 1, LINK, WHITE, point="A"),
        CircleShape(96 + 108j, 1, LINK, WHITE, crank, point="B"),
        Text(99 + 109j, words("B", italic=True), tag=crank),
        Text(66 + 75j, words("60 mm"), angle=math.atan2(4, 3)),
    )
    velocity = (
        CircleShape(180 + 120j, 0.6, Pen("point"), "#000000", point="A D"),
        Polyline((180 + 120j, 252 + 66j), THIN, tag=ruled),
        Polyline((180 + 120j, 244 + 72j), RESULT, tag=measured),
        Polyline((244 + 72j, 241 + 73.5j, 241.7 + 74.5j), Pen("result"), True, RESULT.colour, measured),
        CircleShape(244 + 72j, 0.6, Pen("point"), "#000000", measured, point="B"),
        Text(215 + 100j, symbol(), tag=measured),
        Text(190 + 55j, words("Velocity diagram", bold=True), Pen("caption")),
    )
    first = sheet(label(title, 25 + 190j), Group("space", 0.002, space), Group("velocity", 0.01, velocity))
    second = Page(210, 297, (label("Second page", 30 + 270j),), (Bookmark("Steps", 1),))
    steps = (
        Sentence("space", 1, words("Draw AB."), "Space diagram"),
        Sentence("velocity", 1, words("Draw a line perpendicular to AB."), "Velocity diagram"),
        Sentence("velocity", 2, symbol(), "Velocity diagram"),
    )
    results = ((words("quantity"), words("value")), (symbol(), words("0.8 m/s")))
    pages = (first._replace(bookmarks=(Bookmark(title),)), second)
    return Document(title, pages, steps, statement=words(title), results=results)
