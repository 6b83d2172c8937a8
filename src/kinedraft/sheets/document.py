"""A solved problem as a document: the sections of the methods asked for, on framed pages."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from kinedraft.board.facts import phrase
from kinedraft.mechanism.roles import roles
from kinedraft.page.animation import Animation
from kinedraft.page.document import Document, Page, Passage, Sentence
from kinedraft.page.font import missing_notice
from kinedraft.page.items import Run
from kinedraft.problem.model import SheetOptions
from kinedraft.sheets.catalogue import SHEETS
from kinedraft.sheets.layout.compose import compose
from kinedraft.sheets.layout.frame import bind
from kinedraft.sheets.layout.planning import plan
from kinedraft.sheets.layout.strips import sentence
from kinedraft.sheets.opening import with_opening
from kinedraft.sheets.questions import asked, to_find, unshown
from kinedraft.sheets.results import result_row, verdict
from kinedraft.sheets.section import (
    Equation,
    Heading,
    Paragraph,
    Section,
    SheetContext,
    Steps,
    Table,
    with_sequels,
)
from kinedraft.sheets.statement import statement
from kinedraft.sheets.statement.own_words import key_to_letters
from kinedraft.sheets.style import BODY, SMALL, Style
from kinedraft.sheets.text.formulas import in_line
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.rich import set_line
from kinedraft.solution.catalogue import FOUND_BY, INSTANT_DIAGRAMS, METHODS, SPACE, SYNTHESIS
from kinedraft.solution.solved import Solved
from kinedraft.solution.verdict import failed


def solution_document(
    solved: Solved, methods: Sequence[str] | None = None, options: SheetOptions | None = None
) -> Document:
    """The worked solution by some methods; by default, those that the problem names."""
    context = SheetContext(solved, drawn_methods(solved, methods), options)
    methods_parts, words = sections(context), statement(context)
    if all(part.upright for part in methods_parts):
        context.style = Style(context.style.options, upright=True)
        methods_parts = sections(context)
    pages = bind(compose(context, methods_parts, title_of(solved), words), context.style)
    parts = with_sequels(methods_parts)
    rows = {result.name: result for part in parts for result in part.results}.values()
    table: list[Sequence[Words]] = [["", "drawn", "value", "analytic"]]
    for row in rows:
        table.append(result_row(context, row))
        if row.remark is not None:
            table.append([phrase("({})", row.remark)])
    said = verdict(context, [check for part in parts for check in part.checks])
    closing = [Passage("", ((runs_of(context, context.spell.rich(f"{p.lead} ", p.words)),),)) for p in said]
    if failed_checks(parts):
        # The results come last on the page to step through, which is too late for this.
        words = context.spell.sentences([said[0].words, words])
    return document_of(context, pages)._replace(
        steps=tuple(step for part in parts for step in _sentences(context, part)),
        statement=runs_of(context, words),
        results=tuple(tuple(runs_of(context, cell) for cell in row) for row in table) if rows else (),
        animation=partial(_animation, solved),
        passages=(*closing, *(passage for part in parts for passage in _passages(context, part))),
    )


def _animation(solved: Solved) -> Animation:
    from kinedraft.sheets.animation.playback import animation

    return animation(solved)


def document_of(context: SheetContext, pages: Sequence[Page]) -> Document:
    """Any pages made in this context, with the notices that making them gave."""
    notices = filter(None, [*context.notices, missing_notice(pages, context.style.font)])
    font = str(context.style.options.font or "")
    return Document(title_of(context.solved), pages, font=font, notices=tuple(dict.fromkeys(notices)))


def title_of(solved: Solved) -> str:
    """The user's own, or else the usual name of the mechanism."""
    if solved.problem.title:
        return solved.problem.title
    name = roles(solved.mechanism).kind.partition(" ")[2] or "mechanism"
    return name[0].upper() + name[1:]


def drawn_methods(solved: Solved, methods: Sequence[str] | None = None) -> list[str]:
    """The methods in the order of their sheets. A polygon brings the diagrams that it is drawn from."""
    named = list(dict.fromkeys(methods or solved.problem.methods or ["space"]))
    for method in named:
        solved.outcome(METHODS[method])
    named = list(
        dict.fromkeys(m for method in named for m in (*SHEETS[method].rests_on(solved.problem), method))
    )
    last = max((INSTANT_DIAGRAMS.index(method) for method in named if method in INSTANT_DIAGRAMS), default=-1)
    return [
        *(method for method in named if method == SYNTHESIS.name),
        *INSTANT_DIAGRAMS[: last + 1],
        *(method for method in named if method not in (*INSTANT_DIAGRAMS, SYNTHESIS.name)),
    ]


def sections(context: SheetContext) -> list[Section]:
    """One for each of the context's methods, with what the problem asks for leading the results."""
    parts = [_section(context, method) for method in context.methods]
    if parts[1:] and not parts[0].diagrams:
        parts[1].joins = True
    solved, quantities = context.solved, asked(context)
    rows = {row.name: row for part in reversed(parts) for row in part.results}
    results = {
        quantity: solved.result(quantity) for quantity in solved.problem.find if quantity in quantities
    }
    for quantity, result in reversed(results.items()):
        if (
            (finder := FOUND_BY.get(quantity.kind))
            and finder.name in context.methods
            and result.name not in rows
        ):
            part = parts[context.methods.index(finder.name)]
            part.results = [result, *part.results]
            part.checks = [*part.checks, result.check, *result.behind]
    if SPACE.name not in context.methods or context.methods[0] == SYNTHESIS.name:
        # As the first sheet's own method has found them, where it has.
        own = {row.name: row for row in parts[0].results}
        results = {quantity: own.get(quantity.name, result) for quantity, result in results.items()}
    parts[0].results = [*results.values(), *parts[0].results]
    parts[0].checks = [*solved.checks_behind(quantities), *parts[0].checks]
    if not quantities:
        # The statement then asks for what the methods usually find, so that is on the first page too.
        usual = [rows[quantity.name] for quantity in to_find(context) if quantity.name in rows]
        context.answers |= {row.name for row in usual}
        parts[0].results = [*usual, *parts[0].results]
        parts[0].checks = [*(row.check for row in usual), *parts[0].checks]
    text = solved.problem.text
    if text and rows and (key := key_to_letters(text, solved.mechanism)):
        parts[0].side = [Paragraph(key, size=SMALL), *parts[0].side]
    quoted = dict.fromkeys(m for part in parts for m in part.quotes if m not in context.methods)
    whole = context.with_methods([*context.methods, *quoted])
    if quoted:
        first, *rest = (_section(whole, method) for method in quoted)
        more = [quantity for quantity in asked(whole) if quantity not in quantities]
        first.results = [*map(solved.result, more), *first.results]
        first.checks = [*solved.checks_behind(more), *first.checks]
        first.heading = "Diagrams that the steps use"
        if first.joins and not rest:
            # A lone polygon would grow to the height of the page, and crowd the figures that it serves.
            first.diagrams = [replace(d, most=min(d.most, d.ample + 20)) for d in first.diagrams]
        parts[-1].sequel += [first, *rest]
    context.notices += unshown(whole)
    return parts


def _section(context: SheetContext, method: str) -> Section:
    section = SHEETS[method].section(context)
    follows = method in INSTANT_DIAGRAMS or not SHEETS[method].starts_from_the_linkage
    return section if follows else with_opening(context, method, section)


def failed_checks(parts: Sequence[Section]) -> list[str]:
    """The quantities on which the drawing and the equations disagree."""
    return failed([check for part in parts for check in part.checks])


def chosen_scales(
    solved: Solved, methods: Sequence[str] | None = None, options: SheetOptions | None = None
) -> dict[str, float]:
    """Each view's scale, without placing a label. By default, those of the usual solution."""
    context = SheetContext(
        solved, drawn_methods(solved, methods or INSTANT_DIAGRAMS[: 3 if solved.velocity else 1]), options
    )
    plan(context, sections(context), title_of(solved), statement(context))
    return context.scales


def runs_of(context: SheetContext, words: Words) -> tuple[Run, ...]:
    return set_line(context.spell.rich(words), BODY, context.style.font)[0]


def _passages(context: SheetContext, section: Section) -> Iterator[Passage]:
    for blocks in (section.side, section.text):
        heading = section.heading
        for block in blocks:
            if isinstance(block, Heading):
                heading = context.spell.plain(block.words)
            elif isinstance(block, Paragraph):
                yield Passage(heading, ((runs_of(context, block.words),),))
            elif isinstance(block, Equation):
                yield Passage(heading, ((runs_of(context, in_line(block.formula)),),))
            elif isinstance(block, Table):
                rows = (block.heads, *filter(None, block.rows))
                heads, *cells = (tuple(runs_of(context, cell) for cell in row) for row in rows)
                yield Passage(heading, tuple(cells), heads)


def _sentences(context: SheetContext, section: Section) -> Iterator[Sentence]:
    for block in (*section.side, *section.text):
        if isinstance(block, Steps):
            if block.opening:
                yield Sentence(f"{block.method}-linkage", 1, runs_of(context, block.opening), "The linkage")
            for step in block.written(context.solved.board):
                runs = runs_of(context, sentence(context.spell, step))
                yield Sentence(step.method, step.number, runs, block.heading or section.heading)
