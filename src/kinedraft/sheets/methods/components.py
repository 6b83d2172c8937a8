"""The velocities of slip and of transmission, drawn at each sliding joint of the space diagram."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations, count

from kinedraft.board.facts import Fact, Name, Ref, Symbol, listed, phrase
from kinedraft.errors import ScaleTooLarge
from kinedraft.methods.components import VIEW
from kinedraft.methods.sliding_joints import Resolved, RodEnd
from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED, Pen, Tag
from kinedraft.sheets.drawing.dimensions import extension_line
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.obstacles import lines_cross
from kinedraft.sheets.drawing.overlaps import settle_overlaps
from kinedraft.sheets.linkage.drives import draw_drives
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.scales import scale_text
from kinedraft.sheets.section import Block, Diagram, Heading, Section, SheetContext, Steps
from kinedraft.sheets.style import SMALL
from kinedraft.solution.catalogue import INSTANT_DIAGRAMS, METHODS
from kinedraft.solution.results import Outcome
from kinedraft.units.scales import round_scales

_LONGEST = 0.34  # of the page's height, that a vector is drawn
_CLOSE, _SHORTER = 0.4, 1.5  # at joints within this part of the figure, vectors are so many times shorter
_THIN, _LONGER = 0.15, 1.6  # where so small a part is transmitted, they are so many times longer
_AMPLE = 140.0
_ENOUGH = 170.0  # a larger mechanism would only dwarf its vectors
_TOO_LONG = 0.7
_ON_THE_AXIS = 4.0  # millimetres
_BESIDE = 6.0  # millimetres from the axis of slip, for an arrow that would lie along it
_LONG = 30.0  # millimetres of vector, a third of which is enough for a label
_AXIS_NAME = 28.0  # the width of one
_OVERRUN = 8.0  # millimetres that an axis runs past the last thing on it


def section(context: SheetContext, outcome: Outcome[list[Resolved]]) -> Section:
    solved, joints = context.solved, outcome.record
    only_guides = all(resolved.joint.on_fixed_guide for resolved in joints)
    heading = "Velocities by components" if only_guides else "Velocities of slip and transmission"
    scale = context.scales[VIEW] = _velocity_scale(context, joints)

    def draw(figure: Figure) -> None:
        draw_mechanism(figure, solved.mechanism, solved.space.frames, drive=False)
        inker = _ComponentInker(context, figure, scale)
        for resolved in joints:
            if resolved.drawn:
                inker.resolve(resolved)
        for point, tip in _on_levers(context, joints).items():
            inker.velocity_of(point, tip)
        inker.finish()
        draw_drives(figure, Pose(solved.mechanism, solved.space.frames), angles=True)
        settle_overlaps(figure)

    diagram = Diagram(
        "components",
        heading,
        draw,
        mechanism_places(solved.mechanism, solved.space.frames),
        scale=context.style.options.space_scale,
        key="sheet.space_scale",
        ample=_AMPLE,
        most=_ENOUGH,
        vectors=(scale, "velocity"),
    )
    # A velocity that no step works out is measured on the polygon.
    others = {quantity.name for quantity in solved.problem.find if quantity.kind in ("v", "omega")}
    others -= {row.name for row in outcome.results}
    quotes = INSTANT_DIAGRAMS[:2] if others or any(resolved.quotes_polygon for resolved in joints) else ()
    text: list[Block] = [Steps("components", "Steps")]
    figures = diagram, _scale_bar(scale)
    # On a fixed guide nothing is transmitted, and the slip is the block's velocity over again.
    guides = [resolved.joint.name for resolved in joints if resolved.joint.on_fixed_guide]
    idle = {f"{kind}_{name}" for name in guides for kind in ("slip", "transmission")}
    found = {point for resolved in joints if resolved.written for point in resolved.points}
    idle |= {f"v_{point}" for resolved in joints for point in resolved.points - found}
    rows = [row for row in outcome.results if row.name not in idle - context.answers]
    return Section(heading, [diagram], rows, outcome.checks, text=text, quotes=quotes, figures=figures)


def vector_tips(context: SheetContext, joints: list[Resolved], scale: float) -> list[complex]:
    """Where the velocities end on a space diagram of this scale."""
    board, stretch = context.solved.board, scale / _velocity_scale(context, joints)
    return [complex(board[at] + board[tip] * stretch) for at, tip in _vectors(context, joints)]


def _vectors(context: SheetContext, joints: list[Resolved]) -> Iterator[tuple[Ref, Ref]]:
    """Each velocity or component that is drawn, with the point that it starts from."""
    points = context.solved.space.points
    for resolved in (each for each in joints if each.drawn):
        for side in filter(None, (resolved.first, resolved.second)):
            yield from ((resolved.joint.at, tip) for tip in (side.tip, side.along, resolved.common))
        if end := resolved.rod_end:
            yield points[end.pin.name.point], end.pin.tip
    yield from ((points[point], tip) for point, tip in _on_levers(context, joints).items())


def _on_levers(context: SheetContext, joints: list[Resolved]) -> dict[str, Ref]:
    """The velocities asked for that are worked out from a lever's angular velocity, by their points."""
    rows = {row.name: row.ref for row in context.solved.outcome(METHODS["components"]).results}
    at_joints = {point for resolved in joints for point in resolved.points}
    points = (point for point in context.solved.space.points if point not in at_joints)
    return {point: tip for point in points if (tip := rows.get(f"v_{point}")) is not None}


def scale_of_velocities(context: SheetContext, joints: list[Resolved]) -> list[Block]:
    return [Heading("Scale of velocities"), _scale_bar(_velocity_scale(context, joints))]


def _scale_bar(scale: float) -> Diagram:
    return Diagram("components-inset", "", lambda figure: figure.reserve([0j]), [0j], "velocity", scale)


def _velocity_scale(context: SheetContext, joints: list[Resolved]) -> float:
    board, options, height = context.solved.board, context.style.options, context.style.area.height
    longest = max(abs(board[tip]) for _, tip in _vectors(context, joints))
    if context.spell.is_zero(longest, "velocity"):
        longest = context.solved.gauge.size("velocity") or 1.0
    across = (abs(board[each.common]) for each in joints if each.drawn and each.second)
    thin = any(0 < length < _THIN * longest for length in across)
    share = _LONGEST / _SHORTER if _are_close(context, joints) else _LONGEST * (_LONGER if thin else 1)
    usual = next(round_scales(longest / (share * height), thin))
    if options.velocity_scale and longest / options.velocity_scale > _TOO_LONG * height:
        asked, fits = (
            scale_text(s, "velocity", context.spell.units) for s in (options.velocity_scale, usual)
        )
        raise ScaleTooLarge(
            f"at {asked} the velocities do not fit beside the mechanism on {options.paper} paper.",
            f'Use "{fits}", which does, or leave the scale out.',
            key="sheet.velocity_scale",
            file=context.solved.problem.source,
        )
    return options.velocity_scale or usual


def _are_close(context: SheetContext, joints: list[Resolved]) -> bool:
    """Whether long vectors from one joint would run into those of the next."""
    solved = context.solved
    box = around(mechanism_places(solved.mechanism, solved.space.frames))
    refs = [each.joint.at for each in joints if each.drawn]
    refs += [
        solved.space.points[each.rod_end.pin.name.point] for each in joints if each.drawn and each.rod_end
    ]
    gaps = (abs(solved.board[a] - solved.board[b]) for a, b in combinations(refs, 2))
    return any(0 < gap < _CLOSE * max(box.width, box.height) for gap in gaps)


class _ComponentInker:
    """Vectors that coincide are drawn once, under all their names."""

    def __init__(self, context: SheetContext, figure: Figure, scale: float) -> None:
        self.board, self.figure, self.stretch = context.solved.board, figure, figure.scale / scale
        self._points, self._lines = context.solved.space.points, count(1)
        self._arrows: list[tuple[complex, complex, Pen, Tag, complex, list[Fact]]] = []

    def _next_line(self, step: int) -> Tag:
        return Tag("components", step, line=next(self._lines))

    def resolve(self, resolved: Resolved) -> None:
        figure, style, joint = self.figure, self.figure.style, resolved.joint
        at, way = complex(self.board[joint.at]), complex(self.board[joint.axis].direction)

        def place(ref: Ref) -> complex:
            return at + complex(self.board[ref]) * self.stretch

        if resolved.rod_end:
            self._rod_end(resolved.rod_end)
        sides = [side for side in (resolved.first, resolved.second) if side]
        tips = {side.body: place(side.tip) for side in sides}
        common, middle = place(resolved.common), (at + sum(tips.values())) / (len(tips) + 1)
        figure.tag = self._next_line(resolved.steps[0])._replace(guide=joint.base)
        figure.dot(at, Name(joint.letter))
        for side in sides:
            figure.dot(at, side.name)
        if resolved.second:
            self._axis(at, way, [place(side.along) for side in sides], "axis of slip")
            figure.tag = self._next_line(resolved.steps[0])._replace(guide=joint.base)
            self._axis(at, 1j * way, [common], "axis of transmission")
        elif resolved.rod_end:
            carried, part = place(resolved.rod_end.pin.along), Symbol("v", Name(joint.letter), None, "along")
            if abs(carried - tips[resolved.first.body]) > figure.mm(0.05):
                figure.tag = self._next_line(resolved.steps[0])
                self._arrow(at, carried, style.sliding._replace(width=0.5), part, middle)
                figure.line((carried, tips[resolved.first.body]), style.trial)
                figure.right_angle(carried, at, tips[resolved.first.body])
        for side, step in zip(sides, resolved.steps, strict=False):
            figure.tag = self._next_line(step)
            tip, along = tips[side.body], place(side.along)
            self._arrow(at, tip, style.result, Symbol("v", side.name), middle)
            if min(abs(tip - along), abs(tip - common)) > figure.mm(0.05):
                figure.tag = self._next_line(step)
                figure.line((along, tip, common), style.trial)
                figure.right_angle(along, at, tip)
        if joint.on_fixed_guide:
            return
        figure.tag = self._next_line(resolved.steps[0])
        if resolved.second:
            self._arrow(at, common, style.component, resolved.transmission_symbol, middle)
        figure.tag = self._next_line(resolved.steps[1])
        ends = tips.get(joint.base, at), tips.get(joint.rider, at)
        if (
            resolved.second
            and abs(common - at) < figure.mm(_ON_THE_AXIS)
            and abs(ends[1] - ends[0]) > figure.mm(_BESIDE)
        ):
            # It would lie on the velocities themselves.
            off = ((common - at) / way).imag if abs(common - at) > figure.mm(0.05) else way.real
            aside = 1j * way * figure.mm(math.copysign(_BESIDE, off))
            for end in ends:
                extension_line(figure, end, end + aside)
            ends = ends[0] + aside, ends[1] + aside
        self._arrow(*ends, style.sliding._replace(width=0.5), resolved.slip_symbol, middle)

    def velocity_of(self, point: str, tip: Ref) -> None:
        at = complex(self.board[self._points[point]])
        head, symbol = at + complex(self.board[tip]) * self.stretch, Symbol("v", Name(point))
        # It is only worked out, so it gives way to the vectors that are measured.
        if any(lines_cross((at, head), arrow[:2]) for arrow in self._arrows):
            return
        self.figure.tag = self._next_line(self.board.instruction_of(tip).number)
        self._arrow(at, head, self.figure.style.result, symbol, at)

    def _rod_end(self, end: RodEnd) -> None:
        figure, style, name = self.figure, self.figure.style, end.pin.name
        at = complex(self.board[self._points[name.point]])
        tip, along = (at + complex(self.board[ref]) * self.stretch for ref in (end.pin.tip, end.pin.along))
        across, middle = at + tip - along, (at + tip) / 2
        # The part across the rod is drawn only where it gives the rod's ω.
        parts = {"along": along} if end.omega is None else {"along": along, "across": across}
        figure.tag = self._next_line(end.step)
        self._arrow(at, tip, style.result, Symbol("v", name), middle)
        if min(abs(tip - along), abs(tip - across)) > figure.mm(0.05):
            figure.tag = self._next_line(end.step)
            figure.line((along, tip, across)[: 1 + len(parts)], style.trial)
            figure.right_angle(along, at, tip)
        for part, head in parts.items():
            self._arrow(at, head, style.sliding._replace(width=0.5), Symbol("v", name, None, part), middle)

    def _axis(self, at: complex, way: complex, reaches: list[complex], name: str) -> None:
        figure = self.figure
        along = [0.0, *(((point - at) / way).real for point in reaches)]
        low, high = min(along) - figure.mm(_OVERRUN), max(along) + figure.mm(_OVERRUN)
        if high < -low:
            way, low, high = -way, -high, -low
        high = max(high + figure.mm(4.0), figure.mm(22.0))
        for spot in sorted(((p - at) / way for p in figure.lettered_places), key=lambda spot: spot.real):
            # Beside a point's letter the name would seem to be that point's.
            if abs(spot - high) < figure.mm(_OVERRUN + 2):
                high = spot.real + figure.mm(_OVERRUN + 4)
        figure.line((at + way * low, at + way * high), figure.style.centre)
        figure.reserve(
            [at + way * high + figure.mm(_AXIS_NAME) * math.copysign(1, way.real)] * (abs(way.real) > 0.85)
        )
        figure.label(at + way * high, name, size=SMALL, colour=figure.style.grey, towards=way, optional=True)

    def _arrow(self, tail: complex, head: complex, pen: Pen, symbol: Fact, middle: complex) -> None:
        for start, end, _, _, _, symbols in self._arrows:
            if abs(start - tail) + abs(end - head) < self.figure.mm(1e-3):
                symbols += [] if symbol in symbols else [symbol]
                return
        self._arrows.append((tail, head, pen, self.figure.tag, (tail + head) / 2 - middle, [symbol]))

    def finish(self) -> None:
        figure = self.figure
        for tail, head, pen, figure.tag, outward, symbols in self._arrows:
            # Beside a steep vector a row of names would reach out to the links.
            equals = "\n= " if abs((head - tail).imag) > abs((head - tail).real) else " = "
            words = phrase(equals.join(["{}"] * len(symbols)), *symbols)
            if abs(head - tail) < figure.mm(1e-3):
                figure.notes.append(phrase("{} are zero." if symbols[1:] else "{} is zero.", listed(symbols)))
            if symbols[1:] and figure.mm(1e-3) <= abs(head - tail) <= figure.mm(_LONG):
                figure.arrow(tail, head, pen, symbols[-1], outward)
                figure.notes.append(phrase("\u00a0=\u00a0".join(["{}"] * len(symbols)) + ".", *symbols))
            elif symbols[1:] and abs(head - tail) > figure.mm(_LONG):
                # There is most room by its outer third, away from the joint.
                figure.arrow(tail, head, pen)
                figure.label_line(0.35 * tail + 0.65 * head, head, words, colour=pen.colour, towards=outward)
            else:
                figure.arrow(tail, head, pen, words, outward)
        figure.tag = UNTAGGED
