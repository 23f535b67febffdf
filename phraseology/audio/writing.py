"""Samples to audio files."""

import io
from pathlib import Path
from typing import cast

import av

from phraseology.audio.samples import RATE, Samples, to_frame
from phraseology.errors import AudioError
from phraseology.files import StrPath, replacing
from phraseology.messages import msg

# Extension: container, codec and bits a second (0 for lossless).
_FORMATS = {
    "wav": ("wav", "pcm_s16le", 0),
    "flac": ("flac", "flac", 0),
    "mp3": ("mp3", "libmp3lame", 48_000),
    "m4a": ("ipod", "aac", 48_000),
    "ogg": ("ogg", "libopus", 24_000),
    "opus": ("ogg", "libopus", 24_000),
}


def encode(samples: Samples, extension: str = "wav") -> bytes:
    """The content of a wav, flac, mp3, m4a, ogg or opus file. Equal samples give equal bytes."""
    if extension not in _FORMATS:
        raise AudioError(
            msg(
                "Cannot write audio as '.{extension}'. End the name in .{formats}.",
                extension=extension,
                formats=", .".join(_FORMATS),
            )
        )
    if not len(samples):
        raise AudioError(msg("There is no sound to write."))
    container_name, codec, bit_rate = _FORMATS[extension]
    content = io.BytesIO()
    with av.open(content, "w", format=container_name, options={"fflags": "+bitexact"}) as container:
        stream = cast(av.AudioStream, container.add_stream(codec, rate=RATE, layout="mono"))
        if codec == "libmp3lame":
            stream.codec_context.options = {
                "compression_level": "7"
            }  # twice as fast, at the same size
        if bit_rate:
            stream.codec_context.bit_rate = bit_rate
        container.mux(stream.encode(to_frame(samples, RATE)))
        container.mux(stream.encode(None))
    return content.getvalue()


def write(path: StrPath, samples: Samples) -> None:
    """Save the samples in the format that the name's extension stands for, whole or not at all."""
    content = encode(samples, Path(path).suffix.lower().removeprefix("."))
    with replacing(path) as scratch:
        scratch.write_bytes(content)
