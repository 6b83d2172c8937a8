"""Pages of text: no more of them than are needed, and none of them half empty."""

import pytest

from kinedraft.page.bounds import bounds
from kinedraft.page.font import load_font
from kinedraft.page.items import Text, groups
from kinedraft.sheets.layout.text_pages import ColumnText
from kinedraft.sheets.section import Heading, Paragraph, SheetContext, Table
from support.audit_layout import audit_layout
from support.sheets import drawn, solved, texts

STEP = Paragraph("Through b draw a line perpendicular to BC. " * 4)


def spread(blocks):
    return ColumnText(SheetContext(solved("four-bar")), blocks).spread()


def columns(page):
    lines = [item for item in page.items if isinstance(item, Text)]
    return [[line for line in lines if (line.at.real > 148) == right] for right in (False, True)]


@pytest.mark.parametrize(("count", "size"), [(8, 3.5), (20, 3.15), (25, 2.8)])
def test_the_lettering_grows_as_far_as_the_page_allows(count, size):
    (page,) = spread([STEP] * count)
    assert {run.size for column in columns(page) for line in column for run in line.runs} == {size}
    assert " ".join(texts(page.items)).count("Through") == 4 * count


@pytest.mark.parametrize("count", [4, 9, 36])
def test_the_columns_of_the_last_page_are_level(count):
    left, right = (bounds(column, load_font()) for column in columns(spread([STEP] * count)[-1]))
    assert abs(left.bottom - right.bottom) < 25


def test_a_column_starts_with_a_heading_that_is_near_the_middle():
    (page,) = spread([Heading("Velocity"), *[STEP] * 5, Heading("Acceleration"), *[STEP] * 3])
    assert [texts(column)[0] for column in columns(page)] == ["Velocity", "Acceleration"]


def test_a_table_that_is_levelled_has_its_heads_once_in_each_column():
    (page,) = spread([Table(["head", "other"], [[f"row {k}", "x"] for k in range(44)])])
    assert [texts(column).count("head") for column in columns(page)] == [1, 1]
    assert [text for text in texts(page.items) if "row" in text] == [f"row {k}" for k in range(44)]


def test_a_polygon_that_is_left_over_stands_with_its_steps():
    document = drawn("four-bar", "sheet.space_scale=1:1.5", "sheet.velocity_scale=1 mm = 0.008 m/s")
    first, second = ({group.view for group in groups(page.items)} for page in document.pages[:2])
    assert "velocity" in first
    assert "acceleration" in second
    assert "Results" not in texts(document.pages[1].items)
    side = " ".join(texts(document.pages[0].items)).partition("Results")[2]
    assert "The steps and the acceleration diagram are on sheet 2." in side
    assert audit_layout(document) == []
