"""The end of a problem's statement: what is to be drawn and found."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby
from typing import Any

from kinedraft.board.facts import Fact, listed, opening, phrase
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.mechanism.quantity import KINDS, Quantity
from kinedraft.mechanism.roles import body_name
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.catalogue import SHEETS, MethodSheet
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.text.numbers import NBSP
from kinedraft.sheets.wanted import wanted
from kinedraft.solution.catalogue import FOUND_BY, INSTANT_DIAGRAMS, METHODS, MOBILITY, SYNTHESIS


def question(context: SheetContext, finds: bool = True) -> list[Fact]:
    """What to draw, and unless something else says it, what to find."""
    polygons = [method for method in context.methods if method in POLYGONS]
    tasks: list[Fact] = [_task(context, SHEETS[method]) for method in context.methods]
    if polygons:
        tasks.insert(0, f"draw the {' and '.join(polygons)} diagram{'s' if polygons[1:] else ''}")
    quantities, mechanism = list(to_find(context)) * finds, context.solved.mechanism
    unknowns = _unknowns(context, quantities) if SYNTHESIS.name in context.methods else []
    sentences: list[Fact] = [phrase("Find {}.", listed(wanted(unknowns)))] if unknowns else []
    if MOBILITY.name in context.methods:
        quantities = [q for q in quantities if q.dimension != "count"]  # its task asks for these already
    rest = wanted([_with_its_link(mechanism, q) for q in quantities if q not in unknowns])
    tasks = _joined(tasks)
    while tasks[1:] and any(isinstance(task, str) and ", and " in task for task in tasks):
        # A task that has two parts is a sentence of its own.
        sentences.append(phrase("{}.", opening(tasks.pop(0))))
    todo = opening(listed(tasks or ["draw the mechanism to scale"]))
    if not rest:
        return sentences if unknowns and not tasks else [*sentences, phrase("{}.", todo)]
    if unknowns and not tasks:
        return [*sentences, phrase("Then find {}.", listed(rest))]
    words = "{}. Hence find {}." if tasks else "{}, and find {}."
    if len(tasks) == 1 and str(tasks[0]).startswith("use "):
        words = "{} to find {}."
    return [*sentences, phrase(words, todo, listed(rest))]


def _joined(tasks: list[Fact]) -> list[Fact]:
    """One "draw" serves for several things to draw, one after another."""
    joined: list[Fact] = []
    for to_draw, group in groupby(filter(None, tasks), lambda task: str(task).startswith("draw the")):
        first, *others = group
        things = "".join(f", then{str(task).removeprefix('draw')}" for task in others)
        joined += [f"{first}{things}"] if to_draw else [first, *others]
    return joined


def needs_the_instant(context: SheetContext) -> bool:
    """Whether anything that is drawn, asked for or given depends on the position of the mechanism."""
    # After a synthesis the space diagram only shows what was found.
    methods = set(context.methods) - ({"space"} if SYNTHESIS.name in context.methods else set())
    if not methods or any(SHEETS[method].needs_the_instant for method in methods):
        return True
    specification = context.solved.problem.specification
    quantities = [
        *asked(context),
        *(given.quantity for given in (specification.given if specification else ())),
    ]
    return not all(
        quantity.base
        or quantity.kind in ("unknown", "length", "mu_min", "mu_max")
        or (quantity.kind in FOUND_BY and not SHEETS[FOUND_BY[quantity.kind].name].needs_the_instant)
        for quantity in quantities
    )


def _unknowns(context: SheetContext, quantities: list[Quantity]) -> list[Quantity]:
    """What the synthesis finds, which comes before any other task."""
    names = [result.name for result in context.solved.outcome(SYNTHESIS).results]
    found = [quantity for quantity in quantities if quantity.name in names or quantity.kind == "unknown"]
    return found or [
        parse_quantity(name, context.solved.mechanism) for name in context.solved.mechanism.unknowns
    ]


def _task(context: SheetContext, sheet: MethodSheet[Any]) -> Fact:
    return (
        sheet.task if isinstance(sheet.task, str) else sheet.task(context.solved.outcome(sheet.method).record)
    )


def to_find(context: SheetContext) -> tuple[Quantity, ...]:
    return asked(context) or tuple(_usual(context))


def _usual(context: SheetContext) -> list[Quantity]:
    """What a method is used to find, so that no question asks for a construction and nothing from it."""
    found, mechanism = dict[str, Quantity](), context.solved.mechanism
    for sheet in (SHEETS[method] for method in context.methods):
        for result in context.solved.outcome(sheet.method).results if sheet.finds else ():
            kind = result.name if result.name in sheet.finds else result.name.partition("_")[0]
            if kind in sheet.finds and kind not in found:
                name, slider = result.name, mechanism.sliders.get(result.name.removeprefix("slip_"))
                if slider and any(drive.slider == slider.name for drive in mechanism.drives):
                    continue  # it is given
                if slider and slider.guide == GROUND:
                    name = f"v_{slider.pin}"  # nobody calls a piston's velocity its slip
                found[kind] = parse_quantity(name, mechanism)
    return list(found.values())


def asked(context: SheetContext) -> tuple[Quantity, ...]:
    """A sheet does not ask for what none of its methods can find."""
    return tuple(quantity for quantity in context.solved.problem.find if _is_found(context, quantity))


def unshown(context: SheetContext) -> Iterator[str]:
    """A notice for whatever the problem asks for that these sheets do not work out."""
    solved, shown = context.solved, asked(context)
    for quantity in solved.problem.find:
        finder = FOUND_BY.get(quantity.kind) or next(
            METHODS[name] for name in INSTANT_DIAGRAMS if quantity.kind in METHODS[name].gives
        )
        if quantity not in shown:
            with suppress(NotApplicable):
                value = context.spell.value(solved.result(quantity)).replace(NBSP, " ")
                yield (
                    f"{quantity.name} = {value} is not on these sheets. To show it, "
                    f"add {finder.name} to the methods."
                )
                continue
            yield f"{quantity.name} is not on these sheets."
        elif quantity.kind in FOUND_BY and not any(
            quantity.kind in (*METHODS[name].finds, *METHODS[name].gives) for name in context.methods
        ):
            yield f"To show how {quantity.name} is found, add {finder.name} to the methods."
    if solved.mechanism.unknowns and SYNTHESIS.name not in context.methods:
        yield f'To show how each "?" is found, add {SYNTHESIS.name} to the methods.'


def _is_found(context: SheetContext, quantity: Quantity) -> bool:
    if not context.methods or set(INSTANT_DIAGRAMS).intersection(context.methods):
        return True
    return any(
        quantity.kind in (*method.gives, *method.finds)
        or any(result.name == quantity.name for result in context.solved.outcome(method).results)
        for method in (METHODS[name] for name in context.methods)
    )


def _with_its_link(mechanism: Mechanism, quantity: Quantity) -> Quantity:
    """As the sheet names it. The second block on a pin is known by its guide."""
    slider, body = mechanism.sliders.get(quantity.of or ""), quantity.body
    if slider and slider.name != slider.pin and KINDS[quantity.kind].subject == "slider":
        body = slider.guide
    return replace(quantity, body=body and body_name(mechanism, body))
