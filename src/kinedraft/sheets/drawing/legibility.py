"""What a place costs a label: how hard it is to read there, and how easily it is taken to name another thing.

The gaps from all places to all lines are worked out on arrays. With shapely they take over ten times as long:
6 to 21 ms more for each page of polygons, which the time allowed for an exam cannot spare.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from kinedraft.sheets.drawing.labels import Label
from kinedraft.sheets.drawing.obstacles import Obstacles
from kinedraft.sheets.drawing.places import GAP, Array, Places
from kinedraft.sheets.style import SMALL

BARRED = 1000.0  # the cost of touching

# Millimetres.
_CLEARANCE = 0.5  # from any ink
_MARGIN = 3.2  # that another line should be further than a label's own
_POINT_MARGIN = 2.5  # and another point
_BETWEEN = 2.45, 0.7  # the least from one label to the next, in a row and in a column
_OPEN = 8.0  # beyond which no line matters
_STROKE = 3.6  # a shorter thin line is part of a symbol or a curve
_MANY = 200  # lines, beyond which it pays to leave out those that are far away
_THIN = 0.2  # what a thin line counts for beside a heavy one


class Judge:
    def __init__(self, labels: Sequence[Label], obstacles: Obstacles) -> None:
        self.obstacles = obstacles
        table = obstacles.table
        self.start, self.end = table[:, 0] + 1j * table[:, 1], table[:, 2] + 1j * table[:, 3]
        self.pen = table[:, 4]
        self.weight = np.where(table[:, 5] > 0, 1.0, _THIN * (np.abs(self.end - self.start) > _STROKE))
        self.points = np.array(obstacles.points, complex)
        self.is_letter = np.array([label.end is None and not label.rank for label in labels])
        self.is_line = np.array([label.end is not None for label in labels])
        # The small figures of a dimension are known by their arrows, whatever else is near.
        self.wariness = np.array(
            [1.0 if each.ringed or each.runs[0].size > SMALL else 0.3 for each in labels]
        )
        self.clear = np.array([label.clear for label in labels])
        self.tail = np.array([label.start for label in labels], complex)
        self.span = np.array(
            [1 if label.end is None else label.end - label.start for label in labels], complex
        )

    def judged(self, places: Places) -> Places:
        """Those that touch nothing, with their whole costs."""
        near = self._near(places) if len(self.start) > _MANY else np.arange(len(self.start))
        gaps = _all_gaps(places, self.start[near], self.end[near], self.pen[near])
        least = gaps.min(axis=1, initial=_OPEN)
        free = least >= _CLEARANCE
        if self.obstacles.limits:
            way, limit = np.array(self.obstacles.limits).T
            reach = (places.centre[:, None] * way.conjugate()).real + _depth(places.half[:, None], way)
            free &= (reach <= limit.real).all(axis=1)
        counted = self.weight[near] > 0
        places, least, lines = places.take(free), least[free].astype(float), near[counted]
        gaps = gaps[:, counted][free].astype(float)
        # The less ink round it the better, which keeps it on the outside of a figure.
        ink = _lack(gaps, _OPEN) @ (self.weight * np.minimum(np.abs(self.end - self.start) / 10, 1))[lines]
        cost = places.cost + 2.0 * _lack(least, 1.2) + 0.5 * _lack(least, 2.2) + 3.0 * ink / (2 + ink)
        cost += self._crossings(places, lines) + self._rival_points(places)
        if self.is_line.any():
            cost += self._rival_lines(places, lines, gaps)
        if self.obstacles.boxes:
            cost += self._lettering(places)
        return places._replace(cost=cost).take(cost < BARRED)

    def _near(self, places: Places) -> Array:
        """The indices of the lines that could matter."""
        ends = np.concatenate((places.centre, places.anchor))
        low, high = complex(ends.real.min(), ends.imag.min()), complex(ends.real.max(), ends.imag.max())
        around = (high - low) / 2 + complex(places.half.real.max(), places.half.imag.max())
        return np.flatnonzero(_gaps((low + high) / 2, around, self.start, self.end) < _OPEN)

    def _lettering(self, places: Places) -> Array:
        """For the words that are in place already."""
        corners = np.array(self.obstacles.boxes, float).reshape(-1, 4).view(complex)
        centre, half = (corners[:, 1:] + corners[:, :1]) / 2, (corners[:, 1:] - corners[:, :1]) / 2
        cost = _closeness(places.centre - centre, places.half + half)
        if places.led.any():
            cost += BARRED * (places.led & _is_struck(centre, half, places))
        return np.asarray(cost.sum(axis=0))

    def _rival_lines(self, places: Places, lines: Array, gaps: Array) -> Array:
        """A line's label should be plainly nearer to it than to any other."""
        place, line = np.nonzero((gaps < GAP + _MARGIN) & self.is_line[places.owner][:, None])
        gap, line, owner = gaps[place, line], lines[line], places.owner[place]
        # In axes that put the label's own line from 0 to 1.
        tail, span = self.tail[owner], self.span[owner]
        start, end, centre = (
            (at - tail) / span for at in (self.start[line], self.end[line], places.centre[place])
        )
        ahead = _nearest(start, end, centre).imag * np.sign(centre.imag) * np.abs(span)
        in_line = (np.abs(start.imag) + np.abs(end.imag)) * np.abs(span) < 0.05
        low, high = np.minimum(start.real, end.real), np.maximum(start.real, end.real)
        own = in_line & (low < 0.01) & (high > 0.99)
        covered = in_line & (low < centre.real) & (centre.real < high)
        own_gap = places.reach[place] - 0.2
        # One that stays behind the label's own line, as in a thin triangle, is hardly a rival.
        beside = np.where(
            ahead > np.where(self.weight[line] < 1, 0.7, 0.05),
            4.0 * _lack(gap - GAP, _MARGIN) + 8.0 * _lack(gap - own_gap, 1.6) + 8.0 * (gap < own_gap + 0.3),
            5.0 * covered + 1.5 * _lack(gap - GAP, 1.2),
        )
        costs = np.where(places.led[place], 3.0 * _lack(gap - GAP, _MARGIN), beside * ~own)
        worst = np.zeros(len(places.owner))
        np.maximum.at(worst, place, costs * self.weight[line] * self.wariness[owner])
        return worst

    def _crossings(self, places: Places, lines: Array) -> Array:
        """For the lines between a label and what it names, and those that its leader could seem to end on."""
        clear = self.clear[places.owner]
        first = places.anchor + places.way * np.where(places.led, np.minimum(clear, 1.1) + 0.05, clear + 0.05)
        last = np.where(places.led, places.anchor + places.way * places.reach, places.centre)
        start, end, weight = self.start[lines], self.end[lines], self.weight[lines]
        crossed = _cross(first[:, None], last[:, None], start, end)
        between = np.where(
            self.is_line[places.owner], 20.0 * (crossed @ (weight == 1)), 10.0 * (crossed @ weight)
        )
        cost = np.where(places.led, crossed @ (2.0 * weight + 12.0 * weight**2), between * (clear < 1))
        if len(led := np.flatnonzero(places.led & self.is_line[places.owner])):
            anchors, index = np.unique(places.anchor[led], return_inverse=True)
            apart = np.abs(_nearest(start, end, anchors[:, None]) - anchors[:, None])
            # Its own line is one of them. Those at the ends of a speck cannot be avoided.
            doubt = np.maximum((_lack(apart, 3.0) @ weight) - 1, 0)[index]
            cost[led] += doubt * np.minimum(np.abs(self.span[places.owner[led]]), 9.0)
            # One that carried on a vector would seem to name that.
            turned = (end - start) / places.way[led, None]
            in_line = (np.abs(turned.imag) < 0.25 * np.abs(turned.real) - 1) & (apart[index] < 2.0)
            cost[led] += 4.0 * (in_line @ (weight == 1) > 0)
        if len(led := np.flatnonzero(places.led & self.is_letter[places.owner])):
            # A leader that carried on a vector would seem to move its end.
            one, other = ((at - places.anchor[led, None]) / places.way[led, None] for at in (start, end))
            far = np.where(np.abs(one) < 0.1, other, np.where(np.abs(other) < 0.1, one, 0))
            cost[led] += 6.0 * ((far.real < -4 * np.abs(far.imag) - _STROKE) @ (weight == 1))
        return np.asarray(cost)

    def _rival_points(self, places: Places) -> Array:
        """A point's letter should be plainly nearer to it than to any other. Leaders keep off all points."""
        centre, half, anchor = places.centre[:, None], places.half[:, None], places.anchor[:, None]
        gaps, other = _point_gaps(centre - self.points, half), np.abs(self.points - anchor) > 1e-3
        nearest = np.where(other, gaps, 99.0).min(axis=1, initial=99.0)
        own = _point_gaps(places.centre - places.anchor, places.half)
        letter = self.is_letter[places.owner] & ~places.led
        cost = np.where(letter, 9.0 * _lack(nearest - own, _POINT_MARGIN), 3.0 * _lack(nearest, 3.5))
        if places.led.any():
            seen = (self.points - anchor) / places.way[:, None]
            passed = (np.abs(seen.imag) < 1.3) & (seen.real > 1.2) & (seen.real < places.reach[:, None])
            cost += 8.0 * passed.any(axis=1) * places.led
        return np.asarray(cost)


def clash(one: Places, other: Places) -> Array:
    """What two labels cost each other. The arrays of the two are broadcast together."""
    cost = _closeness(one.centre - other.centre, one.half + other.half)
    for first, second in ((one, other), (other, one)):
        if first.led.any():
            cost = cost + BARRED * (first.led & _is_struck(second.centre, second.half, first))
    if one.led.any() and other.led.any():
        ends = (at for each in (one, other) for at in (each.anchor, each.anchor + each.way * each.reach))
        cost = cost + 8.0 * (one.led & other.led & _cross(*ends))
    return cost


def _closeness(apart: Array, halves: Array) -> Array:
    """Two labels side by side must not be read as one."""
    across = np.maximum(np.abs(apart.real) - halves.real, 0) / _BETWEEN[0]
    up = np.maximum(np.abs(apart.imag) - halves.imag, 0) / _BETWEEN[1]
    room = np.sqrt(across * across + up * up)
    return np.asarray(6.0 * _lack(room - 1, 1.4) + BARRED * (room < 1))


def _is_struck(centre: Array | complex, half: Array | complex, by: Places) -> Array:
    return _gaps(centre, half, by.anchor, by.anchor + by.way * by.reach) < 0.7


def _lack(room: Array, enough: float) -> Array:
    """1 where there is no room, and 0 where there is enough."""
    return np.asarray(np.square(np.maximum(1 - np.maximum(room, 0) / enough, 0)))


def _depth(half: Array | complex, way: Array | complex) -> Array:
    return np.asarray(half.real * np.abs(way.real) + half.imag * np.abs(way.imag))


def _gaps(centre: Array | complex, half: Array | complex, start: Array, end: Array) -> Array:
    """From boxes to lines: the widest gap across the page, up it, or square to the line."""
    middle, span = (start + end) / 2, (end - start) / 2
    normal = 1j * span / (np.abs(span) + 1e-12)
    x, y = centre.real - middle.real, centre.imag - middle.imag
    square = np.abs(x * normal.real + y * normal.imag) - _depth(half, normal)
    x, y = np.abs(x) - half.real - np.abs(span.real), np.abs(y) - half.imag - np.abs(span.imag)
    return np.asarray(np.maximum(np.maximum(x, y), square))


def _all_gaps(places: Places, start: Array, end: Array, pen: Array) -> Array:
    """The same from every place to the edge of every line. Most of the time goes here."""
    middle, span = (start + end) / 2, (end - start) / 2
    normal = 1j * span / (np.abs(span) + 1e-12)
    rows = [places.centre, places.half]
    x, y, wide, high = (part.astype(np.float32)[:, None] for row in rows for part in (row.real, row.imag))
    mx, my, nx, ny, dx, dy = (
        part.astype(np.float32) for row in (middle, normal, span) for part in (row.real, row.imag)
    )
    x, y = x - mx, y - my
    gaps = np.abs(x * nx + y * ny)
    gaps -= wide * np.abs(nx) + high * np.abs(ny)
    for apart, half, length in ((x, wide, dx), (y, high, dy)):
        np.abs(apart, out=apart)
        apart -= half
        apart -= np.abs(length)
        np.maximum(gaps, apart, out=gaps)
    gaps -= pen.astype(np.float32)
    return np.asarray(gaps)


def _point_gaps(apart: Array, half: Array) -> Array:
    x, y = np.abs(apart.real) - half.real, np.abs(apart.imag) - half.imag
    return np.asarray(np.sqrt(np.maximum(x, 0) ** 2 + np.maximum(y, 0) ** 2))


def _nearest(start: Array, end: Array, point: Array) -> Array:
    span = end - start
    along = ((point - start) * span.conjugate()).real / (np.abs(span) ** 2 + 1e-18)
    return np.asarray(start + span * np.minimum(np.maximum(along, 0), 1))


def _cross(a: Array, b: Array, c: Array, d: Array) -> Array:
    """Whether the line from a to b crosses that from c to d."""
    first, second, between = (b - a).conjugate(), (d - c).conjugate(), c - a
    turn = (first * second.conjugate()).imag
    near, far = (first * between).imag, (second * between).imag
    return np.asarray((near * (near + turn) < 0) & (far * (far + turn) < 0))
