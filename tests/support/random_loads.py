"""Seeded random loads and masses, added to the text of any problem file."""

import random

from kinedraft.problem.reader import loads


def with_random_loads(text, seed, share=0.6):
    """About `share` of the links get each of a force, a couple and a mass. The rest are left bare."""
    rng, mechanism = random.Random(seed), loads(text).mechanism
    entries, masses = [], []
    moving = [body for body in mechanism.bodies.values() if body.kind not in ("ground", "belt")]
    for body in moving:
        name, points = body.name.removeprefix("slider "), list(body.points)
        if rng.random() < share or (body is moving[-1] and not entries):
            size, angle = rng.randint(20, 900), rng.randrange(0, 360, 5)
            entries.append(f'at = "{rng.choice(points)}"\non = "{name}"\nforce = "{size} N"\nangle = {angle}')
        if rng.random() < share / 2:
            entries.append(f'on = "{name}"\ntorque = "{rng.randint(1, 40)} N m {rng.choice(["cw", "ccw"])}"')
        if rng.random() < share:
            data = f'mass = "{rng.randint(1, 20)} kg", centre = "{rng.choice(points)}"'
            masses.append(f'"{name}" = {{ {data}, gyration = "{rng.randint(10, 90)} mm" }}')
    tables = "".join(f"\n[[loads]]\n{entry}\n" for entry in entries)
    gravity = "gravity = true\n" if masses and rng.random() < 0.5 else ""
    return f"{gravity}{text}\n{tables}\n[masses]\n" + "\n".join(masses) + "\n"
