"""A whole recording, or live audio, to transmissions."""

import dataclasses
import functools
import threading
import warnings
from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator

from phraseology import audio
from phraseology.audio import RATE, Samples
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
    recogniser = Remembering(recogniser or _default_recogniser(stamp(adapted_path())))
    transcriber = Transcriber(recogniser)
    register = as_register(units)
    conversations: defaultdict[int | None, Conversation] = defaultdict(
        lambda: Conversation(register, context, forget_after)
    )

    hesitations = Hesitations(recogniser, register)
    clips = audio.split(blocks, pause or PAUSE_SECONDS, None if pause else hesitations.is_one_word)
    for clip in clips if live or pause else hesitations.rejoined(clips):
        transmission = transcriber.transcribe(clip.samples, conversations[clip.channel], clip.start)
        if transmission.text:
            words = full_text(clip.samples) if full_text else None
            yield dataclasses.replace(transmission, channel=clip.channel, full_text=words)


@functools.lru_cache(maxsize=1)
def _default_recogniser(_adapted_head: str) -> Recogniser:
    """Loaded once, and again when `adapt` has changed the head."""
    return LetterRecogniser()
