"""The linkage in a numbered position other than the stated one."""

from __future__ import annotations

import cmath
from collections.abc import Collection
from dataclasses import replace

from kinedraft.mechanism.model import GROUND, Body, BodyLine, Mechanism, Ring, Slider
from kinedraft.mechanism.motion import Frame
from kinedraft.mechanism.topology import output_body
from kinedraft.methods.extremes.position import Position
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.mechanism import Look, draw_mechanism, mechanism_places
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import BLOCK


def pose_of(at: Position, bare: bool = False, bodies: Collection[str] | None = None) -> Pose:
    """The part of the mechanism that the position holds, or only some `bodies` of it.

    `bare` leaves out points that join nothing.
    """
    whole, frames = at.space.mechanism, {**at.frames, GROUND: Frame(0j, 1 + 0j)}
    if bodies is not None and (kept := {GROUND, *bodies}) != whole.bodies.keys():
        cut = {name: _cut_off(whole, body, kept) for name, body in whole.bodies.items()}
        whole = replace(
            whole, bodies=cut, sliders={n: _unlettered(whole, s) for n, s in whole.sliders.items()}
        )
        frames = {name: frame for name, frame in frames.items() if name in kept}
    part = replace(
        whole,
        bodies={name: _bared(whole, b) if bare else b for name, b in whole.bodies.items() if name in frames},
        sliders={name: s for name, s in whole.sliders.items() if s.block in frames and s.guide in frames},
        discs={name: disc for name, disc in whole.discs.items() if disc.body in frames},
        drives=tuple(drive for drive in whole.drives if drive.body in frames),
        contacts=tuple(c for c in whole.contacts if c.disc.body in frames and c.against.body in frames),
    )
    return Pose(part, frames)


def _cut_off(mechanism: Mechanism, body: Body, kept: set[str]) -> Body:
    """Without the pins and the slot that only join it to links that are left out."""
    others = {point: set(bodies) - {body.name} for point, bodies in mechanism.carriers.items()}
    points = {point: at for point, at in body.points.items() if not others[point] or others[point] & kept}
    if body.aims_at and not others[body.aims_at] & kept:
        return replace(body, kind="link", points=points, aims_at=None, bars=(), placements=())
    return body if points == body.points else replace(body, points=points, bars=(), placements=())


def _unlettered(mechanism: Mechanism, slider: Slider) -> Slider:
    """With its track given by coordinates, since the points that it is set out from may be cut off."""
    track, guide = slider.track, mechanism.bodies[slider.guide]
    if isinstance(track, Ring):
        return replace(slider, track=replace(track, centre=guide.locate(track.centre)))
    zero, way = track.within(guide)
    return replace(slider, track=BodyLine(track.body, zero, angle=cmath.phase(way)))


def _bared(mechanism: Mechanism, body: Body) -> Body:
    """Only a plain link can do without its other points: a track or a disc may be set out from them."""
    pins = {point: place for point, place in body.points.items() if len(mechanism.carriers[point]) > 1}
    carrying = {s.guide for s in mechanism.sliders.values()} | {
        disc.body for disc in mechanism.discs.values()
    }
    carrying |= {contact.against.body for contact in mechanism.contacts}
    plain = body.kind == "link" and len(pins) > 1 and body.name not in (*carrying, output_body(mechanism))
    return replace(body, points=pins, bars=(), placements=()) if plain else body


def position_places(at: Position, bare: bool = False) -> list[complex]:
    pose = pose_of(at, bare)
    return mechanism_places(pose.mechanism, pose.frames)


def step_of(at: Position) -> Tag:
    """The step that completes a position. The stated one is there from the start."""
    step = at.board.instruction_of(max(at.axes.values()))
    return Tag(step.method, step.number) if at.number else UNTAGGED


def draw_position(
    figure: Figure,
    at: Position,
    look: Look,
    lettered: set[str] | None = None,
    bodies: Collection[str] | None = None,
) -> None:
    """A full one stands on the ground. All of its points are lettered, unless only some are asked for."""
    pose, figure.tag = pose_of(at, look != "full", bodies), step_of(at)
    draw_mechanism(figure, pose.mechanism, pose.frames, look, names=False, numbers=False, drive=False)
    blocks = {slider.pin for slider in pose.mechanism.sliders.values()}
    for point, carriers in pose.mechanism.carriers.items():
        if (look == "full" or not at.is_fixed(point)) and (lettered is None or point in lettered):
            clear = BLOCK.imag * (point in blocks)
            figure.dot(pose.points[point], at.name(point), pin=len(carriers) > 1, clear=clear)
    figure.tag = UNTAGGED
