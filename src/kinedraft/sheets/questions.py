"""The end of a problem's statement: what is to be drawn and found."""

from __future__ import annotations

import re

from kinedraft.board.facts import Fact, Name, Term, listed, phrase
from kinedraft.mechanism.quantity import Quantity
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.catalogue import SHEETS
from kinedraft.sheets.section import SheetContext
from kinedraft.solution.catalogue import INSTANT_DIAGRAMS, METHODS

# What is asked for in the singular and the plural, and the word that joins it to its subjects.
_WANTED = {
    "v": ("velocity", "velocities", "of"),
    "a": ("acceleration", "accelerations", "of"),
    "ar": ("acceleration", "accelerations", "of"),
    "at": ("acceleration", "accelerations", "of"),
    "omega": ("angular velocity", "angular velocities", "of"),
    "alpha": ("angular acceleration", "angular accelerations", "of"),
    "theta": ("angle", "angles", "of"),
    "slip": ("velocity of sliding", "velocities of sliding", "at"),
    "aslip": ("acceleration of sliding", "accelerations of sliding", "at"),
    "coriolis": ("Coriolis component", "Coriolis components", "at"),
    "rub": ("rubbing velocity", "rubbing velocities", "at"),
    "vmin": ("least velocity of any point", "least velocities of any point", "on"),
}
_RATES = {"v": "a", "omega": "alpha", "slip": "aslip"}
_WHOLE = {
    "stroke": "the stroke",
    "swing": "the angle of swing",
    "time_ratio": "the time ratio",
    "mu": "the transmission angle",
    "mu_min": "the least transmission angle",
    "mu_max": "the greatest transmission angle",
    "advantage": "the mechanical advantage",
}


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


def wanted(quantities: tuple[Quantity, ...]) -> list[Fact]:
    """In words, like with like: the velocities of C and E; the angular velocity and acceleration of BC."""
    kinds: dict[str, list[Fact]] = {}
    for quantity in quantities:
        kinds.setdefault(quantity.kind, []).append(_subject(quantity))
    paired = {kind: rate for kind, rate in _RATES.items() if kind in kinds and kinds[kind] == kinds.get(rate)}
    facts: list[Fact] = []
    for kind, subjects in kinds.items():
        if kind in _WHOLE:
            facts.append(_WHOLE[kind])
        elif kind not in paired.values():
            one, many, joint = _WANTED[kind]
            noun = many if subjects[1:] else one
            if kind in paired:
                noun = re.sub("velocit(y|ies)", rf"\g<0> and acceleration{'s' * (len(subjects) > 1)}", noun)
            part = {"ar": phrase("{} ", Term("radial")), "at": phrase("{} ", Term("tangential"))}.get(
                kind, ""
            )
            facts.append(phrase(f"the {{}}{noun} {joint} {{}}", part, listed(subjects)))
    return facts


def _subject(quantity: Quantity) -> Fact:
    of, other = quantity.of, quantity.other
    if quantity.kind in ("omega", "alpha", "theta", "vmin"):
        return of + other if of and other else quantity.body or ""
    if quantity.kind in ("slip", "aslip", "coriolis"):
        return phrase("the {}", of) if of and not re.fullmatch(r"[A-Z]\d*( \d+)?", of) else of or ""
    return phrase("{} relative to {}", Name(of or ""), Name(other)) if other else Name(of or "")
