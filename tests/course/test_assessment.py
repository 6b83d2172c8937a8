"""An exam folder's record, several questions, rosters, and variants that are alike."""

import csv
import json
import re
import shutil
from itertools import pairwise, permutations
from pathlib import Path

import pytest

import kinedraft
from kinedraft.answers.rosters import read_roster
from kinedraft.course.likeness import seating
from support.audit import audit
from support.command import kinedraft as run
from support.pdf_reader import read_pdf

STORED = Path(__file__).parents[1] / "stored"
ENGINE = """
title = "Engine"
methods = ["velocity"]
find = ["v_P", "omega_CP", "v_C"]
ground = { O = [0, 0] }
links = { OC = 100, CP = 400 }
sliders = { P = { through = "O" } }
drive = { link = "OC", angle = 40, speed = "20 rad/s" }
near = { P = [500, 0] }
"""
# Two speeds, each with two rods that no drawing could tell apart.
TWINS = ENGINE + '[vary]\n"drive.speed" = ["20 rad/s", "30 rad/s"]\n"links.CP" = [400, 401]\n'
ROSTER = "Roll No,Name,Email\n" + "".join(f"00{n},Student {n},s{n}@example.org\n" for n in range(1, 6))


def exam(folder, *texts, flags=()):
    for number, text in enumerate(texts):
        (folder / f"{number}.toml").write_text(text, encoding="utf-8")
    (folder / "roster.csv").write_text(ROSTER)
    return run(
        "exam", *(folder / f"{n}.toml" for n in range(len(texts))), "--jobs", 1, "-o", folder / "exam", *flags
    )


def rows_of(path):
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def sat(folder, rows, **options):
    with (folder.parent / "class.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return kinedraft.check(folder, folder.parent / "class.csv", **options)


@pytest.fixture(scope="module")
def twins_made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("twins")
    return folder, exam(folder, TWINS, flags=("-n", 4))


@pytest.fixture
def twins(twins_made, tmp_path):
    return Path(shutil.copytree(twins_made[0] / "exam", tmp_path / "exam"))


@pytest.fixture(scope="module")
def paper(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    second = TWINS.replace("Engine", "Pump").replace("OC = 100", "OC = 80") + "[marks]\nv_P = 4\n"
    made = exam(
        folder, TWINS, second, flags=("--roster", folder / "roster.csv", "-n", 3, "--title", "Test 2")
    )
    assert made.status == 0
    return folder / "exam"


def test_pairs_that_are_alike_are_counted(twins_made):
    assert "2 pairs of variants are alike, out of 6" in twins_made[1].out


def test_no_distinct_variant_earns_over_half_on_anothers_key(tmp_path):
    refused = exam(tmp_path, TWINS, flags=("-n", 3, "--distinct"))
    assert refused.status == 2 and "only 2 of the 4" in refused.err and "Too like another: 2" in refused.err
    assert exam(tmp_path, TWINS, flags=("-n", 2, "--distinct")).status == 0
    swapped = [
        one | {"variant": other["variant"]} for one, other in permutations(rows_of(tmp_path / "exam/key.csv"))
    ]
    assert all(s["score"] <= s["out_of"] / 2 for s in sat(tmp_path / "exam", swapped).to_dict()["students"])


def test_a_script_that_fits_another_variant_is_flagged_and_blamed_for_nothing(twins):
    slow, _, _, fast = sorted(rows_of(twins / "key.csv"), key=lambda row: float(row["v_C (m/s)"]))
    careless = slow | {"student": "careless", "v_P (m/s)": "1.9"}
    marks = sat(twins, [fast | {"student": "copied", "variant": slow["variant"]}, careless])
    copied, careless = marks.to_dict()["students"]
    assert re.match(r"other-variant: .*3 of 3 right", copied["flags"][0]) and not careless["flags"]
    assert not any(answer["sure"] for answer in copied["answers"])
    assert '"copied" is flagged' in marks.notices[0]


def test_the_key_says_which_way_is_positive_and_so_gives_its_senses(twins):
    assert float(rows_of(twins / "key.csv")[0]["omega_CP (rad/s, ccw +)"]) < 0
    assert kinedraft.check(twins, twins / "key.csv", require_sense=True).ok


def test_a_changed_variant_is_named_and_a_comment_is_no_change(twins):
    first, second, third = (twins / "variants" / f"00{n}.toml" for n in (1, 2, 3))
    first.write_bytes(b"# seen\r\n" + first.read_bytes().replace(b"\n", b"\r\n"))
    second.write_text(second.read_text().replace("OC = 100", "OC = 150"))
    third.unlink()
    marks = kinedraft.check(twins, twins / "key.csv")
    changed, missing = (notice for notice in marks.notices if "has changed" in notice)
    assert "Variant 002" in changed and "links.OC was 100 and is now 150" in changed
    assert "Variant 003" in missing and "missing" in missing
    assert [(s["score"], bool(s["flags"])) for s in marks.to_dict()["students"]] == [
        (3, False),
        (0, True),
        (3, True),
        (3, False),
    ]


@pytest.mark.parametrize("text", ["", "[]", '{"format": 1}', '{"format": 2}'])
def test_a_damaged_record_is_refused(twins, text):
    (twins / "printed.json").write_text(text)
    with pytest.raises(kinedraft.InputError, match="later version" if "2" in text else "damaged"):
        kinedraft.check(twins, twins / "key.csv")


@pytest.mark.parametrize("name", ["questions.pdf", "solutions.pdf", "key.csv"])
def test_no_file_of_the_exam_is_overwritten(twins, name):
    before = (twins / name).read_bytes()
    for problem, flag in ((twins, "-o"), (twins / "variants/001.toml", "-o"), (twins, "--report")):
        assert run("check", problem, "variant=1", "v_C=2 m/s", flag, twins / name).status == 2
    assert (twins / name).read_bytes() == before


def test_force_says_when_the_variants_are_not_the_same(twins):
    same = exam(twins.parent, TWINS, flags=("-n", 4, "--force"))
    other = exam(twins.parent, TWINS.replace("OC = 100", "OC = 90"), flags=("-n", 1, "--force"))
    assert "--force" not in same.err
    assert (
        "different variants under the same numbers: 001; variants that are gone: 002, 003, 004" in other.err
    )


def tolerances(problem, answers, *flags):
    marks = json.loads(run("check", problem, *answers, *flags, "--json").out)
    return [answer["tolerance"] for answer in marks["students"][0]["answers"]], marks["notices"]


@pytest.mark.parametrize("stored", ["format-1/exam-with-papers", "format-1/exam-with-record"])
def test_a_stored_folder_is_marked_at_the_scales_on_its_papers(stored):
    folder, answers = STORED / stored, ("variant=1", "v_D=1 m/s", "a_D=5 m/s2")
    page = next(iter(read_pdf(folder / "questions.pdf"))).text
    printed = re.search(r"Scale (1:[0-9.]+)", page)[1]
    found, notices = tolerances(folder, answers)
    assert (found, notices) == (
        tolerances(folder / "variants/001.toml", answers, "--space-scale", printed)[0],
        [],
    )
    assert found != tolerances(folder, answers, "--space-scale", "1:10")[0]
    assert kinedraft.check(folder, folder / "key.csv").ok


def test_a_folder_without_its_papers_says_which_scales_are_taken(tmp_path):
    folder = Path(shutil.copytree(STORED / "format-1" / "exam", tmp_path / "exam"))
    file = folder / "variants" / "002.toml"
    file.write_text(file.read_text().replace("OC = 450", "OC = 500"))
    notices = " ".join(kinedraft.check(folder, folder / "key.csv").notices)
    assert re.search(r"variants? 001.* these are taken: space 1:[0-9.]+, velocity 1 mm = 0.02 m/s", notices)
    assert re.findall(r"Variant (\d+) has changed", notices) == ["002"]


def test_a_stored_paper_of_several_questions_still_marks_by_its_roster():
    folder = STORED / "format-1" / "paper-with-roster"
    (student,) = kinedraft.check(folder, {"student": "s2@example.org", "2.v_C": "0.464 m/s"}).to_dict()[
        "students"
    ]
    assert (student["variant"], student["score"], student["out_of"]) == ("002", 2, 10)


def test_each_student_has_a_cover_and_every_question_with_its_marks(paper):
    pages = [" ".join(page.text.split()) for page in read_pdf(paper / "questions.pdf")]
    assert len(pages) == 5 * 3
    for number, row in enumerate(rows_of(paper / "key.csv"), 1):
        cover, first, second = pages[3 * number - 3 : 3 * number]
        assert all(
            f"Student {number}" in p and f"00{number}, variant {row['variant']}" in p
            for p in (cover, first, second)
        )
        assert "Test 2" in cover and "9 marks in all" in cover
        assert "Question 1: Engine" in first and "(3 marks)" in first
        assert "Question 2: Pump" in second and "[4]" in second
    # The room for a polygon is empty, so it reads as a small diagram.
    assert {finding.kind for finding in audit(paper / "questions.pdf")} <= {"small diagram"}


def test_a_roster_needs_no_variant_column_and_knows_a_student_by_number_or_email(paper):
    rows = [
        {k: v for k, v in row.items() if k not in ("variant", "name")} for row in rows_of(paper / "key.csv")
    ]
    for row, student in zip(rows, ("001", "2", "S3@example.org", "nobody", "Student 5"), strict=True):
        row["student"] = student
    marks = sat(paper, rows)
    found = marks.to_dict()["students"]
    assert [(s["score"], s["out_of"]) for s in found] == [(9, 9)] * 3 + [(0, 9), (9, 9)]
    assert [answer["quantity"] for answer in found[0]["answers"]][2:4] == ["1.v_C", "2.v_P"]
    assert "not on the exam's roster" in found[3]["flags"][0]
    assert "with no answers: 004" in " ".join(marks.notices)
    assert rows_of(marks.save(paper.parent / "marks.csv"))[3]["score"] == ""


def test_a_question_with_no_columns_still_counts(paper):
    rows = [{k: v for k, v in row.items() if not k.startswith("2.")} for row in rows_of(paper / "key.csv")]
    student = sat(paper, rows[:1]).to_dict()["students"][0]
    assert (student["score"], student["out_of"]) == (3, 9)
    assert [(q["score"], q["out_of"]) for q in student["questions"]] == [(3, 3), (0, 6)]


def test_a_variant_that_the_roster_did_not_give_is_marked_and_flagged(paper):
    first, second, *_ = rows_of(paper / "key.csv")
    (student,) = sat(paper, [second | {"student": first["student"]}]).to_dict()["students"]
    assert student["score"] == 9 and student["flags"][0].startswith("not-as-dealt")


def test_one_students_answers_must_say_which_question_they_are_for(paper):
    with pytest.raises(kinedraft.InputError, match=r"1\.v_C"):
        kinedraft.check(paper, {"student": "001", "v_C": "2 m/s"})


def test_neighbours_on_a_roster_earn_no_more_than_half_on_each_others_key(tmp_path):
    assert exam(tmp_path, TWINS, flags=("--roster", tmp_path / "roster.csv")).status == 0
    key = rows_of(tmp_path / "exam" / "key.csv")
    copied = [one | {"student": "x", "variant": other["variant"]} for one, other in pairwise(key)]
    assert len({row["variant"] for row in key}) == 4
    assert all(s["score"] <= 1.5 for s in sat(tmp_path / "exam", copied).to_dict()["students"])


@pytest.mark.parametrize(
    ("students", "alike"),
    [(4, [{1}, {0}, {3}, {2}]), (9, [{1, 2}, {0, 2}, {0, 1}, set()]), (7, [set(), set()])],
)
def test_seating_parts_like_variants(students, alike):
    seats = seating(students, alike)
    assert len(seats) == students and set(seats) == set(range(len(alike)))
    assert not any(first == second or first in alike[second] for first, second in pairwise(seats))


@pytest.mark.parametrize(
    ("roster", "printed"),
    [
        ("Name,Enrolment No\nStudent A,E17\n", ("Student A", "E17")),
        ('Student,ID\n  Points Possible,\n"A, Student",17\n', ("A, Student", "17")),
        ("Surname,First name,Email\nA,Student,a@example.org\n", ("Student A", "a@example.org")),
        ("Student A\n", ("Student A", "")),
    ],
)
def test_a_roster_gives_a_name_and_a_number(tmp_path, roster, printed):
    (tmp_path / "list.csv").write_text(roster)
    (candidate,) = read_roster(tmp_path / "list.csv", (), None, [])
    assert (candidate.name, candidate.number) == printed


@pytest.mark.parametrize(
    ("roster", "words"),
    [
        ("Roll No\n1\n2\n01\n", "listed twice, in rows 2 and 4"),
        ("A,B\nx,y\n", "the student is missing"),
        ("Name\n", "no students"),
    ],
)
def test_a_bad_roster_is_refused(tmp_path, roster, words):
    (tmp_path / "list.csv").write_text(roster)
    refused = exam(tmp_path, TWINS, flags=("--roster", tmp_path / "list.csv"))
    assert refused.status == 2 and words in refused.err


def test_answers_that_were_not_asked_for_earn_nothing_in_an_exam(twins):
    omega = rows_of(twins / "key.csv")[0]["omega_CP (rad/s, ccw +)"] + " rad/s"
    padded = {"omega_CP": omega, "omega_PC": omega, "v_O": "0 m/s", "a_O": "0 m/s^2"}
    (student,) = kinedraft.check(twins, {"variant": 1, "answers": padded}).to_dict()["students"]
    assert all(answer["ok"] for answer in student["answers"])
    assert (student["score"], student["out_of"]) == (1, 3)


def test_a_responses_number_is_not_taken_for_a_roll_number(paper):
    times = {"Start time": "10/4/26 10:15", "Completion time": "10/4/26 10:16"}
    rows = [{"ID": 1, **times, "Name": "Student 2", "1.v_P": "1 m/s"}]
    (student,) = sat(paper, rows).to_dict()["students"]
    assert student["variant"] == rows_of(paper / "key.csv")[1]["variant"] and not student["flags"]


def test_a_mistyped_roll_number_does_not_replace_another_students_script(paper):
    rows = [{"Roll No": "001", "Email": f"s{n}@example.org", "1.v_P": "1 m/s"} for n in (1, 2)]
    first, second = sat(paper, rows, attempt="last").to_dict()["students"]
    assert (first["student"], second["student"]) == ("001", "002")
    assert not first["flags"] and second["flags"][0].startswith("two-students")
