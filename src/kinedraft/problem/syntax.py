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
_BARE_NAME = re.compile(r"((?:^|[{,.])[ \t]*+)([^\W\d_][\w'′’]{0,30}+)(?=[ \t]*[=.])", re.MULTILINE)
_TRUTH = re.compile(r"(=[ \t]*+)(true|false)\b", re.IGNORECASE)


def parse_toml(text: str) -> tuple[dict[str, Any], str]:
    """The tables, and the text as tidied. Where TOML refuses, the error shows the line mended."""
    parts = VERBATIM.split(text.lstrip("\ufeff").replace("\r\n", "\n"))
    parts[::2] = map(_tidied, parts[::2])
    _check_nesting("s".join(parts[::2]))
    text = "".join(parts)
    try:
        return tomllib.loads(text), text
    except tomllib.TOMLDecodeError as error:
        raise explain(text, str(error)) from None
    except ValueError:
        raise InputError("a number has thousands of digits.", "Shorten it.") from None


def _tidied(code: str) -> str:
    """TOML wants quotes round a key such as O' or АВ, which can be nothing but a name."""
    code = _TRUTH.sub(lambda m: m[1] + m[2].lower(), code.translate(_KEYBOARD))
    return code if code.isascii() and "'" not in code else _BARE_NAME.sub(_quoted_name, code)


def _quoted_name(found: re.Match[str]) -> str:
    return found[0] if re.fullmatch("[A-Za-z0-9_]+", found[2]) else f'{found[1]}"{found[2]}"'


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
