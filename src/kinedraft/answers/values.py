"""One answer as it is typed: a number, a unit, and perhaps a sense or a direction."""

from __future__ import annotations

import cmath
import math
import re

from kinedraft.answers.model import Stated, StatedDirection
from kinedraft.errors import InputError
from kinedraft.units.measures import SENSE, read_measure
from kinedraft.units.numbers import plain, shown
from kinedraft.units.spellings import DEGREE, Unit, find_unit

_LONGEST = 200
_ARROWS = {arrow: cmath.rect(1, math.tau * eighth / 8) for eighth, arrow in enumerate("→↗↑↖←↙↓↘")}
_WAYS = {"right": 1, "up": 1j, "left": -1, "down": -1j}
_WAY = r"(?:(?:horizontally|vertically) )?(?:to(?:wards?)? (?:the )?)?(right|up|left|down)(?:wards?)?"
_BY_ANGLE = re.compile(
    rf"(?:\bat\b|[@∠∡{''.join(_ARROWS)}]) ?([-+]?[0-9].*?)(?: (?:from|to) (?:the )?\+?x(?:[ -]axis)?)?$"
)
_BY_WORDS = re.compile(rf"\b{_WAY}(?:(?:,? and |, ?|[ -]){_WAY})?$")
_BY_POINT = re.compile(r"\b(?:(away from)|towards?) ([^\W\d_][0-9]*)$")
_VAGUE = re.compile(
    r"(?:\bat [-+]?[0-9][^ ]* (?:deg[a-z]* )?(?:above|below|(?:to|from) (?!(?:the )?\+?x\b))"
    r"|\b(?:along|across|parallel|perpendicular|square to|horizontal|vertical|radial|tangential"
    r"|(?:out|in|for|back)ward|as shown|from \w to)).*$"
)
# "Left" is fair for anything more left than not; "up and left" says more.
_SPREADS = {1: math.radians(67.5), 2: math.radians(45)}


def read_stated(typed: str, dimension: str, bare: Unit | None = None, decimal_comma: bool = False) -> Stated:
    """Read "0.385 m/s", "4.8 rad/s cw", "2.5 m/s^2 to the left" or "0.4 m/s at 30 deg"."""
    if len(typed) > _LONGEST:
        raise InputError(f"{shown(typed)} is too long to be an answer.", "Write a number and a unit.")
    text = plain(typed).lstrip("=≈~ ").rstrip(". ")
    if dimension == "ratio" and (ratio := re.fullmatch(r"(.+?) ?(?::| to ) ?(.+)", text)):
        top, bottom = (
            read_measure(side, dimension, decimal_comma=decimal_comma).value for side in ratio.groups()
        )
        if not bottom > 1e-100:
            raise InputError(f"{shown(typed)} is not a ratio.", "Write a plain number.")
        return Stated(abs(top) / bottom, -(top < 0))
    heading, vague, turning = None, "", 0
    if dimension in ("velocity", "acceleration"):
        text, heading, vague = _split_heading(text, decimal_comma)
        if sense := SENSE.search(text):
            text, turning = text[: sense.start()] + text[sense.end() :], 1 if sense["anti"] else -1
    measure = read_measure(text.rstrip(" ,;("), dimension, bare, decimal_comma=decimal_comma)
    minus = -1 if measure.value < 0 else 0
    sign = turning * (minus or 1) or minus or measure.sense
    if measure.sense and measure.value:
        sign = 1 if measure.value > 0 else -1
    return Stated(abs(measure.value), sign, heading, bool(turning or measure.sense), vague)


def read_column_unit(typed: str) -> tuple[Unit | None, int]:
    """The unit in a column's heading, and the sense that it takes as positive: "rad/s, cw +" gives -1."""
    text = plain(typed)
    if sense := SENSE.search(text):
        return find_unit(text[: sense.start()].rstrip(" ,;+")), 1 if sense["anti"] else -1
    return find_unit(text), 0


def _split_heading(text: str, decimal_comma: bool) -> tuple[str, StatedDirection | None, str]:
    if bracketed := re.fullmatch(r"(.*) ?\(([^()/]*)\)", text):
        text = " ".join(bracketed.groups())
    vague = _VAGUE.search(text)
    words = _BY_WORDS.search(text)
    if words and not (vague and vague.start() < words.start()):
        ways = [_WAYS[word] for word in words.groups() if word]
        if not sum(ways):
            raise InputError(f"{shown(words[0])} gives both directions.", "Keep one.")
        return text[: words.start()], StatedDirection(sum(ways), _SPREADS[len(ways)]), ""
    if point := _BY_POINT.search(text):
        start = min(point.start(), vague.start() if vague else len(text))
        return text[:start], StatedDirection(-1 if point[1] else 1, _SPREADS[1], point[2].upper()), ""
    if vague:
        return text[: vague.start()], None, vague[0]
    if angle := _BY_ANGLE.search(text):
        radians = read_measure(angle[1], "angle", DEGREE, decimal_comma=decimal_comma).value
        return text[: angle.start()], StatedDirection(cmath.rect(1, radians), 0.0), ""
    if text[-1:] in _ARROWS:
        return text[:-1], StatedDirection(_ARROWS[text[-1]], _SPREADS[2 if text[-1] in "↗↖↙↘" else 1]), ""
    return text, None, ""
