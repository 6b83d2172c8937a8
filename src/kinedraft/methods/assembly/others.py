"""The other ways of putting a mechanism together at the same instant."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from kinedraft.mechanism.model import Mechanism
from kinedraft.methods.assembly.search import Search, search

_APART = 1e-4  # of the mechanism's size


def other_assemblies(mechanism: Mechanism) -> Iterator[tuple[str, Mechanism]]:
    """For each choice made in assembling it, the first point that the other side moves.

    With it comes the mechanism whose `near` takes that side.
    """
    found = search(mechanism)
    if (taken := found.best) is None:
        return
    for rivals in found.rivals:
        other = Search(budget=2 * len(taken.parts))
        other.choose(rivals, [])
        if draft := other.best:
            places = {
                p: complex(draft.board[at]) for p, at in draft.points.items() if p in mechanism.carriers
            }
            gaps = {point: abs(at - taken.board[taken.points[point]]) for point, at in places.items()}
            if moved := [point for point, gap in gaps.items() if gap > _APART * mechanism.size]:
                yield moved[0], replace(draft.mechanism, near=places)
