"""The classical formulas for the four-link chains: a check that owes nothing to the general solver.

Each position equation has the form A cos y + B sin y = C. It is solved by its phase angle and not by
the tangent of the half angle, which fails at 180°.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from typing import NamedTuple

from kinedraft.mechanism.model import GROUND, AngleIs, Mechanism
from kinedraft.mechanism.motion import Frames
from kinedraft.mechanism.recognise import (
    Bar,
    FourBar,
    InvertedSliderCrank,
    SliderCrank,
    four_bars,
    inverted_slider_cranks,
    slider_cranks,
)

Rates = tuple[float, float, float]  # a value and its first two derivatives in time

# Nearer than this (as a sine) to a toggle, rounding in a formula's second derivative passes 1e-10.
_TOGGLE = 3e-3


class ClosedForm(NamedTuple):
    solver: str
    bodies: dict[str, Rates]  # the angle of the body's +x, ω and α
    sliders: dict[str, Rates]  # along the track


def closed_forms(mechanism: Mechanism, frames: Frames) -> list[ClosedForm]:
    """The formulas for every loop whose crank is a drive at a given angle. `frames` only picks the root."""
    forms: list[ClosedForm | None] = []
    for chain in four_bars(mechanism):
        if crank := _crank(mechanism, chain.crank):
            forms += [_freudenstein(chain, crank, frames), _vector_loop(chain, crank, frames)]
    for engine in slider_cranks(mechanism):
        if crank := _crank(mechanism, engine.crank):
            forms.append(_slider_crank(mechanism, engine, crank, frames))
    for inversion in inverted_slider_cranks(mechanism):
        if crank := _crank(mechanism, inversion.crank):
            forms.append(_inverted_slider_crank(mechanism, inversion, crank, frames))
    return [form for form in forms if form is not None]


def _crank(mechanism: Mechanism, crank: Bar) -> Rates | None:
    drive = next((drive for drive in mechanism.drives if drive.body == crank.body), None)
    angle = next(_given_angles(mechanism, crank), None)
    if drive is None or angle is None:
        return None
    return (angle, drive.speed or 0.0, drive.acceleration) if mechanism.moves else (angle, 0.0, 0.0)


def _given_angles(mechanism: Mechanism, crank: Bar) -> Iterator[float]:
    for given in mechanism.pose:
        if isinstance(given, AngleIs) and given.body == crank.body and given.reference == GROUND:
            base = mechanism.ground.direction(given.reference_start, given.reference_end)
            named = mechanism.bodies[crank.body].direction(given.start, given.end)
            yield given.angle + cmath.phase(base / named) + crank.angle


def _root(a: float, b: float, c: float, size: float, near: float) -> float | None:
    """The root of a cos y + b sin y = c that is nearer to an angle; None where the two nearly merge."""
    radius = math.hypot(a, b)
    square = (radius - c) * (radius + c)
    if square < (_TOGGLE * max(radius, size)) ** 2:
        return None
    middle, half = math.atan2(b, a), math.atan2(math.sqrt(square), c)
    return middle + math.copysign(half, math.sin(near - middle))


def _drawn(bar: Bar, frames: Frames) -> float:
    return cmath.phase(frames[bar.body].turn) + bar.angle


def _body(angle: float, omega: float, alpha: float) -> Rates:
    return math.remainder(angle, math.tau), omega, alpha


def _pin(bar: Bar, crank: Rates) -> tuple[complex, complex, complex]:
    """A crank pin's position from its pivot, its velocity and its acceleration."""
    angle, omega, alpha = crank
    arm = cmath.rect(bar.length, angle)
    return arm, 1j * omega * arm, complex(-omega * omega, alpha) * arm


def _freudenstein(chain: FourBar, crank: Rates, frames: Frames) -> ClosedForm | None:
    """k1 cos y − k2 cos x + k3 = cos(x − y), with the angles measured from the frame.

    For the follower it comes from eliminating the coupler's angle, and for the coupler the other way round.
    """
    d, a, b, c = (bar.length for bar in chain)
    x, omega, alpha = crank[0] - chain.frame.angle, crank[1], crank[2]
    constants = {
        chain.coupler: (d / a, -d / b, (c * c - a * a - b * b - d * d) / (2 * a * b)),
        chain.follower: (d / a, d / c, (a * a - b * b + c * c + d * d) / (2 * a * c)),
    }
    bodies = {}
    for bar, (k1, k2, k3) in constants.items():
        near = _drawn(bar, frames) - chain.frame.angle
        y = _root(k1 - math.cos(x), -math.sin(x), k2 * math.cos(x) - k3, max(1.0, abs(k2), abs(k3)), near)
        if y is None:
            return None
        by_x, by_y = k2 * math.sin(x) + math.sin(x - y), k1 * math.sin(y) + math.sin(x - y)
        rate = omega * by_x / by_y
        bend = k2 * math.cos(x) * omega**2 - k1 * math.cos(y) * rate**2
        bend += math.cos(x - y) * (omega - rate) ** 2
        bodies[bar.body] = _body(y + chain.frame.angle - bar.angle, rate, (alpha * by_x + bend) / by_y)
    return ClosedForm("Freudenstein", bodies, {})


def _vector_loop(chain: FourBar, crank: Rates, frames: Frames) -> ClosedForm | None:
    """crank + coupler = frame + follower, differentiated as it stands."""
    arm, velocity, acceleration = _pin(chain.crank, crank)
    diagonal = cmath.rect(chain.frame.length, chain.frame.angle) - arm
    b, c = chain.coupler.length, chain.follower.length
    along = (b * b - c * c + abs(diagonal) ** 2) / (2 * b)
    angle = _root(diagonal.real, diagonal.imag, along, max(b, c), _drawn(chain.coupler, frames))
    if angle is None:
        return None
    coupler = cmath.rect(b, angle)
    follower = coupler - diagonal
    area = (coupler.conjugate() * follower).imag

    def closing(known: complex) -> tuple[float, float]:
        """The rates r3 and r4 for which known + i r3 coupler = i r4 follower."""
        return -(known * follower.conjugate()).real / area, -(known * coupler.conjugate()).real / area

    omega3, omega4 = closing(velocity)
    alpha3, alpha4 = closing(acceleration - omega3**2 * coupler + omega4**2 * follower)
    bodies = {
        chain.coupler.body: _body(angle - chain.coupler.angle, omega3, alpha3),
        chain.follower.body: _body(cmath.phase(follower) - chain.follower.angle, omega4, alpha4),
    }
    return ClosedForm("vector loop", bodies, {})


def _slider_crank(
    mechanism: Mechanism, chain: SliderCrank, crank: Rates, frames: Frames
) -> ClosedForm | None:
    """With x along the line of stroke: r sin θ + l sin φ = e, and x = r cos θ + l cos φ."""
    stroke, length = cmath.phase(chain.direction), chain.rod.length
    arm, velocity, acceleration = (part / chain.direction for part in _pin(chain.crank, crank))
    phi = _root(0.0, length, chain.offset - arm.imag, chain.crank.length, _drawn(chain.rod, frames) - stroke)
    if phi is None:
        return None
    run, rise = length * math.cos(phi), length * math.sin(phi)
    omega = -velocity.imag / run
    alpha = (rise * omega**2 - acceleration.imag) / run
    pivot = (mechanism.ground.points[chain.crank.start] - chain.through) / chain.direction
    piston = (
        pivot.real + arm.real + run,
        velocity.real - rise * omega,
        acceleration.real - rise * alpha - run * omega**2,
    )
    rod = _body(phi + stroke - chain.rod.angle, omega, alpha)
    return ClosedForm("slider-crank", {chain.rod.body: rod}, {chain.slider.name: piston})


def _inverted_slider_crank(
    mechanism: Mechanism, chain: InvertedSliderCrank, crank: Rates, frames: Frames
) -> ClosedForm | None:
    """From the lever's pin to the block's is (s + i e) exp(iφ), for a slot at the angle φ and offset e."""
    arm, velocity, acceleration = _pin(chain.crank, crank)
    span = arm - cmath.rect(chain.frame.length, chain.frame.angle)
    if chain.swinging_block:
        span, velocity, acceleration = -span, -velocity, -acceleration
    drawn = cmath.phase(frames[chain.lever].turn * chain.direction)
    phi = _root(span.imag, -span.real, chain.offset, chain.crank.length, drawn)
    if phi is None:
        return None
    span, velocity, acceleration = (part * cmath.rect(1, -phi) for part in (span, velocity, acceleration))
    s, e = span.real, chain.offset
    omega = velocity.imag / s
    slip = velocity.real + e * omega
    alpha = (acceleration.imag - 2 * slip * omega + e * omega**2) / s
    pivot = (mechanism.bodies[chain.lever].points[chain.pivot] - chain.through) / chain.direction
    block = (pivot.real + s, slip, acceleration.real + e * alpha + s * omega**2)
    lever = _body(phi - cmath.phase(chain.direction), omega, alpha)
    return ClosedForm("inverted slider-crank", {chain.lever: lever}, {chain.slider.name: block})
