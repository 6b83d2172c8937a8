"""The sheet of instantaneous centres: what goes where, and its two tables."""

from __future__ import annotations

import cmath
from dataclasses import replace

from kinedraft.board.facts import Name, Symbol, listed, phrase
from kinedraft.methods.centres.records import Centre, Centres, between
from kinedraft.methods.origins import axes_sentence
from kinedraft.sheets.methods.centres_aim import aim_diagram
from kinedraft.sheets.methods.centres_circle import MOST_LINKS, circle_diagram
from kinedraft.sheets.methods.centres_diagram import centres_diagram
from kinedraft.sheets.methods.space import coincident_point
from kinedraft.sheets.section import Block, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import figures
from kinedraft.sheets.text.rich import Piece
from kinedraft.solution.results import Outcome, degrees

_BESIDE = 8  # the most links whose book-keeping fits in the side column
_MOST_SPARE = 2  # centres that no velocity needs, on the figure that the velocities are measured on
_OWN_PAGE = 400.0  # millimetres: a figure that would like this much shares no page
_BOOKKEPT = 12  # and in a column of text; beyond that the table of centres does its job


def section(context: SheetContext, outcome: Outcome[Centres]) -> Section:
    heading = "Instantaneous centres"
    record = outcome.record
    links = len(record.bodies)
    books: list[Block] = [Heading("Circle diagram")]
    if links <= MOST_LINKS:
        books.append(circle_diagram(record, narrow=links <= _BESIDE))
        if any(centre.order for centre in record.centres.values()):
            books.append(Paragraph("Dashed: constructed, in the order numbered.", size=SMALL))
    else:
        books.append(Paragraph("It has too many chords to read. The table of centres gives their order."))
    books += _bookkeeping(record) if links <= _BOOKKEPT else []
    side, later = (books, []) if links <= _BESIDE else ([], books)
    symbols = (context.solved.result(q).symbol for q in context.solved.problem.find if q.kind == "slip")
    bases = (symbol.relative_to for symbol in symbols if isinstance(symbol, Symbol))
    if names := dict.fromkeys(name for name in bases if name and name.on):
        side.insert(0, Paragraph(context.spell.sentences(map(coincident_point, names)), size=SMALL))
    text: list[Block] = [
        *later,
        Steps("centres", heading),
        *([aim_diagram(record.aim)] if record.aim else []),
    ]
    whole = centres_diagram(context, record)
    if not _is_tangled(context, record):
        return Section(
            heading, [whole], outcome.results, outcome.checks, side, text + _table(context, record)
        )
    count = len(record.centres)
    note = f"This figure has only the centres needed for the velocities. The next has all {count}."
    first = replace(centres_diagram(context, record, only_needed=True), note=note, least=_OWN_PAGE)
    title = f"All {count} centres"
    second = replace(centres_diagram(context, record, "all-centres"), title=title, least=_OWN_PAGE)
    rest = Section(title, [second], side=_table(context, record, narrow=True), joins=True)
    return Section(
        heading, [first], outcome.results, outcome.checks, side, text, sequel=[rest], figures=[whole]
    )


def _is_tangled(context: SheetContext, record: Centres) -> bool:
    """Whether velocities are asked for, and the lines of other centres would hide those that give them."""
    find = context.solved.problem.find
    spare = [c for c in record.centres.values() if c.step and c.order and c.pair not in record.needed]
    rates = any(q.dimension in ("velocity", "angular velocity") for q in find)
    return len(spare) > _MOST_SPARE and rates and not any(q.kind.startswith("centre") for q in find)


def _bookkeeping(record: Centres) -> list[Block]:
    """Under each link, its centres with the links after it; the primary ones in bold."""
    links = len(record.bodies)

    def cell(link: int, row: int) -> Words:
        centre = record.centres.get((link, link + row))
        return (Piece(str(centre.symbol.of), bold=centre.primary),) if centre else ""

    heads = ["link", *map(str, range(1, links))]
    rows = [
        ["centres" if row == 1 else "", *(cell(link, row) for link in range(1, links))]
        for row in range(1, links)
    ]
    key = Paragraph("Those in bold are found by inspection.", size=SMALL)
    return [Heading("Book-keeping table"), Table(heads, rows, size=SMALL), key]


def _table(context: SheetContext, record: Centres, narrow: bool = False) -> list[Block]:
    """A `narrow` one does without the kinds, which the second step tells."""
    unit = context.spell.units.unit("length")[0]
    heads = ["", "kind", "order", "where it lies", f"x, y ({unit})"]
    rows = [
        [
            centre.symbol,
            _kind(centre),
            str(centre.order or ""),
            _where(record, centre),
            _place(context, centre),
        ]
        for _, centre in sorted(record.centres.items())
    ]
    kept = [0, 2, 3, 4] if narrow else [0, 1, 2, 3, 4]
    key = [phrase("{} {}", str(link), body) for link, body in enumerate(record.bodies, 1)]
    return [
        Heading("Table of centres"),
        Table(
            [heads[k] for k in kept], [[row[k] for k in kept] for row in rows], "l" * len(kept[1:]) + "r", 2.6
        ),
        Paragraph(phrase("Links: " + ", ".join(["{}"] * len(key)) + ".", *key), size=SMALL),
        Paragraph(axes_sentence(context.solved.mechanism), size=SMALL),
    ]


def _kind(centre: Centre) -> str:
    return centre.kind if centre.primary else "" if centre.ref is None else "secondary"


def _where(record: Centres, centre: Centre) -> Words:
    if centre.primary:
        return phrase("square to the slide at {}" if centre.infinite else "at {}", Name(centre.joint))
    if centre.kind == "kennedy":
        lines = [between(*locus.centres) if locus.centres else "the common normal" for locus in centre.loci]
        return phrase("on {}", listed(list(lines)))
    return "the links move as one" if centre.ref is None else f"from the {centre.kind} polygon"


def _place(context: SheetContext, centre: Centre) -> str:
    solved = context.solved
    if centre.ref is None:
        return "undefined"
    if centre.infinite:
        return f"∞ at {round(degrees(cmath.phase(solved.board[centre.ref].direction), 180.0), 1):g}°"
    at, size = solved.board[centre.ref] + solved.datum, context.spell.units.unit("length")[1]
    # Far from the origin three figures would not tell one centre from the next.
    digits = 3 + len(str(int(abs(solved.datum) / solved.mechanism.size))) * bool(solved.datum)
    parts = (0.0 if context.spell.is_zero(part, "length") else part / size for part in (at.real, at.imag))
    return ", ".join(figures(part, digits) for part in parts)
