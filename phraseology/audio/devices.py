"""The loudspeaker and the microphone, through miniaudio."""

import array
import contextlib
import ctypes
import functools
import queue
import threading
from collections.abc import Generator, Iterator
from typing import Any

from phraseology.audio.channels import split
from phraseology.audio.samples import RATE, Samples, from_pcm16, join, silence, to_pcm16
from phraseology.errors import AudioError
from phraseology.messages import msg

_BUFFER_MILLISECONDS = 50
_STALL_SECONDS = 5
_THINKING_PAUSE_SECONDS = 1.2


def play(samples: Samples) -> None:
    """Play the samples on the default device, and return when they have been heard."""
    # The device is still playing what it holds when it asks for the last of the data.
    data = to_pcm16(join([samples, silence(0.3)]))
    finished = threading.Event()

    def feed() -> Generator[bytes, int, None]:
        position = 0
        wanted = yield b""
        while True:
            chunk = data[position : position + 2 * wanted]
            position += 2 * wanted
            if not chunk:
                finished.set()
            wanted = yield chunk

    with _running(
        "PlaybackDevice", feed(), msg("No loudspeaker was found. Save the sound with -o.")
    ):
        if not finished.wait(len(samples) / RATE + _STALL_SECONDS):
            raise AudioError(msg("The loudspeaker stopped taking sound."))


def microphone() -> Generator[Samples, None, None]:
    """Short blocks from the default microphone, for as long as they are taken."""
    arrived: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def collect() -> Generator[None, "array.array[int]", None]:
        while True:
            arrived.put(bytes((yield)))

    with _running(
        "CaptureDevice", collect(), msg("No microphone was found, or its use is refused.")
    ):
        while True:
            try:
                yield from_pcm16(arrived.get(timeout=_STALL_SECONDS))
            except queue.Empty:
                raise AudioError(msg("The microphone stopped giving sound.")) from None


def record_utterance(patience: float = 20) -> Samples:
    """The next thing said into the microphone, or no samples after `patience` seconds."""

    def limited(blocks: Iterator[Samples]) -> Iterator[Samples]:
        count = 0
        while count < patience * RATE:
            block = next(blocks)
            count += len(block)
            yield block

    with contextlib.closing(microphone()) as blocks:
        for clip in split(limited(blocks), _THINKING_PAUSE_SECONDS):
            return clip.samples
    return silence(0)


def has_device(kind: str) -> bool:
    """Whether there is a "loudspeaker" or a "microphone". Neither is started."""
    try:
        _open({"loudspeaker": "PlaybackDevice", "microphone": "CaptureDevice"}[kind], "").close()
    except AudioError:
        return False
    return True


def _open(kind: str, failure: str) -> Any:
    import miniaudio

    _quieten_alsa()
    # Left to itself, miniaudio falls back on a null device, and nobody hears or is heard.
    backends = [backend for backend in miniaudio.Backend if backend != miniaudio.Backend.NULL]
    try:
        return getattr(miniaudio, kind)(
            nchannels=1, sample_rate=RATE, buffersize_msec=_BUFFER_MILLISECONDS, backends=backends
        )
    except miniaudio.MiniaudioError as error:
        raise AudioError(failure) from error


@functools.cache
def _quieten_alsa() -> object:
    """On Linux, ALSA prints dozens of lines about each device that it fails to open."""
    handler = ctypes.CFUNCTYPE(None)(lambda: None)
    with contextlib.suppress(OSError):
        ctypes.CDLL("libasound.so.2").snd_lib_error_set_handler(handler)
    return handler  # The cache keeps it alive for as long as ALSA may call it.


@contextlib.contextmanager
def _running(kind: str, callback: Generator[Any, Any, None], failure: str) -> Iterator[None]:
    import miniaudio

    next(callback)
    with _open(kind, failure) as device:
        try:
            device.start(callback)
        except miniaudio.MiniaudioError as error:
            raise AudioError(failure) from error
        yield
