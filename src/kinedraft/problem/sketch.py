"""A chain with no sizes is given some, so that it can be drawn and its constraints can be ranked.

The places have no special relation to one another, so the mobility found is that of the joints alone.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from kinedraft.errors import InputError
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.naming import point_name, split_points
from kinedraft.problem.bodies import check_count
from kinedraft.problem.entries import Ruler, TomlTable, as_words, several, under
from kinedraft.problem.linkage import read_mechanism

_SIZED = ("points", "pose", "near", "pins", "belts", "loads", "masses")
_SPAN = 100.0  # of a link, in the file's unit
_RADIUS = 30.0


def is_unsized(top: TomlTable) -> bool:
    ground = top.value("ground", None)
    return isinstance(ground, list) and all(isinstance(name, str) for name in ground)


def read_sketch(top: TomlTable, ruler: Ruler, notices: list[str]) -> Mechanism:
    """The chain as if its coordinates had been typed. Any drive is left out: the count does not need it."""
    from kinedraft.problem.sketch_layout import laid_out

    with under("ground"):
        fixed = [point for name in as_words(top.value("ground", [])) for point in split_points(name)]
    _check_unsized(top)
    names = top.value("links", [])
    check_count(len(names))
    with under("links"):
        links = [split_points(name) for name in names]
    sliders = _tracks(top)
    rims = {
        table: {name: TomlTable(value, key) for name, value, key in top.table(table).entries()}
        for table in ("discs", "wheels")
    }
    discs = rims["discs"] | rims["wheels"]
    contacts = several(top.value("contacts", []), "contacts", ("disc", "against", "rolls"))
    on_links = {pin: _on(track) for pin, tracks in sliders.items() for track in tracks if len(_on(track)) > 1}
    touching = [pair for contact in contacts if len(pair := _centres(contact, discs)) == 2]
    # A block in the slot of another is kept near it.
    touching += [[pin, *_on(t)] for pin, tracks in sliders.items() for t in tracks if len(_on(t)) == 1]
    low = [pin for pin, tracks in sliders.items() if any("on" not in track for track in tracks)]
    places = {p: _SPAN * at for p, at in laid_out(fixed, links + touching, on_links, low).items()}
    radii, rows = _touching(discs, contacts, places)
    data: dict[str, Any] = {
        "ground": {point: _pair(places[point]) for point in fixed},
        "pose": {point: _pair(at) for point, at in places.items() if point not in fixed},
        "links": names,
        "sliders": {
            pin: [_through(track, pin, places) for track in tracks] for pin, tracks in sliders.items()
        },
        "contacts": rows,
    }
    for table, entries in rims.items():
        data[table] = {name: {**rim.raw, "radius": radii.get(name, _RADIUS)} for name, rim in entries.items()}
    # A plate is listed by all its points, so three bars in a triangle are meant as three links.
    mechanism = read_mechanism(TomlTable(data, ""), ruler, notices, merging=False)
    return replace(mechanism, chosen=len(mechanism.pose), has_sizes=False)


def _check_unsized(top: TomlTable) -> None:
    remedy = (
        'Give the fixed points coordinates under [ground], or give no sizes at all: links = ["AB", "BCE"].'
    )
    if not isinstance(top.value("links", []), list):
        raise InputError(
            "the fixed points have no coordinates, so the links must be a list.", remedy, key="links"
        )
    for table in _SIZED:
        if table in top:
            raise InputError(f"a chain with no sizes has no [{table}].", remedy, key=table)
    for table in ("discs", "wheels"):
        for _, value, key in top.table(table).entries():
            if sizes := [word for word in ("diameter", "teeth") if word in TomlTable(value, key)]:
                raise InputError(
                    f"the fixed points have no coordinates, so a wheel can have no {sizes[0]}.",
                    "Give the fixed points coordinates under [ground]. "
                    "For a gear train, you may instead leave out ground and each centre.",
                    key=key,
                )


def _tracks(top: TomlTable) -> dict[str, list[TomlTable]]:
    tracks = {}
    for name, value, key in top.table("sliders").entries():
        with under(key):
            tracks[point_name(name)] = several(value, key, ("on", "through", "angle"))
    return tracks


def _on(entry: TomlTable) -> list[str]:
    return entry.need("on", split_points)[:2] if "on" in entry else []


def _pair(at: complex) -> list[float]:
    return [at.real, at.imag]


def _through(track: TomlTable, pin: str, places: Mapping[str, complex]) -> dict[str, Any]:
    """Each track passes through its block, wherever that has been put."""
    line, on = {"angle": track.value("angle", 0)}, _on(track)
    if not on:
        return {"through": _pair(places[pin]), **line}
    if not on[1:]:
        # On a block, the slot is taken square to a level guide.
        line = {"angle": 90, "offset": (places[on[0]] - places[pin]).real}
    return {"on": track.value("on", ""), **line}


def _centre(disc: TomlTable) -> str:
    return disc.need("centre", point_name, '"B"')


def _centres(contact: TomlTable, discs: Mapping[str, TomlTable]) -> list[str]:
    names = (contact.value(word, None) for word in ("disc", "against"))
    return [_centre(discs[name]) for name in names if isinstance(name, str) and name in discs]


def _touching(
    discs: Mapping[str, TomlTable], contacts: list[TomlTable], places: Mapping[str, complex]
) -> tuple[dict[str, float], list[dict[str, Any]]]:
    """Radii, and offsets of flat faces, that bring each contact's two sides together."""
    radii: dict[str, float] = {}
    rows = []
    for contact in contacts:
        row, centres = dict(contact.raw), _centres(contact, discs)
        name, other = contact.value("disc", ""), contact.value("against", {})
        if not centres or not all(centre in places for centre in centres):
            raise InputError(
                "a side of this contact is not known.",
                "Name a disc, and a point for its centre.",
                key=contact.key,
            )
        if centres[1:]:
            apart = abs(places[centres[0]] - places[centres[1]])
            name, other = (other, name) if other in radii else (name, other)
            radii.setdefault(other, apart - radii.setdefault(name, 0.56 * apart))
        else:
            radius, ends = radii.setdefault(name, _RADIUS), _on(TomlTable(other, contact.path("against")))
            start, end = (places.get(point, 0j) for point in ends) if ends[1:] else (0j, 1 + 0j)
            clear = ((places[centres[0]] - start) * (end - start).conjugate()).imag / (
                abs(end - start) or 1.0
            )
            line = {"on": "".join(ends)} if ends else {"through": [0, 0]}
            row["against"] = {**line, "offset": clear - radius}
        rows.append(row)
    return radii, rows
