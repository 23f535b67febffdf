"""The symbols that the head emits, and how Finnish text is written in them."""

import itertools
import re
import unicodedata

SYMBOLS = "_ abdefghijklmnoprstuvyäö"
BLANK, SPACE = 0, 1

_AS_SPOKEN = str.maketrans({"w": "v", "z": "ts", "x": "ks", "q": "k", "å": "o", "ü": "y", "é": "e"})


def as_spoken(text: str) -> str:
    """Lower-case words in the letters that Finnish pronounces.

    >>> as_spoken("Etelä-Savo, Celsius Wiski")
    'etelä savo selsius viski'
    """
    text = unicodedata.normalize("NFC", text).lower().translate(_AS_SPOKEN)
    text = re.sub("c(?=[eiy])", "s", text).replace("c", "k")
    return " ".join(re.findall("[a-zäö]+", text))


def spell(text: str) -> list[int]:
    """The symbols of `text`, with a space after each word.

    A doubled letter is one symbol: length is what varies most between speakers.

    >>> "".join(SYMBOLS[symbol] for symbol in spell("nolla kuusi"))
    'nola kusi '
    """
    letters = "".join(f"{word} " for word in as_spoken(text).split())
    return [SYMBOLS.index(letter) for letter, _ in itertools.groupby(letters)]
