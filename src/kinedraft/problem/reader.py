"""From a problem file, or a template's name, to a Problem."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from kinedraft import limits
from kinedraft.errors import Fix, InputError, nearest
from kinedraft.files import read_text
from kinedraft.mechanism.asking import parse_find
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import Quantity
from kinedraft.problem.doubts import doubts
from kinedraft.problem.entries import TABLES, TOP_KEYS, TomlTable, as_text, as_words, key_word, under
from kinedraft.problem.lengths import ruler_of
from kinedraft.problem.library import find_template, template_names, template_text
from kinedraft.problem.linkage import read_mechanism
from kinedraft.problem.look_alikes import mixed_letters, mixed_notice, spelt_in_latin
from kinedraft.problem.marks import read_marks
from kinedraft.problem.model import POLYGONS, Problem
from kinedraft.problem.overrides import assign, look_up, read_override, rewritten
from kinedraft.problem.quoting import dropped_words, fill, is_stale
from kinedraft.problem.rigid_bodies import Misfit
from kinedraft.problem.sheet import read_methods, read_sheet
from kinedraft.problem.sketch import is_unsized, read_sketch
from kinedraft.problem.syntax import parse_toml
from kinedraft.problem.vary import read_vary
from kinedraft.solution.catalogue import FORCES, FOUND_BY, METHODS, MOBILITY, SPACE, SYNTHESIS
from kinedraft.units.numbers import shown
from kinedraft.units.spellings import EXAMPLES, MILLIMETRE, Unit, find_unit, misspelt_unit

FORMAT = 1
_INSTEAD = {"text": "the statement is written from the data", "title": "it is left out"}
_NO_UNKNOWNS = ("find", "methods", "given", "near", "sheet", "vary", "marks")
_NOT_THE_MECHANISM = {"title", "text", "find", "methods", "sheet", "vary", "marks"}
_TRIED = 20  # values of each [vary] key that are read in advance


def load(source: str | Path, overrides: Sequence[str] = ()) -> Problem:
    """Read a file, or the template of that name if there is no such file. Overrides are KEY=VALUE."""
    name, path = str(source), Path(source)
    # The os.path tests answer False for a name that the system refuses, where Path's raise.
    if not os.path.isfile(path) and (template := find_template(name)):  # noqa: PTH113
        return loads(template_text(template), template, overrides)
    if not os.path.lexists(path):
        raise InputError("there is no such file or template.", _look_alike(path), file=name)
    notices: list[str] = []
    try:
        problem = loads(read_text(path, limits.PROBLEM_BYTES, notices), name, overrides, path)
    except InputError as error:
        # A wrong guess at the encoding may be the real cause.
        error.remedy = " ".join([error.remedy, *notices])
        raise
    return replace(problem, notices=(*notices, *problem.notices))


def loads(
    text: str, source: str = "problem", overrides: Sequence[str] = (), path: Path | None = None
) -> Problem:
    """Read a problem's text. A font is looked for beside `path`."""
    try:
        if len(text) > limits.PROBLEM_BYTES:
            limit = f"{limits.PROBLEM_BYTES / 1e6:g} MB"
            raise InputError(f"the problem is too large: the limit is {limit}.", "Shorten it.")
        data, text = parse_toml(text)
        problem = _overridden(data, text, overrides, path) if overrides else _problem(data, text, path)
        if not overrides:
            _try_variations(problem, data)
            problem = replace(problem, notices=(*problem.notices, *_bare_variations(problem, data)))
    except InputError as error:
        raise error.at(file=source) from None
    return replace(problem, source=source)


def with_methods(problem: Problem, methods: str | Sequence[str] | None) -> Problem:
    """The problem with the methods that a flag or a caller names in place of its own, if any are named."""
    with under("method"):
        chosen = read_methods([methods] if isinstance(methods, str) else list(methods or ()))
    return replace(problem, methods=chosen, methods_named=True) if chosen else problem


def _look_alike(path: Path) -> str:
    names = template_names()
    with suppress(OSError, ValueError):
        names += [str(other) for other in path.parent.glob("*.toml")]
    guess = nearest(str(path), names)
    return f"{guess if guess.startswith('Did') else 'Check the name.'} `kinedraft new` lists the templates."


def _problem(data: dict[str, Any], text: str, path: Path | None) -> Problem:
    letters = mixed_letters(data)
    if not letters:
        return _as_typed(data, text, path)

    def in_latin() -> Problem:
        latin = _as_typed(spelt_in_latin(data), text, path)
        return replace(latin, notices=(mixed_notice(letters, as_one=True), *latin.notices))

    try:
        typed = _as_typed(data, text, path)
    except InputError:
        return in_latin()
    with suppress(InputError):
        latin = in_latin()
        if latin.mechanism == typed.mechanism:
            return latin
        if len(latin.mechanism.carriers) < len(typed.mechanism.carriers):
            return replace(
                typed, in_latin=latin, notices=(mixed_notice(letters, as_one=False), *typed.notices)
            )
    return typed


def _as_typed(data: dict[str, Any], text: str, path: Path | None) -> Problem:
    # The format comes first: a later one may have keys that this one does not know.
    TomlTable(data, "").get("format", _check_format, None)
    top = TomlTable(data, "", (*TOP_KEYS, *TABLES))
    unit = top.get("units", _length_unit, MILLIMETRE)
    notices: list[str] = []
    ruler, sized = ruler_of(data, unit), not is_unsized(top)
    specification, marks = None, list(_question_marks(data, ()))
    if marks or "given" in top:
        from kinedraft.problem.unknowns import read_specification

        specification, mechanism = read_specification(data, marks, unit)
    else:
        mechanism = (read_mechanism if sized else read_sketch)(top, ruler, notices)
    with under("find"):
        find = parse_find(as_words(top.value("find", [])) or mechanism.unknowns, mechanism)
    if sized:
        numbers = TomlTable(specification.tables, "") if specification else top
        notices += [*dict.fromkeys(ruler.notices), *doubts(numbers, mechanism, find)]
    title, statement = (top.get(key, lambda v: fill(_prose(v), data, unit), "") for key in ("title", "text"))
    named: tuple[str, ...] = top.get("methods", read_methods, ())
    return Problem(
        mechanism,
        path=path,
        title=" ".join(title.split()),
        text=statement.strip() or None,
        methods=named or _usual_methods(mechanism, find),
        methods_named=bool(named),
        find=find,
        sheet=read_sheet(top, unit, path.parent if path else Path(), notices),
        vary=read_vary(top.table("vary")),
        marks=read_marks(top, mechanism, find, notices),
        specification=specification,
        toml=text,
        notices=tuple(notices),
    )


def _question_marks(value: object, path: tuple[str | int, ...]) -> Iterator[tuple[str | int, ...]]:
    """The way to each "?" that stands for a number."""
    if isinstance(value, str) and value.lstrip().startswith("?") and path[1:]:
        yield path
    elif isinstance(value, dict | list) and not (path and key_word(str(path[0])) in _NO_UNKNOWNS):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _question_marks(inner, (*path, key))


def _is_steady_train(mechanism: Mechanism) -> bool:
    """Whether it is only wheels, with any arm, rack or belt, at steady speeds. Then nothing speeds up."""
    wheels = [body for body in mechanism.bodies.values() if body.kind == "wheel"]
    others = [body for body in mechanism.bodies.values() if body.kind not in ("ground", "wheel", "belt")]
    if not wheels or others[1:] or any(len(wheel.points) > 1 for wheel in wheels):
        return False
    return all(c.rolls for c in mechanism.contacts) and not any(d.acceleration for d in mechanism.drives)


def _usual_methods(mechanism: Mechanism, find: Sequence[Quantity]) -> tuple[str, ...]:
    """Those that the data allow, and whichever others `find` needs."""
    if not mechanism.has_sizes:
        return (MOBILITY.name,)
    needed = {FOUND_BY[quantity.kind].name for quantity in find if quantity.kind in FOUND_BY}
    if mechanism.loading:
        needed.add(FORCES.name)
    if mechanism.unknowns:
        needed.add(SYNTHESIS.name)
    usual: tuple[str, ...] = POLYGONS if mechanism.moves else (SPACE.name,)
    if (
        mechanism.moves
        and _is_steady_train(mechanism)
        and not any("acceleration" in q.dimension for q in find)
    ):
        usual = POLYGONS[:1]
    return tuple(dict.fromkeys([*usual, *(name for name in METHODS if name in needed)]))


def _check_format(value: object) -> None:
    if isinstance(value, bool) or not isinstance(value, int | float) or not value >= FORMAT:
        cause = f"{shown(value)} is not the number of a format."
        raise InputError(cause, f"Write format = {FORMAT}.", fixes=[Fix(FORMAT)])
    if value > FORMAT:
        cause = (
            f"the file is in format {shown(value)}, and this version of kinedraft reads only format {FORMAT}."
        )
        raise InputError(cause, "Upgrade kinedraft.")


def _length_unit(value: object) -> Unit:
    unit = find_unit(as_text(value)[:40])
    if unit is None or unit.dimension != "length":
        cause = f"{shown(value)} is not a unit of length."
        if meant := misspelt_unit(str(value).lower(), "length"):
            raise InputError(cause, f"Did you mean {meant}?", fixes=[Fix(meant)])
        raise InputError(cause, f"Use one of: {', '.join(EXAMPLES['length'])}.")
    return unit


def _prose(value: object) -> str:
    """Without control characters, which no page can show."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", as_text(value))


def _overridden(data: dict[str, Any], text: str, overrides: Sequence[str], path: Path | None) -> Problem:
    changes = [read_override(override) for override in overrides]
    changed = deepcopy(data)
    for key, value in changes:
        assign(changed, key, deepcopy(value))
    problem = _problem(changed, text, path)
    unit = TomlTable(changed, "").get("units", _length_unit, MILLIMETRE)
    # A link that is given in terms of another changes with it.
    links = TomlTable(changed, "").value("links", {})
    keys = [key for key, _ in changes]
    keys += [f"links.{name}" for name in links if isinstance(links, dict) and isinstance(links[name], str)]
    for name in [name for name in data if key_word(name) in _INSTEAD and data[name] == changed[name]]:
        word = key_word(name)
        # A bare number in a title is most likely the question's own: "Problem 4".
        spelled = partial(is_stale, data[name], before=data, after=changed, lengths=unit, bare=word == "text")
        if stale := next(filter(spelled, keys), None):
            del changed[name]
            notice = (
                f"The {word} spells out the old value of {stale}, so {_INSTEAD[word]}. "
                f"To keep your own, put {{{stale}}} in place of the number."
            )
            problem = replace(problem, text=None) if word == "text" else replace(problem, title="")
            problem = replace(problem, notices=(*problem.notices, notice))
    return replace(problem, toml=rewritten(text, changed, changes))


def _bare_variations(problem: Problem, data: dict[str, Any]) -> Iterator[str]:
    unit = TomlTable(data, "").get("units", _length_unit, MILLIMETRE)
    for key, values in problem.vary.items():
        with suppress(InputError):
            if words := dropped_words(key, look_up(data, key), values[0], unit):
                yield (
                    f'The values for {key} under [vary] are bare numbers, so they lose "{words}". '
                    f'To keep it, write them like "{values[0]} {words}".'
                )


def _try_variations(problem: Problem, data: dict[str, Any]) -> None:
    """A misspelt key or value under [vary] is reported now; one that only does not fit, an exam skips."""
    own = problem.mechanism
    for key, values in problem.vary.items():
        table = key_word(key.partition(".")[0])
        left_out = {"vary"} if table in _NOT_THE_MECHANISM else _NOT_THE_MECHANISM
        base = {name: value for name, value in data.items() if key_word(name) not in left_out}
        # Values that differ only in their digits are spelled alike, so one speaks for the rest.
        spellings = {re.sub("[0-9]+", "0", repr(value)): value for value in reversed(values[1:-1])}
        for value in (values[0], values[-1]):
            spellings.pop(re.sub("[0-9]+", "0", repr(value)), None)
        for value in (values[0], values[-1], *list(spellings.values())[-_TRIED:]):
            varied = deepcopy(base)
            try:
                assign(varied, key, value)
                mechanism = _problem(varied, "", problem.path).mechanism
                if mechanism.bodies.keys() != own.bodies.keys() or mechanism.carriers != own.carriers:
                    look_up(base, key)
            except Misfit:
                continue
            except InputError as error:
                raise InputError(error.cause, error.remedy, key=f"vary.{shown(key)}") from None
