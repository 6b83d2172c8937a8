"""A photograph of a drawing, given to the editor."""

import base64
import json
from pathlib import Path

from playwright.sync_api import expect

from kinedraft.editor.jobs import run_job
from support.editor import Hands, serving

SCANS = Path(__file__).parents[2] / "examples" / "scans"
_DROP = """async (data) => {
    const dataTransfer = new DataTransfer();
    const bytes = Uint8Array.from(atob(data), (letter) => letter.charCodeAt(0));
    dataTransfer.items.add(new File([bytes], "mine.jpg", { type: "image/jpeg" }));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def test_a_dropped_photograph_is_marked_and_shown(page):
    with serving(SCANS, "shaper.toml") as address:
        page.goto(address)
        page.wait_for_selector("#pages svg")
        Hands(page).settled()
        page.evaluate(_DROP, base64.b64encode((SCANS / "scripts" / "s02.jpg").read_bytes()).decode())
        marks = page.locator("#drawn-marks")
        expect(marks.locator(".right")).to_contain_text("velocity diagram: right", timeout=90_000)
        expect(marks.locator(".mark:not(.right)")).to_contain_text(
            "Coriolis component of B points the wrong way"
        )
        marks.get_by_role("button", name="Enlarge sheet 1").click()
        expect(page.locator("#large-pages image").first).to_be_visible()
        expect(page.locator("#large-pages")).to_contain_text("from mine.jpg")


def test_a_file_that_is_no_picture_is_refused_by_its_own_name():
    path = SCANS / "shaper.toml"
    status, reply = run_job(
        "photograph", path.read_text(encoding="utf-8"), path, {"pictures": [["a.heic", "AAAA"]]}
    )
    assert (status, json.loads(reply)["key"]) == (422, "a.heic")
