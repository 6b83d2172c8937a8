"""The problem in words: the user's own, or an exam question written from the data."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board.facts import Fact
from kinedraft.sheets.questions import question
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.statement import chain, drives, pose, sketch
from kinedraft.sheets.statement.narrator import Narrator
from kinedraft.sheets.statement.own_words import typeset
from kinedraft.sheets.text.rich import Rich


def statement(context: SheetContext) -> Rich:
    text = context.solved.problem.text
    if text is not None:
        return typeset(text, context.solved.mechanism)
    specification = context.solved.problem.specification
    if specification is None:
        return context.spell.sentences([*_data(context), *question(context)])
    from kinedraft.sheets.statement.given import conditions, in_place_of_marks
    from kinedraft.sheets.unknowns import hidden_words, left_out

    wanted = conditions(specification, left_out(context), context.solved.mechanism.unit[0])
    return context.spell.sentences(
        [in_place_of_marks(hidden_words(context, _data)), *wanted, *question(context)]
    )


def _data(context: SheetContext) -> Iterator[Fact]:
    tell = Narrator(context)
    if not tell.mechanism.has_sizes:
        yield from sketch.sketch(tell)
        return
    for part in (chain.chain, chain.pins, pose.pose, drives.drives):
        yield from part(tell)
    if tell.mechanism.loading:
        from kinedraft.sheets.statement.loads import loads

        yield from loads(tell, tell.mechanism.loading)
