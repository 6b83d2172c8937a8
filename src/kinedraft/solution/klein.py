"""Klein's construction, with its lengths and rates beside the equations' own."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from kinedraft.analytic.conditioning import allowance, magnification
from kinedraft.analytic.instant import solve_instant
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import Drive
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.naming import link_quantity
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.recognise import SliderCrank
from kinedraft.methods.klein.figure import LENGTHS, KleinFigure
from kinedraft.methods.klein.rates import Klein, Rate, construct_klein
from kinedraft.solution.instant import Instant
from kinedraft.solution.requirements import a_slider_crank
from kinedraft.solution.results import Outcome, Result, compare
from kinedraft.solution.rows import row


def run(instant: Instant) -> Outcome[Klein]:
    engine = a_slider_crank(instant.mechanism)
    polygons = (instant.velocity, instant.acceleration) if instant.velocity and instant.acceleration else None
    klein = construct_klein(instant.space, engine, polygons, instant.problem.find)
    lengths = _lengths(instant, klein.figure)
    rates = [_rate(instant, engine, rate) for rate in klein.rates]
    data = {result.name: result.value for result in lengths}
    checks = [result.check for result in lengths + rates]
    return Outcome(
        "klein",
        klein,
        rates or lengths,
        checks,
        {"klein": data},
        read=partial(_length, klein.figure, lengths),
    )


def _length(figure: KleinFigure, lengths: list[Result], quantity: Quantity) -> Result:
    """By the letters that the sheet has, either way round."""
    names = ["".join(figure.points[letter].name.point for letter in row.name) for row in lengths]
    for name, length in zip(names, lengths, strict=True):
        if quantity.name in (name, name[::-1]):
            return replace(length, name=quantity.name, check=replace(length.check, quantity=quantity.name))
    raise NotApplicable("Klein's construction does not measure it.", f"It has: {', '.join(names)}.")


def _rod_motion(engine: SliderCrank, motion: Motion) -> dict[str, complex]:
    """The piston's motion relative to the crank pin: its velocity, and both parts of its acceleration."""
    pin, piston = motion.points[engine.rod.start], motion.points[engine.rod.end]
    rod, (_, omega, alpha) = piston.position - pin.position, motion.bodies[engine.rod.body]
    return {"v": piston.velocity - pin.velocity, "ar": -omega * omega * rod, "at": 1j * alpha * rod}


def _lengths(instant: Instant, figure: KleinFigure) -> list[Result]:
    """With the crank at a steady 1 rad/s, each length is one of the piston's rates."""
    engine = figure.engine
    paced = replace(instant.mechanism, drives=(Drive(engine.crank.body, speed=1.0),))
    motion = solve_instant(paced, instant.space.frames)
    piston, rod = motion.points[engine.rod.end], _rod_motion(engine, motion)
    rates = piston.velocity, rod["v"], rod["ar"], rod["at"], piston.acceleration
    size = max(instant.gauge.size("length"), *map(abs, rates))
    size *= allowance(magnification(paced, instant.space.frames), 2)
    results = []
    for letters, rate in zip(LENGTHS, rates, strict=True):
        ref = figure.lengths[letters]
        length = float(abs(instant.board[ref]))
        check = compare("klein", letters, length, abs(rate), size, "length")
        zero = length <= 1e-10 * size
        results.append(
            Result(letters, figure.span(letters), "length", check, ref, ("klein", length), zero=zero)
        )
    return results


def _rate(instant: Instant, engine: SliderCrank, rate: Rate) -> Result:
    quantity, exact = rate.quantity, instant.exact
    name, kind = quantity.name, quantity.kind
    if kind in ("omega", "alpha"):
        name = link_quantity(kind, instant.mechanism.bodies[engine.rod.body]).name
        analytic = getattr(exact.bodies[engine.rod.body], kind)
    elif quantity.other:
        analytic = _rod_motion(engine, exact)[kind]
    else:
        analytic = getattr(exact.points[quantity.of or ""], quantity.dimension)
    drawn = None if rate.length is None else ("klein", float(abs(instant.board[rate.length])))
    dimension = quantity.dimension
    return row(
        instant, "klein", name, rate.symbol, dimension, rate.ref, analytic, body=quantity.body, drawn=drawn
    )
