import pytest

from kinedraft.export.save import to_bytes
from kinedraft.page.items import CircleShape, groups, shapes
from kinedraft.problem.reader import load
from kinedraft.sheets.document import solution_document
from kinedraft.solution.solved import solve
from support.audit import audit
from support.cases import case_path
from support.pdf_reader import read_pdf


def sheet(name, *overrides):
    return solution_document(solve(load(case_path(name), overrides)), ["klein"])


def text(document):
    return " ".join(page.text for page in read_pdf(to_bytes(document, ".pdf")))


@pytest.mark.parametrize("name", ["steam-engine", "offset-slider-crank", "slider-crank-accelerating"])
@pytest.mark.parametrize("angle", [0, 90, 200])
def test_the_pages_are_clean(name, angle):
    document = sheet(name, f"drive.angle={angle}")
    assert audit(to_bytes(document, ".pdf")) == []
    assert not document.notices


def test_both_circles_are_drawn_to_scale():
    """At dead centre CM is the crank, 100 mm; the rod is 400 mm."""
    group = next(g for g in groups(sheet("slider-crank-dead-centre").pages[0].items) if g.view == "klein")
    circles = [
        item for item in shapes(group.items) if isinstance(item, CircleShape) and item.tag.method == "klein"
    ]
    assert sorted(c.radius * group.scale for c in circles if c.radius > 2) == pytest.approx([0.1, 0.2])


def test_only_an_in_line_engine_shows_the_approximations():
    assert "approximations" in text(sheet("steam-engine"))
    assert "approximations" not in text(sheet("offset-slider-crank"))


def test_an_accelerating_crank_is_said_to_add_a_term():
    assert "steady crank" in text(sheet("slider-crank-accelerating"))
    assert "steady crank" not in text(sheet("steam-engine"))
