"""The forces at each step of a sweep."""

from __future__ import annotations

import numpy as np

from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.equations import Array
from kinedraft.analytic.equilibrium import equilibrium
from kinedraft.mechanism.loads import Loading

_BATCH = 2048  # steps solved at a time, which bounds the working memory


def force_columns(
    cycle: Cycle, loading: Loading, drives: Array, joints: bool
) -> dict[tuple[str, ...], Array]:
    """Each column under its kind and names; NaN at a toggle. Without `joints`, only those of the drives."""
    table: dict[tuple[str, ...], Array] = {}
    for begin in range(0, len(drives), _BATCH):
        part = slice(begin, begin + _BATCH)
        forces = equilibrium(cycle.mechanism, loading, cycle.at(drives[part]))
        columns = {("drive", str(index)): effort for index, effort in enumerate(forces.drives)}
        columns["power", ""] = forces.power
        unknown = dict.fromkeys(columns, forces.unbounded)
        for pin, bodies in forces.pins.items() if joints else ():
            columns |= {(f"pin {pin}", body): force for body, force in bodies.items()}
        for name, (force, couple) in forces.guides.items() if joints else ():
            columns |= {("guide", name): force, ("couple", name): couple}
        columns |= {("contact", name): force for name, force in forces.contacts.items() if joints}
        for key, column in columns.items():
            table.setdefault(key, np.empty(len(drives), column.dtype))
            nothing = complex(np.nan, np.nan) if np.iscomplexobj(column) else np.nan
            table[key][part] = np.where(
                unknown.get(key, forces.unbounded | forces.redundant), nothing, column
            )
    return table
