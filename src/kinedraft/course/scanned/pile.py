"""Sorts the pages that were read into scripts, whatever order they came in."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from kinedraft.scans.reading import ReadPage


def into_scripts(pages: Iterable[ReadPage], notices: list[str]) -> list[list[ReadPage]]:
    """Each in the order of its own pages. A page that was scanned twice counts once."""
    copies: dict[tuple[int, int, int], list[ReadPage]] = {}
    for page in pages:
        alike = copies.setdefault((page.code.variant, page.code.seat, page.code.pages), [])
        twin = next((index for index, other in enumerate(alike) if _is_twin(page, other)), None)
        if twin is None:
            alike.append(page)
            continue
        first = alike[twin]
        if len(page.pattern.firm) > 1.15 * len(first.pattern.firm) and page.code.seat:
            alike[twin], first, page = page, page, first
        how = (
            "the same page as"
            if page.pattern.same_as(first.pattern) or page.pattern.is_empty
            else "a second copy, drawn differently, of"
        )
        notices.append(f"{page.source} is {how} {first.source}, so it is left out.")
    scripts = [script for alike in copies.values() for script in _apart(alike, notices)]
    return [sorted(script, key=lambda page: page.code.page) for script in scripts]


def _is_twin(page: ReadPage, other: ReadPage) -> bool:
    return page.code == other.code and (bool(page.code.seat) or page.pattern.same_as(other.pattern))


def _apart(pages: Sequence[ReadPage], notices: list[str]) -> list[list[ReadPage]]:
    """Names are not read, so only their files and their order tell copies of one paper apart."""
    if max(Counter(page.code.page for page in pages).values()) == 1:
        return [list(pages)]
    scripts: list[list[ReadPage]] = []
    for page in pages:
        last = scripts[-1] if scripts else []
        new_file = bool(last) and last[-1].source.path != page.source.path and bool(page.source.number)
        if not last or new_file or any(page.code.page == other.code.page for other in last):
            scripts.append([])
        scripts[-1].append(page)
    spread = [script for script in scripts if script[1:] and not _is_a_whole_file(script, pages)]
    if spread:
        notices.append(
            f"Several students have the paper of {spread[0][0].source}, so its pages "
            "are put together in the order "
            "that they were scanned. Look through the marked PDF. A roster gives each page its student."
        )
    return scripts


def _is_a_whole_file(script: Sequence[ReadPage], pages: Sequence[ReadPage]) -> bool:
    return sum(page.source.path == script[0].source.path for page in pages) == len(script)
