import pytest

from kinedraft.problem.library import template_text
from kinedraft.problem.overrides import setting
from kinedraft.problem.reader import loads
from support.cases import case_text
from support.problems import FOUR_BAR, changed, refusal


@pytest.mark.parametrize(
    ("override", "old", "new"),
    [
        ("links.AB=50", "AB = 40", "AB = 50"),
        ("LINKS.ba = 5 cm", "AB = 40", "AB = 50"),
        ("links.AB=62,5", "AB = 40", "AB = 62.5"),
        ("drive.speed=100 rpm ccw", "120 rpm cw", "100 rpm ccw"),
        ('drive.1.speed="100 rpm ccw"', "120 rpm cw", "100 rpm ccw"),
        ("ground.D=[140,2]", "[150, 0]", "[140, 2]"),
        ("ground.d.y=2", "[150, 0]", "[150, 2]"),
        ("units=cm", "[ground]", 'units = "cm"\n[ground]'),
        ("title=1 # 2", "[ground]", 'title = "1 # 2"\n[ground]'),
        ("methods=centres,velocity", "[ground]", 'methods = ["centres", "velocity"]\n[ground]'),
        ("sheet.space-scale=1:2", "[ground]", '[sheet]\nspace_scale = "1:2"\n[ground]'),
    ],
)
def test_an_override_is_the_same_as_editing_the_file(override, old, new):
    def meaning(problem):
        return problem.mechanism, problem.title, problem.methods, problem.sheet

    problem = changed(FOUR_BAR, override)
    assert meaning(problem) == meaning(loads(FOUR_BAR.replace(old, new))) != meaning(loads(FOUR_BAR))
    assert meaning(loads(problem.toml)) == meaning(problem)


def test_the_rewritten_file_keeps_its_comments():
    text = changed(template_text("whitworth"), "links.AB=120", "sliders.R.offset=5").toml
    assert "AB = 120            # driving crank" in text


def test_the_same_keys_can_be_given_other_values():
    for length, typed in ((120, "120"), ("11 cm", '"11 cm"'), (112.5, "112.5")):
        text = changed(template_text("whitworth"), setting("links.AB", length)).toml
        assert f"AB = {typed}            # driving crank" in text


def test_one_of_several_drives():
    five_bar = case_text("five-bar")
    problem = loads(changed(five_bar, "drive.2.speed=3 rad/s").toml)
    assert [drive.speed for drive in problem.mechanism.drives] == [8, 3]
    assert "from drive.1 to drive.2" in refusal(five_bar, "drive.speed=3 rad/s")


@pytest.mark.parametrize("title", ["5", 'a "b" = \\ # é', "[1, 2]"])
def test_a_setting_carries_any_text(title):
    assert changed(FOUR_BAR, setting("title", title)).title == title


@pytest.mark.parametrize(
    ("override", "words"),
    [
        ("links.AB", "links.AB=50"),
        ("links.AB=", "links.AB=50"),
        ("link.AB=5", "Did you mean links.AB"),
        ("AB=5", "Did you mean links.AB"),
        ("drive.sped=5 rpm", "Did you mean speed"),
        ("links.AB.x=5", "no keys of its own"),
    ],
)
def test_refusals(override, words):
    assert words in refusal(FOUR_BAR, override)
