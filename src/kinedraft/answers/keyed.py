"""One student's answers given by name: the tables of an answers file, or pairs on a command line."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping

from kinedraft import limits
from kinedraft.answers.columns import numbered
from kinedraft.answers.headings import SCALED_VIEWS, role_of, scale_for, split_numbering, tidy, words_of
from kinedraft.answers.model import Entry, Script
from kinedraft.errors import InputError, nearest
from kinedraft.solution.catalogue import MARKED_VIEWS
from kinedraft.units.numbers import shown

_TABLES = ("answers", "scales", "drawn")


def from_tables(tables: Mapping[str, object], source: str = "", student: str = "") -> Script:
    """`[scales]`, `[answers]` and `[drawn.VIEW]`. Answers may also stand at the top, beside `student`."""
    try:
        return _script(_flattened(tables, ()), source, student)
    except InputError as error:
        raise error.at(file=source) from None


def from_pairs(pairs: Iterable[str]) -> Script:
    """v_C=0.385 m/s, velocity.dc=38.5 mm, scales.velocity=1 mm = 0.01 m/s."""
    split = (pair.partition("=") for pair in pairs)
    return _script(((name, _unquoted(text.strip())) for name, _, text in split), "", "")


def _unquoted(text: str) -> str:
    """Some shells hand the quotes on."""
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] in "\"'" else text


def _flattened(table: Mapping[str, object], path: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        here = (*path, str(key))
        if isinstance(value, Mapping):
            # On a paper of several questions each has its own tables: [2.answers], or [answers.2].
            _check_table(tuple(word for word in here if not word.isdecimal()) or ("answers",))
            words = sorted(
                (w for w in here if words_of(w) != "answers"), key=lambda word: not word.isdecimal()
            )
            yield from _flattened(value, tuple(words))
        elif isinstance(value, str | int | float) and not isinstance(value, bool):
            yield ".".join(here), value if isinstance(value, str) else shown(value)
        else:
            remedy = 'Write a number and its unit in quotes, such as "0.385 m/s".'
            raise InputError(f"{shown(value)} is not an answer.", remedy, key=".".join(here))


def _check_table(path: tuple[str, ...]) -> None:
    first, *rest = (words_of(word).replace("centers", "centres") for word in path)
    if not rest and first in (*_TABLES, *MARKED_VIEWS):
        return
    if first == "drawn" and len(rest) == 1 and rest[0] in MARKED_VIEWS:
        return
    choices = ["answers", "scales", *(f"drawn.{view}" for view in MARKED_VIEWS)]
    remedy = nearest(".".join(path), choices)
    if first in ("ground", "links", "drive"):
        remedy = "This looks like a problem file: name the problem first, then the answers."
    raise InputError("an answers file has no such table.", remedy, key=shown(".".join(path))[1:-1])


def _script(items: Iterable[tuple[str, str]], source: str, student: str) -> Script:
    entries: list[Entry] = []
    scales: dict[str, float] = {}
    details: dict[str, str] = {}
    variant = Entry("variant", "")
    for key, text in items:
        role = role_of(key)
        if words_of(key) == "name":
            details[role.name] = tidy(text)
        elif role.kind == "student":
            student = tidy(text)
        elif role.kind == "variant":
            variant = Entry("variant", tidy(text))
        elif role.kind == "scale":
            try:
                scales[numbered(role.question, role.view)] = scale_for(role.view, text)
            except InputError as error:
                raise error.at(key=role.name) from None
        elif words_of(split_numbering(key)[1]).startswith("scale"):
            choices = [f"scales.{view}" for view in SCALED_VIEWS]
            raise InputError("there is no such diagram.", nearest(key, choices), key=shown(key)[1:-1])
        else:
            entries.append(Entry(role.name, tidy(text), role.view, role.unit, question=role.question))
        if len(entries) > limits.ANSWERS:
            raise InputError(f"more than {limits.ANSWERS} answers, which is the limit.", "Use fewer.")
    name = next(iter(details.values()), "")
    aliases = tuple(filter(None, (student, name)))
    return Script(student, tuple(entries), scales, variant, details, source, name=name, aliases=aliases)
