"""The quantities that a question asks for, in words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from kinedraft.board.facts import Fact, Name, Symbol, Term, listed, phrase
from kinedraft.mechanism.quantity import KINDS, Quantity, Site, unknown_words
from kinedraft.methods.centres.records import centre_symbol

_RATES = {"v": "a", "omega": "alpha", "slip": "aslip"}
_PARTS = {"ar": Term("radial"), "at": Term("tangential")}
_TOGETHER = {
    ("mu", "mu_min", "mu_max"): "present, least and greatest transmission angles",
    ("mu_min", "mu_max"): "least and greatest transmission angles",
    ("cutting_angle", "return_angle"): "crank angles of the cutting and return strokes",
    ("cutting_time", "return_time"): "times of the cutting and return strokes",
}
_ALIKE = {"centre_x": "x", "centre_y": "y", "centre_distance": "distance", "klein": "length"}


def wanted(quantities: Sequence[Quantity]) -> list[Fact]:
    """Like with like: the velocities of C and E; the angular velocity and acceleration of BC."""
    kinds: dict[str, list[Fact]] = {}
    for quantity in quantities:
        if not quantity.base and quantity.kind != "unknown":
            subjects = kinds.setdefault(_ALIKE.get(quantity.kind, quantity.kind), [])
            other = _subject(replace(quantity, position=3 - quantity.position)) if quantity.position else None
            if other in subjects and quantity.kind != "mu_at":
                both = phrase("{} in both extreme positions", _link(quantity) or Name(quantity.of or ""))
                subjects[subjects.index(other)] = both
            else:
                subjects.append(_subject(quantity))
    paired = {kind: rate for kind, rate in _RATES.items() if kind in kinds and kinds[kind] == kinds.get(rate)}
    words = {
        kind: _words(kind, subjects, kind in paired)
        for kind, subjects in kinds.items()
        if kind not in paired.values()
    }
    if "x" in kinds and kinds["x"] == kinds.get("y"):
        del words["y"]
        words["x"] = phrase("coordinates of {}", listed(kinds["x"]))
    for (first, *others), together in _TOGETHER.items():
        if {first, *others} <= words.keys():
            words = {kind: together if kind == first else words[kind] for kind in words if kind not in others}
    facts: list[Fact] = [phrase("the {}", each) for each in words.values()]
    facts += [phrase("the {}", unknown_words(q.name)) for q in quantities if q.kind == "unknown"]
    peaks: list[Quantity] = []
    for quantity in (quantity for quantity in quantities if quantity.base):
        if peaks and (quantity.base, quantity.kind) == (peaks[-1].base, f"angle_{peaks[-1].kind}"):
            facts.append(phrase("the angle of the drive at which it occurs"))
        elif quantity.base:
            facts.append(_over_the_cycle(quantity, quantity.base))
        peaks.append(quantity)
    return facts


def in_words(quantity: Quantity) -> Fact:
    return wanted([quantity])[0]


def _words(name: str, subjects: list[Fact], with_acceleration: bool = False) -> Fact:
    kind, several = KINDS[name], len(subjects) > 1
    noun = kind.words(several)
    if kind.subject == "none":
        return noun
    if with_acceleration:
        noun = re.sub("velocit(y|ies)", rf"\g<0> and acceleration{'s' if several else ''}", noun)
    part = phrase("{} ", _PARTS[name]) if name in _PARTS else ""
    return phrase(f"{{}}{noun} {kind.joint}".rstrip() + " {}", part, listed(subjects))


def _over_the_cycle(quantity: Quantity, base: Quantity) -> Fact:
    what, kind = _words(_ALIKE.get(base.kind, base.kind), [_subject(base)]), KINDS[quantity.kind]
    if not kind.dimension:
        return phrase(f"the {kind.noun} {{}} over the cycle", what)
    place = "angle" if kind.dimension == "angle" else "position"
    return phrase(f"the {place} of the drive at which the {{}} {kind.noun}", what)


def _subject(quantity: Quantity) -> Fact:
    of, other, subject = quantity.of, quantity.other, KINDS[quantity.kind].subject
    if quantity.position:
        where = f"in extreme position {quantity.position}"
        return (
            where if quantity.kind == "mu_at" else phrase(f"{{}} {where}", _link(quantity) or Name(of or ""))
        )
    if quantity.sites and quantity.name == f"{quantity.kind}_{quantity.sites[0].body}":
        return f"the {quantity.sites[0].body}"  # a belt
    if quantity.sites:
        points = [_site(site) for site in quantity.sites]
        return phrase(("" if subject == "derived" else " relative to ").join(["{}"] * len(points)), *points)
    if quantity.kind == "klein":
        return quantity.name
    if quantity.kind == "working":
        head, _, subscript = quantity.name.partition("_")
        letter, _, part = head.replace("'", "′").partition("^")
        return Symbol(letter, subscript, None, {"t": "tangential", "r": "radial"}.get(part, part))
    if subject == "link":
        return _link(quantity)
    if subject == "slider":
        if quantity.body and (second := re.fullmatch(r"(\S+) \d+", of or "")):
            return phrase("{} on {}", Name(second[1]), quantity.body)
        return phrase("the {}", of) if of and not re.fullmatch(r"\w'*\d*'*( \d+)?", of) else of or ""
    if subject == "pin" and quantity.body:
        return phrase("{} on {}", Name(of or ""), quantity.body)
    return phrase("{} relative to {}", Name(of or ""), Name(other)) if other else Name(of or "")


def _link(quantity: Quantity) -> str:
    if quantity.kind in ("omega", "alpha") and quantity.body:
        return quantity.body  # one link has one name
    return quantity.of + quantity.other if quantity.of and quantity.other else quantity.body or ""


def _site(site: Site) -> Name | Symbol | str:
    if site.centre:
        return centre_symbol(site.centre)
    return Name(site.letter, on=site.number or None) if site.letter else f"link {site.number}"
