"""The places that a label could take: beside what it names, or at the end of a leader. Paper millimetres.

Each has a cost. One of 5 is about as bad as a short leader that crosses nothing.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinedraft.sheets.drawing.labels import SPECK, Label

Array = NDArray[Any]

LEADER = 4.0  # the cost of having one
_PER_LENGTH = 0.3  # and of each millimetre of it
_LETTER_ON_LEADER = 3.0  # more, since a point's letter is looked for beside its point
GAP = 1.25  # from a label to what it names
# Other gaps, each with its cost.
_FROM_A_POINT, _FROM_A_LINE = ((0.95, 0.6), (2.2, 1.0), (3.2, 2.4), (4.4, 4.0)), ((0.95, 0.6), (2.3, 1.2))
_SHORT = 14.0  # beside a shorter line there is no getting away from its arrowhead
_WAYS = np.exp(2j * np.pi * np.arange(16) / 16)
_UP = 0.05 + 0.06j  # the side that is slightly preferred when none is given
_SHIFTS = np.linspace(-0.4, 0.4, 11)  # from the middle of a line, as parts of its length
_SLANTS = np.exp(1j * np.radians([0, 35, -35]))  # of a leader, from the normal of its line

_Row = tuple[int, Label, float, float]  # a label with its index, a gap, and the cost of that gap


class Places(NamedTuple):
    """Arrays with an entry for each place."""

    owner: Array  # the index of its label
    anchor: Array  # the place on the thing named that it is nearest to, or that its leader points at
    way: Array  # the direction from there to the label
    reach: Array  # how far that way the label begins, or its leader ends
    centre: Array
    half: Array
    cost: Array
    led: Array  # whether it has a leader

    def take(self, which: Array | slice | int | tuple[Array | slice, None]) -> Places:
        return Places(*[column[which] for column in self])


def joined(parts: Iterable[Places]) -> Places:
    return Places(*map(np.concatenate, zip(*parts, strict=True)))


def places_beside(labels: Mapping[int, Label]) -> Iterator[Places]:
    """Those as close as a label may stand. The labels are given by their indices."""
    yield from _round_points([(k, each, GAP, 0.0) for k, each in labels.items() if each.end is None])
    yield from _along_lines([(k, each, GAP, 0.0) for k, each in labels.items() if each.end is not None])


def places_further(labels: Mapping[int, Label], lengths: Sequence[float]) -> Iterator[Places]:
    """For labels that have no good place beside: a little further off, or on leaders of these lengths."""
    points: list[_Row] = []
    lines: list[_Row] = []
    for k, label in labels.items():
        if label.end is None:
            gaps = _FROM_A_POINT[: None if label.clear > 2 or label.rank else -1]
            points += [(k, label, gap, cost) for gap, cost in gaps]
            points += [(k, label._replace(start=at, towards=way), GAP, 1.0) for at, way in label.elsewhere]
        else:
            lines += [(k, label, gap, cost) for gap, cost in _FROM_A_LINE]
        if not label.optional:
            yield on_leaders(k, label, lengths)
    yield from (*_round_points(points), *_along_lines(lines))


def _round_points(rows: Sequence[_Row]) -> Iterator[Places]:
    table = []
    for owner, label, gap, cost in rows:
        # Words that are given a side may mean something else on another. A letter only fits better there.
        liked = label.towards / abs(label.towards) * (2.4 if label.rank else 0.5) if label.towards else _UP
        table.append(
            (owner, label.start, label.half, label.ringed, label.clear + gap, cost + abs(liked), liked)
        )
    if table:
        owners, anchor, half, ringed, reach, costs, side = np.array(table).repeat(len(_WAYS), axis=0).T
        way = np.tile(_WAYS, len(table))
        centre = anchor + way * reach + _inside(way, half, ringed.real)
        costs = (costs - way * side.conjugate()).real
        yield Places(owners.real.astype(int), anchor, way, reach.real, centre, half, costs, costs < -1)


def _along_lines(rows: Sequence[_Row]) -> Iterator[Places]:
    table = []
    for owner, label, gap, cost in rows:
        assert label.end is not None
        span, half = label.end - label.start, label.half
        if (length := abs(span)) >= SPECK:
            reach, middle = label.clear + gap + 0.45 * (length < _SHORT), label.start + span / 2
            # How far from the middle it can go before it reaches past an end.
            play = max(length / 2 - (abs(span.real) * half.real + abs(span.imag) * half.imag) / length, 0.0)
            common = owner, middle, span * (1.5 if length < 8 else 1), half, reach, label.depth, play
            table += [
                (*common, label.normal, cost),
                (*common, -label.normal, cost + 0.1 + 0.35 * bool(label.towards)),
            ]
    if table:
        owners, middles, spans, halves, reaches, depth, plays, way, costs = (
            np.array(table).repeat(len(_SHIFTS), axis=0).T
        )
        shift = np.tile(_SHIFTS, len(table))
        anchor, along = middles + spans * shift, np.abs(spans * shift)
        costs = costs.real + 4 * shift**2 + 30 * shift**4 + 0.5 * np.maximum(along - plays.real, 0)
        centre = anchor + way * (reaches + depth)
        # A short line is seen from its label as a whole, so nothing may lie between the label and its middle.
        anchor = np.where(np.abs(spans) < _SHORT, middles, anchor)
        yield Places(owners.real.astype(int), anchor, way, reaches.real, centre, halves, costs, costs < -1)


def on_leaders(owner: int, label: Label, lengths: Sequence[float]) -> Places:
    anchors, ways, costs = np.array([label.start]), _WAYS * _WAYS[1] ** 0.5, np.zeros(len(_WAYS))
    if label.end is not None:
        span = label.end - label.start
        anchors = label.start + span * np.array([0.5, 0.7, 0.3, 0.85, 0.15][: 1 + 2 * int(abs(span) / 9)])
        ways = np.concatenate((label.normal * _SLANTS, -label.normal * _SLANTS))
        costs = 1 - np.abs((ways / label.normal).real) + 0.3 * (np.arange(len(ways)) >= len(_SLANTS))
    elif label.towards:
        costs = 1 - (ways * label.towards.conjugate()).real / abs(label.towards)
    at, turn, length = np.indices((len(anchors), len(ways), len(lengths))).reshape(3, -1)
    anchor, way, reach, same = anchors[at], ways[turn], np.array(lengths)[length], np.ones(len(at), int)
    cost = LEADER + _LETTER_ON_LEADER * (not label.rank) + _PER_LENGTH * reach + costs[turn] + 0.1 * at
    reach, half = reach + label.clear, label.half * same
    centre = anchor + way * (reach + 0.8 * (not label.ringed)) + _inside(way, half, label.ringed * same)
    return Places(owner * same, anchor, way, reach, centre, half, cost, same > 0)


def _inside(way: Array, half: Array, ringed: Array) -> Array:
    """To a label's centre from where a ray meets it: on a box, the middle of a side or a corner."""
    x, y = (np.minimum(np.maximum(1.42 * part, -1), 1) for part in (way.real, way.imag))
    return np.asarray(np.where(ringed, way * half.real, x * half.real + 1j * y * half.imag))
