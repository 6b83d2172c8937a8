"""The question alone: the data, what to find, and room to draw it in. Nothing here holds an answer."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import takewhile

from kinedraft.board.facts import Name, Symbol, listed, phrase
from kinedraft.mechanism.model import Disc
from kinedraft.page.bounds import around
from kinedraft.page.document import Document
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.accuracy import LEAST_CRANK, crank_length, side_for_crank
from kinedraft.sheets.candidate import candidate_lines, marks_words
from kinedraft.sheets.catalogue import SHEETS
from kinedraft.sheets.document import (
    chosen_scales,
    document_of,
    drawn_methods,
    runs_of,
    title_of,
)
from kinedraft.sheets.layout.compose import pages_of
from kinedraft.sheets.layout.fitting import drawing_scales
from kinedraft.sheets.layout.frame import FOOTER, UnframedPage, bind
from kinedraft.sheets.layout.planning import Sheet, plan
from kinedraft.sheets.layout.side import band_for
from kinedraft.sheets.layout.store import PanelStore
from kinedraft.sheets.linkage.data import length_text
from kinedraft.sheets.methods.space import coincident_point, space_diagram
from kinedraft.sheets.page_codes import with_codes
from kinedraft.sheets.question_paging import Pages, best_plan, rescaled, ways_to_page
from kinedraft.sheets.question_poles import PolePages
from kinedraft.sheets.question_rooms import (
    bare_mechanism,
    blank_room,
    construction_room,
    mechanism_room,
    polygon_room,
    with_room,
)
from kinedraft.sheets.questions import question, to_find
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Table
from kinedraft.sheets.statement import statement
from kinedraft.sheets.statement.own_words import key_to_letters
from kinedraft.sheets.style import BODY, PADDING, SIDE, SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import NBSP
from kinedraft.sheets.text.rich import measure
from kinedraft.sheets.unknowns import hidden_diagram, hides_the_shape
from kinedraft.solution.catalogue import KLEIN, METHODS, SYNTHESIS
from kinedraft.solution.solved import Solved

_BLANKS = (0.42, 0.62), (0.8, 0.42)  # the least width and height of a blank room, as parts of the page's
_BESIDE_ROOM = 85.0, 150.0  # millimetres: the longer side of a mechanism there, if its crank is long or short
# A text with one word of each kind sets its own task.
_SETS_A_TASK = "draw|construct|construction|locate", "find|determine|calculate|obtain|compute|evaluate|deduce"
_FORCES = {"F": "{} is the force at the pin {}.", "N": "{} is the normal reaction on the block {}."}
_LARGER = (
    "The question is drawn larger than the solution, to give a longer crank. "
    "To mark lengths drawn on it, give its scale under [scales] in the answers file."
)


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
    fixed = [
        *candidate_lines(context, variant),
        *unshown_data(context),
        *_answers(context),
        *_drawing_marks(context),
    ]
    side = [*fixed, *_advice(context, to_scale)]
    sheets = _QuestionPlan(context, scales, to_scale, side).sheets()
    first, *further = (fit for sheet in sheets for fit, _ in sheet.pages)
    if further and (first.block or first.area == context.style.area):
        more = "more " if any(panel.diagram.blank for panel in first.panels) else ""
        words = f"There is {more}room to draw on the next sheet."
        if more and any(panel.diagram.view == "acceleration" for panel in further[0].panels):
            words = "Draw the acceleration diagram on the next sheet."
        side.append(Paragraph(words, size=SMALL))
    elif further and not any(panel.diagram.blank for panel in first.panels):
        # A band has no room for another line.
        side[:] = [*fixed, *_advice(context, to_scale, elsewhere=True)]
    if rescaled(sheets):
        context.notices.append(
            "The question needs more room than the solution, so it suggests a smaller scale. "
            "To mark lengths drawn on it, give that scale under [scales] in the answers file."
        )
    return with_codes(context, [page._replace(bookmarks=()) for page in pages_of(context, sheets)], to_scale)


class _QuestionPlan:
    """`side` holds the lines for answers."""

    def __init__(
        self, context: SheetContext, scales: Mapping[str, float], to_scale: bool, side: list[Block]
    ) -> None:
        self.context, self.scales, self.to_scale, self.side = context, scales, to_scale, side
        self.title, self.statement = title_of(context.solved), statement(context)
        self.store, self.given = PanelStore(context), given_diagram(context, to_scale)
        self.rooms = [
            polygon_room(context, view, scales[view]) for view in POLYGONS if view in context.methods
        ]
        self.others = [method for method in context.methods if SHEETS[method].on_the_mechanism]
        self.copies = [mechanism_room(context, method, scales[method], to_scale) for method in self.others]
        if SYNTHESIS.name in context.methods and context.solved.outcome(SYNTHESIS).record.layout:
            self.copies.insert(0, construction_room(context, scales[SYNTHESIS.name]))

    def sheets(self) -> list[Sheet]:
        context = self.context
        sheets = self._with_poles() if self.to_scale and self.rooms else self._without_poles()
        # A method may take its values from polygons that the question does not name.
        rates = any(quantity.dimension not in ("length", "angle") for quantity in to_find(context))
        quoted = [view for view in POLYGONS if rates and view in self.scales and view not in context.methods]
        titles = [f"{view.capitalize()} diagram" for view in quoted]
        titles += [SHEETS[method].room for method in context.methods]
        if not (titles := list(filter(None, titles))):
            return sheets
        title = "Working" if titles[1:] else titles[0]
        note = "" if titles == ["Working"] else "State the scale of each figure."
        area = context.style.area
        shapes = [blank_room(title, complex(x * area.width, y * area.height), note) for x, y in _BLANKS]
        figures = [panel.diagram for sheet in sheets for fit, _ in sheet.pages for panel in fit.panels]
        # A figure that has no room round it may take any scale that leaves its crank long.
        least = 0.0 if figures[0].blank else side_for_crank(context.solved.mechanism, figures[0].extent)
        least = max(figures[0].least, least)
        figures[0] = replace(
            figures[0], least=least, ample=0.0 if figures[0].blank else least, most=1.5 * least
        )
        flat = (box := around(figures[0].extent)).width > 2 * box.height
        forces = {"forces", "lever"} & set(context.methods)
        for room in () if self.rooms or (forces and not flat) else shapes[:: -1 if flat else 1]:
            (together,) = self._planned([[*figures, room]])
            if not (together.pages[1:] or together.put_off):
                sheets = [together]
                # Only the free bodies of a simple mechanism at rest fit in what is left of a page.
                if not (forces and (quoted or len(context.solved.mechanism.bodies) > 4)):
                    return sheets
                break
        # Directions are carried over from the mechanism, so it stands beside the room.
        again = hidden_diagram(context, bare_mechanism)
        again = replace(again, most=min(max(1.5 * again.ample, _BESIDE_ROOM[0]), _BESIDE_ROOM[1]))
        beside = [again] if self.to_scale and context.solved.mechanism.has_sizes else []
        return sheets + self._continued([*beside, shapes[0]])

    def _with_poles(self) -> list[Sheet]:
        context, mechanism = self.context, self.context.solved.mechanism
        again = hidden_diagram(context, bare_mechanism)
        poles = PolePages(self.store, self.given, self.rooms, self.side, self.title, self.statement)
        told = context.solved.problem.text is None and not (mechanism.loading or mechanism.unknowns)
        if sheets := poles.sheets(again, bare_mechanism(context, numbers=True) if told else None):
            return sheets + (self._continued(self.copies) if self.copies else [])
        return best_plan(map(self._planned, ways_to_page(self.given, self.rooms, again, self.copies)))

    def _without_poles(self) -> list[Sheet]:
        """Or with the poles beside a room for the space diagram, if the given figure is not to scale."""
        context, copies, rooms = self.context, self.copies, self.rooms
        if rooms:
            rooms = [mechanism_room(context, "space", self.scales["space"], False), *rooms]
        ways = list(ways_to_page(self.given, rooms, None, copies))
        if self.to_scale and self.others:
            if not copies[1:] and (one_page := self._with_a_long_crank(self.others[0])):
                return one_page
            ways[:0] = self._drawn_on(copies, self.scales[self.others[0]])
        return best_plan(map(self._planned, ways))

    def _drawn_on(self, copies: list[Diagram], scale: float) -> Iterator[Pages]:
        """The dimensioned figure can itself be drawn on, if it fits at the method's scale. Or a copy
        without dimensions can stand for it, if the statement holds every size."""
        yield [[with_room(self.given, copies[0].extent, scale), *copies[1:]]]
        if self.context.solved.problem.text is None:
            yield [copies]

    def _with_a_long_crank(self, method: str) -> list[Sheet]:
        """One page, at the scale nearest to the solution's that gives a long crank, or else a longer one."""
        context, mechanism, own = self.context, self.context.solved.mechanism, self.scales[method]
        coarsest, marked = 1.001 * crank_length(mechanism) / LEAST_CRANK, METHODS[method].marked
        if method == KLEIN.name or self.given.scale or not coarsest:
            return []
        long = list(takewhile(coarsest.__ge__, drawing_scales(min(own, coarsest / 1.51))))
        if own <= coarsest:
            scales = [] if marked else [scale for scale in long if scale >= own]
        else:
            # Lengths are marked at the solution's scale, so only a long crank is worth leaving it for.
            scales = long[-1:] + ([] if marked else list(takewhile(own.__gt__, drawing_scales(coarsest))))
        for scale in scales:
            for way in self._drawn_on([mechanism_room(context, method, scale, True)], scale):
                if not (rescaled(sheets := self._planned(way)) or sheets[0].put_off):
                    context.notices += [_LARGER] * marked
                    return sheets
        return []

    def _planned(self, pages: list[list[Diagram]]) -> list[Sheet]:
        later = (Section("continued", page, band=FOOTER) for page in pages[1:])
        first = Section("", pages[0], side=self.side, band=band_for(self.context, self.side))
        return plan(self.context, [first, *later], self.title, self.statement, self.store)

    def _continued(self, diagrams: list[Diagram]) -> list[Sheet]:
        section = Section("", diagrams, band=FOOTER)
        return plan(self.context, [section], f"{self.title}: continued", store=self.store)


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
    facts += filter(None, [key_to_letters(text, mechanism)])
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
    forces: list[Words] = []
    for quantity in to_find(context):
        turns = quantity.dimension.startswith(("angular", "torque")) and not quantity.base
        sense = "  ↻ / ↺" if turns else ""
        symbol = solved.result(quantity).symbol
        marks = [f"[{scheme.worth(quantity.meaning):g}]"] if scheme.printed else []
        rows.append([context.spell.rich(symbol, " ="), units.unit(quantity.dimension)[0] + sense, *marks])
        if quantity.kind in _FORCES and quantity.of and solved.problem.text and not quantity.base:
            forces.append(phrase(_FORCES[quantity.kind], symbol, Name(quantity.of)))
        if isinstance(symbol, Symbol) and symbol.relative_to and symbol.relative_to.on:
            coincident[symbol.relative_to] = None
    text = solved.problem.text
    draws, finds = (bool(re.search(rf"(?i)\b({verbs})\b", text or "")) for verbs in _SETS_A_TASK)
    if text is not None and not (draws and finds):
        yield Heading("Task")
        yield Paragraph(context.spell.sentences(question(context, finds=not finds)))
    if rows:
        yield Heading(
            f"Answers ({marks_words(scheme.total(to_find(context)))})" if scheme.printed else "Answers"
        )
        yield _with_lines(context, rows)
    if forces:
        yield Paragraph(context.spell.sentences(forces), size=SMALL)
    for name in coincident:
        yield Paragraph(coincident_point(name), size=SMALL)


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


def _advice(context: SheetContext, to_scale: bool, elsewhere: bool = False) -> Iterator[Block]:
    polygons = [method for method in context.methods if method in POLYGONS]
    if polygons:
        start = "Start each diagram at its pole" if polygons[1:] else "Start at the pole"
        start = "Draw on the next sheet" if elsewhere else start
        first = "" if to_scale else "Draw the space diagram first, from the point marked. "
        words = f"{first}{start}. Use the scale shown, or write down your own."
        yield Paragraph(words, size=SMALL, colour=context.style.grey)
    if any(
        quantity.kind in ("v", "a", "slip", "aslip", "coriolis") and not quantity.base
        for quantity in to_find(context)
    ):
        words = "Give each direction with an arrow."
        yield Paragraph(words, size=SMALL, colour=context.style.grey)
    if "centres" in context.methods:
        record = context.solved.outcome(METHODS["centres"]).record
        far = (c for c in record.centres.values() if c.ref is not None and not (c.infinite or c.primary))
        if any(centre.pair not in record.on_paper for centre in far):
            words = "Not every centre lies on this sheet. Work with those that do."
            yield Paragraph(words, size=SMALL, colour=context.style.grey)
    if "components" in context.methods:
        from kinedraft.sheets.methods.components import scale_of_velocities

        yield from scale_of_velocities(context, context.solved.outcome(METHODS["components"]).record)
