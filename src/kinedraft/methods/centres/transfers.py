"""The order in which the links' speeds are found, and the centres that each is measured between."""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from kinedraft.mechanism.model import GROUND, BodyLine, Drive
from kinedraft.methods.centres.records import ALL_DRAWN, SHORT_CHAIN, Pair, pair_of
from kinedraft.methods.centres.survey import Survey
from kinedraft.methods.records import Space

_OFF_PAPER = 30.0  # the cost of measuring from a centre that is not there
_TOO_SHORT = 1e-5  # of the mechanism's size: a distance that cannot be divided by


class Transfer(NamedTuple):
    """How one link's motion is found: from another link's, from a drive, or else from the polygon."""

    link: int
    source: int = 0
    drive: Drive | None = None
    centres: tuple[Pair, ...] = ()  # those that it measures between
    beside: int = 0  # a second link of known motion, where the link's own centre is off the paper


def plan_speeds(space: Space, survey: Survey, primary: set[Pair]) -> list[Transfer]:
    """Work outwards from the drives, each time by the distances that can be measured best."""
    numbers, bodies = space.chain.numbers, space.mechanism.bodies
    blocks = {numbers[name] for name, body in bodies.items() if body.kind == "block"}
    driven = {t.link: t for drive in space.mechanism.drives if (t := _from_drive(space, survey, drive))}
    waiting = {link: (inf, Transfer(link, centres=((1, link),))) for link in range(2, survey.links + 1)}
    waiting |= {link: (-1.0, transfer) for link, transfer in driven.items()}
    plan = []
    while waiting:
        source = min(waiting, key=lambda link: (min(waiting[link][0], 1e9) // 1, link))
        plan.append(waiting.pop(source)[1])
        for link in waiting:
            centres = (1, source), pair_of(source, link), (1, link)
            cost = _cost(survey, *centres) + (link in blocks)
            if centres[1] in primary and survey.place(centres[1]) is None:
                cost *= 0.1
            elif survey.links <= SHORT_CHAIN:
                cost += 2 * (source not in driven)
            else:
                cost += _labour(primary, centres[1])
            if cost < waiting[link][0]:
                waiting[link] = cost, Transfer(link, source, None, centres)
            if survey.is_far((1, link)):
                for transfer in _relative_transfers(survey, link, source, [done.link for done in plan[:-1]]):
                    cost = 10 + _cost(survey, *transfer.centres)
                    cost += (
                        sum(_labour(primary, pair) for pair in transfer.centres)
                        / 2
                        * (survey.links > SHORT_CHAIN)
                    )
                    if cost < min(waiting[link][0], _OFF_PAPER):
                        waiting[link] = cost, transfer
    return plan


def _labour(primary: set[Pair], pair: Pair) -> float:
    """Of finding a centre: none for a primary one, and less if the primary ones give both of its lines."""
    if pair in primary:
        return 0.0
    thirds = [{link for joint in primary if end in joint for link in joint} for end in pair]
    return 4.0 if len(thirds[0] & thirds[1]) > 1 else 7.0


def _relative_transfers(survey: Survey, link: int, source: int, known: list[int]) -> Iterator[Transfer]:
    for beside in known if survey.links <= 2 * ALL_DRAWN else ():
        centres = pair_of(beside, source), pair_of(source, link), pair_of(beside, link)
        if all(survey.place(pair) is not None for pair in centres):
            yield Transfer(link, source, None, centres, beside)


def _cost(survey: Survey, known: Pair, common: Pair, wanted: Pair) -> float:
    if not all(map(survey.is_defined, (known, common, wanted))):
        return inf
    shared, pivot = survey.place(common), survey.place(wanted)
    cost = 1.0 + _OFF_PAPER * sum(map(survey.is_far, (known, common, wanted)))
    if shared is None or pivot is None:
        return inf if shared is pivot else cost
    return cost + 0.1 / abs(shared - pivot) if abs(shared - pivot) > _TOO_SHORT else inf


def _from_drive(space: Space, survey: Survey, drive: Drive) -> Transfer | None:
    """None where the drive's speed and the centres do not give a link's motion at once."""
    link = space.chain.numbers[drive.body]
    own = (1, link)
    slider = space.mechanism.sliders[drive.slider] if drive.slider else None
    if slider is None:
        return Transfer(link, 0, drive, (own,)) if survey.place(own) is not None else None
    if slider.guide == GROUND:
        return Transfer(link, 0, drive, (own,))
    guide = (1, space.chain.numbers[slider.guide])
    first, second = survey.place(guide), survey.place(own)
    if first is None or second is None or abs(second - first) <= _TOO_SHORT:
        return None
    return Transfer(link, 0, drive, (guide, own)) if isinstance(slider.track, BodyLine) else None
