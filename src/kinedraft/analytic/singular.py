"""Poses where the joints, to first order, allow one motion more than the chain really has.

The terms of second order then leave two ways on, which is a change point. A redundant link may rule one out.
"""

from __future__ import annotations

import numpy as np

from kinedraft.analytic.arcs import SeriesArc, derivative, powers
from kinedraft.analytic.branch import first_crossing
from kinedraft.analytic.equations import SINGULAR, Array, Equations, Split, largest, obstruction, split

_NEARLY = 3e-3  # a singular value below this costs an acceleration most of its spare digits


def gains_a_freedom(joints: Equations, q: Array) -> bool:
    """Whether the pose is singular whichever link is driven."""
    return largest(obstruction(joints, q, split(joints.at(q)[1], 10 * SINGULAR))) > 1e-6


def _forms(joints: Equations, q: Array, parts: Split) -> Array:
    """For each repeated equation, the quadratic form that a mixture of the free motions must annul."""
    second = joints.curvature(q, parts.free[:, None], parts.free[None, :]) @ parts.repeated.T
    return np.moveaxis(second, -1, 0)


def sole_way_on(joints: Equations, q: Array) -> Array | None:
    """At or near such a pose, the one motion that a redundant link leaves. None anywhere else."""
    jacobian = joints.at(q)[1]
    parts = split(jacobian, _NEARLY)
    if len(parts.free) != 2 or len(parts.repeated) < 2:
        return None
    forms = _forms(joints, q, parts)
    _, sizes, rows = np.linalg.svd(forms.reshape(-1, 4)[:, [0, 1, 3]] * [1, 2, 1])
    if sizes[1] < max(1e-6, 10 * largest(jacobian @ parts.free.T)):
        return None
    xx, xy, yy = rows[-1]
    way = np.array([xx, xy] if abs(xx) > abs(yy) else [xy, yy]) @ parts.free
    return np.asarray(way / np.linalg.norm(way))


def corner(joints: Equations, drive: Array, contacts: Array, arc: SeriesArc) -> tuple[float, Array] | None:
    """Where on the arc a follower would pass through its cam, and the way that it really goes on.

    A linkage keeps to the smooth branch at a change point. A follower rests on its cam, and so keeps to its
    own side, which is the other branch. `contacts` picks the terms that belong to slipping contacts.
    """

    def jacobians(basis: Array) -> Array:
        found = joints.at(basis @ arc.series)[1]
        return np.concatenate([found, np.tile(drive, (len(found), 1, 1))], axis=1)

    # Gears repeat some equations, and only a square matrix has a determinant.
    start, middle = jacobians(powers(np.array([1e-6, 0.37 * arc.end])))
    square = np.linalg.svd(middle, full_matrices=False)[0].T
    side = np.sign(np.linalg.det(square @ start))
    x = first_crossing(arc, lambda basis: side * np.linalg.det(square @ jacobians(basis)))
    if x is None or x < 1e-6:
        return None
    q = arc.at(x)
    parts = split(joints.at(q)[1], 10 * SINGULAR)
    if len(parts.free) != 2:
        return None
    forms = _forms(joints, q, parts)
    weights = np.linalg.svd(forms.reshape(-1, 4))[0][:, 0]
    if largest((weights @ parts.repeated @ joints.of_terms)[:-1][contacts]) < 1e-6:
        return None
    form, smooth = np.tensordot(weights, forms, 1), SeriesArc(derivative(arc.series)).at(x)
    along = parts.free @ smooth
    across = np.array([-along[1], along[0]])
    other = (2 * (along @ form @ across) * across - (across @ form @ across) * along) @ parts.free
    if abs(other @ drive) <= 1e-6 * largest(other):
        return None
    return x, other * (smooth @ drive) / (other @ drive)
