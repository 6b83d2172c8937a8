import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from kinedraft import __version__
from kinedraft.solution.catalogue import METHODS
from support.cases import case_path, exact
from support.command import kinedraft, process
from support.pdf_reader import read_pdf
from support.svg_reader import read_views

FOUR_BAR = case_path("four-bar")


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written():
    return sorted(path.as_posix() for path in Path().rglob("*") if path.is_file())


def test_draw_prints_the_results_and_writes_under_output():
    run = kinedraft("draw", FOUR_BAR)
    assert run.status == 0
    assert {"output/four-bar.pdf", "output/four-bar.svg"} <= set(written())
    omega = next(line for line in run.out.splitlines() if "omega_DC" in line)
    size = f"{abs(exact('four-bar')['links']['DC']['omega']):.3g}"
    assert omega.split() == ["omega_DC", size, "rad/s", "↻", size]


def test_flags_stand_for_the_sheet_table():
    flags = ["--paper", "a3", "--velocity-scale", "1 mm = 5 mm/s", "--no-colour", "--method", "Velocity"]
    assert kinedraft("draw", FOUR_BAR, "-o", "x.svg", "-o", "x.pdf", *flags).status == 0
    views = read_views(Path("x.svg").read_bytes())
    assert views["velocity"][0] == 0.005 and "acceleration" not in views
    page = next(read_pdf(Path("x.pdf").read_bytes()))
    assert sorted([page.width, page.height]) == pytest.approx([297, 420], abs=0.1)


def test_solve_prints_json_alone_and_writes_nothing():
    Path("open.toml").write_text(FOUR_BAR.read_text().partition("[near]")[0])
    run = kinedraft("solve", "open.toml", "--json", "--set", "drive.speed=240 rpm cw")
    data = json.loads(run.out)
    assert data["links"]["DC"]["omega"] == pytest.approx(2 * exact("four-bar")["links"]["DC"]["omega"])
    assert run.status == 0 and run.err.startswith("notice: ") and written() == ["open.toml"]


def test_new_lists_templates_and_prints_one_that_solves():
    assert len(kinedraft("new").out.splitlines()) == 34
    Path("mine.toml").write_text(kinedraft("new", "Scotch yoke").out, encoding="utf-16")
    assert kinedraft("solve", "mine.toml").out == kinedraft("solve", "scotch-yoke").out != ""


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["draw", "missing.toml"], "no such file"),
        (["draw", "."], "is a folder"),
        (["draw", "x" * 5000], "no such file"),
        (["draw", FOUR_BAR, "-o", "x.doc"], ".doc is not a format"),
        (["draw", FOUR_BAR, "-o", "x" * 300 + ".pdf"], "cannot be written"),
        (["draw", FOUR_BAR, "-o", "x.png", "--dpi", "1e9"], "dpi"),
        (["draw", FOUR_BAR, "--method", "centers", "--method", "klien"], "Did you mean klein"),
        (["draw", FOUR_BAR, "--method", "klein"], "does not apply"),
        (["draw", FOUR_BAR, "--set", "links.BC=20"], "four-bar.toml: "),
        (["draw", FOUR_BAR, "--font", "none.ttf"], "none.ttf"),
        (["draw", FOUR_BAR, "--papr", "A3"], "--paper"),
        (["solve"], "PROBLEM"),
        (["new", "witworth"], "Did you mean whitworth"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(arguments, words):
    run = kinedraft(*arguments)
    assert (run.status, run.out, written()) == (2, "", [])
    assert words in run.err


def test_the_problem_is_never_overwritten():
    Path("x.svg").write_text(FOUR_BAR.read_text())
    assert kinedraft("draw", "x.svg", "-o", "x.svg").status == 2
    assert Path("x.svg").read_text() == FOUR_BAR.read_text()


@pytest.mark.parametrize("command", [["draw"], ["solve"], ["solve", "--json"]])
def test_a_disagreement_exits_1(monkeypatch, command):
    from kinedraft.solution import gauge

    true = gauge.value
    monkeypatch.setattr(gauge, "value", lambda asked, *rest: true(asked, *rest) * (1 + (asked.name == "v_C")))
    run = kinedraft(*command, FOUR_BAR)
    assert run.status == 1
    assert "disagrees with the analytic solution for v_C" in run.err
    assert "and checked" not in run.out


def test_ctrl_c_ends_quietly(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("kinedraft.export.save.to_bytes", interrupt)
    assert kinedraft("draw", FOUR_BAR) == (130, "", "")
    assert not list(Path().iterdir())


def test_an_ascii_console_gets_words_for_signs():
    run = process(
        "solve", FOUR_BAR, "-m", "acceleration", "--set", "title=Übung 一", PYTHONIOENCODING="ascii"
    )
    assert (run.status, run.err) == (0, "")
    assert run.out.startswith("Ubung ?") and "rad/s^2 ccw" in run.out


def test_a_closed_pipe_stops_nothing():
    reader, writer = os.pipe()
    os.close(reader)
    run = process("draw", FOUR_BAR, "-o", "x.pdf", stdout=writer)
    os.close(writer)
    assert (run.status, run.err, written()) == (0, "", ["x.pdf"])


def test_help_into_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    run = process("--help", stdout=writer)
    os.close(writer)
    assert (run.status, run.err) == (0, "")


def test_version_and_help():
    assert kinedraft("--version") == (0, f"kinedraft {__version__}\n", "")
    assert all(method in kinedraft("draw", "--help").out for method in METHODS)


def test_help_imports_nothing_heavy():
    script = "import sys, kinedraft.cli; kinedraft.cli.main(['--help']); print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    assert "click" in loaded
    assert not loaded & {
        "numpy",
        "matplotlib",
        "shapely",
        "reportlab",
        "svgwrite",
        "ezdxf",
        "rich",
        "tomlkit",
    }


def test_a_result_that_no_sheet_derives_gets_a_notice():
    assert (
        "add extremes to the methods"
        in kinedraft("draw", FOUR_BAR, "--set", "find=time_ratio", "-m", "velocity").err
    )
