"""How fairly simulated hand drawings of random problems are marked.

    python tests/bench/marking_accuracy.py [--problems 200] [--guesses 200] [--seed 0]

Each problem is a random linkage of 4, 6 or 8 links, or (one in five) a random engine with its crank set
from a dead centre. It asks for up to six quantities. The students draw with `support.other_hand`, and
their typed answers are marked as a class file. Then every template is sat by students who guess one, two or
all of its answers, or take them from another variant.
"""

import argparse
import csv
import math
import random
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parent.parent))

import kinedraft
from kinedraft.course.checking_scales import sheet_scales
from kinedraft.marking.targets import named
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.problem.library import template_names
from kinedraft.problem.reader import load, loads
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve
from support.guesses import blamed
from support.other_hand import Draughtsmen
from support.random_linkages import random_linkage

HONEST, SLIPPED, ASKED = 100, 5, 6
NEIGHBOURS = 40
UNITS = {
    "velocity": "m/s",
    "acceleration": "m/s^2",
    "angular velocity": "rad/s",
    "angular acceleration": "rad/s^2",
    "ratio": "",
}


def engine(rng):
    crank = rng.randrange(40, 200, 10)
    return f"""[ground]
O = [0, 0]
[links]
OC = {crank}
CP = {round(crank * rng.uniform(3, 5))}
[sliders]
P = {{ through = "O", offset = {rng.choice([0, 0, crank // 2, crank // 3])} }}
[drive]
link = "OC"
angle = "{rng.randrange(15, 170, 5)} deg from {rng.choice(["IDC", "ODC"])}"
speed = "{rng.randrange(100, 900, 50)} rpm {rng.choice(["cw", "ccw"])}"
"""


def problem_text(seed, rng):
    text = engine(rng) if seed % 5 == 0 else random_linkage(seed, rng.choice([4, 6, 6, 8]))
    carriers = loads(text).mechanism.carriers
    return text + f'\n[pins]\n{rng.choice([p for p in carriers if len(carriers[p]) > 1])} = "40 mm"\n'


def asked_of(solved, text, rng):
    """Three velocities and three accelerations, none of them given by the drive."""
    names = []
    for view in ("velocity", "acceleration"):
        rows = [
            r
            for r in solved.outcome(METHODS[view]).results
            if solved.board.steps[r.ref].instrument.name != "given"
        ]
        names += rng.sample([row.name for row in rows], min(ASKED // 2, len(rows)))
    return [*names[1:], "time_ratio"] if "deg from" in text and "offset = 0 " not in text else names


def slips_of(solved, text, names, rng):
    """Each slip that this problem allows: its id, the problem as drawn, spoiled steps, and a misreading."""
    board, drive = solved.board, solved.mechanism.drives[0]

    def tagged(tag, but=""):
        refs = [ref for ref in board.tagged(tag) if board[ref] and board.steps[ref].about != but]
        one = rng.choice(refs) if refs else None
        return (
            refs
            if rng.random() < 0.5
            else [r for r in refs if board.steps[r].about == board.steps[one].about]
        )

    for slip, refs, factor in (
        ("coriolis-omitted", tagged("coriolis"), 0),
        ("coriolis-reversed", tagged("coriolis"), -1),
        ("coriolis-halved", tagged("coriolis"), 0.5),
        ("radial-omitted", tagged("radial", drive.body), 0),
        ("radial-reversed", tagged("radial", drive.body), -1),
        ("drive-acceleration-ignored", tagged("drive-acceleration"), 0),
        ("rpm-as-rad", tagged("drive-speed") * (drive.speed_unit == "rpm"), 30 / math.pi),
        ("wrong-sense", tagged("drive-speed"), -1),
        ("other-assembly", tagged("branch")[:1] * ("deg from" not in text), -1),
    ):
        if refs:
            yield slip, solved, dict.fromkeys(refs, factor), None
    if "deg from" in text:
        swapped = text.replace("IDC", "?").replace("ODC", "IDC").replace("?", "ODC")
        yield "wrong-dead-centre", solve(loads(swapped)), {}, None
    for ref in board.tagged("rub")[:1]:
        radius, *omegas = board.steps[ref].inputs
        if len(omegas) == 2:
            yield (
                "rubbing-sign",
                solved,
                {ref: lambda v, r=radius, w=omegas: v[r] * abs(v[w[0]] + v[w[1]])},
                None,
            )
    factor = rng.choice([1000, 0.001, 100])
    yield "unit-factor", solved, {}, lambda name, value: value * factor if name[:2] in ("v_", "a_") else value
    if "time_ratio" in names:
        yield "ratio-inverted", solved, {}, lambda name, value: 1 / value if name == "time_ratio" else value
    copies = [r for r in solved.velocity.images.values() if board.steps[r].instrument.name == "similar"]
    for ref in copies[:1]:
        p, q, x, p_image, q_image = board.steps[ref].inputs
        if abs(((board[x] - board[p]) / (board[q] - board[p])).imag) < 1e-9:

            def inverted(v, p=p, q=q, x=x, a=p_image, b=q_image):
                return v[a] + (v[b] - v[a]) * (v[q] - v[p]) / (v[x] - v[p])

            yield "ratio-inverted", solved, {ref: inverted}, None


def drawn(solved, names, scales, count, seed, factors, misread):
    """Each quantity by a perfect hand, and by `count` students."""
    board, refs = solved.board, [solved.result(parse_quantity(n, solved.mechanism)).ref for n in names]
    steps = board.leading_to(refs)

    def perfectly(ref, step, value, values):
        change = factors.get(ref, 1)
        return change(values) if callable(change) else value if change == 1 else value * change

    exact = board.replay(steps, alter=perfectly)
    by_hand = board.replay(steps, alter=Draughtsmen(board, scales, count, seed, factors))
    for name, ref in zip(names, refs, strict=True):
        values = np.append(np.broadcast_to(by_hand[ref], count), exact[ref])
        values = values.real if name.startswith(("omega", "alpha")) else abs(values)
        yield misread(name, values) if misread else values


def typed(name, value):
    if not math.isfinite(value):
        return ""
    return f"{abs(value):.3g}" + (
        (" ccw" if value > 0 else " cw") if name.startswith(("omega", "alpha")) else ""
    )


def run(seed, folder, tally):
    rng = random.Random(seed)
    text = problem_text(seed, rng)
    solved = solve(loads(text))
    names = asked_of(solved, text, rng)
    quantities = [parse_quantity(name, solved.mechanism) for name in names]
    scales = sheet_scales(solved, map(named, quantities))
    rows, perfect = [], []
    for slip, drawing, factors, misread in [("", solved, {}, None), *slips_of(solved, text, names, rng)]:
        by = 10 if slip == "rpm-as-rad" else 1
        own = scales | {"velocity": scales["velocity"] * by, "acceleration": scales["acceleration"] * by**2}
        *students, exact = zip(
            *drawn(drawing, names, own, SLIPPED if slip else HONEST, seed, factors, misread), strict=True
        )
        for values in students:
            rows.append([f"{slip or 'honest'} {len(rows)}", *map(typed, names, values)])
            perfect.append((slip, dict(zip(names, exact, strict=True))))
    (folder / "problem.toml").write_text(text, encoding="utf-8")
    with (folder / "class.csv").open("w", newline="", encoding="utf-8") as file:
        heads = [f"{q.name} ({UNITS[q.dimension]})".removesuffix(" ()") for q in quantities]
        csv.writer(file).writerows([["student", *heads], *rows])
    marks = kinedraft.check(folder / "problem.toml", folder / "class.csv").to_dict()
    for student, (slip, exact) in zip(marks["students"], perfect, strict=True):
        count(student["answers"], slip, exact, tally)


def count(answers, slip, exact, tally):
    if not slip:
        tally["honest", "answers"] += len(answers)
        tally["honest", "accepted"] += sum(answer["ok"] for answer in answers)
        tally["honest", "blamed"] += sum(answer["slip"] is not None for answer in answers)
        tally["honest", "drawings"] += 1
        tally["honest", "whole"] += all(answer["ok"] for answer in answers)
    if named := [answer["sure"] for answer in answers if slip and answer["slip"] == slip]:
        tally["several" if named[1:] else "one", "named"] += 1
        tally["several" if named[1:] else "one", "sure"] += all(named)
    for answer in answers if slip else ():
        if abs(exact[answer["quantity"]] - answer["expected"]) >= 2 * answer["tolerance"]:
            said = answer["slip"]
            outcome = "unnamed" if said is None else "named" if said == slip else "misnamed"
            outcome = "listed" if isinstance(said, list) and slip in said else outcome
            for key in (slip, "all"):
                tally[key, "moved"] += 1
                tally[key, "falsely sure"] += outcome == "misnamed" and answer["sure"]
                tally[key, "missed" if answer["ok"] else outcome] += 1


def measure(seeds):
    tally = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in seeds:
            run(seed, Path(folder), tally)
    return tally


def print_guesses(each, seed):
    with tempfile.TemporaryDirectory() as folder:
        names = [name for name in template_names() if load(name).find]
        tallies = {name: blamed(name, Path(folder), each, NEIGHBOURS, seed) for name in names}
    total = sum(tallies.values(), Counter())
    print(f"\n{len(names)} templates{'scripts':>24}{'named':>8}{'sure':>8}   the worst template")
    for kind in [kind for kind, key in total if key == "wrong"]:
        wrong = total[kind, "wrong"]
        shares = {
            name: (t[kind, "sure"] / t[kind, "wrong"], t[kind, "wrong"])
            for name, t in tallies.items()
            if t[kind, "wrong"]
        }
        worst = max(shares, key=shares.get)
        print(
            f"{kind:28}{wrong:8}{total[kind, 'named'] / wrong:8.1%}{total[kind, 'sure'] / wrong:8.1%}"
            f"   {worst}, {shares[worst][0]:.1%} of {shares[worst][1]}"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--problems", type=int, default=200)
    parser.add_argument("--guesses", type=int, default=200, help="of each kind, for each template")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    tally = measure(range(options.seed, options.seed + options.problems))
    answers, drawings = tally["honest", "answers"], tally["honest", "drawings"]
    print(f"Careful answers accepted: {tally['honest', 'accepted'] / answers:.2%} of {answers}")
    print(f"Careful drawings wholly accepted: {tally['honest', 'whole'] / drawings:.2%} of {drawings}")
    print(f"Careful answers put down to a mistake: {tally['honest', 'blamed'] / answers:.3%}")
    for answers in ("several", "one"):
        named = tally[answers, "named"]
        print(f"Sure, of mistakes that show in {answers}: {tally[answers, 'sure'] / named:.1%} of {named}")
    outcomes = ("named", "listed", "misnamed", "unnamed", "falsely sure")
    print(f"\n{'mistake':28}{'answers':>8}{'caught':>9}" + "".join(f"{outcome:>13}" for outcome in outcomes))
    for slip in [*sorted({slip for slip, _ in tally} - {"honest", "one", "several", "all"}), "all"]:
        moved = tally[slip, "moved"]
        caught = moved - tally[slip, "missed"]
        shares = "".join(f"{tally[slip, outcome] / max(caught, 1):13.1%}" for outcome in outcomes)
        print(f"{slip:28}{moved:8}{caught / moved:9.1%}{shares}")
    print_guesses(options.guesses, options.seed)


if __name__ == "__main__":
    main()
