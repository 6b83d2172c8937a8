"""What an examiner calls a mechanism and its parts, where the chain is a classical one."""

from __future__ import annotations

import math
from typing import NamedTuple

from kinedraft.mechanism.grashof import grashof
from kinedraft.mechanism.loads import GasLoad
from kinedraft.mechanism.model import GROUND, BodyLine, Disc, Mechanism, Slider
from kinedraft.mechanism.recognise import cranks, four_bars, inverted_slider_cranks, slider_cranks
from kinedraft.mechanism.topology import pair_counts, roller_and_cam

_ROUND_PARTS = frozenset(
    (
        "annulus",
        "axle",
        "ball",
        "cam",
        "cylinder",
        "disc",
        "disk",
        "drum",
        "eccentric",
        "edge",
        "follower",
        "gear",
        "hub",
        "idler",
        "knife",
        "nose",
        "pin",
        "pinion",
        "planet",
        "pulley",
        "rim",
        "ring",
        "roller",
        "spool",
        "sprocket",
        "sun",
        "tip",
        "wheel",
    )
)


class Roles(NamedTuple):
    kind: str  # with its article: "a four-bar linkage". Empty if it has no usual name
    nouns: dict[str, str]  # of the bodies that have one: "crank", "connecting rod", "ram"


def roles(mechanism: Mechanism) -> Roles:
    """The more particular a name is, the later it is given."""
    found = [
        _by_joints(mechanism),
        _four_bars(mechanism),
        _engines(mechanism),
        _slotted_levers(mechanism),
        _two_slides(mechanism),
        _cams(mechanism),
    ]
    kind = "" if mechanism.contacts else next((each.kind for each in reversed(found) if each.kind), "")
    train = _train(mechanism)
    return Roles(kind or train.kind, {b: noun for each in (*found, train) for b, noun in each.nouns.items()})


def is_yoke(mechanism: Mechanism, body: str) -> bool:
    """Quicker than `roles`, which grows with the square of the links."""
    return _two_slides(mechanism).nouns.get(body) == "yoke"


def _by_joints(mechanism: Mechanism) -> Roles:
    nouns: dict[str, str] = {}
    fixed, bodies = mechanism.ground.points, mechanism.bodies
    lengths = [abs(b.points[p] - b.points[q]) for b in bodies.values() for p, q in b.bars]
    for body in bodies.values():
        if body.kind == "link" and not fixed.keys().isdisjoint(body.points) and body.placements:
            nouns[body.name] = "lever"
        if body.kind == "slotted" and body.aims_at in fixed:
            nouns[body.name] = "rod"
    for arm in cranks(mechanism):
        driven = any(drive.body == arm.body for drive in mechanism.drives)
        if driven and arm.length <= min(lengths, default=0.0) and 2 * arm.length < max(lengths):
            nouns[arm.body] = "crank"
    tied = {
        contact.disc.body for ends in mechanism.belts.values() for contact in ends if not contact.disc.radius
    }
    for slider in mechanism.sliders.values():
        if slider.guide == GROUND and isinstance(slider.track, BodyLine):
            hangs = slider.block in tied and abs(slider.track.within(mechanism.ground)[1].real) < 1e-9
            nouns[slider.block] = "load" if hangs else "slider"
    pinned = len(bodies) == 6 and pair_counts(mechanism) == (7, 0) and not mechanism.sliders
    return Roles("a six-bar linkage" if pinned else "", nouns)


def _four_bars(mechanism: Mechanism) -> Roles:
    driven, whole = {drive.body for drive in mechanism.drives}, len(mechanism.bodies) == 4
    for loop in (loop for loop in four_bars(mechanism)[:1] if whole or loop.crank.body in driven):
        revolving = grashof([bar.length for bar in loop]).revolving
        first, last = ("crank" if link in revolving else "rocker" for link in (1, 3))
        if len(mechanism.bodies) > 6:
            return Roles("", {loop.crank.body: "crank"} if first == "crank" else {})
        if first == last and whole:
            first, last = f"input {first}", f"output {last}"
        nouns = {loop.crank.body: first, loop.coupler.body: "coupler", loop.follower.body: last}
        return Roles("a four-bar linkage" if whole else "", nouns)
    return Roles("", {})


def _engines(mechanism: Mechanism) -> Roles:
    nouns: dict[str, str] = {}
    count, driven = len(mechanism.bodies), {drive.body for drive in mechanism.drives}
    engines, kind = slider_cranks(mechanism), ""
    gas = {
        load.slider
        for load in (mechanism.loading.loads if mechanism.loading else ())
        if isinstance(load, GasLoad)
    }
    from_dead_centre = any("DC" in getattr(condition, "typed", "") for condition in mechanism.pose)
    for engine in engines:
        links = (mechanism.bodies[arm.body] for arm in (engine.crank, engine.rod))
        if engine.slider.block in driven and all(len(link.points) > 2 for link in links):
            continue  # scissors, or a lift: nobody would call its arms a crank and a rod
        nouns.setdefault(engine.rod.body, "lever" if engine.rod.body in driven else "connecting rod")
        turns = engine.crank.length + abs(engine.offset) <= engine.rod.length
        if turns and (engine.crank.body in driven or count == 4):
            nouns[engine.crank.body] = "crank"
        if from_dead_centre or engine.slider.name in gas:
            nouns[engine.slider.block] = "piston"
        if count == 4:
            kind = f"{'an offset' if engine.offset else 'a'} slider-crank mechanism"
    if count == 6 and len(engines) == 2 and {nouns.get(e.crank.body) for e in engines} == {"crank"}:
        nouns |= {engine.slider.block: "piston" for engine in engines}
        kind = "a two-cylinder mechanism"
    elif count == 6 and len(engines) == 1 and (loops := four_bars(mechanism)):
        arm, engine = loops[0].follower, engines[0]
        bend = math.cos(arm.angle - engine.crank.angle)
        if {1, 3} <= {*grashof([bar.length for bar in loops[0]]).revolving}:
            kind = "a drag-link mechanism"
        elif engine.crank == arm and abs(engine.offset) < 0.2 * arm.length:
            kind = "a toggle mechanism"
        elif engine.crank.body == arm.body and bend < -0.999 and abs(engine.direction.real) < 1e-9:
            nouns[arm.body] = "beam"
    return Roles(kind, nouns)


def _slotted_levers(mechanism: Mechanism) -> Roles:
    count, driven = len(mechanism.bodies), {drive.body for drive in mechanism.drives}
    for slot in inverted_slider_cranks(mechanism)[:1]:
        if slot.slider.block in driven or not (slot.crank.body in driven or count == 4):
            break
        nouns = {slot.crank.body: "crank"}
        if slot.swinging_block or mechanism.bodies[slot.lever].kind == "cylinder":
            nouns |= {slot.lever: "rod"} if mechanism.bodies[slot.lever].kind != "cylinder" else {}
            # A cylinder that is driven round, as in a rotary engine, does not oscillate.
            named = count == 4 and slot.lever not in driven
            return Roles(
                "an oscillating-cylinder mechanism" if named else "", nouns if named or count > 4 else {}
            )
        nouns[slot.lever] = "slotted lever"
        rams = [engine.slider.block for engine in slider_cranks(mechanism) if engine.crank.body == slot.lever]
        if rams and count == 6:
            name = "Whitworth" if slot.crank.length > slot.frame.length else "crank and slotted-lever"
            return Roles(f"a {name} quick-return mechanism", nouns | {rams[0]: "ram"})
        return Roles("a crank and slotted-lever mechanism" if count == 4 else "", nouns)
    return Roles("", {})


def _cams(mechanism: Mechanism) -> Roles:
    driven = {drive.body for drive in mechanism.drives}
    pairs = ({c.disc.body, c.against.body} - {GROUND} for c in mechanism.contacts if not c.rolls)
    followers = [body for pair in pairs if pair & driven for body in pair - driven]
    for roller, cam in filter(None, (roller_and_cam(mechanism, contact) for contact in mechanism.contacts)):
        carriers = mechanism.carriers[str(roller.centre)] if cam.body in driven else ()
        followers += [body for body in carriers if body != roller.body][:1]
    return Roles("", dict.fromkeys(followers, "follower"))


def disc_words(mechanism: Mechanism, disc: Disc) -> str:
    """The cam; the left wheel; wheel w1. Beside the motor pulley, one called pulley is the driven pulley."""
    words = _disc_words(mechanism, disc)
    others = (_disc_words(mechanism, other) for other in mechanism.discs.values() if other != disc)
    if words == f"the {disc.name}" and any(other.endswith(f" {disc.name}") for other in others):
        drives = any(drive.body == disc.body for drive in mechanism.drives)
        return f"the {'fixed' if disc.body == GROUND else 'driving' if drives else 'driven'} {disc.name}"
    return words


def _disc_words(mechanism: Mechanism, disc: Disc) -> str:
    rolls = any(contact.rolls and disc in (contact.disc, contact.against) for contact in mechanism.contacts)
    noun, name = "wheel" if rolls else "disc" if disc.radius else "follower", disc.name.replace("_", " ")
    if not disc.radius and rolls:
        return disc.name  # the point that a cord is tied to
    if disc.teeth:
        noun = "gear"
    if any(contact.disc == disc for ends in mechanism.belts.values() for contact in ends):
        noun = "sprocket" if disc.teeth else "pulley"
    if name.lower().split()[-1] in _ROUND_PARTS:
        return f"the {name}"
    if name.lower().rstrip("0123456789 ") in _ROUND_PARTS:
        return name
    return (
        f"the {name} {noun}" if name.isalpha() and name.islower() and len(name) > 2 else f"{noun} {disc.name}"
    )


def body_name(mechanism: Mechanism, body: str) -> str:
    """As it stands in a sentence: BC; the planet; gear A; the belt."""
    kind = mechanism.bodies[body].kind if body in mechanism.bodies else ""
    if kind == "wheel":
        return disc_words(mechanism, mechanism.discs[body])
    return f"the {body}" if kind == "belt" and not body[-1].isdigit() else body


def racks(mechanism: Mechanism) -> dict[str, Slider]:
    """The blocks that are no more than a rack, or a bar that a wheel rolls on, by the name of the contact."""
    blocks = {
        s.block: s for s in mechanism.sliders.values() if s.guide == GROUND and isinstance(s.track, BodyLine)
    }
    return {
        contact.name: blocks[line.body]
        for contact in mechanism.contacts
        if contact.rolls
        and contact.disc.radius
        and isinstance(line := contact.against, BodyLine)
        and line.body in blocks
        if len(mechanism.bodies[line.body].points) == 1
        and not line.offset
        and abs(math.sin(line.angle)) < 1e-9
    }


def _train(mechanism: Mechanism) -> Roles:
    """A mechanism of wheels alone, but for an arm that carries some, or a rack."""
    wheels = [body for body in mechanism.bodies.values() if body.kind == "wheel"]
    carrying = {b for wheel in wheels for b in mechanism.carriers[next(iter(wheel.points))]}
    others = [b for b in mechanism.bodies.values() if b.kind not in ("ground", "wheel", "belt")]
    geared = {
        c.name for c in mechanism.contacts if c.disc.teeth or c.disc.name.lower().endswith(("pinion", "gear"))
    }
    nouns = {slider.block: "rack" if name in geared else "bar" for name, slider in racks(mechanism).items()}
    if len(wheels) == len(others) == 1 and [*nouns.values()] == ["rack"]:
        return Roles("a rack-and-pinion drive", nouns)
    if len(others) == 1 and others[0].name in carrying and others[0].kind == "link":
        toothed = all(disc.teeth for disc in mechanism.discs.values()) and not mechanism.belts
        pivoted = not mechanism.ground.points.keys().isdisjoint(others[0].points)
        return Roles(
            "an epicyclic gear train" if toothed and pivoted else "",
            {others[0].name: "arm"} if pivoted else {},
        )
    if (
        others
        or len(wheels) < 2
        or not all(disc.teeth for disc in mechanism.discs.values())
        or mechanism.belts
    ):
        return Roles("", nouns)
    if len(mechanism.discs) == len(wheels):
        return Roles("a simple gear train" if wheels[2:] else "a pair of gears", {})
    reverted = any(len(mechanism.carriers[point]) > 2 for point in mechanism.ground.points)
    return Roles("a reverted gear train" if reverted else "a compound gear train", {})


def turns_in_rpm(mechanism: Mechanism, body: str) -> bool:
    """Whether a speed is given in rpm too: that of a wheel or of a train's arm, if the drive's is."""
    own, rolling = mechanism.bodies[body], [contact for contact in mechanism.contacts if contact.rolls]
    rims = [rim for contact in rolling for rim in (contact.disc, contact.against) if isinstance(rim, Disc)]
    pivoted = own.kind == "link" and not mechanism.ground.points.keys().isdisjoint(own.points)
    geared = any(rim.radius and (rim.body == body or (pivoted and rim.centre in own.points)) for rim in rims)
    return (geared or own.kind == "wheel") and any(drive.speed_unit == "rpm" for drive in mechanism.drives)


def _two_slides(mechanism: Mechanism) -> Roles:
    sliders = sorted(mechanism.sliders.values(), key=lambda slider: slider.guide != GROUND)
    links = [body for body in mechanism.bodies.values() if body.kind == "link"]
    if len(mechanism.bodies) != 4 or len(sliders) != 2:
        return Roles("", {})
    if sliders[0].guide == GROUND and links and all(isinstance(s.track, BodyLine) for s in sliders):
        if sliders[1].guide == GROUND:
            return Roles("a double-slider mechanism", {links[0].name: "rod"})
        if sliders[1].guide == sliders[0].block and set(links[0].points) & set(mechanism.ground.points):
            return Roles("a Scotch yoke mechanism", {links[0].name: "crank", sliders[0].block: "yoke"})
    return Roles("", {})
