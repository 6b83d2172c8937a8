"""What can be on a page. Millimetres of paper, as complex numbers, with y up from the bottom left."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

BLACK = "#000000"
WHITE = "#ffffff"


class Pen(NamedTuple):
    """How a line is drawn. A width of 0 draws no outline; text takes only the layer and the colour."""

    layer: str  # the role: link, result, component, construction, dimension, centre, hatch, frame, text
    width: float = 0.0
    colour: str = BLACK  # "#rrggbb"
    dash: tuple[float, ...] = ()  # lengths drawn and skipped in turn


class Tag(NamedTuple):
    """What an item means, for the page to step through. It is written to no other format."""

    method: str = ""  # with `number`, the step that adds it; without a number it is there from the start
    number: int = 0
    link: str = ""  # the body that it depicts
    guide: str = ""  # the body that it is parallel or perpendicular to
    line: int = 0  # from 1, which of the step's construction lines it is or belongs to
    ring: str = ""  # the detail whose circle it is, or names; it appears with the first thing in that detail


UNTAGGED = Tag()
LETTERING = Pen("text")


class Polyline(NamedTuple):
    points: tuple[complex, ...]
    pen: Pen
    closed: bool = False
    fill: str = ""  # "#rrggbb", or empty for none
    tag: Tag = UNTAGGED

    def moved(self, by: complex) -> Polyline:
        return Polyline(tuple([point + by for point in self.points]), *self[1:])


class CircleShape(NamedTuple):
    centre: complex
    radius: float
    pen: Pen
    fill: str = ""
    tag: Tag = UNTAGGED
    point: str = ""  # the named points that are exactly here: "A D"
    pole: str = ""  # on a question, the polygon that is to be drawn from here

    def moved(self, by: complex) -> CircleShape:
        return CircleShape(self.centre + by, *self[1:])


class Arc(NamedTuple):
    centre: complex
    radius: float
    start: float  # radians from +x
    sweep: float  # radians, anticlockwise if positive
    pen: Pen
    tag: Tag = UNTAGGED

    def moved(self, by: complex) -> Arc:
        return Arc(self.centre + by, *self[1:])


class Run(NamedTuple):
    """Letters of one size and style, whose baseline starts (dx, dy) from their text's own point."""

    text: str
    dx: float
    dy: float
    size: float  # the font's size, in millimetres
    italic: bool = False
    bold: bool = False


class Text(NamedTuple):
    at: complex
    runs: tuple[Run, ...]
    pen: Pen = LETTERING
    angle: float = 0.0  # radians anticlockwise about `at`
    tag: Tag = UNTAGGED

    def moved(self, by: complex) -> Text:
        return Text(self.at + by, *self[1:])


Shape: TypeAlias = Polyline | CircleShape | Arc | Text


class Group(NamedTuple):
    """One diagram."""

    view: str  # named after its method; "velocity-detail" or "coriolis-inset" for a lesser figure
    scale: float  # SI units per millimetre of paper; 0 where it is not to scale
    items: tuple[Shape | Group, ...]

    def moved(self, by: complex) -> Group:
        return Group(self.view, self.scale, moved(self.items, by))


Item: TypeAlias = Shape | Group


def moved(items: Iterable[Item], by: complex) -> tuple[Item, ...]:
    return tuple([item.moved(by) for item in items])


def shapes(items: Iterable[Item]) -> Iterator[Shape]:
    """Everything that leaves ink, in drawing order, out of its groups."""
    for item in items:
        if isinstance(item, Group):
            yield from shapes(item.items)
        else:
            yield item


def groups(items: Iterable[Item]) -> Iterator[Group]:
    """Every diagram, each before any that it holds."""
    for item in items:
        if isinstance(item, Group):
            yield item
            yield from groups(item.items)
