"""Fair tolerances for drafted answers, and the slips behind wrong ones."""
