"""The true polygons alone, in thin lines, to hold against a student's drawing at a window."""

from __future__ import annotations

from kinedraft.board.marks import Dot, Outline, Vector
from kinedraft.errors import NotApplicable
from kinedraft.page.document import Document
from kinedraft.page.items import Pen
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.document import chosen_scales, document_of, title_of
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import mark_places, marks_of
from kinedraft.sheets.layout.compose import compose
from kinedraft.sheets.layout.frame import bind
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext
from kinedraft.solution.solved import Solved

_CROSS = 7.0  # millimetres from the pole to the end of each arm
_LINE = Pen("result", 0.18)
_HOW: list[Block] = [
    Heading("How to use it"),
    Paragraph("Print at 100 %, and check that each scale is the one that you drew at.", "1."),
    Paragraph("Hold your drawing over this sheet at a window, with its pole on the cross.", "2."),
    Paragraph("Keep the horizontal of your space diagram along the cross.", "3."),
    Paragraph("Follow your steps in order. The first point that is off is where to look.", "4."),
]


def overlay_document(solved: Solved) -> Document:
    """At the scales under [sheet], or else at those of the worked solution."""
    if solved.velocity is None:
        raise NotApplicable(
            "an overlay shows the velocity and acceleration diagrams, but the drive has no speed.",
            'Give [drive] a speed, such as speed = "120 rpm cw".',
            key="drive",
            file=solved.problem.source,
        )
    views = [view for view in POLYGONS if view in solved.problem.methods] or list(POLYGONS)
    context = SheetContext(solved, views)
    scales = {view: getattr(solved.problem.sheet, f"{view}_scale") for view in views}
    usual = {} if all(scales.values()) else chosen_scales(solved, views)
    diagrams = [_diagram(context, view, scale or usual[view]) for view, scale in scales.items()]
    unframed = compose(context, [Section("Overlay", diagrams, side=_HOW)], title_of(solved))
    return document_of(context, bind(unframed, context.style, "Overlay"))


def _diagram(context: SheetContext, view: str, scale: float) -> Diagram:
    board = context.solved.board
    marks = [
        (tag, mark)
        for tag, mark in marks_of(board, view, [view])
        if isinstance(mark, Vector)
        or (isinstance(mark, Dot) and not (mark.name and mark.name.trial))
        or (isinstance(mark, Outline) and mark.role == "image")
    ]

    def draw(figure: Figure) -> None:
        for arm in (figure.mm(_CROSS), 1j * figure.mm(_CROSS)):
            figure.line((-arm, arm), _LINE._replace(layer="centre"))
        for tagged in marks:
            places = mark_places(board, [tagged])
            if isinstance(mark := tagged[1], Dot):
                figure.dot(places[0], mark.name, mark.point)
            elif max(abs(place - places[0]) for place in places) > figure.mm(0.01):
                figure.line(places, _LINE)

    title, places = f"{view.capitalize()} diagram", mark_places(board, marks)
    if all(context.spell.is_zero(place, view) for place in places):
        return Diagram(view, title, draw, note=f"Every {view} is zero, so the diagram is a single point.")
    return Diagram(view, title, draw, places, view, scale, f"sheet.{view}_scale")
