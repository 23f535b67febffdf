"""A whole recording, or live audio, to transmissions."""

import functools
import threading
import warnings
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from typing import NamedTuple

from phraseology import audio
from phraseology.audio import RATE, Clip, Samples
from phraseology.audio.splitting import PAUSE_SECONDS
from phraseology.errors import AudioError
from phraseology.files import stamp
from phraseology.listening.decoding.incident import LOOK_AHEAD, Undecided, decode
from phraseology.listening.decoding.sound import Sound
from phraseology.listening.hesitations import Hesitations, Remembering
from phraseology.listening.recognisers.base import Recogniser
from phraseology.listening.recognisers.builtin.head import adapted_path
from phraseology.listening.recognisers.builtin.recogniser import LetterRecogniser
from phraseology.listening.transmission import Transmission
from phraseology.messages import msg
from phraseology.traffic import Context, Conversation
from phraseology.traffic.conversation import FORGET_AFTER
from phraseology.traffic.register import Units, as_register

Progress = Callable[[float, float | None], None]


class Arrival(NamedTuple):
    """A clip whose start is on the common clock. Those of one `conversation` are one talk group."""

    clip: Clip
    conversation: Hashable = None
    file: str | None = None


def transcribe(
    path: audio.Source,
    units: Units | None = None,
    context: Context | None = None,
    *,
    recogniser: Recogniser | None = None,
    full_text: Callable[[Samples], str] | None = None,
    pause: float | None = None,
    forget_after: float = FORGET_AFTER,
    look_ahead: float = LOOK_AHEAD,
    keep_sound: bool = False,
    name: str | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    warn: Callable[[str], None] = warnings.warn,
) -> Generator[Transmission, None, None]:
    """The transmissions of a recording in order of time.

    A damaged recording gives what can be read of it and then raises AudioError, which calls it
    `name`. `progress` gets the seconds done and the seconds in all, if known. Setting `cancel`
    ends the work early. For the other arguments, see `follow`.
    """
    with audio.Recording(path, name=name) as recording:
        for doubt in recording.doubts:
            warn(f"{recording.name}: {doubt}.")

        def blocks() -> Iterator[Samples]:
            done = 0
            for block in recording.blocks():
                yield block
                done += block.shape[1]
                if progress:
                    progress(done / RATE, recording.duration)
                if cancel and cancel.is_set():
                    return

        listener = Listener(
            units,
            context,
            recogniser=recogniser,
            full_text=full_text,
            pause=pause,
            forget_after=forget_after,
            look_ahead=look_ahead,
            keep_sound=keep_sound,
        )
        clips = listener.clips(blocks(), ends_early=recording.ends_early)
        heard_any = False
        for transmission in listener.transmissions(Arrival(clip, clip.channel) for clip in clips):
            if cancel and cancel.is_set():
                return
            heard_any = True
            yield transmission
        if recording.doubts and not heard_any and not (cancel and cancel.is_set()):
            raise AudioError(
                msg("{name} may be damaged, and no speech was found in it.", name=recording.name)
            )


def follow(
    blocks: Iterable[Samples],
    units: Units | None = None,
    context: Context | None = None,
    *,
    recogniser: Recogniser | None = None,
    full_text: Callable[[Samples], str] | None = None,
    pause: float | None = None,
    forget_after: float = FORGET_AFTER,
    look_ahead: float = LOOK_AHEAD,
    keep_sound: bool = False,
    live: bool = False,
) -> Iterator[Transmission]:
    """The transmissions in blocks of audio. Each channel is a talk group with its own conversation.

    A transmission ends at a silence of `pause` seconds; by default that adapts to slow dictation
    and, unless `live` forbids the wait, to a hesitation inside a call sign.
    A conversation starts afresh after `forget_after` seconds of silence.

    A transmission waits for `look_ahead` seconds of later audio, which may settle it; a `live` one
    never waits. With `keep_sound`, each has the `sound` that `decode_again` needs.
    """
    listener = Listener(
        units,
        context,
        recogniser=recogniser,
        full_text=full_text,
        pause=pause,
        forget_after=forget_after,
        look_ahead=0 if live else look_ahead,
        keep_sound=keep_sound,
    )
    clips = listener.clips(blocks, live=live)
    yield from listener.transmissions(Arrival(clip, clip.channel) for clip in clips)


class Listener:
    """The two steps of listening: audio to clips, and clips on one clock to transmissions."""

    def __init__(
        self,
        units: Units | None = None,
        context: Context | None = None,
        *,
        recogniser: Recogniser | None = None,
        full_text: Callable[[Samples], str] | None = None,
        pause: float | None = None,
        forget_after: float = FORGET_AFTER,
        look_ahead: float = LOOK_AHEAD,
        keep_sound: bool = False,
    ) -> None:
        register = as_register(units)
        self._converse = functools.partial(Conversation, register, context, forget_after)
        self._grammar = self._converse().grammar
        self._full_text, self._pause = full_text, pause
        self._look_ahead, self._keep_sound = look_ahead, keep_sound
        self._recogniser = Remembering(recogniser or default_recogniser())
        self._hesitations = Hesitations(self._recogniser, register)

    def clips(
        self, blocks: Iterable[Samples], *, live: bool = False, ends_early: bool = False
    ) -> Iterator[Clip]:
        """The clips of one recording, timed from its start. They depend on nothing heard before.

        With `ends_early`, the file shows that its end is missing.
        """
        hesitations = self._hesitations
        spans = hesitations.unbroken_spans
        clips = audio.split(
            blocks,
            self._pause or PAUSE_SECONDS,
            None if self._pause else hesitations.is_one_word,
            spans,
            ends_early=ends_early,
            # The recogniser remembers its work, so a live row need not wait for all of it.
            prepare=self._prepare if live else None,
        )
        return clips if live or self._pause else hesitations.rejoined(clips)

    def transmissions(self, arrivals: Iterable[Arrival]) -> Iterator[Transmission]:
        """The transmissions in clips that arrive in order of time, in that same order.

        A transmission may come out later than its clip went in. If `arrivals` raises an error,
        all that arrived before it comes out first.
        """
        decoded = decode(map(self._heard, arrivals), self._converse, self._look_ahead)
        return (transmission for transmission in decoded if transmission.text)

    def sound(self, clip: Clip) -> Sound:
        return self._recogniser.sound(clip.samples, self._grammar).before_end(clip.audio_left)

    def _prepare(self, clip: Clip) -> None:
        self.sound(clip).wordings(self._grammar)

    def _heard(self, arrival: Arrival) -> Undecided:
        """All that needs the samples, so that they are not kept while the clip waits."""
        clip = arrival.clip
        sound = self.sound(clip)
        full_text = None
        if self._full_text and any(wording.words for wording in sound.wordings(self._grammar)):
            full_text = self._full_text(clip.samples)
        row = Transmission(
            clip.start,
            clip.start + len(clip.samples) / RATE,
            "",
            channel=clip.channel,
            full_text=full_text,
            file=arrival.file,
            sound=sound if self._keep_sound else None,
        )
        return Undecided(row, sound, arrival.conversation)


def default_recogniser() -> Recogniser:
    return _default_recogniser(stamp(adapted_path()))


@functools.lru_cache(maxsize=1)
def _default_recogniser(_adapted_head: str) -> Recogniser:
    """Loaded once, and again when `adapt` has changed the head."""
    return LetterRecogniser()
