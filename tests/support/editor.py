"""`kinedraft edit` in a process of its own, and a user's hands on its page."""

import signal
import subprocess
import sys
from contextlib import contextmanager

from playwright.sync_api import expect


@contextmanager
def serving(folder, *arguments, port=0):
    """The address that it prints. Ctrl-C then stops it, and it must end cleanly."""
    command = [sys.executable, "-m", "kinedraft", "edit", *arguments, "--no-browser", "--port", str(port)]
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.send_signal(signal.SIGINT)
            try:
                said = server.communicate(timeout=30)[1]
            finally:
                server.kill()
    assert (server.returncode, said.splitlines()[1:]) == (0, []), said


class Hands:
    """Places are in the file's coordinates, or are the names of points."""

    def __init__(self, page):
        self.page, self.actions = page, 0

    @property
    def text(self):
        return self.page.input_value("#text")

    def settled(self):
        """Wait until nothing is being worked out."""
        expect(self.page.locator("main")).to_have_attribute("aria-busy", "false", timeout=60_000)

    def screen(self, place):
        if isinstance(place, str):
            box = self.page.locator(f"#drawing :is(.pin, .spot)[data-name='{place}']").bounding_box()
            return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        return self.page.evaluate(_TO_SCREEN, place)

    def tool(self, name):
        self.page.get_by_role("toolbar").get_by_role("button", name=name).click()
        self.actions += 1

    def click(self, place):
        self.page.mouse.click(*self.screen(place))
        self._done()

    def drag(self, start, *through):
        places = [self.screen(place) for place in (start, *through)]
        self.page.mouse.move(*places[0])
        self.page.mouse.down()
        for place in places[1:]:
            self.page.mouse.move(*place, steps=3)
        self.page.mouse.up()
        self._done()

    def set(self, handle, **values):
        self.page.get_by_title(handle, exact=True).click()
        for name, value in values.items():
            self.page.locator("#values").get_by_label(name.replace("_", " "), exact=True).fill(str(value))
        self.page.keyboard.press("Enter")
        self._done()

    def _done(self):
        self.actions += 1
        self.settled()


# Read from the canvas as a user would: from the grid's two axes and the scale bar.
_TO_SCREEN = """([x, y]) => {
    const canvas = document.querySelector("#drawing"), { left, top } = canvas.getBoundingClientRect();
    const axes = canvas.querySelector(".grid").lastChild.getAttribute("d").match(/-?[\\d.]+/g).map(Number);
    const zoom = canvas.querySelector(".scale-bar").getBBox().width
        / parseFloat(canvas.querySelector(".scale-words").textContent);
    return [left + axes[0] - 0.5 + x * zoom, top + axes[5] - 0.5 - y * zoom];
}"""
