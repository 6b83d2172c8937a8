"""Where each link's circled number stands."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import shapely

from kinedraft.mechanism.model import GROUND, Body, Slider
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage import tracks
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.room import WAYS
from kinedraft.sheets.linkage.symbols import BLOCK, HATCH, PIVOT

_RING = 2.0  # its radius, in millimetres


class Parts(NamedTuple):
    """What the drawing of a mechanism has settled."""

    stands: Mapping[str, complex]  # the way from each fixed pivot to its ground
    seats: Mapping[str, complex]  # where each block is drawn
    pistons: Mapping[str, Slider]
    racks: Collection[str]


def draw_number(figure: Figure, pose: Pose, body: Body, number: int, parts: Parts) -> None:
    words, grey = str(number), figure.style.grey
    if body.kind == "ground":
        (at, way), *others = _by_the_frame(figure, pose, parts)
        figure.label(at, words, colour=grey, ringed=True, towards=way, elsewhere=others)
    elif line := _line(figure, pose, body, parts):
        figure.label_line(*line, words, size=2.5, colour=grey, ringed=True)
    else:
        at, clear = _point(figure, pose, body, parts)
        figure.label(at, words, colour=grey, ringed=True, clear=clear, towards=1 + 1j)


def _line(figure: Figure, pose: Pose, body: Body, parts: Parts) -> tuple[complex, complex] | None:
    """The line that a link's number stands beside, if it has one."""
    if body.kind in ("wheel", "cylinder") or body.name in parts.racks or _middle_of_plate(figure, pose, body):
        return None
    if body.name in parts.pistons:
        eye, foot = (
            pose.outline(body)[0],
            pose.outline(pose.mechanism.bodies[parts.pistons[body.name].guide])[0],
        )
        return eye, eye + 0.36 * (foot - eye)
    corners = pose.outline(body)
    if body.aims_at and not corners[2:] and not pose.bent(body):
        return pose.points[next(iter(body.points))], pose.points[body.aims_at]
    edges = pose.bent(body) or list(pairwise(corners + corners[:1]))
    start, end = max(edges, key=lambda edge: round(abs(edge[1] - edge[0]) / figure.scale, 6))
    on_a_disc = any(
        d.body == body.name and d.radius > abs(end - start) for d in pose.mechanism.discs.values()
    )
    return (start, end) if abs(end - start) > figure.mm(0.1) and not on_a_disc else None


def _point(figure: Figure, pose: Pose, body: Body, parts: Parts) -> tuple[complex, float]:
    """The point that it stands by otherwise, and how many millimetres to keep from it."""
    first, mm = pose.points[next(iter(body.points))], figure.mm
    discs = [disc for disc in pose.mechanism.discs.values() if disc.body == body.name]
    if body.name in parts.racks:
        contact = next(c for c in pose.mechanism.contacts if c.against.body == body.name)
        at, normal = pose.touch(contact)
        return at - normal * (mm(4) + 1j * contact.disc.radius), 1.0
    if body.kind == "cylinder" and body.aims_at:
        return first + 0.3 * (pose.points[body.aims_at] - first), BLOCK.imag
    if body.name in parts.seats:
        return parts.seats[body.name], BLOCK.imag + 1.0
    middle = _middle_of_plate(figure, pose, body)
    if middle is None and discs:
        middle = tracks.inside_rim(figure, pose, max(discs, key=lambda disc: disc.radius))
    # A label goes beside its point, so the point is set back by as much.
    return (first, BLOCK.imag) if middle is None else (middle - mm(_RING + 0.9) * (1 + 1j), 0.0)


def _middle_of_plate(figure: Figure, pose: Pose, body: Body) -> complex | None:
    """Where a plate has room for its number inside."""
    corners = [] if body.kind != "link" or pose.bent(body) else pose.outline(body)
    if len(corners) < 3:
        return None
    plate = shapely.Polygon([(at.real, at.imag) for at in corners])
    middle = plate.centroid
    return complex(middle.x, middle.y) if plate.boundary.distance(middle) > figure.mm(_RING + 1.6) else None


def _by_the_frame(figure: Figure, pose: Pose, parts: Parts) -> list[tuple[complex, complex]]:
    """Places and sides against some hatching, the best first: on no wheel, and away from the crank."""
    mechanism = pose.mechanism
    discs = [(pose.centre(disc), disc.radius) for disc in mechanism.discs.values() if disc.body != GROUND]
    cranks = [pose.points[p] for drive in mechanism.drives if (p := pose.pivot(drive.body))]

    def on_a_wheel(at: complex) -> bool:
        return any(abs(at - centre) < radius + figure.mm(4) for centre, radius in discs)

    places = list(_hatchings(figure, pose, parts)) or [(pose.middle, -1j)]
    if clear := [place for place in places if not on_a_wheel(place[0] + figure.mm(3) * place[1])]:
        lines = figure.crossings_of([(at + figure.mm(3.4) * way,) * 2 + (2.9,) for at, way in clear], 1.0)
        near = [any(abs(at - crank) < figure.mm(12) for crank in cranks) for at, _ in clear]
        return [clear[k] for k in sorted(range(len(clear)), key=lambda k: (lines[k] > 0, near[k]))]
    # Inside a wheel it would be taken for the wheel's, so a leader carries it out.
    ways = [way for way in WAYS[1::2] if way.imag < 0]
    leaders = (
        (at, way, at + way * figure.mm(length))
        for length in range(4, 400, 3)
        for at, _ in places
        for way in ways
    )
    at, way, end = next(
        (each for each in leaders if not on_a_wheel(each[2] + each[1] * figure.mm(2))), (0j, -1j, 0j)
    )
    figure.line((at, end + way * figure.mm(0.3)), figure.style.construction)
    return [(end, way)]


def _hatchings(figure: Figure, pose: Pose, parts: Parts) -> Iterator[tuple[complex, complex]]:
    mechanism, mm = pose.mechanism, figure.mm
    for point, way in parts.stands.items():
        along = 1 if way.imag else -1j
        for side in (along, -along):
            yield pose.points[point] + mm(PIVOT + HATCH / 2) * way + mm(4.5) * side, side
    for slider in mechanism.sliders.values():
        if slider.guide == GROUND and slider.block in parts.seats:
            side = tracks.guide_side(pose, slider)
            yield parts.seats[slider.block] + side * mm(BLOCK.imag + HATCH + 0.3), side
    for contact in mechanism.contacts:
        if GROUND in (contact.against.body, contact.disc.body):
            at, normal = pose.touch(contact)
            yield at - normal * mm(1) * (HATCH + 7j), -normal
    for disc in mechanism.discs.values():
        if disc.body == GROUND and tracks.is_annulus(pose, disc):
            yield pose.centre(disc) + (disc.radius * 1.04 + mm(3.2)) * WAYS[14], WAYS[14]
