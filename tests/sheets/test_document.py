from dataclasses import replace

import pytest

from kinedraft.export.pdf import pdf_bytes
from kinedraft.export.save import to_bytes
from kinedraft.page.items import groups, shapes
from kinedraft.problem.library import template_names, template_text
from kinedraft.sheets.document import chosen_scales, solution_document
from kinedraft.solution.catalogue import METHODS
from support.audit import audit
from support.cases import CASES, exact
from support.random_linkages import random_linkage
from support.sheets import drawn, solved, texts, words
from support.svg_reader import read_views

POLYGONS = ["velocity", "acceleration"]


@pytest.mark.parametrize("case", CASES)
def test_every_point_is_true_to_scale_on_clean_pages(case):
    document, views = solution_document(solved(case), POLYGONS), {}
    for page in range(len(document.pages)):
        views |= read_views(to_bytes(document, ".svg", page=page))
    points = exact(case)["points"]
    first = next(iter(points))
    for view, key in (("space", "position"), ("velocity", "velocity"), ("acceleration", "acceleration")):
        scale, places = views[view]
        for name, point in points.items():
            true = (complex(*point[key]) - complex(*points[first][key])) / scale
            assert abs(places[name] - places[first] - true) < 0.01
    assert audit(pdf_bytes(document)) == []
    assert document.notices == ()


@pytest.mark.parametrize("name", template_names()[::3])
@pytest.mark.parametrize("notation", ["american", "continental"])
def test_templates_are_clean_in_other_notations(name, notation):
    problem = solved(template_text(name), f"sheet.notation={notation}")
    assert audit(pdf_bytes(solution_document(problem, POLYGONS))) == []


@pytest.mark.parametrize("links", [6, 8, 10, 12])
def test_random_linkages_are_clean(links):
    document = drawn(random_linkage(links, links))
    assert audit(pdf_bytes(document)) == []
    assert document.notices == ()


def test_the_steps_quote_lengths_on_paper():
    text = words(drawn("four-bar", "sheet.velocity_scale=1 mm = 0.01 m/s"))
    assert "38.3 mm" in text
    assert "vC = 0.383 m/s" in text
    assert text.index("Components of acceleration") < text.index("Mark the pole o′")


def test_what_is_asked_leads_the_results():
    document = drawn("four-bar", 'find=["alpha_DC"]')
    assert ["".join(run.text for run in cell) for cell in document.results[1]] == [
        "αDC",
        "",
        "56.9 rad/s² ↺",
        "56.9",
    ]


def test_a_disagreement_is_conspicuous():
    problem = solved("four-bar")
    assert "Constructed" in words(solution_document(problem))
    checks = problem.outcome(METHODS["velocity"]).checks
    checks[0] = replace(checks[0], ok=False)
    text = words(solution_document(problem))
    assert "DO NOT USE" in text
    assert "Constructed" not in text


def test_zeros_are_said_in_words():
    assert "vP is zero." in texts(drawn("slider-crank-dead-centre").pages[0].items)
    at_rest = drawn("four-bar", "drive.speed=0")
    assert "Every velocity is zero" in words(at_rest)
    assert audit(pdf_bytes(at_rest)) == []


def test_black_only():
    inks = {
        colour
        for page in drawn("shaper", "sheet.colour=false").pages
        for shape in shapes(page.items)
        for colour in (shape.pen.colour, getattr(shape, "fill", ""))
    }
    assert inks == {"#000000", "#ffffff", ""}


def test_scales_can_be_had_without_drawing():
    problem = solved("whitworth")
    on_paper = {g.view: g.scale for page in solution_document(problem).pages for g in groups(page.items)}
    assert chosen_scales(problem).items() <= on_paper.items()


def test_links_appear_at_the_step_that_places_them():
    space = next(g for g in groups(drawn("shaper").pages[0].items) if g.view == "space")
    steps = {shape.tag.link: shape.tag.number for shape in space.items if shape.pen.width == 0.7}
    assert steps["AB"] < steps["OC"] < steps["CD"]


def test_characters_that_the_font_lacks_get_a_notice():
    assert "U+673A" in drawn("four-bar", "title=机构").notices[0]


@pytest.mark.parametrize(
    ("problem", "overrides", "step"),
    [
        ("whitworth", (), "on AD produced"),
        ("slider-crank", (), "on paper) along BA"),
        (
            "slider-crank",
            ("drive.angle=40 deg cw from TDC",),
            "40° clockwise from top dead centre (TDC). At TDC the crank is in line",
        ),
        ("four-bar", ("drive.angle=-30",), "30° clockwise from AD"),
        ("four-bar", ('points.E={on = "CB", distance = 50, angle = 180}',), "on paper) on BC produced"),
        ("four-bar", ('points.E={on = "BC", distance = 50, angle = -40}',), "at 40° clockwise from BC"),
    ],
)
def test_the_space_diagrams_steps_say_which_way(problem, overrides, step):
    steps = ("".join(run.text for run in each.runs) for each in drawn(problem, *overrides).steps)
    assert step in " ".join(steps)


@pytest.mark.parametrize(
    ("overrides", "step"),
    [
        (("sheet.space_scale=1:1",), "BC = 150 mm about B"),
        (("sheet.space_scale=1:2",), "BC = 150 mm (75.0 mm on paper) about B"),
        (("sheet.space_scale=1:1", "sheet.units=inch"), "BC = 5.91 in about B"),
    ],
)
def test_a_length_on_paper_is_given_only_where_it_differs(overrides, step):
    document = drawn("four-bar", "sheet.paper=A3", *overrides)
    steps = ("".join(run.text for run in each.runs) for each in document.steps)
    assert step in " ".join(" ".join(steps).split())
