"""Fixed shafts for wheels that name no centre, laid out so that each meets the wheel that drives it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import count

from kinedraft.errors import InputError
from kinedraft.mechanism.naming import point_name
from kinedraft.problem.entries import TomlTable, as_truth
from kinedraft.problem.pairs import CONTACT_KEYS
from kinedraft.problem.rigid_bodies import apexes
from kinedraft.problem.wheels import BELT_KEYS, RimReader, disc_entries
from kinedraft.units.numbers import plain

_BELT_SPAN = 2.0  # between the centres of a belt drive, in sums of the radii
_WAYS = (1, -1j, 1j, -1)


def lay_out_shafts(
    top: TomlTable, wheels: Mapping[str, TomlTable], rims: RimReader, fixed: Mapping[str, complex]
) -> tuple[dict[str, str], dict[str, complex]]:
    """The centre of each such wheel, and the places of all the fixed points.

    With no [ground] at all, the first wheel's centre is fixed at the origin.
    """
    written = repr(top.raw).upper() if wheels else ""
    names = (name for number in count(1) if (name := f"O{number}") not in written)
    shafts = {name: next(names) for name, entry in wheels.items() if "centre" not in entry}
    if not shafts:
        return {}, dict(fixed)
    hubs = _hubs(top, wheels, shafts, rims)
    spans = list(_spans(top, hubs))
    places = dict(fixed) or {hubs[plain(next(iter(wheels)))][0]: 0j}
    while waiting := [shaft for shaft in shafts.values() if shaft not in places]:
        reaches = {
            shaft: {other: apart for one, other, apart in spans if one == shaft and other in places}
            for shaft in waiting
        }
        shaft = max(waiting, key=lambda shaft: len(reaches[shaft]))
        if not reaches[shaft]:
            wheel = next(name for name in shafts if shafts[name] == shaft)
            raise InputError(
                "centre is missing, and no mesh or belt to a wheel on a fixed centre says where it is.",
                'Add centre = "C".',
                key=wheels[wheel].key,
            )
        places[shaft] = _place(reaches[shaft], places)
    return shafts, places


def arm_lengths(
    top: TomlTable, wheels: Mapping[str, TomlTable], shafts: Mapping[str, str], rims: RimReader
) -> dict[tuple[str, str], float]:
    """How far apart a link must hold the centres of two rims that touch."""
    if not isinstance(top.value("links", None), list):
        return {}
    spans = _spans(top, _hubs(top, wheels, shafts, rims), belts=False)
    return {(first, second): apart for first, second, apart in spans if apart}


def _hubs(
    top: TomlTable, wheels: Mapping[str, TomlTable], shafts: Mapping[str, str], rims: RimReader
) -> dict[str, tuple[str, float]]:
    """The centre and the radius of each rim whose centre has a name."""
    hubs: dict[str, tuple[str, float]] = {}
    for name, entry in (*wheels.items(), *disc_entries(top).items()):
        centre = shafts.get(name) or hubs.get(plain(str(entry.value("on", ""))), ("", 0.0))[0]
        with suppress(InputError):  # a fault is told when the entry is read in earnest
            centre = entry.get("centre", point_name, centre)
        hubs[plain(name)] = centre, rims.rim(name, entry, "", centre, edge=True).radius
    return hubs


def _spans(
    top: TomlTable, hubs: Mapping[str, tuple[str, float]], belts: bool = True
) -> Iterator[tuple[str, str, float]]:
    """Two centres, both ways round, and how far apart they must be."""
    pairs = []
    for entry in top.tables("contacts", CONTACT_KEYS):
        ends = [entry.value("disc", ""), entry.value("against", "")]
        pairs.append((ends, -1 if entry.get("inside", as_truth, False) else 1, 1.0))
    if belts:
        pairs += [(entry.value("between", []), 1, _BELT_SPAN) for entry in top.tables("belts", BELT_KEYS)]
    for ends, sign, factor in pairs:
        found = (
            [hubs[plain(str(end))] for end in ends if plain(str(end)) in hubs]
            if isinstance(ends, list)
            else []
        )
        if len(found) == 2:
            (first, radius), (second, other) = found
            yield first, second, factor * abs(radius + sign * other)
            yield second, first, factor * abs(radius + sign * other)


def _place(reaches: Mapping[str, float], places: Mapping[str, complex]) -> complex:
    """Where two distances allow, or else to the right of the one neighbour unless another shaft is nearer."""
    (first, reach), *others = reaches.items()
    for second, other in others:
        if found := apexes(places[first], places[second], reach, other):
            return found[0]
    spots = [places[first] + reach * way for way in _WAYS]
    return next((s for s in spots if all(abs(s - at) > 0.99 * reach for at in places.values())), spots[0])
