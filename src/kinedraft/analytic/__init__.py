"""The analytic road: equations that share no kinematics with the constructions."""
