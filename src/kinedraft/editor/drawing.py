"""What the canvas shows for a text, and what is wrong with the text."""

from __future__ import annotations

import re
import tomllib
from contextlib import suppress
from itertools import combinations
from pathlib import Path
from typing import Any

from kinedraft.editor.assemblies import ghosts
from kinedraft.editor.handles import handles
from kinedraft.editor.sketch import Manuscript, Sketch, read_sketch
from kinedraft.editor.text import ProblemText
from kinedraft.errors import InputError
from kinedraft.page.animation import Scene
from kinedraft.problem.fixes import apply_fix, fix_label
from kinedraft.problem.library import template_names, template_text
from kinedraft.sheets.animation.linkage import linkage_scene
from kinedraft.sheets.animation.playback import animation
from kinedraft.sheets.animation.scenes import one_frame
from kinedraft.solution.solved import solve


def drawing(manuscript: Manuscript) -> dict[str, Any]:
    """With no `scene`, the canvas keeps its last one."""
    reply: dict[str, Any] = {}
    try:
        reply["handles"] = handles(ProblemText(manuscript.text))
        sketch = read_sketch(manuscript)
    except InputError as error:
        return reply | {"fault": described(error, manuscript.text)}
    mechanism, solved = sketch.mechanism, sketch.solved
    return reply | {
        "scene": _scene(sketch),
        "links": len(mechanism.bodies),
        "freedoms": sketch.freedoms,
        "drives": len(mechanism.drives),
        "solved": solved is not None,
        "growing": sketch.freedoms > len(mechanism.drives),
        "fault": described(sketch.fault, manuscript.text) if sketch.fault else None,
    }


def movement(manuscript: Manuscript) -> dict[str, Any]:
    """What the canvas can wait a moment for: the frames, and the other assemblies."""
    solved = solve(manuscript.unvaried().problem())
    others = [
        ghost for ghost in ghosts(Sketch(solved.mechanism, solved.exact, solved)) if not _folded(ghost.sketch)
    ]
    return {
        "animation": animation(solved),
        "ghosts": [{"point": ghost.point, "scene": _scene(ghost.sketch)} for ghost in others],
    }


def _folded(sketch: Sketch) -> bool:
    """Whether two pins lie on one another, as in a rhombus folded flat. Such an assembly is of no use."""
    pins = [sketch.motion.points[pin].position for pin, on in sketch.mechanism.carriers.items() if on[1:]]
    return any(abs(first - second) < 1e-6 * sketch.mechanism.size for first, second in combinations(pins, 2))


def _scene(sketch: Sketch) -> Scene:
    return linkage_scene(sketch.mechanism, one_frame(sketch.mechanism, sketch.motion))


def described(error: InputError, text: str) -> dict[str, Any]:
    """An error with its line, and with the text that each of its corrections would give."""
    line, fixes = None, []
    if number := re.fullmatch(r"line (\d+)", error.key):
        line = int(number[1])
    else:
        with suppress(InputError):
            lines = ProblemText(text)
            line = lines.line_of(lines.path_of(error.key))
    for fix in error.fixes:
        with suppress(InputError):
            fixes.append({"label": fix_label(fix), "text": apply_fix(text, fix)})
    return {"key": error.key, "cause": error.cause, "remedy": error.remedy, "line": line, "fixes": fixes}


def templates(_: Manuscript) -> list[dict[str, Any]]:
    """The gallery."""
    texts = {name: template_text(name) for name in template_names()}
    return [
        {
            "name": name,
            "title": tomllib.loads(text)["title"],
            "text": text,
            "scene": _scene(read_sketch(Manuscript(text, Path(name)))),
        }
        for name, text in texts.items()
    ]
