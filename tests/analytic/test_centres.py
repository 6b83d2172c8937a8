import pytest

from kinedraft.analytic.centres import RelativeMotions
from kinedraft.problem.reader import load
from kinedraft.solution.solved import solve
from support.cases import case_path, exact


def motions(name):
    solved = solve(load(case_path(name)))
    return RelativeMotions(solved.mechanism, solved.exact)


@pytest.mark.parametrize("name", ["four-bar", "shaper", "five-bar", "oldham"])
def test_the_residue_vanishes_at_the_true_centre_and_nowhere_near_it(name):
    relative = motions(name)
    for centre in exact(name)["centres"]:
        field = relative.between(*centre["links"])
        if "at" not in centre:
            assert relative.centre(field) is None
            continue
        at = complex(*centre["at"])
        assert relative.centre(field) == pytest.approx(at, abs=1e-9)
        assert relative.residue(field, at) < 1e-10 < relative.residue(field, at + 1e-5) / 100


def test_a_piston_at_rest_is_about_to_slide():
    relative = motions("slider-crank-dead-centre")
    field = relative.between("ground", "slider P")
    assert (
        relative.residue(field, 1j, infinite=True) < 1e-12 < 0.1 < relative.residue(field, 1, infinite=True)
    )
