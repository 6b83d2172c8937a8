"""Small problem files to build on, and what the reader says against them."""

import pytest

from kinedraft.errors import InputError
from kinedraft.problem.reader import loads
from kinedraft.solution.report import report
from kinedraft.solution.solved import solve

FOUR_BAR = """\
[ground]
A = [0, 0]
D = [150, 0]
[links]
AB = 40
BC = 150
DC = 80
[drive]
link = "AB"
angle = 60
speed = "120 rpm cw"
[near]
C = [160, 80]
"""
ENGINE = """\
[ground]
O = [0, 0]
[links]
OC = 100
CP = 400
[sliders]
P = { through = "O", angle = 0 }
[drive]
link = "OC"
angle = 45
speed = "10 rad/s ccw"
"""


def changed(text, *overrides):
    return loads(text, overrides=overrides)


def answers(text, *overrides):
    """As `solve --json` prints them, but by the problem's own methods alone. Every check must pass."""
    solved = solve(changed(text, *overrides))
    found = [solved.result(quantity) for quantity in solved.problem.find]
    data = report(solved, found, [solved.outcome(method) for method in solved.methods])
    assert all(check["ok"] for check in data["checks"])
    return data


def refusal(text, *overrides):
    """The whole message, which must have a remedy."""
    with pytest.raises(InputError) as caught:
        changed(text, *overrides)
    assert caught.value.remedy
    return str(caught.value)
