"""Instantaneous centres: by inspection, by Kennedy's theorem, and the velocities that follow from them."""
