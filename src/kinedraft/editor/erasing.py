"""Taking a point, link or slider out of the text, with whatever cannot stand without it."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from kinedraft.editor.sketch import Manuscript, Sketch
from kinedraft.editor.sketching import PointerSpot
from kinedraft.editor.text import ProblemText
from kinedraft.errors import InputError
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.mechanism.naming import split_points
from kinedraft.problem.entries import TABLES, as_words, key_word

_WHOLE = ("drive", "contacts", "belts", "loads", "output", "methods")  # a fault in a part takes all of one


def erase(text: ProblemText, path: Path, sketch: Sketch, spot: PointerSpot) -> None:
    """At a slider's pin, the slider goes first."""
    bodies = sketch.mechanism.bodies
    block = bodies[spot.body].kind == "block" if spot.body else False
    point = spot.point or (next(iter(bodies[spot.body].points)) if block else "")
    if point and text.get("sliders", point) is not None:
        text.remove("sliders", point)
    elif point:
        text.remove("ground", point)
        text.remove("points", point)
        _remove_links(text, lambda points: point in points)
    elif spot.body:
        own = {*bodies[spot.body].points, bodies[spot.body].aims_at}
        _remove_links(text, own.issuperset)
        text.remove("wheels", spot.body)
    else:
        raise InputError("there is nothing here to erase.", "Click a point, a link or a slider.")
    while _remove_orphan(text, path):
        pass


def _remove_links(text: ProblemText, goes: Callable[[list[str]], bool]) -> None:
    names = text.get("links") or []
    for index, name in reversed(list(enumerate(names))):
        if goes(split_points(name)):
            text.remove("links", index if isinstance(names, list) else name)


def _remove_orphan(text: ProblemText, path: Path) -> bool:
    """The reader names one entry after another that refers to what has gone."""
    if not (text.get("links") or text.get("wheels")):
        for key in [*TABLES, "find", "output", "methods"]:
            if key not in ("ground", "sheet"):
                text.remove(key)
        return False
    try:
        Manuscript(text.text, path).problem()
    except InputError as error:
        before, orphan = text.text, text.path_of(error.key)
        word = key_word(str(orphan[0])) if orphan else ""
        if word == "find":
            _prune_find(text, path)
        elif word in _WHOLE:
            text.remove(*orphan[: 2 if isinstance(text.get(word), list) and orphan[1:] else 1])
        elif word in TABLES and orphan[1:]:
            text.remove(*orphan[:2])
        return text.text != before
    return False


def _prune_find(text: ProblemText, path: Path) -> None:
    rest = ProblemText(text.text)
    for key in ("find", "vary", "title", "text"):
        rest.remove(key)
    mechanism = Manuscript(rest.text, path).problem().mechanism
    kept = []
    for name in as_words(text.get("find")):
        try:
            parse_quantity(name, mechanism)
        except InputError:
            continue
        kept.append(name)
    text.set(("find",), kept or None)
