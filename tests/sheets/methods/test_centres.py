import cmath
import math
import re

import pytest

from kinedraft.export.save import to_bytes
from kinedraft.page.bounds import Box, around
from kinedraft.page.items import CircleShape, Polyline, Text, groups, shapes
from kinedraft.problem.reader import load, loads
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve
from support.audit import audit
from support.audit_centres import audit_centres, measured_off_the_paper
from support.cases import case_path, exact
from support.random_linkages import random_linkage
from support.svg_reader import read_views


def sheet(name, *overrides):
    return solution_document(solve(load(case_path(name), overrides)), ["centres"])


def view(document, name="centres"):
    return next(group for page in document.pages for group in groups(page.items) if group.view == name)


def labels(group):
    texts = (item for item in shapes(group.items) if isinstance(item, Text))
    return ["".join(run.text for run in text.runs) for text in texts]


@pytest.mark.parametrize(
    "name",
    ["four-bar-centres", "shaper", "six-bar-slider", "oldham", "eccentric-cam", "five-bar", "rolling-wheel"],
)
def test_every_centre_is_named_on_a_clean_page(name):
    document = sheet(name)
    assert audit(to_bytes(document, ".pdf")) == []
    assert not document.notices
    views = [group for page in document.pages for group in groups(page.items)]
    shown = [group for group in views if group.view in ("centres", "centres-detail")]
    words = " ".join(label for group in shown for label in labels(group))
    links = len(exact(name)["links"]) + 1
    assert all(f"I{i}{j}" in words for j in range(links + 1) for i in range(1, j))


def test_a_ruler_finds_each_centre_where_it_belongs():
    group = view(sheet("four-bar-centres"))
    dots = [item for item in shapes(group.items) if isinstance(item, CircleShape) and item.radius <= 1]
    origin = next(dot.centre for dot in dots if dot.point == "A")
    for centre in exact("four-bar-centres")["centres"]:
        wanted = origin + complex(*centre["at"]) / group.scale
        assert min(abs(dot.centre - wanted) for dot in dots) < 1e-6


def test_a_far_centre_is_pointed_at_and_leaves_the_mechanism_its_size():
    document = sheet("four-bar-parallel-cranks", "drive.angle=89.9")
    assert any(label.startswith("to I13") and "from" in label for label in labels(view(document)))
    assert around(read_views(to_bytes(document, ".svg"))["centres"].points.values()).width >= 50


def test_coincident_centres_share_a_label_and_those_at_infinity_say_so():
    assert {"O, I12, I24", "P, I34, I13", "I14 at ∞"} <= set(labels(view(sheet("slider-crank-dead-centre"))))


def test_the_circle_diagram_has_a_solid_chord_for_each_joint_and_numbers_the_rest():
    group = view(sheet("four-bar"), "centres-inset")
    chords = [item for item in shapes(group.items) if isinstance(item, Polyline)]
    assert sum(not chord.pen.dash for chord in chords) == 4
    assert len({chord.tag.number for chord in chords if chord.pen.dash}) == 2
    assert sorted(labels(group)) == ["1", "1", "2", "2", "3", "4"]


def test_centres_too_close_to_tell_apart_are_enlarged():
    document = sheet("six-bar-slider")
    assert view(document, "centres-detail").scale < view(document).scale / 4


def test_a_long_chain_tabulates_the_centres_that_it_does_not_draw():
    document = solution_document(solve(loads(random_linkage(1, 8))), ["centres"])
    assert audit(to_bytes(document, ".pdf")) == []
    names = {f"I{i}{j}" for j in range(9) for i in range(1, j)}
    drawn = " ".join(labels(view(document)))
    assert sum(name in drawn for name in names) < len(names)
    assert names <= {label for page in document.pages for label in labels(page)}


ENGINE = """
methods = ["centres"]
ground.O = [0, 0]
links = { OC = 125, CP = 500 }
sliders.P = { through = "O" }
points.D = { on = "CP", along = 250 }
drive = { link = "OC", angle = 78, speed = "60 rad/s ccw" }
near.P = [500, 0]
"""


@pytest.mark.parametrize("angle", [78, 97, 265])
def test_a_point_on_a_link_whose_centre_is_far_is_measured_on_the_paper(angle):
    solved = solve(loads(ENGINE, overrides=[f"drive.angle={angle}"]))
    document = solution_document(solved)
    assert any(label.startswith("to I13") for label in labels(view(document)))
    assert "D′" in labels(view(document))
    assert measured_off_the_paper(document) == []
    # The middle of the rod has the mean of its ends' velocities.
    pin = cmath.rect(0.125, math.radians(angle))
    piston = -60 * pin.imag * (1 + pin.real / math.sqrt(0.25 - pin.imag**2))
    (row,) = (row for row in solved.outcome(METHODS["centres"]).results if row.name == "v_D")
    assert row.value == pytest.approx((60j * pin + piston) / 2)


def test_the_audit_finds_a_distance_from_a_centre_off_the_paper():
    # With nearly parallel cranks both secondary centres are far, so no order of work avoids them.
    assert measured_off_the_paper(
        sheet("four-bar-parallel-cranks", "drive.angle=88", "links.O4B=62", "links.AB=240")
    )


def test_the_audit_finds_a_point_measured_from_a_far_centre_that_had_another_way(monkeypatch):
    assert audit_centres(solution_document(solve(loads(ENGINE)))) == []
    monkeypatch.setattr("kinedraft.methods.centres.speeds.Speeds._neighbour", lambda *_: None)
    assert [finding.what for finding in audit_centres(solution_document(solve(loads(ENGINE))))] == ["I13D"]


def test_the_toggle_press_is_measured_through_centres_on_the_paper():
    assert measured_off_the_paper(solution_document(solve(load("toggle-press")), ["centres"])) == []


@pytest.mark.parametrize("name", ["four-bar-centres", "six-bar-slider", "toggle-press", "slider-crank"])
def test_the_question_has_room_for_every_centre_that_its_solution_marks(name):
    solved = solve(
        load(case_path(name) if name != "toggle-press" else name, ['methods=["centres"]', "find=[]"])
    )
    question, answer = question_document(solved), view(solution_document(solved))
    given = [g for page in question.pages for g in groups(page.items) if g.view in ("space", "centres")][-1]
    assert given.scale == answer.scale
    pins = [{s.point: s.centre for s in shapes(g.items) if getattr(s, "point", "")} for g in (given, answer)]
    point = min(pins[0].keys() & pins[1].keys())
    room = Box(10, 10, question.pages[0].width - 10, question.pages[0].height - 10)
    for dot in (s for s in shapes(answer.items) if isinstance(s, CircleShape) and s.radius <= 1):
        assert around([*room.corners, dot.centre - pins[1][point] + pins[0][point]]) == room


def test_a_six_link_chain_has_the_centres_of_its_velocities_first_and_then_all_of_them():
    document = solution_document(solve(load("toggle-press")), ["centres"])

    def named(name):
        return {centre for label in labels(view(document, name)) for centre in re.findall(r"I\d\d", label)}

    primary = {"I12", "I14", "I16", "I23", "I34", "I35", "I45", "I56"}
    assert named("centres") == primary | {"I13", "I15"}
    assert len(named("all-centres")) == 15


def test_the_triangles_that_aim_at_a_far_centre_have_parallel_sides():
    text = """
        ground = {A = [0, 0], D = [180, 0], G = [380, 20]}
        links = {AB = 55, BC = 170, DC = 120, EF = 190, GF = 130}
        points.E = {on = "DC", along = 170}
        drive = {link = "AB", angle = 120, speed = "10 rad/s cw"}
        near = {C = [125, 105], F = [300, 130]}
    """
    sketch = view(solution_document(solve(loads(text)), ["centres"]), "centres-aim")
    outlines = (s for s in shapes(sketch.items) if isinstance(s, Polyline) and s.closed and not s.fill)
    first, second = (outline.points for outline in outlines)
    ratios = [(second[k] - second[k - 1]) / (first[k] - first[k - 1]) for k in range(3)]
    assert ratios == pytest.approx([abs(ratios[0])] * 3)
