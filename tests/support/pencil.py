"""A simulated student: what they draw on a question sheet, as strokes in paper millimetres.

The construction is replayed with a hand of its own, and inked from the board's marks. Nothing here is shared
with the code that reads or judges a scan.
"""

import cmath
import math
import random
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from kinedraft.board.geometry import Circle, Line
from kinedraft.board.marks import Dot, Outline, Ruled, Swung, Vector
from support.reordering import ORDERS, Reordering


class Stroke(NamedTuple):
    points: tuple
    dark: float = 0.7  # 1 is black
    width: float = 0.3


@dataclass(frozen=True)
class Habits:
    length: float = 0.5  # the most that a length is out, in mm
    degrees: float = 0.5
    overrun: tuple = (2.0, 12.0)  # of a construction line. Below 0 it stops short
    firm: float = 0.7
    light: float = 0.45  # construction lines
    width: float = 0.3
    joined: bool = True  # whether absolute vectors are drawn
    inked: bool = True  # whether a vector is drawn again over its construction line
    twice: float = 0.0  # the share of lines that are gone over
    heads: str = "open"  # or solid, or none
    dots: bool = True
    clear: float = 3.0  # of lettering from its point
    order: str = ""  # one of ORDERS, or else that of the worked solution
    rubbed: int = 1  # lines that were rubbed out
    broken: bool = False  # whether construction lines are dashed


def usual_habits(rng):
    firm = rng.uniform(0.5, 0.85)
    return Habits(
        overrun=(rng.uniform(0, 3), rng.uniform(4, 15)),
        firm=firm,
        light=firm * rng.uniform(0.55, 1),
        width=rng.uniform(0.22, 0.45),
        joined=rng.random() < 0.7,
        inked=rng.random() < 0.6,
        heads=rng.choice(["open", "open", "solid", "none"]),
        dots=rng.random() < 0.6,
        order=rng.choice(ORDERS) if rng.random() < 0.5 else "",
        rubbed=rng.randrange(3),
    )


def untidy_habits(rng):
    firm = rng.uniform(0.3, 0.8)
    return Habits(
        length=0.7,
        degrees=0.8,
        overrun=(-2.0, rng.choice([1, 10, 35])),
        firm=firm,
        light=firm * rng.uniform(0.35, 0.8),
        width=rng.uniform(0.18, 0.6),
        joined=rng.random() < 0.5,
        inked=rng.random() < 0.4,
        twice=0.4,
        heads=rng.choice(["open", "solid"]),
        dots=rng.random() < 0.5,
        clear=rng.uniform(0, 2),
        order=rng.choice(ORDERS) if rng.random() < 0.7 else "",
        rubbed=rng.randrange(2, 6),
        broken=rng.random() < 0.25,
    )


@dataclass
class Student:
    """`scales` are SI units to the millimetre, by view. `spoils` change steps, as a mistake does."""

    board: object
    scales: dict
    habits: Habits
    rng: random.Random
    spoils: dict = field(default_factory=dict)
    own_space: bool = False  # whether they draw the mechanism too, and take directions from that

    def __post_init__(self):
        self.values = self.board.replay(alter=self._by_hand)

    def _by_hand(self, ref, step, value, values):
        value = self.spoils[ref](value, values) if ref in self.spoils else value
        action, rng = step.instrument.action, self.rng
        if step.view == "space" and action != "measure" and not self.own_space:
            return value
        miss = rng.uniform(-1, 1) * self.habits.length * self.scales.get(step.view, self.scales["space"])
        if action in ("set-square", "protractor"):
            return Line(
                value.point,
                value.direction * cmath.rect(1, math.radians(rng.uniform(-1, 1) * self.habits.degrees)),
            )
        if action == "compass":
            return Circle(value.centre, value.radius + miss)
        if action == "lay-off" and abs(value - values[step.inputs[0]].point) > abs(miss):
            return value + miss * values[step.inputs[0]].direction
        if action == "copy":
            return value + miss * cmath.rect(0.7, rng.uniform(0, math.tau))
        return value + miss if action == "measure" else value

    def draw(self, view, origin, pole=0j):
        """The strokes of one diagram, with the board's point `pole` at `origin` on the paper."""
        habits, rng, strokes = self.habits, self.rng, []

        reordering, shift = self.reordering(view), 0j
        marks = reordering.marks

        def placed(value):
            return origin + (complex(value) + shift - pole) / self.scales[view]

        def at(ref):
            return placed(self.values[ref])

        for tail, head in reordering.added:
            strokes += self.line(placed(tail), placed(head), habits.firm)
        ruled = [
            (self.values[m.line].point, self.values[m.through[0]]) for m in marks if isinstance(m, Ruled)
        ]
        for mark in marks:
            if (shift := reordering.shift(mark)) is None:
                continue
            if isinstance(mark, Vector):
                tail, head = at(mark.tail), at(mark.head)
                ends = self.values[mark.tail], self.values[mark.head]
                under = ends in ruled or ends[::-1] in ruled
                if mark.role == "absolute" and not mark.link and not habits.joined and not under:
                    continue
                strokes += self.line(tail, head, habits.firm) if habits.inked or not under else []
                strokes += self.arrowhead(tail, head)
                if abs(head - tail) > 15 and rng.random() < 0.5:
                    strokes += self.lettering((tail + head) / 2, 3)
            elif isinstance(mark, Ruled):
                line = self.values[mark.line]
                start = placed(line.point)
                along = [0, *(((at(ref) - start) / line.direction).real for ref in mark.through)]
                low, high = (
                    end + sign * rng.uniform(*habits.overrun) * (1 if end else 0.4)
                    for end, sign in ((min(along), -1), (max(along), 1))
                )
                strokes += self.line(
                    start + line.direction * low, start + line.direction * high, habits.light, habits.broken
                )
            elif isinstance(mark, Outline):
                strokes += [
                    s for ends in pairwise(map(at, mark.corners)) for s in self.line(*ends, habits.light)
                ]
            elif isinstance(mark, Swung):
                centre, radius = self.values[mark.circle]
                rim = (placed(centre + cmath.rect(radius, k * math.tau / 180)) for k in range(181))
                strokes.append(Stroke(tuple(rim), habits.light, habits.width))
            elif isinstance(mark, Dot):
                # A point that is not joined up has to be marked somehow.
                strokes += (
                    [Stroke((at(mark.at),) * 2, habits.firm, 0.9)] if habits.dots or not habits.joined else []
                )
                strokes += self.lettering(at(mark.at), rng.choice([1, 2]))
        places = [point for stroke in strokes for point in stroke.points[:1]]
        for _ in range(habits.rubbed if places else 0):
            start = rng.choice(places)
            strokes.append(
                Stroke(
                    (start, start + cmath.rect(rng.uniform(15, 50), rng.uniform(0, math.tau))),
                    habits.firm * rng.uniform(0.08, 0.22),
                    0.6,
                )
            )
        return strokes

    def reordering(self, view):
        return Reordering(self.board, self.values, view, self.habits.order)

    def line(self, start, end, dark, broken=False):
        rng, width = self.rng, self.habits.width
        if abs(end - start) < 0.3:
            return []
        start, end = (point + complex(rng.gauss(0, 0.08), rng.gauss(0, 0.08)) for point in (start, end))
        if broken:
            count = math.ceil(abs(end - start) / 6)
            return [
                Stroke(
                    (
                        start + (end - start) * k / count,
                        start + (end - start) * min((k + 0.75) / (count - 0.25), 1),
                    ),
                    dark,
                    width,
                )
                for k in range(count)
            ]
        strokes = [Stroke((start, end), dark * rng.uniform(0.85, 1.1), width)]
        if rng.random() < self.habits.twice:
            again = tuple(point + complex(rng.gauss(0, 0.25), rng.gauss(0, 0.25)) for point in (start, end))
            strokes.append(Stroke(again, dark, width))
        return strokes

    def arrowhead(self, tail, head):
        if self.habits.heads == "none" or abs(head - tail) < 4:
            return []
        back = (tail - head) / abs(head - tail) * self.rng.uniform(2, 3.5)
        spreads = (-0.35, 0.35) if self.habits.heads == "open" else (-0.25, -0.17, -0.08, 0.08, 0.17, 0.25)
        return [
            Stroke((head, head + back * (1 + 1j * k)), self.habits.firm, self.habits.width) for k in spreads
        ]

    def lettering(self, near, letters):
        """Bowls and stems, of the size of handwriting."""
        rng, strokes = self.rng, []
        place = near + cmath.rect(self.habits.clear + rng.uniform(0, 2), rng.uniform(0, math.tau))
        for _ in range(letters):
            size, turn = rng.uniform(0.8, 1.4), rng.uniform(0, math.tau)
            bowl = tuple(place + cmath.rect(size, turn + k * 0.45) for k in range(rng.randrange(8, 15)))
            foot = place + rng.choice([-size, size]) - 1j * size
            stem = foot, foot + complex(rng.uniform(-0.5, 1.2), rng.uniform(2, 4.5))
            strokes += [Stroke(points, self.habits.firm, self.habits.width) for points in (bowl, stem)]
            place += 2.6
        return strokes


def scribble(rng, middle, count, reach=60):
    """A page covered in lines, half of them through one point."""
    strokes = []
    for number in range(count):
        start = middle + (cmath.rect(rng.uniform(0, reach), rng.uniform(0, math.tau)) if number % 2 else 0)
        way = cmath.rect(1, rng.uniform(0, math.tau))
        strokes.append(Stroke((start - way * rng.uniform(0, reach), start + way * rng.uniform(20, reach))))
    return strokes
