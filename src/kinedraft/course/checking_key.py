"""What an exam asks of marking: whether a variant can be drafted accurately, and its answers for the key."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence

from kinedraft.answers.writing import Cell, csv_bytes
from kinedraft.course.checking_scales import sheet_scales
from kinedraft.course.likeness import Key, KeyedAnswer
from kinedraft.marking.drawing import Expected, HandDrawing, Rules
from kinedraft.marking.hand import Scales
from kinedraft.marking.targets import named
from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism
from kinedraft.mechanism.quantity import KINDS, Quantity
from kinedraft.sheets.text.numbers import Units
from kinedraft.solution.solved import Solved


def expected_answers(solved: Solved, scales: Scales | None = None) -> dict[Quantity, Expected | None]:
    """Of all that the problem asks for, by a usual hand, at the sheet's scales unless told."""
    targets = {quantity: named(quantity) for quantity in solved.problem.find}
    drawing = HandDrawing(solved, scales or sheet_scales(solved, targets.values()), Rules())
    expected = drawing.expected(targets.values())
    return {quantity: expected[target] for quantity, target in targets.items()}


def hard_to_draw(expected: Mapping[Quantity, Expected | None]) -> list[str]:
    return [quantity.name for quantity, found in expected.items() if not (found and found.accurate)]


def key_of(solved: Solved, expected: Mapping[Quantity, Expected | None]) -> Key:
    key, scheme = {}, solved.problem.marks
    for quantity, found in expected.items():
        if found:
            marks, turn = scheme.worth(quantity.meaning), math.tau * quantity.is_direction
            value = abs(found.value) if isinstance(found.value, complex) else float(found.value)
            key[quantity.name] = KeyedAnswer(
                value, found.tolerance, marks, marks * scheme.carried_forward, turn
            )
    return key


def units_of(solved: Solved) -> Units:
    return Units(solved.problem.sheet.units == "inch", solved.mechanism.unit)


def heading(name: str, *notes: str) -> str:
    """A column's heading with its unit, in ASCII so that any program reads it."""
    words = ", ".join(filter(None, notes)).replace("²", "^2").replace("°", "deg").replace("μ", "u")
    return f"{name} ({' '.join(words.replace('·', ' ').split())})" if words else name


def key_row(solved: Solved, quantities: Sequence[Quantity]) -> dict[str, float]:
    """Each heading with its answer, to five figures. Where it has a sign, it says which way is +."""
    row, units = {}, units_of(solved)
    for quantity in quantities:
        result, (unit, size) = solved.result(quantity), units.unit(quantity.dimension)
        is_vector = isinstance(result.value, complex)
        value = 0.0 if result.zero else abs(result.value) if is_vector else result.value.real
        positive = "" if is_vector else _positive_way(quantity, solved.mechanism)
        row[heading(quantity.name, unit, positive)] = float(f"{value / size:.5g}")
    return row


def _positive_way(quantity: Quantity, mechanism: Mechanism) -> str:
    kind = quantity.kind
    if kind in ("omega", "alpha", "theta", "theta_at", "at") or quantity.dimension == "torque":
        return "ccw +"
    if kind in ("slip", "aslip", "s", "s_at") and quantity.of in mechanism.sliders:
        track = mechanism.sliders[quantity.of or ""].track
        if not isinstance(track, BodyLine):
            return "+ round the circle from +x to +y"
        body = mechanism.bodies[track.body]
        if track.body == GROUND or track.angle:
            return "+ at the angle of the guide"
        start, end = (track.start, track.end) if track.start else [*body.points, body.aims_at][:2]
        return f"+ from {start} to {end}"
    if KINDS[kind].signed and kind[-1] in "xy":
        return "+ to the right" if kind.endswith("x") else "+ upwards"
    return ""


def key_csv(rows: Iterable[Mapping[str, Cell]]) -> bytes:
    """A class file, in which every answer is right."""
    rows = list(rows)
    headings = list(dict.fromkeys(name for row in rows for name in row))
    return csv_bytes([headings, *([row.get(name) for name in headings] for row in rows)])
