import io
import random
import socket
import struct
import subprocess
import sys

import av
import numpy as np
import pytest

from phraseology import audio
from phraseology.audio import RATE, reading
from phraseology.audio.sources import recordings_in
from phraseology.errors import AudioError, LimitError

FORMATS = {
    "wav": ("wav", "pcm_s16le", 44100),
    "wav 24-bit": ("wav", "pcm_s24le", 48000),
    "wav 8-bit": ("wav", "pcm_u8", 11025),
    "wav float": ("wav", "pcm_f32le", 96000),
    "wav mu-law": ("wav", "pcm_mulaw", 8000),
    "wav A-law": ("wav", "pcm_alaw", 8000),
    "wav ADPCM": ("wav", "adpcm_ima_wav", 8000),
    "aiff": ("aiff", "pcm_s16be", 22050),
    "mp3": ("mp3", "libmp3lame", 22050),
    "m4a": ("ipod", "aac", 44100),
    "m4a indexed first": ("mov", "aac", 44100, {"movflags": "faststart"}),
    "opus": ("ogg", "libopus", 48000, {"page_duration": "200000"}),
    "flac": ("flac", "flac", 32000),
    "wma": ("asf", "wmav2", 22050),
    "amr": ("amr", "libopencore_amrnb", 8000),
    "webm": ("webm", "libopus", 48000),
    "browser webm": ("webm", "libopus", 48000, {"live": "1"}),
    "browser mp4": ("mp4", "aac", 48000, {"movflags": "frag_keyframe+empty_moov"}),
}


def save(path, channels, container="wav", codec="pcm_s16le", rate=RATE, options=None):
    if codec not in av.codecs_available:
        pytest.skip(f"this PyAV cannot write {codec}")
    channels = np.atleast_2d(channels)
    layout = f"{len(channels)}c"
    frame = av.AudioFrame.from_ndarray(channels.T.reshape(1, -1).copy(), "flt", layout)
    frame.sample_rate, frame.pts = RATE, 0
    with av.open(str(path), "w", container, options or {}) as file:
        stream = file.add_stream(codec, rate=rate, layout=layout)
        stream.codec_context.bit_rate = 12200 if container == "amr" else 48000
        file.mux(stream.encode(frame))
        file.mux(stream.encode(None))
    return path


def likeness(ours, theirs):
    size = len(ours) + len(theirs)
    by_delay = np.fft.irfft(np.fft.rfft(ours, size) * np.fft.rfft(theirs, size).conj())
    return np.abs(by_delay).max() / np.linalg.norm(ours) / np.linalg.norm(theirs)


@pytest.mark.parametrize("kind", FORMATS)
def test_every_format_is_read_whatever_its_name(kind, call, tmp_path):
    heard = audio.read(save(tmp_path / "yö vuoro: 1.mp3", call, *FORMATS[kind]))
    assert len(heard) == pytest.approx(len(call), abs=RATE / 8)
    assert likeness(heard, call) > 0.7


def test_the_pauses_of_an_amr_file_are_silence_and_not_damage(call, tmp_path):
    speech = save(tmp_path / "a", call, *FORMATS["amr"]).read_bytes()
    noise_level, no_data = b"\x44" + bytes(5), b"\x7c"
    content = speech + (noise_level + no_data * 9) * 5 + speech.removeprefix(b"#!AMR\n")
    assert len(audio.read(io.BytesIO(content))) == 2 * len(audio.read(tmp_path / "a")) + RATE


def test_gsm_in_wav_is_read(tmp_path):
    # PyAV has no GSM encoder, but any 65 bytes are a valid block of 320 samples.
    blocks = random.Random(0).randbytes(65 * 50)
    header = struct.pack("<HHIIHHHH", 0x31, 1, 8000, 1625, 65, 0, 2, 320)
    body = b"WAVEfmt " + struct.pack("<I", 20) + header + b"data" + struct.pack("<I", len(blocks))
    (tmp_path / "a.wav").write_bytes(b"RIFF" + struct.pack("<I", 3290) + body + blocks)
    heard = audio.read(tmp_path / "a.wav")
    assert len(heard) == 2 * RATE
    assert heard.any()


@pytest.mark.parametrize("length", [0, 1000, 20_001, 10**6, 0x7FFFF000, 0xFFFFFFFF])
def test_a_false_wav_length_loses_nothing(length, call):
    content = bytearray(audio.encode(call))
    struct.pack_into("<I", content, content.index(b"data") + 4, length)
    with audio.Recording(io.BytesIO(content)) as recording:
        assert sum(block.shape[1] for block in recording.blocks()) == len(call)
        assert recording.duration == pytest.approx(len(call) / RATE, abs=0.01)
        assert bool(recording.doubts) == (length == 10**6)


def test_tags_after_the_audio_of_a_wav_are_not_heard(call):
    content = audio.encode(call) + b"LIST" + struct.pack("<I", 4000) + b"x" * 4000
    assert len(audio.read(io.BytesIO(content))) == len(call)


@pytest.mark.parametrize("gains", [(1, 1), (1, -1), (0, 1), (1, 0), (0,) * 9 + (1,)])
def test_a_silent_or_inverted_channel_does_not_weaken_the_mix(gains, call, tmp_path):
    heard = audio.read(save(tmp_path / "a.wav", np.outer(gains, call).astype(np.float32)))
    assert np.abs(heard) == pytest.approx(np.abs(call), abs=1e-3)


def test_a_change_of_rate_and_channels_midway_keeps_the_times(call, tmp_path):
    bare = {"write_xing": "0", "id3v2_version": "0"}
    first = save(tmp_path / "a.mp3", call, "mp3", "libmp3lame", 22050, bare)
    second = save(tmp_path / "b.mp3", np.stack([call, call]), "mp3", "libmp3lame", 44100, bare)
    heard = audio.read(io.BytesIO(first.read_bytes() + second.read_bytes()))
    assert len(heard) == pytest.approx(2 * len(call), abs=RATE / 4)


@pytest.mark.parametrize(
    "kind", ["m4a", "m4a indexed first", "mp3", "opus", "flac", "webm", "aiff"]
)
@pytest.mark.parametrize("kept", [0.02, 0.3, 0.8])
def test_a_truncated_file_is_an_error(kind, kept, call, tmp_path):
    content = save(tmp_path / "a", call, *FORMATS[kind]).read_bytes()
    with pytest.raises(AudioError, match="damaged"):
        audio.read(io.BytesIO(content[: int(len(content) * kept)]))


@pytest.mark.parametrize("kind", ["m4a", "mp3", "opus", "flac"])
def test_a_hole_in_the_middle_is_an_error(kind, call, tmp_path):
    content = bytearray(save(tmp_path / "a", call, *FORMATS[kind]).read_bytes())
    third = len(content) // 3
    content[third : 2 * third] = bytes(third)
    with pytest.raises(AudioError, match="damaged"):
        audio.read(io.BytesIO(content))


@pytest.mark.parametrize(
    "content",
    [b"", bytes(50_000), random.Random(1).randbytes(50_000), b"RPI101\n", b"#!AMR\n"],
    ids=["empty", "zeros", "junk", "text", "header alone"],
)
def test_what_is_not_audio_is_named(content, tmp_path):
    (tmp_path / "shift.mp3").write_bytes(content)
    with pytest.raises(AudioError, match=r"shift\.mp3"):
        audio.read(tmp_path / "shift.mp3")


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(AudioError, match=r"Cannot read .*gone\.wav"):
        audio.read(tmp_path / "gone.wav")
    with pytest.raises(AudioError, match="is a folder"):
        audio.read(tmp_path)


@pytest.mark.parametrize("rate", [1, 1_000_003, 2**31 - 1])
def test_an_absurd_sample_rate_is_refused(rate, call):
    content = bytearray(audio.encode(call))
    struct.pack_into("<I", content, 24, rate)
    with pytest.raises(LimitError, match="sample rate"):
        audio.read(io.BytesIO(content))


@pytest.mark.parametrize("value", [np.nan, np.inf, 1e30])
def test_samples_that_are_not_numbers_are_damage(value, call, tmp_path):
    broken = call.copy()
    broken[5000] = value
    with pytest.raises(AudioError, match="not numbers"):
        audio.read(save(tmp_path / "a.wav", broken, "wav", "pcm_f32le"))


def test_playlists_and_addresses_open_nothing(call, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    audio.write("other.mp3", call)
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}/a.mp3"
        hls = "#EXTM3U\n#EXT-X-TARGETDURATION:4\n#EXTINF:4,\n{}\n#EXT-X-ENDLIST\n"
        (tmp_path / "remote.m3u8").write_text(hls.format(address))
        (tmp_path / "local.m3u8").write_text(hls.format("other.mp3"))
        (tmp_path / "list.wav").write_text("ffconcat version 1.0\nfile other.mp3\n")
        for source in ("remote.m3u8", "local.m3u8", "list.wav", address, "concat:other.mp3"):
            with pytest.raises(AudioError):
                audio.read(source)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_an_mp4_is_read_from_a_pipe(call):
    script = "from phraseology.audio import read; print(len(read('-')))"
    result = subprocess.run(
        [sys.executable, "-c", script], input=audio.encode(call, "m4a"), capture_output=True
    )
    assert int(result.stdout) == pytest.approx(len(call), abs=RATE / 8)


def test_too_long_a_recording_is_refused_before_it_is_decoded(call, monkeypatch):
    with pytest.raises(LimitError, match="limit of 1 s"):
        audio.read(io.BytesIO(audio.encode(call)), max_seconds=1)
    monkeypatch.setattr(reading, "MAX_HOURS", 1 / 3600)
    with pytest.raises(LimitError, match="longer than the limit"):
        audio.Recording(io.BytesIO(audio.encode(call)))


def test_mangled_files_give_samples_or_our_own_error(call, tmp_path):
    chance = random.Random(0)
    outcomes = set()
    for kind in ("wav", "mp3", "m4a", "opus", "flac", "webm", "aiff", "wma"):
        content = save(tmp_path / "a", call[:RATE], *FORMATS[kind]).read_bytes()
        for _ in range(25):
            mangled = bytearray(content)
            for _ in range(4):
                reach = chance.choice([64, 600, len(content)])
                mangled[chance.randrange(reach)] = chance.randrange(256)
            try:
                assert np.isfinite(audio.read(io.BytesIO(mangled), max_seconds=60)).all()
                outcomes.add("read")
            except (AudioError, LimitError):
                outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def test_a_folder_gives_its_audio_files_in_order(tmp_path):
    for name in ("b.WAV", "a/c.mp3", "notes.txt", "._b.wav", ".trash/d.wav"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert recordings_in(tmp_path) == [tmp_path / "a/c.mp3", tmp_path / "b.WAV"]
