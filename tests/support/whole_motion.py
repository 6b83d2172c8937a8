"""Problems for the methods that follow the whole motion, and their outcomes with every check passed."""

from kinedraft.problem.reader import loads
from kinedraft.sheets.text.notation import Speller
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve

TRIANGLE = """
    methods = ["mobility"]
    [ground]
    A = [0, 0]
    B = [100, 0]
    [links]
    AC = 80
    BC = 70
"""


def solved(text, *overrides):
    return solve(loads(text, overrides=overrides))


def checked(method, text, *overrides):
    """The method's outcome, which must agree with the equations."""
    outcome = solved(text, *overrides).outcome(METHODS[method])
    assert outcome.checks
    assert [check for check in outcome.checks if not check.ok] == []
    return outcome


def steps_text(solution, method):
    """Its written steps as plain words, at full size."""
    solution.outcome(METHODS[method])
    spell = Speller(solution, scale_of=lambda view: 0.001)
    steps = solution.board.written(method)
    return " ".join(spell.plain(words) for step in steps for words in step.sentences).replace("\u00a0", " ")


def slider_crank_text(crank, rod, offset=0, angle=30, line=0):
    return f"""
        [ground]
        O = [0, 0]
        [links]
        OA = {crank}
        AB = {rod}
        [sliders]
        B = {{ through = "O", angle = {line}, offset = {offset} }}
        [drive]
        link = "OA"
        angle = {angle + line}
    """


def quick_return_text(centres, crank, arm, rod, line=0, offset=0):
    """A lever pivoted `centres` below the crank drives a ram: a Whitworth if the crank is the longer."""
    return f"""
        [ground]
        Q = [0, 0]
        O = [0, {centres}]
        [links]
        OA = {crank}
        QA = "slotted"
        PR = {rod}
        [points]
        P = {{ on = "QA", along = {arm} }}
        [sliders]
        R = {{ through = "Q", angle = {line}, offset = {offset} }}
        [drive]
        link = "OA"
        angle = 50
    """
