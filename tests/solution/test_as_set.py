"""Data and answers that the first textbook questions did not need."""

import math
import re
from pathlib import Path

import pytest

from kinedraft.errors import InputError, SingularPose
from kinedraft.problem.reader import loads
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.statement import statement
from kinedraft.sheets.text.rich import plain
from kinedraft.solution import gauge
from kinedraft.solution.solved import solve
from support.command import kinedraft
from support.problems import answers

QUESTIONS = Path(__file__).parent.parent / "questions"


def question(name):
    return (QUESTIONS / f"{name}.toml").read_text("utf-8")


def test_the_line_between_points_of_two_links_has_a_direction():
    text = question("wheel-on-a-rod").replace('"v_B", "omega_wheel"', '"theta_BO"')
    text = text.replace("[0, -50]", "[0, 50]").replace("[350, 0]", "[350, 100]")
    assert answers(text)["find"]["theta_BO"] == pytest.approx(180 + math.degrees(math.atan(1 / 15**0.5)))


def test_a_pose_by_such_a_line_is_told_how_to_ask_for_it():
    text = question("textbook/kulachok-polukrug").replace('position = "?", ', "")
    with pytest.raises(InputError, match="put theta_CA for"):
        answers(text.replace("given = { theta_CA", "pose = { CA"))


@pytest.mark.parametrize(("floor", "rack"), [(0, 100), (180, 100), (0, -100), (180, -100)])
def test_a_pinion_between_two_racks_has_one_freedom_either_way_up(floor, rack):
    text = question("textbook/double-rack").replace("[0, 100]", f"[0, {rack}]")
    found = answers(text.replace("[0, 0]", f"[0, 0], angle = {floor}"), 'find=["v_R", "kutzbach"]')
    assert found["find"] == pytest.approx({"v_R": 1, "kutzbach": 1})


def test_a_ball_between_its_races_has_one_freedom():
    found = answers("""find = ["omega_ball", "kutzbach"]
        ground = { O = [0, 0] }
        wheels = { inner = { centre = "O", radius = 20 }, ball = { centre = "C", radius = 5 } }
        discs.outer = { centre = "O", radius = 30 }
        contacts = [
          { disc = "ball", against = "inner", rolls = true },
          { disc = "ball", against = "outer", rolls = true, inside = true },
        ]
        pose = { C = [0, 25] }
        drive = { link = "inner", speed = "10 rad/s" }""")
    assert found["find"] == pytest.approx({"omega_ball": -20, "kutzbach": 1})


def test_a_ladder_is_warned_of_its_transmission_angle_only_when_that_is_asked_for():
    ladder = QUESTIONS / "textbook" / "ladder-foot.toml"
    assert "may jam" not in kinedraft("solve", ladder).err
    assert "may jam" in kinedraft("solve", ladder, "-m", "transmission").err


def test_rounded_coupled_cranks_that_lie_flat_are_at_a_change_point():
    with pytest.raises(SingularPose, match="lies flat"):
        answers(question("rounded-data").replace("angle = 90", "angle = 30"))


def test_the_place_of_the_slowest_point_is_checked(monkeypatch):
    command = "solve", "crank-rocker", "-m", "velocity", "--set", 'find=["vmin_CB"]'
    assert kinedraft(*command).status == 0
    true = gauge.slowest_place
    monkeypatch.setattr(gauge, "slowest_place", lambda *given: true(*given) + 1e-6)
    assert "place of vmin_CB" in kinedraft(*command).err


def test_what_the_equations_alone_give_stands_below_the_verdict():
    above, below = kinedraft("solve", "crank-rocker").out.split("Constructed and checked", 1)
    for words in ("true mobility", "path of"):
        assert words in below
        assert words not in above


@pytest.mark.parametrize("angle", [30.02, 210.04])
def test_the_centres_of_coupled_cranks_agree_just_off_their_flat_position(angle):
    found = answers(question("rounded-data"), f"drive.angle={angle}", 'methods=["centres"]')
    assert found["links"]["FE"]["omega"] == pytest.approx(2)


def stated(text):
    solved = solve(loads(text))
    return plain(statement(SheetContext(solved, solved.problem.methods, solved.problem.sheet)))


def test_rounded_data_are_stated_as_they_were_typed():
    words = stated(question("rounded-data"))
    assert "D, 86.6 mm to the right of and 50 mm above A" in words
    assert "BC (100 mm)" in words


def test_a_question_says_how_its_unknown_lengths_are_related():
    words = stated("""ground = { O = [0, 0] }
        links = { OC = "?", CP = "4*OC" }
        sliders.P = { through = "O" }
        points.G = { on = "CP", along = "mid" }
        drive = { link = "OC", angle = 45, speed = "? rpm cw" }
        given = { stroke = 100, v_P = "3 m/s away from O" }""")
    for part in ("CP = 4 × OC", "G is the midpoint of CP", "unknown speed, clockwise", "away from O"):
        assert part in words
    assert "?" not in words


def test_an_unknown_distance_is_worded_without_its_mark():
    words = stated(question("textbook/gestell-aus-uebertragungswinkel"))
    assert "the crank A₀A is" in words
    assert "B₀, an unknown distance to the right of A₀" in words


def test_the_page_to_step_through_has_the_verdict_and_opens_with_a_failed_one(tmp_path, monkeypatch):
    def page():
        kinedraft("draw", "crank-rocker", "--set", 'find=["vmin_BC"]', "-o", tmp_path / "page.html")
        return re.sub("<[^>]*>", "", (tmp_path / "page.html").read_text("utf-8"))

    assert re.search(r"from B, towards C, and so beyond C.*✓ Constructed and checked", page())
    monkeypatch.setattr(gauge, "slowest_place", lambda *given: 1.0)
    assert "The problemDO NOT USE" in page()


def test_a_cyrillic_letter_with_a_subscript_is_its_latin_twin():
    text = """ground = { "О" = [0, 0], "О₁" = [150, 0] }
        links = { OB = 40, BC = 150, O1C = 80 }
        drive = { link = "OB", angle = 90, speed = "10 rd/s" }"""
    assert answers(text)["points"]["B"]["velocity"] == pytest.approx([-0.4, 0])
