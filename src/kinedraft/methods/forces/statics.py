"""Every joint's force, group by group from the last to the drive.

No kind of group has a routine of its own. At each turn every means that would find something is offered, for
each link and each set of links, and the one that a textbook would take first is carried out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations, islice
from typing import NamedTuple

from kinedraft.board.geometry import cross, meet
from kinedraft.mechanism.model import GROUND
from kinedraft.methods.forces import lines, moments, polygon
from kinedraft.methods.forces.groups import chain_groups, connected_sets
from kinedraft.methods.forces.reactions import Reaction, reactions_of
from kinedraft.methods.forces.records import METHOD, Force, FreeBodies, Loads
from kinedraft.methods.forces.simultaneous import solve_together
from kinedraft.methods.forces.working import Working
from kinedraft.methods.records import Space

_MOST_SETS = 120
_SHALLOW = 0.02  # the sine at which two lines cross badly; an arm as short beside the mechanism is as bad
_FARTHEST = 1e3  # sizes of the mechanism, to an Assur point
_ON_THE_PAGE = 1.0  # sizes of the link, to the point where three forces meet


class Statics(NamedTuple):
    groups: list[FreeBodies]  # in the order worked
    reactions: list[Reaction]
    by_equations: bool  # whether some group had to be solved as simultaneous equations


_Offer = tuple[float, Callable[[], None]]  # the least is taken


def construct_statics(space: Space, loads: Loads) -> Statics:
    """The chain must be statically determinate, and not at a toggle."""
    board, groups = space.board, chain_groups(space.mechanism)
    board.aside(METHOD, "space")
    work = Working(
        space, loads, list(reactions_of(space, loads, [GROUND, *(b for group in groups for b in group)]))
    )
    done, by_equations = [], False
    for bodies in reversed(groups):
        own = [r for r in work.reactions if not r.found and (r.on in bodies or r.by in bodies)]
        done.append(work.begin_group(bodies, list(own)))
        board.say(f"Draw {{}} as {'free bodies' if bodies[1:] else 'a free body'}.", work.named(bodies))
        sets = _sets(bodies, own)
        while work.open:
            offers = (offer for members in sets for offer in _offers(work, members))
            if best := min(offers, key=lambda offer: offer[0], default=None):
                best[1]()
            else:
                solve_together(work)
                by_equations = True
        work.resolve_rolling(own)
        _list_forces(work, own)
    return Statics(done, work.reactions, by_equations)


def _sets(bodies: tuple[str, ...], own: list[Reaction]) -> list[tuple[str, ...]]:
    def joined(body: str) -> list[str]:
        return [r.other(body) for r in own if body in (r.on, r.by) and r.other(body) in bodies]

    return list(dict.fromkeys([*islice(connected_sets(list(bodies), joined), _MOST_SETS), bodies]))


def _list_forces(work: Working, own: list[Reaction]) -> None:
    group = work.group
    for body in group.bodies:
        group.forces += [(force, "") for force in work.loads.forces if force.body == body]
        group.touching[body] = [(r.at, r.point) for r in work.joined(body, [body]) if r.kind != "pin"]
        for r in work.joined(body, [body]):
            assert r.found is not None
            split = r in own and r.part and r.rest and (r.parting or r.part.body == body)
            for force in (r.part, r.rest) if split else (r.found,):
                assert force is not None
                felt = work.felt(r, force, body, None if r in own else "known")
                group.forces.append((felt._replace(step=max(felt.step, group.step)), r.other(body)))
    group.forces = [entry for entry in group.forces if not work.is_nothing(entry[0])]


def _offers(work: Working, bodies: tuple[str, ...]) -> Iterator[_Offer]:
    if unknown := work.unknown_on(bodies):
        more = 10.0 * (len(bodies) - 1)
        yield from _line_offers(work, bodies, unknown)
        yield from _polygon_offers(work, bodies, [r for r in unknown if not r.couple])
        yield from ((cost + more, act) for cost, act in _moment_offers(work, bodies, unknown))
        yield from ((cost + more, act) for cost, act in _resolving_offers(work, bodies, unknown))


def _loads(work: Working, bodies: tuple[str, ...], couples: bool = True) -> list[Force]:
    """All that is wholly known to act on the bodies, whichever way round."""
    loads = [force for force in work.loads.forces if force.body in bodies]
    loads += [r.found for body in bodies for r in work.joined(body, bodies) if r.found]
    return [force for force in loads if not work.is_nothing(force) and (couples or force.line)]


def _line_offers(work: Working, bodies: tuple[str, ...], unknown: list[Reaction]) -> Iterator[_Offer]:
    if len(unknown) != 2 or any(r.couple or r.part or r.parting for r in unknown):
        return
    board, (free, other) = work.board, sorted(unknown, key=lambda r: not r.is_free)
    loads, pin = _loads(work, bodies), board[free.at]
    if not free.is_free:
        return
    if not loads:
        lined = work.passes(other.line, pin) if other.line else not work.coincide(pin, board[other.at])
        slid = len(bodies) == 2 and any(r.kind == "guide" and {r.on, r.by} == set(bodies) for r in work.open)
        if lined and (len(bodies) == 1 or slid):
            yield 1, partial(lines.two_force_member, work, bodies, free, other)
    elif len(loads) == len(bodies) == 1 and (line := loads[0].line) and other.line:
        if work.sine(line, other.line) < 10 * _SHALLOW or any(r.part for r in work.open):
            return
        point, places = meet(board[line], board[other.line]), [board[r.at] for r in (free, other, loads[0])]
        reach = max(abs(first - second) for first, second in combinations(places, 2))
        clear = all(
            abs(cross(board[each].direction, point - pin)) > 0.1 * reach for each in (line, other.line)
        )
        if clear and 0.05 * reach < min(abs(point - place) for place in places) < _ON_THE_PAGE * reach:
            known = next(f for f in work.known_on(bodies[0], bodies) if not work.is_nothing(f))
            yield 4, partial(lines.three_forces, work, bodies[0], known, other, free)


def _polygon_offers(work: Working, bodies: tuple[str, ...], forces: list[Reaction]) -> Iterator[_Offer]:
    if any(r.parting for r in forces):
        return
    if len(forces) == len(bodies) == 1:
        # Where outer pins have been split, the polygon that finds them will serve for the inner ones too.
        waits = any(r.part and r is not forces[0] for r in work.open)
        fresh = len(_loads(work, bodies, couples=False)) > 1 and not polygon.holding(
            work, bodies[0], forces[0]
        )
        yield (6.8 if waits else 2) + 0.1 * fresh, partial(polygon.close_with_one, work, bodies[0], forces[0])
    elif (
        len(forces) == 2
        and forces[0].line
        and forces[1].line
        and (sine := work.sine(forces[0].line, forces[1].line))
    ):
        cost = 3 if len(bodies) == 1 else 6 + 0.1 * len(bodies)
        yield cost + _badness(sine), partial(polygon.close_with_two, work, bodies, *forces)


def _badness(share: float) -> float:
    """Nothing for a fair crossing or arm, and enough to put a poor one after every other means."""
    return 0.0 if share > _SHALLOW else 100 - share


def _moment_offers(work: Working, bodies: tuple[str, ...], unknown: list[Reaction]) -> Iterator[_Offer]:
    board = work.board

    def sole(centre: complex) -> tuple[Reaction, float] | None:
        """The only unknown that has a moment about a point, and how ill its arm would serve."""
        turning = [r for r in unknown if moments.has_moment(work, r, centre)]
        if len(turning) != 1 or any(r.parting and not work.passes(r.parting, centre) for r in unknown):
            return None
        target, span = turning[0], board[turning[0].at] - centre
        arm = cross(board[target.line].direction, span) if target.line else span
        return target, 0.0 if target.couple else _badness(abs(arm) / work.length)

    for pivot in unknown:
        if found := sole(board[pivot.at]):
            target, cost = found
            if target.is_free:
                # A link's outer pin is split, unless the inner one leads on to a wheel.
                inner = target.on in work.group.bodies and target.by in work.group.bodies
                geared = any(r.parting for r in work.open)
                cost += 7.5 if inner == geared else 8 if geared else 60
            else:
                cost += 0.5 if target.kind == "guide" and pivot is target else 5 - (pivot.kind == "pin") / 10
            yield cost, partial(moments.take_moments, work, bodies, target, pivot.at, pivot.point)
    for first, second in combinations([r for r in unknown if r.line], 2) if len(unknown) < 6 else ():
        assert first.line and second.line
        if work.sine(first.line, second.line):
            centre = meet(board[first.line], board[second.line])
            far = abs(centre - board[first.at]) / work.length
            if far < _FARTHEST and (found := sole(centre)) and not found[0].is_free:
                act = partial(moments.about_meeting, work, bodies, found[0], first, second)
                yield 9 + found[1] + far / _FARTHEST, act


def _resolving_offers(work: Working, bodies: tuple[str, ...], unknown: list[Reaction]) -> Iterator[_Offer]:
    forces = [r for r in unknown if not r.couple]
    for parallel in forces:
        if way := parallel.parting or parallel.line:
            others = [r for r in forces if not r.line or work.sine(way, r.line)]
            if len(others) == 1 and not any(r.parting and work.sine(way, r.parting) for r in forces):
                cost = 9.5 + (_badness(work.sine(way, others[0].line)) if others[0].line else 30)
                yield cost, partial(moments.resolve_across, work, bodies, others[0], parallel, way)
