"""The quantities and methods that can be ticked, from the product's own lists."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from kinedraft.editor.sketch import Manuscript
from kinedraft.errors import InputError
from kinedraft.mechanism.asking import parse_quantity, usual_names
from kinedraft.sheets.animation.scenes import lettering
from kinedraft.sheets.text.notation import Speller
from kinedraft.solution.catalogue import METHODS, Method
from kinedraft.solution.solved import Solved, solve


def choices(manuscript: Manuscript) -> dict[str, Any]:
    solved = solve(manuscript.problem())
    return {"methods": _methods(solved), "quantities": _quantities(solved)}


def _methods(solved: Solved) -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "title": method.title,
            "ticked": name in solved.problem.methods,
            "reason": _why_not(solved, method),
        }
        for name, method in METHODS.items()
    ]


def _why_not(solved: Solved, method: Method[Any]) -> str:
    try:
        method.requires(solved.mechanism)
        solved.once(method.load())
    except InputError as reason:
        return reason.cause
    return ""


def _quantities(solved: Solved) -> list[dict[str, Any]]:
    """Those that the mechanism has, with their values. One that is asked for is always listed."""
    spell, asked = Speller(solved), {quantity.name: quantity for quantity in solved.problem.find}
    usual = {}
    for name in usual_names(solved.mechanism):
        with suppress(InputError):
            quantity = parse_quantity(name, solved.mechanism)
            usual[quantity.name] = quantity
    rows = []
    for name, quantity in (usual | asked).items():
        row = {"name": name, "group": quantity.dimension, "ticked": name in asked}
        try:
            result = solved.result(quantity)
            rows.append(row | {"label": lettering(spell.rich(result.symbol)), "value": spell.value(result)})
        except InputError as reason:
            rows += [row | {"reason": reason.cause}] if name in asked else []
    return rows
