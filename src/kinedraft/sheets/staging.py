"""The size of a handout's stages, which cannot be split and so must fill the columns as they are."""

from __future__ import annotations

from collections.abc import Sequence

from kinedraft.sheets.layout.columns import blank_shares
from kinedraft.sheets.layout.compose import compose
from kinedraft.sheets.layout.frame import UnframedPage
from kinedraft.sheets.layout.planning import plan
from kinedraft.sheets.section import Picture, Section, SheetContext, with_sequels
from kinedraft.sheets.stages import with_stages
from kinedraft.sheets.text.rich import Rich

_ZOOMS = (1.0, 0.87, 1.12, 0.76, 1.3, 0.66, 1.45, 1.6, 1.8, 2.0, 0.93, 1.2, 0.81, 0.58)
_BLANK = 0.27  # of a column, that may be left empty at its foot
_EMPTY = 0.95  # of a column, that is blank under the running title


def staged(context: SheetContext, parts: Sequence[Section], title: str, statement: Rich) -> list[Section]:
    """The sections with their stages. Those that share pages take one size."""
    # The steps quote lengths on paper, so the scales are needed first.
    plan(context, parts, title, statement)
    plain = parts[0] if parts[1:] and context.methods[0] == "space" else None
    sheets: list[list[Section]] = []
    for part in parts:
        if not (sheets and part.joins):
            sheets.append([])
        sheets[-1].append(part)
    chosen: list[Section] = []
    for sheet in sheets:
        tried = []
        for zoom in _ZOOMS:
            trial = [part if part is plain else with_stages(context, part, zoom) for part in sheet]
            count = sum(isinstance(block, Picture) for part in with_sequels(trial) for block in part.text)
            pages = compose(context, trial, title, () if chosen else statement) if count else []
            blank = _worst_blank(context, pages, ends=sheet is sheets[-1])
            # A figure that is too large for a column has no stages at all.
            tried.append(((-count, round(blank, 2)), trial))
            if blank <= _BLANK:
                break
        chosen += min(tried, key=lambda each: each[0])[1]
    return chosen


def _worst_blank(context: SheetContext, pages: Sequence[UnframedPage], ends: bool) -> float:
    """The largest share of a column that is left empty. It matters less where the solution `ends`."""
    *inside, last = [blank_shares(context.style, page) for page in pages] or [[]]
    used = [blank for blank in last if blank < _EMPTY]
    ending = (0.45 if ends else 0.8) * sum(last) / max(len(last), 1)
    return max([ending, *used[:-1], *(blank for page in inside for blank in page)])
