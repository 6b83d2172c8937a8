import json
import math
from xml.etree import ElementTree

import numpy as np
import pytest

import kinedraft
from support import command
from support.cases import case_path


def test_every_public_name_is_there_and_no_other():
    assert all(getattr(kinedraft, name) for name in kinedraft.__all__)
    with pytest.raises(AttributeError):
        _ = kinedraft.Path


def test_to_dict_is_what_the_command_prints():
    solution = kinedraft.solve(case_path("shaper"))
    assert solution.ok
    assert solution.to_dict() == json.loads(command.kinedraft("solve", case_path("shaper"), "--json").out)


def test_overrides_take_python_values():
    overrides = {
        "links.OB": np.float64(100),
        "drive.speed": "2 rad/s",
        "ground.O": (0, 5),
        "drive.angle": np.int64(30),
    }
    problem = kinedraft.load("scotch-yoke", overrides=overrides)
    yoke = kinedraft.solve(problem).to_dict()["points"]["Y"]
    assert yoke["position"] == pytest.approx([0.1 * math.cos(math.pi / 6), 0.005])
    assert yoke["velocity"] == pytest.approx([-0.1, 0])
    assert kinedraft.sweep(problem, steps=8).points["Y"].position.shape == (8, 2)


def test_bad_input_is_a_value_error_that_names_its_key():
    with pytest.raises(ValueError, match="negative") as caught:
        kinedraft.load("scotch-yoke", {"links.OB": -1})
    assert isinstance(caught.value, kinedraft.InputError) and caught.value.key == "links.OB"


def test_save_writes_what_draw_writes(tmp_path):
    command.kinedraft("draw", "drag-link", "-m", "velocity", "-o", tmp_path / "a.pdf")
    assert kinedraft.solve("drag-link").save(str(tmp_path / "b.pdf"), "velocity") == [tmp_path / "b.pdf"]
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()


def test_a_solution_shows_itself_in_a_notebook_and_on_axes():
    from matplotlib.figure import Figure

    solution = kinedraft.solve("drag-link")
    width = ElementTree.fromstring(solution._repr_svg_()).get("width")
    assert solution._repr_html_().startswith("<img")
    axes = solution.draw(Figure().subplots())
    assert axes.collections and f"{axes.get_xlim()[1]:g}mm" == width
    with pytest.raises(kinedraft.InputError, match="no page 0"):
        solution.draw(axes, page=0)
