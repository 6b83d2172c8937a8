"""Enlarged details of the knots of a diagram: the places where points lie too close together to read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import combinations
from typing import NamedTuple

from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import SPECK
from kinedraft.sheets.scales import round_scale
from kinedraft.sheets.section import LEAST_SIDE, Diagram

UNSEEN = 3e-3  # of a diagram's size: less than this is thinner than a pencil line, and is not enlarged
_FINEST = 1e-3  # and less than this is lost in the three figures that values are given to

# Millimetres on a detail.
_LEAST_RADIUS = 16.0
_BORDER = 10.0  # round the knot, for its labels
_PER_POINT = 11.0  # of the width that a knot is drawn
_UNDER_RESULTS = 42.0  # and the most that it is widened to, to make its shortest line long enough
_NAMED = 11.0  # for a name
_CLEAR = 12.0  # between two points, which is enough
_WIDEST_KNOT = 20.0  # on the diagram itself
_ONE_KNOT = 2.5  # on the diagram too: specks this close share a detail
_LEAST_ENLARGED = 1.9
_NUMERALS = ("I", "II", "III", "IV")


class Gap(NamedTuple):
    """Two points, and how many millimetres apart on paper they must be."""

    start: complex
    end: complex
    least: float  # or they make a knot by themselves
    near: float = 0.0  # or they make one together with a third
    lost: float = 0.0  # closer than this they look like one point, which needs no detail

    @property
    def length(self) -> float:
        return abs(self.end - self.start)


class Window(NamedTuple):
    points: tuple[complex, ...]
    centre: complex
    radius: float
    scale: float

    def ring(self, scale: float) -> float:
        """Its radius in millimetres on the diagram: tight round a speck, else wide enough for the letters."""
        reach = _circle_round(self.points)[1] / scale
        return max(self.radius / scale, reach + 6.0) if reach > 2.6 else reach + 1.6


class Details:
    """Called with a diagram's scale, it gives the enlargements that this scale needs."""

    def __init__(
        self,
        view: str,
        dimension: str,
        draw: Callable[[Figure], None],
        gaps: Iterable[Gap],
        extent: Sequence[complex],
        unit: float = 1.0,
        undrawn: Sequence[complex] = (),
    ) -> None:
        """Their scales are round multiples of the `unit`. Only the spares allow for `undrawn` points."""
        self.view, self.dimension, self.draw, self._unit = view, dimension, draw, unit
        box = around(extent)
        self._side = max(box.width, box.height)
        whole = around([*extent, *undrawn])
        self._speck = SPECK / LEAST_SIDE * max(whole.width, whole.height)
        self._unseen = UNSEEN * self._side
        self._gaps = sorted(
            (gap for gap in gaps if gap.length > _FINEST * self._side), key=lambda gap: gap.length
        )
        self._windows: dict[float, list[Window]] = {}

    def windows(self, scale: float) -> list[Window]:
        if scale not in self._windows:
            knots = self._knots(scale)[: len(_NUMERALS)]
            # The tightest comes first, since it has the best claim to stay with its diagram.
            self._windows[scale] = sorted(
                (self._window(knot, scale) for knot in knots), key=lambda w: w.scale
            )
        return self._windows[scale]

    def _knots(self, scale: float) -> list[list[complex]]:
        """Points are gathered from the closest pair outwards, while a detail can still hold them."""
        clusters: list[list[complex]] = []
        tight: list[complex] = []
        for gap in self._gaps:
            if gap.length >= _WIDEST_KNOT * scale:
                break
            if self._unseen < gap.length < max(gap.least, gap.near) * scale:
                joined = [cluster for cluster in clusters if gap.start in cluster or gap.end in cluster]
                points = list(dict.fromkeys([*(at for one in joined for at in one), gap.start, gap.end]))
                if 2 * _circle_round(points)[1] <= _WIDEST_KNOT * scale:
                    place = clusters.index(joined[0]) if joined else len(clusters)
                    clusters = [cluster for cluster in clusters if cluster not in joined]
                    clusters.insert(place, points)
                    tight += [gap.start] if gap.lost * scale <= gap.length < gap.least * scale else []
        knots: list[list[complex]] = []
        for cluster in clusters:
            if self._distinct(cluster) > 2 or any(at in cluster for at in tight):
                # Two rings so close would cross.
                twin = (
                    knot for knot in knots if 2 * _circle_round(knot + cluster)[1] <= _WIDEST_KNOT * scale
                )
                if knot := next(twin, None):
                    knot += cluster
                else:
                    knots.append(cluster)
        # A lone component that is only laid off is worth a detail if nothing else has one.
        slight = {frozenset(gap[:2]): gap.length for gap in self._gaps if gap.lost}
        weighty = [knot for knot in knots if frozenset(knot) not in slight]
        return weighty or sorted(knots, key=lambda knot: slight[frozenset(knot)])[-1:]

    def _distinct(self, points: Sequence[complex]) -> int:
        return sum(all(abs(at - p) > self._unseen for p in points[:k]) for k, at in enumerate(points))

    def _window(self, knot: list[complex], scale: float) -> Window:
        centre, reach = _circle_round(knot)
        aparts = [abs(a - b) for a, b in combinations(knot, 2)]
        closest = min((apart for apart in aparts if apart > self._unseen), default=max(aparts))
        # No wider than its points need, so that most details fit under the results.
        widest = _PER_POINT * min(max(len(knot), 3), 6)
        widest = max(widest, min(2 * reach * _NAMED / closest, _UNDER_RESULTS))
        least = max(2 * reach / widest, min(closest / _CLEAR / 2, scale / 5))
        while (enlarged := self._unit * round_scale(least / self._unit)) > scale / _LEAST_ENLARGED:
            least *= 0.9
        return Window(
            tuple(knot), centre, max(reach + _BORDER * enlarged, _LEAST_RADIUS * enlarged), enlarged
        )

    def covers(self, figure: Figure, *places: complex) -> bool:
        """Whether one detail shows all these places, so that it can be left to name them."""
        return not figure.window and any(
            all(abs(at - window.centre) < window.radius for at in places)
            for window in self.windows(figure.scale)
        )

    def ring_round(self, figure: Figure, at: complex) -> float:
        """How many millimetres a point's letter must stand off, where its ring is too small to hold it."""
        rings = [] if figure.window else self.windows(figure.scale)
        reaches = ((w.ring(figure.scale), abs(at - w.centre)) for w in rings if abs(at - w.centre) < w.radius)
        return next((max(ring - off / figure.scale, 0.0) for ring, off in reaches if ring < 4.5), 0.0)

    def _named(self, scale: float) -> list[tuple[str, Window]]:
        """A diagram's only detail has no numeral, so that those of two diagrams do not share one."""
        windows = self.windows(scale)
        names = [f"detail\u00a0{numeral}" for numeral in _NUMERALS] if windows[1:] else ["detail"]
        return list(zip(names, windows, strict=False))

    def mark(self, figure: Figure) -> None:
        """Ring each part that has a detail."""
        for name, window in [] if figure.window else self._named(figure.scale):
            figure.tag = Tag(ring=f"{self.view} {name}")
            radius = window.ring(figure.scale)
            figure.circle(window.centre, figure.mm(radius), figure.style.trial)
            figure.label(window.centre, name, colour=figure.style.grey, clear=radius)
        figure.tag = UNTAGGED

    def __call__(self, scale: float) -> list[Diagram]:
        return [self._diagram(name, window) for name, window in self._named(scale)]

    def spares(self, scale: float) -> list[Diagram]:
        """More of them, until there is one for each speck that the diagram would have at its least size.

        They are for a figure in the user's own document, where it may be made smaller.
        """
        specks: list[Gap] = []
        for gap in self._gaps:
            if gap.length < self._speck and all(
                abs(gap.start - other.start) > _ONE_KNOT * scale for other in specks
            ):
                specks.append(gap)
        ringed = self.windows(scale)
        specks.sort(key=lambda gap: any(gap.start in window.points for window in ringed))
        count = max(min(len(specks), len(_NUMERALS)) - len(ringed), 0)
        return [self._diagram("detail", self._window([gap.start, gap.end], scale)) for gap in specks[:count]]

    def _diagram(self, name: str, window: Window) -> Diagram:
        return Diagram(
            f"{self.view}-detail",
            f"{self.view.capitalize()} diagram, {name}",
            partial(self._enlarged, name, window),
            [window.centre + window.radius * way for way in (1, 1j, -1, -1j)],
            self.dimension,
            window.scale,
            called=name,
        )

    def _enlarged(self, name: str, window: Window, figure: Figure) -> None:
        figure.tag = Tag(ring=f"{self.view} {name}")
        figure.circle(window.centre, window.radius, figure.style.trial)
        figure.tag, figure.window = UNTAGGED, (window.centre, window.radius)
        self.draw(figure)


def _circle_round(points: Sequence[complex]) -> tuple[complex, float]:
    centre = around(points).centre
    return centre, max(abs(at - centre) for at in points)
