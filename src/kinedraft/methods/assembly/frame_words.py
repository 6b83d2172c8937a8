"""The first step of the space diagram in words: where the fixed points and guides go on the paper."""

from __future__ import annotations

import math

from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Drawn, Fact, Name, listed, phrase
from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism, PositionIs
from kinedraft.methods.assembly.branches import heading, is_square, way_words
from kinedraft.methods.chain import Chain, track_words

_MOST_POINTS = 4  # more than these are plotted from their coordinates


def say_frame(board: Board, mechanism: Mechanism, chain: Chain) -> None:
    places = mechanism.ground.points
    if len(places) > _MOST_POINTS:
        board.say("Plot the fixed points {} from their coordinates.", listed([*map(Name, places)]))
    elif places:
        origin, *others = places
        board.say("Mark the fixed point {}.", Name(origin))
        if mechanism.laid_out and mechanism.belts:
            board.say("The distance between two pulleys does not change their speeds.")
        elif mechanism.laid_out:
            board.say("The shafts of two gears are set apart so that their pitch circles touch.")
        for point in others:
            board.say(
                "Mark {}, {}.", Name(point), _offset(board, mechanism, places[point] - places[origin], origin)
            )
    lines = {slider.name: slider.track for slider in mechanism.sliders.values()}
    lines |= {t.stand_in: t.contact.against for t in chain.touches if isinstance(t.contact.against, BodyLine)}
    drawn: list[tuple[complex, complex]] = []
    for slide in (slide for slide in chain.slides if slide.guide == GROUND):
        line = lines[slide.name]
        assert isinstance(line, BodyLine)
        at, way = line.within(mechanism.ground)
        slack = 1e-9 * mechanism.size
        name = track_words(mechanism, chain, slide)
        if any(abs((way / other).imag) < 1e-9 and abs(((at - on) / way).imag) < slack for on, other in drawn):
            board.say("The same line serves as {}.", name)
        else:
            board.say("Draw {}, {}{}.", name, _lie(board, way), _where(board, mechanism, line, drawn))
        drawn.append((at, way))


def _length(board: Board, length: float) -> Fact:
    ref = board.given(abs(length))
    return phrase("{}{}", Amount(ref, "length"), Drawn(ref, "space", aside=True))


def _offset(board: Board, mechanism: Mechanism, offset: complex, origin: str) -> Fact:
    parts: list[Fact] = [
        phrase(f"{{}} {way_words(part)}", _length(board, abs(part)))
        for part in (complex(offset.real), 1j * offset.imag)
        if abs(part) > 1e-9 * mechanism.size
    ]
    return phrase("{} {}", listed(parts or ["at"]), Name(origin))


def _lie(board: Board, way: complex) -> Fact:
    if is_square(way):
        return "horizontal" if abs(way.real) > 0.5 else "vertical"
    slope = Amount(board.given(abs(math.atan(way.imag / way.real))), "angle")
    return phrase(f"rising to the {'right' if way.real * way.imag > 0 else 'left'} at {{}}", slope)


def _where(board: Board, mechanism: Mechanism, line: BodyLine, drawn: list[tuple[complex, complex]]) -> Fact:
    places, (at, way) = mechanism.ground.points, line.within(mechanism.ground)
    origin = line.through if isinstance(line.through, str) else next(iter(places), None)
    if origin is None:
        if not drawn:
            return ""
        gap = 1j * way * ((at - drawn[0][0]) / way).imag
        if abs((way / drawn[0][1]).imag) > 1e-9:
            return ", to cross the first"
        return phrase(f", {{}} {way_words(gap)} the first", _length(board, abs(gap)))
    gap = 1j * way * ((at - places[origin]) / way).imag
    if abs(gap) < 1e-9 * mechanism.size:
        return phrase(", through {}", Name(origin))
    if is_square(way):
        return phrase(", {}", _offset(board, mechanism, gap, origin))
    if isinstance(line.through, str):
        return phrase(
            f", passing {{}} from {{}} and {way_words(gap)} it", _length(board, abs(gap)), Name(origin)
        )
    return phrase(", through the point {}", _offset(board, mechanism, at - places[origin], origin))


def on_its_guide(board: Board, mechanism: Mechanism, condition: PositionIs) -> Fact:
    """400 mm (80.0 mm on paper) below the level of A."""
    track, places = mechanism.sliders[condition.slider].track, mechanism.ground.points
    if not isinstance(track, BodyLine) or track.body != GROUND:
        return phrase("{} along it", _length(board, condition.position))
    at, way = track.within(mechanism.ground)
    slack, start = 1e-9 * mechanism.size, phrase("the point that its position is given from")
    others = (s.track for s in mechanism.sliders.values() if s.guide == GROUND and s.track != track)
    if any(
        isinstance(other, BodyLine) and abs(other.within(mechanism.ground)[0] - at) < slack
        for other in others
    ):
        start = phrase("the point where the guides meet")
    if places:
        origin = track.through if isinstance(track.through, str) else next(iter(places))
        apart = (at - places[origin]) / way
        if abs(apart.real) < slack:
            across = "the level of {}" if abs(way.imag) > 0.5 else "the vertical through {}"
            words = across if is_square(way) else "the foot of the perpendicular from {}"
            start = phrase("{}" if abs(apart) < slack else words, Name(origin))
    if abs(condition.position) < slack:
        return phrase("at {}", start)
    way *= condition.position
    where = way_words(way) if is_square(way) else f"{heading(way)} from"
    return phrase(f"{{}} {where} {{}}", _length(board, condition.position), start)
