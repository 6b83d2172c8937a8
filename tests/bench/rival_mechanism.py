"""The four-bar case in the `mechanism` package: solve the instant, save its figure, print C's velocity."""

import sys

import matplotlib
import numpy as np

matplotlib.use("Agg")

from mechanism import Mechanism, Vector, get_joints

A, B, C, D = get_joints("A B C D")
crank, coupler, rocker = Vector((A, B), r=0.04), Vector((B, C), r=0.15), Vector((D, C), r=0.08)
frame = Vector((A, D), r=0.15, theta=0, style="ground")

four_bar = Mechanism(
    vectors=(crank, coupler, rocker, frame),
    origin=A,
    loops=lambda x, drive: crank(drive) + coupler(x[0]) - frame() - rocker(x[1]),
    pos=np.radians(60),
    vel=-4 * np.pi,
    acc=0,
    guess=(np.radians([20, 80]), np.ones(2), np.ones(2)),
)
four_bar.calculate()
figure, _ = four_bar.plot(velocity=True, acceleration=True)
figure.savefig(sys.argv[1])
print(C.x_vel, C.y_vel)
