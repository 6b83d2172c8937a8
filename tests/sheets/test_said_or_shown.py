"""What a figure has no room to show is said in words, and the words agree with the statement."""

import math
import re
from itertools import takewhile

import pytest

from kinedraft.page.items import Arc, CircleShape, Polyline, groups
from kinedraft.problem.model import SheetOptions
from kinedraft.sheets.question_sheet import question_document
from kinedraft.sheets.style import Style
from support.audit_reading import stray_arrows
from support.linkages import CAM_AND_ROCKER
from support.sheets import drawn, solved, texts, words

PRESS = """
find = ["v_D", "a_D"]
ground = {O = [0, 0], C = [-300, 230]}
links = {OA = 80, AB = 260, CB = 240, BD = 260}
sliders.D = {through = "C", angle = 90}
drive = {link = "OA", angle = 320, speed = "50 rpm ccw"}
near = {B = [-190, 15], D = [-300, -220]}
"""
CRUSHER = """
ground = {O = [0, 0], D = [330, -420]}
links = {OA = 70, AB = 560, DB = 310}
points.J = {on = "AB", along = 380, across = -120}
drive = {link = "OA", angle = 40, speed = "220 rpm ccw"}
near.B = [35, -515]
"""
WHITWORTH = """
find = ["v_R", "a_R"]
ground = {O = [0, 0], A = [-70, 0]}
links = {AB = 160, OB = "slotted", CR = 330}
points.C = {on = "OB", along = -110}
sliders.R = {through = "O", angle = 90}
drive = {link = "AB", angle = 140, speed = "60 rpm cw"}
near.R = [0, -380]
"""
KLEIN = """
methods = ["klein"]
find = ["v_G", "a_G", "a_B"]
ground.O = [0, 0]
links = {OA = 60, AB = 215}
points.G = {on = "AB", along = 75}
sliders.B = {through = "O"}
drive = {link = "OA", angle = "145 deg from IDC", speed = "1600 rpm ccw"}
"""
YOKE = """
methods = ["components"]
find = ["v_Y"]
ground.O = [0, 0]
links.OA = 90
sliders = {Y = {through = "O"}, A = {on = "Y", angle = 90}}
drive = {link = "OA", angle = 35, speed = "12 rad/s ccw"}
"""
MIXER = """
methods = ["loci"]
ground = {O = [0, 0], Q = [150, -60]}
links = {OA = 45, AB = 150, QB = 110}
points.P = {on = "AB", distance = 210, angle = -20}
drive = {link = "OA", angle = 90}
near.B = [150, 50]
"""
TAPPET = """
methods = ["equivalent"]
find = ["v_F", "a_F"]
ground.O = [0, 0]
links.OC = 18
discs.cam = {on = "OC", centre = "C", radius = 42}
sliders.F = {through = "O", angle = 90}
contacts = [{disc = "cam", against = {on = "F", angle = 90}}]
drive = {link = "OC", angle = 30, speed = "400 rpm cw"}
"""


def figure(document, view):
    return next(group for page in document.pages for group in groups(page.items) if group.view == view)


def test_a_crank_too_short_for_its_number_has_it_under_the_caption():
    lettering = texts(figure(drawn(CRUSHER, "sheet.space_scale=1:6"), "space").items)
    assert "2" not in lettering
    assert "OA is link 2." in lettering


def test_a_vector_that_leaves_a_detail_beside_another_is_named_on_the_diagram_itself():
    document = drawn(WHITWORTH)
    assert "aB4Or" in "".join(texts(figure(document, "acceleration").items))
    assert "aB4Or" not in texts(figure(document, "acceleration-detail").items)


def test_kleins_arrow_is_on_the_crank_produced_where_the_chord_runs_along_the_crank():
    klein = figure(drawn(KLEIN, "drive.angle=76 deg from IDC"), "klein")
    (arrow,) = (item for item in klein.items if isinstance(item, Arc) and item.pen.layer == "drive")
    assert arrow.sweep > 0
    assert (arrow.start + arrow.sweep / 2) % math.tau == pytest.approx(math.radians(76), abs=0.1)


def test_the_steps_call_a_yoke_a_yoke():
    said = words(drawn(YOKE))
    assert "slot in the yoke" in said
    assert "block at Y" not in said


@pytest.mark.parametrize(("speed", "way"), [("1 rpm cw", "clockwise"), ("1 rpm ccw", "anticlockwise")])
def test_the_steps_say_which_way_the_positions_are_numbered(speed, way):
    assert f"numbered {way} from" in words(drawn(MIXER, f"drive.speed={speed}"))


def test_an_equivalent_linkage_with_a_block_keeps_the_drives_arrow():
    linkage = figure(drawn(TAPPET), "equivalent")
    assert any(item.pen.layer == "drive" for item in linkage.items)
    assert "30°" not in texts(linkage.items)


def test_kleins_table_has_the_lines_that_a_points_rates_are_read_from():
    lettering = texts(drawn(KLEIN).pages[0].items)
    assert {"OG1", "OG2"} <= set(lettering)


def test_a_drive_that_cannot_turn_fully_is_said_to_swing():
    assert "swings about A" in words(drawn("double-rocker"))
    assert "swings about" not in words(drawn(PRESS))


def test_the_line_of_centres_of_a_cam_and_its_roller_is_drawn():
    space = figure(drawn(CAM_AND_ROCKER), "space")
    over_the_discs = takewhile(
        lambda item: not (isinstance(item, CircleShape) and item.radius > 5), reversed(space.items)
    )
    lines = [item.points for item in over_the_discs if isinstance(item, Polyline) and len(item.points) == 2]
    assert any(abs(end - start) * space.scale == pytest.approx(0.048 + 0.015) for start, end in lines)


def test_kleins_approximations_say_what_their_letters_stand_for():
    said = words(drawn(KLEIN)).replace("\u00a0", " ")
    assert "Here r = OA, n = AB/OA = 3.583 and θ = 145°. Signs are left out." in said
    assert "Signs are left out" not in words(
        drawn(KLEIN, "drive.angle=30 deg from IDC", "drive.speed=90 rpm cw")
    )


@pytest.mark.parametrize(
    ("problem", "view", "angle"), [(KLEIN, "klein", "145°"), (YOKE, "components", "35°")]
)
def test_a_construction_on_the_mechanism_shows_the_stated_angle(problem, view, angle):
    assert angle in texts(figure(drawn(problem), view).items)


def test_directions_have_their_datum_only_where_one_is_an_angle():
    assert "Directions are anticlockwise from →." in words(drawn(PRESS))
    assert "Directions are counterclockwise" in words(drawn(PRESS, "sheet.notation=american"))
    assert "Directions are" not in words(drawn(YOKE, "drive.angle=90"))


def test_a_yokes_slot_is_long_enough_for_its_crank_to_turn():
    group = figure(drawn(YOKE, "drive.angle=10"), "components")
    outlines = [item.points for item in group.items if isinstance(item, Polyline) and item.closed]
    tallest = max(max(p.imag for p in points) - min(p.imag for p in points) for points in outlines)
    assert tallest * group.scale > 2 * 0.090


def test_the_coincident_point_on_a_piston_rod_is_explained():
    assert "is the point of link 2 that is at" in " ".join(
        texts(figure(drawn("hydraulic-boom"), "space").items)
    )
    assert "is the point of link" not in " ".join(texts(figure(drawn(WHITWORTH), "space").items))


LEVER = """
methods = ["components"]
find = ["v_E"]
ground = {Q = [0, 0], O = [0, 200]}
links = {OB = 100, QE = 450}
sliders.B = {on = "QE"}
drive = {link = "OB", angle = 90, speed = "6 rad/s cw"}
"""


def test_components_work_out_the_velocity_of_a_levers_end():
    # The block is at the top, 300 mm from Q, and moves square to the lever at 0.6 m/s.
    said = words(drawn(LEVER)).replace("\u00a0", " ")
    assert "2 rad/s × 0.45 m = 0.900 m/s" in said
    assert "Velocity diagram" not in said


def test_components_bring_the_polygon_for_a_velocity_that_they_do_not_find():
    assert "Velocity diagram" in words(drawn(KLEIN, 'methods=["components"]', 'find=["v_G"]'))


def test_a_chain_whose_two_cranks_both_revolve_is_no_toggle():
    slotter = """
    ground = {A = [0, 0], D = [50, 0]}
    links = {AB = 125, BC = 140, DC = 135, CE = 420}
    sliders.E = {through = "D", angle = 90}
    drive = {link = "AB", angle = 75, speed = "48 rpm cw"}
    near = {C = [165, 70], E = [50, -330]}
    """
    assert "In a drag-link mechanism" in words(drawn(slotter))
    assert "In a toggle mechanism" in words(drawn(PRESS))


def test_a_pose_that_is_not_given_keeps_the_crank_clear_of_its_lever():
    shaper = """
    methods = ["extremes"]
    ground = {A = [0, 0], O = [0, 320]}
    links = {OB = 127, AD = 568}
    sliders.B = {on = "AD"}
    drive.link = "OB"
    near.D = [0, 570]
    """
    frames = solved(shaper).space.frames
    assert abs((frames["OB"].turn / frames["AD"].turn).imag) > math.sin(math.radians(19))


@pytest.mark.parametrize(
    ("text", "repeated"), [("A press.", True), ("Draw the velocity diagram and find the speed of D.", False)]
)
def test_a_question_adds_its_task_only_if_the_users_text_sets_none(text, repeated):
    assert ("Task" in words(question_document(solved(PRESS, f'text="{text}"')))) is repeated


@pytest.mark.parametrize(("near", "warned"), [("[200, -145]", True), ("[250, 150]", False)])
def test_a_question_on_centres_says_if_one_is_off_the_sheet(near, warned):
    chain = f"""
    methods = ["centres"]
    ground = {{A = [0, 0], D = [240, 0]}}
    links = {{AB = 90, BC = {260 if warned else 150}, DC = 150}}
    drive = {{link = "AB", angle = {75 if warned else 40}, speed = "9 rad/s ccw"}}
    near.C = {near}
    """
    assert ("Not every centre" in words(question_document(solved(chain)))) is warned


def test_a_link_that_is_asked_for_by_another_name_is_listed_once():
    lettering = texts(drawn(WHITWORTH, 'find=["omega_OC"]', 'methods=["velocity"]').pages[0].items)
    assert lettering.count("ωOB") == 1


def test_a_point_of_contact_is_explained():
    assert "T is the point of contact." in words(drawn("rolling-wheel"))


def test_a_wheel_is_placed_from_the_one_fixed_point_without_coordinates():
    wheel = """
    ground.G = [0, 0]
    wheels.wheel = {centre = "C", radius = 180}
    contacts = [{disc = "wheel", against = {through = "G"}, rolls = true}]
    pose.C = [90, 180]
    drive = {link = "wheel", speed = "7 rad/s cw"}
    """
    said = words(drawn(wheel)).replace("\u00a0", " ")
    assert "C is 90 mm to the right of and 180 mm above G" in said
    assert "Coordinates" not in said


def test_the_place_of_a_traced_point_is_among_the_results():
    document = drawn(MIXER, 'find=["x_P"]')
    assert not document.notices
    assert "xP" in texts(document.pages[0].items)


ROLLING_FOLLOWER = """
find = ["v_R", "a_R"]
ground.O = [0, 0]
links.OC = 26
sliders.R = {through = "O", angle = 90}
wheels.roller = {centre = "R", radius = 18}
discs.cam = {on = "OC", centre = "C", radius = 60}
contacts = [{disc = "roller", against = "cam", rolls = true}]
drive = {link = "OC", angle = 90, speed = "10 rad/s ccw"}
"""


def test_a_rolling_followers_diagram_is_that_of_the_line_of_centres():
    # At the top of the lift R is at rest, so the roller's rim moves with the cam's: 10 × 86 mm ÷ 18 mm.
    document = drawn(ROLLING_FOLLOWER)
    assert "= −47.8 rad/s" in words(document).replace("\u00a0", " ")
    assert not [text for text in texts(figure(document, "acceleration").items) if text.startswith("t")]


def test_the_contact_of_a_rolling_follower_is_drawn_when_it_is_asked_for():
    lettering = texts(figure(drawn(ROLLING_FOLLOWER, 'find=["v_T"]', "drive.angle=40"), "velocity").items)
    assert "t" in lettering


def test_a_sliding_velocity_whose_head_is_buried_at_the_pole_has_a_second_one():
    swivel = """
    methods = ["velocity"]
    ground = {O = [0, 0], Q = [210, -50]}
    links = {OA = 75, AE = 380}
    sliders.Q = {on = "AE"}
    drive = {link = "OA", angle = 65, speed = "130 rpm cw"}
    """
    for angle, count in ((65, 2), (20, 1)):
        group = figure(drawn(swivel, f"drive.angle={angle}"), "velocity")
        fills = [item.fill for item in group.items if isinstance(item, Polyline) and len(item.points) == 3]
        assert fills.count(Style(SheetOptions()).sliding.colour) == count


@pytest.mark.parametrize(("said", "marked"), [("35° below the horizontal", "35°"), ("at 215°", "215°")])
def test_the_figure_marks_the_angle_that_the_users_text_gives(said, marked):
    document = drawn(PRESS, "drive.angle=215", f'text="The crank is {said}."', 'methods=["space"]')
    assert [text for text in texts(figure(document, "space").items) if text.endswith("°")] == [marked]


def test_at_dead_centre_the_drives_arrow_keeps_off_the_rod():
    document = drawn("slider-crank-dead-centre", 'methods=["centrodes"]')
    assert not list(stray_arrows(figure(document, "centrodes")))


def test_kleins_figure_at_a_dead_centre_says_which_line_is_the_answer():
    said = words(drawn(KLEIN, "drive.angle=0")).replace("\u00a0", " ")
    caption = " ".join(texts(figure(drawn(KLEIN, "drive.angle=0"), "klein").items)).replace("\u00a0", " ")
    assert "close up to lines" in said
    assert "aB = ω² × NO." in caption


def test_the_first_page_says_where_a_second_method_is():
    document = drawn("crank-rocker", 'methods=["mobility", "inversions"]', "find=[]")
    said = " ".join(texts(document.pages[0].items)).replace("\u00a0", " ")
    sheet = int(re.search(r"The next part, “Inversions.*”, is on sheet (\d)", said)[1])
    assert "inversions" in [group.view for group in groups(document.pages[sheet - 1].items)]
    assert "and find the mobility. Draw and name" in said
