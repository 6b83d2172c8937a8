"""Giving a point another letter throughout the text, so that a sketch can match a printed question."""

from __future__ import annotations

import re
from contextlib import suppress

from kinedraft.editor.assemblies import same_places
from kinedraft.editor.sketch import Manuscript, read_sketch
from kinedraft.errors import InputError

_POINT = re.compile(r"[A-Z]\d*(?:'(?=[A-Z\"/]))?")
_NAME = re.compile(
    rf"""(?<![^\W_]) (?: {_POINT.pattern} )+ (?!\w)  # capitals that stand alone, and not the F of F_B
    (?<!\d[ ][A-Z])  # nor a unit, as in "80 N"
    (?! (?: (?<=[#.][ ]A) | (?<="A) ) [ ][a-z] )  # nor the word that begins "A crank"
    """,
    re.VERBOSE,
)


def renamed(manuscript: Manuscript, point: str, name: str) -> str:
    """If another point has the name, the two change places."""
    name, places = name.strip().upper(), read_sketch(manuscript).places
    if not re.fullmatch(r"[A-Z]\d{0,6}", name):
        raise InputError("this cannot name a point.", "Give one letter and optional digits: B, O2.")
    swap = {point: name, name: point} if name in places else {point: name}

    def respelt(found: re.Match[str]) -> str:
        points = _POINT.findall(found[0])
        return "".join(swap.get(each, each) for each in points) if places.keys() >= {*points} else found[0]

    text, wanted = _NAME.sub(respelt, manuscript.text), {swap.get(p, p): at for p, at in places.items()}
    with suppress(InputError):
        sketch = read_sketch(manuscript._replace(text=text))
        if sketch.places.keys() == wanted.keys() and same_places(sketch, wanted):
            return text
    raise InputError(f"{point} cannot be renamed safely in this text.", "Type the change.")
