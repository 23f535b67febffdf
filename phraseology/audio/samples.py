"""Audio in memory: mono float samples at one rate, and conversion to it."""

import contextlib
from collections.abc import Iterable, Iterator
from typing import cast

import av
import av.filter
import numpy as np
from numpy.typing import NDArray

RATE = 16_000
Samples = NDArray[np.float32]


def silence(seconds: float) -> Samples:
    """
    >>> len(silence(0.5))
    8000
    """
    return np.zeros(round(seconds * RATE), np.float32)


def join(pieces: Iterable[Samples], pause: float = 0.0) -> Samples:
    """The pieces one after another, with `pause` seconds of silence between them."""
    spaced: list[Samples] = []
    for piece in pieces:
        spaced += [silence(pause), piece]
    if not spaced:
        return silence(0)
    return np.concatenate(spaced[1:])


def normalise(samples: Samples, peak: float = 0.7) -> Samples:
    """The samples scaled to the given peak. Silence stays silence."""
    loudest = float(np.abs(samples).max(initial=0.0))
    if loudest > 1e-9:
        return samples * np.float32(peak / loudest)
    return samples


def trim(samples: Samples) -> Samples:
    """The samples without the quiet (40 dB under the peak) at either end."""
    level = np.abs(samples)
    loud = np.flatnonzero(level > level.max(initial=0.0) / 100)
    if not len(loud):
        return samples[:0]
    margin = RATE // 100
    return samples[max(loud[0] - margin, 0) : loud[-1] + margin]


def from_pcm16(data: bytes) -> Samples:
    """Samples from signed 16-bit little-endian bytes."""
    return np.frombuffer(data, "<i2").astype(np.float32) / np.float32(32768)


def to_pcm16(samples: Samples) -> bytes:
    """Signed 16-bit little-endian bytes. What is too loud is clipped, never wrapped round."""
    return np.clip(np.rint(samples * 32768), -32768, 32767).astype("<i2").tobytes()


def to_frame(samples: Samples, rate: int) -> av.AudioFrame:
    """The samples as the mono frame that PyAV's filters and encoders take."""
    frame = av.AudioFrame.from_ndarray(
        np.ascontiguousarray(samples, np.float32)[None], format="fltp", layout="mono"
    )
    frame.sample_rate = rate
    frame.pts = 0
    return frame


def from_frames(frames: Iterable[av.AudioFrame]) -> Samples:
    """Mono float frames as one array."""
    return join(np.asarray(frame.to_ndarray()[0], np.float32) for frame in frames)


def resample(samples: Samples, from_rate: int, to_rate: int = RATE) -> Samples:
    """
    >>> len(resample(silence(1), 16_000, 8_000))
    8000
    """
    if from_rate == to_rate or not len(samples):
        return samples
    resampler = av.AudioResampler("fltp", "mono", to_rate)
    return from_frames(resampler.resample(to_frame(samples, from_rate)) + resampler.resample(None))


def change_tempo(samples: Samples, speed: float) -> Samples:
    """The same speech faster or slower, at its own pitch."""
    if speed == 1 or not len(samples):
        return samples
    graph = av.filter.Graph()
    graph.link_nodes(
        graph.add("abuffer", f"sample_rate={RATE}:sample_fmt=fltp:channel_layout=mono"),
        graph.add("atempo", f"{speed:f}"),
        graph.add("aformat", "sample_fmts=fltp"),
        graph.add("abuffersink"),
    ).configure()
    graph.push(to_frame(samples, RATE))
    graph.push(None)
    frames = []
    with contextlib.suppress(av.EOFError):
        while True:
            frames.append(cast(av.AudioFrame, graph.pull()))
    return from_frames(frames)


def to_mono(channels: Samples) -> Samples:
    """A mix in which an inverted channel cancels nothing and a silent one halves nothing."""
    if len(channels) == 1:
        return np.ascontiguousarray(channels[0])
    products = channels @ channels.T
    power = products.diagonal()
    is_inverted = products[power.argmax()] < 0  # compared with the loudest channel
    is_audible = power >= power.max() / 1e4  # within 40 dB of it
    weights = np.where(is_inverted, -1, 1) * is_audible
    mix: Samples = (weights / np.abs(weights).sum()).astype(np.float32) @ channels
    return mix


class Converter:
    """Frames to blocks at RATE. The rate and channels may change midway, as in joined MP3 files."""

    def __init__(self, channels: int, size: int) -> None:
        self._channels, self._size = channels, size
        self._kind: tuple[object, ...] = ()
        self._resampler: av.AudioResampler | None = None

    def convert(self, frame: av.AudioFrame) -> Iterator[Samples]:
        kind = (frame.sample_rate, frame.format.name, frame.layout.name)
        if kind != self._kind:
            yield from self.flush()
        if self._resampler is None:
            self._kind = kind
            self._resampler = av.AudioResampler("flt", frame.layout, RATE, self._size)
        frame.pts = None
        yield from map(self._block, self._resampler.resample(frame))

    def flush(self) -> Iterator[Samples]:
        if self._resampler is not None:
            yield from map(self._block, self._resampler.resample(None))
        self._resampler = None

    def _block(self, frame: av.AudioFrame) -> Samples:
        block = np.asarray(frame.to_ndarray(), np.float32).reshape(frame.samples, -1).T
        if len(block) != self._channels:
            return np.tile(to_mono(block), (self._channels, 1))
        return block
