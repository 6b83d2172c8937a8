"""Every request that needs kinematics or layout, by its name. These run in the pool's processes."""

from __future__ import annotations

import inspect
import json
import sys
import traceback
from collections.abc import Callable
from typing import Any

import kinedraft.export.svg  # noqa: F401 (loaded once here, and not again in each process)
from kinedraft.editor import gestures, products
from kinedraft.editor.answers import marked
from kinedraft.editor.choices import methods, quantities
from kinedraft.editor.drawing import described, drawing, movement, templates
from kinedraft.editor.photographs import photographed
from kinedraft.editor.renaming import renamed
from kinedraft.editor.sketch import Manuscript
from kinedraft.errors import InputError

# Each takes the manuscript, and the rest of the request as keywords.
JOBS: dict[str, Callable[..., object]] = {
    "drawing": drawing,
    "templates": templates,
    "methods": methods,
    "quantities": quantities,
    "movement": movement,
    "sheets": products.sheets,
    "download": products.download,
    "exam": products.exam,
    "handout": products.handout,
    "mark": marked,
    "photograph": photographed,
    # These answer with the edited text.
    "sketch": gestures.sketched,
    "values": gestures.with_values,
    "pose": gestures.with_pose,
    "assembly": gestures.with_assembly,
    "rename": renamed,
    "tick": gestures.with_tick,
}


def run_job(name: str, text: str, path: Any, arguments: dict[str, Any]) -> tuple[int, bytes]:
    """An HTTP status, and JSON."""
    manuscript = Manuscript(text, path)
    try:
        call = inspect.signature(JOBS[name]).bind(manuscript, **arguments)
    except (KeyError, TypeError):
        return 400, _encoded({"cause": "this is not a request that the editor makes."})
    try:
        return 200, _encoded(JOBS[name](*call.args, **call.kwargs))
    except InputError as error:
        return 422, _encoded(described(error, text))
    except Exception as error:
        if sys.flags.dev_mode:
            traceback.print_exc()
        return 500, _encoded(
            {"cause": f"{type(error).__name__}: {error}.", "remedy": "This is a fault in kinedraft."}
        )


def _encoded(reply: object) -> bytes:
    return json.dumps(reply, allow_nan=False, separators=(",", ":")).encode()
