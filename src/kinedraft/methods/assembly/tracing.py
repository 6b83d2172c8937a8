"""Links that no dyad places, fitted by trial as one would with tracing paper.

The smallest group of links that the drawing holds still is shifted about until its pins and slides all
fit. Many starting positions are tried, so as to find every assembly.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinedraft.board import instruments as use
from kinedraft.board.facts import Fact, Ref, listed
from kinedraft.board.geometry import Line, Value, cross, turn
from kinedraft.frozen import frozen
from kinedraft.methods.assembly.draft import Draft, RigidPart
from kinedraft.methods.assembly.dyads import Miss
from kinedraft.methods.assembly.settling import settle

Array = NDArray[Any]

_STARTS = 48
_NUDGE = 1e-6
_FITS = 1e-11
_PLAY = 1e-6  # the least misfit for a unit shift, below which the tracings have play
_MERGED = 1e-14  # two assemblies are one if the misfit between them is no more than rounding
_WAY = use.reckoning("direction", lambda line: line.direction)
_TURN = use.reckoning("turn", lambda by, angle: by * turn(angle))


class _End(NamedTuple):
    """A point or direction: on a tracing (in its own axes), or already drawn."""

    tracing: str | None
    value: Ref


class _Condition(NamedTuple):
    """Two points that coincide, two directions that agree, or two points on a line of a given direction."""

    kind: str
    ends: tuple[_End, ...]

    @property
    def tracings(self) -> set[str]:
        return {end.tracing for end in self.ends if end.tracing}


@frozen
class _Tracings:
    """A position is x, y (in sizes, from `centre`) and the angle of each tracing, along the last axis."""

    names: list[str]
    fits: list[_Condition]
    size: float
    centre: complex

    def line(self, position: Array, name: str) -> Line:
        x, y, angle = (position[..., 3 * self.names.index(name) + k] for k in range(3))
        return Line(self.centre + self.size * (x + 1j * y), np.exp(1j * angle))

    def misfits(self, position: Array, values: dict[Ref, Value]) -> Array:
        lines = {name: self.line(position, name) for name in self.names}

        def way(end: _End) -> Value:
            return values[end.value] * (lines[end.tracing].direction if end.tracing else 1)

        def place(end: _End) -> Value:
            return way(end) + (lines[end.tracing].point if end.tracing else 0)

        rows = []
        for kind, ends in self.fits:
            if kind == "direction":
                rows.append(np.angle(way(ends[0]) / way(ends[1])))
                continue
            gap = (place(ends[0]) - place(ends[1])) / self.size
            rows += [gap.real, gap.imag] if kind == "pin" else [cross(way(ends[2]), gap)]
        return np.stack(np.broadcast_arrays(*rows), axis=-1)

    def slopes(self, position: Array, values: dict[Ref, Value]) -> Array:
        """How each misfit changes as each tracing is nudged."""
        nudges = _NUDGE * np.eye(position.shape[-1]).reshape(
            -1, *[1] * (position.ndim - 1), position.shape[-1]
        )
        change = self.misfits(position + nudges, values) - self.misfits(position - nudges, values)
        return np.asarray(np.moveaxis(change, 0, -1) / (2 * _NUDGE))

    def fit(self, position: Array, values: dict[Ref, Value]) -> tuple[Array, Array]:
        """The fitted position from each start, and the misfit left."""
        position = position + 0 * self.misfits(position, values)[..., :1]
        for _ in range(40):
            misfits = self.misfits(position, values)
            if not (abs(misfits) > 1e-15 * len(self.names)).any():
                break
            slopes = self.slopes(position, values)
            across = slopes.swapaxes(-1, -2)
            damping = 1e-14 + 0.05 * (misfits**2).sum(-1)[..., None, None]
            normal = across @ slopes + damping * np.eye(position.shape[-1])
            position = position - np.linalg.solve(normal, across @ misfits[..., None])[..., 0]
        return position, abs(self.misfits(position, values)).max(-1)

    def centred(self, position: Array, values: dict[Ref, Value]) -> Array:
        """Where two assemblies merge, the tracings fit over a short stretch. Take the middle of it."""
        left, sizes, right = np.linalg.svd(self.slopes(position, values), full_matrices=False)
        if sizes[-1] > _PLAY:
            return position
        shifts = np.outer([-1, 0, 1], 1e-3 * right[-1])
        before, now, after = self.misfits(position + shifts, values) @ left[:, -1]
        bend = (before - 2 * now + after) / 1e-6
        if abs(now * bend - sizes[-1] ** 2 / 2) > _MERGED * abs(bend) or abs(bend) < 1e-4:
            return position
        middle: Array = position - right[-1] * sizes[-1] / bend
        return middle


def trace(draft: Draft) -> list[Draft] | Miss | None:
    """A draft for each assembly of the next group. None if the drawing holds no group still."""
    draft = draft.fork()
    draft.board.aside("space")
    board, size = draft.board, draft.mechanism.size
    drawn = [board[ref] for ref in draft.points.values()]
    centre = sum(drawn) / len(drawn) if drawn else 0j
    everything = _Tracings([part.root for part in draft.unplaced()], _fits(draft), size, centre)
    values = {end.value: board[end.value] for fit in everything.fits for end in fit.ends}
    names = _smallest_group(everything, values) if everything.fits else None
    if not names:
        return None
    group = _Tracings(names, [fit for fit in everything.fits if fit.tracings <= set(names)], size, centre)
    positions, misfits = group.fit(_starts(draft, group), values)
    if misfits.min() > _FITS:
        gap = float(misfits.min()) * size
        text = draft.mechanism.length_text(gap)
        return Miss(f"{', '.join(names)} cannot all be joined: the best fit leaves gaps of {text}", gap)
    assemblies: list[Array] = []
    fitted = positions[misfits <= _FITS]
    while len(fitted):
        assemblies.append(fitted[0])
        fitted = fitted[~_alike(fitted, fitted[0])]
    play = np.linalg.svd(group.slopes(np.array(assemblies), values), compute_uv=False)[:, -1] < _PLAY
    if play.sum() > _STARTS // 6:
        return None  # they fit anywhere along a curve, as a planet does round its sun
    return [_draw(draft.fork(), group, position) for position in assemblies]


def _alike(positions: Array, other: Array) -> Array:
    gaps = positions - other
    gaps[:, 2::3] = np.sin(gaps[:, 2::3] / 2)
    return np.asarray(abs(gaps).max(axis=1) < 1e-4)


def _fits(draft: Draft) -> list[_Condition]:
    board = draft.board

    def place(part: RigidPart, point: str) -> _End:
        if part.root in draft.placed:
            return _End(None, draft.points[point])
        return _End(part.root, part.local[point])

    def way(body: str, by: complex = 1, angle: Ref | None = None) -> _End:
        part = draft.part_of[body]
        if part.root in draft.placed:
            return _End(None, board.do(_WAY, draft.axes[body]))
        local = board.given(part.turns[body] * by)
        return _End(part.root, local if angle is None else board.do(_TURN, local, angle))

    fits = []
    for point, parts in draft.parts_at.items():
        ends = [place(part, point) for part in parts if part.root not in draft.placed]
        if point in draft.points:
            fits += [_Condition("pin", (end, _End(None, draft.points[point]))) for end in ends]
        else:
            fits += [_Condition("pin", pair) for pair in pairwise(ends)]
    for part in draft.unplaced():
        if part.root in draft.axes:
            fits.append(
                _Condition("direction", (way(part.root), _End(None, board.do(_WAY, draft.axes[part.root]))))
            )
    for tie in draft.ties:
        if tie.first not in draft.axes and draft.part_of[tie.first] is not draft.part_of[tie.second]:
            fits.append(_Condition("direction", (way(tie.first, tie.by, tie.angle), way(tie.second))))
    for slide in draft.slides:
        pin, origin = (
            place(draft.part_of[slide.block], slide.pin),
            place(draft.part_of[slide.guide], slide.origin),
        )
        if pin.tracing or origin.tracing:
            fits.append(_Condition("slide", (pin, origin, way(slide.block))))
    return fits


def _smallest_group(tracings: _Tracings, values: dict[Ref, Value]) -> list[str] | None:
    """The fewest tracings that their own fits hold still, seen in how a general position responds."""
    position = np.random.default_rng(1).uniform(-1, 1, 3 * len(tracings.names))
    slopes = tracings.slopes(position, values)
    response = np.linalg.pinv(slopes, rcond=1e-8)
    loose = abs(np.eye(len(position)) - response @ slopes).max(axis=1).reshape(-1, 3).max(axis=1) > 1e-6
    row_fits = [fit for fit in tracings.fits for _ in range(2 if fit.kind == "pin" else 1)]
    groups = []
    for rows in abs(response).reshape(len(loose), 3, -1).max(axis=1)[~loose]:
        groups.append(set().union(*(row_fits[row].tracings for row in np.flatnonzero(rows > 1e-7))))
    smallest = min(groups, key=len, default=set())
    return [name for name in tracings.names if name in smallest]


def _starts(draft: Draft, group: _Tracings) -> Array:
    """Each tracing laid over its drawn and rough points, then at random angles."""
    random = np.random.default_rng(1)
    columns = []
    for name in group.names:
        part = draft.part_of[name]
        rough = {p: draft.mechanism.near[p] for p in part.local if p in draft.mechanism.near}
        rough |= {p: draft.board[draft.points[p]] for p in draft.known(part)}
        local = np.array([draft.board[part.local[p]] for p in rough] or [0j])
        places = np.array(list(rough.values()) or [group.centre])
        angle = random.uniform(-np.pi, np.pi, _STARTS)
        if len(rough) > 1:
            angle[: _STARTS // 4] = np.angle(np.vdot(local - local.mean(), places - places.mean()))
        origin = (places.mean() - np.exp(1j * angle) * local.mean() - group.centre) / group.size
        if not rough:
            origin = origin + random.normal(size=_STARTS) + 1j * random.normal(size=_STARTS)
        columns += [origin.real, origin.imag, angle]
    return np.stack(columns, axis=-1)


def _draw(draft: Draft, group: _Tracings, position: Array) -> Draft:
    board = draft.board
    board.begin("space")
    links: list[Fact] = [name for name in group.names if name in draft.mechanism.bodies]
    board.say(
        "No pair of arcs or lines fixes {}. Draw them on tracing paper and shift them until every joint "
        "fits: this position is found by iteration, not by compass.",
        listed(links),
    )
    instruction = board.instructions[-1]
    refs = sorted({end.value for fit in group.fits for end in fit.ends})

    def shift(start: Array, *values: Value) -> Array:
        drawn = dict(zip(refs, values, strict=True))
        fitted, misfit = group.fit(start, drawn)
        if fitted.ndim == 1 and misfit <= _FITS:
            fitted = group.centred(fitted, drawn)
        return np.where((misfit <= _FITS)[..., None], fitted, np.nan)

    fitted = board.do(use.reckoning("shift the tracings", shift), board.given(position, "tracing"), *refs)
    for name in group.names:
        part = draft.part_of[name]
        line = board.do(
            use.Instrument("prick through", "trace", lambda at, n=name: _line(group, at, n)), fitted
        )
        draft.axes.setdefault(name, line)
        if not draft.known(part):
            point, local = next(iter(part.local.items()))
            draft.points[point] = board.do(_ON_TRACING, line, local)
        settle(draft)
    # The tracings carry every point with them, so there is nothing to lay off.
    del instruction.sentences[1:]
    draft.traced = True
    return draft


_ON_TRACING = use.reckoning("on the tracing", lambda line, local: line.point + line.direction * local)


def _line(group: _Tracings, position: Array, name: str) -> Line:
    line = group.line(position, name)
    return line if position.ndim > 1 else Line(complex(line.point), complex(line.direction))
