"""The rod that pushes the output, which is where a transmission angle has its standard meaning."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from kinedraft.errors import NotApplicable
from kinedraft.mechanism.census import census
from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism, Ring
from kinedraft.mechanism.motion import Frames
from kinedraft.mechanism.recognise import cranks, four_bars
from kinedraft.mechanism.subchains import RodSubchain, subchains_to
from kinedraft.mechanism.travel import output_of


class OutputDyad(NamedTuple):
    """The transmission angle is at `pin`, between the line to `far` and the normal to the pin's path."""

    output: str
    rod: str  # the body along which the force acts
    pin: str
    far: str
    centre: complex | None  # of the pin's path; None where that is straight
    normal: complex  # of a straight path, towards the side that the rod is worked from
    # What turns the drive's rate and the output's into like speeds: the radius of its pin for a link that
    # is compared with a slider, and otherwise 1. None where the drive has no such pin.
    radii: tuple[float, float] | None


def output_dyad(mechanism: Mechanism, frames: Frames) -> OutputDyad:
    output = output_of(mechanism).body
    path, rods = _path(mechanism, output), list(_rods(mechanism, output))
    if path is None:
        raise NotApplicable(f"the output {output} is not pivoted on the frame and does not slide on it.")
    if len(rods) != 1:
        raise NotApplicable(
            f"the output {output} is not pushed by one pinned rod, so it has no transmission angle."
        )
    rod, pin, far = rods[0]
    if isinstance(path, complex):
        arm = abs(frames[output].place(mechanism.bodies[output].points[pin]) - path)
        return OutputDyad(output, rod, pin, far, path, 0j, _radii(mechanism, output, arm))
    through, way = path.within(mechanism.ground)
    through += way * mechanism.bodies[output].points[pin]
    pivots = [mechanism.ground.points[arm.start] for arm in cranks(mechanism) if arm.end == far]
    now = frames[rod].place(mechanism.bodies[rod].points[far])
    heights = [((place - through) / way).imag for place in (*pivots, now)]
    side = next((height for height in heights if abs(height) > 1e-9 * mechanism.size), 1.0)
    return OutputDyad(
        output, rod, pin, far, None, way * (1j if side > 0 else -1j), _radii(mechanism, output, None)
    )


def _path(mechanism: Mechanism, body: str) -> complex | BodyLine | None:
    """The fixed centre that a body turns about, or the fixed line that it slides along."""
    for point, place in mechanism.ground.points.items():
        if body in mechanism.carriers[point]:
            return complex(place)
    for slider in mechanism.sliders.values():
        if slider.block == body and slider.guide == GROUND:
            track = slider.track
            return complex(mechanism.ground.locate(track.centre)) if isinstance(track, Ring) else track
    return None


def _rods(mechanism: Mechanism, output: str) -> Iterator[tuple[str, str, str]]:
    """Each body that pushes the output from the drive's side, with its near and far pins."""
    subchains, drive, fixed = subchains_to(mechanism, output), mechanism.drives[0], mechanism.ground.points
    if subchains:
        if isinstance(last := subchains[-1], RodSubchain):
            yield last.rod.body, last.rod.end, last.rod.start
        return
    for _, crank, coupler, follower in four_bars(mechanism):
        if coupler.body == drive.body and output in (crank.body, follower.body):
            toward = coupler if output == follower.body else coupler.reversed()
            yield toward.body, toward.end, toward.start
            return
    orders = census(mechanism).orders
    for pin in (point for point in mechanism.bodies[output].points if point not in fixed):
        for name in mechanism.carriers[pin]:
            pins = [p for p in mechanism.bodies[name].points if p != pin and len(mechanism.carriers[p]) > 1]
            two_force = name not in (output, drive.body) and orders[name] == 2 and len(pins) == 1
            if two_force and _leads_to_drive(mechanism, pins[0], output, pin):
                yield name, pin, pins[0]
        ram = mechanism.sliders.get(drive.slider or "")
        if ram and ram.pin == pin and mechanism.bodies[ram.guide].aims_at == pin and ram.guide != output:
            yield ram.guide, pin, next(iter(mechanism.bodies[ram.guide].points))


def _leads_to_drive(mechanism: Mechanism, start: str, output: str, pin: str) -> bool:
    """Whether a pin is joined to the drive other than through the frame or the output."""
    shut = {pin, *mechanism.ground.points}
    joints = [set(bodies) for point, bodies in mechanism.carriers.items() if point not in shut]
    joints += [{slider.block, slider.guide} for slider in mechanism.sliders.values()]
    joints += [{contact.disc.body, contact.against.body} for contact in mechanism.contacts]
    reached, count = set() if start in shut else set(mechanism.carriers[start]), 0
    while len(reached) > count:
        count = len(reached)
        for joint in joints:
            if joint & reached:
                reached |= joint - {GROUND, output}
    return mechanism.drives[0].body in reached


def _radii(mechanism: Mechanism, output: str, arm: float | None) -> tuple[float, float] | None:
    drive = mechanism.drives[0]
    if drive.slider is not None:
        return 1.0, arm or 1.0
    if arm is not None:
        return 1.0, 1.0
    arms = [subchain.crank for subchain in subchains_to(mechanism, output)] + cranks(mechanism)
    return next(((crank.length, 1.0) for crank in arms if crank.body == drive.body), None)
