"""How the unknowns were found, and the mechanism that they make analysed afresh."""

from __future__ import annotations

import cmath
import math
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from kinedraft.analytic.synthesis import exact_sizes
from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Fact, listed, phrase
from kinedraft.board.geometry import cross, dot
from kinedraft.errors import MissedPose, NotApplicable
from kinedraft.frozen import frozen
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.mechanism.grashof import four_bar_loops
from kinedraft.mechanism.quantity import Quantity, unknown_words
from kinedraft.mechanism.quick_return import Design, quick_return
from kinedraft.methods.mobility import Tested
from kinedraft.methods.synthesis.construct import construct_design
from kinedraft.methods.synthesis.layout import METHOD, Layout, Siting, size_ends, size_symbol
from kinedraft.problem.specification import Given, Sizing, Specification, Unknown
from kinedraft.solution import mobility, transmission
from kinedraft.solution.conditions import attained_in
from kinedraft.solution.designs import lengths_of
from kinedraft.solution.gauge import in_rpm
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Basis, Check, Outcome, Result, compare, degrees
from kinedraft.solution.rows import row
from kinedraft.units.measures import has_sense


class Met(NamedTuple):
    """A condition, and its quantity as it is measured on the finished mechanism."""

    given: Given
    result: Result
    check: Check


@frozen
class Synthesis:
    layout: Layout | None  # None where a search finds every unknown
    conditions: tuple[Met, ...]
    loops: tuple[Tested, ...]  # each four-bar's class
    transmission: tuple[Result, ...]  # the least and the greatest angle, if there is one


def run(instant: Instant) -> Outcome[Synthesis]:
    specification = instant.problem.specification
    if specification is None or specification.sizing is None:
        raise NotApplicable('the problem has no "?".')
    sizing, lengths = specification.sizing, lengths_of(specification)
    layout = _constructed(instant, sizing.design, sizing.side) if sizing.design else None
    conditions = tuple(_met(instant, given) for given in specification.given)
    searched = [n for n in range(len(sizing.values)) if not (layout and n in lengths)]
    found = {
        unknown.name: _unknown(instant, unknown, value, conditions, n in searched)
        for n, (unknown, value) in enumerate(zip(specification.unknowns, sizing.values, strict=True))
    }
    rows = _sizes(instant, layout, sizing.side) if layout else []
    rows += [found[specification.unknowns[n].name] for n in searched]
    checks = [result.check for result in rows]
    for met in conditions:
        checks += *instant.checks_behind([met.given.quantity]), met.check
    record = Synthesis(layout, conditions, *_character(instant, checks) if lengths else ((), ()))
    _write_steps(instant, record, rows[len(rows) - len(searched) :])
    data = {METHOD: _json(specification, sizing, record, bool(searched))}
    return Outcome(METHOD, record, rows, list(dict.fromkeys(checks)), data, read=partial(_named, found))


def _named(found: dict[str, Result], quantity: Quantity) -> Result:
    return found[quantity.name]


def _constructed(instant: Instant, design: Design, side: int) -> Layout:
    """Drawn once on scrap paper, to see how it must be turned to lie as the mechanism does."""
    # The design was made from trial values, which may put a lever's end on the other side of its pivot.
    linkage = quick_return(instant.mechanism, design.linkage.end or None) or design.linkage
    design = design._replace(linkage=design.linkage._replace(bend=linkage.bend))
    scrap = construct_design(Board(), design, side, Siting())
    siting = _siting(instant, scrap) if scrap else Siting()
    layout = construct_design(instant.board, design, side, siting, instant.space.chain.letters)
    if layout is None:
        raise MissedPose("the construction does not give the sizes that it gave before.")
    return layout


def _siting(instant: Instant, scrap: Layout) -> Siting:
    linkage, points, board = scrap.design.linkage, instant.exact.points, scrap.board
    assert scrap.centre is not None
    centre, drawn, hand = points[linkage.centre].position, complex(board[scrap.centre]), 1
    if scrap.pivot is None:
        slider = next(slider for slider in instant.mechanism.sliders.values() if slider.pin == linkage.end)
        way, back = instant.exact.bodies[slider.block].frame.turn, centre - points[linkage.end].position
        way *= -math.copysign(1, dot(way, back))
        hand = -1 if cross(way, back) < 0 else 1
    else:
        frame, own = points[linkage.pivot].position - centre, board[scrap.pivot] - drawn
        if linkage.family == "crank-rocker":
            sides = cross(frame, points[linkage.end].position - centre) * cross(
                own, board[scrap.ends[0]] - drawn
            )
            hand = -1 if sides < 0 else 1
        way = frame / _mirrored(own, hand)
        way /= abs(way)
    # The positions are numbered by the crank's angle, as on the sheet of the extreme positions.
    first, second = (degrees(cmath.phase(way * _mirrored(board[pin] - drawn, hand))) for pin in scrap.pins)
    return Siting(centre - way * _mirrored(drawn, hand), way, hand, (1, 2) if first < second else (2, 1))


def _mirrored(place: complex, hand: int) -> complex:
    return place if hand > 0 else place.conjugate()


def _sizes(instant: Instant, layout: Layout, side: int) -> list[Result]:
    """Each as it is measured, beside its closed form, under the name that the problem asks for it by."""
    design, rows = layout.design, []
    exact = exact_sizes(design, side)
    asked = {
        frozenset(site.letter for site in q.sites): q for q in instant.problem.find if q.kind == "length"
    }
    for size, ref in layout.sizes.items():
        ends, symbol = size_ends(design, size), size_symbol(design, size)
        name = "".join(ends) if ends else f"offset_{design.linkage.end}"
        if quantity := asked.get(frozenset(ends or ())):
            name, symbol = quantity.name, instant.result(quantity).symbol
        result = row(
            instant, METHOD, name, symbol, "length", ref, exact[size], drawn=(METHOD, instant.board[ref])
        )
        rows.append(replace(result, check=replace(result.check, solver="closed form")))
    return rows


def _met(instant: Instant, given: Given) -> Met:
    result = instant.result(given.quantity)
    got = attained_in(instant, given, result)
    check = compare(
        METHOD,
        f"given {result.name}",
        got.value,
        given.value,
        10 * got.scale,
        result.dimension,
        "condition given",
    )
    return Met(given, result, replace(check, basis=result.check.basis))


def _unknown(
    instant: Instant, unknown: Unknown, value: float, conditions: tuple[Met, ...], searched: bool
) -> Result:
    """A value that is searched for has no other to be set beside: it is right if the conditions are met."""
    quantity, met = parse_quantity(unknown.name, instant.mechanism), all(met.check.ok for met in conditions)
    check = Check(METHOD, unknown.name, value, value, met, unknown.dimension, "conditions given")
    result = Result(
        unknown.name, unknown_words(unknown.name), unknown.dimension, check, sensed=unknown.signed
    )
    if quantity.kind != "unknown":
        result = instant.result(quantity)
    if unknown.unit.name == "rpm":
        result = replace(result, remark=in_rpm(abs(value)))
    basis: Basis = "searched" if searched else "constructed"
    ok = met and result.check.ok
    return replace(result, drawn=None, check=replace(result.check, method=METHOD, ok=ok, basis=basis))


def _character(instant: Instant, checks: list[Check]) -> tuple[tuple[Tested, ...], tuple[Result, ...]]:
    """Grashof's class and the range of the transmission angle, from their own methods."""
    loops: tuple[Tested, ...] = ()
    angles: tuple[Result, ...] = ()
    if four_bar_loops(instant.mechanism):
        counted = instant.once(mobility.run)
        loops = counted.record.loops
        checks += counted.checks
    with suppress(NotApplicable):
        measured = instant.once(transmission.run)
        angles = tuple(result for result in measured.results if result.name in ("mu_min", "mu_max"))
        checks += measured.checks
    return loops, angles


def _write_steps(instant: Instant, record: Synthesis, searched: list[Result]) -> None:
    board = instant.board

    def stated(result: Result) -> Fact:
        ref = board.do(use.READ_OFF, board.given(result.value))
        plain = result.direction is not None or not result.sensed
        amount = Amount(
            ref,
            result.dimension,
            sense=result.sensed and result.dimension != "angle",
            signed=not plain and (result.dimension == "angle" or not has_sense(result.dimension)),
        )
        return phrase("{} = {}", result.symbol, amount)

    if searched:
        board.begin(METHOD)
        board.say(
            "Find {} by trial: assume a value, construct the mechanism, measure what is given, "
            "and correct the value until they agree.",
            listed([result.symbol for result in searched]),
        )
        board.say("A search of this kind gives {}.", listed([stated(result) for result in searched]))
    board.begin(METHOD)
    words = "To check, construct the mechanism as found and analyse it afresh. This gives {}, as wanted."
    board.say(words, listed([stated(met.result) for met in record.conditions]))


def _json(specification: Specification, sizing: Sizing, record: Synthesis, searched: bool) -> dict[str, Any]:
    def named(values: tuple[float, ...]) -> dict[str, float]:
        pairs = zip(specification.unknowns, values, strict=True)
        return {u.name: degrees(value) if u.dimension == "angle" else value for u, value in pairs}

    data: dict[str, Any] = {"unknowns": named(sizing.values), "others": list(map(named, sizing.others))}
    ways = {"construction": record.layout, "search": searched}
    data["found_by"] = " and ".join(way for way, used in ways.items() if used)
    return data | {result.name: math.degrees(result.value.real) for result in record.transmission}
