"""Students' answers in, and marks out: typed values, answer files and spreadsheets."""
