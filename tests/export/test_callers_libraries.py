"""Saving a sheet leaves a caller's own use of reportlab and ezdxf as it was."""

import subprocess
import sys

import pytest

import kinedraft

_CALLER = """
import io, sys
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
import kinedraft
from kinedraft.page.faces import dejavu

def ours():
    before = pdfmetrics.getRegisteredFontNames()
    kinedraft.solve("slider-crank").save(sys.argv[1])
    assert pdfmetrics.getRegisteredFontNames() == before

def theirs():
    pdfmetrics.registerFont(TTFont("DejaVu Sans", str(dejavu())))
    canvas = Canvas(io.BytesIO())
    canvas.setFont("DejaVu Sans", 12)
    canvas.drawCentredString(100, 100, "ω = 10 rad/s")
    canvas.save()

"""


@pytest.mark.parametrize("order", ["ours(); theirs()", "theirs(); ours(); theirs()"])
def test_the_callers_reportlab_still_sets_dejavu_sans(tmp_path, order):
    script = tmp_path / "caller.py"
    script.write_text(_CALLER + order, encoding="utf-8")
    done = subprocess.run([sys.executable, script, tmp_path / "x.pdf"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


def test_a_dxf_is_the_same_each_time_and_no_option_of_ezdxf_is_set(tmp_path, monkeypatch):
    import ezdxf

    changed = []
    monkeypatch.setattr(ezdxf.options, "set", lambda *option: changed.append(option))
    solution = kinedraft.solve("slider-crank")
    first, second = (solution.save(tmp_path / f"{name}.dxf")[0].read_bytes() for name in "ab")
    assert first == second
    assert changed == []
