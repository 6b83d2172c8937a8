"""A crank too short to letter beside: its length goes under the caption, and its number on a leader."""

from __future__ import annotations

from typing import NamedTuple

from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words

_SHORT = 21.0  # millimetres


class ShortCrank(NamedTuple):
    centre: complex
    arm: complex

    def number(self, figure: Figure, words: Words) -> None:
        ends = self.centre + 0.15 * self.arm, self.centre + 0.5 * self.arm
        figure.label_line(*ends, words, size=SMALL, colour=figure.style.grey, ringed=True, off=1.0)


def short_crank(figure: Figure, pose: Pose, body: str) -> ShortCrank | None:
    if (ends := pose.crank(body)) is None or figure.window or len(pose.mechanism.bodies[body].points) > 2:
        return None
    centre, pin = (pose.points[point] for point in ends)
    return ShortCrank(centre, pin - centre) if 0 < abs(pin - centre) < figure.mm(_SHORT) else None
