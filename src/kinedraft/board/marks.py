"""What a construction leaves on the paper, in terms of its steps."""

from __future__ import annotations

from typing import Literal

from kinedraft.board.facts import Fact, Name, Ref
from kinedraft.frozen import frozen


@frozen
class Dot:
    """A lettered point. Those that coincide share a label."""

    at: Ref
    name: Name | None
    point: str = ""  # the mechanism's named point that this is, or is the image of


@frozen
class Vector:
    """An arrow between two points."""

    tail: Ref
    head: Ref
    label: Fact | None
    # absolute: from the pole. relative: between two points of a link. component: radial or tangential.
    # sliding: along a guide, and the Coriolis component.
    role: Literal["absolute", "relative", "component", "sliding"]
    link: str = ""  # the body that it is parallel or perpendicular to


@frozen
class Ruled:
    """A construction line, drawn from its own point to a little past each of `through`."""

    line: Ref
    through: tuple[Ref, ...]
    link: str = ""  # the body that it is parallel or perpendicular to


@frozen
class Swung:
    """A compass arc, drawn a little either side of `through`; the whole circle without it."""

    circle: Ref
    through: Ref | None = None
    reaching: tuple[Ref, ...] = ()  # other points that it is carried round to, by the shorter way


@frozen
class RightAngle:
    """The square at a corner, between the directions of two other points."""

    corner: Ref
    first: Ref
    second: Ref


@frozen
class Outline:
    """Thin lines through points in turn: a link's image, a false position."""

    corners: tuple[Ref, ...]
    role: Literal["image", "construction", "trial"] = "image"
    link: str = ""


Mark = Dot | Vector | Ruled | Swung | RightAngle | Outline
