import io
import math

import ezdxf
import pytest

from kinedraft.export.dxf import dxf_bytes
from kinedraft.page.font import load_font
from kinedraft.page.items import Arc
from support.pages import AWKWARD, THIN, crank_and_polygon, label, sheet


def read(page):
    return ezdxf.read(io.StringIO(dxf_bytes(page, load_font()).decode()))


FILE = read(crank_and_polygon().pages[0])


def test_it_is_sound_and_in_millimetres():
    auditor = FILE.audit()
    assert not auditor.has_errors and not auditor.has_fixes
    assert FILE.header["$INSUNITS"] == 4
    (crank,) = FILE.modelspace().query("LINE[layer=='link']")
    assert (crank.dxf.start, crank.dxf.end) == ((60, 60), (96, 108))


def test_each_role_is_a_layer_with_its_own_line():
    weights = {name: FILE.layers.get(name).dxf.lineweight for name in ("link", "result", "construction")}
    assert weights == {"link": 70, "result": 50, "construction": 18}
    assert FILE.layers.get("result").rgb == (0, 0x4C, 0x99)
    centre = FILE.linetypes.get(FILE.layers.get("centre").dxf.linetype)
    assert list(centre.simplified_line_pattern()) == [6, 1, 0.5, 1]


def test_a_line_unlike_the_rest_of_its_layer_keeps_its_own_look():
    other = THIN._replace(width=0.35, colour="#ff0000")
    _, arc = read(sheet(Arc(0j, 1, 0, 1, THIN), Arc(0j, 1, 0, 1, other))).modelspace().query("ARC")
    assert (arc.dxf.lineweight, arc.rgb) == (35, (255, 0, 0))


def test_arcs_and_circles_are_true():
    assert [(c.dxf.center, c.dxf.radius) for c in FILE.modelspace().query("CIRCLE")] == [
        ((60, 60), 1),
        ((96, 108), 1),
    ]
    (clockwise,) = read(sheet(Arc(5j, 7, math.pi / 6, -math.pi / 2, THIN))).modelspace().query("ARC")
    assert (clockwise.dxf.center, clockwise.dxf.radius) == ((0, 5), 7)
    assert (clockwise.dxf.start_angle, clockwise.dxf.end_angle) == pytest.approx((300, 30))


def test_users_text_stays_text():
    text = FILE.modelspace().query("TEXT").first
    assert text.plain_text() == AWKWARD
    assert text.dxf.height == pytest.approx(3 * 1493 / 2048, abs=1e-5)


@pytest.mark.parametrize(
    ("typed", "written"),
    [("5 %", "5 %"), ("%%c", "%%%%%%c"), ("s^J", "s^ J"), (r"\U+0041", r"\U+005CU+0041"), ("a\n0", "a 0")],
)
def test_dxfs_own_codes_are_escaped(typed, written):
    assert read(sheet(label(typed, 50 + 50j))).modelspace().query("TEXT").first.dxf.text == written
