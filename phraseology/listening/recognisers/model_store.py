"""Where the Whisper files are kept. They are fetched once, and checked against their pins."""

import json
import os
import shutil
import sys
from collections.abc import Sequence
from logging import ERROR
from pathlib import Path

from phraseology.errors import ModelError
from phraseology.files import StrPath, data_folder, replacing
from phraseology.listening.recognisers import model_pins
from phraseology.messages import cause_of, msg, tr

DEFAULT_MODEL, FAST_MODEL = "whisper-small", "whisper-base"
BUILT_IN_MODELS = (DEFAULT_MODEL, FAST_MODEL)
_CONFIG, WEIGHTS = "config.json", "model.safetensors"
FILES = (_CONFIG, WEIGHTS)
FOLDER_VARIABLE = "PHRASEOLOGY_MODEL"


def stored_folder(name: str = DEFAULT_MODEL) -> Path:
    """Where this machine keeps the model, whether or not it is there yet."""
    return data_folder() / "models" / name


def find_model(
    name: str = DEFAULT_MODEL, folder: StrPath | None = None, files: Sequence[str] = FILES
) -> Path | None:
    """The folder that holds the model, or None when it must be fetched. Uses no network.

    A folder that the user names, here or in PHRASEOLOGY_MODEL, is never replaced by a download.
    """
    if named := _named_folder(name, folder):
        _require(name, named, files, every_byte=False)
        return named
    if not fault_in(name, stored_folder(name), files):
        return stored_folder(name)
    return _in_hub_cache(name, files)


def model_folder(
    name: str = DEFAULT_MODEL, folder: StrPath | None = None, files: Sequence[str] = FILES
) -> Path:
    """The folder that holds `files` of openai/`name`, which are fetched if they are not here."""
    return find_model(name, folder, files) or _fetch(name, files)


def verified_folder(
    name: str = DEFAULT_MODEL, folder: StrPath | None = None, files: Sequence[str] = FILES
) -> Path:
    """Like `model_folder`, but every byte is checked, which takes a second or more."""
    if named := _named_folder(name, folder):
        _require(name, named, files, every_byte=True)
        return named
    found = find_model(name, files=files)
    if found and not fault_in(name, found, files, every_byte=True):
        return found
    return _fetch(name, files)


def held_by_named_folder(folder: StrPath | None = None) -> list[str]:
    """The built-in recogniser's models that are in this folder, or that of PHRASEOLOGY_MODEL."""
    named = folder or os.environ.get(FOLDER_VARIABLE)
    if not named:
        return []
    return [
        name
        for name in BUILT_IN_MODELS
        if Path(named, name).is_dir() or not fault_in(name, Path(named), [_CONFIG])
    ]


def copy_model(source: Path, target: Path, files: Sequence[str] = FILES) -> None:
    """Copy a model's files. Each arrives whole or not at all."""
    try:
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ModelError(
            msg("Cannot make the folder {target}: {cause}.", target=target, cause=cause_of(error))
        ) from error
    for file in files:
        with replacing(target / file, keep_if_locked=False) as scratch:
            shutil.copyfile(source / file, scratch)


def fault_in(name: str, folder: Path, files: Sequence[str], every_byte: bool = False) -> str | None:
    """What is wrong with the model's files, if anything. Large ones are only sampled by default."""
    for file in files:
        try:
            if not _is_whole(folder / file):
                return msg("{file} is incomplete or damaged", file=file)
            if model_pins.differs(name, folder / file, every_byte):
                return msg(
                    "{file} is damaged or of another model, as its SHA-256 checksum is wrong",
                    file=file,
                )
        except OSError:
            return msg("{file} is missing or cannot be read", file=file)
    return None


def _named_folder(name: str, folder: StrPath | None) -> Path | None:
    named = folder or os.environ.get(FOLDER_VARIABLE)
    if not named:
        return None
    if (Path(named) / name).is_dir():
        return Path(named) / name
    # The variable is about the models that its folder holds. If it holds none, that is an error.
    if folder or name in (held_by_named_folder() or BUILT_IN_MODELS):
        return Path(named)
    return None


def _require(name: str, folder: Path, files: Sequence[str], every_byte: bool) -> None:
    if fault := fault_in(name, folder, files, every_byte):
        raise ModelError(
            msg(
                "{folder} does not hold the model {name}: {fault}. On a machine with a "
                "network, `phraseology model --export FOLDER` makes a copy.",
                folder=folder,
                name=name,
                fault=fault,
            )
        )


def _is_whole(path: Path) -> bool:
    try:
        if path.suffix == ".json":
            return bool(json.loads(path.read_bytes()))
        if path.suffix != ".safetensors":
            return path.stat().st_size > 0
        with path.open("rb") as file:
            header_size = int.from_bytes(file.read(8), "little")
            tensors = json.loads(file.read(min(header_size, 10_000_000)))
        tensors.pop("__metadata__", None)
        data_size: int = max(tensor["data_offsets"][1] for tensor in tensors.values())
        return path.stat().st_size == 8 + header_size + data_size
    except (ValueError, LookupError, TypeError, AttributeError):
        return False


def _in_hub_cache(name: str, files: Sequence[str]) -> Path | None:
    """Another program may have fetched the model already."""
    from huggingface_hub import try_to_load_from_cache

    for revision in (model_pins.revision(name), "main"):
        cached = try_to_load_from_cache(f"openai/{name}", files[0], revision=revision)
        if isinstance(cached, str) and not fault_in(name, Path(cached).parent, files):
            return Path(cached).parent
    return None


def _served_revision(name: str, file: str) -> str:
    """With no network this fails at once, where a download would retry for half a minute."""
    from huggingface_hub import get_hf_file_metadata, hf_hub_url
    from huggingface_hub.errors import HfHubHTTPError

    revision = model_pins.revision(name)
    try:
        get_hf_file_metadata(hf_hub_url(f"openai/{name}", file, revision=revision), token=False)
    except HfHubHTTPError:
        # A mirror may keep only the newest revision. The checksums still decide.
        revision = "main"
        get_hf_file_metadata(hf_hub_url(f"openai/{name}", file, revision=revision), token=False)
    return revision


def _fetch(name: str, files: Sequence[str]) -> Path:
    from huggingface_hub import hf_hub_download, logging

    target = stored_folder(name)
    print(
        tr("Fetching the speech model openai/{name}. This is done only once.", name=name),
        file=sys.stderr,
    )
    verbosity = logging.get_verbosity()
    logging.set_verbosity(ERROR)
    try:
        revision = _served_revision(name, files[0])
        for file in files:
            if fault_in(name, target, [file], every_byte=True):
                (target / file).unlink(missing_ok=True)
                # The hub client writes under another name and renames the file when it is whole.
                hf_hub_download(
                    f"openai/{name}", file, revision=revision, local_dir=target, token=False
                )
    except Exception as error:  # Its errors differ between releases and share no base class.
        # Another process may have fetched it meanwhile.
        if fault_in(name, target, files, every_byte=True):
            raise ModelError(_download_failure(name, target, error)) from error
    finally:
        logging.set_verbosity(verbosity)
    # The client never clears away the remains of interrupted downloads.
    shutil.rmtree(target / ".cache", ignore_errors=True)
    for file in files:
        if fault := fault_in(name, target, [file], every_byte=True):
            (target / file).unlink(missing_ok=True)  # Or a later start might accept it.
            raise ModelError(
                msg(
                    "The download of openai/{name} failed: {fault}. Try again.",
                    name=name,
                    fault=fault,
                )
            )
    return target


def _download_failure(name: str, target: Path, error: Exception) -> str:
    if isinstance(error, OSError) and error.errno and not isinstance(error, ConnectionError):
        return msg(
            "Cannot store the speech model in {target}: {cause}.",
            target=target,
            cause=cause_of(error),
        )
    return msg(
        "Cannot fetch the speech model openai/{name} from huggingface.co. Check the "
        "network and try again. For a machine with no network, see `phraseology "
        "model --help`.",
        name=name,
    )
