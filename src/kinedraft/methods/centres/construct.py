"""All the centres of a mechanism, and its velocities from them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.methods.centres.planning import plan_work
from kinedraft.methods.centres.primary import common_normals, primary_centres, say_primary
from kinedraft.methods.centres.records import SHORT_CHAIN, Centre, Centres, Pair
from kinedraft.methods.centres.secondary import Finder
from kinedraft.methods.centres.speeds import Speeds
from kinedraft.methods.centres.survey import Reach, Surroundings, Survey, Triples
from kinedraft.methods.centres.transfers import plan_speeds
from kinedraft.methods.polygons.construct import construct_polygons
from kinedraft.methods.records import Polygon, Space


def trial_polygons(space: Space, paced: Mechanism) -> tuple[Polygon, Polygon]:
    """The polygons at a speed that the problem does not give, drawn without words."""
    board, scrap = space.board, space.board.copy()
    polygons = construct_polygons(replace(space, board=scrap, mechanism=paced))
    board.aside("centres")
    start, instruction = len(board.steps), len(board.instructions) - 1
    board.steps += [step._replace(instruction=instruction, tag="") for step in scrap.steps[start:]]
    board.values += scrap.values[start:]
    return polygons


def construct_centres(
    space: Space, polygons: tuple[Polygon, Polygon], velocity: Polygon | None, blur: float
) -> Centres:
    """`polygons` show the mechanism moving at any speed; `velocity` at the problem's own, if it has one."""
    board = space.board
    record = Centres(tuple(sorted(space.mechanism.bodies, key=space.chain.numbers.__getitem__)))
    links = len(record.bodies)
    board.begin("centres")
    total = links * (links - 1) // 2
    words = "There are n = {} links, so n(n − 1)/2 = {} " + ("centres." if total > 1 else "centre.")
    board.say(words, str(links), str(total))
    board.say(
        "Write the book-keeping table, and for the circle diagram mark a point for each link on a circle."
    )

    board.begin("centres")
    step = board.instructions[-1].number
    primary = primary_centres(space)
    window, places = _surroundings(space)
    order = plan_work(
        places,
        _surveyor(space, record.bodies, primary, polygons, window, blur),
        lambda survey: plan_speeds(space, survey, set(primary)) if velocity else [],
    )
    survey, drawn, record.needed = order.survey, order.drawn, order.needed
    record.on_paper = {pair for pair in drawn if survey.place(pair) is not None and not survey.is_far(pair)}
    record.centres = {pair: replace(c, step=step if pair in drawn else 0) for pair, c in primary.items()}
    say_primary(space, (centre for centre in record.centres.values() if centre.step))
    if len(drawn) < total:
        board.say("Only the centres that the velocities need are drawn; the table of centres has the rest.")

    finder = Finder(space, record, survey, polygons)
    # In a long chain, those that the velocities need come first. They rest on no others.
    later = drawn - order.needed if velocity and links > SHORT_CHAIN else set()
    for finding in sorted(survey.findings, key=lambda finding: finding.pair in later):
        if finding.pair in drawn:
            finder.find(finding, written=True)
    board.aside("centres")
    for finding in survey.findings:
        if finding.pair not in drawn:
            finder.find(finding, written=False)
    if velocity:
        Speeds(space, record, survey, velocity).work(order.transfers)
    return record


def _surroundings(space: Space) -> tuple[Surroundings, list[complex]]:
    """With the points that span the mechanism, relative to them."""
    board, mechanism = space.board, space.mechanism
    places = [complex(board[space.points[point]]) for point in mechanism.carriers]
    places += [complex(board[at]) for at, _ in space.contacts.values()]
    box = Reach.around(places)
    window = Surroundings(box.low + box.size / 2, max(box.size.real, box.size.imag, mechanism.size))
    for disc in mechanism.discs.values():
        centre = complex(space.frames[disc.body].place(mechanism.bodies[disc.body].locate(disc.centre)))
        places += [centre + disc.radius * way for way in (1, 1j, -1, -1j)]
    return window, [(at - window.middle) / window.size for at in places]


def _surveyor(
    space: Space,
    bodies: tuple[str, ...],
    primary: Mapping[Pair, Centre],
    polygons: tuple[Polygon, Polygon],
    window: Surroundings,
    blur: float,
) -> Callable[[Reach], Survey]:
    board = space.board
    known = {
        pair: window.triple(board[c.ref].direction, 0.0) if c.infinite else window.point(board[c.ref])
        for pair, c in primary.items()
        if c.ref is not None
    }
    normals = {
        pair: window.line(board[normal.line])
        for pair, normal in common_normals(space).items()
        if normal.line is not None
    }
    return partial(Survey, known, normals, *_rates(space, bodies, polygons, window), blur=blur)


def _rates(
    space: Space, bodies: tuple[str, ...], polygons: tuple[Polygon, Polygon], window: Surroundings
) -> tuple[Triples, Triples]:
    """Each link's motion at the middle of the mechanism, and its turning, as the polygons show them."""
    board = space.board
    velocities, accelerations = np.zeros((2, len(bodies) + 1, 3))
    for link, body in enumerate(bodies, 1):
        if body != GROUND:
            at, point = space.imaged_point(body)
            arm = window.middle - board[at]
            (v, omega), (a, alpha) = ((board[p.images[point]], board[p.turning[body]]) for p in polygons)
            velocities[link] = window.triple(1j * (v + 1j * omega * arm), omega * window.size)
            accelerations[link] = window.triple(1j * (a + (1j * alpha - omega**2) * arm), alpha * window.size)
    speed = abs(velocities).max() or 1.0
    return velocities / speed, accelerations / max(abs(accelerations).max(), speed**2 / window.size)
