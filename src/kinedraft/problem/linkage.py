"""The tables of a problem file, put together as a mechanism."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.errors import InputError, nearest
from kinedraft.mechanism.model import GROUND, AngleIs, Body, BodyLine, Mechanism, PointIs
from kinedraft.mechanism.naming import find_moving, find_point, find_wheel, point_name
from kinedraft.problem.bodies import check_count, read_links, read_places, shape_bodies
from kinedraft.problem.entries import Ruler, TomlTable, under
from kinedraft.problem.instant import posed_points, read_instant
from kinedraft.problem.pairs import PairReader, list_slots
from kinedraft.problem.shafts import arm_lengths, lay_out_shafts
from kinedraft.problem.wheels import RimReader, read_belts, wheel_bodies, wheel_entries, with_names


def read_mechanism(top: TomlTable, ruler: Ruler, notices: list[str], merging: bool = True) -> Mechanism:
    """Everything is checked but whether it assembles and has the freedom for its drives.

    Without `merging`, links that are rigid together stay apart.
    """
    fixed, near = read_places(top.table("ground"), ruler), read_places(top.table("near"), ruler)
    posed = posed_points(top.table("pose"), ruler)
    wheels, rims = wheel_entries(top), RimReader.of(top, ruler, notices)
    shafts, fixed = lay_out_shafts(top, wheels, rims, fixed)
    links = read_links(top, posed | fixed, arm_lengths(top, wheels, shafts, rims), ruler)
    slots = list_slots(links.values(), top.table("sliders"), notices)
    check_count(len(links) + len(slots) + len(wheels))
    blocks = {slot.block.name: slot.block for slot in slots}
    links |= wheel_bodies(wheels, shafts, links | blocks)
    bodies = {GROUND: Body(GROUND, "ground", fixed), **links, **blocks}
    bodies = shape_bodies(bodies, top.table("points"), near | posed | fixed, ruler, merging)
    if len(bodies) == 1:
        remedy = "Add a [links] table with lines such as AB = 40. `kinedraft new` has files to start from."
        raise InputError("there are no moving links.", remedy, key="links")
    pairs = PairReader(bodies, ruler, posed, notices)
    sliders = {slot.name: pairs.slider(slot) for slot in slots}
    discs = pairs.discs(top, wheels, rims)
    contacts = pairs.contacts(top, discs)
    unit = (ruler.unit.name, ruler.unit.size)
    mechanism = Mechanism(bodies, sliders, discs, with_names(contacts), near=near, unit=unit)
    for point in near:
        with under(f"near.{point}"):
            find_point(point, mechanism.carriers)
    output = top.get("output", lambda name: find_moving(name, bodies).body, None)
    mechanism = replace(mechanism, pins=_pins(top.table("pins"), mechanism, ruler), output=output)
    mechanism = read_instant(top, mechanism, ruler)
    # Last, since a belt cannot be driven or posed.
    belts = list(read_belts(top, mechanism))
    mechanism = replace(
        mechanism,
        bodies={**bodies, **{belt.name: belt for belt, _ in belts}},
        contacts=with_names([*contacts, *(end for _, ends in belts for end in ends)]),
        upright=_upright(top, mechanism),
        laid_out=frozenset(shafts.values()),
    )
    _check_blocks(mechanism)
    if any(word in top for word in ("loads", "masses", "gravity")):
        from kinedraft.problem.loads import read_loading

        mechanism = replace(mechanism, loading=read_loading(top, mechanism, ruler, notices))
    return mechanism


def _upright(top: TomlTable, mechanism: Mechanism) -> frozenset[str]:
    """The wheels that the pose does not turn, unless only the rest of the chain can say where a pin is."""
    points = (TomlTable(value, key) for _, value, key in top.table("points").entries())
    aimed = {
        find_wheel(str(e.value("on", "")), mechanism.bodies)
        for e in points
        if "angle" in e or "distance" not in e
    }
    posed = {condition.point for condition in mechanism.pose if isinstance(condition, PointIs)}
    turned = {b for c in mechanism.pose if isinstance(c, AngleIs) for b in (c.body, c.reference)}
    working = {slider.guide for slider in mechanism.sliders.values()}
    working |= {c.against.body for c in mechanism.contacts if isinstance(c.against, BodyLine)}
    upright = set()
    for body in mechanism.bodies.values():
        _, *others = body.points or [""]
        if body.kind != "wheel" or body.name in turned or not posed.isdisjoint(others):
            continue
        centres = {disc.centre for disc in mechanism.discs.values()}
        works = body.name in working or any(mechanism.carriers[p][1:] or p in centres for p in others)
        if body.name in aimed or not works:
            upright.add(body.name)
    return frozenset(upright)


def _check_blocks(mechanism: Mechanism) -> None:
    """An undriven block that touches nothing but its guide has most likely been given the wrong letter."""
    in_use = {slider.guide for slider in mechanism.sliders.values()}
    in_use |= {part.body for contact in mechanism.contacts for part in (contact.disc, contact.against)}
    in_use |= {drive.body for drive in mechanism.drives}
    for slider in mechanism.sliders.values():
        guide = mechanism.bodies[slider.guide]
        alone = len(mechanism.carriers[slider.pin]) == len(mechanism.bodies[slider.block].points) == 1
        if alone and slider.block not in in_use and len(mechanism.bodies) > 2:
            others = [
                point for point in mechanism.carriers if point != slider.pin and point not in guide.points
            ]
            raise InputError(
                f"no link has a point {slider.pin} for the block to be pinned at.",
                nearest(slider.pin, others),
                key=f"links.{guide.name}" if guide.aims_at == slider.pin else f"sliders.{slider.pin}",
            )


def _pins(table: TomlTable, mechanism: Mechanism, ruler: Ruler) -> dict[str, float]:
    pins = {}
    for name, value, key in table.entries():
        with under(key):
            if len(mechanism.carriers[find_point(name, mechanism.carriers)]) < 2:
                raise InputError(
                    f"{point_name(name)} is not a pin: only one link has it.", "Leave this line out."
                )
            pins[point_name(name)] = ruler.size(value)
    return pins
