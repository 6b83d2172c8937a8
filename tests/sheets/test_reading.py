"""The audit of what a student reads: it finds each fault, and problems of every method have none."""

from pathlib import Path

import pytest

from kinedraft.course.handout import make_handout
from kinedraft.page.items import Arc, Group, Pen, Polyline, Tag, groups, shapes
from kinedraft.problem.reader import load
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.solved import solve
from support.audit_reading import (
    NO_POLYGON,
    audit_reading,
    bad_words,
    half_empty_pages,
    stray_arrows,
    stray_lengths,
    wrong_sums,
)
from support.sheets import drawn, texts, words

UNSEEN = Path(__file__).parent.parent / "unseen"


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("v = 18.8 rad/s × 180 mm = 3.39 m/s.", False),
        ("v = 18.85 rad/s × 0.18 m = 3.39 m/s.", True),
        ("a = (12.6 rad/s)² × 0.04 m = 6.32 m/s²", False),
        ("a = (12.57 rad/s)² × 0.04 m = 6.32 m/s²", True),
        ("ω = 2π × 120/60 = 12.5 rad/s ↻.", False),
        ("MA = 1.5 in × sin 65.81° ÷ 1.492 in = 0.917, so", True),
        ("MA = 1.5 in × sin 65.81° ÷ 1.49 in = 0.917, so", False),
    ],
)
def test_a_sum_is_done_again(text, holds):
    assert (not list(wrong_sums(text))) == holds


def test_a_length_must_come_from_somewhere():
    step = "ω = 0.45 m/s ÷ 0.3124 m = 1.44 rad/s."
    assert list(stray_lengths("AB = 100 mm.", [step]))
    assert not list(stray_lengths("AB = 100 mm.", ["OB measures 312 mm.", step]))


@pytest.mark.parametrize(
    "text",
    [
        "50.0 mm12.5 mm",
        "The w1 rolls",
        "0.2 m/s ↗ and",
        "5 rpm anticlockwise",
        "about O. the coupler BC (150 mm)",
        "OB scales 312 mm",
        "From r draw rz = 0.0106 mm",
        "320° clockwise from the +x axis",
    ],
)
def test_bad_words_are_found(text):
    assert bad_words(text, american=True)


@pytest.mark.parametrize(("start", "fault"), [(-0.3, None), (0.3, "floats"), (1.3, "touches CD")])
def test_the_drives_arrow_crosses_its_own_link_alone(start, fault):
    links = [
        Polyline((0j, end), Pen("link", 0.7), tag=Tag(link=name)) for name, end in (("AB", 30), ("CD", 30j))
    ]
    arrow = Arc(0j, 15, start, 0.8, Pen("drive", 0.35), Tag(link="AB"))
    found = " ".join(stray_arrows(Group("space", 1, (*links, arrow))))
    assert fault in found if fault else not found


@pytest.mark.parametrize(
    "name",
    [
        *(
            "bell-crank-brake",
            "centres-four-bar",
            "feed-pump",
            "flat-tappet",
            "jaw-crusher",
            "klein-rod-point",
        ),
        *(
            "loader-arm",
            "offset-compressor",
            "plate-on-three-links",
            "screen-design",
            "shaper-return",
            "sliding-rod",
            "vee-twin",
            "wiper",
        ),
    ],
)
def test_a_solution_can_be_followed(name):
    problem = load(UNSEEN / f"{name}.toml")
    assert audit_reading(solution_document(solve(problem)), problem.sheet.notation == "american") == []


def test_stages_show_the_mechanism_on_pages_that_are_filled():
    pages = make_handout([load("slotted-lever")], "Shaper", stages=True).document.pages
    views = [group.view for page in pages for group in groups(page.items)]
    assert (
        views.count("mechanism-stage")
        == views.count("velocity-stage") + views.count("acceleration-stage")
        > 0
    )
    assert half_empty_pages(pages[1:-1]) == []
    assert half_empty_pages(pages[:1])  # the contents


def test_a_few_steps_between_two_methods_get_no_page_of_their_own():
    problem = load(UNSEEN / "punch.toml", ['methods=["transmission", "inversions"]'])
    document = solution_document(solve(problem))
    assert half_empty_pages(document.pages[:-1]) == []
    assert "Transmission angle First draw the linkage" in words(document)


def test_steps_that_overflow_the_side_column_get_no_page_of_their_own():
    assert (
        half_empty_pages(solution_document(solve(load("epicyclic-train")), ["equivalent"]).pages[:-1]) == []
    )


def test_the_side_column_saves_a_page_of_a_few_lines():
    assert half_empty_pages(drawn("stephenson-six-bar").pages) == []


def test_steps_that_go_on_over_several_sheets_stay_in_order():
    document = drawn("shaper-forces")
    assert half_empty_pages(document.pages[:-1]) == []
    assert words(document).index("The weights are") < words(document).index("as free bodies")
    assert "link slider" not in words(document)


def space_of(document):
    return list(shapes(next(g for g in groups(document.pages[0].items) if g.view == "space").items))


def test_a_crank_that_cannot_turn_fully_has_only_its_arc():
    # BD can be 80 + 50 at most, so cos θ = (100² + 45² − 130²)/(2 × 100 × 45) and θ = ±122.8°.
    sizes = (
        "ground.D=[100, 0]",
        "links.AB=45",
        "links.BC=80",
        "links.DC=50",
        "near.C=[100, 50]",
        "methods=space",
    )
    (arc,) = (s for s in space_of(drawn("four-bar", *sizes)) if s.pen.layer == "centre")
    assert (arc.start, arc.start + arc.sweep) == pytest.approx((-2.143, 2.143), abs=0.02)


def test_a_bent_lever_has_two_arms_and_no_plate():
    lever = [
        s
        for s in space_of(solution_document(solve(load(UNSEEN / "bell-crank-brake.toml"))))
        if s.tag.link == "QB"
    ]
    assert [len(s.points) for s in lever if s.pen.width == 0.7] == [2, 2]


def unseen(name):
    return solution_document(solve(load(UNSEEN / f"{name}.toml")))


def test_a_speed_stands_at_the_end_of_its_arrow_rather_than_on_a_leader():
    assert not [
        s for s in space_of(unseen("double-crank")) if isinstance(s, Polyline) and s.pen.layer == "leader"
    ]


def test_a_plate_hides_no_position_of_the_linkage():
    (diagram,) = (group for group in groups(unseen("stirrer").pages[0].items) if group.view == "loci")
    plate = next(iter(shapes(diagram.items)))
    assert plate.fill
    assert len(plate.points) == 3


def test_a_table_that_must_break_leaves_no_row_alone():
    lines = texts(unseen("klein-petrol").pages[0].items)
    last_heads = max(k for k, line in enumerate(lines) if line == "value")
    assert sum("m/s" in line for line in lines[last_heads:]) >= 3


def test_a_length_too_short_to_see_is_not_listed_as_drawn():
    # a_C is 0.00489 m/s², and 1 mm stands for about 0.1 m/s².
    assert "aC 0.00489 m/s²" in words(unseen("pushed-roller"))


def test_the_cycle_is_plotted_against_the_angle_that_the_problem_uses():
    # The piston is at the top of its stroke, 60 + 210 mm from the shaft, at top dead centre.
    assert "highest sP 270 mm 0°" in words(solution_document(solve(load(UNSEEN / "feed-pump.toml"))))


def test_a_direction_keeps_its_angle_in_a_narrow_column():
    assert bad_words(words(drawn("hydraulic-boom"))) == []


def test_a_direction_reads_the_same_in_the_statement_and_the_working():
    text = words(drawn("four-bar", "drive.angle=300", "methods=equations"))
    assert text.count("300°") >= 2
    assert "−60°" not in text


@pytest.mark.parametrize(
    ("template", "method"), [("eccentric-cam", "equivalent"), ("toggle-press", "transmission")]
)
def test_a_polygon_that_the_steps_quote_is_drawn(template, method):
    document = solution_document(solve(load(template)), [method])
    assert audit_reading(document) == []
    polygons = ("velocity", "acceleration")
    bare = [
        page._replace(items=tuple(item for item in page.items if getattr(item, "view", "") not in polygons))
        for page in document.pages
    ]
    assert NO_POLYGON in [finding.kind for finding in audit_reading(document._replace(pages=bare))]


def test_an_image_has_the_operands_of_its_ratio():
    assert "= OG/OC = 260 mm ÷ 520 mm = 0.500." in words(drawn("shaper-forces", "methods=velocity"))


def test_kleins_approximation_has_its_operands():
    sizes = "links.OC=100", "links.CP=400", "drive.angle=30", "drive.speed=10 rad/s ccw", "methods=klein"
    # 0.1 × 10 × (0.5 + 0.866/8)
    assert "(sin 30° + sin 60° ÷ (2 × 4)) = 0.608 m/s" in words(
        solution_document(solve(load("slider-crank", sizes)))
    )


def test_each_line_through_centres_has_a_click_of_its_own():
    page = solution_document(solve(load(UNSEEN / "centres-six-bar.toml"))).pages[0]
    diagram = next(group for group in groups(page.items) if group.view == "centres")
    ruled = [s.tag for s in shapes(diagram.items) if isinstance(s, Polyline) and s.tag.guide]
    assert len({tag._replace(guide="") for tag in ruled}) == len(ruled) > 2


def test_a_question_on_components_suggests_a_scale_of_velocities():
    problem = load(UNSEEN / "shaper-slip.toml")
    assert "Scale of velocities" in words(question_document(solve(problem)))


DESIGN = """
ground = { A = [0, 0], D = [200, 0] }
links = { AB = "?", BC = "?", DC = 120 }
given = { time_ratio = 1.2, swing = 50 }
drive.link = "AB"
"""


def test_steps_that_stop_before_another_figure_say_so():
    first, second = (" ".join(texts(page.items)) for page in drawn(DESIGN).pages)
    assert "The steps continue after the figure, on sheet 2." in first.replace("\u00a0", " ")
    assert "Steps, continued" in second
