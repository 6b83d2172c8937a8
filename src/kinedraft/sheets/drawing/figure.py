"""A diagram being drawn. Places and radii are in the diagram's own units; `mm` converts sizes on paper."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from copy import copy

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.items import (
    BLACK,
    UNTAGGED,
    WHITE,
    Arc,
    CircleShape,
    Pen,
    Polyline,
    Shape,
    Text,
)
from kinedraft.sheets.drawing.clipping import clip_line, clip_outline
from kinedraft.sheets.drawing.labels import Label, LabelPlace, likely_room
from kinedraft.sheets.drawing.lettering import new_label, set_words
from kinedraft.sheets.drawing.obstacles import Limit, Obstacles, Stretch
from kinedraft.sheets.drawing.placing import place_all
from kinedraft.sheets.drawing.spots import MarkedPlace
from kinedraft.sheets.style import LABEL, SMALL, Style
from kinedraft.sheets.text.notation import Speller, Words
from kinedraft.sheets.text.rich import Rich, plain

PIN = 1.0  # radii, in millimetres
DOT = 0.65
_HEAD = 2.8
_SAME = 1e-4  # points nearer than this on paper are one


class Figure:
    """Lines are drawn at once. Labels wait for `finish`, when all that they must avoid is known."""

    def __init__(self, style: Style, spell: Speller, scale: float = 1.0) -> None:
        self.style, self.spell, self.scale = style, spell, scale
        self.tag = UNTAGGED  # given to whatever is drawn next
        self.window: tuple[complex, float] | None = None  # a centre and radius that lines are cut off at
        self.obstacles = Obstacles()
        self.items: list[Shape] = []
        self.unplaced: list[str] = []  # labels that found no room
        self.notes: list[Words] = []  # for under the caption: what would crowd the figure at this scale
        self._labels: list[Label] = []
        self._spots: list[MarkedPlace] = []
        self._left_out: list[Words] = []  # the notes that stand for labels which a deferred job gave up
        self.reserved: list[complex] = []  # on paper: places that labels still to come will want
        self._deferred: list[tuple[Callable[[Figure], None], tuple[complex, float] | None]] = []

    def copy(self) -> Figure:
        """One that can be captioned and finished without changing this one."""
        other = copy(self)
        other.obstacles, other.items, other._labels = (
            self.obstacles.copy(),
            list(self.items),
            list(self._labels),
        )
        other.unplaced = list(self.unplaced)
        return other

    def mm(self, length: float) -> float:
        """A length on paper in the diagram's units."""
        return length * self.scale

    @property
    def lettered_places(self) -> list[complex]:
        return [spot.at * self.scale for spot in self._spots if spot.radius]

    def shows(self, at: complex) -> bool:
        return self.window is None or abs(at - self.window[0]) <= self.window[1]

    def line(
        self,
        points: Iterable[complex],
        pen: Pen,
        closed: bool = False,
        fill: str = "",
        solid: bool = True,
        bold: bool = False,
    ) -> None:
        """Straight lines through points. Labels keep off them unless they are not `solid`.

        A label is not put where it could seem to name a heavy line, or a thin one that is `bold`.
        """
        places = [complex(point) for point in points]
        parts = [places]
        if self.window and not all(map(self.shows, places)):
            for inside in clip_outline(places, *self.window) if fill else ():
                self.items.append(Polyline(self._paper(inside), Pen(pen.layer), True, fill, self.tag))
            parts, closed, fill = clip_line(places + places[:closed], *self.window), False, ""
        for part in parts:
            paper = self._paper(part)
            self.items.append(Polyline(paper, pen, closed, fill, self.tag))
            if solid:
                self.obstacles.add_line(paper + paper[:closed], pen.width, bold or pen.width > 0.3)

    def keep_off(self, points: Sequence[complex]) -> None:
        """A line that is not drawn, but that labels avoid."""
        if all(map(self.shows, points)):
            self.obstacles.add_line(self._paper(points), 0.2)

    def crossings(self, start: complex, end: complex, reach: float = 0.0, thin: float = 0.25) -> float:
        """How much lies within some millimetres of a stretch: 1 for a heavy line, less for a thin."""
        return self.crossings_of([(start, end, reach)], thin)[0]

    def crossings_of(self, stretches: Sequence[Stretch], thin: float = 0.25) -> list[float]:
        if self.window:
            return [0.0] * len(stretches)
        found = self.obstacles.crossings_of(
            [(a / self.scale, b / self.scale, reach) for a, b, reach in stretches]
        )
        return [sum(1.0 if segment[5] else thin for segment in segments) for segments in found]

    def _paper(self, points: Iterable[complex]) -> tuple[complex, ...]:
        return tuple([point / self.scale for point in points])

    def circle(self, centre: complex, radius: float, pen: Pen, fill: str = "") -> None:
        rim = self._rim(centre, radius, 0.0, math.tau)
        if self.window and not all(map(self.shows, rim)):
            self.line(self._rim(centre, radius, 0.0, math.tau, 0.01)[1:], pen, True, fill)
            return
        self.items.append(
            CircleShape(complex(centre) / self.scale, float(radius) / self.scale, pen, fill, self.tag)
        )
        self.obstacles.add_line(self._paper(rim), pen.width + 0.2)

    def arc(self, centre: complex, radius: float, start: float, sweep: float, pen: Pen) -> None:
        rim = self._rim(centre, radius, start, sweep)
        if self.window and not all(map(self.shows, rim)):
            self.line(self._rim(centre, radius, start, sweep, 0.01), pen)
            return
        self.items.append(Arc(complex(centre) / self.scale, radius / self.scale, start, sweep, pen, self.tag))
        self.obstacles.add_line(self._paper(rim), pen.width + 0.2)

    def _rim(
        self, centre: complex, radius: float, start: float, sweep: float, sag: float = 0.12
    ) -> list[complex]:
        count = min(math.ceil(abs(sweep) * math.sqrt(radius / self.scale / (8 * sag))), 720) + 1
        return [complex(centre) + cmath.rect(radius, start + sweep * k / count) for k in range(count + 1)]

    def head(self, tip: complex, way: complex, pen: Pen, length: float = _HEAD) -> None:
        """An arrowhead pointing along `way`, of a length in millimetres."""
        if self.shows(tip):
            back = -way / abs(way) * self.mm(length)
            # A small head is blunter, or it would be no wider than its line.
            spread = 1j * min(max(0.19, 1.3 * pen.width / length), 0.36)
            corners = (tip, tip + back * (1 + spread), tip + back * (1 - spread))
            self.line(corners, Pen(pen.layer, 0.0, pen.colour), closed=True, fill=pen.colour)

    def arrow(
        self, tail: complex, head: complex, pen: Pen, label: Words | None = None, towards: complex = 0j
    ) -> None:
        """A vector whose line and head both end on its point. The head shrinks on a short one."""
        length = abs(head - tail) / self.scale
        if length < _SAME:
            return
        self.line((tail, head), pen)
        self.head(head, head - tail, pen, min(_HEAD + 1.6 * pen.width, 0.55 * length))
        if label is not None:
            self.label_line(tail, head, label, colour=pen.colour, towards=towards)

    def right_angle(self, corner: complex, first: complex, second: complex) -> None:
        """The square at a corner, between the directions of two other points."""
        arms = first - corner, second - corner
        side = min(self.mm(2.0), 0.35 * abs(arms[0]), 0.35 * abs(arms[1]))
        if side > self.mm(1.3):
            a, b = (arm * side / abs(arm) for arm in arms)
            self.line((corner + a, corner + a + b, corner + b), self.style.construction)

    def dot(
        self,
        at: complex,
        name: Words | None = None,
        point: str = "",
        *,
        pin: bool = False,
        bare: bool = False,
        colour: str = BLACK,
        clear: float = 0.0,
        towards: complex = 0j,
    ) -> None:
        """A lettered point, or an open pin. Those that coincide share one circle and one label.

        `point` is the mechanism's name for it; `clear` is the radius in millimetres of a symbol round it.
        A `bare` one is a corner, with a letter and no circle.
        """
        if not self.shows(at):
            return
        paper = complex(at) / self.scale
        spot = next((spot for spot in self._spots if abs(spot.at - paper) < _SAME), None)
        if spot is None:
            spot = MarkedPlace(paper, self.tag, colour)
            self._spots.append(spot)
        if (pin or name is not None) and spot.at not in self.obstacles.points:
            self.obstacles.points.append(spot.at)
        spot.radius = max(spot.radius, PIN if pin else 0.0 if bare else DOT)
        spot.clear = max(clear, spot.clear)
        spot.towards = towards or spot.towards
        if name is not None and (spelt := self.spell.rich(name)) not in spot.names:
            spot.names.append(spelt)
        if point and point not in spot.points:
            spot.points.append(point)

    def label(
        self,
        at: complex,
        words: Words,
        *,
        size: float = SMALL,
        colour: str = BLACK,
        towards: complex = 0j,
        clear: float = 0.0,
        ringed: bool = False,
        optional: bool = False,
        elsewhere: Iterable[tuple[complex, complex]] = (),
    ) -> None:
        """Words near a place, on the side `towards` if there is room, or else at another place and side.

        An `optional` one takes no leader.
        """
        if self.shows(at):
            label = self._label(self.spell.rich(words), size, colour, at / self.scale, ringed)
            others = tuple((place / self.scale, side) for place, side in elsewhere if self.shows(place))
            self._labels.append(
                label._replace(towards=towards, clear=clear, optional=optional, elsewhere=others)
            )

    def label_line(
        self,
        start: complex,
        end: complex,
        words: Words,
        *,
        size: float = LABEL,
        colour: str = BLACK,
        towards: complex = 0j,
        ringed: bool = False,
        optional: bool = False,
        note: Words = (),
    ) -> None:
        """Words beside a line. Where they have no good place, a `note` may stand for them."""
        cut = self.window and not (self.shows(start) and self.shows(end))
        for first, *_, last in (
            clip_line([start, end], *self.window) if self.window and cut else [[start, end]]
        ):
            label = self._label(self.spell.rich(words), size, colour, first / self.scale, ringed)
            far = complex(last) / self.scale if abs(last - first) > self.mm(_SAME) else None
            label = label._replace(end=far, towards=towards, optional=optional, note=note)
            self._labels.append(label)

    def defer(self, job: Callable[[Figure], None]) -> None:
        """Have something drawn when all other lines are known, but before the labels are placed."""
        self._deferred.append((job, self.window))

    def lettering(
        self, words: Words, at: complex, colour: str = BLACK, ringed: bool = False, size: float = SMALL
    ) -> Label:
        """A label that a deferred job will `put` in a place of its own choosing, or `leave` to the search."""
        return self._label(self.spell.rich(words), size, colour, at / self.scale, ringed)

    def take_name(self, at: complex) -> Label | None:
        """For a deferred job: the label of the point at this place on paper, to be put or left."""
        for index, label in enumerate(self._labels):
            if label.rank == 0 and abs(label.start - at) < 0.01:
                return self._labels.pop(index)
        return None

    @property
    def waiting(self) -> Sequence[Label]:
        """The labels that have no place yet."""
        return self._labels

    def leave(self, label: Label) -> None:
        self._labels.append(label)

    def leave_out(self, label: Label) -> None:
        """Its note, if it has one, goes under the caption instead."""
        self._left_out += [label.note] if label.note and not self.window else []

    def reword(self, old: str, new: str) -> None:
        """Change the words of a label that is not placed yet."""
        for index, label in enumerate(self._labels):
            if plain(label.words) == plain(self.spell.rich(old)):
                fresh = self._label(self.spell.rich(new), label.runs[0].size, label.pen.colour, label.start)
                self._labels[index] = label._replace(runs=fresh.runs, ink=fresh.ink, words=fresh.words)

    def _label(self, rich: Rich, size: float, colour: str, at: complex, ringed: bool = False) -> Label:
        return new_label(rich, size, self.style.font, complex(at), Pen("text", 0, colour), self.tag, ringed)

    def text(
        self,
        at: complex,
        words: Words,
        *,
        size: float = SMALL,
        colour: str = BLACK,
        align: float = 0.5,
        width: float = math.inf,
        layer: str = "text",
    ) -> None:
        """Words whose first baseline is exactly here: `align` is 0 for its left end, 1 for its right."""
        runs, ink = set_words(self.spell.rich(words), size, width, self.style.font)
        start = complex(at) / self.scale - align * ink.right
        self.items.append(Text(start, runs, Pen(layer, 0, colour), 0.0, self.tag))
        self.obstacles.add_box(ink.moved(start))

    def sink_shading(self) -> None:
        """Put the shaded plates and wheels under everything else, so that they hide no line."""

        def is_shading(item: Shape) -> bool:
            fill = getattr(item, "fill", "")
            hollow = (
                fill == WHITE and isinstance(item, CircleShape) and item.radius > 3 * PIN
            )  # of an annulus
            return hollow or (bool(fill) and fill == self.style.tint)

        self.items.sort(key=lambda item: not is_shading(item))

    def reserve(self, points: Iterable[complex]) -> None:
        """Take up room as if something were drawn at these places."""
        self.reserved += self._paper(points)

    def outline(self) -> NDArray[np.complex128]:
        """Paper points whose hull holds the figure, with some room for the labels still to come."""
        points = list(self.reserved)
        for box in self.obstacles.boxes:
            points += box.corners
        for spot in self._spots:
            reach = spot.radius + 4.0 * bool(spot.names)
            points += [spot.at + reach * way for way in (1.2, -1.2, 1j, -1j)]
            if spot.names[1:]:
                # Several letters stand in a row, which is wide.
                points += likely_room(spot.label(self.style.font))
        for label in self._labels:
            points += likely_room(label)
        return np.append(self.obstacles.ends, points)

    def finish(
        self, limits: Sequence[Limit] = (), noted: Callable[[Rich], None] = lambda _: None
    ) -> tuple[Shape, ...]:
        """Place the labels within any limits, and give everything in paper millimetres.

        `noted` takes the note that stands for a label which has no place.
        """
        self.obstacles.limits = limits
        for spot in (spot for spot in self._spots if spot.radius):
            self._ink_spot(spot)
        self._labels[:0] = [spot.label(self.style.font) for spot in self._spots if spot.names]
        self._left_out = []
        for job, window in self._deferred:
            self.window = window
            job(self)
        self.window, self._deferred = None, []
        for note in self._left_out:
            noted(self.spell.rich(note))

        def order(label: Label) -> tuple[int, float]:
            length = 0.0 if label.end is None else abs(label.end - label.start)
            return label.rank, round(length, 3)

        labels = sorted(self._labels, key=order)
        for label, place in place_all(labels, self.obstacles, lambda note: noted(self.spell.rich(note))):
            if place:
                self.put(label, place)
            elif not label.optional:
                self.unplaced.append(plain(label.words))
        self._spots, self._labels = [], []
        return tuple(self.items)

    def _ink_spot(self, spot: MarkedPlace) -> None:
        pen, fill = (self.style.symbol, WHITE) if spot.radius == PIN else (Pen("point"), spot.colour)
        self.items.append(spot.circle(pen, fill))
        rim = [spot.at + 0.8 * spot.radius * way for way in (-1, 1j, 1, -1j, -1)]
        self.obstacles.add_line(rim, 0.4 * spot.radius + pen.width)

    def put(self, label: Label, place: LabelPlace) -> None:
        start = place.centre - label.ink.centre
        thin = Pen("leader", 0.18, label.pen.colour)
        self.items.append(Text(start, label.runs, label.pen, 0.0, label.tag))
        self.obstacles.add_box(label.ink.moved(start))
        if label.ringed:
            self.items.append(
                CircleShape(place.centre, label.half.real, thin._replace(width=0.25), "", label.tag)
            )
        if place.leader:
            self.items.append(Polyline(place.leader, thin, tag=label.tag))
            self.obstacles.add_line(place.leader, thin.width)
