"""Where the fixed points and guides are: level and upright dimensions from the first of them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism, PointIs, Ring
from kinedraft.sheets.drawing.dimensions import dimension_line, extension_line
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.data import bare
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import HATCH, PIVOT

_MOST_POINTS = 4  # more than these are listed by their coordinates
_FIRST, _NEXT = 4.5, 6.0  # millimetres to the first dimension, and between one and the next


class _Feature(NamedTuple):
    at: complex
    across: complex = 0j  # for a guide, the one direction in which it has a place
    stand: complex = 0j  # the way to a pivot's ground


def listed_points(mechanism: Mechanism) -> dict[str, complex]:
    """The points whose places are given as coordinates, not as dimensions."""
    posed = {c.point: c.at for c in mechanism.stated_pose if isinstance(c, PointIs)}
    unsized = {p: at for p, at in posed.items() if p not in mechanism.ground.points}
    if len(mechanism.ground.points) > _MOST_POINTS or len(unsized) > 1:
        return {**mechanism.ground.points, **posed}
    return {}


def _features(pose: Pose, stands: Mapping[str, complex]) -> list[_Feature]:
    mechanism = pose.mechanism
    points = [*mechanism.ground.points, *(c.point for c in mechanism.stated_pose if isinstance(c, PointIs))]
    found = [
        _Feature(pose.points[p], 0j, stands.get(p, 0j))
        for p in points[: 1 if listed_points(mechanism) else None]
    ]
    curves = [(s.track, pose.points[s.pin]) for s in mechanism.sliders.values()]
    curves += [(c.against, pose.touch(c)[0]) for c in mechanism.contacts if isinstance(c.against, BodyLine)]
    for curve, at in curves:
        if curve.body != GROUND:
            continue
        if isinstance(curve, Ring):
            found.append(_Feature(pose.centre(curve)))
            continue
        way = pose.line(curve)[1]
        if min(abs(way.real), abs(way.imag)) < 1e-9:
            found.append(_Feature(at, 1j * way))
        elif not isinstance(curve.through, str):
            found.append(_Feature(curve.through))
    return found + [_Feature(pose.centre(disc)) for disc in mechanism.discs.values() if disc.body == GROUND]


def draw_offsets(figure: Figure, pose: Pose, stands: Mapping[str, complex]) -> None:
    features = _features(pose, stands)
    for feature in features:
        if not feature.across and all(abs(feature.at - at) > figure.mm(0.01) for at in pose.points.values()):
            for arm in (figure.mm(1.5), 1j * figure.mm(1.5)):
                figure.line((feature.at - arm, feature.at + arm), figure.style.dimension)
    for way in (1 + 0j, 1j):
        placed = [f for f in features if not f.across or abs((f.across / way).real) > 0.5]
        if placed:
            _along(figure, pose.mechanism, placed, way)


def _along(figure: Figure, mechanism: Mechanism, features: list[_Feature], way: complex) -> None:
    """Dimensions parallel to `way`, the shortest nearest the mechanism."""
    origin = features[0]
    stations: dict[str, list[_Feature]] = {}
    for feature in features:
        stations.setdefault(bare(mechanism, ((feature.at - origin.at) / way).real), []).append(feature)
    home = stations.pop("0")
    for number, there in sorted(
        stations.items(), key=lambda station: abs(((station[1][0].at - origin.at) / way).real)
    ):
        low, high = sorted((f.at / way).real for f in (origin, there[0]))
        out, level, ends = min(
            (
                _side(figure, way, out, low, high, (home, there))
                for out in ((-1j, 1j) if way == 1 else (-1 + 0j, 1 + 0j))
            ),
            key=lambda side: (
                sum(side[1] - (f.at / side[0]).real for f in side[2]) * (1.6 if side[0] in (1j, 1) else 1)
            ),
        )
        feet = [f.at + out * (level - (f.at / out).real) for f in ends]
        for feature, foot in zip(ends, feet, strict=True):
            gap = 11.0 if feature.across else PIVOT + HATCH + 1.0 if feature.stand == out else 1.8
            extension_line(figure, feature.at, foot, gap)
        dimension_line(figure, feet[0], feet[1], number.lstrip("−"), -out)


def _side(
    figure: Figure, way: complex, out: complex, low: float, high: float, stations: tuple[list[_Feature], ...]
) -> tuple[complex, float, list[_Feature]]:
    """How far out a dimension must stand to clear the drawing, and the features that it would start from."""
    ends = [max(station, key=lambda feature: (feature.at / out).real) for station in stations]
    level = max(
        (feature.at / out).real / figure.scale + _NEXT * (not feature.across) - 16 * bool(feature.across)
        for feature in ends
    )
    low, high = low / figure.scale + 0.1, high / figure.scale - 0.1
    for x0, y0, x1, y1, _, _ in figure.obstacles.segments:
        if max(x0 * out.real + y0 * out.imag, x1 * out.real + y1 * out.imag) + _FIRST <= level:
            continue
        start, end = complex(x0, y0), complex(x1, y1)
        first, last = (start / way).real, (end / way).real
        if max(first, last) > low and min(first, last) < high:
            if abs(last - first) > 1e-9:
                slope = (end - start) / (last - first)
                start, end = [start + slope * (min(max(at, low), high) - first) for at in (first, last)]
            level = max(level, (start / out).real + _FIRST, (end / out).real + _FIRST)
    return out, level * figure.scale, ends
