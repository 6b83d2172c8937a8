"""A group's work cut into parts, where one page cannot hold it all."""

from __future__ import annotations

import sys
from dataclasses import replace
from typing import NamedTuple

from kinedraft.methods.forces.records import FreeBodies
from kinedraft.sheets.forces.free_bodies import FEW_ARMS


class GroupPart(NamedTuple):
    group: FreeBodies
    own_page: bool = False  # whether its free bodies have a page to themselves


def apart_then_whole(group: FreeBodies) -> list[GroupPart]:
    """A figure cannot hold many arms about several centres. So the links are first drawn apart, then as
    one body with its own arms, and the polygon follows."""
    if not group.together or not group.arms[FEW_ARMS:]:
        return [GroupPart(group)]
    first = min([*group.together, *(m.step for m in group.meetings if m.step + 1 in group.together)])
    if not any(arm.step < first for arm in group.arms):
        return [GroupPart(group)]
    after = max(group.together) + 1
    members = tuple(body for body in group.bodies if any(body in one for one in group.together.values()))
    whole = replace(_between(group, first, after), bodies=members)
    apart = _between(group, group.step, first)
    return [GroupPart(apart, True), GroupPart(whole, True), GroupPart(_rest(group, after))]


def bodies_then_polygons(group: FreeBodies) -> list[GroupPart]:
    """Nothing unless the arms are all measured before a polygon is begun."""
    if not (group.arms and group.polygons):
        return []
    first = group.polygons[0].sides[0].step
    if max([*(arm.step for arm in group.arms), *(meeting.step for meeting in group.meetings)]) >= first:
        return []
    return [GroupPart(_between(group, group.step, first), True), GroupPart(_rest(group, first))]


def _rest(group: FreeBodies, first: int) -> FreeBodies:
    """The bodies are drawn again only if something more is measured on them."""
    rest = _between(group, first, sys.maxsize)
    return rest if rest.arms or rest.meetings else replace(rest, forces=[])


def _between(group: FreeBodies, first: int, stop: int) -> FreeBodies:
    steps = range(first, stop)
    return replace(
        group,
        step=first,
        forces=[(f._replace(step=min(max(f.step, first), stop - 1)), by) for f, by in group.forces],
        arms=[arm for arm in group.arms if arm.step in steps],
        meetings=[meeting for meeting in group.meetings if meeting.step in steps],
        polygons=[polygon for polygon in group.polygons if polygon.sides[0].step in steps],
        together={step: bodies for step, bodies in group.together.items() if step in steps},
    )
