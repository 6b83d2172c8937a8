"""From a file's text to its tables, forgiving what a word processor does that leaves no doubt."""

from __future__ import annotations

import re
import tomllib
from typing import Any

from kinedraft import limits
from kinedraft.errors import InputError
from kinedraft.problem.repairs import VERBATIM, explain
from kinedraft.units.numbers import INVISIBLE, MINUS_SIGNS

_SPACES = "\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000\f"
_KEYBOARD = str.maketrans(
    dict.fromkeys(MINUS_SIGNS, "-")
    | dict.fromkeys(_SPACES, " ")
    | dict.fromkeys(INVISIBLE, "")
    | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
)
_TRUTH = re.compile(r"(=[ \t]*+)(true|false)\b", re.IGNORECASE)


def parse_toml(text: str) -> tuple[dict[str, Any], str]:
    """The tables, and the text as tidied. Where TOML refuses, the error shows the line mended."""
    parts = VERBATIM.split(text.lstrip("\ufeff").replace("\r\n", "\n"))
    parts[::2] = [_TRUTH.sub(lambda m: m[1] + m[2].lower(), code.translate(_KEYBOARD)) for code in parts[::2]]
    _check_nesting("s".join(parts[::2]))
    text = "".join(parts)
    try:
        return tomllib.loads(text), text
    except tomllib.TOMLDecodeError as error:
        raise explain(text, str(error)) from None
    except ValueError:
        raise InputError("a number has thousands of digits.", "Shorten it.") from None


def _check_nesting(code: str) -> None:
    """The parser recurses on brackets, and its memory grows with the square of a dotted key."""
    depth = deepest = 0
    for bracket in re.findall(r"[\[\]{}]", code):
        depth = depth + 1 if bracket in "[{" else max(depth - 1, 0)
        deepest = max(deepest, depth)
    if deepest > limits.NESTING or re.search(rf"(?:\.[\w \t-]++){{{limits.NESTING}}}", code):
        raise InputError(
            f"the file is nested more than {limits.NESTING} deep, which is the limit.",
            "Check that every [ and { is closed.",
        )
