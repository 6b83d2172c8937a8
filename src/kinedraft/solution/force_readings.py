"""A named force or torque, read off a force construction beside the equations' value."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.analytic.forces import drive_index, force_value
from kinedraft.board import instruments as use
from kinedraft.board.facts import Name, Ref, Symbol, phrase
from kinedraft.board.geometry import cross
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.recognise import slider_crank
from kinedraft.methods.forces.construct import POWER, ForceAnalysis
from kinedraft.methods.forces.engine import ENGINE_SYMBOLS
from kinedraft.methods.forces.reactions import Reaction
from kinedraft.methods.forces.records import PART_ACROSS, PART_ALONG, TOTAL, between
from kinedraft.methods.forces.working import drive_symbol
from kinedraft.methods.readings import Reading
from kinedraft.methods.records import Space
from kinedraft.solution.force_working import worked_value
from kinedraft.solution.loading import ExactForces
from kinedraft.solution.requirements import needs_speed
from kinedraft.solution.results import Result, compare

REDUNDANT = (
    "the chain is redundant: it has more joints than it needs, "
    "so statics cannot settle how they share the loads."
)
_MOMENT = use.reckoning("moment", lambda about, at, force: cross(at - about, force))
_ALONE = 1e3  # times its own size, since a short arm has the rounding of the whole figure
_OF_DRIVES = ("T_drive", "F_drive", "torque", "push")


def require_force(quantity: Quantity, mechanism: Mechanism, redundant: bool) -> None:
    """Raises NotApplicable, with the reason, if the mechanism has no such force."""
    kind, name, masses = (
        quantity.kind,
        quantity.of or "",
        mechanism.loading.masses if mechanism.loading else (),
    )
    cause, remedy = "", "Leave it out."
    if kind in _OF_DRIVES:
        if drive_index(quantity, mechanism) is None:
            cause = f"no such {'link' if quantity.dimension == 'torque' else 'slider'} is driven."
            remedy = (
                f"Ask for {'F' if mechanism.drives[0].slider else 'T'}_drive." if mechanism.drives else remedy
            )
    elif kind in ("FI", "TI") and all(mass.body != quantity.body for mass in masses):
        cause, remedy = f"{quantity.body} has no mass.", "Give it one under [masses]."
    elif kind in ("FI", "TI", "power"):
        if not mechanism.moves:
            cause, remedy = needs_speed().cause, needs_speed().remedy
    elif kind in ENGINE_SYMBOLS and slider_crank(mechanism) is None:
        cause = "that is a force of an engine: a crank, a rod and a piston on a fixed guide."
        remedy = "Ask for T_drive, the force at a pin (F_B) or a guide's reaction (N_P)."
    elif kind == "F" and len(there := mechanism.carriers[name]) == 1:
        cause, remedy = f"{name} is not a pin: only one link has it.", "Name a pin."
    elif kind == "F" and there[2:] and not quantity.body:
        cause = f"{len(there)} bodies meet at {name}, and each has its own force."
        remedy = f"Ask for {' or '.join(f'F_{name}/{body}' for body in there)}."
    elif kind == "grip" and not any(c.rolls and c.name == name for c in mechanism.contacts):
        cause, remedy = (
            f"{name} slides without friction, so it has no tangential force.",
            f"Ask for N_{name}.",
        )
    elif redundant and kind != "working":
        cause, remedy = (
            REDUNDANT,
            "Ask for the drive's effort, or take out a link or guide that repeats another.",
        )
    if cause:
        raise NotApplicable(cause, remedy, key="find")


class ForceGauge:
    def __init__(self, method: str, space: Space, analysis: ForceAnalysis, exact: ExactForces) -> None:
        self.method, self.space, self.analysis, self.exact = method, space, analysis, exact
        self.board, self.mechanism = space.board, space.mechanism
        self.reactions = analysis.statics.reactions if analysis.statics else []

    def result(self, quantity: Quantity) -> Result:
        exact, dimension = self.exact, quantity.dimension
        self.board.aside(self.method, "space")
        if quantity.kind == "working":
            worked = worked_value(quantity.name, self.space, self.analysis, exact)
            reading, reaction, analytic = Reading(worked.ref, worked.symbol), None, worked.exact
        else:
            reading, reaction = self._read(quantity)
            analytic = force_value(quantity, self.mechanism, exact.motion, exact.forces)[0].item()
        value = self.board[reading.ref]
        measured = complex(value) if isinstance(analytic, complex) else float(value)
        # An arm or a moment of inertia is compared to itself, and not to the forces.
        of_loads = dimension in ("force", "torque", "power")
        size = exact.size_of(dimension, self.mechanism) if of_loads else _ALONE * abs(analytic)
        check = compare(
            self.method, quantity.name, measured, analytic, size, dimension, "equilibrium equations"
        )
        if self.analysis.statics and self.analysis.statics.by_equations:
            check = replace(check, basis="computed")
        zero = abs(measured) * exact.size <= 1e-10 * size * exact.forces.size[0]
        direction = None
        if not zero and (isinstance(measured, complex) or reading.way is not None):
            direction = measured / abs(measured) * (reading.way or 1)
        drawn = (reaction.view, abs(measured)) if reaction and reaction.view and reading.drawn else None
        remark = None if zero else reading.remark
        return Result(
            quantity.name, reading.symbol, dimension, check, reading.ref, drawn, direction, remark, zero
        )

    def _read(self, quantity: Quantity) -> tuple[Reading, Reaction | None]:
        """With the reaction that it is the whole of, if there is one."""
        kind, analysis, board = quantity.kind, self.analysis, self.board
        if kind in _OF_DRIVES:
            drive = self.mechanism.drives[index := drive_index(quantity, self.mechanism) or 0]
            way = complex(board[self.space.axes[drive.body]].direction) if drive.slider else None
            symbol = drive_symbol(self.space, drive.body, drive.slider is None)
            return Reading(analysis.efforts[index], symbol, way=way), self._reaction("drive", drive.body)
        if kind == "power":
            assert analysis.power is not None
            remark = "taken out by the drive" if board[analysis.power] < 0 else None
            return Reading(analysis.power, POWER, remark=remark), None
        if kind in ("FI", "TI"):
            inertia = next(each for each in analysis.loads.inertia if each.body == quantity.body)
            symbol = Symbol(kind[0], f"I{self.space.chain.numbers[inertia.body]}")
            return Reading(inertia.force if kind == "FI" else inertia.couple, symbol), None
        if kind in ENGINE_SYMBOLS:
            assert analysis.engine is not None
            size, line = analysis.engine.values[kind]
            state = "in tension" if board[size] < 0 else "in compression"
            remark = state if kind == "rod_thrust" and board[size] else None
            way = complex(board[line].direction) if line else None
            return Reading(size, ENGINE_SYMBOLS[kind], way=way, remark=remark), None
        return (
            self._at_pin(quantity.of or "", quantity.body)
            if kind == "F"
            else self._at_pair(kind, quantity.of or "")
        )

    def _reaction(self, kind: str, name: str, couple: bool | None = None) -> Reaction | None:
        own = (r for r in self.reactions if (r.kind, r.name) == (kind, name))
        return next((r for r in own if couple in (None, r.couple)), None)

    def _symbol(self, reaction: Reaction, body: str, component: str = "") -> Symbol:
        numbers, letter = self.space.chain.numbers, "M" if reaction.couple else "F"
        return between(letter, numbers[reaction.other(body)], numbers[body], component)

    def _at_pin(self, pin: str, body: str | None) -> tuple[Reading, Reaction | None]:
        board = self.board
        own = [r for r in self.reactions if (r.kind, r.name) == ("pin", pin) and body in (None, r.on, r.by)]
        values = [
            r.value if body in (None, r.on) else board.do(use.NEGATIVE, r.value) for r in own if r.value
        ]
        if body is None:
            return Reading(board.do(use.MAGNITUDE, values[0]), Symbol("F", Name(pin))), own[0]
        if own[1:]:
            symbol = phrase("{} on {}", Symbol("F", Name(pin)), str(self.space.chain.numbers[body]))
            return Reading(board.do(TOTAL, *values), symbol), None
        return Reading(values[0], phrase("{} at {}", self._symbol(own[0], body), Name(pin))), own[0]

    def _at_pair(self, kind: str, name: str) -> tuple[Reading, Reaction | None]:
        own = self._reaction("guide", name, kind == "couple") or self._reaction("guide", name)
        reaction = own if own and kind != "grip" else self._reaction("contact", name)
        assert reaction is not None and reaction.value is not None
        if kind == "couple" and not reaction.couple:
            pin = self.space.points[self.mechanism.sliders[name].pin]
            couple = replace(self._symbol(reaction, reaction.on), letter="M")
            return Reading(self.board.do(_MOMENT, pin, reaction.at, reaction.value), couple), None
        if reaction.contact is None:
            named = self._symbol(reaction, reaction.on)
            at = Name(self.mechanism.sliders[name].pin)
            return Reading(
                reaction.value, named if reaction.couple else phrase("{} at {}", named, at)
            ), reaction
        part: Ref = self.board.do(
            PART_ALONG if kind == "N" else PART_ACROSS, self.space.contacts[name][1], reaction.value
        )
        component = (
            ""
            if not reaction.contact.rolls
            else "tangential"
            if kind == "grip"
            else "radial"
            if reaction.parting
            else "n"
        )
        symbol = phrase("{} at {}", self._symbol(reaction, reaction.on, component), reaction.point)
        return Reading(self.board.do(use.MAGNITUDE, part), symbol), None if component else reaction
