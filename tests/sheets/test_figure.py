import cmath

import numpy as np
import pytest
import shapely

from kinedraft.page.bounds import Box, bounds
from kinedraft.page.items import CircleShape, Polyline, Tag, Text
from kinedraft.sheets.drawing.curves import once_round
from kinedraft.sheets.drawing.marks import at_stage
from kinedraft.sheets.drawing.obstacles import Obstacles
from kinedraft.sheets.layout.hull import limits_of
from support.sheets import context, drawn, texts

DESK = context()


def line(points):
    return shapely.LineString([(point.real, point.imag) for point in points])


def test_a_line_that_is_added_after_a_search_is_found_by_the_next():
    obstacles = Obstacles()
    assert obstacles.crossings(2j, 9 + 9j, 2.1) == []
    obstacles.add_line((-50 + 0j, 50 + 0j), 0.35)
    assert [len(obstacles.crossings(2j, 9 + 9j, reach)) for reach in (1.9, 2.1)] == [0, 1]


def test_labels_of_a_crowded_fan_touch_nothing():
    figure = DESK.figure()
    for k in range(14):
        tip = cmath.rect(12 + 2 * k, 0.22 * k)
        figure.arrow(0, tip, DESK.style.result, f"v{k}")
        figure.dot(tip, f"p{k}")
    items = figure.finish()
    boxes = [shapely.box(*bounds([item], DESK.style.font)) for item in items if isinstance(item, Text)]
    ink = shapely.union_all([line(item.points) for item in items if isinstance(item, Polyline)])
    assert len(boxes) == 28
    assert not any(box.intersects(ink) for box in boxes)
    assert not any(a.intersects(b) for k, a in enumerate(boxes) for b in boxes[:k])
    assert any(item.pen.layer == "leader" for item in items)


def test_coincident_points_share_a_circle_and_a_label():
    figure = DESK.figure(0.5)
    figure.dot(3 + 4j, "o")
    figure.dot(3 + 4j, "a", "A")
    figure.dot(3 + 4j, "d", "D")
    items = figure.finish()
    assert [(item.centre, item.point) for item in items if isinstance(item, CircleShape)] == [(6 + 8j, "A D")]
    assert texts(items) == ["o, a, d"]


def test_a_label_with_no_room_is_reported():
    figure = DESK.figure()
    figure.dot(0, "lost")
    assert texts(figure.finish(limits_of(Box(-2, -2, 2, 2)))) == []
    assert figure.unplaced == ["lost"]


def test_an_arrowhead_ends_on_its_point_and_shrinks():
    figure = DESK.figure()
    figure.arrow(0, 2, DESK.style.result)
    head = next(item for item in figure.finish() if item.fill)
    assert head.points[0] == 2
    assert min(point.real for point in head.points) > 0.5


def test_a_window_cuts_lines_off():
    figure = DESK.figure()
    figure.window = 0j, 5.0
    figure.line((-20 + 3j, 20 + 3j), DESK.style.link)
    figure.dot(9, "far")
    (cut,) = figure.finish()
    assert [round(point.real, 1) for point in cut.points] == [-4, 4]


def test_a_stage_holds_only_the_steps_so_far():
    group = next(item for item in drawn("four-bar").pages[0].items if getattr(item, "view", "") == "velocity")
    staged = at_stage(group.items, "velocity", 2, 2, "#ff0000")
    assert "b" in texts(staged)
    assert "c" not in texts(staged)
    assert {item.tag[:2] for item in staged if item.pen.colour == "#ff0000"} == {Tag("velocity", 2)[:2]}


def test_a_dashed_curve_that_goes_round_twice_is_drawn_once():
    twice = np.exp(1j * np.linspace(0, 4 * np.pi, 721))
    assert np.abs(np.diff(once_round(twice, 1e-3))).sum() == pytest.approx(2 * np.pi, rel=0.01)
    eight = np.sin(angles := np.linspace(0, 2 * np.pi, 721)) + 1j * np.sin(2 * angles)
    assert len(once_round(eight, 1e-3)) == len(eight)
