import json
import re
from xml.etree import ElementTree

import pytest
import shapely

from kinedraft.export.pdf import pdf_bytes
from kinedraft.export.save import to_bytes
from kinedraft.page.bounds import bounds
from kinedraft.page.font import load_font
from kinedraft.page.items import CircleShape, Polyline, Text, groups, shapes
from kinedraft.problem.library import template_names
from kinedraft.sheets.document import chosen_scales, solution_document
from kinedraft.sheets.question_sheet import question_document, question_pages
from kinedraft.sheets.section import SheetContext
from support.audit import SMALL_DIAGRAM, audit
from support.audit_layout import audit_layout
from support.cases import case_path
from support.sheets import solved, texts, words

FIND = 'find=["v_D", "a_D", "omega_OC", "coriolis_B"]'


def room(document, view):
    """The page that holds it, its group and its pole."""
    for page in document.pages:
        for group in groups(page.items):
            if group.view == view:
                (pole,) = (shape.centre for shape in shapes(group.items) if isinstance(shape, CircleShape))
                return page, group, pole
    raise AssertionError(f"no room for {view}")


@pytest.mark.parametrize("to_scale", [True, False])
@pytest.mark.parametrize("case", ["four-bar", "shaper", "whitworth", "steam-engine", "six-bar-slider"])
def test_the_true_polygons_fit_their_rooms(case, to_scale):
    expected = json.loads(case_path(case).with_suffix(".json").read_text(encoding="utf-8"))["points"]
    document, font = question_document(solved(case), to_scale), load_font("")
    taken = {}
    for view in ("velocity", "acceleration"):
        page, group, pole = room(document, view)
        images = [pole + complex(*point[view]) / group.scale for point in expected.values()]
        taken[view] = id(page), shapely.multipoints([(at.real, at.imag) for at in images]).convex_hull
        assert shapely.box(12, 12, page.width - 12, page.height - 12).contains(taken[view][1])
        for rule in (item for item in page.items if isinstance(item, Polyline) and not item.closed):
            assert not shapely.linestrings([(at.real, at.imag) for at in rule.points]).intersects(
                taken[view][1]
            )
        others = shapes(item for item in page.items if item is not group)
        captions = (shape for shape in shapes(group.items) if shape.pen.layer == "caption")
        for shape in (*captions, *(s for s in others if isinstance(s, Text | CircleShape))):
            box = bounds([shape], font)
            ink = shapely.box(*box)
            if isinstance(shape, CircleShape):
                ink = shapely.Point(shape.centre.real, shape.centre.imag).buffer(shape.radius)
            assert not ink.intersects(taken[view][1])
    (first, velocities), (second, accelerations) = taken.values()
    assert first != second or not velocities.intersects(accelerations)


def test_the_figure_and_statement_hold_every_datum():
    document = question_document(
        solved("shaper", "text=A shaper.", "pins.B=36", "drive.acceleration=7 rad/s^2 cw")
    )
    for datum in ("250", "100", "450", "150", "412.4", "30°", "60 rpm", "7 rad/s²", "36 mm"):
        assert datum in words(document).replace("\u00a0", " ")
    assert "rolls without slipping" in words(question_document(solved("rolling-wheel", "text=A wheel.")))


@pytest.mark.parametrize("ending", [".svg", ".html", ".dxf"])
def test_no_format_holds_an_answer(ending):
    document = question_document(solved("shaper", FIND))
    said = words(document)
    assert "Answers" in said
    assert not re.search(r"0\.651|2\.48|1\.45|1\.26|73\.9|measures|analytic", said)
    data = to_bytes(document, ending).decode()
    if ending == ".svg":
        views = {
            group.get("data-view"): group
            for group in ElementTree.fromstring(data).findall(".//*[@data-view]")
        }
        assert set(views) - {"working"} == {"space", "velocity", "acceleration"}
        for view in ("velocity", "acceleration"):
            assert len(views[view].findall(".//{*}circle")) == 1
            assert not views[view].findall(".//*[@data-point]")
    assert not re.search(r"0\.651 m/s|2\.48 m/s|measures", data)


def test_the_layout_betrays_no_length():
    """A change of 1 % in the speed, and so of 2 % in the accelerations, moves nothing but its own figure."""
    scales = ("sheet.velocity_scale=1 mm = 0.01 m/s", "sheet.acceleration_scale=1 mm = 0.1 m/s^2", "text=Go.")
    poles = [
        [
            room(question_document(solved("four-bar", *scales, speed)), v)[2]
            for v in ("velocity", "acceleration")
        ]
        for speed in ("drive.speed=120 rpm cw", "drive.speed=121 rpm cw")
    ]
    assert poles[0] == pytest.approx(poles[1], abs=1e-9)


def test_the_pdf_says_nothing_but_the_title():
    data = pdf_bytes(question_document(solved("shaper", FIND)))
    assert re.findall(rb"/(?:Author|Subject|Keywords) \((.+?)\)\s", data.replace(b"()", b"")) == []
    assert b"/Outlines" not in data or b"Velocity diagram" not in data


def test_a_figure_that_is_not_to_scale_says_so_and_states_no_scale():
    page = question_document(solved("shaper"), to_scale=False).pages[0]
    figure = next(group for group in groups(page.items) if "412.4" in texts(group.items))
    assert figure.scale == 0
    assert "450" in " ".join(texts(figure.items))
    assert any("Not to scale" in text for text in texts(figure.items))
    box = bounds([figure], load_font(""))
    assert max(box.width, box.height) < 115


def named_points(page):
    return {s.point: s.centre for s in shapes(page.items) if isinstance(s, CircleShape) and s.point}


@pytest.mark.parametrize(
    ("problem", "method"),
    [("slider-crank", "klein"), ("toggle-press", "centres"), ("stephenson-six-bar", "centres")],
)
def test_a_question_has_room_for_every_point_that_its_solution_constructs(problem, method):
    problem = solved(problem, f"methods={method}")
    (answer,) = (g for g in groups(solution_document(problem).pages[0].items) if g.view == method)
    page = question_document(problem).pages[-1]
    (figure,) = groups(page.items)
    assert figure.scale == answer.scale
    name, at = next(iter(named_points(answer).items()))
    shift = named_points(page)[name] - at
    lettering = [s for s in shapes(page.items) if isinstance(s, Text) and s not in figure.items]
    taken = [bounds([words], load_font("")) for words in lettering]
    for dot in (s for s in answer.items if isinstance(s, CircleShape) and s.radius <= 1):
        place = shapely.Point((dot.centre + shift).real, (dot.centre + shift).imag)
        assert shapely.box(12, 12, page.width - 12, page.height - 12).contains(place)
        assert not any(shapely.box(*box).contains(place) for box in taken)


@pytest.mark.parametrize(
    ("problem", "crank"),
    [
        ("crank-rocker", "AB"),
        ("shaper", "AB"),
        ("slotted-lever", "AB"),
        ("steam-engine", "OB"),
        ("stephenson-six-bar", "AB"),
        ("beam-engine", "OA"),
    ],
)
def test_the_crank_beside_each_pole_is_long_enough_to_carry_its_direction(problem, crank):
    for page in question_document(solved(problem)).pages:
        if {group.view for group in groups(page.items)} != {"space"}:
            at = {name: place for names, place in named_points(page).items() for name in names.split()}
            assert abs(at[crank[0]] - at[crank[1]]) > 24.99


@pytest.mark.parametrize("template", template_names())
def test_every_template_makes_a_clean_question(template):
    document = question_document(solved(template), to_scale=len(template) % 2 == 0)
    assert [f for f in audit(pdf_bytes(document)) if f.kind != SMALL_DIAGRAM] == []
    assert document.notices == ()


def test_every_pole_shares_its_page_with_the_mechanism():
    scales = ("sheet.velocity_scale=1 mm = 0.006 m/s", "sheet.acceleration_scale=1 mm = 0.025 m/s^2")
    pages = question_document(solved("shaper", *scales)).pages
    views = [[group.view for group in groups(page.items)] for page in pages]
    assert views == [["space", "velocity"], ["space", "acceleration"]]


def test_only_what_the_methods_find_is_asked_for():
    assert "rad/s²" not in words(question_document(solved("crank-rocker", "methods=centres")))


def test_a_construction_too_large_for_the_dimensions_gets_a_bare_copy():
    problem = solved("crank-rocker", "methods=centres", f"text={'Find them. ' * 132}")
    pages = question_document(problem).pages
    drawn = {group.view: group.scale for page in pages for group in groups(page.items)}
    assert set(drawn) == {"space", "centres"}
    assert drawn["centres"] == chosen_scales(problem, ["centres"])["centres"]


UPRIGHT_ENGINE = """
methods = ["klein"]
ground.O = [0, 0]
links = {OC = 35, CP = 125}
sliders.P = {through = "O", angle = 90}
drive = {link = "OC", angle = 130, speed = "5000 rpm ccw"}
near.P = [0, 150]
"""


def test_an_upright_engine_has_its_caption_beside_it_for_a_long_crank():
    question = question_document(solved(UPRIGHT_ENGINE))
    (page,) = question.pages
    at = named_points(page)
    assert abs(at["O"] - at["C"]) > 34.99
    assert audit_layout(question) == []
    assert question.notices == ()


@pytest.mark.parametrize(
    ("problem", "method", "told"),
    [
        ("slotted-lever", "extremes", False),
        ("crank-rocker", "transmission", False),
        ("crank-rocker", "centres", True),
    ],
)
def test_a_question_is_larger_than_its_solution_for_a_long_crank(problem, method, told):
    question = question_document(solved(problem, f"methods={method}"))
    (page,) = question.pages
    at = {name: place for names, place in named_points(page).items() for name in names.split()}
    assert abs(at["A"] - at["B"]) > 24.99
    # Only lengths on the centres' figure are ever marked.
    assert any("[scales]" in notice for notice in question.notices) == told


@pytest.mark.parametrize(
    ("problem", "method", "title"),
    [
        ("slider-crank", "cycle", "Graphs"),
        ("slider-crank", "inversions", "Inversions"),
        ("slider-crank", "equations", "Working"),
        ("four-bar-forces", "forces", "Free bodies and force polygons"),
    ],
)
def test_what_is_not_drawn_on_the_mechanism_has_an_outlined_room(problem, method, title):
    question = question_document(solved(problem, f"methods={method}"))
    (room,) = (group for group in groups(question.pages[-1].items) if group.view == "working")
    outline = bounds([shape for shape in room.items if shape.pen.layer == "frame"], load_font(""))
    assert title in " ".join(texts(room.items))
    assert outline.width * outline.height > 9000
    assert audit_layout(question) == []


def test_a_first_sheet_with_no_pole_has_as_long_a_crank_as_the_others():
    question = question_document(solved("stephenson-six-bar"))
    for page in question.pages:
        at = {name: place for names, place in named_points(page).items() for name in names.split()}
        assert abs(at["A"] - at["B"]) > 24.99
    assert audit_layout(question) == []


def test_a_linkage_too_wide_for_a_long_crank_still_has_more_than_a_stub():
    for page in question_document(solved("watt-six-bar")).pages:
        if {group.view for group in groups(page.items)} != {"space"}:
            at = {name: place for names, place in named_points(page).items() for name in names.split()}
            assert abs(at["A"] - at["B"]) > 20


def test_a_scale_other_than_the_solutions_gets_a_notice():
    context = SheetContext(solved("slider-crank", "methods=klein"), ["klein"])
    question_pages(context, {"klein": 0.001}, to_scale=True)
    (notice,) = context.notices
    assert "smaller scale" in notice
