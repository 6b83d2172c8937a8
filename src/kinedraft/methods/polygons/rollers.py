"""A roller that rolls on a cam: the line of centres is drawn as a link, and the roller's spin worked out.

The roller's own radial acceleration is many times the follower's, and would set the scale of the diagram.
"""

from __future__ import annotations

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Name, Span
from kinedraft.methods.coincident import image_at
from kinedraft.methods.polygons.draughtsman import Draughtsman

_SPIN = use.reckoning("spin", lambda line, cam, big, small: line + (line - cam) * big / small)


def spin_rollers(work: Draughtsman) -> None:
    """Seen from the line of centres, a cam and its roller turn like a pair of gears."""
    net, board, polygon = work.net, work.board, work.polygon
    velocity, dimension = work.relative.velocity, f"angular {work.polygon.view}"
    for touch, roller, cam in net.rollers:
        rates = polygon.turning[touch.stand_in], polygon.turning[cam.body]
        radii = board.given(cam.radius), board.given(roller.radius)
        work.pencil.begin()
        spin = polygon.turning[roller.body] = board.do(_SPIN, *rates, *radii)
        line, driver, own = map(work.relative.rate_symbol, (touch.stand_in, cam.body, roller.body))
        turning, driving = (Amount(rate, dimension, signed=True) for rate in rates)
        centres = (touch.other_centre or "", touch.centre)[:: 1 if roller is touch.contact.disc else -1]
        spans = (Span(Name(centre), Name(touch.letter)) for centre in centres)
        work.pencil.say(
            "The roller does not slip on the cam. With anticlockwise as positive, "
            "{} = {} + ({} − {}) × {}/{} = {} + ({} − ({})) × {} ÷ {} = {}.",
            *(own, line, line, driver),
            *spans,
            *(turning, turning, driving),
            *(Amount(radius, "length") for radius in radii),
            Amount(spin, dimension, signed=True),
        )
        # The point of contact is not drawn, but a student may have drawn it, and a force acts there.
        board.aside(polygon.view)
        at = net.space.contacts[touch.contact.name][0]
        for body in (cam.body, roller.body):
            key, number = f"{touch.letter}@{body}", net.space.chain.numbers[body]
            polygon.images[key] = image_at(net.space, body, at, velocity or polygon, velocity and polygon)
            polygon.names[key] = Name(touch.letter, polygon.view, number if velocity else None)
        if velocity is None:
            polygon.slipping[touch.contact.name] = board.given(0.0)
