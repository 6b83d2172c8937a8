"""The analytic solution: equations that share no kinematics with the constructions."""
