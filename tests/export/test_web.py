from itertools import pairwise

import pytest

from kinedraft.export.web.html import html_bytes
from kinedraft.export.web.step_views import figures_of, stages_of
from kinedraft.export.web.words import markup
from kinedraft.page.document import Document, Sentence
from kinedraft.page.font import load_font
from kinedraft.page.items import Group, Polyline, Run, Tag
from kinedraft.problem.reader import load
from kinedraft.sheets.document import solution_document
from kinedraft.solution.solved import solve
from support.browser import Browser, chromium
from support.cases import case_path
from support.pages import AWKWARD, LINK, crank_and_polygon, sheet, symbol, words

# The layers of the lines that can be seen in the velocity diagram.
VELOCITY_LINES = """[...document.querySelectorAll('[data-view=velocity] line')]
    .filter((line) => line.checkVisibility({visibilityProperty: true})).map((line) => line.classList[0])"""
SENTENCE = "document.querySelector('[aria-current]').innerText"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not chromium():
        pytest.skip("chromium is not on PATH, so the page to step through is not tried in a browser")
    with Browser(tmp_path_factory.mktemp("profile")) as started:
        yield started


@pytest.fixture
def page(browser, tmp_path):
    path = tmp_path / "x.html"
    path.write_bytes(html_bytes(crank_and_polygon()))
    browser.open(path)
    yield browser
    assert browser.heard("Runtime.exceptionThrown") == []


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


def test_it_loads_nothing_else_and_carries_its_fonts(page):
    asked = [event["request"]["url"] for event in page.heard("Network.requestWillBeSent")]
    assert [url.rsplit("/")[-1] for url in asked if not url.startswith("data:")] == ["x.html"]
    assert page.value("Promise.all([...document.fonts].map((f) => f.load())).then((f) => f.length)") == 3


def test_users_text_stays_text(page):
    assert page.value("document.title") == page.value("document.querySelector('h1').innerText") == AWKWARD
    assert page.value(SENTENCE) == AWKWARD


def test_arrow_keys_build_the_construction_line_by_line(page):
    page.press("ArrowRight")
    assert (page.value(SENTENCE), page.value(VELOCITY_LINES)) == ("Draw AB.", [])
    page.press("ArrowRight")
    assert page.value(SENTENCE) == "Draw a line perpendicular to AB."
    assert page.value(VELOCITY_LINES) == ["construction"]
    page.press("ArrowRight")
    assert page.value(VELOCITY_LINES) == ["construction", "result"]
    page.press("ArrowLeft")
    assert page.value(VELOCITY_LINES) == ["construction"]


def test_the_new_line_and_the_link_that_guides_it_are_picked_out(page):
    page.press("ArrowRight", "ArrowRight")
    assert page.box(".glow line.guide") == page.box("[data-view=space] line.link")
    assert page.box(".glow line.new") == page.box("[data-view=velocity] line.construction")
    assert page.box(".glow line.guide")["width"] > 50
    page.press("ArrowRight")
    assert page.value("document.querySelectorAll('.guide').length") == 0


def test_buttons_slider_and_keys_keep_in_step(page):
    def position():
        return int(page.value("document.querySelector('#slider').value"))

    for button, expected in [("back", 0), ("next", 1), ("last", 4), ("next", 4), ("back", 3), ("first", 0)]:
        page.click(f"#{button}")
        assert position() == expected
    page.click("#slider", across=0.5)
    assert page.value(VELOCITY_LINES) == ["construction"]
    page.press("ArrowRight")  # one step, though the slider has the focus
    assert position() == 3
    page.press("Home")
    assert "0.8\N{NO-BREAK SPACE}m/s" not in page.value("document.body.innerText")
    page.press("End")
    assert "0.8\N{NO-BREAK SPACE}m/s" in page.value("document.body.innerText")


@pytest.mark.parametrize(("width", "height"), [(390, 780), (844, 390), (1024, 768), (1920, 1080)])
def test_it_fits_a_phone_and_a_projector(page, tmp_path, width, height):
    page.open(tmp_path / "x.html", width, height)
    page.press("ArrowRight", "ArrowRight")
    for selector in ("[data-view=space]", "[data-view=velocity]", "[aria-current]", "#first", "#last"):
        box = page.box(selector)
        assert 0 <= box["left"] < box["right"] <= width and 0 <= box["top"] < box["bottom"] <= height
    assert page.box("[data-view=velocity]")["width"] > 0.25 * width
    assert page.value("document.documentElement.scrollWidth") <= width


@pytest.mark.parametrize(
    ("case", "methods"),
    [("shaper", ["velocity", "acceleration"]), ("slider-crank-accelerating", ["centres", "klein"])],
)
def test_a_real_solution_shows_each_steps_lines_with_its_sentence(browser, tmp_path, case, methods):
    document = solution_document(solve(load(case_path(case))), methods)
    (tmp_path / "x.html").write_bytes(html_bytes(document))
    browser.open(tmp_path / "x.html", 390, 780)
    drawn = guided = 0
    for number, step in enumerate(document.steps, 1):
        lines = f"[...document.querySelectorAll('[data-stage=\"{number}\"]')].map((s) => +s.dataset.line)"
        for _ in range(max(browser.value(lines), default=1)):
            browser.press("ArrowRight")
            guided += browser.value("document.querySelector('.guide') !== null")
        letters = "".join(run.text for run in step.runs)
        assert sorted("".join(browser.value(SENTENCE).split())) == sorted("".join(letters.split()))
        seen = browser.value(
            f"[...document.querySelectorAll('[data-stage=\"{number}\"]')]"
            ".map((shape) => shape.checkVisibility({visibilityProperty: true}))"
        )
        assert all(seen)
        drawn += bool(seen)
    assert drawn > len(document.steps) / 2
    assert guided or "velocity" not in methods
    assert browser.heard("Runtime.exceptionThrown") == []


@pytest.fixture
def four_bar(browser, tmp_path):
    (tmp_path / "x.html").write_bytes(html_bytes(solution_document(solve(load(case_path("four-bar"))))))
    browser.open(tmp_path / "x.html", 390, 780)
    return browser


def test_one_click_adds_one_line(four_bar):
    count = """[...document.querySelectorAll('[data-view=acceleration] line:not(.later, .leader)')]
        .filter((line) => line.dataset.stage).length"""
    four_bar.press("End")
    counts = [four_bar.value(count)]
    while counts[-1] and len(counts) < 40:
        four_bar.press("ArrowLeft")
        counts.append(four_bar.value(count))
    assert counts[0] >= 8
    assert {before - after for before, after in pairwise(counts)} == {0, 1}


def test_a_tap_enlarges_a_diagram_until_its_lettering_can_be_read(four_bar):
    four_bar.click("figure.space")
    millimetres = four_bar.value("document.querySelector('figure.space svg').viewBox.baseVal.width")
    # Lettering is 2.5 mm or more, and 14 pixels is a phone's usual size.
    assert 2.5 * four_bar.box("figure.space")["width"] / millimetres >= 14
    assert four_bar.value("document.documentElement.scrollWidth") <= 390
    four_bar.click("#whole")
    assert four_bar.box("figure.space")["width"] <= 390


def test_it_has_the_tables_of_the_printed_sheet():
    solved = solve(load(case_path("four-bar")))
    page = html_bytes(solution_document(solved, ["acceleration", "mobility", "extremes"])).decode()
    for heading in ("Components of acceleration", "Joints", "Positions"):
        assert f'<h3>{heading}</h3><div class="table">' in page
