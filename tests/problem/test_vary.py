import pytest

from kinedraft.problem.reader import loads
from support.problems import ENGINE, FOUR_BAR, changed, refusal


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ('"links.AB" = { from = 30, to = 52, step = 5 }', (30, 35, 40, 45, 50)),
        ("links.AB = { FROM = 0.1, To = 0.3, step = 0.1 }", (0.1, 0.2, 0.3)),
        ('"links.AB" = { from = "3 cm", to = "40 mm", step = "5 mm" }', ("3 cm", "3.5 cm", "4 cm")),
        ('"drive.speed" = { from = "90 rpm cw", to = "100 rpm cw", step = 10 }', ("90 rpm cw", "100 rpm cw")),
        ('"drive.speed" = ["1 rpm", "2 rpm", "1 rpm"]', ("1 rpm", "2 rpm")),
        ('"ground.D" = [[150, 0], [160, 0]]', ([150, 0], [160, 0])),
    ],
)
def test_values(line, values):
    assert list(loads(f"{FOUR_BAR}[vary]\n{line}").vary.values()) == [values]


def test_a_value_that_does_not_fit_is_left_for_the_exam_to_skip():
    plate = FOUR_BAR.replace("DC = 80", "DC = 80\nBE = 90\nCE = 90")
    assert loads(f'{plate}[vary]\n"links.BE" = [10, 90]').vary == {"links.BE": (10, 90)}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('"links.AX" = [1, 2]', "Did you mean AB"),
        ('"ground.Z" = [[1, 2]]', "no such key"),
        ('"drive.sped" = ["1 rpm"]', "Did you mean speed"),
        ('"drive.speed" = ["1 rpm", "2 rmp", "3 rpm"]', "Did you mean rpm"),
        ('"drive.speed" = { from = 1, to = 2, step = 1 }', "no unit"),
        ('"drive.speed" = { from = "1 rpm cw", to = "2 rpm ccw", step = 1 }', "one unit and sense"),
        ('"links.AB" = { from = 1, to = 2 }', "step is missing"),
        ('"links.AB" = { from = 1, to = 2, step = 0 }', "step is zero"),
        ('"links.AB" = { from = 2, to = 1, step = 1 }', "ends before it starts"),
        ('"links.AB" = { from = 1, to = 1e14, step = 1e-300 }', "limit"),
        (
            "\n".join(f'"links.{link}" = {{ from = 1, to = 6000, step = 1 }}' for link in ("AB", "BC")),
            "limit",
        ),
        ('"links.AB" = []', "neither a range nor a list"),
    ],
)
def test_refusals(line, words):
    message = refusal(f"{FOUR_BAR}[vary]\n{line}")
    assert message.startswith("problem: vary.")
    assert words in message


def test_a_range_keeps_its_words_as_typed():
    text = ENGINE + '[vary]\n"drive.angle" = { from = "30° past TDC", to = 40, step = 10 }'
    assert changed(text).vary["drive.angle"] == ("30° past TDC", "40° past TDC")


@pytest.mark.parametrize(
    ("own", "noticed"),
    [('"40 deg past TDC"', True), ('"40 deg cw"', True), ('"0.7 rad"', True), ('"40°"', False)],
)
def test_bare_values_that_lose_a_datum_get_a_notice(own, noticed):
    text = ENGINE.replace("angle = 45", f"angle = {own}") + '[vary]\n"drive.angle" = [30, 50]'
    assert any("bare numbers" in notice for notice in changed(text).notices) == noticed
