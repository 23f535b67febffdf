"""Sound to rival wordings. `base` says what a recogniser is."""
