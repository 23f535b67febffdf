"""Files as cameras, loggers and editors leave them: cut off, joined, tagged, or with a picture."""

import io
import random
import struct
from datetime import UTC, datetime, timedelta, timezone

import av
import numpy as np
import pytest

from phraseology import audio
from phraseology.audio import RATE, time_tags
from phraseology.audio.samples import to_frame
from phraseology.audio.sources import list_folder, skipped_note
from phraseology.errors import AudioError

BARE_MP3 = {"write_xing": "0", "id3v2_version": "0"}
SOUND = {
    "wav": ("wav", "pcm_s16le"),
    "rf64": ("wav", "pcm_s16le", {"rf64": "always"}),
    "w64": ("w64", "pcm_s16le"),
    "au": ("au", "pcm_s16be"),
    "caf": ("caf", "pcm_s16le"),
    "adts": ("adts", "aac"),
    "uncounted mp3": ("mp3", "libmp3lame", BARE_MP3),
    "wma": ("asf", "wmav2"),
    "fragmented mp4": ("mp4", "aac", {"movflags": "empty_moov", "frag_duration": "500000"}),
    "browser webm": ("webm", "libopus", {"live": "1"}),
}
FILMS = {
    "mp4": ("mp4", "aac"),
    "mov": ("mov", "pcm_s16le"),
    "mkv": ("matroska", "flac"),
    "avi": ("avi", "libmp3lame"),
    "wmv": ("asf", "wmav2"),
    "mpg": ("mpeg", "mp2"),
    "ts": ("mpegts", "aac"),
    "mts": ("mpegts", "aac", {"mpegts_m2ts_mode": "1"}),
}


def made(samples, container, codec, options=None, *, picture=False, starts=0, tags=None):
    content = io.BytesIO()
    with av.open(content, "w", container, options or {}) as file:
        file.metadata.update(tags or {})
        sound = file.add_stream(codec, rate=RATE, layout="mono")
        sound.codec_context.bit_rate = 48_000
        if picture:
            video = file.add_stream("mpeg4", rate=5, width=16, height=16)
            for number in range(5 * (starts + 4)):
                frame = av.VideoFrame.from_ndarray(np.zeros((16, 16, 3), np.uint8))
                frame.pts = number
                file.mux(video.encode(frame))
            file.mux(video.encode(None))
        frame = to_frame(samples, RATE)
        frame.pts = starts * RATE
        file.mux(sound.encode(frame))
        file.mux(sound.encode(None))
    return content.getvalue()


def is_reported(content):
    try:
        with audio.Recording(io.BytesIO(content)) as recording:
            list(recording.blocks())
    except AudioError:
        return True
    return bool(recording.doubts) and recording.ends_early


def onset(samples):
    return np.flatnonzero(np.abs(samples) > 0.1)[0] / RATE


@pytest.mark.parametrize("kind", SOUND)
def test_a_file_that_is_cut_off_is_reported_and_a_whole_one_is_not(kind, call):
    content = made(call, *SOUND[kind])
    assert not is_reported(content)
    for kept in (0.41, 0.67, 0.93):
        assert is_reported(content[: int(len(content) * kept)]), kept


@pytest.mark.parametrize("kind", FILMS)
def test_a_film_that_is_cut_off_is_reported(kind, call):
    content = made(call, *FILMS[kind], picture=True)
    assert is_reported(content[: int(len(content) * 0.8) | 1])


@pytest.mark.parametrize("kind", ["rf64", "w64", "au", "caf", "adts", "uncounted mp3"])
def test_a_cut_in_the_middle_of_a_sound_is_damage(kind):
    tone = np.sin(np.arange(RATE, dtype=np.float32) / 5) / 2
    content = made(audio.join([audio.silence(1), tone]), *SOUND[kind])
    with pytest.raises(AudioError, match="in the middle of a sound"):
        audio.read(io.BytesIO(content[: int(len(content) * 0.8) | 1]))


@pytest.mark.parametrize("kind", FILMS)
def test_the_sound_of_a_film_is_read(kind, call):
    content = made(call, *FILMS[kind], picture=True)
    assert not is_reported(content)
    heard = audio.read(io.BytesIO(content))
    assert len(heard) == pytest.approx(len(call), abs=RATE / 4)
    assert onset(heard) == pytest.approx(onset(call), abs=0.15)


@pytest.mark.parametrize("kind", ["mp4", "mov", "mkv", "ts"])
def test_sound_that_starts_late_keeps_the_clock_of_the_picture(kind, call):
    content = made(call, *FILMS[kind], picture=True, starts=3)
    assert onset(audio.read(io.BytesIO(content))) == pytest.approx(3 + onset(call), abs=0.1)


def cover_picture(size):
    length = bytes(size >> shift & 127 for shift in (21, 14, 7, 0))
    return b"ID3\4\0\0" + length + random.Random(0).randbytes(size)


@pytest.mark.parametrize(
    "between",
    [b"", b"TAG" + bytes(125), cover_picture(60_000), b"TAG" + bytes(125) + cover_picture(900)],
    ids=["nothing", "an old tag", "a picture", "both"],
)
def test_joined_mp3_files_are_read_whole(between, call, reply):
    content = audio.encode(call, "mp3") + between + audio.encode(reply, "mp3")
    assert not is_reported(content)
    heard = audio.read(io.BytesIO(content))
    assert len(heard) == pytest.approx(len(call) + len(reply), abs=RATE / 3)


@pytest.mark.parametrize("extension", ["wav", "ogg"])
def test_other_joined_files_are_read_whole(extension, call, reply):
    heard = audio.read(io.BytesIO(audio.encode(call, extension) + audio.encode(reply, extension)))
    assert len(heard) == pytest.approx(len(call) + len(reply), abs=RATE / 8)


def test_a_tag_in_latin_1_is_no_obstacle(call):
    content = made(call, *SOUND["wav"], tags={"artist": "Makela"})
    latin_1 = content.replace(b"Makela", "Mäkelä".encode("latin-1"))
    assert latin_1 != content
    assert len(audio.read(io.BytesIO(latin_1))) == len(call)


def test_a_big_endian_wav_is_read_and_its_cut_is_seen(call):
    data = (call * 32767).astype(">i2").tobytes()
    form = struct.pack(">4sIHHIIHH", b"fmt ", 16, 1, 1, RATE, 2 * RATE, 2, 16)
    content = struct.pack(">4sI4s", b"RIFX", 36 + len(data), b"WAVE") + form
    content += struct.pack(">4sI", b"data", len(data)) + data
    assert audio.read(io.BytesIO(content)) == pytest.approx(call, abs=1e-3)
    assert is_reported(content[:-5000])


MORNING = datetime(2026, 3, 1, 8, 5)
ORIGINATION = {"origination_date": "2026-03-01", "origination_time": "08:05:00"}


@pytest.mark.parametrize(
    ("kind", "tags", "expected"),
    [
        (("wav", "pcm_s16le", {"write_bext": "1"}), ORIGINATION, MORNING),
        (("wav", "pcm_s16le"), {"date": "2026-03-01 08:05:00"}, MORNING),
        (("mp3", "libmp3lame"), {"date": "2026-03-01T08:05"}, MORNING),
        (("ogg", "libopus"), {"date": "2026-03-01T08:05:00"}, MORNING),
        (("mp4", "aac"), {"creation_time": "2026-03-01T08:05:00Z"}, MORNING.replace(tzinfo=UTC)),
        (("mp3", "libmp3lame"), {"date": "2026-03-01"}, None),
        (("wav", "pcm_s16le"), {}, None),
    ],
)
def test_a_recording_tells_when_it_was_made(kind, tags, expected, call):
    with audio.Recording(io.BytesIO(made(call[:RATE], *kind, tags=tags))) as recording:
        assert recording.recorded_at == expected


def test_the_camera_s_own_time_wins_and_an_unset_clock_is_no_time():
    tags = {
        "creation_time": "2026-04-09T10:00:00.000000Z",
        "com.apple.quicktime.creationdate": "2026-03-01T08:05:00+0200",
    }
    assert time_tags.recorded_at(tags) == MORNING.replace(tzinfo=timezone(timedelta(hours=2)))
    assert time_tags.recorded_at({"creation_time": "1970-01-01T00:00:01.000000Z"}) is None
    assert time_tags.recorded_at({"date": "2026-13-45 08:05"}) is None


def test_a_folder_gives_its_videos_and_counts_what_it_skips(tmp_path):
    for name in ("IMG_1.MOV", "b.mkv", "log.txt", "c.dat", "Thumbs.db", ".DS_Store"):
        (tmp_path / name).touch()
    recordings, skipped = list_folder(tmp_path)
    assert {path.name for path in recordings} == {"IMG_1.MOV", "b.mkv"}
    assert "2 (1 .dat, 1 .txt)" in skipped_note(tmp_path, skipped)
