"""The audit's rules for velocity and acceleration diagrams, read from the PDF alone."""

import re
from collections import Counter, defaultdict
from itertools import combinations, pairwise

POLYGONS = ("velocity", "acceleration")

NAMED_TWICE = "vector named twice"
NO_EXTENT = "collinear vector without its extent"
KNOT = "knot without a detail"
LOST_DETAIL = "detail that cannot be found"

MOST_DETAILS = 4  # of one diagram


def polygon_rules(page):
    """Each rule with its findings, as places and words."""
    paths, runs = defaultdict(list), defaultdict(list)
    for things, by_view in ((page.paths, paths), (page.runs, runs)):
        for thing in things:
            by_view[thing.diagram.view if thing.diagram else ""].append(thing)
    return {
        NAMED_TWICE: [found for view in POLYGONS for found in _named_twice(runs[view])],
        NO_EXTENT: [found for view in POLYGONS for found in _without_extent(paths[view], runs[view])],
        KNOT: [found for view in POLYGONS for found in _knots(paths[view])],
        LOST_DETAIL: _lost_details(runs),
    }


def _vector_names(runs):
    """A vector's label is its letter, and the smaller runs that follow it."""
    labels = []
    for run in runs:
        if labels and run.size < 2.45:
            labels[-1][1] += f"_{run.text}"
        elif labels and run.text.strip() == "=":
            labels[-1][1] += "="
            labels.append([run.start, ""])
        else:
            labels.append([run.start, run.text if abs(run.size - 3.1) < 0.01 else ""])
    return [(at, words) for at, words in labels if re.fullmatch(r"[vaVA]_.+", words)]


def _named_twice(runs):
    labels = _vector_names(runs)
    counts = Counter(words for _, words in labels)
    return {words: (at, words) for at, words in labels if counts[words] > 1}.values()


def _arrows(paths):
    """The tail, head and pen of each straight line that an arrowhead follows."""
    for shaft, head in pairwise(paths):
        if len(shaft.points) == 2 and head.fill and abs(head.points[0] - shaft.points[1]) < 0.01:
            yield *shaft.points, shaft.width


def _without_extent(paths, runs):
    """Of two named vectors along one line, one has a brace or the letters of its ends."""
    braces = [path.points[-1] - path.points[0] for path in paths if len(path.points) > 8 and not path.curved]
    vectors = [(tail, head) for tail, head, width in _arrows(paths) if width > 0.3]
    labels = [(at + 2.5 + 0.7j, words.endswith("=")) for at, words in _vector_names(runs)]
    names = [at for at, with_letters in labels if not with_letters]
    for first, second in combinations([ends for ends in vectors if abs(ends[1] - ends[0]) > 14], 2):
        length = abs(first[1] - first[0])
        start, end = ((at - first[0]) * length / (first[1] - first[0]) for at in second)
        shared = min(max(start.real, end.real), length) - max(min(start.real, end.real), 0)
        in_line = shared > 4 and abs(start.imag) + abs(end.imag) < 0.05
        longer = first if length > abs(end - start) else second
        # Those that end in one knot share a label.
        same = min(abs(start) + abs(end - length), abs(end) + abs(start - length)) < 3
        if (
            not in_line
            or same
            or any(with_letters and _distance(at, *longer) < 12 for at, with_letters in labels)
            or any(abs(b - a - brace) < 0.05 for a, b in (first, second) for brace in braces)
        ):
            continue
        nearest = [min(_distance(at, *ends) for ends in vectors) for at in names]
        own = [min(_distance(at, *first), _distance(at, *second)) for at in names]
        if sum(gap < min(least + 0.01, 6) for gap, least in zip(own, nearest, strict=True)) > 1:
            yield (first[0] + first[1]) / 2, f"{length:.0f} mm and {abs(end - start):.0f} mm"


def _distance(at, tail, head):
    return abs(at - tail - (head - tail) * min(max(((at - tail) / (head - tail)).real, 0), 1))


def _circle(path):
    low = complex(min(at.real for at in path.points), min(at.imag for at in path.points))
    high = complex(max(at.real for at in path.points), max(at.imag for at in path.points))
    return (low + high) / 2, (high - low).real / 2


def _knots(paths):
    """Two points within 2 mm, or three within 4 mm, that a pencil could part and no ring is round."""
    circles = [(*_circle(path), path.fill) for path in paths if path.curved]
    rings = [(centre, radius) for centre, radius, fill in circles if not fill]
    dots = []
    for centre, _, fill in circles:
        if fill and all(abs(centre - dot) > 0.6 for dot in dots):
            dots.append(centre)
    for dot in dots if len(rings) < MOST_DETAILS else ():
        gaps = [abs(dot - other) for other in dots if other != dot]
        crowded = any(gap < 2 for gap in gaps) or sum(gap < 4 for gap in gaps) > 1
        if crowded and not any(abs(dot - centre) < radius for centre, radius in rings):
            yield dot, f"{min(gaps):.1f} mm from the next point"


def _lost_details(runs):
    """A ring's label gives a page, unless its detail is on this one."""
    captions = [run.text.lower().strip() for run in runs[""]]
    for view, own in runs.items():
        for run, after in zip(own, [*own[1:], None], strict=False) if view else ():
            if found := re.fullmatch(r"(detail(?:\s[IV]+)?),?", run.text.strip()):
                elsewhere = after and re.fullmatch(r"(sheet|page) \d+", after.text.strip())
                title = "force polygon" if view.startswith("forces-") else f"{view} diagram"
                if bool(elsewhere) == (f"{title}, {found[1].lower()}" in captions):
                    yield run.start, f"{found[1]} of {view}"
