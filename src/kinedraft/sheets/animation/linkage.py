"""The mechanism itself as a scene: its guides, links, blocks and pins."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import Motions
from kinedraft.mechanism.loads import PointLoad
from kinedraft.mechanism.model import GROUND, Body, BodyLine, Contact, Disc, Drive, Mechanism, Slider
from kinedraft.page.animation import Lettering, Scene
from kinedraft.sheets.animation.scenes import SceneBuilder

_OVERRUN = 0.16  # of the mechanism's size: how far a guide goes on past what travels on it
_AHEAD = 0.01  # likewise: to a second point that gives a symbol its direction
_BARREL = 0.75  # of a cylinder's least length


def linkage_scene(mechanism: Mechanism, motions: Motions) -> Scene:
    """In the file's own coordinates. Over several frames, each moving point shows its path."""
    unit = mechanism.unit if mechanism.has_sizes else ("", mechanism.unit[1])
    scene, fixed = SceneBuilder(unit, mechanism.datum), mechanism.ground.points
    painter = _LinkagePainter(scene, mechanism, motions)
    for name, point in motions.points.items():
        if name in fixed:
            scene.add("pivot", point.position, name=name)
        elif len(point.position) > 1:
            scene.add("path", point.position, name=name)
    for disc in sorted(mechanism.discs.values(), key=lambda disc: -disc.radius):
        centre = mechanism.bodies[disc.body].locate(disc.centre)
        scene.circle("disc", painter.centre(disc), disc.radius, disc.body)
        if disc.body != GROUND:
            spoke = (painter.at(disc.body, centre + share * disc.radius) for share in (0.8, 1.0))
            scene.add("rail", *spoke, name=disc.body)
        scene.add("rim", painter.on_rim(disc), name=disc.name)
    for contact in mechanism.contacts:
        if contact.against.body not in mechanism.belts:
            painter.face(contact)
    for contacts in mechanism.belts.values():
        painter.belt(contacts)
    for slider in mechanism.sliders.values():
        painter.track(slider)
    for body in mechanism.bodies.values():
        if body.kind != "ground":
            painter.link(body)
    for slider in mechanism.sliders.values():
        if mechanism.bodies[slider.guide].kind != "cylinder":
            scene.add("block", *painter.heading(slider.block), name=slider.block)
    for drive in mechanism.drives:
        painter.drive(drive)
    for load in mechanism.loading.loads if mechanism.loading else ():
        if isinstance(load, PointLoad):
            painter.load(load)
    for name, bodies in mechanism.carriers.items():
        kind = "pin" if len(bodies) > 1 or name in fixed else "spot"
        scene.add(kind, motions.points[name].position, name=name, label=_point_label(name))
    return scene.finish()


def _point_label(name: str) -> Lettering:
    return [(letter, digits) for letter, digits in re.findall(r"(\D+)(\d*)", name.replace("'", "′"))]


class _LinkagePainter:
    def __init__(self, scene: SceneBuilder, mechanism: Mechanism, motions: Motions) -> None:
        self._scene, self._mechanism, self._motions = scene, mechanism, motions
        self._overrun = _OVERRUN * mechanism.size

    def at(self, body: str, local: complex | Array) -> Array:
        return self._motions.carried(body, local).position

    def heading(self, block: str) -> tuple[Array, Array]:
        return self.at(block, 0j), self.at(block, _AHEAD * self._mechanism.size)

    def centre(self, disc: Disc) -> Array:
        return self.at(disc.body, self._mechanism.bodies[disc.body].locate(disc.centre))

    def on_rim(self, disc: Disc) -> Array:
        """A place for its size to be shown."""
        return self.centre(disc) + disc.radius * (-0.6 + 0.8j)

    def belt(self, contacts: Sequence[Contact]) -> None:
        """The run that is solved for, and its mirror image in the line of centres."""
        first, second = (self.centre(contact.disc) for contact in contacts)
        run = [self._motions.contacts[contact.name].position for contact in contacts]
        self._scene.add("belt", *run)
        if not all(contact.disc.radius for contact in contacts):
            return  # a cord that ends at a point has one run
        self._scene.add(
            "belt",
            *(first + ((end - first) / (second - first)).conjugate() * (second - first) for end in run),
        )

    def load(self, load: PointLoad) -> None:
        at = self._motions.points[load.at].position
        way = self._motions.points[load.towards].position - at if load.towards else load.way
        ahead = math.copysign(_AHEAD * self._mechanism.size, load.size) * np.exp(1j * np.angle(way))
        self._scene.add("load", at, at + ahead)

    def link(self, body: Body) -> None:
        places = {local: self._motions.points[name].position for name, local in body.points.items()}
        if len(places) < 2:
            return
        start, end = max(combinations(places, 2), key=lambda pair: abs(pair[1] - pair[0]))
        if all(abs(((local - start) / (end - start)).imag) < 1e-3 for local in places):
            self._scene.add("bar", places[start], places[end], name=body.name)
        else:
            middle = sum(places) / len(places)
            corners = sorted(places, key=lambda local: np.angle(local - middle))
            self._scene.add("plate", *(places[corner] for corner in corners), name=body.name)

    def track(self, slider: Slider) -> None:
        guide, track = self._mechanism.bodies[slider.guide], slider.track
        travel = self._motions.sliders[slider.name].position
        if not isinstance(track, BodyLine):
            centre = self.at(guide.name, guide.locate(track.centre))
            self._scene.circle("ring", centre, track.radius, guide.name)
        elif guide.kind == "cylinder":
            barrel = max(_BARREL * float(travel.min()), 0.55 * float(travel.max()))
            rod = np.minimum(max(float(travel.max()) - 0.8 * barrel, 0.6 * barrel), travel)
            self._scene.add("barrel", self.at(guide.name, 0j), self.at(guide.name, barrel), name=guide.name)
            self._scene.add("bar", self.at(slider.block, -rod), self.at(slider.block, 0j), name=slider.block)
        else:
            # A slot along a link that has a length of its own is thinner where it runs past the end.
            bare = guide.kind != "link"
            self._line(track, travel, "guide" if guide.name == GROUND else "bar" if bare else "rail")

    def face(self, contact: Contact) -> None:
        if isinstance(line := contact.against, BodyLine):
            origin, way = line.within(self._mechanism.bodies[line.body])
            start, ahead = self.at(line.body, origin), self.at(line.body, origin + way)
            travel = ((self._motions.contacts[contact.name].position - start) / (ahead - start)).real
            travel = np.append(travel - contact.disc.radius / 2, travel + contact.disc.radius / 2)
            self._line(line, travel, "floor" if line.body == GROUND else "bar", contact.side)

    def _line(self, line: BodyLine, travel: Array, kind: str, side: int = 0) -> None:
        """Long enough for all that travels on it. A moving one is joined to the point it is measured from."""
        body = self._mechanism.bodies[line.body]
        origin, way = line.within(body)
        low, high = float(travel.min()) - self._overrun, float(travel.max()) + self._overrun
        if body.kind != "ground":
            low, high = min(low, 0.0), max(high, 0.0)
            if line.offset:
                stem = self.at(body.name, body.locate(line.through)), self.at(body.name, origin)
                self._scene.add("bar", *stem, name=body.name)
        ends = [self.at(body.name, origin + along * way) for along in (low, high)]
        # Hatching goes on the right of the line: away from a wheel, or else underneath.
        flipped = side < 0 if side else way.real < -1e-9
        self._scene.add(kind, *(reversed(ends) if flipped else ends), name=body.name)

    def drive(self, drive: Drive) -> None:
        sense = float(np.sign(drive.speed or 0.0))
        if drive.slider:
            self._scene.add("push", *self.heading(drive.body), name=drive.body, size=sense)
        else:
            body, fixed = self._mechanism.bodies[drive.body], self._mechanism.ground.points
            centre = body.points[min(body.points, key=lambda point: point not in fixed)]
            tip = max(body.points.values(), key=lambda local: abs(local - centre))
            if tip == centre:
                tip += _AHEAD * self._mechanism.size
            self._scene.add(
                "turn", self.at(body.name, centre), self.at(body.name, tip), name=body.name, size=sense
            )
