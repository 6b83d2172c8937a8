"""The page to step through: one HTML file that needs nothing else."""
