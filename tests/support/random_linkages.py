"""Seeded random linkages, as problem files.

A linkage is built in a known pose, a dyad at a time, from a crank. Sizes are whole millimetres and
whole degrees, as in a textbook, and every dyad is well away from its dead points. The crank need not
turn fully. A dyad adds two bodies, so `links`, which counts the frame and the blocks, is even.
"""

import cmath
import math
import random
from dataclasses import dataclass, field
from itertools import count

DYADS = ("RRR", "RRP", "RPR", "PRP", "RPP")
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
_CLEAR = 22  # mm between any two points


def random_linkage(seed, links=6, *, crank_only=False, dyads=DYADS):
    """The text of a problem file. With `crank_only` the drive is always a crank at a given angle."""
    return random_build(seed, links, crank_only=crank_only, dyads=dyads).text


def random_build(seed, links=6, *, crank_only=False, dyads=DYADS):
    """The same linkage with what is known about it: `.text`, `.places` (mm, complex) and `.kinds`."""
    rng = random.Random(f"{seed} {links}")
    while True:
        build = _Build(rng)
        if all(build.grow(dyads) for _ in range(max(1, links // 2 - 1))):
            build.finish(f"Random linkage {seed}", crank_only)
            return build


class _Unfit(Exception):
    """The dyad that was tried is cramped or near a dead point."""


@dataclass
class _Body:
    name: str  # as `on` names it; "" for the ground
    origin: complex
    turn: complex
    points: list = field(default_factory=list)
    omega: float = 0.0  # with the crank at 1 rad/s
    drift: complex = 0j  # the velocity of the point at `origin`
    block: bool = False

    def velocity(self, place):
        return self.drift + 1j * self.omega * (place - self.origin)


def _unit(degrees):
    return cmath.rect(1, math.radians(degrees))


def _cross(a, b):
    return (a.conjugate() * b).imag


def _resolve(vector, first, second):
    """The two numbers x and y with vector = x first + y second."""
    area = _cross(first, second)
    _require(abs(area) > 0.55 * abs(first) * abs(second))
    return _cross(vector, second) / area, _cross(first, vector) / area


def _require(condition):
    if not condition:
        raise _Unfit


def _pair(place):
    return f"[{round(place.real)}, {round(place.imag)}]"


class _Build:
    def __init__(self, rng):
        self.rng = rng
        self.ground = _Body("", 0j, 1 + 0j, ["O"])
        self.places = {"O": 0j}
        self.bodies = [self.ground]
        self.lines = {"links": [], "points": [], "sliders": []}
        self.slides = {}  # each straight slider's position and velocity
        self.kinds = []
        self.angle = rng.choice([a for a in range(5, 360, 5) if a % 90])
        length = rng.randrange(30, 65, 5)
        self.crank = self.link("O", self.point(length * _unit(self.angle)), length, 0j, 1.0)

    def grow(self, dyads):
        kind = self.rng.choice([*dyads, *(k for k in dyads if k in ("RRR", "RRP"))])
        for _ in range(300):
            before = (
                dict(self.places),
                list(self.bodies),
                {table: list(lines) for table, lines in self.lines.items()},
                dict(self.slides),
            )
            points = [list(body.points) for body in self.bodies]
            try:
                getattr(self, kind.lower())()
                for body in self.bodies[len(before[1]) :]:
                    _require(abs(body.omega) < 2.5 and abs(body.drift) < 160)
                _require(max(abs(b.drift) + 80 * abs(b.omega) for b in self.bodies[-2:]) > 15)
            except _Unfit:
                self.places, self.bodies, self.lines, self.slides = before
                for body, kept in zip(self.bodies, points, strict=True):
                    body.points = kept
            else:
                self.kinds.append(kind)
                return True
        return False

    # Parts

    def point(self, place, *bodies):
        _require(all(abs(place - other) > _CLEAR for other in self.places.values()))
        _require(abs(place) < 130 * math.sqrt(len(self.bodies) + 2))
        names = (f"{letter}{n or ''}" for n in count() for letter in _LETTERS)
        name = next(name for name in names if name not in self.places)
        self.places[name] = place
        for body in bodies:
            body.points.append(name)
        return name

    def link(self, start, end, size, drift, omega):
        span = self.places[end] - self.places[start]
        points = [start] if isinstance(size, str) else [start, end]
        self.lines["links"].append(f"{start}{end} = {size!r}".replace("'", '"'))
        self.bodies.append(_Body(start + end, self.places[start], span / abs(span), points, omega, drift))
        return self.bodies[-1]

    def block(self, pin, turn, drift, omega, name=None):
        self.bodies.append(
            _Body(pin if name is None else name, self.places[pin], turn, [pin], omega, drift, True)
        )
        return self.bodies[-1]

    def fixed(self, near, least=70, most=170):
        place = near + self.rng.uniform(least, most) * _unit(self.rng.uniform(0, 360))
        return self.point(complex(5 * round(place.real / 5), 5 * round(place.imag / 5)), self.ground)

    def recent(self):
        return self.rng.choice([body for body in self.bodies[-2:] if body.name])

    def pin_on(self, body):
        """A moving point of a body: one that it has, or a new one."""
        rng = self.rng
        own = [point for point in body.points if point not in self.ground.points]
        if own and (len(self.bodies) == 2 or rng.random() < 0.3):
            return rng.choice(own)
        form = rng.choice(["along", "along", "across", "polar"])
        if form == "polar":
            distance, angle = rng.randrange(40, 100, 5), rng.choice([-60, -45, -30, 30, 45, 60, 90, 150])
            local, words = distance * _unit(angle), f"distance = {distance}, angle = {angle}"
        else:
            along = rng.randrange(-50, 55, 5) if body.block else rng.randrange(-50, 180, 5)
            across = rng.choice([-50, -40, -30, 30, 40, 50]) if form == "across" else 0
            local, words = complex(along, across), f"along = {along}" + f", across = {across}" * bool(across)
        name = self.point(body.origin + body.turn * local, body)
        self.lines["points"].append(f'{name} = {{ on = "{body.name}", {words} }}')
        return name

    def free_pin(self, body):
        """A moving point that has no block yet."""
        pin = self.pin_on(body)
        _require(not any(other.block and other.points[0] == pin for other in self.bodies))
        return pin

    def anchor(self, body, pin):
        """A second body and a point of it, usually the ground."""
        others = [b for b in self.bodies[1:][-6:] if b is not body and b.name and pin not in b.points]
        if others and self.rng.random() < 0.25:
            other = self.rng.choice(others)
            point = self.pin_on(other)
            _require(point not in body.points)
            return other, point
        old = [point for point in self.ground.points if point not in body.points]
        reuse = old and self.rng.random() < 0.15
        return self.ground, self.rng.choice(old) if reuse else self.fixed(self.places[pin])

    def track(self, guide, near):
        """A line of a body that passes near a place: its words, its zero and its direction."""
        rng = self.rng
        if guide is self.ground:
            angle = rng.choice([0, 0, 0, 90, 90, 30, 45, 60, 120, 150])
            through = min(guide.points, key=lambda point: abs(self.places[point] - near))
            words, zero = [f'through = "{through}"', f"angle = {angle}"], self.places[through]
        else:
            angle = rng.choice([90, 90, 60, 120] if guide.block else [0, 0, 0, 0, 90, 30])
            words, zero = [f'on = "{guide.name}"'] + [f"angle = {angle}"] * bool(angle), guide.origin
        along = guide.turn * _unit(angle)
        offset = 5 * round(_cross(along, near - zero) / 5)
        if abs(offset) > 45 and guide is self.ground:
            zero = complex(5 * round(near.real / 5), 5 * round(near.imag / 5))
            words[0], offset = f"through = {_pair(zero)}", 0
        elif abs(offset) < 15 or abs(offset) > 45 or rng.random() < 0.5:
            offset = 0
        words += [f"offset = {offset}"] * bool(offset)
        return f"{{ {', '.join(words)} }}", zero + 1j * along * offset, along

    def guide(self, *unlike):
        moving = [body for body in self.bodies[1:][-6:] if body.name and all(body is not b for b in unlike)]
        return self.rng.choice(moving) if moving and self.rng.random() < 0.3 else self.ground

    def around(self, pin, least=70, most=170):
        return self.places[pin] + self.rng.uniform(least, most) * _unit(self.rng.uniform(0, 360))

    # Dyads

    def rrr(self):
        body = self.recent()
        pin = self.pin_on(body)
        other, pivot = self.anchor(body, pin)
        p, q = self.places[pin], self.places[pivot]
        first, second = self.rng.randrange(70, 185, 5), self.rng.randrange(60, 155, 5)
        apart = abs(q - p)
        _require(abs(first - second) < apart < first + second)
        bend = math.acos((first**2 + apart**2 - second**2) / (2 * first * apart))
        place = p + (q - p) / apart * cmath.rect(first, self.rng.choice([-bend, bend]))
        omega, rocking = _resolve(other.velocity(q) - body.velocity(p), 1j * (place - p), -1j * (place - q))
        joint = self.point(place)
        rod = self.link(pin, joint, first, body.velocity(p), omega)
        if other is self.ground and self.rng.random() < 0.15:
            self.lines["sliders"].append(f'{joint} = {{ centre = "{pivot}", radius = {second} }}')
            self.block(joint, 1j * (place - q) / second, rod.velocity(place), rocking, name="")
        else:
            self.link(pivot, joint, second, other.velocity(q), rocking)

    def rrp(self):
        body = self.recent()
        pin = self.pin_on(body)
        guide, p = self.guide(body), self.places[pin]
        _require(pin not in guide.points)
        words, zero, along = self.track(guide, self.around(pin))
        length, local = self.rng.randrange(80, 205, 5), (p - zero) / along
        _require(abs(local.imag) < length)
        position = local.real + self.rng.choice([-1, 1]) * math.sqrt(length**2 - local.imag**2)
        _require(abs(position) < 260)
        place = zero + along * position
        omega, slip = _resolve(guide.velocity(place) - body.velocity(p), 1j * (place - p), -along)
        joint = self.point(place)
        rod = self.link(pin, joint, length, body.velocity(p), omega)
        self.slider(joint, words, position, slip)
        self.block(joint, along, rod.velocity(place), guide.omega)

    def rpr(self):
        body = self.recent()
        pin = self.free_pin(body)
        other, pivot = self.anchor(body, pin)
        p, q = self.places[pin], self.places[pivot]
        form = self.rng.choice(["slotted", "slotted", "cylinder", "offset"])
        offset = self.rng.choice([-30, -20, 20, 30]) if form == "offset" else 0
        _require(60 < abs(p - q) < 240)
        position = math.sqrt(abs(p - q) ** 2 - offset**2)
        along = (p - q) / complex(position, offset)
        omega, slip = _resolve(body.velocity(p) - other.velocity(q), 1j * (p - q), along)
        if offset:
            length = 5 * round(position / 5) + 40
            lever = self.link(pivot, self.point(q + along * length), length, other.velocity(q), omega)
            self.slider(pin, f'{{ on = "{lever.name}", offset = {offset} }}', position, slip)
        else:
            self.link(pivot, pin, form, other.velocity(q), omega)
            self.slides[pin] = position, slip
        self.block(pin, along, body.velocity(p), omega, name="")

    def prp(self):
        first = self.recent()
        second = self.guide(first)
        near = first.origin + first.turn * self.rng.uniform(40, 160)
        (words, zero, along), (words2, zero2, along2) = self.track(first, near), self.track(second, near)
        position, position2 = _resolve(zero2 - zero, along, -along2)
        _require(max(abs(position), abs(position2)) < 220)
        place = zero + along * position
        slip, _ = _resolve(second.velocity(place) - first.velocity(place), along, -along2)
        pin, velocity = self.point(place), first.velocity(place) + slip * along
        self.slider(pin, f"[{words}, {words2}]", position, slip)
        self.block(pin, along, velocity, first.omega)
        self.block(pin, along2, velocity, second.omega, name="")

    def rpp(self):
        body = self.recent()
        pin = self.free_pin(body)
        guide, p = self.guide(body), self.places[pin]
        _require(pin not in guide.points)
        words, zero, along = self.track(guide, self.around(pin, 30, 90))
        angle = self.rng.choice([90, 90, 90, 60, 120])
        slot = along * _unit(angle)
        position, height = _resolve(p - zero, along, slot)
        _require(abs(position) < 220 and abs(height) < 120)
        slip, rise = _resolve(body.velocity(p) - guide.velocity(p), along, slot)
        place = zero + along * position
        yoke = self.point(place)
        self.slider(yoke, words, position, slip)
        self.slider(pin, f'{{ on = "{yoke}", angle = {angle} }}', height, rise)
        self.block(pin, slot, body.velocity(p), guide.omega, name="")
        self.block(yoke, along, guide.velocity(place) + slip * along, guide.omega)

    def slider(self, pin, words, position, slip):
        self.lines["sliders"].append(f"{pin} = {words}")
        self.slides[pin] = position, slip

    # The file

    def finish(self, title, crank_only):
        fixed = self.ground.points
        tables = {
            "ground": [f"{point} = {_pair(self.places[point])}" for point in fixed],
            **self.lines,
            **self.drive(crank_only),
            "near": [f"{p} = {_pair(place)}" for p, place in self.places.items() if p not in fixed],
        }
        parts = ["\n".join([f"[{name}]", *lines]) for name, lines in tables.items() if lines]
        self.text = "\n\n".join([f'title = "{title}"', *parts]) + "\n"

    def drive(self, crank_only):
        """The crank; or a link or slider that moves briskly, with the crank's angle as the pose."""
        rng = self.rng
        links = [b for b in self.bodies[2:6] if not b.block and abs(b.omega) > 0.25]
        sliders = [pin for pin, (_, slip) in list(self.slides.items())[:2] if abs(slip) > 20]
        choice = (
            self.crank if crank_only or rng.random() < 0.6 else rng.choice([self.crank, *links, *sliders])
        )
        if isinstance(choice, str):
            lines = [
                f'slider = "{choice}"',
                f'speed = "{rng.choice([-1, 1]) * rng.randrange(2, 16) / 10} m/s"',
            ]
            acceleration = f"{rng.choice([-1, 1]) * rng.randrange(1, 9)} m/s^2"
            own = f"position = {self.slides[choice][0]!r}"
        else:
            speed = rng.choice([f"{rng.randrange(60, 320, 20)} rpm", f"{rng.randrange(4, 25)} rad/s"])
            lines = [f'link = "{choice.name}"', f'speed = "{speed} {rng.choice(["cw", "ccw"])}"']
            acceleration = f"{rng.randrange(10, 110, 10)} rad/s^2 {rng.choice(['cw', 'ccw'])}"
            own = (
                f"angle = {self.angle if choice is self.crank else math.degrees(cmath.phase(choice.turn))!r}"
            )
        lines += [f'acceleration = "{acceleration}"'] * (rng.random() < 0.4)
        # Only the first dyad is sure to be a dyad still when the chain is posed from it.
        first = choice in self.bodies[2:4] or (choice in sliders[:1] and self.kinds[0] != "RRR")
        if choice is self.crank or (first and rng.random() < 0.5):
            return {"drive": [lines[0], own, *lines[1:]]}
        return {"drive": lines, "pose": [f"{self.crank.name} = {self.angle}"]}
