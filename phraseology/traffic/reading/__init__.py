"""One transmission, read whole."""
