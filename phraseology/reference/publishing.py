"""Put a site into a folder whole, leaving alone whatever else the folder holds."""

import contextlib
import json
import re
import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

from phraseology.errors import StorageError
from phraseology.files import StrPath, read_bytes, replacing
from phraseology.messages import cause_of, msg

FORMAT_VERSION = 1
MANIFEST = "phraseology-site.json"
FRONT_PAGE, CARD, DECK, SOUNDS = "index.html", "pocket-card.html", "call-signs.apkg", "audio"

_STAGE = ".phraseology-part"
_MAX_MANIFEST_BYTES = 50_000_000
# Sounds are named after their content, so a file of the same name is the same sound.
_SOUND = re.compile(rf"{SOUNDS}/phraseology-[0-9a-f]{{16}}\.mp3")


@contextlib.contextmanager
def publishing(path: StrPath) -> Iterator[Path]:
    """Yield a scratch folder whose files replace the earlier site in `path` on success."""
    folder = Path(path)
    stage, existed = folder / _STAGE, True
    try:
        existed = folder.exists()
        if existed and not folder.is_dir():
            raise StorageError(msg("{path} is a file. Name a folder for the site.", path=path))
        earlier = _earlier_files(folder)
        _refuse_to_clobber(folder, earlier)
        shutil.rmtree(stage, ignore_errors=True)
        (stage / SOUNDS).mkdir(parents=True)
        yield stage
        _move_in(stage, folder, earlier)
    except OSError as error:
        raise StorageError(
            msg("Cannot write the site to {path}: {cause}.", path=path, cause=cause_of(error))
        ) from error
    finally:
        shutil.rmtree(stage, ignore_errors=True)
        if not existed:
            with contextlib.suppress(OSError):
                folder.rmdir()


def _earlier_files(folder: Path) -> set[str]:
    path = folder / MANIFEST
    if not path.exists():
        return set()
    try:
        manifest = json.loads(read_bytes(path, _MAX_MANIFEST_BYTES))
        if manifest["version"] > FORMAT_VERSION:
            raise StorageError(
                msg("A later version of phraseology wrote the site in {folder}.", folder=folder)
            )
        names = manifest["files"]
        return {
            name for name in names if name in (FRONT_PAGE, CARD, DECK) or _SOUND.fullmatch(name)
        }
    except (ValueError, KeyError, TypeError) as error:
        raise StorageError(msg("{path} is damaged. Choose another folder.", path=path)) from error


def _refuse_to_clobber(folder: Path, earlier: set[str]) -> None:
    foreign = [name for name in (FRONT_PAGE, CARD, DECK) if name not in earlier]
    if (folder / SOUNDS).is_file():
        foreign.append(SOUNDS)
    for name in foreign:
        if (folder / name).exists():
            raise StorageError(
                msg(
                    "{folder} was not written by phraseology, and is left as it is. Choose "
                    "another folder.",
                    folder=folder / name,
                )
            )


def _move_in(stage: Path, folder: Path, earlier: set[str]) -> None:
    """The front page goes last, so that it never points to a file that is not there yet."""
    sounds = sorted(f"{SOUNDS}/{path.name}" for path in (stage / SOUNDS).iterdir())
    names = [*sounds, DECK, CARD, FRONT_PAGE]
    _write_manifest(folder, {*earlier, *names})
    (folder / SOUNDS).mkdir(exist_ok=True)
    for name in names:
        (stage / name).replace(folder / name)
    for name in earlier.difference(names):
        (folder / name).unlink(missing_ok=True)
    _write_manifest(folder, names)


def _write_manifest(folder: Path, names: Iterable[str]) -> None:
    with replacing(folder / MANIFEST) as scratch:
        scratch.write_text(json.dumps({"version": FORMAT_VERSION, "files": sorted(names)}), "utf-8")
