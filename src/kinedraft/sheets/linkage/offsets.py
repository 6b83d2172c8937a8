"""Where the fixed points and guides are: level and upright dimensions from the first of them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism, PointIs, Ring
from kinedraft.page.bounds import around
from kinedraft.sheets.drawing.dimensions import dimension_line
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.obstacles import Segment, Stretch
from kinedraft.sheets.linkage.data import bare, dimension_text
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import HATCH
from kinedraft.sheets.linkage.tracks import GUIDE, block_place, face_reach

_MOST_POINTS = 4  # more than these are listed by their coordinates
_TOO_DEAR = 12.0  # the cost of crossing a link
# What the worst thing met and each thin line count for: on the dimension line, and on its extension lines.
_WEIGHTS = ((2.0, 3.0), (1.0, 0.3), (1.0, 0.3))
_BATCH = 4

# Millimetres.
_STEPS = (12.5, 19.0, 25.5)  # from a feature to a dimension
_BETWEEN = 6.0  # from a dimension to the drawing
_CORNER = 19.0  # round a crank's corner
_CLEAR = 3.4  # from a dimension line to any other line
_SHORTEST = 3.0
_FARTHEST = 110.0  # from a pivot to its dimension
_FAR_GUIDE = 60.0  # a dimension longer than this would run the whole length of the linkage
_SHORT_CRANK = 33.0  # at the next smaller scale it would be under 25 mm
_ABOVE_AND_BELOW = 48.0  # a figure, for a statement and a caption


class _Feature(NamedTuple):
    """A fixed point or a guide, in paper millimetres."""

    at: complex
    across: complex = 0j  # for a guide, the one direction in which it has a place
    stand: complex = 0j  # from a pivot to its ground
    reach: float = 1.8  # of its own symbol

    def extension(self, foot: complex, later: float = 0.0) -> tuple[complex, complex] | None:
        """The line from it to a dimension, if it needs one."""
        way = (foot - self.at) / (abs(foot - self.at) or 1.0)
        through = (self.stand * way.conjugate()).real > 0.68 * abs(self.stand)
        gap = (abs(self.stand) + HATCH + 1.0 if through else self.reach) + later
        return (self.at + way * gap, foot + way * 1.2) if abs(foot - self.at) + 1.0 > gap else None


class _Dimension(NamedTuple):
    features: tuple[_Feature, _Feature]
    feet: tuple[complex, complex]
    cost: float  # if it meets nothing


def listed_points(mechanism: Mechanism) -> dict[str, complex]:
    """The points whose places are given as coordinates, not as dimensions."""
    posed = {c.point: c.at for c in mechanism.stated_pose if isinstance(c, PointIs)}
    unsized = {p: at for p, at in posed.items() if p not in mechanism.ground.points}
    if len(mechanism.ground.points) > _MOST_POINTS or len(unsized) > 1:
        return {**mechanism.ground.points, **posed}
    return {}


def _features(figure: Figure, pose: Pose, stands: Mapping[str, complex], needed: bool) -> list[_Feature]:
    mechanism = pose.mechanism
    posed = [c.point for c in mechanism.stated_pose if isinstance(c, PointIs) and needed]
    points = [*mechanism.ground.points, *posed]
    found = [
        _Feature(pose.points[p] / figure.scale, 0j, stands.get(p, 0j))
        for p in points[: 1 if listed_points(mechanism) else None]
    ]
    sliders = [slider for slider in mechanism.sliders.values() if slider.guide == GROUND]
    curves = [(slider.track, block_place(figure, pose, slider), GUIDE + 2.8) for slider in sliders]
    curves += [
        (c.against, pose.touch(c)[0], face_reach(figure, c) / figure.scale + 1.5)
        for c in mechanism.contacts
        if isinstance(c.against, BodyLine) and c.against.body == GROUND
    ]
    for curve, at, reach in curves:
        if isinstance(curve, Ring):
            found.append(_Feature(pose.centre(curve) / figure.scale))
            continue
        way = pose.line(curve)[1]
        if min(abs(way.real), abs(way.imag)) < 1e-9:
            found.append(_Feature(at / figure.scale, 1j * way, reach=reach))
        elif needed and not isinstance(curve.through, str):
            found.append(_Feature(curve.through / figure.scale))
    discs = (disc for disc in mechanism.discs.values() if disc.body == GROUND)
    return found + [_Feature(pose.centre(disc) / figure.scale) for disc in discs]


def draw_offsets(
    figure: Figure, pose: Pose, stands: Mapping[str, complex], needed: bool, within: bool
) -> None:
    """Unless they are `needed`, those that would run through the mechanism are left to the statement.

    A pivot then has both of its offsets or neither. If `within`, none may make the figure larger.
    """
    features, site = _features(figure, pose, stands, needed), _Site(figure, pose)
    wanted = []
    for way in (1 + 0j, 1j):
        placed = [f for f in features if not f.across or abs((f.across / way).real) > 0.5]
        stations: dict[str, list[_Feature]] = {}
        for feature in sorted(placed, key=lambda f: abs(((f.at - placed[0].at) / way).real)):
            number = bare(pose.mechanism, ((feature.at - placed[0].at) / way).real * figure.scale)
            stations.setdefault(number, []).append(feature)
        home = stations.pop("0", [])
        for there in stations.values():
            far = abs(((there[0].at - placed[0].at) / way).real) > _FAR_GUIDE
            if far and not needed and all(feature.across for feature in there):
                continue
            choices = site.choices(way, (home, there), within)
            # A guide has only one offset, so it can wait until those before it are drawn.
            alone = all(feature.across for feature in there)
            wanted.append((there, choices, None if alone else site.best(choices, needed), alone))
    lost = {feature for there, _, best, alone in wanted if not (best or alone) for feature in there}
    before = len(figure.obstacles.segments)
    for there, choices, best, alone in wanted:
        # Each must also keep clear of those before it.
        if alone or (best and _may_meet(best, figure.obstacles.segments[before:])):
            best = site.best(choices, needed)
        if best and not lost.issuperset(there):
            length = abs(best.feet[1] - best.feet[0]) * figure.scale
            _ink(figure, pose, best, dimension_text(pose.mechanism, length, needed), site.corners)


def _may_meet(dimension: _Dimension, lines: Sequence[Segment]) -> bool:
    """Whether any line comes near the rectangle that holds a dimension and its extension lines."""
    box = around([*dimension.feet, *(feature.at for feature in dimension.features)]).grown(_CLEAR)
    return any(
        min(x0, x1) <= box.right
        and max(x0, x1) >= box.left
        and min(y0, y1) <= box.top
        and max(y0, y1) >= box.bottom
        for x0, y0, x1, y1, _, _ in lines
    )


class _Site:
    """The places for a dimension on one figure, and what each costs."""

    def __init__(self, figure: Figure, pose: Pose) -> None:
        self.figure, mechanism, scale = figure, pose.mechanism, figure.scale
        ends = figure.obstacles.ends
        # A moving pin needs room for its letter, on whichever side that goes.
        pins = [at / scale for point, at in pose.points.items() if point not in mechanism.ground.points]
        kept = [*figure.reserved, *(at + way for at in pins for way in (3, -3, 3j, -3j))]
        self.kept = [(at.real, at.imag) for at in kept]
        self.drawn = np.append((ends[:, :1] + np.diff(ends) * np.arange(6) / 5).ravel(), kept)
        self.wheels = [(pose.centre(disc) / scale, disc.radius / scale) for disc in mechanism.discs.values()]
        cranks = filter(None, (pose.crank(drive.body) for drive in mechanism.drives))
        arms = {pose.points[a] / scale: (pose.points[b] - pose.points[a]) / scale for a, b in cranks}
        self.pivots = arms.keys()
        # The corner of a crank, where its angle and arrow will go, is centred a little way along it.
        self.corners = [
            at + arm / abs(arm) * min(max(abs(arm) / 2, 10), 18) for at, arm in arms.items() if arm
        ]
        # A dimension must not keep a mechanism off the page at the scale that its crank needs.
        short = any(abs(arm) < _SHORT_CRANK for arm in arms.values())
        self.tallest = figure.style.area.height - _ABOVE_AND_BELOW if short else math.inf

    def choices(self, way: complex, stations: Sequence[list[_Feature]], within: bool) -> list[_Dimension]:
        """Parallel to `way`: beside each feature, between two, and outside all that lies in their span."""
        out, drawn = 1j * way, self.drawn / way
        low, high = sorted((station[0].at / way).real for station in stations)
        own = [(feature.at / out).real for station in stations for feature in station]
        spanned = np.append(drawn.imag[(drawn.real > low - 1) & (drawn.real < high + 1)], own)
        levels = [level + side * step for level in own for side in (-1, 1) for step in _STEPS]
        levels.append((min(own) + max(own)) / 2)
        for tier in (_BETWEEN, 2 * _BETWEEN):
            levels += [float(spanned.min()) - tier, float(spanned.max()) + tier]
        bottom, top, choices = float(drawn.imag.min()), float(drawn.imag.max()), []
        for level in dict.fromkeys(round(level, 3) for level in levels):
            first, last = (min(station, key=lambda f: abs((f.at / out).real - level)) for station in stations)
            feet = (way * complex((first.at / way).real, level), way * complex((last.at / way).real, level))
            # It should not make the figure larger. Below it and on its left are the usual places.
            more, above = max(bottom - level, level - top, 0.0), level > sum(own) / len(own)
            cost = 0.06 * more + 0.4 * (above == (way == 1))
            # A guide's extension line is only its own centre line, run on.
            cost += sum(
                abs(at - f.at) * (0.02 if f.across else 0.075)
                for at, f in zip(feet, (first, last), strict=True)
            )
            too_tall = way == 1 and top - bottom + more > self.tallest
            far = max(abs((f.at / out).real - level) * (not f.across) for f in (first, last)) > _FARTHEST
            if far or high - low < _SHORTEST or (more and (within or too_tall)):
                cost += _TOO_DEAR
            choices.append(_Dimension((first, last), feet, round(cost, 6)))
        return sorted(choices, key=lambda choice: choice.cost)

    def _intrusion(self, features: tuple[_Feature, _Feature], feet: tuple[complex, complex]) -> float:
        """The cost of its lines' lying on a wheel or by a crank, or where labels will go."""
        cost, (start, end) = 0.0, feet
        for at, radius in self.wheels:
            cost += 14.0 * (_gap(start, end, at) < radius)
        for at in self.corners:
            cost += 0.5 * max(_CORNER - _gap(start, end, at), 0.0)
        middle, span = (start + end) / 2, (end - start) / 2
        level = abs(span.real) > abs(span.imag)
        across, up = (abs(span.real), _CLEAR) if level else (_CLEAR, abs(span.imag))
        x, y = middle.real, middle.imag
        left, right, bottom, top = x - across, x + across, y - up, y + up
        cost += 8.0 * bool([1 for x, y in self.kept if left < x < right and bottom < y < top])
        for feature, foot in zip(features, feet, strict=True):
            # A level one from the crank's pivot may be the line that its angle starts from.
            if (level or feature.at not in self.pivots) and (line := feature.extension(foot)):
                for at in self.corners:
                    cost += 1.8 * max(13.0 - _gap(*line, at), 0.0)
                # It has to leave its own wheel, but should run through no other.
                for at, radius in () if feature.across else self.wheels:
                    cost += _TOO_DEAR * (_gap(*line, at) < radius < abs(feature.at - at))
        return cost

    def best(self, choices: list[_Dimension], needed: bool) -> _Dimension | None:
        """The choices come cheapest first, so few need testing against the lines."""
        best, least = None, math.inf if needed else _TOO_DEAR
        for start in range(0, len(choices), _BATCH):
            if choices[start].cost >= least:
                break
            batch = [choice for choice in choices[start : start + _BATCH] if choice.cost < least]
            batch = [_Dimension(ends, feet, cost + self._intrusion(ends, feet)) for ends, feet, cost in batch]
            batch, stretches = [choice for choice in batch if choice.cost < least], list[Stretch]()
            for (first, last), feet, _ in batch:
                lines = (first.extension(feet[0], 2.2), last.extension(feet[1], 2.2))
                stretches += [(*feet, _CLEAR), *((*(line or (feet[0], feet[0])), 1.3) for line in lines)]
            met = zip(stretches, self.figure.obstacles.crossings_of(stretches), strict=True)
            for choice in batch:
                cost = choice.cost
                for weights, ((tail, head, _), lines_met) in zip(_WEIGHTS, met, strict=False):
                    if lines_met and tail != head and cost < least:
                        worst, thin = _meeting(lines_met, tail, head)
                        cost += weights[0] * worst + weights[1] * thin
                if cost < least - 1e-6:
                    best, least = choice, cost
        return best


def _gap(start: complex, end: complex, point: complex) -> float:
    """From a level or upright line to a point."""
    apart, span = 2 * point - start - end, end - start
    x, y = abs(apart.real) - abs(span.real), abs(apart.imag) - abs(span.imag)
    return math.hypot(x if x > 0 else 0.0, y if y > 0 else 0.0) / 2


def _meeting(lines: Sequence[Segment], start: complex, end: complex) -> tuple[float, int]:
    """The cost of the worst thing that a line crosses or runs beside, and how many thin lines it meets."""
    way, worst, thin = (end - start) / abs(end - start), 0.0, 0
    for x0, y0, x1, y1, half, bold in lines:
        first, last = (complex(x0, y0) - start) / way, (complex(x1, y1) - start) / way
        link, rim, offs = bold and half > 0.1, half > 0.25, (abs(first.imag), abs(last.imag))
        if not link and max(offs) < 0.01:
            continue  # a centre line or extension line that it shares
        if bold and not link and min(offs) < 0.01:
            continue  # another dimension that ends on it
        length, rise = abs(last - first), abs(last.imag - first.imag)
        beside = length > 8 and rise < 0.25 * length
        cost = _TOO_DEAR + worst if link else _TOO_DEAR if beside else 7.0 if bold else 3.0 * rim
        worst = max(worst, cost)
        thin += not (bold or rim)
    return worst, min(thin, 2)


def _ink(figure: Figure, pose: Pose, dimension: _Dimension, number: str, corners: list[complex]) -> None:
    scale, outward = figure.scale, 0j
    for feature, foot in zip(dimension.features, dimension.feet, strict=True):
        if not feature.across and all(abs(feature.at - at / scale) > 0.01 for at in pose.points.values()):
            for arm in (1.5, 1.5j):
                figure.line(((feature.at - arm) * scale, (feature.at + arm) * scale), figure.style.dimension)
        if line := feature.extension(foot):
            # A solid line in line with a guide would look like more of the guide.
            pen = figure.style.centre if feature.across else figure.style.dimension
            # A second centre line over a guide's own would fill its gaps.
            if not (feature.across and figure.crossings(foot * scale, foot * scale, 0.01, thin=1.0)):
                figure.line([at * scale for at in line], pen)
            outward += line[1] - line[0]
    start, end = (foot * scale for foot in dimension.feet)
    # The figures go above the line, or on its inner side unless that is narrow or a crank needs it.
    by_a_crank = any(abs(sum(dimension.feet) / 2 - at) < 32 for at in corners)
    level = abs((end - start).real) > abs((end - start).imag)
    narrow = (
        min(abs(foot - f.at) for foot, f in zip(dimension.feet, dimension.features, strict=True))
        < _STEPS[0] - 1
    )
    dimension_line(figure, start, end, number, 1j if level else outward if by_a_crank or narrow else -outward)
