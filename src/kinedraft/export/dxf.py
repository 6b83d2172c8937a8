"""DXF in millimetres of paper: a layer for each role, true arcs and circles, and text as text."""

from __future__ import annotations

import cmath
import io
import math
import re
from typing import Any

from ezdxf import units
from ezdxf.colors import rgb2int
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS

from kinedraft.export.ink import fill_of, is_blank, require_finite, rgb
from kinedraft.page.document import Page
from kinedraft.page.faces import Face
from kinedraft.page.font import Font
from kinedraft.page.items import BLACK, Arc, CircleShape, Pen, Polyline, Text, shapes

_FOREGROUND = 7  # the colour that is black on paper and white on a dark screen
# What CAD programs would read as a code: %%c, ^J, \U+0041, \M+18140.
_CODES = re.compile(r"%{2,}|\^|\\(?=[UuMm]\+)")
_DATES = re.compile(r"(\$TDU?(?:CREATE|UPDATE)\n *40\n).*")
_IDENTIFIERS = re.compile(r"(\$(?:VERSION|FINGERPRINT)GUID\n *2\n).*")
_STAMPS = re.compile(r" @ \d{4}-\d\d-\d\dT.*")  # after the version of ezdxf that wrote the file


def dxf_bytes(page: Page, font: Font) -> bytes:
    require_finite(page.items)
    writer = _DxfWriter(page, font)
    for shape in shapes(page.items):
        if is_blank(shape):
            continue
        if isinstance(shape, Text):
            writer.letter(shape)
        else:
            writer.draw(shape)
    return _undated(writer.finish()).encode()


def escaped(text: str) -> str:
    spelling = {"%": "%%%", "^": "^ ", "\\": r"\U+005C"}
    return _CODES.sub(lambda code: "".join(spelling[character] for character in code[0]), text)


def _undated(text: str) -> str:
    """No dates or random identifiers, so that the same page gives the same bytes."""
    text = _DATES.sub(r"\g<1>2451545.0", text)  # 1 January 2000
    text = _IDENTIFIERS.sub(r"\g<1>{00000000-0000-0000-0000-000000000000}", text)
    drawing, heading, objects = text.rpartition("\nOBJECTS\n")
    return drawing + heading + _STAMPS.sub("", objects)


def _xy(point: complex) -> tuple[float, float]:
    return round(point.real, 6), round(point.imag, 6)


def _colour(colour: str) -> dict[str, Any]:
    return {"color": _FOREGROUND} if colour == BLACK else {"true_color": rgb2int(rgb(colour))}


class _DxfWriter:
    def __init__(self, page: Page, font: Font) -> None:
        self._font = font
        self._file = new("R2010", units=units.MM)
        self._file.header["$LWDISPLAY"] = 1
        self._space = self._file.modelspace()
        self._space.dxf.limmax = (page.width, page.height)
        self._space.reset_extents((0, 0, 0), (page.width, page.height, 0))
        self._file.set_modelspace_vport(1.05 * page.height, (page.width / 2, page.height / 2))
        self._linetypes: dict[tuple[float, ...], str] = {(): "Continuous"}
        self._layers: dict[str, Pen] = {}
        # A layer takes its look from its first line, where it has one.
        for shape in sorted(shapes(page.items), key=lambda shape: not shape.pen.width):
            self._add_layer(shape.pen)

    def finish(self) -> str:
        # ezdxf would add these in the order of a set, which differs from run to run.
        for kind in sorted(self._file.entitydb.dxf_types_in_use()):
            self._file.classes.add_class(kind)
        stream = io.StringIO()
        self._file.write(stream)
        return stream.getvalue()

    def _add_layer(self, pen: Pen) -> None:
        if pen.layer not in self._layers:
            self._layers[pen.layer] = pen
            self._file.layers.new(pen.layer, {**self._line_style(pen), **_colour(pen.colour)})

    def _line_style(self, pen: Pen) -> dict[str, Any]:
        if pen.dash not in self._linetypes:
            self._linetypes[pen.dash] = name = f"{pen.layer.upper()}-{len(self._linetypes)}"
            lengths = pen.dash * (1 + len(pen.dash) % 2)
            signed = [-length if index % 2 else length for index, length in enumerate(lengths)]
            self._file.linetypes.add(name, [sum(lengths), *signed])
        weight = min(VALID_DXF_LINEWEIGHTS, key=lambda hundredths: abs(hundredths - 100 * pen.width))
        return {"linetype": self._linetypes[pen.dash], "lineweight": weight}

    def _attributes(self, pen: Pen, colour: str) -> dict[str, Any]:
        """By layer, except for what differs from the layer's own pen."""
        usual = self._layers[pen.layer]
        attributes = {"layer": pen.layer, **(_colour(colour) if colour != usual.colour else {})}
        if pen.width and (pen.width, pen.dash) != (usual.width, usual.dash):
            attributes.update(self._line_style(pen))
        return attributes

    def draw(self, shape: Polyline | CircleShape | Arc) -> None:
        if not isinstance(shape, Arc) and fill_of(shape):
            self._shade(shape)
        if not shape.pen.width:
            return
        attributes = self._attributes(shape.pen, shape.pen.colour)
        if isinstance(shape, Polyline) and len(shape.points) == 2:
            self._space.add_line(_xy(shape.points[0]), _xy(shape.points[1]), attributes)
        elif isinstance(shape, Polyline):
            self._space.add_lwpolyline(map(_xy, shape.points), close=shape.closed, dxfattribs=attributes)
        elif isinstance(shape, Arc) and abs(shape.sweep) < math.tau - 1e-9:
            start, end = (
                math.degrees(angle) % 360 for angle in sorted((shape.start, shape.start + shape.sweep))
            )
            self._space.add_arc(_xy(shape.centre), shape.radius, start, end, dxfattribs=attributes)
        else:
            self._space.add_circle(_xy(shape.centre), shape.radius, attributes)

    def _shade(self, shape: Polyline | CircleShape) -> None:
        attributes = self._attributes(shape.pen._replace(width=0), shape.fill)
        hatch = self._space.add_hatch(dxfattribs={"layer": shape.pen.layer})
        hatch.update_dxf_attribs({"color": 256, **attributes})  # 256 is "by layer"
        if isinstance(shape, Polyline):
            hatch.paths.add_polyline_path(map(_xy, shape.points))
        else:
            hatch.paths.add_edge_path().add_arc(_xy(shape.centre), shape.radius)

    def letter(self, text: Text) -> None:
        attributes = self._attributes(text.pen._replace(width=0), text.pen.colour)
        turn = cmath.rect(1, text.angle)
        for run in text.runs:
            for face, piece, dx in self._font.pieces(run):
                if piece.strip():
                    place = {"insert": _xy(text.at + turn * complex(dx, run.dy)), "style": self._style(face)}
                    self._space.add_text(
                        escaped(piece),
                        height=round(
                            run.size * face.glyph("H").top, 6
                        ),  # a DXF's text height is its capitals'
                        rotation=math.degrees(text.angle),
                        dxfattribs={**attributes, **place},
                    )

    def _style(self, face: Face) -> str:
        name = re.sub(r"[^\w-]", "_", face.path.stem)
        if name not in self._file.styles:
            style = self._file.styles.add(name, font=face.path.name)
            style.set_extended_font_data(face.family, italic=face.italic, bold=face.bold)
        return name
