"""The quantities that a question can ask for."""

from __future__ import annotations

from dataclasses import dataclass

# Each kind with its dimension. Values are SI; angles are radians until they are printed.
DIMENSIONS = {
    "v": "velocity",
    "a": "acceleration",
    "ar": "acceleration",
    "at": "acceleration",
    "omega": "angular velocity",
    "alpha": "angular acceleration",
    "theta": "angle",
    "slip": "velocity",
    "aslip": "acceleration",
    "coriolis": "acceleration",
    "rub": "velocity",
    "vmin": "velocity",
    "stroke": "length",
    "swing": "angle",
    "time_ratio": "ratio",
    "mu": "angle",
    "mu_min": "angle",
    "mu_max": "angle",
    "advantage": "ratio",
}


@dataclass(frozen=True)
class Quantity:
    """A named quantity, resolved against a mechanism.

    | kind | `of` | `other` | `body` |
    |---|---|---|---|
    | v, a | the point | the point it is relative to, if any | |
    | ar, at | the point | the point it is relative to | the link that carries both |
    | omega, alpha, theta, vmin | the link's first point as named | its second | the link |
    | slip, aslip, coriolis | the slider (for slip, or the contact) | | |
    | rub | the pin | | |
    """

    name: str  # the one spelling that results use: "v_C/B", "omega_DC"
    kind: str
    of: str | None = None
    other: str | None = None
    body: str | None = None

    @property
    def dimension(self) -> str:
        return DIMENSIONS[self.kind]
