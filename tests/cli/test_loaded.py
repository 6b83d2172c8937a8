"""Exams, handouts and the terminal's report, for loaded mechanisms."""

from pathlib import Path

import pytest

from kinedraft.course.handout import make_handout
from kinedraft.export.pdf import pdf_bytes
from kinedraft.page.items import groups
from kinedraft.problem.reader import load
from support.audit import audit
from support.command import kinedraft

FOLDER = Path(__file__).parent.parent / "forces"
ENGINE = FOLDER / "engine-vertical.toml"


def test_an_exam_on_a_vertical_engine_may_vary_its_loads_alone(tmp_path):
    vary = '\n[vary]\n"loads.pressure" = ["700 kPa", "900 kPa"]\n'
    (problem := tmp_path / "engine.toml").write_text(ENGINE.read_text(encoding="utf-8") + vary)
    assert kinedraft("exam", problem, "-n", "2", "--jobs", "1", "-o", tmp_path / "exam").status == 0
    assert len(list((tmp_path / "exam" / "variants").iterdir())) == 2


def test_the_terminal_measures_a_peak_as_the_file_does():
    run = kinedraft("solve", ENGINE, "-m", "cycle", "--set", "drive.angle=20 deg from TDC")
    assert "measured from TDC" in run.out
    assert "greatest s_P: 310 mm with the drive at 0°" in run.out


@pytest.mark.parametrize(
    ("method", "view", "stages"),
    # Known forces, closing lines and the inner pin. The turned diagram, three loads and the drive.
    [("forces", "forces-1", 3), ("lever", "lever", 5)],
)
def test_force_polygons_and_levers_have_stages(method, view, stages):
    problem = load(FOLDER / "four-bar-static.toml", [f'methods=["{method}"]'])
    document = make_handout([problem], "Stages", stages=True).document
    views = [group.view for page in document.pages for group in groups(page.items)]
    assert views.count(f"{view}-stage") == stages
    assert audit(pdf_bytes(document)) == []


def test_the_stages_of_a_thin_polygon_refer_to_no_detail():
    document = make_handout([load(ENGINE)], "Stages", stages=True).document
    assert audit(pdf_bytes(document)) == []
