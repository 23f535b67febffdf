"""What listening gives back."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from phraseology.listening.confidence import SURE
from phraseology.listening.decoding.sound import Sound
from phraseology.traffic import Fact, Mention
from phraseology.traffic.message import SpeakerBasis


@dataclass(frozen=True)
class Transmission:
    """One stretch of speech, from `start` to `end` seconds.

    `text` holds the words of call signs and radio procedure, and "…" for any other speech.

    In an incident of many recordings, `start` and `end` count from the start of the first one.
    The speech is `offset` seconds into `file`, and `time` is its time of day if that is known.
    """

    start: float
    end: float
    text: str
    mentions: tuple[Mention, ...] = ()
    channel: int | None = None
    full_text: str | None = None
    facts: tuple[Fact, ...] = ()
    speaker: str | None = None
    speaker_basis: SpeakerBasis | None = None
    file: str | None = None
    offset: float | None = None
    talk_group: str | None = None
    time: datetime | None = None
    sound: Sound | None = field(default=None, repr=False, compare=False)
    """What `decode_again` needs. It is kept only when that is asked for."""

    def to_json(self) -> dict[str, Any]:
        optional = {
            "channel": self.channel,
            "full_text": self.full_text,
            "file": self.file,
            "offset": self.offset,
            "talk_group": self.talk_group,
            "time": self.time and self.time.isoformat(" ", "seconds"),
        }
        return {
            "start": round(self.start, 2),
            "end": round(self.end, 2),
            "text": self.text,
            "mentions": [mention.to_json() for mention in self.mentions],
            "speaker": self.speaker,
            "speaker_basis": self.speaker_basis,
            "facts": [fact.to_json() for fact in self.facts],
        } | {name: value for name, value in optional.items() if value is not None}


@dataclass(frozen=True)
class Heard:
    """The words of a clip, with no expectation of what they should be."""

    text: str
    confidence: float

    @property
    def sure(self) -> bool:
        return self.confidence >= SURE
