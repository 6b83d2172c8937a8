"""Data entered as a question states them. Expected values are closed forms."""

import cmath
import math

import pytest

import kinedraft
from kinedraft.errors import InputError
from kinedraft.problem.reader import loads
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.solved import solve
from support.problems import ENGINE, FOUR_BAR, answers, changed, refusal

UNPOSED = ENGINE.replace("angle = 45\n", "")
SLOTTED = """\
ground = { O = [0, 0], A = [0, 250] }
links = { AB = 100, OB = "slotted" }
pose = { AB = 0 }
drive = { slider = "B", speed = "1 m/s" }
"""
WHEEL = """\
wheels.wheel = { centre = "C", radius = 500 }
points.P = { on = "wheel", distance = 500, angle = 90 }
contacts = [{ disc = "wheel", against = { through = [0, 0] }, rolls = true }]
drive = { point = "C", speed = "3 m/s to the left", acceleration = "2 m/s^2 retarding" }
"""


def statement(text, *overrides, question=False):
    document = (question_document if question else solution_document)(solve(changed(text, *overrides)))
    return "".join(run.text for run in document.statement).replace("\u00a0", " ")


def length(problem, link):
    start, end = problem.mechanism.bodies[link].points.values()
    return abs(end - start)


def test_a_length_follows_the_link_that_it_names_whatever_the_order():
    text = ENGINE.replace("OC = 100\nCP = 400", 'CP = "4*CO"\nOC = "200/2"')
    assert length(loads(text), "CP") == pytest.approx(0.4)
    assert length(changed(text, "links.OC=60"), "CP") == pytest.approx(0.24)
    assert length(changed(text, "links.CP=OC + 3 cm"), "CP") == pytest.approx(0.13)


def test_a_sum_may_name_the_frame_and_may_place_a_point():
    problem = changed(FOUR_BAR, "links.BC=AD", 'ground.D=["100*cos(30)", "AB + 10"]')
    assert problem.mechanism.ground.points["D"] == pytest.approx(cmath.rect(0.1, math.pi / 6))
    assert length(problem, "BC") == pytest.approx(0.1)


def test_a_length_in_terms_of_itself_is_refused():
    assert "in terms of itself" in refusal(ENGINE, "links.OC=CP/4", "links.CP=4*OC")


def test_a_quoted_sum_is_worked_out():
    text = 'text = "The rod is {links.CP}, or {links.CP} cm, and {drive.link} turns at {drive.speed}."\n'
    problem = changed(text + ENGINE, "links.CP=3.5*OC", "drive.speed=2*150 rpm cw")
    assert problem.text == "The rod is 350 mm, or 35 cm, and OC turns at 300 rpm cw."


def test_a_statement_that_spells_out_a_length_is_stale_when_the_link_it_follows_changes():
    text = 'text = "The rod is 400 mm long."\n' + ENGINE.replace("CP = 400", 'CP = "4*OC"')
    assert changed(text, "links.OC=50").text is None
    assert changed(text, "drive.angle=10").text


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ('"links.CP" = { from = "3*OC", to = "4*OC", step = 0.5 }', ("3*OC", "3.5*OC", "4*OC")),
        ('"links.OC" = { from = "90.5/2", to = "95.5/2", step = 2.5 }', (45.25, 47.75)),
        ('"pose.P" = { from = "10 mm from IDC", to = 20, step = 10 }', ("10 mm from IDC", "20 mm from IDC")),
    ],
)
def test_ranges_of_the_new_forms(line, values):
    assert list(loads(f"{UNPOSED}[vary]\n{line}").vary.values()) == [values]


@pytest.mark.parametrize(
    ("typed", "taken", "other"), [("150-40/2", 170, 130), ("2x102", 200, 204), ("2000*10-1", 200, 19999)]
)
def test_a_number_that_looks_like_a_sum_keeps_its_meaning_and_the_notice_gives_the_other(typed, taken, other):
    problem = changed(ENGINE, f'links.CP="{typed}"')
    assert length(problem, "CP") == pytest.approx(taken / 1000)
    again = changed(ENGINE, f"links.CP={problem.notices[0].rpartition(': ')[2].rstrip('.')}")
    assert (length(again, "CP"), again.notices) == (pytest.approx(other / 1000), ())


@pytest.mark.parametrize("offset", [0, 60, -35])
@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("words", ["from IDC", "before TDC", "after ODC", "before BDC"])
def test_piston_travel_is_on_the_stroke_that_leaves_the_dead_centre(offset, sense, side, words):
    overrides = [f"pose.P=30 mm {words}", f"drive.speed={sense} rad/s", f"sliders.P.offset={offset}"]
    motion = solve(changed(UNPOSED, *overrides, f"near.P=[{400 * side}, 0]")).motion.points["P"]
    outer = words[-3] in "IT"
    dead = math.sqrt((500 if outer else 300) ** 2 - offset**2)
    assert side * motion.position.real * 1000 == pytest.approx(dead - 30 if outer else dead + 30)
    assert (side * motion.velocity.real < 0) == (outer != words.startswith("before"))


@pytest.mark.parametrize("typed", ["1/4 stroke from IDC", "25 % of the stroke from TDC", "OC/2 от ВМТ"])
def test_travel_as_a_share_of_the_stroke(typed):
    assert solve(changed(UNPOSED, f"pose.P={typed}")).motion.sliders["P"].position == pytest.approx(0.45)


def test_travel_beyond_the_stroke_is_refused():
    assert "its stroke is 200 mm" in refusal(UNPOSED, "pose.P=250 mm from IDC")


def test_a_crank_pins_speed_drives_its_crank():
    drive = 'drive={point="C", angle=45, speed="2 m/s cw", acceleration="5 m/s^2 increasing"}'
    crank = answers(ENGINE, drive)["links"]["OC"]
    assert (crank["angle"], crank["omega"], crank["alpha"]) == pytest.approx((45, -20, -50))


def test_a_wheels_centre_drives_it_wherever_it_has_got_to():
    data = answers('find = ["v_P", "a_P"]\n' + WHEEL)
    assert (data["links"]["wheel"]["omega"], data["links"]["wheel"]["alpha"]) == pytest.approx((6, -4))
    assert data["find"] == pytest.approx({"v_P": 6, "a_P": math.hypot(4, 18)})


@pytest.mark.parametrize(("words", "sign"), [("to the right", 1), ("up", -1), ("towards A", -1)])
def test_any_point_has_the_speed_and_the_acceleration_along_its_path_that_are_stated(words, sign):
    overrides = ['points.E={on="BC", along=50, across=30}', "drive.point=E", f"drive.speed=0.4 m/s {words}"]
    point = answers(FOUR_BAR, *overrides, "drive.acceleration=2 m/s^2 retarding")["points"]["E"]
    velocity, acceleration = (complex(*point[rate]) for rate in ("velocity", "acceleration"))
    assert (abs(velocity), math.copysign(1, velocity.real)) == pytest.approx((0.4, sign))
    assert (acceleration / velocity * 0.4).real == pytest.approx(-2)


def test_a_point_at_rest_cannot_drive():
    with pytest.raises(InputError, match="P is at rest at this instant"):
        solve(changed(ENGINE, "drive.point=P", "drive.angle=0", "drive.speed=1 m/s to the left"))


@pytest.mark.parametrize(
    ("words", "sign"), [("outwards", 1), ("towards O", -1), ("downwards", -1), ("to the right", 1)]
)
def test_directions_in_a_turning_slot(words, sign):
    data = answers(SLOTTED, f"drive.speed=2 m/s {words}", "drive.acceleration=3 m/s^2 inwards")
    assert (data["sliders"]["B"]["velocity"], data["sliders"]["B"]["acceleration"]) == pytest.approx(
        (2 * sign, -3)
    )


def test_a_direction_across_the_guide_is_refused():
    with pytest.raises(InputError, match=r"drive\.speed: .* right angles"):
        solve(changed(UNPOSED, 'drive={point="P", position=420, speed="1 m/s up"}'))


def test_offsets_and_angles_in_words():
    worded = changed(ENGINE, "sliders.P.offset=2 cm below", "drive.angle=vertically downwards")
    assert worded.mechanism == changed(ENGINE, "sliders.P.offset=-20", "drive.angle=270").mechanism


@pytest.mark.parametrize("question", [False, True])
def test_the_statement_gives_the_data_as_they_were_stated(question):
    words = statement(UNPOSED, "pose.P=10 mm from IDC", question=question)
    assert "P has moved 10 mm from inner dead centre" in words
    words = statement(WHEEL, question=question)
    assert "C moves to the left at 3 m/s, slowing along its path at 2 m/s²" in words
    assert "rad/s" not in words


@pytest.mark.parametrize("name", ["D'", "D′", "D’", "D2'", "D''"])
def test_a_primed_point_needs_no_quotes_and_can_be_set_and_quoted(name):
    text = f'title = "{{links.{name}C}}"\nfind = ["omega_{name}C"]\n' + FOUR_BAR.replace("D", name)
    problem = changed(text, f"links.{name}C=90", f"ground.{name}=[160, 0]")
    plain = changed('find = ["omega_DC"]\n' + FOUR_BAR, "links.DC=90", "ground.D=[160, 0]")
    assert problem.title == "90 mm"
    assert solve(problem).result(problem.find[0]).value == solve(plain).result(plain.find[0]).value


def test_a_file_wholly_in_cyrillic_keeps_its_letters():
    cyrillic = (
        UNPOSED.translate(str.maketrans("OCP", "ОСР"))
        + '[pose]\n"ОС" = "30 deg from IDC"\n[near]\nР = [480, 0]'
    )
    data = answers(cyrillic)
    assert (list(data["points"]), data["notices"]) == (["О", "С", "Р"], [])


@pytest.mark.parametrize(
    ("typed", "mixed"),
    [
        ("BC = 150", "ВС = 150"),
        ("BC = 150", "ΒC = 150"),
        ('"AB"', '"АВ"'),
        ("[ground]", 'find = "v_С"\n[ground]'),
    ],
)
def test_look_alikes_are_one_point_where_the_file_would_be_refused(typed, mixed):
    data = answers('title = "Шарнир А"\n' + FOUR_BAR.replace(typed, mixed), "links.BC=140")
    assert data["points"] == answers(FOUR_BAR, "links.BC=140")["points"]
    assert "spelt in Latin" in data["notices"][0]


def test_look_alikes_stay_apart_in_a_file_that_solves_so():
    data = answers(FOUR_BAR + '[points]\n"С" = { on = "BC", along = 50 }')
    assert {"C", "С"} <= data["points"].keys()
    loose = answers(FOUR_BAR.partition("[drive]")[0].replace("DC", "DС"), "methods=mobility")
    assert loose["mobility"]["kutzbach"] == 3
    assert "different points" in loose["notices"][0]


def test_a_student_may_answer_in_either_alphabet(tmp_path):
    (tmp_path / "chain.toml").write_text(FOUR_BAR.replace("BC", "ВС"), encoding="utf-8")
    marks = kinedraft.check(
        tmp_path / "chain.toml", {"v_В": "0,503 м/с", "ω_АB": "12,6 1/с по часовой стрелке"}
    )
    assert marks.ok


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize(
    ("words", "turned"),
    [
        ("30 mm from IDC", 60),
        ("25 % before TDC", -60),
        ("1/4 stroke from ODC", 240),
        ("0 from IDC", 0),
        ("120 from TDC", 180),
    ],
)
def test_the_travel_of_a_yoke(sense, words, turned):
    yoke = """ground = { O = [0, 0] }
    links = { OB = 60 }
    sliders = { Y = { through = "O" }, B = { on = "Y", angle = 90 } }
    drive = { link = "OB" }"""
    crank = solve(changed(yoke, f"pose.Y={words}", f"drive.speed={sense} rad/s")).motion.points["B"].position
    assert crank == pytest.approx(cmath.rect(0.06, sense * math.radians(turned)), abs=1e-8)


def test_a_number_of_teeth_may_be_a_sum():
    gears = 'wheels = { A = { teeth = 20 }, B = { teeth = "3*20 - 10" } }\n'
    gears += 'contacts = [{ disc = "A", against = "B" }]'
    assert answers(gears, 'drive={link="A", speed="5 rad/s"}')["links"]["B"]["omega"] == pytest.approx(-2)
