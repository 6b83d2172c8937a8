"""Scripts for a template whose wrong answers come from no mistake: guesses, and a neighbour's answers."""

import csv
import random
from collections import Counter
from contextlib import suppress
from itertools import islice

import kinedraft
from kinedraft.course.checking_key import key_row
from kinedraft.course.variants import combinations
from kinedraft.problem.reader import load
from kinedraft.solution.solved import solve

# What a guess is, as a multiple of the true value.
FACTORS = {
    "near": lambda rng: rng.uniform(0.5, 1.5),
    "rough": lambda rng: rng.uniform(0.2, 3),
    "wide": lambda rng: 10 ** rng.uniform(-1, 1),
}


def answers(name, overrides=()):
    solved = solve(load(name, overrides))
    return key_row(solved, solved.problem.find)


def neighbours(name, count):
    problem, found = load(name), []
    for overrides in islice(combinations(problem, 1), count if problem.vary else 0):
        with suppress(kinedraft.InputError):
            found.append(answers(name, overrides))
    return found


def scripts(name, each, others, rng):
    """Each script with its kind. The guesses have the right sense three times in four."""
    true = answers(name)
    for kind, factor in FACTORS.items():
        for wrong in ("one", "two", "all"):
            for _ in range(each):
                chosen = rng.sample(list(true), min({"one": 1, "two": 2, "all": len(true)}[wrong], len(true)))
                senses = {key: rng.choice([1, 1, 1, -1]) if "ccw" in key else 1 for key in chosen}
                yield (
                    f"{kind} guess, {wrong} wrong",
                    true | {k: true[k] * factor(rng) * senses[k] for k in chosen},
                )
    for other in (other for other in neighbours(name, others) if other.keys() == true.keys()):
        yield "neighbour, all wrong", other
        yield from (("neighbour, one wrong", true | {key: other[key]}) for key in true)


def blamed(name, folder, each, others, seed=0):
    """By kind: the scripts with a wrong answer, those given any mistake, and those given a sure one."""
    kinds, rows = zip(*scripts(name, each, others, random.Random(f"{name} {seed}")), strict=True)
    with (folder / "guesses.csv").open("w", newline="", encoding="utf-8") as file:
        lines = ([number, *(f"{value:.3g}" for value in row.values())] for number, row in enumerate(rows))
        csv.writer(file).writerows([["student", *rows[0]], *lines])
    tally = Counter()
    for kind, student in zip(
        kinds, kinedraft.check(name, folder / "guesses.csv").to_dict()["students"], strict=True
    ):
        tally[kind, "wrong"] += not all(answer["ok"] for answer in student["answers"])
        tally[kind, "named"] += any(answer["slip"] for answer in student["answers"])
        tally[kind, "sure"] += any(answer["sure"] for answer in student["answers"])
    return tally
