"""Inking a construction's marks on a figure, and showing it at any stage."""

from __future__ import annotations

import cmath
from bisect import bisect
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from kinedraft.board.board import Board, Instruction
from kinedraft.board.facts import Fact, Ref, phrase
from kinedraft.board.instruments import SAME_LINE
from kinedraft.board.marks import Dot, Mark, Outline, RightAngle, Ruled, Swung, Vector
from kinedraft.page.items import BLACK, UNTAGGED, Group, Item, Pen, Tag, Text
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.vectors import Arrow, draw_vectors

_OVERRUN = 5.0  # millimetres that a construction line runs past its intersection
_ARC = 7.5  # either side of the point that an arc finds


def marks_of(board: Board, view: str, methods: Collection[str] | None = None) -> list[tuple[Tag, Mark]]:
    """The marks on a view, each with the step that makes it; only those of some methods if they are named."""
    return [
        (Tag(step.method, step.number, line=line), mark)
        for step in board.instructions
        if (methods is None or step.method in methods) and any(on == view for on, _ in step.marks)
        for (on, mark), line in zip(step.marks, _line_numbers(board, step), strict=True)
        if on == view
    ]


def _line_numbers(board: Board, step: Instruction) -> list[int]:
    """The lines of a step are counted as they were constructed. A point goes with the line that fixes it."""
    made = [(_made_at(board, mark), index) for index, (_, mark) in enumerate(step.marks)]
    lines = sorted(when for when in made if not isinstance(step.marks[when[1]][1], Dot | RightAngle))

    def number(when: tuple[Ref, int], mark: Mark) -> int:
        if isinstance(mark, Dot):
            crossed = board.steps[mark.at].instrument.action == "intersect"
            return min(max(bisect(lines, (mark.at, -1)) + (not crossed), 1), len(lines))
        return bisect(lines, when)

    return [number(when, mark) for when, (_, mark) in zip(made, step.marks, strict=True)]


def _made_at(board: Board, mark: Mark) -> Ref:
    if isinstance(mark, Dot):
        return mark.at
    if isinstance(mark, Vector):
        return max(mark.tail, mark.head)
    if isinstance(mark, Ruled):
        # To ink a line from another of its points does not rule it anew.
        step = board.steps[mark.line]
        return step.inputs[1] if step.instrument is SAME_LINE else mark.line
    if isinstance(mark, Swung):
        return mark.circle
    return max(mark.corners if isinstance(mark, Outline) else (mark.corner, mark.first, mark.second))


def mark_places(board: Board, marks: Iterable[tuple[Tag, Mark]]) -> list[complex]:
    """The points that the marks reach, for a diagram's extent."""
    return [complex(place) for _, mark in marks for place in _places(board, mark)]


def _places(board: Board, mark: Mark) -> Iterator[complex]:
    if isinstance(mark, Dot):
        yield board[mark.at]
    elif isinstance(mark, Vector):
        yield from (board[mark.tail], board[mark.head])
    elif isinstance(mark, Ruled):
        yield from (board[mark.line].point, *(board[ref] for ref in mark.through))
    elif isinstance(mark, RightAngle):
        yield board[mark.corner]
    elif isinstance(mark, Outline):
        yield from (board[ref] for ref in mark.corners)
    elif isinstance(mark, Swung) and mark.through is None:
        centre, radius = board[mark.circle]
        yield from (centre + radius * way for way in (1, 1j, -1, -1j))
    elif isinstance(mark, Swung) and mark.reaching:
        (centre, radius), (start, sweep) = board[mark.circle], _arc_of(board, mark)
        yield from (centre + cmath.rect(radius, start + sweep * k / 8) for k in range(9))


def _arc_of(board: Board, mark: Swung) -> tuple[float, float]:
    """Where the arc between its points starts, and its sweep."""
    assert mark.through is not None
    centre = board[mark.circle].centre
    arm = board[mark.through] - centre
    angles = [0.0, *(cmath.phase((board[ref] - centre) / arm) for ref in mark.reaching)]
    return cmath.phase(arm) + min(angles), max(angles) - min(angles)


def draw_marks(
    figure: Figure,
    board: Board,
    marks: Iterable[tuple[Tag, Mark]],
    letters: Mapping[tuple[Ref, Ref], Fact] | None = None,
    spare: Collection[tuple[Ref, Ref]] = (),
    asked: Collection[tuple[Ref, Ref]] = (),
) -> None:
    """Thin lines go under the vectors, which have the `letters` of their ends. A `spare` may go unnamed."""
    marks = _equals_joined(figure, board, list(marks))
    places, arrows = mark_places(board, marks), []
    for tag, mark in sorted(marks, key=lambda tagged: _level(tagged[1])):
        figure.tag = tag._replace(guide=getattr(mark, "link", ""))
        if isinstance(mark, Dot):
            figure.dot(board[mark.at], mark.name, mark.point)
        elif isinstance(mark, Vector):
            style = figure.style
            pen = {"absolute": style.result, "sliding": style.sliding}.get(mark.role, style.component)
            ends, absolute = (complex(board[mark.tail]), complex(board[mark.head])), mark.role == "absolute"
            key = mark.tail, mark.head
            arrow = Arrow(*ends, mark.label, pen, figure.tag, absolute, (letters or {}).get(key))
            arrows.append(arrow._replace(spare=key in spare, asked=key in asked))
        elif isinstance(mark, Ruled):
            _ruled(figure, board, mark)
        elif isinstance(mark, Swung):
            _swung(figure, board, mark)
        elif isinstance(mark, RightAngle):
            figure.right_angle(board[mark.corner], board[mark.first], board[mark.second])
        else:
            _outline(figure, board, mark)
    draw_vectors(figure, arrows, sum(places) / max(len(places), 1))
    figure.tag = UNTAGGED


def _equals_joined(figure: Figure, board: Board, marks: list[tuple[Tag, Mark]]) -> list[tuple[Tag, Mark]]:
    """Vectors that lie one on another share a label, which goes with the last of them."""
    latest: dict[tuple[int, ...], tuple[int, Vector, list[Fact]]] = {}
    for index, (tag, mark) in enumerate(marks):
        if isinstance(mark, Vector) and mark.label is not None:
            ends = (board[ref] / figure.mm(1e-3) for ref in (mark.tail, mark.head))
            key = tuple(round(part) for end in ends for part in (end.real, end.imag))
            labels = [mark.label]
            if key in latest:
                before, other, earlier = latest[key]
                marks[before] = marks[before][0], replace(other, label=None)
                labels = list(dict.fromkeys(earlier + labels))
                role = "absolute" if other.role == "absolute" else mark.role
                mark = replace(mark, label=phrase(" = ".join(["{}"] * len(labels)), *labels), role=role)
                marks[index] = tag, mark
            latest[key] = index, mark, labels
    return marks


def _level(mark: Mark) -> int:
    return (2 if mark.role == "absolute" else 1) if isinstance(mark, Vector) else 0


def _ruled(figure: Figure, board: Board, mark: Ruled) -> None:
    point, way = board[mark.line]
    reaches = [((board[ref] - point) / way).real for ref in mark.through]
    overrun = figure.mm(_OVERRUN)
    low, high = min([0.0, *(r - overrun for r in reaches)]), max([0.0, *(r + overrun for r in reaches)])
    figure.line((point + way * low, point + way * high), figure.style.construction)


def _swung(figure: Figure, board: Board, mark: Swung) -> None:
    centre, radius = board[mark.circle]
    if radius < figure.mm(0.01):
        return
    if mark.through is None:
        figure.circle(centre, radius, figure.style.construction)
    else:
        half = min(figure.mm(_ARC) / radius, 0.6)
        start, sweep = _arc_of(board, mark)
        figure.arc(centre, radius, start - half, min(sweep + 2 * half, cmath.tau), figure.style.construction)


def _outline(figure: Figure, board: Board, mark: Outline) -> None:
    style, corners = figure.style, [complex(board[ref]) for ref in mark.corners]
    pens = {
        "image": Pen("component", 0.25, style.grey),
        "construction": style.construction,
        "trial": style.trial,
    }
    if any(abs(a - b) > figure.mm(0.01) for a, b in pairwise(corners)):
        # The image of a plate is shaded as the plate is.
        plate = mark.role == "image" and len(corners) > 3 and mark.corners[0] == mark.corners[-1]
        if plate and style.tint:
            figure.line(corners[1:], Pen("component"), True, style.tint, solid=False)
            figure.sink_shading()
        figure.line(corners, pens[mark.role])


def at_stage(items: Iterable[Item], method: str, first: int, last: int, colour: str) -> tuple[Item, ...]:
    """A finished diagram as it stands after the method's step `last`, with steps from `first` picked out."""
    kept: list[Item] = []
    for item in items:
        if isinstance(item, Group):
            kept.append(item._replace(items=at_stage(item.items, method, first, last, colour)))
        elif item.tag.method != method or item.tag.number < first:
            kept.append(item)
        elif item.tag.number <= last:
            # A heavier line may touch its label, so weight does the work only where colour cannot.
            width = item.pen.width + 0.2 if colour == BLACK else max(item.pen.width, 0.3)
            pen = item.pen._replace(colour=colour, width=item.pen.width and width)
            if not isinstance(item, Text) and getattr(item, "fill", "") == item.pen.colour:
                item = item._replace(fill=colour)  # type: ignore[call-arg]
            kept.append(item._replace(pen=pen))
    return tuple(kept)
