"""The tables of a problem file, put together as a mechanism."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.errors import InputError, nearest
from kinedraft.mechanism.model import GROUND, Body, Mechanism
from kinedraft.mechanism.naming import find_moving, find_point, point_name
from kinedraft.problem.bodies import check_count, read_links, read_places, shape_bodies
from kinedraft.problem.entries import Ruler, TomlTable, under
from kinedraft.problem.instant import posed_points, read_instant
from kinedraft.problem.pairs import PairReader, list_slots


def read_mechanism(top: TomlTable, ruler: Ruler, notices: list[str]) -> Mechanism:
    """Everything is checked but whether it assembles and has the freedom for its drives."""
    fixed, near = read_places(top.table("ground"), ruler), read_places(top.table("near"), ruler)
    posed = posed_points(top.table("pose"), ruler)
    links = read_links(top, posed | fixed, ruler)
    slots = list_slots(links.values(), top.table("sliders"))
    check_count(len(links) + len(slots))
    bodies = {
        GROUND: Body(GROUND, "ground", fixed),
        **links,
        **{slot.block.name: slot.block for slot in slots},
    }
    bodies = shape_bodies(bodies, top.table("points"), near | posed | fixed, ruler)
    if len(bodies) == 1:
        remedy = "Add a [links] table with lines such as AB = 40. `kinedraft new` has files to start from."
        raise InputError("there are no moving links.", remedy, key="links")
    pairs = PairReader(bodies, ruler, posed, notices)
    sliders = {slot.name: pairs.slider(slot) for slot in slots}
    discs = pairs.discs(top.table("discs"))
    unit = (ruler.unit.name, ruler.unit.size)
    mechanism = Mechanism(bodies, sliders, discs, pairs.contacts(top, discs), near=near, unit=unit)
    for point in near:
        with under(f"near.{point}"):
            find_point(point, mechanism.carriers)
    output = top.get("output", lambda name: find_moving(name, bodies).body, None)
    mechanism = replace(mechanism, pins=_pins(top.table("pins"), mechanism, ruler), output=output)
    mechanism = read_instant(top, mechanism, ruler)
    _check_blocks(mechanism)
    if any(word in top for word in ("loads", "masses", "gravity")):
        from kinedraft.problem.loads import read_loading

        mechanism = replace(mechanism, loading=read_loading(top, mechanism, ruler, notices))
    return mechanism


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
