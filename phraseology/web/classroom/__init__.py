"""Serving a class to the phones on the local network."""
