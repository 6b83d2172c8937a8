"""A line of positioned runs as HTML that the browser can wrap."""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from kinedraft.page.font import Font, printable
from kinedraft.page.items import Run

_SPACE = 0.2  # of the font's size: a wider gap between runs is a space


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
    text = plain(run.text)
    text = f"<i>{text}</i>" if run.italic else text
    return f"<b>{text}</b>" if run.bold else text


def _scripts(runs: Sequence[Run]) -> str:
    above = "".join(_styled(run) for run in runs if run.dy > 0)
    below = "".join(_styled(run) for run in runs if run.dy < 0)
    if above and below:
        return f'<span class="stack"><sup>{above}</sup><sub>{below}</sub></span>'
    return f"<sup>{above}</sup>" if above else f"<sub>{below}</sub>" if below else ""
