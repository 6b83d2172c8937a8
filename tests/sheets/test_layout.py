import re

import pytest

from kinedraft.errors import InputError
from kinedraft.export.pdf import pdf_bytes
from kinedraft.page.bounds import Box
from kinedraft.page.items import groups
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.layout.hull import hull_of
from kinedraft.sheets.layout.nesting import may_nest
from kinedraft.sheets.layout.text_pages import ColumnText
from kinedraft.sheets.section import Table
from support.audit import audit
from support.random_linkages import random_linkage
from support.sheets import context, drawn, solved, texts, words

TINY = [
    "units=m",
    "ground.D=[15e-6, 0]",
    "links.AB=4e-6",
    "links.BC=15e-6",
    "links.DC=8e-6",
    "near.C=[16e-6, 8e-6]",
]


def scales(document):
    return {group.view: group.scale for page in document.pages for group in groups(page.items)}


def test_two_triangles_nest_where_two_squares_cannot():
    area, heading = Box(0, 0, 190, 112), [Box(0, 110, 190, 112)]
    assert may_nest([hull_of([0, 100, 100j]), hull_of([100, 100 + 100j, 100j])], area, heading)
    assert not may_nest([hull_of(Box(0, 0, 100, 100).corners)] * 2, area, heading)


def test_the_shaper_has_three_large_diagrams_on_its_first_page():
    document = drawn("shaper")
    first = {group.view: group.scale for group in groups(document.pages[0].items)}
    assert first == {"space": 0.004, "velocity": 0.01, "acceleration": 0.04, "coriolis-inset": 0}
    assert len(document.pages) == 2


def test_a_users_scale_is_kept():
    assert scales(drawn("four-bar", "sheet.velocity_scale=1 mm = 0.003 m/s"))["velocity"] == pytest.approx(
        0.003
    )


@pytest.mark.parametrize(
    ("key", "scale", "more"),
    [
        ("space_scale", "5:1", []),
        ("velocity_scale", "1 mm = 0.0001 m/s", []),
        ("acceleration_scale", "1 in = 1 in/s^2", ["sheet.units=inch"]),
        ("velocity_scale", "1 mm = 1e-12 m/s", TINY),
    ],
)
def test_a_scale_that_cannot_fit_names_one_that_does(key, scale, more):
    with pytest.raises(InputError, match="does not fit on A4") as caught:
        drawn("four-bar", *more, f"sheet.{key}={scale}")
    assert caught.value.key == f"sheet.{key}"
    offered = re.search('"(.*?)"', caught.value.remedy)[1]
    assert audit(pdf_bytes(drawn("four-bar", *more, f"sheet.{key}={offered}"))) == []


def test_a_scale_too_small_to_measure_gets_a_notice():
    assert "only 16 mm across" in drawn("four-bar", "sheet.space_scale=1:10").notices[0]


@pytest.mark.parametrize(
    ("paper", "size"),
    [("A3", (420, 297)), ("A2", (594, 420)), ("Letter", (279.4, 215.9)), ("Tabloid", (431.8, 279.4))],
)
def test_papers(paper, size):
    document = drawn("shaper", f"sheet.paper={paper}")
    assert {(page.width, page.height) for page in document.pages} == {size}
    assert audit(pdf_bytes(document)) == []


def test_long_words_and_a_long_statement_get_more_room():
    text = " ".join(f"w{k}" for k in range(2500))
    document = drawn("four-bar", f"title={'Long' * 60}", f"text={text} {'x' * 300}")
    assert re.findall(r"\bw\d+", words(document)) == text.split()
    assert audit(pdf_bytes(document)) == []


def test_a_long_table_repeats_its_heads():
    unframed = ColumnText(
        context(), [Table(["head", "other"], [[f"row {k}", "x"] for k in range(100)])]
    ).pages()
    found = [text for page in unframed for text in texts(page.items)]
    assert [text for text in found if text.startswith("row")] == [f"row {k}" for k in range(100)]
    assert found.count("head") == 3


def test_a_part_too_small_to_read_is_enlarged():
    found = scales(drawn("gear-pair"))
    assert found["acceleration-detail"] <= found["acceleration"] / 4


def test_a_microscopic_mechanism_is_drawn_as_well():
    document = drawn("four-bar", *TINY)
    assert audit(pdf_bytes(document)) == []
    assert "1.31 rad/s ↺" in words(document)


@pytest.mark.parametrize(
    ("problem", "method"),
    [("slider-crank", "extremes"), ("scotch-yoke", "extremes"), ("crank-rocker", "mobility")],
)
def test_steps_take_the_room_under_or_beside_a_diagram_before_another_page(problem, method):
    document = drawn(problem, f'methods=["{method}"]')
    assert len(document.pages) == 1
    assert all(f"{step.number}." in texts(document.pages[0].items) for step in document.steps)
    assert audit(pdf_bytes(document)) == []


@pytest.mark.parametrize("problem", ["stephenson-triad", "epicyclic-train"])
def test_a_polygon_that_is_thick_with_labels_is_drawn_large_enough_to_need_few_leaders(problem):
    pages = drawn(problem).pages
    polygon = next(group for page in pages for group in groups(page.items) if group.view == "acceleration")
    leaders = sum(item.pen.layer == "leader" for item in polygon.items)
    assert leaders <= len(texts(polygon.items)) / 5


def test_a_short_table_is_not_split_between_columns():
    assert texts(drawn("shaper").pages[1].items).count("how it is found") == 1


def test_one_long_value_does_not_cost_the_others_their_directions():
    # The boom stands at 25°, so its tip moves at 115°.
    assert re.search(r"0\.686 m/s ↖ 115°", words(drawn("hydraulic-boom")))


@pytest.mark.parametrize("problem", ["shaper", "crank-rocker", "epicyclic-train"])
@pytest.mark.parametrize("method", ["acceleration", "mobility"])
def test_no_line_breaks_inside_a_sum_or_after_a_sign(problem, method):
    for page in drawn(problem, f'methods=["{method}"]').pages:
        for line in texts(page.items):
            assert not re.search(r" [=+−×<>]$|^[+−×<>] |^= \d+\.$", line)


def test_results_stand_beside_their_own_diagram():
    seen = set()
    for page in drawn(random_linkage(3, 10)).pages:
        views, lines = {group.view for group in groups(page.items)}, texts(page.items)
        for view, symbol in (("velocity", "ωGJ"), ("acceleration", "αGJ")):
            assert (symbol in lines) == (view in views)
        seen |= views
    assert {"velocity", "acceleration"} <= seen


def test_the_heads_of_a_narrow_table_stay_whole():
    assert "value" in texts(solution_document(solved(random_linkage(2, 8)), ["extremes"]).pages[0].items)


def test_a_block_that_slides_far_away_does_not_shrink_the_loci():
    assert audit(pdf_bytes(solution_document(solved(random_linkage(18, 10)), ["loci"]))) == []
