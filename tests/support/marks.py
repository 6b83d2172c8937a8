"""Marking through the public interface, with the result laid out for a test to read."""

import kinedraft
from support.cases import case_path


def students(problem, answers, **options):
    """`problem` is a reference case's name, or anything that `kinedraft.check` takes."""
    problem = case_path(problem) if isinstance(problem, str) else problem
    return kinedraft.check(problem, answers, **options).to_dict()["students"]


def marked(problem, answers, **options):
    """One student's marks by quantity."""
    (student,) = students(problem, answers, **options)
    return {answer["quantity"]: answer for answer in student["answers"]}


def mark(problem, name, typed, **options):
    (only,) = marked(problem, {name: typed}, **options).values()
    return only
