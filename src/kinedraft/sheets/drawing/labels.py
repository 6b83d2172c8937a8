"""Finding a place for a label: beside what it names if that is clear and unambiguous, else on a leader."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, compress, islice
from typing import NamedTuple

from kinedraft.page.bounds import Box, around
from kinedraft.page.items import Pen, Run, Tag
from kinedraft.sheets.drawing.obstacles import Obstacles, Segment, nearest_on
from kinedraft.sheets.text.rich import Rich

_WAYS = [cmath.rect(1, cmath.tau * k / 16) for k in (2, 6, 4, 14, 10, 0, 8, 12, 1, 3, 5, 7, 9, 11, 13, 15)]
_LEADER_WAYS = [cmath.rect(1, cmath.tau * (k + 0.5) / 24) for k in range(24)]
_LEADER_LENGTHS = (5.0, 7.5, 10.0, 13.0, 17.0, 22.0, 28.0, 36.0, 46.0, 60.0)
_FRACTIONS = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82)
_ROOMY, _CLOSE, _TIGHT = 0.9, 0.7, 0.45  # clearances
# At each clearance, how much farther a line's label must be from any other line than from its own.
_MARGINS = {_ROOMY: 3.5, _CLOSE: 2.0, _TIGHT: 1.0}
_SHORT = 14.0  # a line whose label needs all its flank, so that the letters at its ends must give way
SPECK = 2.2  # a line too short to be named from beside it
_THRONG = 90  # labels on one figure
_HOPELESS = 3  # labels that found no room
_HURRIED = 24  # places tried from then on
_FIRST_BATCH = 8  # places of each label that are tested before any is placed
_OPEN = 18.0
_ALOOF = 1.3 + 1.3j  # more room than usual, since a label that ends in letters could run into a point's
_LONG_LEADER = 9.0
# The extra length of leader that is worth avoiding a thin line, a bold one, and the side not preferred.
_CROSSING, _CROSSING_BOLD, _WRONG_SIDE = 3.0, 6.0, 3.0

Place = tuple[complex, float]  # a label's centre, and the clearance that it must have there
Places = Iterator[Place]


class Label(NamedTuple):
    """Names the point `start`, or the line from there to `end`. Paper millimetres."""

    runs: tuple[Run, ...]
    ink: Box  # from the text's own point; with the ring, if it has one
    start: complex
    end: complex | None
    pen: Pen
    tag: Tag
    rank: int  # lower ranks are placed first
    towards: complex = 0j  # the side preferred
    clear: float = 0.0  # the radius of the symbol at the point
    ringed: bool = False
    optional: bool = False  # left out rather than put on a leader
    words: Rich = ()
    elsewhere: tuple[tuple[complex, complex], ...] = ()  # other starts and sides, tried before a leader
    note: Rich = ()  # what can stand for it under the caption
    alone: tuple[complex, complex] | None = None  # the part of its line that no other label could mean

    @property
    def half(self) -> complex:
        left, bottom, right, top = self.ink
        return complex(right - left, top - bottom) / 2


class LabelPlace(NamedTuple):
    centre: complex
    leader: tuple[complex, complex] | None = None  # from what is named to the label


def place_all(
    labels: Sequence[Label], obstacles: Obstacles, noted: Callable[[Rich], bool]
) -> Iterator[tuple[Label, LabelPlace | None]]:
    """Each label with its place, which must be added to the obstacles before the next is asked for.

    One is left out if it has no plain leader and `noted` takes its note.
    The search is cut short on a figure that is too full to come out well, so that its cost stays in bounds.
    """
    lost, drawn, waiting = 0, len(obstacles.segments), []
    every = _places_beside(labels, obstacles)
    firsts = _first_clear(labels, every, obstacles)
    flanks = [flank for pair in zip(labels, firsts, strict=True) if (flank := _flank(*pair))]
    for label, first, rest in zip(labels, firsts, every, strict=True):
        if label.alone:
            if place := _beside_alone(label, *label.alone, obstacles):
                yield label, place
                continue
            if label.note and noted(label.note):
                continue
        half = label.half
        still = (
            (centre, clearance)
            for centre, clearance in first
            if obstacles.has_room(centre, half, clearance)
            and obstacles.is_still_clear(centre, half, clearance, drawn)
        )
        later = _free(islice(rest, _HURRIED - _FIRST_BATCH if lost > _HOPELESS else None), half, obstacles)
        place = _beside(label, chain(still, later), obstacles, flanks)
        if place is None and lost <= _HOPELESS:
            others = [label._replace(start=start, towards=towards) for start, towards in label.elsewhere]
            for other, more in zip(others, _places_beside(others, obstacles), strict=True):
                place = place or _beside(other, _free(more, other.half, obstacles), obstacles)
        if place is None and label.optional and label.note:
            noted(label.note)
        elif place is None and not label.optional:
            few = len(labels) <= _THRONG and lost <= _HOPELESS
            if few and label.end is not None and not label.ringed:
                # On a leader it can go anywhere, so it leaves the places beside lines to the others.
                waiting.append(label)
                continue
            place = _on_leader(label, obstacles) if few else _on_first_leader(label, obstacles, lost)
            lost += place is None
        yield label, place
    for label in waiting:
        place = (
            _on_leader(label, obstacles) if lost <= _HOPELESS else _on_first_leader(label, obstacles, lost)
        )
        if label.note and not _is_plain(place, obstacles) and noted(label.note):
            continue
        lost += place is None
        yield label, place


def _beside_alone(label: Label, start: complex, end: complex, obstacles: Obstacles) -> LabelPlace | None:
    """A place within the length of that part, and well clear of all other lettering."""
    part, span, half = label._replace(start=start, end=end), end - start, label.half
    overhang = (abs(span.real) * half.real + abs(span.imag) * half.imag) / abs(span) ** 2 * 0.8
    fractions = [at for at in _FRACTIONS if overhang <= min(at, 1 - at)]
    places = _beside_line(part, fractions, _side(part, span)[0])
    aloof = (place for place in places if obstacles.has_room(place[0], half + _ALOOF, _TIGHT))
    return _beside(part, _free(aloof, half, obstacles), obstacles)


def _is_plain(place: LabelPlace | None, obstacles: Obstacles) -> bool:
    """Whether its leader is short and crosses nothing."""
    if place is None or place.leader is None:
        return False
    start, end = place.leader
    length = abs(end - start)
    return length < _LONG_LEADER and not obstacles.crossings(start + (end - start) * 0.7 / length, end, 0.3)


def _places_beside(labels: Sequence[Label], obstacles: Obstacles) -> list[Places]:
    """For each label the centres to try, best first, with the clearance that each must have."""
    own = [
        (each.start, each.start, 1.5) if each.end is None else (each.start, each.end, 0.05) for each in labels
    ]
    met = obstacles.crossings_of(own)
    lines = {k: (label, label.end - label.start) for k, label in enumerate(labels) if label.end is not None}
    fractions = {k: _clearest_fractions(label.start, span, met[k]) for k, (label, span) in lines.items()}
    liked = [
        (label.start + span * fractions[k][0], _side(label, span)[0]) for k, (label, span) in lines.items()
    ]
    sides = dict(zip(lines, _open_sides(liked, obstacles), strict=True))
    return [
        _beside_line(label, fractions[k], sides[k]) if k in lines else _round_point(label, met[k])
        for k, label in enumerate(labels)
    ]


def _first_clear(labels: Sequence[Label], every: Sequence[Places], obstacles: Obstacles) -> list[list[Place]]:
    """Takes each label's first few places, and gives those that no line touches. One test serves them all."""
    firsts = [list(islice(places, _FIRST_BATCH)) for places in every]
    halves = [half for label, first in zip(labels, firsts, strict=True) for half in [label.half] * len(first)]
    if not halves:
        return firsts
    centres, clearances = zip(*chain(*firsts), strict=True)
    clear = iter(obstacles.clear_of_lines(centres, halves, clearances))
    return [[place for place in first if next(clear)] for first in firsts]


def _flank(label: Label, clear: Sequence[Place]) -> Box | None:
    """The room that a short line's label will want."""
    if label.end is None or label.optional or label.ringed or abs(label.end - label.start) > _SHORT:
        return None
    if clear:
        return around([clear[0][0] - label.half, clear[0][0] + label.half])
    middle, normal = (label.start + label.end) / 2, _side(label, label.end - label.start)[0]
    return around([middle + 2.5 * normal, middle + _LEADER_LENGTHS[0] * normal])


def _beside(
    label: Label, free: Places, obstacles: Obstacles, flanks: Sequence[Box] = ()
) -> LabelPlace | None:
    """The first place that is not ambiguous. A point's letter keeps off the flanks if it can stay close."""
    fallback = None
    for centre, clearance in free:
        if fallback and _gap(label.start, centre, label.half) > label.clear + 2.5:
            break
        if not _is_ambiguous(label, centre, _MARGINS[clearance], obstacles):
            if label.rank or not any(_touches(flank, centre, label.half) for flank in flanks):
                return LabelPlace(centre)
            fallback = fallback or LabelPlace(centre)
    return fallback


def _touches(box: Box, centre: complex, half: complex) -> bool:
    off = box.centre - centre
    return (
        abs(off.real) < half.real + box.width / 2 + 1.7 and abs(off.imag) < half.imag + box.height / 2 + 0.5
    )


def _free(places: Places, half: complex, obstacles: Obstacles) -> Places:
    """Those of some centres, each with its clearance, where a label touches nothing."""
    size = len(_LEADER_WAYS)
    while batch := list(islice(places, size)):
        centres, clearances = zip(*batch, strict=True)
        for centre, clearance in compress(batch, obstacles.clear_of_lines(centres, half, clearances)):
            if obstacles.has_room(centre, half, clearance):
                yield centre, clearance
        size *= 3


def _off(way: complex, gap: float, half: complex) -> complex:
    """From a point to the centre of a box that stands a gap away in some direction."""
    x, y = _on_square(way)
    return way * gap + complex(x * half.real, y * half.imag)


@lru_cache(maxsize=256)
def _on_square(way: complex) -> tuple[float, float]:
    return max(min(1.42 * way.real, 1.0), -1.0), max(min(1.42 * way.imag, 1.0), -1.0)


def _round_point(label: Label, met: Sequence[Segment]) -> Places:
    at, half = label.start, label.half
    taken = []
    for x0, y0, x1, y1, _, _ in met:
        ends = complex(x0, y0), complex(x1, y1)
        if abs(ends[1] - ends[0]) > 3.0:
            taken += [(end - at).conjugate() / abs(end - at) for end in ends if abs(end - at) > 1.5]
    liked = label.towards.conjugate() * 2 / abs(label.towards) if label.towards else 0j
    ways = _least_crowded(tuple(taken), liked)
    gaps = ((1.3, _ROOMY), (1.1, _TIGHT), (2.2, _TIGHT), (3.3, _TIGHT), (4.4, _TIGHT))
    for gap, clearance in gaps[: None if label.clear > 2 or label.rank else -1]:
        for way in ways:
            yield at + _off(way, label.clear + gap, half), clearance


@lru_cache(maxsize=256)
def _least_crowded(taken: tuple[complex, ...], liked: complex) -> list[complex]:
    """The directions, those farthest from any that is taken first. The arguments are conjugates."""

    def crowding(way: complex) -> int:
        return round(1000 * (max([(each * way).real for each in taken or (0j,)]) - (liked * way).real))

    return sorted(_WAYS, key=crowding)


def _side(label: Label, span: complex) -> tuple[complex, float]:
    """The unit normal on the side preferred, and half the label's depth along it."""
    normal = 1j * span / abs(span)
    if (normal * (label.towards or 0.3 + 1j).conjugate()).real < 0:
        normal = -normal
    return normal, abs(normal.real) * label.half.real + abs(normal.imag) * label.half.imag


def likely_room(label: Label) -> list[complex]:
    """The corners of the place that a label will take if nothing is in its way."""
    half = complex(min(label.half.real, 6.0), label.half.imag) if label.rank else label.half
    if label.end is not None:
        normal, depth = _side(label, label.end - label.start)
        centre = (label.start + label.end) / 2 + normal * (1.4 + min(depth, 6.0))
    elif label.towards:
        centre = label.start + _off(label.towards / abs(label.towards), label.clear + 1.4, half)
    else:
        centre, half = (
            label.start,
            half + (label.clear + 1.0) * (1 + 1j) + (0 if label.rank else 1j * half.imag),
        )
    return [centre + half, centre - half, centre + half.conjugate(), centre - half.conjugate()]


def _beside_line(label: Label, fractions: Sequence[float], normal: complex) -> Places:
    assert label.end is not None
    span = label.end - label.start
    # Beside a short line there is no getting away from its arrowhead.
    depth = _side(label, span)[1] + (0.45 if abs(span) < _SHORT else 0.0)
    if abs(span) < SPECK:
        return
    for gap, clearance in ((1.4, _ROOMY), (1.2, _CLOSE), (0.95, _TIGHT), (2.0, _TIGHT)):
        for side in (normal, -normal):
            for fraction in fractions[: 5 if clearance == _ROOMY else None]:
                yield label.start + span * fraction + side * (gap + depth + label.clear), clearance


def _open_sides(liked: Sequence[tuple[complex, complex]], obstacles: Obstacles) -> list[complex]:
    """At each place the side preferred, unless another line hems it in and the far side is open."""
    looks = [(at + side, at + side * _OPEN, 0.0) for at, normal in liked for side in (normal, -normal)]
    hemmed = obstacles.crossings_of(looks, only_bold=True)
    return [
        -normal if near and not far else normal
        for (_, normal), near, far in zip(liked, hemmed[::2], hemmed[1::2], strict=True)
    ]


def _clearest_fractions(start: complex, span: complex, met: Sequence[Segment]) -> list[float]:
    """Places along a line: near its middle, but away from wherever another crosses or joins it."""
    if abs(span) < 8:
        return [0.5, 0.25, 0.75, 0.0, 1.0]
    cuts = [0.0, 1.0]
    for x0, y0, x1, y1, _, bold in met:
        if bold:
            first, second = (complex(x0, y0) - start) / span, (complex(x1, y1) - start) / span
            if first.imag * second.imag <= 1e-9 < abs(first.imag - second.imag):
                cuts.append((first + (second - first) * first.imag / (first.imag - second.imag)).real)
    ample = 13 / abs(span)
    return sorted(_FRACTIONS, key=lambda at: -round(1000 * min(ample, *[abs(at - cut) for cut in cuts])))


def _gap(point: complex, centre: complex, half: complex) -> float:
    off = point - centre
    return abs(complex(max(abs(off.real) - half.real, 0.0), max(abs(off.imag) - half.imag, 0.0)))


def _is_ambiguous(label: Label, centre: complex, margin: float, obstacles: Obstacles) -> bool:
    """Whether the label stands within a margin as near to another point, or line, as to its own."""
    half = label.half
    if label.end is None:
        if label.rank:
            return False
        own = _gap(label.start, centre, half)
        if any(abs(p - label.start) > 1e-3 and _gap(p, centre, half) < own + 0.5 for p in obstacles.points):
            return True
        # Beyond a heavy line it would seem to letter a place on that line.
        start = label.start + (centre - label.start) * (label.clear + 0.5) / abs(centre - label.start)
        return (
            own > 2.2
            and label.clear < 1
            and any(obstacles.crossings_of([(start, centre, 0.0)], only_bold=True))
        )
    foot = nearest_on(label.start, label.end, centre)
    own, back = abs(foot - centre), abs(label.end - label.start) / (label.end - label.start)
    side = math.copysign(1.0, ((centre - label.start) * back).imag)
    for x0, y0, x1, y1, _, _ in obstacles.near(centre, own + margin, only_bold=True):
        # A line that comes no nearer than the far side of its own, as one that joins it there, is no rival.
        nearest = nearest_on(complex(x0, y0), complex(x1, y1), centre)
        if side * ((nearest - label.start) * back).imag > 0.05:
            return True
    return False


def _on_leader(label: Label, obstacles: Obstacles) -> LabelPlace | None:
    best, least = None, float("inf")
    anchors, ways, liked = [(label.start, 0.0)], _LEADER_WAYS, 0j
    if label.end is not None:
        span = label.end - label.start
        anchors, liked = _anchors(label.start, span, obstacles), _side(label, span)[0].conjugate()
        ways = [way for way in ways if abs((way * liked).real) > 0.45]
        ways.sort(key=lambda way: -round((way * liked).real, 6))
    for length in _LEADER_LENGTHS:
        for anchor, doubt in anchors:
            if length + doubt >= least:
                continue
            for place, (start, end) in _leaders(label, anchor, [(way, length) for way in ways], obstacles):
                way = (end - start) / abs(end - start)
                cost = length + doubt + _WRONG_SIDE * ((way * liked).real < 0)
                if cost >= least:
                    continue
                crossed = obstacles.crossings(start + way * 1.2, end, 0.3)
                cost += sum(_CROSSING_BOLD if bold else _CROSSING for *_, bold in crossed)
                if label.end is not None:
                    # Close beside another vector, it would seem to name that one.
                    alongside = place - label.half.real, place + label.half.real, label.half.imag + 0.3
                    cost += _CROSSING * any(obstacles.crossings_of([alongside], only_bold=True))
                passed = (p for p in obstacles.points if abs(p - anchor) > SPECK / 2)
                cost += 12 * sum(abs(nearest_on(start + way, end, p) - p) < 1.0 for p in passed)
                if cost < least:
                    best, least = LabelPlace(place, (start, end)), cost
    return best


def _anchors(start: complex, span: complex, obstacles: Obstacles) -> list[tuple[complex, float]]:
    """Where a leader may end on a line, each with a cost for the other lines that it would seem to end on."""
    if abs(span) <= 8:
        return [(start + span / 2, 0.0)]
    places = [start + span * fraction for fraction in (0.5, 0.7, 0.3, 0.85)]
    met = obstacles.crossings_of([(at, at, reach) for at in places for reach in (1.2, 2.5)], only_bold=True)
    doubts = [_CROSSING * (len(lines) > 1) for lines in met]
    return [(at, doubts[2 * k] + doubts[2 * k + 1]) for k, at in enumerate(places)]


def _on_first_leader(label: Label, obstacles: Obstacles, lost: int) -> LabelPlace | None:
    """In a throng every leader crosses many lines, and counting them would take longer than all the rest."""
    anchor = label.start if label.end is None else (label.start + label.end) / 2
    tries = [(way, length) for length in _LEADER_LENGTHS for way in _LEADER_WAYS[::2]][
        :: 5 if lost > _HOPELESS else 1
    ]
    return next((LabelPlace(*found) for found in _leaders(label, anchor, tries, obstacles)), None)


def _leaders(
    label: Label, anchor: complex, tries: Sequence[tuple[complex, float]], obstacles: Obstacles
) -> Iterator[tuple[complex, tuple[complex, complex]]]:
    """The free places among those at the end of leaders of these directions and lengths, with the leaders."""
    half, leaders = label.half, {}
    for way, length in tries:
        start = anchor + way * min(label.clear, 1.1)
        end = anchor + way * (label.clear + length)
        leaders[end + (way * half.real if label.ringed else _off(way, 0.8, half))] = start, end
    for centre, _ in _free(((centre, 0.6) for centre in leaders), half, obstacles):
        if not obstacles.crosses_lettering(*leaders[centre]):
            yield centre, leaders[centre]
