"""What to tell a student who has made each mistake."""

from __future__ import annotations

from collections.abc import Sequence

from kinedraft.marking.targets import NumberedStep
from kinedraft.solution.catalogue import METHODS

DRIVE_REVERSED = (
    "The drive was taken the wrong way. Its sense decides which way the first vector is drawn, "
    "and every other velocity follows from that."
)
ACCELERATION_REVERSED = (
    "The drive's acceleration was taken the wrong way. It acts with the motion when the drive is "
    "speeding up, and against it when the drive is slowing down."
)
ACCELERATION_IGNORED = (
    "The drive was treated as steady, but its speed is changing. Draw that acceleration too: "
    "for a crank it is the tangential component α × r, square to the crank."
)
SENSE_MISREAD = (
    "The size is right but the sense is reversed. A vector runs from the image of the point that it is "
    "relative to; carry it back to its link on the space diagram to see which way the link moves."
)
RPM_IN_ONE = "A speed in rpm stands here in place of one in rad/s. Convert it: ω = 2πN/60."
ON_TOP = "Against the value that the other mistake leads to, "
DEAD_CENTRE = (
    "The crank angle was set out from the wrong dead centre. At the inner (top) dead centre the crank "
    "points towards the piston, which is then farthest from the shaft; at the outer one it points away."
)
INVERTED = {
    "time_ratio": "The ratio is upside down. It is the time of the slow stroke over that of the quick one, "
    "so it is never less than 1.",
    "advantage": "The ratio is upside down. Mechanical advantage is the speed of the drive over that of "
    "the output: a slow output gives a large force.",
    "omega": "The ratio of the two distances is upside down. Two links move alike at their common centre, "
    "so ω₁r₁ = ω₂r₂: the one with the shorter arm to it turns faster.",
    "v": "The ratio of the two distances is upside down. The points of a link move at speeds in proportion "
    "to their distances from its centre of rotation: the farther one is faster.",
}
COMPONENTS = {
    "coriolis-omitted": "The Coriolis component of {} was left out. A block that slides on a turning link "
    "has an acceleration 2ωv square to its track, as well as the sliding one along it.",
    "coriolis-reversed": "The Coriolis component of {} points the wrong way. Take the block's sliding "
    "velocity and turn it through 90° in the sense in which its guide is turning.",
    "coriolis-halved": "The Coriolis component of {} is half its true size. It is 2ωv, not ωv: the sliding "
    "velocity is turning, and the block is also moving to where the guide's own speed is different.",
    "radial-omitted": "The radial component of {} was left out. Every turning link has one, ω² × its length; "
    "lay it off first, and draw the tangential line through its end.",
    "radial-reversed": "The radial component of {} points the wrong way. It always runs along the link "
    "from the moving point towards the point that it turns about.",
}
_CONVERSIONS = {"rpm": "ω = 2πN/60", "rev/s": "ω = 2πn", "deg/s": "multiply by π/180"}


def step_words(place: NumberedStep) -> str:
    return f"step {place.number} of {METHODS[place.method].title}"


def component(mistake: str, abouts: Sequence[str]) -> str:
    return COMPONENTS[mistake].format(abouts[0] if len(abouts) == 1 else f"each of {', '.join(abouts)}")


def speed_unconverted(unit: str) -> str:
    remedy = f"Convert it first: {_CONVERSIONS[unit]}."
    return f"The drive's speed in {unit} was used as if it were in rad/s. {remedy}"


def other_assembly(point: str) -> str:
    return (
        f"The space diagram has {point} in its other possible place. The same lengths can be put together "
        "in more than one way: take the one that the question's figure shows."
    )


def image_inverted(point: str) -> str:
    return (
        f"The proportion that places the image of {point} is upside down. A link's image is a scale copy "
        "of the link: a point twice as far along the link is twice as far along its image."
    )


def rubbing_sign(pin: str) -> str:
    return (
        f"The two angular velocities at pin {pin} were combined with the wrong sign. Add them where the "
        "links turn in opposite senses, and subtract them where they turn the same way."
    )


def unit_factor(factor: float, cause: str) -> str:
    size = f"{max(factor, 1 / factor):,.3g}" if 1e-3 < factor < 1e3 else f"{max(factor, 1 / factor):,.0f}"
    return (
        f"The figures are right but {size} times too {'large' if factor > 1 else 'small'}, which comes of "
        f"mixing {cause}. Carry the units through each sum."
    )
