"""Messages for users, in Finnish, Swedish and English.

A message is written in English where it arises, and is that English string to every program.
It is put into the user's language only where it is shown.

>>> message = msg("No file is named {path}.", path="units.csv")
>>> message == "No file is named units.csv."
True
>>> local(ValueError(message), "fi")
'Tiedostoa units.csv ei ole.'
"""

from phraseology.messages.causes import cause_of
from phraseology.messages.choosing import LANGUAGES, language, using_language
from phraseology.messages.phrase import either, in_languages, joined, local, msg, tr, translations

__all__ = [
    "LANGUAGES",
    "cause_of",
    "either",
    "in_languages",
    "joined",
    "language",
    "local",
    "msg",
    "tr",
    "translations",
    "using_language",
]
