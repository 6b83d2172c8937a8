"""Text with italics and stacked scripts, and how it is set in runs and broken into lines."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from kinedraft.page.font import Font, printable
from kinedraft.page.items import Run
from kinedraft.sheets.style import LEAST_SCRIPT
from kinedraft.sheets.text.numbers import NBSP

_SCRIPT = 0.72
_REMEMBERED = 8192  # words and lines: the variants of an exam share most of theirs
_BEFORE_SIGN = re.compile(f"{NBSP}(?=[=≈+−×÷<>])")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Piece(NamedTuple):
    text: str
    italic: bool = False
    bold: bool = False
    sub: tuple[Piece, ...] = ()
    sup: tuple[Piece, ...] = ()


Rich = tuple[Piece, ...]

_SPACE, _BOLD_SPACE = Piece(" "), Piece(" ", bold=True)
_PLAIN = _SPACE[1:]


def emboldened(rich: Rich) -> Rich:
    return tuple(Piece(p.text, p.italic, True, emboldened(p.sub), emboldened(p.sup)) for p in rich)


def plain(rich: Rich) -> str:
    """For a terminal: v_BA, a^r_BA, b₄′."""
    parts = []
    for piece in rich:
        sub, sup = plain(piece.sub), plain(piece.sup)
        below = sub.translate(_LOWERED) if sub.isdigit() or not sub else f"_{sub}"
        parts.append(piece.text.replace(NBSP, " ") + (f"^{sup}" if sup else "") + below)
    return "".join(parts)


@lru_cache(maxsize=_REMEMBERED)
def set_line(rich: Rich, size: float, font: Font) -> tuple[tuple[Run, ...], float]:
    """The runs of one line, and its width."""
    runs: list[Run] = []
    width = _set(_joined(rich), size, font, 0.0, 0.0, runs)
    return tuple(runs), width


def _joined(rich: Rich) -> Iterator[Piece]:
    """With one piece for each stretch of plain words, which is quicker to set than word by word."""
    words: list[str] = []
    for piece in rich:
        if piece[1:] == _PLAIN:
            words.append(piece.text)
            continue
        if words:
            yield Piece("".join(words))
            words = []
        yield piece
    if words:
        yield Piece("".join(words))


def _set(rich: Iterable[Piece], size: float, font: Font, x: float, y: float, runs: list[Run]) -> float:
    joinable = False
    for text, italic, bold, sub, sup in rich:
        text = text.replace(NBSP, " ")
        if italic and text == "f′":
            # An italic f leans so far that it would hide its prime.
            runs.append(Run("f", x, y, size, italic, bold))
            x, text, joinable = x + font.width("f", size, italic, bold) + 0.16 * size, "′", False
        if joinable and runs[-1].italic == italic and runs[-1].bold == bold:
            runs[-1] = Run(runs[-1].text + text, *runs[-1][1:])
        elif text:
            runs.append(Run(text, x, y, size, italic, bold))
        x += font.width(text, size, italic, bold)
        joinable = (joinable or bool(text)) and not (sub or sup)
        if sub or sup:
            small = max(size * _SCRIPT, LEAST_SCRIPT)
            low = _set(sub, small, font, x, y - size * (0.28 if sup else 0.2), runs)
            x = max(low, _set(sup, small, font, x + 0.06 * size, y + 0.44 * size, runs) if sup else x)
    return x


@lru_cache(maxsize=_REMEMBERED)
def measure(rich: Rich, size: float, font: Font) -> float:
    if len(rich) == 1 and not (rich[0].sub or rich[0].sup or rich[0].italic):
        return font.width(rich[0].text, size, rich[0].italic, rich[0].bold)
    return _set(rich, size, font, 0.0, 0.0, [])


def wrap(rich: Rich, width: float, size: float, font: Font) -> list[Rich]:
    """Break at spaces and line ends, and within a word only where it is longer than a line."""
    return list(_lines(rich, width, size, font))


@lru_cache(maxsize=_REMEMBERED // 4)
def _lines(rich: Rich, width: float, size: float, font: Font) -> list[Rich]:
    lines: list[Rich] = []
    line: list[Piece] = []
    used, space = 0.0, font.width(" ", size, False, bool(rich) and rich[0].bold)
    for word, length in _measured_words(rich, width, size, font):
        if not word:
            lines.append(tuple(line))
            line, used = [], 0.0
            continue
        if line and used + space + length > width:
            lines.append(tuple(line))
            line, used = [], 0.0
        if length > width + 1e-6:
            *whole, word = _split(word, width, size, font)
            lines += whole
            length = measure(word, size, font)
        if line:
            line.append(_BOLD_SPACE if word[0].bold else _SPACE)
            used += space
        line += word
        used += length
    return [*lines, tuple(line)] if line or not lines else lines


def _measured_words(rich: Rich, width: float, size: float, font: Font) -> Iterator[tuple[Rich, float]]:
    """A formula that is longer than a line comes apart before its signs, rather than inside a number."""
    for word in _words(rich):
        length = measure(word, size, font)
        if length <= width + 1e-6:
            yield word, length
        else:
            loose = tuple(piece._replace(text=_BEFORE_SIGN.sub(" ", piece.text)) for piece in word)
            yield from ((part, measure(part, size, font)) for part in _words(loose))


def longest_word(rich: Rich, size: float, font: Font) -> float:
    return max((measure(word, size, font) for word in _words(rich)), default=0.0)


def _words(rich: Rich) -> Iterator[Rich]:
    """Each word; an empty one for the end of a line."""
    word: list[Piece] = []
    for piece in rich:
        head, whole, tail = _parts(piece)
        word += head
        if whole is not None:
            if word:
                yield tuple(word)
            yield from whole
            word = [*tail]
    if word:
        yield tuple(word)


@lru_cache(maxsize=_REMEMBERED)
def _parts(piece: Piece) -> tuple[Rich, list[Rich] | None, Rich]:
    """What comes before its first space; the words and line ends up to its last, if any; and what follows."""
    if piece.sub or piece.sup:
        return (piece,), None, ()
    text = "\n".join(map(printable, piece.text.split("\n")))
    head, *rest = re.split("([ \n])", text)

    def word(letters: str) -> Rich:
        return (Piece(letters, *piece[1:]),) if letters.strip("\n") else ()

    whole = [word(part) for part in rest[:-1] if part not in ("", " ")]
    return (word(head), whole, word(rest[-1])) if rest else (word(head), None, ())


def _split(word: Rich, width: float, size: float, font: Font) -> list[Rich]:
    parts: list[list[Piece]] = [[]]
    used = 0.0
    for piece in word:
        letters = [piece] if piece.sub or piece.sup else [Piece(c, *piece[1:]) for c in piece.text]
        for letter in letters:
            length = measure((letter,), size, font)
            if parts[-1] and used + length > width:
                parts.append([])
                used = 0.0
            parts[-1].append(letter)
            used += length
    return [tuple(part) for part in parts]
