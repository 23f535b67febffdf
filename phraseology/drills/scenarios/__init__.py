"""Exercises as data: a scenario is cast from a register, and becomes a script and questions."""
