"""Enlarged details of the parts of a diagram that are too small to read."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.scales import round_scale
from kinedraft.sheets.section import Diagram

_RADIUS = 18.0  # of a detail, in millimetres
_SPAN = 25.0  # the most of it that the small parts take up
_NEIGHBOURS = 5.0  # millimetres within which small parts share a detail
_NUMERALS = ("I", "II", "III", "IV")


class Window(NamedTuple):
    centre: complex
    scale: float

    @property
    def radius(self) -> float:
        return _RADIUS * self.scale


class Details:
    """`spans` are the stretches that must be legible: no shorter on paper than `shortest`."""

    def __init__(
        self,
        view: str,
        dimension: str,
        draw: Callable[[Figure], None],
        spans: Sequence[tuple[complex, complex]],
        extent: Sequence[complex],
        shortest: float = 2.0,
    ) -> None:
        self.view, self.dimension, self.draw, self.shortest = view, dimension, draw, shortest
        box = around(extent)
        # Less than this is lost in the three figures that values are given to.
        least = 1e-3 * max(box.width, box.height)
        self.spans = [(start, end) for start, end in spans if abs(end - start) > least]
        self._windows: dict[float, list[Window]] = {}

    def windows(self, scale: float) -> list[Window]:
        if scale not in self._windows:
            clusters: list[list[complex]] = []
            for start, end in self.spans:
                if abs(end - start) < self.shortest * scale:
                    near = next((c for c in clusters if abs(c[0] - start) < _NEIGHBOURS * scale), None)
                    if near:
                        near += (start, end)
                    else:
                        clusters.append([start, end])
            boxes = [around(cluster) for cluster in clusters[: len(_NUMERALS)]]
            sizes = [abs(complex(box.width, box.height)) for box in boxes]
            self._windows[scale] = [
                Window(box.centre, round_scale(max(size / _SPAN, min(size / 10, scale / 10))))
                for box, size in zip(boxes, sizes, strict=True)
            ]
        return self._windows[scale]

    def covers(self, figure: Figure, start: complex, end: complex) -> bool:
        """Whether a stretch is left for a detail to label."""
        if figure.window or abs(end - start) >= figure.mm(self.shortest):
            return False
        return any(abs((start + end) / 2 - w.centre) < w.radius for w in self.windows(figure.scale))

    def mark(self, figure: Figure) -> None:
        """Ring each part that has a detail."""
        figure.tag = UNTAGGED
        for numeral, window in zip(
            _NUMERALS, [] if figure.window else self.windows(figure.scale), strict=False
        ):
            radius = max(window.radius / figure.scale, 2.4)
            figure.circle(window.centre, figure.mm(radius), figure.style.trial)
            figure.label(window.centre, f"detail\u00a0{numeral}", colour=figure.style.grey, clear=radius)

    def diagrams(self, scale: float) -> list[Diagram]:
        name = "Space" if self.view == "space" else self.view.capitalize()
        return [
            Diagram(
                f"{self.view}-detail",
                f"{name}, detail {numeral}",
                partial(self._enlarged, window),
                [window.centre + window.radius * way for way in (1, 1j, -1, -1j)],
                self.dimension,
                window.scale,
            )
            for numeral, window in zip(_NUMERALS, self.windows(scale), strict=False)
        ]

    def _enlarged(self, window: Window, figure: Figure) -> None:
        figure.circle(window.centre, window.radius, figure.style.trial)
        figure.window = window.centre, window.radius
        self.draw(figure)
