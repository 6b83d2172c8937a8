"""The places for a block's letter and number. Paper millimetres."""

from __future__ import annotations

import math

from kinedraft.mechanism.model import GROUND, Slider
from kinedraft.sheets.drawing.labels import Label
from kinedraft.sheets.linkage.places import WAYS, Path, Place, box_corners, off, on_leaders
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.linkage.tracks import SLOT, block_half, guide_side, slot_of
from kinedraft.sheets.text.rich import plain

_GAP = 1.4


def is_full(name: Label) -> bool:
    """Whether it has a line for each of two coincident points."""
    return "\n" in plain(name.words)


def name_places(pose: Pose, slider: Slider, name: Label) -> list[Place]:
    """It has the first claim to the middle of a side. Two lines may stand off, clear of a crank's circle."""
    full = is_full(name)
    links = pose.arms(slider.pin) if slider.guide != GROUND and name.half.real > 3 else []
    return [
        Place(centre, 2 * cost + more + _towards(links, centre - name.start), None, by)
        for gap, more in ((_GAP, 0.0), (_GAP + 2.0, 1.5))[: 1 + full]
        for centre, cost, _, by in _round_block(pose, slider, name, gap, 0.22 if name.half.real > 3 else 0.45)
    ]


def by_yoke(pose: Pose, slider: Slider, name: Label) -> list[Place]:
    """For the letter of a yoke, whose point is in the middle of its slot."""
    turn = complex(pose.frames[slider.block].turn)
    ways = [corner * turn / abs(corner) for corner in box_corners(1 + 1j)]
    walls = [name.start + turn * corner.real * SLOT for corner in box_corners(1 + 1j)]
    outside = [
        Place(at + off(name, way, 2.2), 4.3 - 0.3 * way.imag) for at, way in zip(walls, ways, strict=True)
    ]
    along = slot_of(pose, slider)[1]
    return outside + [
        Place(name.start + off(name, way, 1.8), 0.3 * (1 - way.imag)) for way in (along, -along)
    ]


def _towards(links: Path, way: complex) -> float:
    """The cost of the crank's side of a block on a lever, where the crank's own labels are."""
    return sum([3.3 * ((way / link).real > -0.2 * abs(way)) for link in links])


def _open_face(pose: Pose, slider: Slider, stand: complex = 0j) -> complex:
    """The way out from the long side that faces away from a fixed guide, or else from links and a bracket."""
    if slider.guide == GROUND:
        return -guide_side(pose, slider)
    face = 1j * complex(pose.frames[slider.block].turn)
    return face * math.copysign(1, -(sum(pose.arms(slider.pin), stand) / face).real)


def open_side(pose: Pose, slider: Slider, label: Label, stand: complex) -> complex:
    """The likely centre of its name."""
    return label.start + off(label, _open_face(pose, slider, stand), BLOCK.imag + _GAP)


def open_corner(pose: Pose, slider: Slider, label: Label) -> complex:
    """The likely centre of its number, at the end away from the links."""
    face = _open_face(pose, slider)
    return label.start + face * complex(5.5, math.copysign(7.5, -(sum(pose.arms(slider.pin)) / face).imag))


def number_places(pose: Pose, slider: Slider, number: Label) -> list[Place]:
    """Not towards a link, whose number it would seem to be."""
    links, tracks = pose.arms(slider.pin), []
    for each in pose.mechanism.sliders.values():
        if each.guide != GROUND and slider.block in (each.block, each.guide):
            along = complex(pose.frames[each.block].turn)
            tracks += [along, -along]
    places = []
    for centre, cost, _, by in _round_block(pose, slider, number, _GAP, 0.22):
        way = (centre - number.start) / abs(centre - number.start)
        cost += sum([20 * max((way / arm).real - 0.6, 0.0) for arm in links + tracks])
        places.append(Place(centre, cost + _towards(links, way) * bool(tracks), None, by))
    return places


def leaders(pose: Pose, slider: Slider, label: Label) -> list[Place]:
    """They end on its long sides, near the corners."""
    turn, places = complex(pose.frames[slider.block].turn), []
    for end in box_corners(block_half(pose.mechanism, slider) - 1.2):
        ways = [turn * way for way in WAYS[1::2] + WAYS[4::8] if way.imag * end.imag > 0.9]
        places += on_leaders(label, [label.start + turn * end], ways)
    # A letter on a leader could seem to name the place where that ends.
    return places if label.ringed else [place._replace(cost=place.cost + 5) for place in places]


def _round_block(pose: Pose, slider: Slider, label: Label, gap: float, aside: float) -> list[Place]:
    """Against each face, and then off the corners; but not behind a fixed guide, which is the frame.

    `aside` is the cost of each millimetre from the middle of a face.
    """
    in_a_slot = pose.mechanism.bodies[slider.guide].kind == "block"
    half, turn = (
        block_half(pose.mechanism, slider) + 0.6j * in_a_slot,
        complex(pose.frames[slider.block].turn),
    )
    places = []
    for out, depth, shifts, cost in (
        (1j * turn, half.imag, (0.0, 2.6, -2.6, 5.0, -5.0), 0.0),
        (turn, half.real, (0.0, 4.2, -4.2), 1.2),
    )[: 1 if slider.guide != GROUND and not label.ringed else 2]:
        for way in (out, -out):
            face, taste = label.start + way * depth, cost + 0.2 * (1 - way.imag)
            middle = face + off(label, way, gap)
            places += [Place(middle + 1j * way * by, taste + aside * abs(by), None, face) for by in shifts]
    for corner in box_corners(half):
        at = label.start + turn * corner
        places.append(
            Place(
                at + off(label, turn * corner / abs(corner), gap),
                2.0 + (slider.guide != GROUND and not label.ringed),
                None,
                at,
            )
        )
    for each in pose.mechanism.sliders.values():
        if each.guide == GROUND and each.pin == slider.pin:
            side = guide_side(pose, each)
            places = [place for place in places if ((place.centre - label.start) / side).real < 2.0]
    return places
