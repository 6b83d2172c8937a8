"""What can be answered where no instant is stated: whatever comes out the same in any pose."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.problem.model import Problem
from kinedraft.solution.catalogue import SPACE


def without_a_question(problem: Problem) -> Problem:
    """For a caller that wants only the whole motion, and so needs no instant."""
    if problem.mechanism.pose:
        return problem
    return replace(problem, methods=(SPACE.name,), methods_named=True, find=())
