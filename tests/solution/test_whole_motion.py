"""Loci, centrodes, the cycle and the equivalent linkage, against formulas that the books give."""

import math

import numpy as np
import pytest

from kinedraft.errors import NotApplicable
from kinedraft.export.save import to_bytes
from kinedraft.problem.reader import load, loads
from kinedraft.sheets.document import solution_document
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve
from support.audit import audit
from support.cases import case_path, case_text, exact
from support.random_linkages import random_linkage


def record(method, case, *overrides):
    outcome = solve(load(case_path(case), overrides)).outcome(METHODS[method])
    assert outcome.checks
    assert all(check.ok for check in outcome.checks)
    return outcome.record


def test_a_point_of_a_sliding_rod_runs_on_an_ellipse():
    (locus,) = record("loci", "ladder", "points.M.along=0.3").loci
    assert locus.shape == ("ellipse", pytest.approx((0.7, 0.3), abs=1e-9))
    places = np.array(locus.places)
    assert (places.real / 0.7) ** 2 + (places.imag / 0.3) ** 2 == pytest.approx(1, abs=1e-9)


def test_the_middle_of_a_sliding_rod_runs_on_a_circle():
    assert record("loci", "ladder").loci[0].shape == ("circle", pytest.approx((0.5,)))


def test_peaucellier_draws_a_straight_line_and_a_coupler_curve_has_no_simple_shape():
    assert solve(load("peaucellier")).outcome(METHODS["loci"]).record.loci[0].shape.kind == "line"
    assert record("loci", "four-bar").loci[0].shape is None


@pytest.mark.parametrize("count", [8, 12])
def test_positions_are_numbered_the_way_the_crank_turns(count):
    loci = record("loci", "four-bar", f"sheet.positions={count}")
    assert np.degrees(loci.drives) == pytest.approx(60 - 360 * np.arange(count) / count)


def test_a_point_of_a_rolling_wheel_runs_on_a_cycloid():
    turned = math.tau * np.arange(12) / 12
    cycloid = 0.3 * turned + 0.3j + 0.3 * np.exp(1j * (math.radians(30) - turned))
    assert record("loci", "rolling-wheel").loci[0].places == pytest.approx(tuple(cycloid))


def test_the_centrodes_of_a_sliding_rod_are_cardans_circles():
    curves, middle = record("centrodes", "ladder"), complex(*exact("ladder")["points"]["M"]["position"])
    assert abs(np.concatenate(curves.fixed)) == pytest.approx(1.0)
    assert abs(np.concatenate(curves.moving) - middle) == pytest.approx(0.5)
    assert curves.infinite_at == ()


def test_a_connecting_rods_centrodes_break_where_the_crank_is_square_to_the_stroke():
    curves = record("centrodes", "slider-crank")
    assert sorted(np.degrees(curves.infinite_at) % 360) == pytest.approx([90, 270])
    assert len(curves.fixed) == len(curves.moving) == 3
    assert all(np.isfinite(branch).all() for branch in curves.fixed + curves.moving)


def test_a_link_that_never_turns_has_no_centrodes():
    with pytest.raises(NotApplicable, match="infinity"):
        solve(load(case_path("double-parallelogram"))).outcome(METHODS["centrodes"])


def test_a_scotch_yoke_moves_harmonically():
    place, speed, acceleration = record("cycle", "scotch-yoke", "drive.acceleration=0").graphs
    omega = 150 * math.tau / 60
    assert place.values == pytest.approx(0.06 * np.cos(place.drives), abs=1e-9)
    assert acceleration.values == pytest.approx(-0.06 * omega**2 * np.cos(acceleration.drives), abs=1e-7)
    assert np.ravel(speed.peaks) == pytest.approx([1.5 * math.pi, 0.06 * omega, 0.5 * math.pi, -0.06 * omega])
    assert place.now == pytest.approx((math.radians(40), 0.06 * math.cos(math.radians(40))))


def test_the_peaks_of_the_displacement_are_the_ends_of_the_stroke():
    (far_at, far), (near_at, near) = record("cycle", "shaper").graphs[0].peaks
    extremes = exact("shaper")["extremes"]
    assert far - near == pytest.approx(extremes["stroke"])
    assert sorted(np.degrees([far_at, near_at])) == pytest.approx(extremes["crank_angles"], abs=1e-3)


@pytest.mark.parametrize(
    ("case", "added"),
    [("eccentric-cam", ["slider O"]), ("gear-pair", ["KL"]), ("rolling-wheel", ["slider K", "slider C"])],
)
def test_the_equivalent_linkage_moves_as_the_higher_pair_does(case, added):
    outcome = solve(load(case_path(case))).outcome(METHODS["equivalent"])
    assert list(outcome.record.added) == added
    assert not outcome.record.mechanism.contacts
    wanted = {
        f"{rate}_{link}": value
        for link, rates in exact(case)["links"].items()
        for rate, value in rates.items()
    }
    assert {row.name: row.value for row in outcome.results} == pytest.approx(wanted, abs=1e-9)


def test_a_linkage_has_no_equivalent():
    with pytest.raises(NotApplicable, match="no higher pair"):
        solve(loads(case_text("four-bar"))).outcome(METHODS["equivalent"])


@pytest.mark.parametrize("seed", range(6))
def test_the_compass_and_the_sweep_agree_on_random_linkages(seed):
    assert all(check.ok for check in solve(loads(random_linkage(seed, 6))).outcome(METHODS["loci"]).checks)


@pytest.mark.parametrize(
    ("template", "method"),
    [
        ("crank-rocker", "loci"),
        ("slider-crank", "centrodes"),
        ("double-rocker", "cycle"),
        ("epicyclic-train", "equivalent"),
    ],
)
def test_the_sheet_is_clean(template, method):
    assert audit(to_bytes(solution_document(solve(load(template)), [method]), ".pdf")) == []
