"""From the readings of a page to a verdict. Where the evidence is weak it is left to a person."""

from __future__ import annotations

from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from kinedraft.board.geometry import cross
from kinedraft.marking.drawn import reasons
from kinedraft.marking.drawn.evidence import Evidence
from kinedraft.marking.drawn.searching import DrawingSearch, PageReading, WayOfDrawing
from kinedraft.marking.drawn.strays import (
    RULED,
    doubt_from_strays,
    explained,
    is_blank,
    leaves_much,
    length_of,
    strays,
    unexplained,
)
from kinedraft.marking.drawn.trail import UNSEEN, WrongLine
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.marking.mistakes import Mistake
from kinedraft.marking.targets import NumberedStep

_BETTER = 1.0  # the cost by which one reading must beat another of the same lines
_PLAINLY = 1.5  # tolerances by which the true drawing must be missed, where a known mistake fits


class Decision(NamedTuple):
    mark: DrawingMark
    reading: PageReading


def decide(search: DrawingSearch, ways: Sequence[WayOfDrawing], known: bool) -> Decision:
    """`known` says that all the print was taken away, so that any other line is the student's."""
    view, readings = search.anchor.view, search.at_the_pole(ways)
    begun = [reading for reading in readings if not reading.way.mistake]
    whole = _credible(readings)
    if not any(reading.trace.worst <= 1 for reading in whole):
        whole += [each for each in _credible(search.elsewhere(ways)) if each.trace.worst <= 1 or not whole]
    decided = _between(view, whole) if whole else None
    if decided and (decided.reading.trace.worst <= 1 or not decided.mark.mistakes):
        return decided
    # A known mistake that is only loosely drawn gives way to one wrong line that fits well, but not to two.
    for errors in () if not known else (1,) if decided else (1, 2):
        if found := [reading for start in begun for reading in search.with_errors(start, errors)]:
            reading = min(found, key=lambda each: each.trace.cost + unexplained(each) / 10)
            if decided and reading.trace.errors[0].kind == "sense" and reading.lines == decided.reading.lines:
                break
            if errors == 2 or not doubt_from_strays(reading, ()):
                return Decision(_with_an_error(view, reading), reading)
    reading = max(begun, key=lambda each: len(each.lines))
    return decided or Decision(DrawingMark(view, "unclear", reasons.not_found(reading)), reading)


def _credible(readings: Sequence[PageReading]) -> list[PageReading]:
    """A mistake that leaves something out can be found within almost any drawing, so it must be all of it."""
    return [each for each in readings if each.is_whole and not (each.way.mistake and leaves_much(each))]


def _between(view: str, whole: Sequence[PageReading]) -> Decision | None:
    """The verdict, where the true drawing or a mistaken one is there from end to end."""
    ranked = sorted(whole, key=lambda reading: (reading.trace.worst > 1, reading.trace.cost))
    right = next((reading for reading in ranked if not reading.way.mistake), None)
    slips = [reading for reading in ranked if reading.way.mistake]
    fitting = [reading for reading in slips if reading.trace.worst <= 1]
    if right and any(_passes_over(right, slip) for slip in fitting):
        right = None
    if right and right.trace.worst <= 1:
        mark = DrawingMark(view, "right", carried=right.way.carried)
        rival = next((slip for slip in fitting if _rivals(slip, right)), None)
        return Decision(mark.in_doubt(reasons.also_fits(rival)) if rival else mark, right)
    if right and (not fitting or right.trace.worst < _PLAINLY):
        return Decision(DrawingMark(view, "unclear", reasons.borderline(right)), right)
    costs = [each.trace.cost + unexplained(each) / 15 for each in fitting or slips]
    likeliest = [
        each
        for cost, each in sorted(zip(costs, fitting or slips, strict=True), key=itemgetter(0))
        if cost < min(costs) + 2 * _BETTER
    ]
    best = likeliest[0]
    if best.trace.worst > _PLAINLY:
        return None
    by_id: dict[str, Mistake] = {}
    for mistake in filter(None, (each.way.mistake for each in likeliest)):
        by_id.setdefault(mistake.id, mistake)
    mistakes = tuple(by_id.values())
    # A first vector of the wrong length may happen to suit some scale, and the stated one is not read.
    sure = len(mistakes) == 1 and bool(fitting) and "rpm-as-rad" not in by_id
    sure = sure and length_of(best.follower.evidence, strays(best)) < 0.2 * best.drawn_length
    return Decision(DrawingMark(view, "wrong", reasons.known_mistake(mistakes, sure), mistakes, sure), best)


def _passes_over(right: PageReading, slip: PageReading) -> bool:
    """Whether the true drawing fits only by leaving out an image that is there, in the mistaken place."""
    if slip.way.plan is not right.way.plan:
        return False
    skipped = (
        f.at for f in right.way.plan.findings if f.optional and f.at in right.trace.unseen - slip.trace.unseen
    )
    return any(abs(slip.trace.places[ref].at - right.trace.places[ref].at) > UNSEEN for ref in skipped)


def _rivals(slip: PageReading, right: PageReading) -> bool:
    """Whether a mistake has firm lines of its own, or fits the same lines better."""
    lines = slip.follower.evidence.lines
    if own := [lines[k] for k in slip.lines - explained(right) if lines[k].length > RULED]:
        return not any(line.faint for line in own)
    # Another scale has been paid for in its cost already.
    margin = _BETTER if slip.follower.assumed == right.follower.assumed else 0.0
    return slip.trace.cost < right.trace.cost - margin


def among_the_rest(mark: DrawingMark, reading: PageReading, beside: Sequence[PageReading]) -> DrawingMark:
    """What the other lines on the page do to a verdict. `beside` are the page's other diagrams."""
    if not reading.is_whole:
        return DrawingMark(mark.view, "blank", reasons.BLANK) if is_blank(reading, beside) else mark
    others = {index for other in beside if other.is_whole for index in explained(other)}
    if reading.lines <= others and (
        mark.verdict == "wrong" or reading.follower.assumed or len(reading.lines) < 3
    ):
        return DrawingMark(mark.view, "unclear", reasons.SHARED)
    doubt = doubt_from_strays(reading, others) if mark.verdict != "unclear" else ""
    return mark.in_doubt(doubt) if doubt else mark


def _with_an_error(view: str, reading: PageReading) -> DrawingMark:
    errors, first = reading.trace.errors, reading.trace.errors[0]
    thin = reading.trace.worst > _PLAINLY or len(reading.lines) < 2 * len(errors)
    if (
        thin
        or leaves_much(reading)
        or any(_may_be_misread(reading.follower.evidence, error) for error in errors)
    ):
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
