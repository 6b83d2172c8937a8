"""Faults of layout, found in the exported PDF itself and never in the layout's own boxes.

A letter is its glyph's ink box, and a line is its path at its pen's width. A dashed line counts as unbroken,
and a line still counts where a white patch hides it.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
import shapely

from support.audit_polygons import polygon_rules
from support.pdf_reader import read_pdf

LETTERING = 2.5
SCRIPT = 1.8
DIAGRAM = 50.0
ROUNDING = 0.01  # mm; a file's numbers are no more exact than this
DARK = 160  # a fill whose mean red, green and blue is less than this is ink, not shading
LESSER_FIGURES = ("inset", "detail")

TEXT_ON_TEXT = "text on text"
TEXT_ON_LINE = "text on line"
OUTSIDE = "outside the frame"
OVERLAP = "diagram overlaps"
SMALL_LETTERING = "small lettering"
SMALL_DIAGRAM = "small diagram"


class Finding(NamedTuple):
    kind: str
    page: int  # from 1
    at: complex  # mm from the bottom left
    what: str

    def __str__(self):
        return f"page {self.page} at ({self.at.real:.0f}, {self.at.imag:.0f}): {self.kind}: {self.what}"


def audit(pdf):
    """Every finding in a PDF given as bytes or as a file's name."""
    return [finding for number, page in enumerate(read_pdf(pdf), 1) for finding in audit_page(page, number)]


def audit_page(page, number=1):
    runs = [run for run in page.runs if _extent(run.corners).all()]
    boxes = np.array([_polygon(run.corners) for run in runs], object)
    rules = {
        TEXT_ON_TEXT: _text_on_text(runs, boxes),
        TEXT_ON_LINE: _text_on_lines(runs, boxes, page.paths),
        OUTSIDE: _outside(runs, page),
        OVERLAP: _overlaps(page),
        SMALL_LETTERING: _small_lettering(runs),
        SMALL_DIAGRAM: _small_diagrams(page.paths),
        **polygon_rules(page),
    }
    return [Finding(kind, number, at, what) for kind, found in rules.items() for at, what in found]


def _xy(points):
    return np.array(points, complex).view(float).reshape(-1, 2)


def _extent(points):
    return np.ptp(_xy(points), axis=0)


def _polygon(points):
    return shapely.polygons(_xy(points))


def _middle(geometry):
    return complex(*geometry.centroid.coords[0])


def _named(run):
    return f"{run.text!r}{f' in {run.diagram.view}' if run.diagram else ''}"


def _ink(run):
    """The run's glyph boxes. Those of turned text are square to the page, so its own outline trims them."""
    whole = _polygon(run.corners)
    if not run.glyphs:
        return whole
    return shapely.union_all([shapely.box(*glyph.box) for glyph in run.glyphs]) & whole


def _own_room(run):
    """The strip between the run's start and end. An italic may lean out of it over the next run."""
    if not run.glyphs:
        return _polygon(run.corners)
    reach = 2j * run.size
    return _polygon(
        [run.start + run.direction * z for z in (-reach, run.length - reach, run.length + reach, reach)]
    )


def _text_on_text(runs, boxes):
    for first, second in shapely.STRtree(boxes).query(boxes, "intersects").T:
        if first < second:
            one, other = runs[first], runs[second]
            shared = _ink(one) & _own_room(one) & _ink(other) & _own_room(other)
            if not shared.buffer(-ROUNDING).is_empty:
                yield _middle(shared), f"{_named(one)} and {_named(other)}"


def _text_on_lines(runs, boxes, paths):
    marks = [mark for path in paths for mark in _marks(path)]
    if not marks or not runs:
        return
    tree = shapely.STRtree([geometry for geometry, _, _ in marks])
    widest = max(reach for _, reach, _ in marks)
    reported = set()
    for index, near in tree.query(boxes, "dwithin", widest + ROUNDING).T:
        run, (geometry, reach, hides_before) = runs[index], marks[near]
        if index in reported or run.order > hides_before:
            continue
        ink = _ink(run).buffer(-ROUNDING)
        if ink.distance(geometry) <= reach:
            reported.add(index)
            yield complex(*shapely.shortest_line(ink, geometry).coords[0]), _named(run)


def _marks(path):
    """Each thing that would spoil text: its shape, how far its ink spreads, and the last object it spoils."""
    if path.width and len(path.points) > 1:
        yield shapely.linestrings(_xy(path.points)), path.width / 2, np.inf
    if path.fill and len(path.points) > 3:
        # Text may stand on shading, but not under it.
        yield _polygon(path.points), 0.0, np.inf if sum(path.fill) < 3 * DARK else path.order


def _frame(page):
    """The corners of the largest stroked rectangle; of the paper, where none takes up half the page."""
    low, high = np.zeros(2), np.array([page.width, page.height])
    largest = page.width * page.height / 2
    for path in page.paths:
        if (
            path.width
            and len(path.points) in (5, 6)
            and path.points[0] == path.points[-1]
            and not path.diagram
        ):
            corners, area = _xy(path.points), _polygon(path.points).area
            if area > largest and area > 0.999 * _extent(path.points).prod():
                low, high, largest = corners.min(axis=0), corners.max(axis=0), area
    return np.maximum(low, 0), np.minimum(high, (page.width, page.height))


def _outside(runs, page):
    low, high = _frame(page)
    things = [(run.corners, run) for run in runs] + [(path.points, path) for path in page.paths]
    if not things:
        return
    points = _xy([point for outline, _ in things for point in outline])
    owners = np.repeat(np.arange(len(things)), [len(outline) for outline, _ in things])
    beyond = np.maximum(low - points, points - high).max(axis=1)
    for owner in np.unique(owners[beyond > ROUNDING]):
        worst = np.argmax(np.where(owners == owner, beyond, 0))
        thing = things[owner][1]
        line = f"a line{f' in {thing.diagram.view}' if thing.diagram else ''}"
        yield (
            complex(*points[worst]),
            f"{_named(thing) if hasattr(thing, 'text') else line}, by {beyond[worst]:.1f} mm",
        )


def _overlaps(page):
    """A diagram's line across another diagram, a scale bar, or a rule such as the results column's."""
    low, high = _frame(page)
    paths = [
        p
        for p in page.paths
        if len(p.points) > 1 and (p.diagram or (_extent(p.points) < high - low - 1).any())
    ]
    lines = np.array([shapely.linestrings(_xy(path.points)) for path in paths], object)
    reported = set()
    for first, second in shapely.STRtree(lines).query(lines, "intersects").T:
        one, other = paths[first].diagram, paths[second].diagram
        if one and one != other and frozenset((one, other)) not in reported:
            reported.add(frozenset((one, other)))
            yield _middle(lines[first] & lines[second]), f"{one.view} and {other.view if other else 'a rule'}"


def _small_lettering(runs):
    base, reach = None, 0.0  # the last full-sized run, and how far its scripts have got along its baseline
    for run in runs:
        if run.size > LETTERING - ROUNDING:
            base, reach = run, run.length
            continue
        offset = (run.start - base.start) / base.direction if base else 0j
        raised_or_lowered = base and ROUNDING < abs(offset.imag) < base.size
        is_script = raised_or_lowered and 0 < offset.real < reach + base.size / 2
        if is_script:
            reach = max(reach, offset.real + run.length)
        if not is_script or run.size < SCRIPT - ROUNDING:
            yield run.start, f"{_named(run)} is {run.size:.2f} mm"


def _small_diagrams(paths):
    diagrams = defaultdict(list)
    for path in paths:
        if (
            path.diagram
            and path.diagram.scale
            and not any(word in path.diagram.view for word in LESSER_FIGURES)
        ):
            diagrams[path.diagram].append(path)
    for diagram, drawn in diagrams.items():
        points = [point for path in drawn for point in path.points]
        longer = _extent(points).max()
        only_a_pole = longer < 3 and all(path.curved for path in drawn)
        if longer < DIAGRAM - ROUNDING and not only_a_pole:
            yield sum(points) / len(points), f"{diagram.view} is {longer:.1f} mm"
