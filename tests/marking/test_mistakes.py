"""Each slip's wrong answer is worked out by formula, and must be named."""

import math

import pytest

import kinedraft
from kinedraft.problem.reader import load
from kinedraft.sheets.text.notation import Speller
from kinedraft.solution.solved import solve
from support.cases import case_path, case_text, exact
from support.guesses import blamed
from support.marks import marked
from support.slip_formulas import four_bar, shaper, slider_crank, typed


def slips(case, answers):
    return {name: "right" if mark["ok"] else mark["slip"] for name, mark in marked(case, answers).items()}


@pytest.mark.parametrize(("case", "formula"), [("shaper", shaper), ("four-bar", four_bar)])
def test_the_formulas_without_a_slip_are_right(case, formula):
    assert set(slips(case, typed(formula(), *formula())).values()) == {"right"}


@pytest.mark.parametrize(("slip", "factor"), [("omitted", 0), ("reversed", -1), ("halved", 0.5)])
def test_coriolis(slip, factor):
    found = slips("shaper", typed(shaper(coriolis=factor), "v_D", "a_D", "alpha_OC"))
    assert found == {"v_D": "right", "a_D": f"coriolis-{slip}", "alpha_OC": f"coriolis-{slip}"}


@pytest.mark.parametrize(("slip", "factor"), [("omitted", 0), ("reversed", -1), ("halved", 0.5)])
def test_coriolis_from_one_answer(slip, factor):
    assert slips("shaper", typed(shaper(coriolis=factor), "a_D")) == {"a_D": f"coriolis-{slip}"}


def test_coriolis_worked_out_rightly_but_left_off_the_diagram():
    found = slips("shaper", typed(shaper(coriolis=0), "coriolis_B", "a_D"))
    assert found == {"coriolis_B": "right", "a_D": "coriolis-omitted"}


@pytest.mark.parametrize(("slip", "factor"), [("radial-omitted", 0), ("radial-reversed", -1)])
@pytest.mark.parametrize("links", [("rocker_radial",), ("rocker_radial", "coupler_radial")])
def test_radial(slip, factor, links):
    values = four_bar(**dict.fromkeys(links, factor))
    found = slips("four-bar", typed(values, "v_C", "a_C", "alpha_BC", "alpha_DC"))
    assert found["alpha_BC"] == slip
    assert set(found.values()) == {"right", slip}


def test_drive_acceleration_ignored():
    values = slider_crank(3, 5, 90, -2, alpha=0)
    answers = {"v_B": f"{values['v']} m/s", "a_B": f"{values['a']} m/s^2"}
    assert slips("slider-crank-accelerating", answers) == {
        "v_B": "right",
        "a_B": "drive-acceleration-ignored",
    }


def test_rpm_as_rad():
    found = slips("four-bar", typed(four_bar(omega=-120), "v_C", "omega_DC", "a_C"))
    assert set(found.values()) == {"rpm-as-rad"}
    assert slips("four-bar", typed(four_bar(omega=-120), "v_C")) == {"v_C": "rpm-as-rad"}


def test_wrong_sense_of_the_drive_is_carried_forward():
    marks = marked("four-bar", typed(four_bar(omega=4 * math.pi), "v_C", "omega_BC", "omega_DC"))
    assert [mark["slip"] for mark in marks.values()] == [None, "wrong-sense", "wrong-sense"]
    assert sum(mark["carried_forward"] for mark in marks.values()) == 1


def test_wrong_sense_of_one_answer():
    answers = typed(four_bar(), "omega_BC") | typed(four_bar(omega=4 * math.pi), "omega_DC")
    assert slips("four-bar", answers) == {"omega_BC": "right", "omega_DC": "wrong-sense"}


def test_other_assembly():
    found = slips("four-bar", typed(four_bar(side=-1), "v_B", "v_C", "omega_BC", "omega_DC"))
    assert found.pop("v_B") == "right"
    assert set(found.values()) == {"other-assembly"}


def engine_answers(degrees):
    values = slider_crank(0.15, 0.6, degrees, -10 * math.pi, side=-1)
    return {"v_A": f"{abs(values['v'])} m/s", "a_A": f"{abs(values['a'])} m/s^2"}


def test_wrong_dead_centre(tmp_path):
    problem = tmp_path / "engine.toml"
    problem.write_text(case_text("slider-crank").replace("angle = 135", 'angle = "30 deg from IDC"'))
    assert set(slips(problem, engine_answers(150)).values()) == {"right"}
    assert set(slips(problem, engine_answers(330)).values()) == {"wrong-dead-centre"}


def test_slips_that_fit_equally_are_listed():
    # With a plain angle, the piston on the other side of the shaft gives the very same sizes.
    assert sorted(slips("slider-crank", engine_answers(315))["v_A"]) == [
        "other-assembly",
        "wrong-dead-centre",
    ]


@pytest.mark.parametrize("factor", [1000, 0.001, 100, 10, 25.4])
def test_unit_factor(factor):
    assert slips("four-bar", {"v_C": f"{abs(four_bar()['v_C']) * factor} m/s"}) == {"v_C": "unit-factor"}


def test_time_ratio_inverted():
    ratio = math.acos(0.4) / (math.pi - math.acos(0.4))
    assert slips("shaper", {"time_ratio": ratio}) == {"time_ratio": "ratio-inverted"}


def test_image_proportion_inverted():
    found = slips("shaper", typed(shaper(inverted=True), "omega_OC", "v_C", "v_D"))
    assert found == {"omega_OC": "right", "v_C": "ratio-inverted", "v_D": "ratio-inverted"}


def test_rubbing_sign():
    rod = slider_crank(0.5, 2, 135, -6 * math.pi, side=-1)["omega"]
    assert slips("steam-engine", {"rub_B": f"{(6 * math.pi - abs(rod)) * 0.03} m/s"}) == {
        "rub_B": "rubbing-sign"
    }


def test_later_answers_are_carried_forward_in_the_order_of_the_drawing():
    marks = marked("shaper", typed(shaper(coriolis=0), "a_D", "alpha_OC", "a_C"))
    assert {name: mark["carried_forward"] for name, mark in marks.items()} == {
        "a_D": True,
        "alpha_OC": False,
        "a_C": True,
    }


def test_a_second_slip_on_top_of_the_first():
    found = slips("shaper", typed(shaper(coriolis=0, omega=-60), "v_B", "v_D", "alpha_OC", "a_D"))
    assert list(found.values()) == ["rpm-as-rad"] * 2 + ["coriolis-omitted"] * 2


def test_a_slip_that_the_right_answers_rule_out_is_not_named():
    answers = typed(shaper(), "alpha_OC", "a_C") | typed(shaper(coriolis=0), "a_D")
    assert slips("shaper", answers)["a_D"] != "coriolis-omitted"


@pytest.mark.parametrize("factor", [0.37, 1.6, 2.9, 47])
def test_an_answer_that_no_slip_gives_has_none(factor):
    speed = math.hypot(*exact("four-bar")["points"]["C"]["velocity"])
    assert slips("four-bar", {"v_C": f"{speed * factor} m/s"}) == {"v_C": None}


def test_a_ratio_of_distances_between_centres_inverted():
    omega = exact("four-bar")["links"]["DC"]["omega"]
    inverted = (4 * math.pi) ** 2 / abs(omega)
    assert slips("four-bar", {"omega_DC": f"{inverted} rad/s"}) == {"omega_DC": "ratio-inverted"}


def test_a_problem_set_for_centres_is_marked_by_their_steps():
    problem = kinedraft.load(case_path("four-bar"), {"methods": ["centres"]})
    wrong = marked(problem, {"v_C": "1.1 m/s"})["v_C"]
    assert wrong["step"]["method"] == "centres"


def test_the_lesson_points_at_the_step_that_the_sheet_numbers():
    solved = solve(load(case_path("shaper")))
    spell = Speller(solved, scale_of=lambda view: 1.0)
    (step,) = (i.number for i in solved.board.written("acceleration") if "a^c" in spell.plain(*i.sentences))
    wrong = marked("shaper", typed(shaper(coriolis=0), "a_D"))["a_D"]
    assert wrong["step"] == {"method": "acceleration", "number": step}
    assert f"step {step} of the acceleration diagram" in wrong["message"]


def test_one_answer_that_matches_by_chance_among_many_that_do_not_is_not_named():
    answers = typed(shaper(coriolis=0), "a_D") | {"a_C": "13.1 m/s^2", "alpha_OC": "29 rad/s^2"}
    assert slips("shaper", answers)["a_D"] is None


def test_links_fitted_by_trial_have_other_assemblies_too():
    names = ("omega_AB", "omega_PC", "omega_QD")
    true = kinedraft.solve(case_path("stephenson-triad")).to_dict()["links"]["AB"]["angle"]
    for x, y in ((0, -400), (400, 0), (-400, 0), (0, 400)):
        near = {f"near.{point}": [x, y] for point in "BCD"}
        links = kinedraft.solve(kinedraft.load(case_path("stephenson-triad"), near)).to_dict()["links"]
        if abs(links["AB"]["angle"] - true) > 10:
            answers = {f"theta_{name[6:]}": links[name[6:]]["angle"] for name in names}
            assert "other-assembly" in slips("stephenson-triad", answers).values()
            return
    pytest.fail("no other assembly was found")


def test_a_second_slip_says_what_it_is_measured_against():
    values = shaper(omega=-60)
    values["a_D"] /= 1000
    mark = marked("shaper", typed(values, "v_C", "v_D", "omega_OC", "a_D"))["a_D"]
    assert mark["slip"] == "unit-factor"
    assert mark["message"].startswith("Against the value that the other mistake leads to")


def sure(case, answers):
    return {name: mark["sure"] for name, mark in marked(case, answers).items() if mark["slip"]}


def test_one_answer_near_the_true_one_only_may_be_a_mistake():
    (mark,) = marked("shaper", typed(shaper(coriolis=0), "a_D")).values()
    assert (mark["slip"], mark["sure"]) == ("coriolis-omitted", False)
    assert mark["message"].startswith("It may be")


@pytest.mark.parametrize("factor", [0, -1, 0.5])
def test_a_mistake_that_two_answers_bear_out_is_sure_beside_a_stray_answer(factor):
    answers = typed(shaper(coriolis=factor), "alpha_OC", "a_D") | {"v_D": "0.9 m/s"}
    assert sure("shaper", answers) == {"alpha_OC": True, "a_D": True}


def test_one_answer_that_no_guess_would_give_is_sure():
    assert sure("four-bar", typed(four_bar(omega=-120), "v_C")) == {"v_C": True}
    assert sure("four-bar", typed(four_bar(omega=4 * math.pi), "omega_DC")) == {"omega_DC": True}


def test_one_answer_that_is_ten_times_out_is_not_sure():
    assert sure("four-bar", {"v_C": "0.0383 m/s"}) == {"v_C": False}
    assert sure("four-bar", {"v_C": "383 m/s"}) == {"v_C": True}


@pytest.mark.parametrize("template", ["engine-forces", "shaper-forces"])
def test_a_neighbours_forces_bear_out_no_mistake_in_the_motion(template, tmp_path):
    tally = blamed(template, tmp_path, 0, 24)
    assert tally["neighbour, all wrong", "named"] > 3
    assert tally["neighbour, all wrong", "sure"] <= 0.05 * tally["neighbour, all wrong", "wrong"]


def test_mistakes_that_fit_equally_are_not_sure():
    assert set(sure("slider-crank", engine_answers(315)).values()) == {False}


@pytest.mark.parametrize("template", ["slotted-lever", "watt-six-bar"])
def test_guesses_and_a_neighbours_answers_are_rarely_given_a_sure_mistake(template, tmp_path):
    tally = blamed(template, tmp_path, 60, 8)
    for kinds in ("one wrong", "two wrong", "all wrong", "neighbour"):
        wrong, named, certain = (
            sum(count for (kind, key), count in tally.items() if kinds in kind and key == wanted)
            for wanted in ("wrong", "named", "sure")
        )
        assert certain <= 0.05 * wrong
        assert kinds != "all wrong" or named > 0.2 * wrong


def test_a_mistake_in_kleins_construction_is_not_placed_on_a_polygon():
    problem = kinedraft.load(case_path("slider-crank"), {"methods": ["klein"]})
    values = slider_crank(0.15, 0.6, 135, -300, side=-1)
    wrong = marked(problem, {"v_A": f"{abs(values['v'])} m/s"})["v_A"]
    assert (wrong["slip"], wrong["step"]["method"]) == ("rpm-as-rad", "klein")
