"""How much of a drafted answer's error comes from each diagram, so that the page can be shared accordingly.

The construction is replayed once with the hand's errors that marking uses. Each diagram's errors go into
their own share of the samples. Errors of angle are left out, since no scale changes them.
"""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kinedraft.board import instruments as use
from kinedraft.board.board import Step
from kinedraft.board.facts import Ref
from kinedraft.board.geometry import Value
from kinedraft.marking.hand import Errors, Hand
from kinedraft.mechanism.model import Mechanism
from kinedraft.page.bounds import around
from kinedraft.solution.catalogue import INSTANT_DIAGRAMS, KLEIN
from kinedraft.solution.solved import Solved

LEAST_CRANK = 25.0  # millimetres along which a set square can be laid
KLEINS_CRANK = 35.0  # every length that is measured on that figure is a part of this
_UPRIGHT_CRANK = 45.0  # an upright page has no other use for its height

_SAMPLES = 64  # for each diagram
_STOCK = 1024
_SIDE = 1e4  # millimetres: so large that the errors stay in proportion to the scale
_SMALL = 0.3  # of the largest of its kind: a smaller answer is judged against this


def crank_length(mechanism: Mechanism) -> float:
    """That of the shortest driven link; 0 if only sliders are driven."""
    lengths = []
    for drive in mechanism.drives:
        points = mechanism.bodies[drive.body].points
        joints = [at for point, at in points.items() if len(mechanism.carriers[point]) > 1]
        ends = joints if joints[1:] else list(points.values())
        if drive.slider is None and (longest := max(abs(at - ends[0]) for at in ends)):
            lengths.append(longest)
    return min(lengths, default=0.0)


def least_crank(view: str, upright: bool = False) -> float:
    if view != KLEIN.name:
        return LEAST_CRANK
    return _UPRIGHT_CRANK if upright else KLEINS_CRANK


def side_for_crank(mechanism: Mechanism, extent: Sequence[complex], crank: float = LEAST_CRANK) -> float:
    """The longer side of a diagram whose crank is so many millimetres long on paper; 0 if there is none."""
    box, length = around(extent), crank_length(mechanism)
    return crank * max(box.width, box.height) / length if length else 0.0


def error_weights(solved: Solved) -> dict[str, float]:
    """For each view, the answers' mean square relative error divided by the square of the view's scale."""
    velocity, acceleration, board = solved.velocity, solved.acceleration, solved.board
    if velocity is None or acceleration is None or not velocity.size * acceleration.size:
        return {}
    sizes = solved.mechanism.size, velocity.size, acceleration.size
    scales = {view: size / _SIDE for view, size in zip(INSTANT_DIAGRAMS, sizes, strict=True)}
    kinds = [[p.images[point] for point in solved.mechanism.carriers] for p in (velocity, acceleration)]
    kinds += [list(polygon.turning.values()) for polygon in (velocity, acceleration)]
    steps = board.leading_to(ref for refs in kinds for ref in refs)
    values = board.replay(steps, alter=_ErrorsByView(board, board.values, scales, Hand()))
    squares = np.zeros(len(scales) * _SAMPLES)
    for refs, size in zip(kinds, (*sizes[1:], *(size / sizes[0] for size in sizes[1:])), strict=True):
        floor = _SMALL * max(0.1 * size, *(abs(board[ref]) for ref in refs))
        for ref in dict.fromkeys(refs):
            squares += (abs(values[ref] - board[ref]) / max(abs(board[ref]), floor)) ** 2
    # At a tangent a hand's arcs may miss each other.
    means = np.nan_to_num(squares, posinf=0.0).reshape(len(scales), -1).mean(axis=1)
    return {view: float(mean) / scale**2 for (view, scale), mean in zip(scales.items(), means, strict=True)}


@cache
def _stock() -> NDArray[Any]:
    source = random.Random(1)
    return np.array([source.uniform(-1, 1) for _ in range(_STOCK + _SAMPLES)])


class _ErrorsByView(Errors):
    _share = 0
    _drawn = 0

    def __call__(self, ref: Ref, step: Step, value: Value, values: list[Value]) -> Value:
        views: Sequence[str] = INSTANT_DIAGRAMS
        self._share = views.index(step.view) if step.view in views else 0
        if step.instrument is use.JOIN:
            # A set square is laid along the pencil line, so a short link gives a poor direction.
            return self._ruled(ref, values, self.hand.length / 2 * self.scales[views[self._share]])
        return self._with_error(ref, step, value, values)

    def _either_way(self, ref: Ref, which: int = 0) -> Value:
        self._drawn = (self._drawn + 397) % _STOCK
        errors = np.zeros((len(INSTANT_DIAGRAMS), _SAMPLES))
        errors[self._share] = _stock()[self._drawn : self._drawn + _SAMPLES]
        return errors.ravel()

    def _anywhere(self, ref: Ref, which: int = 0) -> Value:
        # As widely spread as the points of a unit disc.
        return 0.866 * (self._either_way(ref) + 1j * self._either_way(ref))

    def _twist(self, ref: Ref) -> Value:
        return 1.0
