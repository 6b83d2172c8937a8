"""A crank too short to letter beside: its length stands outside its circle, and its number on a leader."""

from __future__ import annotations

import cmath
from typing import NamedTuple

from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words

_SHORT = 21.0  # millimetres
_TURNS = (1.2, -1.2, 1.7, -1.7, 0.7, -0.7, 2.2, -2.2, 2.7, -2.7, 3.1)  # from the crank, the best first
_HALF = 7.0 + 2.0j  # of the room that its length takes
_CLEAR = 6.0  # millimetres from the pivot, of its bracket


class ShortCrank(NamedTuple):
    centre: complex
    arm: complex

    def letter(self, figure: Figure, words: Words) -> None:
        radius = max(abs(self.arm), figure.mm(_CLEAR))

        def crowding(way: complex) -> float:
            off = 1.5 * way + complex(way.real * _HALF.real, way.imag * _HALF.imag)
            middle, across = self.centre + way * radius + off * figure.mm(1), figure.mm(_HALF.real)
            return figure.crossings(middle - across, middle + across, _HALF.imag, thin=0.5)

        first, *others = sorted(
            (cmath.rect(1, cmath.phase(self.arm) + turn) for turn in _TURNS), key=crowding
        )
        elsewhere = [(self.centre + way * radius, way) for way in others]
        figure.label(self.centre + first * radius, words, towards=first, elsewhere=elsewhere)

    def number(self, figure: Figure, words: Words) -> None:
        ends = self.centre + 0.15 * self.arm, self.centre + 0.5 * self.arm
        figure.label_line(*ends, words, size=SMALL, colour=figure.style.grey, ringed=True, off=1.0)


def short_crank(figure: Figure, pose: Pose, body: str) -> ShortCrank | None:
    if (ends := pose.crank(body)) is None or figure.window or len(pose.mechanism.bodies[body].points) > 2:
        return None
    centre, pin = (pose.points[point] for point in ends)
    return ShortCrank(centre, pin - centre) if 0 < abs(pin - centre) < figure.mm(_SHORT) else None
