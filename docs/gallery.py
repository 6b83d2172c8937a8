"""`make gallery`: redraw the pictures that the README and the docs show."""

import subprocess
import sys
import tempfile
from pathlib import Path

import pypdfium2

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

from support.browser import launched, opened
from support.editor import Hands, serving

ROOT = Path(__file__).resolve().parent.parent
GALLERY = ROOT / "output" / "gallery"
SHAPER = ROOT / "examples" / "shaper.toml"
SCANS = "examples/scans"  # as the marked page names it
COLOURS = 32  # keeps each file to a few tens of kilobytes

# Each method that is shown by its diagram alone, and those that need their whole sheet.
FIGURES = {
    "space": "watt-six-bar",
    "velocity": SHAPER,
    "acceleration": SHAPER,
    "components": "whitworth",
    "klein": ROOT / "examples" / "engine.toml",
    "lever": "shaper-forces",
    "extremes": "slotted-lever",
    "loci": "jansen-leg",
    "centrodes": "elliptical-trammel",
}
SHEETS = {
    "synthesis": ROOT / "examples" / "synthesis.toml",
    "centres": ROOT / "examples" / "tutorial" / "4-centres.toml",
    "transmission": "crank-rocker",
    "mobility": "watt-six-bar",
    "inversions": "slider-crank",
    "equivalent": "eccentric-cam",
    "cycle": "whitworth",
}


def picture(
    name: str, arguments: list[object], dpi: int, page: int = 1, figure: bool = False, status: int = 0
) -> None:
    with tempfile.TemporaryDirectory() as folder:
        command = [*arguments, *["--figure"] * figure, "-o", Path(folder, "x.pdf")]
        run = subprocess.run(
            [sys.executable, "-m", "kinedraft", *map(str, command)], stdout=subprocess.DEVNULL, cwd=ROOT
        )
        if run.returncode != status:
            sys.exit(f"{name} could not be drawn")
        with pypdfium2.PdfDocument(Path(folder, f"x-{name}.pdf" if figure else "x.pdf")) as pdf:
            image = pdf[page - 1].render(dpi / 72).to_pil()
    GALLERY.mkdir(parents=True, exist_ok=True)
    image.quantize(COLOURS, method=2).save(GALLERY / f"{name}.png", optimize=True)


def editor() -> None:
    """On a laptop's screen. This needs Chromium."""
    with launched() as browser, serving(ROOT, "slotted-lever") as address, opened(browser, 1440, 810) as page:
        page.goto(address)
        page.wait_for_selector("#pages svg")
        Hands(page).settled()
        page.screenshot(path=GALLERY / "editor.png")


if __name__ == "__main__":
    editor()
    picture("shaper", ["draw", SHAPER], 130)
    picture("question", ["draw", ROOT / "examples" / "exam" / "shaper.toml", "--question"], 90)
    picture("marked-script", ["check", f"{SCANS}/shaper.toml", f"{SCANS}/scripts/s02.jpg"], 90, status=1)
    picture("stages", ["handout", SHAPER, "--stages"], 90, page=4)
    picture("equations", ["draw", "crank-rocker", "--method", "equations"], 90)
    picture("forces", ["draw", "four-bar-forces"], 90, page=2)
    for method, problem in FIGURES.items():
        picture(method, ["draw", problem, "--method", method], 90, figure=True)
    for method, problem in SHEETS.items():
        picture(method, ["draw", problem, "--method", method], 90)
