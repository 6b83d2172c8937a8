"""An exam's variants: drawn from [vary] in an order that the seed fixes, and kept if they are fair to set."""

from __future__ import annotations

import hashlib
import math
import tomllib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.course.checking_key import expected_answers, hard_to_draw, key_of, key_row, units_of
from kinedraft.course.checking_scales import sheet_scales
from kinedraft.course.likeness import Key
from kinedraft.course.variant_pages import VariantLayout
from kinedraft.course.workers import Staged
from kinedraft.errors import InputError, NotApplicable, SingularPose
from kinedraft.frozen import frozen
from kinedraft.marking.targets import named
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.naming import link_quantity
from kinedraft.mechanism.topology import output_body
from kinedraft.problem.entries import key_word
from kinedraft.problem.model import POLYGONS, Problem
from kinedraft.problem.overrides import assign, rewritten, setting, toml_value
from kinedraft.problem.reader import loads
from kinedraft.sheets.document import drawn_methods
from kinedraft.sheets.questions import asked
from kinedraft.sheets.scales import typed_scale
from kinedraft.sheets.section import SheetContext
from kinedraft.solution.catalogue import FOUND_BY
from kinedraft.solution.solved import Solved, solve

_DEAD = "At or near a dead point"
_CLEAR = 10  # degrees. Lines of the velocity diagram that cross more finely mean a dead point is near


class Variant(NamedTuple):
    toml: str
    row: dict[str, float]  # of key.csv
    key: Key  # with the tolerances at the printed scales
    pages: bytes  # VariantPages, packed
    data: tuple[object, ...]  # equal for two variants that are the same problem, however they are spelled
    dropped: tuple[str, ...]  # the notices for a title or text that spelled out a varied number


class Unfit(NamedTuple):
    why: str


@frozen
class Master:
    """The problem that the variants are made from."""

    toml: str  # without [vary], and with `find`
    source: str
    path: Path | None
    at_rest: bool  # whether the user has set it at a dead centre on purpose
    notices: tuple[str, ...]
    number: int  # of the question on a paper of several, and otherwise 0

    def read(self, toml: str, overrides: tuple[str, ...] = ()) -> Problem:
        return loads(toml, self.source, overrides, self.path)

    def as_set(self, problem: Problem) -> Solved:
        """On a paper of several questions, each has its number and its marks printed."""
        if self.number:
            title = ": ".join(filter(None, (f"Question {self.number}", problem.title)))
            problem = replace(problem, title=title, marks=replace(problem.marks, printed=True))
        return solve(problem)


def master_of(problem: Problem, number: int) -> Master:
    # Read without overrides, which is when the keys of [vary] are checked.
    notices = loads(problem.toml, problem.source, (), problem.path).notices
    solved = solve(problem)
    quantities = asked(SheetContext(solved, drawn_methods(solved)))
    for quantity in quantities:
        solved.result(quantity)
    find = [quantity.name for quantity in quantities]
    toml = without(problem.toml, "vary")
    if not 0 < len(find) == len(problem.find):
        settings = [setting("find", find or _usual_quantities(solved))]
        toml = loads(toml, problem.source, settings, problem.path).toml
    return Master(toml, problem.source, problem.path, _output_is_reversing(solved), notices, number)


def without(toml: str, *keys: str) -> str:
    """A problem file less some of its top-level keys."""
    data = tomllib.loads(toml)
    return rewritten(toml, {name: value for name, value in data.items() if key_word(name) not in keys}, ())


def _usual_quantities(solved: Solved) -> list[str]:
    """What to ask where the file does not say: the output's motion, as far as its methods find it."""
    names, given = [], {kind for method in solved.methods for kind in method.gives}
    if rates := _output_rates(solved):
        names += rates[:1] if "v" in given else []
        names += rates[1:] if "a" in given else []
    for method in sorted(
        (method for method in solved.methods if method.finds), key=lambda method: method.name
    ):
        rows = solved.outcome(method).results
        names += [row.name for row in rows if row.name in FOUND_BY and math.isfinite(abs(row.value))]
    if not names:
        remedy = 'List what the students are to find, as in find = ["v_C", "omega_DC"].'
        raise InputError("the exam asks for no quantity.", remedy, key="find", file=solved.problem.source)
    return names


def _output_rates(solved: Solved) -> list[str]:
    """The names of the output's velocity and acceleration."""
    mechanism, output = solved.mechanism, output_body(solved.mechanism)
    if output is None or not mechanism.moves:
        return []
    for slider in mechanism.sliders.values():
        if slider.block == output and slider.guide == GROUND:
            return [f"v_{slider.pin}", f"a_{slider.pin}"]
    return [link_quantity(kind, mechanism.bodies[output]).name for kind in ("omega", "alpha")]


def combinations(problem: Problem, seed: int | str) -> Iterator[tuple[str, ...]]:
    """Every choice from [vary] once, as overrides. A hash shuffles them, alike on every machine."""
    moved: dict[int, int] = {}
    for turn, left in enumerate(range(count_combinations(problem), 0, -1)):
        digest = hashlib.shake_128(f"{seed} {turn}".encode()).digest(left.bit_length() // 8 + 9)
        pick = int.from_bytes(digest, "big") % left
        index, moved[pick] = moved.get(pick, pick), moved.get(left - 1, left - 1)
        overrides = []
        for key, values in problem.vary.items():
            index, place = divmod(index, len(values))
            overrides.append(setting(key, values[place]))
        yield tuple(overrides)


def count_combinations(problem: Problem) -> int:
    return math.prod(len(values) for values in problem.vary.values())


def try_variant(master: Master, to_scale: bool, overrides: tuple[str, ...]) -> Staged[Variant | Unfit]:
    try:
        problem = master.read(master.toml, overrides)
        yield
        solved = master.as_set(problem)
    except SingularPose:
        return Unfit(_DEAD)
    except InputError:
        return Unfit("Cannot be assembled")
    if _finest_crossing(solved) < math.radians(_CLEAR) or (
        _output_is_reversing(solved) and not master.at_rest
    ):
        return Unfit(_DEAD)
    try:
        if not all(math.isfinite(abs(solved.result(quantity).value)) for quantity in problem.find):
            return Unfit("An answer is infinite")
        yield
        layout = VariantLayout(solved)
        yield
        layout.plan()
        scales = sheet_scales(solved, map(named, problem.find), layout.scales)
    except NotApplicable:
        return Unfit("A method or a quantity does not apply")
    yield
    expected = expected_answers(solved, scales)
    if hard := hard_to_draw(expected):
        return Unfit(f"{hard[0]} cannot be drafted accurately")
    pages = yield from layout.finish(to_scale)
    if (printed := sheet_scales(solved, map(named, problem.find), pages.scales)) != scales:
        expected = expected_answers(solved, printed)
    yield
    # The file holds the scales that its paper suggests, so that marking never depends on the layout.
    views = [view for view in POLYGONS if view in problem.methods and view in scales]
    fixed = {f"{view}_scale": typed_scale(scales[view], view, units_of(solved)) for view in views}
    dropped = tuple(notice for notice in problem.notices if "spells out" in notice)
    return Variant(
        _with_sheet(problem.toml, fixed),
        key_row(solved, problem.find),
        key_of(solved, expected),
        pages.packed(kept=master.number > 0),
        _data(solved),
        dropped,
    )


def _with_sheet(toml: str, values: dict[str, str]) -> str:
    """A problem file with these keys of [sheet] set."""
    if values and "sheet" not in toml.lower():
        # Much quicker than editing the text in place.
        lines = (f"{name} = {toml_value(value)}\n" for name, value in values.items())
        return f"{toml.rstrip()}\n\n[sheet]\n{''.join(lines)}"
    data = tomllib.loads(toml)
    changes = [(f"sheet.{name}", value) for name, value in values.items()]
    for name, value in changes:
        assign(data, name, value)
    return rewritten(toml, data, changes)


def in_plain_words(master: Master) -> Master:
    """Without the user's text: all the papers are worded alike, even one that its numbers happen to suit."""
    return replace(master, toml=without(master.toml, "text"))


def _finest_crossing(solved: Solved) -> float:
    board, finest = solved.board, math.pi / 2
    for step in board.steps if solved.mechanism.has_instant else ():
        if step.instrument is use.MEET and step.view == "velocity":
            first, second = (complex(board[line].direction) for line in step.inputs)
            finest = min(finest, math.asin(min(abs((first / second).imag), 1.0)))
    return finest


def _output_is_reversing(solved: Solved) -> bool:
    names = _output_rates(solved) if solved.mechanism.has_instant else []
    rates = [solved.result(parse_quantity(name, solved.mechanism)) for name in names]
    return bool(rates) and rates[0].zero and not rates[1].zero


def _data(solved: Solved) -> tuple[object, ...]:
    mechanism = solved.mechanism
    places = [part for at in solved.exact.points.values() for part in (at.position.real, at.position.imag)]
    sizes = [*places, *mechanism.pins.values(), *(disc.radius for disc in mechanism.discs.values())]
    rates = [rate or 0.0 for drive in mechanism.drives for rate in (drive.speed, drive.acceleration)]
    slopes = [complex(frame.turn) for frame in solved.space.frames.values()]
    return (
        *(f"{mechanism.size:.6g}", *(round(size / mechanism.size, 7) for size in sizes)),
        *(f"{rate:.7g}" for rate in rates),
        *(round(part, 7) for slope in slopes for part in (slope.real, slope.imag)),
        *solved.problem.find,
        mechanism.loading,
    )
