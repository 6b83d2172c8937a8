"""Marks each diagram of a script, the accelerations from the student's own velocities."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from kinedraft.board.facts import Ref
from kinedraft.marking.drawing import HandDrawing, Rules
from kinedraft.marking.drawn import reasons
from kinedraft.marking.drawn.deciding import Decision, among_the_rest, decide, may_be_mismeasured
from kinedraft.marking.drawn.evidence import Evidence
from kinedraft.marking.drawn.following import follow
from kinedraft.marking.drawn.measuring import measured_places
from kinedraft.marking.drawn.overlay import first_astray, true_images, true_lines
from kinedraft.marking.drawn.plan import plan_of, spreads
from kinedraft.marking.drawn.searching import DrawingSearch, PageReading, WayOfDrawing
from kinedraft.marking.drawn.strays import explained
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.marking.hand import Scales
from kinedraft.marking.mistakes import spoiled_drawings
from kinedraft.marking.targets import NumberedStep
from kinedraft.page.code import DRAWINGS, Anchor
from kinedraft.scans.model import Pencilwork
from kinedraft.solution.solved import Solved


class DrawnPage(NamedTuple):
    work: Pencilwork
    anchors: Sequence[Anchor]
    known: bool = True  # whether all the print was taken away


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
        evidence = [Evidence(page.work, [anchor.at for anchor in page.anchors]) for page in pages]
        places = {anchor.view: (anchor, index) for index, page in enumerate(pages) for anchor in page.anchors}
        in_feet = self.solved.problem.sheet.units == "inch" and self.solved.mechanism.unit[0] == "ft"
        decided: dict[str, Decision] = {}
        for view in (view for view in DRAWINGS if view in places):
            anchor, index = places[view]
            ways = self._ways(view, decided.get("velocity") if view == "acceleration" else None)
            before = (each.reading for v, each in decided.items() if places[v][1] == index)
            taken = frozenset(k for reading in before if reading.is_whole for k in explained(reading))
            size = self._way(self._truth, view, False).size
            search = DrawingSearch(evidence[index], anchor, self.to_scale, size, taken, in_feet)
            decided[view] = decide(search, ways, pages[index].known)
        marks: dict[str, DrawingMark] = {}
        for view, (mark, reading, settled) in decided.items():
            beside = [
                other.reading for v, other in decided.items() if v != view and places[v][1] == places[view][1]
            ]
            mark = mark if settled else among_the_rest(mark, reading, beside)
            if mark.verdict == "right" and self._scale_is_in_doubt(view, decided):
                mark = mark.in_doubt(reasons.OTHER_SCALE)
            marks[view] = self._measured(mark, reading, places[view][0])
        if not {"velocity", "acceleration"} <= marks.keys():
            return marks
        alike = decided["velocity"].reading.way.drawing is decided["acceleration"].reading.way.drawing
        return _in_the_light_of_each_other(marks, alike)

    def _scale_is_in_doubt(self, view: str, decided: Mapping[str, Decision]) -> bool:
        """The velocity diagram's scale may be borne out by the accelerations, which are worked from it."""
        reading = decided[view].reading
        if view == "klein" or not may_be_mismeasured(reading, self.scales[view]):
            return False
        after = decided.get("acceleration") if view == "velocity" else None
        if after is None or after.mark.verdict == "unclear" or after.mark.carried:
            return True
        rival = replace(after.reading.follower, earlier=self._at_printed_scale(reading), either=False)
        trace = follow(rival)[0]
        return trace.done == after.reading.trace.done and trace.cost < after.reading.trace.cost + 1

    def _at_printed_scale(self, velocities: PageReading) -> dict[Ref, complex]:
        times = self.scales["velocity"] / velocities.follower.scale
        return {ref: times * at for ref, at in velocities.images.items()}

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

    def _ways(self, view: str, before: Decision | None) -> list[WayOfDrawing]:
        """The right ones first. Sizes may follow from the student's own velocities, or be the true ones."""
        alone = [self._way(self._truth, view, False), *self._mistaken(self._truth, view, False)]
        if before is None or not before.reading.is_whole or before.mark.verdict == "blank":
            return alone
        (way, follower, trace), earlier = before.reading, before.reading.images
        wrong = bool(way.mistake or trace.errors)
        own = [self._way(way.drawing, view, True), *self._mistaken(way.drawing, view, True)]
        # A mistake in the velocities would have shown on their diagram.
        speeds = {each.mistake for each in self._mistaken(way.drawing, "velocity", False)}
        ids = {each.id for each in speeds if each} - {"wrong-sense", "ratio-inverted"}
        own = [each for each in own if not (each.mistake and each.mistake.id in ids)]
        own = [each._replace(earlier=earlier, either=not wrong, carried=wrong) for each in own]
        doubted = way.mistake or may_be_mismeasured(before.reading, self.scales["velocity"])
        if doubted and follower.rescaled and way.drawing.solved is self.solved:
            # The same lines may be at the sheet's scale, with a first vector of the wrong length.
            rescaled = self._at_printed_scale(before.reading)
            own.append(self._way(self._truth, view, True)._replace(earlier=rescaled, carried=True))
        return [alone[0], *own] if wrong else own

    def _measured(self, mark: DrawingMark, reading: PageReading, anchor: Anchor) -> DrawingMark:
        """With the student's images, and the true diagram laid from their pole at their scale."""
        way, follower, _ = reading
        places = measured_places(reading)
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


def _in_the_light_of_each_other(marks: dict[str, DrawingMark], alike: bool) -> dict[str, DrawingMark]:
    """`alike` says that both polygons fit one replay, which bears out its mistake."""
    velocity, acceleration = marks["velocity"], marks["acceleration"]
    if velocity.verdict == "unclear" and acceleration.verdict == "wrong" and not acceleration.sure:
        acceleration = acceleration.in_doubt(reasons.AFTER_UNCLEAR)
    if len(velocity.mistakes) == 1 and alike and acceleration.carried and not velocity.sure:
        velocity = replace(velocity, sure=True, reason=reasons.known_mistake(velocity.mistakes, True))
    return marks | {"velocity": velocity, "acceleration": acceleration}
