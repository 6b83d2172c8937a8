"""The editor in a browser, used as a lecturer would use it."""

import re
import tomllib
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from kinedraft.problem.library import template_names, template_text
from support.command import kinedraft
from support.editor import Hands, serving

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("course")


@pytest.fixture(scope="module")
def address(folder):
    with serving(folder) as printed:
        yield printed


@pytest.fixture
def hands(page, address):
    page.goto(address)
    expect(page.locator("#templates button")).to_have_count(len(template_names()))
    return Hands(page)


def begin(hands, choice):
    hands.page.locator(choice).click()
    hands.settled()


def test_the_shaper_is_sketched_numbered_flipped_played_saved_and_downloaded(hands, page, folder, tmp_path):
    begin(hands, "#blank")
    hands.click([0, 0])
    hands.click([0, 240])
    hands.tool("Link")
    hands.drag("Q", [105, 300])
    hands.drag("O", [150, 430])
    hands.drag("B", [-10, 420])
    expect(page.locator("#freedoms")).to_contain_text("3 freedoms left")
    hands.tool("Slider")
    hands.click("A")
    hands.drag("C", [-120, 424])
    expect(page.locator("#freedoms")).to_contain_text("1 freedom left")
    hands.tool("Drive")
    hands.click("Q")

    hands.set("Length QA", length=100)
    hands.set("Pivot Q", y=250)
    hands.set("Length OB", length=450)
    hands.set("Length BC", length=150)
    hands.set("Guide of C", through_y=412.4)
    hands.set("Speed of QA", speed="60 rpm cw")
    hands.drag("A", [100, 250], [50, 163.4])
    assert tomllib.loads(hands.text)["drive"]["angle"] == pytest.approx(300, abs=1)
    hands.set("Angle of QA", angle=30)

    assert hands.screen("C")[0] < hands.screen("B")[0]
    hands.click([198, 422])  # on the ghost of BC
    assert hands.screen("C")[0] > hands.screen("B")[0]
    # The ram's speed in tests/cases/shaper.json.
    expect(page.locator(".graphs")).to_contain_text("vC = 0.651 m/s")

    crank_pin, polygons = hands.screen("A"), page.locator("#diagrams").inner_html()
    page.get_by_role("button", name="Play").click()
    expect(page.locator("#reading")).not_to_contain_text("= 30°")
    page.get_by_role("button", name="Pause").click()
    assert hands.screen("A") != crank_pin and page.locator("#diagrams").inner_html() != polygons

    page.get_by_role("button", name="Save", exact=True).click()
    page.keyboard.type("shaper\n")
    expect(page.locator("#file")).to_have_text("shaper.toml saved")
    assert (folder / "shaper.toml").read_text().rpartition("C = ")[0] == (
        "[ground]\nO = [0, 0]\nQ = [0, 250]\n\n[links]\nQA = 100\nOB = 450\nBC = 150\n\n"
        '[sliders]\nA = { on = "OB" }\nC = { through = [0, 412.4], angle = 0 }\n\n'
        '[drive]\nlink = "QA"\nangle = 30\nspeed = "60 rpm cw"\n\n[near]\n'
    )
    page.get_by_role("tab", name="Download").click()
    with page.expect_download() as download:
        page.get_by_label("Worked solution as PDF").click()
    assert kinedraft("draw", folder / "shaper.toml", "-o", tmp_path / "drawn.pdf").status == 0
    assert download.value.path().read_bytes() == (tmp_path / "drawn.pdf").read_bytes()


def test_a_four_bar_takes_few_clicks_and_the_keyboard_draws_the_same(hands, page):
    begin(hands, "#blank")
    hands.click([0, 0])
    hands.click([300, 0])
    hands.tool("Link")
    hands.drag("O", [0, 100])
    hands.drag("A", [300, 200])
    hands.drag("B", "Q")
    hands.tool("Drive")
    hands.click("O")
    assert 1 + hands.actions <= 12
    expect(page.locator("#pages")).to_contain_text("Acceleration diagram")
    by_mouse = hands.text

    page.keyboard.press("Control+o")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Discard").press("Enter")
    expect(page.locator("#text")).to_have_value("")
    hands.settled()
    right, up = "Shift+ArrowRight " * 6, "Shift+ArrowUp " * 2
    pivots, links = f"2 Enter {right} Enter", f"3 o Enter {up} Enter Enter {right} {up} Enter b Enter q Enter"
    for key in f"{pivots} {links} 6 o Enter".split():
        page.keyboard.press(key)
        if key == "Enter":
            hands.settled()
    assert hands.text == by_mouse
    hands.click("Q")
    page.keyboard.type("d\n")
    expect(page.locator("#text")).to_have_value(by_mouse.replace("Q", "D"))


def test_typing_errors_ticks_undo_and_marks(hands, page):
    begin(hands, "[title=crank-rocker]")
    original, pin = hands.text, hands.screen("C")
    page.locator("#text").evaluate(
        "(area) => area.setSelectionRange(...Array(2).fill(area.value.indexOf('\\nBC')))"
    )
    page.locator("#text").focus()
    page.keyboard.type(" cm", delay=20)
    hands.settled()
    expect(page.locator("#lines .faulty")).to_have_text("AB = 50 cm")
    assert hands.screen("C") == pin
    page.locator("#fault").get_by_role("button", name='AB = "50 cm"').click()
    expect(page.locator("#fault")).to_contain_text("change a length")
    hands.set("Length AB", length="6")
    expect(page.locator("#fault")).to_be_hidden()
    expect(page.locator("#pages")).to_contain_text(re.compile(r"AB\s*=\s*60"))
    texts = [original.replace("AB = 50", f"AB = {value}") for value in ('"6 cm"', '"50 cm"', "50 cm", "50")]
    for text in texts:
        assert hands.text == text
        page.keyboard.press("Control+z")
    page.keyboard.press("Control+y")
    assert hands.text == texts[2]
    page.get_by_role("button", name="Undo").click()

    page.get_by_role("tab", name="Methods").click()
    expect(page.get_by_label("Klein's construction")).to_be_disabled()
    page.get_by_label("The instantaneous centres").check()
    expect(page.locator("#pages")).to_contain_text("Instantaneous centres")
    page.get_by_role("tab", name="Find").click()
    page.locator("input[value=v_B]").check()
    hands.settled()
    assert tomllib.loads(hands.text)["find"][-1] == "v_B"

    page.get_by_role("tab", name="Mark").click()
    page.locator("#answers").get_by_label("v_B").fill("0.785 m/s")  # 50 mm at 150 rpm
    page.locator("#answers").get_by_label("v_C").fill("9 m/s")
    page.keyboard.press("Enter")
    expect(page.locator("#marks")).to_contain_text("1 of 2 right")
    expect(page.locator("#marks .right")).to_contain_text("v_B")


def test_users_text_stays_text_and_a_late_answer_overwrites_nothing(hands, page, address):
    asked, held = [], []
    page.on("request", lambda request: asked.append(request.url))
    begin(hands, "#blank")
    hostile = "<img src=x onerror=alert(1)></text></svg>"
    page.route("**/jobs/drawing", lambda route: held.append((route, route.fetch())), times=1)
    with page.expect_request("**/jobs/drawing"):
        page.fill("#text", template_text("whitworth"))
    page.fill("#text", re.sub("title = .*", f'title = "{hostile}"', template_text("crank-rocker")))
    expect(page.locator("#pages")).to_contain_text("onerror")
    for route, response in held:
        route.fulfill(response=response)
    hands.settled()
    assert len(held) == 1 and page.locator("#drawing .block").count() == 0
    page.fill("#text", f'"{hostile}" = 1\n[links]\nAB = 1')
    expect(page.locator("#fault")).to_be_visible()
    assert page.locator("img").count() == 0 and all(url.startswith(address) for url in asked)


def test_unsaved_text_outlives_a_reload_and_a_stopped_server_and_a_changed_file_is_asked_about(
    page, tmp_path
):
    path, hands = tmp_path / "mine.toml", Hands(page)
    path.write_text(template_text("scotch-yoke"))
    mine = path.read_text() + "# mine\n"
    with serving(tmp_path, "mine.toml") as first:
        page.goto(first)
        expect(page.locator("#file")).to_have_text("mine.toml saved")
        page.fill("#text", mine)
        page.reload()
        expect(page.locator("#text")).to_have_value(mine)
        hands.settled()
    mine += "# typed after it stopped\n"
    page.fill("#text", mine)
    expect(page.locator("#stopped")).to_be_visible()
    path.write_text("# theirs\n")
    with serving(tmp_path, "mine.toml", port=urlsplit(first).port) as second:
        page.goto(second)
        expect(page.locator("#text")).to_have_value(mine)
        page.keyboard.press("Control+s")
        expect(page.locator("#question")).to_contain_text("has changed on disk")
        assert path.read_text() == "# theirs\n"
        page.get_by_role("button", name="Overwrite it").click()
        expect(page.locator("#file")).to_have_text("mine.toml saved")
        hands.settled()
    assert path.read_text() == mine


def test_a_file_from_elsewhere_opens_and_fits_a_laptop_and_a_projector(hands, page):
    text = "# Größe\n" + template_text("watt-six-bar")
    page.set_input_files(
        "#upload", {"name": "watt.toml", "mimeType": "text/plain", "buffer": text.encode("utf-16")}
    )
    expect(page.locator("#text")).to_have_value(text)
    hands.settled()
    for width, height in [(1024, 640), (1920, 1080)]:
        page.set_viewport_size({"width": width, "height": height})
        for selector in (
            "#help",
            "#tools button:last-child",
            "#keep",
            "[aria-controls=marking]",
            ".handle.speed",
        ):
            expect(page.locator(selector)).to_be_in_viewport(ratio=1)
        page.click("#present")
        for shown in page.locator("#drawing .pin, .diagram, #scrubber").all():
            expect(shown).to_be_in_viewport(ratio=0.99)
        page.keyboard.press("Escape")
