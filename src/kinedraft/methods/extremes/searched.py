"""Positions that no compass construction finds. A search says where they are, and they are drawn there."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from typing import Any

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Drawn, Fact, Name, Phrase, Ref, Span
from kinedraft.board.marks import Swung
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import GROUND, AngleIs, Mechanism, PointIs, PositionIs
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.topology import neighbours
from kinedraft.methods.chain import is_named
from kinedraft.methods.extremes.measures import body_words
from kinedraft.methods.extremes.position import Position
from kinedraft.methods.records import Space
from kinedraft.methods.space import try_space

_SHARP = 1e-11  # of the mechanism's size: a pose drawn this near to the one sought has lost no digits
_SAME = 1e-4  # and one drawn this near is at least the same assembly
_TRIES = 6

_Setting = AngleIs | PositionIs


def construct_at(space: Space, method: str, number: int, sought: Motion, what: Fact, limit: bool) -> Position:
    """Draw the linkage at a pose that a search found. `what` says what happens there.

    At a limit the drive's own angle hardly fixes the pose, so another link's is set out.
    """
    setting, other = _drawn_apart(space.mechanism, sought, limit)
    at, board = Position(space, space.board, method, number), space.board
    board.begin(method)
    if isinstance(setting, AngleIs):
        body, value = setting.body, Amount(board.given(setting.angle), "angle", signed=True)
    else:
        body = space.mechanism.sliders[setting.slider].block
        value = Amount(board.given(setting.position), "length", signed=True)
    words = "Position {} is found by search, not by compass: {} with {} at {}. Construct the linkage there."
    board.say(words, str(number), what, body_words(space.mechanism, body), value)

    refs = {other.points[point]: space.points[point] for point in space.chain.bodies[GROUND]}
    refs[other.axes[GROUND]] = space.axes[GROUND]
    board.begin(method)
    copy_steps(other.board, map(Ref, range(len(other.board.steps))), board, refs)
    for instruction in other.board.written("space")[1:]:
        board.instructions[-1].sentences += [_relettered(at, s, refs) for s in instruction.sentences]
        arcs = [mark for _, mark in instruction.marks if isinstance(mark, Swung)]
        board.mark(*[Swung(refs[arc.circle], arc.through and refs[arc.through]) for arc in arcs])
    if not board.instructions[-1].sentences:
        board.say("Mark the moving points.")
    at.points = {p: refs[ref] for p, ref in other.points.items() if is_named(p) and not at.is_fixed(p)}
    at.axes = {body: refs[ref] for body, ref in other.axes.items() if body != GROUND}
    at.travels = {slider: refs[ref] for slider, ref in other.positions.items()}
    return at


def copy_steps(source: Board, steps: Iterable[Ref], board: Board, refs: dict[Ref, Ref]) -> None:
    """Work another board's steps on this one, adding to `refs` where each has gone."""
    for ref in steps:
        step = source.steps[ref]
        if ref in refs:
            continue
        if step.instrument is use.GIVEN:
            refs[ref] = board.given(source[ref])
        else:
            refs[ref] = board.do(step.instrument, *[refs[earlier] for earlier in step.inputs])


def _relettered(at: Position, fact: Any, refs: dict[Ref, Ref]) -> Any:
    """A fact of the space diagram's steps, as it reads for this position."""
    if isinstance(fact, Name):
        return at.name(fact.point)
    if isinstance(fact, Amount):
        return replace(fact, ref=refs[fact.ref])
    if isinstance(fact, Drawn):
        return Drawn(refs[fact.ref], at.method)
    if isinstance(fact, tuple):
        return tuple(_relettered(at, part, refs) for part in fact)
    if isinstance(fact, Phrase | Span):
        return type(fact)(*[_relettered(at, getattr(fact, field.name), refs) for field in fields(fact)])
    return fact


def _drawn_apart(mechanism: Mechanism, sought: Motion, limit: bool) -> tuple[_Setting, Space]:
    """The space diagram of the pose on a board of its own, set out from the link that fixes it best."""
    near = {point: motion.position for point, motion in sought.points.items()}
    best: tuple[float, _Setting, Space] | None = None
    for setting, *others in _poses(mechanism, sought, limit):
        assert not isinstance(setting, PointIs)
        other = try_space(mechanism.posed((setting, *others), near))
        miss = _miss(other, sought) if other else math.inf
        if other and miss < (best[0] if best else _SAME):
            best = miss, setting, other
        if miss < _SHARP:
            break
    if best is None:
        raise NotApplicable("the linkage cannot be drawn in the position that the search found.")
    return best[1:]


def _poses(mechanism: Mechanism, sought: Motion, limit: bool) -> Iterator[tuple[_Setting | PointIs, ...]]:
    """Ways of stating the pose, the likeliest to need only a compass first."""
    settings, fixed = _settings(mechanism, sought), mechanism.ground.points
    grounded = set(neighbours(mechanism)[GROUND])
    stated = {c.body for c in mechanism.pose if isinstance(c, AngleIs)}
    stated |= {mechanism.sliders[c.slider].block for c in mechanism.pose if isinstance(c, PositionIs)}

    def rank(body: str) -> tuple[bool, ...]:
        driven = body == mechanism.drives[0].body
        return driven and limit, body not in stated, not driven, body not in grounded

    order = sorted(settings, key=rank)
    # Rolling puts no condition on a pose, so each wheel's own turn must be stated too.
    rolling = [contact for contact in mechanism.contacts if contact.rolls]
    wheels = {body for contact in rolling for body in (contact.disc.body, contact.against.body)}
    for body in order[:_TRIES]:
        yield settings[body], *[settings[wheel] for wheel in settings if wheel in wheels - {body}]
    centres = {c.disc.centre for c in rolling if isinstance(c.disc.centre, str)} - set(fixed)
    yield *map(settings.__getitem__, order), *[PointIs(p, sought.points[p].position) for p in sorted(centres)]


def _settings(mechanism: Mechanism, sought: Motion) -> dict[str, _Setting]:
    """Each link's angle and each block's position."""
    settings: dict[str, _Setting] = {}
    drive = mechanism.drives[0]
    for name, body in mechanism.bodies.items():
        if body.kind not in ("ground", "block"):
            first, *rest = body.points
            ends = (drive.start, drive.end) if name == drive.body else (first, body.aims_at or rest[0])
            angle = cmath.phase(sought.bodies[name].frame.turn * body.direction(*ends))
            # From 0 to a whole turn, but a hair under 0 stays there.
            settings[name] = AngleIs(name, *ends, angle + math.tau * (angle < -1e-9))
    for name, slider in mechanism.sliders.items():
        settings[slider.block] = PositionIs(name, sought.sliders[name].position)
    return settings


def _miss(other: Space, sought: Motion) -> float:
    """A roller's spin is anyone's choice, so only the pins, guides and flat faces count."""
    mechanism, frames = other.mechanism, other.frames
    pins = [point for point, bodies in mechanism.carriers.items() if len(bodies) > 1]
    gaps = [abs(other.board[other.points[p]] - sought.points[p].position) / mechanism.size for p in pins]
    guides = [slide.guide for slide in other.chain.slides]
    gaps += [abs(frames[body].turn - sought.bodies[body].frame.turn) for body in guides]
    return float(max(gaps, default=0.0))
