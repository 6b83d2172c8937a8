"""From the readings of a page to a verdict. Where the evidence is weak it is left to a person."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import product
from operator import itemgetter
from typing import NamedTuple

from kinedraft.board.geometry import cross
from kinedraft.marking.drawn import reasons
from kinedraft.marking.drawn.blank import has_traces, is_blank
from kinedraft.marking.drawn.circles import stray_arcs, unseen_circle
from kinedraft.marking.drawn.evidence import Evidence
from kinedraft.marking.drawn.loose_ends import astray
from kinedraft.marking.drawn.plan import with_images_unplotted
from kinedraft.marking.drawn.rivalry import BETTER, DISTINCT, passed_over, rivals
from kinedraft.marking.drawn.searching import DrawingSearch, PageReading, TooTangled, WayOfDrawing
from kinedraft.marking.drawn.strays import (
    RULED,
    doubt_from_strays,
    explained,
    has_spare_vector,
    leaves_much,
    length_of,
    may_be_chance,
    strays,
    unexplained,
)
from kinedraft.marking.drawn.trail import CLEARLY, MISREAD, UNSEEN, WrongLine
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.marking.mistakes import Mistake
from kinedraft.marking.targets import NumberedStep

_PLAINLY = 1.5  # tolerances by which the true drawing must be missed, where a known mistake fits


class Decision(NamedTuple):
    mark: DrawingMark
    reading: PageReading
    settled: bool = False  # whatever else is on the page


def decide(search: DrawingSearch, ways: Sequence[WayOfDrawing], known: bool) -> Decision:
    """`known` says that all the print was taken away, so that any other line is the student's."""
    try:
        return _decide(search, ways, known)
    except TooTangled:
        return Decision(
            DrawingMark(search.anchor.view, "unclear", reasons.TANGLED), search.unread(ways[0]), True
        )


def _decide(search: DrawingSearch, ways: Sequence[WayOfDrawing], known: bool) -> Decision:
    view, true = search.anchor.view, [way for way in ways if not way.mistake]
    if view == "klein" and (decided := _by_its_circles(search.at_the_pole(true)[0])):
        return decided
    whole = _whole(search, ways)
    decided = _between(view, whole, search.taken) if whole else None
    if decided and (decided.reading.trace.worst <= 1 or not decided.mark.mistakes):
        return decided
    begun = search.at_the_pole(true)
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


def _whole(search: DrawingSearch, ways: Sequence[WayOfDrawing]) -> list[PageReading]:
    """The readings from end to end. Rarer ways of drawing are tried until one fits."""
    plans = {way.plan: with_images_unplotted(way.plan) for way in ways}
    chained = [way._replace(plan=plan) for way in ways if (plan := plans[way.plan])]
    (true, slips), (true_chained, slips_chained) = _parted(ways), _parted(chained)
    printed = [search.anchor.scale]
    whole = _first_to_fit(search.at_the_pole, product((true, true_chained), (printed, ())))
    # Whatever the true drawing is allowed, so are its rivals.
    rivals = [*slips, *slips_chained] if any(each.way.plan not in plans for each in whole) else slips
    whole += _credible(search.at_the_pole(rivals, _scales_of(whole, printed)))
    if not _fitting(whole):
        whole += _credible(search.at_the_pole(slips_chained, printed))
    if _fitting(whole):
        return whole
    moved = _first_to_fit(search.elsewhere, product([[*true, *true_chained]], (printed, ())))
    if any(not search.turns_on_pole(reading) for reading in _fitting(moved)):
        moved += _credible(search.elsewhere(slips, _scales_of(moved, printed)))
    else:
        whole += _first_to_fit(search.at_the_pole, product((slips, slips_chained), [()]))
        if not _fitting([*whole, *moved]):
            moved += _credible(search.elsewhere(slips, ()))
    moved = [reading for reading in moved if not search.turns_on_pole(reading)]
    return whole + _fitting(moved) if whole else moved


def _first_to_fit(
    read: Callable[[Sequence[WayOfDrawing], Collection[float]], list[PageReading]],
    tries: Iterable[tuple[Sequence[WayOfDrawing], Collection[float]]],
) -> list[PageReading]:
    """The readings of each try in turn, until one accounts for the drawing."""
    whole: list[PageReading] = []
    for ways, scales in tries:
        whole += (found := _credible(read(ways, scales)))
        if any(not leaves_much(reading) for reading in _fitting(found)):
            break
    return whole


def _parted(ways: Sequence[WayOfDrawing]) -> tuple[list[WayOfDrawing], list[WayOfDrawing]]:
    return [way for way in ways if not way.mistake], [way for way in ways if way.mistake]


def _fitting(readings: Iterable[PageReading]) -> list[PageReading]:
    return [reading for reading in readings if reading.trace.worst <= 1]


def _scales_of(readings: Iterable[PageReading], more: Iterable[float]) -> list[float]:
    return list(dict.fromkeys([*more, *(reading.follower.scale for reading in readings)]))


def _credible(readings: Sequence[PageReading]) -> list[PageReading]:
    """A mistake that leaves something out can be found within almost any drawing, so it must be all of it."""
    whole = (reading for reading in readings if reading.is_whole)
    return [each for each in whole if not (leaves_much(each) if each.way.mistake else may_be_chance(each))]


def _by_its_circles(reading: PageReading) -> Decision | None:
    """The verdict on Klein's figure, if its first point is right and one of its circles is not."""
    for error, miss, alone in stray_arcs(reading) if reading.trace.done else ():
        # Where the first line is taken to lie under the printed crank, it may itself be the cause.
        seen = any(line.step < error.step for line in reading.trace.lines)
        if miss > CLEARLY and alone and seen:
            return Decision(_wrong_at("klein", error), reading, True)
        return Decision(_perhaps_wrong_at("klein", error), reading, True)
    return None


def _between(view: str, whole: Sequence[PageReading], taken: Collection[int]) -> Decision | None:
    """The verdict, where the true drawing or a mistaken one is there from end to end."""
    ranked = sorted(whole, key=lambda reading: (reading.trace.worst > 1, reading.trace.cost))
    rights = [reading for reading in ranked if not reading.way.mistake]
    if len(rights) > 1 and rights[0].follower.moved:  # a part of the drawing may fit from another corner
        rights.sort(key=lambda each: (each.trace.worst > 1, each.trace.cost + unexplained(each) / 15))
    right = rights[0] if rights else None
    slips = [reading for reading in ranked if reading.way.mistake]
    fitting = _fitting(slips)
    if right and (passed := [(slip, at) for slip in fitting for at in passed_over(right, slip)]):
        on = right.follower
        own = [(slip, at) for slip, at in passed if min(abs(at - point) for point in right.points) > 2]
        fitting = [slip for slip, at in own if on.evidence.has_dot(at) or on.is_joined(right.trace, at)]
        if not fitting:
            return Decision(DrawingMark(view, "unclear", reasons.also_fits(passed[0][0])), right)
        right = None
    if right and right.trace.worst <= 1:
        mark = DrawingMark(view, "right", carried=right.way.carried)
        rival = next((slip for slip in fitting if rivals(slip, right)), None)
        if rival is None:
            return Decision(mark, right)
        # A true drawing that needs another pole or scale gives way to a mistake that plainly does not.
        plainly = right.follower.assumed and rival.trace.cost < right.trace.cost - 2 * BETTER
        if rival.follower.assumed or not plainly:
            return Decision(mark.in_doubt(reasons.also_fits(rival)), right)
    elif right and (not fitting or right.trace.worst < _PLAINLY):
        step = right.trace.unmarked or right.trace.worst_step
        lines = [(line.start, line.end) for line in right.trace.lines if line.step == step]
        doubtful = lines[0] if len(lines) == 1 else None
        return Decision(DrawingMark(view, "unclear", reasons.borderline(right), wrong_line=doubtful), right)
    costs = [each.trace.cost + unexplained(each) / 15 for each in fitting or slips]
    likeliest = [
        each
        for cost, each in sorted(zip(costs, fitting or slips, strict=True), key=itemgetter(0))
        if cost < min(costs) + 2 * BETTER
    ]
    best = likeliest[0]
    if best.trace.worst > _PLAINLY:
        return None
    by_id: dict[str, Mistake] = {}
    for mistake in filter(None, (each.way.mistake for each in likeliest)):
        by_id.setdefault(mistake.id, mistake)
    mistakes = tuple(by_id.values())
    # Other lines may happen to suit some other scale or pole, and the stated ones are not read.
    sure = len(mistakes) == 1 and bool(fitting) and not best.follower.assumed
    sure = sure and length_of(best.follower.evidence, strays(best, taken)) < 0.2 * best.drawn_length
    return Decision(DrawingMark(view, "wrong", reasons.known_mistake(mistakes, sure), mistakes, sure), best)


def may_be_mismeasured(reading: PageReading, printed: float) -> bool:
    """Whether a drawing at another scale is also one at the sheet's, with one length misread."""
    change = abs(reading.follower.scale / printed - 1)
    known = (line for line in (*reading.trace.lines, *reading.trace.hidden) if not line.open)
    misses = [change * abs(line.end - line.start) for line in known]
    shown = [miss for miss in misses if miss > 0.7 * DISTINCT]
    return len(shown) == 1 and DISTINCT < shown[0] < MISREAD


def among_the_rest(mark: DrawingMark, reading: PageReading, beside: Sequence[PageReading]) -> DrawingMark:
    """What the other lines on the page do to a verdict. `beside` are the page's other diagrams."""
    if not reading.is_whole:
        if not is_blank(reading, beside):
            return mark
        if has_traces(reading, beside):
            return DrawingMark(mark.view, "unclear", reasons.TRACES)
        return DrawingMark(mark.view, "blank", reasons.BLANK)
    others = {index for other in beside if other.is_whole for index in explained(other)}
    if reading.lines <= others and (
        mark.verdict == "wrong" or reading.follower.assumed or len(reading.lines) < 3
    ):
        return DrawingMark(mark.view, "unclear", reasons.SHARED)
    if mark.verdict == "right" and (error := next(astray(reading), None)):
        return _perhaps_wrong_at(mark.view, error)
    doubt = doubt_from_strays(reading, others) if mark.verdict != "unclear" else ""
    if mark.verdict == "right" and not doubt:
        if mark.view != "klein":
            doubt = reasons.SPARE if has_spare_vector(reading, others) else ""
        elif circle := unseen_circle(reading):
            doubt = reasons.circle_not_found(circle.step, circle.radius)
    return mark.in_doubt(doubt) if doubt else mark


def _with_an_error(view: str, reading: PageReading) -> DrawingMark:
    errors, first = reading.trace.errors, reading.trace.errors[0]
    thin = reading.trace.worst > _PLAINLY or len(reading.lines) < 2 * len(errors)
    # One vector of some length suits one scale or another, so it cannot show that other lines are wrong.
    guessed = reading.follower.rescaled and sum(not line.open for line in reading.trace.lines) < 2
    if (
        thin
        or guessed
        or leaves_much(reading)
        or any(_may_be_misread(reading.follower.evidence, error) for error in errors)
    ):
        return _perhaps_wrong_at(view, first)
    plan = reading.way.plan
    if first.kind == "image" and all(f.optional for f in plan.findings if plan.step_of(f.at) == first.step):
        return _perhaps_wrong_at(view, first)  # nobody asked for that image, so the line may have another job
    return _wrong_at(view, first)


def _perhaps_wrong_at(view: str, error: WrongLine) -> DrawingMark:
    reason = reasons.perhaps_wrong(error)
    return DrawingMark(view, "unclear", reason, wrong_line=error.drawn, due_line=error.due)


def _wrong_at(view: str, error: WrongLine) -> DrawingMark:
    step = NumberedStep(view, error.step)
    return DrawingMark(
        view, "wrong", reasons.wrong_line(error), step=step, wrong_line=error.drawn, due_line=error.due
    )


def _may_be_misread(evidence: Evidence, error: WrongLine) -> bool:
    """Whether the right line may be there too, and was only too faint or broken to follow."""
    (start, end), drawn = error.due, error.drawn[1]
    if error.kind == "length" and 0 < (short := abs(end - start) - abs(drawn - start)) < 3 * UNSEEN:
        hidden = evidence.bare(drawn, end) < 0.15 * short and evidence.ink_along(drawn, end, 1.0) < short / 2
        if hidden:
            return True  # the rest of it may lie under print or lettering
    if error.kind not in ("direction", "place", "omitted"):
        # An arrowhead may hide a little, and a far longer line has some other job.
        return abs(drawn - end) < UNSEEN or (
            error.kind == "length" and abs(drawn - start) > 2.5 * abs(end - start)
        )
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
