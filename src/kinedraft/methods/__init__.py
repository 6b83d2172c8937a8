"""The drafting methods, each a construction recorded on the board."""
