"""A marked place of a figure, which all the points that coincide there share. Paper millimetres."""

from __future__ import annotations

from dataclasses import dataclass, field

from kinedraft.page.font import Font
from kinedraft.page.items import CircleShape, Pen, Tag
from kinedraft.sheets.drawing.labels import Label
from kinedraft.sheets.drawing.lettering import new_label
from kinedraft.sheets.style import BODY, POINT
from kinedraft.sheets.text.rich import Piece, Rich, plain


@dataclass
class MarkedPlace:
    at: complex
    tag: Tag
    colour: str
    radius: float = 0.0  # of its circle; a corner has none
    clear: float = 0.0  # the radius of any symbol round it
    towards: complex = 0j  # the side preferred for its letters
    names: list[Rich] = field(default_factory=list)
    points: list[str] = field(default_factory=list)  # the mechanism's names for it

    def circle(self, pen: Pen, fill: str) -> CircleShape:
        pen = pen._replace(colour=self.colour)
        return CircleShape(self.at, self.radius, pen, fill, self.tag, " ".join(self.points))

    def label(self, font: Font) -> Label:
        rich = tuple(piece for name in self.names for piece in (Piece(", "), *name))[1:]
        size = BODY if "\n" in plain(rich) else POINT
        label = new_label(rich, size, font, self.at, Pen("text", 0, self.colour), self.tag, False)
        return label._replace(rank=0, clear=max(self.radius, self.clear, 0.3), towards=self.towards)
