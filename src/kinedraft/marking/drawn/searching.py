"""Finds which drawing is on the page: the true one or a mistaken one, from which pole and at which scale."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple

from kinedraft.board.facts import Ref
from kinedraft.board.geometry import cross
from kinedraft.marking.drawing import HandDrawing
from kinedraft.marking.drawn.evidence import Evidence
from kinedraft.marking.drawn.follower import Follower
from kinedraft.marking.drawn.following import follow
from kinedraft.marking.drawn.plan import DiagramPlan
from kinedraft.marking.drawn.trail import UNSEEN, Followed, FoundPoint
from kinedraft.marking.mistakes import Mistake
from kinedraft.page.code import Anchor
from kinedraft.units.scales import round_scales

_SCALES = (0.24, 2.6)  # times the scale that suits: a coarser one would make the tolerance too wide
_OTHER_SCALE = 1.0  # its cost
_POLES = 40
_MULTIPLES = (0.4, 0.5, 2 / 3, 0.8, 1.25, 1.5, 2, 2.5)  # of a scale in inches, which is not round in SI units
_FEET = 12.0  # 1 in = 1 ft/s is 12 times 1 in = 1 in/s, which is round in SI units too
_MOST_ASKED = 50_000  # of one diagram: a few seconds' work


class TooTangled(Exception):
    """The lines can be read in more ways than there is time to try."""


class WayOfDrawing(NamedTuple):
    """A drawing that the student may have made."""

    drawing: HandDrawing
    plan: DiagramPlan
    spreads: Mapping[Ref, float]
    mistake: Mistake | None = None
    earlier: Mapping[Ref, complex] = {}
    either: bool = False
    carried: bool = False  # whether it follows from a wrong diagram before it

    @property
    def size(self) -> float:
        exact = self.drawing.exact
        return max(
            (abs(exact[ref] - exact[self.plan.pole]) for ref in self.plan.images.values()), default=0.0
        )


class PageReading(NamedTuple):
    way: WayOfDrawing
    follower: Follower
    trace: Followed

    @property
    def is_whole(self) -> bool:
        # Near a dead centre Klein's figure is flat, but its chord is as long as ever.
        chords = (self.follower.evidence.lines[k].length for k in self.lines if self.way.plan.view == "klein")
        return self.trace.done == len(self.way.plan.findings) and self.drawn_length + sum(chords) > 2 * UNSEEN

    @property
    def drawn_length(self) -> float:
        return sum(abs(line.end - line.start) for line in self.trace.lines)

    @property
    def overrun(self) -> float:
        """The length that its lines have beyond their jobs."""
        used = {line.index: abs(line.end - line.start) for line in self.trace.lines}
        return sum(max(self.follower.evidence.lines[k].length - length, 0.0) for k, length in used.items())

    @property
    def images(self) -> dict[Ref, complex]:
        """In SI units."""
        places = self.trace.places.items()
        return {ref: self.follower.in_units(place.at) for ref, place in places if ref != self.way.plan.pole}

    @property
    def points(self) -> list[complex]:
        """On the paper: the pole, each image that was seen, and the ends of each line's job."""
        trace = self.trace
        images = (place.at for ref, place in trace.places.items() if ref not in trace.unseen)
        return [*images, *(at for line in (*trace.lines, *trace.hidden) for at in (line.start, line.end))]

    @property
    def lines(self) -> set[int]:
        return {line.index for line in self.trace.lines}


@dataclass
class DrawingSearch:
    evidence: Evidence
    anchor: Anchor
    to_scale: bool
    true_size: float
    taken: frozenset[int] = frozenset()  # the lines of a diagram that is already found
    in_feet: bool = False  # whether the problem is

    def __post_init__(self) -> None:
        self._last = self.evidence.asked + _MOST_ASKED
        self._read: dict[object, PageReading] = {}

    def unread(self, way: WayOfDrawing) -> PageReading:
        pole = self.anchor.at
        follower = self._follower(way, pole, self.anchor.scale)
        return PageReading(way, follower, Followed({way.plan.pole: FoundPoint(pole)}))

    def at_the_pole(self, ways: Sequence[WayOfDrawing], scales: Collection[float] = ()) -> list[PageReading]:
        """The best reading of each way, whole or not: at any scale, unless some are given."""
        pole = self.anchor.at
        return [_best(self._reading(way, pole, scale) for scale in self._scales(way, scales)) for way in ways]

    def elsewhere(self, ways: Sequence[WayOfDrawing], scales: Collection[float] = ()) -> list[PageReading]:
        """Whole readings from a pole of the student's own. One line alone could be anybody's."""
        found = []
        for way in ways:
            readings = (
                self._reading(way, *start) for start in self._other_poles(way, self._scales(way, scales))
            )
            own = (each for each in readings if each.is_whole and not each.lines <= self.taken)
            if enough := [each for each in own if len(each.lines) > 2 + each.follower.rescaled]:
                found.append(_best(enough))
        return found

    def turns_on_pole(self, reading: PageReading) -> bool:
        """Whether the printed pole is another of its corners: the same lines, read from the wrong point."""
        evidence, pole, own = self.evidence, self.anchor.at, reading.follower.pole
        if abs(own - pole) < 2:
            return False
        through = {each.index for each in evidence.passing(pole, 0.7)}
        long = {k for k in through if evidence.lengths[k] > 3 * UNSEEN}
        ending = {k for k in long if evidence.stops_at(k, pole)}
        asides = {each.index: each.aside for each in evidence.passing(own, 1.1)}
        nearer = [k for k, aside, _ in evidence.passing(pole, 0.7) if asides.get(k, 1.1) > aside + 0.4]
        if len(ending.intersection(nearer)) > (abs(own - pole) > 2 * UNSEEN):
            return True
        if abs(own - pole) < UNSEEN:
            return False
        # A wrong vector that is fitted between two lines only slides the figure along one of them.
        if through & reading.lines and any(route.fitted for route in reading.way.plan.findings[0].routes):
            return True
        meeting = {k for k in long if evidence.beyond(k, pole) < UNSEEN}
        if len(meeting if reading.way.mistake else ending) > 1 and through & reading.lines:
            return True
        return any(abs(at - pole) < 1 for line in reading.trace.lines for at in (line.start, line.end))

    def with_errors(self, begun: PageReading, errors: int) -> list[PageReading]:
        """At the sheet's scale, and at the one at which a part of the drawing was found."""
        followers = {
            scale: replace(begun.follower, scale=scale, rescaled=scale != self.anchor.scale, errors=errors)
            for scale in (begun.follower.scale, self.anchor.scale)
        }
        found = (
            self._priced(begun.way, follower, trace)
            for follower in followers.values()
            for trace in self._follow(follower)
        )
        return [reading for reading in found if reading.is_whole and reading.trace.errors]

    def _reading(self, way: WayOfDrawing, pole: complex, scale: float) -> PageReading:
        if (key := (id(way), pole, scale)) not in self._read:
            follower = self._follower(way, pole, scale)
            self._read[key] = self._priced(way, follower, self._follow(follower)[0])
        return self._read[key]

    def _follower(self, way: WayOfDrawing, pole: complex, scale: float) -> Follower:
        return Follower(
            self.evidence,
            way.plan,
            way.drawing,
            way.spreads,
            pole,
            scale,
            way.earlier,
            way.either,
            self.to_scale,
            pole != self.anchor.at,
            not math.isclose(scale, self.anchor.scale),
        )

    def _follow(self, follower: Follower) -> list[Followed]:
        if self.evidence.asked > self._last:
            raise TooTangled
        return follow(follower)

    def _priced(self, way: WayOfDrawing, follower: Follower, trace: Followed) -> PageReading:
        other = not math.isclose(follower.scale, self.anchor.scale)
        return PageReading(way, follower, trace._replace(cost=trace.cost + _OTHER_SCALE * other))

    def _scales(self, way: WayOfDrawing, only: Collection[float]) -> list[float]:
        printed = self.anchor.scale
        if way.plan.view == "klein" and self.to_scale:
            return [printed]
        times = way.size / self.true_size if self.true_size else 1.0
        # A drawing of quite another size needs another scale. A slip that changes it a little does not.
        resized = not 0.25 < times < 4 and times > 1e-3
        if only and not resized:
            return list(only)
        least, most = (printed * (times if resized else 1.0) * each for each in _SCALES)
        unit = _FEET if self.in_feet and _is_round(printed / _FEET) else 1.0
        rounds = (unit * scale for scale in round_scales(least / unit, between=True))
        others = list(takewhile(lambda scale: scale <= most, rounds))
        factors = (0.5, 2) if _is_round(printed / unit) else _MULTIPLES
        multiples = (printed * factor for factor in factors if least <= printed * factor <= most)
        return list({f"{scale:.4g}": scale for scale in (printed, *others, *multiples)}.values())

    def _other_poles(self, way: WayOfDrawing, scales: Sequence[float]) -> Iterator[tuple[complex, float]]:
        """Wherever a line holds the first vector, at one of the scales."""
        exact = way.drawing.exact
        legs = [leg for finding in way.plan.findings[:1] for route in finding.routes for leg in route.legs]
        if way.plan.view == "klein" or not legs:
            return
        vectors = [complex(exact[leg.line].direction * exact[leg.size]) for leg in legs]
        first = max(vectors, key=abs)
        before = [0j, *(other for other in vectors if other != first)]
        starts = [
            (weight, start, scale)
            for index, line in enumerate(self.evidence.lines if abs(first) > 0 else ())
            if line.length > 2 * UNSEEN
            and abs(cross(first / abs(first), self.evidence.way(index))) < 0.03 + 1 / line.length
            for scale in scales
            for weight, start in self._starts(index, first / scale, scale == self.anchor.scale)
        ]
        found = [
            (weight, start - shift / scale, scale) for weight, start, scale in starts for shift in before
        ]
        if any(route.fitted for route in way.plan.findings[0].routes):
            # A vector that is fitted between two lines tells only roughly where they cross.
            rest = complex(exact[way.plan.findings[0].at] - exact[way.plan.pole]) - first
            found += [
                (weight + station.weight, station.at, scale)
                for weight, start, scale in starts
                for station in self.evidence.stations_near(start - rest / scale, 6.0)
                if station.crossed and station.is_plain
            ]
        for _, pole, scale in sorted(found, key=lambda each: (each[2] != self.anchor.scale, -each[0]))[
            :_POLES
        ]:
            if abs(pole - self.anchor.at) > 1:
                yield pole, scale

    def _starts(self, index: int, vector: complex, usual: bool) -> Iterator[tuple[float, complex]]:
        """Where a vector may start on a line, and how plainly. At the `usual` scale an end may be hidden."""
        evidence, length = self.evidence, abs(vector)
        if not 2 * UNSEEN < length < 1.7 * evidence.lines[index].length + 2 * UNSEEN:
            return
        stations = [station for station in evidence.stations(index) if station.is_plain]
        for one in stations:
            for other in stations:
                if abs(other.at - one.at - vector) < 1.2 + 0.03 * length:
                    yield one.weight + other.weight, one.at
            for start, hidden in ((one.at, one.at + vector), (one.at - vector,) * 2) if usual else ():
                if 0 < evidence.beyond(index, hidden) < 0.35 * length and one.crossed:
                    yield one.weight / 2, start


def _best(readings: Iterable[PageReading]) -> PageReading:
    return min(
        readings,
        key=lambda r: (
            not r.is_whole,
            not r.is_whole and -len(r.lines),
            r.trace.cost + 2 * (r.trace.worst > 1) + r.overrun / 15,
        ),
    )


def _is_round(scale: float) -> bool:
    return math.isclose(next(round_scales(0.998 * scale, between=True)), scale, rel_tol=2e-3)
