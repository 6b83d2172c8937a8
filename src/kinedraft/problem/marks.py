"""The [marks] table: what each answer is worth."""

from __future__ import annotations

from collections.abc import Sequence

from kinedraft.errors import InputError
from kinedraft.mechanism.asking import parse_find
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import Quantity
from kinedraft.page.code import DRAWINGS
from kinedraft.problem.entries import TomlTable, dotted_items, key_word, under
from kinedraft.problem.model import MarkScheme, length_meaning
from kinedraft.solution.catalogue import MARKED_VIEWS
from kinedraft.units.numbers import plain, shown, split_number

_MOST = 1000


def read_marks(
    top: TomlTable, mechanism: Mechanism, find: Sequence[Quantity], notices: list[str]
) -> MarkScheme:
    worths: dict[str, float] = {}
    drawings: dict[str, float] = {}
    carried = 0.0
    for name, value in dotted_items(top.table("marks").raw):
        with under(f"marks.{shown(name)[1:-1]}"):
            view, _, letters = name.removeprefix("drawn.").partition(".")
            if key_word(name) == "carried_forward":
                carried = _share(value)
            elif (diagram := key_word(name.removeprefix("drawings."))) in DRAWINGS:
                drawings[diagram] = _marks(value)
            elif letters and key_word(view) in MARKED_VIEWS:
                worths[length_meaning(key_word(view), letters)] = _marks(value)
            else:
                for quantity in _quantities(name, mechanism):
                    if quantity.meaning in worths:
                        raise InputError(f"{quantity.name} has marks twice.", "Keep one.")
                    worths[quantity.meaning] = _marks(value)
                    if find and quantity.meaning not in [asked.meaning for asked in find]:
                        notices.append(f"[marks] has {quantity.name}, which `find` does not ask for.")
    return MarkScheme(worths, carried, "marks" in top, drawings)


def _quantities(name: str, mechanism: Mechanism) -> Sequence[Quantity]:
    if key_word(name).startswith("carr"):
        raise InputError("there is no such key.", "Did you mean carried_forward?")
    return parse_find([name], mechanism)


def _number(value: object) -> tuple[float, str]:
    if isinstance(value, str):
        return split_number(plain(value))
    return (value, "") if isinstance(value, int | float) and not isinstance(value, bool) else (-1.0, "")


def _marks(value: object) -> float:
    number, words = _number(value)
    if words not in ("", "mark", "marks") or not 0 <= number <= _MOST:
        raise InputError(f"{shown(value)} is not a number of marks.", f"Give from 0 to {_MOST:,}, such as 2.")
    return float(number)


def _share(value: object) -> float:
    number, words = _number(value)
    if words not in ("", "%") or not 0 <= number <= (100 if words else 1):
        raise InputError(f"{shown(value)} is not a share of the marks.", "Give from 0 to 1, such as 0.5.")
    return number / (100 if words else 1)
