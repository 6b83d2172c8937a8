"""A sketch of the two triangles that aim a line at a centre off the paper. Sizes are millimetres."""

from __future__ import annotations

from functools import partial

from kinedraft.board.facts import phrase
from kinedraft.methods.centres.records import Aim, centre_symbol
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.section import Diagram
from kinedraft.sheets.style import BODY

_FAR = 130 + 0j
_CORNERS = (12 + 15j, 17 - 15j, 0j)  # on the two lines, and at the near centre
_SECOND = 0.3  # of the way to the far centre
_ENDS = 52.0, 62.0  # of the two lines, and of the one that is found


def aim_diagram(aim: Aim) -> Diagram:
    note = "Matching sides are parallel. Not to scale."
    title = phrase("Step {}: aiming at {}", str(aim.step), centre_symbol(aim.far))
    return Diagram("centres-aim", title, partial(_draw, aim), note=note)


def _draw(aim: Aim, figure: Figure) -> None:
    style = figure.style

    def towards_far(start: complex, x: float) -> complex:
        return start + (_FAR - start) * (x - start.real) / (_FAR - start).real

    for corner, name in zip(_CORNERS, aim.lines, strict=False):
        start = towards_far(corner, 4.0)
        figure.line((start, towards_far(corner, _ENDS[0] + 8)), style.construction)
        figure.label_line(corner, towards_far(corner, _ENDS[0]), name, size=BODY, towards=1j * corner.imag)
    second = [corner + (_FAR - corner) * _SECOND for corner in _CORNERS]
    for triangle in (_CORNERS, second):
        figure.line(triangle, style.component, closed=True)
    figure.arrow(0j, complex(_ENDS[1]), style.result._replace(width=0.35))
    figure.dot(0j, centre_symbol(aim.start), colour=style.blue)
    figure.dot(second[2])
    words = phrase("to {}", centre_symbol(aim.far))
    figure.label(complex(_ENDS[1]), words, size=BODY, colour=style.blue, towards=1)
