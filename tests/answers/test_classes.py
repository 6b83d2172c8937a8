"""Class files as spreadsheets save them."""

import json
import random
import zipfile

import pytest
from openpyxl import Workbook

import kinedraft
from kinedraft import limits
from kinedraft.errors import InputError
from support.cases import case_path
from support.marks import students

ROWS = [
    ["student", "Name", "v_C (m/s)", "omega_DC (rad/s)"],
    ["007", "Élève Zwölf", "0.385", "4.8 cw"],
    ["012", "Student B", "3.65", "-45.7"],
    ["130", "Student C", "", "4.8 ccw"],
]
CLEAN = "".join(",".join(row) + "\n" for row in ROWS)
MARKS = [
    ("007", [(0.385, True, None), (-4.8, True, None)]),
    ("012", [(3.65, False, "rpm-as-rad"), (-45.7, False, "rpm-as-rad")]),
    ("130", [(4.8, False, "wrong-sense")]),
]
SAVED = {
    "clean": CLEAN.encode(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "code page and CRLF": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ",").encode(),
    "sep line": ("sep=;\n" + CLEAN.replace(",", ";")).encode(),
    "quoted decimal commas": "".join(",".join(f'"{c}"' for c in row) + "\n" for row in ROWS)
    .replace(".", ",")
    .encode(),
    "title and empty rows": ("Student answers, test 2,,\n,,,\n" + CLEAN.replace("\n", "\n,,,\n\n")).encode(),
    "letter case and spaces": CLEAN.upper().replace(",", " , ").encode(),
    "other headings": CLEAN.replace("student", "Student No.")
    .replace("omega_DC (rad/s)", "ω_CD [rad/sec]")
    .encode(),
    "minus sign and no-break space": CLEAN.replace("-", "−").replace(" ", "\u00a0").encode(),
    "numbers kept as text": CLEAN.replace("007", '"=""007"""').replace("012", "'012").encode(),
    "a row of units": CLEAN.replace(" (m/s)", "").replace(" (rad/s)", "\n,,m/s,(rad/s)").encode(),
    "units without brackets": CLEAN.replace("(", "").replace(")", "").encode(),
    "clockwise positive": CLEAN.replace("(rad/s)", "(rad/s cw +)").replace("-45", "45").encode(),
    "a total and a rule below": (CLEAN + "---,---\nTotal,,4.035,\n").encode(),
    "empty columns": CLEAN.replace("\n", ",,\n").encode(),
    "a dash for a blank": CLEAN.replace(",,", ",-,").encode(),
    "header repeated": CLEAN.replace("130,", ",".join(ROWS[0]) + "\n130,").encode(),
}


def brief(found):
    return [(s["student"], [(a["given"], a["ok"], a["slip"]) for a in s["answers"]]) for s in found]


@pytest.fixture
def saved(tmp_path):
    def save(data):
        path = tmp_path / "class.csv"
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return path

    return save


@pytest.fixture
def workbook(tmp_path):
    book = Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Answers")
    for row in (["Test 2"], [], ROWS[0], [7, "Élève", 0.385, "4.8 cw"], ["012", "=B", 3.65, -45.7], []):
        sheet.append(row)
    sheet.append([130.0, "C", None, "4.8 ccw"])
    sheet["A4"].number_format = "000"
    book.save(tmp_path / "class.xlsx")
    return tmp_path / "class.xlsx"


@pytest.mark.parametrize("form", SAVED)
def test_each_form_gives_the_clean_files_marks(saved, form):
    found = students("four-bar", saved(SAVED[form]))
    assert brief(found) == MARKS
    assert [s["unanswered"] for s in found] == [[], [], ["v_C"]]


def test_a_workbook(workbook):
    assert brief(students("four-bar", workbook)) == MARKS


def test_an_unreadable_cell_is_reported_and_the_rest_are_marked(saved):
    marks = kinedraft.check(case_path("four-bar"), saved("Title\n\n" + CLEAN.replace("0.385", "about half")))
    first, *others = marks.to_dict()["students"]
    assert [(cell["row"], cell["column"], cell["quantity"]) for cell in first["unreadable"]] == [
        (4, "C", "v_C")
    ]
    assert brief([first, *others]) == [("007", [(-4.8, True, None)]), *MARKS[1:]]
    assert "row 4, column C" in marks.notices[0]


def test_a_blank_is_not_wrong_but_an_unreadable_cell_fails_the_check(saved):
    assert kinedraft.check(case_path("four-bar"), saved("student,v_C,v_B\n1,0.385 m/s,\n")).ok
    assert not kinedraft.check(case_path("four-bar"), saved("student,v_C,v_B\n1,0.385 m/s,0.5\n")).ok


def test_a_stray_comma_does_not_shift_answers_into_other_columns(saved):
    (student,) = students("four-bar", saved("student,v_C (m/s),omega_DC (rad/s)\n1,0,385,4.8\n"))
    assert not student["answers"]
    assert "more cells than the header" in student["unreadable"][0]["message"]


def test_a_comma_before_three_figures_is_read_only_where_the_file_shows_what_it_is(saved):
    (student,) = students("four-bar", saved("student;omega_BC (rad/s)\n1;1,309\n"))
    assert student["answers"][0]["given"] == 1.309
    (student,) = students("four-bar", saved('student,omega_BC (rad/s)\n1,"1,309"\n'))
    assert "ambiguous" in student["unreadable"][0]["message"]


def test_each_student_may_have_their_own_scale(saved):
    text = "student,velocity scale,velocity.dc (mm)\n"
    text += "1,1 mm = 0.01 m/s,38.5\n2,1 cm = 0.2 m/s,19\n3,1 mm = 0.02 m/s,38.5\n"
    assert [s["answers"][0]["ok"] for s in students("four-bar", saved(text))] == [True, True, False]


def test_lengths_are_not_marked_at_a_scale_that_cannot_be_read(saved):
    (student,) = students("four-bar", saved("student,velocity scale,velocity.dc,v_C\n1,big,38.5,0.385 m/s\n"))
    assert [answer["quantity"] for answer in student["answers"]] == ["v_C"]
    assert [cell["column"] for cell in student["unreadable"]] == ["B", "C"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLEAN.replace("Name", "v_Z (m/s)"), "column B is not marked"),
        (CLEAN.replace("Name", "speed (m/s)"), "is not a quantity"),
        (CLEAN.replace("012", "007"), "have several"),
        (CLEAN.replace("Name", "variant"), "different variants"),
    ],
)
def test_doubts_get_a_notice(saved, text, words):
    assert words in " ".join(kinedraft.check(case_path("four-bar"), saved(text)).notices)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no row heads the columns"),
        (CLEAN.split("\n", 1)[1], "no row heads the columns"),
        (",".join(ROWS[0]), "no students"),
        (CLEAN.replace("Name", "V_c (mm/s)"), "columns B and C"),
        (CLEAN.replace("Student B", '"Student B'), "row 3: a quotation mark"),
        ("student,v_Z\n1,2\n", "no point Z"),
        ("student,v_C\n" + "1,2\n" * (limits.CLASS_ROWS + 1), "100,000 rows"),
    ],
    ids=range(7),
)
def test_a_file_that_cannot_be_marked_says_why(saved, text, words):
    with pytest.raises(InputError, match=words) as error:
        students("four-bar", saved(text))
    assert error.value.file.endswith("class.csv")


def test_a_workbook_that_unpacks_too_large_is_refused(workbook):
    with (
        zipfile.ZipFile(workbook, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("x", "w") as part,
    ):
        for _ in range(limits.WORKBOOK_BYTES // 10**7 + 1):
            part.write(bytes(10**7))
    with pytest.raises(InputError, match="unpacks to over 200 MB"):
        students("four-bar", workbook)


def test_a_workbook_with_too_many_rows_is_refused(workbook, monkeypatch):
    monkeypatch.setattr(limits, "CLASS_ROWS", 2)
    with pytest.raises(InputError, match="more than 2 rows"):
        students("four-bar", workbook)


def mutated(data, rng):
    pieces = [
        b",",
        b";",
        b'"',
        b"\n",
        b"\0",
        b"\xff",
        b"-",
        b"=",
        b"(",
        b"/0",
        b"e999",
        b"e-999",
        b"nan",
        b" at ",
        b"9" * 400,
    ]
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        copied = data[rng.randrange(len(data) + 1) :][: rng.randint(1, 20)]
        new = rng.choice([b"", rng.choice(pieces), copied, rng.randbytes(1)])
        data = data[:start] + new + data[start + rng.choice([0, 0, 1, 5]) :]
    return data


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_mutated_class_file_gives_marks_or_a_message(tmp_path, workbook, kind):
    rng, path, outcomes = random.Random(kind), tmp_path / f"mutated.{kind}", set()
    problem = kinedraft.load(case_path("four-bar"))
    with zipfile.ZipFile(workbook) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(60):
        if kind == "csv":
            path.write_bytes(mutated(rng.choice(list(SAVED.values())), rng))
        else:
            spoiled = rng.choice(list(parts))
            with zipfile.ZipFile(path, "w") as archive:
                for name, data in parts.items():
                    archive.writestr(name, mutated(data, rng) if name == spoiled else data)
        try:
            marks = kinedraft.check(problem, path)
        except InputError as error:
            assert error.cause and error.file
            outcomes.add("message")
        else:
            json.dumps(marks.to_dict(), allow_nan=False)
            marks.save(tmp_path / "marks.csv")
            outcomes.add("marks")
    assert outcomes == {"marks", "message"}
