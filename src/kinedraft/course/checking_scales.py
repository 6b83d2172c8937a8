"""The scales that a drawing is marked at: the student's own, or else the sheet's."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from kinedraft.errors import ScaleTooLarge
from kinedraft.marking.targets import OTHER_METHODS, Target
from kinedraft.sheets.document import chosen_scales
from kinedraft.solution.catalogue import FORCES, FOUND_BY, INSTANT_DIAGRAMS, SYNTHESIS
from kinedraft.solution.solved import Solved

COARSEST = 2  # times the sheet's scale: a coarser one earns no wider a tolerance


def sheet_scales(
    solved: Solved, targets: Iterable[Target], printed: Mapping[str, float] | None = None
) -> dict[str, float]:
    """For each diagram that the targets are found on: as it was printed, or else as `draw` prints it."""
    drawn = solved.velocity and (solved.mechanism.has_instant or "velocity" in solved.problem.methods)
    views = [*INSTANT_DIAGRAMS[: 3 if drawn else 1]]
    views += [SYNTHESIS.name] if solved.mechanism.unknowns else []
    for target in targets:
        if target.view or target.kind in FOUND_BY:
            views.append(target.view or FOUND_BY[target.kind].name)
    views += [method for method in solved.problem.methods if method in OTHER_METHODS]
    usual = [method for method in solved.problem.methods if method in INSTANT_DIAGRAMS]
    scales = dict(printed) if printed else _laid_out(solved, usual) if usual else {}
    if printed and "space" in printed:
        # What has no room of its own on a paper is drawn on the mechanism.
        scales = {view: printed["space"] for view in views if view not in INSTANT_DIAGRAMS} | scales
    for view in dict.fromkeys(reversed(views)):
        if view not in scales:
            scales = _laid_out(solved, [view]) | scales
    # Under that name a student gives the scale of the force polygons, for which the sheet has no one scale.
    return {view: scales[view] for view in views if view in scales and view != FORCES.name}


def _laid_out(solved: Solved, methods: list[str]) -> dict[str, float]:
    options = solved.problem.sheet
    try:
        return chosen_scales(solved, methods)
    except ScaleTooLarge:
        pass
    # A scale that is too large for this paper may well have been drawn on a larger one.
    free = replace(options, space_scale=None, velocity_scale=None, acceleration_scale=None)
    fixed = {view: scale for view in INSTANT_DIAGRAMS if (scale := getattr(options, f"{view}_scale"))}
    return chosen_scales(solved, methods, free) | fixed


def with_own(sheet: Mapping[str, float], own: Mapping[str, float]) -> dict[str, float]:
    """A student's scale for the space diagram holds for all that is drawn on one."""
    space = own.get("space")
    return {
        view: space if space and view not in INSTANT_DIAGRAMS else scale for view, scale in sheet.items()
    } | {**own}


def capped(scales: Mapping[str, float], sheet: Mapping[str, float]) -> dict[str, float]:
    """The scales that set the tolerances."""
    limits = {view: COARSEST * scale for view, scale in sheet.items()}
    return {**scales} | {view: limit for view, limit in limits.items() if scales[view] > limit * (1 + 1e-9)}
