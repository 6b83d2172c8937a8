"""The construction that suits a design."""

from __future__ import annotations

import math
from collections.abc import Iterable

from kinedraft.board.board import Board
from kinedraft.mechanism.quick_return import Design
from kinedraft.methods.synthesis.circle import CircleConstruction
from kinedraft.methods.synthesis.layout import Layout, Siting
from kinedraft.methods.synthesis.levers import slotted_lever, whitworth


def sides_of(design: Design) -> tuple[int, ...]:
    """A rocker's two limits subtend θ on a circle on either side of their chord."""
    return (1, -1) if design.linkage.family == "crank-rocker" and design.lead else (1,)


def construct_design(
    board: Board, design: Design, side: int, siting: Siting, letters: Iterable[str] = ()
) -> Layout | None:
    """None where the construction gives no mechanism."""
    layout = Layout(board, design, siting, frozenset(letters))
    if design.linkage.family == "slotted lever":
        slotted_lever(layout)
    elif design.linkage.family == "Whitworth":
        whitworth(layout)
    elif not CircleConstruction(layout, side).draw():
        return None
    return (
        layout if all(math.isfinite(board[ref]) and board[ref] > 0 for ref in layout.sizes.values()) else None
    )
