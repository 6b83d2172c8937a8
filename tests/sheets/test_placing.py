"""The labels of a figure are placed together, each where it can name only its own point or line."""

import random

import pytest
import shapely

from kinedraft.board.facts import Name, Symbol
from kinedraft.page.bounds import Box, bounds
from kinedraft.page.items import Polyline, Text
from kinedraft.sheets.drawing.labels import LabelPlace
from kinedraft.sheets.layout.hull import limits_of
from support import audit_labels as kinds
from support.sheets import context

STYLE = context().style
RADIAL = Symbol("a", Name("B"), Name("A"), "radial")


def boxes(items):
    found = (item for item in items if isinstance(item, Text))
    return {"".join(run.text for run in item.runs): bounds([item], STYLE.font) for item in found}


def leaders(items):
    return [item.points for item in items if item.pen.layer == "leader"]


def test_a_points_letter_makes_way_for_the_label_of_a_short_vector():
    figure = context().figure()
    for tail, head, words in ((0, -40 - 40j, None), (0, 7, RADIAL), (7, -50j, None)):
        figure.arrow(tail, head, STYLE.component, words)
    figure.dot(0, "o, p, q", towards=1j)
    figure.dot(7, "y", bare=True)
    items = figure.finish()
    label = boxes(items)["aBAr"]
    assert 0 < label.bottom < 3
    assert 0 < label.centre.real < 7
    assert not leaders(items)
    assert not list(kinds.label_faults(items))


def test_the_sides_of_a_thin_triangle_are_named_on_the_outside():
    figure = context().figure()
    figure.arrow(0, 70 + 5j, STYLE.result, "upper", towards=-1j)
    figure.arrow(0, 70 - 5j, STYLE.result, "lower", towards=1j)
    at = boxes(figure.finish())
    assert at["upper"].bottom > at["upper"].right * 5 / 70
    assert at["lower"].top < -at["lower"].right * 5 / 70


def test_a_label_goes_in_its_note_rather_than_on_a_leader_across_a_vector():
    figure, notes = context().figure(), []
    for k in (-1, 0, 1):
        figure.arrow(4j * k, 60 + 4j * k, STYLE.component)
    figure.label_line(0, 60, RADIAL, note="the note")
    assert not boxes(figure.finish(noted=lambda note: notes.append(note[0].text)))
    assert notes == ["the note"]


def test_no_vector_lies_between_a_short_one_and_its_label():
    figure = context().figure()
    for tail, head in ((45, -45), (20 - 20j, 0), (12 + 12j, 5 - 3j)):
        figure.arrow(tail, head, STYLE.component)
    figure.arrow(5 - 3j, 0, STYLE.component)
    figure.label_line(5 - 3j, 0, RADIAL, note="the note")
    assert not [box for box in boxes(figure.finish()).values() if box.bottom > 0]


@pytest.mark.parametrize("seed", range(6))
def test_in_a_random_tangle_no_label_touches_anything_or_leaves_its_room(seed):
    chance, figure, room = random.Random(seed), context().figure(), Box(-12, -12, 72, 72)
    points = [complex(chance.uniform(0, 60), chance.uniform(0, 60)) for _ in range(6 + 4 * seed)]
    for k, at in enumerate(points):
        figure.arrow(points[k - 1], at, STYLE.component, f"v{k}")
        figure.dot(at, f"p{k}")
    items = figure.finish(limits_of(room))
    inks = [shapely.box(*box) for box in boxes(items).values()]
    lines = [
        shapely.LineString([(p.real, p.imag) for p in s.points]) for s in items if isinstance(s, Polyline)
    ]
    assert len(inks) + len(figure.unplaced) == 2 * len(points)
    assert len(inks) > 1.5 * len(points)
    for k, ink in enumerate(inks):
        assert shapely.box(*room).covers(ink)
        assert shapely.distance(ink, lines + inks[:k]).min() > 0.4


def lettered(*places):
    """Four vectors side by side, and labels that are put by hand."""
    figure = context().figure()
    for height in (0, 6.5, 8, 9.5):
        figure.arrow(1j * height, 60 + 1j * height, STYLE.result)
    for words, place in places:
        figure.label_line(0, 60, words)
        figure.put(figure.waiting[-1], place)
    return {kind for kind, _, _ in kinds.label_faults(figure.items)}


def test_the_audit_finds_each_fault_of_lettering():
    name = Symbol("v", Name("B"))
    assert lettered((name, LabelPlace(30 - 3j))) == set()
    assert lettered((name, LabelPlace(30 + 3.25j))) == {kinds.DOUBTFUL}
    assert lettered((name, LabelPlace(30 - 3j)), ("b", LabelPlace(34 - 3j))) == {kinds.RUN_TOGETHER}
    assert lettered((name, LabelPlace(30 + 14j, (30 + 0j, 30 + 12j)))) == {kinds.TANGLED}
