"""Where coordinates and a block's place are measured from, in words that refer to the figure."""

from __future__ import annotations

from kinedraft.board.facts import Fact, Name, Symbol, phrase
from kinedraft.board.geometry import cross, dot
from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism, Slider

_SAME = 1e-9  # of the mechanism's size


def axes_sentence(mechanism: Mechanism) -> Fact:
    words = phrase("The coordinates {} and {} run to the right and upwards", Symbol("x"), Symbol("y"))
    places = {name: at + mechanism.datum for name, at in mechanism.ground.points.items()}
    if not places:
        return phrase("{} from {}.", words, _unnamed(mechanism, -mechanism.datum))
    name = min(places, key=lambda name: abs(places[name]))
    if abs(places[name]) <= _SAME * mechanism.size:
        return phrase("{} from {}.", words, Name(name))
    return phrase("{}, with {} at {}.", words, Name(name), _coordinates(mechanism, places[name]))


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
        return _unnamed(mechanism, zero) if slider.guide == GROUND else "the point that it is set out from"
    nearest = min(abreast, key=lambda name: abs(guide.points[name] - zero))
    if abs(guide.points[nearest] - zero) <= _SAME * mechanism.size:
        return Name(nearest)
    if slider.guide == GROUND and abs(way.imag) <= _SAME:
        return phrase("the vertical through {}", Name(nearest))
    if slider.guide == GROUND and abs(way.real) <= _SAME:
        return phrase("the level of {}", Name(nearest))
    return phrase("the point nearest to {}", Name(nearest))


def _unnamed(mechanism: Mechanism, at: complex) -> str:
    """A place on the frame that has no letter."""
    tracks = (slider.track for slider in mechanism.sliders.values() if slider.guide == GROUND)
    lines = [track.within(mechanism.ground) for track in tracks if isinstance(track, BodyLine)]
    ways = [way for start, way in lines if abs(cross(way, at - start)) <= _SAME * mechanism.size]
    if any(abs(cross(ways[0], way)) > _SAME for way in ways[1:]):
        return "the point where the guides meet"
    at += mechanism.datum
    return f"the point {_coordinates(mechanism, at)}" if abs(at) > _SAME * mechanism.size else "the origin"


def _coordinates(mechanism: Mechanism, at: complex) -> str:
    unit, size = mechanism.unit
    x, y = (f"{round(part / size, 6) + 0.0:.10g}".replace("-", "−") for part in (at.real, at.imag))
    return f"({x}, {y}) {unit}"
