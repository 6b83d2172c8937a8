import csv
import math

import pytest

from support.cases import case_path, exact
from support.command import kinedraft


def rows_of(path):
    with path.open(newline="", encoding="utf-8") as file:
        return [{header: float(cell) for header, cell in row.items()} for row in csv.DictReader(file)]


def test_the_first_row_is_the_stated_instant(tmp_path):
    run = kinedraft("sweep", case_path("whitworth"), "--steps", 36, "-o", tmp_path / "a.csv")
    rows, expected = rows_of(tmp_path / "a.csv"), exact("whitworth")
    assert run.status == 0
    assert [row["drive (deg)"] for row in rows] == pytest.approx(list(range(140, 500, 10)))
    assert [rows[0][f"a{axis}_P (m/s^2)"] for axis in "xy"] == pytest.approx(
        expected["points"]["P"]["acceleration"]
    )
    assert rows[0]["omega_DA (rad/s)"] == pytest.approx(expected["links"]["DA"]["omega"])
    assert rows[0]["coriolis_A (m/s^2)"] == pytest.approx(math.hypot(*expected["sliders"]["A"]["coriolis"]))


def test_a_long_sweep_has_no_seam_between_its_pieces(tmp_path):
    kinedraft(
        "sweep", case_path("scotch-yoke"), "--steps", 9000, "--set", "links.OA=25", "-o", tmp_path / "a.csv"
    )
    found = [row["s_Y (m)"] for row in rows_of(tmp_path / "a.csv")]
    assert found == pytest.approx(
        [0.025 * math.cos(math.radians(40 + k / 25)) for k in range(9000)], abs=1e-13
    )


def test_limit_positions_are_reported(tmp_path):
    run = kinedraft("sweep", case_path("ladder"), "-o", tmp_path / "a.csv")
    assert "limit positions" in run.err
    assert all(abs(row["drive (m)"]) < 1 for row in rows_of(tmp_path / "a.csv"))


@pytest.mark.parametrize(
    ("steps", "name", "words"),
    [(10_000_001, "a.csv", "10,000,000"), (0, "a.csv", "steps"), (9, "a.pdf", ".csv")],
)
def test_bad_input_writes_nothing(tmp_path, steps, name, words):
    run = kinedraft("sweep", case_path("four-bar"), "--steps", steps, "-o", tmp_path / name)
    assert (run.status, list(tmp_path.iterdir())) == (2, [])
    assert words in run.err
