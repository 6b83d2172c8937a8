import cmath
import math

import numpy as np
import pytest

from kinedraft.board.geometry import Circle, Line, cut_circle, cut_line, foot, meet, similar, tangent


def test_circles_cut_on_the_side_asked_for():
    first, second = Circle(0j, 3.0), Circle(5 + 0j, 4.0)
    assert cut_circle(first, second, 1) == pytest.approx(1.8 + 2.4j)
    assert cut_circle(first, second, -1) == pytest.approx(1.8 - 2.4j)


def test_circles_that_touch_keep_every_digit():
    way = cmath.rect(1, 0.7)
    assert abs(cut_circle(Circle(0j, 0.1), Circle(0.3 * way, 0.2), 1) - 0.1 * way) < 1e-15


def test_what_has_no_answer_is_nan():
    assert cmath.isnan(cut_circle(Circle(0j, 1.0), Circle(5 + 0j, 1.0), 1))
    assert cmath.isnan(cut_circle(Circle(0j, 1.0), Circle(0j, 1.0), 1))
    assert cmath.isnan(meet(Line(0j, 1 + 0j), Line(1j, 1 + 0j)))


def test_a_circle_cuts_a_line_farther_along_on_the_plus_side():
    assert cut_line(Circle(3j, 5.0), Line(0j, -1 + 0j), 1) == pytest.approx(-4)


def test_foot_of_a_perpendicular():
    assert foot(2j, Line(0j, cmath.rect(1, math.pi / 4))) == pytest.approx(1 + 1j)


def test_a_tangent_passes_the_centre_on_the_stated_side():
    assert tangent(0j, 3.0, 4 + 3j, 1).direction == pytest.approx(1)
    assert tangent(0j, -3.0, 4 - 3j, 1).direction == pytest.approx(1)


def test_a_similar_triangle_keeps_its_hand():
    assert similar(0j, 1 + 0j, 1j, 0j, 2j) == pytest.approx(-2)


def test_arrays_give_nan_only_where_there_is_no_answer():
    with np.errstate(invalid="ignore"):
        found = cut_line(Circle(np.array([3j, 6j]), 5.0), Line(0j, 1 + 0j), 1)
    assert found[0] == pytest.approx(4)
    assert np.isnan(found[1])
