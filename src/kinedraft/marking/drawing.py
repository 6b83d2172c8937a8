"""One way of drawing a problem, true or with steps spoiled: its answers, and the tolerance of each."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import field
from typing import NamedTuple

import numpy as np

from kinedraft.board.board import Step
from kinedraft.board.facts import Ref
from kinedraft.board.geometry import Value
from kinedraft.errors import InputError
from kinedraft.frozen import frozen
from kinedraft.marking.hand import REPLAYS, Errors, Hand, Scales, scale_of
from kinedraft.marking.targets import Located, Target, locate
from kinedraft.mechanism.recognise import slider_crank
from kinedraft.solution.solved import Solved

HELD = 0.99  # of the replays lie within the tolerance
LEAST = 0.03  # of the value
ACCURATE = 0.2  # of the value: a wider band than this is too loose to mark by
_BY_FORMULA = 0.1  # of an engine's force: where its polygon gives a wider band, it is calculated
_LEAST_SWING = math.radians(3)

# Given a step's proper result and the values so far, what a student who errs there gets.
Spoil = Callable[[Value, list[Value]], Value]


@frozen
class Rules:
    hand: Hand = field(default_factory=Hand)
    share: float | None = None  # a fixed tolerance, as a share of the value, in place of the hand's
    require_sense: bool = False  # whether an ω or α is wrong without its sense


class Expected(NamedTuple):
    """A value with its tolerance. A vector is a complex number, and its tolerance is on its size."""

    value: complex
    tolerance: float
    way: complex | None = None  # the unit vector that a positive real value points along
    swing: float = 0.0  # the tolerance on a direction, in radians
    band: float = 0.0  # what the hand alone gives
    accurate: bool = True
    failed: float = 0.0  # the share of replays in which the construction does not close


def wrapped(angle: Value) -> Value:
    """Within half a turn either way."""
    return (angle + math.pi) % math.tau - math.pi


class HandDrawing:
    def __init__(
        self, solved: Solved, scales: Scales, rules: Rules, spoils: Mapping[Ref, Spoil] | None = None
    ) -> None:
        if solved.mechanism.loading and not spoils:
            from kinedraft.marking.loads import force_scales

            scales = {**scales, **force_scales(solved, scales.get("forces"))}
        self.solved, self.board, self.scales, self.rules = solved, solved.board, scales, rules
        self.spoils = spoils or {}
        self._located: dict[Target, Located | None] = {}
        self._values: dict[Target, complex | None] = {}
        self._expected: dict[Target, Expected | None] = {}
        self._exact: list[Value] = []

    def spoiled(self, spoils: Mapping[Ref, Spoil], scales: Scales | None = None) -> HandDrawing:
        other = HandDrawing(self.solved, scales or self.scales, self.rules, {**self.spoils, **spoils})
        other._located = self._located
        return other

    def admit(self, target: Target) -> None:
        """Raises InputError if the problem has no such thing."""
        if self._located.get(target) is None:
            self._located[target] = locate(self.solved, target)

    def located(self, target: Target) -> Located | None:
        if target not in self._located:
            try:
                self.admit(target)
            except InputError:
                # Another assembly may lack a point that the true drawing has.
                self._located[target] = None
        return self._located[target]

    @property
    def exact(self) -> list[Value]:
        """Every step's value with a perfect hand."""
        if not self.spoils:
            return self.board.values
        if len(self._exact) < len(self.board.steps):
            changed = set(self.spoils)
            for index, step in enumerate(self.board.steps):
                if not changed.isdisjoint(step.inputs):
                    changed.add(Ref(index))
            self._exact = self.board.replay(sorted(changed), alter=self._spoil)
        return self._exact

    def value(self, target: Target) -> complex | None:
        """With a perfect hand. None where this drawing gives no finite answer."""
        if target not in self._values:
            found = self.located(target)
            value = found and found.value
            if found and found.ref is not None and self.spoils:
                value = type(found.value)(self.exact[found.ref])
            self._values[target] = value if value is not None and math.isfinite(abs(value)) else None
        return self._values[target]

    def expected(self, targets: Iterable[Target]) -> Mapping[Target, Expected | None]:
        """One replay serves all the targets that are new."""
        new = [target for target in targets if target not in self._expected]
        if new:
            found = {t: at for t in new if self.value(t) is not None and (at := self.located(t))}
            values = self._replay([at.ref for at in found.values() if at.ref is not None])
            self._expected |= dict.fromkeys(new)
            for target, at in found.items():
                self._expected[target] = self._judge(target, at, None if at.ref is None else values[at.ref])
        return self._expected

    def _replay(self, refs: list[Ref], drawn: Collection[str] | None = None) -> list[Value]:
        """With a hand's errors in the steps of the `drawn` methods, or of all."""
        errors = Errors(self.board, self.exact, self.scales, self.rules.hand)

        def by_hand(ref: Ref, step: Step, value: Value, values: list[Value]) -> Value:
            value = self._spoil(ref, step, value, values)
            with_error = errors(ref, step, value, values)
            return with_error if drawn is None or self.board.instruction_of(ref).method in drawn else value

        return self.board.replay(self.board.leading_to(refs), alter=by_hand)

    def _calculated_band(self, ref: Ref, value: complex) -> float:
        """An engine's forces follow by trigonometry, so only its accelerations need be measured."""
        replays = np.broadcast_to(self._replay([ref], ("velocity", "acceleration", "klein"))[ref], REPLAYS)
        replays = replays[np.isfinite(replays)]
        return _held(abs(replays) - abs(value) if isinstance(value, complex) else replays - value)

    def _spoil(self, ref: Ref, step: Step, value: Value, values: list[Value]) -> Value:
        return self.spoils[ref](value, values) if ref in self.spoils else value

    def _judge(self, target: Target, at: Located, replays: Value) -> Expected:
        value = self.value(target)
        assert value is not None
        replays = np.broadcast_to(value if replays is None else replays, REPLAYS)
        replays = replays[np.isfinite(replays)]
        size, swing = abs(value), 0.0
        if isinstance(value, complex):
            band, swing = _held(abs(replays) - size), _held(np.angle(replays * value.conjugate()))
        elif target.dimension == "angle":
            band = _held(wrapped(replays - value))
            size = abs(wrapped(value)) if target.is_direction else size
        else:
            band = _held(replays - value)
        if target.kind.startswith("angle_"):
            band = _LEAST_SWING  # it is read from a graph
        speck = self._speck(target)
        zero = size <= 1e-6 * speck
        if zero:
            band = max(band, speck)
        elif band > _BY_FORMULA * size and at.ref is not None and self._is_of_an_engine(target):
            band = min(band, max(_BY_FORMULA * size, self._calculated_band(at.ref, value)))
        tolerance = max(band, LEAST * size)
        if self.rules.share is not None:
            tolerance = band if zero else self.rules.share * size
        # Zero has no share to take, and the size of a direction is only a matter of where it is taken from.
        whole = 50 / Hand.length * speck if zero else size
        whole = math.pi / 4 if target.is_direction else whole
        failed = 1 - len(replays) / REPLAYS
        accurate = failed <= 1 - HELD and band <= ACCURATE * whole
        return Expected(value, tolerance, at.way, max(swing, _LEAST_SWING), band, accurate, failed)

    def _is_of_an_engine(self, target: Target) -> bool:
        mechanism = self.solved.mechanism
        return target.dimension in ("force", "torque", "power") and slider_crank(mechanism) is not None

    def _speck(self, target: Target) -> float:
        """What a usual hand's error in one measurement comes to in the target's own unit."""
        if target.dimension == "angle":
            return Hand.angle
        if target.dimension in ("ratio", "count", "time"):
            return 0.01
        view = target.view or target.dimension.removeprefix("angular ")
        speck = Hand.length * scale_of(self.scales, view)
        if target.quantity is None or not target.dimension.startswith("angular"):
            return speck
        shape = self.solved.space.chain.bodies[(target.quantity.base or target.quantity).body or ""].values()
        return speck / (max(map(abs, shape)) or self.solved.mechanism.size)


def _held(errors: Value) -> float:
    if not len(errors):
        return 0.0
    rank = math.ceil(HELD * len(errors)) - 1
    return float(np.partition(abs(errors), rank)[rank])
