"""Answers files, exam folders, and the marks as files."""

import csv

import pytest
from openpyxl import load_workbook

import kinedraft
from kinedraft.course.checking_key import expected_answers, hard_to_draw, key_csv, key_row
from kinedraft.errors import InputError
from kinedraft.problem.reader import load
from kinedraft.solution.solved import solve
from support.audit import audit
from support.cases import case_path, case_text
from support.marks import marked, students
from support.pdf_reader import read_pdf
from support.slip_formulas import four_bar, shaper, typed

ANSWERS = """
[Scales]
velocity = "1 mm = 0.01 m/s"

[answers]
v_C = "0.385 m/s"
omega_DC = "4.8 rad/s cw"

[drawn.velocity]
dc = "38.5 mm"
"""


def written(path, text):
    path.parent.mkdir(exist_ok=True, parents=True)
    path.write_text(text, encoding="utf-8")
    return path


def test_an_answers_file(tmp_path):
    (student,) = students("four-bar", written(tmp_path / "017.toml", ANSWERS))
    assert student["student"] == "017"
    assert [(a["quantity"], a["ok"]) for a in student["answers"]] == [
        ("v_C", True),
        ("omega_DC", True),
        ("velocity.dc", True),
    ]


def test_pairs_say_the_same_as_a_file(tmp_path):
    pairs = [
        "scales.velocity=1 mm = 0.01 m/s",
        'v_C="0.385 m/s"',
        "omega_DC=4.8 rad/s cw",
        "velocity.dc=38.5",
    ]
    assert marked("four-bar", pairs) == marked("four-bar", written(tmp_path / "a.toml", ANSWERS))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("v_C", "v_Q", "no point Q"),
        ('"0.385 m/s"', "0.385", "has no unit"),
        ('"0.385 m/s"', "0.385 m/s", 'v_C = "0.385 m/s"'),
        ('"0.385 m/s"', "[1, 2]", "is not an answer"),
        ("omega_DC", "V_c", "v_C is given twice"),
        ("[answers]", "[answer]", "Did you mean answers"),
        ("velocity =", "speed =", "no such diagram"),
        ("1 mm = 0.01 m/s", "1:100", "not a scale"),
        (ANSWERS, "", "no answers"),
        (ANSWERS, case_text("four-bar"), "looks like a problem file"),
    ],
    ids=range(10),
)
def test_a_bad_answers_file_is_refused_by_name(tmp_path, old, new, words):
    with pytest.raises(InputError, match=words) as error:
        students("four-bar", written(tmp_path / "a.toml", ANSWERS.replace(old, new)))
    assert error.value.file.endswith("a.toml")


@pytest.mark.parametrize(
    "option", [{"tolerance": "0.05"}, {"tolerance": "-5%"}, {"hand_length": "1 m"}, {"hand_angle": -1}]
)
def test_bad_options_are_refused(option):
    with pytest.raises(InputError, match=next(iter(option)).replace("_", "-")):
        marked("four-bar", {"v_C": "0.385 m/s"}, **option)


def test_what_the_problem_asks_for_and_is_not_given_is_unanswered():
    problem = kinedraft.load(case_path("four-bar"), {"find": ["v_C", "a_C"]})
    assert students(problem, {"v_C": "0.385 m/s"})[0]["unanswered"] == ["a_C"]


def test_a_scale_too_large_for_the_paper_is_still_marked_at():
    problem = kinedraft.load(case_path("four-bar"), {"sheet.velocity_scale": "1 mm = 0.001 m/s"})
    assert marked(problem, {"velocity.dc": 383})["velocity.dc"]["ok"]


@pytest.fixture
def exam(tmp_path):
    rows = []
    for variant, speed in (("001", "120 rpm cw"), ("002", "240 rpm ccw")):
        text = 'find = ["v_C", "omega_DC", "theta_CB", "swing"]\n' + case_text("four-bar").replace(
            "120 rpm cw", speed
        )
        solved = solve(load(written(tmp_path / "exam" / "variants" / f"{variant}.toml", text)))
        rows.append({"student": variant, "variant": variant, **key_row(solved, solved.problem.find)})
    (tmp_path / "exam" / "key.csv").write_bytes(key_csv(rows))
    return tmp_path / "exam"


def test_the_key_earns_full_marks(exam):
    assert [[a["ok"] for a in s["answers"]] for s in students(exam, exam / "key.csv")] == [[True] * 4] * 2
    with (exam / "key.csv").open(newline="") as file:
        first = next(csv.DictReader(file))
    assert float(first["omega_DC (rad/s, ccw +)"]) == pytest.approx(four_bar()["omega_DC"], rel=1e-4)


def test_each_student_is_marked_against_their_own_variant(exam, tmp_path):
    text = "student,variant,v_C (m/s)\na,2,0.77\nb,001,0.77\nc,V1,0.385\nd,3,0.385\ne,,0.385\n"
    found = students(exam, written(tmp_path / "class.csv", text))
    assert [[a["ok"] for a in s["answers"]] for s in found] == [[True], [False], [True], [], []]
    assert [(cell["row"], cell["column"]) for s in found for cell in s["unreadable"]] == [(5, "B"), (6, "B")]
    assert marked(exam, {"variant": 2, "v_C": "0.77 m/s"})["v_C"]["ok"]
    feedback = kinedraft.check(exam, tmp_path / "class.csv").save(tmp_path / "feedback.pdf")
    assert len(list(read_pdf(feedback))) == 5


def test_an_exam_needs_variants(exam, tmp_path):
    with pytest.raises(InputError, match="`variant` column"):
        students(exam, written(tmp_path / "class.csv", "student,v_C\n1,0.4 m/s\n"))
    with pytest.raises(InputError, match="not an exam's"):
        students(exam / "variants", exam / "key.csv")


def test_a_variant_near_a_toggle_is_hard_to_draw():
    for angle, names in ((60, []), (100.5, ["v_C"])):
        solved = solve(load(case_path("four-bar-centres"), [f"drive.angle={angle}", 'find=["v_B", "v_C"]']))
        assert hard_to_draw(expected_answers(solved)) == names


@pytest.fixture
def marks(tmp_path):
    names = ("v_D", "alpha_OC", "a_D")
    with (tmp_path / "class.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [
                ["student", "name", *names],
                ["007", "=1+1", *typed(shaper(), *names).values()],
                ["@12", 'Жанна a<b & "c"', *typed(shaper(coriolis=0), *names).values()],
                ["013", "+Élève", "-HYPERLINK(1)", *typed(shaper(coriolis=0), *names[1:]).values()],
            ]
        )
    return kinedraft.check(case_path("shaper"), tmp_path / "class.csv")


def test_marks_as_csv(marks, tmp_path):
    with marks.save(tmp_path / "marks.csv").open(newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [(r["student"], r["right"], r["carried forward"], r["out of"]) for r in rows] == [
        ("007", "3", "0", "3"),
        ("'@12", "1", "1", "3"),
        ("013", "0", "1", "3"),
    ]
    assert (rows[0]["name"], rows[2]["name"], rows[2]["v_D"]) == ("'=1+1", "'+Élève", "'-HYPERLINK(1)")
    assert rows[1]["alpha_OC slip"] == "coriolis-omitted"
    assert float(rows[1]["a_D expected (m/s^2)"]) == pytest.approx(abs(shaper()["a_D"]), rel=1e-3)


def test_marks_as_a_workbook(marks, tmp_path):
    book = load_workbook(marks.save(tmp_path / "marks.xlsx"))
    assert [cell.value for cell in book["Marks"][2][:3]] == ["007", "=1+1", 3]
    assert all(cell.data_type != "f" for row in book["Marks"] for cell in row)
    assert list(book["Slips"].values)[1] == ("coriolis-omitted", 2)


def test_a_feedback_page_for_each_student(marks, tmp_path):
    path = marks.save(tmp_path / "feedback.pdf")
    right, slipped, unreadable = (page.text for page in read_pdf(path))
    assert "3 of 3 right" in right and "Coriolis" not in right
    assert 'Жанна a<b & "c"' in slipped and "Coriolis component of B was left out" in slipped
    assert "True acceleration diagram" in slipped
    assert "unreadable" in unreadable
    assert audit(path) == []


def test_the_class_file_is_never_overwritten(marks, tmp_path):
    before = (tmp_path / "class.csv").read_bytes()
    with pytest.raises(InputError, match="never overwritten"):
        marks.save(tmp_path / "class.csv")
    assert (tmp_path / "class.csv").read_bytes() == before
