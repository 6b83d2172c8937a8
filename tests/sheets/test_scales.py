from itertools import islice

import pytest

from kinedraft.sheets.scales import scale_bar, scale_statement
from kinedraft.units.scales import round_scales
from support.sheets import context, drawn, texts


def test_the_round_scales():
    assert list(islice(round_scales(0.0021), 5)) == [0.0025, 0.004, 0.005, 0.01, 0.02]


@pytest.mark.parametrize(
    ("sheet", "scale", "dimension", "text"),
    [
        ("units=si", 0.004, "length", "Scale 1:4"),
        ("units=si", 0.0004, "length", "Scale 2.5:1"),
        ("units=si", 0.01, "velocity", "1 mm = 0.01 m/s"),
        ("units=si", 6e-5, "acceleration", "1 mm = 0.00006 m/s²"),
        ("units=si", 6e-6, "acceleration", "1 mm = 0.006 mm/s²"),
        ("units=inch", 0.01, "velocity", "1 in = 10 in/s"),
        ("notation=continental", 0.01, "velocity", "μ_v = 0.01 (m/s)/mm"),
    ],
)
def test_statements(sheet, scale, dimension, text):
    spell = context("four-bar", f"sheet.{sheet}").spell
    assert spell.plain(scale_statement(scale, dimension, spell)) == text


def test_a_problem_in_feet_has_its_scales_in_feet():
    ladder = """
    units = "ft"
    links.AB = 12
    sliders = {A = {through = [0, 0]}, B = {through = [0, 0], angle = 90}}
    drive = {slider = "A", position = 5, speed = "3 ft/s to the right"}
    near.B = [0, 11]
    """
    said = [text for text in texts(drawn(ladder).pages[0].items) if text.startswith("1 in =")]
    assert [text.split()[-1] for text in said] == ["ft/s", "ft/s²"]


@pytest.mark.parametrize(("units", "metres"), [("si", 1.0), ("inch", 0.0254)])
def test_a_bar_is_as_long_as_it_says(units, metres):
    spell = context("four-bar", f"sheet.units={units}").spell
    for scale in islice(round_scales(0.001), 10):
        length, amount = scale_bar(scale, "velocity", spell.units)
        assert length * scale == pytest.approx(float(amount.split()[0]) * metres)
        assert 14 <= length < 28
        assert amount.split()[0].strip("0.") in ("1", "2", "4", "5")
