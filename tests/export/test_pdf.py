import io
import math
import shutil

import pdfplumber
import pypdfium2
import pytest

from kinedraft.export.pdf import PdfWriter, pdf_bytes
from kinedraft.page.document import Bookmark, Document
from kinedraft.page.faces import dejavu
from kinedraft.page.font import load_font
from kinedraft.page.items import Arc
from support.pages import AWKWARD, THIN, crank_and_polygon, label, sheet
from support.pdf_reader import read_pdf

FILE = pdf_bytes(crank_and_polygon())


def test_pages_and_lines_are_true_to_size():
    first, second = read_pdf(FILE)
    assert (first.width, first.height, second.width, second.height) == pytest.approx((297, 210, 210, 297))
    (crank,) = [path for path in first.paths if path.diagram and len(path.points) == 2 and path.width > 0.6]
    assert crank.points == pytest.approx([60 + 60j, 96 + 108j], abs=1e-3)
    assert (crank.width, crank.diagram.view, crank.diagram.scale) == (pytest.approx(0.7), "space", 0.002)


@pytest.mark.parametrize("radius", [1, 30, 400])
@pytest.mark.parametrize("sweep", [0.3, -2.0, math.tau])
def test_arcs_are_round(radius, sweep):
    (page,) = read_pdf(pdf_bytes(Document("", [sheet(Arc(100 + 100j, radius, 0, sweep, THIN))])))
    arms = [point - (100 + 100j) for point in page.paths[-1].points]
    assert max(abs(abs(arm) - radius) for arm in arms) < 0.0012
    assert arms[-1] == pytest.approx(radius * complex(math.cos(sweep), math.sin(sweep)), abs=1e-3)
    assert arms[1].imag * sweep > 0


def test_users_text_stays_text_and_is_as_wide_as_it_was_measured():
    assert next(read_pdf(FILE)).runs[0].text == AWKWARD
    with pdfplumber.open(io.BytesIO(FILE)) as pdf:
        end = pdf.pages[0].chars[len(AWKWARD) - 1]["x1"] * 25.4 / 72
    assert end == pytest.approx(25 + load_font().width(AWKWARD, 3), abs=1e-3)


def test_it_asks_to_be_printed_unscaled_and_tells_nothing_but_its_title():
    with pdfplumber.open(io.BytesIO(FILE)) as pdf:
        assert pdf.doc.catalog["ViewerPreferences"].resolve()["PrintScaling"].name == "None"
        told = {key: pdf.metadata[key] for key in ("Title", "Author", "Subject", "Keywords")}
    assert told == {"Title": AWKWARD, "Author": "", "Subject": "", "Keywords": ""}
    assert b"mpl-data" not in FILE


def test_every_font_is_embedded():
    assert FILE.count(b"/BaseFont") == FILE.count(b"/FontFile2") == 3


def test_bookmarks_lead_to_their_pages_and_skip_no_level():
    marked = [(Bookmark("One", 1), Bookmark("Ж", 3)), (), (Bookmark("One"),)]
    pages = [sheet()._replace(bookmarks=bookmarks) for bookmarks in marked]
    with pypdfium2.PdfDocument(pdf_bytes(Document("", pages))) as pdf:
        outline = [(mark.get_title(), mark.level, mark.get_dest().get_index()) for mark in pdf.get_toc()]
    assert outline == [("One", 0, 0), ("Ж", 1, 0), ("One", 0, 2)]


def test_two_files_can_be_written_at_once_from_a_stream_of_pages():
    pages = {name: [sheet(label(f"{name} {n}", 50 + 50j)) for n in range(3)] for name in ("ωα", "αЖ")}
    writers = {name: PdfWriter(name) for name in pages}
    for n in range(3):
        for name, writer in writers.items():
            writer.add(iter([pages[name][n]]))
    for name, writer in writers.items():
        assert writer.finish() == pdf_bytes(Document(name, pages[name]))


def test_more_characters_than_one_subset_holds():
    text = "".join(map(chr, [*range(0x100, 0x180), *range(0x410, 0x450), *range(0x3B1, 0x3CA)]))
    (page,) = read_pdf(pdf_bytes(Document("", [sheet(label(text, 30 + 50j))])))
    assert "".join(run.text for run in page.runs) == text


def test_the_users_font_may_be_another_copy_of_dejavu(tmp_path):
    own = shutil.copy(dejavu(), tmp_path / "own.ttf")
    document = Document("", [sheet(label("ab機", 50 + 50j))], font=str(own))
    assert next(read_pdf(pdf_bytes(document))).runs[0].text == "ab"


def test_the_users_font_is_embedded_with_dejavu_for_the_rest():
    document = Document("", [sheet(label("ab→", 50 + 50j))], font=str(dejavu().parent / "cmtt10.ttf"))
    with pdfplumber.open(io.BytesIO(pdf_bytes(document))) as pdf:
        set_in = [(char["text"], char["fontname"].split("+")[1].lower()) for char in pdf.pages[0].chars]
    assert set_in == [("a", "cmtt10"), ("b", "cmtt10"), ("→", "dejavusans")]
