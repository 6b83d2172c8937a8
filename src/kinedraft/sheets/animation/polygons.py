"""The velocity and acceleration polygons as scenes. They are computed in each frame, not constructed."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import Motions, Path
from kinedraft.board.facts import POLE, Name
from kinedraft.mechanism.model import GROUND, Body
from kinedraft.mechanism.topology import link_numbers
from kinedraft.page.animation import Scene
from kinedraft.sheets.animation.scenes import SceneBuilder, lettering
from kinedraft.sheets.text.notation import Speller

# A brief peak may leave the picture, so that it does not shrink the polygon in every other frame.
_PEAK, _PEAK_AT_LIMITS = 8, 2.5  # times the median size
_TRACED = 7  # with more images than this, their paths would hide the polygon


def polygon_scene(spell: Speller, motions: Motions, view: str, senses: Array, shown: Array) -> Scene:
    """`senses` is -1 in the frames in which the drive is on its way back, and 1 in the others."""
    mechanism, accelerating = spell.solved.mechanism, view == "acceleration"
    scene = SceneBuilder(spell.units.unit(view))
    fixed, numbers = mechanism.ground.points, link_numbers(mechanism)
    pole = np.zeros(len(senses), complex)

    def image(path: Path) -> Array:
        return path.acceleration if accelerating else path.velocity * senses

    images = {name: pole if name in fixed else image(path) for name, path in motions.points.items()}
    dots = {Name(POLE, view): pole} | {Name(p, view): at for p, at in images.items() if p not in fixed}
    for body in mechanism.bodies.values():
        for start, end in _sides(body) if body.name != GROUND else ():
            if start not in fixed and end not in fixed:
                scene.add("relative", images[start], images[end])
            if accelerating:
                start, end = (end, start) if end in fixed else (start, end)
                arm = motions.points[end].position - motions.points[start].position
                radial = images[start] - motions.bodies[body.name].omega ** 2 * arm
                scene.add("component", images[start], radial, images[end])
    for name, slider in mechanism.sliders.items():
        if slider.guide != GROUND:
            beneath = image(_coincident(motions, slider.guide, motions.points[slider.pin].position))
            dots[Name(slider.pin, view, numbers[slider.guide])] = beneath
            if accelerating:
                corner = images[slider.pin] - motions.coriolis[name]
                scene.add("sliding", beneath, corner)
                scene.add("sliding", corner, images[slider.pin])
            else:
                scene.add("sliding", beneath, images[slider.pin])
    for touch in spell.solved.space.chain.touches:
        for side in (touch.contact.disc, touch.contact.against):
            # A wheel may have no named point but its centre.
            if len(mechanism.bodies[side.body].points) == 1 and mechanism.bodies[side.body].kind == "wheel":
                rim = _coincident(motions, side.body, motions.contacts[touch.contact.name].position)
                dots[Name(touch.letter, view, numbers[side.body])] = image(rim)
    for at in list(dots.values())[1:]:
        if len(dots) <= _TRACED and len(at) > 1:
            scene.add("path", at)
        scene.add("absolute", pole, at)
    for point, at in dots.items():
        scene.add("image", at, label=lettering(spell.rich(point)))
    sizes = np.abs(np.array(list(dots.values()))).max(axis=0)
    usual = np.median(sizes[shown]) * (_PEAK if shown.all() else _PEAK_AT_LIMITS)
    return scene.finish(shown & (sizes <= usual) if usual else shown)


def _coincident(motions: Motions, body: str, place: Array) -> Path:
    """The point of a body that lies at a place in each frame."""
    return motions.carried(
        body, (place - motions.origins[body].position) * np.exp(-1j * motions.bodies[body].angle)
    )


def _sides(body: Body) -> Iterator[tuple[str, str]]:
    """Every side of a bar or a triangle; of a larger plate, those from its first two points."""
    points = list(body.points)
    return (pair for pair in combinations(points, 2) if pair[0] in points[:2])
