"""The arcs that a crank's angle and the drive's arrow might take, each with its cost. Paper millimetres."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from kinedraft.sheets.linkage.places import TOUCHING, arc_path
from kinedraft.sheets.linkage.room import LineTaste, Room
from kinedraft.sheets.linkage.symbols import BLOCK

LONG_CRANK = 30.0  # clear of its pin, it has room for the angle, the number and the arrow one after another
_ANGLE_RADII = (6.0, 8.0, 10.0, 12.5, 15.5, 20.0, 26.0, 34.0, 44.0)
_LENGTH = 13.0  # of an arrow
_BETWEEN = 3.4  # the radii of the angle and the arrow, or else they read as one curve
_ARROWS = 5  # of each form, which are paired with the angles
_LIKELY = 4.0  # an arc that costs this much more than another is not worth trying
_ANGLE, _ARROW = LineTaste(2.6), LineTaste(3.4, across=2.5)
_BASE, _PRODUCED = LineTaste(0.0, 6.0, 0.0), LineTaste(1.5, 12.0)

Line = tuple[complex, complex]
# Where an arrow is: round the pivot and up to the crank, across the crank, across it produced, or on a disc.
Form = Literal["hub", "across", "produced", "disc", "angle"]


class Arm(NamedTuple):
    """A direction from a link's centre of turning, and how far the link reaches in it."""

    centre: complex
    along: float
    reach: float
    line: bool = True  # False across a disc, which has no line there
    solid: float = 0.0  # how far a disc of the same link reaches in that direction
    block: complex = 0j  # the direction of a block on its pin
    barrel: float = 0.0  # how far that of a cylinder reaches, which no arc may cross

    def at(self, radius: float) -> complex:
        return self.centre + cmath.rect(radius, self.along)

    @property
    def inner(self) -> float:
        """The greatest radius at which an arc is clear of the pin, or of its block."""
        if not self.block:
            return self.reach - 3.2
        way = cmath.rect(1, self.along) / self.block
        return self.reach - 1.6 - 1 / max(abs(way.real) / BLOCK.real, abs(way.imag) / BLOCK.imag)

    @property
    def outer(self) -> float:
        """The least radius beyond the pin."""
        return self.reach + (abs(BLOCK) + 3.0 if self.block else 6.8 if self.line else 3.5)


class CrankArc(NamedTuple):
    arm: Arm
    radius: float
    start: float
    sweep: float
    cost: float
    form: Form

    def way(self, share: float) -> complex:
        """From the centre towards a share of the way along it."""
        return cmath.rect(1, self.start + share * self.sweep)

    def at(self, share: float) -> complex:
        return self.arm.centre + self.radius * self.way(share)

    def holds(self, at: complex, beyond: float = 0.0) -> bool:
        """Whether a place is in its sector, or no more than some way beyond the arc."""
        local = (at - self.arm.centre) / self.way(0.5)
        return abs(local) < self.radius + beyond and abs(cmath.phase(local)) < abs(self.sweep) / 2

    @property
    def base(self) -> Line:
        """The line that an angle is measured from."""
        return self.arm.centre + 1.8 * self.way(0), self.at(0) + 2.2 * self.way(0)

    @property
    def produced(self) -> Line | None:
        """The thin line that carries the link on to an arc beyond its end."""
        arm = self.arm
        gap = abs(BLOCK) if arm.block else 1.7 if arm.line else 0.0
        return (arm.at(arm.reach + gap), arm.at(self.radius + 1.8)) if self.radius > arm.reach else None

    @property
    def lines(self) -> list[Sequence[complex]]:
        """All that labels must keep off. An arrow's head is wider than its line."""
        path = arc_path(self.arm.centre, self.radius, self.start, self.sweep)
        back = (path[-3] - path[-1]) / abs(path[-3] - path[-1])
        head = [path[-1] + back * corner for corner in (2.4 + 0.5j, 2.4 - 0.5j)]
        return [path, self.base if self.form == "angle" else head, *filter(None, [self.produced])]


def angle_arcs(room: Room, arm: Arm, sweep: float, shut: bool) -> list[CrankArc]:
    """For an angle that ends on the arm. It is `shut` if a link runs back across it from the pin."""
    # A narrow angle needs its arc farther out, to have room for its figures.
    liked = min(max(7.0 / abs(sweep), 8.0, min(0.35 * arm.reach, 11.0)), 40.0)
    radii = [radius for radius in _ANGLE_RADII if radius <= min(arm.inner + 0.6, 2.0 * liked)]
    radii += [arm.inner + 0.6] * (8.4 < arm.inner < 11.9)
    radii += [radius for more in (0, 4, 9) if (radius := max(arm.outer, 9.0) + more) < 36]
    if arm.barrel:
        liked = arm.barrel + 5.0
        radii = [liked, arm.outer + 4]
    arcs = []
    for radius in radii:
        length = radius * abs(sweep)
        cost = (
            1.5 * abs(math.log(radius / liked)) + 1.2 * max(4.5 - length, 0.0) + 0.08 * max(length - 20, 0.0)
        )
        cost += (radius > arm.reach) * (3.0 + 0.25 * length + 3.0 * bool(arm.block))
        arcs.append(CrankArc(arm, radius, arm.along - sweep, sweep, cost, "angle"))
    # Its figures may then have no room, however clear the arc is.
    return _with_meetings(room, arcs) if shut else _priced(room, arcs)


def arrow_arcs(room: Room, arms: Sequence[Arm], sense: float, angle: float) -> list[CrankArc]:
    """The best few of each form. `angle` is the sweep of the angle up to the first arm, or 0."""
    crank, arcs = arms[0], list[CrankArc]()
    if crank.line:
        arcs += [*_round_the_hub(crank, sense, angle), *_across(crank, sense, bool(angle))]
    # On a disc it is second best to one across a spoke.
    spoke = min(0.3 * crank.reach, 4.0) * crank.line
    arcs += [arc for arm in arms if not arm.line for arc in _on_disc(arm, sense, spoke)]
    forms: dict[Form, list[CrankArc]] = {}
    for arc in _priced(room, arcs):
        forms.setdefault(arc.form, []).append(arc)
    return [arc for each in forms.values() for arc in each[:_ARROWS]]


def _round_the_hub(arm: Arm, sense: float, angle: float) -> Iterator[CrankArc]:
    """From the crank, it curls round the letter of the pivot: best on the side away from the angle."""
    for radius in (radius for radius in (6.0, 7.8, 10.5) if radius <= arm.inner):
        for side in (1.0, -1.0) if abs(angle) < 1.1 else (math.copysign(1, angle),):
            for length in (14.5, 11.5, 8.5)[radius < 7 :]:
                turn, cost = length / radius, 0.25 * (14.5 - length) + 0.25 * abs(radius - 7.8)
                cost += 1.5 * (arm.inner > (LONG_CRANK if angle else 20.0) and not arm.block) + 2.0 * (
                    side * angle < 0
                )
                start = arm.along if side == sense else arm.along + side * (turn + 0.25 / radius)
                yield CrankArc(arm, radius, start, sense * turn, cost, "hub")


def _across(arm: Arm, sense: float, angled: bool) -> Iterator[CrankArc]:
    """Best halved by the link; or else it passes it by its whole head or a little of its tail."""
    liked = max(
        min(max(0.7 * arm.reach, 8.0), 24.0 if angled else 20.0), arm.barrel + 12.0 * bool(arm.barrel)
    )
    radii = sorted({min(radius, arm.inner - 1.0) for radius in (0.6 * liked, liked, liked + 4, liked + 12)})
    for radius in (*(radius for radius in radii if radius > 4.5), arm.outer, arm.outer + 4.0):
        form: Form = "produced" if radius > arm.reach else "across"
        if radius > max(arm.reach, arm.solid):
            # Beyond a block it would stand beside the lever that the block slides on.
            cost = 0.6 + 0.07 * radius + 0.5 * (radius - arm.outer) + 34.0 * bool(arm.block)
        else:
            cost = 1.5 * abs(math.log(radius / liked)) + 0.25 * angled * max(21.0 - radius, 0.0)
            cost += 3.0 * (abs(radius - arm.solid) < 2.5) + 3.0 * (form == "produced")
            cost += 0.9 * max(radius + 3.5 - arm.inner, 0.0) * (form == "across")  # the pin needs room too
        length = min(_LENGTH, 1.4 * radius)
        for behind, taste in ((length / 2, 0.0), (1.8, 0.7), (length - 3.8, 0.7), (0.0, 1.5)):
            start = arm.along - sense * behind / radius
            yield CrankArc(arm, radius, start, sense * length / radius, cost + taste, form)


def _on_disc(arm: Arm, sense: float, cost: float) -> Iterator[CrankArc]:
    """Within the rim, best at the top; or else outside, as it must be for a small disc."""
    inside = [(min(0.7 * arm.reach, arm.inner), 0.0), (0.5 * arm.reach, 0.6)] if arm.inner > 13 else []
    for radius, more in inside + [(arm.outer, 2.0 * bool(inside))] * (arm.inner < 24):
        sweep = sense * min(max(_LENGTH / radius, 0.5), 1.75)
        form: Form = "produced" if radius > arm.reach else "disc"
        taste = 0.3 * (1 - math.sin(arm.along)) + more
        yield CrankArc(arm, radius, arm.along - sweep / 2, sweep, cost + taste, form)


def _priced(room: Room, arcs: list[CrankArc]) -> list[CrankArc]:
    """With the cost of what each meets, cheapest first. The unlikely count only if the rest are poor."""
    bound = min(arc.cost for arc in arcs) + _LIKELY
    priced = _with_meetings(room, [arc for arc in arcs if arc.cost < bound])
    further = min(arc.cost for arc in priced) + _LIKELY / 2
    if more := [arc for arc in arcs if bound <= arc.cost < further]:
        priced += _with_meetings(room, more)
    return sorted(priced, key=lambda arc: arc.cost)


def _with_meetings(room: Room, arcs: list[CrankArc]) -> list[CrankArc]:
    """All angles or all arrows. An angle ends on lines, so a little is left off its ends."""
    angles, shares = arcs[0].form == "angle", np.arange(9) / 8
    radii, starts, sweeps = np.array([(arc.radius, arc.start, arc.sweep) for arc in arcs]).T[..., None]
    cuts = np.copysign(np.minimum(2.0 * angles / radii, 0.4 * abs(sweeps)), sweeps)
    paths = arcs[0].arm.centre + radii * np.exp(1j * (starts + cuts + (sweeps - 2 * cuts) * shares))
    straight = [
        (k, (sum(line) / 2, line[1]), _PRODUCED) for k, arc in enumerate(arcs) if (line := arc.produced)
    ]
    if angles:
        straight += [
            (k, (arc.arm.centre + 5.0 * arc.way(0), arc.base[1]), _BASE) for k, arc in enumerate(arcs)
        ]
    tastes = [_ANGLE if angles else _ARROW] * len(arcs) + [taste for _, _, taste in straight]
    ends = np.array([line for _, line, _ in straight]).reshape(-1, 2)
    costs = room.line_costs(np.vstack([paths, ends[:, :1] + np.diff(ends) * shares]), tastes).tolist()
    for (k, _, _), cost in zip(straight, costs[len(arcs) :], strict=True):
        costs[k] += cost
    if not angles:
        # A head that ended on a thin line or pointed at another link would be read as an angle's.
        onward = 1j * np.sign(sweeps) * np.exp(1j * (starts + sweeps))
        heavy, thin = room.gaps((paths[:, -1:] + onward * (0.5, 3.0)).ravel())
        for k in range(len(arcs)):
            costs[k] += 3.0 * (thin[2 * k] < 1.6) + 3.0 * (heavy[2 * k + 1] < 2.2)
    return [
        CrankArc(*arc[:4], round(arc.cost + cost, 3), arc.form)
        for arc, cost in zip(arcs, costs, strict=False)
    ]


def clash(angle: CrankArc, arrow: CrankArc) -> float:
    """The cost of drawing both."""
    between = math.remainder(arrow.start + arrow.sweep / 2 - angle.start - angle.sweep / 2, math.tau)
    # The length of the arrow that lies within the angle.
    shared = ((abs(angle.sweep) + abs(arrow.sweep)) / 2 - abs(between)) * arrow.radius
    apart = abs(angle.radius - arrow.radius)
    on_its_base = shared > 0.5 and any(
        abs(arrow.way(end) - angle.way(0)) * arrow.radius < 3.0 for end in (0, 1)
    )
    if on_its_base or (shared > -4 and apart < _BETWEEN):
        return TOUCHING  # it would be taken for the angle's arc, or for more of it
    spans = 3.0 * (shared > max(abs(angle.sweep) * arrow.radius - 0.1, 0.5))
    return (
        spans
        + max(shared, 0.0) * 0.1 * max(12.0 - apart, 0.0)
        + 1.5 * max(4.7 + (arrow.radius > angle.radius) - apart, 0.0) * (shared > -4)
    )
