"""SVG, one unit to the millimetre and with no transform on any diagram. Only this module knows svgwrite."""

from __future__ import annotations

import base64
import cmath
import math
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import svgwrite

from kinedraft.export.ink import fill_of, is_blank, require_finite
from kinedraft.page.bounds import Box
from kinedraft.page.document import Page
from kinedraft.page.font import Font, printable
from kinedraft.page.items import BLACK, WHITE, Arc, CircleShape, Group, Item, Polyline, Shape, Text

# Verdana's widths are the nearest to DejaVu's among the fonts that Windows and macOS have.
_FALLBACKS = ("DejaVu Sans", "Bitstream Vera Sans", "Verdana")
# Text was measured as a plain sum of advance widths.
_PLAIN_TEXT = "font-feature-settings:'kern' 0,'liga' 0;font-kerning:none"

Attributes = Mapping[str, str]


def svg_bytes(page: Page, font: Font, title: str = "") -> bytes:
    require_finite(page.items)
    width, height = _number(page.width), _number(page.height)
    writer = _SvgWriter(
        Box(0, 0, page.width, page.height), font, {"width": f"{width}mm", "height": f"{height}mm"}
    )
    if title:
        writer.root.set_desc(title=printable(title))
    writer.root.add(writer.root.rect(size=(width, height), fill=WHITE))
    for photo in page.photos:
        address = f"data:image/jpeg;base64,{base64.b64encode(photo.jpeg).decode()}"
        corner = _number(photo.at.real), _number(page.height - photo.at.imag - photo.size.imag)
        writer.root.add(writer.root.image(address, corner, (photo.size.real, photo.size.imag)))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{writer.markup(page.items)}\n'.encode()


def inline_svg(group: Group, crop: Box, font: Font, marks: Callable[[Shape], Attributes]) -> str:
    """One diagram as an element of a web page. `marks` gives each shape's further attributes."""
    return _SvgWriter(crop, font, {"aria-hidden": "true"}, marks).markup([group])


def quoted(family: str) -> str:
    """A font's name for CSS, without anything that could end the quotation."""
    return "'" + re.sub(r"[^\w .+-]", "", family) + "'"


def families(first: str) -> str:
    return ", ".join([*map(quoted, dict.fromkeys([first, *_FALLBACKS])), "sans-serif"])


def _number(value: float) -> str:
    text = f"{value:.4f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


class _SvgWriter:
    def __init__(
        self,
        crop: Box,
        font: Font,
        attributes: Attributes,
        marks: Callable[[Shape], Attributes] | None = None,
    ) -> None:
        self._origin = complex(crop.left, crop.top)
        self._font = font
        self._marks = marks
        # With debug on, svgwrite rejects data-* attributes.
        self.root: Any = svgwrite.Drawing(debug=False)
        self.root.attribs.update(
            {
                "viewBox": f"0 0 {_number(crop.width)} {_number(crop.height)}",
                "font-family": families(font.family),
                "stroke-linecap": "round",
                "stroke-linejoin": "round",
                "style": _PLAIN_TEXT,
                "text-rendering": "geometricPrecision",
                **attributes,
            }
        )

    def markup(self, items: Iterable[Item]) -> str:
        self._fill(self.root, items)
        return str(self.root.tostring())

    def _fill(self, parent: Any, items: Iterable[Item]) -> None:
        for item in items:
            if isinstance(item, Group):
                group = parent.add(self.root.g())
                group["data-view"] = printable(item.view)
                if item.scale:
                    group["data-scale"] = f"{item.scale:.12g}"
                self._fill(group, item.items)
            elif not is_blank(item) or (isinstance(item, CircleShape) and item.point):
                element = parent.add(self._text(item) if isinstance(item, Text) else self._outline(item))
                if self._marks:
                    element.attribs.update(self._marks(item))

    def _xy(self, point: complex) -> tuple[str, str]:
        return _number(point.real - self._origin.real), _number(self._origin.imag - point.imag)

    def _outline(self, shape: Polyline | CircleShape | Arc) -> Any:
        element, pen = self._geometry(shape), shape.pen
        element.attribs.update({"class": pen.layer, "fill": fill_of(shape) or "none"})
        if pen.width:
            element.attribs.update({"stroke": pen.colour, "stroke-width": _number(pen.width)})
        if pen.dash:
            dashes = " ".join(map(_number, pen.dash))
            element.attribs.update({"stroke-dasharray": dashes, "stroke-linecap": "butt"})
        return element

    def _geometry(self, shape: Polyline | CircleShape | Arc) -> Any:
        if isinstance(shape, Arc):
            return self.root.path(d=self._arc(shape))
        if isinstance(shape, CircleShape):
            circle = self.root.circle(self._xy(shape.centre), _number(shape.radius))
            if shape.point:
                circle["data-point"] = printable(shape.point)
            if shape.pole:
                circle["data-pole"] = shape.pole
            return circle
        points = [self._xy(point) for point in shape.points]
        if len(points) == 2:
            return self.root.line(*points)
        return self.root.polygon(points) if shape.closed else self.root.polyline(points)

    def _arc(self, arc: Arc) -> str:
        """In quarter turns at most: SVG finds the centre from the ends, and badly near a half turn."""
        count = math.ceil(abs(arc.sweep) / (math.pi / 2))
        angles = [arc.start + arc.sweep * k / count for k in range(count + 1)]
        first, *rest = [" ".join(self._xy(arc.centre + cmath.rect(arc.radius, angle))) for angle in angles]
        bow = f" A {_number(arc.radius)} {_number(arc.radius)} 0 0 {int(arc.sweep < 0)} "
        return f"M {first}{bow}{bow.join(rest)}"

    def _text(self, text: Text) -> Any:
        x, y = self._xy(text.at)
        element = self.root.text("", x=[x], y=[y], font_size=_number(max(run.size for run in text.runs)))
        element["xml:space"] = "preserve"
        if text.pen.colour != BLACK:
            element["fill"] = text.pen.colour
        if text.angle:
            element["transform"] = f"rotate({_number(-math.degrees(text.angle))} {x} {y})"
        for run in text.runs:
            for face, piece, dx in self._font.pieces(run):
                x, y = self._xy(text.at + complex(dx, run.dy))
                span = element.add(self.root.tspan(piece, x=[x], y=[y]))
                if _number(run.size) != element["font-size"]:
                    span["font-size"] = _number(run.size)
                if face.family != self._font.family:
                    span["font-family"] = families(face.family)
                if face.italic:
                    span["font-style"] = "italic"
                if face.bold:
                    span["font-weight"] = "bold"
        return element
