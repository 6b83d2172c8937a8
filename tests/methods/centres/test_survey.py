import numpy as np
import pytest

from kinedraft.methods.centres.survey import Reach, Surroundings, Survey

WINDOW = Surroundings(0j, 1.0)


def survey(pivots, omegas, unknown):
    """Links 2, 3, ... turning about given points, with every centre known but some."""
    rates = np.array([[0, 0, 0]] * 2 + [WINDOW.point(p) * w for p, w in zip(pivots, omegas, strict=True)])
    pairs = [(i, j) for j in range(len(rates)) for i in range(1, j) if (i, j) not in unknown]
    return Survey(
        {(i, j): rates[j] - rates[i] for i, j in pairs}, {}, rates, 0 * rates, Reach(-3 - 3j, 3 + 3j)
    )


def test_two_lines_that_nearly_coincide_are_not_used_together():
    """Links 1 and 4 both give I23 a line that is level, or all but; link 5 gives a steep one."""
    found = survey([-1, 1, 0.4 + 0.001j, 1j], [1.0, -1.0, 3.0, 2.0], {(2, 3)})
    ((_, kind, via),) = found.findings
    assert kind == "kennedy" and 5 in via
    assert found.place((2, 3)) == pytest.approx(0, abs=1e-12)


def test_centres_all_in_one_line_stall_the_theorem():
    found = survey([-1, 0, 1], [1.0, -1.0, 3.0], {(2, 4)})
    assert [finding.kind for finding in found.findings] == ["velocity"]
    assert found.place((2, 4)) == pytest.approx(2)


def test_links_that_turn_alike_have_their_centre_at_infinity():
    found = survey([-1, 1j, 1], [2.0, -1.0, 2.0], {(2, 4)})
    assert [finding.kind for finding in found.findings] == ["kennedy"]
    assert found.place((2, 4)) is None
