import numpy as np
import pytest

from phraseology import audio
from phraseology.audio import RATE, radio_channel
from phraseology.errors import AudioError, StorageError


@pytest.mark.parametrize("extension", ["wav", "flac", "mp3", "m4a", "ogg", "opus"])
def test_what_is_written_reads_back(extension, call, tmp_path):
    path = tmp_path / f"kutsu ä.{extension.upper()}"
    audio.write(path, call)
    # The MP3 encoder of PyAV 19 declares too short a delay, which leaves 33 ms at the start.
    slack = audio.RATE // 20 if extension == "mp3" else 0
    heard = np.pad(audio.read(path), (0, slack))[: len(call) + slack]
    delay = np.correlate(heard, call).argmax()
    assert np.corrcoef(heard[delay : delay + len(call)], call)[0, 1] > 0.9
    assert path.read_bytes() == audio.encode(call, extension)
    assert list(tmp_path.iterdir()) == [path]


def test_a_name_that_cannot_be_written_is_explained(call, tmp_path):
    with pytest.raises(AudioError, match=r"End the name in \.wav"):
        audio.write(tmp_path / "a.txt", call)
    with pytest.raises(StorageError, match="Cannot write"):
        audio.write(tmp_path / "no folder" / "a.wav", call)


def power_between(samples, low, high):
    hertz = np.fft.rfftfreq(len(samples), 1 / RATE)
    return (np.abs(np.fft.rfft(samples)) ** 2)[(low <= hertz) & (hertz < high)].sum()


@pytest.mark.parametrize("codec", [radio_channel.radio_codec(), radio_channel._G723_1])
def test_radio_narrows_the_band_and_keeps_the_timing(codec, call, monkeypatch):
    monkeypatch.setattr(radio_channel, "radio_codec", lambda: codec)
    received = audio.radio(call, snr_db=30)
    assert len(received) == len(call)
    assert power_between(received, 250, 3500) > 0.95 * power_between(received, 0, 8000)
    assert abs(np.correlate(received[100:-100], call, "valid").argmax() - 100) < 10


@pytest.mark.parametrize("snr_db", [5, 10, 20])
def test_radio_adds_as_much_noise_as_asked(snr_db, call, monkeypatch):
    monkeypatch.setattr(radio_channel, "_through_codec", lambda samples, _: samples)
    received = audio.radio(audio.join([call, audio.silence(3)]), snr_db)
    noise = received[-2 * RATE :].var()
    assert 10 * np.log10(received.var() / noise - 1) == pytest.approx(snr_db, abs=0.5)


def test_radio_follows_its_seed(call):
    assert np.array_equal(audio.radio(call, seed=1), audio.radio(call, seed=1))
    assert not np.array_equal(audio.radio(call, seed=1), audio.radio(call, seed=2))
