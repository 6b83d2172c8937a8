"""The panels drawn while scales are tried, and the room that one would take without drawing it."""

from __future__ import annotations

from functools import cached_property

from kinedraft.sheets.accuracy import error_weights
from kinedraft.sheets.layout.caption import LEAST_CAPTION
from kinedraft.sheets.layout.hull import Hull, hull_of, hull_reaching, with_caption
from kinedraft.sheets.layout.panels import Panel, Uncaptioned, caption_place
from kinedraft.sheets.section import Diagram, SheetContext

_LEAST_MARGIN = 4.5  # for the letters and symbols of its outermost points
_SLACK = 1.0


class PanelStore:
    """Drawing is the dear part of a layout, so every page that is tried shares these."""

    def __init__(self, context: SheetContext) -> None:
        self.context = context
        self._panels: dict[tuple[Diagram, float, str], Panel] = {}
        self._drawn: dict[tuple[object, float], Uncaptioned] = {}  # by what draws it, and the scale
        self._bare: dict[Diagram, Hull] = {}
        self._latest: dict[Diagram, Panel] = {}
        self._guesses: dict[Diagram, dict[float, Hull]] = {}

    @cached_property
    def weights(self) -> dict[str, float]:
        return error_weights(self.context.solved)

    def has(self, diagram: Diagram, scale: float, letter: str) -> bool:
        return (diagram, scale, letter) in self._panels

    def panel(self, diagram: Diagram, scale: float, letter: str) -> Panel:
        if not self.has(diagram, scale, letter):
            panel = Panel(self.context, diagram, scale, letter, self._drawn.get((diagram.draw, scale)))
            self._panels[diagram, scale, letter], self._drawn[diagram.draw, scale] = panel, panel.drawn
            self._latest[diagram], self._guesses[diagram] = panel, {}
        return self._panels[diagram, scale, letter]

    def hull(self, diagram: Diagram, scale: float, letter: str) -> Hull:
        """The panel's own if it is drawn; else a guess that errs on the small side."""
        if self.has(diagram, scale, letter):
            return self._panels[diagram, scale, letter].hull
        guesses = self._guesses.setdefault(diagram, {})
        if scale not in guesses:
            guesses[scale] = self._guess(diagram, scale)
        return guesses[scale]

    def _guess(self, diagram: Diagram, scale: float) -> Hull:
        margin = 0.0 if diagram.scale else _LEAST_MARGIN
        if diagram not in self._bare:
            self._bare[diagram] = hull_of(diagram.extent)
        bare = self._bare[diagram].reaches
        reaches = [reach / scale + margin for reach in bare]
        if known := self._latest.get(diagram):
            # What lies outside the extent either keeps its size on paper, as labels do, or scales with it.
            margins = (
                drawn - reach / known.scale
                for drawn, reach in zip(known.drawn.hull.reaches, bare, strict=True)
            )
            reaches = [
                reach / scale + min(margin, margin * known.scale / scale) - _SLACK
                for reach, margin in zip(bare, margins, strict=True)
            ]
        hull = hull_reaching(reaches)
        if not (diagram.title and diagram.to_scale and diagram.extent):
            return hull
        return with_caption(hull, LEAST_CAPTION.moved(caption_place(hull, LEAST_CAPTION, diagram.aside)))
