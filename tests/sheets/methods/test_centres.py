import pytest

from kinedraft.export.save import to_bytes
from kinedraft.page.bounds import around
from kinedraft.page.items import CircleShape, Polyline, Text, groups, shapes
from kinedraft.problem.reader import load, loads
from kinedraft.sheets.document import solution_document
from kinedraft.solution.solved import solve
from support.audit import audit
from support.cases import case_path, exact
from support.random_linkages import random_linkage
from support.svg_reader import read_views


def sheet(name, *overrides):
    return solution_document(solve(load(case_path(name), overrides)), ["centres"])


def view(document, name="centres"):
    return next(group for page in document.pages for group in groups(page.items) if group.view == name)


def labels(group):
    texts = (item for item in shapes(group.items) if isinstance(item, Text))
    return ["".join(run.text for run in text.runs) for text in texts]


@pytest.mark.parametrize(
    "name",
    ["four-bar-centres", "shaper", "six-bar-slider", "oldham", "eccentric-cam", "five-bar", "rolling-wheel"],
)
def test_every_centre_is_named_on_a_clean_page(name):
    document = sheet(name)
    assert audit(to_bytes(document, ".pdf")) == []
    assert not document.notices
    words, links = " ".join(labels(view(document))), len(exact(name)["links"]) + 1
    assert all(f"I{i}{j}" in words for j in range(links + 1) for i in range(1, j))


def test_a_ruler_finds_each_centre_where_it_belongs():
    group = view(sheet("four-bar-centres"))
    dots = [item for item in shapes(group.items) if isinstance(item, CircleShape) and item.radius <= 1]
    origin = next(dot.centre for dot in dots if dot.point == "A")
    for centre in exact("four-bar-centres")["centres"]:
        wanted = origin + complex(*centre["at"]) / group.scale
        assert min(abs(dot.centre - wanted) for dot in dots) < 1e-6


def test_a_far_centre_is_pointed_at_and_leaves_the_mechanism_its_size():
    document = sheet("four-bar-parallel-cranks", "drive.angle=89.9")
    assert any(label.startswith("to I13") and "from" in label for label in labels(view(document)))
    assert around(read_views(to_bytes(document, ".svg"))["centres"].points.values()).width >= 50


def test_coincident_centres_share_a_label_and_those_at_infinity_say_so():
    assert {"O, I12, I24", "P, I34, I13", "I14 at ∞"} <= set(labels(view(sheet("slider-crank-dead-centre"))))


def test_the_circle_diagram_has_a_solid_chord_for_each_joint_and_numbers_the_rest():
    group = view(sheet("four-bar"), "centres-inset")
    chords = [item for item in shapes(group.items) if isinstance(item, Polyline)]
    assert sum(not chord.pen.dash for chord in chords) == 4
    assert len({chord.tag.number for chord in chords if chord.pen.dash}) == 2
    assert sorted(labels(group)) == ["1", "1", "2", "2", "3", "4"]


def test_centres_too_close_to_tell_apart_are_enlarged():
    document = sheet("six-bar-slider")
    assert view(document, "centres-detail").scale < view(document).scale / 4


def test_a_long_chain_tabulates_the_centres_that_it_does_not_draw():
    document = solution_document(solve(loads(random_linkage(1, 8))), ["centres"])
    assert audit(to_bytes(document, ".pdf")) == []
    names = {f"I{i}{j}" for j in range(9) for i in range(1, j)}
    drawn = " ".join(labels(view(document)))
    assert sum(name in drawn for name in names) < len(names)
    assert names <= {label for page in document.pages for label in labels(page)}
