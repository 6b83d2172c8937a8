"""The pen for construction lines that a reader need not follow."""

from kinedraft.page.items import Pen
from kinedraft.sheets.style import Style


def faint_pen(style: Style) -> Pen:
    return style.construction._replace(colour="#909090") if style.options.colour else style.construction
