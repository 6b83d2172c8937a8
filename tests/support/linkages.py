"""Classical linkages as problem text, and their drawn pose as a start for the equations."""

import math

from kinedraft.methods.space import construct_space
from kinedraft.problem.reader import loads


def drawn(text, *overrides):
    """The settled mechanism and its frames."""
    space = construct_space(loads(text, overrides=overrides).mechanism)
    return space.mechanism, space.frames


def four_bar_text(frame, crank, coupler, follower, angle=60, near=None, speed='"1 rad/s"', extra=""):
    return f"""
        [ground]
        A = [0, 0]
        D = [{frame}, 0]
        [links]
        AB = {crank}
        BC = {coupler}
        DC = {follower}
        [drive]
        link = "AB"
        angle = {angle}
        {f"speed = {speed}" if speed else ""}
        [near]
        C = {near or [frame + follower / 2, follower]}
        {extra}
    """


def peaucellier_text(arm=150, side=60, crank=55):
    """The crank's circle passes through O, so Q runs along the line x = (arm² − side²) / (2 crank)."""
    inverse = (arm**2 - side**2) / (2 * crank)
    middle = (inverse + 2 * crank) / 2
    height = math.sqrt(arm**2 - middle**2)
    return f"""
        [ground]
        O = [0, 0]
        C = [{crank}, 0]
        [links]
        CP = {crank}
        OA = {arm}
        OB = {arm}
        AP = {side}
        BP = {side}
        AQ = {side}
        BQ = {side}
        [drive]
        link = "CP"
        angle = 0
        speed = "2 rad/s"
        [near]
        A = [{middle}, {height}]
        B = [{middle}, {-height}]
        Q = [{inverse}, 0]
    """


TRAMMEL = """
    [links]
    AB = 100
    [points]
    P = { on = "AB", along = 130 }
    [sliders]
    A = { angle = 0 }
    B = { angle = 90 }
    [drive]
    link = "AB"
    angle = 130
    speed = "3 rad/s"
"""

ROLLER_FOLLOWER = """
    [ground]
    O = [0, 0]
    [links]
    OC = 20
    RP = 10
    [sliders]
    R = { through = "O", angle = 90 }
    [discs]
    cam = { on = "OC", centre = "C", radius = 50 }
    roller = { on = "RP", centre = "R", radius = 10 }
    [[contacts]]
    disc = "roller"
    against = "cam"
    rolls = true
    [drive]
    link = "OC"
    angle = 30
    speed = "5 rad/s"
    [pose]
    RP = 0
    [near]
    R = [0, 70]
"""

PLANET = """
    [ground]
    O = [0, 0]
    [links]
    OC = 70
    CP = 30
    [discs]
    ring = { centre = "O", radius = 100 }
    planet = { on = "CP", centre = "C", radius = 30 }
    [[contacts]]
    disc = "planet"
    against = "ring"
    inside = true
    rolls = true
    [drive]
    link = "OC"
    angle = 20
    speed = "3 rad/s"
    acceleration = "6 rad/s^2"
    [pose]
    CP = 20
"""

RACK = """
    [ground]
    O = [0, 40]
    [links]
    OP = 40
    [sliders]
    R = { through = [0, 0], angle = 0 }
    [discs]
    pinion = { on = "OP", centre = "O", radius = 40 }
    [[contacts]]
    disc = "pinion"
    against = { on = "R" }
    rolls = true
    [pose]
    R = 0
    OP = 0
    [drive]
    slider = "R"
    speed = "2 m/s"
"""


CAM_AND_ROCKER = """
ground = { O = [0, 0], Q = [150, 50] }
links = { OC = 25, QR = 140 }
discs.cam = { on = "OC", centre = "C", radius = 48 }
discs.roller = { on = "QR", centre = "R", radius = 15 }
contacts = [{ disc = "cam", against = "roller" }]
drive = { link = "OC", angle = 35, speed = "180 rpm ccw" }
"""
