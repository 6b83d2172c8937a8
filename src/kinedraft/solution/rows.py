"""A value on the board made into a checked row of a results table."""

from __future__ import annotations

from kinedraft.board.facts import Fact, Ref
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Result, compare


def row(
    instant: Instant,
    method: str,
    name: str,
    symbol: Fact,
    dimension: str,
    ref: Ref,
    analytic: complex,
    *,
    body: str | None = None,
    way: complex | None = None,
    drawn: tuple[str, float] | None = None,
) -> Result:
    """`body` is the link of an angular rate; `way` is the direction that a positive real value points in."""
    value = instant.board[ref]
    measured = complex(value) if isinstance(value, complex) else float(value)
    size = instant.gauge.size(dimension, body)
    zero = instant.gauge.is_zero(measured, dimension, body)
    direction = None
    if not zero and (isinstance(measured, complex) or way is not None):
        direction = measured / abs(measured) * (way or 1)
    check = compare(method, name, measured, analytic, size, dimension)
    return Result(name, symbol, dimension, check, ref, drawn, direction, None, zero)
