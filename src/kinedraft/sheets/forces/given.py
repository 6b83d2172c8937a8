"""The loads as a question gives them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from kinedraft.board.facts import Fact, Symbol, phrase
from kinedraft.mechanism.loads import Couple, GasLoad
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.forces.arrows import ForceInker, clearance, pen_of
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.statement.loads import as_stated, loads
from kinedraft.sheets.statement.referrer import Referrer
from kinedraft.sheets.text.rich import Rich
from kinedraft.sheets.unknowns import hidden_words
from kinedraft.solution.loading import settled_loading

_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def draw_given_loads(context: SheetContext, figure: Figure) -> None:
    """Those of both strokes, with their sizes as the file has them. Weights and inertia are the student's."""
    solved = context.solved
    pose, pen = Pose(solved.mechanism, solved.space.frames), pen_of(figure.style, "load")
    given = settled_loading(solved).loads
    inker = ForceInker(figure, solved.board, "", given)
    for load in sorted(given, key=lambda load: isinstance(load, Couple)):
        if isinstance(load, Couple):
            words = as_stated(abs(load.torque), load.unit)
            inker.couple_on(pose, load.body, load.torque, words)
        elif isinstance(load, GasLoad):
            slider = solved.mechanism.sliders[load.slider]
            at, way = pose.points[slider.pin], pose.frames[slider.block].turn * load.sense
            pressure = phrase("{} = {}", Symbol("p"), as_stated(load.pressure, load.unit))
            inker.arrow(at, way, pressure, pen, pose.middle, clearance(pose, slider.block, at, way))
        else:
            at, way = pose.points[load.at], load.way
            if load.towards:
                way = (pose.points[load.towards] - at) * load.size
            way /= abs(way)
            words = as_stated(abs(load.size), load.unit)
            inker.arrow(at, way, words, pen, pose.middle, clearance(pose, load.body, at, way))


def unstated_loads(context: SheetContext) -> Rich:
    """For a problem in the user's own words: the sentences with a number that those words do not have."""
    stated = set(_NUMBER.findall(context.solved.problem.text or ""))

    def sentences(own: SheetContext) -> Iterator[Fact]:
        loading = own.solved.mechanism.loading
        for words in loads(Referrer(own), loading) if loading else ():
            if set(_NUMBER.findall(own.spell.plain(words))) - stated:
                yield words

    if context.solved.problem.specification:
        return hidden_words(context, sentences)
    return context.spell.sentences(sentences(context))
