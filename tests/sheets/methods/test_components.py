import pytest

from kinedraft.errors import InputError
from kinedraft.export.save import to_bytes
from kinedraft.page.items import Polyline, groups, shapes
from kinedraft.problem.reader import load
from kinedraft.sheets.document import solution_document
from kinedraft.solution.solved import solve
from support.audit import audit
from support.cases import case_path, exact
from support.sheets import texts


def sheet(name, *overrides):
    return solution_document(solve(load(case_path(name), overrides)), ["components"])


@pytest.mark.parametrize("name", ["shaper", "eccentric-cam", "oldham", "slider-crank-dead-centre"])
def test_the_pages_are_clean(name):
    document = sheet(name)
    assert audit(to_bytes(document, ".pdf")) == []
    assert not document.notices


def test_the_slip_is_drawn_at_the_stated_scale():
    page = sheet("shaper", 'sheet.velocity_scale="1 mm = 0.025 m/s"').pages[0]
    group = next(group for group in groups(page.items) if group.view == "components")
    lines = [
        item.points for item in shapes(group.items) if isinstance(item, Polyline) and item.tag.number == 2
    ]
    lengths = [abs(line[1] - line[0]) for line in lines if len(line) == 2]
    assert pytest.approx(abs(exact("shaper")["sliders"]["B"]["velocity"]) / 0.025) in lengths


def test_a_velocity_scale_that_cannot_fit_names_one_that_does():
    with pytest.raises(InputError, match=r'Use "1 mm = 0.02 m/s"'):
        sheet("shaper", 'sheet.velocity_scale="1 mm = 0.001 m/s"')


@pytest.mark.parametrize("name", ["slider-crank", "scotch-yoke", "shaper"])
def test_a_block_on_a_fixed_guide_has_a_velocity_and_needs_no_polygon(name):
    mechanism = load(case_path(name)).mechanism
    pin = next(slider.pin for slider in mechanism.sliders.values() if slider.guide == "ground")
    document = sheet(name, f'find=["v_{pin}"]')
    labels = [
        text.replace("\N{NO-BREAK SPACE}", " ") for page in document.pages for text in texts(page.items)
    ]
    assert not any(f"v{pin}slip" in text or f"vslip{pin}" in text for text in labels)
    assert not any("elocity diagram" in text for text in labels)
