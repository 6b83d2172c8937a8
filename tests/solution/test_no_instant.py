"""Problems that state no instant, and chains that have no sizes."""

import math
import random

import pytest

from kinedraft.errors import InputError
from kinedraft.problem.reader import loads, with_methods
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.solved import solve
from kinedraft.solution.sweep import sweep
from support.problems import ENGINE, FOUR_BAR, answers, changed
from support.sheets import words

CHAIN = FOUR_BAR.replace("angle = 60\n", "")
PISTON = ENGINE.replace("angle = 45\n", "")


def words_on(document):
    return words(document).replace("\u00a0", " ")


def opposite(side, first, second):
    return math.degrees(math.acos((first**2 + second**2 - side**2) / (2 * first * second)))


def test_the_whole_motion_of_a_four_bar():
    data = answers(CHAIN, 'find=["mu_min", "mu_max", "swing", "links"]')
    swing = opposite(190, 150, 80) - opposite(110, 150, 80)
    wanted = {"mu_min": opposite(110, 150, 80), "mu_max": opposite(190, 150, 80), "swing": swing, "links": 4}
    assert data["find"] == pytest.approx(wanted)
    assert data["grashof"]["type"] == "crank-rocker"
    assert data["instant_stated"] is False
    assert "mu" not in data["transmission"]


def test_a_drive_with_a_narrow_range_is_found_a_pose():
    data = answers(CHAIN, "links={AB=50, BC=50.1, DC=50}", 'methods=["mobility"]')
    assert data["grashof"]["type"] == "triple-rocker"


def test_a_slider_drive_needs_no_position():
    data = answers(PISTON, 'drive={slider="P"}', "output=OC", 'find=["swing"]')
    assert data["find"]["swing"] == pytest.approx(180)


def test_what_is_the_same_in_every_pose_is_answered():
    assert answers(PISTON, 'find=["v_C", "stroke"]')["find"] == pytest.approx({"v_C": 1.0, "stroke": 0.2})


@pytest.mark.parametrize(
    ("override", "what"),
    [
        ('find=["stroke", "v_P"]', "v_P"),
        ('find=["mu"]', "mu"),
        ('find=["theta_CP"]', "theta_CP"),
        ('methods=["klein"]', "Klein's construction"),
        ("title=Nothing is asked", "the velocity diagram"),
    ],
)
def test_what_depends_on_the_instant_is_refused(override, what):
    with pytest.raises(InputError, match=f"pose: the instant is not fixed, and {what} depends on it"):
        solve(changed(PISTON, override))


def test_a_sweep_needs_no_instant():
    assert sweep(loads(PISTON), 3600).sliders["P"].position.max() == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("text", "find", "methods"),
    [
        (ENGINE, "time_ratio, mu", ("velocity", "acceleration", "extremes", "transmission")),
        (ENGINE.replace("speed", "# speed"), "stroke", ("space", "extremes")),
        (PISTON, "max_v_P, stroke", ("extremes", "cycle")),
        ('methods = ["klein"]\n' + ENGINE, "stroke", ("klein",)),
    ],
)
def test_find_brings_the_methods_that_it_needs(text, find, methods):
    assert solve(changed(text, f"find={find}")).problem.methods == methods


@pytest.mark.parametrize("methods", ["space", "extremes,transmission", "cycle"])
@pytest.mark.parametrize("make", [solution_document, question_document])
def test_the_pose_drawn_is_neither_stated_nor_dimensioned(methods, make):
    solved = solve(with_methods(loads(PISTON), methods))
    assert math.degrees(solved.mechanism.pose[0].angle) == pytest.approx(60)
    shown = words_on(make(solved))
    assert "60°" not in shown
    assert "60.0°" not in shown
    assert "instant" not in shown


@pytest.mark.parametrize(
    ("text", "links", "kutzbach", "actual"),
    [
        ('ground = ["A", "D"]\nlinks = ["AB", "BC", "CD"]', 4, 1, 1),
        ('ground = ["O"]\nlinks = ["OB"]\nsliders = { Y = {}, B = { on = "Y" } }', 4, 1, 1),
        ('ground = ["A", "E"]\nlinks = ["AB", "BC", "CD", "DE"]', 5, 2, 2),
        ('ground = ["A", "D", "F"]\nlinks = ["AB", "BCE", "CD", "EF"]', 5, 0, 0),
        ('ground = ["A", "C", "D"]\nlinks = ["AB", "BC", "BD"]', 4, -1, 0),
        ('ground = ["O", "A"]\nlinks = ["AB", "OC", "CD"]\nsliders = { B = { on = "OC" }, D = {} }', 6, 1, 1),
        (
            'ground = ["A", "D"]\nlinks = ["AB", "DC"]\ndiscs.cam = { on = "AB", centre = "B" }\n'
            'wheels.roller = { centre = "C" }\ncontacts = [{ disc = "roller", against = "cam" }]',
            *(4, 2, 2),
        ),
        (
            'ground = ["A", "D"]\nlinks = ["AB", "DC"]\ndiscs.cam = { on = "AB", centre = "B" }\n'
            'contacts = [{ disc = "cam", against = { on = "DC" } }]',
            *(3, 1, 1),
        ),
    ],
)
def test_a_chain_with_no_sizes_is_counted(text, links, kutzbach, actual):
    data = answers(text)
    assert [data["mobility"][key] for key in ("links", "kutzbach", "actual")] == [links, kutzbach, actual]
    assert data.keys().isdisjoint(["grashof", "points", "inversions"])


def test_a_sketch_has_no_special_sizes():
    """Each dyad added to a four-bar leaves one freedom, so the rank must agree with the count."""
    dice = random.Random(4)
    for _ in range(12):
        links, letters = ["AB", "BC", "CD"], iter("EFGHIJKLMNOP")
        for _ in range(dice.randint(1, 4)):
            first, second, pin = next(letters), next(letters), next(letters)
            for index, point in zip(dice.sample(range(len(links)), 2), (first, second), strict=True):
                links[index] += point
            links += [first + pin, second + pin]
        assert solve(loads(f'ground = ["A", "D"]\nlinks = {links}')).freedom.actual == 1, links


@pytest.mark.parametrize("make", [solution_document, question_document])
def test_a_sketch_says_that_it_is_not_to_scale(make):
    shown = words_on(make(solve(loads('ground = ["A", "D"]\nlinks = ["AB", "BC", "CD"]'))))
    assert "Not to scale" in shown
    assert "Scale" not in shown
    assert "Grashof" not in shown


def test_a_chain_with_no_sizes_has_nothing_but_its_count():
    with pytest.raises(InputError, match="AB depends on the sizes"):
        solve(loads('find = ["AB"]\nground = ["A", "D"]\nlinks = ["AB", "BC", "CD"]'))


@pytest.mark.parametrize(
    ("links", "count", "kutzbach", "actual"),
    [
        (["AB", "BC", "CD", "BD"], 5, 0, 0),
        (["AB", "BC", "CD", "BD", "AC"], 6, -1, 0),
        (["AB", "BC", "CD", "BE", "EC"], 6, 1, 1),
    ],
)
def test_bars_that_close_a_triangle_are_counted_as_they_are_listed(links, count, kutzbach, actual):
    found = answers(f'ground = ["A", "D"]\nlinks = {links}')["mobility"]
    assert (found["links"], found["kutzbach"], found["actual"]) == (count, kutzbach, actual)


def test_an_empty_chain_is_refused():
    with pytest.raises(InputError, match="no moving links"):
        loads("ground = []\nlinks = []")


def test_teeth_on_shafts_with_no_coordinates_are_refused_for_that_reason():
    text = 'ground = ["A", "B"]\nwheels.pinion = { centre = "A", teeth = 20 }\nwheels.gear.centre = "B"\n'
    with pytest.raises(InputError, match=r"wheels\.pinion: the fixed points have no coordinates"):
        loads(text)
