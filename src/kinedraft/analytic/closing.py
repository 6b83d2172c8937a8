"""The least change to rounded sizes that lets a redundant chain close, and move.

The sizes and several poses along the motion are unknown together. Their equations repeat one another at
the answer, so they are solved by Levenberg and Marquardt's method, which does not mind that.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from kinedraft.analytic.equations import Array, Equations, largest
from kinedraft.analytic.loops import Loops
from kinedraft.mechanism.census import Loop, pin_span
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import Frames
from kinedraft.mechanism.sizes import Size, near_parallelograms, shifted

_STEP = 1e-6  # for the derivatives by the sizes
_CLOSED = 2e-15
_STRIDE, _STRIDES = 0.3, 3  # along the motion, each way
_NEARLY_FREE = 0.02  # a singular value that rounding alone could have lifted from zero

System = Callable[[Array], tuple[Array, Array]]


def made_parallel(mechanism: Mechanism, sizes: Sequence[Size]) -> Mechanism | None:
    """With the opposite sides made equal, in each loop that is nearly a parallelogram."""
    loops = [loop for loop, _ in near_parallelograms(mechanism)]

    def gaps(shifts: Array) -> Array:
        return _side_gaps(shifted(mechanism, sizes, list(shifts)), loops)

    shifts, miss = _root(lambda x: (gaps(x), _slopes(gaps, x)), np.zeros(len(sizes)))
    # Three pivots that should be in line are a double root, which `closed` finishes.
    return shifted(mechanism, sizes, list(shifts)) if miss < 1e-9 else None


def _side_gaps(mechanism: Mechanism, loops: Sequence[Loop]) -> Array:
    sides = np.array([pin_span(mechanism, loop, index) for loop in loops for index in range(4)]).reshape(
        -1, 4
    )
    return np.asarray((sides[:, :2] - sides[:, 2:]).ravel() / mechanism.size)


def poses_along(mechanism: Mechanism, frames: Frames) -> list[Array]:
    """Rough poses on both sides of this one, in the motion that the chain nearly has. None if it has none."""
    loops = Loops(mechanism, frames)
    equations = loops.moving(loops.guess)
    return [q for sense in (1, -1) for q in _walk(equations, loops.guess, sense)]


def closed(
    mechanism: Mechanism, frames: Frames, sizes: Sequence[Size], poses: Sequence[Array]
) -> Mechanism | None:
    """With these sizes changed so that it closes in `poses` and in its own, which `frames` roughly gives."""
    start = Loops(mechanism, frames).guess
    count, parallelograms = len(sizes), [loop for loop, _ in near_parallelograms(mechanism)]

    def at(shifts: Array, qs: Array) -> tuple[Array, list[Array]]:
        """All the residuals, and the Jacobian of each pose."""
        trial = shifted(mechanism, sizes, list(shifts))
        loops = Loops(trial, frames)
        residuals, jacobians = loops.moving(start).at(qs[1:])
        residual, jacobian = loops.posed().at(qs[0])
        # Coupled cranks feel some errors only to second order, so their equal sides are asked for outright.
        gaps = _side_gaps(trial, parallelograms)
        return np.concatenate([residual, residuals.ravel(), gaps]), [jacobian, *jacobians]

    def system(x: Array) -> tuple[Array, Array]:
        qs = x[count:].reshape(-1, len(start))
        residuals, blocks = at(x[:count], qs)
        by_pose = np.vstack([np.kron(np.eye(len(qs))[k], block) for k, block in enumerate(blocks)])
        by_pose = np.pad(by_pose, ((0, len(residuals) - len(by_pose)), (0, 0)))
        return residuals, np.hstack([_slopes(lambda shifts: at(shifts, qs)[0], x[:count]), by_pose])

    guess = np.concatenate([np.zeros(count), start, *poses])
    # A pose is cheap to move, so that the sizes change only as much as they must.
    found, miss = _root(system, guess, np.where(np.arange(len(guess)) < count, 1.0, 30.0))
    return shifted(mechanism, sizes, list(found[:count])) if miss < 10 * _CLOSED else None


def _walk(equations: Equations, q: Array, sense: int) -> Iterator[Array]:
    way = sense * np.cos(np.arange(len(q)))  # along no direction in particular
    for _ in range(_STRIDES):
        _, values, motions = np.linalg.svd(equations.at(q)[1])
        free = motions[int((values > _NEARLY_FREE).sum()) :]
        way = free.T @ (free @ way)
        if largest(way) < 1e-9:
            return
        way /= np.linalg.norm(way)
        q = q + _STRIDE * way
        held = equations + Equations.linear(equations.terms, [(way, float(way @ q))])
        for _ in range(5):
            residual, jacobian = held.at(q)
            q = q - np.linalg.lstsq(jacobian, residual, rcond=1e-3)[0]
        if largest(equations.at(q)[0]) > _NEARLY_FREE:
            return
        yield q


def _slopes(function: Callable[[Array], Array], x: Array) -> Array:
    steps = _STEP * np.eye(len(x))
    return np.array([(function(x + step) - function(x - step)) / (2 * _STEP) for step in steps]).T


def _root(system: System, x: Array, ease: Array | float = 1.0) -> tuple[Array, float]:
    """The unknowns and the greatest residual, as soon as that stops falling."""
    least, stalls = np.inf, 0
    for _ in range(30):
        residual, jacobian = system(x)
        miss = largest(residual)
        stalls += miss > 0.7 * least
        if miss < _CLOSED or stalls > 2:
            break
        least = min(least, miss)
        left, values, right = np.linalg.svd(jacobian * ease, full_matrices=False)
        damping = (10 * miss) ** 2 + 1e-11
        x = x - ease * (right.T @ (values / (values**2 + damping) * (left.T @ residual)))
    return x, miss
