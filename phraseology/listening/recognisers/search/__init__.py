"""From letter probabilities to rival wordings, along the grammar."""
