"""The sizes of a quick-return mechanism from its closed forms."""

from __future__ import annotations

import math

import numpy as np

from kinedraft.mechanism.quick_return import Design


def exact_sizes(design: Design, side: int) -> dict[str, float]:
    """`side` is +1 where a rocker's pivot and the crank's lie on the same side of the rocker's chord."""
    family, known, stroke, lead = (
        design.linkage.family,
        design.linkage.sizes,
        design.stroke or 0.0,
        design.lead,
    )
    if family in ("slotted lever", "Whitworth"):
        swing = lead or design.swing
        sine = math.sin(swing / 2) if swing else stroke / (2 * known["arm"])
        # The crank is a side of the right triangle for a slotted lever, and its hypotenuse for a Whitworth.
        ratio, arm = (sine, stroke / (2 * sine)) if family == "slotted lever" else (1 / sine, stroke / 2)
        return {"crank": known["frame"] * ratio, "frame": known["crank"] / ratio, "arm": arm}
    chord, depth, lead = *_chord(design), lead or 0.0
    # The crank's pivot is p = l + r from one end of the chord and q = l - r from the other, at the angle θ.
    sine, cosine = math.sin(lead), math.cos(lead)
    if "crank" not in design.sought:
        product = (chord**2 - 4 * known["crank"] ** 2) / (2 - 2 * cosine)
    elif "rod" not in design.sought:
        product = (4 * known["rod"] ** 2 - chord**2) / (2 + 2 * cosine)
    elif family == "slider-crank":
        product = known["offset"] * chord / sine
    else:
        product = (known["frame"] ** 2 - known["arm"] ** 2) / (cosine - 2 * side * depth * sine / chord)
    crank, rod = (math.sqrt(chord**2 + 2 * product * (cosine + sign)) / 2 for sign in (-1, 1))
    height, along = product * sine / chord, 2 * crank * rod / chord
    return {"crank": crank, "rod": rod, "offset": height, "frame": math.hypot(along, height - side * depth)}


def _chord(design: Design) -> tuple[float, float]:
    """Between the output's extreme places, and its distance from the rocker's pivot."""
    arm = design.linkage.sizes.get("arm", 0.0)
    chord = design.stroke or 2 * arm * math.sin((design.swing or 0.0) / 2)
    return chord, math.sqrt(max(arm**2 - chord**2 / 4, 0.0))


def room_for(design: Design, size: str) -> list[tuple[float, float]]:
    """The ranges within which one size of a slider-crank or a crank-rocker must lie, to give the motion."""
    (chord, depth), lead, ranges = _chord(design), design.lead or 1e-6, []
    at_far_end = np.linspace(0, (math.pi - lead) / 2, 20001)[1:]
    for side in (1, -1) if design.linkage.pivot else (1,):
        # From the chord's near end, with the chord along +x.
        centre = chord - chord * np.sin(lead + at_far_end) / math.sin(lead) * np.exp(-1j * side * at_far_end)
        far, near, frame = abs(centre - chord), abs(centre), complex(chord / 2, depth) - centre
        sizes = {
            "crank": (far - near) / 2,
            "rod": (far + near) / 2,
            "offset": centre.imag,
            "frame": abs(frame),
        }
        # Both ends of the stroke must be in one assembly.
        sound = (
            (-centre / frame).imag * ((chord - centre) / frame).imag > 0
            if design.linkage.pivot
            else centre.real < 0
        )
        if sound.any():
            ranges.append((float(sizes[size][sound].min()), float(sizes[size][sound].max())))
    ranges.sort()
    if ranges[1:] and ranges[1][0] <= 1.001 * ranges[0][1]:
        return [(ranges[0][0], max(ranges[0][1], ranges[1][1]))]
    return ranges
