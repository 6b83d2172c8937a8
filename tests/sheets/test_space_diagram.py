"""What the space diagram dimensions, and how its crank's corner is lettered."""

import cmath
import math

import pytest
import shapely

from kinedraft.mechanism.roles import roles
from kinedraft.page.items import Arc, CircleShape, Pen, Polyline, Run, Tag, Text, groups, shapes
from kinedraft.sheets.layout.panels import render
from kinedraft.sheets.methods.space import space_diagram
from kinedraft.sheets.question_sheet import question_document
from kinedraft.sheets.statement import statement
from kinedraft.sheets.text.rich import plain
from support.audit_reading import stray_arrows
from support.audit_space import (
    ADRIFT,
    ARC_ON_LINK,
    BEHIND_GUIDE,
    HEMMED,
    ONE_CURVE,
    SPEED_ASTRAY,
    THROUGH,
    space_faults,
)
from support.sheets import context, solved, texts

FOUR_BAR = """
    ground = { A = [0, 0], D = [210, 40] }
    links = { AB = 65, BC = 180, DC = 120 }
    drive = { link = "AB", angle = 70, speed = "12 rad/s cw" }
    near.C = [190, 150]
"""


def diagram(problem, scale, *overrides, **options):
    there = context(problem, *overrides)
    return render(there, space_diagram(there, **options), scale)


def said(group):
    return " ".join(texts(group.items)).replace("\u00a0", " ")


def test_only_the_frame_is_dimensioned_where_the_statement_gives_the_lengths():
    words = set(texts(diagram(FOUR_BAR, 0.0025).items))
    assert {"210", "40", "70°"} <= words
    assert not words & {"65", "180", "120"}


@pytest.mark.parametrize(
    ("text", "solution", "listed"),
    [
        ("The crank turns at 65 rpm. BC = 180 mm and DC = 120 mm.", True, True),
        ("AB = 65 mm, BC = 180 mm and DC = 120.0 mm. D is 210 mm across and 40 mm up.", True, False),
        ("AB = 65 mm, BC = 180 mm and DC = 120.0 mm.", True, True),
        ("AB = 65 mm, BC = 180 mm and DC = 120 mm.", False, True),
    ],
)
def test_the_users_own_words_may_leave_the_lengths_to_the_figure(text, solution, listed):
    words = said(diagram(FOUR_BAR, 0.0025, f'text="{text}"', construction=solution))
    assert ("AB = 65, BC = 180, DC = 120." in words) == listed


def test_lengths_have_dimension_lines_where_all_of_them_have_room():
    group = diagram(FOUR_BAR, 0.00125, "text=See the figure.")
    assert {"65", "180", "120"} <= set(texts(group.items))
    assert "AB =" not in said(group)


@pytest.mark.parametrize("scale", [0.002, 0.004, 0.008], ids=["32 mm", "16 mm", "8 mm"])
@pytest.mark.parametrize("angle", [15, 70, 125, 200, 250, 320])
def test_a_cranks_corner_is_clean_at_any_angle_and_size(angle, scale):
    group = diagram(FOUR_BAR, scale, f"drive.angle={angle}")
    drawn = list(shapes(group.items))
    assert [*stray_arrows(group), *space_faults(drawn)] == []
    (arrow,) = (shape for shape in drawn if isinstance(shape, Arc) and shape.pen.layer == "drive")
    assert arrow.sweep < 0
    for arc in (shape for shape in drawn if isinstance(shape, Arc) and shape.pen.layer == "dimension"):
        assert arc.start + arc.sweep == pytest.approx(cmath.phase(cmath.rect(1, math.radians(angle))))
        assert f"{abs(math.degrees(arc.sweep)):.0f}°" in texts(group.items)


@pytest.mark.parametrize("speed", ["12 rad/s cw", "12 rad/s ccw"])
@pytest.mark.parametrize("angle", [10, 20, 30])
def test_a_narrow_angle_is_shown_whichever_way_the_crank_turns(angle, speed):
    group = diagram(FOUR_BAR, 0.0025, f"drive.angle={angle}", f"drive.speed={speed}")
    assert {f"{angle}°", "12 rad/s"} <= set(texts(group.items))


def test_a_very_short_crank_keeps_the_angle_that_only_the_figure_gives():
    assert {"70°", "12 rad/s"} <= set(texts(diagram(FOUR_BAR, 0.015, "text=See the figure.").items))


def test_coincident_points_are_named_beside_their_block():
    there = context("shaper")
    group = render(there, space_diagram(there.with_methods(["velocity"])), 0.004)
    assert "B on ABB4 on OC" in texts(group.items)


@pytest.mark.parametrize(
    ("problem", "letters"), [("eccentric-cam", "O, O3"), ("scotch-yoke", "A on OAA4 on the yoke")]
)
def test_coincident_points_are_named_in_full_only_at_a_block(problem, letters):
    there = context(problem)
    assert letters in texts(render(there, space_diagram(there)).items)


@pytest.mark.parametrize("speed", ["60 rpm cw", "60 rpm ccw"])
@pytest.mark.parametrize("angle", [25, 55, 125, 155, 215, 325])
def test_a_shapers_corner_has_all_its_labels_and_its_arrow_is_short_of_the_block(angle, speed):
    group = diagram("shaper", 0.004, f"drive.angle={angle}", f"drive.speed={speed}")
    drawn = list(shapes(group.items))
    assert [*stray_arrows(group), *space_faults(drawn)] == []
    assert {"60 rpm", "1", "2", "3", "4", "5", "6"} <= set(texts(group.items))
    (arrow,) = (shape for shape in drawn if isinstance(shape, Arc) and shape.pen.layer == "drive")
    assert arrow.radius < 22


@pytest.mark.parametrize(("speed", "heads"), [(', speed = "12 rad/s cw"', 0), ("", 1)])
def test_the_angle_has_a_head_only_where_there_is_no_arrow_to_confuse_it_with(speed, heads):
    there = context(FOUR_BAR.replace(', speed = "12 rad/s cw"', speed))
    drawn = shapes(render(there, space_diagram(there, construction=False), 0.0025).items)
    own = (s for s in drawn if isinstance(s, Polyline) and s.tag.link == "AB")
    assert sum(s.pen.layer == "dimension" and bool(s.fill) for s in own) == heads


def test_a_six_bars_solution_has_no_dimensions_that_would_cost_its_crank_a_scale():
    def sizes(**options):
        words = texts(diagram("watt-six-bar", 0.003, **options).items)
        return [each for each in words if each.isdigit() and int(each) > 6]

    assert sizes() == []
    assert sizes(construction=False)


def test_a_yokes_slot_is_even_about_its_guide_and_its_letter_is_by_its_point():
    drawn = list(shapes(diagram("scotch-yoke", 0.001).items))
    (middle,) = (s.centre for s in drawn if getattr(s, "point", "") == "Y")
    boxes = [s for s in drawn if isinstance(s, Polyline) and s.closed and s.pen.layer == "link"]
    (slot,) = (box for box in boxes if not box.fill)
    assert sum(slot.points) / 4 == pytest.approx(middle)
    (letter,) = (s for s in drawn if texts([s]) == ["Y"])
    assert abs(letter.at - middle) < 5


def test_a_pulleys_name_is_on_the_pulley():
    there = context("belt-drive")
    drawn = list(shapes(render(there, space_diagram(there), 0.005).items))
    for name, disc in there.solved.mechanism.discs.items():
        (words,) = (shape for shape in drawn if texts([shape]) == [name])
        assert abs(words.at * 0.005 - there.solved.space.frames[disc.body].place(0j)) < disc.radius


def test_the_number_of_an_arm_over_wheels_is_by_the_arm():
    there = context("planetary-gears")
    assert list(space_faults(list(shapes(render(there, space_diagram(there), 0.0015).items)))) == []


def number_of(link, group):
    rings = (s for s in shapes(group.items) if isinstance(s, CircleShape) and s.pen.layer == "leader")
    return next(ring.centre for ring in rings if ring.tag.link == link)


def test_a_driven_levers_number_keeps_away_from_the_block_on_it():
    problem = """
        ground = { O = [0, 0], C = [280, 0] }
        links = { OE = 330, CB = 160 }
        sliders.B = { on = "OE" }
        drive = { link = "OE", angle = 28, speed = "5 rad/s ccw" }
        near.B = [140, 75]
    """
    group = diagram(problem, 0.004)
    (block,) = (s.centre for s in shapes(group.items) if getattr(s, "point", "") == "B")
    assert abs(number_of("OE", group) - block) > 12


def test_the_number_of_a_bar_that_crosses_a_plate_is_off_the_plate():
    group = diagram(FOUR_BAR + 'points.E = { on = "BC", distance = 220, angle = -24 }', 0.002)
    at = {s.point: s.centre for s in shapes(group.items) if isinstance(s, CircleShape)}
    plate = shapely.Polygon([(at[point].real, at[point].imag) for point in "BCE"])
    middle, number = (at["C"] + at["D"]) / 2, number_of("DC", group)
    assert plate.contains(shapely.Point(middle.real, middle.imag))
    assert not plate.contains(shapely.Point(number.real, number.imag))


def test_an_arrow_that_could_only_cross_another_link_is_left_to_the_statement():
    group = diagram("shaper", 0.008, "drive.angle=80")
    assert list(stray_arrows(group)) == []


@pytest.mark.parametrize(("wheel", "noun"), [("pinion", "rack"), ("roller", "bar")])
def test_a_block_that_a_plain_wheel_rolls_on_is_a_long_bar_clear_of_the_wheel(wheel, noun):
    there = context(f"""
        ground.O = [0, 0]
        wheels.{wheel} = {{ centre = "O", radius = 60 }}
        sliders.R = {{ through = [0, -60] }}
        contacts = [{{ disc = "{wheel}", against = {{ on = "R" }}, rolls = true }}]
        pose.R = 0
        drive = {{ link = "{wheel}", speed = "90 rpm ccw" }}
    """)
    drawn = list(shapes(render(there, space_diagram(there), 0.002).items))
    (rack,) = (s for s in drawn if isinstance(s, Polyline) and s.closed and s.pen.layer == "link")
    assert max(at.imag for at in rack.points) == pytest.approx(-30)
    assert max(at.real for at in rack.points) - min(at.real for at in rack.points) > 60
    assert list(space_faults(drawn)) == []
    assert list(roles(there.solved.mechanism).nouns.values()) == [noun]


def test_a_guides_slope_is_the_acute_angle_of_the_statement():
    problem = """
        ground.O = [0, 0]
        links = { OA = 60, AB = 250 }
        sliders.B = { through = "O", angle = 150 }
        drive = { link = "OA", angle = 70 }
        near.B = [-200, 120]
    """
    words = texts(diagram(problem, 0.003).items)
    assert "30°" in words
    assert "150°" not in words


@pytest.mark.parametrize("problem", ["compound-gear-train", "belt-drive", "rolling-wheel", "rack-and-pinion"])
def test_the_frames_number_is_on_no_wheel(problem):
    there = context(problem).with_methods(["centres"])
    drawn = list(shapes(render(there, space_diagram(there, construction=False)).items))
    (number,) = (s for s in drawn if isinstance(s, CircleShape) and s.tag.link == "ground")
    scale = render(there, space_diagram(there)).scale
    for disc in there.solved.mechanism.discs.values():
        centre = there.solved.space.frames[disc.body].place(0j)
        assert abs(number.centre * scale - centre) > disc.radius


def test_a_six_bars_question_has_a_crank_of_25_mm():
    pages = question_document(solved("stephenson-six-bar")).pages
    space = next(group for group in groups(pages[0].items) if group.view == "space")
    at = {shape.point: shape.centre for shape in shapes(space.items) if isinstance(shape, CircleShape)}
    assert abs(at["B"] - at["A"]) > 24.99


def bar(start, end, name):
    return Polyline((start, end), Pen("link", 0.7), tag=Tag(link=name))


def ring(at, name):
    return CircleShape(at, 2.0, Pen("leader", 0.25), "", Tag(link=name))


THIN = Pen("dimension", 0.18)
HEAD = Polyline((13j, 2 + 13.4j, 2 + 12.6j), Pen("dimension"), True, "#000000")
ARROW = Arc(0j, 8.0, math.pi / 2, 1.5, Pen("drive", 0.35), Tag(link="OA"))
BLOCK = Polyline((36 - 2j, 44 - 2j, 44 + 2j, 36 + 2j), Pen("link", 0.5), True, tag=Tag(link="slider B"))


@pytest.mark.parametrize(
    ("more", "kind"),
    [
        ([Arc(0j, 30.0, 0.0, 1.4, THIN, Tag(link="OA"))], ARC_ON_LINK),
        ([Polyline((-10 + 10j, 60 + 10j), THIN)], THROUGH),
        ([ring(23 + 20j, "OA")], ADRIFT),
        ([Arc(0j, 9.0, 0.0, math.pi / 2, THIN, Tag(link="OA"))], ONE_CURVE),
        ([Arc(0j, 13.0, 0.0, math.pi / 2, THIN, Tag(link="OA")), HEAD], ONE_CURVE),
        ([Text(-30 + 10j, (Run("60 rpm", 0, 0, 2.5),), tag=Tag(link="OA"))], SPEED_ASTRAY),
        ([ring(-3.3 + 10j, "OA"), Polyline((-6 + 0j, -6 + 20j), Pen("centre", 0.18))], HEMMED),
        ([ring(40 - 8j, "slider B"), Polyline((40 - 2.5j, 39 - 4j), Pen("hatch", 0.18))], BEHIND_GUIDE),
    ],
)
def test_the_audit_finds_each_fault(more, kind):
    links = [bar(0j, 40j, "OA"), bar(40j, 40 + 0j, "AB"), ARROW, BLOCK]
    assert list(space_faults(links)) == []
    assert {found for found, _, _ in space_faults([*links, *more])} == {kind}


def test_the_arc_that_finds_a_block_is_drawn_only_where_the_linkage_is_the_answer():
    def arcs(*methods):
        there = context("slider-crank")
        group = render(there, space_diagram(there.with_methods(methods)), 0.005)
        return sum(isinstance(s, Arc) and s.pen.layer == "construction" for s in shapes(group.items))

    assert (arcs("space"), arcs("space", "velocity")) == (1, 0)


@pytest.mark.parametrize("angle", [228, 229, 230, 231, 232, 233])
def test_a_link_goes_round_a_pin_that_is_not_its_own(angle):
    problem = """
        ground = { E = [0, 0], H = [420, 70] }
        links = { EF = 130, FG = 480, HG = 270 }
        drive = { link = "EF", speed = "85 rpm cw" }
        near.G = [215, 260]
    """
    drawn = shapes(diagram(problem, 0.006, f"drive.angle={angle}").items)
    coupler = next(s for s in drawn if isinstance(s, Polyline) and s.tag.link == "FG" and s.pen.width > 0.6)
    line = shapely.LineString([(at.real, at.imag) for at in coupler.points])
    assert 1.6 <= line.distance(shapely.Point(0, 0)) < 2.4
    assert abs(coupler.points[-1] - coupler.points[0]) == pytest.approx(480 / 6)


def test_an_inclined_slot_in_a_yoke_is_stated_and_marked_by_the_same_angle():
    problem = """
        ground.O = [0, 0]
        links.OA = 85
        sliders = { S = { through = "O" }, A = { on = "S", angle = 115 } }
        drive = { link = "OA", angle = 120, speed = "140 rpm cw" }
    """
    assert "65°" in texts(diagram(problem, 0.002).items)
    assert "the yoke's slot, which rises to the left at 65°" in plain(statement(context(problem)))


def test_a_reflex_angle_that_the_users_words_leave_out_is_marked_as_an_acute_one():
    assert "65°" in texts(diagram(FOUR_BAR, 0.002, "drive.angle=295", "text=See the figure.").items)
    assert "295°" in texts(diagram(FOUR_BAR, 0.002, "drive.angle=295", "text=AB is at 295°.").items)


def test_a_driven_cylinder_has_its_angle_and_its_arrow_clear_of_the_barrel():
    problem = """
        ground = { O = [0, 0], C = [0, 60] }
        links = { OP = "cylinder", CP = 210 }
        drive = { link = "OP", angle = 25, speed = "900 rpm cw" }
        near.P = [207, 97]
    """
    group = diagram(problem, 0.0025)
    assert "900 rpm" in said(group)
    assert "25°" in texts(group.items)
    arcs = [s for s in shapes(group.items) if isinstance(s, Arc) and s.pen.layer in ("drive", "dimension")]
    assert len(arcs) == 2
    assert min(arc.radius for arc in arcs) > 0.62 * 228 / 2.5
