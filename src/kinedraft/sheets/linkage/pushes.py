"""The straight arrow and the speed of a driven block or cylinder. Paper millimetres."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from kinedraft.mechanism.model import GROUND, BodyLine, Drive, Slider
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import Label
from kinedraft.sheets.linkage.data import rate_words
from kinedraft.sheets.linkage.places import Place, Wish, beside, keep_room, off, settle
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.room import LineTaste, Room
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.linkage.tracks import block_place, guide_side
from kinedraft.sheets.text.numbers import arrow_of

_HALF = 5.5  # of the arrow's length
_OVER_THE_LETTER = 9.0  # from the side of a block


class _Push(NamedTuple):
    middle: complex  # of the arrow
    side: complex  # that its speed is best on
    cost: float


def draw_push(figure: Figure, pose: Pose, drive: Drive) -> None:
    """At the block's leading face, behind it, or beside it: wherever is clear."""
    slider = pose.mechanism.sliders[drive.slider or ""]
    track, at = complex(pose.frames[slider.block].turn), block_place(figure, pose, slider)
    side = -guide_side(pose, slider)
    if isinstance(slider.track, BodyLine) and pose.mechanism.bodies[slider.guide].kind == "cylinder":
        at += 0.52 * (pose.line(slider.track)[0] - at)
        inward = sum(pose.points[point] - at for point in pose.mechanism.ground.points)
        side *= -math.copysign(1, (inward / side).real)
    way = track * math.copysign(1, drive.speed or drive.acceleration)
    label = figure.lettering(rate_words(drive, arrow_of(track * drive.acceleration)), at)
    pushes = _pushes(pose, slider, label.start, way, side)
    liked = min(pushes, key=lambda push: push.cost).middle
    figure.reserve(figure.mm(1) * (liked + k * _HALF * way) for k in (1.2, -1.2))
    keep_room(
        figure, label, liked + (0.4 + 0.06 * label.half.real) * (liked - label.start) + off(label, side, 2.0)
    )
    if figure.shows(at):
        figure.defer(partial(_draw, label, way, pushes))


def _pushes(pose: Pose, slider: Slider, at: complex, way: complex, side: complex) -> list[_Push]:
    fixed = slider.guide == GROUND
    pushes = [
        _Push(at + out * (BLOCK.imag + gap) + way * shift, out, 2.0 + 0.4 * gap + 0.15 * abs(shift) + cost)
        for out, cost in ((side, 0.0), (-side, 2.5))
        for gap in ((_OVER_THE_LETTER,) if fixed else (2.6, 5.5))
        for shift in (0.0, 7.0, -7.0)
    ]
    if fixed:
        ahead, rod = way * (BLOCK.real + _HALF), any((arm / way).real > 0.6 for arm in pose.arms(slider.pin))
        pushes += [_Push(at + ahead, side, 3.0 * rod), _Push(at - ahead, side, 1.0)]
    return pushes


def _draw(label: Label, way: complex, pushes: Sequence[_Push], figure: Figure) -> None:
    room, half, plans = Room(figure, label.start, 45.0), way * _HALF, []
    costs = room.line_costs(
        [(push.middle - 0.6 * half, push.middle + 0.6 * half) for push in pushes], LineTaste(2.0)
    )
    for cost, index in sorted((push.cost + costs[k], k) for k, push in enumerate(pushes))[:4]:
        middle, side, _ = pushes[index]
        tail, head = middle - half, middle + half
        places = beside(label, tail, head, (0.5, 0.75, 0.25, 1.0, 0.0), 2.0)
        places += [Place(end + off(label, out, 1.8), 0.6) for end, out in ((head, way), (tail, -way))]
        # The block's letter and number are still to come.
        near = 13.0 + label.half.real
        places = [
            Place(
                at, taste + 0.6 * max(near - abs(at - label.start), 0.0) + (((at - middle) / side).real < -1)
            )
            for at, taste, _, _ in places
        ]
        found = room.with_lines([(tail, head)]).arrange([Wish(label, places, names=0)])
        plans.append((cost + found.cost, tail, head, found.places[0]))
    _, tail, head, place = min(plans, key=lambda plan: plan[0])
    figure.tag = label.tag
    figure.arrow(tail * figure.scale, head * figure.scale, figure.style.component._replace(layer="drive"))
    settle(figure, label._replace(start=tail, end=head), place)
