from collections import Counter

import pytest

from kinedraft.mechanism.census import census, four_link_loops
from kinedraft.problem.reader import load


@pytest.mark.parametrize(
    ("template", "orders", "pairs", "loops", "rings"),
    [
        ("slider-crank", {2: 4}, (4, 0), 1, 1),
        ("watt-six-bar", {2: 4, 3: 2}, (7, 0), 2, 2),
        ("stephenson-six-bar", {2: 4, 3: 2}, (7, 0), 2, 1),
        ("eccentric-cam", {2: 3}, (2, 1), 1, 0),
        ("peaucellier", {2: 8}, (10, 0), 3, 5),
    ],
)
def test_links_pairs_and_loops(template, orders, pairs, loops, rings):
    mechanism = load(template).mechanism
    found = census(mechanism)
    assert (Counter(found.orders.values()), (found.lower, found.higher), found.loops) == (
        orders,
        pairs,
        loops,
    )
    assert len(four_link_loops(mechanism)) == rings
