"""What lets a question page be marked from a scan: which problem it sets, and where its diagrams go."""

from __future__ import annotations

import math
import zlib
from collections.abc import Iterator, Sequence

from kinedraft.page.code import Anchor, PageCode
from kinedraft.page.items import CircleShape, Group, Item, groups
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.layout.frame import UnframedPage
from kinedraft.sheets.section import SheetContext
from kinedraft.solution.requirements import a_slider_crank
from kinedraft.solution.solved import Solved

# Irrational, so that round data never fall on the boundary between two steps.
_STEPS = 1000 * math.pi


def checksum(solved: Solved) -> int:
    """Of the mechanism's shape and its drives. A new title, letter or mark scheme leaves it as it was."""
    mechanism = solved.mechanism
    places = [
        complex(solved.board[ref]) for name, ref in solved.space.points.items() if name in mechanism.carriers
    ]
    middle = sum(places) / len(places) if places else 0j
    offsets = [place - middle for place in places]
    reach = max(map(abs, offsets), default=0.0)
    shape = sorted(
        (round(_STEPS * at.real / reach), round(_STEPS * at.imag / reach)) for at in offsets if reach
    )
    amounts = [
        reach,
        *(rate or 0.0 for drive in mechanism.drives for rate in (drive.speed, drive.acceleration)),
    ]
    sizes = [
        (bool(each > 0), round(_STEPS * math.log(abs(each)))) if abs(each) > 1e-12 else 0 for each in amounts
    ]
    return zlib.crc32(repr((shape, sizes)).encode()) >> 12


def with_codes(context: SheetContext, pages: Sequence[UnframedPage], to_scale: bool) -> list[UnframedPage]:
    diagrams = [group for page in pages for group in groups(page.items) if group.scale]
    spaces = [group for group in diagrams if group.view == "space"]
    # Without a copy of its own, Klein's construction is drawn on the given figure.
    kleins = [group for group in diagrams if group.view == "klein"] or spaces
    klein = kleins[0] if kleins and "klein" in context.methods else None
    code = PageCode(
        checksum(context.solved),
        paper=context.style.options.paper.lower(),
        to_scale=to_scale,
        space_scale=max((group.scale for group in spaces), default=0.0),
    )
    coded = []
    for page in pages:
        anchors = tuple(_anchors(context.solved, page.items, klein))
        coded.append(
            page._replace(items=tuple(map(_with_pole, page.items)), code=code._replace(anchors=anchors))
        )
    return coded


def _with_pole(item: Item) -> Item:
    if not (isinstance(item, Group) and item.view in POLYGONS):
        return item
    items = (each._replace(pole=item.view) if isinstance(each, CircleShape) else each for each in item.items)
    return item._replace(items=tuple(items))


def _anchors(solved: Solved, items: Sequence[Item], klein: Group | None) -> Iterator[Anchor]:
    for group in groups(items):
        dots = [item for item in group.items if isinstance(item, CircleShape)]
        if group.view in POLYGONS and group.scale:
            yield Anchor(group.view, dots[0].centre, group.scale)
        elif group is klein and (dot := next((dot for dot in dots if dot.point), None)):
            pivot, lettered = (
                complex(solved.board[solved.space.points[point]])
                for point in (a_slider_crank(solved.mechanism).crank.start, dot.point.split()[0])
            )
            yield Anchor("klein", dot.centre + (pivot - lettered) / group.scale, group.scale)
