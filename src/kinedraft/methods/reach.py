"""How far the driven link can turn from the stated instant, by working the space diagram at every degree."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np

from kinedraft.board.board import Board
from kinedraft.board.facts import Ref
from kinedraft.mechanism.model import GROUND, AngleIs
from kinedraft.methods.records import Space

# Off the whole degrees, where a change point could look like a limit.
_TURNS = np.radians(np.arange(360) + 0.37)


def crank_reach(space: Space, body: str) -> tuple[float, float] | None:
    """The turn back to its clockwise limit, and from there to the other: a whole turn if it has none.

    None if the space diagram is not drawn by compass from that link's angle.
    """
    for condition, angle in zip(space.mechanism.pose, space.conditions, strict=True):
        own = isinstance(condition, AngleIs) and (condition.body, condition.reference) == (body, GROUND)
        if own and not space.traced:
            return _reach(space.board, angle, tuple(space.points.values()))
    return None


@lru_cache(maxsize=8)
def _reach(board: Board, angle: Ref, points: tuple[Ref, ...]) -> tuple[float, float]:
    values = board.replay(board.leading_to(points), {angle: board[angle] + _TURNS})
    apart = _TURNS[np.isnan(sum((values[point] for point in points), np.zeros(len(_TURNS))))]
    if not len(apart):
        return 0.0, math.tau
    back = math.tau - float(apart[-1])
    return back, back + float(apart[0])
