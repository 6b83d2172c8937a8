"""A marked script: each sheet straightened, under its verdicts, with the true diagram laid over it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from kinedraft.course import feedback_words as words
from kinedraft.course.marked import MarkedDrawing, MarkedStudent, ScannedSheet
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.page.code import MARGIN
from kinedraft.page.document import Bookmark, Page
from kinedraft.page.items import CircleShape, Item, Pen, Polyline, Run, Text
from kinedraft.sheets.layout.strips import Typesetter, depth, fill
from kinedraft.sheets.section import Block, Heading, Paragraph, SheetContext
from kinedraft.sheets.style import LABEL, SMALL
from kinedraft.sheets.text.rich import Piece

# In colour whatever the sheet is, since they must stand out from pencil.
_BLUE, _RED, _GREEN, _AMBER = "#0b6fe0", "#e01b0b", "#12873c", "#b86a00"
_COLOURS = {"right": _GREEN, "wrong": _RED, "unclear": _AMBER, "blank": _RED}
_NAME_BOX = 0.75  # of its true size
_WIDEST = 15.0  # millimetres: a wider ring would only hide the drawing
_KEY = (
    "Blue: the true diagram, with a ring for the hand's tolerance round each image. A dashed ring is "
    "smaller than its tolerance. Green dots: the images as measured. Red: the first wrong line. Amber: a "
    "line in doubt. Dashed green: where that line is due."
)
_URGENCY = ("unclear", "blank", "wrong", "right")


def urgency(student: MarkedStudent) -> int:
    """Least for a script that a person must look at."""
    return min((_URGENCY.index(drawing.mark.verdict) for drawing in student.drawings), default=len(_URGENCY))


def marked_pages(context: SheetContext, student: MarkedStudent) -> list[Page]:
    pages = [_page(context, student, sheet) for sheet in student.sheets]
    verdicts = ", ".join(dict.fromkeys(drawing.mark.verdict for drawing in student.drawings))
    return [
        page._replace(bookmarks=(Bookmark(f"{student.who[:120]}: {verdicts}"),)) for page in pages[:1]
    ] + pages[1:]


def _page(context: SheetContext, student: MarkedStudent, sheet: ScannedSheet) -> Page:
    """The sheet keeps its true size, and the verdicts take a band above it."""
    views, size = [anchor.view for anchor in sheet.code.anchors], sheet.photo.size
    drawings = [
        drawing
        for question in student.questions
        for drawing in question.drawings
        if drawing.mark.view in views and question.number in (0, sheet.code.question)
    ]
    box = sheet.name_box.size * _NAME_BOX if sheet.name_box else 0j
    strips = Typesetter(context, size.real - 2 * MARGIN - box.real - 4).set(
        list(_verdicts(context, student, sheet, drawings))
    )
    top = size.imag + max(depth(strips), box.imag) + 2
    items = fill(strips, complex(MARGIN, top), top)[0]
    items += [item for drawing in drawings for item in _overlay(drawing.mark)]
    photos = [sheet.photo]
    if sheet.name_box:
        at = complex(size.real - MARGIN, top) - box
        photos.append(sheet.name_box._replace(at=at, size=box))
        edges = at, at + box.real, at + box, at + 1j * box.imag  # to show that it is cut out of the sheet
        items.append(Polyline(edges, Pen("frame", 0.2, context.style.grey), closed=True))
    return Page(size.real, top + 0.8 * MARGIN, tuple(items), photos=tuple(photos))


def _verdicts(
    context: SheetContext, student: MarkedStudent, sheet: ScannedSheet, drawings: Sequence[MarkedDrawing]
) -> Iterator[Block]:
    variant = words.variant_of(student)
    title = f"{student.who[:120]}{f', variant {variant}' if variant else ''}: {words.score_words(student)}"
    if any(drawing.mark.verdict == "unclear" for drawing in student.drawings):
        title += " so far"
    yield Heading((Piece(title),))
    for drawing in drawings:
        said = Piece(f"{words.drawing_verdict(drawing)} ", bold=True), Piece(words.drawing_remarks(drawing))
        yield Paragraph(said, colour=_COLOURS[drawing.mark.verdict])
    for flag in student.flags if sheet is student.sheets[0] else ():
        if flag.id != "unclear-drawing":
            yield Paragraph((Piece(flag.words),), colour=_AMBER)
    place = f"Sheet {sheet.code.page} of {sheet.code.pages}, from {sheet.source[-80:]}."
    yield Paragraph((Piece(f"{place} {_KEY}" if drawings else place),), size=SMALL, colour=context.style.grey)


def _overlay(mark: DrawingMark) -> Iterator[Item]:
    true = Pen("result", 0.2, _BLUE)
    yield from (Polyline(line, true) for line in mark.true_lines)
    if mark.wrong_line:
        start, end = mark.wrong_line
        # Round the line and not on it, so that the pencil still shows.
        way = (end - start) / abs(end - start) if end != start else 1
        corners = start - way * (1 + 1j), end + way * (1 - 1j), end + way * (1 + 1j), start - way * (1 - 1j)
        yield Polyline(corners, Pen("result", 0.45, _COLOURS[mark.verdict]), closed=True)
    if mark.due_line:
        yield Polyline(mark.due_line, Pen("result", 0.45, _GREEN, (1.6, 1.0)))
    middle = sum(image.at for image in mark.true_images) / max(len(mark.true_images), 1)
    for name, at, tolerance in mark.true_images:
        radius = min(tolerance, _WIDEST)
        yield CircleShape(at, radius, Pen("result", 0.25, _BLUE, (1.0, 1.0) if tolerance > _WIDEST else ()))
        away = (at - middle) / abs(at - middle) if abs(at - middle) > 1e-6 else 1j
        place = at + away * (radius + 3) - complex(0.9 * len(name), 1.1)
        yield Text(place, (Run(name, 0, 0, LABEL, italic=True),), Pen("text", 0, _BLUE))
    yield from (CircleShape(at, 0.35, Pen("point"), _GREEN) for at in mark.measured)
