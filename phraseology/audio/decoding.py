"""A sound track's packets to frames, telling damage from what only looks like it."""

from collections.abc import Iterator
from typing import Any, cast

import av
import numpy as np

from phraseology.audio import frame_streams
from phraseology.audio.samples import to_frame
from phraseology.messages import msg

_AMR_PAUSE_TYPES = {"amr_nb": (8, 15), "amr_wb": (9, 14, 15)}
_AMR_FRAMES_PER_SECOND = 50
_TAGGED_CONTAINERS = ("mp3", "aac")


class Decoder:
    """Decodes all that can be. Afterwards its attributes tell what was wrong."""

    def __init__(
        self, container: av.container.InputContainer, stream: av.AudioStream, big_endian: bool
    ) -> None:
        self._container, self._stream = container, stream
        self._decode = stream.decode
        if big_endian:
            self._decode = _big_endian_codec(stream.codec_context).decode
        self._is_at_a_start = True
        self._may_hold_tags = container.format.name in _TAGGED_CONTAINERS
        self._pause_types = _AMR_PAUSE_TYPES.get(stream.codec_context.codec.canonical_name, ())
        self.damage: str | None = None
        self.last_packet_is_unfinished = False

    def frames(self) -> Iterator[av.AudioFrame]:
        failed_packets = 0
        try:
            for packet in self._packets():
                try:
                    frames = self._pause(packet) or self._decode(packet)
                except av.FFmpegError:
                    failed_packets += 1
                    continue
                if not frames:
                    continue
                # One bad packet at either end is a tag or a recorder's last, unfinished frame.
                if failed_packets > 1 or (failed_packets and not self._is_at_a_start):
                    self.damage = msg(
                        "it cannot be decoded near {time:.1f} s", time=frames[0].time or 0
                    )
                failed_packets = 0
                self._is_at_a_start = False
                yield from frames
        except av.FFmpegError:
            self.damage = msg("its end cannot be decoded")
        if failed_packets > 1:
            self.damage = msg("its end cannot be decoded")
        elif failed_packets and not self._may_hold_tags:
            self.last_packet_is_unfinished = True

    def _packets(self) -> Iterator[Any]:
        """The packets of sound. Where files were joined, FFmpeg takes their tags for sound too."""
        tag_bytes_left = 0
        tag_duration = 0
        for packet in self._container.demux(self._stream):
            if self._may_hold_tags and tag_bytes_left <= 0:
                tag_bytes_left = frame_streams.tag_size(bytes(packet))
            if tag_bytes_left > 0 and packet.size:
                tag_bytes_left -= packet.size
                tag_duration += packet.duration or 0
                self._is_at_a_start = True
                continue
            if tag_duration and packet.pts is not None:
                packet.pts -= tag_duration
            yield packet

    def _pause(self, packet: Any) -> list[av.AudioFrame]:
        """Silence for a packet that AMR sends in place of speech, which FFmpeg takes for damage."""
        if not self._pause_types or not packet.size:
            return []
        frame_type = bytes(packet)[0] >> 3 & 15
        if frame_type not in self._pause_types:
            return []
        rate = self._stream.codec_context.sample_rate
        frame = to_frame(np.zeros(rate // _AMR_FRAMES_PER_SECOND, np.float32), rate)
        frame.pts, frame.time_base = packet.pts, packet.time_base
        return [frame]


def _big_endian_codec(stated: av.AudioCodecContext) -> av.AudioCodecContext:
    """FFmpeg reads the header of a big-endian WAV, and then takes its samples for little-endian."""
    if not stated.name.endswith("le"):
        return stated
    name = stated.name.removesuffix("le") + "be"
    codec = cast(av.AudioCodecContext, av.CodecContext.create(name, "r"))
    codec.sample_rate = stated.sample_rate
    codec.layout = stated.layout
    return codec
