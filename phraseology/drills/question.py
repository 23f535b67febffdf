"""A question as the learner meets it."""

from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any, Literal, Protocol

from phraseology.drills.grade import Grade, wording_in

if TYPE_CHECKING:
    from phraseology.audio import Samples

DRILLS = ("hear", "say", "form", "kind", "incident", "shortest", "alphabet", "codes")
WITHOUT_SOUND = "read"
"""What the drill "hear" becomes where nothing can be played."""

_SLOW_SPEED = 0.7
_SECONDS_BETWEEN_CUES = 0.5


def describe(drill: str, lang: str = "fi") -> tuple[str, str]:
    """A drill's title, and a line about it."""
    wording = wording_in(lang)
    return wording(f"title-{drill}"), wording(f"about-{drill}")


class Subject(Protocol):
    """What a question is about: a call sign, a letter or a task code."""

    @property
    def id(self) -> str: ...


class Key(Protocol):
    """Knows every right answer to one question."""

    @property
    def sign(self) -> Subject: ...

    def grade(self, text: str, lang: str) -> Grade:
        """An empty text is "I do not know"."""


@dataclass(frozen=True)
class Cue:
    """One transmission to listen to. `voice` counts round the voices that the machine has."""

    speaker: str
    text: str
    parts: tuple[str, ...]
    lang: str
    voice: int
    speed: float
    snr_db: float | None
    hidden: bool = False

    def audio(self, slow: bool = False) -> "Samples":
        from phraseology import audio, voice

        voices = voice.voices(self.lang)
        speaker, speed = voices[self.voice % len(voices)], _SLOW_SPEED if slow else self.speed
        samples = voice.speak(self.parts, lang=self.lang, speed=speed, voice=speaker)
        return samples if self.snr_db is None else audio.radio(samples, self.snr_db, self.voice)


@dataclass(frozen=True)
class Question:
    """`shown` is what to look at, `cues` what to listen to, and `situation` the facts.

    With `may_be_silent`, the empty answer is keeping quiet, which may be right.
    """

    drill: str
    prompt: str
    answer_with: Literal["id", "words", "choice", "word"]
    key: Key = field(repr=False, compare=False)
    shown: str = ""
    situation: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()
    cues: tuple[Cue, ...] = ()
    number: int = 1
    total: int = 1
    level: int = 1
    may_be_silent: bool = False

    def audio(self, slow: bool = False) -> "Samples":
        from phraseology import audio

        return audio.join((cue.audio(slow) for cue in self.cues), _SECONDS_BETWEEN_CUES)

    def to_json(self) -> dict[str, Any]:
        """All that the learner may see: nothing here gives the answer away."""
        hidden = {"speaker": "?", "text": "…", "parts": ()}
        cues = [asdict(cue) | (hidden if cue.hidden else {}) for cue in self.cues]
        shown = {name: value for name, value in vars(self).items() if name != "key"}
        return shown | {"cues": cues, "has_audio": bool(cues)}
