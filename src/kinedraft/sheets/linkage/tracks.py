"""Guides, slots and faces: whatever a block slides on or a disc runs against."""

from __future__ import annotations

import cmath
import math

from kinedraft.board.geometry import dot
from kinedraft.mechanism.model import GROUND, BodyLine, Contact, Disc, Mechanism, Ring, Slider
from kinedraft.page.items import WHITE, Pen
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage import symbols
from kinedraft.sheets.linkage.bridges import bridged
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import BLOCK

_ACROSS = 0.45  # the sine of the least angle from a guide to a slot across it
_STEEP = 0.44  # the sine of the slope at which a link leaves no room for a guide beneath it
GUIDE = 10.0  # half the length of a fixed guide
SLOT = BLOCK.imag + 0.45  # half the width of one that a block carries
_BEYOND = 9.0  # that a lever runs past its block


def origin(mechanism: Mechanism) -> list[complex]:
    """The origin, if guides are placed from it for want of a fixed point."""
    tracks = (slider.track for slider in mechanism.sliders.values() if slider.guide == GROUND)
    used = any(isinstance(track, BodyLine) and track.through == -mechanism.datum for track in tracks)
    return [-mechanism.datum] if used and not mechanism.ground.points else []


def guide_side(pose: Pose, slider: Slider) -> complex:
    """The side of a block that its fixed guide is drawn on: underneath, unless a link is in the way."""
    normal = 1j * complex(pose.frames[slider.block].turn)
    if abs(normal.imag) > 0.2:
        side = normal if normal.imag < 0 else -normal
    else:
        side = normal if dot(normal, pose.points[slider.pin] - pose.middle) > 0 else -normal
    leans = [dot(arm, side) for arm in pose.arms(slider.pin)]
    return -side if max(leans, default=0) > _STEEP and min(leans) > -_STEEP else side


def block_half(mechanism: Mechanism, slider: Slider) -> complex:
    """Half its size. On a fixed guide under another block it is longer, so that its ends show."""
    shared = sum(each.pin == slider.pin for each in mechanism.sliders.values()) > 1
    return BLOCK + 3.0 * (shared and slider.guide == GROUND)


def has_cross_slot(pose: Pose, slider: Slider) -> bool:
    """Whether a block on a straight fixed guide is only a slot across that guide, through its own point."""
    mechanism, way = pose.mechanism, complex(pose.frames[slider.block].turn)
    slots = [each.track for each in mechanism.sliders.values() if each.guide == slider.block]
    if slider.guide != GROUND or len(slots) != 1 or len(mechanism.carriers[slider.pin]) > 1:
        return False
    if not (isinstance(slots[0], BodyLine) and isinstance(slider.track, BodyLine)):
        return False
    through, along = pose.line(slots[0])
    aside = ((pose.points[slider.pin] - through) / along).imag
    return abs(aside) < 1e-9 * mechanism.size and abs((along / way).imag) > _ACROSS


def slot_of(pose: Pose, yoke: Slider) -> tuple[complex, complex]:
    """A point of a cross slot, and its direction."""
    (slot,) = (each.track for each in pose.mechanism.sliders.values() if each.guide == yoke.block)
    assert isinstance(slot, BodyLine)
    return pose.line(slot)


def stem_root(figure: Figure, pose: Pose, slider: Slider) -> complex:
    """Where the stem starts that leads to a block's guide: at its pin, or at the wall of its slot."""
    pin = pose.points[slider.pin]
    if not has_cross_slot(pose, slider):
        return pin
    way = block_place(figure, pose, slider) - pin
    return pin + way * figure.mm(SLOT) / abs((way / slot_of(pose, slider)[1]).imag)


def slot_ends(pose: Pose) -> list[complex]:
    sliders = pose.mechanism.sliders.values()
    yokes = {each.block: pose.points[each.pin] for each in sliders if has_cross_slot(pose, each)}
    return [
        yokes[each.guide] + side * _throw(pose, each, yokes[each.guide]) * pose.line(each.track)[1]
        for each in sliders
        if each.guide in yokes and isinstance(each.track, BodyLine)
        for side in (1, -1)
    ]


def _throw(pose: Pose, slider: Slider, stem: complex) -> float:
    """How far from its stem a yoke's block goes: as far as its crank carries it, or else where it is now."""
    assert isinstance(slider.track, BodyLine)
    at, way = pose.points[slider.pin], pose.line(slider.track)[1]
    cranks = filter(None, (pose.crank(body) for body in pose.mechanism.carriers[slider.pin]))
    normal = 1j * complex(pose.frames[slider.guide].turn)
    heights = [abs(dot(pose.points[o] - stem, normal)) + abs(at - pose.points[o]) for o, _ in cranks]
    reaches = [height / abs(dot(way, normal)) for height in heights]
    return float(max([abs(at - stem), *reaches]))


def block_place(figure: Figure, pose: Pose, slider: Slider) -> complex:
    """At its pin; but a cam's follower or a yoke is guided farther along its stem, clear of the rest."""
    at, way = pose.points[slider.pin], complex(pose.frames[slider.block].turn)
    if has_cross_slot(pose, slider):
        return at + way * math.copysign(figure.mm(GUIDE + 8), dot(at - pose.middle, way))
    for contact in (
        pose.mechanism.contacts if slider.guide == GROUND and isinstance(slider.track, BodyLine) else ()
    ):
        touch, normal = pose.touch(contact)
        for curve, out in ((contact.disc, normal), (contact.against, -normal)):
            roller = isinstance(curve, Disc) and curve.centre == slider.pin
            if (roller or curve.body == slider.block) and abs(dot(out, way)) > 0.3:
                way *= math.copysign(1, dot(out, way))
                radius = curve.radius if isinstance(curve, Disc) else 0.0
                base = pose.centre(curve) if isinstance(curve, Disc) else touch
                return at + way * (max(float(dot(base - at, way)) + radius, 0.0) + figure.mm(GUIDE + 3))
    return at


def fixed_guide(figure: Figure, pose: Pose, slider: Slider) -> None:
    at, track, depth = block_place(figure, pose, slider), slider.track, figure.mm(BLOCK.imag + 0.25)
    if isinstance(track, Ring):
        centre = pose.centre(track)
        half = min(figure.mm(1.5 * GUIDE) / track.radius, 1.2)
        start = cmath.phase(at - centre) - half
        figure.arc(centre, track.radius, start - 0.25 * half, 2.5 * half, figure.style.centre)
        outward = dot(guide_side(pose, slider), at - centre) > 0 or track.radius < 3 * depth
        corner = abs(complex(track.radius + depth, figure.mm(BLOCK.real)))
        symbols.hatch_arc(
            figure, centre, corner if outward else track.radius - depth, start, 2 * half, outward
        )
        return
    zero, way = pose.line(track)
    side = guide_side(pose, slider)
    # A link that dips across the guide cuts it short on that side.
    low, high = -GUIDE, GUIDE
    for arm in pose.arms(slider.pin):
        if (dip := dot(arm, side)) > 0.17:
            clear = max((BLOCK.imag - 1.0) * abs(dot(arm, way)) / dip, 1.5)
            low, high = (low, min(high, clear)) if dot(arm, way) > 0 else (max(low, -clear), high)
    middle = at + side * depth
    symbols.hatch(figure, middle + way * figure.mm(low), middle + way * figure.mm(high), side)
    ends = [-figure.mm(GUIDE + 2), figure.mm(GUIDE + 2)]
    if (isinstance(track.through, str) and not track.offset) or track.through in origin(pose.mechanism):
        ends += [dot(zero - at, way) + figure.mm(past) for past in (-4, 4)]
    figure.line((at + way * min(ends), at + way * max(ends)), figure.style.centre)


def moving_track(figure: Figure, pose: Pose, slider: Slider, pen: Pen) -> None:
    """The part of a link or block that another block slides on."""
    at, track = pose.points[slider.pin], slider.track
    if isinstance(track, Ring):
        _moving_ring(figure, pose, track, at, pen)
    elif pose.mechanism.bodies[track.body].kind == "block":
        _yoke(figure, pose, slider, track, pen)
    else:
        _straight(figure, pose, track, at, pen)
        _run_on(figure, pose, slider, pen)


def _run_on(figure: Figure, pose: Pose, slider: Slider, pen: Pen) -> None:
    """A lever whose last point its block would pass is drawn on, as far as the block's crank carries it."""
    pivot, at = pose.pivot(slider.guide), pose.points[slider.pin]
    cranks = filter(None, (pose.crank(body) for body in pose.mechanism.carriers[slider.pin]))
    if pivot is None or not (span := at - pose.points[pivot]):
        return
    start, way = pose.points[pivot], span / abs(span)
    reach = max((abs(pose.points[o] - start) + abs(at - pose.points[o]) for o, _ in cranks), default=0.0)
    local = ((pose.points[point] - start) / way for point in pose.mechanism.bodies[slider.guide].points)
    end = max(place.real for place in local if abs(place.imag) < figure.mm(0.01))
    if abs(span) < end < reach:
        figure.line((start + way * end, start + way * (reach + figure.mm(BLOCK.real))), pen)


def _straight(figure: Figure, pose: Pose, line: BodyLine, at: complex, pen: Pen) -> None:
    """A bar along the line from its own body to past `at`, on an arm if no point of the body is on it."""
    way, body = pose.line(line)[1], pose.mechanism.bodies[line.body]
    local = [(pose.points[point] - at) / way for point in body.points]
    root = min(local, key=lambda place: (round(abs(place.imag) / figure.mm(0.01)), abs(place)))
    if abs(root.imag) > figure.mm(0.01):
        figure.line((at + way * root, at + way * root.real), pen)
    beyond = figure.mm(_BEYOND)
    past = beyond * (body.kind == "block")  # a follower's face runs either side of its stem
    low, high = min(root.real - past, -beyond), max(root.real + past, beyond)
    figure.line((at + way * low, at + way * high), pen)


def _yoke(figure: Figure, pose: Pose, slider: Slider, line: BodyLine, pen: Pen) -> None:
    """A slot that a block carries, with the other block inside it."""
    at = pose.points[slider.pin]
    way, pin = pose.line(line)[1], pose.points[next(iter(pose.mechanism.bodies[line.body].points))]
    root = (pin - at) / way / figure.scale
    # It springs from its block's side, or else runs on past the arm that holds it.
    short = BLOCK.imag if abs(root.imag) < BLOCK.imag else -BLOCK.imag
    low, high = min(root.real + short, 1 - _BEYOND), max(root.real - short, _BEYOND - 1)
    if any(
        each.block == line.body and has_cross_slot(pose, each) for each in pose.mechanism.sliders.values()
    ):
        reach = _throw(pose, slider, pin) / figure.scale + _BEYOND - 2  # as far on each side of the stem
        low, high = root.real - reach, root.real + reach
    half = complex((high - low) / 2, SLOT)
    symbols.box(
        figure, at + way * figure.mm((low + high) / 2), way, half, pen._replace(width=min(pen.width, 0.5))
    )
    if abs(root.imag) > half.imag:
        foot = at + way * figure.scale * complex(root.real, math.copysign(half.imag, root.imag))
        figure.line(bridged(figure, pose, line.body, (pin, foot)), pen)


def _moving_ring(figure: Figure, pose: Pose, ring: Ring, at: complex, pen: Pen) -> None:
    centre, body = pose.centre(ring), pose.mechanism.bodies[ring.body]
    half, middle = min(figure.mm(1.5 * _BEYOND) / ring.radius, 1.2), cmath.phase(at - centre)
    figure.arc(centre, ring.radius, middle - half, 2 * half, pen)
    ends = [centre + cmath.rect(ring.radius, middle + turn) for turn in (-half, half)]
    arms = [(pose.points[point], end) for point in body.points for end in ends]
    shortest = min(arms, key=lambda arm: abs(arm[1] - arm[0]))
    figure.line(shortest, pen)


def face_reach(figure: Figure, contact: Contact) -> float:
    """Half the length of a fixed surface under a disc."""
    return max(0.9 * contact.disc.radius, figure.mm(GUIDE))


def face(figure: Figure, pose: Pose, contact: Contact, pen: Pen, ground: bool) -> None:
    """The straight surface that a disc touches."""
    line = contact.against
    assert isinstance(line, BodyLine)
    at, normal = pose.touch(contact)
    if line.body != GROUND:
        _straight(figure, pose, line, at, pen)
        if contact.rolls:
            symbols.teeth(figure, at, 1j * normal, 0.0, _BEYOND - 1)
    elif ground:
        reach = 1j * normal * face_reach(figure, contact)
        symbols.hatch(figure, at - reach, at + reach, -normal)


def is_annulus(pose: Pose, disc: Disc) -> bool:
    """Whether another disc runs inside it."""
    pairs = ((c.disc, c.against) for c in pose.mechanism.contacts if c.inside and isinstance(c.against, Disc))
    return any(max(pair, key=lambda d: d.radius).name == disc.name for pair in pairs)


def wheel(figure: Figure, pose: Pose, disc: Disc, pen: Pen, filled: bool) -> None:
    centre, annulus = pose.centre(disc), is_annulus(pose, disc)
    rim = pen._replace(width=min(pen.width, 0.5))
    if disc.radius == 0:
        touches = (
            pose.touch(contact)[1] for contact in pose.mechanism.contacts if contact.disc.name == disc.name
        )
        back = next(touches, 1j)
        if pose.mechanism.bodies[disc.body].kind == "block":
            stem = complex(pose.frames[disc.body].turn)
            back = stem * math.copysign(1, dot(stem, back))
        symbols.knife_edge(figure, centre, back, rim._replace(width=min(pen.width, 0.35)))
    elif disc.body == GROUND and (annulus or disc.radius > figure.mm(4)):
        symbols.hatch_arc(figure, centre, disc.radius, 0.0, math.tau, annulus)
    else:
        if annulus:
            figure.circle(centre, disc.radius + figure.mm(2.2), rim, figure.style.tint * filled)
        figure.circle(centre, disc.radius, rim, (WHITE if annulus else figure.style.tint) * filled)


def mesh(figure: Figure, pose: Pose, contact: Contact) -> None:
    """Teeth on two pitch circles that roll together."""
    at, normal = pose.touch(contact)
    for disc in (contact.disc, contact.against):
        if isinstance(disc, Disc) and disc.radius > figure.mm(3):
            bend = math.copysign(1 / disc.radius, dot(pose.centre(disc) - at, normal))
            symbols.teeth(figure, at, -1j * normal, bend, min(14.0, 0.8 * disc.radius / figure.scale))
