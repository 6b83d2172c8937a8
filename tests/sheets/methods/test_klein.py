import re
from pathlib import Path

import pytest

from kinedraft.export.save import to_bytes
from kinedraft.page.items import Arc, CircleShape, groups, shapes
from kinedraft.problem.reader import load
from kinedraft.sheets.document import solution_document
from kinedraft.solution.solved import solve
from support.audit import audit
from support.audit_reading import STRAY_ARROW, audit_reading
from support.cases import case_path
from support.pdf_reader import read_pdf
from support.sheets import solved, texts


def sheet(name, *overrides):
    return solution_document(solve(load(case_path(name), overrides)), ["klein"])


def text(document):
    return " ".join(page.text for page in read_pdf(to_bytes(document, ".pdf")))


@pytest.mark.parametrize("angle", [60, 351])
def test_the_cranks_arrow_never_touches_the_rod(angle):
    findings = audit_reading(sheet("steam-engine", f"drive.angle={angle}"))
    assert STRAY_ARROW not in {finding.kind for finding in findings}


@pytest.mark.parametrize("name", ["steam-engine", "offset-slider-crank", "slider-crank-accelerating"])
@pytest.mark.parametrize("angle", [0, 90, 200])
def test_the_pages_are_clean(name, angle):
    document = sheet(name, f"drive.angle={angle}")
    assert audit(to_bytes(document, ".pdf")) == []
    assert not document.notices


def test_only_the_arcs_that_are_needed_are_drawn_and_to_scale():
    """At dead centre CM is the crank, 100 mm; the rod is 400 mm."""
    group = next(g for g in groups(sheet("slider-crank-dead-centre").pages[0].items) if g.view == "klein")
    arcs = [item for item in shapes(group.items) if isinstance(item, Arc) and item.tag.method == "klein"]
    assert sorted(arc.radius * group.scale for arc in arcs) == pytest.approx([0.1, 0.2])
    assert max(arcs, key=lambda arc: arc.radius).sweep < 1.5
    assert not any(isinstance(item, CircleShape) and item.radius > 3 for item in shapes(group.items))


@pytest.mark.parametrize("rod", [525, 600, 750])
@pytest.mark.parametrize("angle", [20, 135])
def test_the_crank_is_long_enough_to_measure_klein_by(rod, angle):
    problem = load(case_path("slider-crank"), [f"links.BA={rod}", f"drive.angle={angle}"])
    document = solution_document(solve(problem), ["klein"])
    group = next(g for g in groups(document.pages[0].items) if g.view == "klein")
    assert 0.150 / group.scale >= 35
    assert audit(to_bytes(document, ".pdf")) == []


def test_only_an_in_line_engine_shows_the_approximations():
    assert "approximations" in text(sheet("steam-engine"))
    assert "approximations" not in text(sheet("offset-slider-crank"))


def test_an_accelerating_crank_is_said_to_add_a_term():
    assert "steady crank" in text(sheet("slider-crank-accelerating"))
    assert "steady crank" not in text(sheet("steam-engine"))


@pytest.mark.parametrize("angle", [20, 90, 180, 235])
def test_the_first_page_says_that_the_quadrilateral_leaves_out_the_cranks_acceleration(angle):
    overrides = f"drive.angle={angle}", 'drive.acceleration="110 rad/s² cw"'
    document = sheet("steam-engine", *overrides)
    first = " ".join(next(read_pdf(to_bytes(document, ".pdf"))).text.split())
    assert "holds for a steady crank" in first
    assert "110 rad/s² ↻" in first


def test_the_approximations_say_why_their_angle_is_not_the_one_given():
    said = " ".join(text(sheet("steam-engine", "drive.angle=305")).split())
    assert re.search(r"Here r = .{20,60} 125° before inner dead centre", said)


def test_an_upright_engine_gets_an_upright_page_and_a_long_crank():
    document = solution_document(solve(load(Path(__file__).parents[2] / "unseen" / "klein-upright.toml")))
    page = document.pages[0]
    figure = next(group for group in groups(page.items) if group.view == "klein")
    assert (page.width, page.height) == (210, 297)
    assert 0.075 / figure.scale >= 35


def test_a_caption_moves_up_beside_the_rod_if_that_allows_a_long_crank():
    problem = """
        ground.O = [0, 0]
        links = { OA = 62, AB = 228 }
        points.G = { on = "AB", distance = 76 }
        sliders.B = { through = "O", angle = 90 }
        drive = { link = "OA", angle = 52, speed = "1650 rpm cw" }
        near.B = [0, 270]
    """
    page = solution_document(solved(problem), ["klein"]).pages[0]
    assert 0.062 / next(group for group in groups(page.items) if group.view == "klein").scale >= 35


def test_the_middle_of_the_rod_has_a_letter():
    document = sheet("steam-engine")
    figure = next(group for group in groups(document.pages[0].items) if group.view == "klein")
    assert re.search(r"Bisect \w+ at (\w)", " ".join(text(document).split()))[1] in texts(figure.items)
