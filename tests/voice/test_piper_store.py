"""The real hub client and a real English voice, with a stand-in for the hub on this machine."""

import hashlib
import json
import os
import socket
import subprocess
import sys
import threading
import unicodedata
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import httpx
import pytest
from huggingface_hub import constants, hf_hub_download, try_to_load_from_cache

from phraseology import audio
from phraseology.cli import default_voice, doctor
from phraseology.course.script import script_for
from phraseology.errors import VoiceError
from phraseology.messages import local
from phraseology.reference import Reference
from phraseology.voice import piper_store, speak, voices
from phraseology.voice.espeak import phonemes
from phraseology.voice.piper import PiperVoice
from phraseology.voice.pronunciation import plain, respell

NAME = "en_US-ljspeech-medium"
FOLDER = "en/en_US/ljspeech/medium"


@pytest.fixture(scope="module")
def genuine():
    names = (f"{FOLDER}/{NAME}.onnx", f"{FOLDER}/{NAME}.onnx.json")
    repository = piper_store.REPOSITORY
    return {
        name: Path(try_to_load_from_cache(repository, name) or hf_hub_download(repository, name))
        for name in names
    }


class Hub(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.server.asked.append(self.path)
        content = self.server.files.get(self.path.partition("/resolve/main/")[2], b"")
        self.send_response(200 if content else 404)
        self.send_header("X-Repo-Commit", "0" * 40)
        self.send_header("ETag", f'"{hashlib.sha256(content).hexdigest()}"')
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        return content

    def do_GET(self):
        self.wfile.write(self.server.on_the_way(self.do_HEAD()))

    def log_message(self, *_):
        pass


@pytest.fixture
def hub(genuine, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as server:
        server.files = {name: path.read_bytes() for name, path in genuine.items()}
        server.asked, server.on_the_way = [], lambda content: content
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        template = "/{repo_id}/resolve/{revision}/{filename}"
        address = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setattr(constants, "HUGGINGFACE_CO_URL_TEMPLATE", address + template)
        monkeypatch.setenv("PHRASEOLOGY_PIPER", NAME)
        yield server
        server.shutdown()


def doctors_word(lang):
    check = next(check for check in doctor._CHECKS if check.name == "Piper voice")
    return doctor._outcome(check, type("Arguments", (), {"lang": lang}))


def test_the_voice_is_fetched_once_speaks_by_default_and_can_be_carried(hub, home, monkeypatch):
    speak("one", lang="en")
    default_voice.fetch_if_missing("fi")
    assert hub.asked == []
    assert "not been fetched" in doctors_word("en")[1]

    default_voice.fetch_if_missing("en")
    assert voices("en")[0].name == NAME
    assert NAME not in [voice.name for voice in voices("fi")]
    hub.asked.clear()
    default_voice.fetch_if_missing("en")
    assert default_voice.install(None, str(home / "stick")) == {NAME: str(home / "stick/piper")}

    monkeypatch.setenv("PHRASEOLOGY_HOME", str(home / "offline"))
    assert voices("en")[0].name != NAME
    default_voice.install(str(home / "stick"), None)
    assert doctors_word("en") == ("ok", NAME)
    assert len(speak(["rescue", "one zero one"], lang="en")) > audio.RATE
    assert hub.asked == []


def test_a_failure_is_remembered_so_that_serve_does_not_ask_again(hub, monkeypatch, capsys):
    monkeypatch.delenv("PHRASEOLOGY_PIPER")
    default_voice.fetch_if_missing("fi")
    assert hub.asked == [
        "/rhasspy/piper-voices/resolve/main/fi/fi_FI/harri/medium/fi_FI-harri-medium.onnx"
    ]
    assert "Another voice speaks" in capsys.readouterr().err
    default_voice.fetch_if_missing("fi")
    assert len(speak("yksi")) and len(hub.asked) == 1
    status, why = doctors_word("fi")
    assert status == "optional" and "HTTP 404" in why and "ei saatu" in local(why, "fi")
    # The command tries at once, and does not fail for the want of a voice.
    assert default_voice.install(None, None) == {}
    assert len(hub.asked) == 2


@pytest.mark.parametrize("damage", ["on the way", "at the source"])
def test_a_damaged_download_is_not_kept(hub, home, damage):
    hub.files[f"{FOLDER}/{NAME}.onnx"] = b"no model"
    if damage == "on the way":
        hub.on_the_way = lambda content: content.replace(b"no model", b"no mod3l")
    with pytest.raises(
        VoiceError, match="download of" if damage == "on the way" else "not a Piper"
    ):
        piper_store.fetch(NAME)
    assert not list(home.rglob("*.onnx*"))


def test_serve_answers_while_the_hub_keeps_it_waiting(home):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        environment = {k: v for k, v in os.environ.items() if not k.upper().endswith("_PROXY")}
        environment |= {"HF_ENDPOINT": f"http://127.0.0.1:{silent.getsockname()[1]}"}
        environment |= {"PHRASEOLOGY_PIPER": ""}
        arguments = ["serve", "--port", "0", "--json", "--model", str(home / "nowhere")]
        command = [sys.executable, "-m", "phraseology", *arguments]
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
            try:
                url = json.loads(process.stdout.readline())["url"]
                silent.settimeout(60)
                with silent.accept()[0] as waiting:
                    assert b"fi_FI-harri-medium.onnx" in waiting.recv(1000)
                    said = httpx.get(f"{url}api/speech?part=yksi", timeout=60, trust_env=False)
                    assert said.content.startswith(b"RIFF")
            finally:
                process.kill()


def test_pipers_phoneme_map_has_every_finnish_sound_that_we_say(genuine):
    """Piper gives all its eSpeak voices one map. Its first 130 symbols are in even the oldest."""
    ids = json.loads(genuine[f"{FOLDER}/{NAME}.onnx.json"].read_bytes())["phoneme_id_map"]
    known = {symbol for symbol, (number,) in ids.items() if number < 130}
    reference = Reference()
    listed = {part for each in reference.listings() for row in each.rows for part in row.spoken}
    for text in listed.union(*script_for(reference)):
        sounds = unicodedata.normalize("NFD", phonemes(respell(plain(text), "fi"), "fi"))
        assert set(sounds) <= known, text


def test_a_voice_with_symbols_for_diphthongs_is_given_them(genuine, home):
    settings = json.loads(genuine[f"{FOLDER}/{NAME}.onnx.json"].read_bytes())
    settings["vowel_clusters"] = [["a", "ɪ"]]
    settings["phoneme_id_map"]["aɪ"] = [161]
    (home / "new.onnx").touch()
    (home / "new.onnx.json").write_text(json.dumps(settings))
    # ^ f ˈ aɪ v . $, with the gap between them
    ids = PiperVoice(home / "new.onnx")._phoneme_ids("five", ".")
    assert ids == [1, 0, 19, 0, 120, 0, 161, 0, 34, 0, 10, 0, 2]
