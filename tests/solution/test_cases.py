import numpy as np
import pytest

from kinedraft.problem.reader import load
from kinedraft.solution.solved import solve
from support.cases import CASES, case_path, exact

KINDS = {
    "position": [("points", "position"), ("sliders", "position")],
    "velocity": [("points", "velocity"), ("sliders", "velocity")],
    "acceleration": [("points", "acceleration"), ("sliders", "acceleration"), ("sliders", "coriolis")],
    "omega": [("links", "omega")],
    "alpha": [("links", "alpha")],
}


@pytest.mark.parametrize("name", CASES)
def test_points_links_and_sliders_agree_with_the_exact_results(name):
    found, wanted = solve(load(case_path(name))).to_dict(), exact(name)
    for kind, places in KINDS.items():
        entries = [(table, item, key) for table, key in places for item in wanted[table]]
        expected = np.hstack([wanted[table][item][key] for table, item, key in entries])
        measured = np.hstack([found[table][item][key] for table, item, key in entries])
        assert measured == pytest.approx(expected, abs=1e-9 * (abs(expected).max() or 1.0), rel=0), kind
    assert [check for check in found["checks"] if not check["ok"]] == []


def test_links_are_numbered_along_the_chain():
    links = solve(load(case_path("shaper"))).to_dict()["links"]
    numbers = {name: link["number"] for name, link in links.items()}
    assert numbers == {"AB": 2, "slider B": 3, "OC": 4, "CD": 5, "slider D": 6}
