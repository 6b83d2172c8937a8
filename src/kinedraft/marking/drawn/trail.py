"""A reading of the page as far as it has got: the points and lines found, and what it has cost."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from kinedraft.board.facts import Ref
from kinedraft.board.geometry import dot
from kinedraft.marking.drawn.evidence import Station

CLEARLY = 2.0
UNSEEN = 3.5  # millimetres: a shorter line is lost among arrowheads, dots and the printed pole
READING = 0.2  # millimetres that the scan itself may add to a place
MISREAD = 15.0  # and the most by which a rule is misread
# The costs of a wrong line, of one that is faint or has another job already, and of one that is found.
_ERROR, DOUBTFUL, _EVIDENCE = 5.0, 0.5, -0.4
KEPT = 6  # readings carried along


class FoundLine(NamedTuple):
    """The stretch of a pencil line that does one job of the construction."""

    index: int  # type: ignore[assignment]
    start: complex
    end: complex
    step: int
    open: bool = False  # whether its length was to be found


class WrongLine(NamedTuple):
    step: int
    kind: str  # direction, length, sense, place, omitted, image or radius
    drawn: tuple[complex, complex]
    due: tuple[complex, complex]


class FoundPoint(NamedTuple):
    at: complex
    slack: tuple[complex, ...] = ()  # how far it may be from here, each way, where it could not be seen
    unmarked: complex = 0j  # the direction of a vector whose end is shown by nothing but the next line

    @property
    def reach(self) -> float:
        return max(self.slack_along(1), self.slack_along(1j))

    def slack_along(self, way: complex) -> float:
        return sum(abs(dot(way, each)) for each in self.slack)


class Followed(NamedTuple):
    """One reading of the page, in paper millimetres."""

    places: Mapping[Ref, FoundPoint]
    cost: float = 0.0
    miss: float = 0.0  # the greatest, in tolerances
    worst_step: int = 0
    lines: tuple[FoundLine, ...] = ()
    errors: tuple[WrongLine, ...] = ()
    unseen: frozenset[Ref] = frozenset()  # images that were not themselves measured
    done: int = 0  # findings
    hidden: tuple[FoundLine, ...] = ()  # lines that are taken to lie under print or other ink
    unmarked: int = 0  # a step in which nothing shows where a vector ends

    @property
    def worst(self) -> float:
        """A length that cannot be measured is for a person to decide."""
        return max(self.miss, 1.01 if self.unmarked else 0.0)

    def missing_by(self, miss: float, step: int, bonus: float = _EVIDENCE) -> Followed:
        worse = miss > self.miss
        return self._replace(
            cost=self.cost + miss * miss + bonus,
            miss=max(miss, self.miss),
            worst_step=step if worse else self.worst_step,
        )

    def joined_with(self, other: Followed, common: Followed) -> Followed:
        """With all that another reading has found since the two parted."""
        lines, own = other.lines[len(common.lines) :], self.lines[len(common.lines) :]
        shared = {line.index for line in lines} & {line.index for line in own}
        worse, unmarked = max(self, other, key=lambda each: each.miss), self.unmarked or other.unmarked
        return self._replace(
            cost=self.cost + other.cost - common.cost + DOUBTFUL * len(shared),
            miss=worse.miss,
            worst_step=worse.worst_step,
            lines=self.lines + lines,
            errors=self.errors + other.errors[len(common.errors) :],
            hidden=self.hidden + other.hidden[len(common.hidden) :],
            unmarked=unmarked,
        )

    def hiding(self, start: complex, end: complex, step: int, cost: float, is_open: bool = False) -> Followed:
        line = FoundLine(-1, start, end, step, is_open)
        return self._replace(cost=self.cost + cost, hidden=(*self.hidden, line))

    def unmarked_in(self, step: int) -> Followed:
        return self if self.unmarked else self._replace(unmarked=step, cost=self.cost + 1)

    def erring(self, error: WrongLine) -> Followed:
        return self._replace(cost=self.cost + _ERROR, errors=(*self.errors, error))


End = tuple[Followed, FoundPoint]  # a reading, and the point that it has come to


class DueVector(NamedTuple):
    """A leg as it is due on this student's paper."""

    way: complex
    length: float
    spread: float  # of its length, from the measurements behind it
    swing: float
    step: int

    def reversed(self) -> DueVector:
        return self._replace(way=-self.way)


def reward(station: Station) -> float:
    return _EVIDENCE - 0.15 * min(station.weight, 4)
