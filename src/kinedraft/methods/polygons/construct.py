"""Both polygons, from the drives to the last measurement."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Drawn, Name, Ref, Span, Symbol, phrase
from kinedraft.board.geometry import cross
from kinedraft.board.marks import Vector
from kinedraft.errors import InputError
from kinedraft.mechanism.model import GROUND, Drive, Slider, StatedMotion
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.topology import held_apart
from kinedraft.methods.assembly.branches import heading
from kinedraft.methods.chain import Touch
from kinedraft.methods.coincident import image_at
from kinedraft.methods.polygons.draughtsman import Coupling, Draughtsman
from kinedraft.methods.polygons.false_positions import carry_on
from kinedraft.methods.polygons.net import Net, link_label
from kinedraft.methods.polygons.overhangs import add_images, drop_overhangs
from kinedraft.methods.polygons.rollers import spin_rollers
from kinedraft.methods.polygons.trains import is_epicyclic, keep_ratios
from kinedraft.methods.records import Polygon, Space


def construct_polygons(
    space: Space, asked: Collection[Name] = (), unwanted: Collection[str] = ()
) -> tuple[Polygon, Polygon]:
    """The velocity and acceleration diagrams of a mechanism whose drives have speeds.

    `asked` are the coincident points and points of contact that must be drawn, each with the view that it
    is asked for in. The `unwanted` points may be left off the acceleration diagram.
    """
    space.board.aside("velocity")
    net = Net(space, asked)
    velocity = _construct(net, None)
    _measure_slipping(velocity)
    by_ratios = is_epicyclic(net) and not any(
        net.is_asked(t.letter, "acceleration") for t in space.chain.touches
    )
    if by_ratios:
        net.drop_contacts()
    else:
        net.part_contacts(velocity.polygon)
    overhangs = drop_overhangs(net, unwanted)
    acceleration = _construct(net, velocity.polygon, by_ratios).polygon
    add_images(net, acceleration, overhangs)
    for rim in net.rims:
        del acceleration.turning[rim]
    return velocity.polygon, acceleration


def asked_points(space: Space, find: Sequence[Quantity]) -> set[Name]:
    """The points, other than the file's own, whose images the answers are read from."""
    asked = {Name(touch.letter, "velocity") for touch in space.chain.touches if not find}
    for quantity in find:
        view = "acceleration" if quantity.kind in ("a", "ax", "ay") else "velocity"
        asked |= {Name(site.letter, view, site.number or None) for site in quantity.sites}
        asked |= {Name(t.letter, view) for t in space.chain.touches if t.contact.name == quantity.of}
        slider = space.mechanism.sliders.get(quantity.of or "")
        if slider and quantity.kind in ("slip", "aslip", "coriolis"):
            asked.add(Name(slider.pin, view, space.chain.numbers[slider.guide]))
    return asked


def construct_velocity(space: Space) -> Polygon:
    """The velocity diagram alone."""
    space.board.aside("velocity")
    return _construct(Net(space), None).polygon


def _construct(net: Net, velocity: Polygon | None, by_ratios: bool = False) -> Draughtsman:
    work = _start(net, velocity)
    if by_ratios:
        keep_ratios(work)
    while carry_on(work):
        pass
    if not work.finished:
        raise InputError(
            "the velocity diagram cannot be drawn at this instant: its lines are parallel and do not meet.",
            "Choose another instant, or drive the mechanism from another link.",
            key=net.space.mechanism.drives[0].key,
        )
    spin_rollers(work)
    board, polygon = net.board, work.polygon
    board.aside(polygon.view)
    for swivel in net.space.chain.swivels:
        turning = board.do(use.DIFFERENCE, polygon.turning[swivel.block], polygon.turning[swivel.guide])
        polygon.sliding[swivel.name] = board.do(use.PRODUCT, turning, board.given(swivel.radius))
    for node, (name, at) in net.replaced.items():
        # It is not drawn, but a student may have drawn it, and a force may act there.
        guide = node.partition("@")[2]
        image = image_at(net.space, guide, at, velocity or polygon, polygon if velocity else None)
        polygon.images[node], polygon.names[node] = image, Name(name.point, polygon.view, name.on)
    for touch in filter(net.is_tie, net.space.chain.touches):
        # The end of a cord is looked up as any other contact is.
        for side in (touch.contact.disc, touch.contact.against):
            key = f"{touch.letter}@{side.body}"
            polygon.images[key], polygon.names[key] = (
                polygon.images[touch.centre],
                polygon.names[touch.centre],
            )
    return work


def _start(net: Net, velocity: Polygon | None) -> Draughtsman:
    board, space, size = net.board, net.space, net.space.mechanism.size
    view = "velocity" if velocity is None else "acceleration"
    board.begin(view)
    polygon = Polygon(view, board.given(0j), velocity.size**2 / size if velocity else 0.0)
    polygon.turning[GROUND] = board.given(0.0)
    couplings = [Coupling(slide.guide, slide.block) for slide in net.slides]
    couplings += [Coupling(wheel, rim) for rim, wheel in net.rims.items()]
    for belt, (first, second) in space.mechanism.belts.items():
        # Its run keeps one direction on the link that carries both wheels.
        if carrier := held_apart(space.mechanism, first.disc, second.disc):
            couplings.append(Coupling(carrier, belt))
        elif _hangs_in_line(net, belt):
            couplings.append(Coupling(GROUND, belt))
    work = Draughtsman(net, polygon, velocity, couplings)

    work.pencil.mark_pole("Mark the pole {}.")
    for touch in space.chain.touches if velocity is None else ():
        if not (touch.contact.rolls and touch in net.touches):
            _say_stand_in(space, touch)

    swivels = {swivel.name: swivel for swivel in space.chain.swivels}
    for drive in space.mechanism.drives:
        rate = _drive_rate(space, drive, view)
        polygon.size = max(polygon.size, abs(board[rate]) * (1.0 if drive.slider else size))
        if drive.slider is None:
            polygon.turning[drive.body] = rate
        elif swivel := swivels.get(drive.slider):
            faster = board.do(use.QUOTIENT, rate, board.given(swivel.radius))
            couplings.append(Coupling(swivel.guide, swivel.block, faster))
        else:
            polygon.sliding[drive.slider] = rate
    return work


def _say_stand_in(space: Space, touch: Touch) -> None:
    """Why a contact is drawn as a link or a block."""
    centre = Name(touch.centre)
    if not touch.contact.disc.radius and not touch.other_centre:
        return
    if touch.other_centre:
        words = "While they are in contact, {} and {} keep the same distance apart, so treat {} as a link."
        space.board.say(words, centre, Name(touch.other_centre), Span(centre, Name(touch.other_centre)))
    else:
        words = "{} keeps its distance from the flat face, so treat it as a block that slides parallel to it."
        space.board.say(words, centre)


def _hangs_in_line(net: Net, belt: str) -> bool:
    """Whether each end of a cord is on a fixed centre, or slides on the ground along the cord's own line."""
    space = net.space
    run = space.board[space.axes[belt]].direction
    guided = {
        slide.pin
        for slide in net.slides
        if slide.guide == GROUND and abs(cross(space.board[space.axes[slide.block]].direction, run)) < 1e-12
    }
    ends = (touch.centre for touch in space.chain.touches if touch.contact.against.body == belt)
    return all(net.is_fixed(end) or end in guided for end in ends)


def _drive_rate(space: Space, drive: Drive, view: str) -> Ref:
    board = space.board
    if view == "velocity":
        rate = board.given(drive.speed, "drive-speed", drive.body)
    else:
        rate = board.given(drive.acceleration, "drive-acceleration", drive.body)
    if drive.stated and drive.by_point:
        _say_point_drive(space, drive, drive.stated, view)
    if drive.slider is not None:
        _say_sliding_drive(space, space.mechanism.sliders[drive.slider], rate, view)
        return rate
    symbol = Symbol("ω" if view == "velocity" else "α", link_label(space, drive.body))
    amount = Amount(rate, f"angular {view}", sense=True)
    several = space.mechanism.drives[1:]
    subject = phrase("The drive {}", link_label(space, drive.body)) if several else "The drive"
    if view == "velocity" and drive.speed_unit == "rpm":
        turns = f"{abs(board[rate]) * 60 / math.tau:.6g}"
        board.say(f"{{}} turns at {{}} = 2π × {turns}/60 = {{}}.", subject, symbol, amount)
    elif view == "velocity":
        board.say("{} turns at {} = {}.", subject, symbol, amount)
    elif board[rate]:
        board.say("The drive's angular acceleration is {} = {}.", symbol, amount)
    else:
        board.say("{} turns steadily, so {} is zero.", subject, symbol)
    return rate


def _say_sliding_drive(space: Space, slider: Slider, rate: Ref, view: str) -> None:
    board, pin, guide = space.board, Name(slider.pin), space.mechanism.bodies[slider.guide]
    if not board[rate]:
        board.say(
            "{} is at rest on its guide." if view == "velocity" else "{} slides at a steady speed.", pin
        )
        return
    way = heading(board[rate] * board[space.axes[slider.block]].direction)
    along = "its guide" if guide.ends is None else guide.name
    board.say(f"The given {view} of {{}} along {{}} is {{}}, {way}.", pin, along, Amount(rate, view))


def _say_point_drive(space: Space, drive: Drive, stated: StatedMotion, view: str) -> None:
    """How the rate of the drive follows from that of the point."""
    board, point = space.board, Name(stated.point)
    if view == "acceleration":
        if stated.along:
            board.say("Along its path {} has {}.", point, Amount(board.given(abs(stated.along)), view))
        elif drive.acceleration:
            board.say("{} keeps a steady speed, and the trial diagram shows what that needs.", point)
        return
    speed, ratio = Amount(board.given(abs(stated.velocity)), view), board.given(abs(stated.ratio))
    if stated.point in space.mechanism.bodies[drive.body].points and not drive.slider:
        words = "{} moves at {}, and is {} from the centre that its link turns about. Their ratio is ω."
        board.say(words, point, speed, Amount(ratio, "length"))
    else:
        unit = Amount(board.given(1.0), view if drive.slider else "angular velocity")
        words = "A trial diagram, with the drive at {}, gives {} a speed of {}. Scale it to the stated {}."
        board.say(words, unit, point, Amount(ratio, view), speed)


def _measure_slipping(work: Draughtsman) -> None:
    """The images of each contact's two points, and the velocity of sliding between them."""
    board, polygon = work.board, work.polygon
    # On a net of its own: the acceleration diagram has no use for these points.
    work = Draughtsman(work.net.fork(board), polygon, None, work.couplings)
    for touch in work.net.touches:
        base, rider = work.net.contact_points(touch)
        steps = len(board.instructions)
        while work.advance():
            pass
        (board.aside if touch.contact.rolls else board.begin)("velocity")
        ends, normal = (
            (polygon.images[rider], polygon.images[base]),
            work.net.space.contacts[touch.contact.name][1],
        )
        sliding = polygon.slipping[touch.contact.name] = board.do(use.ACROSS, *ends, normal)
        if not touch.contact.rolls:
            symbol = Symbol("v", work.net.name(rider), work.net.name(base))
            board.say(
                "{} lies along the common tangent and measures {}, so the surfaces slide at {} = {}.",
                Span(work.pencil.name(base), work.pencil.name(rider)),
                Drawn(sliding, "velocity"),
                symbol,
                Amount(sliding, "velocity"),
            )
            if not work.pencil.is_zero(board[sliding]):
                board.mark(Vector(ends[1], ends[0], symbol, "sliding", touch.contact.against.body))
            if len(board.instructions) > steps + 1 and not work.net.is_asked(touch.letter, "velocity"):
                # A cam's surface moves much faster than its follower, and would set the scale.
                board.unwrite(steps)
                polygon.undrawn.add(f"slip_{touch.contact.name}")
