"""Another position of the linkage, drawn on the same frame as the space diagram."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Name, Ref, Span
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.motion import Frame
from kinedraft.mechanism.travel import drive_radius
from kinedraft.methods.records import Space

# From 0 to a whole turn; a hair under 0 is rounding, and stays there.
_FROM_ZERO = use.reckoning("from zero", lambda angle: (angle + 1e-9) % math.tau - 1e-9)


@dataclass
class Position:
    """Its moving points are lettered with its number: B₁, C₁; the stated instant is 0."""

    space: Space
    board: Board
    method: str
    number: int
    points: dict[str, Ref] = field(default_factory=dict)  # the moving ones
    axes: dict[str, Ref] = field(default_factory=dict)  # a Line along each body's +x
    travels: dict[str, Ref] = field(default_factory=dict)  # sliders' positions along their tracks

    def is_fixed(self, point: str) -> bool:
        return point in self.space.chain.bodies[GROUND]

    def at(self, point: str) -> Ref:
        return self.space.points[point] if self.is_fixed(point) else self.points[point]

    def name(self, point: str) -> Name:
        return Name(point, on=None if self.is_fixed(point) else self.number or None)

    def span(self, start: str, end: str) -> Span:
        return Span(self.name(start), self.name(end))

    @property
    def frames(self) -> dict[str, Frame]:
        """Where each of the bodies drawn lies."""
        frames = {}
        for name, body in self.space.mechanism.bodies.items():
            if name in self.axes and body.kind == "belt":
                run = self.board[self.axes[name]]
                frames[name] = Frame(complex(run.point), complex(run.direction))
            elif name in self.axes and body.points:
                point = next(p for p in body.points if p in self.points or self.is_fixed(p))
                turn = complex(self.board[self.axes[name]].direction)
                frames[name] = Frame(complex(self.board[self.at(point)]) - turn * body.points[point], turn)
        return frames

    def measure_drive(self) -> Ref:
        """The drive's angle as the file reckons it, or its position along a straight track."""
        mechanism, board = self.space.mechanism, self.board
        drive = mechanism.drives[0]
        if drive.slider is not None:
            travel, radius = self.travels[drive.slider], drive_radius(mechanism)
            return (
                board.do(_FROM_ZERO, board.do(use.QUOTIENT, travel, board.given(radius)))
                if radius
                else travel
            )
        way = board.given(mechanism.bodies[drive.body].direction(drive.start, drive.end))
        line = board.do(use.SIGHT, board.given(0j), self.axes[drive.body], way)
        return board.do(_FROM_ZERO, board.do(use.ANGLE, self.space.axes[GROUND], line))
