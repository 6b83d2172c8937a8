"""The method of false positions, for a chain that neither dyads nor an auxiliary point will open.

Guess one unknown rate and draw on until the figure fails to close. The miss is linear in the guess, so two
guesses give the true rate by proportion. A trial that itself comes to a stop is opened the same way.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Drawn, Fact, Ref, listed
from kinedraft.methods.polygons.draughtsman import Draughtsman
from kinedraft.methods.polygons.net import Way
from kinedraft.methods.polygons.triads import solve_triad

_DEEPEST = 3
_UNSEEN = -1
_PROPORTION = use.reckoning(
    "proportion",
    lambda first, second, miss, next_miss: first + (second - first) * (miss / (miss - next_miss)),
)


def carry_on(work: Draughtsman, depth: int = _DEEPEST) -> bool:
    """Make the next move by whatever means, with at most `depth` guesses open at once."""
    if work.advance() or _add_coincident_points(work) or solve_triad(work):
        return True
    ways = [way for node in work.net.nodes if node not in work.images for way in work.open_ways(node)]
    for inner in range(depth):
        for way in islice(ways, 4 if inner else None):
            # Tried on a spare board first, so that a guess that leads nowhere leaves no trace.
            if _guess(work.fork(work.board.copy(), _UNSEEN), way, inner):
                return _guess(work, way, inner)
    return False


def _add_coincident_points(work: Draughtsman) -> bool:
    """A block that is pinned away from its track needs the guide's point under that pin."""
    slides = [slide for slide in work.net.slides if slide.pin not in work.images]
    return any(work.net.pair(slide, point) for slide in slides for point in work.known(slide.block)[:1])


def _guess(work: Draughtsman, way: Way, depth: int) -> bool:
    board, pencil, view = work.board, work.pencil, work.polygon.view
    pencil.begin()
    vectors = [abs(board[image]) for image in work.images.values()]
    first = 0.4 * (max(vectors) or work.polygon.size or 1.0) / (work.net.apart(way.start, way.end) or 1.0)
    first = float(f"{first:.2g}")
    guesses, misses = [board.given(first), board.given(2 * first)], []
    for number, guess in enumerate(guesses, 1):
        trial = work.fork(board, _UNSEEN if pencil.trial else number)
        _set_rate(trial, way, guess)
        miss = _draw_until_it_fails(trial, depth)
        if miss is None:
            return False
        misses.append(miss)
        found: list[Fact] = [trial.pencil.name(node) for node in trial.images if node not in work.images]
        symbol = work.relative.rate_symbol(way.body) if way.body else work.relative.open_leg(way).symbol
        dimension = f"angular {view}" if way.body else view
        words = (
            "No two lines fix another point, so use false positions. Guess {} = {} and carry out the steps "
            "that follow with it, which gives {}. The figure fails to close by {}."
            if number == 1
            else "Guess {} = {}, which gives {}; it fails by {}."
        )
        pencil.say(words, symbol, Amount(guess, dimension, sense=True), listed(found), Drawn(miss, view))
    rate = board.do(_PROPORTION, *guesses, *misses)
    side = "the same side" if board[misses[0]] * board[misses[1]] > 0 else "opposite sides"
    words = "The misses are on {} and change in step with the guess, so by proportion it closes with {} = {}."
    pencil.say(words, side, symbol, Amount(rate, dimension, sense=True))
    _set_rate(work, way, rate)
    return True


def _set_rate(work: Draughtsman, way: Way, rate: Ref) -> None:
    if way.slide:
        work.polygon.sliding[way.slide.name] = rate
    else:
        work.polygon.turning[way.body] = rate


def _draw_until_it_fails(trial: Draughtsman, depth: int) -> Ref | None:
    tested: set[Way] = set()  # an image never moves, so a way that has closed stays closed
    while carry_on(trial, depth):
        spare = trial.fork(trial.board.copy(), _UNSEEN)
        for way in _closed_ways(trial):
            if way in tested:
                continue
            tested.add(way)
            if max(abs(spare.board[gap]) for gap in _gaps(spare, way)) > 1e-7 * trial.polygon.size:
                return max(_gaps(trial, way), key=lambda gap: abs(trial.board[gap]))
        turning, size = trial.polygon.turning, trial.net.space.mechanism.size
        for guide, block, faster in trial.couplings:
            if guide in turning and block in turning and turning[guide] != turning[block]:
                gap = trial.board.do(use.DIFFERENCE, turning[block], turning[guide])
                gap = gap if faster is None else trial.board.do(use.DIFFERENCE, gap, faster)
                if abs(trial.board[gap]) * size > 1e-7 * trial.polygon.size:
                    return trial.board.do(use.PRODUCT, gap, trial.board.given(size))
    return None


def _closed_ways(work: Draughtsman) -> Iterator[Way]:
    """The ways whose ends and vectors are all known, and so must close."""
    ways = [Way(p.base, p.rider, "", p) for p in work.net.pairings if {p.base, p.rider} <= work.images.keys()]
    for body in work.net.members:
        known = work.known(body)
        ways += [Way(known[0], other, body) for other in known[1:]]
    return filter(work.relative.is_known, ways)


def _gaps(work: Draughtsman, way: Way) -> list[Ref]:
    """How far the way's vectors end from the image they should reach: along a line and across it."""
    legs = work.relative.known_legs(way)
    end = work.pencil.lay_off(work.pencil.spot(way.start), legs).at
    line = legs[0].line if legs else work.net.space.axes["ground"]
    return [work.board.do(rule, end, work.images[way.end], line) for rule in (use.ALONG, use.ACROSS)]
