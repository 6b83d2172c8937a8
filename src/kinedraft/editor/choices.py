"""The quantities and methods that can be ticked, from the product's own lists."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from kinedraft.editor.sketch import Manuscript
from kinedraft.errors import InputError
from kinedraft.mechanism.asking import parse_quantity, usual_names
from kinedraft.mechanism.quantity import KINDS, Quantity
from kinedraft.sheets.animation.scenes import lettering
from kinedraft.sheets.text.notation import Speller
from kinedraft.solution.catalogue import METHODS, Method
from kinedraft.solution.solved import Solved, solve


def methods(manuscript: Manuscript) -> list[dict[str, Any]]:
    solved = solve(manuscript.problem())
    ticked = solved.problem.methods
    return [
        {"name": name, "title": method.title, "ticked": name in ticked, "reason": _why_not(solved, method)}
        for name, method in METHODS.items()
    ]


def _why_not(solved: Solved, method: Method[Any]) -> str:
    """Only running a method tells for certain whether it applies."""
    try:
        method.requires(solved.mechanism)
        solved.once(method.load())
    except InputError as reason:
        return reason.cause
    return ""


def quantities(manuscript: Manuscript) -> list[dict[str, Any]]:
    """The usual ones that the mechanism has, and all those that are asked for."""
    solved = solve(manuscript.problem())
    spell, asked = Speller(solved), {quantity.name: quantity for quantity in solved.problem.find}
    usual = {}
    for name in usual_names(solved.mechanism):
        with suppress(InputError):
            quantity = parse_quantity(name, solved.mechanism)
            usual[quantity.name] = quantity
    rows = []
    for name, quantity in (usual | asked).items():
        row = _row(quantity) | {"ticked": name in asked}
        try:
            # A peak takes a search over the whole cycle, so it has a value only once it is asked for.
            if name in asked or KINDS[quantity.kind].subject != "quantity":
                result = solved.result(quantity)
                row |= {"label": lettering(spell.rich(result.symbol)), "value": spell.value(result)}
        except InputError as reason:
            if name not in asked:
                continue
            row["reason"] = reason.cause
        rows.append(row)
    return rows


def _row(quantity: Quantity) -> dict[str, Any]:
    kind = KINDS[quantity.kind]
    if kind.subject == "none":
        return {"name": quantity.name, "group": "of the whole mechanism", "words": kind.words(False)}
    group = "greatest and least over the cycle" if kind.subject == "quantity" else kind.words(True)
    return {"name": quantity.name, "group": group}
