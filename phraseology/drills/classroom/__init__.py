"""A class: its members, what they are assigned, their attempts, and the results."""
