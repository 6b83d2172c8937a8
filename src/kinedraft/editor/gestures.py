"""A gesture on the page, as an edit to the text."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from kinedraft.editor.assemblies import ghosts, settle
from kinedraft.editor.erasing import erase
from kinedraft.editor.handles import typed_value
from kinedraft.editor.posing import posed, reassembled
from kinedraft.editor.sketch import Manuscript, read_sketch
from kinedraft.editor.sketching import PointerSpot, Sketcher
from kinedraft.editor.text import ProblemText
from kinedraft.errors import InputError
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.problem.entries import as_words
from kinedraft.problem.rigid_bodies import Misfit

_TOOLS: dict[str, Any] = {
    name: getattr(Sketcher, name) for name in ("pivot", "link", "point", "slider", "drive", "move")
}
_FINER = (1, 10, 1000)  # where the links cannot meet with round numbers, the step is divided by these


def sketched(manuscript: Manuscript, tool: str, spots: list[dict[str, Any]], step: float) -> str:
    sketch = read_sketch(manuscript)
    where = [
        PointerSpot(complex(*spot["at"]), spot.get("point") or "", spot.get("body") or "") for spot in spots
    ]
    if any(spot.point not in ("", *sketch.places) or spot.body not in ("", *sketch.frames) for spot in where):
        raise InputError("the drawing has changed meanwhile.", "Try again.")
    if tool == "erase":
        return _erased(manuscript, *where)
    if not sketch.mechanism.has_sizes:
        raise InputError("this chain has no sizes, so it cannot be sketched on.", "Type the change.")
    faults = []
    for finer in _FINER:
        sketcher = Sketcher(ProblemText(manuscript.text), sketch, step / finer)
        _TOOLS[tool](sketcher, *where)
        try:
            return settle(sketcher.text, manuscript.path, sketcher.places, prune=tool != "move").text
        except InputError as fault:
            faults.append(fault)
    raise InputError(f"that would not work: {faults[0].cause}")


def _erased(manuscript: Manuscript, spot: PointerSpot) -> str:
    text, sketch = ProblemText(manuscript.text), read_sketch(manuscript)
    erase(text, manuscript.path, sketch, spot)
    with suppress(InputError):
        left = Manuscript(text.text, manuscript.path).mechanism().carriers
        places = {point: at for point, at in sketch.places.items() if point in left}
        return settle(text, manuscript.path, places, prune=True).text
    return text.text


def with_values(manuscript: Manuscript, fields: list[dict[str, Any]]) -> str:
    """A value that cannot be read is refused. One that does not fit is taken, since the next may mend it."""
    text = ProblemText(manuscript.text)
    for field in fields:
        path = tuple(field["path"])
        if field["value"] != str(text.get(*path)):
            text.set(path, typed_value(field["value"], text.get(*path)))
    if _fault_in_reading(manuscript) is None:
        fault = _fault_in_reading(manuscript._replace(text=text.text))
        if fault and not isinstance(fault, Misfit):
            raise fault
    with suppress(InputError):
        return settle(text, manuscript.path, read_sketch(manuscript).places).text
    return text.text


def _fault_in_reading(manuscript: Manuscript) -> InputError | None:
    try:
        manuscript.mechanism()
    except InputError as fault:
        return fault
    return None


def with_pose(manuscript: Manuscript, value: float) -> str:
    return posed(ProblemText(manuscript.text), manuscript.path, read_sketch(manuscript), value).text


def with_assembly(manuscript: Manuscript, point: str) -> str:
    sketch = read_sketch(manuscript)
    for ghost in ghosts(sketch):
        if ghost.point == point:
            return reassembled(ProblemText(manuscript.text), manuscript.path, sketch, ghost.sketch).text
    raise InputError(f"{point} has no other place.")


def with_tick(manuscript: Manuscript, key: str, name: str, ticked: bool) -> str:
    """Add a name to `find` or `methods`, or take it out."""
    text, problem = ProblemText(manuscript.text), manuscript.problem()
    if key == "find":
        typed = as_words(text.get("find") or [])
        names = [each for each in typed if parse_quantity(each, problem.mechanism).name != name]
    else:
        key, names = "methods", [each for each in problem.methods if each != name]
    text.set((key,), [*names, name] if ticked else names or None)
    return text.text
