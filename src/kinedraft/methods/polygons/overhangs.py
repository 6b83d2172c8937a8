"""The free ends of links. If their accelerations are not wanted, their images would only set the scale."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import combinations
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import Name, Ref
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import KINDS, Quantity
from kinedraft.methods.polygons.net import Net
from kinedraft.methods.records import Polygon

_FAR = 1.3  # times the span of the link's other points


class Overhang(NamedTuple):
    point: str
    base: tuple[str, str]  # two other points of its link
    places: tuple[Ref, ...]  # of the base and the point


def unwanted_accelerations(mechanism: Mechanism, find: Sequence[Quantity]) -> set[str]:
    """The points that no answer needs, in a problem that asks for the acceleration of something else."""
    if mechanism.loading or not any("acceleration" in quantity.dimension for quantity in find):
        return set()
    wanted = {drive.stated.point for drive in mechanism.drives if drive.stated}
    for quantity in (each.base or each for each in find):
        if quantity.dimension != "velocity" and KINDS[quantity.kind].subject != "link":
            wanted |= {quantity.of or "", quantity.other or "", *(site.letter for site in quantity.sites)}
    return mechanism.carriers.keys() - wanted


def drop_overhangs(net: Net, unwanted: Collection[str]) -> list[Overhang]:
    """Take from the net those that stand far beyond the joints of their links."""
    dropped = []
    bodies = net.space.mechanism.bodies.values()
    for body in (body.name for body in bodies if body.kind in ("link", "slotted")):
        joints = [node for node in net.members.get(body, ()) if net.leads_on(node)]
        base = max(combinations(joints, 2), key=lambda ends: net.apart(*ends), default=None)
        if base is None or not net.apart(*base):
            continue
        for point in [node for node in net.members[body] if node in unwanted and node not in joints]:
            if max(net.apart(end, point) for end in base) > _FAR * net.apart(*base):
                dropped.append(Overhang(point, base, tuple(net.nodes[node].at for node in (*base, point))))
                net.drop(point)
    return dropped


def add_images(net: Net, polygon: Polygon, overhangs: Sequence[Overhang]) -> None:
    """With no step and no mark: a student may still draw them, or be asked for them later."""
    net.board.aside(polygon.view)
    for point, base, places in overhangs:
        polygon.images[point] = net.board.do(use.SIMILAR, *places, *(polygon.images[end] for end in base))
        polygon.names[point] = Name(point, polygon.view)
        polygon.undrawn.add(f"a_{point}")
