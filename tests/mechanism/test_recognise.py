import pytest

from kinedraft.mechanism import recognise
from kinedraft.problem.reader import loads
from support.cases import case_text


def mechanism(name):
    return loads(case_text(name)).mechanism


def test_a_four_bar_in_any_order():
    text = """
        [ground]
        Q = [0, 0]
        P = [-90, 120]
        [links]
        YQ = 80
        YX = 160
        XP = 40
        [drive]
        link = "XP"
        angle = 10
    """
    chain = recognise.four_bar(loads(text).mechanism)
    assert [(bar.body, bar.start, bar.end) for bar in chain] == [
        ("ground", "P", "Q"),
        ("XP", "P", "X"),
        ("YX", "X", "Y"),
        ("YQ", "Q", "Y"),
    ]
    assert [bar.length for bar in chain] == pytest.approx([0.15, 0.04, 0.16, 0.08])


def test_an_offset_is_to_the_left_of_the_pivot():
    text = """
        [ground]
        O = [10, 10]
        [links]
        OA = 40
        AB = 150
        [sliders]
        B = { through = [30, 0], angle = 90 }
        [drive]
        link = "OA"
        angle = 10
    """
    chain = recognise.slider_crank(loads(text).mechanism)
    assert (chain.crank.body, chain.rod.body, chain.offset) == ("OA", "AB", pytest.approx(-0.02))


def test_a_slot_square_to_its_lever():
    (chain,) = recognise.inverted_slider_cranks(mechanism("inverted-slider-crank"))
    assert (chain.lever, chain.pivot, chain.swinging_block) == ("O4B", "O4", False)
    assert (chain.direction, chain.offset) == pytest.approx((1j, -0.08))


def test_a_whitworth_contains_two_loops_and_is_neither():
    whitworth = mechanism("whitworth")
    assert [chain.crank.body for chain in recognise.inverted_slider_cranks(whitworth)] == ["CA"]
    assert [chain.crank.end for chain in recognise.slider_cranks(whitworth)] == ["P"]
    assert recognise.slider_crank(whitworth) is None


@pytest.mark.parametrize("name", ["ladder", "oldham", "scotch-yoke", "five-bar", "gear-pair"])
def test_other_chains_have_none_of_these_loops(name):
    finders = (recognise.four_bars, recognise.slider_cranks, recognise.inverted_slider_cranks)
    assert [find(mechanism(name)) for find in finders] == [[], [], []]
