"""A centre's coordinates, and its distance from a point or from another centre."""

from __future__ import annotations

import math

from kinedraft.analytic.centres import RelativeMotions
from kinedraft.analytic.quantities import site_motion
from kinedraft.board.facts import Fact, Ref, Symbol, phrase
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.quantity import Quantity, Site
from kinedraft.methods.centres.records import Centres, centre_symbol
from kinedraft.methods.site_readings import (
    read_coordinate,
    read_distance,
    settled_site,
    site_name,
    site_place,
)
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Result, compare

METHOD = "centres"


def read_place(instant: Instant, record: Centres, motion: Motion, quantity: Quantity) -> Result:
    space, board = instant.space, instant.board
    places = [_drawn(instant, record, site) for site in quantity.sites]
    names: list[Fact] = [centre_symbol(s.centre) if s.centre else site_name(s) for s in quantity.sites]
    (board.begin if quantity in instant.problem.find else board.aside)(METHOD)
    symbol: Fact
    if quantity.kind == "centre_distance":
        symbol = phrase("{}{}", *names)
        ref = read_distance(space, places, symbol, METHOD)
    else:
        symbol = Symbol(quantity.kind[-1], quantity.sites[0].letter.replace("_", ","))
        ref = read_coordinate(space, places[0], quantity.kind[-1], names[0], symbol, METHOD)
    size, measured = instant.gauge.size("length"), float(board[ref])
    # A far centre is where two nearly parallel lines cross, so it is known less well.
    reach = max(abs(board[at] - board[next(iter(space.points.values()))]) for at in places)
    exact = exact_place(instant, quantity, motion)
    check = compare(METHOD, quantity.name, measured, exact, size * (1 + reach / size) ** 2, "length")
    drawn = (METHOD, measured) if quantity.kind == "centre_distance" else None
    return Result(quantity.name, symbol, "length", check, ref, drawn, zero=abs(measured) <= 1e-10 * size)


def _drawn(instant: Instant, record: Centres, site: Site) -> Ref:
    if not site.centre:
        return site_place(instant.space, settled_site(site, instant.space, instant.velocity))
    centre = record.centres[site.centre]
    if centre.ref is None or centre.infinite:
        raise NotApplicable(
            f"{centre.name} is {'at infinity' if centre.infinite else 'undefined'} at this instant."
        )
    return centre.ref


def exact_place(instant: Instant, quantity: Quantity, motion: Motion) -> float:
    at, *other = (_exact(instant, site, motion) for site in quantity.sites)
    if other:
        return abs(at - other[0])
    return (at + instant.datum).real if quantity.kind == "centre_x" else (at + instant.datum).imag


def _exact(instant: Instant, site: Site, motion: Motion) -> complex:
    mechanism = instant.mechanism
    if not site.centre:
        return site_motion(settled_site(site, instant.space, instant.velocity), mechanism, motion).position
    bodies = {number: body for body, number in instant.space.chain.numbers.items()}
    first, second = (mechanism.bodies[bodies[link]] for link in site.centre)
    for pin in first.points.keys() & second.points.keys():
        return motion.points[pin].position
    relative = RelativeMotions(mechanism, motion)
    at = relative.centre(relative.between(first.name, second.name))
    return complex(math.inf, math.inf) if at is None else at
