"""The links, pairs and loops of a chain, counted as for Kutzbach's criterion."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from itertools import combinations
from typing import Literal, NamedTuple

from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.topology import Joint, joints, kutzbach, link_numbers, meshes, pair_counts

_ORDERS = ("unjoined", "singular", "binary", "ternary", "quaternary", "pentagonal", "hexagonal")


class Pairing(NamedTuple):
    """A joint with all the bodies that meet at it."""

    kind: Literal["pin", "slide", "roll", "mesh", "slip"]
    name: str
    bodies: tuple[str, ...]

    @property
    def pairs(self) -> int:
        return len(self.bodies) - 1


class Census(NamedTuple):
    orders: Mapping[str, int]  # how many joints each body has, in the order of the link numbers
    pairings: tuple[Pairing, ...]
    lower: int  # pairs that leave one freedom
    higher: int  # pairs that leave two
    loops: int  # independent ones
    kutzbach: int


class Loop(NamedTuple):
    """Four bodies in a ring, from the lowest link number. Each joint joins its body to the next."""

    bodies: tuple[str, ...]
    joints: tuple[Joint, ...]

    @property
    def name(self) -> str:
        return "".join(joint.name for joint in self.joints)

    def ends(self, index: int) -> tuple[Joint, Joint]:
        """The joints of one of the bodies: from the one before it, and to the one after."""
        return self.joints[index % 4 - 1], self.joints[index % 4]


def order_name(order: int) -> str:
    return _ORDERS[order] if order < len(_ORDERS) else f"{order}-jointed"


def census(mechanism: Mechanism) -> Census:
    numbers = link_numbers(mechanism)
    meetings = [Pairing("pin", point, bodies) for point, bodies in mechanism.carriers.items() if bodies[1:]]
    meetings += [Pairing(j.kind, j.name, (j.first, j.second)) for j in joints(mechanism) if j.kind != "pin"]
    geared = meshes(mechanism)
    meetings = [p._replace(kind="mesh") if p.kind == "roll" and p.name in geared else p for p in meetings]
    pairings = tuple(p._replace(bodies=tuple(sorted(p.bodies, key=numbers.__getitem__))) for p in meetings)
    orders = Counter(body for pairing in pairings for body in pairing.bodies)
    lower, higher = pair_counts(mechanism)
    loops = lower + higher - len(numbers) + _pieces(mechanism, pairings)
    return Census(
        {body: orders[body] for body in numbers}, pairings, lower, higher, loops, kutzbach(mechanism)
    )


def _pieces(mechanism: Mechanism, pairings: tuple[Pairing, ...]) -> int:
    """How many separate groups the bodies form."""
    groups = [{body} for body in mechanism.bodies]
    for pairing in pairings:
        joined = [group for group in groups if not group.isdisjoint(pairing.bodies)]
        groups = [group for group in groups if group.isdisjoint(pairing.bodies)] + [set().union(*joined)]
    return len(groups)


def four_link_loops(mechanism: Mechanism) -> list[Loop]:
    """Every ring of four bodies joined by four different lower pairs, in the order of their link numbers."""
    numbers = link_numbers(mechanism)
    onward: dict[str, list[tuple[str, Joint]]] = {body: [] for body in numbers}
    for joint in joints(mechanism):
        if joint.kind in ("pin", "slide"):
            onward[joint.first].append((joint.second, joint))
            onward[joint.second].append((joint.first, joint))
    loops = []
    for start, lowest in numbers.items():
        routes: dict[str, list[tuple[Joint, str, Joint]]] = {}
        for middle, out in sorted(onward[start], key=lambda step: numbers[step[0]]):
            for far, on in onward[middle]:
                if min(numbers[middle], numbers[far]) > lowest and on[:2] != out[:2]:
                    routes.setdefault(far, []).append((out, middle, on))
        for far, ways in routes.items():
            for (first, one, second), (fourth, other, third) in combinations(ways, 2):
                ring = (first, second, third, fourth)
                if one != other and len({joint[:2] for joint in ring}) == 4:
                    loops.append(Loop((start, one, far, other), ring))
    return sorted(loops, key=lambda loop: [numbers[body] for body in loop.bodies])


def pin_span(mechanism: Mechanism, loop: Loop, index: int) -> float:
    """The length of one of a loop's bodies that is pinned at both ends."""
    start, end = (mechanism.bodies[loop.bodies[index % 4]].points[joint.name] for joint in loop.ends(index))
    return abs(end - start)
