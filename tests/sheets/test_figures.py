from xml.etree import ElementTree

import pytest

from support.cases import case_path
from support.command import kinedraft
from support.pdf_reader import read_pdf

FOUR_BAR = case_path("four-bar")


def test_each_diagram_is_alone_cropped_and_to_scale(tmp_path):
    run = kinedraft("draw", FOUR_BAR, "--figure", "-o", tmp_path / "x.pdf", "-o", tmp_path / "x.svg")
    assert run.status == 0
    views = ("acceleration", "space", "velocity")
    assert sorted(file.stem for file in tmp_path.glob("*.pdf")) == [f"x-{view}" for view in views]
    for view in views:
        (page,) = read_pdf(tmp_path / f"x-{view}.pdf")
        ink = [at for path in page.paths for at in path.points] + [at for r in page.runs for at in r.corners]
        xs, ys = [at.real for at in ink], [at.imag for at in ink]
        for margin in (min(xs), min(ys), page.width - max(xs), page.height - max(ys)):
            assert 0.5 < margin < 2
    (group,) = ElementTree.parse(tmp_path / "x-velocity.svg").findall(".//*[@data-view]")
    at = {
        name: complex(float(circle.get("cx")), float(circle.get("cy")))
        for circle in group.findall(".//*[@data-point]")
        for name in circle.get("data-point").split()
    }
    # The crank pin's speed is 40 mm × 4π rad/s.
    assert abs(at["B"] - at["A"]) * float(group.get("data-scale")) == pytest.approx(0.502655, rel=1e-4)


def test_a_figure_may_be_larger_than_the_paper_but_not_absurd(tmp_path):
    arguments = ("draw", FOUR_BAR, "--figure", "-m", "space", "-o", tmp_path / "x.pdf", "--space-scale")
    assert kinedraft(*arguments, "2:1").status == 0
    assert next(read_pdf(tmp_path / "x-space.pdf")).width > 320
    run = kinedraft(*arguments, "1000:1")
    assert run.status == 2
    assert "sheet.space_scale" in run.err


def test_a_question_has_only_its_given_figure(tmp_path):
    assert kinedraft("draw", FOUR_BAR, "--figure", "--not-to-scale", "-o", tmp_path / "q.pdf").status == 0
    (file,) = tmp_path.iterdir()
    assert "Not to scale" in next(read_pdf(file)).text


def test_diagrams_of_one_view_are_numbered(tmp_path):
    assert (
        kinedraft("draw", "crank-rocker", "--figure", "-m", "transmission", "-o", tmp_path / "i.svg").status
        == 0
    )
    assert sorted(file.stem for file in tmp_path.iterdir()) == [f"i-transmission-{k}" for k in (1, 2, 3)]


@pytest.mark.parametrize(
    ("template", "method", "released"),
    [
        ("slider-crank", "components", "components components-inset"),
        ("slider-crank", "klein", "klein klein-detail-1 klein-detail-2"),
        ("crank-rocker", "centres", "centres centres-inset"),
        ("crank-rocker", "cycle", "cycle"),
        ("beam-engine", "acceleration", "acceleration-detail"),
        ("hand-pump", "acceleration", "acceleration-detail"),
        ("watt-six-bar", "acceleration", "acceleration-detail"),
        ("peaucellier", "acceleration", "acceleration-detail-1 acceleration-detail-2"),
        ("geneva-wheel", "centres", "centres-detail"),
        ("watt-six-bar", "centres", "centres-detail"),
        ("eccentric-cam", "equivalent", "mechanism equivalent"),
    ],
)
def test_the_released_names_of_figures_are_still_written(tmp_path, template, method, released):
    assert kinedraft("draw", template, "--figure", "-m", method, "-o", tmp_path / "i.svg").status == 0
    assert {file.stem for file in tmp_path.iterdir()} >= {f"i-{name}" for name in released.split()}


@pytest.mark.parametrize(
    "flags", [("--overlay", "--question"), ("--overlay", "--figure"), ("--figure", "-o", "x.html")]
)
def test_flags_that_cannot_go_together_are_refused(flags, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert kinedraft("draw", FOUR_BAR, *flags).status == 2
    assert not list(tmp_path.iterdir())
