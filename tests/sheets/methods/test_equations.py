"""What the equations sheet prints is read back and worked out again, as a student would."""

import cmath
import io
import math
import re

import numpy as np
import pdfplumber
import pytest

from kinedraft.errors import NotApplicable
from kinedraft.export.pdf import pdf_bytes
from kinedraft.problem.reader import load, loads
from kinedraft.sheets.catalogue import SHEETS
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.section import Equation, Paragraph, SheetContext, Table
from kinedraft.sheets.text.formulas import in_line
from kinedraft.sheets.text.rich import plain
from kinedraft.solution.catalogue import EQUATIONS
from kinedraft.solution.solved import solve
from support.audit import audit
from support.cases import CASES, case_path, exact
from support.linkages import four_bar_text
from support.random_linkages import random_linkage
from support.whole_motion import checked, slider_crank_text

LINKAGES = [name for name in CASES if "contacts" not in case_path(name).read_text(encoding="utf-8")]
OFFSET_SLOT = """
    ground = { O = [0, 0], A = [60, 230] }
    links = { AB = 90, OC = 420 }
    sliders.B = { on = "OC", offset = 35, angle = 10 }
    drive = { link = "AB", angle = 20, speed = "8 rad/s cw", acceleration = "30 rad/s^2 ccw" }
"""
OFFSET_TRUNNION = """
    ground = { A = [0, 0], Q = [260, 40] }
    links = { AB = 90, BE = 420 }
    sliders.Q = { on = "BE", offset = -30 }
    drive = { link = "AB", angle = 70, speed = "8 rad/s ccw", acceleration = "30 rad/s^2 ccw" }
"""
INCLINED_ENGINE = (
    slider_crank_text(50, 180, -25, 40, 30) + 'speed = "20 rad/s cw"\nacceleration = "90 rad/s^2 cw"'
)
FUNCTIONS = {
    "sin": math.sin,
    "cos": math.cos,
    "arctan": math.atan,
    "atan2": math.atan2,
    "√": lambda square: math.sqrt(max(square, 0)),
    "e": cmath.exp,
}


def number(text):
    mantissa, _, power = text.replace("−", "-").partition("×10")
    return float(mantissa) * 10 ** int(power.translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")) or 0)


def printed_systems(pdf):
    """The cells between each pair of square brackets in the PDF, as rows of text."""
    with pdfplumber.open(io.BytesIO(pdf)) as file:
        for page in file.pages[1:]:
            brackets = [c for c in page.curves if len(c["pts"]) == 4 and c["width"] < 4 < c["height"]]
            for left, right in zip(brackets[::2], brackets[1::2], strict=True):
                inside = page.within_bbox((left["x0"], left["top"], right["x1"], left["bottom"]))
                yield [line.split() for line in inside.extract_text(y_tolerance=6).splitlines()]


@pytest.mark.parametrize("name", ["four-bar", "offset-slider-crank", "shaper", "stephenson-triad"])
def test_the_printed_coefficients_give_the_printed_answers(name):
    solved = solve(load(case_path(name)))
    document = solution_document(solved, ["equations"])
    pdf = pdf_bytes(document)
    assert audit(pdf) == []
    with pdfplumber.open(io.BytesIO(pdf)) as file:
        text = " ".join(page.extract_text(use_text_flow=True) for page in file.pages[1:])
    answers = [number(found) for found in re.findall(r"= ?(−?[\d.]+) (?:rad|m)/s", text)]
    blocks = list(printed_systems(pdf))
    assert len(blocks) == 6 * len(solved.outcome(EQUATIONS).record.loops.groups)
    for matrix, side in zip(blocks[::3], blocks[2::3], strict=True):
        found = np.linalg.solve([list(map(number, row)) for row in matrix], [number(row[0]) for row in side])
        runs = (answers[at : at + len(found)] for at in range(len(answers)))
        assert any(run == pytest.approx(found, rel=2e-3) for run in runs if len(run) == len(found))


@pytest.mark.parametrize("name", LINKAGES)
def test_the_loops_give_the_reference_rates(name):
    outcome, links = solve(load(case_path(name))).outcome(EQUATIONS), exact(name)["links"]
    assert [check for check in outcome.checks if not check.ok] == []
    for group in outcome.record.loops.groups:
        for unknown in (each for each in group.unknowns if each.kind == "angle" and each.rates):
            wanted = [links[unknown.name][rate] for rate in ("omega", "alpha")]
            assert list(unknown.rates) == pytest.approx(wanted, rel=1e-7, abs=1e-6)


def tokens(pieces):
    """Each symbol with its scripts is one name, and a square or an exponent is spelt out."""
    for piece in pieces:
        if piece.text == "e" and piece.sup:
            yield from ("e", "(", *tokens(piece.sup), ")")
        elif piece.text == ")" and piece.sup:
            yield from (")", "²")
        elif piece.sub or piece.italic:
            squared = plain(piece.sup) == "2"
            yield plain((piece._replace(sup=()) if squared else piece,))
            yield from ["²"] * squared
        else:
            yield from re.findall(
                r"(?:rad|m)(?:/s²?)?$|atan2|[a-z]+|[\d.]+(?:×10[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)?°?|\S", piece.text
            )


def evaluate(words, known, sign):
    """Products need no sign, and a function takes the next factor or bracket."""
    words = [*words, ")"]

    def factor():
        word = words.pop(0)
        if word == "(":
            value = bracket()[0]
        elif word in FUNCTIONS:
            value = FUNCTIONS[word](*(bracket() if words[0] == "(" and words.pop(0) else [factor()]))
        elif word[0].isdigit():
            value = math.radians(number(word[:-1])) if word[-1] == "°" else number(word)
        else:
            value = known[word]
        return value**2 if words[0] == "²" and words.pop(0) else value

    def bracket():
        sums, term = [0], None
        while True:
            if words[0] not in "+−±,)":
                term = (
                    term / factor()
                    if words[0] == "/" and words.pop(0)
                    else (1 if term is None else term) * factor()
                )
                continue
            word, sums[-1] = words.pop(0), sums[-1] + (term or 0)
            if word == ")":
                return sums
            term = {"+": 1, "−": -1, "±": sign}.get(word)
            sums += [0] * (word == ",")

    return bracket()[0]


def printed_equations(problem):
    """Each as its sides, with the lengths in the table and the sign of the root that is said to be drawn."""
    context = SheetContext(solve(problem), ["equations"])
    section = SHEETS["equations"].section(context)
    table = next(block for block in section.side if isinstance(block, Table))
    known = {context.spell.plain(row[0]): number(row[2]) for row in table.rows if row[2] != "varies"}
    equations, signs, skip = [], [], False
    for block in section.text:
        if isinstance(block, Paragraph):
            words = context.spell.plain(block.words)
            skip = "other assembly" in words
            signs += [1 if "upper" in words else -1] * ("that is drawn" in words)
        elif isinstance(block, Equation) and not skip:
            line = " ".join(
                tokens(
                    piece._replace(text="&") if piece.text == ",    " else piece
                    for piece in in_line(block.formula)
                )
            )
            equations += [
                ([s.split() for s in each.split("=")], len(signs))
                for each in line.split("&")
                if not re.search(r"[|\[]", each)
            ]
    return equations, known | {"j": 1j, "m": 1, "rad": 1, "m/s": 1, "m/s²": 1, "rad/s": 1, "rad/s²": 1}, signs


@pytest.mark.parametrize(
    "text",
    [
        *(
            case_path(name).read_text(encoding="utf-8")
            for name in ("four-bar-crossed", "shaper", "scotch-yoke", "stephenson-triad", "curved-guide")
        ),
        OFFSET_SLOT,
        OFFSET_TRUNNION,
        INCLINED_ENGINE,
    ],
    ids=["crossed", "shaper", "yoke", "triad", "curved", "offset slot", "offset trunnion", "inclined"],
)
def test_every_printed_formula_holds_with_the_printed_values(text):
    equations, known, signs = printed_equations(loads(text))
    for sides, _ in equations:
        # A symbol is first given its printed number, so that its formula is tested against that.
        if len(sides[0]) == 1 and all(
            word[0].isdigit() or word in ("−", "+", "j") or word.startswith(("m", "rad"))
            for word in sides[-1]
        ):
            known.setdefault(sides[0][0], evaluate(sides[-1], known, 1))
    size = max(abs(value) for name, value in known.items() if name.startswith(("r_", "s_")))
    for sides, root in equations:
        sign = signs[min(root, len(signs) - 1)] if signs else 1
        if sides[0][0] not in known and len(sides[0]) == 1:
            known[sides[0][0]] = evaluate(sides[1], known, sign)
        values = [evaluate(side, known, sign) for side in sides]
        rates = [
            abs(known[word]) ** (2 if word[0] == "ω" and "²" in sides[0] else 1)
            for word in sides[0]
            if word[0] in "ωα"
        ]
        gap = abs(values[0] - values[1])
        if any(word[0] == "θ" for word in sides[0]) and "arctan" in sides[1] + ["arctan"] * (
            "atan2" in sides[1]
        ):
            gap = abs(math.remainder(gap, math.tau))
        assert gap <= 3e-3 * max(abs(values[0]), size * max([1, *rates])), sides


def test_freudensteins_constants_and_both_roots():
    """Frame 100, crank 40, coupler 120 and rocker 80 at 40°: the roots by intersecting two circles."""
    form = checked("equations", four_bar_text(100, 40, 120, 80, angle=40)).record.forms[0]
    assert form.constants == pytest.approx((2.5, 1.25, 0.5625))
    diagonal = cmath.rect(40, math.radians(40)) - 100
    spread = math.acos((abs(diagonal) ** 2 + 80**2 - 120**2) / (2 * 80 * abs(diagonal)))
    wanted = sorted((cmath.phase(diagonal) + way * spread) % math.tau for way in (1, -1))
    assert sorted(root[form.follower.angle] % math.tau for root in form.roots) == pytest.approx(wanted)


@pytest.mark.parametrize("seed", range(24))
def test_any_linkage_of_pins_and_sliders(seed):
    text = random_linkage(seed, 4 + 2 * (seed % 4))
    groups, links = checked("equations", text).record.loops.groups, len(loads(text).mechanism.bodies)
    assert sum(len(group.loops) for group in groups) == links // 2 - 1


def test_a_cam_is_refused_with_the_method_that_helps():
    with pytest.raises(NotApplicable, match=r"pins and sliders.*equivalent"):
        solve(load("eccentric-cam")).outcome(EQUATIONS)


def test_a_fraction_too_wide_for_its_column_stays_on_the_page():
    document = solution_document(solve(load(case_path("inverted-slider-crank"))), ["equations"])
    assert audit(pdf_bytes(document)) == []
