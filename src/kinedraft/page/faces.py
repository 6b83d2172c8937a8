"""TrueType files, each read once and shared by the measuring of text and the PDF."""

from __future__ import annotations

import importlib.util
import struct
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from kinedraft.errors import InputError

_REMEDY = "Name a TrueType font file (.ttf or .ttc), or leave the key out to use DejaVu Sans."
_SIGNATURES = (b"\0\1\0\0", b"true", b"ttcf")
# How a family's files are named, by (italic, bold): Name-Bold.ttf, or timesbd.ttf as on Windows.
_ENDINGS = {
    (False, False): ("",),
    (True, False): ("-Oblique", "-Italic", " Italic", "i"),
    (False, True): ("-Bold", " Bold", "bd", "b"),
    (True, True): ("-BoldOblique", "-BoldItalic", " Bold Italic", "bi", "z"),
}


class Glyph(NamedTuple):
    """Sizes as fractions of the font's size. A blank glyph's ink has no height."""

    advance: float
    left: float
    bottom: float
    right: float
    top: float


class Face:
    """One style of one family."""

    def __init__(self, path: Path) -> None:
        # Here, since results on the terminal need no font and reportlab is slow to import.
        from reportlab.pdfbase.ttfonts import FF_FORCEBOLD, FF_ITALIC, TTFont

        self.path = path
        self.truetype = TTFont(str(path), str(path), shapable=False)
        self._tables: Any = self.truetype.face
        self._outlines: int = self._tables.get_table_pos("glyf")[0]
        self.family: str = self._tables.familyName.ustr
        self.italic = bool(self._tables.flags & FF_ITALIC)
        self.bold = bool(self._tables.flags & FF_FORCEBOLD)
        standard = path.parent == dejavu().parent and path.stem.partition("-")[0] == dejavu().stem
        if not standard and self.family.startswith("DejaVu"):
            # A PDF tells its fonts apart by name, and the user's may be another copy of ours.
            self._tables.subfontNameX += b"-own"

    def has(self, character: str) -> bool:
        return bool(self._tables.charToGlyph.get(ord(character)))

    def glyph(self, character: str) -> Glyph:
        """The character's sizes, or those of the box that stands for one that is lacking."""
        tables = self._tables
        index = tables.charToGlyph.get(ord(character), 0)
        start, end = tables.glyphPos[index : index + 2]
        ink = (
            struct.unpack(">4h", tables.get_chunk(self._outlines + start + 2, 8)) if end > start else (0,) * 4
        )
        return Glyph(
            tables.getCharWidth(ord(character)) / 1000, *[units / tables.unitsPerEm for units in ink]
        )


@cache
def read_face(path: Path) -> Face:
    from reportlab.pdfbase.ttfonts import TTFError

    try:
        with path.open("rb") as file:
            signature = file.read(4)
        if signature in _SIGNATURES:
            face = Face(path)
            face.glyph("x")
            return face
        cause = (
            "has PostScript outlines, which cannot be embedded" if signature == b"OTTO" else "is not a font"
        )
    except OSError as error:
        cause = f"cannot be read: {(error.strerror or str(error)).lower()}"
    except (TTFError, struct.error, LookupError, ValueError, TypeError, ArithmeticError) as error:
        cause = f"is damaged or cannot be embedded ({error})"
    raise InputError(f"the font file {path} {cause}.", _REMEDY, key="sheet.font")


def styled(regular: Path, italic: bool, bold: bool) -> Path | None:
    """The file beside a regular face that holds another style of its family."""
    stem = regular.stem.removesuffix("-Regular") if italic or bold else regular.stem
    candidates = (regular.parent / f"{stem}{ending}{regular.suffix}" for ending in _ENDINGS[italic, bold])
    return next((path for path in candidates if path.is_file()), None)


@cache
def dejavu() -> Path:
    """Matplotlib's copy of DejaVu Sans, found without the cost of importing matplotlib."""
    spec = importlib.util.find_spec("matplotlib")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("matplotlib, whose font the sheets use, is not installed")
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
