"""The gestures that build a chain: pivots, links, sliders, points and the drive."""

from __future__ import annotations

import cmath
import math
from itertools import combinations, count
from string import ascii_uppercase
from typing import NamedTuple

from kinedraft.editor.sketch import Sketch, snapped, snapped_place
from kinedraft.editor.text import ProblemText
from kinedraft.errors import InputError
from kinedraft.mechanism.model import GROUND, Body

_FIXED_LETTERS = "OQRSTUVW"
_MOVING_LETTERS = ascii_uppercase.translate(str.maketrans("", "", f"I{_FIXED_LETTERS}"))
_GUIDE_STEP = 15  # degrees
_SPEEDS = {"link": "60 rpm ccw", "slider": "0.5 m/s"}


class PointerSpot(NamedTuple):
    """Where the pointer was, in the file's coordinates, and what it was on."""

    at: complex
    point: str = ""
    body: str = ""


class Sketcher:
    """Edits the text. `places` gains the new points; `step` is the grid's, which lengths snap to."""

    def __init__(self, text: ProblemText, sketch: Sketch, step: float) -> None:
        self.text, self.sketch, self.step = text, sketch, step
        self.mechanism, self.places = sketch.mechanism, sketch.places

    def pivot(self, spot: PointerSpot) -> None:
        """On a moving point or a link, the pivot holds it."""
        if spot.point in self.mechanism.ground.points:
            raise InputError(f"{spot.point} is a fixed pivot already.")
        name = spot.point or self._letter(_FIXED_LETTERS)
        if spot.body and not spot.point:
            self._point_on(spot.body, spot.at, name)
        place = snapped_place(self.places.get(name, spot.at), self.step)
        self.text.remove("pose", name)
        self.text.set(("ground", name), place)
        self.places[name] = complex(*place)

    def link(self, start: PointerSpot, end: PointerSpot) -> None:
        carriers = [set(self.mechanism.carriers.get(spot.point, [spot.body])) for spot in (start, end)]
        if shared := (carriers[0] & carriers[1]) - {""}:
            what = "the frame" if GROUND in shared else f"the link {shared.pop()}"
            raise InputError(f"both ends are on {what} already.", "End the link somewhere else.")
        if abs(end.at - start.at) < self.step / 2:
            raise InputError("the link has no length.", "Drag from one of its ends to the other.")
        first, second = self._end(start), self._end(end)
        fixed = self.mechanism.ground.points
        # A crank or rocker is named from its pivot.
        first, second = (second, first) if second in fixed else (first, second)
        if isinstance(listed := self.text.get("links"), list):
            self.text.set(("links",), [*listed, first + second])
            for point in (first, second):
                if point not in fixed and self.text.get("pose", point) is None:
                    self.text.set(("pose", point), snapped_place(self.places[point], self.step))
        else:
            length = snapped(abs(self.places[second] - self.places[first]), self.step)
            self.text.set(("links", first + second), length or snapped(self.step, self.step))

    def point(self, start: PointerSpot, end: PointerSpot) -> None:
        links = (name for name in self.mechanism.carriers.get(start.point, ()) if name != GROUND)
        if not (body := next(links, start.body)):
            raise InputError(
                "a point belongs to a link.", "Start on the link, and drag to the point's place."
            )
        self._point_on(body, end.at, self._letter(_MOVING_LETTERS))

    def slider(self, start: PointerSpot, end: PointerSpot) -> None:
        """Along the link that the drag ends on, or else on a fixed guide in the drag's direction."""
        if not (pin := start.point):
            raise InputError("a slider is pinned at a point.", "Start at the end of a link.")
        track: dict[str, object]
        carriers = self.mechanism.carriers[pin]
        if end.body in carriers and carriers[1:] and self.text.get("points", pin) is not None:
            # A link was drawn to the middle of another, and is to slide along it after all.
            self.text.remove("points", pin)
            track = self._slot(self.mechanism.bodies[end.body], self.places[pin])
        elif end.body and end.body not in carriers:
            track = self._slot(self.mechanism.bodies[end.body], self.places[pin])
        elif pin in self.mechanism.ground.points:
            raise InputError(f"{pin} is fixed.", "Drag to a link, which will slide through a block on it.")
        else:
            track = self._guide(self.places[pin], end.at - start.at)
        old = self.text.get("sliders", pin)
        if track not in (tracks := old if isinstance(old, list) else [old] if old else []):
            self.text.set(("sliders", pin), [*tracks, track] if tracks else track)

    def drive(self, spot: PointerSpot) -> None:
        """Adds a drive while the chain has a freedom for it, and otherwise takes the place of the last."""
        name = self._driven(spot)
        entry, drives = self._drive_entry(name), self.mechanism.drives
        if any(drive.body == name for drive in drives):
            raise InputError(f"{name} is the drive already.")
        if drives and self.sketch.freedoms > len(drives):
            self.text.append("drive", entry)
            return
        path = self.text.tables("drive")[-1] if drives else ("drive",)
        own = ".".join(
            str(part + 1 if isinstance(part, int) else part) for part in path[: 1 + (len(drives) > 1)]
        )
        if (
            sum(not condition.key.startswith(own) for condition in self.mechanism.pose)
            >= self.sketch.freedoms
        ):
            # The instant is fixed already.
            entry = {key: value for key, value in entry.items() if key not in ("angle", "position")}
        old = self.text.entries(*path)
        if drives and next(iter(entry)) in old:
            entry = {**entry, **{key: old[key] for key in ("speed", "acceleration") if key in old}}
        for key, value in entry.items():
            self.text.set((*path, key), value)
        for key in old.keys() - entry.keys():
            self.text.remove(*path, key)

    def move(self, start: PointerSpot, end: PointerSpot) -> None:
        """A pivot goes to its new place; a point of an unfinished chain as near as its links allow."""
        self.places[start.point] = end.at
        for table in ("ground", "pose"):
            if isinstance(self.text.get(table, start.point), list):
                self.text.set((table, start.point), snapped_place(end.at, self.step))

    def _letter(self, letters: str) -> str:
        names = (f"{letter}{number or ''}" for number in count() for letter in letters)
        return next(name for name in names if name not in self.places)

    def _end(self, spot: PointerSpot) -> str:
        name = spot.point or self._letter(_MOVING_LETTERS)
        if spot.body and not spot.point:
            self._point_on(spot.body, spot.at, name)
        self.places.setdefault(name, spot.at)
        return name

    def _axis(self, body: Body) -> tuple[str, complex, complex]:
        """What names a body after `on =`, with the point and direction that this measures from."""
        first, second = body.ends or (next(iter(body.points)), None)
        name = first + second if second else body.name.removeprefix("slider ")
        return name, self.places[first], self.sketch.frames[body.name].turn * body.direction(first, second)

    def _point_on(self, body: str, at: complex, name: str) -> None:
        on, origin, way = self._axis(self.mechanism.bodies[body])
        along, across = snapped_place((at - origin) / way, self.step)
        self.text.set(("points", name), {"on": on, "along": along, **({"across": across} if across else {})})
        self.places[name] = origin + way * complex(along, across)

    def _slot(self, body: Body, at: complex) -> dict[str, object]:
        """Along the side of a link that is nearest, or else across a block, as in a Scotch yoke."""
        if body.kind == "block":
            return {"on": self._axis(body)[0], "angle": 90}
        sides = [(a, b) for a, b in combinations(body.points, 2) if body.points[a] != body.points[b]]
        if len(sides) < 2:
            return {"on": self._axis(body)[0]}

        def gap(side: tuple[str, str]) -> float:
            start, end = (self.places[point] for point in side)
            return round(abs(((at - start) / (end - start)).imag * (end - start)) / self.step)

        return {"on": "".join(min(sides, key=gap))}

    def _guide(self, at: complex, drag: complex) -> dict[str, object]:
        angle = snapped(math.degrees(cmath.phase(drag)), _GUIDE_STEP) % 180 if abs(drag) > self.step else 0
        way = cmath.rect(1, math.radians(angle))
        gaps = {point: abs(((self.places[point] - at) / way).imag) for point in self.mechanism.ground.points}
        if gaps and min(gaps.values()) < 1.5 * self.step:
            return {"through": min(gaps, key=gaps.__getitem__), "angle": angle}
        through = {0: 1j * at.imag, 90: at.real}.get(int(angle), at)
        return {"through": snapped_place(through, self.step), "angle": angle}

    def _driven(self, spot: PointerSpot) -> str:
        """A click on a pin means the block there, or else the link that turns on it."""
        bodies = [name for name in self.mechanism.carriers.get(spot.point, ()) if name != GROUND]
        name = max(bodies, key=lambda name: self.mechanism.bodies[name].kind == "block", default=spot.body)
        if not name:
            raise InputError("there is nothing here to drive.", "Click a link or a slider.")
        return name

    def _drive_entry(self, name: str) -> dict[str, object]:
        body = self.mechanism.bodies[name]
        for slider in self.mechanism.sliders.values():
            if slider.block == name:
                position = self.sketch.motion.sliders[slider.name].position / self.mechanism.unit[1]
                return {
                    "slider": slider.name,
                    "position": snapped(position, self.step),
                    "speed": _SPEEDS["slider"],
                }
        link, _, way = self._axis(body)
        angle = snapped(math.degrees(cmath.phase(way)), 5) % 360
        return {"link": link, "angle": angle, "speed": _SPEEDS["link"]}
