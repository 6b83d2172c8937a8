"""The vector loops as they are written out, with their answers beside the construction's."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from kinedraft.analytic.conditioning import allowance, magnification
from kinedraft.analytic.written.products import derivative
from kinedraft.analytic.written.roots import LoopForm, loop_form
from kinedraft.analytic.written.systems import LoopGroup, VectorLoops, vector_loops
from kinedraft.analytic.written.vectors import Variable
from kinedraft.board import instruments as use
from kinedraft.board.facts import Fact, Name, Symbol, listed
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.naming import link_quantity
from kinedraft.mechanism.quantity import Quantity
from kinedraft.solution.gauge import named_quantity, sliding_quantities
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Check, Outcome, Result, compare

METHOD = "equations"
_SOLVER = "vector loops"


@frozen
class WrittenLoops:
    loops: VectorLoops
    forms: list[LoopForm | None]  # of each group
    results: Mapping[Variable, list[Result]]  # its value and, with a speed, both its rates


def run(instant: Instant) -> Outcome[WrittenLoops]:
    loops = vector_loops(instant.mechanism, instant.exact, _points(instant))
    forms = [loop_form(group) for group in loops.groups]
    magnified = magnification(instant.mechanism, instant.space.frames) if instant.mechanism.drives else 1.0
    unknowns = [unknown for group in loops.groups for unknown in group.unknowns]
    results = {each: list(_results(instant, each, magnified)) for each in (*loops.given, *unknowns)}
    rows = [results[unknown][order] for order in _orders(instant) for unknown in unknowns]
    for point, vectors in loops.points:
        for order, kind in zip(_orders(instant)[1:], "va", strict=False):
            worked = sum((product.value(order) for product in derivative(vectors, order)), 0j)
            rows.append(_beside(instant, named_quantity(kind, point), worked, allowance(magnified, order)))
    checks = [row.check for row in rows]
    for group, form in zip(loops.groups, forms, strict=True):
        checks += _closure_checks(instant, group, form, results, allowance(magnified, 0))
    record = WrittenLoops(loops, forms, results)
    _write_steps(instant, record)
    return Outcome(METHOD, record, rows, checks)


def _orders(instant: Instant) -> range:
    return range(3 if instant.mechanism.moves else 1)


def _points(instant: Instant) -> list[str]:
    """Those that are asked about, or else those that join nothing. A piston is already an unknown."""
    mechanism = instant.mechanism
    pistons = {slider.pin for slider in mechanism.sliders.values() if slider.guide == GROUND}
    free = [point for point in mechanism.carriers if point not in (*mechanism.ground.points, *pistons)]
    asked = {quantity.of for quantity in instant.problem.find if quantity.kind in ("v", "a")}
    chosen = [point for point in free if point in asked or not (asked or mechanism.carriers[point][1:])]
    return chosen if mechanism.moves else []


def _results(instant: Instant, variable: Variable, magnified: float) -> Iterator[Result]:
    mechanism = instant.mechanism
    if variable.kind == "angle":
        rates = [link_quantity(kind, mechanism.bodies[variable.name]) for kind in ("omega", "alpha")]
    else:
        rates = sliding_quantities(mechanism, variable.name)
    yield _position(instant, variable, allowance(magnified, 0))
    for order in _orders(instant)[1:]:
        yield _beside(instant, rates[order - 1], variable.rates[order - 1], allowance(magnified, order))


def _position(instant: Instant, variable: Variable, allowed: float) -> Result:
    board, space, name = instant.board, instant.space, variable.name
    if variable.kind == "angle" and instant.mechanism.bodies[name].kind != "block":
        asked = Quantity(f"theta_{variable.start}{variable.end}", "theta", variable.start, variable.end, name)
        return _beside(instant, asked, variable.value, allowed)
    board.aside(METHOD)
    if variable.kind == "angle":
        dimension, read = "angle", board.do(use.ANGLE, space.axes[GROUND], space.axes[name])
        label = str(space.chain.numbers[name])
        symbol, name = Symbol("φ", label), f"phi_{label}"
    else:
        # The letter s is kept for the position as the file measures it.
        dimension, read, letter = "length", space.positions[name], "u" if variable.zero else "s"
        pin = instant.mechanism.sliders[name].pin
        number = None if name == pin else space.chain.numbers[instant.mechanism.sliders[name].block]
        symbol, name = Symbol(letter, Name(pin, on=number)), f"{letter}_{name}"
    ref = board.do(use.DIFFERENCE, read, board.given(-variable.zero))
    size = instant.gauge.size(dimension) * allowed
    check = _computed(name, float(board[ref]), variable.value, size, dimension)
    return Result(name, symbol, dimension, check, ref, zero=abs(check.measured) <= 1e-10 * size)


def _beside(instant: Instant, quantity: Quantity, worked: complex, allowed: float) -> Result:
    read = instant.gauge.result(quantity)
    size = instant.gauge.size(read.dimension, quantity.body) * allowed
    return replace(read, check=_computed(read.name, read.value, worked, size, read.dimension), drawn=None)


def _computed(name: str, measured: complex, worked: complex, size: float, dimension: str) -> Check:
    return replace(compare(METHOD, name, measured, worked, size, dimension, _SOLVER), basis="computed")


def _closure_checks(
    instant: Instant,
    group: LoopGroup,
    form: LoopForm | None,
    results: Mapping[Variable, list[Result]],
    allowed: float,
) -> Iterator[Check]:
    """The vectors that are printed close, and one root of a closed form is the assembly that is drawn."""
    size = instant.gauge.size("length") * allowed
    for loop in group.loops:
        gap = sum(sign * cmath.rect(vector.size, vector.direction) for sign, vector in loop)
        yield _computed("closure of a loop", abs(gap), 0.0, size, "length")
    for unknown, root in form.roots[drawn_root(form)].items() if form else ():
        read = results[unknown][0]
        reach = instant.gauge.size(read.dimension) * allowed
        yield _computed(f"root for {read.name}", read.value, root, reach, read.dimension)


def drawn_root(form: LoopForm) -> int:
    """Which of the two is the assembly of the problem."""

    def miss(index: int) -> float:
        angles = (
            root - unknown.value for unknown, root in form.roots[index].items() if unknown.kind == "angle"
        )
        return sum(abs(math.remainder(angle, math.tau)) for angle in angles)

    return min((0, 1), key=miss)


def _write_steps(instant: Instant, record: WrittenLoops) -> None:
    board, groups = instant.board, record.loops.groups
    count = sum(len(group.loops) for group in groups)

    def unknowns(order: int) -> Fact:
        return listed([record.results[each][order].symbol for group in groups for each in group.unknowns])

    which = "the loop" if count == 1 else f"each of the {count} loops"
    board.begin(METHOD)
    parts = "link and slide" if instant.mechanism.sliders else "link"
    board.say(f"Sketch the linkage, and draw a vector along each {parts} of {which}.")
    board.say("Measure every angle anticlockwise from the horizontal, which is the real axis.")
    board.begin(METHOD)
    board.say(f"Go round {which}, adding the vectors that point your way and subtracting the others.")
    board.say("The sum is zero, and its real and imaginary parts give two equations.")
    board.say(f"Solve them for {{}}{'' if all(record.forms) else ', by iteration if need be'}.", unknowns(0))
    if instant.mechanism.moves:
        board.begin(METHOD)
        board.say("Differentiate with respect to time. The equations are linear in {}.", unknowns(1))
        board.begin(METHOD)
        board.say("Differentiate again for {}. The matrix is the same.", unknowns(2))
