import cmath

import pytest

from kinedraft.analytic.closed_forms import closed_forms
from kinedraft.analytic.instant import solve_instant
from support.cases import case_text, exact
from support.linkages import drawn, four_bar_text
from support.random_linkages import random_linkage

SWINGING_BLOCK = """
    [ground]
    O = [0, 0]
    Q = [130, 40]
    [links]
    OA = 40
    TA = 220
    [sliders]
    Q = { on = "TA", angle = 10, offset = 5 }
    [drive]
    link = "AO"
    angle = 250
    speed = "7 rad/s cw"
    acceleration = "9 rad/s^2"
    [near]
    T = [230, 50]
"""


@pytest.mark.parametrize(
    ("name", "solvers"),
    [
        ("four-bar", ["Freudenstein", "vector loop"]),
        ("four-bar-crossed", ["Freudenstein", "vector loop"]),
        ("four-bar-parallel-cranks", ["Freudenstein", "vector loop"]),
        ("offset-slider-crank", ["slider-crank"]),
        ("slider-crank-dead-centre", ["slider-crank"]),
        ("slider-crank-accelerating", ["slider-crank"]),
        ("inverted-slider-crank", ["inverted slider-crank"]),
        ("whitworth", ["inverted slider-crank"]),
    ],
)
def test_reference_cases(name, solvers):
    forms, expected = closed_forms(*drawn(case_text(name))), exact(name)
    assert [form.solver for form in forms] == solvers
    for form in forms:
        for body, (_, *rates) in form.bodies.items():
            link = expected["links"][body]
            assert rates == pytest.approx([link["omega"], link["alpha"]], rel=1e-8, abs=1e-9)
        for slider, rates in form.sliders.items():
            wanted = [expected["sliders"][slider][key] for key in ("position", "velocity", "acceleration")]
            assert list(rates) == pytest.approx(wanted, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize(
    "text",
    [
        SWINGING_BLOCK,
        *(four_bar_text(150, 40, 150, 80, angle) for angle in (0, 90, 180, 270)),
        four_bar_text(100, 40, 50, 70, 90, near=[30, 0]),  # the follower at 180°
        *(random_linkage(seed, 4, crank_only=True, dyads=["RPR", "RRP"]) for seed in range(12)),
    ],
    ids=lambda _: "",
)
def test_agreement_with_the_general_solver(text):
    mechanism, frames = drawn(text)
    forms, motion = closed_forms(mechanism, frames), solve_instant(mechanism, frames)
    assert forms
    for form in forms:
        for name, (angle, *rates) in form.bodies.items():
            body = motion.bodies[name]
            assert [cmath.rect(1, angle), *rates] == pytest.approx([body.frame.turn, *body[1:]], 1e-10, 1e-10)
        for name, rates in form.sliders.items():
            assert rates == pytest.approx(motion.sliders[name][:3], 1e-10, 1e-10)


@pytest.mark.parametrize("name", ["ladder", "scotch-yoke", "stephenson-triad", "hydraulic-boom"])
def test_no_form_is_offered_where_none_applies(name):
    assert closed_forms(*drawn(case_text(name))) == []
