"""How the length of a shaper's crank sets its stroke, time ratio and greatest cutting speed."""

from pathlib import Path

import kinedraft

SHAPER = Path(__file__).with_name("shaper.toml")

print("crank (mm)  stroke (mm)  time ratio  top speed (m/s)")
for crank in (80, 100, 120):
    problem = kinedraft.load(SHAPER, overrides={"links.AB": crank})
    solution = kinedraft.solve(problem)
    extremes = solution.to_dict()["extremes"]
    # The ram cuts to the right.
    cutting = kinedraft.sweep(problem, steps=720).points["D"].velocity[:, 0].max()
    print(f"{crank:10}  {1000 * extremes['stroke']:11.1f}  {extremes['time_ratio']:10.3f}  {cutting:15.3f}")

solution.save("output/long-crank.pdf", methods=["extremes", "cycle"])
