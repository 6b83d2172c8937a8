"""The question alone: the data, what to find, and room to draw it in. Nothing here holds an answer."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import partial

from kinedraft.board.facts import POLE, Name, Symbol, listed, phrase
from kinedraft.mechanism.model import Disc
from kinedraft.page.bounds import around
from kinedraft.page.document import Document
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.accuracy import side_for_crank
from kinedraft.sheets.candidate import candidate_lines, marks_words
from kinedraft.sheets.catalogue import SHEETS
from kinedraft.sheets.document import (
    chosen_scales,
    document_of,
    drawn_methods,
    runs_of,
    title_of,
)
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.layout.compose import Sheet, pages_of, plan
from kinedraft.sheets.layout.frame import FOOTER, UnframedPage, bind
from kinedraft.sheets.layout.side import band_for
from kinedraft.sheets.layout.store import PanelStore
from kinedraft.sheets.linkage.data import length_text
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.methods.space import space_diagram
from kinedraft.sheets.page_codes import with_codes
from kinedraft.sheets.polygons import polygon_extent
from kinedraft.sheets.question_paging import best_plan, rescaled, ways_to_page
from kinedraft.sheets.question_poles import PolePages
from kinedraft.sheets.questions import question, to_find
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Table
from kinedraft.sheets.statement import statement
from kinedraft.sheets.style import BODY, PADDING, SIDE, SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import NBSP
from kinedraft.sheets.text.rich import measure
from kinedraft.sheets.unknowns import hidden_diagram, hides_the_shape
from kinedraft.solution.catalogue import METHODS, SYNTHESIS
from kinedraft.solution.solved import Solved

_GRID = 5.0  # millimetres. Room is left in squares this large, so that the layout betrays no length
_ROUND_POLE = 7.0  # the least room on any side of it
_BLANK = 70.0  # the side of the room for a polygon that is only a point


def question_document(solved: Solved, to_scale: bool = True) -> Document:
    context = SheetContext(solved, drawn_methods(solved))
    unframed = question_pages(context, chosen_scales(solved, context.methods), to_scale)
    document = document_of(context, bind(unframed, context.style, "Question"))
    return document._replace(statement=runs_of(context, statement(context)))


def question_pages(
    context: SheetContext, scales: Mapping[str, float], to_scale: bool, variant: str = ""
) -> list[UnframedPage]:
    """`scales` are those of the worked solution, so that the student's drawing can be laid over it."""
    to_scale = to_scale and not hides_the_shape(context.solved)
    title, words, store = title_of(context.solved), statement(context), PanelStore(context)
    rooms = [_polygon_room(context, view, scales[view]) for view in POLYGONS if view in context.methods]
    others = [method for method in context.methods if SHEETS[method].on_the_mechanism]
    copies = [_mechanism_room(context, method, scales[method], to_scale) for method in others]
    if SYNTHESIS.name in context.methods and context.solved.outcome(SYNTHESIS).record.layout:
        copies.insert(0, _construction_room(context, scales[SYNTHESIS.name]))
    side = [
        *candidate_lines(context, variant),
        *unshown_data(context),
        *_answers(context),
        *_drawing_marks(context),
        *_advice(context, to_scale),
    ]

    def planned(pages: list[list[Diagram]]) -> list[Sheet]:
        later = (Section("continued", page, band=FOOTER) for page in pages[1:])
        first = Section("", pages[0], side=side, band=band_for(context, side))
        return plan(context, [first, *later], title, words, store)

    given = given_diagram(context, to_scale)
    if to_scale and rooms:
        again = hidden_diagram(context, _bare_mechanism)
        poles = PolePages(store, given, rooms, side, title, words)
        mechanism = context.solved.mechanism
        told = context.solved.problem.text is None and not (mechanism.loading or mechanism.unknowns)
        if not (sheets := poles.sheets(again, _bare_mechanism(context, numbers=True) if told else None)):
            sheets = best_plan(map(planned, ways_to_page(given, rooms, again, copies)))
        elif copies:
            sheets += plan(context, [Section("", copies, band=FOOTER)], poles.continued, store=store)
    else:
        if rooms:
            rooms.insert(0, _mechanism_room(context, "space", scales["space"], False))
        ways = list(ways_to_page(given, rooms, None, copies))
        if to_scale and copies:
            # The dimensioned figure can itself be drawn on, if it fits at that method's scale. Or a copy
            # without dimensions can stand for it, if the statement holds every size.
            alone = [[copies]] if context.solved.problem.text is None else []
            ways[:0] = [[[_with_room(given, copies[0].extent, scales[others[0]]), *copies[1:]]], *alone]
        sheets = best_plan(map(planned, ways))
    if {"forces", "lever"} & set(context.methods):
        from kinedraft.sheets.forces.given import room_for_forces

        # Directions are carried over from the mechanism, so it stands beside the room.
        again = replace(hidden_diagram(context, _bare_mechanism), scale=None, most=85.0)
        room = Section("", [again, replace(room_for_forces(context), blank=True)], band=FOOTER)
        sheets += plan(context, [room], f"{title}: continued", store=store)
    first, *further = (fit for sheet in sheets for fit, _ in sheet.pages)
    if further and (first.block or first.area == context.style.area):
        more = "more " if first.panels[1:] else ""
        side.append(Paragraph(f"There is {more}room to draw on the next sheet.", size=SMALL))
    if rescaled(sheets):
        context.notices.append(
            "The question needs more room than the solution, so it suggests a smaller scale. "
            "To mark lengths drawn on it, give that scale under [scales]."
        )
    return with_codes(context, [page._replace(bookmarks=()) for page in pages_of(context, sheets)], to_scale)


def _bare_mechanism(context: SheetContext, numbers: bool = False) -> Diagram:
    mechanism, frames = context.solved.mechanism, context.solved.space.frames
    draw = partial(draw_mechanism, mechanism=mechanism, frames=frames, numbers=numbers, paths=False)
    places = mechanism_places(mechanism, frames)
    ample = side_for_crank(mechanism, places)
    return Diagram("space", "Space diagram", draw, places, ample=ample)


def given_diagram(context: SheetContext, to_scale: bool = True) -> Diagram:
    """The mechanism with its dimensions, and none of the lines that construct it."""
    diagram = hidden_diagram(context, partial(space_diagram, construction=False, lengths=not to_scale))
    if (to_scale and not hides_the_shape(context.solved)) or not diagram.to_scale:
        return diagram
    return replace(
        diagram,
        title="",
        scale=None,
        key="",
        to_scale=False,
        least=0.85 * diagram.least + 10,
        most=0.85 * diagram.least + 20,
        note=context.spell.sentences([f"Not to scale; {diagram.unit_note}.", diagram.note]),
    )


def unshown_data(context: SheetContext) -> list[Block]:
    """What a figure cannot show, and the user's own words may have left out."""
    mechanism, facts = context.solved.mechanism, list[Words]()
    if (text := context.solved.problem.text) is None:
        return []
    known = {pin: size for pin, size in mechanism.pins.items() if f"diameter_{pin}" not in mechanism.unknowns}
    pins = {pin: length_text(mechanism, diameter) for pin, diameter in known.items()}
    if pins and not (
        "diameter" in text and all(f" {size.replace(NBSP, ' ')}" in text for size in pins.values())
    ):
        sizes = [phrase("{} at {}", size, Name(pin)) for pin, size in pins.items()]
        facts.append(phrase(f"Pin diameter{'s' if len(sizes) > 1 else ''}: {{}}.", listed([*sizes])))
    for contact in mechanism.contacts:
        how = "rolls without slipping" if contact.rolls else "slides"
        surface = contact.against.name if isinstance(contact.against, Disc) else "straight face"
        facts.append(phrase(f"The {{}} {how} on the {{}}.", contact.disc.name, surface))
    if mechanism.loading:
        from kinedraft.sheets.forces.given import unstated_loads

        facts += filter(None, [unstated_loads(context)])
    return [Paragraph(context.spell.sentences(facts))] if facts else []


def _answers(context: SheetContext) -> Iterator[Block]:
    solved, units, scheme = context.solved, context.spell.units, context.solved.problem.marks
    rows: list[list[Words]] = []
    coincident: dict[Name, None] = {}
    for quantity in to_find(context):
        turns = quantity.dimension.startswith(("angular", "torque")) and not quantity.base
        sense = "  ↻ / ↺" if turns else ""
        symbol = solved.result(quantity).symbol
        marks = [f"[{scheme.worth(quantity.meaning):g}]"] if scheme.printed else []
        rows.append([context.spell.rich(symbol, " ="), units.unit(quantity.dimension)[0] + sense, *marks])
        if isinstance(symbol, Symbol) and symbol.relative_to and symbol.relative_to.on:
            coincident[symbol.relative_to] = None
    if solved.problem.text is not None:
        yield Heading("Task")
        yield Paragraph(context.spell.sentences(question(context)))
    if rows:
        yield Heading(
            f"Answers ({marks_words(scheme.total(to_find(context)))})" if scheme.printed else "Answers"
        )
        yield _with_lines(context, rows)
    for name in coincident:
        words = phrase("{} is the point of link {} that is at {}.", name, str(name.on), Name(name.point))
        yield Paragraph(words, size=SMALL)


def _with_lines(context: SheetContext, rows: list[list[Words]]) -> Table:
    """After each symbol, a dotted line as long as the column allows."""
    font, columns = context.style.font, zip(*rows, strict=True)
    taken = sum(max(measure(context.spell.rich(cell), BODY, font) for cell in cells) + 2 for cells in columns)
    line = "." * max(int((SIDE - 2 * PADDING - taken) / font.width(".", BODY)), 12)
    return Table((), [*(row for symbol, *rest in rows for row in ([], [], [symbol, line, *rest])), [], []])


def _drawing_marks(context: SheetContext) -> Iterator[Block]:
    for view, marks in context.solved.problem.marks.drawings.items():
        if view in context.methods:
            yield Paragraph(f"For {METHODS[view].title}: {marks_words(marks)}.", size=SMALL)


def _advice(context: SheetContext, to_scale: bool) -> Iterator[Block]:
    polygons = [method for method in context.methods if method in POLYGONS]
    if polygons:
        start = "Start each diagram at its pole" if polygons[1:] else "Start at the pole"
        first = "" if to_scale else "Draw the space diagram first, from the point marked. "
        words = f"{first}{start}. Use the scale shown, or write down your own."
        yield Paragraph(words, size=SMALL, colour=context.style.grey)
    if "components" in context.methods:
        from kinedraft.sheets.methods.components import scale_of_velocities

        yield from scale_of_velocities(context, context.solved.outcome(METHODS["components"]).record)


def _polygon_room(context: SheetContext, view: str, scale: float) -> Diagram:
    def draw(figure: Figure) -> None:
        for arm in (figure.mm(2.5), figure.mm(2.5) * 1j):
            figure.line((-arm, arm), context.style.construction)
        figure.reserve(figure.mm(_ROUND_POLE) * way for way in (1, 1j, -1, -1j))
        figure.dot(0, Name(POLE, view), clear=1.5, towards=away)
        figure.label(0, f"{view} pole", colour=context.style.grey, clear=3.0, towards=away)

    extent = polygon_extent(context, view)
    away = 1j if around(extent).centre.imag < 0 else -1j
    blank = Diagram(view, f"{view.capitalize()} diagram", draw, dimension=view)
    if not extent:
        corners = [_BLANK / 2 * way for way in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)]
        return replace(_with_room(blank, corners, 1.0), extent=(), scale=None)
    return _with_room(blank, extent, scale)


def _mechanism_room(context: SheetContext, method: str, scale: float, drawn: bool) -> Diagram:
    """Room for a construction on the mechanism: on a copy of it, or from one of its points."""
    solved, section = context.solved, SHEETS[method].section(context)
    mechanism, frames = solved.mechanism, solved.space.frames
    start = next(iter([*mechanism.ground.points, *mechanism.carriers]))

    def draw(figure: Figure) -> None:
        if drawn:
            hidden_diagram(context, partial(_bare_mechanism, numbers=True)).draw(figure)
        else:
            figure.dot(solved.board[solved.space.points[start]], Name(start), start)

    true = next(diagram for diagram in section.diagrams if diagram.view == method)
    blank = Diagram(method, section.heading, draw)
    places = [*mechanism_places(mechanism, frames), *true.extent]
    if method == "components":
        from kinedraft.sheets.methods.components import vector_tips

        places += vector_tips(context, solved.outcome(METHODS["components"]).record, scale)
    return _with_room(blank, places, scale)


def _construction_room(context: SheetContext, scale: float) -> Diagram:
    """A blank rectangle, since the outline of the construction would be a sketch of its answer."""
    true = around(SHEETS[SYNTHESIS.name].section(context).diagrams[0].extent)
    step = 5 * _GRID * scale
    size = complex(*(step * math.ceil(side / step - 0.3) for side in (true.width, true.height)))
    corners = [0j, complex(size.real), size, 1j * size.imag]

    def draw(figure: Figure) -> None:
        figure.reserve(corners)

    return Diagram(SYNTHESIS.name, "Construction", draw, corners, scale=scale, blank=True)


def _with_room(diagram: Diagram, places: Iterable[complex], scale: float) -> Diagram:
    step = _GRID * scale
    middles = dict.fromkeys(complex(round(at.real / step), round(at.imag / step)) for at in places)
    corners = [step * (middle + way / 2) for middle in middles for way in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)]

    def draw(figure: Figure) -> None:
        diagram.draw(figure)
        figure.reserve(corners)

    return replace(diagram, draw=draw, extent=corners, scale=scale, key="", blank=True)
