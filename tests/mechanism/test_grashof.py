import random

import numpy as np
import pytest

from kinedraft.mechanism.grashof import four_bar_loops, grashof
from kinedraft.problem.reader import load


@pytest.mark.parametrize(
    ("lengths", "expected"),
    [
        ((100, 30, 90, 75), (1, "crank-rocker", "crank-rocker")),
        ((100, 75, 90, 30), (1, "crank-rocker", "crank-rocker")),
        ((30, 100, 75, 90), (1, "double-crank", "double-crank")),
        ((100, 90, 30, 75), (1, "double-rocker", "double-rocker")),
        ((100, 50, 60, 70), (2, "triple-rocker", "triple-rocker")),
        ((0.7, 0.1, 0.3, 0.5), (3, "change-point", "crank-rocker")),
        ((100, 40, 100, 40), (3, "parallelogram", "double-crank")),
        ((50, 50, 50, 50), (3, "parallelogram", "double-crank")),
        ((100, 40, 40, 100), (3, "kite", "crank-rocker")),
        ((40, 40, 100, 100), (3, "kite", "double-crank")),
    ],
)
def test_class_and_type(lengths, expected):
    assert grashof(lengths)[:3] == expected


def test_a_link_revolves_just_when_the_rest_can_close_at_its_every_angle():
    rng, turn = random.Random(3), np.exp(1j * np.linspace(0, np.pi, 50))
    for _ in range(300):
        frame, crank, coupler, follower = lengths = [rng.uniform(20, 100) for _ in range(4)]
        diagonal = abs(frame - crank * turn)
        closes = (abs(coupler - follower) < diagonal) & (diagonal < coupler + follower)
        assert (1 in grashof(lengths).revolving) == closes.all()


def test_a_loop_that_floats_free_of_the_frame_is_found_too():
    loops = [loop for loop, _ in four_bar_loops(load("peaucellier").mechanism)]
    assert ["ground" in loop.bodies for loop in loops].count(False) == 3
