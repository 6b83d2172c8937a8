"""The unknowns that a textbook construction finds."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.search import Axis, RootSearch
from kinedraft.analytic.synthesis import room_for
from kinedraft.board.board import Board
from kinedraft.errors import InputError
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quick_return import Design, has_construction, quick_return
from kinedraft.methods.synthesis.construct import construct_design, sides_of
from kinedraft.methods.synthesis.layout import Siting, size_ends
from kinedraft.problem.specification import Given, Specification, Values

_TIMINGS = ("time_ratio", "cutting_angle", "return_angle")
_DRAWN_FROM = (*_TIMINGS, "stroke", "stroke_of", "swing")


class Drafted(NamedTuple):
    values: Values  # those that the construction does not find keep their trial values
    side: int


def lengths_of(specification: Specification) -> tuple[int, ...]:
    """Which unknowns are sizes of the mechanism."""
    return tuple(n for n, u in enumerate(specification.unknowns) if u.dimension == "length" and not u.is_pose)


def drawn_from(specification: Specification) -> list[Given]:
    return [given for given in specification.given if given.quantity.kind in _DRAWN_FROM]


def design_of(specification: Specification, mechanism: Mechanism) -> Design | None:
    """None unless one of the constructions finds every unknown length."""
    lengths, given = lengths_of(specification), drawn_from(specification)
    values = {line.quantity.kind: line.value for line in given}
    timings = [(kind, values[kind]) for kind in _TIMINGS if kind in values]
    strokes = [line for line in given if line.quantity.kind in ("stroke", "stroke_of")]
    if not lengths or len(given) != len(lengths) or timings[1:] or strokes[1:]:
        return None
    tracing = strokes[0].quantity.of if strokes else None
    linkage, other = quick_return(mechanism, tracing), None
    with suppress(InputError):
        moved = [value * (1.001 + 0.0007 * n) for n, value in enumerate(specification.trial)]
        other = quick_return(specification.build(moved, []), tracing)
    if linkage is None or other is None or other.family != linkage.family:
        return None
    slides = linkage.end != "" and any(body.kind == "block" for body in mechanism.bodies.values())
    if "stroke" in values and not slides:
        return None
    sought = frozenset(
        name for name, size in linkage.sizes.items() if not math.isclose(size, other.sizes[name])
    )
    stroke = strokes[0].value if strokes else None
    design = Design(linkage, sought, next(iter(timings), None), stroke, values.get("swing"))
    return design if len(sought) == len(lengths) and has_construction(design) else None


def drafted(specification: Specification, design: Design, mechanism: Mechanism) -> list[Drafted]:
    """Every set of values that the construction gives. Raises InputError, saying why, if it gives none."""
    found, layouts = (
        list[Drafted](),
        {s: construct_design(Board(), design, s, Siting()) for s in sides_of(design)},
    )
    for side, layout in layouts.items():
        if layout:
            sizes = {name: float(layout.board[ref]) for name, ref in layout.sizes.items()}
            found += [Drafted(values, side) for values in _as_the_file_has_them(specification, design, sizes)]
    if not any(layouts.values()):
        raise _impossible(design, mechanism)
    return found


def _as_the_file_has_them(
    specification: Specification, design: Design, sizes: dict[str, float]
) -> Iterator[Values]:
    """A size may be a coordinate or two, of either sign, so the file is read until it has that size."""
    lengths, unit = lengths_of(specification), max(sizes.values())
    tracing = design.linkage.end or None

    def values_at(point: Array) -> Values:
        own = dict(zip(lengths, point * unit, strict=True))
        return tuple(float(own.get(n, trial)) for n, trial in enumerate(specification.trial))

    def misses(point: Array) -> Array | None:
        with suppress(InputError):
            if linkage := quick_return(specification.build(values_at(point), []), tracing):
                return np.array([(linkage.sizes[name] - size) / unit for name, size in sizes.items()])
        return None

    search = RootSearch(misses, [Axis(0, 1, 1e3)] * len(lengths), lambda _: False)
    for start in product(*((3.0, -3.0) if specification.unknowns[n].signed else (1.0,) for n in lengths)):
        search.descend(np.array(start))
    return (values_at(root.at) for root in search.roots)


def _impossible(design: Design, mechanism: Mechanism) -> InputError:
    family, text = design.linkage.family, mechanism.length_text
    arm = design.linkage.sizes.get("arm", math.inf)
    cause, remedy = f"no {family} with these sizes has this motion.", "Give a time ratio of less than 3."
    if design.stroke and "arm" not in design.sought and design.stroke >= 2 * arm:
        remedy = (
            f"The stroke must be less than twice {''.join(size_ends(design, 'arm') or ())}, "
            f"which is {text(2 * arm)}."
        )
    elif family in ("slider-crank", "crank-rocker"):
        known = next(size for size in design.linkage.sizes if size not in (*design.sought, "arm"))
        name = "".join(size_ends(design, known) or ["the offset"])
        if ranges := [
            f"between {text(low)} and {text(high)}" if low > 1e-3 * high else f"less than {text(high)}"
            for low, high in room_for(design, known)
        ]:
            remedy = (
                f"For this motion {name} must be {', or '.join(ranges)}, "
                f"and it is {text(design.linkage.sizes[known])}."
            )
    return InputError(cause, remedy, key="given")
