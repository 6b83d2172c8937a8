"""Three reference cases by their textbook formulas, with a parameter for each way to get them wrong."""

import cmath
import math

UNITS = {"v": "m/s", "slip": "m/s", "rub": "m/s", "omega": "rad/s", "alpha": "rad/s^2"}


def typed(values, *names):
    """Answers as a student writes them: three figures, a unit, and a sense for what turns."""
    answers = {}
    for name in names:
        kind, value = name.split("_")[0], values[name]
        sense = (" ccw" if value > 0 else " cw") if kind in ("omega", "alpha") else ""
        answers[name] = f"{abs(value):.3g} {UNITS.get(kind, 'm/s^2')}{sense}"
    return answers


def _slider(velocity, acceleration, rod, radial=1):
    """The far end of a rod that slides along x, and the rod's ω and α, from the motion of its near end."""
    omega = -velocity.imag / rod.real
    known = acceleration - radial * omega**2 * rod
    alpha = -known.imag / rod.real
    return (velocity + 1j * omega * rod).real, (known + 1j * alpha * rod).real, omega, alpha


def shaper(coriolis=1, omega=-math.tau, inverted=False):
    crank = cmath.rect(0.1, math.radians(30))
    b = 0.25j + crank
    along = b / abs(b)
    v, a = 1j * omega * crank / along, -(omega**2) * crank / along
    lever = v.imag / abs(b)
    alpha = (a.imag - coriolis * 2 * lever * v.real) / abs(b)
    c = along * (abs(b) ** 2 / 0.45 if inverted else 0.45)
    rise = 0.4124 - 0.45 * along.imag
    v_c, a_c = 1j * lever * c, (1j * alpha - lever**2) * c
    v_d, a_d, _, _ = _slider(v_c, a_c, complex(math.sqrt(0.15**2 - rise**2), rise))
    return {
        "v_B": abs(v),
        "slip_B": v.real,
        "coriolis_B": 2 * lever * v.real,
        "omega_OC": lever,
        "alpha_OC": alpha,
        "v_C": abs(v_c),
        "a_C": abs(a_c),
        "v_D": v_d,
        "a_D": a_d,
    }


def four_bar(omega=-4 * math.pi, side=1, coupler_radial=1, rocker_radial=1):
    b, d = cmath.rect(0.04, math.radians(60)), 0.15
    apart = abs(d - b)
    opening = math.acos((0.15**2 + apart**2 - 0.08**2) / (2 * 0.15 * apart))
    coupler = cmath.rect(0.15, cmath.phase(d - b) + side * opening)
    rocker = b + coupler - d

    def rates(known):
        """Of coupler and rocker, where known + i·x·coupler = i·y·rocker."""
        cross = (coupler.conjugate() * rocker).imag
        return (-(known * arm.conjugate()).real / cross for arm in (rocker, coupler))

    omega_3, omega_4 = rates(1j * omega * b)
    radials = -coupler_radial * omega_3**2 * coupler, -rocker_radial * omega_4**2 * rocker
    alpha_3, alpha_4 = rates(-(omega**2) * b + radials[0] - radials[1])
    return {
        "v_B": omega * 0.04,
        "v_C": omega_4 * 0.08,
        "omega_BC": omega_3,
        "omega_DC": omega_4,
        "a_C": abs(radials[1] + 1j * alpha_4 * rocker),
        "alpha_BC": alpha_3,
        "alpha_DC": alpha_4,
    }


def slider_crank(crank, rod, degrees, omega, alpha=0.0, side=1, radial=1):
    pin = cmath.rect(crank, math.radians(degrees))
    span = complex(side * math.sqrt(rod**2 - pin.imag**2), -pin.imag)
    found = _slider(1j * omega * pin, (1j * alpha - omega**2) * pin, span, radial)
    return dict(zip(("v", "a", "omega", "alpha"), found, strict=True))
