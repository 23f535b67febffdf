"""Audio files and pipes to samples, in flat memory. Damage is reported, never heard as silence."""

import contextlib
import io
from collections.abc import Iterator
from typing import Any, BinaryIO, Self

import av
import numpy as np

from phraseology.audio import headers, time_tags
from phraseology.audio.decoding import Decoder
from phraseology.audio.headers import Ending
from phraseology.audio.samples import RATE, Converter, Samples, to_mono
from phraseology.audio.sources import Nameless, Source, name_of, opened
from phraseology.errors import AudioError, LimitError
from phraseology.messages import cause_of, msg

MAX_HOURS = 48
MAX_CHANNELS = 32
RATES = range(3000, 384_001)
MAX_READ_SECONDS = 3600

# Only formats that hold their own audio. A playlist would make FFmpeg open files and addresses.
_CONTAINERS = (
    "wav,w64,aiff,au,caf,mp3,aac,ac3,mov,ogg,flac,amr,gsm,matroska,asf,wv,avi,flv,mpeg,mpegts"
)
_EXACT_LENGTH = {"mov", "flac", "ogg", "matroska", "aiff", "wv"}
_MAY_PAUSE = {"matroska", "flv"}  # Their writers leave out the packets of a silence.
_SLACK_SECONDS = 0.25
_UNNOTICED_SECONDS = 0.05  # Encoders set sound and picture this far apart by themselves.
_LARGEST_SAMPLE = 1e5  # Some programs store floats on the scale of 16-bit integers.
_FORMAT_NAMES = msg("wav, mp3, m4a, ogg, opus, flac, amr, wma, mp4, mov, mkv, webm and avi")
# Before PyAV 19, a tag that is not UTF-8 is an error unless it is told otherwise.
_LENIENT_TAGS: dict[str, Any] = {}
if int(av.__version__.split(".")[0]) < 19:
    _LENIENT_TAGS["metadata_errors"] = "replace"


class Recording:
    """An open recording: a path, "-" for standard input, or a binary file.

    With `live`, a pipe is decoded as it arrives; otherwise it is first stored in a temporary file.
    With `raw_rate`, it has no header and is 16-bit mono at that rate.
    `doubts` lists signs of damage that healthy files from loggers also show.
    `ends_early` is one of them: the file stops before its own bytes say that it should.
    `recorded_at` is the time in its tags, which has a zone only if the tag states one.
    The sound of a video keeps the picture's clock: if it starts late, silence comes first.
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
        self.ends_early = False
        self._promised_seconds = 0.0
        self._late_start = 0.0
        self._counted_mp3 = False
        self._may_pause = False
        self._big_endian = False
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
        decoder = Decoder(self._container, self._stream, self._big_endian)
        count = 0
        last_blocks = [np.zeros((self.channels, 0), np.float32)]
        with self._explaining_errors():
            for block in self._resampled(decoder.frames(), size):
                count += block.shape[1]
                if not self._live:
                    self._check_length(count / RATE)
                if not (sane := np.abs(block) <= _LARGEST_SAMPLE).all():
                    self._damage = msg("some of its samples are not numbers, or are absurd")
                    block = np.where(sane, block, np.float32(0))
                last_blocks = [last_blocks[-1], block]
                yield block
        self._damage = decoder.damage or self._damage
        if decoder.last_packet_is_unfinished and not self._live:
            self.ends_early = True
        if self.ends_early and _ends_in_a_word(np.hstack(last_blocks)[:, -2 * RATE :]):
            self._damage = msg("it breaks off in the middle of a sound")
        if count / RATE < self._promised_seconds - _SLACK_SECONDS:
            self._damage = msg(
                "only {read:.1f} s of its {promised:.1f} s can be read",
                read=count / RATE,
                promised=self._promised_seconds,
            )
        if self._damage:
            raise AudioError(
                msg("{name} is damaged: {damage}.", name=self.name, damage=self._damage)
            )
        if not count:
            raise AudioError(msg("{name} holds no audio: it is empty or damaged.", name=self.name))

    def _open(self, file: BinaryIO, stack: contextlib.ExitStack) -> None:
        options = {"format_whitelist": _CONTAINERS, "protocol_whitelist": "none"}
        if self._live:
            options |= {"ignore_length": "1", "probesize": "2048", "max_size": "1024"}
        else:
            options |= self._inspect(file)
        raw = None
        if self._raw_rate:
            raw = "s16le"
            options |= {"format_whitelist": raw, "sample_rate": str(self._raw_rate)}
        self._container = stack.enter_context(
            av.open(Nameless(file), "r", raw, container_options=options, **_LENIENT_TAGS)
        )
        streams = self._container.streams.audio
        if not streams or streams[0].codec_context is None or not streams[0].codec_context.channels:
            if self.ends_early or self._damage:
                raise AudioError(
                    msg("{name} is damaged: it is cut off before its sound begins.", name=self.name)
                )
            raise AudioError(msg("{name} has no sound track that can be read.", name=self.name))
        if len(streams) > 1:
            self.doubts.append(
                msg("it has {count} sound tracks, and only the first is read", count=len(streams))
            )
        self._stream = streams[0]
        self.channels: int = self._stream.codec_context.channels
        if self.channels > MAX_CHANNELS:
            raise LimitError(
                msg(
                    "{name} has more than the limit of {limit} channels.",
                    name=self.name,
                    limit=MAX_CHANNELS,
                )
            )
        self._check_rate(self._stream.codec_context.sample_rate)
        self.recorded_at = time_tags.recorded_at(
            {**self._stream.metadata, **self._container.metadata}
        )
        if not self._live:
            self._note_late_start()
            self._note_duration(length_is_false="ignore_length" in options)

    def _inspect(self, file: BinaryIO) -> dict[str, str]:
        """Look at the bytes before FFmpeg does. Returns the options that the file calls for."""
        if not file.seek(0, io.SEEK_END):
            raise AudioError(msg("{name} is empty.", name=self.name))
        ending = headers.ending(file)
        self._counted_mp3 = headers.mp3_states_length(file)
        self._big_endian = headers.is_big_endian_wav(file)
        is_wav = headers.is_wav(file)
        file.seek(0)
        if ending is Ending.BROKEN:
            self._damage = msg("its end is cut off")
        if ending is Ending.EARLY:
            self.ends_early = True
            self.doubts.append(msg("it ends before its header says, so its end may be missing"))
        if is_wav and ending is not Ending.AS_STATED:
            return {"ignore_length": "1"}
        return {}

    def _note_late_start(self) -> None:
        stream, container = self._stream, self._container
        if not container.streams.video or stream.start_time is None or not stream.time_base:
            return
        sound_start = float(stream.start_time * stream.time_base)
        film_start = (container.start_time or 0) / av.time_base
        if sound_start - film_start > _UNNOTICED_SECONDS:
            self._late_start = sound_start - film_start
            self._check_length(self._late_start)

    def _note_duration(self, length_is_false: bool) -> None:
        stream, kind = self._stream, self._container.format.name.split(",")[0]
        if length_is_false:
            if bit_rate := stream.codec_context.bit_rate:
                self.duration = self._container.size * 8 / bit_rate
        elif stream.duration and stream.time_base:
            self.duration = self._late_start + float(stream.duration * stream.time_base)
        elif self._container.duration:
            self.duration = self._container.duration / av.time_base
        self._check_length(self.duration or 0)
        # The length of a film may be that of its picture.
        is_its_own = stream.duration or len(self._container.streams) == 1
        is_exact = kind in _EXACT_LENGTH or (kind == "mp3" and self._counted_mp3)
        if is_its_own and is_exact:
            self._promised_seconds = self.duration or 0
        self._may_pause = kind in _MAY_PAUSE

    def _check_length(self, seconds: float) -> None:
        if seconds > MAX_HOURS * 3600:
            raise LimitError(
                msg(
                    "{name} is longer than the limit of {limit} hours.",
                    name=self.name,
                    limit=MAX_HOURS,
                )
            )

    def _check_rate(self, rate: int) -> None:
        if rate not in RATES:
            raise LimitError(
                msg(
                    "{name} has a sample rate of {rate} Hz. "
                    "The limits are {lowest} and {highest} Hz.",
                    name=self.name,
                    rate=rate,
                    lowest=RATES[0],
                    highest=RATES[-1],
                )
            )

    def _resampled(self, frames: Iterator[av.AudioFrame], size: int) -> Iterator[Samples]:
        """Blocks of about `size` samples, with silence where frames are lost, to keep the times."""
        converter = Converter(self.channels, size)
        yield from self._silence(self._late_start, size)
        expected: float | None = None
        for frame in frames:
            if frame.time is not None and not self._live:
                if expected is not None and (gap := frame.time - expected) > _SLACK_SECONDS:
                    self._check_length(frame.time)
                    if not self._may_pause:
                        self._damage = msg(
                            "{gap:.1f} s are missing before {time:.1f} s", gap=gap, time=frame.time
                        )
                    yield from converter.flush()
                    yield from self._silence(gap, size)
                expected = frame.time + frame.samples / frame.sample_rate
            yield from converter.convert(frame)
        yield from converter.flush()

    def _silence(self, seconds: float, size: int) -> Iterator[Samples]:
        for left in range(round(seconds * RATE), 0, -size):
            yield np.zeros((self.channels, min(left, size)), np.float32)

    @contextlib.contextmanager
    def _explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except av.FFmpegError as error:
            raise AudioError(
                msg(
                    "{name} is damaged or is not a recording. Formats read: {formats}.",
                    name=self.name,
                    formats=_FORMAT_NAMES,
                )
            ) from error
        except OSError as error:
            raise AudioError(
                msg("Cannot read {name}: {cause}.", name=self.name, cause=cause_of(error))
            ) from error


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
                raise LimitError(
                    msg(
                        "{name} is longer than the limit of {limit:g} s.",
                        name=recording.name,
                        limit=max_seconds,
                    )
                )
    return to_mono(np.concatenate(blocks, axis=1))
