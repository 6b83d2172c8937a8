"""A force as a sheet prints it, by link numbers (F_32, M_14, F_I3), and the symbols of its working."""

from __future__ import annotations

import re

from kinedraft.errors import InputError
from kinedraft.mechanism.loads import PointLoad
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.topology import joints, link_numbers

PRINTED_FORCE = re.compile(
    r"([ft])_i([0-9]+)|([frm])_(?:([0-9])([0-9])|([0-9]+),([0-9]+))|([ft])_drive[ _]([0-9]+)"
)
_LINKS = "[0-9][0-9]|[0-9]+,[0-9]+"
PRINTED_COMPONENT = re.compile(rf"[fr]\^?([ntτr])_?({_LINKS})|[fr]_?({_LINKS})\^([ntτr])")
_NUMBERED = {
    "w": ("W", "force"),
    "m": ("M", "torque"),
    "f": ("F", "force"),
    "r": ("F", "force"),
    "i": ("I", "moment of inertia"),
    "e": ("e", "length"),
    "h": ("h", "length"),
    "h'": ("h'", "velocity"),
}


def printed_working(text: str, mechanism: Mechanism) -> Quantity | None:
    """A symbol that only the working has. Whether this problem has it is known once it is solved."""
    if mechanism.loading is None:
        return None
    text = text.replace("{", "").replace("}", "")
    if found := PRINTED_COMPONENT.fullmatch(text):
        part, links = found[1] or found[4], found[2] or found[3]
        return Quantity(f"F^{part.replace('τ', 't')}_{links}", "working", measure="force")
    letter, _, subscript = text.upper().partition("_")
    letter, subject = letter.lower(), re.sub(r"\([0-9]+\)$", "", subscript)
    points = {load.at for load in mechanism.loading.loads if isinstance(load, PointLoad)}
    alone = subject in points and not mechanism.carriers[subject][1:]
    given = letter == "f" and (alone or (subject == "L" and "L" not in mechanism.carriers))
    if letter == "m" and len(subject) == 1 and subject.isalpha():
        return Quantity(f"m_{subject}", "working", measure="mass")
    if given or (letter in _NUMBERED and re.fullmatch("[0-9]+(,[0-9]+)?", subject)):
        printed, dimension = _NUMBERED[letter]
        return Quantity(f"{printed}_{subscript}", "working", measure=dimension)
    return None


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
        if kind == "pin" and letter != "m" and len(mechanism.carriers[name]) == 2:
            return f"f_{name}/{on}".casefold()
        if kind == "slide" and on == second:
            return f"{'couple' if letter == 'm' else 'n'}_{name}".casefold()
        if kind == "slip" and letter != "m":
            return f"n_{name}".casefold()
    if mechanism.loading:
        return text  # the working may have it
    raise InputError(
        f"{text.capitalize()} is not one of the joints' forces that a sheet lists.",
        "Name a pin's force as F_B or F_B/BC, and a guide's as N_P.",
    )
