"""A leader ends on what it names, and crosses no link or vector on its way."""

import pytest
from shapely import LineString

from kinedraft.mechanism.roles import disc_words
from kinedraft.page.items import Group, Polyline, Text
from kinedraft.problem.reader import loads
from kinedraft.sheets.document import solution_document
from kinedraft.solution.solved import solve

COMPRESSOR = """
ground.O = [0, 0]
links = {OA = 70, AB = 250, AC = 230}
sliders = {B = {through = "O"}, C = {through = "O", angle = 90}}
drive = {link = "OA", angle = 145, speed = "50 rad/s ccw"}
"""
PUNCH = """
ground.O = [0, 0]
links = {OA = 65, AB = 230}
sliders.B = {through = [-30, 0], angle = -90}
drive = {link = "OA", angle = -30, speed = "160 rpm cw", acceleration = "25 rad/s2 ccw"}
"""
RADIAL = """
title = "Radial engine with a master rod and a link rod"
methods = ["velocity", "acceleration"]
find = ["v_B", "v_D", "omega_CD", "a_B", "a_D"]
ground = { O = [0, 0] }
links = { OA = 65, AB = 250, CD = 195 }
points.C = { on = "AB", distance = 58, angle = -65 }
sliders.B = { through = "O", angle = 90 }
sliders.D = { through = "O", angle = 25 }
drive = { link = "OA", angle = 145, speed = "1600 rpm cw" }
near = { B = [0, 280], D = [185, 85] }
sheet.acceleration_scale = "1 mm = 25 m/s^2"

"""
BELT = """
ground = {A = [0, 0], B = [700, 0]}
wheels = {motor = {centre = "A", diameter = 160}, pulley = {centre = "B", diameter = 400}}
belts = [{between = ["motor", "pulley"]}]
drive = {link = "motor", speed = "1440 rpm cw"}
"""


def diagrams(text):
    page = solution_document(solve(loads(text, "problem"))).pages[0]
    return {item.view: item.items for item in page.items if isinstance(item, Group)}


def words(items):
    return {"".join(run.text for run in item.runs): item.at for item in items if isinstance(item, Text)}


def line(points):
    return LineString([(at.real, at.imag) for at in points])


@pytest.mark.parametrize("text", [COMPRESSOR, PUNCH, BELT])
def test_no_leader_crosses_a_link_or_a_vector(text):
    for items in diagrams(text).values():
        lines = [item for item in items if isinstance(item, Polyline)]
        heavy = [line(item.points) for item in lines if item.pen.width > 0.3]
        for start, end in (item.points for item in lines if item.pen.layer == "leader"):
            leader = line([start + 1.2 * (end - start) / abs(end - start), end])
            assert not any(map(leader.intersects, heavy))


def test_every_component_is_named_on_the_polygon_or_in_its_detail():
    drawn = diagrams(PUNCH)
    assert {"aAOr", "aAOt", "aBAr", "aBAt"} <= {
        *words(drawn["acceleration"]),
        *words(drawn["acceleration-detail"]),
    }


def test_a_component_with_no_room_for_its_name_has_it_under_the_caption():
    assert "aDCr is the line c′y." in printed(diagrams(RADIAL)["acceleration"])


def test_the_name_of_a_pulley_stands_nearer_its_own_centre():
    at = words(diagrams(BELT)["space"])
    assert abs(at["motor"] - at["A"]) < 12
    assert abs(at["pulley"] - at["B"]) < 20


def test_a_pulley_is_told_from_the_motor_pulley():
    mechanism = loads(BELT, "problem").mechanism
    named = [disc_words(mechanism, disc) for disc in mechanism.discs.values()]
    assert named == ["the motor pulley", "the driven pulley"]


ENGINE = """
find = ["v_P", "a_P", "v_G", "a_G"]
ground.O = [0, 0]
links = {OC = 120, CP = 420}
points.G = {on = "CP", along = 150}
sliders.P = {through = "O"}
drive = {link = "OC", angle = 65, speed = "450 rpm ccw"}
"""
BALER = """
sheet.notation = "continental"
find = ["v_E", "a_E"]
ground = {O = [0, 0], C = [300, -200]}
links = {OA = 110, AB = 320, CB = 260, DE = 300}
points.D = {on = "CB", along = 380}
sliders.E = {through = [0, 230]}
drive = {link = "OA", angle = 120, speed = "7 rad/s ccw"}
"""


def printed(items):
    return " ".join(words(items)).replace("\xa0", " ")


def test_a_side_of_kleins_figure_is_named_in_a_note_rather_than_on_a_leader():
    plain = "\n".join(line for line in ENGINE.splitlines() if "G" not in line)
    items = diagrams('methods = ["klein"]\n' + plain)["klein"]
    assert "aPCr = ω² × CQ." in printed(items)
    assert "aPCr" not in words(items)


def test_a_vector_with_an_image_on_it_is_named_by_its_ends():
    assert "vPC = cp" in printed(diagrams(ENGINE)["velocity"])


def test_a_vector_that_is_not_asked_for_and_has_no_room_for_a_name_needs_no_note():
    names = words(diagrams(BALER)["velocity"])
    assert {"d", "vB", "vE", "vED"} <= set(names)
    assert not [name for name in names if name.endswith(".")]
