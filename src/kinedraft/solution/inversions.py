"""Every inversion of a four-link chain. Each copy must keep its pose, and move as its type says."""

from __future__ import annotations

from dataclasses import replace
from itertools import combinations

from kinedraft.board import instruments as use
from kinedraft.mechanism.grashof import four_bar_loops, grashof
from kinedraft.mechanism.inversions import four_link_chain
from kinedraft.methods.inversions import METHOD, Inversions, construct_inversions
from kinedraft.solution.instant import Instant
from kinedraft.solution.motion_types import grashof_checks, inversion_checks
from kinedraft.solution.results import Outcome, compare

_AGREEMENT = "Constructed and checked: each inversion keeps its sizes, and its links turn as its type says."


def run(instant: Instant) -> Outcome[Inversions]:
    board, exact, size = instant.board, instant.exact.points, instant.gauge.size("length")
    record = construct_inversions(instant.space, four_link_chain(instant.mechanism))
    board.aside(METHOD)
    inversions, listing = [copy.inversion for copy in record.copies], []
    checks = inversion_checks(METHOD, instant.mechanism, record.chain.loop, inversions)
    for loop, lengths in four_bar_loops(instant.mechanism):
        checks += grashof_checks(METHOD, instant.mechanism, loop, grashof(lengths))
    for copy in record.copies:
        fixed = record.chain.loop.bodies[copy.inversion.fixed]
        listing.append({"fixed": fixed, "type": copy.inversion.type, "name": copy.inversion.name})
        for start, end in combinations(copy.points, 2):
            measured = float(board[board.do(use.DISTANCE, copy.points[start], copy.points[end])])
            apart = abs(exact[end].position - exact[start].position)
            checks.append(
                compare(METHOD, f"{start}{end} with {fixed} fixed", measured, apart, size, "length")
            )
    checks = [replace(check, agreement=_AGREEMENT) for check in checks]
    return Outcome(METHOD, record, [], checks, {"inversions": listing})
