"""The end of a problem's statement: what is to be drawn and found."""

from __future__ import annotations

from typing import Any

from kinedraft.board.facts import Fact, listed, opening, phrase
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.mechanism.quantity import Quantity
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.catalogue import SHEETS, MethodSheet
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.wanted import wanted
from kinedraft.solution.catalogue import INSTANT_DIAGRAMS, METHODS


def question(context: SheetContext) -> list[Fact]:
    polygons = [method for method in context.methods if method in POLYGONS]
    tasks: list[Fact] = (
        [f"draw the {' and '.join(polygons)} diagram{'s' * (len(polygons) > 1)}"] if polygons else []
    )
    tasks += filter(None, (_task(context, SHEETS[method]) for method in context.methods))
    first, *rest = tasks or ["draw the mechanism to scale"]
    sentences: list[Fact] = [phrase("{}.", listed([opening(first), *rest]))]
    if quantities := asked(context) or _usual(context):
        sentences.append(phrase("Hence find {}.", listed(wanted(quantities))))
    return sentences


def _task(context: SheetContext, sheet: MethodSheet[Any]) -> Fact:
    return (
        sheet.task if isinstance(sheet.task, str) else sheet.task(context.solved.outcome(sheet.method).record)
    )


def _usual(context: SheetContext) -> list[Quantity]:
    """What a method is used to find, so that no question asks for a construction and nothing from it."""
    found: dict[str, Quantity] = {}
    for sheet in (SHEETS[method] for method in context.methods):
        for result in context.solved.outcome(sheet.method).results if sheet.finds else ():
            kind = result.name if result.name in sheet.finds else result.name.partition("_")[0]
            if kind in sheet.finds and kind not in found:
                found[kind] = parse_quantity(result.name, context.solved.mechanism)
    return list(found.values())


def asked(context: SheetContext) -> tuple[Quantity, ...]:
    """A sheet does not ask for what none of its methods can find."""
    return tuple(quantity for quantity in context.solved.problem.find if _is_found(context, quantity))


def _is_found(context: SheetContext, quantity: Quantity) -> bool:
    if not context.methods or set(INSTANT_DIAGRAMS).intersection(context.methods):
        return True
    return any(
        quantity.kind in (*method.gives, *method.finds)
        or any(result.name == quantity.name for result in context.solved.outcome(method).results)
        for method in (METHODS[name] for name in context.methods)
    )
