"""A simulated draughtsman who shares nothing with the hand that sets the tolerance but its limits.

That hand errs evenly and afresh at every step. This one errs by a bell curve cut off at 0.5 mm and 0.5°,
has a set square that is always a little out and a rule that is a little long or short, slides along
the overlap of two lines that cross at a small angle, reads the rule to the nearest half millimetre and the
protractor to the nearest half degree, and rounds each sum to three figures.
"""

import numpy as np

from kinedraft.board.geometry import Circle, Line

MILLIMETRES, DEGREES = 0.5, 0.5
_PENCIL = 0.3  # the width of a line, in millimetres


def three_figures(value):
    with np.errstate(all="ignore"):
        step = 10.0 ** (np.floor(np.log10(np.abs(value) + 1e-300)) - 2)
    return np.round(value / step) * step


class Draughtsmen:
    """The `alter` of a replay by `count` students at once. `factors` multiplies some steps' results."""

    def __init__(self, board, scales, count, seed, factors=None):
        self.board, self.scales, self.count, self.factors = board, scales, count, factors or {}
        self.rng = np.random.default_rng(seed)
        self.out_of_true = self.bell(0.3 * DEGREES)
        self.stretch = 1 + self.bell(0.002)

    def bell(self, limit):
        return np.clip(self.rng.normal(0, limit / 2, self.count), -limit, limit)

    def blot(self, limit):
        return self.bell(limit) * np.exp(2j * np.pi * self.rng.random(self.count))

    def turned(self, direction):
        degrees = np.clip(self.out_of_true + self.bell(DEGREES), -DEGREES, DEGREES)
        return direction * np.exp(1j * np.radians(degrees))

    def __call__(self, ref, step, value, values):
        change = self.factors.get(ref)
        if change is not None:
            value = change(values) if callable(change) else value * change
        mm, action = self.scales.get(step.view, self.scales["space"]), step.instrument.action
        inputs = [values[source] for source in step.inputs]
        if action == "reckon" and step.instrument.name in ("product", "quotient", "radial", "Coriolis"):
            return value if np.iscomplexobj(value) else three_figures(value)
        if action in ("set-square", "protractor"):
            return Line(value.point, self.turned(value.direction))
        if action == "trace":
            return Line(value.point + mm * self.blot(MILLIMETRES), self.turned(value.direction))
        if action == "compass":
            return Circle(value.centre, value.radius * self.stretch + mm * self.bell(MILLIMETRES))
        if action == "lay-off":
            line, length = inputs
            drawn = abs(length) > 0.05 * mm
            return line.point + line.direction * (length * self.stretch + drawn * mm * self.bell(MILLIMETRES))
        if action == "intersect":
            return value + mm * (self.blot(MILLIMETRES) + self.overlap(inputs))
        if action in ("plot", "copy"):
            new = action == "plot" or abs(value - inputs[-2 if len(inputs) == 5 else 0]) > 0.05 * mm
            return value + new * mm * self.blot(MILLIMETRES)
        if action == "measure":
            size = np.abs(value)
            read = np.round((size / self.stretch / mm + self.bell(MILLIMETRES / 2)) * 2) / 2 * mm
            return read * np.where(size > 0, value / np.where(size > 0, size, 1), 1)
        if action == "measure-angle":
            return np.radians(np.round((np.degrees(value) + self.bell(DEGREES / 2)) * 2) / 2)
        return value

    def overlap(self, curves):
        if len(curves) != 2 or not all(isinstance(curve, Line) for curve in curves):
            return 0
        first, second = (curve.direction for curve in curves)
        second = second * np.sign((second / first).real + 1e-12)
        middle = (first + second) / abs(first + second)
        return middle * self.bell(_PENCIL / 2) / np.maximum(abs((first / middle).imag), 0.01)
