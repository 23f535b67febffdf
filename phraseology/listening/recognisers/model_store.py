"""Where the Whisper files are kept. Fetching them once is the product's only use of a network."""

import json
import os
import shutil
import sys
from collections.abc import Sequence
from logging import ERROR
from pathlib import Path

from phraseology.errors import ModelError
from phraseology.files import StrPath, data_folder, replacing

DEFAULT_MODEL = "whisper-base"
WEIGHTS = "model.safetensors"
FILES = ("config.json", WEIGHTS)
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
    named = folder or os.environ.get(FOLDER_VARIABLE)
    if named and (folder or name == DEFAULT_MODEL or (Path(named) / name).is_dir()):
        found = Path(named) / name if (Path(named) / name).is_dir() else Path(named)
        if fault := _fault(found, files):
            raise ModelError(
                f"{found} does not hold the model {name}: {fault}. "
                "On a machine with a network, `phraseology model --export FOLDER` makes a copy."
            )
        return found
    if not _fault(stored_folder(name), files):
        return stored_folder(name)
    return _in_hub_cache(name, files)


def model_folder(
    name: str = DEFAULT_MODEL, folder: StrPath | None = None, files: Sequence[str] = FILES
) -> Path:
    """The folder that holds `files` of openai/`name`, which are fetched if they are not here."""
    return find_model(name, folder, files) or _fetch(name, files)


def copy_model(source: Path, target: Path, files: Sequence[str] = FILES) -> None:
    """Copy a model's files. Each arrives whole or not at all."""
    try:
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ModelError(f"Cannot make the folder {target}: {error.strerror}.") from error
    for file in files:
        with replacing(target / file) as scratch:
            shutil.copyfile(source / file, scratch)


def _fault(folder: Path, files: Sequence[str]) -> str | None:
    for file in files:
        try:
            if not _is_whole(folder / file):
                return f"{file} is incomplete or damaged"
        except OSError:
            return f"{file} is missing or cannot be read"
    return None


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

    cached = try_to_load_from_cache(f"openai/{name}", files[0])
    if isinstance(cached, str) and not _fault(Path(cached).parent, files):
        return Path(cached).parent
    return None


def _fetch(name: str, files: Sequence[str]) -> Path:
    from huggingface_hub import get_hf_file_metadata, hf_hub_download, hf_hub_url, logging

    target = stored_folder(name)
    print(f"Fetching the speech model openai/{name}. This is done only once.", file=sys.stderr)
    verbosity = logging.get_verbosity()
    logging.set_verbosity(ERROR)
    try:
        # With no network this fails at once, where a download would retry for half a minute.
        get_hf_file_metadata(hf_hub_url(f"openai/{name}", files[0]), token=False)
        for file in files:
            if _fault(target, [file]):
                (target / file).unlink(missing_ok=True)
                # The hub client writes under another name and renames the file when it is whole.
                hf_hub_download(f"openai/{name}", file, local_dir=target, token=False)
    except Exception as error:  # Its errors differ between releases and share no base class.
        if _fault(target, files):  # Otherwise another process has fetched it meanwhile.
            raise ModelError(_download_failure(name, target, error)) from error
    finally:
        logging.set_verbosity(verbosity)
    if fault := _fault(target, files):
        raise ModelError(f"The download of openai/{name} failed: {fault}. Try again.")
    # The client never clears away the remains of interrupted downloads.
    shutil.rmtree(target / ".cache", ignore_errors=True)
    return target


def _download_failure(name: str, target: Path, error: Exception) -> str:
    if isinstance(error, OSError) and error.errno and not isinstance(error, ConnectionError):
        return f"Cannot store the speech model in {target}: {error.strerror}."
    return (
        f"Cannot fetch the speech model openai/{name} from huggingface.co. Check the network and "
        "try again. For a machine with no network, see `phraseology model --help`."
    )
