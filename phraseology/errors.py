"""The one exception tree. Every message names its cause in words a non-programmer can act on."""

from phraseology.messages import either, msg


class PhraseologyError(Exception):
    """Bad input or a missing part of the set-up. The command line prints it and exits 2."""


class CallSignError(PhraseologyError, ValueError):
    """Text that is not a well-formed call sign."""


class AmbiguousCallSignError(CallSignError):
    """A vehicle marking or other ID without its sector. `readings` are the IDs it can stand for."""

    def __init__(self, text: str, readings: list[str]) -> None:
        super().__init__(text, readings)
        self.readings = readings

    def __str__(self) -> str:
        return msg(
            "{text!r} has no sector, so it can be {readings}.",
            text=self.args[0],
            readings=either(self.readings),
        )


class LexiconError(PhraseologyError):
    """A lexicon file that cannot be used."""


class RegisterError(PhraseologyError):
    """A register that cannot be read, or holds no unit."""


class AudioError(PhraseologyError):
    """A recording that is missing, damaged or not audio, or a sound device that fails."""


class VoiceError(PhraseologyError):
    """No voice can speak the words as asked."""


class ModelError(PhraseologyError):
    """A recognition model that cannot be fetched or loaded."""


class StorageError(PhraseologyError):
    """A file that cannot be read or written, or was stored by a later version."""


class LimitError(PhraseologyError):
    """Input past a stated limit."""
