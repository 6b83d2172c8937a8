"""Grashof's type, and each inversion's, beside the way that the links are found to move."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from kinedraft.analytic.turning import Turns, turns
from kinedraft.mechanism.census import Loop
from kinedraft.mechanism.grashof import Grashof
from kinedraft.mechanism.inversions import Inversion
from kinedraft.mechanism.model import Mechanism
from kinedraft.solution.results import Check

_SOLVER = "turning the links"
_BY_CRANKS = ("double-rocker", "crank-rocker", "double-crank")
_BY_TURNING_PINS = {2: "change-point", 3: "kite", 4: "parallelogram"}


def grashof_checks(method: str, mechanism: Mechanism, loop: Loop, stated: Grashof) -> list[Check]:
    found = turns(mechanism, loop)
    grade, motion = 3 if found.change_point else 1 if found.full else 2, _four_bar_motion(found, 0)
    kind = _change_point_kind(found) if found.change_point else motion
    return [
        Check(method, f"class of {loop.name}", stated.grade, grade, stated.grade == grade, "count", _SOLVER),
        _named(method, f"type of {loop.name}", (stated.type, stated.motion) == (kind, motion)),
        _revolving(method, f"cranks of {loop.name}", stated.revolving, found.on(0)),
    ]


def inversion_checks(
    method: str, mechanism: Mechanism, loop: Loop, stated: Iterable[Inversion]
) -> list[Check]:
    found, checks = turns(mechanism, loop), []
    for fixed, kind, _, revolving in stated:
        held = f"with {loop.bodies[fixed]} fixed"
        checks.append(_named(method, f"type {held}", kind in _inversion_types(found, loop, fixed)))
        checks.append(_revolving(method, f"cranks {held}", revolving, found.on(fixed)))
    return checks


def _named(method: str, quantity: str, rightly: bool) -> Check:
    """A name has no number, so it counts 1 if it is the one found, and 0 if not."""
    return Check(method, quantity, float(rightly), 1.0, rightly, "count", _SOLVER)


def _revolving(method: str, quantity: str, stated: Collection[int], found: Collection[int]) -> Check:
    return Check(method, quantity, len(stated), len(found), set(stated) == set(found), "count", _SOLVER)


def _cranks(found: Turns, fixed: int) -> int:
    """How many of the fixed link's two neighbours turn fully."""
    return sum((place - fixed) % 2 for place in found.on(fixed))


def _four_bar_motion(found: Turns, fixed: int) -> str:
    return _BY_CRANKS[_cranks(found, fixed)] if found.full else "triple-rocker"


def _change_point_kind(found: Turns) -> str:
    return _BY_TURNING_PINS.get(_cranks(found, 0) + _cranks(found, 2), "")


def _inversion_types(found: Turns, loop: Loop, fixed: int) -> tuple[str, ...]:
    """More than one where the motion does not tell the two members of a sliding pair apart."""
    slides = sum(joint.kind == "slide" for joint in loop.joints)
    own = sum(joint.kind == "slide" for joint in loop.ends(fixed))
    cranks = _cranks(found, fixed)
    if slides == 0:
        motion = _four_bar_motion(found, fixed)
        return (f"{_change_point_kind(found)} {motion}" if found.change_point else motion,)
    if slides == 2 and not found.full:
        return ("slider and swinging slot",)
    if slides == 2:
        return (("double turning block", "crank and yoke", "double slider")[own],)
    if not own:
        return ("turning block" if cranks == 2 else "swinging block",)
    if not found.full:
        return "rocker and slider", "stationary block"
    turning = {"crank and slider": cranks > 0, "stationary block": (fixed + 2) % 4 in found.on(fixed)}
    return tuple(kind for kind, found_so in turning.items() if found_so)
