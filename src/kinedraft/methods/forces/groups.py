"""The chain as a row of groups, each of which is held still by those before it and by its drives."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import islice

from kinedraft.mechanism.model import GROUND, Disc, Mechanism
from kinedraft.mechanism.topology import joints, link_numbers, meshes

_MOST_TRIED = 3000  # sets of links, before all that remain are taken as one group


def chain_groups(mechanism: Mechanism) -> list[tuple[str, ...]]:
    """From the drive onwards. Statics takes them the other way."""
    numbers, pairs, geared = link_numbers(mechanism), joints(mechanism), meshes(mechanism)
    placed, groups = {GROUND}, []
    while waiting := [body for body in numbers if body not in placed]:
        joined: dict[str, set[str]] = {body: set() for body in waiting}
        for kind, name, first, second in pairs:
            held = kind == "pin" and not placed.isdisjoint(mechanism.carriers[name])
            if first in joined and second in joined and not held:
                joined[first].add(second)
                joined[second].add(first)
        sets = islice(connected_sets(waiting, joined.__getitem__), _MOST_TRIED)
        group = next((s for s in sets if _freedom(mechanism, s, placed, geared) <= 0), tuple(waiting))
        groups.append(group)
        placed.update(group)
    return groups


def connected_sets(bodies: list[str], joined: Callable[[str], Iterable[str]]) -> Iterator[tuple[str, ...]]:
    """The smallest first, each in the order of `bodies`."""
    level: list[tuple[str, ...]] = [(body,) for body in bodies]
    while level:
        yield from level
        grown = ({*members, other} for members in level for body in members for other in joined(body))
        ordered = (
            tuple(b for b in bodies if b in members) for members in grown if len(members) > len(level[0])
        )
        level = list(dict.fromkeys(ordered))


def _freedom(mechanism: Mechanism, group: Collection[str], placed: set[str], geared: list[str]) -> int:
    def binds(first: str, second: str) -> bool:
        return (first in group or second in group) and all(b in group or b in placed for b in (first, second))

    freedom = sum(3 - _idles(mechanism, body) for body in group)
    for carriers in mechanism.carriers.values():
        if own := sum(body in group for body in carriers):
            freedom -= 2 * (own - placed.isdisjoint(carriers))
    for slider in mechanism.sliders.values():
        driven = any(drive.slider == slider.name for drive in mechanism.drives)
        freedom -= (2 + driven) * binds(slider.block, slider.guide)
    for contact in mechanism.contacts:
        grips = contact.rolls and contact.name not in geared
        freedom -= (1 + grips) * binds(contact.disc.body, contact.against.body)
    return freedom - sum(drive.body in group for drive in mechanism.drives if not drive.slider)


def _idles(mechanism: Mechanism, body: str) -> bool:
    """Whether it is a roller that can spin on its one pin."""
    pins = [point for point in mechanism.bodies[body].points if len(mechanism.carriers[point]) > 1]
    rims = [(c, rim) for c in mechanism.contacts for rim in (c.disc, c.against) if rim.body == body]
    return (
        len(pins) == 1
        and all(isinstance(rim, Disc) and rim.centre == pins[0] and not c.rolls for c, rim in rims)
        and all(body not in (slider.block, slider.guide) for slider in mechanism.sliders.values())
        and all(drive.body != body for drive in mechanism.drives)
    )
