"""How often a wrong answer of no known kind would match a mistake by chance."""

from __future__ import annotations

import math

from kinedraft.marking.answer import Answer, vector_of
from kinedraft.marking.drawing import Expected

# The logarithm of a guess over the true value is taken to follow three bell curves, each a share and a
# spread: a neighbour's answer to other data, a rough guess, and a wild one.
_GUESSES = ((0.5, 0.35), (0.4, 1.1), (0.1, 3.0))
_NEAR_ZERO = 0.1  # zero is a common guess, and a true zero gives a guess no size to keep near
_TENFOLD = 0.01  # of guesses: those that have the decimal point one place out
_REVERSED = 0.05  # how much less a guess counts that must also get the sense wrong, when its size is right


def chance_of(answer: Answer, true: Expected, mistaken: Expected) -> float:
    """The share of guesses at a value that fall within the tolerance of what a mistake makes of it."""
    size, other = abs(true.value), abs(mistaken.value)
    if size <= true.tolerance or other <= mistaken.tolerance:
        return _NEAR_ZERO
    low, high = (math.log((other + way * mistaken.tolerance) / size) for way in (-1, 1))
    chance = sum(
        share * (math.erf(high / spread / math.sqrt(2)) - math.erf(low / spread / math.sqrt(2))) / 2
        for share, spread in _GUESSES
    )
    if math.isclose(abs(math.log10(other / size)), 1):
        chance += _TENFOLD
    return chance * _REVERSED if _is_reversal(answer, true, mistaken) else chance


def _is_reversal(answer: Answer, true: Expected, mistaken: Expected) -> bool:
    before, after = (vector_of(e) or e.value for e in (true, mistaken))
    return bool(answer.sign or answer.heading) and abs(before + after) <= 1e-6 * abs(before)
