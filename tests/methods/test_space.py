import cmath
import math
import re

import pytest

from kinedraft.errors import InputError
from kinedraft.methods.space import construct_space
from kinedraft.problem.reader import load, loads
from support.awkward import DOUBLE_BUTTERFLY, SIX_BARS
from support.cases import case_path, case_text, exact


def places(problem):
    space = construct_space(problem.mechanism)
    return {point: space.board[ref] for point, ref in space.points.items()}, space


def without_near(name):
    return case_text(name).split("[near]")[0]


def test_near_picks_the_assembly():
    up, _ = places(load(case_path("four-bar")))
    down, space = places(load(case_path("four-bar"), ["near.C=[120, -70]"]))
    line = up["D"] - up["B"]
    assert (down["C"] - up["B"]) / line == pytest.approx(((up["C"] - up["B"]) / line).conjugate())
    assert space.notices == ()


@pytest.mark.parametrize(
    ("name", "point"), [("four-bar", "C"), ("offset-slider-crank", "B"), ("shaper", "D"), ("whitworth", "R")]
)
def test_without_near_the_usual_assembly_is_taken_and_the_notice_gives_the_other(name, point):
    usual, space = places(loads(without_near(name)))
    assert usual[point] == pytest.approx(complex(*exact(name)["points"][point]["position"]))
    line = re.search(rf"{point} = \[.*?\]", " ".join(space.notices)).group()
    other, _ = places(loads(f"{without_near(name)}[near]\n{line}\n"))
    assert abs(other[point] - usual[point]) > 0.05


@pytest.mark.parametrize("angle", [30, 150, 200, 300])
def test_a_parallelogram_stays_open_all_round(angle):
    at, _ = places(loads(without_near("four-bar"), overrides=["links.DC=40", f"drive.angle={angle}"]))
    assert at["C"] - at["B"] == pytest.approx(0.15)


def test_links_that_cannot_reach_say_by_how_much_and_where_they_can():
    with pytest.raises(InputError) as caught:
        places(load(case_path("four-bar-centres"), ["drive.angle=180"]))
    # BD = 900 mm against BC + DC = 720 mm; they straighten where BD = 720 mm.
    limit = math.floor(10 * math.degrees(math.acos((300**2 + 600**2 - 720**2) / (2 * 300 * 600)))) / 10
    assert "180 mm too short" in str(caught.value)
    assert f"from -{limit}° to {limit}°" in str(caught.value)
    assert caught.value.key == "drive.angle"


def test_a_rod_that_cannot_reach_its_guide_says_so():
    with pytest.raises(InputError, match=r"AB cannot reach .* 5 cm too short"):
        places(load(case_path("offset-slider-crank"), ["links.AB=25", "drive.angle=90"]))


def test_links_that_never_reach_say_so():
    with pytest.raises(InputError, match="No position of AB"):
        places(load(case_path("four-bar"), ["ground.D=[400, 0]"]))


def test_a_floating_link_at_a_given_angle_is_placed_by_compass():
    wanted = {point: complex(*motion["position"]) for point, motion in exact("four-bar")["points"].items()}
    angle = math.degrees(cmath.phase(wanted["C"] - wanted["B"]))
    at, space = places(
        load(case_path("four-bar"), ["drive.link=BC", f"drive.angle={angle!r}", "near.B=[20, 35]"])
    )
    assert at["B"] == pytest.approx(wanted["B"])
    assert not space.traced


def test_a_cylinder_posed_by_its_length_is_placed_by_compass():
    wanted = exact("hydraulic-boom")
    length = wanted["sliders"]["B"]["position"]
    at, space = places(loads(case_text("hydraulic-boom").replace("OT = 25", f"B = {length!r}")))
    assert at["T"] == pytest.approx(complex(*wanted["points"]["T"]["position"]))
    assert not space.traced


@pytest.mark.parametrize("up", [1, -1])
def test_near_turns_a_triangle_of_bars_either_way_up(up):
    overrides = ["links.BE=90", "links.CE=120", f"near.E=[{70 - 20 * up}, {50 + 70 * up}]"]
    at, _ = places(load(case_path("four-bar"), overrides))
    assert (at["E"] - at["B"]) / (at["C"] - at["B"]) * 150 == pytest.approx(54 + 72j * up)


@pytest.mark.parametrize("shape", [SIX_BARS["stephenson 2"], DOUBLE_BUTTERFLY])
def test_tracing_paper_finds_the_assembly_that_the_lengths_came_from(shape):
    links, ground, pose = shape
    wanted = {point: complex(*at) for point, at in (ground | pose).items()}
    bars = {
        a + b: abs(wanted[a] - wanted[b]) for link in links for i, a in enumerate(link) for b in link[i + 1 :]
    }
    crank = links[0][:2]
    lines = ["[ground]", *(f"{point} = {list(at)}" for point, at in ground.items())]
    lines += ["[links]", *(f"{bar} = {length!r}" for bar, length in bars.items())]
    lines += ["[near]", *(f"{point} = [{x + 7}, {y - 5}]" for point, (x, y) in pose.items())]
    angle = math.degrees(cmath.phase(wanted[crank[1]] - wanted[crank[0]]))
    at, space = places(loads("\n".join([*lines, "[drive]", f'link = "{crank}"', f"angle = {angle!r}"])))
    assert space.traced
    assert {point: at[point] * 1000 for point in wanted} == pytest.approx(wanted, abs=1e-9)


def test_a_pose_that_contradicts_the_lengths_is_refused():
    with pytest.raises(InputError, match="contradict"):
        places(load(case_path("four-bar"), ["pose.DC=100"]))


def test_a_pose_that_fixes_nothing_is_refused():
    with pytest.raises(InputError, match=r"angle|\[pose\]"):
        places(loads(case_text("four-bar").replace("angle = 60", "")))


def test_a_chain_with_no_drive_is_drawn_somewhere_and_says_where():
    at, space = places(loads(case_text("four-bar").split("[drive]")[0]))
    assert abs(at["C"] - at["B"]) == pytest.approx(0.15)
    assert "AB = 60 under [pose]" in space.notices[0]


def test_a_crank_pin_on_the_levers_pivot_is_refused():
    with pytest.raises(InputError, match="A falls on the pivot D"):
        places(load(case_path("whitworth"), ["links.CA=50", "drive.angle=270"]))


def test_a_rod_between_parallel_guides_is_told_its_only_angles():
    # A rod of 1 m spans guides 0.5 m apart where the sine of its angle is one half.
    with pytest.raises(InputError, match="the guides are parallel") as caught:
        places(load(case_path("ladder"), ["sliders.A.angle=0", "sliders.A.offset=0.5"]))
    assert "0.366 m apart" in caught.value.cause
    assert set(re.findall(r"only at (\d+)°", caught.value.remedy)) == {"30", "150"}
