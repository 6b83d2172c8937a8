"""Whether a typed answer can have been read from the student's own drawing."""

from __future__ import annotations

import math
from collections.abc import Mapping

from kinedraft.marking.drawing import HandDrawing, Rules
from kinedraft.marking.drawn.plan import OwnValues, plan_of
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.marking.marker import Mark
from kinedraft.marking.targets import locate
from kinedraft.solution.solved import Solved

_SPARE = 1.5  # tolerances: the scan has errors too


def unsupported(solved: Solved, typed: Mark, drawings: Mapping[str, DrawingMark]) -> bool:
    """True only where that is certain: its diagram is blank, or was followed and gives another value."""
    drawing = drawings.get(typed.place.method) if typed.place else None
    if drawing is None or drawing.verdict == "unclear":
        return False
    images = {
        plan_of(solved, view).images[key]: at
        for view, mark in drawings.items()
        for key, at in mark.images.items()
    }
    located = locate(solved, typed.answer.target)
    if drawing.verdict == "blank":
        return abs(located.value) > typed.expected.tolerance
    if located.ref is None or not drawing.images:
        return False
    steps = set(solved.board.leading_to([located.ref]))
    wanted = steps.intersection(finding.at for finding in plan_of(solved, drawing.view).findings)
    if not wanted or not wanted <= images.keys():
        return False
    own = type(located.value)(OwnValues(HandDrawing(solved, {}, Rules()), images)[located.ref])
    tolerance = max(typed.expected.tolerance, 0.03 * abs(own))
    return (
        math.isfinite(abs(own))
        and typed.answer.miss(typed.expected._replace(value=own, tolerance=tolerance)) > _SPARE
    )
