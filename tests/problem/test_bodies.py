import cmath
import math
from itertools import combinations

import pytest

from kinedraft.mechanism.model import BodyLine, PointIs
from kinedraft.problem.reader import load, loads
from kinedraft.solution.solved import solve
from support.cases import case_path
from support.problems import FOUR_BAR, changed, refusal


def bodies(*overrides):
    return changed(FOUR_BAR, *overrides).mechanism.bodies


def in_mm(body, point):
    return [shape[point] * 1000 for shape in (body.points, *body.mirrors)]


@pytest.mark.parametrize(
    ("entry", "places"),
    [
        ('on = "BC", along = 60, across = 20', [60 + 20j]),
        ('on = "CB", along = 60, across = 20', [90 - 20j]),
        ('on = "BC", along = "-2 cm"', [-20]),
        ('on = "BC", distance = 50, angle = 30', [cmath.rect(50, math.pi / 6)]),
        ('on = "BC", distances = [90, 120], side = "right"', [54 - 72j]),
        ('on = "CB", distances = [120, 90], side = "right"', [54 + 72j]),
        ('on = "BC", distances = [90, 120]', [54 + 72j, 54 - 72j]),
        ('on = "BC", distances = [50, 100]', [50]),
    ],
)
def test_points_on_a_link(entry, places):
    assert in_mm(bodies(f"points.E={{ {entry} }}")["BC"], "E") == pytest.approx(places)


def test_points_may_rest_on_later_ones():
    coupler = bodies('points.F={on="BE", along=10}', 'points.E={on="BC", across=50}')["BC"]
    assert in_mm(coupler, "F") == pytest.approx([10j])


def test_bars_that_close_a_triangle_are_one_link_either_way_up():
    found = bodies("links.CE=120", "links.EB=90")
    assert list(found) == ["ground", "AB", "BCE", "DC"]
    assert in_mm(found["BCE"], "E") == pytest.approx([54 + 72j, 54 - 72j])
    assert found["BCE"].bars == (("B", "C"), ("C", "E"), ("E", "B"))


@pytest.mark.parametrize(("near", "above"), [("[70, 130]", True), ("[100, -20]", False)])
def test_near_chooses_the_way_up(near, above):
    points = solve(changed(FOUR_BAR, "links.CE=120", "links.EB=90", f"near.E={near}")).to_dict()["points"]
    assert (points["E"]["position"][1] > 0.08) == above


def test_a_side_may_be_two_points_of_a_link():
    found = bodies('points.M={on="BC", along=100}', "links.ME=40", "links.CE=30")
    assert list(found) == ["ground", "AB", "BCME", "DC"]
    assert in_mm(found["BCME"], "E") == pytest.approx([132 - 24j, 132 + 24j])


def test_a_second_diagonal_settles_the_shape():
    plate = bodies("links.CE=80", "links.BE=170", "links.BF=80", "links.CF=170", "links.EF=150")["BCEF"]
    assert in_mm(plate, "E") == pytest.approx([150 + 80j, 150 - 80j])
    assert in_mm(plate, "F") == pytest.approx([80j, -80j])


def test_a_long_truss_keeps_the_shape_that_near_describes():
    places = {f"P{n}": complex(50 * n, 80 * (n % 2) + n * n) for n in range(14)}
    bars = [(a, b) for a, b in combinations(places, 2) if int(b[1:]) - int(a[1:]) < 3]
    text = "[links]\n" + "".join(f"{a}{b} = {abs(places[a] - places[b])}\n" for a, b in bars)
    text += "[near]\n" + "".join(f"{point} = [{at.real}, {at.imag}]\n" for point, at in places.items())
    _, truss = loads(text).mechanism.bodies.values()
    assert len(truss.mirrors) < 32
    assert abs(in_mm(truss, "P13")[0]) == pytest.approx(abs(places["P13"]))


def test_the_frame_may_be_listed_among_the_links():
    assert bodies("links.AD=150") == bodies()


def test_a_slotted_lever_aims_at_its_block():
    mechanism = load(case_path("whitworth")).mechanism
    lever = mechanism.bodies["DA"]
    assert (lever.kind, lever.aims_at, dict(lever.points)) == ("slotted", "A", {"D": 0, "P": -0.06})
    assert mechanism.sliders["A"].track == BodyLine("DA", "D", "D", "A")


def test_coordinates_give_the_sizes_and_the_instant_unless_the_drive_has_an_angle():
    mechanism = load(case_path("by-coordinates")).mechanism
    assert abs(mechanism.bodies["BCE"].points["E"]) == pytest.approx(math.hypot(0.060, 0.105))
    assert PointIs("B", 0.030 + 0.055j, "pose.B") in mechanism.pose
    turned = solve(load(case_path("by-coordinates"), ["drive.angle=90"])).to_dict()
    assert turned["points"]["B"]["position"] == pytest.approx([0, math.hypot(0.030, 0.055)])


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        (["links.AB=0"], "links.AB: 0 is zero"),
        (["links.AB=-4"], "negative"),
        (["links.AB=nan"], "not a usable number"),
        (["links.AB=1e12"], "too large"),
        (["links.AB=true"], "true is not a length"),
        (["links.AB=sloted"], "Did you mean slotted"),
        (["links.BCE=40"], "BC, CE and BE"),
        (["links.AD=160"], "puts A and D 150 mm apart"),
        (["links.BE=10", "links.CE=20"], "triangle BCE cannot close"),
        (["links.BE=70", 'points.E={on="BC", along=60}'], "fixed twice over"),
        (["ground.D=[62,5,0]"], "decimal comma"),
        (['points.E={on="BD", along=1}'], "points.E.on: there is no link BD"),
        (['points.E={on="BC", alnog=1}'], "Did you mean along"),
        (['points.E={on="BC", along=1, angle=3}'], "two ways"),
        (['points.E={on="BC", distances=[10, 20]}'], "150 mm apart"),
        (['points.C={on="BC", along=1}'], "already a point"),
        (['points.E={on="BF", along=1}', 'points.F={on="BE", along=1}'], "rests on another"),
    ],
)
def test_refusals(overrides, words):
    assert words in refusal(FOUR_BAR, *overrides)


@pytest.mark.parametrize(("line", "words"), [("BA = 50", "as AB and as BA"), ("ab = 50", "as AB and as ab")])
def test_the_same_link_twice(line, words):
    assert words in refusal(FOUR_BAR.replace("BC =", f"{line}\nBC ="))


def test_the_limit_on_links():
    def chain(count):
        return "[links]\n" + "".join(f"P{n}P{n + 1} = 10\n" for n in range(count))

    assert len(loads(chain(100)).mechanism.bodies) == 101
    assert "the limit is 100" in refusal(chain(101))
