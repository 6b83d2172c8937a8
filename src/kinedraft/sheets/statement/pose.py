"""The instant and the assembly, in words."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, Posed, listed, phrase
from kinedraft.mechanism.model import GROUND, AngleIs, Condition, PointIs, PositionIs, Ring
from kinedraft.methods.assembly.branches import heading, is_square, way_words
from kinedraft.sheets.catalogue import SHEETS
from kinedraft.sheets.linkage.data import coordinates, degrees
from kinedraft.sheets.questions import needs_the_instant
from kinedraft.sheets.statement.referrer import Referrer
from kinedraft.sheets.text.angles import in_full, sense

_MOST_SIDES = 4


def pose(refer: Referrer) -> Iterator[Fact]:
    mechanism, methods = refer.mechanism, refer.context.methods
    # Coordinates give the lengths too, so they stay where the instant does not matter.
    conditions = [
        condition
        for condition in mechanism.stated_pose
        if (not refer.floor if isinstance(condition, PointIs) else needs_the_instant(refer.context))
    ]
    shown = not methods or SHEETS[methods[0]].shows_the_instant
    sides = _assembly(refer)
    if facts := [_condition(refer, condition) for condition in conditions]:
        when = "instant shown" if shown else "given instant"
        yield phrase(f"At the {when} {{}}{{}}.", listed(facts), sides and phrase(", {}", sides))
    elif sides and not mechanism.unknowns and any(SHEETS[method].needs_the_assembly for method in methods):
        yield phrase("It is assembled {}.", sides)


def _assembly(refer: Referrer) -> Fact:
    """Which of the ways that the same data allow: with C above the line BD."""
    space = refer.context.solved.space
    if len(space.branches) > _MOST_SIDES or space.traced:
        return "with the links lying as in the figure"
    sides: list[Fact] = [phrase("{} {}", Name(branch.point), branch.where) for branch in space.branches]
    if len(sides) == 2 and space.branches[0].where == space.branches[1].where:
        points: list[Fact] = [Name(branch.point) for branch in space.branches]
        sides = [phrase("both {} {}", listed(points), space.branches[0].where)]
    return phrase("with {}", listed(sides)) if sides else ""


def _condition(refer: Referrer, condition: Condition) -> Fact:
    if isinstance(condition, AngleIs):
        return phrase(
            "{} is {}", refer.body(condition.body, condition.start, condition.end), Posed(condition)
        )
    if isinstance(condition, PositionIs):
        return _position(refer, condition)
    if refer.origin and not refer.plotted:
        offset = condition.at - refer.mechanism.ground.points[refer.origin]
        return phrase("{} is {}", Name(condition.point), refer.offset(offset, refer.origin))
    return phrase("{} is at {}", Name(condition.point), coordinates(refer.mechanism, condition.at))


def _position(refer: Referrer, condition: PositionIs) -> Fact:
    mechanism = refer.mechanism
    slider = mechanism.sliders[condition.slider]
    pin, track, length = Name(slider.pin), slider.track, refer.length(condition.position)
    if condition.typed:
        travel = refer.length(condition.position - condition.measured_from)
        words = "{} has {} still to go to {}" if " before " in condition.typed else "{} has moved {} from {}"
        return phrase(words, pin, travel, in_full(condition.typed.split()[-1]))
    if isinstance(track, Ring):
        angle = condition.position / track.radius
        words = f"{{}} is {{}} ({degrees(abs(angle))}) {sense(angle)} round its guide"
        return phrase(words + (" from the right-hand side" if slider.guide == GROUND else ""), pin, length)
    guide = mechanism.bodies[slider.guide]
    if guide.aims_at == slider.pin:
        return phrase("{} = {}", guide.name, length)
    (at, way), start = track.within(guide), refer.place(track.body, track.through)
    way *= refer.turn(guide.name) * (condition.position or 1)
    if slider.guide == GROUND and is_square(way):
        origin = track.through if isinstance(track.through, str) else refer.origin
        if origin and refer.is_zero((apart := (at - guide.points[origin]) * abs(way) / way).real):
            across = "the level of {}" if abs(way.imag) > abs(way.real) else "the vertical through {}"
            start = Name(origin) if refer.is_zero(apart.imag) else phrase(across, Name(origin))
        where = "at" if refer.is_zero(condition.position) else f"{length} {way_words(way)}"
        return phrase("{} is {} {}", pin, where, start)
    ends = guide.ends or ()
    on_the_bar = ends and track.through == ends[0] and not track.offset and guide.kind == "link"
    if on_the_bar and abs(track.within(guide)[1] - guide.direction(*ends)) < 1e-9 < condition.position:
        return phrase("{} is {} from {}", pin, length, start)
    if track.offset:
        start = phrase("the point of it nearest to {}", start)
    if refer.is_zero(condition.position):
        return phrase("{} is on its guide at {}", pin, start)
    return phrase(f"{{}} is {{}} {heading(way)} along its guide from {{}}", pin, length, start)
