"""Letter probabilities that are written out by hand."""

import numpy as np

from phraseology.listening.recognisers.builtin.symbols import BLANK, SYMBOLS, spell


def letters(text):
    """A letter every 60 ms. Each "|" is a pause of 0.3 s."""
    frames = [BLANK] * 5
    for word in text.split():
        symbols = [BLANK] * 5 if word == "|" else spell(word)
        frames += [frame for symbol in symbols for frame in (symbol, BLANK, BLANK)]
    return np.eye(len(SYMBOLS), dtype=np.float32)[frames]


def either(first, second):
    """Two texts of one length, equally likely."""
    return (letters(first) + letters(second)) / 2
