"""The space diagram with its centres, and the lines that find them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from kinedraft.board.facts import Fact, Name, Symbol, listed, phrase
from kinedraft.board.geometry import Line, cross, dot
from kinedraft.mechanism.model import GROUND
from kinedraft.methods.centres.records import (
    ALL_DRAWN,
    SHORT_CHAIN,
    Centre,
    Centres,
    KennedyLine,
    equivalent_name,
)
from kinedraft.page.bounds import Box, around
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.details import Details, Gap
from kinedraft.sheets.drawing.faint import faint_pen
from kinedraft.sheets.drawing.figure import PIN, Figure
from kinedraft.sheets.drawing.overlaps import settle_overlaps
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.methods.centres_pointers import (
    SHORTEST,
    broken_line,
    has_room,
    infinity_arrows,
    pointer_tip,
)
from kinedraft.sheets.scales import round_scale
from kinedraft.sheets.section import Diagram, SheetContext
from kinedraft.sheets.style import LABEL, SMALL, Style

_OVERRUN = 4.0  # millimetres that a line runs past the centre that it finds
_CROWDED = 2.0, 5.0  # millimetres between two centres, and among three, that call for an enlarged detail
_BUSY = 12  # links, beyond which radii and details would only add to the tangle
_SHORTEST_ARROW, _LONGEST_ARROW = 5.0, 32.0
_AMPLE = 120.0  # millimetres of mechanism, among which the centres are far enough apart to measure
_BORDER = 16.0
_LABEL = 22 + 8j  # that the label of an arrow may reach from its tip
_SURROUND = 40 + 58j  # of the page, for the heading, the caption and the labels


def centres_diagram(
    context: SheetContext, record: Centres, view: str = "centres", only_needed: bool = False
) -> Diagram:
    """With `only_needed` it leaves out the constructed centres that no velocity rests on."""
    solved = context.solved
    places = mechanism_places(solved.mechanism, solved.space.frames)
    drawn = [centre for centre in record.centres.values() if centre.step and centre.ref is not None]
    drawn = [centre for centre in drawn if not only_needed or centre.primary or centre.pair in record.needed]
    finite = {c.pair: complex(solved.board[c.ref]) for c in drawn if c.ref is not None and not c.infinite}
    needed = [at for pair, at in finite.items() if pair in record.on_paper]
    equivalents = [
        complex(solved.board[radius.equivalent.at]) for radius in record.radii if radius.equivalent
    ]
    scale = context.style.options.space_scale
    marked = _within_reach(context.style, places, needed, scale) if scale else places + needed
    extent = marked + equivalents
    velocities = _arrowed(context, record) if only_needed or len(record.bodies) < ALL_DRAWN else {}
    speed = round_scale(max(map(abs, velocities.values())) / _LONGEST_ARROW) if velocities else 0.0
    arrows = {point: velocity / speed for point, velocity in velocities.items()}

    def draw(figure: Figure) -> None:
        _CentreInker(context, record, drawn, extent, arrows, figure).draw(details)
        settle_overlaps(figure)
        details.mark(figure)

    # Only a centre that has to be constructed is worth enlarging.
    found = [
        complex(solved.board[c.ref])
        for c in drawn
        if c.ref is not None and c.order and not c.infinite and len(record.bodies) <= _BUSY
    ]
    gaps = [Gap(at, other, *_CROWDED) for at in found if at in marked for other in marked]
    details = Details(view, "length", draw, gaps, extent)
    whole, own = (max(box.width, box.height) for box in (around(extent), around(places)))
    spread = whole / (own or whole or 1.0)
    return Diagram(
        view,
        "Instantaneous centres",
        draw,
        extent,
        scale=scale,
        ample=_AMPLE * spread,
        key="sheet.space_scale",
        vectors=(speed, "velocity") if arrows else None,
        details=details,
    )


def _arrowed(context: SheetContext, record: Centres) -> dict[str, complex]:
    """The velocities to draw. Only one that is asked for is worth crowding a slot or a long chain."""
    solved, mechanism = context.solved, context.solved.mechanism
    driven = (mechanism.sliders[drive.slider] for drive in mechanism.drives if drive.slider)
    pushed = {slider.pin for slider in driven if slider.guide == GROUND}
    spare = {slider.pin for slider in mechanism.sliders.values() if slider.guide != GROUND}
    spare |= set(mechanism.carriers if len(record.bodies) > SHORT_CHAIN else ())
    # A point P′ lies close to the pin that it is laid off from.
    spare |= {record.centres[radius.equivalent.common].joint for radius in record.radii if radius.equivalent}
    left_out = spare - {quantity.of for quantity in solved.problem.find if quantity.kind == "v"}
    # The only drive's velocity is drawn to scale. Several drives have their own arrows.
    left_out = left_out | pushed if mechanism.drives[1:] else left_out - pushed
    velocities = {p: complex(solved.board[ref]) for p, ref in record.velocities.items() if p not in left_out}
    return {point: v for point, v in velocities.items() if not context.spell.is_zero(abs(v), "velocity")}


def _within_reach(
    style: Style, places: list[complex], centres: Iterable[complex], scale: float
) -> list[complex]:
    """The places, and as many more centres as the page holds at this scale."""
    box = around(places)
    room = (complex(style.area.width, style.area.height) - _SURROUND) * scale
    room = complex(max(room.real, 1.05 * box.width), max(room.imag, 1.05 * box.height))
    extent = list(places)
    for at in sorted(centres, key=lambda at: abs(at - box.centre)):
        grown = around([*around(extent).corners, at])
        if grown.width <= room.real and grown.height <= room.imag:
            extent.append(at)
    return extent


def _room_for_arrows(figure: Figure, box: Box) -> Box:
    """The diagram with a border, less where the page is full: an arrow is not worth a smaller scale."""
    area = figure.style.area
    spare = (
        figure.mm(0.5) * (complex(area.width, area.height) - _SURROUND) - complex(box.width, box.height) / 2
    )
    wide, high = (min(max(part, 0.0), figure.mm(_BORDER)) for part in (spare.real, spare.imag))
    return Box(box.left - wide, box.bottom - high, box.right + wide, box.top + high)


class _CentreInker:
    def __init__(
        self,
        context: SheetContext,
        record: Centres,
        drawn: list[Centre],
        extent: list[complex],
        arrows: dict[str, complex],
        figure: Figure,
    ) -> None:
        self.solved, self.board, self.figure = context.solved, context.solved.board, figure
        self.record, self.drawn, self.arrows = record, drawn, arrows
        self.finite = {
            c.pair: complex(self.board[c.ref]) for c in drawn if c.ref is not None and not c.infinite
        }
        self.extent = extent = _within_reach(figure.style, extent, self.finite.values(), figure.scale)
        self.box = box = _room_for_arrows(figure, around(extent))
        # A centre that is no farther off than its arrow would reach is simply drawn.
        self.shown = {
            pair: at
            for pair, at in self.finite.items()
            if around([*box.corners, at]) == box or min(abs(at - p) for p in extent) < figure.mm(SHORTEST + 2)
        }
        self._ruled: list[tuple[complex, complex]] = []
        self._through_pivot: list[tuple[complex, complex]] = []  # of the driven link
        self._tips: list[complex] = []  # of the arrows that point off the paper
        self._lines = Counter[int]()  # how many each step has drawn
        self._found_at: dict[tuple[int, int], int] = {}  # the line of its step that fixes each centre

    def _next_line(self, step: int) -> Tag:
        self._lines[step] += 1
        return Tag("centres", step, line=self._lines[step])

    def draw(self, details: Details) -> None:
        figure, solved = self.figure, self.solved
        for centre in self.drawn:
            for locus in centre.loci:
                self._rule(centre, locus)
            self._found_at[centre.pair] = self._lines[centre.step]
        self._radii()
        figure.tag = UNTAGGED
        whole = figure.window is None
        draw_mechanism(
            figure,
            solved.mechanism,
            solved.space.frames,
            numbers=whole,
            drive=whole,
            angles=True,
            paths=False,
        )
        self._velocities()
        # The drive's arrow keeps off these as it does off a link, though the pivot's stand need not.
        for stretch in self._through_pivot if whole else ():
            figure.obstacles.add_line([end / figure.scale for end in stretch], 0.2, True)
        figure.tag = UNTAGGED
        for touch in solved.space.chain.touches:
            figure.dot(self.board[solved.space.contacts[touch.contact.name][0]], Name(touch.letter))
        for centre in self.drawn:
            figure.tag = Tag("centres", centre.step, line=self._found_at[centre.pair])
            if centre.pair in self.shown:
                if centre.joint:
                    figure.dot(self.shown[centre.pair], Name(centre.joint))
                # A detail names the centres in its knot.
                named = not details.covers(figure, self.shown[centre.pair])
                figure.dot(
                    self.shown[centre.pair], centre.symbol if named else None, colour=figure.style.blue
                )
        if not whole:
            return
        for group in self._alike([centre for centre in self.drawn if centre.infinite]):
            self._infinite(group)
        self._point_off_the_paper()

    def _third_link(self, locus: KennedyLine) -> str:
        """The link whose two centres a line joins."""
        if not locus.centres:
            return ""
        (link,) = set(locus.centres[0]) & set(locus.centres[1])
        return self.record.bodies[link - 1]

    def _seen_on(self, locus: KennedyLine) -> list[tuple[complex, Fact]]:
        """The points on the page that a line is drawn through, with their names."""
        seen: list[tuple[complex, Fact]] = [
            (self.shown[pair], self.record.centres[pair].symbol)
            for pair in locus.centres
            if pair in self.shown
        ]
        return seen if locus.start is None else [(complex(self.board[locus.start]), Name(locus.letter))]

    def _rule(self, centre: Centre, locus: KennedyLine) -> None:
        if locus.line is None:
            return
        figure, line = self.figure, self.board[locus.line]
        points = [at for at, _ in self._seen_on(locus)]
        ends = [dot(line.direction, at - line.point) for at in points]
        if centre.pair in self.shown:
            reach = dot(line.direction, self.shown[centre.pair] - line.point)
            overrun = figure.mm(_OVERRUN if points else 3 * _OVERRUN)
            ends += [reach - overrun, reach + overrun]
        if ends and max(ends) - min(ends) > figure.mm(0.1):
            stretch = line.point + line.direction * min(ends), line.point + line.direction * max(ends)
            self._ruled.append(stretch)
            figure.tag = self._next_line(centre.step)._replace(guide=self._third_link(locus))
            faint = len(self.record.bodies) > SHORT_CHAIN and centre.pair not in self.record.needed
            mechanism = self.solved.mechanism
            driven = self.record.bodies.index(mechanism.drives[0].body) + 1 if mechanism.drives else 0
            self._through_pivot += [stretch] * ((1, driven) in locus.centres)
            figure.line(stretch, faint_pen(figure.style) if faint else figure.style.construction)
        if locus.start is not None and centre.kind == "kennedy" and ends:
            figure.label_line(
                *self._ruled[-1], "common normal", size=SMALL, colour=figure.style.grey, optional=True
            )

    def _radii(self) -> None:
        """From a link's centre to each point whose velocity is measured, unless a line is there already."""
        figure, mechanism = self.figure, self.solved.mechanism
        for pair, point, step, equivalent in self.record.radii:
            own = mechanism.bodies[self.record.bodies[pair[1] - 1]].points
            at = complex(self.board[equivalent.at if equivalent else self.solved.space.points[point]])
            if equivalent and {pair, equivalent.common} <= self.shown.keys():
                self._radius(self.shown[equivalent.common], at, step)
                self._radius(self.shown[pair], at, step)
                figure.dot(at, equivalent_name(point))
            elif pair in self.shown and self.record.centres[pair].joint not in own:
                self._radius(self.shown[pair], at, step)

    def _radius(self, start: complex, end: complex, step: int) -> None:
        mechanism = self.solved.mechanism
        tolerance = 1e-6 * mechanism.size
        covered = any(
            all(abs(at - a) + abs(at - b) - abs(b - a) < tolerance for at in (start, end))
            for a, b in self._ruled
        )
        if not covered and abs(end - start) > tolerance and len(mechanism.bodies) <= _BUSY:
            self.figure.tag = self._next_line(step)
            self.figure.line((start, end), self.figure.style.trial)

    def _velocities(self) -> None:
        figure = self.figure
        for point, arrow in self.arrows.items() if not figure.window else ():
            at = complex(self.board[self.solved.space.points[point]])
            tip = at + figure.mm(1.0) * arrow
            if abs(arrow) > _SHORTEST_ARROW:
                figure.tag = self._next_line(self.board.instruction_of(self.record.velocities[point]).number)
                behind = 2 * at - tip
                # One that would lie on a link is drawn to its point instead of from it.
                on_link = [self._lies_on_a_link(at, end) for end in (tip, behind)]
                end = behind if on_link[0] and not on_link[1] else tip
                rim = (tip - at) / abs(tip - at) * figure.mm(PIN)
                tail, head = (at, tip) if end == tip else (behind - rim, at - rim)
                figure.arrow(tail, head, figure.style.sliding)
                figure.label(
                    end, Symbol("v", Name(point)), size=LABEL, colour=figure.style.red, towards=end - at
                )

    def _lies_on_a_link(self, tail: complex, head: complex) -> bool:
        """One that only crosses a link does not."""
        parts = [(tail + low * (head - tail), tail + (low + 0.1) * (head - tail), 1.0) for low in (0.45, 0.7)]
        return all(self.figure.crossings_of(parts, thin=0.0))

    def _alike(self, centres: list[Centre]) -> Iterator[list[Centre]]:
        """Those that coincide, together. Each slide keeps its own arrows."""
        groups: list[list[Centre]] = []
        for centre in centres:
            same = (group for group in groups if not centre.primary and self._coincide(group[0], centre))
            if (group := next(same, None)) is None:
                groups.append([centre])
            else:
                group.append(centre)
        yield from groups

    def _coincide(self, first: Centre, second: Centre) -> bool:
        assert first.ref is not None and second.ref is not None
        one, other = self.board[first.ref], self.board[second.ref]
        if first.infinite:
            return bool(abs(cross(one.direction, other.direction)) < 1e-9)
        return bool(abs(one - other) < 1e-9 * abs(one - self.box.centre))

    def _point_off_the_paper(self) -> None:
        """At every centre that is needed. At the others only where there is room, and else in a note."""
        few, left = len(self.record.bodies) <= SHORT_CHAIN, list[Fact]()
        far = self._alike([c for c in self.drawn if not c.infinite and c.pair not in self.shown])
        groups = [(few or any(c.pair in self.record.needed for c in group), group) for group in far]
        for needed, group in sorted(groups, key=lambda each: (not each[0], each[1][0].pair)):
            if not self._far(group, needed):
                left += [centre.symbol for centre in group]
        if left:
            words = "{} lie off the paper" if left[1:] else "{} lies off the paper"
            self.figure.notes.append(phrase(words + ": see the table of centres.", listed(left)))

    def _far(self, group: list[Centre], needed: bool) -> bool:
        """Break off the line that has most room, and give the distance. A needed one has both its lines."""
        centre, figure = group[0], self.figure
        at = self.finite[centre.pair]
        seen = (self._seen_on(locus) for locus in centre.loci)
        starts = [min(points, key=lambda point: abs(point[0] - at)) for points in seen if points]
        if not starts and needed:
            known = ((place, self.record.centres[pair].symbol) for pair, place in self.shown.items())
            named = (
                (complex(self.board[self.solved.space.points[p]]), Name(p))
                for p in self.solved.mechanism.carriers
            )
            choices: list[tuple[complex, Symbol | Name]] = [*known, *named]
            starts = [min(choices, key=lambda point: abs(point[0] - at))]
        tips = {start: pointer_tip(figure, start, at, self.box) for start, _ in starts}
        clear = [each for each in starts if has_room(figure, each[0], tips[each[0]], self._tips)]
        starts = (clear or starts[:1]) if needed else [s for s in clear if self._on_page(tips[s[0]])][:1]
        for index, (start, name) in enumerate(starts):
            words = phrase("to {}", _names(group))
            if not index:
                distance = figure.spell.units.amount(abs(at - start), "length")
                words = phrase("{},\n{} from\u00a0{}", words, distance, name)
            other = starts[index - 1][0] if starts[1:] else self.box.centre
            figure.tag = self._next_line(centre.step)
            broken_line(figure, start, tips[start], words, other)
            self._tips.append(tips[start])
        return bool(starts)

    def _on_page(self, tip: complex) -> bool:
        """Whether one more arrow, with its label, leaves the diagram its scale."""
        area, label = self.figure.style.area, self.figure.mm(1.0) * _LABEL
        box = around([*self.extent, *(at + way * label for at in (*self._tips, tip) for way in (1, -1))])
        room = (complex(area.width, area.height) - _SURROUND + _LABEL) * self.figure.scale
        return box.width <= room.real and box.height <= room.imag

    def _infinite(self, group: list[Centre]) -> None:
        centre = group[0]
        assert centre.ref is not None
        self.figure.tag = self._next_line(centre.step)
        point, direction = self.board[centre.ref]
        if not centre.primary:
            seen = [at for locus in centre.loci for at, _ in self._seen_on(locus)]
            point = seen[0] if seen else self.box.centre
        words = phrase("{} at\u00a0∞", _names(group))
        self._tips.append(infinity_arrows(self.figure, Line(point, direction), self.box, words))


def _names(group: list[Centre]) -> Fact:
    return phrase(", ".join(["{}"] * len(group)), *(centre.symbol for centre in group))
