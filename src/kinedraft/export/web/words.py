"""A line of positioned runs as HTML that the browser can wrap."""

from __future__ import annotations

import re
from collections.abc import Sequence
from html import escape
from itertools import groupby

from kinedraft.page.font import Font, printable
from kinedraft.page.items import Run

_SPACE = 0.2  # of the font's size: a wider gap between runs is a space
# A line does not break between a number and its unit, or before the arrow that gives a sense.
_UNBROKEN = re.compile(r"(?<=\d) (?=[^\W\d])| (?=[←-⇿])")


def plain(text: str) -> str:
    return escape(printable(text))


def markup(runs: Sequence[Run], font: Font) -> str:
    parts: list[str] = []
    scripts: list[Run] = []
    reach = runs[0].dx if runs else 0.0
    for run in runs:
        gap = run.dx - reach > _SPACE * run.size
        if scripts and (gap or not run.dy):
            parts.append(_scripts(scripts))
            scripts = []
        if gap:
            parts.append(" ")
        if run.dy:
            scripts.append(run)
        else:
            parts.append(_styled(run))
        reach = max(reach, run.dx + font.width(run.text, run.size, run.italic, run.bold))
    return "".join(parts) + _scripts(scripts)


def _styled(run: Run) -> str:
    text = _UNBROKEN.sub("\N{NO-BREAK SPACE}", plain(run.text))
    text = f"<i>{text}</i>" if run.italic else text
    return f"<b>{text}</b>" if run.bold else text


def _script(runs: Sequence[Run]) -> str:
    """One script, with any that it has of its own, as in v_BB₄."""
    parts = []
    for dy, level in groupby(runs, lambda run: run.dy):
        text = "".join(map(_styled, level))
        element = "sub" if dy < runs[0].dy else "sup"
        parts.append(text if dy == runs[0].dy else f"<{element}>{text}</{element}>")
    return "".join(parts)


def _scripts(runs: Sequence[Run]) -> str:
    above = _script([run for run in runs if run.dy > 0])
    below = _script([run for run in runs if run.dy < 0])
    if above and below:
        return f'<span class="stack"><sup>{above}</sup><sub>{below}</sub></span>'
    return f"<sup>{above}</sup>" if above else f"<sub>{below}</sub>" if below else ""
