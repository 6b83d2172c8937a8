import pytest

from kinedraft.errors import InputError
from kinedraft.units.scales import read_scale


@pytest.mark.parametrize(
    ("typed", "dimension", "per_millimetre"),
    [
        ("1:4", "length", 0.004),
        ("2 : 1", "length", 0.0005),
        ("1:2,5", "length", 0.0025),
        ("1 in = 1 ft", "length", 0.012),
        ("Full size", "length", 0.001),
        ("1 mm = 0.01 m/s", "velocity", 0.01),
        ("0,01 M/S = 1 MM", "velocity", 0.01),
        ("1 in = 10 in/s", "velocity", 0.01),
        ("μ_v = 0.01 (m/s)/mm", "velocity", 0.01),
        ("0.1 m/s per cm", "velocity", 0.01),
        ("1 cm = 2 m/s^2", "acceleration", 0.2),
    ],
)
def test_scales(typed, dimension, per_millimetre):
    assert read_scale(typed, dimension) == pytest.approx(per_millimetre)


@pytest.mark.parametrize(
    "typed", ["1:4", 0.01, "1 mm = 0 m/s", "0 mm = 1 m/s", "1 mm = 2", "1 mm = 1 m/s^2", ""]
)
def test_what_is_no_scale_of_velocity(typed):
    with pytest.raises(InputError):
        read_scale(typed, "velocity")
