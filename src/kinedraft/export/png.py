"""PNG. The file records its dpi, so it too prints to scale."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable

from kinedraft import limits
from kinedraft.errors import InputError
from kinedraft.export.ink import MM_PER_INCH
from kinedraft.page.document import Page
from kinedraft.page.font import Font
from kinedraft.page.items import WHITE

DEFAULT_DPI = 200


def check_dpi(dpi: float, pages: Iterable[Page] = ()) -> None:
    least, most = limits.DPI
    if not least <= dpi <= most:
        raise InputError(
            f"{dpi:g} dpi is outside the range {least} to {most}.",
            "150 suits a screen, 300 a printer.",
            key="dpi",
        )
    square_inches = max((page.width * page.height / MM_PER_INCH**2 for page in pages), default=0)
    if square_inches * dpi**2 > limits.PIXELS:
        raise InputError(
            f"at {dpi:g} dpi a page has {square_inches * dpi**2 / 1e6:.0f} million pixels; "
            f"the limit is {limits.PIXELS / 1e6:.0f} million.",
            f"Use {math.floor(math.sqrt(limits.PIXELS / square_inches))} dpi or less, or write a PDF.",
            key="dpi",
        )


def png_bytes(page: Page, font: Font, dpi: float = DEFAULT_DPI) -> bytes:
    check_dpi(dpi, [page])
    # Imported after the check, so that a refusal does not wait for matplotlib.
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.figure import Figure

    from kinedraft.export.axes import draw_page

    per_mm = dpi / MM_PER_INCH
    across, down = (max(1, round(side * per_mm)) for side in (page.width, page.height))
    # Matplotlib rounds the size down; the hair's breadth keeps it from losing a pixel.
    size = ((across + 1e-6) / dpi, (down + 1e-6) / dpi)
    figure = Figure(size, dpi, facecolor=WHITE, frameon=True)
    figure.set_layout_engine("none")
    whole_pixels = page._replace(width=across / per_mm, height=down / per_mm)
    draw_page(whole_pixels, figure.add_axes((0, 0, 1, 1)), font)
    picture = io.BytesIO()
    FigureCanvasAgg(figure).print_png(picture, metadata={"Software": "kinedraft"})  # type: ignore[no-untyped-call]
    return picture.getvalue()
