"""The real hub client, against a small stand-in for the hub on this machine."""

import hashlib
import json
import os
import socket
import struct
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from phraseology.errors import ModelError
from phraseology.listening.recognisers import model_pins, model_store

HEADER = json.dumps({"w": {"dtype": "U8", "shape": [400_000], "data_offsets": [0, 400_000]}})
FILES = {
    "config.json": b'{"d_model": 512}',
    "model.safetensors": struct.pack("<Q", len(HEADER)) + HEADER.encode() + b"w" * 400_000,
}
WIPED = FILES["model.safetensors"].replace(b"ww", bytes(2))
# This byte lies between the pieces that a start looks at.
ONE_BYTE_OFF = FILES["model.safetensors"][:-1] + b"x"
# The command, with the stand-in's files pinned in place of the real ones.
PROGRAM = """
import json, sys
from phraseology.cli import main
from phraseology.listening.recognisers.model_pins import PINS, Digests, Pin
files = {name: Digests(*digests) for name, digests in json.loads(sys.argv[1]).items()}
PINS["whisper-small"] = PINS["whisper-base"] = Pin(PINS["whisper-base"].revision, files)
sys.exit(main(sys.argv[2:]))
"""


class Hub(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.server.requests += 1
        revision, file = self.path.split("/")[-2:]
        content = self.server.files.get(file, b"") if revision == self.server.revision else b""
        self.send_response(200 if content else 404)
        self.send_header("X-Repo-Commit", "0" * 40)
        self.send_header("ETag", f'"{hashlib.sha256(content).hexdigest()}"')
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        return content

    def do_GET(self):
        content = self.do_HEAD()
        if self.server.interrupt and len(content) > 1000:
            self.wfile.write(content[:200_000])
            self.server.interrupt()
        else:
            self.wfile.write(content)

    def log_message(self, *_):
        pass


@pytest.fixture
def hub():
    with ThreadingHTTPServer(("127.0.0.1", 0), Hub) as server:
        server.files, server.requests, server.interrupt = dict(FILES), 0, None
        server.revision = model_pins.revision("whisper-base")
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def model(hub, tmp_path):
    """Runs `phraseology model` on a machine that has never seen the model."""

    (tmp_path / "genuine").write_bytes(FILES["model.safetensors"])
    digests = {name: [hashlib.sha256(content).hexdigest()] for name, content in FILES.items()}
    digests["model.safetensors"].append(model_pins.sampled_digest(tmp_path / "genuine"))

    def run(*arguments, command="model", home="home", interrupted=False, before=None, **variables):
        environment = {k: v for k, v in os.environ.items() if not k.upper().endswith("_PROXY")} | {
            "HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}",
            "HF_HUB_CACHE": str(tmp_path / "hub cache"),
            "HF_HOME": str(tmp_path / "hub home"),
            "PHRASEOLOGY_HOME": str(tmp_path / home),
            "PHRASEOLOGY_MODEL": "",
        }
        process = subprocess.Popen(
            [sys.executable, "-c", PROGRAM, json.dumps(digests), command, *map(str, arguments)],
            env=environment | variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=before,
        )
        hub.interrupt = process.kill if interrupted else None
        output, messages = process.communicate(timeout=60)
        return subprocess.CompletedProcess(arguments, process.returncode, output, messages)

    return run


def weights(home):
    return (home / "models/whisper-base/model.safetensors").read_bytes()


def test_the_model_is_fetched_once_and_can_be_carried_to_another_machine(model, hub, tmp_path):
    assert model().returncode == 0
    hub.requests = 0
    assert model("--export", tmp_path / "stick").returncode == 0
    assert model("--import", tmp_path / "stick", home="offline").returncode == 0
    assert weights(tmp_path / "offline") == FILES["model.safetensors"]
    assert (tmp_path / "offline/models/whisper-small/model.safetensors").exists()
    named = model(home="another", PHRASEOLOGY_MODEL=str(tmp_path / "stick"))
    assert str(tmp_path / "stick") in named.stdout
    assert hub.requests == 0


def test_the_fast_model_can_be_fetched_and_carried_alone(model, tmp_path):
    assert model("--fast", "--export", tmp_path / "stick").returncode == 0
    assert model("--import", tmp_path / "stick", home="offline").returncode == 0
    for home in ("home", "offline"):
        assert [folder.name for folder in (tmp_path / home / "models").iterdir()] == [
            "whisper-base"
        ]


def test_an_interrupted_download_leaves_nothing_in_the_way(model, tmp_path):
    assert model(interrupted=True).returncode < 0
    assert model().returncode == 0
    assert weights(tmp_path / "home") == FILES["model.safetensors"]
    assert not list(tmp_path.rglob("*.incomplete"))


def test_a_disk_that_takes_no_more_is_named_and_breaks_nothing(model, tmp_path):
    resource = pytest.importorskip("resource")
    failed = model(before=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)))
    assert failed.returncode == 2
    assert "Cannot store the speech model" in failed.stderr
    assert model().returncode == 0
    assert weights(tmp_path / "home") == FILES["model.safetensors"]


@pytest.mark.parametrize("reachable", [True, False])
def test_a_failed_download_is_one_message(reachable, model, hub):
    hub.files.clear()
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        port = hub.server_port if reachable else deaf.getsockname()[1]
        failed = model(HF_ENDPOINT=f"http://127.0.0.1:{port}")
    assert failed.returncode == 2
    _announcement, message = failed.stderr.splitlines()
    assert "Cannot fetch the speech model" in message


def test_damaged_weights_are_fetched_again_but_never_imported(model, tmp_path):
    model()
    stored = tmp_path / "home/models/whisper-base"
    (stored / "model.safetensors").write_bytes(FILES["model.safetensors"][:-1])
    refused = model("--import", stored, home="offline")
    assert refused.returncode == 2
    assert "model.safetensors is incomplete" in refused.stderr
    assert model().returncode == 0
    assert weights(tmp_path / "home") == FILES["model.safetensors"]


def test_a_mirror_that_has_only_the_newest_revision_will_do(model, hub, tmp_path):
    hub.revision = "main"
    assert model().returncode == 0
    assert weights(tmp_path / "home") == FILES["model.safetensors"]


def test_other_weights_from_the_hub_are_refused_and_not_kept(model, hub, tmp_path):
    hub.files["model.safetensors"] = ONE_BYTE_OFF
    refused = model()
    assert refused.returncode == 2
    assert "SHA-256" in refused.stderr
    assert not list(tmp_path.rglob("model.safetensors"))


def test_one_wrong_byte_is_seen_by_doctor_and_import_and_is_mended(model, tmp_path):
    stored = store(tmp_path / "home/models/whisper-base", ONE_BYTE_OFF)
    refused = model("--import", stored, home="offline")
    assert refused.returncode == 2
    assert "SHA-256" in refused.stderr
    assert not (tmp_path / "offline").exists()
    checks = json.loads(model("--json", command="doctor").stdout)["checks"]
    (check,) = (check for check in checks if check["name"] == "model files")
    assert check["status"] == "missing"
    assert "SHA-256" in check["detail"]
    assert model().returncode == 0
    assert weights(tmp_path / "home") == FILES["model.safetensors"]


def test_weights_of_zeros_are_refused_at_any_start(tmp_path):
    store(tmp_path, WIPED)
    with pytest.raises(ModelError, match="SHA-256"):
        model_store.model_folder(folder=tmp_path, files=["model.safetensors"])


def store(folder, weights):
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in (FILES | {"model.safetensors": weights}).items():
        (folder / name).write_bytes(content)
    return folder
