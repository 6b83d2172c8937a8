from xml.etree import ElementTree

import pytest

from kinedraft.export.svg import svg_bytes
from kinedraft.page.faces import dejavu
from kinedraft.page.font import load_font
from support.pages import AWKWARD, crank_and_polygon, label, sheet
from support.svg_reader import SVG, read_texts, read_views

FILE = svg_bytes(crank_and_polygon().pages[0], load_font(), AWKWARD)


def test_one_unit_is_one_millimetre():
    root = ElementTree.fromstring(FILE)
    assert [root.get(name) for name in ("width", "height", "viewBox")] == ["297mm", "210mm", "0 0 297 210"]
    assert not [
        element for element in root.iter() if element.get("transform") and element.tag != f"{SVG}text"
    ]


def test_diagrams_carry_their_scale_and_points():
    assert read_views(FILE) == {
        "space": (0.002, {"A": 60 + 60j, "B": 96 + 108j}),
        "velocity": (0.01, {"A": 180 + 120j, "D": 180 + 120j, "B": 244 + 72j}),
    }


def test_an_arc_is_a_true_arc_that_turns_the_right_way():
    (arc,) = ElementTree.fromstring(FILE).iter(f"{SVG}path")
    assert arc.get("d") == "M 80 150 A 20 20 0 0 0 72 134"


def test_users_text_stays_text():
    assert AWKWARD in read_texts(FILE)
    assert ElementTree.fromstring(FILE).findtext(f"{SVG}title") == AWKWARD


@pytest.mark.parametrize("character", ["\x00", "\x0b", "\x1b", "\ud800", "\uffff"], ids=ascii)
def test_a_control_character_never_reaches_the_file(character):
    svg = svg_bytes(sheet(label(f"a{character} b", 50 + 50j)), load_font(), character)
    assert read_texts(svg) == ["a  b"]


def test_the_users_font_is_named_before_the_fallbacks():
    svg = svg_bytes(sheet(label("v→", 50 + 50j)), load_font(dejavu().parent / "cmtt10.ttf"))
    root = ElementTree.fromstring(svg)
    assert root.get("font-family").startswith("'cmtt10', 'DejaVu Sans'")
    assert [span.get("font-family", "")[:13] for span in root.iter(f"{SVG}tspan")] == ["", "'DejaVu Sans'"]
