"""Choosing how many diagrams share a page, and the largest round scales at which they do."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice, product, takewhile
from typing import NamedTuple

from kinedraft.errors import InputError
from kinedraft.page.bounds import Box, around
from kinedraft.sheets.layout.hull import Hull
from kinedraft.sheets.layout.packing import Packing, pack
from kinedraft.sheets.layout.panels import Panel, least_hull, longer_side
from kinedraft.sheets.scales import round_scales, typed_scale
from kinedraft.sheets.section import Diagram, SheetContext

_MOST_SCALES = 4  # on one page
_MOST_DIAGRAMS = 12
_LAST_RESORTS = 14


class Fit(NamedTuple):
    panels: list[Panel]
    packing: Packing


class Fitter:
    """Each diagram is drawn only at scales that its bare extent does not already rule out."""

    def __init__(self, context: SheetContext, diagrams: Sequence[Diagram], area: Box) -> None:
        self.context, self.area = context, area
        titled = [diagram for diagram in diagrams if diagram.title]
        self._letters = dict(zip(titled, "abcdefghijklmnopqrstuvwxyz", strict=False)) if titled[1:] else {}
        self._panels: dict[tuple[Diagram, float], Panel] = {}
        self._hulls: dict[tuple[Diagram, float], Hull] = {}

    def page(self, diagrams: Sequence[Diagram], headings: Sequence[Box]) -> Fit | None:
        """As many of the diagrams as fit at a good size; failing that, the first at any size."""
        for count in range(min(len(diagrams), _MOST_DIAGRAMS), 0, -1):
            if fit := self._together(diagrams[:count], headings):
                return fit
        first = diagrams[0]
        return None if first.scale else self._alone(first, headings)

    def _alone(self, diagram: Diagram, headings: Sequence[Box]) -> Fit | None:
        fits = (self._at({diagram: scale}, headings) for scale in self._ladder([diagram]))
        return next(filter(None, fits), None)

    def forced(self, diagram: Diagram, headings: Sequence[Box]) -> Fit:
        """For a diagram that fits nowhere: the user's fault if the scale is theirs, else a notice."""
        context, paper = self.context, self.context.style.options.paper
        name = context.spell.plain(diagram.title).lower() or "diagram"
        fit = self._alone(diagram, headings)
        if fit and diagram.scale and diagram.key:
            asked, fits = (
                typed_scale(s, diagram.dimension, context.spell.units)
                for s in (diagram.scale, fit.panels[0].scale)
            )
            larger = ", or use larger paper" * (paper != "A2")
            raise InputError(
                f"at {asked} the {name} does not fit on {paper} paper.",
                f'Use "{fits}", which does, or leave the scale out{larger}.',
                key=diagram.key,
                file=context.solved.problem.source,
            )
        if fit:
            return fit
        context.notices.append(f"The {name} is too large for {paper} paper and runs over the frame.")
        panel = self._panel(diagram, self._ladder([diagram])[:3][-1])
        return Fit([panel], Packing(headings[0], [self.area.centre - panel.hull.box.centre]))

    def _together(self, diagrams: Sequence[Diagram], headings: Sequence[Box]) -> Fit | None:
        sets: dict[object, list[Diagram]] = {}
        for diagram in diagrams:
            sets.setdefault(diagram.shares or diagram, []).append(diagram)
        choices = [self._good_scales(members, headings) for members in sets.values()]
        if sum(len(scales) > 1 for scales in choices) > _MOST_SCALES:
            return None
        sides = [(max(map(longer_side, members)) or 1.0) / members[0].crowding for members in sets.values()]
        # This favours three fair diagrams over one great and two small.
        ranked = sorted(
            product(*choices),
            key=lambda scales: sum((a / b) ** 2 for a, b in zip(scales, sides, strict=True)),
        )

        def assigned(scales: Sequence[float]) -> dict[Diagram, float]:
            by_set = dict(zip(sets, scales, strict=True))
            return {diagram: by_set[diagram.shares or diagram] for diagram in diagrams}

        if not ranked or not self._may_fit(assigned(ranked[-1]), headings):
            return None
        return next(filter(None, (self._at(assigned(scales), headings) for scales in ranked)), None)

    def _ladder(self, members: Sequence[Diagram]) -> list[float]:
        """Scales from the largest that the page could hold, downwards."""
        boxes = [around(diagram.extent) for diagram in members]
        wide, high = max(box.width for box in boxes), max(box.height for box in boxes)
        least = max(
            wide / (self.area.width - 6), high / (self.area.height - 24), max(wide, high) / members[0].most
        )
        if not least:
            return [1.0]
        if members[0].to_scale:
            return list(islice(round_scales(least), _LAST_RESORTS))
        return [least * 1.18**step for step in range(_LAST_RESORTS)]

    def _good_scales(self, members: Sequence[Diagram], headings: Sequence[Box]) -> list[float]:
        if fixed := next((diagram.scale for diagram in members if diagram.scale and diagram.extent), None):
            return [float(fixed)]
        ladder, side = self._ladder(members), max(map(longer_side, members))
        good = list(takewhile(lambda scale: side / scale >= members[0].least, ladder))
        first = members[0]
        if good and (
            members[1:] or side / good[-1] < 0.5 * self.area.height or self._at({first: good[-1]}, headings)
        ):
            return good
        # It could not be as large as it would like even on a page of its own.
        alone = self._alone(first, headings)
        return [alone.panels[0].scale] if alone else []

    def _may_fit(self, scales: dict[Diagram, float], headings: Sequence[Box]) -> Packing | None:
        for key in scales.items():
            if key not in self._hulls:
                self._hulls[key] = least_hull(*key)
        return pack([self._hulls[key] for key in scales.items()], self.area, headings)

    def _at(self, scales: dict[Diagram, float], headings: Sequence[Box]) -> Fit | None:
        while packing := self._may_fit(scales, headings):
            undrawn = [key for key in scales.items() if key not in self._panels]
            if not undrawn:
                return Fit([self._panels[key] for key in scales.items()], packing)
            self._panel(*undrawn[-1])
        return None

    def _panel(self, diagram: Diagram, scale: float) -> Panel:
        panel = self._panels[diagram, scale] = Panel(
            self.context, diagram, scale, self._letters.get(diagram, "")
        )
        self._hulls[diagram, scale] = panel.hull
        return panel
