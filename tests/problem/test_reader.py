import json

import pytest

from kinedraft.errors import InputError
from kinedraft.problem.library import template_names, template_text
from kinedraft.problem.reader import load, loads
from kinedraft.solution.solved import solve
from support.cases import CASES, case_text
from support.mutations import mutated
from support.problems import FOUR_BAR, changed, refusal

TYPINGS = {
    "lower": str.lower,
    "upper": str.upper,
    "crlf": lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    "processed": lambda text: text.replace(" ", "\u00a0").replace("-", "−").replace("^2", "²"),
}


@pytest.mark.parametrize("typing", TYPINGS)
def test_every_case_reads_the_same_however_it_is_typed(typing):
    for name in CASES:
        clean, typed = (loads(text).mechanism for text in (case_text(name), TYPINGS[typing](case_text(name))))
        # Discs and keys keep the case that they were typed in.
        assert repr(typed).casefold() == repr(clean).casefold()
        assert typed.bodies == clean.bodies


def test_defaults():
    assert loads(FOUR_BAR).methods == ("velocity", "acceleration")
    assert loads(FOUR_BAR.replace('speed = "120 rpm cw"', "")).methods == ("space",)
    assert changed(FOUR_BAR, "units=Inches").sheet.units == "inch"


def test_the_sheet_table(tmp_path):
    path = tmp_path / "problem.toml"
    table = 'paper = "letter"\ncolor = false\nvelocity_scale = "1 cm = 1 m/s"\nfont = "a.ttf"\npositions = 8'
    path.write_text(f'methods = ["Centers"]\n{FOUR_BAR}[sheet]\n{table}')
    problem = load(path)
    sheet = problem.sheet
    assert (sheet.paper, sheet.colour, sheet.velocity_scale, sheet.positions) == ("Letter", False, 0.1, 8)
    assert (sheet.font, problem.methods) == (tmp_path / "a.ttf", ("centres",))


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ("format = 2\nsprings = 1", "", "format 2"),
        ('titel = "x"', "", "Did you mean title"),
        ("", "[point]", "Did you mean points"),
        ('units = "mms"', "", "Did you mean mm"),
        ('methods = ["klien"]', "", "Did you mean klein"),
        ('find = ["omega_DE"]', "", "find: "),
        ('output = "C"', "", "no link or slider C"),
        ("", 'title = "x"', "title is a top-level key, but it has slipped under [near]"),
        ("", '[sheet]\nunits = "cm"', "slipped under [sheet]"),
        ("", '[sheet]\npaper = "A5"', "sheet.paper"),
        ("", "E = [0, 0]", "near.E: there is no point E"),
        ("", '[pins]\nE = "6 mm"', "no point E"),
    ],
)
def test_refusals(before, after, words):
    assert words in refusal(f"{before}\n{FOUR_BAR}{after}")


def test_a_file_comes_before_a_template_of_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "whitworth").write_text(FOUR_BAR)
    (tmp_path / "drag-link").mkdir()
    assert "DC" in load("whitworth").mechanism.bodies
    assert load("drag-link").path is None is load("Drag Link").path
    with pytest.raises(InputError, match="Did you mean scotch-yoke"):
        load("scotch-yolk")


def test_a_file_over_the_limit(tmp_path):
    (tmp_path / "big.toml").write_text(FOUR_BAR + "#" * 1_000_000)
    with pytest.raises(InputError, match="1 MB"):
        load(tmp_path / "big.toml")


@pytest.mark.parametrize("name", template_names())
def test_every_template_solves_with_nothing_to_remark(name):
    solved = solve(load(name))
    assert solved.notices == []
    checks = solved.to_dict()["checks"]
    assert checks and all(check["ok"] for check in checks)
    assert template_text(name).startswith("# ") and template_text(name).isascii()


@pytest.mark.parametrize("name", ["crank-rocker", "drag-link", "double-rocker"])
def test_the_four_bars_are_what_they_are_called(name):
    kind = solve(load(name)).to_dict()["grashof"]["type"]
    assert kind in {"drag-link": ("drag-link", "double-crank")}.get(name, (name,))


def test_a_spoilt_file_gives_a_result_or_a_message():
    results = 0
    for seed in range(600):
        try:
            solved = solve(loads(mutated(seed)))
            data = (
                solved.to_dict()
                if seed % 10 == 0
                else [abs(p.position) for p in solved.motion.points.values()]
            )
        except InputError as error:
            assert error.cause and error.remedy and error.file, seed
        else:
            json.dumps(data, allow_nan=False)
            results += 1
    assert 50 < results < 400
