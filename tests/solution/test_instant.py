"""The two roads meet, and the check that says so can fail."""

import math
from dataclasses import replace

import pytest

from kinedraft.board import instruments
from kinedraft.errors import InputError
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.methods.polygons import relative
from kinedraft.problem.reader import load, loads
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve
from support.awkward import DOUBLE_BUTTERFLY, SIX_BARS, chain, turning
from support.cases import case_path, case_text, exact
from support.random_linkages import random_linkage


def failures(solved):
    methods = ("space", "velocity", "acceleration")
    return [
        check.quantity
        for method in methods
        for check in solved.outcome(METHODS[method]).checks
        if not check.ok
    ]


def read(solved, name):
    return solved.result(parse_quantity(name, solved.mechanism))


@pytest.mark.parametrize("links", [4, 6, 8, 10, 12])
def test_both_roads_agree_on_random_linkages(links):
    for seed in range(25):
        assert failures(solve(loads(random_linkage(seed, links)))) == [], seed


def test_a_spoiled_coriolis_step_fails_the_check(monkeypatch):
    monkeypatch.setattr(
        relative, "CORIOLIS", relative.CORIOLIS._replace(apply=lambda omega, slip: omega * slip)
    )
    failed = failures(solve(load(case_path("shaper"))))
    assert "a_D" in failed
    assert "v_D" not in failed


def test_a_set_square_a_millionth_of_a_radian_out_fails_the_check(monkeypatch):
    true = instruments.PERPENDICULAR

    def worn(point, line):
        return true.apply(point, line._replace(direction=line.direction * complex(1, 1e-6)))

    monkeypatch.setattr(instruments, "PERPENDICULAR", true._replace(apply=worn))
    assert "v_C" in failures(solve(load(case_path("four-bar"))))


def test_a_spoiled_compass_fails_the_check(monkeypatch):
    solved = solve(load(case_path("four-bar")))
    solved.board.values[solved.space.points["C"]] += 1e-7
    assert "C" in failures(solved)


@pytest.mark.parametrize("name", [*SIX_BARS, "double butterfly"])
def test_the_motion_is_the_same_whichever_link_drives(name):
    links, ground, pose = SIX_BARS.get(name, DOUBLE_BUTTERFLY)
    first = solve(loads(chain(links, ground, pose, turning(links[0][:2]))))
    for link in links:
        rates = first.motion.bodies[link]
        other = solve(loads(chain(links, ground, pose, turning(link[:2], rates.omega, rates.alpha))))
        assert failures(other) == [], link
        for point, motion in first.motion.points.items():
            assert other.motion.points[point] == pytest.approx(motion, abs=1e-9), (link, point)


def words(solved, method):
    return " ".join(sentence.words for step in solved.board.written(method) for sentence in step.sentences)


def test_a_triad_is_opened_by_an_assur_point_and_only_its_pose_is_iterated():
    solved = solve(load(case_path("stephenson-triad")))
    assert "iteration" in words(solved, "space")
    assert "Assur" in words(solved, "velocity")
    assert "false positions" not in words(solved, "velocity")
    polygon_steps = [step for step in solved.board.steps if step.view != "space"]
    assert all(step.instrument.action != "trace" for step in polygon_steps)


def test_a_chain_with_no_triad_is_opened_by_false_positions():
    solved = solve(loads(chain(*SIX_BARS["stephenson 2"], turning("AB"))))
    assert "false positions" in words(solved, "velocity")
    assert "false positions" in words(solved, "acceleration")
    assert failures(solved) == []


def test_rubbing_velocity_adds_opposite_senses():
    solved, links = solve(load(case_path("steam-engine"))), exact("steam-engine")["links"]
    crank, rod = abs(links["OB"]["omega"]), abs(links["BP"]["omega"])
    assert read(solved, "rub_O").value == pytest.approx(crank * 0.025)
    assert read(solved, "rub_B").value == pytest.approx((crank + rod) * 0.030)
    assert read(solved, "rub_P").value == pytest.approx(rod * 0.015)


def test_the_slowest_point_of_a_ladder_is_under_its_centre():
    # ω = 2 rad/s about the corner of the rectangle, which is L·sin 60°·cos 60° from the rod.
    result = read(solve(load(case_path("ladder"))), "vmin_BA")
    assert result.value == pytest.approx(2 * math.sin(math.pi / 3) * 0.5)
    assert result.check.ok


def test_a_link_that_is_not_turning_has_one_speed_all_along():
    result = read(solve(load(case_path("four-bar-parallel-cranks"))), "vmin_AB")
    assert result.value == pytest.approx(0.48)
    assert result.check.ok


def test_a_mechanism_starting_from_rest_has_accelerations_alone():
    solved = solve(load(case_path("slider-crank-accelerating"), ["drive.speed=0"]))
    assert failures(solved) == []
    assert read(solved, "v_B").zero
    assert read(solved, "a_B").value == pytest.approx(3.0)


@pytest.mark.parametrize("metres", [1e-5, 100.0])
@pytest.mark.parametrize("sizes_away", [0, 5e5])
def test_results_do_not_depend_on_size_or_place(metres, sizes_away):
    k, x = metres / 450, sizes_away * metres
    overrides = [f"links.{link}={length * k!r}" for link, length in (("AB", 100), ("OC", 450), ("CD", 150))]
    places = {"ground.O": (0, 0), "ground.A": (0, 250), "near.C": (125, 430), "near.D": (270, 412)}
    places["sliders.D.through"] = (0, 412.4)
    overrides += [f"{key}=[{x + k * across!r}, {k * up!r}]" for key, (across, up) in places.items()]
    found = solve(load(case_path("shaper"), ["units=m", *overrides])).to_dict()
    wanted = exact("shaper")["points"]["D"]
    assert found["points"]["D"]["acceleration"][0] == pytest.approx(
        wanted["acceleration"][0] * k * 1000, rel=1e-8
    )
    assert found["points"]["D"]["position"][0] - x == pytest.approx(
        wanted["position"][0] * k * 1000, rel=1e-8
    )
    assert all(check["ok"] for check in found["checks"])


def test_without_a_speed_there_are_no_rates_and_the_polygons_say_why():
    solved = solve(loads(case_text("four-bar").replace('speed = "120 rpm cw"', "")))
    assert list(solved.to_dict()["points"]["C"]) == ["position"]
    with pytest.raises(InputError, match=r"no speed.*do apply: space"):
        solved.outcome(METHODS["velocity"])


def test_a_drive_at_a_dead_point_is_refused():
    text = case_text("slider-crank-dead-centre").replace(
        'link = "OC"\nangle = 0', 'slider = "P"\nposition = 500'
    )
    with pytest.raises(InputError, match="dead point"):
        solve(loads(text.replace("20 rad/s ccw", "1 m/s")))


def test_too_many_freedoms_are_counted():
    problem = load(case_path("five-bar"))
    one_drive = replace(problem.mechanism, drives=problem.mechanism.drives[:1])
    for mechanism in (one_drive, replace(one_drive, pose=one_drive.pose[:1])):
        with pytest.raises(InputError, match=r"five-bar\.toml.*too many degrees of freedom: the chain has 2"):
            solve(replace(problem, mechanism=mechanism))


def test_too_few_freedoms_are_counted():
    with pytest.raises(InputError, match=r"too few degrees of freedom.*structure"):
        solve(load(case_path("four-bar"), ["ground.E=[250, 0]", "links.EC=120"]))


def test_a_collar_driven_along_a_turning_rod_has_the_polar_components():
    text = """
    ground = { O = [0, 0] }
    links = { OA = 300 }
    sliders = { B = { on = "OA" } }
    drive = [
        { link = "OA", angle = 0, speed = "3 rad/s", acceleration = "2 rad/s^2" },
        { slider = "B", position = 200, speed = "0.5 m/s", acceleration = "1 m/s^2" },
    ]
    """
    solved = solve(loads(text))
    assert read(solved, "a_B").value == pytest.approx(complex(1 - 0.2 * 3**2, 0.2 * 2 + 2 * 0.5 * 3))
    assert failures(solved) == []
