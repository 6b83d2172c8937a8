"""The mechanism in words, told link by link from the drive to the output."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from kinedraft.board.facts import Fact, Name, listed, phrase
from kinedraft.mechanism.model import GROUND, BodyLine, Slider
from kinedraft.mechanism.topology import link_numbers
from kinedraft.sheets.statement import wheels
from kinedraft.sheets.statement.drives import turning
from kinedraft.sheets.statement.narrator import Narrator, sentence
from kinedraft.sheets.statement.referrer import Referrer
from kinedraft.sheets.text.numbers import stated, with_unit

_MOST_TOLD = 9  # links. The lengths of a longer chain are listed


def chain(tell: Narrator) -> Iterator[Fact]:
    mechanism = tell.mechanism
    order = [name for name in link_numbers(mechanism) if name != GROUND and name not in mechanism.belts]
    motions = {
        drive.body: turning(drive, tell.nouns.get(drive.body, "").endswith("rocker"))
        for drive in mechanism.drives
        if not drive.slider
    }
    # A driving cylinder is told from its barrel, and a block from the link that it slides on.
    guides = {slider.block: slider.guide for slider in tell.sliders if slider.guide != GROUND}
    starts = [guides.get(drive.body, drive.body) for drive in mechanism.drives] or order[:1]
    for index, name in enumerate(dict.fromkeys(starts)):
        motion = motions.get(name, "")
        words = wheels.rolling(tell, name, motion) or tell.alone(name, motion)
        yield phrase("In {}, {}.", tell.kind, words) if tell.kind and not index else sentence(".", words)
        yield from (sequels := tell.sequels())
        tell.subject = "" if sequels else name
    if sum(body.kind == "link" for body in mechanism.bodies.values()) > _MOST_TOLD:
        yield from _lengths(tell, order)
    while told := next(filter(None, (rule(tell, order) for rule in _RULES)), None):
        tell.subject = ""
        yield told
        yield from tell.sequels()
    if len(tell.modules) == 1:
        yield f"The module is {next(iter(tell.modules))}."
    yield from _frame(tell)


def pins(refer: Referrer) -> Iterator[Fact]:
    sizes: list[Fact] = [
        phrase("{} at {}", _diameter(refer, d), Name(pin)) for pin, d in refer.mechanism.pins.items()
    ]
    if sizes:
        yield phrase("The pin diameters are {}." if sizes[1:] else "The pin's diameter is {}.", listed(sizes))


def _diameter(refer: Referrer, length: float) -> str:
    return with_unit(stated(length * 1000), "mm") if refer.mechanism.unit[0] == "m" else refer.length(length)


def _lengths(tell: Narrator, order: list[str]) -> Iterator[Fact]:
    bodies = (tell.mechanism.bodies[name] for name in order if name not in tell.met)
    plain = [body.name for body in bodies if len(body.points) == 2 and tell.bars(body.name)]
    tell.met += plain
    if plain:
        yield phrase("The other links are {}.", listed([phrase("{} = {}", *tell.bars(b)[0]) for b in plain]))


def _frame(tell: Narrator) -> Iterator[Fact]:
    """The fixed points that no link has led to."""
    if places := [tell.at(point) for point in list(tell.fixed)]:
        if places[1:]:
            yield phrase(f"The other fixed points are {'; '.join(['{}'] * len(places))}.", *places)
        elif not isinstance(places[0], Name):
            yield phrase("The frame also has the point {}.", *places)
    if tell.plotted:
        yield f"Coordinates are in {tell.mechanism.unit[0]}."


def _reached(tell: Narrator, name: str) -> bool:
    """Whether it is pinned to a body that has been told."""
    return any(other in tell.met for others in tell.pins_of(name).values() for other in others)


def _slot(tell: Narrator, order: list[str]) -> Fact:
    """A block on a moving link, once that link or the block's pin has been reached."""
    for slider in tell.sliders:
        pinned = _reached(tell, slider.block)
        if slider.guide == GROUND or not (pinned or slider.guide in tell.met or _reached(tell, slider.guide)):
            continue
        guide = tell.mechanism.bodies[slider.guide]
        if guide.kind == "cylinder" and guide.aims_at == slider.pin:
            return _cylinder(tell, slider)
        pin, straight = Name(slider.pin), _along_the_link(tell, slider)
        if not straight and slider.guide not in tell.met:
            return sentence(".", tell.alone(slider.guide))
        if not straight and slider.pin in tell.mechanism.ground.points:
            return phrase("A block swivels on {}, and slides {}.", tell.at(slider.pin), tell.guide(slider))
        if not straight:
            return phrase("A block pinned at {} slides {}.", pin, tell.guide(slider))
        tell.guide(slider)
        if slider.pin in tell.mechanism.ground.points:
            rod = tell.meet(slider.guide)
            return sentence(" slides through a block that swivels on {}.", rod, tell.at(slider.pin))
        if slider.guide not in tell.met:
            others = (tell.mechanism.bodies[name] for name in tell.pins_of(slider.block).get(slider.pin, []))
            block = "A second block" if any(other.kind == "block" for other in others) else "A block"
            return phrase("{} pinned at {} slides along {}.", block, pin, tell.introduced(slider.guide))
        if holder := _unmet(tell, tell.pins_of(slider.block).get(slider.pin, [])):
            words = "A block that slides along {} is pinned at {} to {}."
            other = tell.introduced(holder) if tell.fixed_guide(holder) is None else None
            return phrase(words, slider.guide, pin, other or phrase("another{}", tell.held(holder)))
        return phrase("A block at {} slides along {}.", pin, slider.guide)
    return ""


def _along_the_link(tell: Narrator, slider: Slider) -> bool:
    """Whether the track is the line that its link is named by."""
    track, guide = slider.track, tell.mechanism.bodies[slider.guide]
    if not isinstance(track, BodyLine) or guide.ends is None:
        return False
    at, way = track.within(guide)
    return tell.is_zero(at.imag) and abs(way.imag) < 1e-9 and len(guide.bars) < 2


def _cylinder(tell: Narrator, slider: Slider) -> Fact:
    tell.guide(slider)
    pin, fixed = Name(slider.pin), slider.pin in tell.mechanism.ground.points
    if slider.guide not in tell.met:
        words = (
            "A piston rod pinned at {}, slides in {}." if fixed else "A piston rod pinned at {} slides in {}."
        )
        return phrase(words, tell.at(slider.pin), tell.introduced(slider.guide))
    if holder := _unmet(tell, tell.pins_of(slider.block).get(slider.pin, [])):
        return phrase("Its piston rod is pinned at {} to {}.", pin, tell.introduced(holder))
    return phrase("The piston rod of {} is pinned at {}.", slider.guide, tell.at(slider.pin))


def _unmet(tell: Narrator, names: list[str]) -> str | None:
    """The one of them to tell next: that which the frame holds, if there is one."""
    waiting = [name for name in names if name not in tell.met]
    return max(waiting, key=lambda name: _is_held(tell, name), default=None)


def _is_held(tell: Narrator, name: str) -> bool:
    rolls = any({c.disc.body, c.against.body} == {name, GROUND} for c in tell.contacts)
    return bool(tell.pivot(name) or tell.fixed_guide(name) or rolls)


def _rods(tell: Narrator, order: list[str]) -> Iterator[tuple[str, str, str]]:
    """Each floating link that has been reached, with a further pin of it and a body there."""
    for name in order:
        if name not in tell.met and tell.mechanism.bodies[name].kind == "link" and not tell.pivot(name):
            for pin, others in tell.pins_of(name).items() if _reached(tell, name) else ():
                if not set(others) & set(tell.met) and (other := _unmet(tell, others)):
                    yield name, pin, other


def _dyad(tell: Narrator, order: list[str]) -> Fact:
    """A floating link, and the rocker or slider that it drives."""
    for rod, _, output in _rods(tell, order):
        if slider := tell.fixed_guide(output):
            return sentence(" drives {} {}.", tell.meet(rod), tell.meet(output), tell.guide(slider))
        if _is_held(tell, output):
            return sentence(" drives {}.", tell.meet(rod), tell.introduced(output))
    return ""


def _floating_dyad(tell: Narrator, order: list[str]) -> Fact:
    for rod, pin, other in _rods(tell, order):
        if tell.mechanism.bodies[other].kind != "block":
            return sentence(" is pinned at {} to {}.", tell.meet(rod), Name(pin), tell.meet(other))
    return ""


def _guided(tell: Narrator, order: list[str]) -> Fact:
    """The blocks on fixed guides that have been reached."""
    sliders = [s for s in tell.sliders if s.guide == GROUND and _reached(tell, s.block)]
    if len(sliders) == 2:
        first, second = ((tell.meet(slider.block), tell.guide(slider)) for slider in sliders)
        return sentence(" moves {}, and {} {}.", *first, *second)
    return sentence(" moves {}.", tell.meet(sliders[0].block), tell.guide(sliders[0])) if sliders else ""


def _next_body(tell: Narrator, order: list[str]) -> Fact:
    """Any that is left, and first one that has been reached."""
    riding = {slider.block for slider in tell.sliders if slider.guide != GROUND}
    waiting = [name for name in order if name not in tell.met and name not in riding]
    name = max(waiting, key=lambda name: (_reached(tell, name), _is_held(tell, name)), default=None)
    return sentence(".", tell.alone(name)) if name else ""


# Each tells one more part if it can, or else gives "". The first that can has the turn.
_RULES: tuple[Callable[[Narrator, list[str]], Fact], ...] = (
    lambda tell, _: wheels.keyed_disc(tell),
    lambda tell, _: wheels.contact(tell),
    lambda tell, _: wheels.belt(tell),
    _slot,
    _guided,
    _dyad,
    _floating_dyad,
    _next_body,
)
