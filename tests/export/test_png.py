import io

import numpy as np
import pypdfium2
import pytest
from matplotlib import rc_context
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image, ImageFilter

from kinedraft.errors import InputError
from kinedraft.export.axes import draw_page
from kinedraft.export.pdf import pdf_bytes
from kinedraft.export.png import png_bytes
from kinedraft.page.document import Page
from kinedraft.page.font import load_font
from support.pages import crank_and_polygon, label, sheet

DOCUMENT = crank_and_polygon()


def test_the_picture_has_the_size_and_dpi_asked_for():
    picture = Image.open(io.BytesIO(png_bytes(DOCUMENT.pages[0], load_font(), 150)))
    assert picture.size == (1754, 1240)
    assert picture.info["dpi"] == pytest.approx((150, 150), abs=0.02)


def test_the_picture_shows_what_the_pdf_shows():
    ours = Image.open(io.BytesIO(png_bytes(DOCUMENT.pages[0], load_font(), 254))).convert("L")
    with pypdfium2.PdfDocument(pdf_bytes(DOCUMENT)) as pdf:
        theirs = pdf[0].render(254 / 72).to_pil().convert("L").crop((0, 0, *ours.size))
    for one, other in ((ours, theirs), (theirs, ours)):
        ink, near_ink = np.array(one) < 128, np.array(other.filter(ImageFilter.BoxBlur(2))) < 255
        assert ink.sum() > 50_000
        assert not (ink & ~near_ink).any()


def test_the_users_matplotlib_settings_change_nothing():
    plain = png_bytes(DOCUMENT.pages[0], load_font(), 50)
    with rc_context({"text.usetex": True, "figure.facecolor": "red", "lines.scale_dashes": False}):
        styled = png_bytes(DOCUMENT.pages[0], load_font(), 50)
    difference = np.array(Image.open(io.BytesIO(plain)), int) - np.array(Image.open(io.BytesIO(styled)))
    assert abs(difference).max() <= 2


@pytest.mark.parametrize("dpi", [0, -5, 9, 1201, 1e9, float("nan")])
def test_an_absurd_dpi_is_refused(dpi):
    with pytest.raises(InputError, match="10 to 1200"):
        png_bytes(sheet(), load_font(), dpi)


def test_too_many_pixels_are_refused_with_a_dpi_that_fits():
    with pytest.raises(InputError, match="Use 622 dpi or less"):
        png_bytes(Page(594, 420, ()), load_font(), 1200)


def test_lettering_and_lines_scale_with_the_callers_axes():
    def ink(inches):
        figure = Figure((inches, inches), 100)
        draw_page(sheet(label(r"$\frac{$ 5", 50 + 50j, 40)), figure.add_subplot(), load_font())
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        return (255 - np.array(canvas.buffer_rgba())[..., 0]).sum()

    assert ink(12) / ink(4) == pytest.approx(9, rel=0.02)
