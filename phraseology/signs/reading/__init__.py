"""The grammar walked backwards: from text to the call signs that it can stand for."""
