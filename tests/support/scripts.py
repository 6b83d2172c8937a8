"""Simulated scripts: a question sheet, and what a student drew on it, rightly or with one mistake."""

import cmath
import math
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from kinedraft.board.geometry import Line
from kinedraft.board.marks import Dot
from kinedraft.export.pdf import pdf_bytes
from kinedraft.marking.drawing import HandDrawing, Rules
from kinedraft.marking.drawn.judge import DrawingJudge, DrawnPage
from kinedraft.marking.mistakes import spoiled_drawings
from kinedraft.page.code import Anchor
from kinedraft.page.items import CircleShape, groups
from kinedraft.scans.model import PencilLine, Pencilwork
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.catalogue import KLEIN
from support.pencil import Student

VIEWS = ("velocity", "acceleration", "klein")


class Room(NamedTuple):
    page: int
    at: complex  # on the paper
    scale: float
    point: complex = 0j  # the point of the board that is there


class Paper:
    """A problem's question sheet, and where on it each diagram goes, as a student sees from the print."""

    def __init__(self, solved, to_scale=True):
        self.solved, self.to_scale, self.rooms, self.scales = solved, to_scale, {}, {}
        self.document = question_document(solved, to_scale)
        self.pdf = pdf_bytes(self.document)
        for number, page in enumerate(self.document.pages):
            for group in (group for group in groups(page.items) if group.scale):
                dots = [
                    item
                    for item in group.items
                    if isinstance(item, CircleShape) and (item.pole or item.point)
                ]
                point = (
                    solved.board[solved.space.points[dots[0].point.split()[0]]]
                    if dots and dots[0].point
                    else 0j
                )
                if dots:
                    self.rooms.setdefault(group.view, Room(number, dots[0].centre, group.scale, point))
        if "klein" in solved.problem.methods:
            solved.outcome(KLEIN)
            self.rooms.setdefault("klein", self.rooms.get("space"))
        self.rooms.setdefault("space", self.rooms.get("klein"))
        self.scales = {view: room.scale for view, room in self.rooms.items()}
        self.views = [view for view in VIEWS if view in self.rooms]
        self.truth = HandDrawing(solved, self.scales, Rules())

    def slips(self):
        """Every known mistake, as its id and its drawing."""
        return [(each.mistake.id, each.drawing) for each in spoiled_drawings(self.truth, self.solved, {})]

    def slip(self, name):
        return next(drawing for each, drawing in self.slips() if each == name)

    def blunder(self, view, rng):
        """A drawing with one line turned, or one vector of the wrong length: no known mistake."""
        board = self.solved.board
        steps = [(ref, step) for ref, step in enumerate(board.steps) if step.view == view]
        ref, step = rng.choice(
            [
                (r, s)
                for r, s in steps
                if s.instrument.action in ("set-square", "lay-off") or s.instrument.action == "compass"
            ]
        )
        sign = rng.choice([-1, 1])
        if step.instrument.action == "compass":
            longer = sign * rng.uniform(4, 10) * self.scales[view]
            return self.truth.spoiled({ref: lambda circle, _: circle._replace(radius=circle.radius + longer)})
        if step.instrument.action == "lay-off":
            stretch = sign * rng.uniform(4, 12) * self.scales[view]
            return self.truth.spoiled(
                {
                    ref: lambda at, values: (
                        at + stretch * values[step.inputs[0]].direction if board[step.inputs[1]] else at
                    )
                }
            )
        turn = cmath.rect(1, sign * math.radians(rng.uniform(4, 25)))
        return self.truth.spoiled({ref: lambda line, _: Line(line.point, line.direction * turn)})

    def script(self, habits, rng, drawing=None, scales=None, shift=0j, views=None):
        """The strokes on each page, and where each named image was put, in paper millimetres by view."""
        drawing, scales = drawing or self.truth, {**self.scales, **(scales or {})}
        if "klein" in self.views:
            drawing.solved.outcome(KLEIN)
        student = Student(drawing.board, scales, habits, rng, drawing.spoils, not self.to_scale)
        pages, images = [[] for _ in self.document.pages], {}
        for view in views or self.views:
            room = self.rooms[view]
            origin = room.at + (0 if view == "klein" else shift)
            pages[room.page] += student.draw(view, origin, room.point)
            unplotted = student.reordering(view).unplotted
            images[view] = {
                name: origin + (student.values[ref] - room.point) / scales[view]
                for name, ref in lettered(drawing.board, view).items()
                if ref not in unplotted
            }
        return pages, images


def lettered(board, view):
    marks = (
        mark for step in board.instructions if step.method == view for on, mark in step.marks if on == view
    )
    dots = (
        mark
        for mark in marks
        if isinstance(mark, Dot) and mark.name and not (mark.name.literal or mark.name.trial)
    )
    return {f"{dot.name.point}{dot.name.on or ''}": dot.at for dot in dots}


def as_read(strokes):
    """What a perfect reader would make of them, to test the judge without pictures."""
    firm = max((stroke.dark for stroke in strokes), default=1)
    straight = [stroke for stroke in strokes if len(stroke.points) == 2]
    lines = [
        PencilLine(*s.points, s.dark < 0.3 * firm) for s in straight if abs(s.points[1] - s.points[0]) > 2
    ]
    dots = (s.points[0] for s in straight if s.points[0] == s.points[1])
    arcs = (PencilLine(*ends) for s in strokes if len(s.points) > 100 for ends in pairwise(s.points[::5]))
    barbs = Counter(s.points[0] for s in straight if 0 < abs(s.points[1] - s.points[0]) < 4)
    tips = (tip for tip, count in barbs.items() if count > 1)
    return Pencilwork(tuple(lines), tuple(dots), tuple(arcs), tips=tuple(tips))


def judged(paper, pages):
    """The verdicts on those strokes, by view."""
    anchors = [[] for _ in pages]
    for view in paper.views:
        room = paper.rooms[view]
        pivot = (
            paper.solved.board[paper.solved.outcome(KLEIN).record.figure.points["O"].at]
            if view == "klein"
            else 0j
        )
        anchors[room.page].append(Anchor(view, room.at + (pivot - room.point) / room.scale, room.scale))
    judge = DrawingJudge(paper.solved, paper.scales, paper.to_scale, Rules())
    return judge.judge(
        [DrawnPage(as_read(strokes), each) for strokes, each in zip(pages, anchors, strict=True)]
    )
