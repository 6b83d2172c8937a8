import pytest

from kinedraft.problem.reader import loads
from support.problems import FOUR_BAR, changed, refusal


def stated(text, *overrides):
    return changed(f'text = "{text}"\n{FOUR_BAR}', *overrides)


@pytest.mark.parametrize(
    ("text", "filled"),
    [
        ("AB is {links.AB} long", "AB is 50 mm long"),
        ("AB = {links.ba} mm.", "AB = 50 mm."),
        ("AB = {links.AB} cm", "AB = 5 cm"),
        ("AB is {links.AB} in the figure", "AB is 50 mm in the figure"),
        ("at {drive.angle}, or {drive.angle}°", "at 60°, or 60°"),
        ("{drive.link} turns at {drive.speed}", "AB turns at 120 rpm cw"),
        ("{drive.speed} r.p.m. clockwise", "120 r.p.m. clockwise"),
        ("D is at {ground.D}, {ground.D.x} from A", "D is at (150, 0) mm, 150 mm from A"),
        ("the set {A, B}, v_{BA}, {e.g} and {", "the set {A, B}, v_{BA}, {e.g} and {"),
        ("{{links.AB}}", "{links.AB}"),
    ],
)
def test_quoted_values_follow_the_data(text, filled):
    assert stated(text, "links.AB=50").text == filled


@pytest.mark.parametrize(("quote", "words"), [("{links.AX}", "Did you mean AB"), ("{link.AB}", "links.AB")])
def test_a_misspelt_quote_is_refused(quote, words):
    assert words in refusal(f'text = "{quote}"\n{FOUR_BAR}')


@pytest.mark.parametrize("text", ["AB = 40 mm", "a 4 cm crank", "AB = 40, BC = 150", "AB is 40 in all"])
def test_a_statement_with_a_stale_number_gives_way(text):
    problem = stated(text, "links.AB=50")
    assert problem.text is None is loads(problem.toml).text
    assert "{links.AB}" in problem.notices[0]


@pytest.mark.parametrize(
    ("text", "override"),
    [
        ("AB = 40 mm", "links.AB=40"),
        ("AB = 40 mm", "links.DC=90"),
        ("at 40 rpm", "links.AB=50"),
        ("AD = 150 mm and BC = {links.CB}", "links.BC=160"),
    ],
)
def test_a_statement_that_is_still_true_is_kept(text, override):
    assert stated(text, override).text.startswith(text[:9])
