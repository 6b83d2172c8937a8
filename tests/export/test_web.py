from itertools import pairwise
from pathlib import Path

import pytest
from playwright.sync_api import expect

from kinedraft.export.web.html import html_bytes
from kinedraft.export.web.step_views import figures_of, stages_of
from kinedraft.export.web.words import markup
from kinedraft.page.document import Document, Sentence
from kinedraft.page.font import load_font
from kinedraft.page.items import Group, Polyline, Run, Tag, shapes
from kinedraft.problem.reader import load
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.solved import solve
from support.cases import case_path
from support.pages import AWKWARD, LINK, crank_and_polygon, sheet, symbol, words

# The layers of the lines that can be seen in the velocity diagram.
VELOCITY_LINES = """[...document.querySelectorAll('[data-view=velocity] line')]
    .filter((line) => line.checkVisibility({visibilityProperty: true})).map((line) => line.classList[0])"""
SENTENCE = "document.querySelector('[aria-current]').innerText"


def bare_crank():
    """Without the centre line and the angle, so that each step has one line."""
    document = crank_and_polygon()
    first, second = document.pages
    *rest, space, velocity = first.items
    space = space._replace(items=(space.items[1], *space.items[3:]))
    return document._replace(pages=(first._replace(items=(*rest, space, velocity)), second))


@pytest.fixture
def show(page, tmp_path):
    def shown(document, width=1280, height=720):
        (tmp_path / "x.html").write_bytes(html_bytes(document))
        page.set_viewport_size({"width": width, "height": height})
        page.goto((tmp_path / "x.html").as_uri())
        page.evaluate("document.fonts.ready.then(() => true)")

    return shown


@pytest.fixture
def crank(page, show):
    show(bare_crank())
    return page


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def box(page, selector):
    return page.locator(selector).first.evaluate("(shape) => shape.getBoundingClientRect().toJSON()")


def test_scripts_become_markup_and_gaps_become_spaces():
    runs = (*symbol(), Run("<b>", 9, 0, 3), Run("2", 9 + load_font().width("<b>", 3), 1, 2))
    stacked = '<span class="stack"><sup>t</sup><sub>BA</sub></span>'
    assert markup(runs, load_font()) == f"<i>a</i>{stacked} &lt;b&gt;<sup>2</sup>"


def test_a_script_keeps_its_own_subscript():
    runs = (Run("v", 0, 0, 3), Run("BB", 1.8, -0.6, 2), Run("4", 4.5, -1, 1.8))
    assert markup(runs, load_font()) == "v<sub>BB<sub>4</sub></sub>"


def test_a_method_with_many_diagrams_shows_the_one_being_drawn():
    def inversion(number):
        return Group("inversions", 1, (Polyline((0j, 50j), LINK, tag=Tag("inversions", number)),))

    steps = tuple(Sentence("inversions", number, words("Fix a link.")) for number in (1, 2, 3, 4))
    document = Document("", [sheet(inversion(1), inversion(2)), sheet(inversion(4))], steps)
    shown = [stage.working for stage in stages_of(document, figures_of(document))]
    assert shown == [(0,), (0,), (1,), (1,), (2,), (0, 1, 2)]


def test_it_loads_nothing_else_and_carries_its_fonts(page, show):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    show(bare_crank())
    assert [url.rsplit("/")[-1] for url in asked if not url.startswith("data:")] == ["x.html"]
    assert page.evaluate("Promise.all([...document.fonts].map((f) => f.load())).then((f) => f.length)") == 3


def test_users_text_stays_text(crank):
    assert (
        crank.evaluate("document.title")
        == crank.evaluate("document.querySelector('h1').innerText")
        == AWKWARD
    )
    assert crank.evaluate(SENTENCE) == AWKWARD


def test_arrow_keys_build_the_construction_line_by_line(crank):
    press(crank, "ArrowRight")
    assert (crank.evaluate(SENTENCE), crank.evaluate(VELOCITY_LINES)) == ("Draw AB.", [])
    press(crank, "ArrowRight")
    assert crank.evaluate(SENTENCE) == "Draw a line perpendicular to AB."
    assert crank.evaluate(VELOCITY_LINES) == ["construction"]
    press(crank, "ArrowRight")
    assert crank.evaluate(VELOCITY_LINES) == ["construction", "result"]
    press(crank, "ArrowLeft")
    assert crank.evaluate(VELOCITY_LINES) == ["construction"]


def test_the_new_line_and_the_link_that_guides_it_are_picked_out(crank):
    press(crank, "ArrowRight", "ArrowRight")
    assert box(crank, ".glow line.guide") == box(crank, "[data-view=space] line.link")
    assert box(crank, ".glow line.new") == box(crank, "[data-view=velocity] line.construction")
    assert box(crank, ".glow line.guide")["width"] > 50
    press(crank, "ArrowRight")
    assert crank.evaluate("document.querySelectorAll('.guide').length") == 0


def test_buttons_slider_and_keys_keep_in_step(crank):
    def position():
        return int(crank.evaluate("document.querySelector('#slider').value"))

    for button, expected in [("back", 0), ("next", 1), ("last", 4), ("next", 4), ("back", 3), ("first", 0)]:
        crank.click(f"#{button}", force=True)
        assert position() == expected
    crank.click("#slider")
    assert crank.evaluate(VELOCITY_LINES) == ["construction"]
    press(crank, "ArrowRight")  # one step, though the slider has the focus
    assert position() == 3
    press(crank, "Home")
    assert "0.8\N{NO-BREAK SPACE}m/s" not in crank.evaluate("document.body.innerText")
    press(crank, "End")
    assert "0.8\N{NO-BREAK SPACE}m/s" in crank.evaluate("document.body.innerText")


@pytest.mark.parametrize(("width", "height"), [(390, 780), (844, 390), (1024, 768), (1920, 1080)])
def test_it_fits_a_phone_and_a_projector(page, show, width, height):
    show(bare_crank(), width, height)
    press(page, "ArrowRight", "ArrowRight")
    for selector in ("[data-view=space]", "[data-view=velocity]", "[aria-current]", "#first", "#last"):
        seen = box(page, selector)
        assert 0 <= seen["left"] < seen["right"] <= width and 0 <= seen["top"] < seen["bottom"] <= height
    assert box(page, "[data-view=velocity]")["width"] > 0.25 * width
    assert page.evaluate("document.documentElement.scrollWidth") <= width


@pytest.mark.parametrize(
    ("case", "methods"),
    [("shaper", ["velocity", "acceleration"]), ("slider-crank-accelerating", ["centres", "klein"])],
)
def test_a_real_solution_shows_each_steps_lines_with_its_sentence(page, show, case, methods):
    document = solution_document(solve(load(case_path(case))), methods)
    show(document, 390, 780)
    drawn = guided = 0
    for number, step in enumerate(document.steps, 1):
        lines = f"[...document.querySelectorAll('[data-stage=\"{number}\"]')].map((s) => +s.dataset.line)"
        for _ in range(max(page.evaluate(lines), default=1)):
            press(page, "ArrowRight")
            guided += page.evaluate("document.querySelector('.guide') !== null")
        letters = "".join(run.text for run in step.runs)
        assert sorted("".join(page.evaluate(SENTENCE).split())) == sorted("".join(letters.split()))
        seen = page.evaluate(
            f"[...document.querySelectorAll('[data-stage=\"{number}\"]')]"
            ".map((shape) => shape.checkVisibility({visibilityProperty: true}))"
        )
        assert all(seen)
        drawn += bool(seen)
    assert drawn > len(document.steps) / 2
    assert guided or "velocity" not in methods


@pytest.fixture
def four_bar(page, show):
    show(solution_document(solve(load(case_path("four-bar")))), 390, 780)
    return page


def test_one_click_adds_one_line(four_bar):
    count = """[...document.querySelectorAll('[data-view=acceleration] line:not(.later, .leader)')]
        .filter((line) => line.dataset.stage).length"""
    press(four_bar, "End")
    counts = [four_bar.evaluate(count)]
    while counts[-1] and len(counts) < 40:
        press(four_bar, "ArrowLeft")
        counts.append(four_bar.evaluate(count))
    assert counts[0] >= 8
    assert {before - after for before, after in pairwise(counts)} == {0, 1}


def clicks_of(document, view):
    """What each click adds to a diagram, in order."""
    order = {(step.method, step.number): index for index, step in enumerate(document.steps)}
    added = {}
    for shape in shapes(figure.group for figure in figures_of(document) if figure.group.view == view):
        added.setdefault((order.get(shape.tag[:2], -1), shape.tag.line), []).append(shape)
    return [added[click] for click in sorted(added)]


@pytest.mark.parametrize("name", ["crank-rocker", "whitworth", "stephenson-six-bar", "hydraulic-boom"])
def test_no_click_adds_two_links_or_two_sides_of_a_plate(name):
    clicks = clicks_of(solution_document(solve(load(name)), ["space"]), "space")
    bars = [[s for s in click if isinstance(s, Polyline) and s.pen == LINK] for click in clicks]
    assert sum(map(len, bars)) >= 3
    assert max(sum(len(bar.points) - 1 for bar in click) for click in bars) == 1


def test_links_appear_in_the_order_that_they_are_found_and_each_block_after_them():
    clicks = clicks_of(solution_document(solve(load("whitworth")), ["space"]), "space")
    links = dict.fromkeys(s.tag.link for click in clicks for s in click if s.pen.layer == "link")
    assert [link for link in links if link not in ("", "ground")] == [
        "AB",
        "OB",
        "slider B",
        "CR",
        "slider R",
    ]


def test_a_details_circle_appears_with_the_first_thing_in_it():
    path = Path(__file__).parents[1] / "unseen" / "long-coupler.toml"
    document = solution_document(solve(load(path, ["sheet.velocity_scale=1 mm = 0.005 m/s"])), ["velocity"])
    first, *later = clicks_of(document, "velocity-detail")
    ring = next(shape for shape in first if shape.tag.ring)
    assert any(not shape.tag.ring and shape.pen.layer != "caption" for shape in first)
    assert later
    on_the_diagram = {s.tag for click in clicks_of(document, "velocity") for s in click if s.tag.ring}
    assert ring.tag in on_the_diagram


def test_a_tap_enlarges_a_diagram_until_its_lettering_can_be_read(four_bar):
    four_bar.click("figure.space")
    millimetres = four_bar.evaluate("document.querySelector('figure.space svg').viewBox.baseVal.width")
    # Lettering is 2.5 mm or more, and 14 pixels is a phone's usual size.
    assert 2.5 * box(four_bar, "figure.space")["width"] / millimetres >= 14
    assert four_bar.evaluate("document.documentElement.scrollWidth") <= 390
    four_bar.click("#whole")
    assert box(four_bar, "figure.space")["width"] <= 390


def test_it_has_the_tables_of_the_printed_sheet():
    solved = solve(load(case_path("four-bar")))
    page = html_bytes(solution_document(solved, ["acceleration", "mobility", "extremes"])).decode()
    for heading in ("Components of acceleration", "Joints", "Positions"):
        assert f'<h3>{heading}</h3><div class="table">' in page


def test_play_runs_the_mechanism_with_its_polygons_and_leaves_the_steps_as_they_were(page, show):
    show(solution_document(solve(load(case_path("shaper")))))
    press(page, "ArrowRight", "ArrowRight")
    page.get_by_role("button", name="Play").click()
    expect(page.locator("#reading")).not_to_contain_text("= 30°")
    press(page, "Home")
    expect(page.locator("#reading")).to_have_text("θAB = 30°")
    # The ram's speed in tests/cases/shaper.json.
    expect(page.locator(".graphs")).to_contain_text("vD = 0.651 m/s")
    # The crank turns clockwise, a degree to a frame.
    page.locator("#scrubber").fill("30")
    expect(page.locator("#reading")).to_have_text("θAB = 0°")
    pivot, pin = (box(page, f"#drawing .pin[data-name={point}]") for point in "AB")
    assert pin["top"] == pytest.approx(pivot["top"], abs=0.1) and pin["left"] > pivot["left"] + 30
    level = page.locator(".diagram .absolute").first.get_attribute("d")
    scales = page.locator(".diagram .scale-bar").evaluate_all("(bars) => bars.map((bar) => bar.outerHTML)")
    press(page, "PageDown")
    assert page.locator(".diagram .absolute").first.get_attribute("d") != level
    assert (
        page.locator(".diagram .scale-bar").evaluate_all("(bars) => bars.map((bar) => bar.outerHTML)")
        == scales
    )
    press(page, "Escape")
    assert page.input_value("#slider") == "2"
    expect(page.locator("#motion")).to_be_hidden()


def test_a_question_has_no_frames_to_give_its_answers_away():
    assert b"addMotion" not in html_bytes(question_document(solve(load(case_path("shaper"))), True))
