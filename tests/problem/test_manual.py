import re
from pathlib import Path

import pytest

from kinedraft.problem.reader import loads
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve

PAGE = (Path(__file__).parents[2] / "docs" / "problem-files.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.parametrize("text", BLOCKS, ids=lambda text: text[:24])
def test_every_problem_on_the_page_solves(text):
    solved = solve(loads(text))
    assert solved.notices == []
    assert all(check.ok for check in solved.outcome(METHODS["acceleration"]).checks)


def test_the_quoted_statement_reads_as_the_page_says():
    assert f'"{loads(BLOCKS[-1]).text}"' in PAGE
