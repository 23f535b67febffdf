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

HEADER = json.dumps({"w": {"dtype": "U8", "shape": [400_000], "data_offsets": [0, 400_000]}})
FILES = {
    "config.json": b'{"d_model": 512}',
    "model.safetensors": struct.pack("<Q", len(HEADER)) + HEADER.encode() + bytes(400_000),
}


class Hub(BaseHTTPRequestHandler):
    def do_HEAD(self):
        self.server.requests += 1
        content = self.server.files.get(self.path.rsplit("/", 1)[-1], b"")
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
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def model(hub, tmp_path):
    """Runs `phraseology model` on a machine that has never seen the model."""

    def run(*arguments, home="home", interrupted=False, before=None, **variables):
        environment = {k: v for k, v in os.environ.items() if not k.upper().endswith("_PROXY")} | {
            "HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}",
            "HF_HUB_CACHE": str(tmp_path / "hub cache"),
            "HF_HOME": str(tmp_path / "hub home"),
            "PHRASEOLOGY_HOME": str(tmp_path / home),
            "PHRASEOLOGY_MODEL": "",
        }
        process = subprocess.Popen(
            [sys.executable, "-m", "phraseology", "model", *map(str, arguments)],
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
    named = model(home="another", PHRASEOLOGY_MODEL=str(tmp_path / "stick"))
    assert str(tmp_path / "stick") in named.stdout
    assert hub.requests == 0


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
