"""Three equal, parallel cranks keep their coupling rod parallel to itself, even when all lie in one line."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import combinations, product

from kinedraft.methods.polygons.net import Net, Way


def parallel_cranks(net: Net, turning: Collection[str]) -> tuple[str, str, list[Way]] | None:
    """A body whose turning is not known, one that it must turn with, and the cranks that join them."""
    same = 1e-6 * net.space.mechanism.size
    for rod, base in product((body for body in net.members if body not in turning), turning):
        cranks = list(_cranks(net, base, rod))
        for first in cranks:
            alike = [crank for crank in cranks if abs(_throw(net, crank) - _throw(net, first)) <= same]
            if len(alike) > 2 and all(net.apart(a.start, b.start) for a, b in combinations(alike, 2)):
                return rod, base, alike
    return None


def _cranks(net: Net, base: str, rod: str) -> Iterator[Way]:
    for start, end in product(net.members[base], net.members[rod]):
        for body in net.bodies_at[start]:
            if body in net.bodies_at[end] and body not in (base, rod) and start != end:
                yield Way(start, end, body)


def _throw(net: Net, crank: Way) -> complex:
    return net.place(crank.end) - net.place(crank.start)
