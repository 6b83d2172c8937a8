"""Both assemblies of a loop that has a closed form: the four-bar, and the slider-crank, plain or inverted."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

from kinedraft.analytic.written.systems import LoopGroup
from kinedraft.analytic.written.vectors import LoopVector, Signed, Variable

Roots = tuple[dict[Variable, float], dict[Variable, float]]  # with the + sign of the square root, and the −


class Freudenstein(NamedTuple):
    frame: LoopVector
    crank: LoopVector
    coupler: LoopVector
    follower: LoopVector
    constants: tuple[float, float, float]  # K₁, K₂, K₃
    quadratic: tuple[float, float, float]  # A, B, C, in the tangent of half the follower's angle
    roots: Roots


class SliderCrankLoop(NamedTuple):
    crank: LoopVector
    rod: LoopVector
    slide: LoopVector
    offset: Signed | None  # positive where the guide is to the left of the crankshaft
    roots: Roots


class InvertedSliderLoop(NamedTuple):
    frame: LoopVector
    crank: LoopVector
    slide: LoopVector
    offset: Signed | None  # positive where the slot is to the left of its link's pin
    sense: int  # +1 with the block on the crank pin, and −1 with it on the frame
    reach: complex  # from the slotted link's pin to the block's
    roots: Roots


LoopForm = Freudenstein | SliderCrankLoop | InvertedSliderLoop


def loop_form(group: LoopGroup) -> LoopForm | None:
    """For one loop that leaves the frame along a link whose angle is known."""
    if len(group.loops) != 1 or len(group.unknowns) != 2:
        return None
    (sign, crank), *rest = group.loops[0]
    if sign < 0 or crank.angle is None or crank.angle in group.unknowns or isinstance(crank.length, Variable):
        return None
    if any(vector.angle not in (None, *group.unknowns) for _, vector in rest):
        return None
    slides = [signed for signed in rest if isinstance(signed.vector.length, Variable)]
    links = [signed for signed in rest if signed.vector.angle and signed not in slides]
    fixed = [signed for signed in rest if signed not in slides + links]
    if not slides:
        return _four_bar(crank, links, fixed)
    if slides[1:] or slides[0].vector.length not in group.unknowns:
        return None
    if slides[0].vector.angle is None:
        return _slider_crank(crank, slides[0], links, fixed)
    return _inverted(crank, slides[0], links, fixed)


def _four_bar(crank: LoopVector, links: list[Signed], fixed: list[Signed]) -> Freudenstein | None:
    if [sign for sign, _ in links + fixed] != [1, -1, -1] or len(fixed) != 1:
        return None
    (_, coupler), (_, follower), (_, frame) = links + fixed
    assert coupler.angle and follower.angle
    a, b, c, d, phi = crank.size, coupler.size, follower.size, frame.size, crank.direction - frame.direction
    k1, k2, k3 = d / a, d / c, (a * a - b * b + c * c + d * d) / (2 * a * c)
    first, second = math.cos(phi) - k1 - k2 * math.cos(phi) + k3, -2 * math.sin(phi)
    third = k1 - (k2 + 1) * math.cos(phi) + k3
    root, found = math.sqrt(max(second * second - 4 * first * third, 0.0)), []
    for sign in (1, -1):
        # Of the two equal fractions, the one that is not near 0/0.
        halves = complex(2 * first, -second + sign * root), complex(-second - sign * root, 2 * third)
        angle = 2 * cmath.phase(max(halves, key=abs)) + frame.direction
        across = cmath.rect(d, frame.direction) + cmath.rect(c, angle) - cmath.rect(a, crank.direction)
        found.append(
            {follower.angle: angle - follower.offset, coupler.angle: cmath.phase(across) - coupler.offset}
        )
    return Freudenstein(
        frame, crank, coupler, follower, (k1, k2, k3), (first, second, third), (found[0], found[1])
    )


def _slider_crank(
    crank: LoopVector, slide: Signed, links: list[Signed], fixed: list[Signed]
) -> SliderCrankLoop | None:
    if slide.sign > 0 or [sign for sign, _ in links] != [1] or fixed[1:] or not _is_square(fixed, slide):
        return None
    rod, track, offset = links[0].vector, slide.vector, _offset(fixed, slide)
    assert rod.angle and isinstance(track.length, Variable)
    pin = cmath.rect(crank.size, crank.direction - track.direction)
    rise = _signed_size(offset) - pin.imag
    run = math.sqrt(max(rod.size**2 - rise**2, 0.0))
    first, second = (
        {track.length: pin.real + way, rod.angle: track.direction + math.atan2(rise, way) - rod.offset}
        for way in (run, -run)
    )
    return SliderCrankLoop(crank, rod, track, offset, (first, second))


def _inverted(
    crank: LoopVector, slide: Signed, links: list[Signed], fixed: list[Signed]
) -> InvertedSliderLoop | None:
    if [sign for sign, _ in fixed] != [-1] or links[1:] or not _is_square(links, slide):
        return None
    frame, track, offset, sense = fixed[0].vector, slide.vector, _offset(links, slide), -slide.sign
    assert track.angle and isinstance(track.length, Variable)
    reach = sense * (cmath.rect(crank.size, crank.direction) - cmath.rect(frame.size, frame.direction))
    aside = _signed_size(offset)
    run = math.sqrt(max(abs(reach) ** 2 - aside**2, 0.0))
    first, second = (
        {track.length: way, track.angle: cmath.phase(reach) - math.atan2(aside, way) - track.offset}
        for way in (run, -run)
    )
    return InvertedSliderLoop(frame, crank, track, offset, sense, reach, (first, second))


def _is_square(offsets: list[Signed], slide: Signed) -> bool:
    return all(abs(math.cos(vector.direction - slide.vector.direction)) < 1e-9 for _, vector in offsets)


def _offset(offsets: list[Signed], slide: Signed) -> Signed | None:
    for sign, vector in offsets:
        return Signed(sign * slide.sign * round(math.sin(vector.direction - slide.vector.direction)), vector)
    return None


def _signed_size(offset: Signed | None) -> float:
    return offset.sign * offset.vector.size if offset else 0.0
