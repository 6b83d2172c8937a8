"""What a PDF really holds, as PDFium reads it: paths and glyphs in millimetres, with y up."""

import cmath
from ctypes import addressof, c_double, c_float, c_int, c_uint, c_ulong, c_ushort
from dataclasses import dataclass, field
from typing import NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

MM = 25.4 / 72
CURVE_STEPS = [step / 8 for step in range(1, 9)]


class Diagram(NamedTuple):
    """One stretch of marked content."""

    index: int
    view: str
    scale: float


class Path(NamedTuple):
    points: list  # curves are cut into short chords
    curved: bool
    width: float  # 0 if it is not stroked
    fill: tuple | None  # red, green and blue from 0 to 255
    diagram: Diagram | None
    order: int  # later objects are painted over earlier ones


class Glyph(NamedTuple):
    character: str
    box: tuple  # left, bottom, right and top of its ink, square to the page


@dataclass
class Run:
    """One text object."""

    start: complex  # of the baseline
    direction: complex
    size: float
    corners: list  # of its ink, square to its baseline
    diagram: Diagram | None
    order: int
    text: str = ""
    length: float = 0.0  # the sum of its advances
    glyphs: list = field(default_factory=list)


class PdfPage(NamedTuple):
    width: float
    height: float
    paths: list
    runs: list

    @property
    def text(self):
        return " ".join(run.text for run in self.runs)


def read_pdf(source):
    """The pages of a PDF given as bytes or as a file's name."""
    with pypdfium2.PdfDocument(source) as document:
        for page in document:
            yield _read_page(page)
            page.close()


def _read_page(page):
    paths, runs, diagrams = [], {}, {}
    for order in range(pdfium.FPDFPage_CountObjects(page.raw)):
        thing = pdfium.FPDFPage_GetObject(page.raw, order)
        kind = pdfium.FPDFPageObj_GetType(thing)
        if kind == pdfium.FPDF_PAGEOBJ_PATH:
            paths += _paths(thing, _diagram(thing, diagrams), order)
        elif kind == pdfium.FPDF_PAGEOBJ_TEXT:
            runs[addressof(thing.contents)] = _run(thing, _diagram(thing, diagrams), order)
        else:
            raise ValueError(f"The page has an object of type {kind}, which is neither a path nor text.")
    letters = page.get_textpage()
    _spell(letters.raw, runs)
    letters.close()
    width, height = page.get_size()
    return PdfPage(width * MM, height * MM, paths, list(runs.values()))


def _diagram(thing, known):
    """The innermost diagram that an object is in."""
    count = pdfium.FPDFPageObj_CountMarks(thing)
    if count <= 0:
        return None
    mark = pdfium.FPDFPageObj_GetMark(thing, count - 1)
    address = addressof(mark.contents)
    if address not in known:
        known[address] = Diagram(len(known), _parameter(mark, b"View"), float(_parameter(mark, b"Scale")))
    return known[address]


def _parameter(mark, key):
    buffer, length = (c_ushort * 200)(), c_ulong()
    pdfium.FPDFPageObjMark_GetParamStringValue(mark, key, buffer, 400, length)
    return bytes(buffer)[: length.value - 2].decode("utf-16-le")


def _axes(thing):
    """Where the object's own origin and unit vectors lie."""
    matrix = pdfium.FS_MATRIX()
    pdfium.FPDFPageObj_GetMatrix(thing, matrix)
    return (
        complex(matrix.e, matrix.f) * MM,
        complex(matrix.a, matrix.b) * MM,
        complex(matrix.c, matrix.d) * MM,
    )


def _paths(thing, diagram, order):
    origin, across, up = _axes(thing)
    filled, stroked, width = c_int(), c_int(), c_float()
    pdfium.FPDFPath_GetDrawMode(thing, filled, stroked)
    pdfium.FPDFPageObj_GetStrokeWidth(thing, width)
    fill = None
    if filled.value:
        parts = [c_uint() for _ in "rgba"]
        pdfium.FPDFPageObj_GetFillColor(thing, *parts)
        fill = tuple(part.value for part in parts[:3])
    thickness = width.value * abs(across) if stroked.value else 0.0
    return [
        Path(
            [origin + p.real * across + p.imag * up for p in points], curved, thickness, fill, diagram, order
        )
        for points, curved in _subpaths(thing)
    ]


def _subpaths(thing):
    x, y = c_float(), c_float()
    points, handles, curved = [], [], False
    for index in range(pdfium.FPDFPath_CountSegments(thing)):
        segment = pdfium.FPDFPath_GetPathSegment(thing, index)
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        point, kind = complex(x.value, y.value), pdfium.FPDFPathSegment_GetType(segment)
        if kind == pdfium.FPDF_SEGMENT_MOVETO and points:
            yield points, curved
            points, curved = [], False
        if kind != pdfium.FPDF_SEGMENT_BEZIERTO:
            points.append(point)
        elif len(handles) < 2:
            handles.append(point)
        else:
            points += _chords(points[-1], *handles, point)
            handles, curved = [], True
    if points:
        yield points, curved


def _chords(a, b, c, d):
    return [(1 - t) ** 3 * a + 3 * t * (1 - t) * ((1 - t) * b + t * c) + t**3 * d for t in CURVE_STEPS]


def _run(thing, diagram, order):
    origin, across, up = _axes(thing)
    size, quad = c_float(), pdfium.FS_QUADPOINTSF()
    pdfium.FPDFTextObj_GetFontSize(thing, size)
    pdfium.FPDFPageObj_GetRotatedBounds(thing, quad)
    corners = [complex(getattr(quad, f"x{n}"), getattr(quad, f"y{n}")) * MM for n in "1234"]
    return Run(origin, cmath.rect(1, cmath.phase(across)), size.value * abs(up), corners, diagram, order)


def _spell(letters, runs):
    """Give each run its characters. PDFium leaves out a run that repeats another almost in place."""
    left, right, bottom, top = c_double(), c_double(), c_double(), c_double()
    last = {}
    for index in range(pdfium.FPDFText_CountChars(letters)):
        thing = pdfium.FPDFText_GetTextObject(letters, index)
        if not thing or pdfium.FPDFText_IsGenerated(letters, index):
            continue
        address = addressof(thing.contents)
        run, code = runs[address], pdfium.FPDFText_GetUnicode(letters, index)
        character = "-" if code == 2 else chr(code)  # PDFium's code for a hyphen that ends a line
        run.text += character
        last[address] = (thing, index, character)
        if not character.isspace():
            pdfium.FPDFText_GetCharBox(letters, index, left, right, bottom, top)
            box = (left.value * MM, bottom.value * MM, right.value * MM, top.value * MM)
            run.glyphs.append(Glyph(character, box))
    for address, (thing, index, character) in last.items():
        run, advance = runs[address], c_float()
        pdfium.FPDFText_GetCharOrigin(letters, index, left, bottom)
        pdfium.FPDFFont_GetGlyphWidth(pdfium.FPDFTextObj_GetFont(thing), ord(character), run.size, advance)
        run.length = abs(complex(left.value, bottom.value) * MM - run.start) + advance.value
