"""Text as IPA, through eSpeak NG, and IPA as the nearest Finnish letters."""

import re
import unicodedata

from phraseology.errors import VoiceError
from phraseology.voice.espeak import phonemes

_ANOTHER_LANGUAGE = re.compile(r"\([a-z-]+\)")
# Each Finnish spelling, and the sounds that a Finn would write so. Other marks are left out.
_SOUNDS = {
    "a": "aɑɐʌ", "b": "b", "d": "dðɖɗ", "e": "eɛəɘ", "f": "fɸθ", "g": "gɡɣɢ", "h": "hɦxχçħ",
    "i": "iɪɨ", "j": "jʝ", "k": "kq", "l": "lɫɭɬ", "m": "mɱ", "n": "nŋɳɴ", "o": "oɔɒ", "p": "p",
    "r": "rɾɹʁʀɽɻ", "s": "szʃʒɕʑʂʐ", "t": "tʈ", "u": "uʊɯ", "v": "vʋwβ", "y": "yʏʉ", "ä": "æ",
    "ö": "øœɜɵɤ", "nj": "ɲ", "lj": "ʎ", "tj": "c", "dj": "ɟ", "ts": "ʦʧʨ", "ds": "ʣʤʥ", " ": " ",
}  # fmt: skip
_LETTERS = {sound: letters for letters, sounds in _SOUNDS.items() for sound in sounds}


def knows(language: str) -> bool:
    try:
        phonemes("", language)
    except VoiceError:
        return False
    return True


def sounds(text: str, language: str) -> str:
    """The IPA of `text`, without its punctuation."""
    return _ANOTHER_LANGUAGE.sub("", phonemes(text, language))


def as_finnish(ipa: str) -> str:
    """How a Finn would write the sounds down.

    >>> as_finnish("ʃˈøːnən tˈɑːk")
    'sönen tak'
    """
    letters = []
    for sound in ipa:
        without_marks = unicodedata.normalize("NFD", sound)[0]
        letters.append(_LETTERS.get(sound) or _LETTERS.get(without_marks, ""))
    return "".join(letters)
