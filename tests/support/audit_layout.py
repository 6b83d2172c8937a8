"""Faults of arrangement, found in the finished ink of each page: margins, captions, order and scale bars."""

import cmath
import re
from itertools import combinations, pairwise, permutations, takewhile

import shapely

from kinedraft.page.bounds import bounds, union
from kinedraft.page.font import load_font
from kinedraft.page.items import Arc, CircleShape, Group, Polyline, Text, shapes
from kinedraft.sheets.layout.frame import FOOTER
from kinedraft.sheets.style import SIDE
from support.audit import Finding

NO_MARGIN = "diagram against the frame"
NO_GUTTER = "diagrams too close"
TIGHT_CAPTION = "caption against its diagram"
STRAY_CAPTION = "caption not under its diagram"
OUT_OF_ORDER = "diagrams out of order"
ODD_BAR = "scale bar is not 1, 2, 4 or 5"
INK_IN_ROOM = "ink in the room for a diagram"
DETAIL_FIRST = "detail before its diagram"
AGAINST_RESULTS = "diagram against the results"
BLANK_BAND = "blank band on a page that another follows"
ONE_COLUMN = "page of text with an empty column"

# Millimetres.
_FRAME = 10.0  # from the edge of the paper
_MARGIN = 2.5
_GUTTER = 2.5
_CLEAR = 2.0
_LONG = 90.0  # of a column, which could have been two
_BLANK = 95.0  # above and below the diagrams together


def audit_layout(document):
    return [
        Finding(kind, number, group.box.centre, f"{group.view}{what}")
        for number, page in enumerate(document.pages, 1)
        for kind, group, what in _faults(page, number < len(document.pages))
    ] + [
        Finding(ONE_COLUMN, number, 0j, "")
        for number, page in enumerate(document.pages[1:], 2)
        if _is_lopsided(page)
    ]


def _is_lopsided(page):
    """Whether a long text keeps to the left half of a page that has columns."""
    boxes = [bounds([item], load_font()) for item in page.items if not isinstance(item, Polyline)]
    body = union(box for box in boxes if box.top > _FRAME + FOOTER)
    return page.width > page.height and body.right < 0.55 * page.width and body.height > _LONG


class _Inked:
    def __init__(self, group):
        self.view, drawn = group.view, [shape for shape in shapes(group.items) if shape.pen.layer != "frame"]
        self.box = bounds(drawn, load_font())
        self.caption = list(takewhile(lambda shape: shape.pen.layer == "caption", reversed(drawn)))[::-1]
        self.figure = drawn[: len(drawn) - len(self.caption)]
        self.words = ["".join(run.text for run in s.runs) for s in self.caption if isinstance(s, Text)]
        self.ink = shapely.geometrycollections([_outline(shape) for shape in drawn])
        # The room for an answer has an outline, and little ink.
        edges = [shape for shape in shapes(group.items) if shape.pen.layer == "frame"]
        self.is_room = bool(edges)
        self.room = shapely.box(*bounds(edges, load_font()).grown(-0.5)) if len(edges) == 4 else None


def _outline(shape):
    if isinstance(shape, Polyline) and shape.points[1:]:
        return shapely.linestrings([(at.real, at.imag) for at in shape.points])
    if isinstance(shape, Arc):
        rim = (shape.centre + cmath.rect(shape.radius, shape.start + shape.sweep * k / 32) for k in range(33))
        return shapely.linestrings([(at.real, at.imag) for at in rim])
    if isinstance(shape, CircleShape):
        return shapely.Point(shape.centre.real, shape.centre.imag).buffer(shape.radius)
    return shapely.box(*bounds([shape], load_font()))


def _faults(page, continued):
    diagrams = [_Inked(item) for item in page.items if isinstance(item, Group) and item.items]
    for each in diagrams:
        left, bottom, right, top = each.box
        if (margin := min(left, bottom, page.width - right, page.height - top) - _FRAME) < _MARGIN:
            yield NO_MARGIN, each, f", {margin:.1f} mm"
        yield from _caption_faults(each)
    for first, second in combinations(diagrams, 2):
        if (gap := first.ink.distance(second.ink)) < _GUTTER:
            yield NO_GUTTER, first, f" and {second.view}, {gap:.1f} mm"
    words = [item for item in page.items if isinstance(item, Text)]
    yield from _room_faults(diagrams, words)
    ruled = [_outline(item) for item in page.items if isinstance(item, Polyline) and _is_a_corner(item)]
    for each in (diagram for diagram in diagrams for rule in ruled if diagram.ink.distance(rule) < _CLEAR):
        yield AGAINST_RESULTS, each, ""
    for first, second in permutations(diagrams, 2):
        left, right = first.box, second.box
        abreast = left.top > right.centre.imag and left.bottom < right.top
        # Beside the last diagram of a full page, a detail is still better than on another sheet.
        avoidable = right.right + left.width < page.width - _FRAME - SIDE
        if (
            first.view == f"{second.view}-detail"
            and abreast
            and avoidable
            and 0 < right.left - left.right < 20
        ):
            yield DETAIL_FIRST, first, ""
    if continued and diagrams and _blank_depth(page, diagrams, words) > _BLANK:
        yield BLANK_BAND, diagrams[0], ""
    lettered = [each for each in diagrams if each.words and re.match(r"\([a-z]\) ", each.words[0])]
    for first, second in pairwise(sorted(lettered, key=lambda each: each.words[0])):
        above = second.box.bottom > first.box.top and not first.is_room
        behind = second.box.right < first.box.left and second.box.top > first.box.bottom
        if above or behind:
            yield OUT_OF_ORDER, first, f" and {second.view}"


def _is_a_corner(line):
    """The rule round a side column that is cut short."""
    return line.pen.layer == "frame" and len(line.points) == 3


def _room_faults(diagrams, words):
    for each in (diagram for diagram in diagrams if diagram.room):
        others = [other.room or other.ink for other in diagrams if other is not each]
        if any(each.room.intersects(ink) for ink in (*others, *map(_outline, words))):
            yield INK_IN_ROOM, each, ""


def _blank_depth(page, diagrams, words):
    """Of the rows that hold neither a diagram nor any text, left of the results."""
    if any(diagram.is_room for diagram in diagrams):
        return 0.0
    boxes = [diagram.box for diagram in diagrams] + [bounds([text], load_font()) for text in words]
    spans = [
        shapely.linestrings([(box.bottom - 1, 0), (box.top + 1, 0)])
        for box in boxes
        if box.left < page.width - _FRAME - SIDE
    ]
    return page.height - 2 * _FRAME - shapely.union_all(spans).length


def _caption_faults(diagram):
    for zero, amount in pairwise(diagram.words):
        if zero == "0" and not re.match(r"(0\.0*)?[1245]0*(?![\d.])", amount):
            yield ODD_BAR, diagram, f": {amount}"
    if diagram.caption and diagram.figure and not diagram.is_room:
        caption, figure = (bounds(part, load_font()) for part in (diagram.caption, diagram.figure))
        low = caption.bottom < figure.bottom + _CLEAR + 5
        if (low or diagram.view in ("klein", "centres")) and caption.top > figure.bottom + _CLEAR:
            # Beside the foot of a tall figure, or higher up beside a thin one.
            ink = shapely.geometrycollections([_outline(shape) for shape in diagram.figure])
            if (clear := ink.distance(shapely.box(*caption))) < _CLEAR:
                yield TIGHT_CAPTION, diagram, f", {clear:.1f} mm"
            return
        if (clear := figure.bottom - caption.top) < _CLEAR:
            yield TIGHT_CAPTION, diagram, f", {clear:.1f} mm"
        if abs(caption.centre.real - figure.centre.real) > max(figure.width / 4, 12):
            yield STRAY_CAPTION, diagram, ""
