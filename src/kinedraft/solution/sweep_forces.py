"""The forces at each step of a sweep."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.equilibrium import equilibrium
from kinedraft.analytic.forces import force_value
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.recognise import slider_crank
from kinedraft.methods.forces.engine import ENGINE_SYMBOLS
from kinedraft.solution.forces import contact_quantities, drive_quantities
from kinedraft.solution.gauge import named_quantity
from kinedraft.solution.instant import Instant
from kinedraft.solution.loading import settled_loading

_BATCH = 2048  # steps solved at a time, which bounds the working memory


class SweptForces:
    def __init__(self, instant: Instant) -> None:
        self.mechanism, self.cycle, self.loading = instant.mechanism, instant.cycle, settled_loading(instant)
        # A chain that is redundant only at a change point is not so in two positions taken at random.
        tried = self.cycle.low + (self.cycle.high - self.cycle.low) * np.array([0.3183, 0.5772])
        self.redundant = bool(equilibrium(self.mechanism, self.loading, self.cycle.at(tried)).redundant.all())
        self._of_drives = drive_quantities(self.mechanism)
        self._of_joints = [] if self.redundant else list(self._joints())

    def _joints(self) -> Iterator[Quantity]:
        mechanism = self.mechanism
        for pin, bodies in mechanism.carriers.items():
            if len(bodies) == 2:
                yield named_quantity("F", pin)
            yield from (named_quantity("F", pin, body, body) for body in bodies if bodies[1:])
        yield from (named_quantity(kind, name) for name in mechanism.sliders for kind in ("N", "couple"))
        for contact in mechanism.contacts:
            yield from contact_quantities(mechanism, contact)
        yield from (Quantity(kind, kind) for kind in ENGINE_SYMBOLS if slider_crank(mechanism))

    def columns(self, drives: Array) -> dict[str, Array]:
        """A vector has two, x and y. A force that a toggle leaves unbounded or unsettled is NaN."""
        parts: dict[str, list[Array]] = {}
        for begin in range(0, len(drives), _BATCH):
            motion = self.cycle.at(drives[begin : begin + _BATCH])
            forces = equilibrium(self.mechanism, self.loading, motion)
            unsettled = forces.unbounded | forces.redundant
            for quantities, unknown in ((self._of_drives, forces.unbounded), (self._of_joints, unsettled)):
                for quantity in quantities:
                    column = force_value(quantity, self.mechanism, motion, forces) * np.where(
                        unknown, np.nan, 1
                    )
                    column = column.view(float).reshape(-1, 2) if np.iscomplexobj(column) else column
                    parts.setdefault(quantity.name, []).append(column)
        return {name: np.concatenate(columns) for name, columns in parts.items()}
