"""Seeded problems at awkward instants, each with what an independent calculation says must come of it."""

import cmath
import math
from typing import NamedTuple

from support.linkages import four_bar_text

_ASIDE = (0, 0.05, 0.1, 0.25, 0.5, 1)  # degrees from a flat position


class Case(NamedTuple):
    text: str
    refusal: str = ""  # words that a refusal must have; empty if it must solve
    values: tuple = ()  # each a reading of the motion, with its value


def four_bar_pins(frame, crank, coupler, rocker, angle, side):
    """B and C, with C to the left of BD for side +1; C is None where the links cannot reach."""
    b = cmath.rect(crank, math.radians(angle))
    span = frame - b
    cosine = (abs(span) ** 2 + coupler**2 - rocker**2) / (2 * abs(span) * coupler) if abs(span) > 1e-9 else 2
    if abs(cosine) > 1 + 1e-12:
        return b, None
    cosine = math.copysign(1, cosine) if abs(cosine) > 1 - 1e-12 else cosine
    return b, b + span / abs(span) * cmath.rect(coupler, side * math.acos(cosine))


def _omega(link):
    return lambda motion: motion.bodies[link].omega


def _cross(first, second):
    return (first.conjugate() * second).imag


def rocker_speed(frame, b, c, speed):
    """The rocker's ω, from the moments of the coupler's line about the two pivots."""
    return speed * _cross(b, c - b) / _cross(c - frame, c - b)


def _angle(random, flat=(0, 180)):
    if random.random() < 0.5:
        return 15 * random.randrange(24)
    return random.choice(flat) + random.choice((1, -1)) * random.choice(_ASIDE)


def four_bar(random):
    """Round sizes, and mostly those of a change-point linkage: parallelograms, kites and the rest."""
    a, b, c, d = (10 * random.randint(3, 12) for _ in range(4))
    sizes = random.choice(
        [(a, b, c, d), (a, b, a, b), (a, a, b, b), (a, b, b, a), (a, b, c, abs(a + b - c) or d)]
    )
    angle = _angle(random)
    pin, joint = four_bar_pins(*sizes, angle, random.choice((1, -1)))
    if joint is None:
        text = four_bar_text(*sizes, angle=angle)
        return Case(
            text,
            "still move|pivots coincide" if abs(pin - sizes[0]) < 1e-9 and sizes[2] == sizes[3] else "cannot",
        )
    text = four_bar_text(*sizes, angle=angle, near=[joint.real, joint.imag], speed='"10 rad/s"')
    if abs(_cross(joint - pin, joint - sizes[0])) < 1e-9:
        return Case(text, "change point" if angle % 180 == 0 else "dead point")
    return Case(text, values=((_omega("DC"), rocker_speed(sizes[0], pin, joint, 10)),))


def slider_crank(random):
    """With no [near]. The rod is often just long enough to stand square to the guide."""
    crank, offset = 10 * random.randint(3, 8), random.choice((0, 0, 10, -20))
    rod = random.choice((crank + abs(offset), crank + abs(offset), crank, 4 * crank))
    angle = _angle(random, (90, 270, 0, 180))
    text = f"""
        ground = {{ O = [0, 0] }}
        links = {{ OC = {crank}, CP = {rod} }}
        sliders.P = {{ through = "O", offset = {offset} }}
        drive = {{ link = "OC", angle = {angle}, speed = "10 rad/s" }}
    """
    pin = cmath.rect(crank, math.radians(angle))
    square = rod**2 - (pin.imag - offset) ** 2
    if abs(square) < 1e-9:
        return Case(text, "change point" if angle % 180 == 90 else "dead point")
    if square < 0:
        return Case(text, "cannot reach")
    place = 2 * pin.real if (rod, offset) == (crank, 0) else pin.real + math.sqrt(square)
    return Case(text, values=((lambda motion: motion.points["P"].position.real, place / 1000),))


def slotted_lever(random):
    """The crank is often as long as the frame, so that its pin passes over the lever's pivot."""
    frame, angle = 10 * random.randint(5, 12), _angle(random, (270, 90))
    crank = random.choice((frame, frame, frame / 2, 2 * frame))
    text = f"""
        ground = {{ O = [0, 0], A = [0, {frame}] }}
        links = {{ AB = {crank}, OB = "slotted" }}
        drive = {{ link = "AB", angle = {angle}, speed = "10 rad/s" }}
    """
    arm = cmath.rect(crank, math.radians(angle))
    if abs(arm + 1j * frame) < 1e-9:
        return Case(text, "falls on the pivot")
    return Case(text, values=((_omega("OB"), 10 * (arm / (arm + 1j * frame)).real),))


def coupled_cranks(random):
    crank, apart, angle = 10 * random.randint(2, 6), 10 * random.randint(7, 12), _angle(random)
    third = apart * random.choice((2, 0.5, -1))
    pin = apart + cmath.rect(crank, math.radians(angle))
    text = f"""
        ground = {{ A = [0, 0], D = [{apart}, 0], F = [{third}, 0] }}
        links = {{ AB = {crank}, BC = {apart}, DC = {crank}, FE = {crank} }}
        points.E = {{ on = "BC", along = {third} }}
        near = {{ C = [{pin.real:.0f}, {pin.imag:.0f}] }}
        drive = {{ link = "AB", angle = {angle}, speed = "10 rad/s", acceleration = "7 rad/s^2" }}
    """
    return Case(text, values=((_omega("FE"), 10), (_omega("BC"), 0), (lambda m: m.bodies["FE"].alpha, 7)))


def moved_drag_link(random):
    """Given by coordinates, then moved. In a drag link C never crosses the line BD."""
    while True:
        frame, crank, coupler, rocker = random.uniform(20, 50), *(random.uniform(60, 140) for _ in range(3))
        if frame + 2 * max(crank, coupler, rocker) < crank + coupler + rocker - 2:
            break
    sizes, side, angle = (frame, crank, coupler, rocker), random.choice((1, -1)), 15 * random.randrange(24)
    b, c = four_bar_pins(*sizes, random.uniform(0, 360), side)
    text = f"""
        links = ["AB", "BC", "DC"]
        ground = {{ A = [0, 0], D = [{frame}, 0] }}
        pose = {{ B = [{b.real}, {b.imag}], C = [{c.real}, {c.imag}] }}
        drive = {{ link = "AB", angle = {angle}, speed = "10 rad/s" }}
    """
    speed = rocker_speed(frame, *four_bar_pins(*sizes, angle, side), 10)
    return Case(text, values=((_omega("DC"), speed),))


FAMILIES = (four_bar, slider_crank, slotted_lever, coupled_cranks, moved_drag_link)
