"""The mechanism as a draughtsman takes it: rigid bodies, pins and straight slides.

A block on a circular track is a link pivoted at the track's centre. Two discs in contact keep their
centres a fixed distance apart, as a bar would; a disc on a line keeps its centre on a parallel line, as
a block would. These stand-ins are exact in every position.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import count

from kinedraft.board.facts import Fact, Name, Span, phrase
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import BodyLine, Contact, Disc, Mechanism, Ring
from kinedraft.mechanism.roles import is_yoke
from kinedraft.mechanism.topology import link_numbers

_UNNAMED = "~"


def is_named(point: str) -> bool:
    """False for the point that a track's positions are measured from, where that has no letter."""
    return not point.startswith(_UNNAMED)


def spare_letters(preferred: str, taken: Iterable[str]) -> Iterator[str]:
    """Names that no point has yet: the preferred letters, then the same with numbers."""
    used = {name.upper() for name in taken}
    for number in count():
        for letter in preferred:
            name = f"{letter}{number or ''}"
            if name.upper() not in used:
                yield name


@frozen
class Slide:
    """A block whose +x lies along a straight track through `origin`, a point of the guide."""

    name: str
    block: str
    guide: str
    pin: str
    origin: str
    direction: complex  # in the guide's axes


@frozen
class Swivel:
    """A block on a circular track, pivoted to its guide at the centre."""

    name: str
    block: str
    guide: str
    pin: str
    centre: str
    radius: float


@frozen
class Touch:
    """A contact, with the block or bar that stands in for it."""

    contact: Contact
    stand_in: str
    letter: str  # of the point of contact
    centre: str
    other_centre: str | None  # None against a line
    other_radius: float  # negative where one disc is inside the other


@frozen
class Chain:
    bodies: Mapping[str, Mapping[str, complex]]
    slides: tuple[Slide, ...]
    swivels: tuple[Swivel, ...]
    touches: tuple[Touch, ...]
    numbers: Mapping[str, int]

    @cached_property
    def letters(self) -> frozenset[str]:
        """The names in use on the space diagram."""
        points = {point for shape in self.bodies.values() for point in shape}
        return frozenset(points | {touch.letter for touch in self.touches})


def lower_chain(mechanism: Mechanism) -> Chain:
    bodies = {name: dict(body.points) for name, body in mechanism.bodies.items()}
    centre_letters = spare_letters("KLJ", mechanism.carriers)
    contact_letters = spare_letters("TUW", mechanism.carriers)
    slides: list[Slide] = []
    swivels: list[Swivel] = []
    touches: list[Touch] = []

    def point_at(body: str, local: complex, names: Iterator[str]) -> str:
        for point, place in bodies[body].items():
            if is_named(point) and abs(place - local) <= 1e-13 * mechanism.size:
                return point
        point = next(names)
        bodies[body][point] = local
        return point

    def centre_of(circle: Disc | Ring) -> str:
        if isinstance(circle.centre, str):
            return circle.centre
        return point_at(circle.body, circle.centre, centre_letters)

    def add_slide(name: str, block: str, pin: str, line: BodyLine, shift: float = 0.0) -> None:
        start, direction = line.within(mechanism.bodies[line.body])
        origin = point_at(line.body, start + 1j * direction * shift, iter([_UNNAMED + block]))
        slides.append(Slide(name, block, line.body, pin, origin, direction))

    for slider in mechanism.sliders.values():
        if isinstance(slider.track, BodyLine):
            add_slide(slider.name, slider.block, slider.pin, slider.track)
        else:
            centre, radius = centre_of(slider.track), slider.track.radius
            bodies[slider.block][centre] = 1j * radius
            swivels.append(Swivel(slider.name, slider.block, slider.guide, slider.pin, centre, radius))

    numbers = link_numbers(mechanism)
    for contact in mechanism.contacts:
        stand_in, centre, other = f"contact {contact.name}", centre_of(contact.disc), contact.against
        numbers[stand_in] = len(numbers) + 1
        bodies[stand_in] = {centre: 0j}
        other_centre, other_radius = None, 0.0
        if isinstance(other, BodyLine):
            add_slide(stand_in, stand_in, centre, other, contact.side * contact.disc.radius)
        else:
            other_centre, other_radius = centre_of(other), -other.radius if contact.inside else other.radius
            # Its +x is the common normal, from the contact towards the disc's centre.
            bodies[stand_in][other_centre] = complex(-contact.disc.radius - other_radius)
        touches.append(Touch(contact, stand_in, next(contact_letters), centre, other_centre, other_radius))
    return Chain(bodies, tuple(slides), tuple(swivels), tuple(touches), numbers)


def track_words(mechanism: Mechanism, chain: Chain, slide: Slide) -> Fact:
    """What to call a track in a sentence."""
    guide = mechanism.bodies[slide.guide]
    if slide.block not in mechanism.bodies:
        return "the surface" if guide.kind == "ground" else "the flat face"
    if guide.kind == "block":
        if is_yoke(mechanism, guide.name):
            return "the slot in the yoke"
        twins = sum(other.guide == slide.guide for other in chain.slides) > 1
        return phrase(
            "the slot{} in link {}",
            phrase(" of {}", Name(slide.pin)) if twins else "",
            str(chain.numbers[slide.guide]),
        )
    if guide.kind == "ground":
        several = (
            sum(other.pin == slide.pin and other.block in mechanism.bodies for other in chain.slides) > 1
        )
        return phrase(f"the {'fixed ' * several}guide of {{}}", Name(slide.pin))
    if guide.ends and abs(slide.direction.imag) < 1e-12:
        return Span(*map(Name, guide.ends))
    return f"the slot in {slide.guide}"
