"""A linkage and its velocity diagram use the room that a plain page would leave blank."""

import pytest

from kinedraft.page.bounds import bounds
from kinedraft.page.document import Document, Page
from kinedraft.page.font import load_font
from kinedraft.page.items import Group, Pen, Polyline, groups
from support.audit_layout import AGAINST_RESULTS, audit_layout
from support.sheets import drawn, texts, words

BELL_CRANK = """
find = ["v_F", "a_F"]
methods = ["velocity", "acceleration"]
ground = { O = [0, 0], C = [265, -120] }
links = { OA = 42, AB = 255, CB = 130, EF = 195 }
points.E = { on = "CB", distance = 165, angle = -85 }
sliders.F = { through = [455, 0], angle = 90 }
drive = { link = "OA", angle = 245, speed = "210 rpm ccw" }
near = { B = [230, 0], F = [455, -250] }
"""
ENGINE = """
find = ["v_D", "omega_BD", "v_E", "rub_O", "rub_B", "rub_D"]
methods = ["velocity"]
ground = { O = [0, 0] }
links = { OB = 340, BD = 1450 }
points.E = { on = "BD", along = 550 }
pins = { O = 130, B = 95, D = 70 }
sliders.D = { through = "O" }
drive = { link = "OB", angle = 128, speed = "165 rpm cw" }
near = { D = [-1600, 0] }
"""
WHITWORTH = """
find = ["v_T", "omega_CS", "slip_B"]
methods = ["velocity"]
ground = { A = [0, 0], C = [0, 55] }
links = { AB = 135, CB = "slotted", ST = 365 }
points.S = { on = "CB", along = -105 }
sliders.T = { through = "C", angle = 0 }
drive = { link = "AB", angle = 205, speed = "72 rpm cw" }
near = { T = [440, 55] }
"""
RESULTS_LEFT = 219  # on A4


def views(page):
    return {group.view: group for group in groups(page.items)}


def test_a_polygon_passes_under_the_results_to_give_a_short_crank_a_larger_scale():
    document = drawn(BELL_CRANK, 'methods=["velocity"]', 'find=["v_F"]')
    space, velocity = (views(document.pages[0])[view] for view in ("space", "velocity"))
    # Beside the results there is no room for both at more than 1:4.
    assert space.scale <= 0.003
    assert bounds(velocity.items, load_font()).right > RESULTS_LEFT
    assert audit_layout(document) == []


def test_the_results_above_such_a_polygon_are_whole():
    document = drawn(BELL_CRANK)
    assert bounds(views(document.pages[0])["velocity"].items, load_font()).right > RESULTS_LEFT
    assert "The acceleration diagram is on sheet 2." in texts(document.pages[0].items)
    assert "The table goes on" not in words(document)


def test_the_results_go_to_the_foot_of_the_page_under_a_wide_linkage_and_a_tall_polygon():
    document = drawn(WHITWORTH)
    page, heading = document.pages[0], next(i for i in document.pages[0].items if texts([i]) == ["Results"])
    boxes = [bounds(group.items, load_font()) for group in views(page).values()]
    assert heading.at.imag < min(box.bottom for box in boxes)
    assert max(box.right for box in boxes) > RESULTS_LEFT
    assert "The table goes on" not in words(document)
    assert audit_layout(document) == []


def test_a_scale_that_the_user_gives_is_kept():
    assert views(drawn(BELL_CRANK, "sheet.space_scale=1:5").pages[0])["space"].scale == pytest.approx(0.005)


def test_the_steps_begin_beside_a_narrow_polygon_that_stands_under_its_linkage():
    page = drawn(ENGINE).pages[0]
    space, velocity = (bounds(views(page)[view].items, load_font()) for view in ("space", "velocity"))
    assert velocity.top < space.bottom
    assert "Mark the pole" in " ".join(texts(page.items))


@pytest.mark.parametrize(("top", "kinds"), [(119, [AGAINST_RESULTS]), (115, [])])
def test_the_audit_finds_a_diagram_against_the_results(top, kinds):
    rule = Polyline((219 + 200j, 219 + 120j, 287 + 120j), Pen("frame", 0.25))
    line = Group("velocity", 1.0, (Polyline((230 + 60j, 250 + 1j * top), Pen("result", 0.5)),))
    document = Document("", [Page(297, 210, (rule, line))])
    assert [finding.kind for finding in audit_layout(document)] == kinds


TOGGLE = """
find = ["v_D", "omega_BD", "a_D"]
methods = ["velocity", "acceleration"]
ground = { O = [0, 0], C = [360, 220] }
links = { OA = 150, AB = 400, CB = 290, BD = 420 }
sliders.D = { through = "C", angle = 90 }
drive = { link = "OA", angle = 50, speed = "120 rpm cw" }
near = { B = [460, -50], D = [360, -460] }
"""


def test_a_polygon_with_no_room_for_a_name_goes_where_it_has_room():
    document = drawn(TOGGLE)
    assert "acceleration" not in views(document.pages[0])
    assert "is the line" not in words(document)


@pytest.mark.parametrize(("find", "shown"), [("alpha_QP", False), ("a_T", True)])
def test_the_far_end_of_a_slotted_lever_sets_the_scale_only_if_it_is_asked_for(find, shown):
    text = f"""
    find = ["v_T", "{find}"]
    methods = ["velocity", "acceleration"]
    ground = {{ O = [0, 0], Q = [-260, 0] }}
    links = {{ OP = 95, QP = "slotted" }}
    points.T = {{ on = "QP", along = 410 }}
    drive = {{ link = "OP", angle = 220, speed = "140 rpm ccw" }}
    """
    assert ("t′" in texts(views(drawn(text).pages[0])["acceleration"].items)) == shown


@pytest.mark.parametrize("angle", range(15, 360, 40))
def test_a_first_page_always_says_where_the_acceleration_diagram_is(angle):
    document = drawn(BELL_CRANK, f"drive.angle={angle}")
    first = " ".join(texts(document.pages[0].items))
    assert (
        "acceleration" in views(document.pages[0])
        or "acceleration diagram is on sheet" in first.replace("\xa0", " ")
        or "after the acceleration" in first
    )
    assert "The table goes on" not in first
    assert "velocity-detail" not in views(document.pages[1])


def test_two_very_short_components_that_meet_are_enlarged():
    text = """
    find = ["v_R", "a_R"]
    methods = ["velocity", "acceleration"]
    ground = { A = [0, 0], C = [0, 390] }
    links = { CB = 170, AP = 800, PR = 230 }
    sliders = { B = { on = "AP" }, R = { through = [0, 850], angle = 0 } }
    drive = { link = "CB", angle = 215, speed = "40 rpm cw" }
    near.R = [-150, 850]
    """
    # Near the end of the stroke, both the Coriolis and the sliding component are small.
    assert {"aBB4c", "aBB4s"} <= {*texts(views(drawn(text).pages[0])["acceleration-detail"].items)}
