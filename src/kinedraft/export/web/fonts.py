"""The glyphs that the diagrams were measured with, carried in the page for computers that lack them."""

from __future__ import annotations

import base64
import io
from collections import defaultdict
from collections.abc import Iterable

from fontTools import subset
from fontTools.ttLib import TTFont

from kinedraft.export.svg import quoted
from kinedraft.page.faces import Face
from kinedraft.page.font import Font
from kinedraft.page.items import Run

_KEPT = {"GlyphOrder", "head", "hhea", "maxp", "OS/2", "hmtx", "cmap", "loca", "glyf", "name", "post"}


def font_faces(runs: Iterable[Run], font: Font) -> str:
    """An @font-face rule for each face that the runs use."""
    used: dict[Face, set[str]] = defaultdict(set)
    for run in runs:
        for face, piece, _ in font.pieces(run):
            used[face].update(piece)
    return "\n".join(_rule(face, "".join(sorted(characters | {" "}))) for face, characters in used.items())


def _rule(face: Face, characters: str) -> str:
    return (
        f"@font-face{{font-family:{quoted(face.family)};font-style:{'italic' if face.italic else 'normal'};"
        f"font-weight:{'bold' if face.bold else 'normal'};"
        f"src:url(data:font/woff;base64,{base64.b64encode(_woff(face, characters)).decode()})}}"
    )


def _woff(face: Face, characters: str) -> bytes:
    with TTFont(face.path, fontNumber=0, recalcTimestamp=False, lazy=True) as tables:
        for tag in set(tables.keys()) - _KEPT:
            del tables[tag]
        subsetter = subset.Subsetter(subset.Options(hinting=False, notdef_outline=True))
        subsetter.populate(text=characters)
        subsetter.subset(tables)
        tables.flavor = "woff"
        stream = io.BytesIO()
        tables.save(stream)
    return stream.getvalue()
