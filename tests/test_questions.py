"""Questions entered as their authors set them. Each file's comments say what must come of it."""

from pathlib import Path

import pytest

from support.expectations import assert_expectations

QUESTIONS = sorted((Path(__file__).parent / "questions").glob("*.toml"))


@pytest.mark.parametrize("path", QUESTIONS, ids=lambda path: path.stem)
def test_a_question_meets_its_comments(path, tmp_path):
    assert_expectations(path, tmp_path)
