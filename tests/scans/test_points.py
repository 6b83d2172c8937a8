"""Dots and arrowheads, on a picture that is straight already."""

import cmath
import random

import cv2
import numpy as np
import pytest

from kinedraft.scans.aligning import PER_MM, Straightened
from kinedraft.scans.lines import find_crests, find_pencilwork
from support import camera
from support.pencil import Stroke

START, WAY = 8 + 10j, cmath.rect(1, 0.6)
LINE = Stroke((START, START + 50 * WAY))


def read(*strokes):
    paper = camera.drawn_on(np.full((60 * camera.PER_MM,) * 2, 255, np.uint8), strokes, random.Random(1))
    dark = 1 - cv2.resize(paper, (round(60 * PER_MM),) * 2, interpolation=cv2.INTER_AREA) / np.float32(255)
    printed = np.pad(np.zeros(np.array(dark.shape) - 10, bool), 5, constant_values=True)
    page = Straightened(dark, printed, True, 0.08)
    return find_pencilwork(page, find_crests(page))


@pytest.mark.parametrize("back", [-3 * WAY, 3 * WAY])
@pytest.mark.parametrize("spread", [0.25, 0.45])
def test_the_tip_of_an_arrowhead_is_found_on_a_line_that_runs_on(back, spread):
    tip = START + 30 * WAY
    work = read(LINE, *(Stroke((tip, tip + back * (1 + 1j * side))) for side in (spread, -spread)))
    assert work.tips == pytest.approx([tip], abs=0.5)


def test_a_dot_is_found_on_a_line_and_by_itself():
    dots = [START + 20 * WAY, 15 + 45j]
    work = read(LINE, *(Stroke((dot, dot), width=0.9) for dot in dots))
    assert sorted(work.dots, key=abs) == pytest.approx(dots, abs=0.3)
    assert not work.tips


def test_a_heavy_letter_on_a_line_is_neither():
    middle = START + (25 + 1j) * WAY
    bowl = Stroke(tuple(middle + cmath.rect(1.2, 0.45 * k) for k in range(15)), width=0.5)
    work = read(LINE, bowl, Stroke((middle + 1.2 - 1.2j, middle + 1.5 + 3j), width=0.5))
    assert (work.dots, work.tips) == ((), ())
