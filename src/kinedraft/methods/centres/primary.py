"""The centres that are found by inspection, and the common normals of the contacts that slip."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations

from kinedraft.board import instruments as use
from kinedraft.board.facts import Fact, Name, listed, phrase
from kinedraft.methods.centres.records import Centre, KennedyLine, Kind, Pair, pair_of
from kinedraft.methods.records import Space


def primary_centres(space: Space) -> dict[Pair, Centre]:
    board, chain, mechanism = space.board, space.chain, space.mechanism
    found: list[Centre] = []

    def joined(first: str, second: str) -> tuple[Pair, Kind]:
        pair = pair_of(chain.numbers[first], chain.numbers[second])
        return pair, "fixed" if pair[0] == 1 else "permanent"

    for point, bodies in mechanism.carriers.items():
        found += [Centre(*joined(*two), space.points[point], joint=point) for two in combinations(bodies, 2)]
    for slide in chain.slides:
        if slide.name in mechanism.sliders:
            square = board.do(use.PERPENDICULAR, space.points[slide.pin], space.axes[slide.block])
            found.append(Centre(*joined(slide.guide, slide.block), square, infinite=True, joint=slide.pin))
    for swivel in chain.swivels:
        pivot = space.points[swivel.centre]
        found.append(Centre(*joined(swivel.guide, swivel.block), pivot, joint=swivel.centre))
    for touch in chain.touches:
        if touch.contact.rolls:
            pair, _ = joined(touch.contact.disc.body, touch.contact.against.body)
            found.append(Centre(pair, "rolling", space.contacts[touch.contact.name][0], joint=touch.letter))
    centres: dict[Pair, Centre] = {}
    for centre in sorted(found, key=lambda centre: centre.pair):
        centres.setdefault(centre.pair, centre)
    return centres


def common_normals(space: Space) -> dict[Pair, KennedyLine]:
    numbers, normals = space.chain.numbers, {}
    for touch in space.chain.touches:
        contact = touch.contact
        if not contact.rolls:
            at, normal = space.contacts[contact.name]
            pair = pair_of(numbers[contact.disc.body], numbers[contact.against.body])
            normals[pair] = KennedyLine(normal, (), at, touch.letter)
    return normals


def say_primary(space: Space, centres: Iterable[Centre]) -> None:
    board, centres = space.board, list(centres)
    curved = {
        pair_of(space.chain.numbers[swivel.guide], space.chain.numbers[swivel.block])
        for swivel in space.chain.swivels
    }
    board.say("Find the primary centres by inspection.")
    for kind, pins in (("fixed", "on the frame"), ("permanent", "between moving links")):
        places: list[Fact] = [
            phrase("{} at {}", centre.symbol, Name(centre.joint))
            for centre in centres
            if centre.kind == kind and not centre.infinite and centre.pair not in curved
        ]
        if places:
            words = (
                f"The pins {pins} are {kind} centres" if places[1:] else f"The pin {pins} is a {kind} centre"
            )
            board.say(words + ": {}.", listed(places))
    numbers = space.chain.numbers
    riding = {(numbers[s.block], numbers[s.guide]) for s in space.mechanism.sliders.values()}
    riding |= {(numbers[c.disc.body], numbers[c.against.body]) for c in space.mechanism.contacts}
    for centre in centres:
        links = map(str, centre.pair if centre.pair in riding and centre.pair[0] > 1 else centre.pair[::-1])
        if centre.infinite:
            words = "Link {} slides on link {}, so {} is at infinity, perpendicular to the slide at {}."
        elif centre.pair in curved:
            words = "Link {} slides round an arc on link {}, so {} is at the arc's centre, {}."
        elif centre.kind == "rolling":
            words = "Link {} rolls on link {} without slip, so {} is at their contact, {}."
        else:
            continue
        board.say(words, *links, centre.symbol, Name(centre.joint))
    board.say("Mark each in bold in the table, and as a solid chord in the circle diagram.")
