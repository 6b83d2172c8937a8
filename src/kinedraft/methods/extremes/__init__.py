"""The linkage in positions other than the stated one: where the output stops, and where the drive does."""
