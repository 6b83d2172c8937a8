"""Reportlab's TrueType font, opened quickly.

Reportlab reads the character map and the metrics a number at a time, which takes 15 ms for each face of
DejaVu Sans. Here those three tables are unpacked whole. The rest, and the subsetting, stay reportlab's.
"""

from __future__ import annotations

import struct
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from reportlab.pdfbase.ttfonts import TTEncoding, TTFont, TTFontFace

_FULL_UNICODE = (3, 10)  # the platform and encoding of a character map made of ranges


class QuickFont(TTFont):
    def __init__(self, name: str, path: Path) -> None:
        vars(self).update(
            fontName=name,
            face=_QuickFace(str(path)),
            encoding=TTEncoding(),
            state=WeakKeyDictionary(),
            _asciiReadable=True,
            _shapable=False,
        )


class _QuickFace(TTFontFace):
    def extractInfo(self: Any, charInfo: int = 1) -> None:
        TTFontFace.extractInfo(self, 0)
        self.charToGlyph = _character_map(self.get_table("cmap"))
        (measured,) = struct.unpack_from(">H", self.get_table("hhea"), 34)
        metrics = self.get_table("hmtx")
        self.hmetrics = list(struct.iter_unpack(">HH", metrics[: 4 * measured]))
        # The last advance holds for the remaining glyphs.
        bearings = struct.unpack_from(f">{self.numGlyphs - measured}H", metrics, 4 * measured)
        self.hmetrics += [(self.hmetrics[-1][0], bearing) for bearing in bearings]
        self.defaultWidth = self.hmetrics[0][0] * 1000 / self.unitsPerEm
        (long_offsets,) = struct.unpack_from(">H", self.get_table("head"), 50)
        offsets = struct.unpack_from(
            f">{self.numGlyphs + 1}{'L' if long_offsets else 'H'}", self.get_table("loca")
        )
        self.glyphPos = offsets if long_offsets else [2 * offset for offset in offsets]

    def getCharWidth(self: Any, code: int) -> float:
        return float(self.hmetrics[self.charToGlyph.get(code, 0)][0] * 1000 / self.unitsPerEm)


def _character_map(table: bytes) -> dict[int, int]:
    (count,) = struct.unpack_from(">H", table, 2)
    maps = {
        (platform, encoding): at
        for platform, encoding, at in struct.iter_unpack(">HHL", table[4 : 4 + 8 * count])
    }
    start = maps[_FULL_UNICODE] + 16
    (ranges,) = struct.unpack_from(">L", table, start - 4)
    glyphs: dict[int, int] = {}
    for first, last, glyph in struct.iter_unpack(">3L", table[start : start + 12 * ranges]):
        glyphs.update(zip(range(first, last + 1), range(glyph, glyph + last + 1 - first), strict=True))
    return glyphs
