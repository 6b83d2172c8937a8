"""The end of a problem's statement: what is to be drawn and found."""

from __future__ import annotations

from kinedraft.board.facts import Fact, Name, Term, listed, phrase
from kinedraft.mechanism.quantity import Quantity
from kinedraft.sheets.section import Desk

_TASKS = {
    "components": "find the velocities by orthogonal components",
    "centres": "locate the instantaneous centres",
    "klein": "use Klein's construction",
    "extremes": "find the extreme positions",
    "transmission": "find the transmission angle",
    "mobility": "find the mobility",
    "inversions": "draw the inversions",
    "equivalent": "draw the equivalent linkage",
    "loci": "trace the paths of its points",
    "centrodes": "draw the centrodes",
    "cycle": "plot the motion over a cycle",
}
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
_WHOLE = {
    "stroke": "the stroke",
    "swing": "the angle of swing",
    "time_ratio": "the time ratio",
    "mu": "the transmission angle",
    "mu_min": "the least transmission angle",
    "mu_max": "the greatest transmission angle",
    "advantage": "the mechanical advantage",
}


def question(desk: Desk) -> list[Fact]:
    polygons = [method for method in desk.methods if method in ("velocity", "acceleration")]
    tasks: list[Fact] = (
        [f"draw the {' and '.join(polygons)} diagram{'s' * (len(polygons) > 1)}"] if polygons else []
    )
    tasks += [_TASKS[method] for method in desk.methods if method in _TASKS]
    words = desk.spell.plain(listed(tasks or ["draw the mechanism to scale"]))
    sentences: list[Fact] = [f"{words[0].upper()}{words[1:]}."]
    if desk.solved.problem.find:
        sentences.append(phrase("Find {}.", listed(wanted(desk.solved.problem.find))))
    return sentences


def wanted(quantities: tuple[Quantity, ...]) -> list[Fact]:
    """In words, those of one kind together: the velocities of C and E."""
    kinds: dict[str, list[Quantity]] = {}
    for quantity in quantities:
        kinds.setdefault(quantity.kind, []).append(quantity)
    facts: list[Fact] = []
    for kind, members in kinds.items():
        if kind in _WHOLE:
            facts.append(_WHOLE[kind])
            continue
        one, many, joint = _WANTED[kind]
        part: Fact = (
            phrase("{} ", Term("radial" if kind == "ar" else "tangential")) if kind in ("ar", "at") else ""
        )
        subjects = listed([_subject(member) for member in members])
        facts.append(phrase(f"the {{}}{many if members[1:] else one} {joint} {{}}", part, subjects))
    return facts


def _subject(quantity: Quantity) -> Fact:
    of, other = quantity.of, quantity.other
    if quantity.kind in ("omega", "alpha", "theta", "vmin"):
        return of + other if of and other else quantity.body or ""
    if quantity.kind in ("slip", "aslip", "coriolis"):
        return of or ""
    return phrase("{} relative to {}", Name(of or ""), Name(other)) if other else Name(of or "")
