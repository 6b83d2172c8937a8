"""Grashof's law: which links of a four-bar loop can turn fully."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from kinedraft.mechanism.census import Loop, four_link_loops, pin_span
from kinedraft.mechanism.model import Mechanism

EQUAL = 1e-12  # of the longest link: lengths this alike differ by rounding alone


class Grashof(NamedTuple):
    """A four-bar with its first link fixed."""

    grade: int  # the class: 1 where s + l < p + q, 2 where it is greater, 3 where they are equal
    type: str  # the motion, or in class 3 "change-point", "parallelogram" or "kite"
    motion: str  # "crank-rocker", "double-crank", "double-rocker" or "triple-rocker"
    revolving: tuple[int, ...]  # which of links 1, 2 and 3 can turn fully


def grashof(lengths: Sequence[float]) -> Grashof:
    """The lengths run round the loop from the fixed link."""
    shortest, second, third, longest = sorted(lengths)
    slack = EQUAL * longest
    spare = second + third - shortest - longest
    if spare < -slack:
        return Grashof(2, "triple-rocker", "triple-rocker", ())
    # A shortest link turns fully on each of the others.
    short = [length - shortest <= slack for length in lengths]
    revolving = tuple(link for link in (1, 2, 3) if short[0] or short[link])
    motion = ("double-rocker", "crank-rocker", "double-crank")[(1 in revolving) + (3 in revolving)]
    if spare > slack:
        return Grashof(1, motion, motion, revolving)
    if second - shortest > slack:
        return Grashof(3, "change-point", motion, revolving)
    return Grashof(3, "parallelogram" if short[0] == short[2] else "kite", motion, revolving)


def four_bar_loops(mechanism: Mechanism) -> list[tuple[Loop, tuple[float, ...]]]:
    """Every loop of four pins with its lengths. Those through the ground come first."""
    if not mechanism.has_sizes:
        return []
    pinned = [loop for loop in four_link_loops(mechanism) if all(j.kind == "pin" for j in loop.joints)]
    sized = [(loop, tuple(pin_span(mechanism, loop, index) for index in range(4))) for loop in pinned]
    # A loop with no side, or one that closes only when pulled straight, is a structure.
    return [
        (loop, lengths)
        for loop, lengths in sized
        if min(min(lengths), sum(lengths) - 2 * max(lengths)) > EQUAL * max(lengths)
    ]
