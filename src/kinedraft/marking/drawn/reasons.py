"""Why a drawing got its verdict, in sentences."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence

from kinedraft.marking.drawn.searching import PageReading
from kinedraft.marking.drawn.trail import WrongLine
from kinedraft.marking.mistakes import Mistake

BLANK = "No pencil is found in its place. A scan can lose very light pencil, so look at the paper."
TANGLED = "Its lines are so short or so close together that they can be read in too many ways."
TRACES = "There are only traces of pencil in its place. Look at the paper, or scan it again in grey."
OTHER_SCALE = (
    "It is right at a scale close to the sheet's. At the sheet's own scale, a vector has the wrong length. "
    "Look for a scale that the student has written down."
)
SPARE = "The true diagram is there, but so is a line from one of its points that is no part of it."
SHARED = "Its lines cannot be told from those of the other diagram."
AFTER_UNCLEAR = "It is not the true diagram, but it may follow from the velocity diagram, which is unclear."


def not_found(reading: PageReading) -> str:
    plan, done = reading.way.plan, reading.trace.done
    if done == len(plan.findings):
        return "The diagram is too small to be followed."
    finding = plan.findings[done]
    return (
        f"The lines that fix {plan.names.get(finding.key, finding.key)} in step "
        f"{plan.step_of(finding.at)} are not "
        "found. The drawing may be unfinished, too faint, or made in another way."
    )


def circle_not_found(step: int, radius: float) -> str:
    return f"The circle of step {step}, with a radius of {radius:.1f} mm, is not found."


def borderline(reading: PageReading) -> str:
    if step := reading.trace.unmarked:
        return f"In step {step}, a vector lies along another line, and its end is not marked."
    return f"Step {reading.trace.worst_step} is just outside the hand's tolerance."


def also_fits(slip: PageReading) -> str:
    assert slip.way.mistake is not None
    return f"The true diagram fits the lines, but so does the mistake {slip.way.mistake.id}."


def known_mistake(mistakes: Sequence[Mistake], sure: bool) -> str:
    if sure:
        return mistakes[0].lesson
    return f"The lines may come from {' or '.join(mistake.id for mistake in mistakes)}. {mistakes[0].lesson}"


def perhaps_wrong(error: WrongLine) -> str:
    return f"Step {error.step} may be wrong, but the lines do not show it clearly."


def wrong_line(error: WrongLine) -> str:
    drawn, due = (end - start for start, end in (error.drawn, error.due))
    if error.kind == "direction":
        turn = abs(cmath.phase((drawn / due) ** 2)) / 2
        return f"A line is {math.degrees(turn):.0f}° away from its true direction."
    return {
        "length": f"A vector is drawn {abs(drawn):.1f} mm long, where {abs(due):.1f} mm is due.",
        "sense": "A vector is drawn in the opposite sense.",
        "omitted": f"A vector {abs(due):.1f} mm long is left out.",
        "place": (
            f"A line passes {abs(error.drawn[0] - error.due[0]):.1f} mm from the "
            "point that it should go through."
        ),
        "radius": f"A circle is drawn with a radius of {abs(drawn):.1f} mm, where {abs(due):.1f} mm is due.",
        "image": f"An image is {abs(drawn - due):.1f} mm from its place on the link's image.",
    }[error.kind]
