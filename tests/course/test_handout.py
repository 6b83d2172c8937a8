import re
from pathlib import Path

import pypdfium2
import pytest

from kinedraft.course.handout import make_handout
from kinedraft.export.pdf import pdf_bytes
from kinedraft.page.items import CircleShape, Text, groups, shapes
from kinedraft.problem.reader import load
from kinedraft.solution.catalogue import METHODS
from support.audit import audit
from support.cases import case_path
from support.command import kinedraft
from support.pdf_reader import read_pdf

NAMES = ("crank-rocker", "slider-crank", "slotted-lever")
TITLES = [f"{number}. {load(name).title}" for number, name in enumerate(NAMES, 1)]


def booklet(tmp_path, *flags):
    """Each page's text, and each bookmark's level, title and page."""
    path = tmp_path / "h.pdf"
    assert kinedraft("handout", *NAMES, "-o", path, *flags).status == 0
    with pypdfium2.PdfDocument(path) as pdf:
        marks = [(mark.level, mark.get_title(), mark.get_dest().get_index() + 1) for mark in pdf.get_toc()]
    return [page.text for page in read_pdf(path)], marks


def test_the_contents_and_bookmarks_lead_to_each_solution(tmp_path):
    title, course = 'Sheet a<b & "c" $5 </script>', "Théorie, Θεωρία, Теория"
    pages, marks = booklet(tmp_path, "--title", title, "--course", course)
    assert title in pages[0]
    for number, page in enumerate(pages, 1):
        assert f"{course}, page {number} of {len(pages)}" in page
    tops = {name: page for level, name, page in marks if level == 0}
    assert list(tops) == ["Contents", *TITLES]
    for name in TITLES:
        assert re.search(rf"{name} [a-z, ]+ {tops[name]} ", pages[0])
        assert "Results" in pages[tops[name] - 1]
        assert name[:20] in pages[tops[name] - 1]
    assert " ".join(pages).count("About the velocity diagram") == 1
    assert "About the velocity diagram" in " ".join(pages[: tops[TITLES[1]] - 1])


def test_questions_can_come_first_without_their_answers(tmp_path):
    pages, marks = booklet(tmp_path, "--questions-first")
    tops = {name: page for level, name, page in marks if level == 0}
    assert list(tops) == ["Contents", "Questions", "Solutions"]
    assert not re.search("Results|measures|m/s", " ".join(pages[: tops["Solutions"] - 1]))
    for name in TITLES:
        question, solution = (page for level, title, page in marks if (level, title) == (1, name))
        assert question < tops["Solutions"] <= solution
        assert name in pages[question - 1]
        assert re.search(rf"{name} [a-z, ]+ {question} {solution} ", pages[0])


def test_each_stage_adds_its_own_points_in_green():
    document = make_handout([load(case_path("shaper"))], "Stages", stages=True).document
    stages = [g for page in document.pages for g in groups(page.items) if g.view == "velocity-stage"]
    dots = [[s for s in shapes(stage.items) if isinstance(s, CircleShape)] for stage in stages]
    new = [{name for dot in each if dot.fill == "#1b6e3c" for name in dot.point.split()} for each in dots]
    assert new == [{"O", "A", "B"}, set(), {"C"}, {"D"}]
    assert [len(each) for each in dots] == [2, 3, 4, 5]


@pytest.mark.parametrize("colour", ["true", "false"])
def test_every_method_is_explained_on_clean_pages(colour):
    sets = {
        "crank-rocker": '["acceleration", "centres", "extremes", "transmission", "inversions", "loci"]',
        "slider-crank": '["klein", "components", "mobility", "centrodes", "cycle", "equations"]',
        "four-bar-forces": '["forces", "lever"]',
        "eccentric-cam": '["equivalent"]',
        str(Path(__file__).parents[2] / "examples" / "synthesis.toml"): '["synthesis"]',
    }
    problems = [
        load(name, [f"methods={methods}", f"sheet.colour={colour}"]) for name, methods in sets.items()
    ]
    pdf = pdf_bytes(make_handout(problems, "All", questions_first=True, stages=True).document)
    assert audit(pdf) == []
    text = " ".join(page.text for page in read_pdf(pdf))
    assert [method.name for method in METHODS.values() if text.count(f"About {method.title}") != 1] == []


def test_contents_of_several_pages_count_themselves():
    problems = [load("rolling-wheel", ["methods=space", f"title=Wheel {k}"]) for k in range(40)]
    document = make_handout(problems, "Many").document
    pages = document.pages
    listed = " ".join(page.text for page in read_pdf(pdf_bytes(document._replace(pages=pages[:2]))))
    last = next(
        k for k, page in enumerate(pages, 1) if any(m.title == "40. Wheel 39" for m in page.bookmarks)
    )
    assert f"40. Wheel 39 space diagram {last} " in listed
    assert not pages[1].bookmarks


def test_one_bad_problem_writes_nothing(tmp_path):
    run = kinedraft("handout", "crank-rocker", "whitworth", "-m", "klein", "-o", tmp_path / "h.pdf")
    assert run.status == 2
    assert "crank-rocker" in run.err
    assert kinedraft("handout", "crank-rocker", "-o", tmp_path / "h.svg").status == 2
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("problem", "method"),
    [
        ("peaucellier", "centres"),
        ("scotch-yoke", "inversions"),
        ("rolling-wheel", "loci"),
        ("gear-pair", "space"),
    ],
)
def test_stages_keep_within_their_columns(problem, method):
    document = make_handout([load(problem, [f"methods={method}"])], "Stages", stages=True).document
    assert audit(pdf_bytes(document)) == []


@pytest.mark.parametrize("name", ["whitworth", "gear-pair"])
def test_a_stage_rings_no_detail_that_the_strip_lacks(name):
    document = make_handout([load(name)], "Stages", stages=True).document
    stages = [
        group for page in document.pages for group in groups(page.items) if group.view.endswith("-stage")
    ]
    words = [run.text for shape in shapes(stages) if isinstance(shape, Text) for run in shape.runs]
    assert words
    assert [word for word in words if "detail" in word] == []
    assert audit(pdf_bytes(document)) == []


@pytest.mark.parametrize("name", ["crank-rocker", "whitworth", "toggle-press"])
def test_stages_leave_no_column_half_blank_inside_a_solution(name):
    _, _, *pages = make_handout([load(name)], "Stages", stages=True).document.pages
    feet = []
    # A page that has a diagram at full size has no columns.
    for page in (page for page in pages if "acceleration" not in {g.view for g in groups(page.items)}):
        lines = [s.at for s in shapes(page.items) if isinstance(s, Text) and s.at.imag > 28]
        feet += [min((at.imag for at in lines if (at.real > 148) == right), default=210) for right in (0, 1)]
    # The columns run from 197 mm down to 14 mm, and the solution ends in the last that has any words.
    inside = [foot for foot in feet if foot < 190][:-1]
    assert inside
    assert max(inside) < 85


@pytest.mark.parametrize("method", ["forces", "lever"])
def test_each_stage_of_a_force_polygon_or_lever_has_the_mechanism_beside_it(method):
    document = make_handout([load("four-bar-forces", [f"methods={method}"])], "Stages", stages=True).document
    views = [g.view for page in document.pages for g in groups(page.items) if g.view.endswith("-stage")]
    assert views
    assert views[::2] == ["mechanism-stage"] * len(views[1::2])
