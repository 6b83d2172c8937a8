"""Problem files spoilt at random, as slips of the hand and of the mind spoil them."""

import random
import re

from kinedraft.problem.library import template_names, template_text
from support.cases import CASES, case_text

ORIGINALS = [*map(case_text, CASES), *map(template_text, template_names())]

NUMBERS = ["0", "-0.0", "-1", "1e-7", "1e7", "1e300", "nan", "inf", "90", "180", "360", "62,5", "9" * 400]
VALUES = [
    *NUMBERS,
    *(
        "true",
        '""',
        "[]",
        "{}",
        "[0, 0]",
        "[[1, 2]]",
        '["A"]',
        "2024-01-01",
        "12:30:00",
        "{ on = 1 }",
        "[1, 2, 3]",
    ),
    *(
        '"slotted"',
        '"cylinder"',
        '"ground"',
        '"slider B"',
        '"1,250 mm"',
        '"5 rpm"',
        '"1/0"',
        '"30 deg from ODC"',
    ),
    *(
        '"60 from AD"',
        '"uniform"',
        '"2 m/s"',
        '"{links.AB}"',
        '"3 rad/s^2 retarding"',
        "40 mm",
        "“AB”",
        '"²"',
    ),
]
LINES = [
    *(
        "[points]",
        "[sliders]",
        "[pose]",
        "[pins]",
        "[sheet]",
        "[vary]",
        "[[drive]]",
        "[[contacts]]",
        "[discs]",
    ),
    *(
        'X = { on = "AB", along = 0 }',
        'X = { on = "BC", distances = [90, 90] }',
        "AC = 150",
        "AD = 150",
        "B = {}",
    ),
    *(
        'B = [{ on = "AB" }, {}]',
        '"links.AB" = { from = 1, to = 9, step = 2 }',
        'text = "{drive.speed} {pose.C}"',
    ),
]
SIGNS = "\"'[]{}=,.#-+ \n\t\\/°−\u00a0\0é"


def mutated(seed):
    chance = random.Random(seed)
    text = chance.choice(ORIGINALS)
    for _ in range(chance.choice((1, 1, 1, 2, 3))):
        text = _spoilt(text, chance)
    return text


def _spoilt(text, chance):
    def swap(pattern, replacements):
        found = [match for match in re.finditer(pattern, text) if not _in_comment(text, match.start())]
        if not found:
            return text
        match = chance.choice(found)
        return text[: match.start()] + chance.choice(replacements) + text[match.end() :]

    number, name = r"(?<![\w^])-?\d+(?:\.\d+)?", r"(?<![A-Za-z])[A-Z]\d?(?![a-z])|(?<=[A-Z])[A-Z]\d?"
    value, line = r"(?<== )(?:\"[^\"\n]*\"|\[[^\]\n]*\]|\{[^}\n]*\}|[-\w.]+)", r"(?m)^.+\n"
    elsewhere = chance.choice(ORIGINALS)
    return swap(
        *chance.choice(
            [
                (number, NUMBERS),
                (number, re.findall(number, text) or NUMBERS),
                (name, re.findall(name, text) or ["A"]),
                (value, VALUES),
                (value, re.findall(value, elsewhere)),
                (line, [""]),
                (r"(?m)^", re.findall(line, text + elsewhere)),
                (r"(?m)^", [f"{added}\n" for added in LINES]),
                (r"(?s).", ["", *SIGNS]),
            ]
        )
    )


def _in_comment(text, index):
    return "#" in text[text.rfind("\n", 0, index) + 1 : index]
