"""Angles, lengths and positions are named without leaders, and as the statement names them."""

import pytest

from kinedraft.page.items import Text, shapes
from kinedraft.problem.reader import loads
from kinedraft.sheets.document import solution_document
from kinedraft.solution.solved import solve

ROCKER = """
methods = ["transmission"]
ground = {A = [0, 0], D = [240, 0]}
links = {AB = 80, BC = 210, DC = 170}
drive = {link = "AB", angle = 110, speed = "6 rad/s ccw"}
near.C = [160, 150]
"""
DESIGN = """
ground = {O = [0, 0], Q = [280, 0]}
links = {OA = "?", AB = "?", QB = 180}
given = {swing = 60, time_ratio = 1.25}
drive.link = "OA"
near.B = [230, 170]
"""
PATH = """
methods = ["loci"]
ground.O = [0, 0]
links = {OA = 50, AB = 170}
points.P = {on = "AB", distance = 90, angle = 35}
sliders.B = {through = "O"}
drive = {link = "OA", angle = 60}
"""
WHEEL = """
wheels.wheel = {centre = "C", radius = 350}
contacts = [{disc = "wheel", against = {through = [0, 0]}, rolls = true}]
points.B = {on = "wheel", distance = 220, angle = 160}
pose.C = [0, 350]
drive = {point = "C", speed = "3 m/s to the right"}
"""
CAM = """
methods = ["equivalent"]
find = ["v_F"]
ground.O = [0, 0]
links.OC = 28
discs = {cam = {on = "OC", centre = "C", radius = 55}, roller = {on = "F", centre = "F", radius = 16}}
sliders.F = {through = "O", angle = 90}
contacts = [{disc = "cam", against = "roller"}]
drive = {link = "OC", angle = 160, speed = "90 rpm cw"}
near.F = [0, 75]
"""


def document(text):
    return solution_document(solve(loads(text, "problem")))


def joined(runs):
    return "".join("".join(run.text for run in runs).split())


def words(text):
    pages = document(text).pages
    return [joined(item.runs) for page in pages for item in shapes(page.items) if isinstance(item, Text)]


@pytest.mark.parametrize("text", [ROCKER, DESIGN])
def test_no_angle_or_length_is_on_a_leader(text):
    assert not [item for item in shapes(document(text).pages[0].items) if item.pen.layer == "leader"]


def test_the_foot_of_a_perpendicular_shares_the_label_of_the_pin_that_it_falls_on():
    assert "B,M" in words(f'find = ["advantage"]\n{ROCKER}')


def test_crank_positions_beside_the_curve_have_their_numbers():
    found = words(PATH)
    assert "A1" in found
    assert found.count("12") == 2  # on the curve and in the table
    assert "12′" in found  # on the crank circle


def test_a_point_of_a_wheel_reads_the_same_in_the_statement_and_the_steps():
    sheet, angle = document(WHEEL), "20°abovethehorizontaltotheleftofC"
    assert angle in joined(sheet.statement)
    assert any(angle in joined(step.runs) for step in sheet.steps)


def test_an_equivalent_linkage_shows_only_the_polygon_that_is_needed():
    assert not any("Accelerationdiagram" in each for each in words(CAM))
    assert any("Accelerationdiagram" in each for each in words(CAM.replace("v_F", "a_F")))
    assert next(joined(row[1]) for row in document(CAM).results if joined(row[0]) == "vF").endswith("mm")
