"""Many recordings: their jobs, their clock, and the files that their rows go to."""
