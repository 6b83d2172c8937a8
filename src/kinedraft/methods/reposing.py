"""The space diagram of a pose that is known only from a search, constructed afresh by compass."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

from kinedraft.errors import MissedPose
from kinedraft.mechanism.model import GROUND, AngleIs, Mechanism, PointIs, PositionIs
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.topology import link_numbers, neighbours
from kinedraft.methods.records import Space
from kinedraft.methods.space import try_space

_SHARP = 1e-11  # of the mechanism's size: a pose drawn this near to the one sought has lost no digits
_SAME = 1e-4  # and one drawn this near is at least the same assembly
_TRIES = 6

_Setting = AngleIs | PositionIs


class Reposed(NamedTuple):
    setting: _Setting  # of the link that was set out first
    space: Space
    steps: int  # those of the space diagram, since polygons may be added to its board


def drawn_at(mechanism: Mechanism, sought: Motion, limit: bool) -> Reposed:
    """The space diagram of the pose on a board of its own, set out from the link that fixes it best."""
    near = {point: motion.position for point, motion in sought.points.items()}
    best: tuple[float, _Setting, Space] | None = None
    *few, whole = _poses(mechanism, sought, limit)
    # Tracing is slow, and at a limit it is not sharp, so every way is first tried by compass alone.
    ways = [(pose, False) for pose in few] + [(pose, True) for pose in few if not limit] + [(whole, True)]
    for (setting, *others), may_trace in ways:
        assert not isinstance(setting, PointIs)
        other = try_space(mechanism.posed((setting, *others), near), may_trace=may_trace)
        miss = _miss(other, sought) if other else math.inf
        if other and miss < (best[0] if best else _SAME):
            best = miss, setting, other
        if miss < _SHARP:
            break
    if best is None:
        raise MissedPose("the linkage cannot be constructed in a position that the equations give.")
    return Reposed(best[1], best[2], len(best[2].board.steps))


def _poses(mechanism: Mechanism, sought: Motion, limit: bool) -> Iterator[tuple[_Setting | PointIs, ...]]:
    """Ways of stating the pose, the likeliest to need only a compass first. The last sets out every link."""
    settings, fixed = _settings(mechanism, sought), mechanism.ground.points
    grounded = set(neighbours(mechanism)[GROUND])
    stated = {c.body for c in mechanism.pose if isinstance(c, AngleIs)}
    stated |= {mechanism.sliders[c.slider].block for c in mechanism.pose if isinstance(c, PositionIs)}

    def rank(body: str) -> tuple[bool, ...]:
        driven = body == mechanism.drives[0].body
        return driven and limit, body not in stated, not driven, body not in grounded

    order = sorted(settings, key=rank)
    if limit and (stuck := _stuck_far_off(mechanism, sought)):
        # No chain of dyads runs back from there to the drive, so both are set out.
        yield settings[stuck], settings[mechanism.drives[0].body]
    # Rolling puts no condition on a pose, so each wheel's own turn must be stated too.
    rolling = [contact for contact in mechanism.contacts if contact.rolls]
    wheels = {body for contact in rolling for body in (contact.disc.body, contact.against.body)}
    centres = {c.disc.centre for c in rolling if isinstance(c.disc.centre, str)} - set(fixed)
    # Nor does it say where a loose wheel has got to.
    if all(len(mechanism.carriers[centre]) > 1 for centre in centres):
        for body in order[:_TRIES]:
            yield settings[body], *[settings[wheel] for wheel in settings if wheel in wheels - {body}]
    yield *map(settings.__getitem__, order), *[PointIs(p, sought.points[p].position) for p in sorted(centres)]


def _stuck_far_off(mechanism: Mechanism, sought: Motion) -> str | None:
    """The first body that still moves at the drive's limit, unless it is in the drive's own loop."""
    rates = {name: abs(body.omega) for name, body in sought.bodies.items()}
    rates |= {
        s.block: abs(sought.sliders[name].velocity) / mechanism.size for name, s in mechanism.sliders.items()
    }
    numbers, fastest = link_numbers(mechanism), max(rates.values())
    first = next((body for body in numbers if rates[body] > 1e-3 * fastest), GROUND)
    return first if numbers[first] > 4 else None


def _settings(mechanism: Mechanism, sought: Motion) -> dict[str, _Setting]:
    """Each link's angle and each block's position."""
    settings: dict[str, _Setting] = {}
    drive = mechanism.drives[0]
    for name, body in mechanism.bodies.items():
        if body.kind not in ("ground", "block", "belt"):
            ends = (drive.start, drive.end) if name == drive.body else body.ends or (None, None)
            angle = cmath.phase(sought.bodies[name].frame.turn * body.direction(*ends))
            # From 0 to a whole turn, but a hair under 0 stays there.
            settings[name] = AngleIs(name, *ends, angle + math.tau * (angle < -1e-9))
    for name, slider in mechanism.sliders.items():
        settings[slider.block] = PositionIs(name, sought.sliders[name].position)
    return settings


def _miss(other: Space, sought: Motion) -> float:
    """A roller's spin is anyone's choice, so only the pins, centres, guides and flat faces count."""
    mechanism, frames = other.mechanism, other.frames
    centres = {disc.centre for disc in mechanism.discs.values()}
    pins = [point for point, bodies in mechanism.carriers.items() if len(bodies) > 1 or point in centres]
    gaps = [abs(other.board[other.points[p]] - sought.points[p].position) / mechanism.size for p in pins]
    guides = [slide.guide for slide in other.chain.slides]
    gaps += [abs(frames[body].turn - sought.bodies[body].frame.turn) for body in guides]
    return float(max(gaps, default=0.0))
