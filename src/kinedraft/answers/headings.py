"""What a column's heading, or a key of an answers file, stands for."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from kinedraft.mechanism.asking import is_quantity_name
from kinedraft.solution.catalogue import MARKED_VIEWS
from kinedraft.units.numbers import INVISIBLE, plain
from kinedraft.units.scales import read_scale
from kinedraft.units.spellings import find_unit

SCALED_VIEWS = ("space", *MARKED_VIEWS)
# In order of preference, for a file that has several.
STUDENT_WORDS = (
    *("student", "student id", "student number", "student no", "studentid", "student #", "students"),
    *("candidate", "candidate number", "roll no", "roll number", "id", "id number", "student name", "name"),
)
_VIEW = f"({'|'.join(SCALED_VIEWS)})".replace("centres", "cent(?:re|er)s")
_SCALE = re.compile(rf"scales? {_VIEW}|{_VIEW} scale")
_DRAWN = re.compile(rf"(?:drawn[._ ])?{_VIEW.replace('space|', '')}\. ?(.+)")
_GREEK = re.compile("[ωαθμε].{0,9}")
_UNIT = re.compile(r"(.+?) ?(?:\((.*)\)|\[(.*)\]|, (.+)| in (.+))")

_LOOSE_UNIT = re.compile(r"/|^(?:rpm|deg|rad|mm|cm)$")  # those that cannot be taken for the names of points


class Role(NamedTuple):
    kind: Literal["student", "variant", "scale", "answer", "other"]
    name: str  # as typed, without its unit; for a length, its letters
    view: str = ""
    unit: str = ""


def tidy(text: str) -> str:
    return " ".join(text.translate(dict.fromkeys(map(ord, INVISIBLE))).split())


def words_of(heading: str) -> str:
    return " ".join(re.sub(r"[._:*-]", " ", plain(heading)).split())


def role_of(heading: str) -> Role:
    name, unit = tidy(heading)[:200], ""
    words = words_of(name)
    if words in STUDENT_WORDS:
        return Role("student", name)
    if words in ("variant", "variant no", "variant number"):
        return Role("variant", name)
    if scale := _SCALE.fullmatch(words):
        return Role("scale", name, _view(scale[1] or scale[2]))
    if split := _UNIT.fullmatch(name):
        name, unit = split[1], next(part for part in split.groups()[1:] if part is not None)
    elif " " in name and _LOOSE_UNIT.search(last := name.rsplit(" ", 1)[1]) and find_unit(last):
        name, unit = name.removesuffix(last).strip(), last
    if drawn := _DRAWN.fullmatch(name.casefold()):
        return Role("answer", drawn[2], _view(drawn[1]), unit)
    if is_quantity_name(name) or _GREEK.fullmatch(plain(name)):
        return Role("answer", name, "", unit)
    return Role("other", tidy(heading), "", unit)


def scale_for(view: str, typed: str) -> float:
    return read_scale(typed, view if view in ("velocity", "acceleration") else "length")


def _view(word: str) -> str:
    return word.replace("centers", "centres")
