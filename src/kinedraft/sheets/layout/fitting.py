"""Choosing how many diagrams share a page, and the round scales that give the most accurate drawing."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, pairwise, product, takewhile
from typing import NamedTuple

from kinedraft.errors import ScaleTooLarge
from kinedraft.page.bounds import Box, around
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.accuracy import crank_length
from kinedraft.sheets.layout.heading import PageHeading
from kinedraft.sheets.layout.hull import Hull
from kinedraft.sheets.layout.nesting import Taken, may_nest, nested
from kinedraft.sheets.layout.packing import Packing, evenest, fit_plainly
from kinedraft.sheets.layout.panels import Panel, longer_side
from kinedraft.sheets.layout.store import PanelStore
from kinedraft.sheets.scales import round_scale, scale_unit, typed_scale
from kinedraft.sheets.section import LEAST_SIDE, Diagram, SheetContext
from kinedraft.units.scales import round_scales

_MOST_SCALES = 4  # on one page
_MOST_DIAGRAMS = 12
_LAST_RESORTS = 24
EASY_HEADINGS = 4  # the widest of its shapes, which are read easily
_LABELS = 0.6  # the weight of legibility against accuracy
# How many times worse a page is for each of these.
_ODD_RATIO = 1.1  # a linkage whose scale is not round
_ODD_SCALE = 1.16  # a polygon whose scale is not round
_DETAIL = 1.12
_SMALL_LINKAGE = 1.15  # too small to carry directions from; and worse, the smaller it is
_TIGHT = 1.17  # nested diagrams, an odd grid, or the statement at its narrowest
_SCATTERED = 1.9  # the same, for two figures, for a series of like ones, or for rooms to draw in
_WORTH = 1.2  # how many times better a page must be, to be worth another arrangement
_CROWDED = 3.5  # how steeply it gets worse as a diagram is smaller than its labels need
_TOO_CROWDED = 5.0
_CROWDED_LINKAGE = 1.8
_CRAMPED = 0.3  # of its ample size, that the last polygon may lack if it is busy
_SLIGHT = 0.1  # and that any polygon may lack
_LOOSE = 6.0  # millimetres more than the least that a polygon may need, and not be busy
_STUB = 13.0  # millimetres: a shorter crank has no room for its number and its angle

SQUEEZE = 0.65  # of the size that a diagram would like, which it accepts to stay with the others
_FURTHER = 0.87  # of that again, for a polygon that would otherwise leave the linkage a stub of a crank
_MOST_SQUEEZED = 3
_OVERSIZE = 1.5  # times its ample size, on A4
_NEARLY = 4.0  # millimetres that a polygon at a round scale may lack of an ample size
# Millimetres: a polygon gains a page of its own, but its directions still come from the same short links.
_PARTED_POLYGON = 112.0
_TANGLED = 160.0  # and this, if its lines would then be hard to tell apart
_ROOMY = 130.0, 80.0  # on a page that has room, a smaller linkage or polygon may take an in-between scale
_BUSY = 100.0  # one that needs more than this may be larger
ONE_OF_TWO = 95.0  # millimetres: a smaller linkage looks lost on a page with no more than one other diagram


class Fit(NamedTuple):
    panels: list[Panel]
    packing: Packing
    area: Box
    block: float = 0.0  # the depth of the side column, if it is cut short so that the area passes under it

    @property
    def shortfall(self) -> float:
        """By what part of themselves its diagrams are too small to measure."""
        return sum(_shortfall(panel.diagram, panel.scale) for panel in self.panels)

    @property
    def has_odd_room(self) -> bool:
        return not self.packing.cells and any(panel.diagram.blank for panel in self.panels)

    def has_crank_under(self, millimetres: float) -> bool:
        linkage = self.panels[0]
        return 0 < crank_length(linkage.context.solved.mechanism) / linkage.scale < millimetres


Placed = tuple[Fit, PageHeading]


class Fitter:
    """Each diagram is drawn only at scales that a guess at its room does not already rule out."""

    def __init__(self, store: PanelStore, diagrams: Sequence[Diagram], area: Box, taken: Taken = ()) -> None:
        self.store, self.context, self.area = store, store.context, area
        self._taken = taken
        # The full width is not worth trying at sizes that are too small anyway.
        self._is_wide = area.width > self.context.style.area.width
        self._count = len(diagrams)
        self._enough = ONE_OF_TWO if len(diagrams) <= 2 else 0.0
        # A room to draw in, or one that wants a whole page, needs no letter to tell it from the others.
        titled = [d for d in diagrams if d.title and not d.blank and d.least <= self.context.style.area.width]
        self._letters = dict(zip(titled, "abcdefghijklmnopqrstuvwxyz", strict=False)) if titled[1:] else {}

    def page(self, diagrams: Sequence[Diagram], headings: Sequence[Box]) -> Fit | None:
        """As many of the diagrams as fit at a good size; failing that, the first at any size."""
        for count in range(min(len(diagrams), _MOST_DIAGRAMS), 0, -1):
            squeeze = SQUEEZE if 1 < count == len(diagrams) <= _MOST_SQUEEZED else 1.0
            if fit := self._together(diagrams[:count], headings, squeeze):
                spare = squeeze < 1 and count > 2 and diagrams[-1].view in POLYGONS
                return (self._without_the_last(fit, headings) if spare else None) or fit
        first = diagrams[0]
        return None if first.scale or self._is_wide else self._alone(first, headings)

    def bettered(self, fit: Fit, headings: Sequence[Box]) -> Fit | None:
        """The same diagrams at clearly better scales. A polygon gives way only to a stub of a crank."""
        diagrams, now = [panel.diagram for panel in fit.panels], tuple(panel.scale for panel in fit.panels)
        choices, stub = [], fit.has_crank_under(_STUB)
        for diagram, scale in zip(diagrams, now, strict=True):
            roomy = replace(diagram, ample=max(diagram.ample, _ROOMY[diagram.view in POLYGONS]))
            good = self._good_scales([roomy], headings, 1.0, False)
            choices.append(
                sorted(
                    {scale, *(each for each in good if each < scale or (stub and diagram.view in POLYGONS))}
                )
            )
        costs = self._costs(diagrams, choices)
        better = (
            scales for scales in sorted(costs, key=costs.__getitem__) if _WORTH * costs[scales] < costs[now]
        )
        fits = (self._at(dict(zip(diagrams, scales, strict=True)), headings, True) for scales in better)
        return next(filter(None, fits), None)

    def _without_the_last(self, fit: Fit, headings: Sequence[Box]) -> Fit | None:
        """If it is hard to read or crowds the page, or if another that is so is much larger without it."""
        crowding = [1.0 if p.diagram.scale else _crowding(p.diagram, p.scale) for p in fit.panels]
        _, second, last = fit.panels
        # A busier one would grow so large that a question had no room for a long crank beside it.
        busy = not last.diagram.scale and LEAST_SIDE + _LOOSE < last.diagram.least < _BUSY
        cramped = busy and _shortfall(last.diagram, last.scale) > _CRAMPED
        hopeless = cramped or math.prod(crowding) > _TOO_CROWDED or is_tangled(last)
        # How many times larger each of the others must then be drawn, to be a reason.
        gains = [
            1.1 if fit.has_crank_under(_STUB) else 1.3 if crowding[0] >= _CROWDED_LINKAGE else math.inf,
            1.3
            if _shortfall(second.diagram, second.scale) > _SLIGHT
            and not second.details
            and is_tangled(second)
            else math.inf,
        ]
        if not hopeless and min(gains) == math.inf:
            return None
        fewer = self._together([panel.diagram for panel in fit.panels[:-1]], headings, 1.0)
        changes = zip(gains, fit.panels, fewer.panels if fewer else (), strict=False)
        return fewer if hopeless or any(gain * new.scale < old.scale for gain, old, new in changes) else None

    def _alone(self, diagram: Diagram, headings: Sequence[Box]) -> Fit | None:
        fits = (self._at({diagram: scale}, headings, True) for scale in self._ladder([diagram]))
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
            larger = ", or use larger paper" if paper != "A2" else ""
            raise ScaleTooLarge(
                f"at {asked} the {name} does not fit on {paper} paper.",
                f'Use "{fits}", which does, or leave the scale out{larger}.',
                key=diagram.key,
                file=context.solved.problem.source,
            )
        if fit:
            return fit
        context.notices.append(f"The {name} is too large for {paper} paper and runs over the frame.")
        panel = self._panel(diagram, list(self._ladder([diagram]))[:3][-1])
        return Fit([panel], Packing(headings[0], [self.area.centre - panel.hull.box.centre]), self.area)

    def _together(self, diagrams: Sequence[Diagram], headings: Sequence[Box], squeeze: float) -> Fit | None:
        sets: dict[object, list[Diagram]] = {}
        for diagram in diagrams:
            sets.setdefault(diagram.shares or diagram, []).append(diagram)
        parted = len(diagrams) < self._count
        choices = [self._good_scales(members, headings, squeeze, parted) for members in sets.values()]
        if sum(len(scales) > 1 for scales in choices) > _MOST_SCALES:
            return None
        costs = self._costs([members[0] for members in sets.values()], choices)
        scattered = len(diagrams) == 2 or len(sets) == 1 or any(diagram.blank for diagram in diagrams)
        ranked, tightness = [], 1.0 if len(diagrams) == 1 else _SCATTERED if scattered else _TIGHT
        for scales, cost in costs.items():
            ranked += [(cost, False, scales), (cost * tightness, True, scales)]

        def assigned(scales: Sequence[float]) -> dict[Diagram, float]:
            by_set = dict(zip(sets, scales, strict=True))
            return {diagram: by_set[diagram.shares or diagram] for diagram in diagrams}

        @cache
        def may_begin(tight: bool, *scales: float) -> bool:
            """Whether the first few leave room for the rest at their smallest."""
            rest = [each[-1] for each in choices[len(scales) :]]
            return self._may_fit(self._hulls(assigned([*scales, *rest])), headings, tight)

        for _, tight, scales in sorted(ranked):
            hopeful = all(may_begin(tight, *scales[:count]) for count in range(len(scales)))
            if hopeful and (fit := self._at(assigned(scales), headings, tight)):
                return fit
        return None

    def _costs(
        self, diagrams: Sequence[Diagram], choices: Sequence[list[float]]
    ) -> dict[tuple[float, ...], float]:
        """For each set of scales: the hand's errors and the crowding of labels, times the blemishes.

        The first two grow as a scale's square, which favours three fair diagrams over a great and two small.
        """
        free = sum(len(scales) > 1 for scales in choices) > 1
        weights = self.store.weights if free and diagrams[1].dimension != "length" else {}
        sides = [longer_side(diagram) or 1.0 for diagram in diagrams]
        errors = [weights.get(d.view, 0.0) * side**2 for d, side in zip(diagrams, sides, strict=True)]
        labels = sum(diagram.crowding**2 for diagram in diagrams)
        own = []
        for diagram, side, error, scales in zip(diagrams, sides, errors, choices, strict=True):
            claim = error / (sum(errors) or 1.0) + _LABELS * diagram.crowding**2 / labels
            own.append(
                [
                    (s, claim * (s / side) ** 2, _blemish(self.context, diagram, s) if free else 1.0)
                    for s in scales
                ]
            )
        sets = (zip(*each, strict=True) for each in product(*own))
        return {scales: sum(claims) * math.prod(blemishes) for scales, claims, blemishes in sets}

    def _ladder(self, members: Sequence[Diagram]) -> Iterable[float]:
        return ladder(self.context, members, self.area, self._enough)

    def _good_scales(
        self, members: Sequence[Diagram], headings: Sequence[Box], squeeze: float, parted: bool
    ) -> list[float]:
        if fixed := next((diagram.scale for diagram in members if diagram.scale and diagram.extent), None):
            return [float(fixed)]
        scales, side = self._ladder(members), max(map(longer_side, members))
        first = members[0]
        least = first.least
        if first.ample > least > LEAST_SIDE:
            further = _FURTHER if squeeze < 1 and first.view in POLYGONS else 1.0
            least = max(squeeze * further * least, LEAST_SIDE)
        if first.view in POLYGONS and parted:
            most = 1.3 * least if least > _BUSY else _PARTED_POLYGON
            most = max(most, _TANGLED * first.is_tangled(side / _PARTED_POLYGON))
            scales = [scale for scale in scales if side / scale <= most]
        good = list(takewhile(lambda scale: side / scale >= least - 1e-6, scales))
        if good and (members[1:] or self._may_fit(self._hulls({first: good[-1]}), headings, True)):
            return good
        # It could not be as large as it would like even on a page of its own.
        alone = None if self._is_wide else self._alone(first, headings)
        return [alone.panels[0].scale] if alone else []

    def _hulls(self, scales: dict[Diagram, float]) -> list[Hull]:
        return [self.store.hull(d, scale, self._letters.get(d, "")) for d, scale in scales.items()]

    def _may_fit(self, hulls: Sequence[Hull], headings: Sequence[Box], tight: bool) -> bool:
        if not self._taken and fit_plainly(
            tuple(hulls), self.area, tuple(headings if tight else headings[:EASY_HEADINGS]), tight
        ):
            return True
        return tight and may_nest(hulls, self.area, headings, self._taken)

    def _at(self, scales: dict[Diagram, float], headings: Sequence[Box], tight: bool) -> Fit | None:
        """In plain columns or rows if they fit so; else tightly, if that is allowed."""
        while self._may_fit(hulls := self._hulls(scales), headings, tight):
            undrawn = [
                (d, s) for d, s in scales.items() if not self.store.has(d, s, self._letters.get(d, ""))
            ]
            if not undrawn:
                panels = [self._panel(*each) for each in scales.items()]
                return Fit(panels, self._packed(hulls, headings), self.area)
            self._panel(*undrawn[0])
        return None

    def _packed(self, hulls: Sequence[Hull], headings: Sequence[Box]) -> Packing:
        shapes = () if self._taken else (headings[:EASY_HEADINGS], headings)
        plain = next(filter(None, (evenest(hulls, self.area, each) for each in shapes)), None)
        return plain or nested(hulls, self.area, headings, self._taken)

    def _panel(self, diagram: Diagram, scale: float) -> Panel:
        return self.store.panel(diagram, scale, self._letters.get(diagram, ""))


def ladder(
    context: SheetContext, members: Sequence[Diagram], area: Box, enough: float = 0.0
) -> Iterable[float]:
    """Scales from the largest that the area could hold, downwards.

    One between the round ones is offered where the next smaller drawing of a polygon is hard to measure; and
    where the next round one of a linkage is, or leaves it less than `enough` across.
    """
    first, boxes = members[0], [around(diagram.extent) for diagram in members]
    wide, high = max(box.width for box in boxes), max(box.height for box in boxes)
    tallest = area.height - (12 if first.aside else 28)
    least = max(wide / (area.width - 10), high / tallest, max(wide, high) / first.most)
    if not least:
        return [1.0]
    if not first.to_scale:
        return (least * 1.18**step for step in range(_LAST_RESORTS // 2 + 2))
    # A polygon is measured with the scale, so it keeps to a round one for longer than a linkage.
    linkage, unit = first.dimension == "length", scale_unit(first.dimension, context.spell.units)
    wanted = max(first.ample, enough) if linkage else max(first.ample, first.clear) - _NEARLY
    coarsest = max(wide, high) / wanted if first.ample else math.inf
    scales = drawing_scales(least) if linkage else round_scales(least / unit, True)
    liked = (
        s
        for s, after in pairwise(scales)
        if round_scale(s) == s or unit * (round_scale(s) if linkage else after) > coarsest * 1.001
    )
    return [unit * scale for scale in islice(liked, _LAST_RESORTS)]


def _blemish(context: SheetContext, diagram: Diagram, scale: float) -> float:
    linkage = diagram.dimension == "length"
    blemish = _DETAIL ** len(diagram.details(scale)) if diagram.details else 1.0
    stated = scale / scale_unit(diagram.dimension, context.spell.units)
    if diagram.to_scale and not math.isclose(round_scale(stated), stated):
        blemish *= _ODD_RATIO if linkage else _ODD_SCALE
    if linkage and (short := _shortfall(diagram, scale)) > 1e-6:
        blemish *= _SMALL_LINKAGE / (1 - short) ** (0.5 if diagram.clear else 1)
    if diagram.view in POLYGONS:
        # Beyond this it is no easier to read, and only dwarfs its linkage.
        enough = _OVERSIZE * diagram.ample * context.style.area.height / 184
        blemish *= max(longer_side(diagram) / scale / (enough or math.inf), 1.0) ** 2
    return blemish * _crowding(diagram, scale)


def is_tangled(panel: Panel) -> bool:
    return not panel.diagram.scale and panel.diagram.is_tangled(panel.scale)


def _crowding(diagram: Diagram, scale: float) -> float:
    """How many times worse it is for being small: hardly at first, and then ever more steeply."""
    linkage, side = diagram.dimension == "length", longer_side(diagram) / scale
    wanted = max(diagram.least, diagram.clear, 0.0 if linkage else diagram.ample)
    return math.exp(_CROWDED * math.log(wanted / side) ** 2) if 0 < side < wanted else 1.0


def _shortfall(diagram: Diagram, scale: float) -> float:
    return min(max(1 - longer_side(diagram) / scale / diagram.ample, 0), 0.99) if diagram.ample else 0.0


def drawing_scales(least: float) -> Iterator[float]:
    """Those of a linkage. Between the round enlargements lie 1.5:1 and 3:1, but none such as 1.667:1."""
    for scale in round_scales(least, True):
        if scale > 1e-3 or round_scale(scale) == scale:
            yield scale
        elif (ratio := {6e-4: 1.5, 3e-4: 3.0}.get(scale)) is not None:
            yield 1e-3 / ratio
