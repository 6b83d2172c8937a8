"""Whatever a sheet prints can be asked for, and so can the peaks and zeros of any quantity."""

import cmath
import json
import math
from dataclasses import replace

import numpy as np
import pytest

import kinedraft as api
from kinedraft.analytic import peaks
from kinedraft.board.facts import Phrase, Span, Symbol
from kinedraft.errors import InputError
from kinedraft.mechanism.asking import parse_find
from kinedraft.problem.reader import load, loads
from kinedraft.sheets.text.notation import Speller
from kinedraft.sheets.wanted import wanted
from kinedraft.solution.solved import solve
from support.cases import case_path, exact
from support.command import kinedraft
from support.pdf_reader import read_pdf
from support.problems import ENGINE, FOUR_BAR


def found(text, *names, **changes):
    """The values as `solve --json` gives them, with every check behind them passed."""
    overrides = [f"find={json.dumps(names)}", *(f"drive.{key}={value}" for key, value in changes.items())]
    solved = solve(loads(text, overrides=overrides))
    assert all(check.ok for check in solved.checks_behind(solved.problem.find))
    results = map(solved.result, solved.problem.find)
    return [math.degrees(r.value) if r.dimension == "angle" else r.value for r in results]


def symbols_in(fact):
    if isinstance(fact, Symbol):
        yield fact
    elif isinstance(fact, Phrase):
        for part in fact.facts:
            yield from symbols_in(part)


@pytest.mark.parametrize(
    "case", ["shaper", "curved-guide", "eccentric-cam", "gear-pair", "four-bar", "steam-engine", "oldham"]
)
def test_every_symbol_of_the_steps_and_the_results_can_be_asked_for(case):
    solved = solve(load(case_path(case)))
    rows = [row for outcome in solved.outcomes() for row in outcome.results]
    sentences = [sentence for step in solved.board.instructions for sentence in step.sentences]
    symbols = dict.fromkeys(symbol for sentence in sentences for symbol in symbols_in(sentence))
    symbols |= {row.symbol: row for row in rows if isinstance(row.symbol, Symbol | Span)}
    names = {row.name: row for row in rows}
    for notation in ("classic", "american", "continental"):
        spell = Speller(solved, replace(solved.problem.sheet, notation=notation))
        names |= {spell.plain(symbol): row for symbol, row in symbols.items()}
    assert len(names) > 30
    for name, row in names.items():
        quantities = parse_find([name], solved.mechanism)
        if quantities[0].kind == "centre_x" and _is_at_infinity(solved, quantities[0]):
            continue
        result = solved.result(quantities[0])
        assert result.check.ok, name
        if row and row.dimension == "angle":
            assert cmath.rect(1, result.value) == pytest.approx(cmath.rect(1, row.value)), name
        elif row:
            assert abs(result.value) == pytest.approx(abs(row.value), abs=1e-9), name


def _is_at_infinity(solved, quantity):
    centres = next(outcome.record for outcome in solved.outcomes() if outcome.method == "centres")
    return centres.centres[quantity.sites[0].centre].infinite


def test_places_and_components_are_signed():
    case = exact("four-bar")["points"]
    (x, y), (vx, vy), (ax, ay) = (case["C"][part] for part in ("position", "velocity", "acceleration"))
    names = "x_C", "y_C", "vx_C", "vy_C", "ax_C", "ay_C", "AC", "vy_C/B"
    expected = x, y, vx, vy, ax, ay, math.hypot(x, y), vy - case["B"]["velocity"][1]
    assert found(FOUR_BAR, *names) == pytest.approx(expected)


def test_a_place_is_in_the_files_own_coordinates_however_far_from_the_origin():
    far = ENGINE.replace("O = [0, 0]", "O = [90000, -70000]")
    crank = cmath.rect(0.1, math.radians(45)) + 90 - 70j
    assert found(far, "x_C", "y_C", "I12") == pytest.approx([crank.real, crank.imag, 90, -70], rel=1e-12)


def test_a_centre_is_where_the_crank_meets_the_normal_to_the_guide():
    piston = 0.1 * math.sqrt(0.5) + math.sqrt(0.16 - 0.005)
    assert found(ENGINE, "I13", "I13P", "I12I13") == pytest.approx([piston] * 3 + [piston * math.sqrt(2)])


def test_a_point_beyond_the_output_has_a_stroke_too():
    text = case_path("shaper").read_text(encoding="utf-8").replace('output = "D"', "")
    slow = 2 * math.pi - 2 * math.acos(100 / 250)
    names = "stroke_D", "stroke_C", "return_angle", "cutting_time", "cutting_speed_D"
    expected = 0.36, 0.36, 360 - math.degrees(slow), slow / math.tau, 0.36 * math.tau / slow
    assert found(f'output = "OC"\n{text}', *names) == pytest.approx(expected)


def test_the_extremes_give_the_output_and_the_transmission_angle_at_both_limits():
    def corner(first, second, opposite):
        return math.degrees(math.acos((first**2 + second**2 - opposite**2) / (2 * first * second)))

    expected = [180 - corner(150, 80, reach) for reach in (190, 110)]
    expected += [corner(reach, 80, 150) for reach in (190, 110)]
    assert found(FOUR_BAR, "theta_DC1", "theta_DC2", "mu_1", "mu_2") == pytest.approx(expected)
    assert "mu_2" in kinedraft("solve", case_path("four-bar"), "-m", "extremes").out


def piston_speeds():
    """Against the crank's angle in degrees, for ENGINE."""
    angles = np.linspace(0, math.pi, 400_001)
    sine, cosine = np.sin(angles), np.cos(angles)
    return np.degrees(angles), sine * (1 + cosine / np.sqrt(16 - sine**2))


@pytest.mark.parametrize(
    ("angle", "speed", "first"),
    [
        (45, "10 rad/s ccw", lambda peak: peak),
        (45, "10 rad/s cw", lambda peak: 360 - peak),
        ("45 deg from IDC", "10 rad/s cw", lambda peak: peak),
        ("45 deg from ODC", "10 rad/s ccw", lambda peak: 180 - peak),
    ],
)
def test_a_peak_is_placed_as_the_file_measures_its_crank(angle, speed, first):
    angles, speeds = piston_speeds()
    where = first(angles[speeds.argmax()])
    values = found(ENGINE, "max_v_P", "angle_max_v_P", "angle_zero_a_P", "min_v_P", angle=angle, speed=speed)
    assert values == pytest.approx([speeds.max(), where, where, 0], rel=1e-5)


def test_the_greatest_of_an_angle_or_a_rate_of_the_rod():
    names = "max_theta_CP", "min_theta_CP", "max_omega_CP", "angle_zero_omega_CP"
    lean = math.degrees(math.asin(0.25))
    assert found(ENGINE, *names) == pytest.approx([lean, -lean, 2.5, 90])


def test_the_least_of_a_coordinate_is_a_size_and_says_so():
    solved = solve(loads(ENGINE, overrides=["find=min_y_C"]))
    assert solved.result(solved.problem.find[0]).value == pytest.approx(0, abs=1e-12)
    assert any("runs from -100 mm to 100 mm" in notice for notice in solved.notices)


def test_a_peak_in_the_wrong_place_fails_its_check(monkeypatch):
    true = peaks._refined
    monkeypatch.setattr(peaks, "_refined", lambda *given: true(*given) + 0.01)
    assert kinedraft("solve", "slider-crank", "--set", "find=max_omega_3", "-m", "space").status == 1


@pytest.mark.parametrize(
    ("case", "name", "words"),
    [
        ("four-bar-output-driven", "max_omega_BC", "grows without bound"),
        ("four-bar-output-driven", "cutting_angle", "cannot turn fully"),
        ("four-bar", "angle_zero_v_B", "never zero"),
        ("four-bar", "angle_max_v_B", "same in every position"),
        ("four-bar", "max_theta_AB", "turns fully"),
        ("four-bar", "cutting_speed", "cutting_speed_C"),
        ("four-bar", "max_stroke", "no values over the cycle"),
        ("four-bar", "v_3", "is turning"),
        ("shaper", "x_I16", "at infinity"),
        ("shaper", "x_I19", "no centre I19"),
        ("hydraulic-boom", "angle_max_v_T", "position_max_v_T"),
    ],
)
def test_what_has_no_value_is_refused(case, name, words):
    with pytest.raises(InputError, match=words):
        api.solve(api.load(case_path(case), {"find": name})).to_dict()


def test_the_json_has_each_curves_peaks():
    angles, speeds = piston_speeds()
    cycle = solve(loads(ENGINE)).to_dict()["cycle"]
    assert cycle["s_P"]["max"] == pytest.approx({"value": 0.5, "angle": 0})
    assert cycle["v_P"]["min"] == pytest.approx(
        {"value": -speeds.max(), "angle": angles[speeds.argmax()]}, 1e-5
    )


def test_the_question_words_each_kind():
    solved = solve(loads(ENGINE))
    quantities = parse_find(["vx_C", "I13P", "stroke_C", "max_a_P", "angle_zero_v_P"], solved.mechanism)
    assert [Speller(solved).plain(words) for words in wanted(quantities)] == [
        "the x component of the velocity of C",
        "the distance I₁₃P",
        "the stroke of C",
        "the greatest acceleration of P over the cycle",
        "the angle of the drive at which the velocity of P is zero",
    ]


def test_nothing_in_find_is_dropped_in_silence(tmp_path):
    sheet = tmp_path / "cycle.pdf"
    run = kinedraft("draw", case_path("four-bar"), "--set", "find=a_B,max_v_C", "-m", "cycle", "-o", sheet)
    assert "a_B = 6.32 m/s²" in run.err
    assert "add acceleration to the methods" in run.err
    assert "greatest velocity of" in " ".join(next(read_pdf(sheet)).text.split())


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ("inversions", "AB fixed: drag link"),
        ("mobility", "class I, crank-rocker"),
        ("centres", "I14: (150, 0) mm"),
    ],
)
def test_solve_prints_each_methods_findings(method, words):
    assert words in kinedraft("solve", case_path("four-bar"), "-m", method).out


def test_a_component_is_marked_with_its_sign_and_a_drives_angle_round_the_turn(tmp_path):
    (problem := tmp_path / "engine.toml").write_text(ENGINE, encoding="utf-8")
    for answer, right in [
        ("vx_C=-0.707 m/s", True),
        ("vx_C=0.707 m/s to the left", True),
        ("vx_C=0.707 m/s", False),
        ("angle_max_a_P=359", True),
        ("angle_max_a_P=180", False),
        ("cutting_time=0.314 s", True),
    ]:
        assert ("1 of 1 right" in kinedraft("check", problem, answer).out) is right, answer
