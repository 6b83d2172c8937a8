"""Positions that no compass construction finds. A search says where they are, and they are drawn there."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import fields, replace
from typing import Any

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Drawn, Fact, Name, Phrase, Ref, Span
from kinedraft.board.marks import Swung
from kinedraft.mechanism.model import GROUND, AngleIs
from kinedraft.methods.chain import is_named
from kinedraft.methods.extremes.measures import body_words
from kinedraft.methods.extremes.position import Position
from kinedraft.methods.records import Space
from kinedraft.methods.reposing import Reposed


def construct_at(space: Space, method: str, number: int, found: Reposed, what: Fact) -> Position:
    """Draw the linkage at a pose that a search found. `what` says what happens there.

    At a limit the drive's own angle hardly fixes the pose, so another link's is set out.
    """
    setting, other, steps = found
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
    copy_steps(other.board, map(Ref, range(steps)), board, refs)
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
        return replace(fact, ref=refs[fact.ref], view=at.method)
    if isinstance(fact, tuple):
        return tuple(_relettered(at, part, refs) for part in fact)
    if isinstance(fact, Phrase | Span):
        return type(fact)(*[_relettered(at, getattr(fact, field.name), refs) for field in fields(fact)])
    return fact
