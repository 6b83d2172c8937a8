import math
import os
import subprocess
import sys

import pytest

from kinedraft.errors import InputError
from kinedraft.export.save import ENDINGS, save
from kinedraft.page.items import Arc, CircleShape, Group, Polyline
from support.pages import THIN, crank_and_polygon, label, sheet
from support.svg_reader import read_texts

DOCUMENT = crank_and_polygon()
SAVE_ALL = """
import sys
from kinedraft.export.save import ENDINGS, save
from kinedraft.problem.reader import load
from kinedraft.sheets.document import solution_document
from kinedraft.solution.solved import solve
document = solution_document(solve(load("whitworth")))
for ending in ENDINGS:
    save(document, f"{sys.argv[1]}/x{ending}", dpi=40)
"""


@pytest.mark.parametrize(
    ("name", "written", "start"),
    [
        ("x.pdf", ["x.pdf"], b"%PDF"),
        ("x.html", ["x.html"], b"<!DOCTYPE html>"),
        ("x.1.SVG", ["x.1.SVG", "x.1-2.SVG"], b"<?xml"),
        ("x.png", ["x.png", "x-2.png"], b"\x89PNG"),
        ("x.dxf", ["x.dxf", "x-2.dxf"], b"  0\nSECTION"),
    ],
)
def test_the_ending_picks_the_format(tmp_path, name, written, start):
    paths = save(DOCUMENT, tmp_path / "new" / name, dpi=20)
    assert [path.name for path in paths] == written
    assert set((tmp_path / "new").iterdir()) == set(paths)
    assert all(path.read_bytes().startswith(start) for path in paths)


def test_each_page_goes_to_its_own_file(tmp_path):
    assert read_texts(save(DOCUMENT, tmp_path / "x.svg")[1].read_bytes()) == ["Second page"]


@pytest.mark.parametrize("name", ["x.jpg", "x", ".pdf", ""])
def test_an_unknown_ending_names_the_known_ones(tmp_path, name):
    with pytest.raises(InputError, match=r"\.pdf, \.svg, \.png, \.dxf or \.html"):
        save(DOCUMENT, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_an_input_is_not_overwritten_by_a_later_page(tmp_path):
    source = tmp_path / "x-2.svg"
    source.write_text("mine")
    with pytest.raises(InputError, match="input"):
        save(DOCUMENT, tmp_path / "x.svg", protect=[source])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize(
    "shape",
    [
        Polyline((0j, complex(1, math.nan)), THIN),
        CircleShape(0j, math.inf, THIN),
        Arc(0j, 1, math.nan, 1, THIN),
        label("x", math.nan),
    ],
    ids=["line", "circle", "arc", "text"],
)
def test_a_number_that_is_not_finite_reaches_no_file(tmp_path, ending, shape):
    spoiled = DOCUMENT._replace(pages=[sheet(), sheet(Group("space", 1, (shape,)))])
    with pytest.raises(ValueError, match="no finite place"):
        save(spoiled, tmp_path / f"x{ending}", dpi=20)
    assert not list(tmp_path.iterdir())


def test_the_same_problem_gives_the_same_bytes_in_any_process(tmp_path):
    def files(seed):
        settings = os.environ | {"PYTHONHASHSEED": seed, "TZ": f"UTC+{seed}"}
        subprocess.run([sys.executable, "-c", SAVE_ALL, tmp_path / seed], env=settings, check=True)
        return {path.name: path.read_bytes() for path in (tmp_path / seed).iterdir()}

    first, second = files("1"), files("2")
    assert {f"x{ending}" for ending in ENDINGS} <= first.keys() == second.keys()
    assert [name for name in first if first[name] != second[name]] == []
