"""A crank too short to letter beside: its length goes under the caption, and its number on a leader."""

from __future__ import annotations

from typing import NamedTuple

from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words

_SHORT = 21.0  # millimetres
_SHORT_WITH_ARROW = 26.0


class ShortCrank(NamedTuple):
    centre: complex
    arm: complex

    def number(self, figure: Figure, words: Words) -> None:
        ends = self.centre + 0.15 * self.arm, self.centre + 0.5 * self.arm
        figure.label_line(*ends, words, size=SMALL, colour=figure.style.grey, ringed=True, off=1.0)


def short_crank(figure: Figure, pose: Pose, body: str) -> ShortCrank | None:
    """An eccentric's throw counts as a crank."""
    drive = next((each for each in pose.mechanism.drives if each.body == body and not each.slider), None)
    own = pose.mechanism.bodies[body]
    if not drive or not (pivot := pose.pivot(body)) or figure.window:
        return None
    if own.kind == "wheel" or len(own.points) != 2:
        return None
    (arm,) = (pose.points[point] - pose.points[pivot] for point in own.points if point != pivot)
    shortest = _SHORT_WITH_ARROW if drive.speed or drive.acceleration else _SHORT
    return ShortCrank(pose.points[pivot], arm) if 0 < abs(arm) < figure.mm(shortest) else None
