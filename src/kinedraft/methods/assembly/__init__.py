"""Putting the mechanism together on the board: the work behind the space diagram."""
