"""Where the parts of a mechanism lie at one instant, as a figure needs them."""

from __future__ import annotations

from functools import cached_property

from kinedraft.board.geometry import cross
from kinedraft.mechanism.model import Body, BodyLine, Contact, Disc, Mechanism, Placement, Ring
from kinedraft.mechanism.motion import Frames
from kinedraft.methods.assembly.sizes import is_offset, placed_at


class Pose:
    def __init__(self, mechanism: Mechanism, frames: Frames) -> None:
        self.mechanism, self.frames = mechanism, frames
        self.points = {point: self.place(bodies[0], point) for point, bodies in mechanism.carriers.items()}

    def place(self, body: str, where: str | complex) -> complex:
        return complex(self.frames[body].place(self.mechanism.bodies[body].locate(where)))

    def centre(self, curve: Disc | Ring) -> complex:
        return self.place(curve.body, curve.centre)

    def line(self, line: BodyLine) -> tuple[complex, complex]:
        """The point that positions are measured from, and the unit direction."""
        origin, way = line.within(self.mechanism.bodies[line.body])
        return self.place(line.body, origin), complex(self.frames[line.body].turn * way)

    def direction(self, body: str, start: str | None, end: str | None) -> complex:
        return complex(self.frames[body].turn * self.mechanism.bodies[body].direction(start, end))

    def touch(self, contact: Contact) -> tuple[complex, complex]:
        """The point of contact, and the unit normal from there into the disc."""
        centre, radius = self.centre(contact.disc), contact.disc.radius
        if isinstance(contact.against, BodyLine):
            normal = 1j * self.line(contact.against)[1] * contact.side
        else:
            apart = centre - self.centre(contact.against)
            inner = contact.inside and radius < contact.against.radius
            normal = (-apart if inner else apart) / abs(apart) if apart else 1j
        return centre - normal * radius, normal

    def outline(self, body: Body) -> list[complex]:
        """The corners of a link, anticlockwise; two for a straight one, and a wheel's centre alone."""
        if body.kind == "belt":
            return [self.touch(contact)[0] for contact in self.mechanism.belts[body.name]]
        if body.kind == "wheel":
            return [self.points[next(iter(body.points))]]
        corners = convex_hull([self.points[point] for point in body.points], 1e-6 * self.mechanism.size)
        return corners or [self.points[next(iter(body.points))]]

    def bent(self, body: Body) -> list[tuple[complex, complex]]:
        """The straight parts of a bent lever; none for any other link."""
        if not bent_arms(self.mechanism, body):
            return []
        ends = [*body.bars, *((placement.start, placement.point) for placement in body.placements)]
        return [(self.points[start], self.points[end]) for start, end in ends]

    def bars(self, body: Body) -> list[tuple[complex, complex]]:
        """The straight lines of a link that is not a plate, with the part that a block slides on."""
        corners = self.outline(body)
        bars = self.bent(body) or [(corners[0], corners[-1])] * (len(corners) == 2)
        return bars + ([(corners[0], self.points[body.aims_at])] if body.aims_at else [])

    def pivot(self, body: str) -> str | None:
        fixed = self.mechanism.ground.points
        return next((point for point in self.mechanism.bodies[body].points if point in fixed), None)

    def crank(self, body: str) -> tuple[str, str] | None:
        """The pivot and the first moving pin of a driven link that has them."""
        pivot, carriers = self.pivot(body), self.mechanism.carriers
        pins = [
            point for point in self.mechanism.bodies[body].points if point != pivot and carriers[point][1:]
        ]
        driven = any(drive.body == body and not drive.slider for drive in self.mechanism.drives)
        return (pivot, pins[0]) if driven and pivot and pins else None

    @cached_property
    def middle(self) -> complex:
        return sum(self.points.values()) / max(len(self.points), 1)

    def arms(self, point: str) -> list[complex]:
        """The unit vectors along the links that leave a point."""
        at, bodies = self.points[point], (self.mechanism.bodies[b] for b in self.mechanism.carriers[point])
        ends = [self.points[p] for b in bodies if b.kind != "ground" for p in (*b.points, b.aims_at) if p]
        return [(end - at) / abs(end - at) for end in ends if abs(end - at) > 1e-9 * self.mechanism.size]


def bent_arms(mechanism: Mechanism, body: Body) -> list[Placement]:
    """The points of a pivoted lever that the problem gives as further arms, by a length and an angle."""
    if (
        body.kind in ("ground", "block", "wheel")
        or body.bars[1:]
        or not set(body.points) & set(mechanism.ground.points)
    ):
        return []
    aside = [p for p in body.placements if abs(placed_at(body, p).imag) > 1e-9 * mechanism.size]
    return [] if any(p.form == "distances" or is_offset(body, p) for p in aside) else aside


def convex_hull(points: list[complex], slack: float) -> list[complex]:
    """Corners that stand out by no more than `slack` are left out."""
    farthest = max(points, key=lambda point: abs(point - points[0]))
    if farthest == points[0]:
        return []
    # Sorting along the points' own length keeps an upright row of them in order despite rounding.
    ordered = sorted(
        points,
        key=lambda point: ((point / (farthest - points[0])).real, (point / (farthest - points[0])).imag),
    )
    corners: list[complex] = []
    for sweep in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for point in sweep:
            while len(chain) > 1 and cross(chain[-1] - chain[-2], point - chain[-2]) <= slack * abs(
                point - chain[-2]
            ):
                chain.pop()
            chain.append(point)
        corners += chain[:-1]
    return corners
