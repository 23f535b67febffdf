"""Audio files and pipes to samples, in flat memory. Damage is reported, never heard as silence."""

import contextlib
import io
from collections.abc import Iterator
from typing import Any, BinaryIO, Self

import av
import numpy as np

from phraseology.audio import headers
from phraseology.audio.samples import RATE, Converter, Samples, to_frame, to_mono
from phraseology.audio.sources import Nameless, Source, name_of, opened
from phraseology.errors import AudioError, LimitError

MAX_HOURS = 48
MAX_CHANNELS = 32
RATES = range(3000, 384_001)
MAX_READ_SECONDS = 3600

# Only formats that hold their own audio. A playlist would make FFmpeg open files and addresses.
_CONTAINERS = "wav,w64,aiff,au,caf,mp3,aac,mov,ogg,flac,amr,gsm,matroska,asf,wv"
_EXACT_LENGTH = {"mov", "flac", "ogg", "matroska", "aiff", "wv"}
_AMR_PAUSE_TYPES = {"amr_nb": (8, 15), "amr_wb": (9, 14, 15)}
_SLACK_SECONDS = 0.25
_LARGEST_SAMPLE = 1e5  # Some programs store floats on the scale of 16-bit integers.
_FORMAT_NAMES = "wav, mp3, m4a, mp4, ogg, opus, flac, amr, webm and wma"
# Before PyAV 19, a tag that is not UTF-8 is an error unless it is told otherwise.
_LENIENT_TAGS: dict[str, Any] = (
    {"metadata_errors": "replace"} if int(av.__version__.split(".")[0]) < 19 else {}
)


class Recording:
    """An open recording: a path, "-" for standard input, or a binary file.

    With `live`, a pipe is decoded as it arrives; otherwise it is first stored in a temporary file.
    With `raw_rate`, it has no header and is 16-bit mono at that rate.
    `doubts` lists signs of damage that healthy files from loggers also show.
    """

    def __init__(
        self,
        source: Source,
        *,
        name: str | None = None,
        live: bool = False,
        raw_rate: int | None = None,
    ) -> None:
        self.name = name or name_of(source)
        self.doubts: list[str] = []
        self.duration: float | None = None
        self._live, self._raw_rate = live, raw_rate
        self._promised_seconds = 0.0
        self._ends_early = self._counted_mp3 = self._may_pause = False
        self._damage: str | None = None
        with contextlib.ExitStack() as stack, self._explaining_errors():
            self._open(stack.enter_context(opened(source, self.name, live)), stack)
            self._resources = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def blocks(self) -> Iterator[Samples]:
        """Arrays of channels by samples, at RATE. Damage is raised after all that can be read."""
        size = RATE // 20 if self._live else 4 * RATE
        count, tail = 0, np.zeros((self.channels, 0), np.float32)
        with self._explaining_errors():
            for block in self._resampled(size):
                count += block.shape[1]
                if not self._live:
                    self._check_length(count / RATE)
                if not (sane := np.abs(block) <= _LARGEST_SAMPLE).all():
                    self._damage = "some of its samples are not numbers, or are absurd"
                    block = np.where(sane, block, np.float32(0))
                if self._ends_early:
                    tail = np.hstack([tail, block])[:, -2 * RATE :]
                yield block
        if _ends_in_a_word(tail):
            self._damage = "it breaks off in the middle of a sound"
        if count / RATE < self._promised_seconds - _SLACK_SECONDS:
            self._damage = (
                f"only {count / RATE:.1f} s of its {self._promised_seconds:.1f} s can be read"
            )
        if self._damage:
            raise AudioError(f"{self.name} is damaged: {self._damage}.")
        if not count:
            raise AudioError(f"{self.name} holds no audio: it is empty or damaged.")

    def _open(self, file: BinaryIO, stack: contextlib.ExitStack) -> None:
        options = {"format_whitelist": _CONTAINERS, "protocol_whitelist": "none"}
        if self._live:
            options |= {"ignore_length": "1", "probesize": "2048", "max_size": "1024"}
        else:
            options |= self._inspect(file)
        raw = "s16le" if self._raw_rate else None
        if raw:
            options |= {"format_whitelist": raw, "sample_rate": str(self._raw_rate)}
        self._container = stack.enter_context(
            av.open(Nameless(file), "r", raw, container_options=options, **_LENIENT_TAGS)
        )
        streams = self._container.streams.audio
        if not streams or streams[0].codec_context is None or not streams[0].channels:
            raise AudioError(f"{self.name} has no sound track that can be read.")
        if len(streams) > 1:
            self.doubts.append(f"it has {len(streams)} sound tracks, and only the first is read")
        self._stream = streams[0]
        self.channels: int = self._stream.channels
        if self.channels > MAX_CHANNELS:
            raise LimitError(f"{self.name} has more than the limit of {MAX_CHANNELS} channels.")
        self._check_rate(self._stream.rate)
        if not self._live:
            self._note_duration(length_is_false="ignore_length" in options)

    def _inspect(self, file: BinaryIO) -> dict[str, str]:
        """Look at the bytes before FFmpeg does. Returns the options that the file calls for."""
        if not file.seek(0, io.SEEK_END):
            raise AudioError(f"{self.name} is empty.")
        wav_length = headers.wav_length(file)
        self._counted_mp3 = headers.mp3_states_length(file)
        file.seek(0)
        ogg_ending = headers.ogg_ending(file) if file.read(4) == b"OggS" else "closed"
        file.seek(0)
        if ogg_ending == "cut":
            self._damage = "its end is cut off"
        self._ends_early = wav_length == "cut" or ogg_ending == "open"
        if self._ends_early:
            self.doubts.append("it ends before its header says, so its end may be missing")
        return {} if wav_length == "true" else {"ignore_length": "1"}

    def _note_duration(self, length_is_false: bool) -> None:
        stream, kind = self._stream, self._container.format.name.split(",")[0]
        if length_is_false:
            self.duration = self._container.size * 8 / stream.bit_rate if stream.bit_rate else None
        elif stream.duration and stream.time_base:
            self.duration = float(stream.duration * stream.time_base)
        elif self._container.duration:
            self.duration = self._container.duration / av.time_base
        self._check_length(self.duration or 0)
        # The length of a film may be that of its picture.
        is_its_own = stream.duration or len(self._container.streams) == 1
        if is_its_own and (kind in _EXACT_LENGTH or (kind == "mp3" and self._counted_mp3)):
            self._promised_seconds = self.duration or 0
        self._may_pause = kind == "matroska"

    def _check_length(self, seconds: float) -> None:
        if seconds > MAX_HOURS * 3600:
            raise LimitError(f"{self.name} is longer than the limit of {MAX_HOURS} hours.")

    def _check_rate(self, rate: int) -> None:
        if rate not in RATES:
            raise LimitError(
                f"{self.name} has a sample rate of {rate} Hz. "
                f"The limits are {RATES[0]} and {RATES[-1]} Hz."
            )

    def _resampled(self, size: int) -> Iterator[Samples]:
        """Blocks of about `size` samples, with silence where frames are lost, to keep the times."""
        converter = Converter(self.channels, size)
        expected: float | None = None
        for frame in self._frames():
            if frame.time is not None and not self._live:
                gap = 0 if expected is None else frame.time - expected
                if gap > _SLACK_SECONDS:
                    self._check_length(frame.time)
                    if not self._may_pause:
                        self._damage = f"{gap:.1f} s are missing before {frame.time:.1f} s"
                    yield from converter.flush()
                    for left in range(round(gap * RATE), 0, -size):
                        yield np.zeros((self.channels, min(left, size)), np.float32)
                expected = frame.time + frame.samples / frame.sample_rate
            yield from converter.convert(frame)
        yield from converter.flush()

    def _frames(self) -> Iterator[av.AudioFrame]:
        failed_packets = 0
        decoded_any = False
        try:
            for packet in self._container.demux(self._stream):
                try:
                    frames = _amr_pause(self._stream, packet) or self._stream.decode(packet)
                except av.FFmpegError:
                    failed_packets += 1
                    continue
                # One bad packet at either end is a tag or a recorder's last, unfinished frame.
                if frames and failed_packets > (not decoded_any):
                    self._damage = f"it cannot be decoded near {frames[0].time or 0:.1f} s"
                if frames:
                    failed_packets, decoded_any = 0, True
                yield from frames
        except av.FFmpegError:
            failed_packets += 2
        if failed_packets > 1:
            self._damage = "its end cannot be decoded"

    @contextlib.contextmanager
    def _explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except av.FFmpegError as error:
            raise AudioError(
                f"{self.name} is damaged or is not a recording. Formats read: {_FORMAT_NAMES}."
            ) from error
        except OSError as error:
            raise AudioError(f"Cannot read {self.name}: {error.strerror or error}.") from error


def _amr_pause(stream: av.AudioStream, packet: Any) -> list[av.AudioFrame]:
    """Silence for a packet that AMR sends in place of speech, which FFmpeg takes for damage."""
    pause_types = _AMR_PAUSE_TYPES.get(stream.codec.canonical_name)
    if not pause_types or not packet.size or bytes(packet)[0] >> 3 & 15 not in pause_types:
        return []
    frame = to_frame(np.zeros(stream.rate // 50, np.float32), stream.rate)
    frame.pts, frame.time_base = packet.pts, packet.time_base
    return [frame]


def _ends_in_a_word(tail: Samples) -> bool:
    """Whether the last moment stands well above the background, and is not a word dying away."""
    step = RATE // 100
    count = tail.shape[1] // step
    if not count:
        return False
    levels = tail[:, -count * step :].reshape(len(tail), count, step).std(axis=2)
    threshold = np.maximum(levels.max(axis=1) / 4, 2 * np.percentile(levels, 20, axis=1))
    return bool((levels[:, -1] > threshold).any())


def read(
    source: Source, *, name: str | None = None, max_seconds: float = MAX_READ_SECONDS
) -> Samples:
    """A whole short recording as mono samples at RATE. `name` is what messages call it."""
    blocks, count = [], 0
    with Recording(source, name=name) as recording:
        for block in recording.blocks():
            blocks.append(block)
            count += block.shape[1]
            if count > max_seconds * RATE:
                raise LimitError(f"{recording.name} is longer than the limit of {max_seconds:g} s.")
    return to_mono(np.concatenate(blocks, axis=1))
