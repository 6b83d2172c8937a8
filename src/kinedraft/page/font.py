"""Measuring text: the sum of its glyphs' advance widths, with no kerning, as every format sets it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import TypeVar

from kinedraft.page.document import Page
from kinedraft.page.faces import Face, Glyph, dejavu, read_face, styled
from kinedraft.page.items import Run, Text, shapes

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_NAMED_IN_NOTICE = 8
# Hebrew to Sinhala, with Arabic and the scripts of India; then Tibetan, Burmese, Khmer and Mongolian.
_JOINING = "[\u0590-\u0dff\u0f00-\u109f\u1780-\u18af\ufb1d-\ufdff\ufe70-\ufefc]+"
_SHAPED = re.compile(f"{_JOINING}(?:[ \u200c\u200d]{_JOINING})*")

T = TypeVar("T")


def printable(text: str) -> str:
    """The text with a space for each control character, which no format may be given."""
    return _UNPRINTABLE.sub(" ", text)


class _ByCharacter(dict[str, T]):
    """A table filled in as characters are met."""

    def __init__(self, find: Callable[[str], T]) -> None:
        self._find = find

    def __missing__(self, character: str) -> T:
        self[character] = found = self._find(character)
        return found


class _Style:
    """Faces in order of preference. A later one is read only for a character that the earlier ones lack."""

    def __init__(self, paths: Iterable[Path | None]) -> None:
        self.paths = [path for path in paths if path]
        self.faces = _ByCharacter(self._face)
        self.glyphs = _ByCharacter(self._glyph)
        self.advances = _ByCharacter(lambda character: self.glyphs[character].advance)

    def _face(self, character: str) -> Face:
        having = (face for face in map(read_face, self.paths) if face.has(printable(character)))
        return next(having, None) or read_face(dejavu())

    def _glyph(self, character: str) -> Glyph:
        return self.faces[character].glyph(printable(character))


class Font:
    """A family of faces: the user's, if any, with DejaVu Sans for whatever it lacks."""

    def __init__(self, own: Path | None) -> None:
        regular = read_face(own or dejavu())
        self.family = regular.family
        self._styles = {
            (italic, bold): _Style(_preferred(own, italic, bold))
            for italic in (False, True)
            for bold in (False, True)
        }

    def width(self, text: str, size: float, italic: bool = False, bold: bool = False) -> float:
        return size * sum(map(self._styles[italic, bold].advances.__getitem__, text))

    def ink(
        self, text: str, size: float, italic: bool = False, bold: bool = False
    ) -> tuple[float, float, float, float]:
        """Left, bottom, right and top of the glyphs, from the start of the baseline. All 0 if blank."""
        glyphs = self._styles[italic, bold].glyphs
        x, left, bottom, right, top = 0.0, 1e9, 1e9, -1e9, -1e9
        for character in text:
            advance, west, south, east, north = glyphs[character]
            if north > south:
                if x + west < left:
                    left = x + west
                if x + east > right:
                    right = x + east
                if south < bottom:
                    bottom = south
                if north > top:
                    top = north
            x += advance
        return (left * size, bottom * size, right * size, top * size) if top > bottom else (0, 0, 0, 0)

    def missing(self, text: str) -> str:
        """The characters that no face has, each once."""
        faces = self._styles[False, False].faces
        return "".join(c for c in dict.fromkeys(printable(text)) if not faces[c].has(c))

    def pieces(self, run: Run) -> Iterator[tuple[Face, str, float]]:
        """The run's printable text split by face, each piece with its own dx."""
        text, dx = printable(run.text), run.dx
        for face, characters in groupby(text, self._styles[run.italic, run.bold].faces.__getitem__):
            piece = "".join(characters)
            yield face, piece, dx
            if len(piece) < len(text):
                dx += self.width(piece, run.size, run.italic, run.bold)


def _preferred(own: Path | None, italic: bool, bold: bool) -> list[Path | None]:
    standard = styled(dejavu(), italic, bold)
    if own is None:
        return [standard, dejavu()]
    # Symbols need real italics more than they need the user's family; headings can do without bold.
    return [styled(own, italic, bold), *((standard, own) if italic else (own, standard)), dejavu()]


def load_font(path: str | Path | None = "") -> Font:
    """The font with this regular face, or DejaVu Sans."""
    return _font(Path(path).absolute() if path else None)


@cache
def _font(own: Path | None) -> Font:
    return Font(own)


def missing_notice(pages: Iterable[Page], font: Font) -> str:
    """What to tell the user about characters that will not print properly. Empty if there are none."""
    texts = (shape for page in pages for shape in shapes(page.items) if isinstance(shape, Text))
    return unprintable_notice([run.text for text in texts for run in text.runs], font)


def unprintable_notice(texts: Iterable[str], font: Font) -> str:
    """About characters that the font lacks, and scripts whose letters must be joined or reordered."""
    foreign = [text for text in dict.fromkeys(texts) if not text.isascii()]
    notices = []
    if lacking := font.missing("".join(foreign)):
        named = _some([f"{character} (U+{ord(character):04X})" for character in lacking])
        notices.append(
            f"The font {font.family} lacks {named}; a box is printed for each. "
            'Name a font that has them: [sheet] font = "file.ttf".'
        )
    if unshaped := list(dict.fromkeys(words[:60] for text in foreign for words in _SHAPED.findall(text))):
        notices.append(
            f"{_some(unshaped)} cannot be shaped: the letters are printed one by one from left to right, "
            "which is wrong in that script. Give a spelling in Latin letters."
        )
    return " ".join(notices)


def _some(names: list[str]) -> str:
    more = f" and {len(names) - _NAMED_IN_NOTICE} more" if names[_NAMED_IN_NOTICE:] else ""
    return ", ".join(names[:_NAMED_IN_NOTICE]) + more
