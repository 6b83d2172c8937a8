"""What a mechanism is made of. Metres, radians and seconds; points are complex numbers."""

from __future__ import annotations

import cmath
from collections.abc import Mapping
from dataclasses import field, replace
from functools import cached_property
from typing import Literal

from kinedraft.frozen import frozen
from kinedraft.mechanism.loads import Loading
from kinedraft.units.directions import Direction

GROUND = "ground"
PRESSURE_ANGLE = cmath.pi / 9

Shape = Mapping[str, complex]


@frozen
class Placement:
    """How the file placed a point on its body, so that a figure can dimension it the same way."""

    point: str
    start: str
    end: str | None  # None on a block, whose direction is the way it slides
    form: Literal["along", "polar", "distances"]


@frozen
class Body:
    """A rigid body, with its points in its own axes. Bodies that share a point are pinned there.

    The ground's axes are the world's. A link has its first point at 0 and +x towards its second, or
    towards `aims_at`. A block has its pin at 0 and +x along its track (anticlockwise round a circle).
    A wheel has its centre at 0, and a disc of its own name. A belt has no points: it is the straight run
    between two discs, with +x from the first to the second, and each has a rolling contact with it.
    """

    name: str  # "ground", "AB", "BCE", "slider B", "slider D 2", "planet", "belt"
    kind: Literal["ground", "link", "slotted", "cylinder", "block", "wheel", "belt"]
    points: Shape
    aims_at: str | None = None  # a slotted lever's or cylinder's block pin, which is not one of its points
    bars: tuple[tuple[str, str], ...] = ()  # the lengths that the file states
    placements: tuple[Placement, ...] = ()
    mirrors: tuple[Shape, ...] = ()  # other shapes that the same lengths allow; `near` chooses

    @property
    def ends(self) -> tuple[str, str] | None:
        """The two points that name a link's direction. A block, wheel or belt goes by its own name."""
        if self.kind not in ("link", "slotted", "cylinder"):
            return None
        first, *others = self.points
        return first, self.aims_at or others[0]

    def direction(self, start: str | None, end: str | None) -> complex:
        """The unit vector from one point towards another in the body's axes; +x without two points."""
        if start is None or end is None or end == self.aims_at:
            return 1 + 0j
        if start == self.aims_at:
            return -1 + 0j
        span = self.points[end] - self.points[start]
        return span / abs(span)

    def locate(self, where: str | complex) -> complex:
        """A point given by name or by coordinates, in the body's axes."""
        return self.points[where] if isinstance(where, str) else where


@frozen
class BodyLine:
    """A straight line fixed in a body, as the file gives it."""

    body: str
    through: str | complex
    start: str | None = None  # the two points that `angle` is measured from; the body's +x without them
    end: str | None = None
    angle: float = 0.0
    offset: float = 0.0  # to the line's left

    def within(self, body: Body) -> tuple[complex, complex]:
        """The point that positions are measured from, and the unit direction, in the body's axes."""
        direction = body.direction(self.start, self.end) * cmath.rect(1, self.angle)
        return body.locate(self.through) + 1j * direction * self.offset, direction


@frozen
class Ring:
    """A circular track fixed in a body. Position is arc length, anticlockwise from the body's +x."""

    body: str
    centre: str | complex
    radius: float


@frozen
class Slider:
    """A block, pinned at `pin`, that slides along a track and turns with it."""

    name: str  # "D", or "D 2" for the second slot of one pin
    pin: str
    track: BodyLine | Ring

    @property
    def block(self) -> str:
        return f"slider {self.name}"

    @property
    def guide(self) -> str:
        return self.track.body


@frozen
class Disc:
    """A circle fixed in a body. A radius of 0 is a knife edge."""

    name: str
    body: str
    centre: str | complex
    radius: float  # of the pitch circle, where it has teeth
    teeth: int = 0
    by_diameter: bool = False  # so that it is stated and dimensioned as the file gives it


@frozen
class Contact:
    """A higher pair: a disc that touches a line or another disc."""

    name: str  # the disc's name; "cam 2" for its second contact
    disc: Disc
    against: BodyLine | Disc
    inside: bool = False  # the smaller disc runs inside the larger
    rolls: bool = False
    side: int = 1  # +1 with the disc to the left of its line; settled with the assembly
    pressure_angle: float = PRESSURE_ANGLE  # of the teeth, where bearings hold two rolling rims together


@frozen
class AngleIs:
    """The direction from `start` to `end` of a body, anticlockwise from that of a reference."""

    body: str
    start: str | None
    end: str | None
    angle: float
    reference: str = GROUND
    reference_start: str | None = None  # the reference's +x without two points
    reference_end: str | None = None
    key: str = "pose"  # where the file says so
    typed: str = ""  # the file's own words where they are not a plain angle: "45° from IDC"


@frozen
class Travel:
    """How far a slider is from a dead centre: a length, or else a share of its stroke."""

    dead_centre: str  # IDC, TDC, ODC or BDC
    before: bool  # whether it is on its way there
    length: float = 0.0
    share: float = 0.0


@frozen
class PositionIs:
    """A slider's position along its track."""

    slider: str
    position: float
    key: str = "pose"
    typed: str = ""  # the file's own words for a piston's travel: "10 mm from IDC"
    measured_from: float = 0.0  # the position of that dead centre
    travel: Travel | None = None  # where only the whole motion shows that, so that `solve` fills in the rest


@frozen
class PointIs:
    """A point's place, exactly."""

    point: str
    at: complex
    key: str = "pose"


Condition = AngleIs | PositionIs | PointIs


@frozen
class StatedMotion:
    """A drive given by a point's speed or by directions in words. Its rates follow once the pose is drawn.

    Without a direction of its own, the acceleration is positive the same way as the speed.
    """

    point: str = ""  # none where it is the sliding of the drive's own block
    speed: float = 0.0
    acceleration: float = 0.0  # along the path
    speed_way: Direction | None = None
    acceleration_way: Direction | None = None
    speed_unit: str = ""
    # Settled with the pose: the two as vectors, and the point's speed for a unit speed of the drive.
    velocity: complex = 0j
    along: complex = 0j
    ratio: float = 0.0


@frozen
class Drive:
    """A link's turning, or a slider's travel along its guide. Its angle or position is in the pose."""

    body: str  # the link, or the slider's block
    slider: str | None = None
    speed: float | None = None
    acceleration: float = 0.0
    start: str | None = None  # the link's points as the file names them; its angle runs start to end
    end: str | None = None
    speed_unit: str = ""  # as typed, in its usual spelling: "rpm", "rad/s", "mm/s"
    key: str = "drive"
    sense: int = 0  # +1 or -1: the way it moves, or is about to from rest; 0 where nothing says
    stated: StatedMotion | None = None

    @property
    def by_point(self) -> str:
        """The point whose speed is given in place of the drive's own, if there is one."""
        return self.stated.point if self.stated else ""


@frozen
class Mechanism:
    """A planar mechanism at one instant."""

    bodies: Mapping[str, Body]  # the ground, the links in the file's order, then the blocks
    sliders: Mapping[str, Slider] = field(default_factory=dict)
    discs: Mapping[str, Disc] = field(default_factory=dict)
    contacts: tuple[Contact, ...] = ()
    drives: tuple[Drive, ...] = ()
    pose: tuple[Condition, ...] = ()  # all that fixes the instant, the drives' angles included
    near: Mapping[str, complex] = field(default_factory=dict)
    drawn: Mapping[str, complex] = field(default_factory=dict)  # coordinates that it is moved on from
    pins: Mapping[str, float] = field(default_factory=dict)  # diameters
    output: str | None = None  # a body, where the file names one
    unit: tuple[str, float] = ("mm", 0.001)  # the file's unit of length and its metres, for messages
    datum: complex = 0j  # add this to a position to get the file's own coordinates
    upright: frozenset[str] = frozenset()  # wheels whose +x is the world's at the stated instant
    laid_out: frozenset[str] = frozenset()  # shafts whose places are no data, but chosen for the drawing
    loading: Loading | None = None
    chosen: int = 0  # of the last conditions of the pose: no data, but chosen so that it can be drawn
    unknowns: Mapping[str, str] = field(default_factory=dict)  # each "?" by name, with its dimension
    rounded: tuple[tuple[float, float], ...] = ()  # lengths that were adjusted, each with its size as typed
    has_sizes: bool = True  # False for a chain that is known only by its joints, and is sketched

    @property
    def ground(self) -> Body:
        return self.bodies[GROUND]

    @cached_property
    def carriers(self) -> Mapping[str, tuple[str, ...]]:
        """Every named point, with the bodies that carry it. Two or more make a pin."""
        found: dict[str, tuple[str, ...]] = {}
        for body in self.bodies.values():
            for point in body.points:
                found[point] = (*found.get(point, ()), body.name)
        return found

    @cached_property
    def belts(self) -> Mapping[str, tuple[Contact, ...]]:
        """Each belt, with its two contacts."""
        names = [body.name for body in self.bodies.values() if body.kind == "belt"]
        return {name: tuple(c for c in self.contacts if c.against.body == name) for name in names}

    @cached_property
    def size(self) -> float:
        """The longest dimension of any body, which tolerances are relative to."""
        spans = [disc.radius for disc in self.discs.values()]
        spans += [s.track.radius for s in self.sliders.values() if isinstance(s.track, Ring)]
        for body in self.bodies.values():
            places = list(body.points.values())
            spans += [abs(place - places[0]) for place in places]
        return max(spans, default=0.0) or self.unit[1]

    @property
    def moves(self) -> bool:
        """Whether every drive has a speed, so that there are velocities to find."""
        return bool(self.drives) and all(drive.speed is not None for drive in self.drives)

    @property
    def has_instant(self) -> bool:
        return not self.chosen

    @property
    def stated_pose(self) -> tuple[Condition, ...]:
        """The conditions that a statement gives and a figure dimensions."""
        return self.pose[: len(self.pose) - self.chosen]

    def posed(self, pose: tuple[Condition, ...], near: Mapping[str, complex]) -> Mechanism:
        """The same mechanism at another instant."""
        return replace(self, pose=pose, near=near, chosen=0, upright=frozenset())

    def length_text(self, metres: float) -> str:
        """A length in the file's unit, for a message."""
        return f"{metres / self.unit[1]:.4g} {self.unit[0]}"
