import pytest

from kinedraft.errors import InputError
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.mechanism.naming import split_points
from kinedraft.mechanism.quantity import Quantity
from kinedraft.problem.reader import load

WHITWORTH = load("whitworth", ["pins.C=20"]).mechanism


def test_a_name_is_split_into_points():
    assert split_points("o2aB₁₂") == ["O2", "A", "B12"]


@pytest.mark.parametrize(
    ("spellings", "quantity"),
    [
        (["v_R", "V_r", " v_R "], Quantity("v_R", "v", "R")),
        (["v_R/C", "v_RC", "v_{RC}"], Quantity("v_R/C", "v", "R", "C")),
        (["at_R/C", "AT_RC"], Quantity("at_R/C", "at", "R", "C", "CR")),
        (["ar_B", "ar_B/A"], Quantity("ar_B/A", "ar", "B", "A", "AB")),
        (["omega_RC", "ω_rc", "ωRC", "Ω_RC"], Quantity("omega_RC", "omega", "R", "C", "CR")),
        (["α_OB", "alpha4", "α4", "alpha_4"], Quantity("alpha_OB", "alpha", "O", "B", "OB")),
        (["theta_OC"], Quantity("theta_OC", "theta", "O", "C", "OB")),
        (["omega_B", "omega_slider B"], Quantity("omega_slider B", "omega", body="slider B")),
        (["Coriolis_b"], Quantity("coriolis_B", "coriolis", "B")),
        (["rub_c"], Quantity("rub_C", "rub", "C")),
        (["time_ratio", "Time ratio"], Quantity("time_ratio", "time_ratio")),
        (["mu", "μ", "µ"], Quantity("mu", "mu")),
        (["mu_min", "μ_min"], Quantity("mu_min", "mu_min")),
    ],
)
def test_spellings_of_one_quantity(spellings, quantity):
    assert {parse_quantity(name, WHITWORTH) for name in spellings} == {quantity}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("omgea_CR", "Did you mean omega_CR"),
        ("v_Z", "no point Z"),
        ("v_B/B", "two different"),
        ("omega_AR", "no link AR"),
        ("omega_OA", "frame"),
        ("ar_B/O", "slides on OB"),
        ("slip_C", "no slider"),
        ("rub_B", r"under \[pins\]"),
    ],
)
def test_refusals(name, words):
    with pytest.raises(InputError, match=words):
        parse_quantity(name, WHITWORTH)
