"""Scoring and improving recognition with a user's own recordings."""
