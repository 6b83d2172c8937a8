"""Forces by polygons and by the lever, against an independent solver, closed forms and each other."""

import csv
import json
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import kinedraft
from kinedraft.errors import InputError
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.problem.library import template_text
from kinedraft.problem.reader import loads
from kinedraft.sheets.text.notation import Speller
from kinedraft.solution.catalogue import CYCLE, FORCES, LEVER
from kinedraft.solution.solved import solve
from support.cases import case_text
from support.random_linkages import random_linkage
from support.random_loads import with_random_loads

FOLDER = Path(__file__).parent.parent / "forces"
CASES = sorted(path.stem for path in FOLDER.glob("*.toml"))
PUBLISHED = list(csv.DictReader((FOLDER / "published.csv").read_text(encoding="utf-8").splitlines()))


def text_of(name):
    return (FOLDER / f"{name}.toml").read_text(encoding="utf-8")


def solved(text, *overrides):
    return solve(loads(text, overrides=overrides))


def value(problem, name):
    result = problem.result(parse_quantity(name, problem.mechanism))
    assert result.check.ok
    return result.value


def forces(problem):
    outcome = problem.outcome(FORCES)
    assert [check.quantity for check in outcome.checks if not check.ok] == []
    return outcome.json["forces"]


def steps(problem):
    forces(problem)
    spell = Speller(problem, None, lambda _: 1.0)
    return " ".join(
        spell.plain(words) for step in problem.board.written("forces") for words in step.sentences
    )


def numbers(data, like):
    """Those of `data` that `like` has, in its order."""
    if isinstance(like, dict):
        return [number for key in like for number in numbers(data[key], like[key])]
    return np.ravel(data).tolist()


def load(**keys):
    return "\n[[loads]]\n" + "".join(f"{key} = {json.dumps(each)}\n" for key, each in keys.items())


@pytest.mark.parametrize("name", CASES)
def test_reference_cases_agree_with_an_independent_solver(name):
    exact = json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))["forces"]
    problem, expected = solved(text_of(name)), numbers(exact, exact)
    slack = 1e-8 * max(map(abs, expected))
    assert numbers(forces(problem), exact) == pytest.approx(expected, abs=slack)
    assert problem.outcome(LEVER).json["lever"]["drive"] == pytest.approx(exact["drive"], abs=slack)
    assert not problem.outcome(FORCES).record.analysis.statics.by_equations


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: f"{row['case']} {row['quantity']}")
def test_printed_answers_are_accepted(row):
    answer = {row["quantity"]: f"{row['printed']} {row['unit']}"}
    (student,) = kinedraft.check(FOLDER / f"{row['case']}.toml", answer).to_dict()["students"]
    assert [each["ok"] for each in student["answers"]] == [True]


def agree(text):
    problem = solved(text)
    lever = problem.outcome(LEVER)
    assert all(check.ok for check in lever.checks)
    assert forces(problem)["drive"] == pytest.approx(lever.json["lever"]["drive"], rel=1e-7, abs=1e-7)


@pytest.mark.parametrize("seed", range(24))
def test_polygons_lever_and_equations_agree_on_random_loaded_linkages(seed):
    agree(with_random_loads(random_linkage(seed, (4, 6, 8)[seed % 3]), seed, (0.25, 0.8)[seed % 2]))


@pytest.mark.parametrize("share", [0.25, 0.8])
@pytest.mark.parametrize(
    "name",
    [
        "curved-guide",
        "eccentric-cam",
        "five-bar",
        "gear-pair",
        "hydraulic-boom",
        "ladder",
        "oldham",
        "rolling-wheel",
        "stephenson-triad",
        "epicyclic-train",
        "jansen-leg",
    ],
)
def test_they_agree_for_every_kind_of_pair_and_drive(name, share):
    text = template_text(name) if name in ("epicyclic-train", "jansen-leg") else case_text(name)
    agree(with_random_loads(text, 1, share))


def test_the_textbook_means_are_used():
    assert "Three forces act on link 3" in steps(solved(text_of("boom-load")))
    assert "an Assur point" in steps(solved(text_of("triad-load")))
    assert "Only two forces act on link 5" in steps(solved(text_of("shaper-cutting")))
    assert "Split F₂₃ into" in steps(solved(text_of("four-bar-static")))


FOUR_LINK_LOOP = """
ground = { O = [0, 0], Q = [330, 0] }
links = ["OA", "ABC", "BD", "CE", "QDE"]
pose = { A = [20, 40], B = [120, 130], C = [130, 20], D = [260, 170], E = [240, 60] }
drive = { link = "OA" }
"""


def test_a_group_that_holds_a_loop_of_four_links():
    agree(with_random_loads(FOUR_LINK_LOOP, 3, 0.9))


@pytest.mark.parametrize("name", ["stephenson-triad", "gear-pair", "whitworth"])
def test_the_last_resort_gives_the_same_forces_and_says_that_they_are_computed(monkeypatch, name):
    monkeypatch.setattr("kinedraft.methods.forces.statics._offers", lambda *_: ())
    problem = solved(with_random_loads(case_text(name), 1))
    assert "solve them together" in steps(problem)
    assert problem.outcome(FORCES).results[0].check.basis == "computed"


def test_an_engine_meets_its_closed_forms():
    problem = solved(text_of("engine-horizontal"))
    theta, n, omega = math.radians(60), 4, 250 * math.tau / 60
    phi = math.asin(math.sin(theta) / n)
    second = (n * n * math.cos(2 * theta) + math.sin(theta) ** 4) / (n * math.cos(phi)) ** 3
    effort = 0.35e6 * math.pi / 4 * 0.5**2 - 250 * 0.3 * omega**2 * (math.cos(theta) + second)
    thrust = effort / math.cos(phi)
    expected = {
        "piston_effort": effort,
        "rod_thrust": thrust,
        "side_thrust": effort * math.tan(phi),
        "crank_effort": thrust * math.sin(theta + phi),
        "bearing_thrust": thrust * math.cos(theta + phi),
        "turning_moment": thrust * math.sin(theta + phi) * 0.3,
        "power": -thrust * math.sin(theta + phi) * 0.3 * omega,
    }
    assert {name: value(problem, name) for name in expected} == pytest.approx(expected)
    assert value(problem, "F_32") == value(problem, "F_C/OC") == -value(problem, "R_23")


@pytest.mark.parametrize("overrides", [(), ('drive.acceleration="90 rad/s^2 cw"',), ("drive.angle=0",)])
def test_kleins_figure_gives_the_same_forces(overrides):
    usual = solved(text_of("engine-rod-inertia"), *overrides)
    klein = solved(text_of("engine-rod-inertia"), 'methods=["klein", "forces"]', *overrides)
    assert forces(klein)["drive"] == pytest.approx(forces(usual)["drive"])
    assert "Klein's figure gives" in steps(klein)


def test_a_rod_becomes_two_masses_with_its_own_moment_of_inertia():
    problem = solved(text_of("engine-rod-inertia"), 'methods=["klein", "forces"]')
    masses = [problem.board[ref] for _, ref in problem.outcome(FORCES).record.analysis.two_masses.masses]
    assert masses == pytest.approx([250 * 0.4225 / 1.4225, 250 / 1.4225])


@pytest.mark.parametrize(("entry", "angle"), [((), 20), (("contacts.pressure_angle=14.5",), 14.5)])
def test_gear_teeth_push_the_wheels_apart(entry, angle):
    problem = solved(template_text("gear-pair") + load(on="BQ", torque="50 N m cw"), *entry)
    assert value(problem, "grip_pinion") == pytest.approx(500)
    assert forces(problem)["contacts"]["pinion"]["force"][0] == pytest.approx(
        -500 * math.tan(math.radians(angle))
    )
    assert value(problem, "T_drive") == pytest.approx(-20)


def test_a_belt_passes_on_torque_in_the_ratio_of_its_wheels():
    text = """
    ground = { A = [0, 0], B = [300, 0] }
    wheels = { small = { centre = "A", radius = 40 }, large = { centre = "B", radius = 100 } }
    belts = [{ between = ["small", "large"] }]
    drive = { link = "small", angle = 0, speed = "100 rpm ccw" }
    """ + load(on="large", torque="50 N m cw")
    agree(text)
    assert value(solved(text), "T_drive") == pytest.approx(20)


def test_a_contact_that_would_pull_is_pointed_out():
    lifted, pressed = (
        solved(template_text("eccentric-cam") + load(at="F", force=f"9 N {way}")) for way in ("up", "down")
    )
    assert "would part" in " ".join(lifted.outcome(FORCES).notices)
    assert pressed.outcome(FORCES).notices == []


def test_a_pin_of_three_links_has_a_force_on_each():
    text = template_text("toggle-press")
    mechanism = loads(text).mechanism
    pin = next(point for point, bodies in mechanism.carriers.items() if len(bodies) == 3)
    problem = solved(with_random_loads(text, 2))
    assert np.sum(list(forces(problem)["pins"][pin].values()), axis=0) == pytest.approx([0, 0], abs=1e-8)
    with pytest.raises(InputError, match=f"3 bodies meet at {pin}.*F_{pin}/"):
        value(problem, f"F_{pin}")


def test_a_redundant_chain_gives_its_drive_torque_alone():
    text = case_text("double-parallelogram")
    crank = loads(text).mechanism.drives[0]
    problem = solved(text + load(on=crank.body, torque="7 N m cw"))
    assert (forces(problem)["pins"], forces(problem)["drive"]) == ({}, [pytest.approx(7)])
    assert "redundant" in " ".join(problem.notices)
    with pytest.raises(InputError, match="redundant"):
        value(problem, f"F_{crank.end}")


def test_a_toggle_is_refused():
    text = text_of("slider-crank-static").replace('link = "OC"\nangle = 30', 'slider = "P"\nposition = 250')
    with pytest.raises(InputError, match=r"toggle.*unbounded"):
        forces(solved(text.replace('find = ["T_drive"]', "") + load(on="OC", torque="1 N m cw")))


def test_a_steady_drive_does_the_work_of_the_cut_in_each_turn():
    outcome = solved(template_text("shaper-forces")).outcome(CYCLE)
    work, torque = 1200 * 2 * 0.52 * 120 / 280, outcome.json["cycle"]["T_drive"]
    assert all(check.ok for check in outcome.checks)
    assert (torque["mean"], torque["work_against_loads"]) == pytest.approx((-work / math.tau, work))


def test_a_sweep_has_the_forces_and_a_cut_on_one_stroke_only():
    sweep = kinedraft.sweep("shaper-forces", 720)
    assert sweep.forces["T_drive"].mean() * math.tau == pytest.approx(-1200 * 2 * 0.52 * 120 / 280, rel=1e-4)
    along_the_guide = sweep.forces["F_D/slider D"][:, 0] - 45 * sweep.sliders["D"].acceleration
    assert along_the_guide == pytest.approx(np.where(sweep.sliders["D"].velocity > 0, 1200, 0), abs=1e-6)


def test_with_equal_strokes_the_cut_is_the_one_that_resists():
    text = text_of("slider-crank-static") + 'during = "cutting"\n'
    assert value(solved(text), "T_drive") == 0
    assert value(solved(text, "drive.angle=-30"), "T_drive") == pytest.approx(121.82178902)


def test_the_greatest_torque_over_the_cycle():
    text = text_of("yoke-load").replace('[masses]\nY = "3 kg"', "")
    assert value(solved(text), "max_T_drive") == pytest.approx(200 * 0.06)


def test_the_load_that_a_stated_torque_holds():
    text = (
        text_of("slider-crank-static").replace('"4 kN"', '"?"') + '[given]\nT_drive = "121.82178902 N m cw"\n'
    )
    assert solved(text).mechanism.loading.loads[0].size == pytest.approx(4000)


def test_a_problem_without_loads_imports_none_of_this():
    code = (
        "import sys, kinedraft; kinedraft.solve('slotted-lever').to_dict();"
        "print([name for name in sys.modules if name.endswith(('forces', 'equilibrium', 'problem.loads'))])"
    )
    assert (
        subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
        == "[]\n"
    )


RACK = """
ground = { O = [0, 0] }
wheels = { pinion = { centre = "O", radius = 50 } }
sliders = { R = { through = [0, -70], angle = 0 } }
contacts = [{ disc = "pinion", against = { on = "R", offset = 20 }, rolls = true }]
drive = { link = "pinion", angle = 0, speed = "30 rpm ccw" }
pose = { R = 40 }
"""


def test_a_rack_is_resolved_along_its_guide():
    problem = solved(RACK + load(at="R", force="200 N", angle=210))
    along, down = 200 * math.cos(math.radians(30)), 100
    assert value(problem, "T_drive") == pytest.approx(along * 0.05)
    assert value(problem, "N_R") == pytest.approx(1j * (down + along * math.tan(math.radians(20))))
    assert "Resolve the forces" in steps(problem)


def test_gas_in_a_moving_cylinder_pushes_both_of_its_ends():
    text = text_of("boom-load").replace('slider = "B"', 'link = "OT"')
    bore = 1000 * math.sqrt(4 * 20712.533387 / (math.pi * 5e6))
    text += load(at="B", pressure="5 MPa", bore=f"{bore} mm")
    agree(text)
    assert value(solved(text), "T_drive") == pytest.approx(0, abs=1e-4)


def test_a_force_may_point_at_another_point():
    text = text_of("slider-crank-static").replace("angle = 180", 'direction = "towards O"')
    assert value(solved(text), "T_drive") == pytest.approx(-121.82178902)


@pytest.mark.parametrize(("way", "slack"), [("down", False), ("up", True)])
def test_a_rope_that_would_have_to_push_is_pointed_out(way, slack):
    text = (FOLDER.parent / "wheels" / "hoist.toml").read_text(encoding="utf-8")
    problem = solved(text + load(at="W", force=f"800 N {way}"))
    assert abs(value(problem, "T_drive")) == pytest.approx(800 * 0.15)
    assert any("slack" in notice for notice in problem.notices) is slack


def test_a_gear_train_needs_an_instant_only_if_its_torque_depends_on_one():
    text = (FOLDER.parent / "questions" / "gears-by-teeth.toml").read_text(encoding="utf-8")
    assert forces(solved(text + load(on="sun", torque="10 N m cw")))["drive"] == pytest.approx([32.5])
    with pytest.raises(InputError, match="the instant is not fixed"):
        forces(solved(text + load(at="F", on="EF", force="100 N down")))


def test_the_speed_at_which_inertia_cancels_the_gas_load():
    problem = solved(text_of("engine-horizontal"), 'drive.speed="? rpm"', "given.piston_effort=0")
    gas, theta = 0.35e6 * math.pi / 4 * 0.5**2, math.radians(60)
    root = math.sqrt(16 - math.sin(theta) ** 2)
    shape = math.cos(theta) + (16 * math.cos(2 * theta) + math.sin(theta) ** 4) / root**3
    assert value(problem, "omega_OC") == pytest.approx(math.sqrt(gas / (250 * 0.3 * shape)))
    forces(problem)


def test_the_working_can_be_asked_for_by_its_symbols():
    problem = solved(text_of("engine-rod-inertia"))
    rod = -math.asin(0.1)  # the angle of CP
    pin = complex(*json.loads((FOLDER / "engine-rod-inertia.json").read_text())["forces"]["pins"]["C"]["CP"])
    along = complex(math.cos(rod), math.sin(rod))
    assert value(problem, "F^n_23") == pytest.approx(along * (pin / along).real)
    assert value(problem, "R_32^τ") == pytest.approx(-1j * along * (pin / along).imag)
    assert value(problem, "W_3") == pytest.approx(-250 * 9.81j)
    assert value(problem, "I_3") == pytest.approx(250 * 0.65**2)
    assert value(problem, "h_1") == pytest.approx(math.cos(rod))  # of the rod's weight, about P
    assert value(problem, "e_3") == pytest.approx(abs(value(problem, "TI_3") / value(problem, "FI_3")))
    assert value(problem, "h′_1") == pytest.approx(abs(value(problem, "vy_G")))
    assert value(problem, "F_41") == pytest.approx(-value(problem, "N_P"))
    assert value(problem, "P_drive") == pytest.approx(problem.outcome(LEVER).results[-1].value)
    with pytest.raises(InputError, match=r"there is no h_9.*It has: W_4"):
        value(problem, "h_9")


def test_the_two_masses_of_a_rod_can_be_asked_for():
    problem = solved(text_of("engine-rod-inertia"), 'methods=["klein", "forces"]')
    beyond = 0.65**2 / 1.0  # from G, which is 1 m from P
    assert value(problem, "m_P") == pytest.approx(250 * beyond / (1.0 + beyond))
    assert value(problem, "m_D") == pytest.approx(250 / (1.0 + beyond))
