"""The MPEG video files of camcorders and discs state no length, but are made of whole packets."""

PACK_START = b"\0\0\1\xba"
HEAD_BYTES = 400
TAIL_BYTES = 1 << 17

_SYNC = b"\x47"
# The size of a transport packet, and the place of its sync byte. Camcorders put a time before it.
_TRANSPORT_LAYOUTS = ((188, 0), (192, 4))
_PACKET_START = b"\0\0\1"
_END_CODE = b"\0\0\1\xb9"
_PACKET_HEADER_BYTES = 6


def ends_inside_a_transport_packet(head: bytes, file_size: int) -> bool:
    """For .ts and .mts files, from their first HEAD_BYTES. Any other file gives False."""
    for size, sync_at in _TRANSPORT_LAYOUTS:
        if head[sync_at::size][:3] == 3 * _SYNC:
            return file_size % size != 0
    return False


def ends_inside_a_pack(tail: bytes) -> bool:
    """For .mpg and .vob files, from their last TAIL_BYTES."""
    pack = tail.rfind(PACK_START)
    if pack < 0:
        return False
    position = tail.find(_PACKET_START, pack + len(PACK_START))
    if position < 0:
        return True
    while tail.startswith(_PACKET_START, position) and not tail.startswith(_END_CODE, position):
        length = int.from_bytes(tail[position + 4 : position + _PACKET_HEADER_BYTES])
        position += _PACKET_HEADER_BYTES + length
    rest = tail[position:]
    is_part_of_a_header = bool(rest) and _PACKET_START.startswith(rest)
    return position > len(tail) or is_part_of_a_header
