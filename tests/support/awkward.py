"""Chains given by coordinates that take the constructions off the beaten track."""


def chain(links, ground, pose, drive, extra=""):
    def table(points):
        return "\n".join(f"{name} = {list(at)}" for name, at in points.items())

    return f"links = {links}\n[ground]\n{table(ground)}\n[pose]\n{table(pose)}\n{extra}\n[drive]\n{drive}\n"


def turning(link, omega=3.0, alpha=5.0):
    return f'link = "{link}"\nspeed = "{omega!r} rad/s"\nacceleration = "{alpha!r} rad/s^2"'


SIX_BARS = {
    "watt": (
        ["AB", "BC", "DCE", "EF", "GF"],
        {"A": (0, 0), "D": (150, 0), "G": (310, 20)},
        {"B": (20, 45), "C": (130, 100), "E": (200, 80), "F": (290, 130)},
    ),
    "stephenson 1": (
        ["ABE", "BC", "DCG", "EF", "GF"],
        {"A": (0, 0), "D": (170, 0)},
        {"B": (30, 50), "E": (-30, 90), "C": (140, 70), "G": (210, 110), "F": (80, 200)},
    ),
    "stephenson 2": (
        ["AB", "BCE", "CF", "EG", "DFG"],
        {"A": (0, 0), "D": (240, 0)},
        {"B": (20, 50), "C": (90, 60), "E": (60, 140), "F": (190, 90), "G": (260, 190)},
    ),
    "stephenson 3": (
        ["AB", "BCE", "DC", "EF", "GF"],
        {"A": (0, 0), "D": (180, 0), "G": (300, 90)},
        {"B": (30, 55), "C": (170, 120), "E": (90, 160), "F": (260, 220)},
    ),
}

# The double butterfly: no four-bar loop, so no link opens it by dyads and Kennedy's theorem stalls.
DOUBLE_BUTTERFLY = (
    ["ADE", "BF", "CG", "DH", "EJ", "FHK", "GJK"],
    {"A": (0, 0), "B": (-160, 30), "C": (170, 10)},
    {
        "D": (-40, 70),
        "E": (50, 85),
        "F": (-190, 150),
        "G": (215, 160),
        "H": (-90, 170),
        "J": (80, 200),
        "K": (-5, 290),
    },
)
