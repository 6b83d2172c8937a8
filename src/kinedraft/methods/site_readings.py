"""Places, distances and components, and the motion of points that only a construction letters."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.board import instruments as use
from kinedraft.board.facts import POLE, Amount, Drawn, Fact, Name, Ref, Span, Symbol, phrase
from kinedraft.board.marks import Dot
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.quantity import Quantity, Site
from kinedraft.methods.coincident import image_at
from kinedraft.methods.polygons.relative import RADIAL
from kinedraft.methods.readings import Reading
from kinedraft.methods.records import Polygon, Space

ON_THE_SPACE_DIAGRAM = ("s", "x", "y", "length", "distance", "direction")
_CORIOLIS = use.reckoning("Coriolis", lambda omega, sliding: 2j * omega * sliding)


def settled(quantity: Quantity, space: Space, velocity: Polygon | None) -> Quantity:
    """With each lettered point found, and the link that a component belongs to."""
    if not quantity.sites or any(site.centre for site in quantity.sites):
        return quantity
    sites = tuple(settled_site(site, space, velocity) for site in quantity.sites)
    body = None
    if quantity.kind in ("ar", "at"):
        first, second = (_bodies_at(site, space) for site in sites)
        body = next((body for body in first if body in second), None)
        if body is None:
            raise NotApplicable(
                f"{sites[0].name} and {sites[1].name} are not points of one link.",
                f"Ask for a_{sites[0].name}/{sites[1].name}.",
                key="find",
            )
        sites = tuple(site._replace(body=body) if site.contact else site for site in sites)
    elif quantity.kind in ("coriolis", "aslip"):
        body = sites[1].body or sites[0].body
    elif quantity.kind[0] in "va":
        # Where there is no slip, the two points of a contact have one velocity.
        alike = {c.name for c in space.mechanism.contacts if c.rolls and quantity.kind[0] == "v"}
        for site in sites:
            if site.contact and not site.number and site.contact not in alike:
                remedy = f"Add the number of its link, as in {site.letter}{space.chain.numbers[site.body]}."
                raise NotApplicable(f"two links meet at {site.letter}.", remedy, key="find")
    return replace(quantity, sites=sites, body=body)


def _bodies_at(site: Site, space: Space) -> list[str]:
    """A block on a circular guide counts as a link that is pivoted at the guide's centre."""
    carrying = [body for body in space.mechanism.bodies if site.letter in space.chain.bodies[body]]
    for contact in space.mechanism.contacts:
        if contact.name == site.contact:
            carrying = [contact.disc.body, contact.against.body]
        elif contact.disc.centre == site.letter and not contact.disc.radius and contact.rolls:
            carrying.append(contact.against.body)  # the cord that is tied there
    return [site.body] if site.number or not carrying else carrying


def settled_site(site: Site, space: Space, velocity: Polygon | None) -> Site:
    mechanism = space.mechanism
    if site.letter in mechanism.carriers or site.contact or site.local is not None:
        return site
    if not site.letter and site.body in mechanism.belts:
        touch = next(touch for touch in space.chain.touches if touch.contact.against.body == site.body)
        return site._replace(letter=touch.letter, contact=touch.contact.name)
    if not site.letter:
        if velocity and abs(space.board[velocity.turning[site.body]]) * mechanism.size > 1e-9 * velocity.size:
            cause = f"link {site.number} is turning, so its points move differently."
            raise NotApplicable(cause, "Name one of them.", key="find")
        return site._replace(local=next(iter(mechanism.bodies[site.body].points.values())))
    for touch in space.chain.touches:
        if touch.letter == site.letter:
            return site._replace(contact=touch.contact.name, body=site.body or touch.contact.disc.body)
    for body in mechanism.bodies:
        if site.letter in space.chain.bodies[body]:
            return site._replace(body=body, local=space.chain.bodies[body][site.letter])
    for node in velocity.images if velocity else ():
        letter, _, body = node.partition("@")
        if letter == site.letter and body in mechanism.bodies:
            frame = space.frames[body]
            return site._replace(
                body=body, local=(space.board[_dot(space, letter)] - frame.origin) / frame.turn
            )
    raise NotApplicable(f"there is no point {site.letter}.", "Name one that the sheets show.", key="find")


def _dot(space: Space, letter: str) -> Ref:
    """Where the velocity diagram's steps marked an auxiliary point on the space diagram."""
    marks = (mark for step in space.board.written("velocity") for view, mark in step.marks if view == "space")
    return next(mark.at for mark in marks if isinstance(mark, Dot) and mark.name == Name(letter))


def site_place(space: Space, site: Site) -> Ref:
    if site.contact:
        return space.contacts[site.contact][0]
    if not site.letter:
        return space.points[next(iter(space.mechanism.bodies[site.body].points))]
    return space.points[site.letter] if site.letter in space.points else _dot(space, site.letter)


def site_name(site: Site, view: str = "space") -> Name:
    return Name(site.letter, view, site.number or None)


def read_coordinate(space: Space, at: Ref, axis: str, name: Fact, symbol: Symbol, view: str) -> Ref:
    """From the first fixed point, since the origin itself may be far off the paper."""
    board, mechanism = space.board, space.mechanism
    start = next(iter(mechanism.ground.points), None)
    origin = space.points[start] if start else board.given(0j)
    apart = board.do(use.ALONG if axis == "x" else use.ACROSS, origin, at, space.axes[GROUND])
    known = board[origin] + mechanism.datum
    coordinate = board.do(use.SUM, apart, board.given(known.real if axis == "x" else known.imag))
    before, after = ("to the left of", "to the right of") if axis == "x" else ("below", "above")
    board.say(
        f"{{}} is {{}}{{}} {before if board[apart] < 0 else after} {{}}, so {{}} = {{}}.",
        *(name, Amount(apart, "length"), Drawn(apart, view, aside=True)),
        *(Name(start) if start else "the origin", symbol, Amount(coordinate, "length", signed=True)),
    )
    return coordinate


def read_distance(space: Space, ends: list[Ref], name: Fact, view: str) -> Ref:
    board = space.board
    distance = board.do(use.DISTANCE, *ends)
    board.say("Measure {} = {}{}.", name, Amount(distance, "length"), Drawn(distance, view, aside=True))
    return distance


def read_place(space: Space, quantity: Quantity, written: bool) -> Reading:
    """One of ON_THE_SPACE_DIAGRAM."""
    board, kind = space.board, quantity.kind
    (board.begin if written and kind != "length" else board.aside)("space")
    if kind == "s":
        slider = space.mechanism.sliders[quantity.of or ""]
        position, symbol = space.positions[slider.name], Symbol("s", Name(slider.pin))
        words = "Along its guide {} is at {} = {}."
        board.say(words, Name(slider.pin), symbol, Amount(position, "length", signed=True))
        return Reading(position, symbol)
    places, names = [site_place(space, site) for site in quantity.sites], map(site_name, quantity.sites)
    if kind in ("x", "y"):
        symbol = Symbol(kind, name := next(names))
        return Reading(read_coordinate(space, places[0], kind, name, symbol, "space"), symbol, drawn=False)
    span = Span(*names)
    if kind == "direction":
        if abs(board[places[1]] - board[places[0]]) <= 1e-9 * space.mechanism.size:
            cause = f"there is no {quantity.name}: its two points are in one place."
            raise NotApplicable(cause, "Leave it out.", key="find")
        angle = board.do(use.ANGLE, space.axes[GROUND], board.do(use.JOIN, *places))
        symbol = Symbol("θ", "".join(site.name for site in quantity.sites))
        board.say(
            "Measure {} = {}, anticlockwise from the +x axis.", symbol, Amount(angle, "angle", signed=True)
        )
        return Reading(angle, symbol, drawn=False)
    return Reading(read_distance(space, places, span, "space"), span)


def read_rate(space: Space, polygons: list[Polygon], quantity: Quantity, written: bool) -> Reading:
    """A velocity or an acceleration that has sites, or a component of one."""
    board, kind, sites = space.board, quantity.kind, quantity.sites
    velocity, acceleration = polygons
    polygon = velocity if kind[0] == "v" else acceleration
    view, (of, other) = polygon.view, [*map(site_name, sites), None][:2]
    (board.begin if written and kind[-1] in "xy" else board.aside)(view)

    def ends(on: Polygon) -> list[Ref]:
        images = [_image(space, site, velocity, on) for site in sites]
        return [*images, on.pole][1::-1]

    assert of is not None
    if kind in ("v", "a"):
        subject: Name | str = of if of.point else str(of.on)
        if sites[0].body in space.mechanism.belts and quantity.name == f"{kind}_{sites[0].body}":
            subject = sites[0].body
        return Reading(board.do(use.VECTOR, *ends(polygon)), Symbol(kind, subject, other))
    if kind in ("ar", "at"):
        places = [site_place(space, site) for site in reversed(sites)]
        line = board.do(use.JOIN, *places, view="space")
        way = board[line].direction
        if kind == "at":
            return Reading(
                board.do(use.ACROSS, *ends(polygon), line), Symbol("a", of, other, "tangential"), way=1j * way
            )
        radial = board.do(
            RADIAL, velocity.turning[quantity.body or ""], board.do(use.DISTANCE, *places, view="space")
        )
        return Reading(board.do(use.MAGNITUDE, radial), Symbol("a", of, other, "radial"), way=-way)
    if kind in ("coriolis", "aslip"):
        sliding = board.do(use.VECTOR, *ends(velocity), view="velocity")
        coriolis = board.do(_CORIOLIS, velocity.turning[quantity.body or ""], sliding)
        if kind == "coriolis":
            return Reading(coriolis, Symbol("a", of, other, "coriolis"))
        rest = board.do(use.DIFFERENCE, board.do(use.VECTOR, *ends(polygon)), coriolis)
        return Reading(rest, Symbol("a", of, other, "sliding"))
    part = board.do(use.ALONG if kind[1] == "x" else use.ACROSS, *ends(polygon), space.axes[GROUND])
    symbol = Symbol(kind[0], of, other, kind[1])
    line_drawn = Span(site_name(sites[1], view) if other else Name(POLE, view), site_name(sites[0], view))
    words = phrase(f"The {'horizontal' if kind[1] == 'x' else 'vertical'} part of {{}}", line_drawn)
    board.say(
        "{} measures {}, so {} = {}.", words, Drawn(part, view), symbol, Amount(part, view, signed=True)
    )
    return Reading(part, symbol)


def _image(space: Space, site: Site, velocity: Polygon, polygon: Polygon) -> Ref:
    for node in (f"{site.letter}@{site.body}", "" if site.number else site.letter):
        if node in polygon.images:
            return polygon.images[node]
    return image_at(
        space, site.body, site_place(space, site), velocity, None if polygon is velocity else polygon
    )
