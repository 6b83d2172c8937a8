"""The corner marks and the code on question pages."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest
import zxingcpp

from kinedraft.export.pdf import pdf_bytes
from kinedraft.export.save import to_bytes
from kinedraft.page.code import Anchor, PageCode, read_code
from kinedraft.problem.reader import load
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.page_codes import checksum
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.solved import solve
from support.camera import printed


def codes(document, page=0):
    return [read_code(found.bytes) for found in zxingcpp.read_barcodes(printed(pdf_bytes(document), page))]


def test_a_code_holds_its_largest_values():
    anchors = (Anchor("velocity", 583.95 + 409.95j, 1.234e-8), Anchor("klein", 15 + 30j, 999900.0))
    code = PageCode(2**20 - 1, 5000, 12, 5000, 63, 63, "tabloid", False, 0.0025, anchors)
    read = read_code(code.packed())
    assert read[:-1] == code[:-1]
    assert [each[1:] for each in read.anchors] == [pytest.approx(each[1:]) for each in anchors]
    assert read_code(b"https://example.org/a-page") is None


def test_papers_that_are_printed_stay_readable():
    """These bytes and this checksum are on paper, so neither may change within a format."""
    code = read_code(bytes.fromhex("6aa1c000e40130c515dc09f40fa34bc400000000000000000000"))
    assert code == PageCode(698480, 7, 2, 19, 3, 5, "a4", True, 0.004, (Anchor("velocity", 150 + 75j, 0.01),))
    assert checksum(solve(load("whitworth"))) == 698480


def test_the_code_gives_the_poles_and_scales_that_the_svg_has():
    document = question_document(solve(load("slider-crank", ["sheet.paper=A3"])))
    (code,) = codes(document)
    assert (code.paper, code.page, code.pages, code.variant) == ("a3", 1, 1, 0)
    root = ElementTree.fromstring(to_bytes(document, ".svg"))
    assert [anchor.view for anchor in code.anchors] == ["velocity", "acceleration"]
    for view, at, scale in code.anchors:
        pole = root.find(f".//{{*}}circle[@data-pole='{view}']")
        assert at == pytest.approx(complex(float(pole.get("cx")), 297 - float(pole.get("cy"))), abs=0.11)
        assert scale == float(root.find(f".//*[@data-view='{view}']").get("data-scale"))


def test_a_solution_has_no_code():
    assert codes(solution_document(solve(load("slider-crank")))) == []


def test_the_checksum_follows_the_data_and_not_the_words():
    def of(*changes):
        return checksum(solve(load("slider-crank", changes)))

    assert of() == of("title=Another", "marks.velocity=3", "sheet.paper=A3", "methods=klein")
    assert len({of(), of("links.OC=81"), of("drive.angle=51 deg"), of("drive.speed=601 rpm ccw")}) == 4


def test_without_the_extra_a_question_is_drawn_and_a_scan_says_what_to_install(tmp_path):
    code = (
        "import sys; sys.modules.update(dict.fromkeys(['cv2', 'zxingcpp', 'pypdfium2']));"
        "from kinedraft.cli import main;"
        "assert main(['draw', 'slider-crank', '--question', '-o', 'q.pdf']) == 0;"
        "sys.exit(main(['check', 'slider-crank', 'q.pdf']))"
    )
    run = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 2
    assert run.stderr.count("\n") == 1
    assert 'kinedraft[scans]: in the folder of the project, run pip install ".[scans]"' in run.stderr
