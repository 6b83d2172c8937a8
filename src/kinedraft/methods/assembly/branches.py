"""Directions, and which of two crossings an assembly takes, in words that can be followed on the paper."""

from __future__ import annotations

from typing import NamedTuple

from kinedraft.board.facts import Fact, Name, Span, phrase
from kinedraft.board.geometry import cross


class AssemblyChoice(NamedTuple):
    point: str
    where: Fact  # "above BD"
    curves: Fact = ""  # "arcs about B and D cross"; none for a point that is laid off


def is_square(way: complex) -> bool:
    """Whether a direction is horizontal or vertical."""
    return min(abs(way.real), abs(way.imag)) <= 1e-9 * abs(way)


def heading(way: complex) -> str:
    """Upwards; down and to the left."""
    level, upright = "to the right" if way.real > 0 else "to the left", "up" if way.imag > 0 else "down"
    if not is_square(way):
        return f"{upright} and {level}"
    return level if abs(way.real) > abs(way.imag) else f"{upright}wards"


def way_words(way: complex) -> str:
    if abs(way.real) > abs(way.imag):
        return "to the right of" if way.real > 0 else "to the left of"
    return "above" if way.imag > 0 else "below"


def beside_line(at: complex, line: Span, start: complex, end: complex) -> Fact:
    """Above BD."""
    out = 1j * (end - start) * cross(end - start, at - start)
    return phrase(f"{way_words(out)} {{}}", line)


def along_line(at: complex, other: complex, name: Name, centre: complex) -> Fact:
    """Of the two places where an arc about a named centre cuts a line, the first: to the right of C."""
    gap = at - other
    ways = sorted((complex(gap.real), 1j * gap.imag), key=abs, reverse=True)
    for way in ways:
        if abs(way) > 0.2 * abs(gap) and ((other - centre) / way).real < 0 < ((at - centre) / way).real:
            return phrase(f"{way_words(way)} {{}}", name)
    # Both lie to one side of the centre.
    which = "upper" if gap.imag > 0 else "lower"
    if abs(gap.real) > abs(gap.imag):
        which = "right-hand one" if gap.real > 0 else "left-hand one"
    return f"at the {which} of the two points that the link can reach"
