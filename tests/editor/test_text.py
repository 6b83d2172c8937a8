import tomllib

import pytest

from kinedraft.editor.text import ProblemText
from kinedraft.errors import InputError

FILE = """\
# A crank.
title = "One # [not] a = heading"

[ground]            # fixed
A = [0, 0]

# The bars.
[Links]
ab = 50             # crank

[drive]
link = "AB"
"""


def edited(text, *changes):
    lines = ProblemText(text)
    for path, value in changes:
        lines.set(path, value)
    return lines.text


def test_each_change_goes_where_a_template_has_it():
    changes = [
        (("links", "AB"), 125.5),
        (("ground", "D"), [150, 0]),
        (("near", "C"), [1, 2]),
        (("sliders", "B"), {"on": "OC"}),
        (("find",), ["v_B"]),
    ]
    assert edited(FILE, *changes) == (
        FILE.replace("50             #", "125.5          #")
        .replace("[0, 0]\n", "[0, 0]\nD = [150, 0]\n")
        .replace('heading"\n', 'heading"\nfind = ["v_B"]\n')
        .replace("[drive]", '[sliders]\nB = { on = "OC" }\n\n[drive]')
        + "\n[near]\nC = [1, 2]\n"
    )


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("links = { AB = 1 }  # bars\n", 'links = { AB = 1, "O\'B" = 2 }  # bars\n'),
        ("links.AB = 1\n[drive]\n", 'links.AB = 1\nlinks."O\'B" = 2\n[drive]\n'),
        ("[links]\nAB = 1", '[links]\nAB = 1\n"O\'B" = 2\n'),
        ("", '[links]\n"O\'B" = 2\n'),
    ],
)
def test_an_entry_is_added_in_the_style_of_its_table(before, after):
    assert edited(before, (("links", "O'B"), 2)) == after


def test_a_removed_line_leaves_its_comment_and_an_emptied_table_goes():
    assert edited(FILE, (("links", "AB"), None), (("drive", "link"), None)).endswith("# The bars.\n# crank\n")


@pytest.mark.parametrize(("path", "value"), [(("find", 1), "v_D"), (("find",), ["v_B", "v_D"])])
def test_comments_inside_a_value_of_several_lines_survive(path, value):
    text = edited('find = [\n  "v_B",  # first\n  "v_C",  # second\n]  # all\n', (path, value))
    assert tomllib.loads(text) == {"find": ["v_B", "v_D"]}
    assert all(f"# {word}" in text for word in ("first", "second", "all"))


def test_a_second_drive_makes_both_numbered():
    text = ProblemText(FILE + "\n[near]\nB = [1, 1]\n")
    text.append("drive", {"link": "DE"})
    text.set(("drive", 0, "angle"), 30)
    assert text.data["drive"] == [{"link": "AB", "angle": 30}, {"link": "DE"}]
    assert text.text.splitlines()[text.line_of(text.path_of("drive.2.link")) - 1] == 'link = "DE"'


@pytest.mark.parametrize(
    ("key", "line"),
    [("links.AB", 9), ("links", 8), ("ground.A.x", 5), ("drive.speed", 11), ("near", None), ("", None)],
)
def test_an_errors_key_leads_to_its_line(key, line):
    text = ProblemText(FILE)
    assert text.line_of(text.path_of(key)) == line


def test_a_list_cannot_take_a_named_entry():
    with pytest.raises(InputError, match="Type the change"):
        edited('ground = ["A"]\n', (("ground", "D"), [0, 0]))
