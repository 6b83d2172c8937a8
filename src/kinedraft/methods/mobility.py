"""Kutzbach's count worked out, and Grashof's law applied to lengths read off the space diagram."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Fact, Name, Phrase, Ref, Span, Symbol, listed, phrase
from kinedraft.frozen import frozen
from kinedraft.mechanism.census import Census, Loop, census, order_name
from kinedraft.mechanism.grashof import Grashof, four_bar_loops, grashof
from kinedraft.mechanism.model import GROUND
from kinedraft.methods.records import Space

METHOD = "mobility"
FREEDOM, LINKS, LOWER, HIGHER = Symbol("F"), Symbol("n"), Symbol("j"), Symbol("h")
SHORTEST, LONGEST, SECOND, THIRD = Symbol("s"), Symbol("l"), Symbol("p"), Symbol("q")

_KUTZBACH = use.reckoning("Kutzbach", lambda links, lower, higher: 3 * (links - 1) - 2 * lower - higher)
_GLUE = "\u00a0"
_LOOPS_WORDED = 6  # the rest are left to the table
_KINDS = {"slide": "sliding pair", "roll": "rolling contact"}
_CHANGE_POINTS = {
    "change-point": "Its pins can all fall in line: a change point, which it may leave in two ways.",
    "parallelogram": "Opposite links are equal: a parallelogram, which may cross over when it lies flat.",
    "kite": "Neighbouring links are equal in pairs: a kite, which may fold up when it lies flat.",
}


class Tested(NamedTuple):
    """A four-bar loop put to Grashof's test."""

    loop: Loop
    lengths: tuple[float, ...]
    extremes: Ref  # the shortest link plus the longest
    others: Ref
    grashof: Grashof


@frozen
class Mobility:
    census: Census
    kutzbach: Ref
    working: Phrase  # the criterion with this chain's numbers in it
    actual: int
    verdict: Phrase
    loops: tuple[Tested, ...]


def counted(count: int, noun: str) -> str:
    return f"one {noun}" if count == 1 else f"{count} {noun}s"


def signed(count: int) -> str:
    return str(count).replace("-", "−")


def construct_mobility(space: Space, actual: int, redundant: Sequence[str], idle: Sequence[str]) -> Mobility:
    """Counting cannot see special dimensions, so the true mobility and its reasons are given."""
    board, found = space.board, census(space.mechanism)
    _say_counts(board, found)
    board.begin(METHOD)
    counts = len(found.orders), found.lower, found.higher
    kutzbach = board.do(_KUTZBACH, *map(board.given, counts))
    numbers = f"= 3({counts[0]} − 1) − 2 × {counts[1]} − {counts[2]} = {signed(found.kutzbach)}"
    # It may break across lines only between the formula and its numbers.
    formula = "{} = 3({} − 1) − 2{} − {}".replace(" ", _GLUE) + " {}"
    working = phrase(formula, FREEDOM, LINKS, LOWER, HIGHER, numbers.replace(" ", _GLUE))
    board.say("Each moving link has three freedoms. Kutzbach's criterion gives {}.", working)
    board.begin(METHOD)
    verdict = _verdict(found, actual, redundant, idle, space.mechanism.has_sizes)
    board.say("{}", verdict)
    loops = [
        apply_grashof(space, METHOD if index < _LOOPS_WORDED else "", *loop)
        for index, loop in enumerate(four_bar_loops(space.mechanism))
    ]
    return Mobility(found, kutzbach, working, actual, verdict, tuple(loops))


def _say_counts(board: Board, found: Census) -> None:
    board.begin(METHOD)
    orders: list[Fact] = [
        f"{n} {order_name(order)}" for order, n in sorted(Counter(found.orders.values()).items())
    ]
    if not orders[1:]:
        orders = [f"all {order_name(max(found.orders.values()))}"]
    words = "Number the links, the frame and any blocks included. There are {} = {} links: {}."
    board.say(words, LINKS, str(len(found.orders)), listed(orders))

    board.begin(METHOD)
    kinds: Counter[str] = Counter()
    for pairing in found.pairings:
        kinds[_KINDS.get(pairing.kind, "turning pair")] += pairing.pairs * (
            pairing.kind not in ("slip", "mesh")
        )
    lower: list[Fact] = [counted(count, kind) for kind, count in kinds.items() if count]
    board.say(
        "Count the pairs that leave one freedom: {}, so {} = {}.",
        listed(lower or ["none"]),
        LOWER,
        str(found.lower),
    )
    for pairs in sorted({pairing.pairs for pairing in found.pairings} - {1}):
        pins: list[Fact] = [Name(pairing.name) for pairing in found.pairings if pairing.pairs == pairs]
        words = "The pin {} joins {} links, so it counts as {}."
        if pins[1:]:
            words = "The pins {} each join {} links, so each counts as {}."
        board.say(words, listed(pins), str(pairs + 1), str(pairs))
    if found.higher:
        if any(pairing.kind == "mesh" for pairing in found.pairings):
            board.say("Wheels that their bearings keep in contact are gears, whose teeth slip on each other.")
        board.say("A contact that can slip leaves two freedoms: {} = {}.", HIGHER, str(found.higher))
    else:
        board.say("There are no higher pairs, so {} = 0.", HIGHER)
    board.say(f"The pairs close {counted(found.loops, 'independent loop')}.")


def _verdict(
    found: Census, actual: int, redundant: Sequence[str], idle: Sequence[str], sized: bool
) -> Phrase:
    parts: list[Fact] = []
    repeated = actual - found.kutzbach
    if repeated:
        repeat = (
            f"{counted(repeated, 'constraint')} only {'repeats' if repeated == 1 else 'repeat'} the others"
        )
        if repeated < 0:
            repeat = "this pose locks the chain"
        parts.append(f"{'With these sizes the' if sized else 'The'} true mobility is {actual}: {repeat}.")
    else:
        parts.append(f"No constraint repeats another, so the true mobility is also {actual}.")
    if redundant:
        words = "{} is redundant: the rest" if len(redundant) == 1 else "{} are redundant: the rest"
        parts.append(
            phrase(f"{words} would {'move' if actual else 'stand'} just the same.", listed([*redundant]))
        )
    if idle:
        words = "{} can move while all else stands still: " + (
            "an idle freedom." if len(idle) == 1 else "idle freedoms."
        )
        parts.append(phrase(words, listed([*idle])))
    useful = actual - len(idle)
    if useful > 0:
        parts.append(f"It is a mechanism, and needs {counted(useful, 'drive')}.")
    else:
        parts.append(f"It is a {'statically indeterminate ' if repeated > 0 else ''}structure.")
    return Phrase(" ".join(["{}"] * len(parts)), tuple(parts))


def link_span(loop: Loop, index: int) -> Span:
    start, end = loop.ends(index)
    if end.name + start.name == loop.bodies[index] or (
        index in (0, 3) and start.name + end.name != loop.bodies[index]
    ):
        start, end = end, start
    return Span(Name(start.name), Name(end.name))


def apply_grashof(space: Space, method: str, loop: Loop, lengths: tuple[float, ...]) -> Tested:
    """Without a method to word it for, the test is made but has no step."""
    board, found = space.board, grashof(lengths)
    if method:
        board.begin(method)
    else:
        board.aside(METHOD)
    order = sorted(range(4), key=lengths.__getitem__)
    sides = [
        board.do(use.DISTANCE, *[space.points[joint.name] for joint in loop.ends(index)]) for index in order
    ]
    extremes, others = board.do(use.SUM, sides[0], sides[3]), board.do(use.SUM, sides[1], sides[2])
    plus = f"{{}}{_GLUE}+{_GLUE}{{}}"
    outer, inner = phrase(plus, SHORTEST, LONGEST), phrase(plus, SECOND, THIRD)
    shortest, longest = link_span(loop, order[0]), link_span(loop, order[3])
    board.say(
        "Measure the sides of the loop {}: {} is shortest and {} longest.", loop.name, shortest, longest
    )
    first, second, third, last = (Amount(side, "length") for side in sides)
    board.say("{} = {} + {} = {}.", outer, first, last, Amount(extremes, "length"))
    board.say("The others make {} = {} + {} = {}.", inner, second, third, Amount(others, "length"))
    board.say(f"So {{}} {'<>='[found.grade - 1]} {{}}: Grashof's class {found.grade}.", outer, inner)
    if found.grade == 3:
        board.say(_CHANGE_POINTS[found.type])
    if method == METHOD:
        held = "the frame" if loop.bodies[0] == GROUND else link_span(loop, 0)
        board.say(
            "Relative to {}, {}: it is a {}.", held, revolving_words(loop, found.revolving), found.motion
        )
    return Tested(loop, lengths, extremes, others, found)


def revolving_words(loop: Loop, revolving: Sequence[int]) -> Fact:
    if not revolving:
        return "no link can turn fully"
    return phrase("{} can turn fully", listed([link_span(loop, index % 4) for index in revolving]))
