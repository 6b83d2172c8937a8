"""Students' answers and marks as files."""
