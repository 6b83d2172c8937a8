"""The facts in a step's sentence or a label. The sheet spells them in its notation, units and scales."""

from __future__ import annotations

from typing import Literal, NewType

from kinedraft.frozen import frozen

Ref = NewType("Ref", int)  # a step of a construction, standing for its value

POLE = "pole"


@frozen
class Name:
    """A point in a view: B in space is b in the velocity diagram and b′ in the acceleration diagram."""

    point: str  # a point's name, or POLE
    view: str = "space"
    on: int | None = None  # the link number of a coincident point: B₄
    trial: int = 0  # a false position: b with one star, or two
    literal: bool = False  # a construction's own letter (x, y, z), the same in every notation


@frozen
class Span:
    """The line between two points: BC, b′x."""

    start: Name
    end: Name


@frozen
class Symbol:
    """A quantity's symbol: v_B, v_BA, a^r_BA, ω_BC, μ_min."""

    letter: str  # "v", "a", "ω", "α", "θ", "μ", "I"
    of: Name | str = ""  # the subscript: a point, or plain text such as a link's name
    relative_to: Name | None = None
    component: Literal["", "radial", "tangential", "coriolis", "sliding"] | str = ""  # else printed as it is


@frozen
class Amount:
    """A step's value with its unit: its size, and with `sense` which way it turns or points."""

    ref: Ref
    dimension: str  # as in mechanism.quantity.DIMENSIONS; also "angular velocity squared" and the like
    sense: bool = False
    signed: bool = False  # print a minus sign, not the size alone


@frozen
class Drawn:
    """A step's value as a length on the paper of a view. An `aside` follows the true length, in brackets."""

    ref: Ref
    view: str
    aside: bool = False


@frozen
class Term:
    """A word that depends on the notation: "radial" is "normal" in American books."""

    word: Literal["radial", "tangential", "sliding"]


@frozen
class Posed:
    """An angle of the pose, as the statement measures it: "40° below the horizontal, to the right of O"."""

    condition: object  # the mechanism's own record of it


@frozen
class IfLong:
    """One wording if a step's value is long enough to draw on the paper of a view, and another if not."""

    ref: Ref
    view: str
    long: Fact
    short: Fact


@frozen
class Phrase:
    """Words with a `{}` for each fact. Text from the user goes in as a fact, never into the words."""

    words: str
    facts: tuple[Fact, ...] = ()


Fact = str | Name | Span | Symbol | Amount | Drawn | Term | Posed | IfLong | Phrase


def phrase(words: str, *facts: Fact) -> Phrase:
    return Phrase(words, facts)


def listed(facts: list[Fact]) -> Phrase:
    """a, b and c."""
    words = ", ".join(["{}"] * (len(facts) - 1)) + " and {}" if len(facts) > 1 else "{}"
    return Phrase(words, tuple(facts))


def opening(words: Fact) -> Fact:
    """The same words, to begin a sentence with."""
    if isinstance(words, Phrase) and words.words.startswith("{}"):
        return Phrase(words.words, (opening(words.facts[0]), *words.facts[1:]))
    if isinstance(words, Phrase):
        return Phrase(words.words[:1].upper() + words.words[1:], words.facts)
    return words[:1].upper() + words[1:] if isinstance(words, str) else words


def sized(name: Fact, length: Ref, view: str) -> Phrase:
    """AB = 40 mm (20.0 mm on paper)."""
    return phrase("{} = {}{}", name, Amount(length, "length"), Drawn(length, view, aside=True))


def turned_from(line: Fact, angle: Ref, value: float) -> Phrase:
    """30° clockwise from AB. `value` is the angle's, for its sense."""
    sense = " anticlockwise" if value > 0 else " clockwise" if value else ""
    return phrase(f"{{}}{sense} from {{}}", Amount(angle, "angle"), line)
