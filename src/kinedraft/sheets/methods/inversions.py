"""Every inversion of a four-link chain on one sheet, each on its own hatched link."""

from __future__ import annotations

import cmath
import math

from kinedraft.board.facts import Name
from kinedraft.board.geometry import Line, cross, foot, meet
from kinedraft.methods.inversions import METHOD, Copy, Inversions
from kinedraft.page.bounds import Box, around
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.dimensions import curved_arrow
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage import symbols
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.section import Diagram, Heading, Paragraph, Section, SheetContext, Steps
from kinedraft.sheets.style import BODY, SMALL
from kinedraft.sheets.text.rich import emboldened
from kinedraft.solution.results import Outcome

_BEYOND = 11.0  # millimetres that a guide runs past its block
_MARGIN = 12.0  # beside each chain, for its guides and labels
_CLEAR = 7.0  # above and below it
_CAPTION = 86 + 9j  # the room under it
_KEY = "The fixed link is hatched. A one-way arrow marks a crank, and a two-way arrow a rocker."


def section(context: SheetContext, outcome: Outcome[Inversions]) -> Section:
    """The four share one diagram, so that they have one scale and one page."""
    record = outcome.record
    heading = f"Inversions of the {record.chain.name}"
    sketches = [_Sketch(context, record, copy) for copy in record.copies]
    boxes = [around(sketch.extent()) for sketch in sketches]

    slopes = [abs(line.direction.imag) for sketch in sketches for line in sketch.lines.values()]
    clear = _CLEAR + max((2.0 + 5.0 * slope for slope in slopes), default=0.0)

    def draw(figure: Figure) -> None:
        feet = _feet(boxes, figure.mm(1.0) * complex(_MARGIN, clear), figure.mm(1.0) * _CAPTION)
        for letter, copy, box, below in zip("abcd", record.copies, boxes, feet, strict=True):
            sketch = _Sketch(context, record, copy, below - complex(box.centre.real, box.bottom))
            sketch.draw(figure)
            sketch.caption(figure, letter, below - 1j * figure.mm(clear + 3))
            figure.reserve([below - 1j * figure.mm(clear + _CAPTION.imag - 1)])

    halves = [complex(box.width / 2, box.height) for box in boxes]
    extent = [
        below + way
        for below, half in zip(_feet(boxes, 0j, 0j), halves, strict=True)
        for way in (-half.real, half)
    ]
    return Section(
        heading,
        [Diagram(METHOD, heading, draw, extent, ample=math.inf)],
        (),
        outcome.checks,
        [Heading("Key"), Paragraph(_KEY, size=SMALL)] if any(sketch.cranks() for sketch in sketches) else [],
        [Steps(METHOD, "Steps")],
    )


def _feet(boxes: list[Box], margin: complex, caption: complex) -> list[complex]:
    """Where the middle of the bottom of each box goes, in two rows of two."""
    widths = [
        max(caption.real, *(box.width + 2 * margin.real for box in boxes[column::2])) for column in (0, 1)
    ]
    upper = max(box.height for box in boxes[2:]) + 2 * margin.imag + caption.imag
    return [complex(x, y) for y in (upper, 0.0) for x in (-widths[0] / 2, widths[1] / 2)]


class _Sketch:
    """The chain as bars, blocks and guides, with none of the mechanism's other points."""

    def __init__(self, context: SheetContext, record: Inversions, copy: Copy, shift: complex = 0j) -> None:
        board, self.loop, self.copy = context.solved.board, record.chain.loop, copy
        self.numbers = context.solved.space.chain.numbers
        self.points = {point: complex(board[ref]) + shift for point, ref in copy.points.items()}
        self.sliders = record.slides
        self.lines = {
            s.name: Line(self.points[s.pin], board[copy.slides[s.name]].direction) for s in self.sliders
        }
        self.middle = sum(self.points.values()) / len(self.points)

    def anchors(self, place: int) -> list[complex]:
        """A link's pins, and the middle of any block that is part of it."""
        names = [joint.name for joint in self.loop.ends(place) if joint.kind == "pin"]
        names += [slider.pin for slider in self.sliders if slider.block == self.loop.bodies[place]]
        return [self.points[name] for name in dict.fromkeys(names)]

    def guides(self, place: int) -> list[tuple[complex, Line]]:
        """Each track of a link, with the place where it joins the rest of that link."""
        lines = [self.lines[s.name] for s in self.sliders if s.guide == self.loop.bodies[place]]
        anchors = self.anchors(place)
        return [(foot(anchors[0], line) if anchors else meet(*lines), line) for line in lines]

    def cranks(self) -> list[tuple[complex, complex, bool]]:
        """Each bar that is pivoted on the fixed link: its pivot, its far pin, and whether it turns fully."""
        fixed, found = self.copy.inversion.fixed, []
        for step in (1, -1):
            pivot, pin = self.loop.ends(fixed + step)[::step]
            if pivot.kind == pin.kind == "pin":
                full = (fixed + step) % 4 in self.copy.inversion.revolving
                found.append((self.points[pivot.name], self.points[pin.name], full))
        return found

    def extent(self) -> list[complex]:
        return [*self.points.values(), *(root for place in range(4) for root, _ in self.guides(place))]

    def caption(self, figure: Figure, letter: str, at: complex) -> None:
        place, kind, name, _ = self.copy.inversion
        title = f"({letter}) Link {self.numbers[self.loop.bodies[place]]} fixed: {kind}"
        figure.tag = Tag(METHOD, self.copy.number)
        figure.text(at, emboldened(figure.spell.rich(title)), size=BODY, layer="caption")
        figure.text(at - 1j * figure.mm(4), name[0].upper() + name[1:], layer="caption")
        figure.tag = UNTAGGED

    def _motions(self, figure: Figure) -> None:
        """A crank has an arrow one way, and a rocker an arrow both ways."""
        for pivot, pin, full in self.cranks():
            angle, length = cmath.phase(pin - pivot), abs(pin - pivot) / figure.scale
            if length > 8:
                radius, pen = 0.65 * length, figure.style.dimension
                curved_arrow(figure, pivot, radius, angle - 5 / radius, 10 / radius, pen, both=not full)

    def draw(self, figure: Figure) -> None:
        style, figure.tag = figure.style, Tag(METHOD, self.copy.number)
        self._motions(figure)
        for slider in self.sliders:
            at, way = self.lines[slider.name]
            symbols.box(figure, at, way, BLOCK, style.link._replace(width=0.5), style.shade)
            if slider.block == self.loop.bodies[self.copy.inversion.fixed]:
                # On its own faces. A surface that ran on past it would look like a guide.
                for side in (1j * way, -1j * way):
                    face, reach = at + side * figure.mm(BLOCK.imag), way * figure.mm(BLOCK.real - 1)
                    symbols.hatch(figure, face - reach, face + reach, side)
        for place in range(4):
            self._link(figure, place)
        blocks = {slider.pin for slider in self.sliders}
        for joint in self.loop.joints:
            if joint.kind == "pin":
                figure.dot(
                    self.points[joint.name],
                    Name(joint.name),
                    pin=True,
                    clear=BLOCK.imag * (joint.name in blocks),
                )
        figure.tag = UNTAGGED

    def _between_blocks(self, start: complex, end: complex, reach: float) -> list[tuple[complex, complex]]:
        """The parts of a bar that no block lies on."""
        length, way = abs(end - start), (end - start) / abs(end - start)
        places = ((line.point - start) / way for line in self.lines.values())
        blocks = sorted(at.real for at in places if abs(at.imag) < reach / 10)
        edges = [0.0, *(at + side for at in blocks for side in (-reach, reach)), length]
        parts = (
            (max(low, 0.0), min(high, length)) for low, high in zip(edges[::2], edges[1::2], strict=True)
        )
        return [(start + way * low, start + way * high) for low, high in parts if high - low > reach / 3]

    def _link(self, figure: Figure, place: int) -> None:
        body, anchors = self.loop.bodies[place], self.anchors(place)
        bars = [(anchors[0], anchors[1])] if anchors[1:] else []
        for root, (at, way) in self.guides(place):
            along, beyond = ((root - at) / way).real, figure.mm(_BEYOND)
            bars += [(at + way * min(along, -beyond), at + way * max(along, beyond))]
            bars += [(anchor, root) for anchor in anchors[:1]]
        bars = [(start, end) for start, end in bars if abs(end - start) > figure.mm(0.01)]
        is_block = any(slider.block == body for slider in self.sliders)
        for start, end in bars:
            figure.line((start, end), figure.style.link)
            if place == self.copy.inversion.fixed and not is_block:
                way = (end - start) / abs(end - start)
                height = cross(way, self.middle - start) / figure.scale
                side = -1j * way if height > 0.01 or (height > -0.01 and way.real > 0) else 1j * way
                for part in self._between_blocks(start, end, figure.mm(BLOCK.real + 1.5)):
                    symbols.hatch(figure, *part, side)
        number, grey = str(self.numbers[body]), figure.style.grey
        if bars:
            start, end = max(bars, key=lambda bar: abs(bar[1] - bar[0]))
            figure.label_line(start, end, number, size=SMALL, colour=grey, ringed=True)
        else:
            figure.label(anchors[0], number, colour=grey, clear=BLOCK.imag + 1, ringed=True)
