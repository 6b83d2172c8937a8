"""Marks for each quantity, the sense, and what is written for the gradebook, the student and the lecturer."""

import csv
import subprocess
import sys

import pytest

import kinedraft
from kinedraft.course.feedback_files import file_names
from support.audit import audit
from support.cases import case_path
from support.command import kinedraft as run
from support.marks import students
from support.pdf_reader import read_pdf
from support.slip_formulas import shaper, typed

NAMES = ["v_D", "omega_OC", "alpha_OC", "a_D"]
SCHEME = {"find": NAMES, "marks": {"v_D": 2, "alpha_CO": 3, "a_D": 4, "carried_forward": 0.5}}


@pytest.fixture(scope="module")
def problem():
    return kinedraft.load(case_path("shaper"), SCHEME)


@pytest.fixture(scope="module")
def marks(problem, tmp_path_factory):
    path = tmp_path_factory.mktemp("class") / "class.csv"
    right, omitted = (list(typed(shaper(coriolis=factor), *NAMES).values()) for factor in (1, 0))
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(
            [
                ["Student", "SIS User ID", "score", "acceleration scale", *NAMES],
                ["../../a", "U1", "7", "", *right],
                ["ليلى", "U2", "", "", *omitted],
                ["CON", "U3", "", "1 mm = 10 m/s2", *right[:2], "0", "0"],
                ["con", "U4", "", "", "fast", "", *right[2:]],
            ]
        )
    return kinedraft.check(problem, path)


def test_marks_are_weighted_and_a_share_is_carried_forward(marks):
    found = marks.to_dict()["students"]
    assert [answer["marks"] for answer in found[1]["answers"]] == [2, 1, 0, 2]
    assert [(s["score"], s["out_of"], s["percentage"]) for s in found] == [
        (10, 10, 100),
        (5, 10, 50),
        (3, 10, 30),
        (7, 10, 70),
    ]


def test_without_a_scheme_each_is_one_mark_and_nothing_is_carried():
    (student,) = students("shaper", typed(shaper(coriolis=0), *NAMES))
    assert (student["score"], student["out_of"]) == (2, 4)


@pytest.mark.parametrize(
    ("scheme", "words"),
    [
        ({"v_Z": 1}, "no point Z"),
        ({"v_D": -1}, "not a number of marks"),
        ({"v_D": True}, "not a number of marks"),
        ({"carried_forward": 2}, "not a share"),
        ({"carry_forward": 0.5}, "Did you mean carried_forward"),
        ({"omega_OC": 1, "omega_CO": 2}, "twice"),
    ],
)
def test_a_bad_scheme_is_refused(scheme, words):
    with pytest.raises(kinedraft.InputError, match=words) as error:
        kinedraft.load(case_path("shaper"), {"marks": scheme})
    assert error.value.key.startswith("marks.")


def test_the_sense_can_be_required(tmp_path):
    path = tmp_path / "class.csv"
    path.write_text("student,omega_DC (rad/s),omega_BC (rad/s)\n1,4.8,1.31\n2,4.8 cw,+1.31\n")
    lenient, strict = (
        kinedraft.check(case_path("four-bar"), path, require_sense=flag) for flag in (False, True)
    )
    assert lenient.ok and lenient.notices[0].startswith("3 answers gave no sense")
    first, second = strict.to_dict()["students"]
    assert (first["score"], second["score"], strict.notices) == (0, 2, [])
    assert first["answers"][0]["slip"] is None and "sense is missing" in first["answers"][0]["message"]


def test_a_zero_needs_no_sense():
    assert kinedraft.check(case_path("scotch-yoke"), {"omega_A": "0 rad/s"}, require_sense=True).ok


def test_the_gradebook_keeps_the_class_files_own_columns(marks, tmp_path):
    with marks.save(tmp_path / "marks.csv").open(newline="", encoding="utf-8-sig") as file:
        header, first, *_ = csv.reader(file)
    assert list(zip(header, first, strict=True))[:7] == [
        *(("student", "../../a"), ("Student", "../../a"), ("SIS User ID", "U1"), ("score (class file)", "7")),
        *(("score", "10"), ("out of", "10"), ("percentage", "100")),
    ]


def test_each_student_gets_a_pdf_with_nobody_elses_marks(marks, tmp_path):
    marks.save(f"{tmp_path}/out/each/")
    files = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*") if path.is_file()}
    assert files == {f"out/each/{name}.pdf" for name in ("a", "ليلى", "student_CON", "student_con-2")}
    (page,) = read_pdf(tmp_path / "out/each/ليلى.pdf")
    assert "5 out of 10 (50 %)" in page.text and "slip" not in page.text
    assert audit(tmp_path / "out/each/student_CON.pdf") == []
    assert any("ليلى cannot be shaped" in notice for notice in marks.notices)


def test_any_name_gives_a_safe_file_name():
    hostile = [
        "",
        ".",
        "..",
        "/etc/x",
        "a\\b",
        "a/b",
        "A:b",
        "-rf",
        "nul.txt",
        "x" * 999,
        "李" * 999,
        "a\0\n",
        "questions",
    ]
    names = file_names([*hostile, "é", "e\u0301", "a_b-2"])
    assert len({name.casefold() for name in names}) == len(hostile) + 3
    for name in names:
        assert len(name.encode()) < 120 and name[0].isalnum() and not set(name) & set('/\\:*?"<>|\0\n')
        assert name.partition(".")[0] not in ("nul", "questions")


def test_the_report_is_one_clean_page(marks, tmp_path):
    (page,) = read_pdf(marks.save_report(tmp_path / "report.pdf"))
    for words in (
        "Scores of 4 students",
        "median 60 %",
        "2 of 4 right",
        "coriolis-omitted",
        "CON",
        "cannot read v_D",
    ):
        assert words in page.text
    assert audit(tmp_path / "report.pdf") == []


def test_a_large_class_with_many_quantities_still_has_one_page(tmp_path):
    names = [f"{kind}_{of}" for kind in ("v", "a", "vx", "ay") for of in ("B", "C", "D", "D/C", "C/B")]
    rows = [
        f"{n}," + ",".join(f"{(1 + n) / 40} m/s{'2' * (name[0] == 'a')}" for name in names[1:]) + ",?!"
        for n in range(60)
    ]
    (tmp_path / "class.csv").write_text("\n".join([f"student,{','.join([*names[1:], names[0]])}", *rows]))
    assert (
        run("check", case_path("shaper"), tmp_path / "class.csv", "--report", tmp_path / "r.pdf").status == 1
    )
    (page,) = read_pdf(tmp_path / "r.pdf")
    assert "Flagged scripts: 60" in page.text and "not plotted" in page.text.replace("\n", " ")
    assert audit(tmp_path / "r.pdf") == []


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_workbook_that_cannot_be_written_gets_one_message(tmp_path):
    (tmp_path / "class.csv").write_text("student,v_C (m/s)\n" + "".join(f"{n},0.385\n" for n in range(300)))
    script = (
        "import resource, sys; resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096));"
        "from kinedraft.cli import main; sys.exit(main())"
    )
    command = [
        sys.executable,
        "-B",
        "-c",
        script,
        "check",
        case_path("four-bar"),
        "class.csv",
        "-o",
        "marks.xlsx",
    ]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith("error: marks.xlsx: cannot be written")
    assert [path.name for path in tmp_path.iterdir()] == ["class.csv"]
