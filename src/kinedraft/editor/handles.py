"""The numbers of the text that can be clicked on the canvas. Each is shown beside its points."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import TypedDict

from kinedraft.editor.statements import KeyPath
from kinedraft.editor.text import ProblemText
from kinedraft.errors import InputError
from kinedraft.mechanism.naming import split_points
from kinedraft.problem.entries import key_word

_NOT_NUMBERS = ("on", "at", "centre", "side", "during", "link", "slider", "point")
_BARE = ("length", "angle", "force", "torque", "speed", "acceleration")  # known without their names
_TWO = {"distances": ("first length", "second length")}


class HandleField(TypedDict):
    name: str
    path: KeyPath
    value: str


class Handle(TypedDict):
    kind: str  # "length" sits on its link; the others go beside their first point
    name: str
    label: str
    points: list[str]
    fields: list[HandleField]


def handles(text: ProblemText) -> list[Handle]:
    return [handle for handle in _candidates(text) if handle["points"] and handle["fields"]]


def typed_value(typed: str, old: object) -> object:
    """What is typed in a field, as TOML's value. A bare number keeps the unit and sense of the old one."""
    typed = typed.strip().replace("−", "-")
    if not re.fullmatch(r"[-+]?(\d{1,15}\.?\d*|\.\d+)", typed):
        return typed.strip('"') or None
    if words := isinstance(old, str) and re.fullmatch(r"[-+]?[\d.,]+((?:°| [^\W\d_]).*)", old):
        return typed + words[1]
    return float(typed) if "." in typed else int(typed)


def _candidates(text: ProblemText) -> Iterator[Handle]:
    for name, value in text.entries("links").items():
        if not (isinstance(value, str) and value.lower() in ("slotted", "cylinder")):
            yield _handle(
                "length", f"Length {name}", _points(text, name), _fields(("links", name), value, "length")
            )
    for path in text.tables("drive"):
        yield from _drive(text, path)
    for name, value in text.entries("pose").items():
        points = _points(text, name)
        kind, word = (
            ("place", "position")
            if len(points) == 1 and name not in text.entries("wheels")
            else ("angle",) * 2
        )
        yield _handle(kind, f"Pose of {name}", points, _fields(("pose", name), value, word))
    for name, value in text.entries("ground").items():
        yield _handle("place", f"Pivot {name}", _points(text, name), _fields(("ground", name), value, ""))
    for name, value in text.entries("points").items():
        yield _handle("place", f"Point {name}", _points(text, name), _fields(("points", name), value, ""))
    for name, value in text.entries("sliders").items():
        fields = _fields(("sliders", name), value, "")
        yield _handle("place", f"Guide of {name}", _points(text, name), fields, "guide ")
    for table in ("discs", "wheels"):
        for name, value in text.entries(table).items():
            yield _handle("place", f"Size of {name}", [name], _fields((table, name), value, ""), f"{name} ")
    for path in text.tables("loads"):
        where = text.get(*path, "at") or text.get(*path, "on")
        yield _handle("place", f"Load on {where}", _points(text, where), _fields(path, text.get(*path), ""))


def _drive(text: ProblemText, path: KeyPath) -> Iterator[Handle]:
    entry = {key_word(key): value for key, value in text.entries(*path).items()}
    name = entry.get("link") or entry.get("slider") or entry.get("point")
    points = _points(text, name)
    for word, kind in (("angle", "angle"), ("position", "place")):
        if word in entry:
            yield _handle(
                kind, f"{word.capitalize()} of {name}", points, _fields((*path, word), entry[word], word)
            )
    rates = [
        HandleField(name=key, path=(*path, key), value=str(entry.get(key, "")))
        for key in ("speed", "acceleration")
    ]
    speed = _handle("speed", f"Speed of {name}", points, rates)
    yield {**speed, "label": rates[0]["value"] or "no speed"}


def _handle(kind: str, name: str, points: list[str], fields: list[HandleField], lead: str = "") -> Handle:
    label = ", ".join(map(_words, fields))
    return Handle(kind=kind, name=name, label=lead + label, points=points, fields=fields)


def _words(field: HandleField) -> str:
    """Coordinates are put in brackets, and an angle gets its sign."""
    name, value = field["name"].rpartition(" ")[2], field["value"]
    if name == "angle" and value[-1:].isdigit():
        return f"{value}°"
    return {"x": f"({value}", "y": f"{value})"}.get(name, value if name in _BARE else f"{name} {value}")


def _fields(path: KeyPath, value: object, name: str) -> list[HandleField]:
    """One for each number in a value, however deep."""
    if isinstance(value, Mapping):
        numbers = {key: item for key, item in value.items() if key_word(key) not in _NOT_NUMBERS}
        # A line may pass through a named point.
        numbers = {
            k: item for k, item in numbers.items() if not (key_word(k) == "through" and isinstance(item, str))
        }
        return [
            field for key, item in numbers.items() for field in _fields((*path, key), item, key_word(key))
        ]
    if isinstance(value, list):
        names = _TWO.get(name, (f"{name} x".strip(), f"{name} y".strip()))
        return [field for n, item in enumerate(value[:2]) for field in _fields((*path, n), item, names[n])]
    return [] if isinstance(value, bool) else [HandleField(name=name, path=path, value=str(value))]


def _points(text: ProblemText, name: object) -> list[str]:
    """Those that a link's name is made of; for a wheel or disc, its centre or else its rim."""
    for table in ("wheels", "discs"):
        if isinstance(name, str) and (disc := text.entries(table, name)):
            if not isinstance(centre := text.get(table, name, "centre") or disc.get("on"), str):
                return [name]
            name = centre
    try:
        return split_points(name)[:2]
    except InputError:
        return []
