"""A page's room goes to a crowded linkage first, and to the text where the diagrams leave a blank."""

import pytest

from kinedraft.export.pdf import pdf_bytes
from kinedraft.page.items import groups
from kinedraft.problem.library import template_text
from kinedraft.sheets.crowding import clear_side
from support.audit import audit
from support.audit_layout import audit_layout
from support.sheets import drawn, solved, texts

WHITWORTH = """
find = ["v_R", "a_R"]
ground = {O = [0, 0], A = [0, -55]}
links = {AB = 125, OB = "slotted", CR = 260}
points.C = {on = "OB", along = -95}
sliders.R = {through = "O"}
drive = {link = "AB", angle = 215, speed = "70 rpm cw"}
near.R = [330, 0]
"""
UPRIGHT_ENGINE = """
methods = ["equations"]
ground.O = [0, 0]
links = {OA = 80, AB = 320}
sliders.B = {through = "O", angle = 90}
drive = {link = "OA", angle = 40, speed = "600 rpm ccw"}
near.B = [0, 360]
"""


def test_close_pivots_ask_for_a_larger_linkage():
    # Pivots 55 mm apart are 16 mm apart on paper when 385 mm are drawn as 112.
    assert clear_side(solved(WHITWORTH).mechanism, [0j, 0.385 + 0j]) == pytest.approx(112)


def test_a_polygon_gives_way_to_a_crowded_linkage():
    scales = {group.view: group.scale for group in groups(drawn(WHITWORTH).pages[0].items)}
    assert "velocity" in scales
    assert 0.055 / scales["space"] > 10


def test_the_text_begins_beside_a_tall_figure_and_goes_on_overleaf():
    document = drawn(UPRIGHT_ENGINE)
    first, second = (texts(page.items) for page in document.pages)
    assert "Position" in first
    assert "Position" not in second
    assert "Acceleration" in second
    assert audit_layout(document) == []


def test_no_formula_runs_from_a_narrow_column_into_the_figure():
    engine = UPRIGHT_ENGINE.replace("OA = 80, AB = 320", "OA = 60, AB = 210")
    assert audit(pdf_bytes(drawn(engine))) == []


def test_a_yoke_is_sized_by_its_whole_slot_and_leaves_room_for_both_polygons():
    views = {group.view for group in groups(drawn(template_text("scotch-yoke")).pages[0].items)}
    assert {"space", "velocity", "acceleration"} <= views
