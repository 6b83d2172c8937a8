"""Gear teeth, drawn in mesh on their pitch circles, and belts round their wheels."""

from __future__ import annotations

import cmath
import math

from kinedraft.board.geometry import dot
from kinedraft.mechanism.model import GROUND, Contact, Disc
from kinedraft.mechanism.roles import racks
from kinedraft.mechanism.topology import held_apart
from kinedraft.page.items import WHITE, Pen
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage import symbols
from kinedraft.sheets.linkage.pose import Pose

_FINEST = 1.2  # millimetres of paper from one tooth to the next: finer teeth are left to the pitch circle
RIM = 1.8  # of an annulus or a rack, behind its teeth
_BAR = 3.4  # the depth of a rack that is drawn without teeth
# One tooth: each corner's place along the pitch line, in pitches, and its height in modules.
_TOOTH = ((-0.36, -1.15), (-0.13, 0.95), (0.13, 0.95), (0.36, -1.15))


def shows_teeth(figure: Figure, disc: Disc) -> bool:
    return disc.teeth > 5 and math.tau * disc.radius / disc.teeth >= figure.mm(_FINEST)


def tooth_depth(figure: Figure, disc: Disc) -> float:
    """How far its teeth, if they are drawn, reach from the pitch circle."""
    return 1.15 * 2 * disc.radius / disc.teeth if shows_teeth(figure, disc) else 0.0


def tooth_angles(pose: Pose) -> dict[str, float]:
    """The direction of one tooth of each gear. A tooth of one falls in a gap of its mate."""
    pairs = [(c.disc, c.against, c) for c in pose.mechanism.contacts if isinstance(c.against, Disc)]
    pairs += [(second, first, contact) for first, second, contact in pairs]
    angles: dict[str, float] = {}
    for root in sorted(pose.mechanism.discs.values(), key=lambda disc: disc.body != GROUND):
        if not root.teeth or root.name in angles:
            continue
        angles[root.name], reached = cmath.phase(pose.frames[root.body].turn), [root]
        for gear in reached:
            for own, mate, contact in pairs:
                if own == gear and mate.teeth and mate.name not in angles:
                    at = pose.touch(contact)[0]
                    past = (angles[own.name] - cmath.phase(at - pose.centre(own))) * own.teeth
                    past = past if contact.inside else -past
                    angles[mate.name] = cmath.phase(at - pose.centre(mate)) + (past + math.pi) / mate.teeth
                    reached.append(mate)
    return angles


def gear(figure: Figure, pose: Pose, disc: Disc, angle: float, annulus: bool, pen: Pen, filled: bool) -> None:
    centre, module, pitch = pose.centre(disc), 2 * disc.radius / disc.teeth, math.tau / disc.teeth
    outward, thin = -module if annulus else module, pen._replace(width=min(pen.width, 0.25))
    outline = [
        centre + cmath.rect(disc.radius + height * outward, angle + (tooth + along) * pitch)
        for tooth in range(disc.teeth)
        for along, height in _TOOTH
    ]
    tint = figure.style.tint if filled and disc.body != GROUND else ""
    back = disc.radius - math.copysign(1.15 * module + figure.mm(RIM), outward)
    if disc.body == GROUND and back > figure.mm(2):
        symbols.hatch_arc(figure, centre, back, 0.0, math.tau, annulus)
    elif annulus:
        figure.circle(centre, back, pen._replace(width=min(pen.width, 0.5)), tint)
        tint = WHITE if tint else ""
    figure.line(outline, thin, True, tint)
    if filled:
        figure.circle(centre, disc.radius, figure.style.centre)


def rack(figure: Figure, pose: Pose, contact: Contact, angle: float, pen: Pen, ground: bool) -> None:
    """Long enough to reach past the pinion, and to the nearest point of the link that carries it."""
    pinion, (at, normal) = contact.disc, pose.touch(contact)
    way, module = 1j * normal, 2 * pinion.radius / pinion.teeth
    pitch, body = math.pi * module, pose.mechanism.bodies[contact.against.body]
    own = [] if body.name == GROUND else [(pose.points[point] - at) / way for point in body.points]
    held = min(own, key=abs, default=0j)
    first = (math.pi - (angle - cmath.phase(-normal)) * pinion.teeth) % math.tau / math.tau
    low, high = min(held.real, -1.2 * pinion.radius), max(held.real, 1.2 * pinion.radius)
    teeth = [
        at + way * (first + tooth + along) * pitch + normal * height * module
        for tooth in range(math.floor(low / pitch) - 1, math.ceil(high / pitch) + 1)
        for along, height in _TOOTH
    ]
    back = [end - normal * figure.mm(RIM) for end in (teeth[-1], teeth[0])]
    fill = "" if body.name == GROUND else figure.style.tint
    figure.line([*teeth, *back], pen._replace(width=min(pen.width, 0.25)), True, fill)
    figure.line([end - normal * dot(end - at, normal) for end in back], figure.style.centre)
    if body.name == GROUND:
        symbols.hatch(figure, back[0], back[1], -normal)
    elif contact.name in racks(pose.mechanism):
        guide = at - normal * (1.15 * module + figure.mm(RIM + 0.5))
        if ground:
            symbols.hatch(
                figure, guide - 0.6 * pinion.radius * way, guide + 0.6 * pinion.radius * way, -normal
            )
    elif abs(held.imag) > figure.mm(0.01):
        figure.line((at + way * held, at + way * held.real), pen)


def rack_depth(figure: Figure, pinion: Disc) -> float:
    """From the pitch line to its back, in millimetres."""
    return tooth_depth(figure, pinion) / figure.scale + RIM if shows_teeth(figure, pinion) else _BAR


def plain_rack(figure: Figure, pose: Pose, contact: Contact, pen: Pen, filled: bool, ground: bool) -> None:
    """A bar on a fixed guide, for a wheel whose teeth are not drawn. It reaches past its own point."""
    radius, (at, normal) = contact.disc.radius, pose.touch(contact)
    way, body = 1j * normal, pose.mechanism.bodies[contact.against.body]
    held = ((pose.points[next(iter(body.points))] - at) / way).real
    reach, beyond = max(1.15 * radius, figure.mm(18)), figure.mm(11)
    ends = [at + way * min(held - beyond, -reach), at + way * max(held + beyond, reach)]
    back = -normal * figure.mm(_BAR)
    outline = [*ends, ends[1] + back, ends[0] + back]
    figure.line(outline, pen._replace(width=min(pen.width, 0.5)), True, figure.style.shade * filled)
    if ground:
        guide = at - normal * figure.mm(_BAR + 0.5)
        symbols.hatch(figure, guide - 0.55 * reach * way, guide + 0.55 * reach * way, -normal)


def _belt_path(pose: Pose, name: str) -> tuple[list[list[complex]], list[tuple[Disc, float, float]]]:
    """Endless where one link carries both centres; otherwise a cord, wound a little way on each wheel.

    Gives its straight runs, and the start and sweep of its arc on each wheel.
    """
    ends = pose.mechanism.belts[name]
    first, last = (pose.centre(contact.disc) for contact in ends)
    run = [pose.touch(contact)[0] for contact in ends]
    endless = held_apart(pose.mechanism, ends[0].disc, ends[1].disc) and all(c.disc.radius for c in ends)
    way = (last - first) / abs(last - first)
    back = [first + way * ((at - first) / way).conjugate() for at in run]
    wraps = []
    for contact, centre, at, other, onward in zip(ends, (first, last), run, back, (-1, 1), strict=True):
        if contact.disc.radius:
            sense, start = onward * contact.side, cmath.phase(at - centre)
            wrap = sense * (cmath.phase(other - centre) - start) % math.tau if endless else math.pi
            wraps.append((contact.disc, start, sense * wrap))
    return [run, back] if endless else [run], wraps


def belt(figure: Figure, pose: Pose, name: str, pen: Pen) -> None:
    runs, wraps = _belt_path(pose, name)
    for run in runs:
        figure.line(run, pen)
    for disc, start, sweep in wraps:
        figure.arc(pose.centre(disc), disc.radius, start, sweep, pen)
