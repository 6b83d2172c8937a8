"""A problem file's text, edited in place: each change touches its own line, and every comment stays."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping
from typing import Any

import tomlkit

from kinedraft.editor.statements import KeyPath, TomlStatement, statements
from kinedraft.errors import InputError
from kinedraft.problem.entries import TABLES, key_word
from kinedraft.problem.overrides import toml_key, toml_value
from kinedraft.problem.repairs import VERBATIM
from kinedraft.problem.syntax import parse_toml


class ProblemText:
    """Paths ignore letter case, as the reader does. Raises InputError for a text that is not TOML."""

    def __init__(self, text: str) -> None:
        self.data, self.text = parse_toml(text)
        if self.text and not self.text.endswith("\n"):
            self.text += "\n"
        self._statements = statements(self.text)

    def get(self, *path: str | int) -> Any:
        """The value, or None."""
        found, inside = self._follow(path)
        return inside if len(found) == len(path) else None

    def entries(self, *path: str | int) -> dict[str, Any]:
        """A table; an empty one if there is none."""
        table = self.get(*path)
        return dict(table) if isinstance(table, Mapping) else {}

    def tables(self, name: str) -> list[KeyPath]:
        """The path of a `[name]`, or of each `[[name]]`."""
        found = self.get(name)
        if isinstance(found, list):
            return [(name, index) for index in range(len(found))]
        return [(name,)] if found else []

    def path_of(self, key: str) -> KeyPath:
        """A key as messages spell it, such as drive.2.speed or vary."links.AB"."""
        path: KeyPath = ()
        for part in re.findall(r'"[^"]*"|[^."]+', key):
            listed = isinstance(inside := self.get(*path), list)
            if listed and part.isdecimal():
                path += (int(part) - 1,)
            else:
                path += (0, part.strip('"')) if listed and len(inside) == 1 else (part.strip('"'),)
        return path

    def line_of(self, path: KeyPath) -> int | None:
        """The first line, from 1, that gives as much of the path as the text has."""
        found = self._follow(path)[0]
        own = self._holder(found) or next(iter(self._under(found)), None)
        return self.text.count("\n", 0, own.start) + 1 if found and own else None

    def has_comment(self, *path: str | int) -> bool:
        return any("#" in self.text[own.stop : own.end] for own in self._under(self._spelt(path)))

    def set(self, path: KeyPath, value: object) -> None:
        """None removes the entry."""
        path = self._spelt(path)
        if value is None:
            self.remove(*path)
        elif holder := self._holder(path):
            self._change(holder, path[len(holder.path) :], value)
        else:
            self.remove(*path)
            self._add(path, value)

    def remove(self, *path: str | int) -> None:
        """A table that is left empty goes too."""
        if self.get(*path) is None:
            return
        path = self._spelt(path)
        if len(path) > 1 and len(self.get(*path[:-1])) == 1:
            self.remove(*path[:-1])
        elif (holder := self._holder(path)) and holder.path != path:
            self._change(holder, path[len(holder.path) :], None)
        else:
            text = self.text
            for own in reversed(self._under(path)):
                before, after = text[: own.start], text[own.stop : own.end].lstrip() + text[own.end :]
                text = before + (after.lstrip("\n") if before.endswith("\n\n") or not before else after)
            self._take(text.rstrip("\n") + "\n" if text else "")

    def append(self, name: str, entry: Mapping[str, object]) -> None:
        """Another `[[name]]`, after the one or more that there are."""
        own = self._under(self._spelt((name,)))
        if not own[0].heading:
            self.set((name,), [*(self.get(*path) for path in self.tables(name)), entry])
            return
        heading = f"[[{toml_key(own[0].path[0])}]]"
        lines = "".join(f"{toml_key(key)} = {toml_value(value)}\n" for key, value in entry.items())
        before, after = self.text[own[0].stop : own[-1].end], self.text[own[-1].end :]
        self._take(f"{self.text[: own[0].start]}{heading}{before}\n{heading}\n{lines}{after}")

    def _follow(self, path: KeyPath) -> tuple[KeyPath, Any]:
        """As much of a path as the text has, in the text's spelling, and the value there."""
        found: KeyPath = ()
        inside: Any = self.data
        for part in path:
            key: str | int | None = None
            if isinstance(inside, list) and isinstance(part, int) and 0 <= part < len(inside):
                key = part
            elif isinstance(inside, dict) and isinstance(part, str):
                key = (
                    part
                    if part in inside
                    else next((k for k in inside if key_word(k) == key_word(part)), None)
                )
            if key is None:
                break
            found, inside = (*found, key), inside[key]
        return found, inside

    def _spelt(self, path: KeyPath) -> KeyPath:
        found = self._follow(path)[0]
        return (*found, *path[len(found) :])

    def _under(self, path: KeyPath) -> list[TomlStatement]:
        return [own for own in self._statements if own.path[: len(path)] == path]

    def _holder(self, path: KeyPath) -> TomlStatement | None:
        """The `key = value` that is the path, or has it inside its value."""
        return next((s for s in self._statements if not s.heading and path[: len(s.path)] == s.path), None)

    def _change(self, own: TomlStatement, inner: KeyPath, value: object) -> None:
        """Set a value or a part of it. None takes the part out."""
        old = self.text[own.value : own.stop]
        # Only a value of several lines can have comments inside it.
        keeps_layout = bool(inner) and "\n" in old
        root: Any = (tomlkit.parse if keeps_layout else tomllib.loads)(f"value = {old}")
        holder, *keys, last = root, "value", *inner
        try:
            for key in keys:
                holder = holder[key]
            if value is None:
                del holder[last]
            else:
                holder[last] = value
        except (TypeError, LookupError):
            raise _not_in_place(own.path) from None
        new = root["value"].as_string() if keeps_layout else toml_value(root["value"])
        rest = self.text[own.stop : own.end]
        if "#" in rest and "\n" not in old:
            # The comment keeps its column.
            rest = " " * max(len(old) + rest.index("#") - len(new), 2) + rest.lstrip()
        elif not keeps_layout:
            rest = "".join(f"  {comment}\n" for comment in _comments(old)) + rest if _comments(old) else rest
        self._take(self.text[: own.value] + new + rest + self.text[own.end :])

    def _add(self, path: KeyPath, value: object) -> None:
        near = [own for own in self._under(path[:-1]) if path[: len(own.table)] == own.table]
        if len(path) == 1:
            near = [own for own in near if key_word(str(own.path[0])) not in TABLES] or near
        table = near[-1].table if near else path[:-1]
        line = f"{'.'.join(map(toml_key, path[len(table) :]))} = {toml_value(value)}\n"
        if near:
            self._take(self.text[: near[-1].end] + line + self.text[near[-1].end :])
        else:
            heading = f"[{'.'.join(map(toml_key, table))}]\n" if table else ""
            at = self._place_for(str(path[0]) if table else "")
            before = self.text[:at] if not table else self.text[:at].rstrip("\n") + "\n\n"
            after = f"\n{self.text[at:]}" if self.text[at:] else ""
            self._take(before.lstrip("\n") + heading + line + after)

    def _place_for(self, table: str) -> int:
        """Before the first heading that a template has later, and before the comment above that heading."""
        rank = {name: index for index, name in enumerate(TABLES)}
        for own in self._statements:
            if own.heading and rank.get(key_word(str(own.path[0])), -1) > rank.get(key_word(table), -2):
                above = re.search(r"(?<=\n)(?:[ \t]*#.*\n)*\Z", self.text[: own.start])
                return above.start() if above and self.text[: above.start()].endswith("\n\n") else own.start
        return len(self.text)

    def _take(self, text: str) -> None:
        try:
            self.data = tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            raise _not_in_place(()) from None
        self.text, self._statements = text, statements(text)


def _comments(value: str) -> list[str]:
    return [found[0] for found in VERBATIM.finditer(value) if found[0].startswith("#")]


def _not_in_place(path: KeyPath) -> InputError:
    key = ".".join(map(str, path))
    return InputError("this is written in a form that the canvas cannot change.", "Type the change.", key=key)
