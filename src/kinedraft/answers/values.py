"""One answer as it is typed: a number, a unit, and perhaps a sense or a direction."""

from __future__ import annotations

import cmath
import math
import re
from functools import lru_cache

from kinedraft.answers.model import Stated, StatedDirection
from kinedraft.errors import InputError
from kinedraft.units.measures import SENSE, read_measure
from kinedraft.units.numbers import plain, shown
from kinedraft.units.spellings import DEGREE, Unit, find_unit

_LONGEST = 200
_ARROWS = {arrow: cmath.rect(1, math.tau * eighth / 8) for eighth, arrow in enumerate("→↗↑↖←↙↓↘")}
_WAYS = {"right": 1, "up": 1j, "left": -1, "down": -1j}
_WAYS |= {"east": 1, "north": 1j, "west": -1, "south": -1j, "top": 1j, "bottom": -1j}
_WAY = (
    r"(?:(?:horizontally|vertically) )?(?:to(?:wards?)? (?:the )?)?("
    + "|".join(_WAYS)
    + r")(?:wards?| side)?"
)
_BY_ANGLE = re.compile(
    rf"(?:\bat\b|[@∠∡{''.join(_ARROWS)}]) ?([-+]?[0-9].*?)(?: (?:from|to) (?:the )?\+?x(?:[ -]axis)?)?$"
)
_BY_WORDS = re.compile(
    rf"\b(?:(?:from )?(?:left|right|top|bottom) (?=to ))?{_WAY}(?:(?:,? and |, ?|[ -]){_WAY})?$"
)
_BY_AXIS = re.compile(
    r"(?:\b(?:along|in|towards?) (?:the )?|(?<= )(?=[-+np]))(?:(-|negative |-ve )|\+|positive |\+ve )([xy])"
    r"(?:[ -](?:axis|direction|dir))?$"
)
_BY_POINT = re.compile(r"\b(?:(away from)|towards?) ([^\W\d_][0-9]*)$")
_VAGUE = re.compile(
    r"(?:\bat [-+]?[0-9][^ ]* (?:deg[a-z]* )?(?:above|below|(?:to|from) (?!(?:the )?\+?x\b))"
    r"|\b(?:along|across|parallel|perpendicular|square to|horizontal|vertical|radial|tangential"
    r"|(?:out|in|for|back)ward|as shown|from \w to)).*$"
)
_SPEEDING = re.compile(
    r"\(?\b(?:(?P<slowing>retard\w+|decelerat\w+|slowing(?: down)?)|accelerat(?:ing|ion)|speeding up)\b\)?"
)
_STRESS = re.compile(r"\(?\b(?:in )?(?:(?P<pulled>tension|tensile)|compression|compressive)\b\)?")
_ASIDE = re.compile(
    r"\(?\b(?:approx(?:imately|\.)?|roughly|ans(?:wer)?\b[.:]?|[0-9] ?[sd]\.?[fp]\b\.?)\)?"
    r"|^\s*(?:about|around)\b"
    r"|\((?:by|from|measured|graphical\w*|est\w*)\b[^)]*\)|\(?(?:±|\+/?-) ?[0-9.,]+(?: ?%)?\)?"
)
_PIVOT = re.compile(r",? (?:about|around) (?:point |pivot )?[^\W\d_][0-9]*'*(?=\)?$)")
_WORDS_FIRST = re.compile(r"([^0-9]*?[^-+0-9 .,(])[ ,:]*((?:[-+] ?)?\.?[0-9].*)")
_SUM = re.compile(r" ?[-+(]*\.?[0-9][-+0-9 .,×x*·/()^π]*(.*)")
_R_PER_S = re.compile(r"(?<![^\W\d])r ?(?:/ ?s(?:ec)?|[ .]?s\^?-[12])(?![a-z])")
_VECTORS = ("velocity", "acceleration", "force")
# "Left" is fair for anything more left than not; "up and left" says more.
_SPREADS = {1: math.radians(67.5), 2: math.radians(45)}


@lru_cache(4096)  # a class types the same few hundred answers
def read_stated(typed: str, dimension: str, bare: Unit | None = None, decimal_comma: bool = False) -> Stated:
    """Read "0.385 m/s", "4.8 rad/s cw", "2.5 m/s^2 to the left" or "0.4 m/s at 30 deg"."""
    if len(typed) > _LONGEST:
        raise InputError(f"{shown(typed)} is too long to be an answer.", "Write a number and a unit.")
    text = _without_asides(plain(typed))
    if dimension == "ratio" and (ratio := re.fullmatch(r"(.+?) ?(?::| to ) ?(.+)", text)):
        top, bottom = (
            read_measure(side, dimension, decimal_comma=decimal_comma).value for side in ratio.groups()
        )
        if not bottom > 1e-100:
            raise InputError(f"{shown(typed)} is not a ratio.", "Write a plain number.")
        return Stated(abs(top) / bottom, -(top < 0))
    check_unit(text)
    heading, vague, turning, speeding = None, "", 0, 0
    if dimension.endswith("acceleration") and (change := _SPEEDING.search(text)):
        text = f"{text[: change.start()]} {text[change.end() :]}".strip(" ,;")
        speeding = -1 if change["slowing"] else 1
    compressed = 0
    if dimension == "force" and (state := _STRESS.search(text)):
        text = f"{text[: state.start()]} {text[state.end() :]}".strip(" ,;")
        compressed = -1 if state["pulled"] else 1
    if dimension in _VECTORS:
        text, heading, vague = _split_heading(text, decimal_comma)
        if sense := SENSE.search(text):
            text, turning = text[: sense.start()] + text[sense.end() :], 1 if sense["anti"] else -1
    in_words = speeding or turning or SENSE.search(text) or (heading and heading.spread)
    if in_words and re.match("- ?[0.,]*[1-9]", text):
        raise _ambiguous(typed)
    measure = read_measure(text.rstrip(" ,;("), dimension, bare, decimal_comma=decimal_comma)
    sign = turning or measure.sense or -(measure.value < 0)
    turns = bool(turning or measure.sense)
    return Stated(abs(measure.value), sign, heading, turns, vague, speeding, text.startswith("+"), compressed)


def check_unit(typed: str) -> None:
    """Students write r/s for radians, and tables of units have it for revolutions."""
    if found := _R_PER_S.search(plain(typed)):
        raise InputError(
            f"{shown(found[0])} is ambiguous: r may stand for radians or for revolutions.",
            "Write rad/s or rev/s.",
        )


def _without_asides(text: str) -> str:
    """The number first, then its unit and direction: from "v = 0.63 ± 0.02 m/s (approx)", or "CW 1.35"."""
    text = re.sub(r"-+>|=+>|[⟶⇒➔]", " → ", re.sub(r"<-+|<=+|[⟵⇐]", " ← ", text))
    text = _ASIDE.sub(" ", _after_the_working(text))
    text = re.sub(r"^\s*[^\W\d][\w/']*: ", "", text).strip(" ~").rstrip(". ")
    text = re.sub(r"^zero\b", "0", _PIVOT.sub("", text))
    first = _WORDS_FIRST.match(text)
    return " ".join((f"{first[2]} {first[1]}" if first and _is_way(first[1]) else text).split())


def _after_the_working(text: str) -> str:
    """What follows the last equals sign, unless that sign begins another value, as in "v = 0.6, a = 2"."""
    *working, last = re.split("[=≈≃]", re.sub(r"(?<=\S),? (?:at )?(?:θ|theta|angle) ?= ?", " at ", text))
    for found in filter(None, map(_SUM.fullmatch, working)):
        if found[1].strip() and not find_unit(found[1]):
            raise InputError(f"{shown(text)} holds more than one value.", "Give the answer alone.")
    return last


def _is_way(words: str) -> bool:
    return (
        bool(SENSE.fullmatch(words) or _BY_WORDS.fullmatch(words) or _SPEEDING.fullmatch(words))
        or words in _ARROWS
    )


def _ambiguous(typed: str) -> InputError:
    return InputError(
        f"{shown(typed)} is ambiguous: its minus sign and its direction may or may not cancel.",
        "Keep one of them.",
    )


def _split_heading(text: str, decimal_comma: bool) -> tuple[str, StatedDirection | None, str]:
    if bracketed := re.fullmatch(r"(.*) ?\(([^()/]*)\)", text):
        text = " ".join(bracketed.groups())
    axis = _BY_AXIS.search(text)
    if axis and not re.search(r"\b(?:from|to|above|below|with) (?:the )?$", text[: axis.start()]):
        way = (1 if axis[2] == "x" else 1j) * (-1 if axis[1] else 1)
        return text[: axis.start()], StatedDirection(way, _SPREADS[2]), ""
    vague = _VAGUE.search(text)
    words = _BY_WORDS.search(text)
    if vague and not words:
        words = _BY_WORDS.search(text[: vague.start()].rstrip(" ,"))
    # In "at 30 deg to the left", the words only say what the angle is taken from.
    if words and not (vague and vague[0].startswith("at ") and vague.start() < words.start()):
        ways = [_WAYS[word] for word in words.groups() if word]
        if not sum(ways):
            raise InputError(f"{shown(words[0])} gives both directions.", "Keep one.")
        if vague and not words.start() <= vague.start() < words.end():
            # In "along OC, upwards", they only choose between the two ways along a line.
            return text[: min(words.start(), vague.start())], StatedDirection(sum(ways), math.pi / 2), ""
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
