"""An exam: the question papers, worked solutions and key of many variants of one or more problems."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from kinedraft import limits
from kinedraft.answers.columns import numbered
from kinedraft.answers.rosters import Candidate
from kinedraft.answers.writing import Cell
from kinedraft.course import exam_folder as names
from kinedraft.course.checking_key import key_csv
from kinedraft.course.exam_choice import Chooser
from kinedraft.course.exam_pages import DrawnPaper, bind_paper
from kinedraft.course.exam_record import ExamRecord, PrintedQuestion, Seat, data_of, read_record
from kinedraft.course.feedback_words import some_of
from kinedraft.course.likeness import alike_pairs, seating
from kinedraft.course.variants import Master, Variant, count_combinations, in_plain_words, master_of
from kinedraft.course.workers import workers
from kinedraft.errors import InputError
from kinedraft.export.pdf import PdfWriter
from kinedraft.frozen import frozen
from kinedraft.page.font import load_font, unprintable_notice
from kinedraft.problem.model import Problem
from kinedraft.problem.overrides import setting
from kinedraft.problem.reader import loads

Progress = Callable[[int], None]  # told how many variants are finished

_KINDS = ("Questions", "Solutions")


@frozen
class ExamOptions:
    count: int | None = None  # of variants. None gives each on the roster their own, as far as they go
    seed: int = 1
    title: str = ""
    roster: Sequence[Candidate] = ()
    roster_file: Path | None = None
    distinct: bool = False
    to_scale: bool = True
    force: bool = False
    jobs: int | None = None


class Exam(NamedTuple):
    variants: int
    likeness: str  # how many pairs of variants are alike, in words
    notices: list[str]
    failed: list[str]  # the quantities on which the drawing and the equations disagree


def write_exam(
    problems: Sequence[Problem],
    folder: Path,
    options: ExamOptions,
    progress: Progress = lambda done: None,
) -> Exam:
    wanted = _wanted(problems, options)
    names.check_folder(folder, options.force)
    font = next((problem.sheet.font for problem in problems if problem.sheet.font), None)
    problems = [_in_font(problem, font) for problem in problems]
    masters = [master_of(problem, number) for number, problem in enumerate(problems, int(len(problems) > 1))]
    title = options.title or (problems[0].title if len(problems) == 1 else "") or "Exam"
    notices = [n for p, m in zip(problems, masters, strict=True) for n in (*p.notices, *m.notices)]
    with workers(wanted * len(problems), options.jobs) as crew:
        while True:
            questions, solutions = (PdfWriter(f"{kind}: {title}", str(font or "")) for kind in _KINDS)
            drawn: dict[int, DrawnPaper] = {}
            papers: list[list[Variant]] = []
            chooser, plain = Chooser(problems, masters, options.seed, crew, options.to_scale), masters
            for variants in chooser.papers(wanted, options.distinct):
                if (plain := _worded_alike(masters, variants, notices)) != masters:
                    break
                papers.append([variant._replace(pages=b"") for variant in variants])
                paper = bind_paper(masters, title, len(papers), variants)
                solutions.add(paper.solution)
                if not options.roster:
                    questions.add(paper.question())
                # Only a roster needs the pages again, once the variants have been dealt.
                drawn[paper.variant] = paper._replace(
                    solution=[], parts=paper.parts if options.roster else []
                )
                progress(paper.variant)
            if plain == masters:
                break
            masters = plain
    if len(papers) < (options.count or 1):
        raise chooser.too_few(len(papers), wanted)
    printed = {
        n: [_beside_font(m, q, font) for m, q in zip(masters, p.printed, strict=True)]
        for n, p in drawn.items()
    }
    alike = alike_pairs(
        [{numbered(q.number, n): a for q in each for n, a in q.key.items()} for each in printed.values()]
    )
    places = seating(len(options.roster), alike)
    record = ExamRecord(
        folder, printed, [Seat(c, at + 1) for c, at in zip(options.roster, places, strict=True)], title
    )
    for seat, (variant, candidate) in enumerate(_copies(record) if options.roster else (), 1):
        questions.add(drawn[variant].question(candidate, seat if candidate else 0))
    files = {
        names.QUESTIONS: questions.finish(),
        names.SOLUTIONS: solutions.finish(),
        names.KEY: key_csv(_key_rows(record, papers)),
        names.RECORD: record.to_bytes(options.seed),
        # With a copy of the user's font, so that the folder can be moved.
        **({f"{names.VARIANTS}/{font.name}": font.read_bytes()} if font else {}),
        **{question.file: question.toml.encode() for each in printed.values() for question in each},
    }
    # Checked again, since another run may have filled the folder meanwhile.
    names.check_folder(folder, options.force)
    notices += [*_replaced(record), *_gathered(drawn), *_seating_notices(options, places, alike, font)]
    names.write_folder(folder, files, [*(problem.path for problem in problems), options.roster_file])
    notices += [f"Combinations left out. {chooser.reasons}."] if chooser.reasons else []
    failed = [
        f"{name} in variant {names.variant_name(n)}" for n, paper in drawn.items() for name in paper.failed
    ]
    return Exam(len(papers), _likeness(alike), notices, failed)


def _wanted(problems: Sequence[Problem], options: ExamOptions) -> int:
    count, files = options.count, ", ".join(problem.source for problem in problems)
    total = math.prod(map(count_combinations, problems))
    if len(problems) > limits.QUESTIONS:
        raise InputError(f"a paper has at most {limits.QUESTIONS} questions.", "Name fewer.")
    if count is None:
        if not options.roster:
            remedy = "Add --variants N, or --roster FILE for a paper for each student."
            raise InputError("nothing says how many variants there are to be.", remedy, key="--variants")
        return min(len(options.roster), total)
    if not 1 <= count <= limits.VARIANTS:
        remedy = f"Ask for 1 to {limits.VARIANTS:,}, which is the limit."
        raise InputError(f"an exam cannot have {count:,} variants.", remedy, key="--variants")
    if count > 1 and not any(problem.vary for problem in problems):
        remedy = 'Add a [vary] table, with lines such as "links.AB" = { from = 30, to = 50, step = 5 }.'
        raise InputError("nothing is varied, so there is only one variant.", remedy, file=files)
    if count > total:
        cause = f"there are only {total:,} combinations, too few for {count:,} different variants."
        raise InputError(cause, "Ask for fewer, or vary more keys or more values.", key="vary", file=files)
    return count


def _in_font(problem: Problem, font: Path | None) -> Problem:
    """One PDF has one font: the first that any question names."""
    if font is None or problem.sheet.font == font:
        return problem
    return loads(problem.toml, problem.source, [setting("sheet.font", font.absolute())], problem.path)


def _beside_font(master: Master, question: PrintedQuestion, font: Path | None) -> PrintedQuestion:
    if font is None:
        return question
    return question._replace(toml=master.read(question.toml, (setting("sheet.font", font.name),)).toml)


def _worded_alike(masters: Sequence[Master], variants: Sequence[Variant], notices: list[str]) -> list[Master]:
    """Where one variant of a question has lost the user's text, they all do, and the exam is begun again."""
    notices += [notice for variant in variants for notice in variant.dropped[:1] if notice not in notices]
    return [in_plain_words(m) if variant.dropped else m for m, variant in zip(masters, variants, strict=True)]


def _copies(record: ExamRecord) -> list[tuple[int, Candidate | None]]:
    """Each student's paper, and then every variant that nobody has, without a name."""
    dealt = {seat.variant for seat in record.roster}
    spare = [(variant, None) for variant in record.variants if variant not in dealt]
    return [*((seat.variant, seat.candidate) for seat in record.roster), *spare]


def _key_rows(record: ExamRecord, papers: Sequence[Sequence[Variant]]) -> Iterator[dict[str, Cell]]:
    named = any(seat.candidate.name not in ("", seat.candidate.student) for seat in record.roster)
    for number, candidate in _copies(record):
        name = names.variant_name(number)
        row: dict[str, Cell] = {
            "student": candidate.student if candidate else f"spare {name}" if record.roster else name
        }
        row |= {"name": candidate.name if candidate else ""} if named else {}
        row["variant"] = name
        for question, variant in zip(record.variants[number], papers[number - 1], strict=True):
            row |= {numbered(question.number, heading): value for heading, value in variant.row.items()}
        yield row


def _likeness(alike: Sequence[set[int]]) -> str:
    pairs = sum(map(len, alike)) // 2
    total = len(alike) * (len(alike) - 1) // 2
    if not pairs:
        return "No variant's key earns more than half the marks of another." if total else ""
    first = next(index for index, others in enumerate(alike) if others)
    example = " and ".join(names.variant_name(index + 1) for index in (first, min(alike[first])))
    return (
        f"{pairs:,} pair{'s' if pairs > 1 else ''} of variants {'are' if pairs > 1 else 'is'} alike, "
        f"out of {total:,}, such as {example}: the key of one earns more than half the marks of the other. "
        "Add --distinct to have none."
    )


def _seating_notices(
    options: ExamOptions, places: Sequence[int], alike: Sequence[set[int]], font: Path | None
) -> Iterator[str]:
    if options.count is None and len(alike) < len(places):
        yield f"Only {len(alike):,} variants can be set, so the {len(places):,} students share them."
    if close := sum(first == second or first in alike[second] for first, second in pairwise(places)):
        yield f"Neighbours have like papers in {close:,} places. Ask for more variants, or vary more."
    yield from filter(
        None, [unprintable_notice([text for each in options.roster for text in each[:2]], load_font(font))]
    )


def _replaced(new: ExamRecord) -> Iterator[str]:
    """What --force is about to replace with something else."""

    def texts(record: ExamRecord, number: int) -> list[str]:
        return [q.toml or record.text_now(q) or "" for q in record.variants[number]]

    def data(text: str) -> Mapping[str, object]:
        return {k: v for k, v in data_of(text).items() if not k.startswith(("sheet.", "marks."))}

    def differ(before: list[str], now: list[str]) -> bool:
        return before != now and list(map(data, before)) != list(map(data, now))

    with suppress(InputError):
        old = read_record(new.folder)
        other, rescaled, gone = [], [], []
        for number, questions in old.variants.items():
            if number not in new.variants:
                gone.append(names.variant_name(number))
            elif differ(texts(old, number), texts(new, number)):
                other.append(names.variant_name(number))
            elif any(
                a.scales and a.scales != b.scales
                for a, b in zip(questions, new.variants[number], strict=True)
            ):
                rescaled.append(names.variant_name(number))
        seats = ((seat, new.seat_of([seat.candidate.student])) for seat in old.roster)
        moved = [seat.candidate.student for seat, now in seats if now is None or now.variant != seat.variant]
        changes = {
            "different variants under the same numbers": other,
            "variants at other scales": rescaled,
            "variants that are gone": gone,
            "students with another variant, or none": moved,
        }
        if said := "; ".join(f"{what}: {some_of(which)}" for what, which in changes.items() if which):
            yield (
                "--force replaced a different exam, so do not mark papers printed before with this folder. "
                f"There are {said}."
            )


def _gathered(drawn: Mapping[int, DrawnPaper]) -> Iterable[str]:
    noticed: dict[str, list[str]] = {}
    for number, paper in drawn.items():
        for notice in dict.fromkeys(paper.notices):
            noticed.setdefault(notice, []).append(names.variant_name(number))
    for notice, variants in noticed.items():
        which = f"Variant{'s' if len(variants) > 1 else ''} {some_of(variants)}: "
        yield notice if len(variants) == len(drawn) else which + notice
