"""Files that once gave a wrong number, a false alarm or a wrongful refusal. Each says what it expects."""

from pathlib import Path

import pytest

from support.expectations import assert_expectations

FILES = sorted((Path(__file__).parent / "faults").glob("*.toml"))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_meets_its_comments(path, tmp_path):
    assert_expectations(path, tmp_path)
