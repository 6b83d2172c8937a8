"""Where each heading and `key = value` of a TOML text lies. No TOML library reports this."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from typing import Any, NamedTuple

from kinedraft.problem.repairs import VERBATIM

KeyPath = tuple[str | int, ...]


class TomlStatement(NamedTuple):
    """The positions are indices into the text."""

    path: KeyPath  # with the index of each [[table]]
    table: KeyPath  # the heading that it is under, or is
    start: int
    value: int  # where the value begins
    stop: int  # where the value or heading ends, before any comment
    end: int  # after its line break

    @property
    def heading(self) -> bool:
        return self.path == self.table


def statements(text: str) -> list[TomlStatement]:
    """Those of a valid text that ends with a line break."""
    # With strings filled in and comments blanked, every bracket and equals sign that is left is TOML's own.
    code = VERBATIM.sub(lambda found: (" " if found[0][0] == "#" else "s") * len(found[0]), text)
    found: list[TomlStatement] = []
    table: KeyPath = ()
    counts: dict[KeyPath, int] = {}
    for start, end in _logical_lines(code):
        line = code[start:end]
        stop = start + len(line.rstrip())
        if line.lstrip().startswith("["):
            *outer, last = _keys(text[start:stop].strip().strip("[]"))
            table = ()
            for key in outer:
                table = (*table, key)
                table += (counts[table] - 1,) if table in counts else ()
            table = (*table, last)
            if line.lstrip().startswith("[["):
                counts[table] = counts.get(table, 0) + 1
                table = (*table, counts[table] - 1)
            found.append(TomlStatement(table, table, start, stop, stop, end))
        elif line.strip():
            equals = start + line.index("=")
            value = end - len(code[equals + 1 : end].lstrip())
            found.append(TomlStatement((*table, *_keys(text[start:equals])), table, start, value, stop, end))
    return found


def _logical_lines(code: str) -> Iterator[tuple[int, int]]:
    start = depth = 0
    for sign in re.finditer(r"[\[\]{}\n]", code):
        depth += (sign[0] in "[{") - (sign[0] in "]}")
        if sign[0] == "\n" and not depth:
            yield start, sign.end()
            start = sign.end()


def _keys(dotted: str) -> list[str]:
    keys = []
    inside: Any = tomllib.loads(f"{dotted} = 0")
    while inside:
        ((key, inside),) = inside.items()
        keys.append(key)
    return keys
