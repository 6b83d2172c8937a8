"""Numbers as people type them."""

from __future__ import annotations

import math
import re
import unicodedata

from kinedraft.errors import Fix, InputError

MINUS_SIGNS = "−–—‐‑‒"
INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad"

_LOOKALIKES = str.maketrans(
    dict.fromkeys(MINUS_SIGNS, "-")
    | dict.fromkeys(INVISIBLE, "")
    | dict.fromkeys("º˚", "°")
    | dict.fromkeys("″”“", '"')
    | dict.fromkeys("′’‘", "'")
    | {fraction: f" {fraction}" for fraction in "¼½¾⅛⅜⅝⅞⅓⅔"}
)
_NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?(?:
        (?:(?P<whole>[0-9]+)[ -])?(?P<top>[0-9]+)/(?P<bottom>[0-9]+)
      | (?P<digits>[0-9]{1,3}(?:\ [0-9]{3})+(?![0-9])(?:[.,][0-9]+)? | [0-9]+(?:[.,][0-9]+)*\.? | [.,][0-9]+)?
        (?:(?:e|\ ?[x×*·]\ ?10\^?)(?P<power>[-+]?[0-9]{1,3}))?
        (?P<pi>\ ?\*?\ ?(?:π|pi)(?:/(?P<part>[0-9]+))?)?
    )""",
    re.VERBOSE,
)
LONGEST = 200


# Only their case tells these apart, and from the minutes of "tr/mn".
CASED_FORCES = {"MN": "meganewton", "mN": "millinewton"}
_CASED_FORCE = re.compile(r"([\d)]\s*)([Mm]N)(?=m?\b)")


def plain(text: str) -> str:
    """Lower case, single spaces and the keyboard's own signs: "−4 M/S²" is "-4 m/s2"."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).replace("−", "-").replace("⁄", "/")
    if "N" in text:
        text = _CASED_FORCE.sub(lambda found: found[1] + CASED_FORCES[found[2]], text)
    return " ".join(text.casefold().split())


def shown(value: object) -> str:
    """A value as a message quotes it: in the file's own notation, and never at great length."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        return "a table"
    if isinstance(value, int) and abs(value) > 1e60:
        return "a huge number"
    if isinstance(value, list):
        return f"[{', '.join(map(shown, value[:4]))}{', ...' if len(value) > 4 else ''}]"
    text = str(value)[:61]
    text = text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)
    text = text[:57] + "..." if len(text) > 60 else text
    return f'"{text}"' if isinstance(value, str) else text


def percentage(share: float) -> str:
    """To two figures, and never with a power of ten: "0.0022 %"."""
    return f"{float(f'{100 * share:.2g}'):.12f}".rstrip("0").rstrip(".") + " %"


def split_number(text: str, decimal_comma: bool = False) -> tuple[float, str]:
    """The number that plain text starts with, and the rest.

    "1,250" is refused, unless the caller knows that the file's commas are decimal points.
    """
    found = _NUMBER.match(text)
    if len(text) > LONGEST or not found or not (found["top"] or found["digits"] or found["pi"]):
        raise InputError(f"{shown(text)} does not start with a number.", "Write the number, then its unit.")
    rest = text[found.end() :].strip()
    if not int(found["bottom"] or found["part"] or 1):
        raise InputError(f"{shown(text)} divides by zero.", "Write it as a decimal.")
    if found["top"]:
        size = int(found["whole"] or 0) + int(found["top"]) / int(found["bottom"])
    else:
        if found["digits"] and not decimal_comma:
            _check_comma(text, *found.span("digits"))
        digits = _with_point(found["digits"] or "1")
        size = float(f"{digits}e{found['power'] or 0}")
        size *= math.pi / int(found["part"] or 1) if found["pi"] else 1
    return -size if found["sign"] == "-" else size, rest


def _check_comma(text: str, start: int, end: int) -> None:
    digits = text[start:end]
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        numbers = f"{float(digits.replace(',', '.')):g}", digits.replace(",", "")
        small, large = (text[:start] + number + text[end:] for number in numbers)
        raise InputError(
            f"{shown(text)} is ambiguous: the comma may be a decimal point or mark thousands.",
            f"Write {shown(small)} or {shown(large)}.",
            fixes=[Fix(small), Fix(large)],
        )


def _with_point(digits: str) -> str:
    digits = digits.replace(" ", "").rstrip(".")
    if digits.count(",") + digits.count(".") <= 1:
        return digits.replace(",", ".")
    for group, point in (",.", ".,"):
        if re.fullmatch(rf"[0-9]{{1,3}}(?:[{group}][0-9]{{3}})+(?:[{point}][0-9]+)?", digits):
            return digits.replace(group, "").replace(",", ".")
    raise InputError(f"{shown(digits)} is not a number.", "Use one decimal point and no other marks.")
