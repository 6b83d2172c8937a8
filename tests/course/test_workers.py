"""Jobs that run a stage at a time, on one process or several."""

from itertools import count, islice

import pytest

from kinedraft.course.workers import workers


def square(number):
    for _ in range(-number % 3):
        yield
    return number * number


@pytest.mark.parametrize("processes", [1, 2])
def test_results_keep_their_order_though_the_jobs_end_at_different_stages(processes):
    with workers(100, processes) as crew:
        assert list(crew.map_in_step(square, range(30), lambda: 100)) == [n * n for n in range(30)]


@pytest.mark.parametrize("processes", [1, 2])
def test_no_more_jobs_are_taken_than_are_wanted(processes):
    jobs, done = count(), []
    with workers(100, processes) as crew:
        done.extend(islice(crew.map_in_step(square, jobs, lambda: 21 - len(done)), 21))
    assert next(jobs) == 21
