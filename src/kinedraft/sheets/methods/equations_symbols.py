"""The symbols, numbers and terms of the vector loops, as source for `formula`."""

from __future__ import annotations

import math
from collections.abc import Iterable

from kinedraft.analytic.written.products import Product
from kinedraft.analytic.written.vectors import LoopVector, Variable
from kinedraft.board.facts import Symbol
from kinedraft.board.geometry import bearing
from kinedraft.sheets.section import Equation, SheetContext
from kinedraft.sheets.text.formulas import formula
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import figures
from kinedraft.sheets.text.rich import Rich
from kinedraft.solution.equations import WrittenLoops

DIGITS = 4


class LoopSymbols:
    def __init__(self, context: SheetContext, record: WrittenLoops) -> None:
        self.spell, self.record = context.spell, record
        # One unit of length serves all the working: that of the velocities.
        name, self.unit = context.spell.units.unit("velocity")
        self.unit_name = name.removesuffix("/s")
        self.j = "i" if context.spell.notation == "continental" else "j"
        self._symbols: list[Rich] = []
        loops = (loop for group in record.loops.groups for loop in group.loops)
        routes = (*loops, *(route.vectors for route in record.loops.points))
        self.vectors = list(dict.fromkeys(vector for route in routes for _, vector in route))
        self._unnamed = [v for v in self.vectors if isinstance(v.length, float) and not (v.start and v.end)]

    def equation(self, source: str) -> Equation:
        return Equation(formula(source, self._symbols))

    def words(self, words: Words) -> str:
        self._symbols.append(self.spell.rich(words))
        return f"@{len(self._symbols) - 1};"

    def variable(self, variable: Variable, order: int = 0) -> str:
        return self.words(self.record.results[variable][order].symbol)

    def length_symbol(self, vector: LoopVector) -> Words:
        if isinstance(vector.length, Variable):
            return self.record.results[vector.length][0].symbol
        if vector in self._unnamed:
            return Symbol("h", str(self._unnamed.index(vector) + 1) if self._unnamed[1:] else "")
        return Symbol("l" if self.spell.notation == "continental" else "r", f"{vector.start}{vector.end}")

    def length(self, vector: LoopVector) -> str:
        return self.words(self.length_symbol(vector))

    def rate(self, vector: LoopVector, order: int) -> str:
        """Of a vector's angle."""
        assert vector.angle is not None
        return self.variable(vector.angle, order)

    def angle(self, vector: LoopVector, less: LoopVector | None = None) -> str:
        """A vector's direction, or how far that is beyond another's."""
        terms = [(1, self.variable(vector.angle))] if vector.angle else []
        terms += [(-1, self.variable(less.angle))] if less and less.angle else []
        offset = math.remainder(vector.offset - (less.offset if less else 0.0), math.tau)
        if not terms:
            return degrees(bearing(offset))
        if abs(offset) > 1e-12:
            terms.append((-1 if offset < 0 else 1, degrees(abs(offset))))
        return summed(terms)

    def number(self, value: float, digits: int = DIGITS) -> str:
        return rf"\text{{{figures(value, digits, trim=True)}}}"

    def amount(self, variable: Variable, order: int, value: float | None = None) -> str:
        """With its unit."""
        value = (variable.value, *variable.rates)[order] if value is None else value
        if variable.kind == "angle" and not order:
            return degrees(bearing(value))
        result = self.record.results[variable][order]
        value = 0.0 if self.spell.is_zero(value, result.dimension) else value
        unit, size = ("rad", 1.0) if variable.kind == "angle" else (self.unit_name, self.unit)
        return rf"{self.number(value / size)}\text{{ {unit}{('', '/s', '/s²')[order]}}}"

    def complex_sum(self, products: Iterable[Product]) -> str:
        terms = []
        for product in products:
            quarters = _quarters(product.vector)
            turns = product.turns + (quarters or 0)
            factors = self._factors(product, self.j if turns % 2 else "")
            if quarters is None:
                factors += f" e^{{{self.j}{bracketed(self.angle(product.vector))}}}"
            terms.append((product.factor * (-1) ** (turns // 2), factors))
        return summed(terms)

    def component(self, products: Iterable[Product], imaginary: bool) -> str:
        terms = []
        for product in products:
            quarters = _quarters(product.vector)
            # The imaginary part of a number is the real part of it turned back through 90°.
            turns = (product.turns + (quarters or 0) - imaginary) % 4
            sign, function = ((1, "cos"), (-1, "sin"), (-1, "cos"), (1, "sin"))[turns]
            if quarters is None:
                terms.append(
                    (
                        sign * product.factor,
                        f"{self._factors(product)} {trig(function, self.angle(product.vector))}",
                    )
                )
            elif function == "cos":
                terms.append((sign * product.factor, self._factors(product)))
        return summed(terms)

    def _factors(self, product: Product, first: str = "") -> str:
        vector, factors = product.vector, ["2" if abs(product.factor) == 2 else "", first]
        if isinstance(vector.length, Variable):
            factors.append(self.variable(vector.length, product.length_order))
        else:
            factors.append(self.length(vector))
        if product.angle_orders:
            factors.append(
                self.rate(vector, product.angle_orders[0]) + ("^2" if product.angle_orders[1:] else "")
            )
        return " ".join(filter(None, factors))


def _quarters(vector: LoopVector) -> int | None:
    """For a fixed direction along an axis, its right angles from +x."""
    quarters = vector.offset / (math.pi / 2)
    return round(quarters) % 4 if vector.angle is None and abs(quarters - round(quarters)) < 1e-12 else None


def degrees(angle: float) -> str:
    return rf"\text{{{figures(round(math.degrees(angle), 2), 5, trim=True)}°}}"


def summed(terms: Iterable[tuple[float, str]]) -> str:
    """Each term with the sign of its number."""
    text = "".join(f" {'−' if sign < 0 else '+'} {term}" for sign, term in terms)
    return f"−{text[3:]}" if text.startswith(" − ") else text[3:] or "0"


def bracketed(angle: str) -> str:
    # A sign that is set as text is no place to break a line.
    inner = angle.replace(" + ", r"\text{ +}\text{ }").replace(" − ", r"\text{ −}\text{ }")
    return f"({inner})" if inner != angle or angle.startswith("−") else angle


def trig(function: str, angle: str) -> str:
    argument = bracketed(angle)
    return f"{function}{argument}" if argument.startswith("(") else f"{function} {argument}"
