"""Where coordinates and a block's place are measured from, in words that refer to the figure."""

from __future__ import annotations

from kinedraft.board.facts import Fact, Name, Symbol, phrase
from kinedraft.board.geometry import dot
from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism, Slider

_SAME = 1e-9  # of the mechanism's size


def axes_sentence(mechanism: Mechanism) -> Fact:
    words = phrase("The coordinates {} and {} run to the right and upwards", Symbol("x"), Symbol("y"))
    places = {name: at + mechanism.datum for name, at in mechanism.ground.points.items()}
    if not places:
        return phrase("{} from the origin that the guides are set out from.", words)
    name = min(places, key=lambda name: abs(places[name]))
    if abs(places[name]) <= _SAME * mechanism.size:
        return phrase("{} from {}.", words, Name(name))
    unit, size = mechanism.unit
    x, y = (f"{part / size:.10g}".replace("-", "−") for part in (places[name].real, places[name].imag))
    return phrase("{}, with {} at {}.", words, Name(name), f"({x}, {y}) {unit}")


def track_zero(mechanism: Mechanism, slider: Slider) -> Fact:
    """To follow "measured along the guide from"."""
    if not isinstance(slider.track, BodyLine):
        return "the right-hand side of its circle" if slider.guide == GROUND else "the start of its arc"
    guide = mechanism.bodies[slider.guide]
    zero, way = slider.track.within(guide)
    abreast = [
        name for name, at in guide.points.items() if abs(dot(way, at - zero)) <= _SAME * mechanism.size
    ]
    if not abreast:
        return "the point that the guide is set out from"
    nearest = min(abreast, key=lambda name: abs(guide.points[name] - zero))
    if abs(guide.points[nearest] - zero) <= _SAME * mechanism.size:
        return Name(nearest)
    return phrase("the point nearest to {}", Name(nearest))
