"""What the figures of the extremes, the cycle and the equivalent linkage hold."""

from pathlib import Path

import pytest

from kinedraft.page.items import CircleShape, groups, shapes
from kinedraft.problem.library import template_text
from kinedraft.sheets.document import solution_document
from support.sheets import solved, texts, words


def figures(problem, method, view=None):
    page = solution_document(solved(template_text(problem)), [method]).pages[0]
    return [group for group in groups(page.items) if group.view == (view or method)]


def test_each_half_of_a_whitworth_mechanism_has_its_own_extreme_positions():
    crank, ram = (set(texts(figure.items)) for figure in figures("whitworth", "extremes"))
    assert {"B1", "B2"} <= crank - ram
    assert {"C1", "C2", "R1", "R2"} <= ram - crank


def test_a_shaper_keeps_one_figure_of_its_extreme_positions():
    assert len(figures("slotted-lever", "extremes")) == 1


@pytest.mark.parametrize(
    ("problem", "marked"), [("slider-crank", {"θOC", "sP"}), ("crank-rocker", {"θAB", "θDC"})]
)
def test_the_mechanism_shows_what_its_graphs_are_plotted_for(problem, marked):
    (figure,) = figures(problem, "cycle", "mechanism")
    assert marked <= set(texts(figure.items))


def test_the_equivalent_linkage_is_drawn_over_its_cam_and_beside_its_polygon():
    page = solution_document(solved(template_text("eccentric-cam")), ["equivalent"]).pages[0]
    views = {group.view: group for group in groups(page.items)}
    assert "velocity" in views
    assert any(isinstance(s, CircleShape) and s.radius > 25 for s in shapes(views["equivalent"].items))


@pytest.mark.parametrize(
    ("find", "shown", "left_out"),
    [("mu", "μ =", "MA"), ("advantage", "MA", "μmin"), ("mu_min", "μmin", "MA")],
)
def test_a_sheet_of_transmission_keeps_to_what_is_asked(find, shown, left_out):
    problem = solved(template_text("crank-rocker"), f'find=["{find}"]')
    printed = words(solution_document(problem, ["transmission"])).replace("\N{NO-BREAK SPACE}", " ")
    assert shown in printed
    assert left_out not in printed


@pytest.mark.parametrize(
    ("name", "method", "count"), [("slotter", "extremes", 2), ("sliding-rod", "transmission", 1)]
)
def test_a_position_is_drawn_without_the_points_that_its_guides_are_set_out_from(name, method, count):
    text = (Path(__file__).parents[2] / "unseen" / f"{name}.toml").read_text(encoding="utf-8")
    page = solution_document(solved(text), [method]).pages[0]
    assert sum(group.view == method for group in groups(page.items)) >= count


@pytest.mark.parametrize(("method", "symbol"), [("transmission", "MA"), ("extremes", "μ1")])
def test_a_method_gives_all_its_results_if_nothing_is_asked(method, symbol):
    problem = solved(template_text("crank-rocker"), "find=[]")
    assert symbol in words(solution_document(problem, [method]))
