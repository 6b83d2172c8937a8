"""`kinedraft check`, and `kinedraft draw --overlay`."""

import json

import pytest

from kinedraft.cli import main
from support.audit import audit
from support.cases import case_path, exact
from support.svg_reader import read_views

FOUR_BAR, SHAPER = str(case_path("four-bar")), str(case_path("shaper"))


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["v_C=0.385 m/s"], 0, "1 of 1 right"),
        (["v_C=3.65 m/s"], 1, "2πN/60"),
        (["v_C=0.42 m/s", "--tolerance", "10%"], 0, "±0.038 m/s"),
        (["v_C=0.42 m/s", "--hand-length", "2 mm"], 0, "right"),
        (["v_C=0.77 m/s", "--set", "drive.speed=240 rpm cw"], 0, "right"),
        (["velocity.dc=19", "--velocity-scale", "1 mm = 0.02 m/s"], 0, "19.1 mm"),
        (["v_C=0.385", "m/s"], 2, "in quotes"),
        (["v_C=0.385 m/s", "-o", "marks.doc"], 2, ".xlsx"),
        (["missing.csv"], 2, "no such file"),
    ],
)
def test_exit_status(capsys, arguments, status, words):
    assert main(["check", FOUR_BAR, *arguments]) == status
    printed = capsys.readouterr()
    assert words in (printed.err if status == 2 else printed.out)


def test_a_class_has_a_summary_and_json(capsys, tmp_path):
    path = tmp_path / "class.csv"
    path.write_text("student,v_C (m/s)\n01,0.385\n02,3.65\n03,3.66\n04,385\n")
    assert main(["check", FOUR_BAR, str(path)]) == 1
    summary = " ".join(capsys.readouterr().out.split())
    assert summary.endswith("by number of students sure may be rpm-as-rad 2 0 unit-factor 1 0")
    assert main(["check", FOUR_BAR, str(path), "--json", "-o", str(tmp_path / "marks.csv")]) == 1
    first = json.loads(capsys.readouterr().out)["students"][0]
    assert first["student"] == "01"
    assert first["answers"][0].keys() >= {"quantity", "given", "expected", "tolerance", "ok", "slip"}
    assert (tmp_path / "marks.csv").exists()


@pytest.mark.parametrize("from_file", [False, True])
def test_the_overlay_is_the_polygons_alone_at_the_students_scales(tmp_path, from_file):
    answers = tmp_path / "answers.toml"
    answers.write_text('[scales]\nvelocity = "1 mm = 0.008 m/s"\nacceleration = "1 cm = 0.5 m/s^2"\n')
    flags = ["--velocity-scale", "1 mm = 0.008 m/s", "--acceleration-scale", "1 cm = 0.5 m/s^2"]
    files = ["-o", str(tmp_path / "x.svg"), "-o", str(tmp_path / "x.pdf")]
    assert (
        main(["draw", SHAPER, "--overlay", *(["--scales", str(answers)] if from_file else flags), *files])
        == 0
    )
    views = read_views((tmp_path / "x.svg").read_bytes())
    assert {view: scale for view, (scale, _) in views.items()} == pytest.approx(
        {"velocity": 0.008, "acceleration": 0.05}
    )
    for view, (scale, points) in views.items():
        for name, point in exact("shaper")["points"].items():
            assert abs(points[name] - points["O"]) == pytest.approx(
                abs(complex(*point[view])) / scale, abs=0.01
            )
    assert audit(tmp_path / "x.pdf") == []


def test_an_overlay_needs_a_speed(capsys, tmp_path):
    problem = tmp_path / "still.toml"
    problem.write_text(case_path("four-bar").read_text().replace('speed = "120 rpm cw"', ""))
    assert main(["draw", str(problem), "--overlay", "-o", str(tmp_path / "x.pdf")]) == 2
    assert "no speed" in capsys.readouterr().err
