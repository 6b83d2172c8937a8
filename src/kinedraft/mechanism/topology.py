"""Which body is joined to which, and what follows from that alone."""

from __future__ import annotations

from itertools import combinations
from typing import Literal, NamedTuple

from kinedraft.mechanism.model import GROUND, BodyLine, Contact, Disc, Mechanism


class Joint(NamedTuple):
    """Two bodies joined directly. A pin of k bodies gives one of these for every pair."""

    kind: Literal["pin", "slide", "roll", "slip"]
    name: str  # of the point, slider or contact
    first: str  # the guide of a slide; the disc's body at a contact
    second: str


def joints(mechanism: Mechanism) -> list[Joint]:
    found = [
        Joint("pin", point, first, second)
        for point, bodies in mechanism.carriers.items()
        for first, second in combinations(bodies, 2)
    ]
    found += [Joint("slide", s.name, s.guide, s.block) for s in mechanism.sliders.values()]
    found += [
        Joint("roll" if c.rolls else "slip", c.name, c.disc.body, c.against.body) for c in mechanism.contacts
    ]
    return found


def neighbours(mechanism: Mechanism) -> dict[str, list[str]]:
    """The bodies joined to each body, in the file's order."""
    joined: dict[str, set[str]] = {name: set() for name in mechanism.bodies}
    for joint in joints(mechanism):
        joined[joint.first].add(joint.second)
        joined[joint.second].add(joint.first)
    order = {name: index for index, name in enumerate(mechanism.bodies)}
    return {name: sorted(others, key=order.__getitem__) for name, others in joined.items()}


def _bearings(mechanism: Mechanism, disc: Disc) -> set[str]:
    return set(mechanism.carriers[disc.centre]) if isinstance(disc.centre, str) else {disc.body}


def held_apart(mechanism: Mechanism, first: Disc, second: Disc) -> str | None:
    """The body that carries both centres, if one does."""
    both = _bearings(mechanism, first) & _bearings(mechanism, second)
    return next((body for body in mechanism.bodies if body in both), None)


def roller_and_cam(mechanism: Mechanism, contact: Contact) -> tuple[Disc, Disc] | None:
    """If a plain roller, which a follower carries, rolls on a disc that no link holds it to."""
    first, second = contact.disc, contact.against
    if (
        not (contact.rolls and isinstance(second, Disc))
        or contact.inside
        or held_apart(mechanism, first, second)
    ):
        return None
    for roller, cam in ((first, second), (second, first)):
        body = mechanism.bodies[roller.body]
        carried = list(body.points) == [roller.centre] and mechanism.carriers[next(iter(body.points))][1:]
        touching = sum(body.name in (each.disc.body, each.against.body) for each in mechanism.contacts)
        driven = any(drive.body == body.name for drive in mechanism.drives)
        if body.kind == "wheel" and carried and touching == 1 and roller.radius and not driven:
            return roller, cam
    return None


def meshes(mechanism: Mechanism) -> list[str]:
    """The rolling contacts whose bearings keep them together anyway: gear teeth, which leave two freedoms."""

    def held(contact: Contact) -> bool:
        other = contact.against
        if isinstance(other, Disc):
            return bool(held_apart(mechanism, contact.disc, other))
        face = other.within(mechanism.bodies[other.body])[1]
        for slider in mechanism.sliders.values():
            if isinstance(slider.track, BodyLine):
                track = slider.track.within(mechanism.bodies[slider.guide])[1]
                # A rack that slides past the wheel's bearing, or a bearing that slides along the rack.
                for rack, way, bearing in (
                    (slider.block, 1, slider.guide),
                    (slider.guide, track, slider.block),
                ):
                    if (
                        rack == other.body
                        and bearing in _bearings(mechanism, contact.disc)
                        and abs((face / way).imag) < 1e-12
                    ):
                        return True
        return False

    geared: list[Contact] = []
    bearing: list[Contact] = []
    for contact in (contact for contact in mechanism.contacts if contact.rolls):
        is_held = held(contact) or any(_between(mechanism, other, contact) for other in bearing)
        (geared if is_held else bearing).append(contact)
    return [contact.name for contact in geared]


def _between(mechanism: Mechanism, first: Contact, second: Contact) -> bool:
    """Whether one wheel runs between two parallel tracks, so that the first keeps it on the second."""
    for own, track in ((first.disc, first.against), (first.against, first.disc)):
        for same, other in ((second.disc, second.against), (second.against, second.disc)):
            if isinstance(own, Disc) and isinstance(same, Disc) and _concentric(own, same):
                if isinstance(track, Disc) and isinstance(other, Disc):
                    return _concentric(track, other)
                if isinstance(track, BodyLine) and isinstance(other, BodyLine):
                    (base, way), (other_base, other_way) = (_run(mechanism, line) for line in (track, other))
                    return base == other_base and abs((way / other_way).imag) < 1e-12
    return False


def _concentric(first: Disc, second: Disc) -> bool:
    return first.centre == second.centre and (isinstance(first.centre, str) or first.body == second.body)


def _run(mechanism: Mechanism, line: BodyLine) -> tuple[str, complex]:
    """The body that a line stays put in, though a rack may slide along it, and its direction there."""
    way = line.within(mechanism.bodies[line.body])[1]
    for slider in mechanism.sliders.values():
        if slider.block == line.body and isinstance(slider.track, BodyLine) and abs(way.imag) < 1e-12:
            return slider.guide, slider.track.within(mechanism.bodies[slider.guide])[1]
    return line.body, way


def pair_counts(mechanism: Mechanism) -> tuple[int, int]:
    """The pairs that leave one freedom (a pin of k bodies counts k - 1), and those that leave two."""
    rolling = sum(contact.rolls for contact in mechanism.contacts) - len(meshes(mechanism))
    pins = sum(len(bodies) - 1 for bodies in mechanism.carriers.values())
    return pins + len(mechanism.sliders) + rolling, len(mechanism.contacts) - rolling


def kutzbach(mechanism: Mechanism) -> int:
    lower, higher = pair_counts(mechanism)
    return 3 * (len(mechanism.bodies) - 1) - 2 * lower - higher


def link_numbers(mechanism: Mechanism) -> dict[str, int]:
    """Textbook numbers: the frame is 1, the drive 2, and the rest follow the chain, a loop at a time."""
    joined = neighbours(mechanism)
    grounded = set(joined[GROUND])
    onward: dict[str, list[str]] = {name: [] for name in mechanism.bodies}
    for joint in joints(mechanism):
        # Bodies that merely share a fixed pivot are not next to each other in the chain.
        if joint.kind != "pin" or joint.name not in mechanism.ground.points:
            onward[joint.first].append(joint.second)
            onward[joint.second].append(joint.first)
    order = {name: index for index, name in enumerate(mechanism.bodies)}
    numbers = {GROUND: 1}
    starts = [drive.body for drive in mechanism.drives[:1]] + joined[GROUND] + list(mechanism.bodies)
    stack = starts[::-1]
    while stack:
        body = stack.pop()
        if body not in numbers:
            numbers[body] = len(numbers) + 1
            stack += sorted(onward[body], key=lambda b: (b not in grounded, order[b]), reverse=True)
    return numbers


def output_body(mechanism: Mechanism) -> str | None:
    """The file's output, or else the last body in the chain that is joined to the ground."""
    if mechanism.output is not None:
        return mechanism.output
    numbers = link_numbers(mechanism)
    driven = {drive.body for drive in mechanism.drives}
    # The barrel of a driving cylinder is part of the drive.
    driven |= {mechanism.sliders[drive.slider].guide for drive in mechanism.drives if drive.slider}
    grounded = [body for body in neighbours(mechanism)[GROUND] if body not in mechanism.belts]
    return max(grounded, key=lambda body: (body not in driven, numbers[body]), default=None)


def floating_bodies(mechanism: Mechanism) -> list[str]:
    """The bodies that neither turn on a fixed pivot nor slide on a fixed guide, in the order of the chain."""
    held = {body for point in mechanism.ground.points for body in mechanism.carriers[point]}
    held |= {slider.block for slider in mechanism.sliders.values() if slider.guide == GROUND}
    return [body for body in link_numbers(mechanism) if body not in (*held, GROUND, *mechanism.belts)]
