"""What a method needs of a mechanism. Each raises NotApplicable, with the reason, if that is lacking."""

from __future__ import annotations

from kinedraft.errors import NotApplicable
from kinedraft.mechanism.loads import Loading
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.recognise import SliderCrank, slider_crank


def needs_speed() -> NotApplicable:
    return NotApplicable(
        "the drive has no speed.", 'Give [drive] a speed, such as speed = "120 rpm cw".', key="drive"
    )


def any_mechanism(mechanism: Mechanism) -> None:
    """For a method that needs nothing."""


def an_unknown(mechanism: Mechanism) -> None:
    if not mechanism.unknowns:
        remedy = 'Write "?" for a size, and put the motion that is wanted under [given].'
        raise NotApplicable("nothing is unknown.", remedy)


def a_speed(mechanism: Mechanism) -> None:
    if not mechanism.moves:
        raise needs_speed()


def a_higher_pair(mechanism: Mechanism) -> None:
    if not mechanism.contacts:
        raise NotApplicable("the mechanism has no higher pair to replace.")
    if mechanism.belts:
        raise NotApplicable("no linkage is drawn to stand in for a belt.")


def a_slider_crank(mechanism: Mechanism) -> SliderCrank:
    engine = slider_crank(mechanism)
    if engine is None:
        raise NotApplicable(
            "Klein's construction is for a slider-crank: a crank, a rod and a block on a fixed guide."
        )
    return engine


def some_loads(mechanism: Mechanism) -> Loading:
    if mechanism.loading is None:
        raise NotApplicable(
            "the mechanism has no loads and no masses.", "Add [[loads]] or [masses].", key="loads"
        )
    return mechanism.loading


def pins_and_sliders(mechanism: Mechanism) -> None:
    if mechanism.contacts:
        raise NotApplicable(
            "vector loops are written for pins and sliders, and this mechanism has a cam or a wheel.",
            "The method equivalent draws a linkage that has the same motion.",
        )
