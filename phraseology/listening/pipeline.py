"""A whole recording, or live audio, to transmissions."""

import dataclasses
import functools
import threading
import warnings
from collections import defaultdict
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator
from typing import NamedTuple

from phraseology import audio
from phraseology.audio import RATE, Clip, Samples
from phraseology.audio.splitting import PAUSE_SECONDS
from phraseology.errors import AudioError
from phraseology.files import stamp
from phraseology.listening.hesitations import Hesitations, Remembering
from phraseology.listening.recognisers.base import Recogniser
from phraseology.listening.recognisers.builtin.head import adapted_path
from phraseology.listening.recognisers.builtin.recogniser import LetterRecogniser
from phraseology.listening.transcriber import Transcriber
from phraseology.listening.transmission import Transmission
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
    name: str | None = None,
    progress: Progress | None = None,
    cancel: threading.Event | None = None,
    warn: Callable[[str], None] = warnings.warn,
) -> Generator[Transmission, None, None]:
    """The transmissions of a recording in order of time, each as soon as it is found.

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

        heard_any = False
        for transmission in follow(
            blocks(),
            units,
            context,
            recogniser=recogniser,
            full_text=full_text,
            pause=pause,
            forget_after=forget_after,
        ):
            if cancel and cancel.is_set():
                return
            heard_any = True
            yield transmission
        if recording.doubts and not heard_any and not (cancel and cancel.is_set()):
            raise AudioError(f"{recording.name} may be damaged, and no speech was found in it.")


def follow(
    blocks: Iterable[Samples],
    units: Units | None = None,
    context: Context | None = None,
    *,
    recogniser: Recogniser | None = None,
    full_text: Callable[[Samples], str] | None = None,
    pause: float | None = None,
    forget_after: float = FORGET_AFTER,
    live: bool = False,
) -> Iterator[Transmission]:
    """The transmissions in blocks of audio. Each channel is a talk group with its own conversation.

    A transmission ends at a silence of `pause` seconds; by default that adapts to slow dictation
    and, unless `live` forbids the wait, to a hesitation inside a call sign.
    A conversation starts afresh after `forget_after` seconds of silence.
    """
    listener = Listener(
        units,
        context,
        recogniser=recogniser,
        full_text=full_text,
        pause=pause,
        forget_after=forget_after,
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
    ) -> None:
        self._register, self._context = as_register(units), context
        self._full_text, self._pause, self._forget_after = full_text, pause, forget_after
        recogniser = Remembering(recogniser or default_recogniser())
        self._transcriber = Transcriber(recogniser)
        self._hesitations = Hesitations(recogniser, self._register)

    def clips(self, blocks: Iterable[Samples], *, live: bool = False) -> Iterator[Clip]:
        """The clips of one recording, timed from its start. They depend on nothing heard before."""
        hesitations = self._hesitations
        if self._pause:
            return audio.split(blocks, self._pause, None, hesitations.unbroken_spans)
        clips = audio.split(
            blocks, PAUSE_SECONDS, hesitations.is_one_word, hesitations.unbroken_spans
        )
        return clips if live else hesitations.rejoined(clips)

    def transmissions(self, arrivals: Iterable[Arrival]) -> Iterator[Transmission]:
        """The transmissions in clips that arrive in order of time, in that same order.

        A transmission may come out later than its clip went in. If `arrivals` raises an error,
        all that arrived before it comes out first.
        """
        conversations: defaultdict[Hashable, Conversation] = defaultdict(
            lambda: Conversation(self._register, self._context, self._forget_after)
        )
        for arrival in arrivals:
            clip = arrival.clip
            transmission = self._transcriber.transcribe(
                clip.samples, conversations[arrival.conversation], clip.start, clip.audio_left
            )
            if transmission.text:
                yield self._labelled(transmission, arrival)

    def _labelled(self, transmission: Transmission, arrival: Arrival) -> Transmission:
        clip = arrival.clip
        return dataclasses.replace(
            transmission,
            channel=clip.channel,
            file=arrival.file,
            full_text=self._full_text(clip.samples) if self._full_text else None,
        )


def default_recogniser() -> Recogniser:
    return _default_recogniser(stamp(adapted_path()))


@functools.lru_cache(maxsize=1)
def _default_recogniser(_adapted_head: str) -> Recogniser:
    """Loaded once, and again when `adapt` has changed the head."""
    return LetterRecogniser()
