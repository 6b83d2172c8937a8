"""What each method finds besides the values in its table, in a few words for the terminal."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from kinedraft.board.facts import Amount
from kinedraft.mechanism.travel import drive_radius
from kinedraft.sheets.text.notation import Speller
from kinedraft.solution.results import Outcome

if TYPE_CHECKING:
    from kinedraft.methods.centres.records import Centres
    from kinedraft.methods.equivalent import Equivalent
    from kinedraft.methods.extremes.measures import Extremes
    from kinedraft.methods.inversions import Inversions
    from kinedraft.methods.mobility import Mobility, Tested
    from kinedraft.solution.centrodes import Centrodes
    from kinedraft.solution.cycle import Graphs
    from kinedraft.solution.loci import Loci
    from kinedraft.solution.synthesis import Synthesis

Findings = Iterator[tuple[str, str]]  # each with its label

_GRADES = {1: "I", 2: "II", 3: "III"}


def findings(spell: Speller, outcome: Outcome[Any]) -> list[tuple[str, str]]:
    words = _FINDINGS.get(outcome.method)
    return list(words(spell, outcome.record)) if words and outcome.record is not None else []


def unchecked_findings(spell: Speller, outcome: Outcome[Any]) -> list[tuple[str, str]]:
    """Those that come from the equations alone, and so are printed below the verdict."""
    words = _UNCHECKED.get(outcome.method)
    return list(words(spell, outcome.record)) if words and outcome.record is not None else []


def _place(spell: Speller, at: complex) -> str:
    at += spell.solved.datum
    x, y = (0.0 if spell.is_zero(part, "length") else part for part in (at.real, at.imag))
    return f"({spell.units.number(x, 'length')}, {spell.units.number(y, 'length')}) {spell.units.length[0]}"


def _drive(spell: Speller) -> str:
    return "angle" if drive_radius(spell.solved.mechanism) else "length"


def _centres(spell: Speller, record: Centres) -> Findings:
    for _, centre in sorted(record.centres.items()):
        if centre.ref is None:
            yield centre.name, "undefined"
        else:
            yield (
                centre.name,
                "at infinity" if centre.infinite else _place(spell, spell.solved.board[centre.ref]),
            )


def _extremes(spell: Speller, record: Extremes) -> Findings:
    for number, ref in record.stands.items():
        limit = ", its limit" if any(at.number == number for at in record.limits or ()) else ""
        yield (
            f"position {number}",
            f"the drive is at {spell.plain(Amount(ref, _drive(spell), signed=True))}{limit}",
        )
    if record.timing:
        slow, quick = (spell.plain(Amount(arc, "angle")) for arc in (record.timing.slow, record.timing.quick))
        yield "strokes", spell.plain(f"it turns through {slow} cutting and {quick} returning")


def _mobility(spell: Speller, record: Mobility) -> Findings:
    census = record.census
    yield "chain", f"{len(census.orders)} links, {census.lower} lower pairs, {census.higher} higher pairs"
    yield from _classes(record.loops)


def _true_mobility(spell: Speller, record: Mobility) -> Findings:
    yield "true mobility", str(record.actual)


def _synthesis(spell: Speller, record: Synthesis) -> Findings:
    for met in record.conditions:
        yield f"{met.result.name}, analysed afresh", spell.value(met.result)
    yield from _classes(record.loops)
    if record.transmission:
        yield "transmission angle", "from {} to {}".format(*map(spell.value, record.transmission))


def _classes(loops: Iterable[Tested]) -> Findings:
    for tested in loops:
        yield f"Grashof, {tested.loop.name}", f"class {_GRADES[tested.grashof.grade]}, {tested.grashof.type}"


def _inversions(spell: Speller, record: Inversions) -> Findings:
    for copy in record.copies:
        yield f"{record.chain.loop.bodies[copy.inversion.fixed]} fixed", copy.inversion.name


def _equivalent(spell: Speller, record: Equivalent) -> Findings:
    for body in (record.mechanism.bodies[name] for name in record.added):
        places = list(body.points.values())
        length = f", {spell.units.amount(abs(places[1] - places[0]), 'length')} long" if places[1:] else ""
        yield body.name, f"stands in for a contact{length}"


def _loci(spell: Speller, record: Loci) -> Findings:
    for locus in record.loci:
        sizes = (
            locus.shape.sizes
            if locus.shape
            else [float(p.max() - p.min()) for p in (locus.path.real, locus.path.imag)]
        )
        words = {
            "line": "a straight line {} long",
            "circle": "on a circle of radius {}",
            "ellipse": "on an ellipse of semi-axes {} and {}",
        }.get(locus.shape.kind if locus.shape else "", "a curve {} wide and {} high")
        own = locus.point in spell.solved.mechanism.carriers
        name = locus.point if own else f"{locus.point}, the middle of {locus.body}"
        yield f"path of {name}", words.format(*(spell.units.amount(size, "length") for size in sizes))


def _centrodes(spell: Speller, record: Centrodes) -> Findings:
    if spell.solved.mechanism.has_instant:
        yield f"centre of {record.body}", "at infinity" if record.now is None else _place(spell, record.now)


def _poles(spell: Speller, record: Centrodes) -> Findings:
    radius = drive_radius(spell.solved.mechanism)
    drives = sorted(at / radius % math.tau if radius else at for at in record.infinite_at)
    if drives:
        yield (
            f"centre of {record.body} at infinity",
            f"with the drive at {', '.join(spell.units.amount(at, _drive(spell)) for at in drives)}",
        )


def _cycle(spell: Speller, record: Graphs) -> Findings:
    from kinedraft.solution.cycle import as_measured

    record, _, scale = as_measured(spell.solved.mechanism, record)
    if scale.way < 0 or abs(math.remainder(scale.zero, math.tau)) > 1e-9:
        yield "the drive's angle", f"measured {scale.words}"
    graphs = record.graphs if spell.solved.mechanism.moves else record.graphs[:1]
    blur = 1e-6 * (record.span[1] - record.span[0])  # a search places a flat crest no better
    for graph in (*graphs, *filter(None, [record.effort])):
        for at, height in graph.peaks:
            value, drive = (
                spell.units.amount(height, graph.dimension),
                spell.units.amount(at if abs(at) > blur else 0.0, _drive(spell)),
            )
            which = "greatest" if graph.is_crest(height) else "least"
            yield f"{which} {spell.plain(graph.symbol)}", f"{value} with the drive at {drive}"
        if graph.mean is not None:
            yield f"mean {spell.plain(graph.symbol)}", spell.units.amount(graph.mean, graph.dimension)


_FINDINGS: dict[str, Callable[[Speller, Any], Findings]] = {
    "synthesis": _synthesis,
    "centres": _centres,
    "extremes": _extremes,
    "mobility": _mobility,
    "inversions": _inversions,
    "equivalent": _equivalent,
    "centrodes": _centrodes,
    "cycle": _cycle,
}
_UNCHECKED: dict[str, Callable[[Speller, Any], Findings]] = {
    "mobility": _true_mobility,
    "loci": _loci,
    "centrodes": _poles,
}
