"""Where the fixed points and guides are: level and upright dimensions from the first of them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism, PointIs, Ring
from kinedraft.sheets.accuracy import LEAST_CRANK, crank_length
from kinedraft.sheets.drawing.dimensions import dimension_line
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.obstacles import Segment, Stretch, nearest_on
from kinedraft.sheets.linkage.data import bare
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import HATCH, PIVOT
from kinedraft.sheets.linkage.tracks import GUIDE, block_place, face_reach

_MOST_POINTS = 4  # more than these are listed by their coordinates
_TOO_DEAR = 10.0  # the cost of crossing a link

# Millimetres.
_STEPS = (12.5, 19.0, 25.5)  # from a feature to a dimension
_BETWEEN = 6.0  # from a dimension to the drawing
_CORNER = 19.0  # round a crank's corner
_SHORTEST = 3.0
_ABOVE_AND_BELOW = 48.0  # a figure, for a statement and a caption


class _Feature(NamedTuple):
    """A fixed point or a guide, in paper millimetres."""

    at: complex
    across: complex = 0j  # for a guide, the one direction in which it has a place
    stand: complex = 0j  # the way to a pivot's ground
    reach: float = 1.8  # of its own symbol

    def extension(self, foot: complex, later: float = 0.0) -> tuple[complex, complex] | None:
        """The line from it to a dimension, if it needs one."""
        way = (foot - self.at) / (abs(foot - self.at) or 1.0)
        gap = (PIVOT + HATCH + 1.0 if abs(way - self.stand) < 0.8 else self.reach) + later
        return (self.at + way * gap, foot + way * 1.2) if abs(foot - self.at) + 1.0 > gap else None


class _Dimension(NamedTuple):
    features: tuple[_Feature, _Feature]
    feet: tuple[complex, complex]
    taste: float  # its cost if it meets nothing
    cost: float = 0.0


def listed_points(mechanism: Mechanism) -> dict[str, complex]:
    """The points whose places are given as coordinates, not as dimensions."""
    posed = {c.point: c.at for c in mechanism.stated_pose if isinstance(c, PointIs)}
    unsized = {p: at for p, at in posed.items() if p not in mechanism.ground.points}
    if len(mechanism.ground.points) > _MOST_POINTS or len(unsized) > 1:
        return {**mechanism.ground.points, **posed}
    return {}


def _features(figure: Figure, pose: Pose, stands: Mapping[str, complex], needed: bool) -> list[_Feature]:
    mechanism = pose.mechanism
    points = [*mechanism.ground.points, *(c.point for c in mechanism.stated_pose if isinstance(c, PointIs))]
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


def draw_offsets(figure: Figure, pose: Pose, stands: Mapping[str, complex], needed: bool) -> None:
    """Unless they are `needed`, those that would run through the mechanism are left to the statement.

    A pivot then has both of its offsets or neither.
    """
    features, wanted = _features(figure, pose, stands, needed), []
    # They must not keep a mechanism off the page at the scale that its crank needs.
    crank = (crank_length(pose.mechanism) or math.inf) / figure.scale
    tallest = figure.style.area.height - _ABOVE_AND_BELOW if crank < 1.34 * LEAST_CRANK else math.inf
    for way in (1 + 0j, 1j):
        placed = [f for f in features if not f.across or abs((f.across / way).real) > 0.5]
        stations: dict[str, list[_Feature]] = {}
        for feature in sorted(placed, key=lambda f: abs(((f.at - placed[0].at) / way).real)):
            number = bare(pose.mechanism, ((feature.at - placed[0].at) / way).real * figure.scale)
            stations.setdefault(number, []).append(feature)
        home = stations.pop("0", [])
        wanted += [
            (number, there, _choices(figure, way, tallest, home, there)) for number, there in stations.items()
        ]
    if not needed:
        wanted = [(number, there, _clear(figure, pose, choices)[:5]) for number, there, choices in wanted]
        lost = {feature for _, there, choices in wanted if not choices for feature in there}
        wanted = [each for each in wanted if not lost.issuperset(each[1])]
    for k, (number, _, choices) in enumerate(wanted):
        # Each must also keep clear of those before it.
        if k or needed:
            choices = _priced(figure, pose, choices) if needed else _clear(figure, pose, choices)
        if choices:
            _ink(figure, pose, choices[0], number.lstrip("−"))


def _clear(figure: Figure, pose: Pose, choices: list[_Dimension]) -> list[_Dimension]:
    priced = _priced(figure, pose, choices)
    return [each for each in priced if each.cost < _TOO_DEAR and abs(each.feet[1] - each.feet[0]) > _SHORTEST]


def _choices(figure: Figure, way: complex, tallest: float, *stations: list[_Feature]) -> list[_Dimension]:
    """Parallel to `way`: beside each feature, between two, and outside all that is drawn in their span."""
    out = 1j * way
    low, high = sorted((station[0].at / way).real for station in stations)
    table = np.array(figure.obstacles.segments, float).reshape(-1, 6)
    ends = np.ascontiguousarray(table[:, :4]).view(complex) / way
    drawn = np.linspace(ends[:, 0], ends[:, 1], 6).ravel()
    spanned = drawn.imag[(drawn.real > low - 1) & (drawn.real < high + 1)]
    own = [(feature.at / out).real for station in stations for feature in station]
    levels = [level + side * step for level in own for side in (-1, 1) for step in _STEPS]
    levels += [(min(own) + max(own)) / 2]
    levels += [min([*spanned, *own]) - _BETWEEN, max([*spanned, *own]) + _BETWEEN]
    box, choices = (drawn.imag.min(), drawn.imag.max()), []
    for level in dict.fromkeys(round(float(level), 3) for level in levels):
        first, last = (min(station, key=lambda f: abs((f.at / out).real - level)) for station in stations)
        feet = (way * complex((first.at / way).real, level), way * complex((last.at / way).real, level))
        # It should not make the figure larger. Below it and on its left are the usual places.
        cost = 0.06 * max(box[0] - level, level - box[1], 0.0) + 0.4 * (
            (level > sum(own) / len(own)) == (way == 1)
        )
        if max(box[1], level) - min(box[0], level) > max(tallest if way == 1 else math.inf, box[1] - box[0]):
            cost += _TOO_DEAR
        choices.append(_Dimension((first, last), feet, cost))
    return choices


def _priced(figure: Figure, pose: Pose, choices: list[_Dimension]) -> list[_Dimension]:
    """The cheapest first."""
    scale, stretches, priced = figure.scale, list[Stretch](), []
    for choice in choices:
        stretches.append((*choice.feet, 3.4))
        stretches += [
            (*(f.extension(foot, 2.2) or (foot, foot)), 1.3)
            for f, foot in zip(choice.features, choice.feet, strict=True)
        ]
    met = figure.obstacles.crossings_of(stretches)
    wheels = [(pose.centre(disc) / scale, disc.radius / scale) for disc in pose.mechanism.discs.values()]
    cranks = [ends for drive in pose.mechanism.drives if (ends := pose.crank(drive.body))]
    # The corner of a crank, where its angle and arrow will go, is centred a little way along it.
    arms = [
        (pose.points[pivot] / scale, (pose.points[pin] - pose.points[pivot]) / scale) for pivot, pin in cranks
    ]
    corners = [pivot + arm / abs(arm) * min(max(0.5 * abs(arm), 10.0), 18.0) for pivot, arm in arms if arm]
    for k, choice in enumerate(choices):
        (start, end), cost = choice.feet, choice.taste
        worst, thin = _meeting(met[3 * k], start, end)
        cost += 2.0 * worst + 3.0 * thin
        cost += sum(14 for at, radius in wheels if abs(nearest_on(start, end, at) - at) < radius)
        cost += sum(0.5 * max(_CORNER - abs(nearest_on(start, end, at) - at), 0.0) for at in corners)
        for feature, foot, lines in zip(
            choice.features, choice.feet, met[3 * k + 1 : 3 * k + 3], strict=True
        ):
            if line := feature.extension(foot):
                worst, thin = _meeting(lines, *line)
                cost += 0.04 * abs(line[1] - line[0]) + worst + 0.3 * thin
                # A level one from the crank's pivot may be the line that its angle starts from.
                if abs((line[1] - line[0]).imag) > 1 or all(feature.at != pivot for pivot, _ in arms):
                    cost += sum(1.2 * max(13.0 - abs(nearest_on(*line, at) - at), 0.0) for at in corners)
        priced.append(choice._replace(cost=round(cost, 6)))
    return sorted(priced, key=lambda each: each.cost)


def _meeting(lines: Sequence[Segment], start: complex, end: complex) -> tuple[float, int]:
    """The cost of the worst thing that a line crosses or runs beside, and how many thin lines it meets."""
    way, worst, thin = (end - start) / abs(end - start), 0.0, 0
    for x0, y0, x1, y1, half, bold in lines:
        first, last = (complex(x0, y0) - start) / way, (complex(x1, y1) - start) / way
        link, rim = bold and half > 0.1, half > 0.25
        if not link and max(abs(first.imag), abs(last.imag)) < 0.01:
            continue  # a centre line or extension line that it shares
        beside = abs(last - first) > 8 and abs((last - first).imag) < 0.25 * abs(last - first)
        worst = max(worst, _TOO_DEAR if link or beside else 6.0 if bold else 3.0 * rim)
        thin += not (bold or rim)
    return worst, min(thin, 2)


def _ink(figure: Figure, pose: Pose, dimension: _Dimension, number: str) -> None:
    scale, outward = figure.scale, 0j
    for feature, foot in zip(dimension.features, dimension.feet, strict=True):
        if not feature.across and all(abs(feature.at - at / scale) > 0.01 for at in pose.points.values()):
            for arm in (1.5, 1.5j):
                figure.line(((feature.at - arm) * scale, (feature.at + arm) * scale), figure.style.dimension)
        if line := feature.extension(foot):
            # A solid line in line with a guide would look like more of the guide.
            pen = figure.style.centre if feature.across else figure.style.dimension
            figure.line([at * scale for at in line], pen)
            outward += line[1] - line[0]
    start, end = (foot * scale for foot in dimension.feet)
    dimension_line(
        figure, start, end, number, 1j if abs((end - start).real) > abs((end - start).imag) else -outward
    )
