"""The units of force, torque, pressure, mass, moment of inertia and power."""

from __future__ import annotations

import re

POUND = 0.45359237  # kg
_STANDARD_GRAVITY = 9.80665
POUND_FORCE = POUND * _STANDARD_GRAVITY
_INCH, _FOOT = 0.0254, 0.3048

LOAD_EXAMPLES = {
    "force": ("N", "kN", "lbf", "kgf"),
    "torque": ("N m", "kN m", "N mm", "lbf ft", "lbf in"),
    "pressure": ("kPa", "MPa", "Pa", "N/mm^2", "bar", "psi"),
    "mass": ("kg", "lb", "g", "slug"),
    "moment of inertia": ("kg m^2", "kg mm^2", "lb in^2", "slug ft^2", "lbf in s^2"),
    "power": ("W", "kW", "hp"),
}

_Sized = dict[str, tuple[str, float]]  # each spelling, with the usual one and its size in SI units


def _sized(*units: tuple[str, float, str]) -> _Sized:
    return {word: (name, size) for name, size, others in units for word in (name.lower(), *others.split())}


_FORCES = _sized(
    ("N", 1.0, "newton newtons н"),
    ("daN", 10.0, ""),
    ("kN", 1e3, "kilonewton kilonewtons кн"),
    ("MN", 1e6, "meganewton meganewtons"),
    ("mN", 1e-3, "millinewton millinewtons"),
    ("ozf", POUND_FORCE / 16, ""),
    ("lbf", POUND_FORCE, "lb_f pound-force pounds-force poundforce poundsforce"),
    ("kip", 1e3 * POUND_FORCE, "kips"),
    ("kgf", _STANDARD_GRAVITY, "kp kg-f кгс"),
)
del _FORCES["mn"]  # which could be either
_POUNDS = "lb lbs pound pounds"
_MASSES = _sized(
    ("kg", 1.0, "kgs kilogram kilograms кг"),
    ("g", 1e-3, "gm gram grams г"),
    ("tonne", 1e3, "tonnes"),
    ("lb", POUND, f"{_POUNDS} lbm"),
    ("slug", POUND_FORCE / _FOOT, "slugs"),
    ("blob", POUND_FORCE / _INCH, "blobs slinch"),
)
_ARMS = _sized(
    ("m", 1.0, "metre metres meter meters м"),
    ("cm", 1e-2, "см"),
    ("mm", 1e-3, "мм"),
    ("in", _INCH, "inch inches"),
    ("ft", _FOOT, "foot feet"),
)
_ALONE = {
    "force": _FORCES,
    "mass": _MASSES,
    "pressure": _sized(
        ("Pa", 1.0, "па"),
        ("kPa", 1e3, "кпа"),
        ("MPa", 1e6, "mn/m2 мпа"),
        ("bar", 1e5, "bars бар"),
        ("atm", 101325.0, ""),
        ("psi", POUND_FORCE / _INCH**2, "psig"),
    ),
    "power": _sized(("W", 1.0, "watt watts вт"), ("kW", 1e3, "квт"), ("hp", 550 * POUND_FORCE * _FOOT, "")),
}
# In a torque or a pressure, a pound or an ounce can only be a force.
_PUSHES = _FORCES | dict.fromkeys(_POUNDS.split(), _FORCES["lbf"]) | {"oz": _FORCES["ozf"]}


def find_load_unit(word: str) -> tuple[str, str, float] | None:
    """The usual spelling, dimension and SI size of a unit that has lost its case, spaces and dots."""
    for dimension, units in _ALONE.items():
        if word in units:
            return units[word][0], dimension, units[word][1]
    word = re.sub("sec|с(?=2)", "s", word.replace("-", ""))
    if "s2/" in word and (found := _product(word.replace("s2/", ""), _PUSHES, _ARMS, -1)):
        return found[0].replace(" ", " s²/"), "mass", found[1]
    if word.endswith("/s") and (
        found := _product(word[:-2], _PUSHES, _ARMS) or _product(word[:-2], _ARMS, _PUSHES)
    ):
        return f"{found[0]}/s", "power", found[1]
    if found := _product(word, _PUSHES, _ARMS) or _product(word, _ARMS, _PUSHES):
        return found[0], "torque", found[1]
    if word.endswith("s2") and (found := _product(word[:-2], _PUSHES, _ARMS)):
        return f"{found[0]} s²", "moment of inertia", found[1]
    if word.endswith("2") and (found := _product(word[:-1], _MASSES, _ARMS, 2)):
        return f"{found[0]}²", "moment of inertia", found[1]
    if (
        word.endswith("2")
        and "/" in word
        and (found := _product(word[:-1].replace("/", ""), _PUSHES | {"kg": _FORCES["kgf"]}, _ARMS, -2))
    ):
        return f"{found[0].replace(' ', '/')}²", "pressure", found[1]
    return None


def _product(word: str, firsts: _Sized, seconds: _Sized, power: int = 1) -> tuple[str, float] | None:
    for cut in range(1, len(word)):
        if (first := firsts.get(word[:cut])) and (second := seconds.get(word[cut:])):
            return f"{first[0]} {second[0]}", first[1] * second[1] ** power
    return None
