"""What the space diagram and the two polygons hand on: where on the board each result is."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, Name, Ref, Symbol
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import Frame, Frames
from kinedraft.methods.assembly.branches import AssemblyChoice
from kinedraft.methods.chain import Chain


@frozen
class Space:
    """The space diagram. Its keys cover the chain's stand-in links and unnamed points as well."""

    board: Board
    mechanism: Mechanism  # with the assembly's shapes and contact sides settled
    chain: Chain
    points: Mapping[str, Ref]
    axes: Mapping[str, Ref]  # each body's own +x, as a Line through its first point
    positions: Mapping[str, Ref]  # of each slider along its track
    contacts: Mapping[str, tuple[Ref, Ref]]  # the point of contact, and the common normal as a Line
    conditions: tuple[Ref, ...]  # the given value of each of the mechanism's pose conditions
    traced: bool  # whether some links were fitted by trial
    notices: tuple[str, ...] = ()
    branches: tuple[AssemblyChoice, ...] = ()  # the choices that tell this assembly from the others

    @property
    def frames(self) -> Frames:
        """Where each of the mechanism's own bodies lies."""
        frames = {}
        for name, body in self.mechanism.bodies.items():
            turn = complex(self.board[self.axes[name]].direction)
            origin = 0j
            if body.kind != "ground":
                point, local = next(iter(self.chain.bodies[name].items()))
                origin = complex(self.board[self.points[point]]) - turn * local
            frames[name] = Frame(origin, turn)
        return frames

    def imaged_point(self, body: str) -> tuple[Ref, str]:
        """A point of a moving body, and the key of its image on the polygons. A belt's is at a contact."""
        for touch in self.chain.touches:
            if touch.contact.against.body == body and body in self.mechanism.belts:
                return self.contacts[touch.contact.name][0], f"{touch.letter}@{body}"
        point = next(iter(self.mechanism.bodies[body].points))
        return self.points[point], point


@frozen
class Component:
    """A row of the table of acceleration components."""

    symbol: Symbol
    size: Ref
    working: Fact  # how the size is worked out, or that it is measured
    direction: Fact
    known: bool  # before the diagram is drawn


@frozen
class Coriolis:
    """What the inset needs to show the direction of one Coriolis component."""

    slider: str
    guide: str
    track: Ref  # a Line
    sliding: Ref  # velocity along the track
    omega: Ref  # of the guide
    size: Ref  # to the left of the track
    sliding_symbol: Symbol
    omega_symbol: Symbol
    symbol: Symbol


@dataclass
class Polygon:
    """A velocity or acceleration diagram, with its pole at 0."""

    view: str
    pole: Ref
    size: float = 0.0  # the longest vector met with, which tolerances are relative to
    images: dict[str, Ref] = field(default_factory=dict)  # of named, coincident and auxiliary points
    names: dict[str, Name] = field(default_factory=dict)  # how each of those is lettered
    turning: dict[str, Ref] = field(default_factory=dict)  # each body's ω or α, anticlockwise
    sliding: dict[str, Ref] = field(default_factory=dict)  # each slider's, along its track
    slipping: dict[str, Ref] = field(default_factory=dict)  # each contact's; velocity only
    undrawn: set[str] = field(default_factory=set)  # the results that are not on the diagram
    # For each slider that is drawn by its block's point at the guide's pivot, that point's key in `images`.
    at_pivot: dict[str, str] = field(default_factory=dict)
    components: list[Component] = field(default_factory=list)  # acceleration only
    coriolis: dict[str, Coriolis] = field(default_factory=dict)  # acceleration only; sliders on moving guides
