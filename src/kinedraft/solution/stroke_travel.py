"""The instant of a yoke or a ram, given by its travel from one end of its stroke.

The motion is followed only to find that end and to choose the assembly. The pose is then constructed.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.extremes import output_stops
from kinedraft.errors import InputError
from kinedraft.mechanism.model import Mechanism, PositionIs, Travel
from kinedraft.mechanism.travel import Output, sole_drive
from kinedraft.methods.assembly.any_pose import any_poses
from kinedraft.methods.space import construct_space

_LEVEL = 1e-9  # of the mechanism's size


def with_travel_found(mechanism: Mechanism) -> Mechanism:
    for condition in mechanism.pose:
        if isinstance(condition, PositionIs) and condition.travel and not condition.typed:
            try:
                return _found(mechanism, condition, condition.travel)
            except InputError as error:
                raise error.at(key=condition.key) from None
    return mechanism


def _found(mechanism: Mechanism, condition: PositionIs, travel: Travel) -> Mechanism:
    sole_drive(mechanism)
    others = tuple(other for other in mechanism.pose if other is not condition)
    space = construct_space(next(any_poses(replace(mechanism, pose=others))))
    cycle, slider = Cycle(space.mechanism, space.frames), mechanism.sliders[condition.slider]
    stops = output_stops(cycle, Output(slider.block, slider))
    ends = [stops.ends.high, stops.ends.low]
    # The inner dead centre is the end farther from the drive, or else the one ahead along the track.
    at = cycle.per_unit(stops.drives[ends]).points
    pivots = [
        point for point in mechanism.bodies[cycle.drive.body].points if point in mechanism.ground.points
    ]
    reach = abs(at[slider.pin].position - mechanism.ground.points[pivots[0]]) if pivots else np.zeros(2)
    if (reach[1] > reach[0] + _LEVEL * mechanism.size) == (travel.dead_centre in ("IDC", "TDC")):
        ends.reverse()
    start, other = map(float, stops.places[ends])
    length = travel.length + travel.share * stops.travel
    if not 0 <= length <= stops.travel + _LEVEL * mechanism.size:
        raise InputError(
            f"{slider.pin} cannot travel {mechanism.length_text(length)}: "
            f"its stroke is {mechanism.length_text(stops.travel)}.",
            "Give a travel between 0 and the stroke.",
        )
    way = 1 if other > start else -1
    position = start + way * min(length, stops.travel)
    drives = cycle.roots(lambda motions: motions.sliders[slider.name].position - position)
    moving = (
        cycle.sense * way * cycle.per_unit(drives).sliders[slider.name].velocity if len(drives) else drives
    )
    # Where the slider does not pass through that position, it is at an end of its stroke.
    drives = np.append(drives[(moving < 0) == travel.before], stops.drives[ends[length > stops.travel / 2]])
    near = {point: complex(path.position[0]) for point, path in cycle.per_unit(drives[:1]).points.items()}
    typed = f"{mechanism.length_text(length)} {'before' if travel.before else 'from'} {travel.dead_centre}"
    found = replace(condition, position=position, typed=typed, measured_from=start)
    return replace(space.mechanism, pose=(*others, found), near=near, chosen=0)
