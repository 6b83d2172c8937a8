"""The values in the working of a force analysis, by their printed symbols: F^t_23, W_3, h_2, e_3."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from kinedraft.analytic.equilibrium import load_value
from kinedraft.board import instruments as use
from kinedraft.board.facts import Name, Ref, Symbol
from kinedraft.board.geometry import cross, dot
from kinedraft.errors import NotApplicable
from kinedraft.methods.forces.construct import ForceAnalysis
from kinedraft.methods.forces.loads import load_symbols
from kinedraft.methods.forces.reactions import Reaction
from kinedraft.methods.forces.records import AS_VECTOR, Force, Inertia, LeverArm, between
from kinedraft.methods.records import Space
from kinedraft.solution.loading import ExactForces

_SUPERSCRIPTS = {"": "", "n": "^n", "tangential": "^t", "radial": "^r"}


class WorkedValue(NamedTuple):
    symbol: Symbol
    ref: Ref
    exact: complex  # by the equations

    @property
    def name(self) -> str:
        if isinstance(self.symbol.of, Name):
            return f"{self.symbol.letter}_{self.symbol.of.point}"
        return f"{self.symbol.letter}{_SUPERSCRIPTS[self.symbol.component]}_{self.symbol.of}".replace(
            "′", "'"
        )


def worked_value(name: str, space: Space, analysis: ForceAnalysis, exact: ExactForces) -> WorkedValue:
    """Raises NotApplicable if the working has no such symbol."""
    values = {each.name: each for each in _Worked(space, analysis, exact).values()}
    if name not in values:
        # Some notations print the radial part of a tooth's force with an n.
        name = name.replace("^n", "^r")
    if name not in values:
        remedy = f"It has: {', '.join(values)}." if values else "Leave it out."
        raise NotApplicable("the working of the forces has no such value.", remedy, key="find")
    return values[name]


class _Worked:
    def __init__(self, space: Space, analysis: ForceAnalysis, exact: ExactForces) -> None:
        self.space, self.board, self.analysis, self.exact = space, space.board, analysis, exact
        self.numbers = space.chain.numbers
        self.reactions = analysis.statics.reactions if analysis.statics else []
        self.masses = {mass.body: mass for mass in exact.loading.masses}

    def values(self) -> Iterator[WorkedValue]:
        yield from self._loads()
        for inertia in self.analysis.loads.inertia:
            yield from self._inertia(inertia)
        yield from self._two_masses()
        for reaction in self.reactions:
            yield from self._components(reaction)
        groups = self.analysis.statics.groups if self.analysis.statics else []
        for arms in [group.arms for group in groups] + [lever.arms for lever in self.analysis.levers]:
            yield from map(self._arm, arms)

    def _loads(self) -> Iterator[WorkedValue]:
        loading = self.exact.loading
        exact: dict[Symbol, complex] = {
            Symbol("W", str(self.numbers[mass.body])): -1j * mass.mass * loading.gravity
            for mass in loading.masses
        }
        for load, symbol in zip(loading.loads, load_symbols(self.space, loading.loads), strict=True):
            exact[symbol] = load_value(self.space.mechanism, load, self.exact.motion)[0].item()
        for force in (applied.force for applied in self.analysis.loads.applied):
            if isinstance(force.symbol, Symbol) and force.symbol in exact:
                yield WorkedValue(force.symbol, self._whole(force), exact[force.symbol])

    def _whole(self, force: Force) -> Ref:
        return self.board.do(AS_VECTOR, force.line, force.size) if force.line else force.size

    def _inertia(self, inertia: Inertia) -> Iterator[WorkedValue]:
        number, (force, couple) = str(self.numbers[inertia.body]), self.exact.forces.inertia[inertia.body]
        yield WorkedValue(Symbol("I", number), inertia.moment_of_inertia, self.masses[inertia.body].inertia)
        if inertia.offset:
            offset = self.board.do(use.MAGNITUDE, inertia.offset)
            yield WorkedValue(Symbol("e", number), offset, float(abs(couple[0] / force[0])))

    def _two_masses(self) -> Iterator[WorkedValue]:
        if (two := self.analysis.two_masses) is None:
            return
        mass, ((pin, at_pin), (other, rest)) = self.masses[two.body], two.masses
        points = self.space.mechanism.bodies[two.body].points
        about_pin = mass.inertia + mass.mass * abs(points[pin.point] - points[mass.centre]) ** 2
        share = mass.mass * mass.inertia / about_pin
        yield WorkedValue(Symbol("m", pin), at_pin, share)
        yield WorkedValue(Symbol("m", other), rest, mass.mass - share)

    def _components(self, reaction: Reaction) -> Iterator[WorkedValue]:
        """The whole and each component, on both of its bodies."""
        for part in (reaction.found, reaction.part, reaction.rest) if reaction.kind != "drive" else ():
            if part is None or not isinstance(symbol := part.symbol, Symbol):
                continue
            ref, value = self._whole(part), self._on(reaction, part.body)
            if part.line and symbol.component:
                way = complex(self.board[part.line].direction)
                value = complex(way * dot(way, value))
            by, on = self.numbers[reaction.other(part.body)], self.numbers[part.body]
            opposite = between(symbol.letter, on, by, symbol.component)
            yield WorkedValue(symbol, ref, value)
            yield WorkedValue(opposite, self.board.do(use.NEGATIVE, ref), -value)

    def _on(self, reaction: Reaction, body: str) -> complex:
        """The equations' force or couple on one of a joint's bodies."""
        forces, name, sign = self.exact.forces, reaction.name, 1 if body == reaction.on else -1
        if reaction.couple:
            return sign * float(forces.guides[name][1][0])
        if reaction.kind == "pin":
            force = forces.pins[name][reaction.on]
        else:
            force = forces.guides[name][0] if reaction.kind == "guide" else forces.contacts[name]
        return sign * complex(force[0])

    def _line(self, arm: LeverArm) -> complex:
        """The direction of an arm's force: by the equations, where it is not given or fixed by the pose."""
        force = 0j
        if arm.body in self.exact.forces.inertia and arm.of == Symbol("F", f"I{self.numbers[arm.body]}"):
            force = complex(self.exact.forces.inertia[arm.body][0][0])
        for r in self.reactions:
            acts = r.kind != "drive" and not r.couple and arm.body in (r.on, r.by)
            if acts and arm.of == between("F", self.numbers[r.other(arm.body)], self.numbers[arm.body]):
                force = self._on(r, arm.body)
        drawn = 1j * complex(self.board[arm.foot] - self.board[arm.centre])
        way = force if abs(force) > 1e-6 * self.exact.size else drawn
        return way / abs(way)

    def _arm(self, arm: LeverArm) -> WorkedValue:
        exact = abs(cross(self._line(arm), self.board[arm.at] - self.board[arm.centre]))
        return WorkedValue(arm.symbol, self.board.do(use.MAGNITUDE, arm.length), float(exact))
