import math
import pickle

import pytest

from kinedraft.page.bounds import bounds
from kinedraft.page.font import load_font
from kinedraft.page.items import Arc, CircleShape, Group, Pen, Polyline, Text, moved
from support.pages import crank_and_polygon, words

PEN = Pen("link", 1.0)


@pytest.mark.parametrize(
    ("item", "box"),
    [
        (Polyline((1 + 2j, 5 - 3j), PEN), (0.5, -3.5, 5.5, 2.5)),
        (CircleShape(10j, 2, PEN), (-2.5, 7.5, 2.5, 12.5)),
        (Arc(0j, 10, math.radians(30), math.radians(120), Pen("arc")), (-8.660, 5, 8.660, 10)),
        (Arc(0j, 10, math.radians(30), math.radians(-240), Pen("arc")), (-10, -10, 10, 5)),
    ],
)
def test_bounds_hold_the_ink(item, box):
    assert bounds([Group("space", 1, (item,))], load_font()) == pytest.approx(box, abs=1e-3)


def test_turned_text_has_a_turned_box():
    left, bottom, right, top = bounds([Text(0j, words("Label"))], load_font())
    turned = bounds([Text(0j, words("Label"), angle=math.pi / 2)], load_font())
    assert turned == pytest.approx((-top, left, -bottom, right))


def test_moving_moves_every_kind_of_shape():
    for item in crank_and_polygon().pages[0].items:
        left, bottom, right, top = bounds([item], load_font())
        after = bounds(moved([item], 7 - 2j), load_font())
        assert after == pytest.approx((left + 7, bottom - 2, right + 7, top - 2))


def test_a_document_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(crank_and_polygon())) == crank_and_polygon()
