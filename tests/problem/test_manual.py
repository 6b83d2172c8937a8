import re
from pathlib import Path

import pytest

from kinedraft.problem.reader import loads
from kinedraft.solution import no_instant
from kinedraft.solution.solved import solve

PAGE = (Path(__file__).parents[2] / "docs" / "problem-files.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)


@pytest.mark.parametrize("text", BLOCKS, ids=lambda text: text[:24])
def test_every_problem_on_the_page_solves(text):
    solved = solve(loads(text))
    assert set(solved.notices) <= {no_instant.NOTICE}
    assert all(check.ok for method in solved.methods for check in solved.outcome(method).checks)


def test_the_quoted_statement_reads_as_the_page_says():
    assert f'"{loads(BLOCKS[-1]).text}"' in PAGE
