"""A solved problem as an animation."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import Motions
from kinedraft.board.facts import Name, Symbol
from kinedraft.errors import InputError, NotApplicable
from kinedraft.mechanism.travel import output_of
from kinedraft.methods.polygons.net import link_label
from kinedraft.page.animation import Animation, Trace
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.animation.linkage import linkage_scene
from kinedraft.sheets.animation.polygons import polygon_scene
from kinedraft.sheets.animation.scenes import lettering, one_frame, rounded
from kinedraft.sheets.animation.timeline import Timeline, timeline
from kinedraft.sheets.text.notation import Speller
from kinedraft.solution.solved import Solved

_COMPUTED = "Computed from the equations."
_AT_LIMITS = " Near a limit position the vectors grow without bound."
_ALONG = (("s", "length"), ("v", "velocity"), ("a", "acceleration"))
_ABOUT = (("θ", "angle"), ("ω", "angular velocity"), ("α", "angular acceleration"))


def animation(solved: Solved) -> Animation:
    """The whole cycle; or where there is none, the stated instant alone, with a note that says why."""
    mechanism, spell = solved.mechanism, Speller(solved)
    drive, graphs = None, []
    try:
        cycle = solved.cycle
    except InputError as reason:
        motions, note = one_frame(mechanism, solved.exact), f"It cannot be played: {reason.cause}"
        times = Timeline(np.zeros(1), np.ones(1), np.ones(1, bool), 0)
    else:
        slider = cycle.drive.slider
        times = timeline(cycle, mechanism.unit[1] if slider else math.radians(1))
        motions, note = cycle.at(times.values), _COMPUTED + (_AT_LIMITS if cycle.limits else "")
        if slider:
            drive = _trace(
                spell, Symbol("s", Name(mechanism.sliders[slider].pin)), mechanism.unit, times.values
            )
        else:
            link = f"{cycle.drive.start}{cycle.drive.end}" if cycle.drive.start else cycle.drive.body
            drive = _trace(spell, Symbol("θ", link), spell.units.unit("angle"), times.values)
        if cycle.periodic:
            # The last frame is a step short of the first.
            step = float(np.median(np.abs(np.diff(drive["values"]))))
            drive["span"] = (drive["span"][0], drive["span"][1] + step)
        graphs = list(_graphs(spell, motions, times))
    views = POLYGONS if mechanism.moves else ()
    return Animation(
        space=linkage_scene(mechanism, motions),
        polygons=[polygon_scene(spell, motions, view, times.senses, times.shown) for view in views],
        drive=drive,
        graphs=graphs,
        onward=int((times.senses > 0).sum()),
        stated=times.stated,
        note=note,
    )


def _graphs(spell: Speller, motions: Motions, times: Timeline) -> Iterator[Trace]:
    """The output's displacement, and its two rates if the drive has a speed."""
    solved = spell.solved
    try:
        output = output_of(solved.mechanism)
    except NotApplicable:
        return
    subject = Name(output.slider.pin) if output.slider else link_label(solved.space, output.body)
    place, speed, acceleration = (
        motions.sliders[output.slider.name] if output.slider else motions.bodies[output.body]
    )
    if not output.slider:
        place = place - math.tau * math.floor(place[times.stated] / math.tau)
    curves = [(place, None), (speed * times.senses, times.shown), (acceleration, times.shown)]
    kinds = (_ALONG if output.slider else _ABOUT)[: 3 if solved.mechanism.moves else 1]
    for (letter, dimension), (values, shown) in zip(kinds, curves, strict=False):
        if spell.is_zero(float(np.abs(values).max()), dimension):
            values = np.zeros_like(values)
        yield _trace(spell, Symbol(letter, subject), spell.units.unit(dimension), values, shown)


def _trace(
    spell: Speller, symbol: Symbol, unit: tuple[str, float], values: Array, shown: Array | None = None
) -> Trace:
    values = np.nan_to_num(values / unit[1])
    seen = values if shown is None else values[shown]
    size = float(np.abs(seen).max()) or 1.0
    low, high = rounded(np.array([seen.min(), seen.max()]), size)
    return Trace(
        label=lettering(spell.rich(symbol)), unit=unit[0], values=rounded(values, size), span=(low, high)
    )
