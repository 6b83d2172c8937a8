"""Class files as forms, quizzes and gradebooks export them, all for the slotted-lever template.

Its answers are v_D = 0.629 m/s to the right, a_D = 1.98 m/s² to the left and ω_OC = 1.35 rad/s clockwise.
"""

import csv
import json
import shlex
from pathlib import Path

import pytest
from openpyxl import Workbook

import kinedraft
from kinedraft.answers.columns import ColumnReader, SetQuestion
from kinedraft.problem.reader import load
from support.command import kinedraft as run

FOLDER = Path(__file__).parents[1] / "classes"
with (FOLDER / "expected.csv").open(encoding="utf-8", newline="") as file:
    EXPECTED = list(csv.DictReader(file))


def right(students):
    return " ".join(f"{s['student']}:{sum(answer['ok'] for answer in s['answers'])}" for s in students)


def reader(*names):
    return ColumnReader([SetQuestion(problem.mechanism, problem.find) for problem in map(load, names)])


@pytest.fixture
def check(tmp_path):
    def check(text, encoding="utf-8", **options):
        (tmp_path / "class.csv").write_bytes(text.encode(encoding))
        return kinedraft.check("slotted-lever", tmp_path / "class.csv", **options)

    return check


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: f"{row['file']} {row['flags']}")
def test_each_export_is_read_as_expected(row):
    done = run("check", "slotted-lever", FOLDER / row["file"], *shlex.split(row["flags"]), "--json")
    assert right(json.loads(done.out)["students"]) == row["students and how many are right"]


HEADINGS = {
    "v_D": (
        *(
            "vD",
            "V (m/s)",
            "VD (m/s)",
            "Q1) V_D in m/s",
            "1a. v D",
            r"\(v_{D}\) (m/s)",
            "v<sub>D</sub> [m/s]",
            "v(D) / m s-1",
        ),
        *("v_D (m/s) (48213)", "What is the velocity of point D? (give in m/s)", "Ram velocity, m/s"),
        *("VELOCITY OF D", "Given omega_AB = 5.24 rad/s, find v_D (m/s)", "Magnitude and direction of v_D"),
    ),
    "a_D": ("aD", "AD (m/s^2)", "Acceleration of the ram when the crank AB is at 35°", "acceleration of d"),
    "omega_OC": (
        "wOC",
        "ωOC",
        "omegaOC (rad/s)",
        r"$\omega_{OC}$",
        "Angular speed of link OC",
        "Speed of the lever (rpm)",
    ),
    "alpha_OC": ("Angular acceleration of the slotted lever (rad/s²)", "α OC"),
    "coriolis_B": ("Coriolis component of acceleration (m/s^2)", "Coriolis acceleration at B"),
    "slip_B": ("Velocity of sliding of the block B (m/s)",),
    "v_D/C": ("Velocity of D relative to C",),
    "max_v_D": ("Maximum velocity of the ram (m/s)",),
    "time_ratio": ("Q5. Ratio of the time of cutting to that of return",),
    "AD": ("AD (mm)",),
}


@pytest.mark.parametrize(("name", "heading"), [(name, h) for name, each in HEADINGS.items() for h in each])
def test_a_quantity_is_found_in_its_heading(name, heading):
    assert reader("slotted-lever").role(heading)[:2] == ("answer", name)


@pytest.mark.parametrize(
    "heading",
    [
        *(
            "Points - v_D (m/s)",
            "Feedback - v_D (m/s)",
            "v_D (m/s) [Score]",
            "v_D mark",
            "v_D expected (m/s)",
        ),
        *(
            "Comments on the velocity of D",
            "Upload your velocity diagram",
            "Time taken (s)",
            "Age",
            "A",
            "OC",
            "Group (A)",
        ),
    ],
)
def test_what_is_only_about_an_answer_is_copied(heading):
    assert reader("slotted-lever").role(heading).kind == "other"


@pytest.mark.parametrize(
    "heading",
    [
        *("Velocity of the crank pin (m/s)", "Mean velocity of D (m/s)", "Velocity of B on the lever (m/s)"),
        *(
            "Horizontal velocity of C (m/s)",
            "Velocity of the midpoint of CD (m/s)",
            "v_C or v_B (m/s)",
            "v_Z",
            "Speed (rpm)",
        ),
    ],
)
def test_a_heading_that_could_mean_something_else_is_not_guessed(heading):
    assert reader("slotted-lever").role(heading).kind == "unknown"


@pytest.mark.parametrize(
    ("heading", "found"),
    [
        ("2.v_C", ("answer", 2)),
        ("1.v_C", ("answer", 1)),
        ("7. omega_DC (rad/s)", ("answer", 2)),
        ("Question 3: Velocity of the ram", ("answer", 3)),
        ("v_D", ("unknown", 0)),
        ("4.v_D", ("unknown", 4)),
    ],
)
def test_a_column_is_given_to_its_question(heading, found):
    role = reader("slotted-lever", "crank-rocker", "slotted-lever").role(heading)
    assert (role.kind, role.question) == found


@pytest.mark.parametrize(
    ("headings", "student"),
    [
        ("Email,Name,Enrolment No.", "Name"),
        ("S.No,Email,Reg. No.", "Reg. No."),
        ("Username,Matriculation number,Section ID", "Matriculation number"),
        ("Timestamp,1. Enter your seat number,Full name", "1. Enter your seat number"),
        ("Last name,First name,E-mail", "E-mail"),
        ("Response ID,Your name,Group", "Your name"),
    ],
)
def test_the_student_is_the_best_identity_that_the_file_has(check, headings, student):
    assert check(f"{headings},v_D\n{headings.upper().replace(',', '1,')}1,0.63 m/s\n").to_dict()["students"][
        0
    ]["student"] == (f"{student.upper()}1")


TABLES = {
    "value, unit and sense under each name": (
        "Roll,v_D,,omega_OC,,\n,value,unit,value,unit,sense\nA1,630,mm/s,12.9,rpm,cw\nA2,630,m/s,1.35,rad/s,ccw\n"
    ),
    "senses that name their quantity": (
        "Roll,v_D (m/s),omega_OC (rad/s),Sense of omega_OC,v_D direction\n"
        "A1,0.63,1.35,cw,right\nA2,0.63,1.35,acw,left\n"
    ),
    "signs and angles": (
        "Roll,v_D (m/s),Direction (deg),omega_OC (rad/s),cw/ccw\nA1,0.63,0,1.35,-\nA2,0.63,180,1.35,+\n"
    ),
    "subjects under their kind": (
        "Test 2\nRoll,Velocity (m/s),Angular velocity (rad/s)\n,of D,of OC\nA1,0.63,1.35 cw\nA2,0.9,2\n"
    ),
    "a survey's three rows": (
        'StartDate,Q1,Q2,Q3\nStart Date,Roll number,v_D (m/s),omega_OC (rad/s)\n"{""ImportId"":""a""}",'
        '"{""ImportId"":""QID1""}","{""ImportId"":""QID2""}","{""ImportId"":""QID3""}"\n,A1,0.63,1.35\n,A2,1,2\n'
    ),
    "a gradebook's own rows": (
        "Student,ID,v_D (m/s) (101),a_D (m/s^2) (102)\n,,Manual Posting,Manual Posting\n"
        "    Points Possible,,1,1\nA1,7,0.63,2.0\nA2,8,1,1\n"
    ),
    "statistics below": (
        "Roll,v_D (m/s),a_D (m/s^2)\nA1,0.63,2.0\nA2,0.9,3.0\n\nMin,0.63,2.0\nStd. dev.,0.19,0.71\n"
        ",0.765,2.5\nOverall average,0.77,2.5\n"
    ),
    "commas in headings, and semicolons": (
        "Roll;Velocity of the ram, v_D, in m/s;Acceleration, a_D, in m/s^2\nA1;0,63;2,0\nA2;0,9;3,0\n"
    ),
}


@pytest.mark.parametrize("form", TABLES)
def test_other_tables_of_those_kinds(check, form):
    students = check(TABLES[form]).to_dict()["students"]
    assert right(students) == "A1:2 A2:0"
    assert [len(student["answers"]) for student in students] == [2, 2]


def test_a_student_called_max_and_one_without_a_name_are_students(check):
    marks = check("Name,v_D (m/s)\nS,0.61\nT,0.9\nMax,0.63\n,0.64\n")
    assert right(marks.to_dict()["students"]) == "S:1 T:0 Max:1 row 5:1"


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("v_D", "Ans: 0.63m/s in the +x direction", "0.63 m/s in the negative x direction"),
        ("v_D", "v = ω × r ≈ 630 mm/s -->", "← 0.63 m/s"),
        ("v_D", "v = 1.35 × 0.466 = 0.63 m/s at θ = 0°", "630 mm/s = 0.63 m/s, angle = 180"),
        ("v_D", "about 0.63 (by scale drawing)", "0.63 m/s from right to left"),
        ("v_D", "<p>0.63&nbsp;m/s<br></p>", "0.63 west"),
        ("a_D", "2.0 +/- 0.1 m/s<sup>2</sup>, decelerating", "2.0 (speeding up)"),
        ("omega_OC", "clockwise, 1.35 s^-1", "ω: 1.35 rad/s (ACW about O)"),
        ("alpha_OC", "2.8 rad/s2 (retardation)", "2.8 rad/s2 accelerating"),
    ],
)
def test_cells_as_students_type_them(check, name, good, bad):
    unit = {"v": "m/s", "a": "m/s2", "omega": "rad/s", "alpha": "rad/s2"}[name.partition("_")[0]]
    students = check(f'student,{name} ({unit})\n1,"{good}"\n2,"{bad}"\n').to_dict()["students"]
    assert [[(a["ok"], a["slip"]) for a in s["answers"]] for s in students] == [
        [(True, None)],
        [(False, "wrong-sense")],
    ]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("v_D (m/s)", cell) for cell in ("-0.63 left", "−0.63 m/s ←", "-0.63 along -x")),
        *(
            ("omega_OC (rad/s)", cell)
            for cell in ("-1.35 cw", "-1.35 anticlockwise", "1.35 r/s", "1.35r/sec cw")
        ),
        ("a_D (m/s2)", "-2 retardation"),
        ("omega_OC (r/s)", "1.35"),
        ("omega_OC,unit", "1.35,r/s"),
        ("v_D (m/s),direction", "-0.63,left"),
    ],
)
def test_what_could_mean_two_things_is_reported(check, heading, cell):
    (student,) = check(f"student,{heading}\n1,{cell}\n").to_dict()["students"]
    assert not student["answers"]
    assert "ambiguous" in student["unreadable"][0]["message"]


@pytest.mark.parametrize(
    ("order", "times"),
    [
        ("attempt", ("3", "1", "2", "4")),
        (
            "Timestamp",
            ("2026/10/04 1:05:00 PM", "2026/10/04 9:00:00 AM", "2026/10/04 12:10:00 PM", "2026/10/05 8:00"),
        ),
        (
            "Completed",
            ("1 November 2026 9:00", "30 October 2026 9:00", "31 October 2026 9:00", "2 November 2026 9:00"),
        ),
    ],
)
def test_attempts_are_taken_in_the_order_that_they_were_made(check, order, times):
    rows = zip(times, ("0.9", "0.3", "0.63", "-"), strict=True)
    text = f"student,{order},v_D (m/s)\n" + "".join(f"s1,{time},{answer}\n" for time, answer in rows)
    for attempt, given in (("first", 0.3), ("last", 0.9), ("best", 0.63)):
        (student,) = check(text, attempt=attempt).to_dict()["students"]
        assert student["answers"][0]["given"] == given


def test_two_values_in_one_cell_are_not_read_as_the_last(check):
    (student,) = check('student,v_D (m/s)\n1,"v = 0.63, a = 2.0"\n').to_dict()["students"]
    assert "more than one value" in student["unreadable"][0]["message"]


def test_two_students_with_one_name_are_not_two_attempts(check):
    text = "Name,Email,v_D (m/s)\nS,a@example.org,0.63\nS,b@example.org,1\nS,b@example.org,0.63\n"
    assert right(check(text, attempt="last").to_dict()["students"]) == "S:1 S:1"


def test_a_symbol_outranks_words_for_the_same_quantity(check):
    assert right(check("student,speed (m/s),v_D (m/s)\n1,9,0.63\n").to_dict()["students"]) == "1:1"


def test_an_id_that_counts_responses_gets_a_notice():
    marks = kinedraft.check("slotted-lever", FOLDER / "microsoft-forms.csv")
    assert "count responses" in marks.notices[0] and '--column "Email=student"' in marks.notices[0]


def test_all_the_sheets_of_a_workbook(tmp_path):
    workbook = FOLDER / "kept-in-excel.xlsx"
    assert 'not "Section B"' in kinedraft.check("slotted-lever", workbook).notices[0]
    marks = kinedraft.check("slotted-lever", workbook, sheet="all")
    assert right(marks.to_dict()["students"]) == "E01:3 E02:2 E31:1"
    with marks.save(tmp_path / "marks.csv").open(newline="") as file:
        assert [row["sheet"] for row in csv.DictReader(file)] == ["Section A", "Section A", "Section B"]
    with pytest.raises(kinedraft.InputError, match="Did you mean Section B"):
        kinedraft.check("slotted-lever", workbook, sheet="Sectoin B")


def test_formulas_under_a_class_are_no_student(tmp_path):
    book = Workbook()
    for row in (["student", "v_D (m/s)"], ["a", 0.63], ["b", 0.9], [None, "=AVERAGE(B2:B3)"]):
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    assert right(kinedraft.check("slotted-lever", tmp_path / "class.xlsx").to_dict()["students"]) == "a:1 b:0"


def test_the_reading_of_the_columns_is_printed():
    printed = " ".join(run("check", "slotted-lever", FOLDER / "sense-and-unit-columns.csv").out.split())
    assert "A Roll No. student B omega_OC (rad/s) omega_OC in rad/s C sense sense of omega_OC" in printed


def test_a_refusal_lists_the_headings_and_gives_flags_that_work():
    refused = run("check", "slotted-lever", FOLDER / "moodle.csv")
    assert refused.status == 2
    assert "the quantities are missing" in refused.err and '"Time taken"' in refused.err
    flags = shlex.split(refused.err[refused.err.index("--column") :])
    assert right(
        json.loads(run("check", "slotted-lever", FOLDER / "moodle.csv", *flags, "--json").out)["students"]
    ) == ("ME01:2 ME02:1")


def test_a_refusal_says_when_it_is_the_student_that_is_missing(check):
    with pytest.raises(
        kinedraft.InputError, match=r'the student is missing.*"Group", "Who".*--column "Who=student"'
    ):
        check("Group,Who,v_D (m/s)\nA,s1,0.63\nA,s2,0.9\n")


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"Respons": "a_D"}, "Did you mean Response"),
        ({"Response": "a_Z"}, "no point Z"),
        ({"Response": ""}, "HEADING=NAME"),
    ],
)
def test_a_bad_column_flag_is_refused(check, columns, words):
    with pytest.raises(kinedraft.InputError, match=words):
        check("student,v_D (m/s),Response\n1,0.63,2 m/s2\n", columns=columns)


def test_a_column_that_is_not_understood_is_kept_and_still_counts(check, tmp_path):
    text = "student,v_D (m/s),How fast it slows (m/s^2)\n1,0.63,2.0\n"
    marks = check(text)
    (student,) = marks.to_dict()["students"]
    assert (student["score"], student["out_of"], student["unmarked"]) == (
        1,
        4,
        ["a_D", "omega_OC", "coriolis_B"],
    )
    assert '--column "How fast it slows (m/s^2)=a_D"' in marks.notices[0]
    assert marks.save(tmp_path / "marks.csv").read_text().rstrip().endswith(",2.0")
    assert check(text, columns={"How fast it slows (m/s^2)": "a_D"}).to_dict()["students"][0]["score"] == 2


@pytest.mark.parametrize(
    ("name", "page"), [("李明", "gbk"), ("陈静", "gbk"), ("김민", "cp949"), ("Čeněk", "cp1250")]
)
def test_code_pages_that_tie_are_named_and_a_flag_settles_it(check, tmp_path, name, page):
    text = f"student,v_D (m/s)\n{name},0.63\n"
    assert f"{page} ({name})" in check(text, page).notices[0]
    settled = kinedraft.check("slotted-lever", tmp_path / "class.csv", encoding=page)
    assert settled.to_dict()["students"][0]["student"] == name
    assert "UTF-8" not in " ".join(settled.notices)


def test_the_encoding_flag_holds_for_a_problem_file(tmp_path):
    (tmp_path / "p.toml").write_bytes(load("crank-rocker", ["title=曲柄"]).toml.encode("gbk"))
    assert "曲柄" in run("solve", tmp_path / "p.toml", "--encoding", "gbk").out
    assert run("solve", tmp_path / "p.toml", "--encoding", "ascii").status == 2
    assert "no encoding called" in run("solve", tmp_path / "p.toml", "--encoding", "rot13").err
