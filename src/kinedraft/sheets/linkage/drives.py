"""The arrow and speed of each drive, and the circle that a crank sweeps."""

from __future__ import annotations

import cmath
import math
from functools import cache
from itertools import islice, pairwise
from typing import NamedTuple

from kinedraft.board.facts import opening, phrase
from kinedraft.board.geometry import cross
from kinedraft.mechanism.model import GROUND, AngleIs, BodyLine, Drive, StatedMotion
from kinedraft.mechanism.roles import body_name
from kinedraft.mechanism.travel import posed_sweep
from kinedraft.methods.reach import crank_reach
from kinedraft.page.bounds import around
from kinedraft.sheets.drawing.dimensions import curved_arrow, extension_line, label_arc
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.obstacles import Stretch, nearest_on
from kinedraft.sheets.linkage.data import acceleration_text, speed_text
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.short_crank import short_crank
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.linkage.tracks import block_place, guide_side
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.numbers import NBSP, pointing, turning

# Of a curved arrow, the best first: its length, and the shares of it that may lie behind the link.
_SHAPES = ((12.0, (0.15, 0.74)), (6.5, (0.4, 0.0, 1.0)))
_COMPARED = 6  # of the arrows that are clear of other links
_LEAST_ARM = 12.0  # millimetres


class _Arrow(NamedTuple):
    radius: float  # in millimetres
    start: float
    sweep: float


def draw_crank_circles(figure: Figure, pose: Pose) -> None:
    """Only a driven link that is the shortest of all is taken for a crank, and only as far as it can turn."""
    mechanism, space = pose.mechanism, figure.spell.solved.space
    lengths = [abs(b.points[p] - b.points[q]) for b in mechanism.bodies.values() for p, q in b.bars]
    for drive in mechanism.drives:
        if (ends := pose.crank(drive.body)) is None:
            continue
        centre, pin = (pose.points[point] for point in ends)
        radius, box = abs(pin - centre), around(pose.points.values())
        if not figure.mm(5) < radius <= min(lengths, default=0.0) * (1 + 1e-9):
            continue
        if (reach := crank_reach(space, drive.body)) is None:
            continue
        (back, sweep), stated = reach, cmath.phase(space.board[space.points[ends[1]]] - centre)
        if radius >= 0.55 * max(box.width, box.height):
            # The whole of it would dwarf the mechanism.
            half = min(figure.mm(18) / radius, 0.5)
            ahead = half if sweep == math.tau else min(half, sweep - back)
            back = half if sweep == math.tau else min(half, back)
            sweep = back + ahead
        if sweep == math.tau:
            figure.circle(centre, radius, figure.style.centre)
        else:
            figure.arc(centre, radius, stated - back, sweep, figure.style.centre)


def draw_drives(figure: Figure, pose: Pose) -> None:
    before = figure.tag
    for drive in pose.mechanism.drives:
        figure.tag = before._replace(link=drive.body)
        if drive.stated and drive.by_point:
            _moving_point(figure, pose, drive.stated)
        elif drive.speed or drive.acceleration:
            (_pushing if drive.slider else _turning)(figure, pose, drive)
    figure.tag = before


def as_sliding(stated: StatedMotion) -> Drive:
    """A point's rates, in the form in which a slider's are printed. Positive is the way it moves."""
    gaining = (stated.along * stated.velocity.conjugate()).real >= 0
    acceleration = abs(stated.along) if gaining else -abs(stated.along)
    return Drive("", stated.point, abs(stated.velocity), acceleration, speed_unit=stated.speed_unit)


def _moving_point(figure: Figure, pose: Pose, stated: StatedMotion) -> None:
    if way := stated.velocity or stated.along:
        tail = pose.points[stated.point]
        head = tail + figure.mm(13.0) * way / abs(way)
        figure.arrow(tail, head, figure.style.component._replace(layer="drive"))
        words = _words(as_sliding(stated), pointing(stated.along)[0])
        figure.label_line((tail + head) / 2, head, words, size=SMALL)


def _words(drive: Drive, sense: str) -> str:
    lines = [speed_text(drive)] if drive.speed else []
    return "\n".join([*lines, f"{acceleration_text(drive)}{NBSP}{sense}"] if drive.acceleration else lines)


def _turning(figure: Figure, pose: Pose, drive: Drive) -> None:
    """A curved arrow across the driven link, and clear of every other."""
    body, pivot = pose.mechanism.bodies[drive.body], pose.pivot(drive.body)
    places = [pose.points[point] for point in (*body.points, *filter(None, [body.aims_at]))]
    discs = [disc for disc in pose.mechanism.discs.values() if disc.body == drive.body]
    centre = pose.points[pivot] if pivot else pose.centre(discs[0]) if discs else sum(places) / len(places)
    crank = pose.crank(drive.body)
    arm = (pose.points[crank[1]] if crank else max(places, key=lambda place: abs(place - centre))) - centre
    if discs and abs(arm) < figure.mm(_LEAST_ARM):
        # The disc is all there is to draw it on.
        off = pose.centre(discs[0]) - centre
        arm = cmath.rect(abs(off) + discs[0].radius, cmath.phase(off or arm))
    reach, along = abs(arm) / figure.scale, cmath.phase(arm)
    radii = [
        min(share * reach, most)
        for share, most in ((0.62, 17.0), (0.78, 24.0), (0.46, 13.0), (0.88, 34.0), (0.28, 8.0))
    ]
    radii = [radius for radius in radii if 3.5 < radius < reach - 2.2]
    radii.append(
        reach + 6.5
    )  # a link that is very short, or lies under another, is produced to meet its arrow
    words, pen = _words(drive, turning(drive.acceleration)), figure.style.component
    sense = math.copysign(1, drive.speed or drive.acceleration)
    arrows = [
        _Arrow(radius, along - behind * (sweep := sense * min(length / radius, 1.7)), sweep)
        for length, shares in _SHAPES
        for radius in radii
        for behind in shares
    ]
    for angle in pose.mechanism.stated_pose if short_crank(figure, pose, drive.body) else ():
        if (
            isinstance(angle, AngleIs)
            and angle.body == drive.body
            and 0 < sense * -posed_sweep(pose.mechanism, angle)[0] < 1.3
        ):
            # A narrow angle needs its own side of the crank for its figures.
            arrows = [
                arrow
                for arrow in arrows
                if (along - arrow.start) / arrow.sweep > 0.3 or abs(arrow.sweep) * arrow.radius < 7
            ]
    radius, start, sweep = _clearest(figure, pose, drive, centre, reach, arrows, words)
    if radius > reach:
        extension_line(figure, centre + arm, centre + cmath.rect(figure.mm(radius), along), 1.0)
    curved_arrow(figure, centre, radius, start, sweep, pen._replace(layer="drive"))
    if reach < _LEAST_ARM and drive.speed and not figure.window:
        name = opening(body_name(pose.mechanism, drive.body))
        figure.notes.append(phrase("{} turns at {}.", name, words.replace("\n", ", with ")))
        return
    # The speed goes by the part of the arrow that stands off the link.
    free = max(start - along, start + sweep - along, key=abs)
    # Failing that it goes beyond either end, since a leader would cross the link or the arrow.
    ends = [
        (centre + cmath.rect(figure.mm(radius), at), cmath.rect(1, at) * 1j * way)
        for at, way in ((start, -sense), (start + sweep, sense))
    ]
    label_arc(figure, centre, radius, along + 0.4 * free, 0.7 * free, words, pen.colour, ends)


def _clearest(
    figure: Figure, pose: Pose, drive: Drive, centre: complex, reach: float, arrows: list[_Arrow], words: str
) -> _Arrow:
    lines, mechanism = words.split("\n"), pose.mechanism
    half = complex(max(figure.style.font.width(line, SMALL) for line in lines) / 2, 1.7 * len(lines))
    others = [body for body in mechanism.bodies.values() if body.kind != "ground" and body.name != drive.body]
    # A slot in a block is drawn as wide as a block.
    edges = [
        (*edge, figure.mm(5.0 if body.kind == "block" else 2.8))
        for body in others
        for edge in pose.edges(body)
    ]
    edges += [
        (pose.points[s.pin], pose.points[s.pin], figure.mm(abs(BLOCK) + 0.8))
        for s in mechanism.sliders.values()
    ]
    edges = [edge for edge in edges if abs(nearest_on(*edge[:2], centre) - centre) < figure.mm(reach + 12)]

    @cache
    def arc_of(arrow: _Arrow) -> list[complex]:
        radius = figure.mm(arrow.radius)
        return [centre + cmath.rect(radius, arrow.start + arrow.sweep * k / 6) for k in range(7)]

    def trespass(arrow: _Arrow) -> float:
        """How many millimetres too near it comes to another link, and far more if it crosses one."""
        arc = arc_of(arrow)
        gaps = (abs(nearest_on(start, end, at) - at) - room for start, end, room in edges for at in arc)
        crossed = sum(_crosses(*chord, start, end) for start, end, _ in edges for chord in pairwise(arc))
        return 10 * crossed - min(gaps) / figure.scale

    def is_clear(arrow: _Arrow) -> bool:
        arc = arc_of(arrow)
        return all(abs(nearest_on(start, end, at) - at) >= room for start, end, room in edges for at in arc)

    clear = list(islice(filter(is_clear, (a for a in arrows if a.radius < reach)), _COMPARED))
    clear = clear or list(filter(is_clear, (a for a in arrows if a.radius > reach)))
    if not clear:
        return min(arrows, key=trespass)

    def under_label(arc: list[complex]) -> Stretch:
        way = (arc[4] - centre) / abs(arc[4] - centre)
        label = arc[4] + figure.mm(1) * (1.5 * way + complex(way.real * half.real, way.imag * half.imag))
        return label - figure.mm(half.real), label + figure.mm(half.real), half.imag

    hidden = figure.crossings_of([under_label(arc_of(arrow)) for arrow in clear])
    halves = [(start, end, 2.2) for arrow in clear for start, end in pairwise(arc_of(arrow)[::3])]
    crossed = figure.crossings_of(halves, thin=0.5)
    costs = [
        0.1 * k - 0.2 * abs(arrow.sweep) * arrow.radius + 0.3 * hidden[k] + sum(crossed[2 * k : 2 * k + 2])
        for k, arrow in enumerate(clear)
    ]
    return clear[costs.index(min(costs))]


def _crosses(a: complex, b: complex, c: complex, d: complex) -> bool:
    return bool(
        cross(b - a, c - a) * cross(b - a, d - a) < 0 and cross(d - c, a - c) * cross(d - c, b - c) < 0
    )


def _pushing(figure: Figure, pose: Pose, drive: Drive) -> None:
    slider = pose.mechanism.sliders[drive.slider or ""]
    track, at = complex(pose.frames[slider.block].turn), pose.points[slider.pin]
    way = track * figure.mm(math.copysign(5.0, drive.speed or drive.acceleration))
    side, words = -guide_side(pose, slider), _words(drive, pointing(track * drive.acceleration)[0])
    if slider.guide == GROUND:
        # It leaves the block's leading face, or pushes on the other if a link is in the way.
        blocked = any((arm / way).real > 0.8 / abs(way) for arm in pose.arms(slider.pin))
        face = block_place(figure, pose, slider) + way / 5.0 * (-BLOCK.real if blocked else BLOCK.real)
        tail, head = (face - 2.2 * way, face) if blocked else (face, face + 2.2 * way)
        figure.arrow(tail, head, figure.style.component._replace(layer="drive"))
        figure.label_line(tail, head, words, size=SMALL, towards=side)
        return
    if isinstance(slider.track, BodyLine) and pose.mechanism.bodies[slider.guide].kind == "cylinder":
        at += 0.4 * (pose.line(slider.track)[0] - at)
    offsets = [side * figure.mm(BLOCK.imag + gap) for gap in (2.6, 7.0)]
    offsets += [-side * figure.mm(BLOCK.imag + 2.6)]
    offsets += [offsets[0] + shift * way for shift in (1.6, -1.6)]
    offset = min(offsets, key=lambda off: figure.crossings(at + off - 1.2 * way, at + off + 1.2 * way, 1.0))
    tail, head = at + offset - way, at + offset + way
    figure.arrow(tail, head, figure.style.component)
    figure.label_line(tail, head, words, size=SMALL, towards=offset)
