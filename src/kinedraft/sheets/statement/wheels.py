"""Wheels, gears, cams and belts, in words. Each function tells one more of them, or else gives ""."""

from __future__ import annotations

from kinedraft.board.facts import Fact, Name, phrase
from kinedraft.mechanism.model import GROUND, BodyLine, Contact, Disc
from kinedraft.mechanism.roles import racks
from kinedraft.mechanism.topology import held_apart, roller_and_cam
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.statement.narrator import Narrator, sentence


def keyed_disc(tell: Narrator) -> Fact:
    """A further disc on a body that has been told."""
    for disc in tell.discs:
        if disc.body in tell.met:
            if not disc.radius:
                return sentence(" has {}.", tell.meet(disc.body), tell.meet_disc(disc))
            how = " turns as one with {}." if tell.whole_disc(disc.body) else " is fixed to {}."
            return sentence(how, tell.meet_disc(disc), tell.meet(disc.body))
    return ""


def rolling(tell: Narrator, name: str, motion: str) -> Fact:
    """A loose wheel that rolls on the frame, to open a statement with."""
    for pair in tell.contacts if tell.whole_disc(name) and not tell.pivot(name) else ():
        floor = isinstance(pair.against, BodyLine) and pair.against.body == GROUND
        if floor and pair.rolls and pair.disc.body == name and not pair.disc.teeth:
            tell.contacts.remove(pair)
            words = "{} rolls without slipping on {}" + (f", and turns {motion}" if motion else "")
            return phrase(words, tell.meet(name), _surface(tell, pair.against))
    return ""


def contact(tell: Narrator) -> Fact:
    for pair in tell.contacts:
        sides: list[Disc | BodyLine] = [pair.disc, pair.against]
        if pair.against.body in tell.mechanism.belts or not any(side.body in tell.met for side in sides):
            continue
        own, other = sides if pair.disc.body in tell.met else sides[::-1]
        is_rack = pair.name in racks(tell.mechanism)
        if isinstance(other, BodyLine) and other.body not in (*tell.met, GROUND) and not is_rack:
            return sentence(".", tell.alone(other.body))
        tell.contacts.remove(pair)
        toothed = any(isinstance(side, Disc) and side.teeth for side in sides)
        if toothed:
            how = "meshes internally with" if pair.inside else "meshes with"
        elif pair.rolls:
            inner = isinstance(own, Disc) and isinstance(other, Disc) and own.radius < other.radius
            how = "rolls without slipping " + ("on" if not pair.inside else "inside" if inner else "round")
        else:
            how = "bears on the inside of" if pair.inside else "bears on"
        words = [
            tell.introduced(side.body)
            if is_rack and isinstance(side, BodyLine)
            else _surface(tell, side, toothed)
            for side in (own, other)
        ]
        it = own.body == tell.subject and tell.whole_disc(own.body) == own
        if roller_and_cam(tell.mechanism, pair) == (other, own):
            return sentence(" drives {}, which rolls on it without slipping.", *words)
        return sentence(f" {how} {{}}.", "it" if it else words[0], words[1])
    return ""


def _surface(tell: Narrator, side: Disc | BodyLine, toothed: bool = False) -> Fact:
    if isinstance(side, BodyLine):
        return tell.line(side, "fixed rack", "rack") if toothed else tell.line(side, "surface", "flat face")
    if tell.whole_disc(side.body) == side:
        return tell.introduced(side.body)
    if side not in tell.discs:
        return tell.meet_disc(side)
    disc = tell.meet_disc(side)
    if side.body == GROUND:
        return phrase("{}, which is fixed", disc)
    return phrase("{} of {}", disc, tell.introduced(side.body))


def belt(tell: Narrator) -> Fact:
    mechanism = tell.mechanism
    for name, ends in mechanism.belts.items():
        if ends[0] not in tell.contacts or not any(end.disc.body in tell.met for end in ends):
            continue
        first, second = ends if ends[0].disc.body in tell.met else ends[::-1]
        tell.contacts = [pair for pair in tell.contacts if pair not in ends]
        noun = name.rstrip("0123456789 ")
        if held_apart(mechanism, first.disc, second.disc) and first.disc.radius and second.disc.radius:
            kind = "A crossed" if first.side != second.side else "An open" if noun == "belt" else "A"
            wheels = (_surface(tell, end.disc) for end in (first, second))
            slip = "" if first.disc.teeth else " without slipping"
            return phrase(f"{kind} {{}} runs{slip} from {{}} to {{}}.", noun, *wheels)
        words = "A taut {} runs without slipping from {} to {}."
        return phrase(words, noun, _cord_end(tell, first), _cord_end(tell, second))
    return ""


def _cord_end(tell: Narrator, end: Contact) -> Fact:
    """The side of a wheel is named as the figure shows it."""
    body = tell.mechanism.bodies[end.disc.body]
    if end.disc.radius:
        out = -Pose(tell.mechanism, tell.context.solved.space.frames).touch(end)[1]
        if abs(out.real) > abs(out.imag):
            side = "right-hand side" if out.real > 0 else "left-hand side"
        else:
            side = "top" if out.imag > 0 else "bottom"
        return phrase(f"the {side} of {{}}", _surface(tell, end.disc))
    if body.kind == "ground":
        return phrase("the fixed point {}", tell.at(end.disc.name))
    if body.kind == "block" and end.disc.name == next(iter(body.points)):
        return tell.introduced(body.name)
    return phrase("the point {} of {}", Name(end.disc.name), tell.introduced(body.name))
