"""Directions in words: "to the right", "up", "outwards", "extending", "towards O"."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from kinedraft.errors import InputError
from kinedraft.units.measures import Measure
from kinedraft.units.numbers import plain, shown

EXAMPLE_DIRECTIONS = '"to the right", "to the left", "up", "down", "outwards", "inwards" or "towards O"'

_WAYS: dict[str, complex] = {
    word: way
    for way, words in (
        (1, "right → +x x вправо направо rechts droite"),
        (-1, "left ← -x влево налево links gauche"),
        (1j, "up above top ↑ +y y вверх oben haut"),
        (-1j, "down below bottom ↓ -y вниз unten bas"),
    )
    for word in words.split()
}
_RADIAL = {
    **dict.fromkeys(("out", "extending", "extension", "lengthening", "наружу"), 1),
    **dict.fromkeys(("in", "retracting", "retraction", "shortening", "contracting", "внутрь"), -1),
}
_FILLERS = re.compile(
    r"\b(?:(?:horizont|vertic|radi)ally|directed|acting|moving|to|towards?|along|in(?= .)|the|direction|axis"
    r"|straight|directly|its|slope|incline|plane|ramp|guide|slot|track|rod|arm|link|lever|wall|floor"
    r"|nach|vers|l[ae]|à)\b"
)
_BY_POINT = re.compile(r"(?:radially )?(?:(away from|from)|to|towards?) (?:point )?([^\W\d_][0-9]*'*[0-9]*)")
_ACROSS = math.cos(math.radians(89.5))


class Direction(NamedTuple):
    """Fixed on the paper, or else along a radius."""

    words: str  # as typed, in lower case
    way: complex = 0j  # the unit vector, if it is fixed on the paper
    outward: int = 0  # +1 away from a centre, -1 towards it
    centre: str = ""  # the point named, in capitals. "Outwards" names none, and the caller knows the pivot

    def vector(self, at: complex = 0j, centre: complex = 0j) -> complex:
        """The unit vector at a place, given the place of the centre."""
        if not self.outward:
            return self.way
        if at == centre:
            raise InputError(
                f"{shown(self.words)} gives no direction at the centre itself.",
                'Give one such as "to the right" or "up".',
            )
        return self.outward * (at - centre) / abs(at - centre)

    def sign_along(self, path: complex, at: complex = 0j, centre: complex = 0j) -> int:
        """+1 if the words agree with a path's direction and -1 if they oppose it. "Up" suits any slope."""
        cosine = (self.vector(at, centre) * path.conjugate()).real / abs(path)
        if abs(cosine) < _ACROSS:
            slope = round(math.degrees(math.atan2(path.imag, path.real))) % 180
            raise InputError(
                f"{shown(self.words)} is at right angles to the motion, which is along a line at {slope}°.",
                "Give a direction along that line.",
            )
        return 1 if cosine > 0 else -1


def find_direction(typed: str) -> Direction | None:
    """The direction that some words give. None for anything else."""
    words = plain(typed).strip("(),.; ")
    by_point = _BY_POINT.fullmatch(words)
    if by_point:
        return Direction(words, outward=1 if by_point[1] else -1, centre=by_point[2].upper())
    words_left = re.sub(r"\bfrom (?:left|right) to\b|,|\band\b|(?<=\w)-(?=\w)", " ", words)
    keys = [re.sub(r"wards?$", "", word) for word in _FILLERS.sub(" ", words_left).split()]
    if len(keys) == 1 and keys[0] in _RADIAL:
        return Direction(words, outward=_RADIAL[keys[0]])
    if 0 < len(keys) < 3 and all(key in _WAYS for key in keys) and (way := sum(_WAYS[key] for key in keys)):
        return Direction(words, complex(way / abs(way)))
    return None


def read_direction(typed: object) -> Direction:
    """The same, but anything else is refused."""
    direction = find_direction(typed) if isinstance(typed, str) else None
    if direction is None:
        raise InputError(f"{shown(typed)} is not a direction.", f"Write {EXAMPLE_DIRECTIONS}.")
    return direction


def check_unsigned(measure: Measure, typed: object) -> None:
    if measure.value < 0:
        raise InputError(
            f"{shown(typed)} has both a minus sign and a direction, which may or may not cancel.",
            "Keep one of them.",
        )
