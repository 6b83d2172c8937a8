"""Which assembly is taken: the one that coordinates show, and never a folded one unasked."""

import cmath
import math
import re

import pytest

from kinedraft.problem.library import template_text
from support.special_poses import four_bar_pins
from support.whole_motion import solved


def by_coordinates(sizes, start, side, drive, extra=""):
    b, c = four_bar_pins(*sizes, start, side)
    return f"""
        links = ["AB", "BC", "DC"]
        ground = {{ A = [0, 0], D = [{sizes[0]}, 0] }}
        pose = {{ B = [{b.real}, {b.imag}], C = [{c.real}, {c.imag}] }}
        drive = {{ link = "AB", angle = {drive} }}
        {extra}
    """


def place(solution, point):
    return 1000 * (solution.motion.points[point].position + solution.datum)


def with_offered_line(text, notice):
    return solved(f"near.{re.search(r'put (.*) under', notice)[1]}\n{text}")


DRAG_LINK = (40, 100, 102, 100)


def test_near_wins_over_the_coordinates():
    other = four_bar_pins(*DRAG_LINK, 270, -1)[1]
    text = by_coordinates(DRAG_LINK, 90, 1, 270, f"near.C = [{other.real:.0f}, {other.imag:.0f}]")
    assert place(solved(text), "C") == pytest.approx(other)


def test_an_angle_from_another_link_is_reached_in_the_same_assembly():
    b, c = four_bar_pins(*DRAG_LINK, 250, 1)
    solution = solved(
        by_coordinates(DRAG_LINK, 90, 1, f'"{math.degrees(cmath.phase(b / (c - 40)))} from DC"')
    )
    pin, joint = place(solution, "B"), place(solution, "C")
    assert joint == pytest.approx(four_bar_pins(*DRAG_LINK, math.degrees(cmath.phase(pin)), 1)[1])


def test_a_position_on_the_other_circuit_gets_a_notice():
    # A Grashof double rocker: AB swings either above the frame or below it.
    (notice,) = solved(by_coordinates((100, 80, 30, 90), 60, 1, 300)).notices
    assert "No continuous motion" in notice
    assert "AB moves only from 36.9° to 82.8°" in notice


@pytest.mark.parametrize(
    ("sizes", "start", "words"),
    [
        ((80, 60, 70, 30), 90, "two assemblies meet"),
        ((100, 40, 100, 40), 0, "two assemblies meet"),
        ((100, 40, 80, 60), 90, "more than once"),
    ],
)
def test_coordinates_that_leave_a_choice_get_the_line_for_the_other(sizes, start, words):
    text = by_coordinates(sizes, start, 1, 50)
    taken = solved(text)
    (notice,) = taken.notices
    assert words in notice
    found = sorted((place(taken, "C"), place(with_offered_line(text, notice), "C")), key=lambda at: at.imag)
    both = sorted((four_bar_pins(*sizes, 50, side)[1] for side in (1, -1)), key=lambda at: at.imag)
    assert found == pytest.approx(both)


def test_a_piston_given_by_rounded_coordinates_stays_on_its_side():
    solution = solved("""
        links = ["OC", "CP"]
        ground = { O = [0, 0] }
        pose = { C = [-50, 0], P = [-110, 0.04] }
        sliders.P = { through = "O" }
        drive = { link = "OC", angle = "180 deg from IDC", speed = "1 rad/s" }
    """)
    assert place(solution, "P") == pytest.approx(-10, abs=1e-3)


def test_two_drives_move_together():
    text = """
        links = ["AB", "BC", "DC", "ED"]
        ground = { A = [0, 0], E = [20, 0] }
        pose = { B = [-30, 40], C = [10, 100], D = [50, 40] }
        drive = [{ link = "AB", angle = 290 }, { link = "ED", angle = 220 }]
    """
    b, c, d = (place(solved(text), point) for point in "BCD")
    assert ((c - b) / (d - b)).imag > 0


@pytest.mark.parametrize("angle", [-75, -40, 0, 15, 60])
def test_the_peaucellier_cell_is_never_folded(angle):
    solution = solved(template_text("peaucellier"), f"drive.angle={angle}")
    assert place(solution, "P").real == pytest.approx((170**2 - 80**2) / 120)


KITE = """
    ground = { A = [0, 0], D = [100, 0] }
    links = { AB = 40, BC = 40, DC = 100 }
    drive = { link = "AB", angle = 250 }
"""


def test_a_kite_is_folded_only_where_near_asks_for_that():
    assert abs(place(solved(KITE), "C")) > 10
    unfolded = solved(f"near.C = [0, 15]\n{KITE}")
    assert abs(place(unfolded, "C")) > 10
    assert place(with_offered_line(KITE, unfolded.notices[0]), "C") == pytest.approx(0, abs=1e-9)
