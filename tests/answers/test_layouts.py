"""Class files whose shape invites a wrong reading, all for the slotted-lever template.

Its answers are v_D = 0.629 m/s to the right, a_D = 1.98 m/s² to the left, ω_OC = 1.35 rad/s clockwise and
α_OC = 2.80 rad/s² anticlockwise.
"""

import pytest

import kinedraft
from kinedraft.answers.columns import ColumnReader, SetQuestion
from kinedraft.answers.header import Column
from kinedraft.problem.reader import load


@pytest.fixture
def check(tmp_path):
    def check(text, **options):
        (tmp_path / "class.csv").write_text(text, encoding="utf-8")
        return kinedraft.check("slotted-lever", tmp_path / "class.csv", **options)

    return check


def marked(marks):
    """Each student, with + for a right answer and - for a wrong one, in the order of the columns."""
    students = marks.to_dict()["students"]
    return " ".join(s["student"] + "".join("+" if a["ok"] else "-" for a in s["answers"]) for s in students)


@pytest.mark.parametrize(
    ("heading", "meaning"),
    [
        ("Given v_B = 0.63 m/s, find the velocity of D (m/s)", "v_D in m/s"),
        ("The velocity of B is 0.63 m/s. Find the acceleration of D.", "a_D"),
        ("Find the acceleration of D using v_D", "a_D"),
        ("Using your value of v_D, find the angular velocity of link OC (rad/s)", "omega_OC in rad/s"),
        ("The crank turns at 60 (rpm). Find v_D (mm/s)", "v_D in mm/s"),
        ("If the speed of the crank is 60 rpm, what is the velocity of D in m/s?", "v_D in m/s"),
        ("Find v_D. Give your answer in mm/s.", "v_D in mm/s"),
        ("v_D is 0.63 m/s. Find the velocity of the middle of the lever (m/s)", "not marked"),
        ("omega_OC (rad/s, negative if clockwise)", "omega_OC in rad/s, ccw positive"),
        ("omega_OC (rad/s, cw +, ccw -)", "omega_OC in rad/s, cw positive"),
        ("omega_OC (rad/s) (take clockwise as positive)", "omega_OC in rad/s, cw positive"),
        ("Find omega_OC in rad/s. Enter clockwise as a negative number.", "omega_OC in rad/s, ccw positive"),
        ("omega_OC (rad/s, cw or ccw)", "omega_OC in rad/s"),
        ("What is the direction of the velocity of D?", "sense of v_D"),
        ("Sense of rotation [omega_OC]", "sense of omega_OC"),
        ("Explain how you found v_D", "copied"),
    ],
)
def test_a_heading_is_read_by_what_it_asks(heading, meaning):
    problem = load("slotted-lever")
    role = ColumnReader([SetQuestion(problem.mechanism, problem.find)]).role(heading)
    assert Column("A", heading, role).meaning == meaning


LAYOUTS = {
    "a grid of senses": (
        "Roll No,omega_OC (rad/s),alpha_OC (rad/s^2),Sense [omega_OC],Sense [alpha_OC]\n"
        "1,1.35,2.8,Clockwise,Anti-clockwise\n2,1.35,2.8,Anticlockwise,Anticlockwise\n",
        "1++ 2-+",
    ),
    "a sense asked in words": (
        "Roll No,omega_OC (rad/s),Does it turn clockwise or anticlockwise?\n1,1.35,Clockwise\n2,1.35,ACW\n",
        "1+ 2-",
    ),
    "a form with sections": (
        "Email,Batch,v_D (m/s),direction,v_D (mm/s),direction\na@x,A,0.63,right,,\nb@x,B,,,630,right\n"
        "c@x,B,,,630,left\n",
        "a@x+ b@x+ c@x-",
    ),
    "Moodle with the questions' words": (
        "Email address,Question 1,Response 1,Right answer 1\n"
        "a@x,Find the velocity of D in m/s.,0.63,0.629\nb@x,Find the velocity of D in m/s.,0.9,0.629\n",
        "a@x+ b@x-",
    ),
    "an ID number that some lack": (
        "Surname,First name,ID number,Email address,v_D (m/s)\nLee,Ann,ME1,a@x,0.63\nLee,Bo,,b@x,0.9\n",
        "ME1+ b@x-",
    ),
    "a second table in another order": (
        "Batch A\nRoll No,v_D (m/s),a_D (m/s^2)\n1,0.63,3.4\n2\nBatch B\nRoll No,a_D (m/s^2),v_D (mm/s)\n"
        "3,2.0,630\nSignature of the examiner\n",
        "1+- 2 3++",
    ),
    "tables side by side": (
        "Sl,Roll No,v_D (m/s),,Sl,Roll No,v_D (mm/s)\n1,11,0.63,,3,13,630\n2,12,0.9\n",
        "11+ 12- 13+",
    ),
    "an absent student known by name": ("Name,v_D (m/s)\nAnn,0.63\nBo\nCy,AB\n", "Ann+ Bo Cy"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_is_read_rightly(check, name):
    text, expected = LAYOUTS[name]
    marks = check(text)
    assert marked(marks) == expected
    assert not any(student["unreadable"] for student in marks.to_dict()["students"])


def test_the_parts_of_a_response_are_columns_of_their_own(check):
    text = "ID number,Response 1\nME1,part 1: 0.63 m/s; part 2: 3.4 m/s^2\nME2,part 1: ; part 2: 2 m/s^2\n"
    with pytest.raises(
        kinedraft.InputError, match=r'"Response 1 part 1=v_D" --column "Response 1 part 2=a_D"'
    ):
        check(text)
    assert (
        marked(check(text, columns={"Response 1 part 1": "v_D", "Response 1 part 2": "a_D"})) == "ME1+- ME2+"
    )


def test_shuffled_questions_are_not_taken_for_one(check):
    with pytest.raises(kinedraft.InputError, match=r'as in --column "Response 1=v_D"$'):
        check("ID number,Question 1,Response 1\nME1,Find v_D in m/s,0.63\nME2,Find a_D in m/s^2,2\n")


def test_two_senses_for_one_answer_are_not_used_until_they_are_named(check):
    text = "id,omega_OC (rad/s),alpha_OC (rad/s^2),Sense 1,Sense 2\n1,1.35,2.8,ccw,ccw\n"
    assert "column D is not used" in check(text).notices[0]
    assert (
        marked(check(text, columns={"Sense 1": "sense of omega_OC", "Sense 2": "sense of alpha_OC"})) == "1-+"
    )


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("Student,Ann,Bo\nv_D (m/s),0.63,0.9\na_D (m/s^2),2,2\n", "A"),
        ("student,quantity,answer\n1,v_D,0.63 m/s\n1,a_D,2 m/s^2\n", "B"),
    ],
)
def test_quantities_that_run_down_get_no_misleading_flags(check, text, column):
    with pytest.raises(kinedraft.InputError, match=f"run down column {column}") as raised:
        check(text)
    assert "--column" not in str(raised.value)


def test_an_anonymous_email_is_not_suggested_for_the_student(check):
    marks = check(
        "ID,Startzeit,Fertigstellungszeit,E-Mail,Name,Name2,v_D (m/s)\n"
        "1,04.10.26 10:15,04.10.26 10:16,anonymous,,Ann,0.63\n"
    )
    assert '--column "Name2=student"' in marks.notices[0]


@pytest.mark.parametrize(
    "words",
    ["along the guide to the {}", "horizontal {}", "{} along the guide", "parallel to the guide, {}wards"],
)
def test_a_way_along_a_line_is_marked(words):
    assert kinedraft.check("slotted-lever", {"v_D": f"0.63 m/s {words.format('right')}"}).ok
    assert not kinedraft.check("slotted-lever", {"v_D": f"0.63 m/s {words.format('left')}"}).ok


def test_two_headings_that_mention_one_answer_do_not_stop_the_rest(check):
    text = "Roll No,v_D graphical (m/s),v_D analytical (m/s),a_D (m/s^2)\n1,0.9,0.629,2.0\n"
    marks = check(text)
    assert marked(marks) == "1+" and '--column "v_D graphical (m/s)=v_D"' in marks.notices[0]
    assert marked(check(text, columns={"v_D graphical (m/s)": "v_D"})) == "1-+"
