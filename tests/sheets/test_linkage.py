import re

import pytest

from kinedraft.board.geometry import cross
from kinedraft.page.items import Polyline
from kinedraft.sheets.linkage.mechanism import draw_mechanism
from kinedraft.sheets.linkage.pose import convex_hull
from support.sheets import context, texts


def figure_of(problem, scale, *overrides, **options):
    there = context(problem, *overrides)
    figure = there.figure(scale)
    draw_mechanism(figure, there.solved.mechanism, there.solved.space.frames, **options)
    return figure.finish()


def block(items, name):
    return next(i for i in items if isinstance(i, Polyline) and i.closed and i.tag.link == name).points


@pytest.mark.parametrize(
    ("case", "scale", "data"),
    [
        ("shaper", 0.004, ["100", "450", "150", "250", "412.4", "30°", "60 rpm"]),
        (
            "stephenson-triad",
            0.0025,
            ["130", "110", "115", "135", "100", "90", "300", "20", "250", "70°"],
        ),
        ("curved-guide", 0.05, ["5", "7", "1", "4", "R 3", "6 m/s3 m/s² ←"]),
        ("eccentric-cam", 0.0005, ["5", "70", "45", "R 12.5"]),
        ("whitworth", 0.002, ["75", "135", "60", "50", "40°"]),
    ],
)
def test_every_datum_is_dimensioned(case, scale, data):
    there = context(case)
    figure = there.figure(scale)
    draw_mechanism(figure, there.solved.mechanism, there.solved.space.frames, dimensions="all")
    listed = re.findall(r"=\s([\d.]+\d|\d)", " ".join(map(there.spell.plain, figure.notes)))
    assert set(data) <= {*texts(figure.finish()), *listed}


def test_an_angle_from_a_dead_centre_is_shown_from_there():
    assert "45°" in texts(figure_of("steam-engine", 0.02, "drive.angle=45 deg from IDC", dimensions="all"))


def test_a_block_is_turned_with_its_slot():
    first, second, *_ = block(figure_of("shaper", 0.004), "slider B")
    assert cross(second - first, 86.6025 + 300j) == pytest.approx(0, abs=0.01)


def test_a_pivot_turns_away_from_its_link():
    def hatching(angle):
        items = figure_of("four-bar", 0.002, f"drive.angle={angle}")
        return [i.points[0].imag for i in items if i.pen.layer == "hatch" and abs(i.points[0]) < 10]

    assert max(hatching(90)) < 0 < min(hatching(270))


def test_a_followers_guide_is_clear_of_its_cam():
    problem = """
        ground.O = [0, 0]
        links.OC = 20
        sliders.F = { through = "O", angle = 90 }
        discs.cam = { on = "OC", centre = "C", radius = 50 }
        contacts = [{ disc = "cam", against = { on = "F", angle = 90 } }]
        drive = { link = "OC", angle = 90, speed = "1 rad/s" }
        near.F = [0, 70]
    """
    assert min(corner.imag for corner in block(figure_of(problem, 0.001), "slider F")) > 72


def test_a_phantom_has_no_lettering_or_ground():
    items = figure_of("shaper", 0.004, look="phantom")
    assert texts(items) == []
    assert {item.pen.layer for item in items} == {"phantom"}


def test_a_straight_link_has_two_ends_and_a_plate_its_corners():
    assert set(convex_hull([2j, 1e-17 + 5j, -1e-17 - 1j, 0j], 1e-9)) == {1e-17 + 5j, -1e-17 - 1j}
    assert set(convex_hull([0j, 4 + 0j, 1 + 1j, 3j], 1e-9)) == {0, 4, 3j}
