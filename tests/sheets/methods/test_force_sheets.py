"""The pages of a force analysis."""

from pathlib import Path

import pytest

from kinedraft.export.pdf import pdf_bytes
from kinedraft.page.items import CircleShape, Polyline, groups, shapes
from kinedraft.problem.reader import load, loads
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.drawing.figure import PIN
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.solved import solve
from support.audit import audit
from support.sheets import texts, words

FOLDER = Path(__file__).parents[2] / "forces"


def document(name, *overrides):
    return solution_document(solve(load(FOLDER / f"{name}.toml", overrides)))


@pytest.mark.parametrize(
    ("name", "methods"),
    [
        ("boom-load", '["forces", "lever"]'),
        ("four-bar-inertia", '["forces"]'),
        ("triad-load", '["forces"]'),
        ("shaper-cutting", '["forces", "lever"]'),
        ("engine-rod-inertia", '["klein", "forces"]'),
    ],
)
def test_nothing_touches_and_nothing_is_left_unlabelled(name, methods):
    drawn = document(name, f"methods={methods}")
    assert [str(finding) for finding in audit(pdf_bytes(drawn))] == []
    assert not drawn.notices


def test_every_step_is_printed_once_and_in_order():
    numbers = [step.number for step in document("shaper-cutting").steps if step.method == "forces"]
    assert numbers == list(range(1, len(numbers) + 1))
    assert len(numbers) > 9


def test_an_engine_shows_the_series_beside_the_exact_values():
    text = words(document("engine-vertical"))
    assert all(number in text for number in ("2957", "2962", "two-term"))


def test_a_question_gives_the_loads_and_no_answer():
    text = words(question_document(solve(load(FOLDER / "four-bar-static.toml"))))
    assert text.count("120 N") == 2  # in the statement, and on the figure
    assert "1.77" not in text


def test_the_working_of_a_sheet_in_feet_can_be_multiplied_out():
    weighed = 'masses.OT={mass="3220 lb", centre="B"}', 'gravity="32.2 ft/s^2"'
    text = words(document("boom-load", "units=ft", *weighed)).replace("\u00a0", " ")
    assert "100.1 slug" in text
    assert "divided by 32.17" in text


def test_a_short_side_of_a_polygon_is_enlarged():
    assert "Force polygon, detail" in words(document("engine-vertical"))
    assert "Force polygon, detail" not in words(document("slider-crank-static"))


def test_a_triad_is_drawn_apart_and_then_as_one_body():
    text = words(document("triad-load"))
    assert (
        text.index("Free bodies: links 3") < text.index("Free body: links 4") < text.index("Force polygon: ")
    )


def test_the_space_diagram_carries_the_loads_and_the_free_bodies_follow_on_its_page():
    drawn = document("slider-crank-static")
    first = words(drawn._replace(pages=drawn.pages[:1]))
    assert all(part in first for part in ("(a) Space diagram", "FL =", "(b) Free bodies"))
    assert ") Loads" not in words(drawn)


def test_many_arms_about_an_assur_point_are_drawn_link_by_link():
    masses = [
        f'masses.{link}={{mass="2 kg", centre="{link[1]}", gyration=40}}' for link in ("AB", "BC", "PC")
    ]
    drawn = document("triad-load", *masses, "gravity=true", "drive.speed=200 rpm", 'methods=["forces"]')
    assert words(drawn).count("Arms about") == 4
    assert "Arms about" not in words(document("triad-load"))


def test_a_three_force_link_is_not_shrunk_to_join_the_first_page():
    problem = """
        ground = { A = [0, 0], D = [350, 0] }
        links = { AB = 120, BC = 330, DC = 230 }
        points.E = { on = "BC", along = 200 }
        loads = [{ at = "E", force = "600 N", angle = 240 }]
        drive = { link = "AB", angle = 115 }
        near.C = [260, 210]
    """
    pages = solution_document(solve(loads(problem))).pages
    drawn = (group for page in pages for group in groups(page.items))
    bodies = next(group for group in drawn if "bodies" in group.view)
    assert 0.330 / bodies.scale >= 30


PRESS = """
methods = ["lever"]
ground.O = [0, 0]
links = {{OA = 100, AB = 380}}
sliders.B = {{through = "O"}}
loads = [{{at = "B", force = "3 kN", angle = 180}}]
drive = {{link = "OA", angle = 50, speed = "12 rad/s {sense}"}}
"""


@pytest.mark.parametrize("sense", ["cw", "ccw"])
def test_the_drive_turns_the_lever_against_its_load(sense):
    drawn = solution_document(solve(loads(PRESS.format(sense=sense))))
    lever = list(
        shapes(next(g for page in drawn.pages for g in groups(page.items) if g.view == "lever").items)
    )
    pole = next(s.centre for s in lever if isinstance(s, CircleShape) and s.radius == PIN)
    arrows = [s.points for s in lever if isinstance(s, Polyline) and s.pen.layer == "result" and not s.closed]
    first, second = (((head - tail) / (tail - pole)).imag for tail, head in arrows)
    assert first * second < 0
    assert "3 kN" in " ".join(texts(next(groups(drawn.pages[0].items)).items)).replace(
        "\N{NO-BREAK SPACE}", " "
    )
