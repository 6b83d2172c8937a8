import numpy as np
import pytest

from kinedraft.board import instruments as use
from kinedraft.board.board import Board


@pytest.fixture
def triangle():
    board = Board()
    board.begin("space")
    side = board.given(3.0)
    arcs = (
        board.do(use.CIRCLE, board.given(0j), side),
        board.do(use.CIRCLE, board.given(5 + 0j), board.given(4.0)),
    )
    return board, side, board.do(use.CUT_CIRCLE, *arcs, board.given(1))


def test_a_replay_on_arrays_works_every_case_at_once(triangle):
    board, side, apex = triangle
    assert board.replay(replace={side: np.array([3.0, 4.0])})[apex].real == pytest.approx([1.8, 2.5])
    assert board[apex] == pytest.approx(1.8 + 2.4j)


def test_an_altered_step_carries_through(triangle):
    board, side, apex = triangle
    values = board.replay(alter=lambda ref, step, value, values: value + 1 if ref == side else value)
    assert values[apex].real == pytest.approx(2.5)


def test_only_the_steps_that_a_result_rests_on_lead_to_it(triangle):
    board, side, apex = triangle
    idle = board.given(7.0)
    doubled = board.do(use.SUM, side, side)
    assert board.leading_to([doubled]) == [side, doubled]
    assert idle not in board.leading_to([apex, doubled])


def test_each_method_numbers_its_own_instructions(triangle):
    board = triangle[0]
    board.begin("velocity")
    board.aside("space")
    board.begin("space")
    assert [step.number for step in board.written("space")] == [1, 2]
    assert [step.number for step in board.written("velocity")] == [1]


def test_nothing_done_on_a_copy_shows_on_the_board(triangle):
    board = triangle[0]
    steps = len(board.steps)
    spare = board.copy()
    spare.given(1.0)
    spare.say("A trial.")
    assert len(board.steps) == steps
    assert board.instructions[-1].sentences == []
