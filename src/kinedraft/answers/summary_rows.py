"""The rows of a class file that are no student's: statistics, the marks on offer, a model answer."""

from __future__ import annotations

import re
import statistics
from collections.abc import Callable, Container, Sequence

from kinedraft.answers.grids import Row
from kinedraft.answers.header import Header
from kinedraft.answers.headings import words_of

_NO_STUDENT = re.compile(
    r"(?:(?:class|overall|group|grand|section) )?(?:totals?|sum|average|avg|mean|median|maximum|minimum)"
    r"(?: (?:score|marks?|value))?|(?:standard|std?) ?dev(?:iation)?|variance|highest|lowest"
    r"|points possible|max(?:imum)? (?:marks?|points)|out of|answer key|(?:correct|model|right) answers?"
    r"|(?:number|no) (?:of students|correct|right)|% correct|\{\"importid.*"
)
_MAY_BE_A_NAME = ("max", "min", "key", "count", "sd", "std", "mode", "range", "n", "correct", "expected")
_REMARK = re.compile(r"[^0-9@]+|(?i:batch|section|division) [\w-]{1,4}")
_NUMBER = re.compile(r"[-+]?[0-9]*[.,]?[0-9]+")
_FORMULA = re.compile(r"=(?:SUM|AVERAGE|MEDIAN|MAX|MIN|STDEV|COUNT)", re.IGNORECASE)
_MEASURES: Sequence[Callable[[list[float]], float]] = (
    *(max, min, sum, len),
    *(statistics.fmean, statistics.median, statistics.stdev, statistics.pstdev),
)
_AT_THE_FOOT = 12  # rows that are tested by their numbers


def not_students(header: Header, rows: Sequence[Row]) -> dict[int, str]:
    """Each such row's number, with its label. "Max" and a row with no name are judged by their numbers."""
    student = header.of("student")[0][0]
    identities = [student, *(index for index, _ in header.of("identity"))]
    answers = [index for index, _ in header.of("answer")]
    found: dict[int, str] = {}
    doubtful: dict[int, str] = {}
    for number, cells in rows:
        names = [text for index in identities if (text := _cell(cells, index))]
        texts = names or [
            cell.strip() for index, cell in enumerate(cells) if index not in answers and cell.strip()
        ]
        label = texts[0] if texts else ""
        words = words_of(label[:60]) if len(set(names)) < 2 else ""
        if (
            _NO_STUDENT.fullmatch(words)
            or any(_FORMULA.match(cell) for cell in cells if not names)
            or (not names and answers and not any(re.search("[0-9]", _cell(cells, i)) for i in answers))
        ):
            found[number] = label
        elif not names or words in _MAY_BE_A_NAME:
            doubtful[number] = label
    found |= _remarks(rows, student, answers, {*found, *doubtful})
    students = [cells for number, cells in rows if number not in found and number not in doubtful]
    numbered = bool(students) and all(re.search("[0-9@]", _cell(cells, student)) for cells in students)
    foot = [number for number, _ in rows[-_AT_THE_FOOT:]]
    for number, cells in (row for row in rows if row[0] in doubtful):
        labelled = numbered and words_of(doubtful[number][:60]) in _MAY_BE_A_NAME
        if labelled or (number in foot and _sums_up(cells, students, answers)):
            found[number] = doubtful[number]
    return dict(sorted(found.items()))


def _remarks(
    rows: Sequence[Row], student: int, answers: Sequence[int], found: Container[int]
) -> dict[int, str]:
    """Words alone on their row, such as "Batch B" or "Signature", where each student has a number."""
    alone = {
        number: label
        for number, cells in rows
        if (label := _cell(cells, student)) == "".join(cells).strip() and _REMARK.fullmatch(label)
    }
    others = [_cell(cells, student) for number, cells in rows if number not in alone and number not in found]
    numbered = any(others) and all(
        re.search("[0-9@]", label) and " " not in label for label in others if label
    )
    return alone if answers and numbered else {}


def _cell(cells: Sequence[str], index: int) -> str:
    return cells[index].strip() if index < len(cells) else ""


def _sums_up(cells: Sequence[str], students: Sequence[Sequence[str]], answers: Sequence[int]) -> bool:
    """Whether one statistic of the students' answers gives every number in the row, to its own figures."""
    tests = []
    for index in (index for index in answers if _cell(cells, index)):
        column = [float(t.replace(",", ".")) for row in students if _NUMBER.fullmatch(t := _cell(row, index))]
        if not _NUMBER.fullmatch(text := _cell(cells, index).replace(",", ".")):
            if not text.startswith("#"):  # a spreadsheet's error, from a column of words
                return False
        elif column[1:]:
            tests.append((column, float(text), 0.51 * 10.0 ** -min(len(text.partition(".")[2]), 9)))
    return bool(tests) and any(
        all(abs(measure(column) - value) <= within for column, value, within in tests)
        for measure in _MEASURES
    )
