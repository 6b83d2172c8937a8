"""The loops of a linkage, as routes from joint to joint, in an order in which they can be solved."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Collection, Iterator
from itertools import pairwise
from typing import Literal, NamedTuple

from kinedraft.mechanism.model import GROUND, Mechanism


class Stop(NamedTuple):
    kind: Literal["body", "pin", "slide"]
    name: str


Route = list[Stop]  # bodies and joints in turn
_Edge = frozenset[Stop]
_FRAME = Stop("body", GROUND)


class Routes:
    def __init__(self, mechanism: Mechanism) -> None:
        self._driven = {
            Stop("slide", d.slider) if d.slider else Stop("body", d.body) for d in mechanism.drives
        }
        self._blocks = {Stop("body", slider.block) for slider in mechanism.sliders.values()}
        self._onward: dict[Stop, list[Stop]] = {Stop("body", name): [] for name in mechanism.bodies}
        joined = {Stop("pin", point): bodies for point, bodies in mechanism.carriers.items() if bodies[1:]}
        joined |= {Stop("slide", name): (s.guide, s.block) for name, s in mechanism.sliders.items()}
        for joint, bodies in joined.items():
            self._onward[joint] = [Stop("body", body) for body in bodies]
            for body in self._onward[joint]:
                self._onward[body].append(joint)

    def loops(self) -> Iterator[Route]:
        """Each begins and ends at one body, and brings as few new unknowns as it can."""
        reached, used = {_FRAME}, set[_Edge]()
        while ends := [(a, b) for a in self._onward if a in reached for b in self._free(a, used)]:
            detours = [way for start, step in ends if (way := self._detour(start, step, reached, used))]
            way = min(detours, key=lambda way: self._cost(way, reached)) if detours else list(ends[0])
            if detours:
                back = self._shortest(way[-1], {way[0]}, lambda edge: edge in used)
                yield self._from_the_frame(way + (back or [])[1:], reached)
            reached.update(way)
            used.update(map(frozenset, pairwise(way)))

    def to(self, bodies: Collection[str]) -> Route:
        """From the frame to the nearest of some bodies."""
        return self._shortest(_FRAME, {Stop("body", body) for body in bodies}, lambda edge: True) or []

    def _free(self, node: Stop, used: set[_Edge]) -> list[Stop]:
        return [other for other in self._onward[node] if frozenset((node, other)) not in used]

    def _detour(self, start: Stop, step: Stop, reached: set[Stop], used: set[_Edge]) -> Route | None:
        """Out of the part that is reached, and back into it."""
        first = frozenset((start, step))
        onward = self._shortest(step, reached, lambda edge: edge != first and edge not in used)
        return onward and [start, *onward]

    def _cost(self, way: Route, reached: set[Stop]) -> tuple[int, bool, int]:
        unknown = [n for n in way if n not in reached | self._driven | self._blocks and n.kind != "pin"]
        return len(unknown), self._driven.isdisjoint(way), len(way)

    def _shortest(self, start: Stop, goals: set[Stop], allowed: Callable[[_Edge], bool]) -> Route | None:
        ways, waiting = {start: [start]}, deque([start])
        while waiting:
            node = waiting.popleft()
            if node in goals:
                return ways[node]
            for other in self._onward[node]:
                if other not in ways and allowed(frozenset((node, other))):
                    ways[other] = [*ways[node], other]
                    waiting.append(other)
        return None

    def _from_the_frame(self, loop: Route, reached: set[Stop]) -> Route:
        """Turned to start at the frame if it can, and to leave it by the link that is already known."""
        ring = loop[:-1]
        start = ring.index(_FRAME if _FRAME in ring else next(n for n in ring if n.kind == "body"))
        ring = [*ring[start:], *ring[: start + 1]]

        def rank(way: Route) -> tuple[bool, bool]:
            return way[1].kind != "pin", way[2] not in reached | self._driven

        return min(ring, ring[::-1], key=rank)
