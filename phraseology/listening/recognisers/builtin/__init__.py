"""The default recogniser, and its weights."""
