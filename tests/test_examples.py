import csv
import json
import runpy
from pathlib import Path

import pytest

from support.audit import audit
from support.command import kinedraft

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_each_example_draws_cleanly(example, tmp_path):
    run = kinedraft("draw", example, "-o", tmp_path / "x.pdf")
    assert (run.status, run.err) == (0, "")
    assert audit(tmp_path / "x.pdf") == []


def test_the_tutorial_sheet_makes_a_clean_handout(tmp_path):
    flags = ("--questions-first", "--stages", "-o", tmp_path / "h.pdf")
    run = kinedraft("handout", EXAMPLES / "tutorial" / "*.toml", *flags)
    assert (run.status, run.err) == (0, "")
    assert "7 problems" in run.out
    assert audit(tmp_path / "h.pdf") == []


def test_the_class_is_marked_against_the_exam(tmp_path):
    made = kinedraft(
        "exam", EXAMPLES / "exam" / "shaper.toml", "-n", 12, "--seed", 7, "--jobs", 1, "-o", tmp_path
    )
    assert (made.status, made.err) == (0, "")
    assert "12 with full marks" in kinedraft("check", tmp_path, tmp_path / "key.csv").out
    students = json.loads(kinedraft("check", tmp_path, EXAMPLES / "exam" / "class.csv", "--json").out)[
        "students"
    ]
    slips = {s["student"]: {answer["slip"] for answer in s["answers"] if not answer["ok"]} for s in students}
    wrong = {"0103": {"coriolis-halved"}, "0104": {"wrong-sense"}, "0107": {"rpm-as-rad"}}
    assert {student: made for student, made in slips.items() if made} == wrong


def test_a_paper_of_three_questions_goes_from_roster_to_gradebook(tmp_path):
    paper, flags = EXAMPLES / "paper", ("-n", 6, "--distinct", "--jobs", 1, "-o", tmp_path / "test")
    assert (
        kinedraft("exam", *sorted(paper.glob("*.toml")), "--roster", paper / "roster.csv", *flags).status == 0
    )
    outputs = ("-o", tmp_path / "marks.csv", "--report", tmp_path / "report.pdf")
    assert "ME019" in kinedraft("check", tmp_path / "test", paper / "responses.csv", *outputs).err
    with (tmp_path / "marks.csv").open(newline="") as file:
        rows = {row["Roll No"]: row for row in csv.DictReader(file)}
    # ME003 left out the Coriolis component: 3 marks for α, and half of 3 for the ram's acceleration.
    assert [rows["ME003"][key] for key in ("score", "out of", "percentage", "question 3")] == [
        "15.5",
        "20",
        "77.5",
        "5.5",
    ]
    assert [number for number, row in rows.items() if row["flags"]] == ["ME011"]
    assert audit(tmp_path / "report.pdf") == []


def test_the_answers_are_right():
    assert kinedraft("check", EXAMPLES / "four-bar.toml", EXAMPLES / "answers" / "four-bar.toml").status == 0


def test_the_script_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(EXAMPLES / "crank_study.py"), run_name="__main__")
    # The stroke is 2 × 450 × 100/250 mm, and the return takes 2 arccos(100/250) of a turn.
    assert capsys.readouterr().out.splitlines()[2].split()[:3] == ["100", "360.0", "1.710"]
    assert (tmp_path / "output" / "long-crank.pdf").exists()
