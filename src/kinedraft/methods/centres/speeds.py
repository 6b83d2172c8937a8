"""Each link's ω and each point's velocity, from distances between centres.

The centre of two links has one velocity as a point of either, and each link turns about its centre with
the frame. So ω₄/ω₂ = I₁₂I₂₄/I₁₄I₂₄, in the same sense when I₂₄ lies outside I₁₂I₁₄. Where a link's
centre with the frame is off the paper, its centres with two links of known motion serve instead.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Name, Ref, Symbol, listed, phrase
from kinedraft.board.geometry import cross, dot, quotient
from kinedraft.mechanism.model import GROUND, BodyLine, Drive
from kinedraft.methods.centres.records import (
    ALL_DRAWN,
    Centres,
    Pair,
    Radius,
    between,
    centre_symbol,
    pair_of,
)
from kinedraft.methods.centres.survey import Survey
from kinedraft.methods.coincident import SWEPT
from kinedraft.methods.polygons.net import link_label
from kinedraft.methods.records import Polygon, Space

_SAME_SENSE = use.reckoning("ratio", lambda omega, above, below: quotient(omega * above, below))
_OPPOSITE_SENSE = use.reckoning("ratio reversed", lambda omega, above, below: -quotient(omega * above, below))
_TURNING = use.reckoning("v / radius", lambda v, radius: quotient(cross(radius, v), dot(radius, radius)))
_ALONG_TRACK = use.reckoning("along the track", lambda line, speed: line.direction * speed)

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
            elif survey.links <= ALL_DRAWN:
                cost += 2 * (source not in driven)
            else:
                cost += 4 * (centres[1] not in primary)
            if cost < waiting[link][0]:
                waiting[link] = cost, Transfer(link, source, None, centres)
            if survey.is_far((1, link)):
                for transfer in _relative_transfers(survey, link, source, [done.link for done in plan[:-1]]):
                    if (cost := 10 + _cost(survey, *transfer.centres)) < min(waiting[link][0], _OFF_PAPER):
                        waiting[link] = cost, transfer
    return plan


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


class Speeds:
    def __init__(self, space: Space, record: Centres, survey: Survey, velocity: Polygon) -> None:
        self.space, self.board, self.record = space, space.board, record
        self.survey, self.velocity = survey, velocity
        self._shifts: dict[int, Ref] = {}  # the velocity of each link that has no centre to turn about

    def work(self, plan: list[Transfer]) -> None:
        mechanism, numbers = self.space.mechanism, self.space.chain.numbers
        turn = {transfer.link: index for index, transfer in enumerate(plan)}

        def handiness(link: int) -> tuple[bool, bool, int]:
            return self.survey.is_far((1, link)), not self.record.centres[1, link].primary, turn[link]

        points: dict[int, list[str]] = {link: [] for link in turn}
        for point, bodies in mechanism.carriers.items():
            if GROUND not in bodies:
                points[min((numbers[body] for body in bodies), key=handiness)].append(point)
        for transfer in plan:
            self.board.begin("centres")
            if transfer.drive:
                omega = self._driven(transfer, transfer.drive)
            else:
                omega = self._carried(transfer) if transfer.source else self._borrowed(transfer.link)
            self.record.omegas[self.record.bodies[transfer.link - 1]] = omega
            for point in points[transfer.link]:
                self._point(point, transfer.link)

    def _at(self, pair: Pair) -> Ref:
        ref = self.record.centres[pair].ref
        assert ref is not None
        return ref

    def _omega(self, link: int) -> Ref:
        return self.record.omegas[self.record.bodies[link - 1]]

    def _link(self, link: int) -> Fact:
        body = self.space.mechanism.bodies[self.record.bodies[link - 1]]
        return f"Block {link}" if body.kind == "block" else phrase(f"Link {link} ({{}})", body.name)

    def _symbol(self, link: int) -> Symbol:
        """As in the table of results."""
        return Symbol("ω", link_label(self.space, self.record.bodies[link - 1]))

    def _rate(self, omega: Ref) -> Fact:
        still = abs(self.board[omega]) * self.space.mechanism.size <= 1e-10 * self.velocity.size
        return "0" if still else Amount(omega, "angular velocity", sense=True)

    def _speed(self, velocity: Ref) -> Fact:
        still = abs(self.board[velocity]) <= 1e-10 * self.velocity.size
        return "0" if still else Amount(velocity, "velocity")

    def _length(self, length: Ref) -> Fact:
        return (
            "0" if abs(self.board[length]) <= 1e-10 * self.space.mechanism.size else Amount(length, "length")
        )

    def _driven(self, transfer: Transfer, drive: Drive) -> Ref:
        board, link, symbol = self.board, transfer.link, self._symbol(transfer.link)
        if drive.slider is None:
            omega = self.velocity.turning[drive.body]
            words = "{} is driven, and turns about {} at {} = {}."
            board.say(words, self._link(link), centre_symbol((1, link)), symbol, self._rate(omega))
            return omega
        slider = self.space.mechanism.sliders[drive.slider]
        sliding = board.do(_ALONG_TRACK, self.space.axes[drive.body], self.velocity.sliding[drive.slider])
        board.say("{} is driven along its track at {}.", self._link(link), self._speed(sliding))
        if slider.guide != GROUND:
            guide, own = transfer.centres
            span = board.do(use.VECTOR, self._at(own), self._at(guide))
            omega = board.do(_TURNING, sliding, span)
            board.say(
                "It turns with its guide, so that speed is {} × {}. {} scales {}, so {} = {}.",
                *(symbol, between(guide, own), between(guide, own), self._length(span)),
                *(symbol, self._rate(omega)),
            )
            return omega
        if isinstance(slider.track, BodyLine):
            self._shifts[link] = sliding
            return board.given(0.0)
        omega = board.do(use.QUOTIENT, self.velocity.sliding[drive.slider], board.given(slider.track.radius))
        board.say("Over the track's radius, that is {} = {}.", symbol, self._rate(omega))
        return omega

    def _borrowed(self, link: int) -> Ref:
        body = self.record.bodies[link - 1]
        omega, centre = self.velocity.turning[body], self.record.centres[1, link]
        if centre.ref is None or centre.infinite:
            self._shifts[link] = self.velocity.images[self.space.imaged_point(body)[1]]
        if centre.ref is None:
            self.board.say("{} does not move.", self._link(link))
            return omega
        found = (
            phrase("it moves without turning at {}", self._speed(self._shifts[link]))
            if centre.infinite
            else phrase("{} = {}", self._symbol(link), self._rate(omega))
        )
        words = "{}: no distance between centres gives its speed here. From the velocity polygon, {}."
        self.board.say(words, self._link(link), found)
        return omega

    def _carried(self, transfer: Transfer) -> Ref:
        board, link, source = self.board, transfer.link, transfer.source
        _, common, wanted = transfer.centres
        if transfer.beside:
            return self._relative(transfer)
        if self.record.centres[common].infinite:
            omega = self._omega(source)
            words = "{}: {} is at infinity, so it turns with link {}: {} = {} = {}."
            facts = self._symbol(link), self._symbol(source), self._rate(omega)
            board.say(words, self._link(link), centre_symbol(common), str(source), *facts)
            return omega
        if self.record.centres[wanted].infinite:
            return self._translating(transfer)
        if source in self._shifts:
            radius = board.do(use.VECTOR, self._at(wanted), self._at(common))
            omega = board.do(_TURNING, self._shifts[source], radius)
            board.say(
                "{}: {} has the velocity {} of link {}, and {} scales {}. So {} = {}/{} = {} ÷ {} = {}.",
                *(self._link(link), centre_symbol(common), Symbol("v", str(source)), str(source)),
                *(
                    between(wanted, common),
                    self._length(radius),
                    self._symbol(link),
                    Symbol("v", str(source)),
                ),
                *(
                    between(wanted, common),
                    self._speed(self._shifts[source]),
                    self._length(radius),
                    self._rate(omega),
                ),
            )
            return omega
        return self._ratio(transfer)

    def _ratio(self, transfer: Transfer) -> Ref:
        board, link, source = self.board, transfer.link, transfer.source
        known, common, wanted = transfer.centres
        above, below = (board.do(use.DISTANCE, self._at(end), self._at(common)) for end in (known, wanted))
        same = dot(*(board[self._at(common)] - board[self._at(end)] for end in (known, wanted))) >= 0
        instrument, body = _SAME_SENSE if same else _OPPOSITE_SENSE, self.record.bodies[link - 1]
        omega = board.do(instrument, self._omega(source), above, below, tag="ratio", about=body)
        spans = between(known, common), between(wanted, common)
        board.say(
            "{}: {} has the same velocity on links {} and {}, so {}/{} = {}/{}.",
            *(self._link(link), centre_symbol(common), str(source), str(link)),
            *(self._symbol(link), self._symbol(source), *spans),
        )
        if self._length(above) == "0":
            words = "{} coincides with {}, so {} is zero."
            board.say(words, centre_symbol(common), centre_symbol(known), self._symbol(link))
            return omega
        lengths, given = (
            (self._length(above), self._length(below)),
            Amount(self._omega(source), "angular velocity"),
        )
        words = "These scale {} and {}, so {} = {} × {} ÷ {} = {}."
        board.say(words, *lengths, self._symbol(link), given, *lengths, self._rate(omega))
        if self._rate(omega) != "0":
            words = (
                "The senses agree, as {} is outside {}." if same else "The senses differ, as {} is within {}."
            )
            board.say(words, centre_symbol(common), between(known, wanted))
        return omega

    def _relative(self, transfer: Transfer) -> Ref:
        """Along the line of three centres, the velocity across it changes at the ω of each link in turn."""
        board, link = self.board, transfer.link
        shared, end, start = transfer.centres
        whole = board[self._at(end)] - board[self._at(start)]
        spans: list[Fact] = [between(start, end)]
        lengths = [board.do(use.DISTANCE, self._at(start), self._at(end))]
        terms: list[Fact] = []
        total = board.given(0.0)
        for other, first, second in ((transfer.beside, start, shared), (transfer.source, shared, end)):
            if other in self._shifts:
                continue
            spans.append(between(first, second))
            lengths.append(board.do(use.DISTANCE, self._at(first), self._at(second)))
            onward = dot(whole, board[self._at(second)] - board[self._at(first)]) >= 0
            term = board.do(use.PRODUCT, self._omega(other), lengths[-1])
            total = board.do(use.SUM if onward else use.DIFFERENCE, total, term)
            sign = (" + " if onward else " − ") if terms else "" if onward else "−"
            terms.append(phrase(sign + "{} × {}", self._symbol(other), spans[-1]))
        omega = board.do(use.QUOTIENT, total, lengths[0])
        board.say(
            "{}: {} is off the paper, so use the line through {}, {} and {}. The velocity across it changes "
            "by the same amount from end to end on link {} as by way of links {} and {}.",
            self._link(link),
            *map(centre_symbol, ((1, link), start, shared, end)),
            *map(str, (link, transfer.beside, transfer.source)),
        )
        change = phrase("{}" * len(terms) or "0", *terms)
        board.say("With anticlockwise positive, {} × {} = {}.", self._symbol(link), spans[0], change)
        sizes: list[Fact] = [
            phrase("{} = {}", span, self._length(at)) for span, at in zip(spans, lengths, strict=True)
        ]
        board.say("The figure gives {}, so {} = {}.", listed(sizes), self._symbol(link), self._rate(omega))
        return omega

    def _translating(self, transfer: Transfer) -> Ref:
        board, link, source = self.board, transfer.link, transfer.source
        known, common, wanted = transfer.centres
        words = "{}: {} is at infinity, so it does not turn, and all of it has the velocity of {}."
        board.say(words, self._link(link), centre_symbol(wanted), centre_symbol(common))
        symbol = Symbol("v", str(link))
        if source in self._shifts:
            shift = self._shifts[source]
            board.say("So {} = {} = {}.", symbol, Symbol("v", str(source)), self._speed(shift))
        else:
            radius = board.do(use.VECTOR, self._at(known), self._at(common))
            shift = board.do(SWEPT, self._omega(source), radius)
            self._say_swept(symbol, source, between(known, common), radius, shift)
        self._shifts[link] = shift
        return board.given(0.0)

    def _point(self, point: str, link: int) -> None:
        board, symbol = self.board, Symbol("v", Name(point))
        if link in self._shifts:
            velocity = self._shifts[link]
            board.say("{} moves with it: {} = {}.", Name(point), symbol, self._speed(velocity))
        else:
            radius = board.do(use.VECTOR, self._at((1, link)), self.space.points[point])
            velocity = board.do(SWEPT, self._omega(link), radius)
            self._say_swept(
                symbol, link, phrase("{}{}", centre_symbol((1, link)), Name(point)), radius, velocity
            )
            self.record.radii.append(Radius((1, link), point, board.instructions[-1].number))
        self.record.velocities[point] = velocity

    def _say_swept(self, symbol: Symbol, link: int, span: Fact, radius: Ref, velocity: Ref) -> None:
        if self._speed(velocity) == "0":
            self.board.say("{} = {} × {} is zero.", symbol, self._symbol(link), span)
            return
        self.board.say(
            "{} scales {}, so {} = {} × {} = {} × {} = {}, perpendicular to {}.",
            *(span, self._length(radius), symbol, self._symbol(link), span),
            *(
                Amount(self._omega(link), "angular velocity"),
                self._length(radius),
                self._speed(velocity),
                span,
            ),
        )
