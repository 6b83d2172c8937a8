"""A force as a sheet prints it, by link numbers: F_32, R_32, M_14, F_I3."""

from __future__ import annotations

import re

from kinedraft.errors import InputError
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.topology import joints, link_numbers

PRINTED_FORCE = re.compile(
    r"([ft])_i([0-9]+)|([frm])_(?:([0-9])([0-9])|([0-9]+),([0-9]+))|([ft])_drive[ _]([0-9]+)"
)


def printed_force(text: str, mechanism: Mechanism) -> str:
    """The name that `find` has for it, in lower case. Any other text is given back as it is."""
    found = PRINTED_FORCE.fullmatch(text)
    if not found or text.partition("_")[2].upper() in mechanism.carriers:
        return text
    letter, *numbers = filter(None, found.groups())
    links = {str(number): name for name, number in link_numbers(mechanism).items()}
    if missing := [number for number in numbers if number not in links]:
        raise InputError(
            f"in {text.capitalize()}, there is no link {missing[0]}.", f"They run from 1 to {len(links)}."
        )
    if found[1]:
        return f"{letter}i_{numbers[0]}"
    if found[8]:
        return f"{'torque' if letter == 't' else 'push'}_{links[numbers[0]]}".casefold()
    by, on = (links[number] for number in numbers)
    for kind, name, first, second in joints(mechanism):
        if {first, second} != {by, on}:
            continue
        if (
            kind == "pin"
            and letter != "m"
            and (len(mechanism.carriers[name]) == 2 or int(numbers[0]) < int(numbers[1]))
        ):
            return f"f_{name}/{on}".casefold()
        if kind == "slide" and on == second:
            return f"{'couple' if letter == 'm' else 'n'}_{name}".casefold()
        if kind == "slip" and letter != "m":
            return f"n_{name}".casefold()
    raise InputError(
        f"{text.capitalize()} is not one of the joints' forces that a sheet lists.",
        "Name a pin's force as F_B or F_B/BC, and a guide's as N_P.",
    )
