"""The verdict on each diagram of a script. Where the evidence is weak it is left to a person."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from kinedraft.board.facts import Ref
from kinedraft.board.geometry import Line, cross, meet
from kinedraft.marking.drawing import HandDrawing, Rules
from kinedraft.marking.drawn import reasons
from kinedraft.marking.drawn.evidence import Evidence
from kinedraft.marking.drawn.overlay import first_astray, true_images, true_lines
from kinedraft.marking.drawn.plan import plan_of, spreads
from kinedraft.marking.drawn.searching import DrawingSearch, PageReading, WayOfDrawing
from kinedraft.marking.drawn.strays import RULED, doubt_from_strays, explained, is_blank, unexplained
from kinedraft.marking.drawn.trail import UNSEEN, WrongLine
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.marking.hand import Scales
from kinedraft.marking.mistakes import spoiled_drawings
from kinedraft.marking.targets import NumberedStep
from kinedraft.page.code import DRAWINGS, Anchor
from kinedraft.scans.model import Pencilwork
from kinedraft.solution.solved import Solved

_BETTER = 1.0  # the cost by which one reading must beat another of the same lines
_PLAINLY = 1.5  # tolerances by which the true drawing must be missed, where a known mistake fits


class DrawnPage(NamedTuple):
    work: Pencilwork
    anchors: Sequence[Anchor]
    known: bool = True  # whether all the print was taken away


class _Decided(NamedTuple):
    mark: DrawingMark
    reading: PageReading


class DrawingJudge:
    """For one printed question. The mistaken drawings and the tolerances are worked out once."""

    def __init__(self, solved: Solved, scales: Scales, to_scale: bool, rules: Rules) -> None:
        self.solved, self.scales, self.to_scale, self.rules = solved, scales, to_scale, rules
        self._plan = cache(plan_of)
        if "klein" in scales:
            self._plan(solved, "klein")  # the board must be whole before it is replayed
        self._truth = HandDrawing(solved, scales, rules)
        self._spreads, self._mistaken = cache(self._find_spreads), cache(self._find_mistaken)

    def judge(self, pages: Sequence[DrawnPage]) -> dict[str, DrawingMark]:
        evidence = [Evidence(page.work) for page in pages]
        places = {anchor.view: (anchor, index) for index, page in enumerate(pages) for anchor in page.anchors}
        decided: dict[str, _Decided] = {}
        for view in (view for view in DRAWINGS if view in places):
            anchor, index = places[view]
            ways = self._ways(view, decided.get("velocity") if view == "acceleration" else None)
            search = DrawingSearch(
                evidence[index], anchor, self.to_scale, self._way(self._truth, view, False).size
            )
            decided[view] = self._decide(search, ways, pages[index].known)
        marks: dict[str, DrawingMark] = {}
        for view, (mark, reading) in decided.items():
            beside = [
                other.reading for v, other in decided.items() if v != view and places[v][1] == places[view][1]
            ]
            mark = self._among_the_rest(mark, reading, beside)
            before = marks.get("velocity")
            if (
                view == "acceleration"
                and mark.verdict == "wrong"
                and before
                and before.verdict == "unclear"
                and not mark.mistakes
            ):
                mark = mark.in_doubt(reasons.AFTER_UNCLEAR)
            marks[view] = self._measured(mark, reading, places[view][0])
        return marks

    def _find_spreads(self, solved: Solved, view: str, traced: bool | None) -> dict[Ref, float]:
        """`traced` says whether the velocity images are the student's own. With None, no image is."""
        views = [] if traced is None else [view, "velocity"] if traced else [view]
        plans = [self._plan(solved, each) for each in views]
        own = {finding.at for plan in plans for finding in plan.findings}
        return spreads(self._plan(solved, view), self.scales, self.rules.hand, self.to_scale, own)

    def _way(self, drawing: HandDrawing, view: str, traced: bool) -> WayOfDrawing:
        return WayOfDrawing(
            drawing, self._plan(drawing.solved, view), self._spreads(drawing.solved, view, traced)
        )

    def _find_mistaken(self, base: HandDrawing, view: str, traced: bool) -> list[WayOfDrawing]:
        """Each known mistake that shows on this diagram."""
        plan, found = self._plan(base.solved, view), []
        refs = [ref for f in plan.findings for ref in (f.at, *(leg.end for r in f.routes for leg in r.legs))]
        for mistake, drawing, _ in spoiled_drawings(base, self.solved, {}):
            if drawing.solved is base.solved:
                moves = [abs(drawing.exact[ref] - base.exact[ref]) for ref in refs]
                if max(moves, default=0.0) < 0.2 * self.scales[view] or not all(map(math.isfinite, moves)):
                    continue
            elif view == "klein" and self.to_scale:
                continue
            found.append(self._way(drawing, view, traced)._replace(mistake=mistake))
        return found

    def _ways(self, view: str, before: _Decided | None) -> list[WayOfDrawing]:
        """The right ones first. Sizes may follow from the student's own velocities, or be the true ones."""
        alone = [self._way(self._truth, view, False), *self._mistaken(self._truth, view, False)]
        if before is None or not before.reading.is_whole or before.mark.verdict == "blank":
            return alone
        way, follower, trace = before.reading
        earlier = {
            ref: follower.in_units(place.at) for ref, place in trace.places.items() if ref != way.plan.pole
        }
        wrong = bool(way.mistake or trace.errors)
        own = [self._way(way.drawing, view, True), *self._mistaken(way.drawing, view, True)]
        # A mistake in the velocities would have shown on their diagram.
        speeds = {each.mistake for each in self._mistaken(way.drawing, "velocity", False)}
        ids = {each.id for each in speeds if each} - {"wrong-sense", "ratio-inverted"}
        own = [each for each in own if not (each.mistake and each.mistake.id in ids)]
        own = [each._replace(earlier=earlier, either=not wrong, carried=wrong) for each in own]
        return [alone[0], *own] if wrong else own

    def _decide(self, search: DrawingSearch, ways: Sequence[WayOfDrawing], known: bool) -> _Decided:
        view, readings = search.anchor.view, search.at_the_pole(ways)
        begun = [reading for reading in readings if not reading.way.mistake]
        whole = [reading for reading in readings if reading.is_whole]
        if not any(reading.trace.worst <= 1 for reading in whole):
            moved = search.elsewhere(ways)
            whole = moved if not whole else whole + [each for each in moved if each.trace.worst <= 1]
        decided = self._between(view, whole) if whole else None
        if decided and (decided.reading.trace.worst <= 1 or not decided.mark.mistakes):
            return decided
        for errors in (1, 2) if known else ():
            if found := [reading for start in begun for reading in search.with_errors(start, errors)]:
                reading = min(found, key=lambda each: each.trace.cost + unexplained(each) / 10)
                if errors == 2 or not doubt_from_strays(reading, ()):
                    if decided and len(reading.trace.errors) > 1:
                        break
                    return _Decided(_with_an_error(view, reading), reading)
        if decided:
            return decided  # a known mistake, loosely drawn
        reading = max(begun, key=lambda each: len(each.lines))
        return _Decided(DrawingMark(view, "unclear", reasons.not_found(reading)), reading)

    def _between(self, view: str, whole: Sequence[PageReading]) -> _Decided | None:
        """The verdict, where the true drawing or a mistaken one is there from end to end."""
        ranked = sorted(whole, key=lambda reading: (reading.trace.worst > 1, reading.trace.cost))
        right = next((reading for reading in ranked if not reading.way.mistake), None)
        slips = [reading for reading in ranked if reading.way.mistake]
        fitting = [reading for reading in slips if reading.trace.worst <= 1]
        if (
            right
            and fitting
            and len(fitting[0].trace.unseen) < len(right.trace.unseen)
            and _is_optional(right, fitting[0])
        ):
            right = None  # it was right only by passing over an image that is there, in the wrong place
        if right and right.trace.worst <= 1:
            mark = DrawingMark(view, "right", carried=right.way.carried)
            for slip in fitting:
                lines = slip.follower.evidence.lines
                own = [lines[k] for k in slip.lines - explained(right) if lines[k].length > RULED]
                # The same lines at another scale are a likely slip, though each miss is small.
                margin = _BETTER if slip.follower.scale == right.follower.scale else 0.0
                if (
                    not any(line.faint for line in own)
                    if own
                    else slip.trace.cost < right.trace.cost - margin
                ):
                    return _Decided(mark.in_doubt(reasons.also_fits(slip)), right)
            return _Decided(mark, right)
        if right and (not fitting or right.trace.worst < _PLAINLY):
            return _Decided(DrawingMark(view, "unclear", reasons.borderline(right)), right)
        best = slips[0]
        equal = [
            each.way.mistake for each in fitting or slips if each.trace.cost < best.trace.cost + 2 * _BETTER
        ]
        mistakes = tuple({mistake.id: mistake for mistake in reversed(equal) if mistake}.values())[::-1]
        if not fitting and best.trace.worst > _PLAINLY:
            return None
        sure = len(mistakes) == 1 and bool(fitting)
        return _Decided(
            DrawingMark(view, "wrong", reasons.known_mistake(mistakes, sure), mistakes, sure), best
        )

    def _among_the_rest(
        self, mark: DrawingMark, reading: PageReading, beside: Sequence[PageReading]
    ) -> DrawingMark:
        """What the other lines on the page do to a verdict."""
        others = {index for other in beside if other.is_whole for index in explained(other)}
        if reading.is_whole and reading.lines <= others:
            return (
                mark.in_doubt(reasons.SHARED) if mark.verdict == "wrong" or len(reading.lines) < 3 else mark
            )
        if reading.is_whole:
            doubt = doubt_from_strays(reading, others) if mark.verdict != "unclear" else ""
            return mark.in_doubt(doubt) if doubt else mark
        return DrawingMark(mark.view, "blank", reasons.BLANK) if is_blank(reading, beside) else mark

    def _measured(self, mark: DrawingMark, reading: PageReading, anchor: Anchor) -> DrawingMark:
        """With the student's images, and the true diagram laid from their pole at their scale."""
        way, follower, trace = reading
        places = {ref: place.at for ref, place in trace.places.items() if ref not in trace.unseen}
        if mark.view == "klein" and "Q" in way.plan.images and trace.done > 1:
            chord = [
                line
                for line in trace.lines
                if line.open and line.step == way.plan.step_of(way.plan.images["N"])
            ]
            rod = way.drawing.exact[way.plan.findings[0].routes[1].open or Ref(0)]
            for line in chord[-1:]:
                drawn = Line(line.start, follower.evidence.way(line.index))
                places[way.plan.images["Q"]] = meet(
                    drawn, Line(places.get(way.plan.images["M"], follower.on_paper(rod.point)), rod.direction)
                )
        if not reading.is_whole and follower.scale != anchor.scale:
            places = {}  # the scale is only a guess
        images = {
            key: follower.in_units(places[ref]) for key, ref in way.plan.images.items() if ref in places
        }
        truth = self._way(self._truth, mark.view, False)
        own_scale = follower.scale if reading.is_whole else anchor.scale
        scale = own_scale if 0.2 < own_scale / anchor.scale < 5 else anchor.scale
        laid = replace(follower, drawing=self._truth, plan=truth.plan, scale=scale)
        if mark.mistakes:
            line, due = first_astray(
                reading, replace(laid, earlier=way.earlier if way.drawing.solved is self.solved else {})
            )
            mark = replace(
                mark, step=NumberedStep(mark.view, line.step), wrong_line=(line.start, line.end), due_line=due
            )
        return replace(
            mark,
            scale=own_scale,
            points={way.plan.names[key]: image for key, image in images.items()},
            images=images if way.drawing.solved is self.solved and reading.is_whole else {},
            measured=tuple(map(follower.on_paper, images.values())),
            true_lines=tuple(true_lines(laid)),
            true_images=tuple(true_images(laid, self._spreads(self.solved, mark.view, None), anchor.scale)),
        )


def _is_optional(right: PageReading, slip: PageReading) -> bool:
    passed_over = right.trace.unseen - slip.trace.unseen
    return slip.way.plan is right.way.plan and any(
        f.optional
        and f.at in passed_over
        and abs(slip.trace.places[f.at].at - right.trace.places[f.at].at) > UNSEEN
        for f in right.way.plan.findings
    )


def _with_an_error(view: str, reading: PageReading) -> DrawingMark:
    errors, first = reading.trace.errors, reading.trace.errors[0]
    thin = reading.trace.worst > _PLAINLY or len(reading.lines) < 2 * len(errors)
    if thin or any(_may_be_misread(reading.follower.evidence, error) for error in errors):
        return DrawingMark(view, "unclear", reasons.perhaps_wrong(first))
    step = NumberedStep(view, first.step)
    return DrawingMark(
        view, "wrong", reasons.wrong_line(first), step=step, wrong_line=first.drawn, due_line=first.due
    )


def _may_be_misread(evidence: Evidence, error: WrongLine) -> bool:
    """Whether the right line may be there too, and was only too faint or broken to follow."""
    (start, end), drawn = error.due, error.drawn[1]
    if error.kind not in ("direction", "place", "omitted"):
        return False
    length = abs(end - start)
    if error.kind != "omitted" and any(station.weight >= 1 for station in evidence.stations_near(end, 1.5)):
        return True  # the student has marked the true crossing
    if evidence.ink_along(start, end, 1.0) > 0.2 * length or evidence.bare(start, end) < 0.2 * length:
        return True
    # A line of the right direction through the same crossing: the other is then only a join.
    ways = (
        evidence.way(each.index)
        for each in evidence.passing(drawn, 1.0)
        if evidence.lines[each.index].length > RULED
    )
    return error.kind == "direction" and any(abs(cross(way, (end - start) / length)) < 0.02 for way in ways)
