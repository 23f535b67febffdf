"""What a file's own bytes say about its length, where FFmpeg would accept a fault in silence."""

import enum
import io
import itertools
import re
from collections.abc import Iterator
from typing import BinaryIO, Literal, NamedTuple

from phraseology.audio import frame_streams, mpeg_streams

_LARGEST_OGG_PAGE = 65_307
_OGG_PAGE_HEADER = 27
_OGG_END_OF_STREAM = 4
# Programs that write to a pipe cannot know the length, and put a number this large in its place.
_UNKNOWN_LENGTH = 0x7FFF0000
_UNKNOWN_LONG_LENGTH = 1 << 62
_XING_HAS_BYTES = 2
_MOST_CHUNKS = 1000
_MOST_FRAGMENTS = 200_000  # Hours of a browser's recording, and under a second to step through.
_ASF_FILE_PROPERTIES = bytes.fromhex("a1dcab8c47a9cf118ee400c00c205365")

_ByteOrder = Literal["little", "big"]


class Ending(enum.Enum):
    AS_STATED = enum.auto()  # no sign of a fault
    LATE = enum.auto()  # a WAV file's audio goes on past its stated length, or none is stated
    EARLY = enum.auto()  # the file stops short, as it also does when a logger is switched off
    BROKEN = enum.auto()  # the file stops where no healthy one does


class _Chunk(NamedTuple):
    name: bytes
    start: int  # of its content
    length: int

    @property
    def end(self) -> int:
        return self.start + self.length


def ending(file: BinaryIO) -> Ending:
    """How the file ends, compared with what its container says."""
    size = file.seek(0, io.SEEK_END)
    head = _bytes_at(file, 0, 12)
    if is_wav(file):
        return _wav_ending(file, "big" if is_big_endian_wav(file) else "little", size)
    if head.startswith(b"OggS"):
        return _ogg_ending(file)
    if _stops_short(file, head, size):
        return Ending.EARLY
    return Ending.AS_STATED


def is_wav(file: BinaryIO) -> bool:
    head = _bytes_at(file, 0, 12)
    return head.startswith((b"RIFF", b"RIFX", b"RF64", b"BW64")) and head.endswith(b"WAVE")


def is_big_endian_wav(file: BinaryIO) -> bool:
    return _bytes_at(file, 0, 4) == b"RIFX"


def mp3_states_length(file: BinaryIO) -> bool:
    """Whether an MP3 counts its frames. Without that, FFmpeg guesses the length from the size."""
    start = frame_streams.tag_size(_bytes_at(file, 0, 10))
    first_frame = _bytes_at(file, start, 64)
    count = re.search(b"(?:Xing|Info)(?P<flags>.{4}).{4}(?P<bytes>.{4})", first_frame, re.DOTALL)
    if not count:
        return b"VBRI" in first_frame
    if not count["flags"][-1] & _XING_HAS_BYTES:
        return True
    # Where files were joined, the count is that of the first. Past this margin FFmpeg drops it.
    stated = int.from_bytes(count["bytes"])
    return file.seek(0, io.SEEK_END) - start <= stated + stated // 16


def _stops_short(file: BinaryIO, head: bytes, size: int) -> bool:
    if head.startswith(b"RIFF"):  # AVI
        return size < 8 + _number_at(file, 4, 4, "little") < _UNKNOWN_LENGTH
    if head.startswith(b"riff"):  # Wave64
        return size < _number_at(file, 16, 8, "little") < _UNKNOWN_LONG_LENGTH
    if head.startswith(b".snd"):  # AU
        return size < _number_at(file, 4, 4) + _number_at(file, 8, 4) < _UNKNOWN_LENGTH
    if head.startswith(b"caff"):
        return _caf_stops_short(file, size)
    if head.startswith(b"\x30\x26\xb2\x75"):  # ASF: wma and wmv
        properties = _bytes_at(file, 0, 65_536).find(_ASF_FILE_PROPERTIES)
        return properties > 0 and size < _number_at(file, properties + 40, 8, "little")
    if head.startswith(b"\x1a\x45\xdf\xa3"):
        return _matroska_stops_short(file, size)
    if head[4:8] in (b"ftyp", b"moov", b"wide", b"styp"):
        return _mp4_stops_short(file, size)
    first_frame = _bytes_at(file, frame_streams.tag_size(head), 8)
    if frame_streams.frame_size(first_frame):
        return frame_streams.ends_inside_a_frame(_tail(file, frame_streams.TAIL_BYTES))
    if head.startswith(mpeg_streams.PACK_START):
        return mpeg_streams.ends_inside_a_pack(_tail(file, mpeg_streams.TAIL_BYTES))
    longer_head = _bytes_at(file, 0, mpeg_streams.HEAD_BYTES)
    return mpeg_streams.ends_inside_a_transport_packet(longer_head, size)


def _wav_ending(file: BinaryIO, order: _ByteOrder, size: int) -> Ending:
    long_length = None
    unknown_from = _UNKNOWN_LENGTH
    for chunk in itertools.islice(_wav_chunks(file, order, size), _MOST_CHUNKS):
        if chunk.name == b"ds64":  # RF64 keeps the length here, to have room for over 4 GB.
            long_length = _number_at(file, chunk.start + 8, 8, order)
            unknown_from = _UNKNOWN_LONG_LENGTH
        if chunk.name != b"data":
            continue
        if long_length is not None:
            chunk = chunk._replace(length=long_length)
        if chunk.end > size:
            if chunk.length >= unknown_from:
                return Ending.LATE
            return Ending.EARLY
        # Not every program pads a chunk of odd length.
        ends = (chunk.end, chunk.end + chunk.length % 2)
        if chunk.length and any(_is_trailer(file, end, order, size) for end in ends):
            return Ending.AS_STATED
        return Ending.LATE
    return Ending.AS_STATED


def _wav_chunks(file: BinaryIO, order: _ByteOrder, size: int) -> Iterator[_Chunk]:
    position = 12
    while position + 8 <= size:
        length = _number_at(file, position + 4, 4, order)
        yield _Chunk(_bytes_at(file, position, 4), position + 8, length)
        position += 8 + length + length % 2


def _is_trailer(file: BinaryIO, position: int, order: _ByteOrder, size: int) -> bool:
    header = _bytes_at(file, position, 8)
    if len(header) < 8 or header.startswith((b"ID3", b"TAG")):
        return True
    if header.startswith(b"RIFF"):  # Another recording, joined to this one.
        return False
    name, length = header[:4], int.from_bytes(header[4:], order)
    return name.strip(b" _").isalnum() and position + 8 + length <= size + 1


def _ogg_ending(file: BinaryIO) -> Ending:
    tail = _tail(file, _LARGEST_OGG_PAGE)
    page = tail[tail.rfind(b"OggS\0") :]
    if len(page) < _OGG_PAGE_HEADER:
        return Ending.BROKEN
    content_start = _OGG_PAGE_HEADER + page[_OGG_PAGE_HEADER - 1]
    if len(page) < content_start + sum(page[_OGG_PAGE_HEADER:content_start]):
        return Ending.BROKEN
    if page[5] & _OGG_END_OF_STREAM:
        return Ending.AS_STATED
    return Ending.EARLY


def _caf_stops_short(file: BinaryIO, size: int) -> bool:
    position = 8
    for _ in range(_MOST_CHUNKS):
        if position + 12 > size:
            break
        chunk = _Chunk(
            _bytes_at(file, position, 4), position + 12, _number_at(file, position + 4, 8)
        )
        if chunk.name == b"data":
            return size < chunk.end < _UNKNOWN_LONG_LENGTH
        position = chunk.end
    return False


def _mp4_stops_short(file: BinaryIO, size: int) -> bool:
    """Whether the last box of sound, or its index, is unfinished."""
    position, name = 0, b""
    for _ in range(_MOST_FRAGMENTS):
        if position + 8 > size:
            break
        length, name = _number_at(file, position, 4), _bytes_at(file, position + 4, 4)
        if length == 1:  # The real length follows the name.
            length = _number_at(file, position + 8, 8)
        if length < 8:  # The box runs to the end of the file, wherever that is.
            return False
        position += length
    # A "moof" announces the sound in the "mdat" after it.
    return name == b"moof" or (name in (b"mdat", b"moov") and position > size)


def _matroska_stops_short(file: BinaryIO, size: int) -> bool:
    """Whether an element runs past the end. A browser states the length of only the smallest."""
    position = 0
    for _ in range(_MOST_FRAGMENTS):
        header = _bytes_at(file, position, 12)
        if not header:
            break
        # A name, then a length. The leading zeros of each tell how many bytes it takes.
        name_size = 9 - header[0].bit_length()
        if name_size > 4:
            return False
        if len(header) <= name_size:
            return True
        length_size = 9 - header[name_size].bit_length()
        unknown = (1 << 7 * length_size) - 1
        length = int.from_bytes(header[name_size : name_size + length_size]) & unknown
        position += name_size + length_size
        if length != unknown:  # Otherwise its children come next.
            position += length
        if position > size:
            return True
    return False


def _bytes_at(file: BinaryIO, position: int, count: int) -> bytes:
    file.seek(position)
    return file.read(count)


def _tail(file: BinaryIO, count: int) -> bytes:
    size = file.seek(0, io.SEEK_END)
    return _bytes_at(file, max(size - count, 0), count)


def _number_at(file: BinaryIO, position: int, count: int, order: _ByteOrder = "big") -> int:
    return int.from_bytes(_bytes_at(file, position, count), order)
