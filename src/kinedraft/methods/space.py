"""The space diagram: the mechanism drawn by compass, in the assembly that `near` picks."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board import instruments as use
from kinedraft.board.facts import Name, Ref
from kinedraft.board.marks import Dot
from kinedraft.mechanism.datum import near_line
from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.methods.assembly.belts import draw_rims
from kinedraft.methods.assembly.draft import Draft
from kinedraft.methods.assembly.search import equally_close, search
from kinedraft.methods.records import Space


def construct_space(mechanism: Mechanism) -> Space:
    """Draw the mechanism on a new board. Raises InputError, saying why, if it cannot be assembled."""
    found = search(mechanism)
    if found.best is None:
        from kinedraft.methods.assembly.faults import explain

        raise explain(mechanism, found)
    notices = dict.fromkeys(_other_assembly(found.best, other) for other in equally_close(found))
    draw_rims(found.best)
    return _measured(found.best, tuple(notice for notice in notices if notice))


def try_space(mechanism: Mechanism, slack: float = 0.0, may_trace: bool = True) -> Space | None:
    """The same without the explanations, for a caller that tries many poses.

    A redundant link may miss by `slack`.
    """
    found = search(mechanism, slack=slack, may_trace=may_trace)
    return _measured(found.best, ()) if found.best else None


def assemblies(mechanism: Mechanism) -> Iterator[dict[str, complex]]:
    """The points of the closest assembly, and of the other side of each choice that `near` leaves open."""
    found = search(mechanism)
    for draft in (found.best, *equally_close(found)) if found.best else ():
        yield {point: complex(draft.board[draft.points[point]]) for point in mechanism.carriers}


def _other_assembly(taken: Draft, other: Draft) -> str:
    mechanism = taken.mechanism
    for point, ref in other.points.items():
        at = other.board[ref]
        if point in mechanism.carriers and abs(at - taken.board[taken.points[point]]) > 1e-6 * mechanism.size:
            return (
                f"{point} can be assembled in more than one place, and the usual one is taken. "
                f"For the other, put {near_line(mechanism, point, at)} under [near]."
            )
    return ""


def _measured(draft: Draft, notices: tuple[str, ...]) -> Space:
    board, points, axes = draft.board, draft.points, draft.axes
    board.aside("space")
    for body, shape in draft.chain.bodies.items():
        if body != GROUND:
            axes[body] = board.do(use.SAME_LINE, points[next(iter(shape))], axes[body])
    positions: dict[str, Ref] = {}
    for slide in draft.chain.slides:
        positions[slide.name] = board.do(
            use.ALONG, points[slide.origin], points[slide.pin], axes[slide.block]
        )
    for swivel in draft.chain.swivels:
        arm = board.do(use.JOIN, points[swivel.centre], points[swivel.pin])
        angle = board.do(use.ANGLE, axes[swivel.guide], arm)
        positions[swivel.name] = board.do(use.PRODUCT, angle, board.given(swivel.radius))
    contacts: dict[str, tuple[Ref, Ref]] = {}
    for touch in draft.chain.touches:
        by = board.given(1 + 0j if touch.other_centre else 1j * touch.contact.side)
        normal = board.do(use.SIGHT, points[touch.centre], axes[touch.stand_in], by)
        point = board.do(use.LAY_OFF, normal, board.given(-touch.contact.disc.radius))
        contacts[touch.contact.name] = (point, normal)
        # The end of a cord has its own letter already.
        if touch.contact.disc.radius or touch.contact.against.body not in draft.mechanism.belts:
            board.mark(Dot(point, Name(touch.letter)))
    return Space(
        board,
        draft.mechanism,
        draft.chain,
        points,
        axes,
        positions,
        contacts,
        draft.conditions,
        draft.traced,
        draft.notices + notices,
        draft.branches,
    )
