"""Sizes, speeds and loads that are written "?", found from the motion under [given]."""

import csv
import math
import random
import re
import subprocess
import sys

import pytest

import kinedraft as api
from kinedraft.errors import InputError
from kinedraft.export.save import save
from kinedraft.problem.reader import loads
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.catalogue import SYNTHESIS
from kinedraft.solution.solved import solve
from support.command import kinedraft
from support.pdf_reader import read_pdf

UNKNOWN = '"?"'


def engine(given, crank=UNKNOWN, rod=UNKNOWN, offset=UNKNOWN, drive="", more=""):
    return f"""ground = {{ O = [0, 0] }}
        links = {{ OC = {crank}, CP = {rod} }}
        sliders.P = {{ through = "O", offset = {offset} }}
        given = {{ {given} }}
        drive = {{ link = "OC"{drive} }}
        {more}"""


def four_bar(given, crank=UNKNOWN, rod=UNKNOWN, frame=UNKNOWN, arm=80, more=""):
    return f"""ground = {{ A = [0, 0], D = [{frame}, 0] }}
        links = {{ AB = {crank}, BC = {rod}, DC = {arm} }}
        given = {{ {given} }}
        drive = {{ link = "AB" }}
        {more}"""


def shaper(given, frame=UNKNOWN, crank=UNKNOWN, arm=UNKNOWN, guide=412, rod=300, drive=""):
    return f"""ground = {{ O = [0, 0], A = [0, {frame}] }}
        links = {{ AB = {crank}, OC = {arm}, CD = {rod} }}
        sliders = {{ B = {{ on = "OC" }}, D = {{ through = [0, {guide}] }} }}
        given = {{ {given} }}
        drive = {{ link = "AB"{drive} }}"""


def synthesis(text):
    outcome = solve(loads(text)).outcome(SYNTHESIS)
    assert [check.quantity for check in outcome.checks if not check.ok] == []
    return outcome.json["synthesis"]


def ratio(lead):
    return (math.pi + lead) / (math.pi - lead)


def engine_motion(crank, rod, offset):
    far, near = rod + crank, rod - crank
    stroke = math.sqrt(far**2 - offset**2) - math.sqrt(near**2 - offset**2)
    return f"stroke = {stroke!r}, time_ratio = {ratio(math.asin(offset / near) - math.asin(offset / far))!r}"


def rocker_motion(crank, rod, frame, arm):
    def corners(first, second, opposite):
        return math.acos((first**2 + second**2 - opposite**2) / (2 * first * second))

    far, near = rod + crank, rod - crank
    swing = math.degrees(corners(frame, arm, far) - corners(frame, arm, near))
    lead = abs(corners(far, frame, arm) - corners(near, frame, arm))
    return f"swing = {swing!r}, time_ratio = {ratio(lead)!r}"


def solutions(data):
    return [[1000 * value for value in each.values()] for each in (data["unknowns"], *data["others"])]


@pytest.mark.parametrize("known", ["crank", "rod", "offset"])
def test_an_offset_slider_crank_is_constructed_from_any_one_size(known):
    chance = random.Random(known)
    for _ in range(3):
        crank, rod = chance.uniform(20, 60), chance.uniform(90, 300)
        sizes = {"crank": crank, "rod": rod, "offset": chance.uniform(0.05, 0.95) * (rod - crank)}
        data = synthesis(engine(engine_motion(**sizes), **{known: sizes[known]}))
        assert data["found_by"] == "construction"
        assert solutions(data)[0] == pytest.approx([size for name, size in sizes.items() if name != known])


@pytest.mark.parametrize("known", ["crank", "rod", "frame"])
@pytest.mark.parametrize("lengths", [(150, 40, 150), (120, 35, 85), (60, 45, 90), (95, 25, 50)])
def test_a_crank_rocker_is_among_those_constructed_from_its_own_motion(known, lengths):
    sizes = dict(zip(("frame", "crank", "rod"), lengths, strict=True))
    data = synthesis(four_bar(rocker_motion(**sizes, arm=80), **{known: sizes[known]}))
    assert data["found_by"] == "construction"
    assert pytest.approx([size for name, size in sizes.items() if name != known]) in solutions(data)


@pytest.mark.parametrize(
    ("text", "sizes"),
    [
        (shaper("time_ratio = 2, stroke = 400", frame=250), [125, 400]),
        (shaper("return_angle = 120, stroke = 400", crank=125), [250, 400]),
        (shaper("stroke = 300", frame=250, arm=450), [250 / 3]),
        (shaper('time_ratio = "2:1", stroke = 200', frame=50, guide=0), [100, 100]),
        (shaper("time_ratio = 2, stroke = 200", crank=75, guide=0), [37.5, 100]),
        (four_bar("swing = 60, time_ratio = 1", frame=math.sqrt(14800)), [40, 100]),
    ],
)
def test_textbook_designs(text, sizes):
    data = synthesis(text)
    assert data["found_by"] == "construction"
    assert solutions(data)[0] == pytest.approx(sizes)


def test_the_sizes_come_from_the_instruments():
    solved = solve(loads(engine(engine_motion(60, 210, 45), offset=45)))
    for row in solved.outcome(SYNTHESIS).results:
        actions = {solved.board.steps[ref].instrument.action for ref in solved.board.leading_to([row.ref])}
        assert {"protractor", "compass", "intersect", "measure"} <= actions


# At 90° the piston has the crank pin's speed, and the crank's torque is the force times its length.
SQUARE = {"crank": 100, "rod": 400, "offset": 0}


@pytest.mark.parametrize(
    ("text", "unknowns"),
    [
        (engine("stroke = 200", rod='"4*OC"', offset=0), {"OC": 0.1}),
        (engine("stroke = 200", rod=400, offset=0), {"OC": 0.1}),
        (engine(f"{engine_motion(60, 210, 45)}, mu_min = 60"), {"OC": 0.06, "CP": 0.21, "offset_P": 0.045}),
        (
            engine('v_P = "3 m/s to the right"', **SQUARE, drive=', angle = 90, speed = "?"'),
            {"omega_OC": -30},
        ),
        (engine('max_a_P = "50 m/s^2"', **SQUARE, drive=', speed = "? rpm"'), {"omega_OC": 20}),
        (engine("omega_CP = 0", **SQUARE, drive=', angle = "?", speed = "9 rpm"'), {"theta_OC": 90}),
        (
            engine(
                'T_drive = "50 N m"',
                **SQUARE,
                drive=", angle = 90",
                more='loads = [{ at = "P", force = "? left" }]',
            ),
            {"force_P": 500},
        ),
    ],
)
def test_other_unknowns_are_found_by_search(text, unknowns):
    data = synthesis(text)
    assert (data["found_by"], data["unknowns"]) == ("search", pytest.approx(unknowns))


def test_a_search_finds_what_the_construction_leaves():
    given = 'time_ratio = 2, stroke = 400, cutting_time = "2 s"'
    data = synthesis(shaper(given, frame=250, drive=', speed = "? cw"'))
    assert data["found_by"] == "construction and search"
    assert data["unknowns"]["omega_AB"] == pytest.approx(math.tau / 3)


def test_the_line_that_the_notice_quotes_chooses_the_other_solution():
    text = four_bar(rocker_motion(40, 150, 150, 80), frame=150)
    solved, data = solve(loads(text)), synthesis(text)
    line = re.search("put (.*) under", next(notice for notice in solved.notices if "also by" in notice))[1]
    other = f"{text}\nnear = {{ {line} }}"
    assert synthesis(other)["unknowns"] == pytest.approx(data["others"][0])
    assert not any("also by" in notice for notice in solve(loads(other)).notices)


@pytest.mark.parametrize("near", ["y_A = -200", "A = [0, -200]", "y_B = -300"])
def test_near_names_an_unknown_its_point_or_any_quantity(near):
    text = f"""ground = {{ O = [0, 0], A = [0, "?"] }}
        links = {{ AB = 125, OB = "slotted" }}
        given = {{ time_ratio = 2 }}
        drive = {{ link = "AB", angle = 0 }}
        near = {{ {near} }}"""
    assert synthesis(text)["unknowns"] == pytest.approx({"y_A": -0.25})


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (engine("stroke = 100"), "3 unknowns .* but 1 condition. Add 2 more under .* such as time_ratio"),
        (engine("stroke = 100, time_ratio = 2", rod=200, offset=0), "Leave out 1 of them"),
        (engine("stroke = 100", **SQUARE), 'there is no "\\?"'),
        # The limit is the stroke over tan 36°.
        (engine("stroke = 50, time_ratio = 1.5", offset=200), "offset must be less than 68.82 mm"),
        (engine("stroke = 50, time_ratio = 0.5", offset=20), "write 2"),
        (engine("stroke = 200, time_ratio = 1", offset=0), "do not settle CP"),
        (engine("cutting_angle = 200, time_ratio = 1.25", offset=20), "say the same thing"),
        (engine("time_ratio = 2.9", crank=50, rod=200), "The nearest is time_ratio = 1\\."),
        (engine('v_P = "4 m/s up"', **SQUARE, drive=', angle = 40, speed = "?"'), "at right angles"),
        (shaper("stroke = 950", frame=250, arm=450), "less than twice OC"),
        (engine("stroke = 1", **SQUARE).replace("offset = 0", 'angle = "?"'), "cannot stand for this"),
    ],
)
def test_conditions_that_do_not_settle_the_unknowns_are_refused(text, words):
    with pytest.raises(InputError, match=words):
        solve(loads(text))


def test_a_statement_quotes_each_condition_in_its_own_unit():
    text = 'text = "{given.swing}, {given.time_ratio}, {links.AB}"\n'
    assert loads(text + four_bar("swing = 40, time_ratio = 1.2", frame=135)).text == "40°, 1.2, ?"


def printed(path):
    return " ".join(" ".join(page.text for page in read_pdf(path)).split())


def test_the_sheet_gives_the_class_and_the_transmission_angles(tmp_path):
    (problem := tmp_path / "rocker.toml").write_text(
        four_bar(rocker_motion(40, 150, 150, 80), frame=150), "utf-8"
    )
    assert kinedraft("draw", problem, "-o", tmp_path / "sheet.pdf").status == 0
    words = printed(tmp_path / "sheet.pdf")
    least = math.degrees(math.acos((150**2 + 80**2 - 110**2) / (2 * 150 * 80)))
    assert "crank-rocker" in words
    assert f"from {least:.1f}°" in words


@pytest.mark.parametrize(
    ("make", "values"),
    [
        (lambda k: shaper(f"time_ratio = {k}, stroke = 400", frame=250), ("1.9", "2.1")),
        (lambda k: engine(f"time_ratio = {k}, stroke = 50", crank=24), ("1.2", "1.21")),
        (
            lambda v: engine(f'v_P = "{v} m/s"', **SQUARE, drive=', angle = 50, speed = "? cw"'),
            ("3.01", "3.02"),
        ),
    ],
)
def test_a_question_prints_no_number_that_depends_on_an_unknown(make, values, tmp_path):
    numbers = []
    for value in values:
        save(question_document(solve(loads(make(value)))), tmp_path / "question.pdf", 100, [])
        words = printed(tmp_path / "question.pdf")
        assert "?" in words
        numbers.append(set(re.findall(r"\d+(?:\.\d+)?", words)) - {value})
    assert numbers[0] == numbers[1]
    assert ("Not to scale" in words) == ("time ratio" in words)


def test_an_exam_varies_what_is_given_and_marks_its_own_key(tmp_path):
    text = shaper("time_ratio = 2, stroke = 400", frame=250, drive=', speed = "30 rpm"')
    (problem := tmp_path / "shaper.toml").write_text(f'{text}\nvary."given.stroke" = [380, 420]', "utf-8")
    assert kinedraft("exam", problem, "-n", 2, "-o", tmp_path / "exam").status == 0
    with (key := tmp_path / "exam" / "key.csv").open(encoding="utf-8-sig") as file:
        assert sorted(float(row["OC (mm)"]) for row in csv.DictReader(file)) == [380, 420]
    assert "2 with full marks" in kinedraft("check", tmp_path / "exam", key).out


def test_a_sweep_is_of_the_mechanism_found(tmp_path):
    (problem := tmp_path / "engine.toml").write_text(engine("stroke = 200", rod=400, offset=0), "utf-8")
    travel = api.sweep(problem).sliders["P"].position
    assert travel.max() - travel.min() == pytest.approx(0.2)


def test_a_file_without_unknowns_loads_none_of_this():
    code = "import sys, kinedraft; kinedraft.solve('whitworth').to_dict(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert re.findall(r"kinedraft\S*(?:synthesis|sizing|unknowns|peaks)", loaded) == []
