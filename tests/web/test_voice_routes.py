import io

import numpy as np
import pytest

from phraseology import audio, voice


@pytest.fixture(autouse=True)
def recordings(tmp_path, monkeypatch):
    monkeypatch.setenv("PHRASEOLOGY_HOME", str(tmp_path / "home"))
    return tmp_path / "home/recordings/fi"


def in_a_room(speech):
    """A take as a browser gives it: a second of the room on each side, and the button's click."""
    take = np.concatenate([audio.silence(1), speech, audio.silence(1.6)])
    take[-800:-760] = 0.9
    noise = np.random.default_rng(0).normal(0, 0.004, len(take)).astype(np.float32)
    return audio.encode(take + noise, "ogg")


def record(client, text, speech):
    return client.put("/api/voice/recording", params={"text": text}, content=in_a_room(speech))


def missing(script):
    return [prompt["text"] for prompt in script["needed"] if not prompt["recorded"]]


def test_recording_what_is_missing_covers_the_register(connect, recordings):
    class Mute:
        lang = "fi"

        def synthesise(self, text, speed):
            raise AssertionError(f"{text} has no recording")

    with connect(units=(b"RPI31\nREP1041B\nEPI121", "units.txt")) as client:
        script = client.get("/api/voice").json()
        recordings.mkdir(parents=True)
        audio.write(recordings / "Yksi.mp3", audio.silence(1))
        for text in missing(script):
            speech = audio.trim(voice.speak(text, voice="espeak-f3"))
            script = record(client, text, speech).json()
            kept = audio.read(
                voice.recorded.recorded_files(recordings)[voice.recorded.key_of(text)]
            )
            assert abs(len(kept) - len(speech)) < 0.15 * audio.RATE, text
        assert missing(script) == []
        assert voice.voices()[0].name == "recordings"
        for row in client.get("/api/listings").json()[0]["rows"]:
            voice.speak(row["spoken"], voice=voice.RecordedVoice(recordings, Mute()))
        assert missing(client.delete("/api/voice/recording?text=yksi").json()) == ["yksi"]


def test_a_bad_take_leaves_the_earlier_one(client, recordings):
    record(client, "yksi", voice.speak("yksi"))
    before = (recordings / "yksi.wav").read_bytes()
    assert "No speech" in record(client, "yksi", audio.silence(1)).json()["message"]
    assert "too long" in record(client, "yksi", voice.speak(["yksi kaksi"] * 9)).json()["message"]
    assert client.put("/api/voice/recording?text=yksi", content=b"no sound").status_code == 422
    assert record(client, "muu sana", voice.speak("yksi")).status_code == 404
    assert [file.read_bytes() for file in recordings.iterdir()] == [before]


def test_a_phone_in_class_learns_but_cannot_touch_the_instructors_voice(connect, recordings):
    with connect() as instructor:
        record(instructor, "yksi", voice.speak("yksi"))
    before = (recordings / "yksi.wav").read_bytes()
    with connect(address="192.0.2.7") as phone:
        assert record(phone, "yksi", voice.speak("kaksi")).status_code == 403
        assert phone.delete("/api/voice/recording?text=yksi").status_code == 403
        for path in ("course", "glossary", "search?q=kuittaan", "downloads/card"):
            assert phone.get(f"/api/{path}").status_code == 200
        assert len(audio.read(io.BytesIO(phone.get("/api/speech?part=yksi").content)))
    assert (recordings / "yksi.wav").read_bytes() == before


def test_a_learner_is_shown_the_word_that_she_got_wrong(client):
    said = audio.encode(voice.speak(["pelastus", "Pirkanmaa", "yksi nolla kolme"]), "wav")
    parts = {"part": ["pelastus", "Pirkanmaa", "yksi nolla yksi"]}
    compared = client.post("/api/compare", params=parts, content=said).json()
    assert [word["understood"] for word in compared["words"]] == [True] * 4 + [False]
    assert not compared["exact"]

    question = {"track": "rescue", "step": "say-station", "question": 1}
    graded = client.post("/api/course/spoken-answer", params=question, content=said).json()
    assert (graded["verdict"], graded["id"]) == ("right", "RPI103")
