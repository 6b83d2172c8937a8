"""Paper, pens and sizes of lettering. Line widths follow ISO 128."""

from __future__ import annotations

from kinedraft.page.bounds import Box
from kinedraft.page.code import MARGIN, PAPERS
from kinedraft.page.font import load_font
from kinedraft.page.items import BLACK, Pen
from kinedraft.problem.model import SheetOptions

PADDING = 3.0  # from the frame to whatever it holds
SIDE = 68.0  # the column of results

# Font sizes, in millimetres.
TITLE = 4.6
HEADING = 3.2
POINT = 3.4
LABEL = 3.1
BODY = 2.8
SMALL = 2.5
LEAST_SCRIPT = 1.85


class Style:
    def __init__(self, options: SheetOptions, upright: bool = False) -> None:
        self.options, self.upright = options, upright
        self.font = load_font(options.font)
        self.inch = options.units == "inch"
        self.width, self.height = sorted(PAPERS[options.paper.lower()], reverse=not upright)
        self.frame = Box(MARGIN, MARGIN, self.width - MARGIN, self.height - MARGIN)
        # What a page leaves for diagrams beside its column of results.
        self.area = self.frame._replace(right=self.frame.right - SIDE).grown(-PADDING)

        colours = ("#004a99", "#b52b00", "#1b6e3c", "#5f5f5f")
        self.blue, self.red, self.green, self.grey = colours if options.colour else (BLACK,) * 4
        self.shade = "#e4e4e4" if options.colour else "#ffffff"  # of blocks
        self.tint = "#f0f0f0" if options.colour else ""  # of plates and wheels

        self.link = Pen("link", 0.7)
        self.symbol = Pen("link", 0.35)
        self.hatch = Pen("hatch", 0.18)
        self.result = Pen("result", 0.5, self.blue)
        self.component = Pen("component", 0.35)
        self.sliding = Pen("component", 0.35, self.red)
        self.construction = Pen("construction", 0.18, self.grey)
        self.trial = Pen("construction", 0.18, self.grey, (1.6, 0.9))
        self.dimension = Pen("dimension", 0.18)
        self.centre = Pen("centre", 0.18, self.grey, (5.0, 0.8, 0.4, 0.8))
        self.phantom = Pen("phantom", 0.25, BLACK, (5.0, 0.7, 0.4, 0.7, 0.4, 0.7))
        self.light = Pen("link", 0.25, self.grey)
        self.border = Pen("frame", 0.5)
        self.rule = Pen("frame", 0.25)
