import cmath
import math
import re
import tomllib
from pathlib import Path

import pytest

from kinedraft.editor import gestures
from kinedraft.editor.choices import methods, quantities
from kinedraft.editor.drawing import drawing, movement
from kinedraft.editor.renaming import renamed
from kinedraft.editor.sketch import Manuscript, read_sketch
from kinedraft.errors import InputError
from kinedraft.problem.library import template_text
from kinedraft.solution.catalogue import METHODS


def script(text):
    return Manuscript(text, Path("x.toml"))


def template(name):
    return script(template_text(name))


def places(text):
    return read_sketch(script(text)).places


def sketch(*strokes, text="", step=10):
    """A stroke is a tool and its ends. An end is a place, a point's name, or a place with the link there."""
    for tool, *ends in strokes:
        spots = []
        for end in ends:
            at, body = end if isinstance(end, tuple) else (end, "")
            point, at = (at, places(text)[at]) if isinstance(at, str) else ("", complex(at))
            spots.append({"at": [at.real, at.imag], "point": point, "body": body})
        text = gestures.sketched(script(text), tool, spots, step)
    return text


FOUR_BAR = [
    ("pivot", 2 - 3j),
    ("pivot", 148),
    ("link", "O", 21 + 34j),
    ("link", "A", 163 + 78j),
    ("link", "B", "Q"),
]
CRANK = ("drive", (10 + 17j, "OA"))


def test_a_sketched_four_bar_reads_like_a_template():
    *text, near = sketch(*FOUR_BAR, CRANK).splitlines()
    assert "\n".join(text) == (
        "[ground]\nO = [0, 0]\nQ = [150, 0]\n\n[links]\nOA = 40\nAB = 150\nQB = 80\n\n"
        '[drive]\nlink = "OA"\nangle = 60\nspeed = "60 rpm ccw"\n\n[near]'
    )
    assert near == "B = [165, 80]"


def test_the_freedoms_are_counted_as_the_chain_grows():
    counts = [drawing(script(sketch(*FOUR_BAR[:count])))["freedoms"] for count in range(6)]
    assert counts == [0, 0, 0, 1, 2, 1]
    assert drawing(script(sketch(*FOUR_BAR, ("link", "A", "Q"))))["freedoms"] == 0


def test_a_link_that_touches_nothing_stays_where_it_was_drawn():
    text = sketch(("pivot", 0), ("link", 100 + 50j, 180 + 110j))
    assert places(text) == pytest.approx({"O": 0, "A": 100 + 50j, "B": 180 + 110j}, abs=1)
    assert drawing(script(text))["freedoms"] == 3


def test_a_dyad_is_added_to_a_template_from_the_middle_of_a_link():
    before = template_text("crank-rocker")
    middle = (places(before)["C"] + 180) / 2
    text = sketch(("link", (middle, "DC"), 300 + 20j), text=before)
    assert drawing(script(text))["growing"]
    text = sketch(("slider", "G", 400 + 22j), text=text)
    data = tomllib.loads(text)
    assert (data["points"]["F"]["on"], data["sliders"]) == ("DC", {"G": {"through": [0, 20], "angle": 0}})
    assert set(data["near"]) == {"C", "G"} and drawing(script(text))["solved"]
    assert re.findall("#.*", text) == re.findall("#.*", before)


def test_a_crank_drawn_to_a_lever_can_be_made_to_slide_on_it():
    lever = [("pivot", 0), ("pivot", 200j), ("link", "O", 120 + 380j), ("link", "Q", (80 + 250j, "OA"))]
    assert drawing(script(sketch(*lever)))["freedoms"] == 0
    data = tomllib.loads(sketch(*lever, ("slider", "B", ("B", "OA"))))
    assert data["sliders"] == {"B": {"on": "OA"}} and "points" not in data


def test_a_guide_that_passes_a_pivot_goes_through_it_and_its_slider_can_drive():
    engine = [("pivot", 0), ("link", "O", 30 + 40j), ("link", "A", 4 + 200j), ("slider", "B", 6 + 300j)]
    data = tomllib.loads(sketch(*engine, ("drive", "B")))
    assert data["sliders"] == {"B": {"through": "O", "angle": 90}}
    assert data["drive"] == {"slider": "B", "position": 200, "speed": "0.5 m/s"}


def test_a_point_is_measured_along_its_link_and_across():
    text = sketch(("pivot", 0), ("link", "O", 100j), ("point", (60j, "OA"), -21 + 59j))
    assert tomllib.loads(text)["points"] == {"B": {"on": "OA", "along": 60, "across": 20}}


def test_a_drive_is_added_while_there_is_a_freedom_for_it_and_replaced_after_that():
    five_bar = sketch(
        *FOUR_BAR[:4], ("link", "Q", 200 + 40j), ("link", "B", "C"), CRANK, ("drive", (175 + 20j, "QC"))
    )
    assert [drive["link"] for drive in tomllib.loads(five_bar)["drive"]] == ["OA", "QC"]
    rocked = tomllib.loads(sketch(("drive", "D"), text=template_text("crank-rocker")))["drive"]
    assert rocked == {"link": "DC", "angle": 90, "speed": "150 rpm cw"}


@pytest.mark.parametrize(
    ("stroke", "cause"),
    [
        (("link", "O", "Q"), "on the frame"),
        (("link", "A", "B"), "link AB already"),
        (("slider", 500, 600), "pinned at a point"),
        (("point", 500, 500), "belongs to a link"),
        (("drive", 500), "nothing here"),
    ],
)
def test_a_gesture_that_means_nothing_says_why(stroke, cause):
    with pytest.raises(InputError, match=cause):
        sketch(*FOUR_BAR, stroke)


def test_erasing_a_link_takes_what_rested_on_it():
    data = tomllib.loads(sketch(("erase", (0, "CD")), text=template_text("slotted-lever")))
    assert (set(data["links"]), set(data["sliders"])) == ({"AB", "OC"}, {"B"})
    assert data["find"] == ["omega_OC", "coriolis_B"] and "output" not in data
    assert "links.CD" not in data["vary"]


def assert_shows(scene, frame, text):
    posed = places(text)
    size = abs(complex(*scene["extent"][2:]) - complex(*scene["extent"][:2]))
    for part in scene["parts"]:
        if "label" in part:
            seen = complex(*(values[frame % len(values)] for values in scene["tracks"][part["at"][0]]))
            assert posed[part["name"]] == pytest.approx(seen, abs=0.01 * size)


def with_value(manuscript, path, value):
    return gestures.with_values(manuscript, [{"path": path, "value": value}])


def test_a_bare_number_keeps_the_unit_and_a_wrong_one_is_refused():
    shaper = template("slotted-lever")
    assert with_value(shaper, ["drive", "speed"], "80") == shaper.text.replace(
        '= "50 rpm cw"', '= "80 rpm cw"'
    )
    with pytest.raises(InputError, match="is not known"):
        with_value(shaper, ["drive", "speed"], "80 rmp")


def test_a_length_that_does_not_fit_is_taken_and_can_still_be_clicked():
    shown = drawing(script(with_value(template("slotted-lever"), ["links", "OC"], "52")))
    assert "scene" not in shown and shown["fault"]["line"]
    assert [handle["label"] for handle in shown["handles"] if handle["name"] == "Length OC"] == ["52"]


@pytest.mark.parametrize(
    "name", ["double-rocker", "epicyclic-train", "hydraulic-boom", "rolling-wheel", "whitworth"]
)
def test_a_template_can_be_dragged_to_a_frame_and_keeps_its_comments(name):
    played = movement(template(name))["animation"]
    frame = (played["stated"] + played["onward"] // 7) % played["onward"]
    text = gestures.with_pose(template(name), played["drive"]["values"][frame])
    assert_shows(played["space"], frame, text)
    assert re.findall("#.*", text) == re.findall("#.*", template_text(name))


def test_a_drive_dragged_to_its_limit_stops_at_a_whole_degree():
    # BC and DC are in line, with BD = 135 - 70, when AB is at 21.3 degrees.
    assert tomllib.loads(gestures.with_pose(template("double-rocker"), 21.31))["drive"]["angle"] == 22


def test_an_angle_from_a_dead_centre_stays_so():
    # The crank turns clockwise from IDC, which is along +x.
    engine = script(template_text("slider-crank").replace("ccw", "cw"))
    assert 'angle = "100 deg from IDC"' in gestures.with_pose(engine, 260)


def test_the_ghost_of_a_four_bar_is_its_mirror_image_in_the_diagonal():
    before = template("crank-rocker")
    assert [ghost["point"] for ghost in movement(before)["ghosts"]] == ["C"]
    crank_pin, pivot = cmath.rect(50, math.radians(60)), 180
    mirrored = crank_pin + ((places(before.text)["C"] - crank_pin) / (pivot - crank_pin)).conjugate() * (
        pivot - crank_pin
    )
    after = gestures.with_assembly(before, "C")
    assert places(after)["C"] == pytest.approx(mirrored)
    assert sum(a != b for a, b in zip(before.text.splitlines(), after.splitlines(), strict=True)) == 1


def test_ticks_know_a_quantity_by_any_spelling():
    typed = script(template_text("crank-rocker").replace('"omega_DC", "a_C", "alpha_DC"', '"ω_dc"'))
    assert {row["name"] for row in quantities(typed) if row["ticked"]} == {"v_C", "omega_DC"}
    assert tomllib.loads(gestures.with_tick(typed, "find", "omega_DC", False))["find"] == ["v_C"]


def test_every_method_is_offered_or_says_why_not():
    reasons = {row["name"]: row["reason"] for row in methods(template("crank-rocker"))}
    assert list(reasons) == list(METHODS)
    assert "slider-crank" in reasons["klein"] and reasons["centres"] == ""
    ticked = gestures.with_tick(template("crank-rocker"), "methods", "centres", True)
    assert tomllib.loads(ticked)["methods"] == ["velocity", "acceleration", "centres"]


def test_a_point_is_renamed_in_names_and_prose_but_not_in_units_or_words():
    def worded(first, second):
        return (
            f'# A crank {first}{second} turns about {first}.\nfind = ["v_{second}", "F_{second}"]\n'
            f'ground.{first} = [0, 0]\nlinks = {{ {first}{second} = 50, {second}F = "4*{first}{second}" }}\n'
            f'sliders.F = {{ through = "{first}" }}\nloads = [{{ at = "F", force = "80 N", angle = 0 }}]\n'
            f'drive = {{ link = "{first}{second}", angle = "30 deg from IDC", speed = "1 rad/s" }}\n'
        )

    assert renamed(script(worded("A", "N")), "A", "o2") == worded("O2", "N")
    assert renamed(script(worded("A", "N")), "N", "A") == worded("N", "A")
    with pytest.raises(InputError, match="cannot be renamed safely"):
        renamed(script(worded("a", "n")), "N", "B")


@pytest.mark.parametrize(
    "name",
    [
        "cases/by-coordinates",
        "cases/five-bar",
        "questions/no-instant",
        "questions/piston-travel",
        "questions/primed-names",
        "questions/offset-engine-from-its-stroke",
        "wheels/gear-with-a-crank-pin",
        "wheels/sun-drives-the-arm",
        "wheels/two-inputs",
    ],
)
def test_any_way_of_stating_an_instant_can_be_dragged_to_another(name):
    question = script((Path(__file__).parents[1] / f"{name}.toml").read_text(encoding="utf-8"))
    played = movement(question)["animation"]
    frame = (played["stated"] + played["onward"] // 9) % played["onward"]
    assert_shows(played["space"], frame, gestures.with_pose(question, played["drive"]["values"][frame]))
