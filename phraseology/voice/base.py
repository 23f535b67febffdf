"""What every speech engine offers."""

from typing import Protocol

from phraseology.audio import Samples
from phraseology.messages import msg

LANGUAGES = {"fi": msg("Finnish"), "sv": msg("Swedish"), "en": msg("English")}
PAUSE_SECONDS = 0.16  # between the parts of a call sign


class Voice(Protocol):
    """One speaker of one language. Safe to use from several threads."""

    @property
    def name(self) -> str: ...

    @property
    def lang(self) -> str: ...

    def synthesise(self, text: str, speed: float) -> Samples:
        """Speak plain words, with a pause at each comma. A speed of 1 is a clear radio pace."""
