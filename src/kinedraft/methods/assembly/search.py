"""Among all the ways that a mechanism can be put together, the one closest to `near`."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations, islice, product

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount
from kinedraft.board.geometry import cross
from kinedraft.mechanism.model import GROUND, BodyLine, Disc, Mechanism, PointIs, PositionIs, Shape
from kinedraft.mechanism.roles import disc_words
from kinedraft.methods.assembly.belts import next_belt
from kinedraft.methods.assembly.draft import Draft, RigidPart
from kinedraft.methods.assembly.dyads import Miss, next_dyad
from kinedraft.methods.assembly.settling import settle

_TIE = 1e-9  # assemblies this alike in their distance from `near` are equally close
_VARIANTS = 64
_FREE_ANGLES = (60, 90, 120, 45, 30, 150, 15, 165, 0, 180, 210, 240, 270, 300, 330)


@dataclass
class Search:
    """A depth-first search that drops an assembly as soon as it is farther off than the best so far."""

    budget: int  # drafts to try once one assembly is found; ten times as many before
    bound: float = math.inf
    first_only: bool = False
    slack: float = 0.0  # by which a link too many may miss
    may_trace: bool = True
    best: Draft | None = None
    rivals: list[list[Draft]] = field(default_factory=list)  # the other sides of each choice that led to it
    miss: Miss | None = None  # why the draft that got farthest did not close
    clash: bool = False  # whether that was a link too many, not one that cannot reach
    loose: list[str] = field(default_factory=list)  # bodies that nothing holds still
    traced: bool = False
    _farthest: int = -1
    _tried: int = 0

    def choose(self, drafts: list[Draft], rivals: list[list[Draft]]) -> None:
        for draft in drafts:
            settle(draft)
        self._tried += len(drafts)
        # The sort is stable, so the usual assembly stays ahead of an equally close one.
        for draft in sorted(drafts, key=lambda draft: round(draft.distance_from_near / _TIE)):
            if self.loose or (self.best and self.first_only):
                return
            if self._tried > self.budget * (1 if self.best else 10):
                return
            if draft.distance_from_near < self.bound:
                self._continue(draft, [*rivals, [other for other in drafts if other is not draft]])

    def _continue(self, draft: Draft, rivals: list[list[Draft]]) -> None:
        if not draft.unplaced():
            if (misfit := _misfit(draft)) and misfit.gap > self.slack:
                self._note(draft, misfit, clash=True)
            else:
                self.best, self.rivals, self.bound = draft, rivals, draft.distance_from_near - _TIE
            return
        found = next_dyad(draft) or next_belt(draft)
        if found is None and not self.may_trace:
            return
        if found is None:
            from kinedraft.methods.assembly.tracing import trace

            found = trace(draft)
            self.traced |= found is not None
        if found is None:
            self._assume_angle(draft, rivals)
        elif isinstance(found, Miss):
            self._note(draft, found, clash=False)
        else:
            self.choose(found, rivals)

    def _note(self, draft: Draft, miss: Miss, clash: bool) -> None:
        progress = len(draft.points) + clash
        if self.miss is None or (progress, -miss.gap) > (self._farthest, -self.miss.gap):
            self._farthest, self.miss, self.clash = progress, miss, clash

    def _assume_angle(self, draft: Draft, rivals: list[list[Draft]]) -> None:
        """A wheel's spin, or any pose of a chain with no drive, is ours to choose."""
        mechanism = draft.mechanism
        wheels = {disc.body for disc in mechanism.discs.values() if _centred(draft, disc.body, disc.centre)}
        free = [p for p in draft.unplaced() if p.root not in draft.axes and p.root in mechanism.bodies]
        free = [p for p in free if p.root in wheels or not (mechanism.drives or p.root in mechanism.belts)]
        if not free:
            if not self.best:
                self.loose = [part.root for part in draft.unplaced() if part.root in mechanism.bodies]
            return
        part = max(free, key=lambda part: bool(draft.known(part)))
        before = self.best
        for angle in _angles_to_try(draft, part):
            fork = draft.fork()
            board = fork.board
            board.begin("space")
            given = board.given(angle)
            fork.axes[part.root] = board.do(use.AT_ANGLE, fork.one, fork.axes[GROUND], given)
            board.say(
                "Nothing fixes the angle of {}; take {}.", part.root, Amount(given, "angle", signed=True)
            )
            degrees = f"{math.degrees(angle):.4g}"
            fork.notices += (
                f"Nothing fixes the angle of {part.root}, so it is drawn at {degrees}°. "
                f"To choose it, add {part.root} = {degrees} under [pose].",
            )
            self.choose([fork], rivals)
            if self.best is not before or self.best or self.loose:
                return


def _centred(draft: Draft, body: str, centre: str | complex) -> bool:
    """Whether a disc is all that its body shows the rest of the chain, so that spinning it moves nothing."""
    pins = [point for point in draft.part_of[body].local if len(draft.parts_at[point]) > 1]
    return pins == [centre] and centre in draft.points


def _angles_to_try(draft: Draft, part: RigidPart) -> Iterator[float]:
    rough = {point: at for point, at in draft.mechanism.near.items() if point in part.local}
    rough |= {point: draft.board[draft.points[point]] for point in draft.known(part)}
    for start, end in islice(combinations(rough, 2), 1):
        local = draft.board[part.local[end]] - draft.board[part.local[start]]
        yield cmath.phase((rough[end] - rough[start]) * local.conjugate())
    yield from map(math.radians, _FREE_ANGLES)


def _misfit(draft: Draft) -> Miss | None:
    """The worst of the conditions that the construction had no need of, if it is not met."""
    board, mechanism, size = draft.board, draft.mechanism, draft.mechanism.size
    at = {point: board[ref] for point, ref in draft.points.items()}
    way = {body: board[ref].direction for body, ref in draft.axes.items()}
    gaps: list[tuple[float, str]] = []
    for body, shape in draft.chain.bodies.items():
        first = next(iter(shape), "")
        for point, local in shape.items():
            gap = abs(at[point] - at[first] - way[body] * (local - shape[first]))
            gaps.append(
                (gap, f"{body} misses {point}" if body in mechanism.bodies else _rims_miss(draft, body))
            )
    given = {c.slider: c.position for c in mechanism.pose if isinstance(c, PositionIs)}
    for slide in draft.chain.slides:
        reach = at[slide.pin] - at[slide.origin]
        gaps.append((abs(cross(way[slide.block], reach)), f"{slide.pin} misses its track on {slide.guide}"))
        if slide.name in given:
            gaps.append(
                (abs(reach - given[slide.name] * way[slide.block]), f"{slide.block} misses its position")
            )
    for tie in draft.ties:
        wanted = way[tie.first] * tie.by * cmath.rect(1, 0 if tie.angle is None else board[tie.angle])
        gaps.append((size * abs(way[tie.second] - wanted), f"{tie.second} misses its direction"))
    for condition in mechanism.pose:
        if isinstance(condition, PointIs):
            gaps.append(
                (abs(at[condition.point] - condition.at), f"{condition.point} misses its stated place")
            )
    gap, what = max(gaps, key=lambda entry: math.inf if math.isnan(entry[0]) else entry[0], default=(0.0, ""))
    if gap <= draft.tolerance + 1e-14 * max(map(abs, at.values()), default=0.0):
        return None
    gap = size if math.isnan(gap) else gap
    return Miss(f"{what} by {mechanism.length_text(gap)}", gap)


def _rims_miss(draft: Draft, stand_in: str) -> str:
    mechanism, touch = draft.mechanism, next(t for t in draft.chain.touches if t.stand_in == stand_in)
    disc, other = touch.contact.disc, touch.contact.against
    if not isinstance(other, Disc):
        return f"{disc_words(mechanism, disc)} misses its face"
    apart = mechanism.length_text(abs(disc.radius + touch.other_radius))
    names = f"{disc_words(mechanism, disc)} and {disc_words(mechanism, other)}"
    return f"the centres of {names} must be {apart} apart, and are out"


def _unlikeness(shape: Shape, rough: Shape) -> float:
    """Least for the shape that can be laid closest over the rough positions."""
    points = [point for point in shape if point in rough]
    if len(points) < 3:
        return 0.0
    middle, rough_middle = (sum(places[p] for p in points) / len(points) for places in (shape, rough))
    return -abs(sum((shape[p] - middle).conjugate() * (rough[p] - rough_middle) for p in points))


def _variants(mechanism: Mechanism) -> Iterator[Mechanism]:
    """The mechanism with each plate either way up and each disc on either side, likeliest first."""
    rough = {**mechanism.near, **mechanism.ground.points}
    shapes = {
        name: sorted((body.points, *body.mirrors), key=lambda shape: _unlikeness(shape, rough))
        for name, body in mechanism.bodies.items()
        if body.mirrors
    }
    flat = [c for c in mechanism.contacts if isinstance(c.against, BodyLine) and c.disc.radius > 0]
    sided = [contact.name for contact in flat if contact.against.body not in mechanism.belts]
    counts = [len(options) for options in shapes.values()] + [2] * len(sided)
    for changes in range(len(counts) + 1):
        for changed in combinations(range(len(counts)), changes):
            for picks in product(*[range(1, n) if i in changed else [0] for i, n in enumerate(counts)]):
                bodies = dict(mechanism.bodies)
                for (name, options), pick in zip(shapes.items(), picks, strict=False):
                    bodies[name] = replace(bodies[name], points=options[pick], mirrors=())
                flipped = {name for name, pick in zip(sided, picks[len(shapes) :], strict=True) if pick}
                contacts = tuple(
                    replace(c, side=-c.side) if c.name in flipped else c for c in mechanism.contacts
                )
                yield replace(mechanism, bodies=bodies, contacts=contacts)


def search(
    mechanism: Mechanism, first_only: bool = False, slack: float = 0.0, may_trace: bool = True
) -> Search:
    budget = (20 if first_only else 200) + 4 * len(mechanism.bodies)
    found = Search(budget, first_only=first_only, slack=slack, may_trace=may_trace)
    found.choose([Draft(variant) for variant in islice(_variants(mechanism), _VARIANTS)], [])
    return found


def equally_close(found: Search) -> Iterator[Draft]:
    """For each choice that `near` left open, an assembly on its other side."""
    assert found.best is not None
    for rivals in found.rivals:
        other = Search(len(found.best.parts), found.best.distance_from_near + _TIE, first_only=True)
        other.choose([rival for rival in rivals if not _same(rival, found.best)], [])
        if other.best is not None:
            yield other.best


def _same(rival: Draft, best: Draft) -> bool:
    """At a toggle the two sides of a choice are one."""
    gaps = (
        abs(rival.board[ref] - best.board[best.points[p]])
        for p, ref in rival.points.items()
        if p in best.points
    )
    return rival.mechanism is best.mechanism and all(gap <= best.tolerance for gap in gaps)
