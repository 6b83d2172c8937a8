"""Printing that survives any console's encoding, a closed pipe and a full disk.

Tables are set plainly: importing rich would add about 60 ms to every drawing.
"""

from __future__ import annotations

import os
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, TextIO

from kinedraft.errors import InputError

_PLAINLY = {
    **{"↺": "ccw", "↻": "cw", "→": "right", "←": "left", "↑": "up", "↓": "down"},
    **dict.fromkeys("↗↖↙↘", "at"),
    **{"°": " deg", "±": "+-", "²": "^2", "−": "-", "–": "-", "×": "x", "·": "*", "∞": "infinite", "′": "'"},
    **{"ω": "omega", "α": "alpha", "θ": "theta", "μ": "mu", "✓": "ok", "✗": "X", "“": '"', "”": '"'},
}
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def say(text: str = "") -> None:
    """Print a result. When the reader of a pipe has gone, the work carries on in silence."""
    try:
        _write(sys.stdout, text)
    except BrokenPipeError:
        pass
    except OSError as error:
        cause = f"the results cannot be printed: {(error.strerror or str(error)).lower()}."
        raise InputError(cause, "Send them somewhere else.") from None


def complain(text: str) -> None:
    with suppress(OSError):
        _write(sys.stderr, text)


def notify(notices: Iterable[str]) -> None:
    for notice in dict.fromkeys(notices):
        complain(f"notice: {notice}")


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Gives a function to tell what is being done, how many are finished, and of how many."""
    with ExitStack() as stack:
        bars: list[Any] = []

        def show(doing: str, done: int, total: int) -> None:
            if not (sys.stderr and sys.stderr.isatty()):
                return
            if not bars:
                from rich.console import Console
                from rich.progress import Progress

                # No thread redraws it, since workers may be forked while it shows.
                bars.append(
                    stack.enter_context(
                        Progress(console=Console(stderr=True), transient=True, auto_refresh=False)
                    )
                )
                bars[0].add_task(doing)
            bars[0].update(bars[0].task_ids[0], description=doing, completed=done, total=total, refresh=True)

        yield show


def table(rows: Sequence[Sequence[str]], indent: str = "") -> str:
    """Columns aligned on the left. A row of one cell, such as a heading, runs across them."""
    cells = [[_encodable(cell, sys.stdout) for cell in row] for row in rows]
    widths = [
        max(len(row[column]) for row in cells if len(row) > max(column, 1))
        for column in range(max((len(row) for row in cells if len(row) > 1), default=0))
    ]
    lines = (
        indent + "   ".join(map(str.ljust, row, widths)) if len(row) > 1 else "".join(row) for row in cells
    )
    return "\n".join(line.rstrip() for line in lines)


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(_encodable(text, stream) + "\n")
        stream.flush()
    except OSError:
        # Otherwise Python tries the same bytes again as it exits, and reports that.
        with suppress(OSError), open(os.devnull, "w") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), stream.fileno())
        raise


def _encodable(text: str, stream: TextIO | None) -> str:
    text = text.replace("\u00a0", " ")
    encoding = getattr(stream, "encoding", None) or "utf-8"
    if _fits(text, encoding):
        return text
    if "×10" in text:
        head, *powers = text.split("×10")
        text = "e".join([head, *(power[:4].translate(_RAISED) + power[4:] for power in powers)])
    return "".join(sign if _fits(sign, encoding) else _stand_in(sign) for sign in text)


def _fits(text: str, encoding: str) -> bool:
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return False
    return True


def _stand_in(sign: str) -> str:
    return _PLAINLY.get(sign) or unicodedata.normalize("NFKD", sign).encode("ascii", "ignore").decode() or "?"
