"""Lay a ruler on the exported files: each point of each diagram is where the reference case puts it."""

from functools import cache

import pytest

from kinedraft.export.save import to_bytes
from kinedraft.problem.reader import load
from kinedraft.sheets.document import solution_document
from kinedraft.solution.solved import solve
from support.audit import audit
from support.cases import CASES, case_path, exact
from support.pdf_reader import read_pdf
from support.svg_reader import read_views

TOLERANCE = 0.01  # mm
VIEWS = {"space": "position", "velocity": "velocity", "acceleration": "acceleration"}
MOVING = [
    name for name in CASES if any("velocity" in point for point in exact(name).get("points", {}).values())
]


@cache
def drawn(name):
    return solution_document(solve(load(case_path(name))), ("velocity", "acceleration"))


def vectors(name, view, scale):
    """From the case's first point to each point, in millimetres of paper."""
    places = {point: complex(*values[VIEWS[view]]) for point, values in exact(name)["points"].items()}
    origin = next(iter(places.values()))
    return {point: (place - origin) / scale for point, place in places.items()}


def centre(circle):
    xs, ys = [point.real for point in circle.points], [point.imag for point in circle.points]
    return complex(min(xs) + max(xs), min(ys) + max(ys)) / 2


@pytest.mark.parametrize("name", MOVING)
def test_the_svg_is_true_to_scale(name):
    views = {}
    for page in range(len(drawn(name).pages)):
        views = read_views(to_bytes(drawn(name), ".svg", page)) | views
    for view in VIEWS:
        scale, points = views[view]
        expected = vectors(name, view, scale)
        origin = points[next(iter(expected))]
        assert {point: points[point] - origin for point in expected} == pytest.approx(expected, abs=TOLERANCE)


@pytest.mark.parametrize("name", MOVING)
def test_the_pdf_is_true_to_scale(name):
    """A PDF names no points, so some dot must have a dot at the end of every vector from it."""
    paths = [path for page in read_pdf(to_bytes(drawn(name), ".pdf")) for path in page.paths if path.diagram]
    for view in VIEWS:
        circles = [path for path in paths if path.diagram.view == view and path.curved and path.fill]
        dots = [centre(circle) for circle in circles]
        expected = vectors(name, view, circles[0].diagram.scale).values()
        misses = [
            max(min(abs(origin + vector - dot) for dot in dots) for vector in expected) for origin in dots
        ]
        assert min(misses) < TOLERANCE, view


@pytest.mark.parametrize("name", MOVING)
def test_the_pdf_has_no_fault_of_layout(name):
    assert list(map(str, audit(to_bytes(drawn(name), ".pdf")))) == []
