"""A simulated radio channel: a narrow band, noise, and a low-rate speech codec."""

import functools
from typing import NamedTuple, cast

import av
import numpy as np

from phraseology.audio.samples import (
    RATE,
    Samples,
    from_pcm16,
    join,
    normalise,
    resample,
    silence,
    to_frame,
)

_CODEC_RATE = 8_000
_BAND_HZ = (300, 3400)
_BAND_EDGE_HZ = 100


class SpeechCodec(NamedTuple):
    name: str
    encoder: str
    decoder: str
    bit_rate: int
    delay: int  # samples at the codec's rate


_AMR_NB = SpeechCodec("AMR-NB 4.75 kbit/s", "libopencore_amrnb", "libopencore_amrnb", 4750, 40)
_G723_1 = SpeechCodec("G.723.1 6.3 kbit/s", "g723_1", "g723_1", 6300, 60)


@functools.cache
def radio_codec() -> SpeechCodec:
    """AMR-NB stands in for TETRA's codec. Some builds of PyAV lack it; all have G.723.1."""
    if _AMR_NB.encoder in av.codecs_available:
        return _AMR_NB
    return _G723_1


def radio(samples: Samples, snr_db: float = 10, seed: int = 0) -> Samples:
    """The samples as heard over a radio: 300-3400 Hz, noise in that band, then `radio_codec()`.

    The noise is `snr_db` under the mean power of the whole clip. Length and timing are kept.
    """
    if not len(samples):
        return samples
    speech = _band_limit(resample(join([samples, silence(0.05)]), RATE, _CODEC_RATE))
    noise = _band_limit(np.random.default_rng(seed).standard_normal(len(speech), np.float32))
    noise *= speech.std() / noise.std() * 10 ** (-snr_db / 20)
    received = _through_codec(normalise(speech + noise), radio_codec())
    return resample(received, _CODEC_RATE, RATE)[: len(samples)]


def _band_limit(samples: Samples) -> Samples:
    # A power of two, with room for the filter to ring without wrapping round to the start.
    size = 1 << (len(samples) + 400).bit_length()
    hertz = np.fft.rfftfreq(size, 1 / _CODEC_RATE)
    inside = np.minimum(hertz - _BAND_HZ[0], _BAND_HZ[1] - hertz)
    gain = np.clip(inside / _BAND_EDGE_HZ + 0.5, 0, 1)
    return np.fft.irfft(np.fft.rfft(samples, size) * gain)[: len(samples)].astype(np.float32)


def _through_codec(samples: Samples, codec: SpeechCodec) -> Samples:
    encoder = cast(av.AudioCodecContext, av.CodecContext.create(codec.encoder, "w"))
    decoder = cast(av.AudioCodecContext, av.CodecContext.create(codec.decoder, "r"))
    for context in (encoder, decoder):
        context.sample_rate = _CODEC_RATE
        context.layout = "mono"
    encoder.format = "s16"
    encoder.bit_rate = codec.bit_rate
    # G.723.1 takes whole frames only; 480 samples is a whole number of frames for both codecs.
    padded = np.pad(samples, (0, -len(samples) % 480))
    packets = encoder.encode(to_frame(padded, _CODEC_RATE)) + encoder.encode(None)
    decoded = []
    for packet in packets:
        for frame in decoder.decode(av.Packet(bytes(packet))):
            decoded.append(bytes(frame.planes[0])[: 2 * frame.samples])  # A plane is padded.
    return from_pcm16(b"".join(decoded))[codec.delay :]
