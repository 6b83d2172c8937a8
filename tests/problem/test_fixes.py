"""Every remedy that quotes a line is applied, and must give the problem that was meant."""

import re

import pytest

from kinedraft.errors import InputError
from kinedraft.problem.fixes import apply_fix, fix_label
from kinedraft.problem.library import template_text
from kinedraft.problem.reader import loads
from support.problems import ENGINE, FOUR_BAR, refusal

CYLINDER = """\
ground = { O = [0, 0], A = [300, 0] }
links = { OB = "cylinder", AB = 400 }
pose = { B = 500 }
drive = { slider = "B", speed = "0.1 m/s extending" }
"""
POINTED = FOUR_BAR + '[points]\nE = { on = "AD", distances = [100, 125], side = "left" }\n'
LOADED = (
    'gravity = "32.2 m/s^2"\n'
    + ENGINE
    + '[masses]\nP = "2 kg"\n[[loads]]\nat = "P"\nforce = "98.1 N to the left"\n'
)
SHEET = (
    'units = "mm"\nmethods = ["space", "klein"]\n'
    + ENGINE
    + '[sheet]\npaper = "Letter"\nspace_scale = "1:1250"\n'
)
ARM = """\
ground = { O = [0, 0] }
links = { OA = 300, AB = 200 }
drive = [{ link = "OA", angle = 30, speed = "2 rad/s" }, { link = "AB", angle = 90, speed = 0 }]
"""
DEAD = ENGINE.replace("angle = 45", 'angle = "45 deg before TDC"')

# The file that was meant, a part of it, and what was typed there instead.
SLIPS = [
    (FOUR_BAR, "AB = 40", "AB = 40 mm"),
    (FOUR_BAR, "AB = 40", "AB: 40"),
    (FOUR_BAR, "DC = 80", "DC = 2*AB"),
    (FOUR_BAR, "AB = 40", "AB = 40,0"),
    (FOUR_BAR, "AB = 40", "AB = 040."),
    (FOUR_BAR, "D = [150, 0]", "D = (150, 0)"),
    (FOUR_BAR, "D = [150, 0]", "D = 150, 0"),
    (FOUR_BAR, "D = [150, 0]", "D = [150, 0"),
    (FOUR_BAR, "D = [150, 0]", "D = (150,0; 0)"),
    (FOUR_BAR, 'link = "AB"', "link = “AB”"),
    (FOUR_BAR, "[ground]", "```toml\n[ground]"),
    (FOUR_BAR.replace("[160, 80]", "[-1250, 80]"), "-1250", '"-1,250 mm"'),
    (FOUR_BAR.replace("= 150\n", "= 1250\n"), "= 1250", "= 1,250 mm"),
    (FOUR_BAR.replace("= 40", "= 1.25"), "1.25", '"2,500/2"'),
    (FOUR_BAR.replace("= 40", '= "3 in"'), '"3 in"', '"2*1-1/2 in"'),
    (FOUR_BAR.replace("= 60", '= "1.25 deg from AD"'), "1.25", "1,250"),
    (FOUR_BAR, "40", '"40 milimetres"'),
    (FOUR_BAR, "120 rpm cw", "120 cw"),
    (FOUR_BAR, "120 rpm cw", "120 rmp cw"),
    (FOUR_BAR, "120 rpm cw", "120 rpm clokwise"),
    (FOUR_BAR, "120 rpm cw", "-120 rpm cw"),
    (FOUR_BAR.replace("cw", "ccw"), "ccw", "counterclokwise"),
    (FOUR_BAR, "speed", "sped"),
    (FOUR_BAR, "[near]", "[naer]"),
    (FOUR_BAR, "DC = 80", "DC = 80\nAD = 140"),
    (FOUR_BAR, "[near]", "[pose]\nA = [0, 0]\n[near]"),
    ("format = 1\n" + FOUR_BAR, "format = 1", "format = 0"),
    (FOUR_BAR.replace('120 rpm cw"', '2 m/s cw"\npoint = "B"'), 'point = "B"', ""),
    (FOUR_BAR.replace('"120 rpm cw"', '0\nacceleration = "2 rad/s^2"'), "speed = 0", ""),
    (FOUR_BAR.replace("[near]", 'acceleration = "2 rad/s^2 decreasing"\n[near]'), "decreasing", "decresing"),
    (CYLINDER, 'slider = "B"', 'link = "OB"'),
    (CYLINDER, 'slider = "B"', 'link = "B"'),
    (CYLINDER, "cylinder", "cilinder"),
    (POINTED, ', side = "left"', ""),
    (POINTED, '"left"', '"letf"'),
    (
        FOUR_BAR.replace("[near]", '[sliders]\nD = { on = "BC", through = "C" }\n[near]').replace(
            "DC = 80\n", ""
        ),
        'on = "BC", ',
        "",
    ),
    (LOADED, '"32.2 m/s^2"', "32.2"),
    (LOADED, "98.1 N", "10 kg"),
    (LOADED, "2 kg", "19.62 N"),
    (SHEET, '"mm"', '"mms"'),
    (SHEET, "klein", "klien"),
    (SHEET, "Letter", "Leter"),
    (SHEET, "1:1250", "1:1,250"),
    (DEAD, "before", "to"),
    (ARM, ", speed = 0", ""),
    ('units = "cm"\n' + ENGINE, 'units = "cm"\n' + ENGINE, ENGINE + '[sheet]\nunits = "cm"'),
]


def refused(text):
    with pytest.raises(InputError) as caught:
        loads(text)
    return caught.value


def meaning(problem):
    """Rounded, since 15 cm and 150 mm differ in the last bit."""
    text = repr((problem.mechanism, problem.methods, problem.sheet, problem.title))
    return re.sub(r"\d+\.\d+(?:e-?\d+)?", lambda number: f"{float(number[0]):.9g}", text)


@pytest.mark.parametrize(
    ("meant", "right", "wrong"), SLIPS, ids=[(wrong or right)[-30:] for _, right, wrong in SLIPS]
)
def test_every_correction_reads_and_one_is_what_was_meant(meant, right, wrong):
    typed = "# a comment\n" + meant.replace(right, wrong, 1)
    texts = [apply_fix(typed, fix) for fix in refused(typed).fixes]
    assert meaning(loads(meant)) in [meaning(loads(text)) for text in texts]
    assert all(text.startswith("# a comment\n") for text in texts)


def test_a_key_that_has_slipped_under_a_table_is_moved_to_the_top():
    typed = FOUR_BAR + 'title = "Problem 4"\n'
    (fix,) = refused(typed).fixes
    assert fix_label(fix) == 'title = "Problem 4"'
    assert meaning(loads(apply_fix(typed, fix))) == meaning(loads('title = "Problem 4"\n' + FOUR_BAR))


@pytest.mark.parametrize("name", ["crank-rocker", "slotted-lever", "rolling-wheel"])
def test_each_line_of_a_template_is_mended_when_it_loses_its_quotes_or_swaps_two_letters(name):
    text, mended = template_text(name), 0
    lines = text.split("\n")
    for index, line in enumerate(lines):
        for slip in {
            line.replace('"', ""),
            re.sub(r"\b([a-z])([a-z])(?=[a-z]{3,} =)", r"\2\1", line, count=1),
        } - {line}:
            typed = "\n".join([*lines[:index], slip, *lines[index + 1 :]])
            try:
                loads(typed)
            except InputError as error:
                for fix in error.fixes if "text" not in line and "title" not in line else ():
                    assert meaning(loads(apply_fix(typed, fix))) == meaning(loads(text)), slip
                    mended += 1
    assert mended


@pytest.mark.parametrize(
    "override",
    [
        "drive.speed=10 rad/m",
        "drive.speed=10 re/s",
        "drive.speed=10 rpm cww",
        "drive.speed=10 rpm unclockwise",
        "drive.speed=10 rpm cclockwise",
        "drive.acceleration=5 rad/s^2 uncreasing",
        "links.OC=10 nm",
        "links.OC=10 yd",
        "units=nm",
        "find=j_P",
        "drive.velocity=10 rpm",
        "links.OC=50 mm from IDC",
        "links.OC=50 mm to the left",
        "ground.O=['5 mm down', 0]",
    ],
)
def test_no_change_of_meaning_is_offered_as_a_spelling(override):
    assert not re.search("Did you mean|Leave (it )?out", refusal(ENGINE, override))
