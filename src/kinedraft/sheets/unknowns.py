"""A problem with "?" as its question shows it: sketched with other values, and those printed as "?".

Whatever is worded or drawn is made twice, from two sketches that differ in every unknown. A number that
is not the same in both depends on an unknown, however it was worked out, and is not printed.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product
from weakref import WeakKeyDictionary

from kinedraft.board.facts import Fact
from kinedraft.errors import InputError
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.mechanism.roles import roles
from kinedraft.problem.specification import Specification, Unknown
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.section import Diagram, SheetContext
from kinedraft.sheets.text.notation import Speller, Words
from kinedraft.sheets.text.numbers import figures
from kinedraft.sheets.text.rich import Rich
from kinedraft.sheets.wanted import in_words
from kinedraft.solution.catalogue import SPACE
from kinedraft.solution.solved import Solved, solve

_NUMBER = re.compile(r"−?\d+(?:\.\d+)?(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?")
_DISTANCE = re.compile(r"\?\s\w+(?= (above|below|to the (left|right) of))")
# A sketch takes its sizes from a coarse series, so that they tell nothing of the true ones.
_STEPS, _ODD = (1.25, 1.05, 1.005), 1.01379
_SKETCHES: WeakKeyDictionary[Solved, tuple[Solved, Solved]] = WeakKeyDictionary()


class _Censor(Speller):
    """Notes every number that it spells; or, with `change`, changes those that have not been noted."""

    def __init__(self, context: SheetContext, noted: set[str], change: Callable[[str], str] | None) -> None:
        super().__init__(context.solved, context.style.options)
        self._noted, self._change = noted, change

    def rich(self, *words: Words) -> Rich:
        return tuple(
            piece._replace(text=_NUMBER.sub(self._seen, piece.text)) for piece in super().rich(*words)
        )

    def _seen(self, found: re.Match[str]) -> str:
        if self._change is None:
            self._noted.add(found[0])
        return found[0] if self._change is None or found[0] in self._noted else self._change(found[0])


def hides_the_shape(solved: Solved) -> bool:
    """Whether a drawing to scale would give an unknown away."""
    return any(dimension in ("length", "angle") for dimension in solved.mechanism.unknowns.values())


def hidden_words(context: SheetContext, words: Callable[[SheetContext], Iterable[Words]]) -> Rich:
    """Sentences about the mechanism, without its unknowns."""
    twin, sketch = _contexts(context, _sketches(context.solved), lambda _: "?")
    twin.spell.sentences(words(twin))
    return tuple(
        piece._replace(text=_DISTANCE.sub("an unknown distance", piece.text))
        for piece in sketch.spell.sentences(words(sketch))
    )


def hidden_diagram(context: SheetContext, diagram: Callable[[SheetContext], Diagram]) -> Diagram:
    """A drawing of the mechanism, without its unknowns if it has any."""
    if not context.solved.mechanism.unknowns:
        return diagram(context)
    hidden = _censored(diagram, *_contexts(context, _sketches(context.solved), lambda _: "?"))
    return replace(hidden, details=None)


def rounded_diagram(context: SheetContext, diagram: Callable[[SheetContext], Diagram]) -> Diagram:
    """A drawing of the mechanism as found, with each unknown to the figures of a result."""
    pair = _sketches(context.solved)[0], context.solved
    return _censored(diagram, *_contexts(context, pair, _rounded))


def _rounded(number: str) -> str:
    return figures(float(number.replace("−", "-"))) if "." in number and "×" not in number else number


def _censored(diagram: Callable[[SheetContext], Diagram], twin: SheetContext, own: SheetContext) -> Diagram:
    noted, shown = diagram(twin), diagram(own)

    def draw(figure: Figure) -> None:
        noted.draw(scrap := twin.figure(figure.scale))
        twin.spell.sentences(scrap.notes)
        usual, figure.spell = figure.spell, own.spell
        shown.draw(figure)
        figure.spell, figure.notes = usual, [own.spell.rich(note) for note in figure.notes]

    return replace(shown, draw=draw)


def left_out(context: SheetContext) -> list[Fact]:
    """The unknown speeds that a sketch does without, since their sense is part of the answer."""
    mechanism = context.solved.mechanism
    return [in_words(parse_quantity(u.name, mechanism)) for u in _unknown_speeds(context.solved)]


def _unknown_speeds(solved: Solved) -> list[Unknown]:
    specification, (drive, *others) = solved.problem.specification, solved.mechanism.drives or [None]
    if specification is None or drive is None or others or drive.acceleration:
        return []
    return [u for u in specification.unknowns if u.signed and u.dimension.endswith("velocity")]


def _contexts(
    context: SheetContext, pair: tuple[Solved, Solved], change: Callable[[str], str]
) -> tuple[SheetContext, SheetContext]:
    twin, own = (SheetContext(solved, context.methods, context.style.options) for solved in pair)
    noted = set[str]()
    twin.spell, own.spell = _Censor(twin, noted, None), _Censor(own, noted, change)
    return twin, own


def _sketches(solved: Solved) -> tuple[Solved, Solved]:
    if solved in _SKETCHES:
        return _SKETCHES[solved]
    specification = solved.problem.specification
    assert specification is not None
    for values in _other_values(specification):
        with suppress(InputError):
            twin = [value * (1 + 0.0013 * (n + 1)) for n, value in enumerate(values)]
            sketch = _sketch(solved, specification, values)
            # The statement names the links by what they do: a crank must still be one.
            if roles(sketch.mechanism) == roles(solved.mechanism):
                _SKETCHES[solved] = _sketch(solved, specification, twin), sketch
                return _SKETCHES[solved]
    raise InputError(
        "the mechanism cannot be sketched without giving its unknowns away.",
        "Choose an instant that is farther from a limit position.",
        key="given",
        file=solved.problem.source,
    )


def _other_values(specification: Specification) -> Iterator[list[float]]:
    assert specification.sizing is not None
    true = list(zip(specification.unknowns, specification.sizing.values, strict=True))
    for step in _STEPS:
        for ways in islice(product((1, -1), repeat=len(true)), 16):
            yield [
                _other_value(*pair, step, way, specification.size)
                for pair, way in zip(true, ways, strict=True)
            ]


def _other_value(unknown: Unknown, value: float, step: float, way: int, size: float) -> float:
    if unknown.dimension == "angle":
        return (round(value / (step - 1)) + way) * (step - 1) * _ODD + 0.001
    if unknown.dimension != "length":
        return math.copysign(_ODD * unknown.unit.size, value)
    rung = round(math.log(max(abs(value), 0.2 * (step - 1) * size), step)) + way
    return math.copysign(_ODD * step**rung, value)


def _sketch(solved: Solved, specification: Specification, values: list[float]) -> Solved:
    """In the assembly of the true mechanism."""
    near = {point: motion.position + solved.datum for point, motion in solved.exact.points.items()}
    mechanism = specification.build(values, [])
    unknowns = {**mechanism.unknowns, **dict.fromkeys(specification.related, "length")}
    mechanism = replace(mechanism, near=near, unknowns=unknowns)
    if _unknown_speeds(solved):
        mechanism = replace(
            mechanism, drives=(replace(mechanism.drives[0], speed=None, sense=0, stated=None),)
        )
    problem = replace(solved.problem, mechanism=mechanism, specification=None, in_latin=None)
    return solve(replace(problem, find=(), methods=(SPACE.name,), methods_named=True))
