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
from kinedraft.mechanism.sizes import Size, shifted

_STEP = 1e-7  # for the derivatives by the sizes
_CLOSED = 2e-15
_STRIDE, _STRIDES = 0.3, 3  # along the motion, each way
_NEARLY_FREE = 0.02  # a singular value that rounding alone could have lifted from zero

System = Callable[[Array], tuple[Array, Array]]


def made_parallel(mechanism: Mechanism, sizes: Sequence[Size], loops: Sequence[Loop]) -> Mechanism | None:
    """With the opposite sides of each loop made equal."""

    def gaps(shifts: Array) -> Array:
        trial = shifted(mechanism, sizes, list(shifts))
        sides = np.array([[pin_span(trial, loop, index) for index in range(4)] for loop in loops])
        return np.asarray((sides[:, :2] - sides[:, 2:]).ravel() / mechanism.size)

    shifts = _root(lambda x: (gaps(x), _slopes(gaps, x)), np.zeros(len(sizes)))
    return None if shifts is None else shifted(mechanism, sizes, list(shifts))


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
    count = len(sizes)

    def equations(shifts: Array) -> list[Equations]:
        loops = Loops(shifted(mechanism, sizes, list(shifts)), frames)
        return [loops.posed(), *[loops.moving(start)] * len(poses)]

    def system(x: Array) -> tuple[Array, Array]:
        qs = x[count:].reshape(-1, len(start))

        def residuals(shifts: Array) -> Array:
            return np.concatenate([each.at(q)[0] for each, q in zip(equations(shifts), qs, strict=True)])

        blocks = [each.at(q) for each, q in zip(equations(x[:count]), qs, strict=True)]
        # A pose is cheap to move, so that the sizes change only as much as they must.
        by_pose = [np.kron(np.eye(len(qs))[k], jacobian) for k, (_, jacobian) in enumerate(blocks)]
        jacobian = np.hstack([_slopes(residuals, x[:count]), np.vstack(by_pose)])
        return np.concatenate([residual for residual, _ in blocks]), jacobian

    guess = np.concatenate([np.zeros(count), start, *poses])
    found = _root(system, guess, np.where(np.arange(len(guess)) < count, 1.0, 30.0))
    return None if found is None else shifted(mechanism, sizes, list(found[:count]))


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
    here = function(x)
    return np.array([(function(x + _STEP * unit) - here) / _STEP for unit in np.eye(len(x))]).T


def _root(system: System, x: Array, ease: Array | float = 1.0) -> Array | None:
    """None as soon as the residuals stop falling."""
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
    return x if miss < 10 * _CLOSED else None
