"""The end of a problem's statement: what is to be drawn and found."""

from __future__ import annotations

from kinedraft.board.facts import Fact, listed, phrase
from kinedraft.mechanism.quantity import Quantity
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.catalogue import SHEETS
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.wanted import wanted
from kinedraft.solution.catalogue import INSTANT_DIAGRAMS, METHODS


def question(context: SheetContext) -> list[Fact]:
    polygons = [method for method in context.methods if method in POLYGONS]
    tasks: list[Fact] = (
        [f"draw the {' and '.join(polygons)} diagram{'s' * (len(polygons) > 1)}"] if polygons else []
    )
    tasks += [task for method in context.methods if (task := SHEETS[method].task)]
    words = context.spell.plain(listed(tasks or ["draw the mechanism to scale"]))
    sentences: list[Fact] = [f"{words[0].upper()}{words[1:]}."]
    if quantities := asked(context):
        sentences.append(phrase("Find {}.", listed(wanted(quantities))))
    return sentences


def asked(context: SheetContext) -> tuple[Quantity, ...]:
    """A sheet does not ask for what none of its methods can find."""
    return tuple(quantity for quantity in context.solved.problem.find if _is_found(context, quantity))


def _is_found(context: SheetContext, quantity: Quantity) -> bool:
    if not context.methods or set(INSTANT_DIAGRAMS).intersection(context.methods):
        return True
    return any(
        quantity.kind in method.gives
        or any(result.name == quantity.name for result in context.solved.outcome(method).results)
        for method in (METHODS[name] for name in context.methods)
    )
