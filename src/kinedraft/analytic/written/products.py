"""The derivatives of a sum of vectors, term by term. The same terms are printed and worked out."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from kinedraft.analytic.written.vectors import LoopVector, Signed, Variable


class Product(NamedTuple):
    """factor × j^turns × (a derivative of the length) × (rates of the angle) × e^(jθ)."""

    factor: int
    turns: int  # 0 or 1
    vector: LoopVector
    length_order: int = 0
    angle_orders: tuple[int, ...] = ()  # (1, 1) is ω², and (2,) is α

    def unknown(self, order: int) -> Variable | None:
        """The variable whose derivative of this order it holds, if any."""
        if self.length_order == order and isinstance(self.vector.length, Variable):
            return self.vector.length
        return self.vector.angle if order in self.angle_orders else None

    def coefficient(self, order: int) -> complex:
        """Its value, less the factor that is a derivative of this order."""
        vector, value = self.vector, self.factor * 1j**self.turns
        if not self.length_order:
            value *= vector.size
        elif self.length_order != order and isinstance(vector.length, Variable):
            value *= vector.length.rates[self.length_order - 1]
        if vector.angle:
            value *= math.prod(vector.angle.rates[own - 1] for own in self.angle_orders if own != order)
        return complex(value * cmath.rect(1, vector.direction))

    def value(self, order: int) -> complex:
        variable = self.unknown(order) if order else None
        return self.coefficient(order) * (variable.rates[order - 1] if variable else 1)


def derivative(vectors: Iterable[Signed], order: int) -> list[Product]:
    return [product for signed in vectors for product in _products(*signed, order)]


def _products(sign: int, vector: LoopVector, order: int) -> Iterator[Product]:
    slides, turns = isinstance(vector.length, Variable), vector.angle is not None
    if slides or not order:
        yield Product(sign, 0, vector, order)
    if slides and turns and order == 2:
        yield Product(2 * sign, 1, vector, 1, (1,))  # Coriolis
    if turns and order:
        yield Product(sign, 1, vector, 0, (order,))
    if turns and order == 2:
        yield Product(-sign, 0, vector, 0, (1, 1))
