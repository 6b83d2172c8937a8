"""Play and the scrubber in the HTML file: the frames, and the editor's own modules that draw them."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from importlib.resources import files

from kinedraft.page.animation import Animation
from kinedraft.page.items import Run

# Each after those that it imports.
_MODULES = ("svg", "parts", "labels", "stage", "graphs", "player")
_SIGNS = "°−²×¼½"


def asset(name: str) -> str:
    return files("kinedraft.export.web").joinpath(name).read_text(encoding="utf-8")


def player_script(animation: Animation) -> str:
    """One module in all, since a single file has nothing to import from."""
    code = "\n".join([*(asset(f"motion/{name}.js") for name in _MODULES), asset("playing.js")])
    code = re.sub(r"^import .*\n|^export ", "", code, flags=re.MULTILINE)
    # A name could otherwise end the script.
    frames = json.dumps(animation, separators=(",", ":")).replace("<", "\\u003c")
    return f"{code}\naddMotion({frames});"


def player_runs(animation: Animation) -> Iterator[Run]:
    """The letters that the player shows, for the page's fonts."""
    scenes, traces = [animation["space"], *animation["polygons"]], [animation["drive"], *animation["graphs"]]
    labels = [part.get("label", []) for scene in scenes for part in scene["parts"]]
    labels += [trace["label"] for trace in traces if trace]
    yield Run(_SIGNS, 0, 0, 1)
    for letter, index in (run for label in labels for run in label):
        yield from (Run(letter, 0, 0, 1, italic=True), Run(index, 0, 0, 1))
