"""The exact Whisper files that the product is built and measured with."""

import hashlib
import io
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

_SAMPLES, _SAMPLE_BYTES = 64, 4096


class Digests(NamedTuple):
    whole: str  # SHA-256
    sampled: str | None = None  # `sampled_digest`, for a file too large to read at every start


class Pin(NamedTuple):
    revision: str
    files: Mapping[str, Digests]


_TOKENIZER = Digests("27fc476bfe7f17299480be2273fc0608e4d5a99aba2ab5dec5374b4482d1a566")
PINS = {
    "whisper-tiny": Pin(
        "169d4a4341b33bc18d8881c4b69c2e104e1cc0af",
        {
            "config.json": Digests(
                "ffdccec4f3211f4c63310f2b7098f309fe70f3952cedc5e4d11e43f5b2379b98"
            ),
            "model.safetensors": Digests(
                "7ebd0e69e78190ffe1438491fa05cc1f5c1aa3a4c4db3bc1723adbb551ea2395",
                "a1e608af5027674680caa44c553615d89d41470a39cc19980cb05ec4b33c0bce",
            ),
            "generation_config.json": Digests(
                "a5d5325911f16e74001a72fa13d6e208eee51548f994646de1f4b4cc8b35b512"
            ),
            "tokenizer.json": _TOKENIZER,
        },
    ),
    "whisper-base": Pin(
        "e37978b90ca9030d5170a5c07aadb050351a65bb",
        {
            "config.json": Digests(
                "a153c53883a6799b6f056b4a8d1a515c9926d03994682ba88a7616618d7da0c1"
            ),
            "model.safetensors": Digests(
                "07cadb9f25677c8d50df603e66a98fbd842cce45047139baeb16e6219a1e807b",
                "d194de350b9fafdb0fae36a25907149f4a8baa89b563a68cad7d3bbc96495f22",
            ),
            "generation_config.json": Digests(
                "444b3f636d2fff89dd9ecf549e2a085b61f7ff0fa0246d4628bac6a3b8cc9ba4"
            ),
            "tokenizer.json": _TOKENIZER,
        },
    ),
    "whisper-small": Pin(
        "973afd24965f72e36ca33b3055d56a652f456b4d",
        {
            "config.json": Digests(
                "e6a2b489da1b5aed65a8eb8d1e7466fa867ad5643a8bc138ba708bd56b2875c4"
            ),
            "model.safetensors": Digests(
                "1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b",
                "cdc4f3931b707240843bb4dd3b4ee3bab9d3177d8a293c04afba3ccfc4a3f157",
            ),
            "generation_config.json": Digests(
                "71565b8ef50d0bf7a1193ed4bbed195b94e70c18894d81bba2f1233dcec3ab53"
            ),
            "tokenizer.json": _TOKENIZER,
        },
    ),
}


def revision(name: str) -> str:
    """The commit on the hub. A program may ask for a model that is not pinned."""
    return PINS[name].revision if name in PINS else "main"


def differs(name: str, path: Path, every_byte: bool) -> bool:
    """Whether the file is other than the one of that name in the pinned model."""
    if name not in PINS or path.name not in PINS[name].files:
        return False
    digests = PINS[name].files[path.name]
    if digests.sampled and not every_byte:
        return sampled_digest(path) != digests.sampled
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest() != digests.whole


def sampled_digest(path: Path) -> str:
    """The SHA-256 of evenly spaced pieces. It shows another model or a wiped file at once."""
    digest = hashlib.sha256()
    with path.open("rb") as file:
        size = file.seek(0, io.SEEK_END)
        for number in range(_SAMPLES):
            file.seek(size * number // _SAMPLES)
            digest.update(file.read(_SAMPLE_BYTES))
    return digest.hexdigest()
