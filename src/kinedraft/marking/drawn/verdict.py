"""What is decided about one diagram of one script."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, replace
from typing import Literal, NamedTuple

from kinedraft.frozen import frozen
from kinedraft.marking.mistakes import Mistake
from kinedraft.marking.targets import NumberedStep

Segment = tuple[complex, complex]  # in paper millimetres


class TrueImage(NamedTuple):
    """On the student's paper."""

    name: str
    at: complex
    tolerance: float  # within which a good hand puts it


@frozen
class DrawingMark:
    view: str
    verdict: Literal["right", "wrong", "unclear", "blank"]
    reason: str = ""  # in sentences
    mistakes: tuple[Mistake, ...] = ()  # several where they fit equally
    sure: bool = False  # whether its one mistake is stated as fact
    step: NumberedStep | None = None  # the first wrong one
    carried: bool = False  # right only as it follows from the student's own wrong velocity diagram
    scale: float = 0.0  # that it was drawn to
    points: Mapping[str, complex] = field(default_factory=dict)  # each image found, by name, in SI units
    images: Mapping[str, complex] = field(default_factory=dict)  # the same by key, if on the true mechanism
    measured: tuple[complex, ...] = ()  # the same on paper
    wrong_line: Segment | None = None  # or, if it is unclear, the line in doubt
    due_line: Segment | None = None  # where that line should be, from the student's own earlier lines
    true_lines: tuple[Segment, ...] = ()
    true_images: tuple[TrueImage, ...] = ()

    def in_doubt(self, reason: str) -> DrawingMark:
        """Left to a person, with what was measured and nothing that was concluded."""
        return replace(
            self,
            verdict="unclear",
            reason=reason,
            mistakes=(),
            sure=False,
            step=None,
            carried=False,
            wrong_line=None,
            due_line=None,
        )
