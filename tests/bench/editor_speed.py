"""How soon the editor answers, in a real browser, on the six-link shaper.

`python tests/bench/editor_speed.py`. An edit is timed from its key to the frame after the change.
"""

import cmath
import statistics
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from support.browser import launched, opened
from support.editor import Hands, serving

TEMPLATE = "slotted-lever"
STARTS, EDITS = 5, 20

# The clock's time at the frame after the mechanism appears. Asking from outside would add up to 0.5 s.
TIME_THE_DRAWING = """window.drawn = new Promise((done) => new MutationObserver((_, observer) => {
    if (!document.querySelector("#drawing .block")) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => done(Date.now())));
}).observe(document, { childList: true, subtree: true }));"""
# Selects the last digit of the crank's length, and times what the next key changes.
TIME_AN_EDIT = """() => {
    const area = document.querySelector("#text"), digit = area.value.indexOf("AB = 12") + 7;
    area.focus();
    area.setSelectionRange(digit, digit + 1);
    const pressed = new Promise((done) => (area.onkeydown = (key) => done(key.timeStamp)));
    const changed = (selector) => new Promise((done) => new MutationObserver((_, observer) => {
        observer.disconnect();
        requestAnimationFrame(() => setTimeout(() => done(performance.now())));
    }).observe(document.querySelector(selector), { childList: true }));
    window.timed = Promise.all([pressed, changed("#handles"), changed("#pages")])
        .then(([start, ...ends]) => ends.map((end) => end - start));
}"""
# Counts the screen's frames in which the mechanism has moved.
COUNT_FRAMES = """() => {
    const pin = document.querySelector("#drawing .pin[data-name=B]"), times = window.times = [];
    let last = pin.getAttribute("d");
    (function look(now) {
        if (last !== (last = pin.getAttribute("d"))) times.push(now);
        if (window.times === times) requestAnimationFrame(look);
    })();
}"""
FRAME_RATE = "(1000 * (times.length - 1)) / (times.at(-1) - times[0])"


def first_drawing(browser, folder):
    """Seconds from the command, with the browser already running."""
    start = time.time()
    with serving(folder, TEMPLATE) as address, opened(browser) as page:
        page.add_init_script(TIME_THE_DRAWING)
        page.goto(address, wait_until="commit")
        return page.evaluate("window.drawn") / 1000 - start


def edits(page, settle):
    """Milliseconds until the canvas has changed, and until the sheets have, for each edit."""
    times = []
    for count in range(EDITS):
        page.evaluate(TIME_AN_EDIT)
        page.keyboard.press("1234"[count % 4])
        times.append(page.evaluate("window.timed"))
        settle()
    return zip(*times, strict=True)


def frame_rate(page, action):
    page.evaluate(COUNT_FRAMES)
    action()
    return page.evaluate(FRAME_RATE)


def drag_round(hands):
    centre, pin = (complex(*hands.screen(point)) for point in "AB")
    hands.page.mouse.move(pin.real, pin.imag)
    hands.page.mouse.down()
    for step in range(1, 181):
        place = centre + (pin - centre) * cmath.rect(1, cmath.tau * step / 90)
        hands.page.mouse.move(place.real, place.imag)


def play(page):
    page.click("#play")
    page.wait_for_timeout(3000)
    page.click("#play")


def report(what, values, unit, target):
    print(f"{what}: median {statistics.median(values):.3g} {unit}, worst {max(values):.3g} (aim {target})")


def main():
    with tempfile.TemporaryDirectory() as folder, launched() as browser:
        report("First drawing", [first_drawing(browser, folder) for _ in range(STARTS)], "s", 2)
        with serving(folder, TEMPLATE) as address, opened(browser) as page:
            hands = Hands(page)
            page.goto(address)
            page.wait_for_selector("#pages svg")
            canvas, sheets = edits(page, hands.settled)
            report("Canvas after a key", canvas, "ms", 100)
            report("Sheets after a key", sheets, "ms", 400)

            print(f"Dragging: {frame_rate(page, lambda: drag_round(hands)):.0f} frames a second (aim 30)")
            page.mouse.up()
            hands.settled()
            print(f"Playing: {frame_rate(page, lambda: play(page)):.0f} frames a second (aim 30)")

            page.keyboard.press("Escape")
            page.get_by_role("tab", name="Download").click()
            page.get_by_label("Variants").fill("400")
            page.get_by_role("button", name="Make the exam").click()
            canvas, _ = edits(page, lambda: page.wait_for_timeout(200))
            assert page.get_attribute("#downloads", "aria-busy") == "true", "the exam ended too soon"
            report("Canvas after a key, while an exam is made", canvas, "ms", 100)


if __name__ == "__main__":
    main()
