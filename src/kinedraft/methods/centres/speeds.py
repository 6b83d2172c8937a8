"""Each link's ω and each point's velocity, from distances between centres.

The centre of two links has one velocity as a point of either, and each link turns about its centre with
the frame. So ω₄/ω₂ = I₁₂I₂₄/I₁₄I₂₄, in the same sense when I₂₄ lies outside I₁₂I₁₄. Where a link's
centre with the frame is off the paper, its centres with two links of known motion serve instead,
and its points are measured through points of another link that have the same velocities.
"""

from __future__ import annotations

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Name, Ref, Symbol, listed, phrase
from kinedraft.board.geometry import cross, dot, quotient
from kinedraft.mechanism.model import GROUND, BodyLine, Drive
from kinedraft.methods.centres.records import (
    Centres,
    EquivalentPoint,
    Pair,
    Radius,
    between,
    centre_symbol,
    equivalent_name,
    pair_of,
)
from kinedraft.methods.centres.survey import Survey
from kinedraft.methods.centres.transfers import Transfer
from kinedraft.methods.coincident import SWEPT
from kinedraft.methods.polygons.net import link_label
from kinedraft.methods.records import Polygon, Space

_SAME_SENSE = use.reckoning("ratio", lambda omega, above, below: quotient(omega * above, below))
_OPPOSITE_SENSE = use.reckoning("ratio reversed", lambda omega, above, below: -quotient(omega * above, below))
_TURNING = use.reckoning("v / radius", lambda v, radius: quotient(cross(radius, v), dot(radius, radius)))
_ALONG_TRACK = use.reckoning("along the track", lambda line, speed: line.direction * speed)
_IN_RATIO = use.Instrument("in ratio", "copy", lambda start, end, ratio: start + (end - start) * ratio)

_LONGEST_RATIO = 1.5  # of two links' ω, beyond which a point laid off in that ratio may leave the paper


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
                "It turns with its guide, so that speed is {} × {}. The figure gives {} = {}, so {} = {}.",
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
                "{}: {} has the velocity {} of link {}, and the figure gives {} = {}. "
                "So {} = {}/{} = {} ÷ {} = {}.",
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
        words = "The figure gives these as {} and {}, so {} = {} × {} ÷ {} = {}."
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
        products: list[tuple[float, Fact]] = []  # each with its value, for its sign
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
            numbers = Amount(self._omega(other), "angular velocity"), Amount(lengths[-1], "length")
            products.append((board[term] * (1 if onward else -1), phrase("{} × {}", *numbers)))
        omega = board.do(use.QUOTIENT, total, lengths[0])
        board.say(
            "{}: {} is off the paper, so use {}, {} and {}, which are in line. The velocity of {} relative "
            "to {} is the same on link {} as by way of {} on links {} and {}.",
            self._link(link),
            *map(centre_symbol, ((1, link), start, shared, end, end, start)),
            *(str(link), centre_symbol(shared), str(transfer.beside), str(transfer.source)),
        )
        change = phrase("{}" * len(terms) or "0", *terms)
        board.say("With anticlockwise positive, {} × {} = {}.", self._symbol(link), spans[0], change)
        sizes: list[Fact] = [
            phrase("{} = {}", span, self._length(at)) for span, at in zip(spans, lengths, strict=True)
        ]
        result = self._rate(omega)
        if result != "0":
            (_, larger), *rest = sorted(products, key=lambda product: -abs(product[0]))
            for value, other_product in rest:
                larger = phrase(
                    f"({{}} {'+' if value * board[total] > 0 else '−'} {{}})", larger, other_product
                )
            result = phrase("{} ÷ {} = {}", larger, Amount(lengths[0], "length"), result)
        board.say("The figure gives {}, so {} = {}.", listed(sizes), self._symbol(link), result)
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
        elif self.survey.is_far((1, link)) and (other := self._neighbour(link)):
            velocity = self._by_equivalent(point, link, other)
        else:
            radius = board.do(use.VECTOR, self._at((1, link)), self.space.points[point])
            velocity = board.do(SWEPT, self._omega(link), radius)
            self._say_swept(
                symbol, link, phrase("{}{}", centre_symbol((1, link)), Name(point)), radius, velocity
            )
            self.record.radii.append(Radius((1, link), point, board.instructions[-1].number))
        self.record.velocities[point] = velocity

    def _neighbour(self, link: int) -> int | None:
        """A link of known ω that has its centres with the frame and with this link on the paper."""
        omegas = {
            self.record.bodies.index(body) + 1: abs(self.board[ref])
            for body, ref in self.record.omegas.items()
        }
        able = [
            other
            for other, omega in omegas.items()
            if other != link
            and omegas[link] < _LONGEST_RATIO * omega
            and {(1, other), pair_of(link, other)} <= self.record.on_paper
        ]
        centres = self.record.centres
        return max(able, key=lambda n: (centres[pair_of(link, n)].primary, omegas[n]), default=None)

    def _by_equivalent(self, point: str, link: int, other: int) -> Ref:
        """Both links move alike at their common centre, and from there in the ratio of their ω."""
        board, common, name = self.board, pair_of(link, other), equivalent_name(point)
        start, end = self._at(common), self.space.points[point]
        ratio = board.do(use.QUOTIENT, self._omega(link), self._omega(other))
        at = board.do(_IN_RATIO, start, end, ratio)
        own, laid = (phrase("{}{}", centre_symbol(common), each) for each in (Name(point), name))
        board.say(
            "For {}, use the point {} of link {} that has the same velocity. It lies on {}, with {} = "
            "{} × {}/{} = {} × {} ÷ {} = {}.",
            *(Name(point), name, str(other)),
            own if board[ratio] > 0 else phrase("{}{} produced", Name(point), centre_symbol(common)),
            *(laid, own, self._symbol(link), self._symbol(other)),
            self._length(board.do(use.DISTANCE, start, end)),
            *(Amount(self._omega(each), "angular velocity") for each in (link, other)),
            self._length(board.do(use.DISTANCE, start, at)),
        )
        radius = board.do(use.VECTOR, self._at((1, other)), at)
        velocity = board.do(SWEPT, self._omega(other), radius)
        span = phrase("{}{}", centre_symbol((1, other)), name)
        self._say_swept(Symbol("v", Name(point)), other, span, radius, velocity)
        self.record.radii.append(
            Radius((1, other), point, board.instructions[-1].number, EquivalentPoint(at, common))
        )
        return velocity

    def _say_swept(self, symbol: Symbol, link: int, span: Fact, radius: Ref, velocity: Ref) -> None:
        if self._speed(velocity) == "0":
            self.board.say("{} = {} × {} is zero.", symbol, self._symbol(link), span)
            return
        self.board.say(
            "The figure gives {} = {}, so {} = {} × {} = {} × {} = {}, perpendicular to {}.",
            *(span, self._length(radius), symbol, self._symbol(link), span),
            *(
                Amount(self._omega(link), "angular velocity"),
                self._length(radius),
                self._speed(velocity),
                span,
            ),
        )
