"""What a lecturer would otherwise touch up by hand: titles, units, subscripts and unnamed lines."""

import re

import pytest

from kinedraft.page.items import Group, Polyline, Text, shapes
from kinedraft.problem.reader import loads
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.solved import solve

CHAIN = """
ground = {O2 = [0, 0], O4 = [30, 0]}
links = {O2A = 9, AB = 28, O4B = 16}
drive = {link = "O2A", angle = 65, speed = "200 rpm ccw"}
"""
ENGINE = """
ground.O = [0, 0]
links = {OA = 75, AB = 280}
sliders.B = {through = "O"}
drive = {link = "OA", angle = 130, speed = "1100 rpm ccw"}
"""
V_TWIN = """
find = ["a_B", "a_C"]
ground.O = [0, 0]
links = {OA = 55, AB = 200, AC = 200}
sliders = {B = {through = "O", angle = 135}, C = {through = "O", angle = 45}}
drive = {link = "OA", angle = 75, speed = "1800 rpm cw"}
"""
LEVER = """
methods = ["components"]
find = ["slip_A", "v_B"]
ground = {O = [0, 0], Q = [0, -280]}
links = {OA = 115, QB = 480}
sliders.A = {on = "QB"}
drive = {link = "OA", angle = 20, speed = "85 rpm cw"}
"""


def solution(text):
    return solution_document(solve(loads(text, "problem")))


def words(items):
    texts = (shape for shape in shapes(items) if isinstance(shape, Text))
    return ["".join(run.text for run in text.runs).replace("\xa0", " ") for text in texts]


def diagram(document, view):
    return next(item for item in document.pages[0].items if isinstance(item, Group) and item.view == view)


def everything(document):
    return " ".join(word for page in document.pages for word in words(page.items))


@pytest.mark.parametrize(("text", "title"), [(CHAIN, "Four-bar linkage"), (ENGINE, "Slider-crank mechanism")])
def test_a_problem_without_a_title_is_called_after_its_mechanism(text, title):
    assert solution(text).title == title


@pytest.mark.parametrize(("unit", "figures"), [("mm", "30"), ("cm", "30 cm"), ("in", "30 in")])
def test_a_dimension_has_its_unit_unless_that_is_the_millimetre(unit, figures):
    document = solution(f'units = "{unit}"\nmethods = ["velocity"]' + CHAIN)
    assert figures in words(diagram(document, "space").items)


def test_the_users_own_words_have_the_figures_subscripts():
    runs = solution('text = "The crank O2A turns about O2 on A4 paper."' + CHAIN).statement
    assert [run.text for run in runs if run.dy < 0] == ["2", "2"]
    assert "".join(run.text for run in runs) == "The crank O2A turns about O2 on A4 paper."


def test_american_notation_has_american_spelling():
    said = everything(solution('methods = ["centres"]\nsheet.notation = "american"' + CHAIN))
    assert "centers" in said
    assert "centre" not in said.lower()


@pytest.mark.parametrize(("title", "stroke"), [("Wiper", "forward"), ("Bar cutter", "cutting")])
def test_a_rocker_cuts_only_if_the_user_says_so(title, stroke):
    said = everything(solution(f'title = "{title}"\nmethods = ["extremes"]\nfind = ["cutting_time"]' + CHAIN))
    assert {word for word in ("forward", "cutting") if f"{word} stroke" in said} == {stroke}


def test_two_short_components_at_one_image_are_enlarged_and_both_named():
    document = solution(V_TWIN)
    assert {"aBAr", "aCAr"} <= set(words(document.pages[0].items))
    assert "is the line" not in everything(document)


def test_a_component_that_is_a_speck_even_in_its_detail_is_named_under_that():
    text = CHAIN.replace('ccw"', 'ccw", acceleration = "50 rad/s2 cw"') + "near.B = [21, -13]"
    assert "aBAr is only" in " ".join(
        words(diagram(solution('units = "cm"' + text), "acceleration-detail").items)
    )


def test_a_point_whose_vector_is_not_drawn_has_no_row_unless_it_is_asked_for():
    text = ENGINE.replace('ccw"', 'ccw", acceleration = "900 rad/s2 ccw"').replace("130", "50")
    for find in ("a_B", "a_A"):
        document = solution(f'find = ["{find}"]' + text)
        rows = {"".join(run.text for run in row[0]) for row in document.results}
        assert rows & {"aA", "aB"} <= set(words(diagram(document, "acceleration").items))
        assert find.replace("_", "") in rows


def test_kleins_two_shapes_stand_on_the_first_page_when_images_crowd_the_figure():
    text = 'methods = ["klein"]\nfind = ["v_G", "a_G"]\npoints.G = {on = "AB", along = 100}' + ENGINE
    document = solution(text)
    assert {"vG", "aG", "vB", "aB"} <= set(words(diagram(document, "klein-detail").items))
    assert diagram(document, "klein").scale <= 0.075 / 35


def test_a_velocity_that_is_worked_out_from_a_lever_is_drawn():
    assert "vB" in words(diagram(solution(LEVER), "components").items)


def test_the_offset_of_a_slanting_guide_is_dimensioned_square_to_it():
    text = ENGINE.replace('"O"}', '"O", angle = 25, offset = -40}')
    space = diagram(solution('methods = ["velocity"]' + text), "space")
    lines = [s.points for s in space.items if isinstance(s, Polyline) and s.pen.layer == "dimension"]
    spans = [(points[1] - points[0]) * space.scale for points in lines if len(points) == 2]
    assert "40" in words(space.items)
    # 40 mm at 115° to the horizontal.
    assert any(min(abs(span - way * (-0.016905 + 0.036252j)) for way in (1, -1)) < 1e-5 for span in spans)


def test_a_figure_that_will_be_drawn_on_has_its_lengths_listed():
    text = 'methods = ["klein"]\ntext = "Complete the construction, and find the acceleration of B."' + ENGINE
    said = words(question_document(solve(loads(text, "problem"))).pages[0].items)
    assert "280" not in said
    assert any("AB = 280" in line for line in said)


def test_parts_that_the_users_words_leave_unlettered_get_a_key():
    own = 'methods = ["velocity"]\ntext = "{}"'
    unlettered = everything(solution(own.format("A crank of 75 mm drives a rod of 280 mm.") + ENGINE))
    assert "In the figure, OA is the crank, AB the connecting rod and B the slider." in unlettered
    assert "In the figure" not in everything(solution(own.format("The crank OA drives the rod AB.") + ENGINE))


def test_both_of_two_equal_peaks_are_listed():
    # The exact acceleration of a piston with r = 85 and l = 270 is greatest at 142.939° and 217.061°.
    text = ENGINE.replace("75", "85").replace("280", "270")
    assert {"142.9°,", "217.1°"} <= set(words(solution('methods = ["cycle"]' + text).pages[0].items))


@pytest.mark.parametrize("more", ["", 'points.G = {on = "AB", along = 100}\nfind = ["a_G"]'])
def test_kleins_figure_has_an_acute_crank_angle(more):
    document = solution(f'methods = ["klein"]\n{more}' + ENGINE.replace("130", "40"))
    assert "40°" in words(diagram(document, "klein").items)


@pytest.mark.parametrize(("angle", "beyond"), [("130", True), ("45", False)])
def test_a_slowest_point_that_is_beyond_the_end_of_its_rod_is_said_to_be(angle, beyond):
    said = everything(solution('methods = ["velocity"]\nfind = ["vmin_AB"]' + ENGINE.replace("130", angle)))
    assert ("beyond B, the slowest point of AB itself" in said) == beyond


@pytest.mark.parametrize(("more", "shown"), [("", True), (" The guide is 330 mm above O.", False)])
def test_a_guide_that_the_users_words_do_not_place_is_dimensioned(more, shown):
    text = f'methods = ["velocity"]\ntext = "OA is 75 mm and AB 400 mm.{more}"' + ENGINE.replace("280", "400")
    space = diagram(solution(text.replace('through = "O"', "through = [0, 330]")), "space")
    assert ("330" in words(space.items)) == shown


def test_the_end_of_a_scissor_arm_is_laid_off_on_a_named_line():
    text = """
    methods = ["space"]
    ground.A = [0, 0]
    links = {AC = 1400, BM = 700}
    points.M = {on = "AC", along = 700}
    sliders.B = {through = "A"}
    drive = {slider = "B", position = 1150, speed = "-80 mm/s"}
    """
    assert re.search(r"Lay off AC = 1400 mm [^.]*(\.\d[^.]*)?on AM produced", everything(solution(text)))


@pytest.mark.parametrize(("more", "shown"), [("", True), (" O4 is 30 mm from O2.", False)])
def test_a_pivot_that_the_users_words_do_not_place_brings_every_size(more, shown):
    text = f'methods = ["velocity"]\ntext = "The links are 9 mm, 28 mm and 16 mm long.{more}"' + CHAIN
    assert ("Sizes in mm" in everything(solution(text))) == shown


@pytest.mark.parametrize("angle", ["115°", "65°"])
def test_a_guides_angle_reads_as_in_the_users_words(angle):
    text = f'methods = ["velocity"]\ntext = "The guide is at {angle} to the horizontal."'
    space = diagram(
        solution(text + ENGINE.replace('"O"}', '"O", angle = 115}').replace("130", "20")), "space"
    )
    assert {"115°", "65°"} & set(words(space.items)) == {angle}


@pytest.mark.parametrize("angle", [35, 65, 115, 295])
@pytest.mark.parametrize(("crank", "rod"), [(75, 280), (115, 483), (120, 500)])
def test_kleins_two_shapes_never_cost_the_crank_its_length(crank, rod, angle):
    text = ENGINE.replace("75", str(crank)).replace("280", str(rod)).replace("130", str(angle))
    document = solution('methods = ["klein"]\nfind = ["a_G"]\npoints.G = {on = "AB", along = 90}' + text)
    assert crank / 1000 / diagram(document, "klein").scale >= 35


@pytest.mark.parametrize(("stroke", "short"), [(280, True), (400, False)])
def test_a_designed_lever_that_its_block_overruns_is_said_to_be_short(stroke, short):
    # For a ratio of 1.7 the crank is 260 sin 23.3° = 103 mm, and the lever is 1.26 strokes long.
    text = f"""
    ground = {{F = [0, 0], O = [0, 260]}}
    links = {{OC = "?", FE = "?"}}
    sliders.C = {{on = "FE"}}
    drive.link = "OC"
    given = {{time_ratio = 1.7, stroke_E = {stroke}}}
    """
    assert (
        "travels to 363 mm from F, so the slot must run on beyond E" in everything(solution(text))
    ) == short


@pytest.mark.parametrize(("angle", "speck"), [("76", True), ("40", False)])
def test_an_answer_too_short_for_a_ruler_is_said_to_be(angle, speck):
    # With a rod of 3.73 cranks the piston's acceleration passes through zero at about 76.2°.
    said = everything(solution('find = ["a_B"]' + ENGINE.replace("130", angle)))
    assert ("A ruler cannot measure aB" in said) == speck


@pytest.mark.parametrize(
    ("find", "angle", "sentence"),
    [
        # The rod stops turning at 90°, and its angular acceleration is zero at a dead centre.
        ("omega_AB", "89.7", "A ruler cannot measure ωAB"),
        ("omega_AB", "88.5", "ωAB comes from a very short line"),
        ("alpha_AB", "179.7", "A ruler cannot measure αAB"),
        ("a_B", "75", "aB comes from a very short line"),
        ("omega_AB", "60", ""),
    ],
)
def test_an_answer_that_rests_on_a_very_short_line_is_said_to(find, angle, sentence):
    said = everything(solution(f'find = ["{find}"]' + ENGINE.replace("130", angle)))
    assert sentence in said
    assert ("By hand, expect" in said) == bool(sentence)
