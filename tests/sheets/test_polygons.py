"""Polygons as a textbook draws them, at scales that a hand can draw accurately."""

import cmath
import math
import re
from itertools import combinations
from pathlib import Path

import pytest

from kinedraft.board.facts import POLE, Name, Symbol
from kinedraft.board.marks import Dot
from kinedraft.course.checking_key import expected_answers
from kinedraft.export.pdf import pdf_bytes
from kinedraft.page.document import Document
from kinedraft.page.items import UNTAGGED, Group, Pen, Polyline, Text, groups
from kinedraft.problem.reader import load, loads
from kinedraft.sheets.document import chosen_scales, solution_document
from kinedraft.sheets.drawing.vectors import Arrow, draw_vectors
from kinedraft.sheets.polygons import polygon_diagram
from kinedraft.sheets.question_sheet import question_document
from kinedraft.sheets.section import SheetContext
from kinedraft.solution.catalogue import ACCELERATION
from kinedraft.solution.solved import solve
from support import audit_polygons as kinds
from support.audit import SMALL_DIAGRAM, audit
from support.audit_labels import audit_labels
from support.audit_scales import audit_crank
from support.pages import sheet
from support.random_linkages import random_linkage
from support.sheets import context, drawn, solved, texts, words

UNSEEN = Path(__file__).parent.parent / "unseen"
SYMBOL = Symbol("v", Name("B"))


def unseen(name, *overrides):
    return solve(load(UNSEEN / f"{name}.toml", overrides))


def view(document, name):
    return next(group for page in document.pages for group in groups(page.items) if group.view == name)


def arrows(group, pen):
    """The vectors of lines drawn with one pen, in the diagram's own units."""
    lines = (item for item in group.items if isinstance(item, Polyline) and len(item.points) == 2)
    return [(b - a) * group.scale for a, b in (line.points for line in lines if line.pen[:2] == pen)]


@pytest.mark.parametrize("name", sorted(path.stem for path in UNSEEN.glob("*.toml")))
def test_a_problem_that_no_rule_was_written_for_passes_the_audit(name):
    problem = unseen(name)
    document = solution_document(problem)
    assert audit(pdf_bytes(document)) + audit_crank(problem, document, "klein") == []
    assert audit_labels(document) == []


@pytest.mark.parametrize("name", ["coupler-point", "engine-midpoint", "swivel-pump", "klein-long-rod"])
def test_and_so_does_its_question(name):
    problem = unseen(name)
    document = question_document(problem)
    findings = audit(pdf_bytes(document)) + audit_crank(problem, document, "space")
    assert [finding for finding in findings if finding.kind != SMALL_DIAGRAM] == []


@pytest.mark.parametrize("name", ["hydraulic-boom", "hand-pump", "elliptical-trammel"])
def test_each_vector_is_drawn_once(name):
    document = drawn(name)
    for polygon in (view(document, "velocity"), view(document, "acceleration")):
        vectors = arrows(polygon, ("component", 0.35)) + arrows(polygon, ("result", 0.5))
        sizes = [f"{abs(vector.real):.6f} {abs(vector.imag):.6f}" for vector in vectors]
        assert len(sizes) == len(set(sizes)) > 2


def test_the_booms_sliding_velocity_is_laid_off_from_the_pole():
    polygon = view(drawn("hydraulic-boom"), "velocity")
    pole = next(shape.centre for shape in polygon.items if "O" in getattr(shape, "point", ""))
    lines = [s.points for s in polygon.items if isinstance(s, Polyline) and s.pen.width == 0.35]
    lengths = [abs(head - tail) * polygon.scale for tail, head in lines if abs(tail - pole) < 1e-6]
    assert lengths == pytest.approx([0.15])
    assert {"a2", "vA2A", "vBA2"} <= set(texts(polygon.items))


@pytest.mark.parametrize("find", ["v_B4", "coriolis_B"])
def test_the_barrels_own_point_is_drawn_if_it_is_asked_about(find):
    names = set(texts(view(drawn("hydraulic-boom", f"find={find}"), "velocity").items))
    assert {"b4", "vB4", "vBB4"} <= names
    assert not {"a2", "x"} & names


def test_a_cylinders_coriolis_component_may_be_named_as_the_sheet_prints_it():
    assert [q.name for q in solved("hydraulic-boom", "find=a^c_A2A").problem.find] == ["coriolis_B"]


@pytest.mark.parametrize("name", ["hand-pump", "elliptical-trammel"])
@pytest.mark.parametrize("method", ["velocity", "acceleration"])
def test_a_link_between_two_lines_is_drawn_before_the_pole(name, method):
    steps = solved(name).board.written(method)
    dots = [mark.name.point for step in steps for _, mark in step.marks if isinstance(mark, Dot)]
    assert dots.index(POLE) > max(dots.index("A"), dots.index("B"))
    assert not [words for step in steps for words in step.sentences if "Mark the pole" in words.words]


@pytest.mark.parametrize("method", ["velocity", "acceleration"])
def test_the_trammels_pole_is_found_from_wherever_its_first_image_is_marked(method):
    problem = solved("elliptical-trammel")
    board, polygon = problem.board, getattr(problem, method)
    first = polygon.images["B"]
    dots = [mark for step in board.written(method) for _, mark in step.marks if isinstance(mark, Dot)]
    pole = next(dot.at for dot in dots if dot.name.point == POLE)
    moved = board.replay(replace={first: board[first] + 3 - 2j})
    assert moved[pole] == pytest.approx(3 - 2j)
    for point in "AB":
        exact = getattr(problem.exact.points[point], method)
        assert abs(moved[polygon.sliding[point]]) == pytest.approx(abs(exact))


@pytest.mark.parametrize(("find", "shown"), [("v_F", False), ("slip_cam", True)])
def test_the_slip_of_a_cam_is_drawn_only_if_it_is_asked_for(find, shown):
    assert ("vT2T3" in texts(drawn("eccentric-cam", f"find={find}").pages[0].items)) is shown


def braces(group):
    lines = (item for item in group.items if isinstance(item, Polyline) and item.pen.layer == "dimension")
    return [(line.points[-1] - line.points[0]) * group.scale for line in lines]


def test_the_longer_of_two_collinear_vectors_has_a_brace():
    problem = solved("geneva-wheel", "find=v_S")
    polygon = view(solution_document(problem), "velocity")
    assert braces(polygon) == pytest.approx([problem.exact.points["S"].velocity])
    assert {"vS", "vB4"} <= set(texts(polygon.items))


def test_or_the_letters_of_its_ends_where_a_brace_would_cross_other_vectors():
    polygon = view(drawn("hydraulic-boom"), "acceleration")
    assert braces(polygon) == []
    assert {"aT = o′t′", "aB"} <= set(texts(polygon.items))


def test_a_brace_stands_beyond_the_label_of_a_shorter_vector_that_has_only_that_side():
    figure, pen = context().figure(), context().style.result
    ends = {"A": 40 + 4j, "B": 40 + 0j, "C": 70 + 0j}
    draw_vectors(
        figure, [Arrow(0, at, Symbol("v", Name(k)), pen, UNTAGGED, True) for k, at in ends.items()], 30 + 2j
    )
    items = figure.finish()
    (brace,) = [item for item in items if item.pen.layer == "dimension"]
    heights = {texts([item])[0]: item.at.imag for item in items if isinstance(item, Text)}
    assert heights["vC"] < brace.points[5].imag < heights["vB"] < 0


def test_the_image_of_a_plate_is_shaded_and_has_its_shape():
    problem = unseen("coupler-point")
    (shaded,) = [
        s for s in view(solution_document(problem), "velocity").items if getattr(s, "fill", "") == "#f0f0f0"
    ]
    plate = next(body for body in problem.mechanism.bodies.values() if len(body.points) == 3)

    def proportions(corners):
        sides = [abs(a - b) for a, b in combinations(corners, 2)]
        return sorted(side / max(sides) for side in sides)

    assert proportions(shaded.points) == pytest.approx(proportions(plate.points.values()))


@pytest.mark.parametrize(("scale", "enlarged"), [(0.02, False), (0.03, True), (0.075, True), (0.25, False)])
def test_a_radial_component_is_enlarged_if_it_can_be_seen_but_not_read(scale, enlarged):
    # The rod turns at 10 × 0.1 cos 80° / 0.3877 = 0.448 rad/s, which makes the component 0.0802 m/s².
    engine = """
        ground.O = [0, 0]
        links = {OC = 100, CP = 400}
        sliders.P = {through = "O"}
        drive = {link = "OC", angle = 80, speed = "10 rad/s ccw"}
    """
    diagram = polygon_diagram(SheetContext(solve(loads(engine, "engine"))), "acceleration")
    pin = cmath.rect(-10, math.radians(80))
    assert any(abs(sum(detail.extent) / 4 - pin) < 0.1 for detail in diagram.details(scale)) is enlarged


def test_vectors_into_one_knot_share_a_label_and_are_parted_in_the_detail():
    document = solution_document(unseen("mixer", "sheet.velocity_scale=1 mm = 0.025 m/s"))
    assert "vB, vC" in texts(view(document, "velocity").items)
    assert {"vB", "vC"} <= set(texts(view(document, "velocity-detail").items))


def test_a_short_coriolis_component_that_lies_along_another_vector_is_enlarged():
    assert "aCC3c" in texts(view(solution_document(unseen("swivelling-rod")), "acceleration-detail").items)


def test_the_end_of_a_shapers_lever_has_its_velocity_named_with_its_extent():
    assert {"vB4", "vC = oc"} <= set(texts(view(drawn("shaper"), "velocity").items))


def test_both_images_of_a_knot_are_lettered_and_no_two_details_share_a_name():
    document = solution_document(unseen("mixer", "sheet.velocity_scale=1 mm = 0.025 m/s"))
    assert "b, c" in [text.replace("\xa0", " ") for text in texts(view(document, "velocity").items)]
    titles = [text for page in document.pages for text in texts(page.items) if "diagram, detail" in text]
    assert sorted(titles) == ["Acceleration diagram, detail", "Velocity diagram, detail"]
    assert "aB" not in texts(view(document, "acceleration-detail").items)


def test_a_short_vector_that_is_asked_for_is_enlarged():
    document = solution_document(unseen("bell-crank-drive", "sheet.acceleration_scale=1 mm = 0.25 m/s^2"))
    assert "aE" in texts(view(document, "acceleration-detail").items)


def test_kleins_points_share_a_label_where_they_meet_and_a_named_mid_point_keeps_its_letter():
    sizes = "links.AB=1000", "points.D.along=500", "drive.angle=45"
    names = set(texts(view(solution_document(unseen("klein-rod-point", *sizes)), "klein").items))
    assert names & {"L, N", "L", "N", "D", "D, E"} == {"L, N", "D"}


@pytest.mark.parametrize(("find", "shown"), [("a_D", {"D2", "aD"}), ("v_D", {"D1", "vD"})])
def test_kleins_figure_has_only_the_image_that_is_asked_for_and_names_its_vector(find, shown):
    document = solution_document(unseen("klein-rod-point", f"find={find}"))
    names = set(texts(document.pages[0].items))
    assert names & {"D1", "D2", "vD", "aD"} == shown


@pytest.mark.parametrize("name", ["hydraulic-boom", "hand-pump", "elliptical-trammel"])
def test_a_vector_between_two_lines_needs_no_copy(name):
    polygon = view(drawn(name), "velocity")
    assert "x" not in texts(polygon.items)
    assert len(arrows(polygon, ("construction", 0.18))) == 2


def test_a_wheel_that_rolls_on_the_ground_has_no_image_of_its_contact_in_acceleration():
    names = set(texts(view(drawn("rolling-wheel"), "acceleration").items))
    assert {name for name in names if len(name) < 3 and name[0] not in "a0"} == {"o′", "c′", "x", "p′"}


def test_unless_its_acceleration_is_asked_for():
    # ω²r = 10² × 0.3 m, towards the centre.
    vectors = arrows(view(drawn("rolling-wheel", "find=a_T2"), "acceleration"), ("result", 0.5))
    assert any(abs(vector - 30j) < 1e-9 for vector in vectors)


@pytest.mark.parametrize("acceleration", ["0", "40"])
def test_a_planet_needs_no_images_of_its_contacts_in_acceleration(acceleration):
    problem = solved("epicyclic-train", f"drive.acceleration={acceleration} rad/s^2 ccw")
    document = solution_document(problem)
    assert not [name for name in texts(view(document, "acceleration").items) if re.search("[tu][0-9]", name)]
    assert all(check.ok for check in problem.outcome(ACCELERATION).checks)


def test_a_load_in_line_with_its_cord_moves_with_the_rim():
    document = solution_document(solve(load(UNSEEN.parent / "wheels" / "hoist.toml")))
    assert {"t, w", "vT = vW"} <= {
        text.replace("\xa0", " ") for text in texts(view(document, "velocity").items)
    }


def test_the_label_of_a_short_component_stands_outside_the_polygon_without_a_leader():
    def triangle(figure):
        ends = (0, 3 - 50j), (3 - 50j, -3 - 50j), (-3 - 50j, 0)
        arrows = [Arrow(*each, None, figure.style.component, UNTAGGED) for each in ends]
        arrows[1] = arrows[1]._replace(label=Symbol("a", Name("B"), Name("A"), "radial"))
        draw_vectors(figure, arrows, 0j)
        figure.dot(3 - 50j, "a")
        figure.dot(-3 - 50j, "x", bare=True)

    items = polygon(triangle, at=0j).items
    label = next(item for item in items if isinstance(item, Text) and len(item.runs) > 1)
    assert -56 < label.at.imag < -52
    assert not [item for item in items if item.pen.layer == "leader"]


def test_gears_on_fixed_axes_pass_on_the_tangential_acceleration_alone():
    polygon = view(
        drawn("compound-gear-train", "drive.acceleration=10 rad/s^2 cw", "find=alpha_D"), "acceleration"
    )
    # Pitch radii of 45, 67.5 and 36 mm.
    sizes = {round(abs(vector), 9) for vector in arrows(polygon, ("component", 0.35))}
    assert sizes == {0.45, 0.24}


@pytest.mark.parametrize(("find", "shown"), [("v_F", False), ("v_E", True)])
def test_an_absolute_vector_that_merges_with_another_is_drawn_only_if_asked_for(find, shown):
    # v_E and v_B differ by about a degree.
    polygon = view(drawn("stephenson-six-bar", f"find={find}"), "velocity")
    assert ("vE" in texts(polygon.items)) is shown
    assert "e" in texts(polygon.items)


def test_the_ends_of_nearly_parallel_long_vectors_are_enlarged():
    document = solution_document(unseen("long-coupler", "sheet.velocity_scale=1 mm = 0.005 m/s"))
    detail = view(document, "velocity-detail")
    assert {"q", "c", "vCQ"} <= set(texts(detail.items))
    assert detail.scale <= 0.0025


def test_a_detail_on_another_page_says_which():
    # Its polygons fill their pages, and have many knots.
    problem = solve(loads(random_linkage(34, 12), "chain"))
    pages = solution_document(problem).pages
    named = {
        int(t.split()[-1]) for page in pages for t in texts(page.items) if "detail" in t and "sheet" in t
    }
    holding = {k for k, page in enumerate(pages, 1) if any("detail" in g.view for g in groups(page.items))}
    assert holding >= named != set()


@pytest.mark.parametrize("name", ["stephenson-six-bar", "crank-rocker"])
def test_no_diagram_is_large_at_the_cost_of_the_answers(name):
    """Against the same page with the mechanism at half its size, and the velocity diagram at twice."""
    problem = solved(name)
    chosen = chosen_scales(problem)
    other = chosen | {"space": 2 * chosen["space"], "velocity": chosen["velocity"] / 2}
    errors = [
        sum((answer.band / abs(answer.value)) ** 2 for answer in expected_answers(problem, scales).values())
        for scales in (chosen, other)
    ]
    assert errors[0] < errors[1]


def polygon(*draw, view="velocity", at=100 + 100j):
    figure = context().figure()
    figure.line((0, 60j), Pen("construction", 0.18))
    for each in draw:
        each(figure)
    return Group(view, 0.01, figure.finish()).moved(at)


def vector(tail, head, words=None):
    return lambda figure: figure.arrow(tail, head, figure.style.result, words)


@pytest.mark.parametrize(
    ("kind", "diagrams"),
    [
        (kinds.NAMED_TWICE, lambda: [polygon(vector(9, 50, SYMBOL), vector(9 + 30j, 50 + 30j, SYMBOL))]),
        (kinds.NO_EXTENT, lambda: [polygon(vector(0, 30, SYMBOL), vector(0, 50, Symbol("v", Name("C"))))]),
        (kinds.KNOT, lambda: [polygon(lambda figure: (figure.dot(20), figure.dot(21.5)))]),
        (kinds.LOST_DETAIL, lambda: [polygon(lambda figure: figure.label(30, "detail I"))]),
    ],
)
def test_the_audit_finds_each_fault_of_a_polygon(kind, diagrams):
    assert {finding.kind for finding in audit(pdf_bytes(Document("", [sheet(*diagrams())])))} == {kind}


TIPPER = """
    find = ["alpha_OB", "v_E"]
    ground = { O = [0, 0], A = [1900, -450] }
    links = { OB = 1400, AB = "cylinder" }
    points.E = { on = "OB", along = 3200 }
    drive = { slider = "B", position = 1800, speed = "80 mm/s" }
    near.B = [900, 1100]
"""


def test_a_far_end_is_on_the_acceleration_diagram_only_if_it_is_asked_for():
    assert "e′" not in texts(view(drawn(TIPPER), "acceleration").items)
    assert "e′" in texts(view(drawn(TIPPER, 'find=["a_E"]'), "acceleration").items)
    there = solved(TIPPER)
    images = there.acceleration.images
    assert there.board[images["E"]] == pytest.approx(there.board[images["B"]] * 3200 / 1400)


def test_a_polygon_whose_vectors_run_side_by_side_is_drawn_large_on_a_later_page():
    document = drawn("""
        ground = { O = [0, 0], Q = [190, 0] }
        links = { OA = 63.5, AB = 203, QB = 140 }
        points.P = { on = "AB", distance = 114, angle = 35 }
        drive = { link = "OA", angle = 215, speed = "18 rad/s", acceleration = "40 rad/s^2 cw" }
        near.B = [100, 110]
        find = ["v_P", "a_P"]
    """)
    first, second = ({group.view for group in groups(page.items)} for page in document.pages[:2])
    assert "acceleration" in second - first
    assert "The acceleration diagram is on sheet 2." in " ".join(texts(document.pages[0].items)).replace(
        "\xa0", " "
    )
    # The crank pin's radial component is 18² × 0.0635 m/s².
    assert 18**2 * 0.0635 / view(document, "acceleration").scale > 100


def test_only_a_block_on_the_frame_is_said_to_move_against_its_rod():
    swivel = """
        find = ["slip_T"]
        ground = { O = [0, 0], T = [420, 0] }
        links = { OC = 120, CP = 600 }
        sliders.T = { on = "CP" }
        drive = { link = "OC", angle = 235, speed = "210 rpm cw" }
    """
    assert "relative to the rod" in words(drawn(swivel))
    assert "relative to the rod" not in " ".join(texts(drawn(TIPPER).pages[0].items))


def test_a_rolling_contact_is_said_to_share_only_its_tangential_acceleration():
    assert "share only the tangential acceleration" in words(drawn("gear-pair")).replace("\xa0", " ")
    assert "share only" not in words(drawn("four-bar"))
