"""Why a mechanism cannot be drawn, and what to change."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from kinedraft.errors import InputError, UnsoundChain
from kinedraft.mechanism.model import AngleIs, Mechanism, PointIs, PositionIs
from kinedraft.mechanism.topology import kutzbach, pair_counts
from kinedraft.methods.assembly.search import Search, search


def freedom_fault(mechanism: Mechanism, freedoms: int, idle: tuple[str, ...] = ()) -> InputError:
    """The error for a chain whose freedoms do not match its drives."""
    drives = len(mechanism.drives)
    lower, higher = pair_counts(mechanism)
    count = f"{len(mechanism.bodies)} links with the frame, {lower + higher} joints"
    has = f"{drives} drive{'s' if drives != 1 else ''}"
    if freedoms > drives and idle:
        return UnsoundChain(
            f"too many degrees of freedom: the chain has {freedoms} ({count}) but {has}, "
            f"and nothing settles how {', '.join(idle)} moves.",
            "Give a wheel's contact rolls = true, or a belt; hold or remove any other loose link.",
            key="links",
        )
    if freedoms > drives:
        return UnsoundChain(
            f"too many degrees of freedom: the chain has {freedoms} ({count}) but {has}.",
            "Add a link, a slider or a [[drive]], and check that pinned links name the same point.",
            key="links",
        )
    state = "is a structure and cannot move" if freedoms <= 0 else f"has only {freedoms}"
    remedy = "Remove a link or a drive, or free a fixed point."
    for contact in mechanism.contacts:
        disc = contact.disc
        pinned = sum(
            len(mechanism.carriers[p]) > 1 for p in mechanism.bodies[disc.body].points if p != disc.centre
        )
        if contact.rolls and disc.radius and pinned and mechanism.bodies[disc.body].kind == "link":
            own = f"If {disc.name} turns on {disc.body} as a link of its own, put it under [wheels]."
            remedy = f"{own} Otherwise {remedy.lower()}"
            break
    return UnsoundChain(
        f"too few degrees of freedom for {has}: the chain {state} ({count}).",
        remedy,
        key="links",
    )


def explain(mechanism: Mechanism, failed: Search) -> InputError:
    freedoms, drives = kutzbach(mechanism), len(mechanism.drives)
    if failed.loose:
        if drives and freedoms > drives:
            return freedom_fault(mechanism, freedoms)
        return InputError(
            f"the instant is not fixed: nothing settles where {', '.join(failed.loose)} must lie.",
            "Give the drive's angle or position, or a line under [pose]; "
            "if two pivots coincide at this instant, choose another.",
            key="pose",
        )
    cause = failed.miss.cause if failed.miss else "the links cannot all be joined"
    if failed.clash:
        if drives and freedoms < drives:
            fault = freedom_fault(mechanism, freedoms)
            return UnsoundChain(f"{fault.cause} As drawn, {cause}.", fault.remedy, key=fault.key)
        return InputError(
            f"the sizes and the pose contradict each other: {cause}.",
            "Correct the size, or give only as many angles and positions as the chain has freedoms; "
            "rough positions belong under [near].",
            key="pose" if mechanism.pose else "links",
        )
    varied = next((c for c in mechanism.pose if not isinstance(c, PointIs)), None)
    if varied is None:
        return UnsoundChain(f"{cause}.", "Change a length or move a fixed point.", key="links")
    ranges = _working_ranges(
        mechanism, varied, 24 if failed.traced else max(36, 720 // len(mechanism.bodies))
    )
    what = (
        f"{varied.start or ''}{varied.end or varied.body}"
        if isinstance(varied, AngleIs)
        else f"slider {varied.slider}"
    )
    if not ranges:
        return UnsoundChain(
            f"{cause}.", f"No position of {what} was found that works: change a length.", key="links"
        )
    return InputError(
        f"{cause}.",
        f"It assembles with {what} {ranges}: choose from there, or change a length.",
        key=varied.key,
    )


def _working_ranges(mechanism: Mechanism, varied: AngleIs | PositionIs, samples: int) -> str:
    """Where the links do reach, found by drawing the mechanism in one position after another."""

    def assembles(value: float) -> bool:
        moved = (
            replace(varied, angle=value) if isinstance(varied, AngleIs) else replace(varied, position=value)
        )
        pose = tuple(moved if condition is varied else condition for condition in mechanism.pose)
        found = search(mechanism.posed(pose, mechanism.near), first_only=True)
        # Links that close but can still slide are no fault of this position.
        return found.best is not None or (bool(found.loose) and found.miss is None)

    if isinstance(varied, AngleIs):
        # Starting from the angle that fails keeps every range in one piece.
        start, extent = varied.angle, math.tau
    else:
        reach = sum(max(map(abs, body.points.values()), default=0.0) for body in mechanism.bodies.values())
        start, extent = -1.5 * reach, 3 * reach
    values = [start + extent * k / samples for k in range(samples + 1)]
    works = [False, *map(assembles, values[1:-1]), False]
    edges = [
        _edge(assembles, values[k], values[k + 1], works[k])
        for k in range(samples)
        if works[k] != works[k + 1]
    ]
    texts = []
    for low, high in zip(edges[::2], edges[1::2], strict=True):
        if isinstance(varied, AngleIs):
            turns = math.tau * math.floor((low + high) / 2 / math.tau + 0.25)
            exact = round(math.degrees((low + high) / 2 - turns), 3) + 0.0
            # Rounded inwards, so that the ends can be typed in as they stand.
            low, high = math.ceil(10 * math.degrees(low - turns)), math.floor(10 * math.degrees(high - turns))
            only = f"only at {exact:.6g}°"
            texts.append(f"from {low / 10:g}° to {high / 10:g}°" if low < high else only)
        else:
            texts.append(f"from {mechanism.length_text(low)} to {mechanism.length_text(high)}")
    measured = " (anticlockwise from +x)" if texts and isinstance(varied, AngleIs) and varied.typed else ""
    return " or ".join(texts) + measured


def _edge(assembles: Callable[[float], bool], low: float, high: float, low_works: bool) -> float:
    """The last value that works, by halving."""
    for _ in range(14):
        middle = (low + high) / 2
        low, high = (middle, high) if assembles(middle) == low_works else (low, middle)
    return low if low_works else high
