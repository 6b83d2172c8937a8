"""Marks a drawing itself: its pencil lines against the board's replays, true and mistaken."""
