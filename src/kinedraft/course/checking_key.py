"""What an exam asks of marking: whether a variant can be drafted accurately, and its row of the key."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from kinedraft.answers.writing import csv_bytes
from kinedraft.course.checking_scales import sheet_scales
from kinedraft.marking.drawing import HandDrawing, Rules
from kinedraft.marking.targets import named
from kinedraft.mechanism.quantity import Quantity
from kinedraft.sheets.text.numbers import Units
from kinedraft.solution.solved import Solved


def hard_to_draw(
    solved: Solved, quantities: Sequence[Quantity], scales: Mapping[str, float] | None = None
) -> list[str]:
    """The names of those that a usual hand cannot draw accurately, at the sheet's scales unless told."""
    targets = [named(quantity) for quantity in quantities]
    expected = HandDrawing(solved, scales or sheet_scales(solved, targets), Rules()).expected(targets)
    return [target.name for target in targets if not ((found := expected[target]) and found.accurate)]


def units_of(solved: Solved) -> Units:
    return Units(solved.problem.sheet.units == "inch", solved.mechanism.unit)


def heading(name: str, unit: str) -> str:
    """A column's heading, in ASCII so that any program reads it."""
    unit = unit.replace("²", "^2").replace("°", "deg").replace("μ", "u")
    return f"{name} ({unit})" if unit else name


def key_row(solved: Solved, quantities: Sequence[Quantity]) -> dict[str, float]:
    """Each heading with its answer, to five figures. What turns is positive anticlockwise."""
    row, units = {}, units_of(solved)
    for quantity in quantities:
        result, (unit, size) = solved.result(quantity), units.unit(quantity.dimension)
        value = (
            0.0 if result.zero else abs(result.value) if isinstance(result.value, complex) else result.value
        )
        row[heading(quantity.name, unit)] = float(f"{value / size:.5g}")
    return row


def key_csv(rows: Mapping[str, Mapping[str, float]]) -> bytes:
    """A class file in which each variant, such as "001", is sat by a student of the same name."""
    headings = list(dict.fromkeys(name for row in rows.values() for name in row))
    table = [[variant, variant, *map(row.get, headings)] for variant, row in rows.items()]
    return csv_bytes([["student", "variant", *headings], *table])
