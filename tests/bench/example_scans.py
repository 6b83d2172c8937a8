"""Writes the simulated scripts in examples/scans/. Run it again when the question sheet's layout changes."""

import random
import sys
from dataclasses import replace
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from kinedraft.problem.reader import load
from kinedraft.solution.solved import solve
from support.camera import Camera, drawn_on, photographed, printed
from support.pencil import Habits
from support.scripts import Paper

FOLDER = Path(__file__).parents[2] / "examples" / "scans"
COPIER = Camera(200, 90.7, black_and_white=True)
PHONE = Camera(150, -6, tilt=0.05, lens=0.004, shade=0.4, blur=0.08, noise=1, desk=90, border=0.03)

paper, neat = Paper(solve(load(FOLDER / "shaper.toml"))), Habits()
SCRIPTS = {
    "s01.tif": (COPIER, neat, {}),
    "s02.jpg": (PHONE, neat, {"drawing": paper.slip("coriolis-reversed")}),
    "s03.tif": (
        COPIER._replace(torn=0, printed_at=0.94),
        replace(neat, joined=False),
        {"scales": {"velocity": 2 * paper.scales["velocity"]}},
    ),
    "s04.tif": (COPIER._replace(degrees=180), neat, {"drawing": paper.blunder("velocity", random.Random(3))}),
    "s05.tif": (COPIER, neat, {}),
}
for name, (camera, habits, how) in SCRIPTS.items():
    rng = random.Random(name)
    (strokes,), _ = paper.script(habits, rng, **how)
    if name == "s05.tif":
        strokes = strokes[: len(strokes) * 2 // 3]  # unfinished
    picture = photographed(drawn_on(printed(paper.pdf), strokes, rng), camera, rng)
    picture.save(
        FOLDER / "scripts" / name,
        **({"compression": "group4"} if camera.black_and_white else {"quality": 60}),
    )
