"""Choosing an order of work that constructs and measures through centres on the paper, wherever one does.

A few frames are tried, from one that keeps the mechanism large to one that leaves it just measurable.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

from kinedraft.frozen import frozen
from kinedraft.methods.centres.records import ALL_DRAWN, Pair, pair_of
from kinedraft.methods.centres.survey import NORMAL, Reach, Survey
from kinedraft.methods.centres.transfers import Transfer

# A sheet has about this much room, in millimetres of A4, and the mechanism may shrink to these sides in it.
_ROOM = 168 + 128j
_SIDES, _SIMPLE_SIDES = (125.0, 95.0, 62.0), (54.0,)
_SEARCHED = 10  # links; a longer chain takes the first frame


@frozen
class WorkOrder:
    survey: Survey
    transfers: list[Transfer]
    drawn: set[Pair]

    @cached_property
    def needed(self) -> set[Pair]:
        """The centres that the velocities are measured from, and their sources. With no speed, all drawn."""
        # A link that slides on its source turns with it, and nothing is measured.
        measured = (t for t in self.transfers if not t.source or self.survey.place(t.centres[1]) is not None)
        ends = {pair for transfer in measured for pair in transfer.centres}
        if not self.transfers:
            ends = {pair for pair in self.drawn if not self.survey.is_far(pair)}
        return _with_sources(self.survey, ends)

    @cached_property
    def misses(self) -> list[Pair]:
        """The centres off the paper that are needed."""
        return sorted(filter(self.survey.is_far, self.needed))

    @cached_property
    def detours(self) -> int:
        """How many links are worked relative to another, and other centres found through a far one."""
        found = (each for each in self.survey.findings if each.pair in self.drawn - self.needed)
        ruled = (_parents(pair, via) for pair, _, via in found if not self.survey.is_far(pair))
        awkward = sum(any(map(self.survey.is_far, parents)) for parents in ruled)
        return awkward + sum(transfer.beside > 0 for transfer in self.transfers)


def plan_work(
    places: Sequence[complex], survey: Callable[[Reach], Survey], speeds: Callable[[Survey], list[Transfer]]
) -> WorkOrder:
    """`places` span the mechanism, in the survey's units."""

    def order_within(reach: Reach) -> WorkOrder:
        found = survey(reach)
        transfers = speeds(found)
        return WorkOrder(found, transfers, _drawn(found, transfers))

    best = None
    for order, roomy in _orders(Reach.around(places), order_within):
        # The usual ratios are worth a smaller mechanism. The smallest is worth only a way with no miss.
        if best is None or (
            (len(order.misses), order.detours) < (len(best.misses), best.detours)
            if roomy
            else best.misses and not order.misses
        ):
            best = order
        if not (best.misses or best.detours) or best.survey.links > _SEARCHED:
            break
    assert best is not None
    return best


def _orders(mechanism: Reach, order_within: Callable[[Reach], WorkOrder]) -> Iterator[tuple[WorkOrder, bool]]:
    """Each with whether its frame leaves the mechanism more than its least size."""
    rough = order_within(mechanism.grown(1.0))
    if rough.survey.links > _SEARCHED:
        yield rough, True
    finite = {pair: at for pair in rough.drawn if (at := rough.survey.place(pair)) is not None}
    nearest = sorted(
        finite, key=lambda pair: (round(mechanism.holding(finite[pair]).filling(_ROOM), 9), pair)
    )
    longer = max(mechanism.size.real, mechanism.size.imag) or 1.0
    tried = {}
    for side in _SIMPLE_SIDES if rough.survey.links <= 4 else _SIDES:
        # Each link's centre with the frame first; then again, with those that were missed before them.
        first = [pair for pair in nearest if pair[0] == 1]
        for _ in range(2):
            reach = _frame(mechanism, (finite[pair] for pair in (*first, *nearest)), _ROOM * longer / side)
            if reach not in tried:
                tried[reach] = order_within(reach)
                yield tried[reach], side != _SIDES[-1]
            first = [pair for pair in nearest if pair in tried[reach].misses] + first


def _frame(mechanism: Reach, centres: Iterable[complex], room: complex) -> Reach:
    """The mechanism, and each centre in turn that the room can still hold."""
    reach = mechanism
    for at in centres:
        if (wider := reach.holding(at)).filling(room) <= 1:
            reach = wider
    return reach


def _parents(pair: Pair, via: Iterable[int]) -> list[Pair]:
    return [pair_of(link, third) for third in via if third != NORMAL for link in pair]


def _drawn(survey: Survey, transfers: Sequence[Transfer]) -> set[Pair]:
    """All the centres of a short chain; else those that the velocities need, and their sources."""
    links = range(1, survey.links + 1)
    if survey.links <= ALL_DRAWN:
        return {(first, second) for second in links for first in range(1, second)}
    own = {(1, link) for link in links[1:]}
    return _with_sources(survey, own.union(*(transfer.centres for transfer in transfers)))


def _with_sources(survey: Survey, centres: set[Pair]) -> set[Pair]:
    found = set(centres)
    for pair, _, via in reversed(survey.findings):
        if pair in found:
            found.update(_parents(pair, via))
    return found
