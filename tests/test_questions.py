"""Questions entered as their authors set them. Each file's comments say what must come of it."""

import re
from pathlib import Path

import pytest

from support.expectations import assert_expectations
from support.problems import answers

QUESTIONS = sorted((Path(__file__).parent / "questions").glob("*.toml"))
# Worded after the manner of textbooks. Each gives its closed form, in which sind and its kin are of degrees.
TEXTBOOK = sorted((Path(__file__).parent / "questions" / "textbook").glob("*.toml"))


@pytest.mark.parametrize("path", QUESTIONS, ids=lambda path: path.stem)
def test_a_question_meets_its_comments(path, tmp_path):
    assert_expectations(path, tmp_path)


@pytest.mark.parametrize("path", TEXTBOOK, ids=lambda path: path.stem)
def test_a_textbook_question_goes_in_as_it_is_worded(path):
    text = path.read_text(encoding="utf-8")
    expected = {name: float(value) for name, value in re.findall(r"# expect find\.(\S+) = (\S+)", text)}
    assert answers(text)["find"] == pytest.approx(expected, rel=1e-6, abs=1e-9)
