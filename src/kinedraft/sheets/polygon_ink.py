"""Inking a polygon at a given scale: what is lettered, what is named, and what is left to a detail."""

from __future__ import annotations

import cmath
import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise, product

from kinedraft.board.facts import POLE, Fact, Name, Ref, Span, Symbol, listed, phrase
from kinedraft.board.marks import Dot, Mark, Outline, RightAngle, Vector
from kinedraft.page.bounds import around
from kinedraft.page.items import Tag
from kinedraft.sheets.details import UNSEEN, Details, Gap
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import SPECK
from kinedraft.sheets.drawing.marks import draw_marks, mark_places
from kinedraft.sheets.drawing.obstacles import nearest_on
from kinedraft.sheets.drawing.vectors import Ends, cuts_at, flank, gaps_at, seen_from, shared_length
from kinedraft.sheets.scales import scale_unit
from kinedraft.sheets.section import SheetContext
from kinedraft.solution.catalogue import METHODS

_MOST_NAMED = 5  # in a note
_NEARLY_PARALLEL, _FAN = math.radians(5), math.radians(15)
_SHORT, _FLANK = 0.2, 0.1  # of the polygon: a short vector, and the room beside one for its label
_VERY_SHORT = 0.075
_BUSY = 8  # vectors, beyond which they merge at twice that angle
_VISIBLE = 0.65  # millimetres: a longer vector shows beside the dot at its end
# Millimetres within which two points are a knot, and within which three are: in general; where nearly
# parallel long vectors end or an answer is measured; and at the ends of a component that is only laid off.
_APART, _MEASURED, _LAID_OFF = (3.5, 5.0), (6.0, 10.0), (3.1, 5.0, _VISIBLE)
_BY_AN_ANSWER = 3.5, 7.0  # the same, beside the image of a point that is asked for
_ONE_CORNER = 1.2  # millimetres: the ends of a shorter component share a label
_ONE_LABEL = 1.7  # and so do two images this close, where a detail parts them
_HEMMED_IN, _BESIDE = 9.0, 6.0  # millimetres: a shorter vector with less room beside it is enlarged
_SQUARE = 2.4  # millimetres that the mark of a right angle needs
_NAMELESS = 20.0  # millimetres: a shorter vector in a knot is named only in the detail


class PolygonInker:
    """Leaves out what would only crowd a polygon at the scale that it is drawn to."""

    def __init__(
        self, context: SheetContext, view: str, marks: list[tuple[Tag, Mark]], extent: Sequence[complex]
    ) -> None:
        self.board = board = context.solved.board
        self.vectors = {
            m: (complex(board[m.tail]), complex(board[m.head])) for _, m in marks if isinstance(m, Vector)
        }
        find = context.solved.problem.find
        self.asked = {q.of for q in find if q.dimension == view and not q.other}
        self._slips = {q.of for q in find if q.dimension == view and q.kind in ("slip", "aslip")}
        turning = {q.body for q in find if q.dimension == f"angular {view}"}
        self.answers = {mark for mark in self.vectors if self._is_answer(mark, turning)}
        box = around(extent)
        self.side = max(box.width, box.height)
        self.unseen = UNSEEN * self.side
        dots = [mark for _, mark in marks if isinstance(mark, Dot)]
        self.dotted = [complex(board[dot.at]) for dot in dots]
        # Each lettered place with its first dot: the pole, the answers, other images, then corners.
        self.points: dict[complex, Dot] = {}
        for dot in sorted(dots, key=lambda d: (not _is_pole(d), _is_corner(d), d.point not in self.asked)):
            at = complex(board[dot.at])
            if all(abs(at - other) > self.unseen for other in self.points):
                self.points[at] = dot
        self.letters: dict[tuple[Ref, Ref], Fact] = {
            (mark.tail, mark.head): span for mark in self.vectors if (span := self._span(mark, dots))
        }
        self.merged = self._merged()
        self.vectors = {mark: ends for mark, ends in self.vectors.items() if mark not in self.merged}
        self.marks = [(tag, self._trimmed(mark)) for tag, mark in marks if mark not in self.merged]
        self.arms = self._arms()
        self.squares = {mark: self._room_in(mark) for _, mark in marks if isinstance(mark, RightAngle)}
        # The inset of a Coriolis component has the better claim to the room under the results.
        self.has_room = not any(
            isinstance(m.label, Symbol) and m.label.component == "coriolis" for m in self.vectors
        )
        polygon, unit = context.solved.outcome(METHODS[view]).record, scale_unit(view, context.spell.units)
        undrawn = [
            complex(board[at]) for point, at in polygon.images.items() if f"a_{point}" in polygon.undrawn
        ]
        self.details = Details(view, view, self.draw, self._gaps(), extent, unit, undrawn)

    def _is_answer(self, mark: Vector, turning: Collection[str | None]) -> bool:
        """Whether an answer is measured on it: a point's own vector, or the one that gives a link's rate."""
        if not isinstance(mark.label, Symbol) or _is_worked_out(mark):
            return False
        if mark.role == "sliding" and getattr(mark.label.of, "point", "") in self._slips:
            return True
        own = mark.role == "absolute" and isinstance(mark.label.of, Name) and not mark.label.of.on
        return (own and getattr(mark.label.of, "point", "") in self.asked) or (
            is_across_its_link(mark) and mark.link in turning
        )

    def _is_unasked(self, mark: Vector) -> bool:
        """Whether it is an absolute vector that no step needs."""
        return mark.role == "absolute" and not mark.link and mark not in self.answers

    def _span(self, mark: Vector, dots: Sequence[Dot]) -> Span | None:
        """The letters of its ends. Where several images coincide, those of the points in its own name."""
        own = (mark.label.relative_to, mark.label.of) if isinstance(mark.label, Symbol) else (None, None)
        letters = []
        for at, point in zip(self.vectors[mark], own, strict=True):
            places = zip(dots, self.dotted, strict=True)
            names = [dot.name for dot, place in places if dot.name and abs(place - at) <= self.unseen]
            wanted = (point.point, point.on) if isinstance(point, Name) else (POLE, None)
            letters += sorted(names, key=lambda name: (name.point, name.on) != wanted)[:1]
        return Span(*letters) if letters[1:] else None

    def _arms(self) -> dict[complex, list[complex]]:
        """The vectors that meet at each point, all pointing away from it."""
        ends = [both for ends in self.vectors.values() for both in (ends, ends[::-1])]
        spans = [(near, far - near) for near, far in ends if abs(far - near) > self.unseen]
        return {at: [arm for near, arm in spans if abs(near - at) <= self.unseen] for at in self.points}

    def _room_in(self, square: RightAngle) -> float:
        """The side of the largest square at its corner that no vector from elsewhere runs through."""
        corner, first, second = (
            complex(self.board[ref]) for ref in (square.corner, square.first, square.second)
        )
        if min(abs(first - corner), abs(second - corner)) <= self.unseen:
            return 0.0
        diagonal = sum((at - corner) / abs(at - corner) for at in (first, second)) * self.side
        cuts = cuts_at(0.0, seen_from((corner, corner + diagonal), self.vectors.values()))
        return min((cut * self.side for cut in cuts if cut > UNSEEN), default=math.inf)

    def _gaps(self) -> Iterator[Gap]:
        def joined(vectors: Iterable[Vector]) -> set[frozenset[complex]]:
            return {frozenset(self._place_of(at, self.unseen) for at in self.vectors[m]) for m in vectors}

        laid_off = joined(filter(_is_worked_out, self.vectors))
        answers = joined(mark for mark in self.vectors if mark in self.answers)
        needs = {mark: least for mark in self.vectors if (least := self._least_length(mark)) > SPECK}
        hemmed_in = {pair: least for mark, least in needs.items() for pair in joined([mark])}
        for start, end in combinations(self.points, 2):
            if abs(end - start) > 2 * _SHORT * self.side:
                continue
            if (least := hemmed_in.get(frozenset((start, end)), 0.0)) > 0:
                yield Gap(
                    start,
                    end,
                    max(least, _MEASURED[0] if {start, end} in answers else _APART[0]),
                    _MEASURED[1],
                )
            elif {start, end} in laid_off:
                yield Gap(start, end, *(_LAID_OFF if self.has_room else (0.0, _LAID_OFF[1])))
            else:
                measured = {start, end} in answers or self._are_abreast(start, end)
                asked = any(self.points[at].point in self.asked for at in (start, end))
                yield Gap(start, end, *(_MEASURED if measured else _BY_AN_ANSWER if asked else _APART))

    def _least_length(self, mark: Vector) -> float:
        """Millimetres that a short vector needs for a label, if others cross it or run close by. Else 0."""
        ends = self.vectors[mark]
        length = abs(ends[1] - ends[0])
        if not self.unseen < length < _SHORT * self.side:
            return 0.0
        others = seen_from(ends, self.vectors.values())
        crossed = any(0.1 < cut < 0.9 for cut in cuts_at(0.0, others))
        along = all(any(abs(gap) < 0.15 for gap in gaps_at(at, others)) for at in (0.2, 0.8))
        hemmed_in = _BESIDE * length / flank(ends, self.vectors.values())
        # Beside the head of a vector that ends with it, it is lost among the arrowheads.
        own = ends[1] - ends[0]
        arms = [arm / own for arm in self.arms.get(self._place_of(ends[0], self.unseen), [])]
        arms += [-arm / own for arm in self.arms.get(self._place_of(ends[1], self.unseen), [])]
        wedged = self.has_room and any(1e-6 < abs(cmath.phase(arm)) < 2 * _FAN for arm in arms)
        # Where two short components meet a long vector, there is room for the name of only one.
        meetings = [self.arms.get(self._place_of(end, self.unseen), []) for end in ends]
        paired = self.has_room and any(
            len(meeting) > 2 and sum(abs(arm) < _SHORT * self.side for arm in meeting) > 1
            for meeting in meetings
        )
        # Two very short ones have no room even where nothing else meets them.
        paired |= any(sum(abs(arm) < _VERY_SHORT * self.side for arm in meeting) > 1 for meeting in meetings)
        buried = along or paired or (self.has_room and (crossed or wedged))
        least = max(hemmed_in, _MEASURED[0] * crossed, _HEMMED_IN * buried)
        return min(least, _HEMMED_IN)

    def _place_of(self, at: complex, within: float) -> complex:
        """The first lettered place that is so near."""
        for place in self.points:
            if abs(place - at) <= within:
                return place
        return at

    def _are_abreast(self, start: complex, end: complex) -> bool:
        """Whether they are two images at which nearly parallel long vectors end."""
        long = 3 * abs(end - start)
        return not (_is_corner(self.points[start]) or _is_corner(self.points[end])) and any(
            min(abs(one), abs(other)) > long and 1e-6 < abs(cmath.phase(one / other)) < _NEARLY_PARALLEL
            for one, other in product(self.arms[start], self.arms[end])
        )

    def draw(self, figure: Figure) -> None:
        marks: list[tuple[Tag, Mark]] = []
        too_short: list[Fact] = []
        spare = {(mark.tail, mark.head) for mark in self.vectors if self._may_go_unnamed(figure, mark)}
        asked = {(mark.tail, mark.head) for mark in self.answers}
        for tag, mark in self._in_reading_order(figure):
            if figure.window and not any(map(figure.shows, mark_places(self.board, [(tag, mark)]))):
                continue  # it only passes by
            if isinstance(mark, Dot):
                figure.tag = tag
                self._letter(figure, mark)
            elif isinstance(mark, RightAngle) and self.squares[mark] < figure.mm(_SQUARE):
                continue
            elif not isinstance(mark, Vector):
                marks.append((tag, mark))
            else:
                tail, head = self.vectors[mark]
                length = abs(head - tail)
                enlarged = length < figure.mm(_NAMELESS) and self.details.covers(figure, tail, head)
                speck = length < figure.mm(_ONE_CORNER) and (length <= self.unseen or not enlarged)
                # What a diagram has left to its detail may still be too short there.
                if speck and mark.label and (not figure.window or length > self.unseen):
                    if length < figure.mm(_VISIBLE):
                        too_short.append(mark.label)
                    else:
                        drawn = figure.spell.units.on_paper(length / figure.scale)
                        figure.notes.append(phrase("{} is only {} long.", mark.label, drawn))
                unnamed = enlarged or speck or self._leaves_in_a_fan(figure, mark)
                marks.append((tag, replace(mark, label=None) if unnamed else mark))
        draw_marks(figure, self.board, self._bundled(figure, marks), self.letters, spare, asked)
        self.details.mark(figure)
        if too_short:
            figure.notes.append(said_of(too_short, "too short to show"))

    def _in_reading_order(self, figure: Figure) -> list[tuple[Tag, Mark]]:
        """Images that share a label, yet can be seen to be apart, are lettered from left to right."""

        def to_the_right(tagged: tuple[Tag, Mark]) -> bool:
            if not isinstance(dot := tagged[1], Dot):
                return False
            gaps = ((complex(self.board[dot.at]) - other) / figure.scale for other in self.dotted)
            return any(gap.real > _VISIBLE and abs(gap) <= _ONE_LABEL for gap in gaps)

        return sorted(self.marks, key=to_the_right)

    def _may_go_unnamed(self, figure: Figure, mark: Vector) -> bool:
        """Where it has little room: if a detail names it, or the letter at its head is enough."""
        ends = self.vectors[mark]
        short = mark.role == "absolute" and abs(ends[1] - ends[0]) < figure.mm(_NAMELESS)
        enlarged = any(self.details.covers(figure, at) and not self._is_in_a_fan(mark, at) for at in ends)
        # The detail may be on another page, so a long component is named here too.
        enlarged &= mark.role == "absolute" or abs(ends[1] - ends[0]) < figure.mm(1.5 * _NAMELESS)
        return mark not in self.answers and (short or enlarged or self._is_unasked(mark))

    def _leaves_in_a_fan(self, figure: Figure, mark: Vector) -> bool:
        """Whether it runs out of a detail so close to another that a label there could mean either."""
        shown = list(filter(figure.shows, self.vectors[mark]))
        return len(shown) == 1 and self._is_in_a_fan(mark, shown[0])

    def _is_in_a_fan(self, mark: Vector, end: complex) -> bool:
        """Whether it is long, and another vector leaves this end in nearly the same direction."""
        own = sum(self.vectors[mark]) - 2 * end
        return abs(own) > 2 * _SHORT * self.side and any(
            abs(arm) > _SHORT * self.side and 1e-6 < abs(cmath.phase(arm / own)) < _FAN
            for arm in self.arms.get(self._place_of(end, self.unseen), [])
        )

    def _bundled(self, figure: Figure, marks: list[tuple[Tag, Mark]]) -> list[tuple[Tag, Mark]]:
        """Vectors from one point into a knot whose images share a label share one too, on the outermost."""
        bundles: dict[tuple[complex, complex], list[tuple[float, int, Vector]]] = {}
        for index, (_, mark) in enumerate(marks):
            if isinstance(mark, Vector) and mark.label:
                tail, head = complex(self.board[mark.tail]), complex(self.board[mark.head])
                enlarged = self.details.covers(figure, head)
                if enlarged or mark.role == "absolute":
                    one = figure.mm(_ONE_LABEL if enlarged else _VISIBLE)
                    ends = self._place_of(tail, self.unseen), self._place_of(head, one)
                    aside = ((head - ends[1]) * (ends[1] - ends[0]).conjugate()).imag
                    bundles.setdefault(ends, []).append((aside, index, mark))
        for bundle in bundles.values():
            heads = [self.board[mark.head] for _, _, mark in bundle]
            if all(abs(head - heads[0]) <= 1e-9 * self.side for head in heads):
                continue  # equal vectors are named as equal
            labels = dict.fromkeys(mark.label or "" for _, _, mark in bundle)
            names = phrase(", ".join(["{}"] * len(labels)), *labels)
            outermost = max(each[:2] for each in bundle)[1]
            for _, index, mark in bundle:
                marks[index] = marks[index][0], replace(mark, label=names if index == outermost else None)
        return marks

    def _trimmed(self, mark: Mark) -> Mark:
        """The straight image of a link, without a part that would only lie on top of its components."""
        if not isinstance(mark, Outline) or mark.role != "image" or len(mark.corners) != 3:
            return mark
        corners = [complex(self.board[ref]) for ref in mark.corners]
        for part, rest in ((corners[:2], mark.corners[1:]), (corners[1:], mark.corners[:2])):
            hidden = [ends for ends in self.vectors.values() if self._hides((part[0], part[1]), ends)]
            if len(hidden) > 1 and abs(part[1] - part[0]) < abs(corners[2] - corners[0]):
                return replace(mark, corners=rest)
        return mark

    def _letter(self, figure: Figure, dot: Dot) -> None:
        """Points that no pencil could part share a label. A corner in a knot is lettered in the detail."""
        at, corner = complex(self.board[dot.at]), _is_corner(dot)
        enlarged = self.details.covers(figure, at)
        one = figure.mm(_ONE_LABEL if enlarged else _ONE_CORNER)
        place = self._place_of(at, one)
        if not corner and (dot.point in self.asked or _is_pole(self.points.get(place, dot))):
            # A label shared with the pole would say that its vector is zero.
            one = figure.mm(_VISIBLE) if abs(place - at) > self.unseen else one
            place = self._place_of(at, one)
        figure.dot(at, None, dot.point, bare=corner)
        gaps = (abs(at - other) for other in self.points)
        if corner and enlarged and any(self.unseen < gap < figure.mm(_NAMELESS / 2) for gap in gaps):
            return
        if enlarged and dot.name and dot.name.on and abs(place - at) > figure.mm(_ONE_CORNER):
            return  # in a shared label it would seem to coincide, and its Coriolis component to be zero
        towards = 0j
        if sum([abs(other - at) <= one for other in self.dotted]) > 1:
            # A long label needs its room kept for it, and so a side.
            arms = [arm for other, arms in self.arms.items() if abs(other - place) <= one for arm in arms]
            towards = _widest_opening([arm for arm in arms if abs(arm) > one])
        clear = self.details.ring_round(figure, place) if enlarged else 0.0
        figure.dot(place, dot.name, bare=True, clear=clear, towards=towards)

    def _merged(self) -> list[Vector]:
        """Absolute vectors that nobody asked for and no step needs, where they cover or hem in another."""
        merged: list[Vector] = []
        room = _FLANK * self.side
        named = (ends for mark, ends in self.vectors.items() if not self._is_unasked(mark))
        hemmed = [e for e in named if abs(e[1] - e[0]) > room / 2 and flank(e, self.vectors.values()) < room]
        for mark, ends in reversed(self.vectors.items()):
            if not self._is_unasked(mark):
                continue
            length = abs(ends[1] - ends[0])
            gap = _NEARLY_PARALLEL * length * (2 if len(self.vectors) > _BUSY else 1)
            others = [other for m, other in self.vectors.items() if m != mark and m not in merged]
            in_line = {other: shared_length(ends, other, 1e-6 * length) for other in others}
            if max(in_line.values(), default=0.0) > 0.99 * length:
                continue  # it is only an arrowhead on another
            aslant = [other for other in others if not in_line[other]]
            if any(
                shared_length(ends, other, gap) > 0.4 * length or self._hides(ends, other) for other in aslant
            ):
                merged.append(mark)
            elif not any(in_line.values()) and any(flank(other, others) >= room for other in hemmed):
                merged.append(mark)
                hemmed = [other for other in hemmed if flank(other, others) < room]
        return merged

    def _hides(self, long: Ends, short: Ends) -> bool:
        """Whether one runs so close along the whole of another that no leader could tell them apart."""
        apart = max(abs(nearest_on(*long, at) - at) for at in short)
        return (
            apart < min(0.03 * self.side, 0.35 * abs(short[1] - short[0]))
            and abs(short[1] - short[0]) > 0.05 * self.side
        )


def _is_pole(dot: Dot) -> bool:
    return bool(dot.name and dot.name.point == POLE)


def _widest_opening(arms: Sequence[complex]) -> complex:
    """The direction that halves the widest angle between them."""
    angles = sorted(map(cmath.phase, arms))
    gaps = pairwise([*angles, *(angle + math.tau for angle in angles[:1])])
    low, high = max(gaps, key=lambda gap: round(gap[1] - gap[0], 6), default=(0.0, math.pi))
    return cmath.rect(1, (low + high) / 2)


def _is_corner(dot: Dot) -> bool:
    """Whether it is where one component ends and the next begins, and is the image of no point."""
    return bool(dot.name and dot.name.literal)


def _is_worked_out(vector: Vector) -> bool:
    return isinstance(vector.label, Symbol) and vector.label.component in ("radial", "coriolis")


def is_across_its_link(vector: Vector) -> bool:
    """Whether the link's rate of turning is worked out from its length."""
    return vector.role != "sliding" and not _is_worked_out(vector)


def said_of(symbols: list[Fact], what: str) -> Fact:
    if not symbols:
        return ""
    more: list[Fact] = [f"{len(symbols) - _MOST_NAMED} more"] if symbols[_MOST_NAMED:] else []
    return phrase(f"{{}} {'are' if symbols[1:] else 'is'} {what}.", listed(symbols[:_MOST_NAMED] + more))
