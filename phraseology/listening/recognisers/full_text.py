"""The whole of a message in words, by faster-whisper. It has no say in which units are named."""

import json
import os
import shutil
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from phraseology import native
from phraseology.audio import RATE, Samples
from phraseology.errors import ModelError
from phraseology.listening.recognisers import model_store
from phraseology.messages import cause_of, msg

DEFAULT_MODEL = "whisper-small"
FILES = (*model_store.FILES, "generation_config.json", "tokenizer.json")

# Nobody speaks faster. Past this, Whisper is repeating itself.
_MOST_TOKENS_PER_SECOND = 12


class FullText:
    """Free transcription with the model openai/`name`, which is converted on first use."""

    def __init__(self, name: str = DEFAULT_MODEL, lang: str = "fi", threads: int = 0) -> None:
        try:
            from faster_whisper import WhisperModel
        except ModuleNotFoundError as error:
            raise ModelError(
                msg(
                    "The full text needs faster-whisper. In the project's folder, run: pip "
                    'install ".[full-text]"'
                )
            ) from error
        except (ImportError, OSError) as error:
            raise ModelError(native.load_failure(error)) from error
        self._lang = lang
        folder = converted(name)
        try:
            self._model = WhisperModel(str(folder), "cpu", compute_type="int8", cpu_threads=threads)
        except Exception as error:  # The tokenizer raises a bare Exception.
            raise ModelError(
                msg("The model in {folder} is damaged. Delete the folder.", folder=folder)
            ) from error

    def __call__(self, samples: Samples) -> str:
        segments, _ = self._model.transcribe(
            samples,
            language=self._lang,
            temperature=0,
            without_timestamps=True,
            condition_on_previous_text=False,
            max_new_tokens=min(10 + len(samples) * _MOST_TOKENS_PER_SECOND // RATE, 400),
        )
        return " ".join("".join(segment.text for segment in segments).split())


def converted(name: str) -> Path:
    """The folder of the model in faster-whisper's format. Converting needs no PyTorch."""
    target = model_store.stored_folder(f"{name}-int8")
    if target.is_dir():
        return target
    source = model_store.verified_folder(name, files=FILES)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as scratch:
            folder = Path(scratch) / name
            folder.mkdir()
            _specification(source).save(os.fspath(folder))
            # Without its own copy of this file, faster-whisper would go to the network for it.
            shutil.copyfile(source / "tokenizer.json", folder / "tokenizer.json")
            folder.rename(target)
    except OSError as error:
        if not target.is_dir():  # Otherwise another process got there first.
            raise ModelError(
                msg(
                    "Cannot store the model in {target}: {cause}.",
                    target=target,
                    cause=cause_of(error),
                )
            ) from error
    return target


def _specification(source: Path) -> Any:
    from ctranslate2.specs import WhisperSpec
    from safetensors.numpy import load_file

    config, generation, tokenizer = (
        json.loads((source / file).read_bytes()) for file in FILES if file.endswith(".json")
    )
    weights = load_file(source / model_store.WEIGHTS)

    def fill(target: Any, *modules: str) -> None:
        matrices = [weights[f"model.{module}.weight"] for module in modules]
        biases = [
            weights.get(f"model.{module}.bias", np.zeros(len(matrix), matrix.dtype))
            for module, matrix in zip(modules, matrices, strict=True)
        ]
        names = ("gamma", "beta") if hasattr(target, "gamma") else ("weight", "bias")
        for attribute, values in zip(names, (matrices, biases), strict=True):
            setattr(target, attribute, np.concatenate(values))

    def fill_attention(target: Any, module: str, fused: tuple[str, ...]) -> None:
        fill(target.layer_norm, f"{module}_layer_norm")
        for linear, group in zip(target.linear, (*fused, "out"), strict=True):
            fill(linear, *(f"{module}.{projection}_proj" for projection in group.split()))

    sizes = (
        "encoder_layers",
        "encoder_attention_heads",
        "decoder_layers",
        "decoder_attention_heads",
    )
    spec = WhisperSpec(*(config[size] for size in sizes))
    for side, stack in (("encoder", spec.encoder), ("decoder", spec.decoder)):
        stack.position_encodings.encodings = weights[f"model.{side}.embed_positions.weight"]
        fill(stack.layer_norm, f"{side}.layer_norm")
        for number, layer in enumerate(stack.layer):
            prefix = f"{side}.layers.{number}"
            fill_attention(layer.self_attention, f"{prefix}.self_attn", ("q k v",))
            if side == "decoder":
                fill_attention(layer.attention, f"{prefix}.encoder_attn", ("q", "k v"))
            fill(layer.ffn.layer_norm, f"{prefix}.final_layer_norm")
            fill(layer.ffn.linear_0, f"{prefix}.fc1")
            fill(layer.ffn.linear_1, f"{prefix}.fc2")
    fill(spec.encoder.conv1, "encoder.conv1")
    fill(spec.encoder.conv2, "encoder.conv2")
    embeddings = weights["model.decoder.embed_tokens.weight"]
    spec.decoder.embeddings.weight = spec.decoder.projection.weight = embeddings

    ids = tokenizer["model"]["vocab"] | {t["content"]: t["id"] for t in tokenizer["added_tokens"]}
    spec.register_vocabulary(sorted(ids, key=ids.__getitem__))
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.lang_ids = sorted(generation["lang_to_id"].values())
    spec.config.alignment_heads = generation["alignment_heads"]
    spec.validate()
    spec.optimize(quantization="int8")
    return spec
