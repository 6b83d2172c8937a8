"""Words and numbers: how they are spelt, and how they are set."""
