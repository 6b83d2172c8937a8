"""Every remedy that quotes a line is applied, and must give the problem that was meant."""

import pytest

from kinedraft.errors import InputError
from kinedraft.problem.fixes import apply_fix
from kinedraft.problem.reader import loads
from support.problems import FOUR_BAR


def corrected(text):
    """The file after each of the corrections offered."""
    with pytest.raises(InputError) as caught:
        loads(text)
    return [apply_fix(text, fix) for fix in caught.value.fixes]


@pytest.mark.parametrize(
    ("right", "wrong"),
    [("AB = 40", "AB = 40 mm"), ("D = [150, 0]", "D = (150, 0)"), ('"120 rpm cw"', '"120 cw"')],
)
def test_the_first_correction_gives_what_was_meant(right, wrong):
    assert loads(corrected(FOUR_BAR.replace(right, wrong))[0]).mechanism == loads(FOUR_BAR).mechanism
