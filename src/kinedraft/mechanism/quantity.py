"""The quantities that a question can ask for. `mechanism/asking.py` reads their names."""

from __future__ import annotations

from dataclasses import KW_ONLY
from typing import Literal, NamedTuple

from kinedraft.frozen import frozen

# What follows the kind in a name. A "derived" kind is never typed: another kind's name leads to it.
Subject = Literal["none", "points", "point", "link", "slider", "pin", "quantity", "derived"]


class Kind(NamedTuple):
    dimension: str  # values are SI, and angles are radians until they are printed
    subject: Subject
    noun: str  # as a question asks for it, with `{s}` or `{ies}` where the plural differs
    joint: str = "of"  # the word between the noun and its subjects
    instant: bool = True  # whether it changes as the mechanism moves
    signed: bool = False  # whether a minus sign is part of the answer, and not a sense

    def words(self, plural: bool) -> str:
        return self.noun.format(s="s" if plural else "", ies="ies" if plural else "y")


def _whole(dimension: str, noun: str) -> Kind:
    """Of the whole motion."""
    return Kind(dimension, "none", noun, instant=False)


KINDS = {
    "v": Kind("velocity", "points", "velocit{ies}"),
    "a": Kind("acceleration", "points", "acceleration{s}"),
    "ar": Kind("acceleration", "points", "acceleration{s}"),
    "at": Kind("acceleration", "points", "acceleration{s}"),
    "omega": Kind("angular velocity", "link", "angular velocit{ies}"),
    "alpha": Kind("angular acceleration", "link", "angular acceleration{s}"),
    "theta": Kind("angle", "link", "angle{s}"),
    "vmin": Kind("velocity", "link", "least velocit{ies} of any point", "on"),
    "s": Kind("length", "slider", "position{s} along the guide", signed=True),
    # The variables of the vector loops that are not a link's angle or a block's position.
    "phi": Kind("angle", "link", "loop angle{s}"),
    "u": Kind("length", "slider", "loop length{s}", signed=True),
    "slip": Kind("velocity", "slider", "velocit{ies} of sliding", "at"),
    "aslip": Kind("acceleration", "slider", "acceleration{s} of sliding", "at"),
    "coriolis": Kind("acceleration", "slider", "Coriolis component{s}", "at"),
    "transmission": Kind("velocity", "slider", "velocit{ies} of transmission", "at"),
    "rub": Kind("velocity", "pin", "rubbing velocit{ies}", "at"),
    "x": Kind("length", "point", "x coordinate{s}", signed=True),
    "y": Kind("length", "point", "y coordinate{s}", signed=True),
    "vx": Kind("velocity", "points", "x component{s} of the velocit{ies}", signed=True),
    "vy": Kind("velocity", "points", "y component{s} of the velocit{ies}", signed=True),
    "ax": Kind("acceleration", "points", "x component{s} of the acceleration{s}", signed=True),
    "ay": Kind("acceleration", "points", "y component{s} of the acceleration{s}", signed=True),
    "length": Kind("length", "derived", "length{s}", "", instant=False),
    "distance": Kind("length", "derived", "distance{s}", ""),
    "direction": Kind("angle", "derived", "direction{s}", "of the line"),
    "centre_x": Kind("length", "derived", "x coordinate{s}", signed=True),
    "centre_y": Kind("length", "derived", "y coordinate{s}", signed=True),
    "centre_distance": Kind("length", "derived", "distance{s}", ""),
    "klein": Kind("length", "derived", "length{s}", ""),
    "stroke": _whole("length", "stroke"),
    "swing": _whole("angle", "angle of swing"),
    "time_ratio": _whole("ratio", "time ratio"),
    "cutting_angle": _whole("angle", "angle that the drive turns through on the cutting stroke"),
    "return_angle": _whole("angle", "angle that the drive turns through on the return stroke"),
    "cutting_time": _whole("time", "time of the cutting stroke"),
    "return_time": _whole("time", "time of the return stroke"),
    "cutting_speed": _whole("velocity", "mean cutting speed"),
    "return_speed": _whole("velocity", "mean return speed"),
    "stroke_of": Kind("length", "derived", "stroke{s}", instant=False),
    "cutting_speed_of": Kind("velocity", "derived", "mean cutting speed{s}", instant=False),
    "return_speed_of": Kind("velocity", "derived", "mean return speed{s}", instant=False),
    "theta_at": Kind("angle", "derived", "angle{s}", instant=False),
    "s_at": Kind("length", "derived", "position{s} along the guide", instant=False, signed=True),
    "mu_at": Kind("angle", "derived", "transmission angle{s}", "", instant=False),
    "mu": Kind("angle", "none", "transmission angle"),
    "mu_min": _whole("angle", "least transmission angle"),
    "mu_max": _whole("angle", "greatest transmission angle"),
    "advantage": Kind("ratio", "none", "mechanical advantage"),
    "kutzbach": _whole("count", "number of degrees of freedom"),
    "links": _whole("count", "number of links"),
    "lower_pairs": _whole("count", "number of lower pairs"),
    "higher_pairs": _whole("count", "number of higher pairs"),
    "T_drive": Kind("torque", "none", "torque that the drive must supply"),
    "F_drive": Kind("force", "none", "force that the drive must supply"),
    "torque": Kind("torque", "link", "driving torque{s}", "on"),
    "push": Kind("force", "slider", "driving force{s}", "on"),
    "power": Kind("power", "none", "power that the drive supplies"),
    "F": Kind("force", "pin", "force{s}", "at"),
    "N": Kind("force", "slider", "normal reaction{s}", "at"),
    "grip": Kind("force", "slider", "tangential force{s}", "at"),
    "couple": Kind("torque", "slider", "couple{s} that the guide exerts", "at"),
    "FI": Kind("force", "link", "inertia force{s}"),
    "TI": Kind("torque", "link", "inertia couple{s}"),
    "piston_effort": Kind("force", "none", "piston effort"),
    "rod_thrust": Kind("force", "none", "thrust in the connecting rod"),
    "side_thrust": Kind("force", "none", "side thrust on the cylinder wall"),
    "crank_effort": Kind("force", "none", "crank-pin effort"),
    "bearing_thrust": Kind("force", "none", "thrust on the crankshaft bearings"),
    "turning_moment": Kind("torque", "none", "turning moment on the crankshaft"),
    # A component, an arm or a load, by the symbol that the working of the forces prints.
    "working": Kind("", "derived", "value{s}"),
    # A "?" that has no other name, such as a guide's offset.
    "unknown": Kind("", "derived", "value{s}", instant=False, signed=True),
    # These take their dimension from the quantity that they are of.
    "max": Kind("", "quantity", "greatest", instant=False),
    "min": Kind("", "quantity", "least", instant=False),
    "angle_max": Kind("angle", "quantity", "is greatest", instant=False),
    "angle_min": Kind("angle", "quantity", "is least", instant=False),
    "angle_zero": Kind("angle", "quantity", "is zero", instant=False),
    "position_max": Kind("length", "quantity", "is greatest", instant=False, signed=True),
    "position_min": Kind("length", "quantity", "is least", instant=False, signed=True),
    "position_zero": Kind("length", "quantity", "is zero", instant=False, signed=True),
}
OVER_THE_CYCLE = tuple(name for name, kind in KINDS.items() if kind.subject == "quantity")


def unknown_words(name: str) -> str:
    """What an "unknown" is called in a sentence: offset_P is the "offset of P"."""
    what, _, owner = name.rpartition("_")
    words = {"x": "x coordinate", "y": "y coordinate", "along": "distance along the link"}
    words |= {"across": "distance across the link", "through_x": "x coordinate of the guide"}
    words |= {"through_y": "y coordinate of the guide", "gyration": "radius of gyration"}
    joint = {"force": "at", "torque": "on", "pressure": "on", "back_pressure": "on"}.get(what, "of")
    return f"{words.get(what, what.replace('_', ' '))} {joint} {owner}"


class Site(NamedTuple):
    """A point as a sheet letters it: the file's own B, B₄ under it on link 4, a contact T, a centre I₁₃."""

    letter: str  # none for any point of a link that translates
    number: int = 0  # of the link, for a coincident point
    body: str = ""  # that link
    centre: tuple[int, int] | None = None
    # For a letter that a construction gives, one of these is settled once it is drawn.
    contact: str = ""
    local: complex | None = None  # in the body's axes

    @property
    def name(self) -> str:
        return f"{self.letter}{self.number or ''}"


@frozen
class Quantity:
    """A named quantity, resolved against a mechanism.

    | subject | `of` | `other` | `body` |
    |---|---|---|---|
    | points | the point | the point it is relative to, if any | for ar and at, the link that carries both |
    | link | the link's first point as named | its second | the link |
    | slider | the slider, or the contact | | |
    | pin | the pin | | the one body named after a slash, if any |

    Components, distances and whatever is not of the file's own points have `sites` in place of `of`.
    """

    name: str  # the one spelling that results use: "v_C/B", "omega_DC"
    kind: str
    of: str | None = None
    other: str | None = None
    body: str | None = None
    _: KW_ONLY
    sites: tuple[Site, ...] = ()
    base: Quantity | None = None  # the Q of max_Q
    measure: str = ""  # the dimension of an "unknown", or of a value in the "working"
    position: int = 0  # the number of an extreme position

    @property
    def dimension(self) -> str:
        return KINDS[self.kind].dimension or (self.base.dimension if self.base else self.measure)

    @property
    def meaning(self) -> str:
        """The same for two names of one quantity, such as omega_DC and omega_CD."""
        return f"{self.kind}_{self.body}" if self.kind in ("omega", "alpha") and self.body else self.name

    @property
    def is_direction(self) -> bool:
        """Whether it is an angle that is the same after a whole turn."""
        if self.base and self.kind in ("max", "min"):
            return self.base.is_direction
        return self.kind in ("theta", "theta_at", "phi", "direction") or self.kind.startswith("angle_")
