"""What a column's heading, or a key of an answers file, stands for, as far as its own words say."""

from __future__ import annotations

import html
import re
from typing import Literal, NamedTuple

from kinedraft.answers.identities import STUDENT_WORDS
from kinedraft.mechanism.asking import is_quantity_name
from kinedraft.solution.catalogue import MARKED_VIEWS
from kinedraft.units.measures import SENSE
from kinedraft.units.numbers import INVISIBLE, plain
from kinedraft.units.scales import read_scale
from kinedraft.units.spellings import Unit, find_unit

SCALED_VIEWS = ("space", *MARKED_VIEWS, "forces")
_VIEW = f"({'|'.join(SCALED_VIEWS)})".replace("centres", "cent(?:re|er)s").replace("forces", "forces?")
_SCALE = re.compile(
    rf"scales? (?:(?:of|for) (?:the |your )?)?{_VIEW}(?: diagram)?|{_VIEW}(?: diagram)? scale"
)
_DRAWN = re.compile(rf"(?:drawn[._ ])?{_VIEW.replace('space|', '').replace('|forces?', '')}\. ?(.+)")
_GREEK = re.compile("[ωαθμε].{0,9}")
_UNIT = re.compile(r"(.+?) ?(?:\((.*)\)|\[(.*)\]|, (.+)| in (.+))")
_LOOSE_UNIT = re.compile(r"/|^(?:rpm|deg|rad|mm|cm)$")  # those that cannot be taken for the names of points
_NUMBERED = re.compile(
    r"\(?(?:(?:question|problem|qn|q)[. ]*)?([0-9]{1,9})(?:\.[0-9]+| ?\([a-z]{1,3}\)|[a-z](?=[ .:)]))?"
    r"(?:[ .:)_–-]+|$)",
    re.IGNORECASE,
)
_TAG = re.compile(r"</?(?:p|br|div|span|b|i|u|em|strong|sub|sup|font)\b[^<>]*>", re.IGNORECASE)
_SIGN = re.compile(r"(?P<plus>\+|\bpositive\b|\bplus\b)|\bnegative\b|\bminus\b|(?<![\w^])-(?:ve\b|(?![\w.]))")
_UNSEEN = dict.fromkeys(map(ord, INVISIBLE))


class Role(NamedTuple):
    """An "unknown" column looks like an answer, but nothing says to what."""

    kind: Literal["student", "identity", "variant", "scale", "answer", "sense", "unit", "unknown", "other"]
    name: str  # as typed, without its unit; for a length, its letters
    view: str = ""
    unit: str = ""
    question: int = 0  # its number on a paper of several
    doubt: str = ""  # why it is unknown, or why a sense or a unit is not used


def tidy(text: str) -> str:
    """With single spaces, and without the HTML that a quiz's editor leaves."""
    if "<" in text or "&" in text:
        text = re.sub("<sub>", "_", re.sub("<sup>", "^", text))
        text = _TAG.sub(lambda tag: " " if re.match("</?(?:p|br|div)", tag[0]) else "", text)
        text = re.sub(r"&#?\w{1,8};", lambda entity: html.unescape(entity[0]), text)
    return " ".join((text if text.isascii() else text.translate(_UNSEEN)).split())


def words_of(heading: str) -> str:
    return " ".join(re.sub(r"[._:*?-]", " ", plain(heading)).split())


def split_numbering(heading: str) -> tuple[int, str]:
    """The number before a heading, as in "Q2." or "2.v_D", and the rest. 0 where there is none."""
    found = _NUMBERED.match(heading)
    return (int(found[1]), heading[found.end() :]) if found else (0, heading)


def column_unit(typed: str) -> tuple[Unit | None, int]:
    """The unit in a heading, and the sense that it takes as positive: "rad/s, cw +" gives -1."""
    text = plain(typed)[:120]
    senses = list(SENSE.finditer(text))
    unit = find_unit(text[: senses[0].start()].rstrip(" ,;+") if senses else text)
    unit = unit or find_unit(re.split("[,;]", text)[0])
    # "cw or ccw" asks for a sense, and gives none.
    alone = (1 if senses[0]["anti"] else -1) if len(senses) == 1 else 0
    return unit, positive_sense(text) or alone


def positive_sense(words: str) -> int:
    """-1 for "cw +" or "negative if anticlockwise", +1 for the reverse, and 0 where the words do not say."""
    said = set()
    for clause in re.split(r"[;()?]|\. ", plain(words)):
        senses, signs = list(SENSE.finditer(clause)), list(_SIGN.finditer(clause))
        if len(senses) == len(signs):
            pairs = zip(senses, signs, strict=True)
            said |= {1 if bool(sense["anti"]) == bool(sign["plus"]) else -1 for sense, sign in pairs}
    return said.pop() if len(said) == 1 else 0


def role_of(heading: str) -> Role:
    name, unit = tidy(heading)[:200], ""
    words = words_of(name)
    if words in STUDENT_WORDS:
        return Role("student", name)
    if words in ("variant", "variant no", "variant number"):
        return Role("variant", name)
    number, rest = split_numbering(name)
    if scale := _SCALE.fullmatch(words_of(rest)):
        return Role("scale", name, _view(scale[1] or scale[2]), question=number)
    name = rest
    if split := _UNIT.fullmatch(name):
        name, unit = split[1], next(part for part in split.groups()[1:] if part is not None)
    elif " " in name and _LOOSE_UNIT.search(last := name.rsplit(" ", 1)[1]) and find_unit(last):
        name, unit = name.removesuffix(last).strip(), last
    if drawn := _DRAWN.fullmatch(name.casefold()):
        return Role("answer", drawn[2], _view(drawn[1]), unit, number)
    is_quantity = is_quantity_name(name) or _GREEK.fullmatch(plain(name))
    return Role("answer" if is_quantity else "other", name, "", unit, number)


def scale_for(view: str, typed: str) -> float:
    dimensions = {"velocity": "velocity", "acceleration": "acceleration", "forces": "force"}
    return read_scale(typed, dimensions.get(view, "length"))


def _view(word: str) -> str:
    return {"centers": "centres", "force": "forces"}.get(word, word)
