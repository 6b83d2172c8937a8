"""[given]: the values that the motion must have, one for each "?"."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from kinedraft.errors import Fix, InputError
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.mechanism.naming import find_point
from kinedraft.mechanism.quantity import KINDS
from kinedraft.mechanism.topology import output_body
from kinedraft.problem.entries import Ruler, TomlTable, under
from kinedraft.problem.specification import Given, Unknown
from kinedraft.units.directions import check_unsigned, read_direction
from kinedraft.units.measures import read_measure
from kinedraft.units.numbers import shown
from kinedraft.units.spellings import DEGREE

_ARCS = {"cutting_angle": (180, 360), "return_angle": (0, 180)}


def read_given(table: TomlTable, mechanism: Mechanism, ruler: Ruler) -> tuple[Given, ...]:
    given: dict[str, Given] = {}
    for name, value, key in table.entries():
        with under(key):
            line = read_condition(name, value, key, mechanism, ruler)
            if line.quantity.name in given:
                raise InputError(f"{line.quantity.name} is given twice.", "Keep one.")
            _check_range(line)
            given[line.quantity.name] = line
    return tuple(given.values())


def read_condition(name: str, value: object, key: str, mechanism: Mechanism, ruler: Ruler) -> Given:
    quantity = parse_quantity(name, mechanism)
    dimension = quantity.dimension
    if dimension == "count":
        raise InputError(f"{quantity.name} does not depend on any size.", "Give a quantity of the motion.")
    typed = re.sub(" ?: ?| to ", "/", value) if dimension == "ratio" and isinstance(value, str) else value
    bare, pointing = (
        {"length": ruler.unit, "angle": DEGREE}.get(dimension),
        dimension in ("velocity", "acceleration", "force"),
    )
    measure = read_measure(typed, dimension, bare, more_words=pointing, sums=ruler.length_of)
    direction = read_direction(measure.rest) if measure.rest else None
    if direction:
        check_unsigned(measure, value)
        if direction.centre:
            find_point(direction.centre, mechanism.carriers)
        elif direction.outward and KINDS[quantity.kind].subject != "slider":
            raise InputError(
                f"{shown(direction.words)} does not say from where.", 'Write it like "away from O".'
            )
    signed = measure.signed or KINDS[quantity.kind].signed or quantity.is_direction
    return Given(quantity, measure.value, signed, direction, measure.unit, key)


def _check_range(line: Given) -> None:
    kind, value = line.quantity.kind, line.value
    if kind == "time_ratio" and 0 < value < 1:
        cause = "the time ratio is that of the slow stroke to the quick one, so it is never less than 1."
        raise InputError(
            cause,
            f"If this is quick over slow, write {1 / value:.6g}.",
            fixes=[Fix(float(f"{1 / value:.6g}"))],
        )
    if kind in _ARCS and not _ARCS[kind][0] <= math.degrees(value) <= _ARCS[kind][1]:
        raise InputError(
            "the cutting stroke is the slow one.", "Give an angle from {}° to {}°.".format(*_ARCS[kind])
        )
    if value <= 0 and not KINDS[kind].instant and not (line.quantity.base or line.quantity.position):
        raise InputError(f"{line.quantity.name} must be greater than zero.", "Give its size.")


def check_count(unknowns: Sequence[Unknown], given: Sequence[Given], mechanism: Mechanism) -> None:
    """Each unknown needs one condition."""
    spare = len(given) - len(unknowns)
    if not spare:
        return
    conditions = f"{len(given)} condition{'' if len(given) == 1 else 's'}"
    if not unknowns:
        remedy = 'Write "?" in place of each size, speed or load that is to be found, or leave [given] out.'
        raise InputError(f'there is no "?" for the {conditions} here to settle.', remedy, key="given")
    names = ", ".join(unknown.name for unknown in unknowns)
    cause = (
        f"there {'is 1 unknown' if len(unknowns) == 1 else f'are {len(unknowns)} unknowns'} ({names}) but "
        f"{conditions}."
    )
    if spare > 0:
        remedy = f'Leave out {spare} of them, or write "?" for {spare} more of the sizes.'
    else:
        taken = {line.quantity.name for line in given}
        others = [name for name in _usual_conditions(unknowns, mechanism) if name not in taken]
        remedy = (
            f"Add {-spare} more under [given], such as {' or '.join(others)}, "
            f"or give {-spare} of these as a number."
        )
    raise InputError(cause, remedy, key="given")


def _usual_conditions(unknowns: Sequence[Unknown], mechanism: Mechanism) -> list[str]:
    output = mechanism.bodies[output_body(mechanism) or GROUND]
    slides, point = output.kind == "block", [*output.points, "B"][len(output.points) - 1]
    if any(unknown.dimension in ("force", "torque", "pressure", "mass") for unknown in unknowns):
        return ["T_drive", f"F_{point}"]
    if all(unknown.dimension == "length" and not unknown.is_pose for unknown in unknowns):
        return ["time_ratio", *(["stroke"] if slides else ["swing", f"stroke_{point}"]), "mu_min"]
    return [f"v_{point}", f"a_{point}", f"max_v_{point}"]
