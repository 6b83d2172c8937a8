"""A construction as a recorded program: steps worked as they are recorded, and replayed at will."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from kinedraft.board.facts import Fact, Phrase, Ref
from kinedraft.board.geometry import Value
from kinedraft.board.instruments import GIVEN, Instrument
from kinedraft.board.marks import Mark


class Step(NamedTuple):
    """One instrument applied to earlier steps. Values are in the SI unit of the view's quantity."""

    instrument: Instrument
    inputs: tuple[Ref, ...]
    view: str  # the diagram that it is done on, and so the scale of a hand's errors
    instruction: int  # index into Board.instructions
    tag: str = ""  # what it is, for whoever spoils or replaces it: "radial", "branch", "drive-speed"
    about: str = ""  # the body, slider or point that the tag concerns


@dataclass
class Instruction:
    """One numbered step of a method as the student reads it, with what it adds to each diagram."""

    method: str
    number: int  # from 1 within the method; 0 for work that needs no words
    sentences: list[Phrase] = field(default_factory=list)
    marks: list[tuple[str, Mark]] = field(default_factory=list)  # each with its view


# Given a step, its exact result and the values so far, the result to carry on with.
Alter = Callable[[Ref, Step, Value, list[Value]], Value]


class Board:
    """The record of every construction made for one problem."""

    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.values: list[Value] = []
        self.instructions = [Instruction("", 0)]
        self.view = "space"

    def __getitem__(self, ref: Ref) -> Value:
        return self.values[ref]

    def begin(self, method: str, view: str | None = None) -> None:
        """Start the method's next numbered instruction, on its own diagram unless another is named."""
        earlier = (i.number for i in reversed(self.instructions) if i.method == method and i.number)
        self.instructions.append(Instruction(method, next(earlier, 0) + 1))
        self.view = view or method

    def aside(self, method: str, view: str | None = None) -> None:
        """Start work that has no number and no sentence."""
        self.instructions.append(Instruction(method, 0))
        self.view = view or method

    def unwrite(self, first: int) -> None:
        """Take the words and marks from the instructions from this index on. Their values remain."""
        for instruction in self.instructions[first:]:
            instruction.number, instruction.sentences, instruction.marks = 0, [], []

    def given(self, value: Value, tag: str = "", about: str = "") -> Ref:
        return self._record(Step(GIVEN, (), self.view, len(self.instructions) - 1, tag, about), value)

    def do(self, instrument: Instrument, *inputs: Ref, view: str = "", tag: str = "", about: str = "") -> Ref:
        step = Step(instrument, inputs, view or self.view, len(self.instructions) - 1, tag, about)
        return self._record(step, instrument.apply(*[self.values[ref] for ref in inputs]))

    def _record(self, step: Step, value: Value) -> Ref:
        self.steps.append(step)
        self.values.append(value)
        return Ref(len(self.steps) - 1)

    def say(self, words: str, *facts: Fact) -> None:
        """Add a sentence to the current instruction; each `{}` takes a fact."""
        self.instructions[-1].sentences.append(Phrase(words, facts))

    def mark(self, *marks: Mark, view: str = "") -> None:
        self.instructions[-1].marks += [(view or self.view, mark) for mark in marks]

    def written(self, method: str) -> list[Instruction]:
        """The method's numbered instructions."""
        return [i for i in self.instructions if i.method == method and i.number]

    def instruction_of(self, ref: Ref) -> Instruction:
        return self.instructions[self.steps[ref].instruction]

    def tagged(self, tag: str) -> list[Ref]:
        return [Ref(index) for index, step in enumerate(self.steps) if step.tag == tag]

    def copy(self) -> Board:
        """A board to try something on. Nothing done there shows here."""
        other = Board()
        other.steps, other.values = list(self.steps), list(self.values)
        last = self.instructions[-1]
        current = Instruction(last.method, last.number, list(last.sentences), list(last.marks))
        other.instructions, other.view = [*self.instructions[:-1], current], self.view
        return other

    def leading_to(self, targets: Iterable[Ref]) -> list[Ref]:
        """The steps that the targets rest on, themselves included, in order."""
        needed = set(targets)
        for index in range(max(needed, default=-1), -1, -1):
            if index in needed:
                needed.update(self.steps[index].inputs)
        return sorted(needed)

    def replay(
        self,
        steps: Iterable[Ref] | None = None,
        replace: Mapping[Ref, Value] | None = None,
        alter: Alter | None = None,
    ) -> list[Value]:
        """Work the steps again (all of them by default), and return every value by its Ref.

        `replace` sets some steps' values outright, to arrays if many cases are wanted at once. `alter`
        may change each result as it is made. Steps left out keep their recorded values.
        """
        values = list(self.values)
        replace = replace or {}
        with np.errstate(all="ignore"):
            for ref in map(Ref, range(len(self.steps))) if steps is None else steps:
                step = self.steps[ref]
                if ref in replace:
                    values[ref] = replace[ref]
                elif step.instrument is not GIVEN:
                    values[ref] = step.instrument.apply(*[values[source] for source in step.inputs])
                if alter is not None:
                    values[ref] = alter(ref, step, values[ref], values)
        return values
