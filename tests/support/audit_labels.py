"""Faults in the lettering of a polygon, found in its finished lines and words."""

import re
from itertools import combinations

import shapely

from kinedraft.page.bounds import bounds
from kinedraft.page.font import load_font
from kinedraft.page.items import Polyline, Text, groups, shapes
from support.audit import Finding

DOUBTFUL = "label could name either of two vectors"
RUN_TOGETHER = "two labels read as one"
TANGLED = "leader crosses a vector"

VIEWS = ("velocity", "acceleration", "velocity-detail", "acceleration-detail")


def audit_labels(document):
    return [
        Finding(kind, number, at, what)
        for number, page in enumerate(document.pages, 1)
        for group in groups(page.items)
        if group.view in VIEWS
        for kind, at, what in label_faults(list(shapes(group.items)))
    ]


def label_faults(drawn):
    font = load_font()
    labels = [(s, bounds([s], font)) for s in drawn if isinstance(s, Text) and s.pen.layer == "text"]
    lines = [s for s in drawn if isinstance(s, Polyline)]
    vectors = [_line(s.points) for s in lines if s.pen.width > 0.3]
    pointers = [s for s in lines if s.pen.layer in ("leader", "dimension")]
    for (first, one), (second, other) in combinations(labels, 2):
        apart = max(one.left - other.right, other.left - one.right)
        if apart < 2.4 and abs(one.centre.imag - other.centre.imag) < 1.5:
            yield RUN_TOGETHER, one.centre, f"{_words(first)} and {_words(second)}"
    for text, box in labels:
        ink = shapely.box(*box)
        pointed = any(ink.distance(_line(each.points)) < 1.6 for each in pointers)
        if _names_a_vector(text) and not pointed and _is_between(ink, vectors):
            yield DOUBTFUL, box.centre, _words(text)
    for start, end in (s.points for s in pointers if s.pen.layer == "leader"):
        leader = _line((start + 0.3 * (end - start) / abs(end - start), end))
        if (count := sum(map(leader.intersects, vectors))) > 0:
            yield TANGLED, end, f"{count} of them"


def _line(points):
    return shapely.LineString([(at.real, at.imag) for at in points])


def _words(text):
    return "".join(run.text for run in text.runs)


def _names_a_vector(text):
    """Without the letters of its ends, which would leave no doubt."""
    return abs(text.runs[0].size - 3.1) < 0.01 and re.fullmatch(r"[vaVA][^=]+", _words(text))


def _is_between(ink, vectors):
    """Whether a second vector is as near as the nearest, and is not hidden behind it."""
    # Of two that are nearest at the corner where they meet, the one that it stands beside comes first.
    nearest = sorted(vectors, key=lambda vector: ink.distance(vector) + 0.2 * ink.centroid.distance(vector))
    for other in nearest[1:]:
        if ink.distance(other) > ink.distance(nearest[0]) + 0.25:
            return False
        sights = (shapely.shortest_line(start, other) for start in (ink, ink.centroid))
        if all(sight.distance(nearest[0]) > 0.3 for sight in sights):
            return True
    return False
