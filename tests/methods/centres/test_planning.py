import re
from pathlib import Path

import pytest

from kinedraft.page.items import groups
from kinedraft.problem.library import template_text
from kinedraft.problem.reader import loads
from kinedraft.sheets.document import solution_document
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve
from support.sheets import texts

UNSEEN = Path(__file__).parents[2] / "unseen"


def sheet(name):
    path = UNSEEN / f"{name}.toml"
    solved = solve(loads(path.read_text(encoding="utf-8") if path.exists() else template_text(name)))
    document = solution_document(solved, ["centres"])
    figures = [
        g for page in document.pages for g in groups(page.items) if g.view in ("centres", "all-centres")
    ]
    far = {
        name
        for text in texts(figures[-1].items)
        if text.startswith("to ") or " off the paper" in text
        for name in re.findall(r"I\d\d", text.split("from")[0])
    }
    return solved, far, ["".join(run.text for run in step.runs) for step in document.steps]


@pytest.mark.parametrize(
    "name", ["toggle-press", "centres-shaper", "centres-six-bar", "long-coupler", "vee-twin"]
)
def test_no_step_rules_through_or_measures_from_a_centre_that_is_off_the_paper(name):
    _, far, steps = sheet(name)
    for step in steps:
        found = re.search(r"theorem (I\d\d) lies", step)
        if not (found and found[1] in far):
            assert not far.intersection(
                end for span in re.findall(r"(I\d\d)(I\d\d)", step) for end in span
            ), step


@pytest.mark.parametrize(
    ("name", "link", "centre"), [("centres-six-bar", "CD", "I15"), ("long-coupler", "QC", "I13")]
)
def test_a_link_whose_centre_is_too_far_is_worked_from_two_known_links(name, link, centre):
    solved, far, steps = sheet(name)
    assert centre in far
    assert any(f"{centre} is off the paper" in step for step in steps)
    assert all(check.ok for check in solved.outcome(METHODS["centres"]).checks)
    omega = solved.outcome(METHODS["centres"]).record.omegas[link]
    assert solved.board[omega] == pytest.approx(solved.exact.bodies[link].omega)
