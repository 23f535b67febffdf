"""MP3 and AAC files have no container: they are frames one after another, with tags between."""

_LARGEST_FRAME = 8191
_CONVINCING_FRAMES = 3  # Sound data looks like a frame's header now and then, but not in a chain.
TAIL_BYTES = (_CONVINCING_FRAMES + 1) * _LARGEST_FRAME

_HEADER_BYTES = 6
_MPEG_1 = 3
_MP3_KILOBITS_MPEG_1 = (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0)
_MP3_KILOBITS_LATER = (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0)
_MP3_RATES = {3: (44100, 48000, 32000), 2: (22050, 24000, 16000), 0: (11025, 12000, 8000)}
_ID3_V1_BYTES = 128


def tag_size(data: bytes) -> int:
    """The bytes that ID3 tags take at the start of the data, which need hold only their headers."""
    if data.startswith(b"TAG"):
        return _ID3_V1_BYTES + tag_size(data[_ID3_V1_BYTES : _ID3_V1_BYTES + 10])
    if not data.startswith(b"ID3"):
        return 0
    size = 0
    for byte in data[6:10]:
        size = size << 7 | byte
    return 10 + size


def frame_size(header: bytes) -> int:
    """The bytes in the MP3 or AAC frame that starts so, or 0 if none does."""
    if len(header) < _HEADER_BYTES or header[0] != 0xFF:
        return 0
    if header[1] & 0xF6 == 0xF0:  # AAC states the size.
        return int.from_bytes(header[3:6]) >> 5 & _LARGEST_FRAME
    version, rate_number = header[1] >> 3 & 3, header[2] >> 2 & 3
    if header[1] & 0xE6 != 0xE2 or version not in _MP3_RATES or rate_number == 3:
        return 0
    if version == _MPEG_1:
        samples, kilobits = 1152, _MP3_KILOBITS_MPEG_1[header[2] >> 4]
    else:
        samples, kilobits = 576, _MP3_KILOBITS_LATER[header[2] >> 4]
    if not kilobits:
        return 0
    padding = header[2] >> 1 & 1
    return samples * kilobits * 125 // _MP3_RATES[version][rate_number] + padding


def ends_inside_a_frame(tail: bytes) -> bool:
    """Whether the frames in a file's last TAIL_BYTES run past its end."""
    start = tail.find(0xFF)
    while start >= 0:
        position, frames = start, 0
        while size := frame_size(tail[position : position + _HEADER_BYTES]):
            position += size
            frames += 1
        if frames >= _CONVINCING_FRAMES:
            rest = tail[position:]
            is_part_of_a_header = len(rest) < _HEADER_BYTES and rest.startswith(b"\xff")
            if position >= len(tail) or is_part_of_a_header:
                return position != len(tail)
            start = position  # A tag, which more frames may follow.
        start = tail.find(0xFF, start + 1)
    return False
