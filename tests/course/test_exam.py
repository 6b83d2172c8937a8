import csv
import json
import math
import os
import shutil
import signal
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from kinedraft.course import exam as exams
from kinedraft.course.variants import combinations
from kinedraft.page.faces import dejavu
from kinedraft.problem.reader import loads
from support.cases import case_text
from support.command import kinedraft, process
from support.pdf_reader import read_pdf

ENGINE = """
title = "Engine"
text = "A crank of {links.OC} turns at {drive.speed}."
find = ["v_P", "a_P"]
ground = { O = [0, 0] }
links = { OC = 100, CP = 400 }
sliders = { P = { through = "O" } }
drive = { link = "OC", angle = 40, speed = "20 rad/s" }
near = { P = [500, 0] }
[vary]
"""
RANGES = '"links.OC" = { from = 80, to = 120, step = 10 }\n"drive.angle" = [30, 40, 50]\n'
STORED = Path(__file__).parents[1] / "stored" / "format-1" / "exam"


@pytest.fixture
def make(tmp_path):
    def make(text, count, *flags, folder="exam", run=kinedraft):
        (tmp_path / "problem.toml").write_text(text, encoding="utf-8")
        flags = flags if "--jobs" in flags else (*flags, "--jobs", 1)
        return run("exam", tmp_path / "problem.toml", "--variants", count, "-o", tmp_path / folder, *flags)

    return make


def contents(folder):
    return {str(file.relative_to(folder)): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def variants(folder):
    return [
        tomllib.loads(file.read_text(encoding="utf-8")) for file in sorted(folder.glob("variants/*.toml"))
    ]


def test_papers_key_and_files_tell_of_the_same_variants(make, tmp_path):
    assert make(ENGINE + RANGES, 4, "--seed", 3).status == 0
    folder = tmp_path / "exam"
    files = variants(folder)
    assert len({(file["links"]["OC"], file["drive"]["angle"]) for file in files}) == 4
    with (folder / "key.csv").open(encoding="utf-8-sig") as table:
        key = list(csv.DictReader(table))
    questions = [page.text for page in read_pdf(folder / "questions.pdf")]
    solutions = [page.text for page in read_pdf(folder / "solutions.pdf")]
    for number, (file, row) in enumerate(zip(files, key, strict=True), 1):
        r, angle = file["links"]["OC"] / 1000, math.radians(file["drive"]["angle"])
        speed = (
            20
            * r
            * math.sin(angle)
            * (1 + r * math.cos(angle) / math.sqrt(0.16 - (r * math.sin(angle)) ** 2))
        )
        assert (row["variant"], float(row["v_P (m/s)"])) == (f"00{number}", pytest.approx(speed, rel=1e-4))
        question, solution = (
            " ".join(p for p in pages if f"variant 00{number}" in p) for pages in (questions, solutions)
        )
        assert f"A crank of {1000 * r:g} mm turns at 20 rad/s." in question
        assert f"{speed:#.3g} m/s" in solution
        assert f"{speed:#.3g}" not in question
        assert file["sheet"]["velocity_scale"] in question
        assert "vary" not in file
    assert kinedraft("check", folder, folder / "key.csv").status == 0


def test_a_seed_gives_the_same_bytes_on_any_number_of_cores(make, tmp_path):
    make(ENGINE + RANGES, 8, "--seed", 5, folder="one")
    assert make(ENGINE + RANGES, 8, "--seed", 5, "--jobs", 2, folder="two", run=process).status == 0
    make(ENGINE + RANGES, 3, "--seed", 5, folder="fewer")
    make(ENGINE + RANGES, 3, "--seed", 6, folder="other")
    assert contents(tmp_path / "one") == contents(tmp_path / "two")
    assert variants(tmp_path / "one")[:3] == variants(tmp_path / "fewer") != variants(tmp_path / "other")


def test_workers_start_as_they_do_on_windows(tmp_path):
    script = (
        "import multiprocessing, sys; multiprocessing.set_start_method('spawn');"
        "from kinedraft.cli import main; sys.exit(main())"
    )
    arguments = ["exam", "crank-rocker", "--variants", "8", "--jobs", "2", "-o", tmp_path]
    subprocess.run([sys.executable, "-c", script, *arguments], check=True, capture_output=True, timeout=120)
    assert len(variants(tmp_path)) == 8


def test_every_combination_comes_once_however_many_there_are():
    drawn = list(combinations(loads(ENGINE + RANGES), 1))
    assert len(drawn) == len(set(drawn)) == 15
    keys = ("links.OC", "links.CP", "drive.angle", "ground.O.x", "ground.O.y", "near.P.x", "near.P.y")
    vast = loads(ENGINE + "".join(f'"{key}" = {{ from = 1, to = 1000, step = 1 }}\n' for key in keys))
    assert len(next(combinations(vast, 1))) == 7


@pytest.mark.parametrize(
    ("vary", "why"),
    [
        ('"links.CP" = [400, 50]', "Cannot be assembled: 1"),
        ('"links.CP" = [400, 64.5]', "At or near a dead point: 1"),
        ('"drive.angle" = [40, 180]', "At or near a dead point: 1"),
        ('"drive.angle" = [40, 76.5]', "a_P cannot be drafted accurately: 1"),
        ('"links.OC" = [100, "10 cm"]', "The same as another: 1"),
    ],
)
def test_unfit_variants_are_left_out_and_too_few_are_an_error(vary, why, make, tmp_path):
    run = make(ENGINE + vary, 2)
    assert run.status == 2
    assert "only 1 of the 2 combinations" in run.err
    assert why in run.err
    assert not (tmp_path / "exam").exists()
    assert make(ENGINE + vary, 1).status == 0


def test_a_question_set_at_a_dead_centre_stays_there(make):
    assert make(ENGINE.replace("angle = 40", "angle = 0") + '"links.OC" = [90, 100]', 2).status == 0


@pytest.mark.parametrize(
    ("vary", "count", "cause"),
    [
        (RANGES, 16, "only 15 combinations"),
        ("", 2, "[vary]"),
        (RANGES, 5001, "5,000"),
        (RANGES, 0, "--variants"),
    ],
)
def test_counts_that_cannot_be_met_are_refused_at_once(vary, count, cause, make):
    run = make(ENGINE + vary, count)
    assert run.status == 2
    assert cause in run.err


def test_a_misspelt_key_is_named_whatever_the_flags(make):
    run = make(ENGINE + '"drive.sped" = ["1 rad/s", "2 rad/s"]', 2, "--paper", "A3")
    assert run.status == 2
    assert "Did you mean speed?" in run.err


def test_spelled_out_numbers_never_go_stale(make, tmp_path):
    text = ENGINE.replace("{links.OC}", "100 mm").replace('"Engine"', '"Engine with a 100 mm crank"')
    run = make(text + '"links.OC" = [100, 110]', 2)
    assert "{links.OC}" in run.err
    firsts = [page for page in read_pdf(tmp_path / "exam" / "questions.pdf") if "sheet 1" in page.text]
    for file, page in zip(variants(tmp_path / "exam"), firsts, strict=True):
        assert "text" not in file
        assert "A crank of" not in page.text
        assert ("100 mm crank" in page.text) == (file["links"]["OC"] == 100)


def test_without_find_the_outputs_motion_is_asked_for(make, tmp_path):
    assert make(case_text("shaper") + '[vary]\n"drive.angle" = [25, 30]', 2).status == 0
    assert variants(tmp_path / "exam")[0]["find"] == ["v_D", "a_D"]


@pytest.mark.parametrize(
    "flags", [("-m", "klein"), ("--units", "inch", "--notation", "american"), ("--not-to-scale",)]
)
def test_any_exams_key_earns_full_marks(flags, make, tmp_path):
    assert make(ENGINE + RANGES, 2, *flags).status == 0
    run = kinedraft("check", tmp_path / "exam", tmp_path / "exam" / "key.csv", "--json")
    answers = [answer for student in json.loads(run.out)["students"] for answer in student["answers"]]
    assert [answer["ok"] for answer in answers] == [True] * 4


def test_a_folder_with_its_own_font_can_be_moved(make, tmp_path):
    font = Path(shutil.copy(dejavu(), tmp_path / "own.ttf"))
    assert make(ENGINE + RANGES + '[sheet]\nfont = "own.ttf"', 1).status == 0
    font.unlink()
    moved = (tmp_path / "exam").rename(tmp_path / "moved")
    assert kinedraft("check", moved, moved / "key.csv").status == 0


def test_force_replaces_the_exam_and_nothing_else(make, tmp_path):
    make(ENGINE + RANGES, 3)
    folder = tmp_path / "exam"
    for name in ("class.csv", "variants/notes.toml"):
        (folder / name).write_text("# mine")
    before = contents(folder)
    run = make(ENGINE + RANGES, 2, "--seed", 9)
    assert (run.status, contents(folder)) == (2, before)
    assert "--force" in run.err
    assert make(ENGINE + RANGES, 2, "--seed", 9, "--force").status == 0
    after = contents(folder)
    assert set(before) - set(after) == {str(Path("variants/003.toml"))}
    assert set(after) < set(before)
    assert after["class.csv"] == b"# mine"
    assert after["key.csv"] != before["key.csv"]


@pytest.mark.parametrize("renames", [None, 0, 1, 4, 9])
def test_an_interrupted_run_leaves_the_old_exam_whole(renames, make, tmp_path, monkeypatch):
    make(ENGINE + RANGES, 3)
    before, replace, calls = contents(tmp_path / "exam"), os.replace, iter(range(1000))

    def interrupt(*arguments):
        if renames in (None, next(calls)):
            raise KeyboardInterrupt
        replace(*arguments)

    if renames is None:
        monkeypatch.setattr(exams, "bind_paper", interrupt)
    else:
        monkeypatch.setattr(os, "replace", interrupt)
    assert make(ENGINE + RANGES, 2, "--seed", 9, "--force").status == 130
    assert contents(tmp_path / "exam") == before


@pytest.mark.skipif(not hasattr(os, "killpg"), reason="needs process groups")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_repeated_signals_stop_every_worker(stop, tmp_path):
    # Sent from within, at the moment that the workers are busy.
    script = (
        "import os, sys; from kinedraft.cli import main; from kinedraft.course import workers\n"
        "shutdown, result = workers.ProcessPoolExecutor.shutdown, workers.Future.result\n"
        f"def signalled(then): return lambda *a, **k: (os.killpg(0, {int(stop)}), then(*a, **k))[1]\n"
        "workers.ProcessPoolExecutor.shutdown = signalled(shutdown)\n"
        "workers.Future.result = lambda future: (result(future), signalled(int)())[0]\n"
        "sys.exit(main())"
    )
    command = [
        sys.executable,
        "-c",
        script,
        "exam",
        "crank-rocker",
        "-n",
        "20",
        "--jobs",
        "2",
        "-o",
        tmp_path,
    ]
    done = subprocess.run(command, capture_output=True, start_new_session=True, timeout=60)
    assert (done.returncode, done.stderr, contents(tmp_path)) == (130, b"", {})


@pytest.mark.parametrize("name", ["exam.pdf", "problem.toml/exam", "x" * 400], ids=lambda name: name[:20])
def test_a_name_that_is_no_folders_is_refused(name, make):
    assert make(ENGINE + RANGES, 1, folder=name).status == 2


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "kinedraft", "exam", "crank-rocker", "-n", "2", "-o", tmp_path]
    subprocess.run(
        command, stderr=theirs, stdout=subprocess.PIPE, env=os.environ | {"TERM": "xterm"}, check=True
    )
    shown = os.read(ours, 4000)
    os.close(ours), os.close(theirs)
    assert b"Choosing" in shown
    assert b"50%" in shown


def test_a_stored_folder_of_format_1_still_marks():
    run = kinedraft("check", STORED, STORED / "key.csv")
    assert run.status == 0
    assert "3 students, 3 with full marks" in run.out
