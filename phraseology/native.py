"""What libraries written in C need of the system, on Windows above all."""

import atexit
import ctypes
import os
import shutil
import sys
import tempfile
from pathlib import Path

from phraseology.errors import StorageError
from phraseology.messages import msg

ON_WINDOWS = sys.platform == "win32"

_LONGEST_WINDOWS_PATH = 32_767
# Variables that name folders which anyone may write in, and whose paths hold no user's name.
_SHARED_FOLDERS = ("PUBLIC", "ProgramData")


def load_failure(error: ImportError | OSError) -> str:
    """What to tell a user when a library cannot be loaded."""
    if ON_WINDOWS and not isinstance(error, ModuleNotFoundError):
        return msg(
            "A library cannot be loaded ({error}). Windows most likely lacks the "
            "Microsoft Visual C++ Redistributable. Install it from "
            "https://aka.ms/vs/17/release/vc_redist.x64.exe and try again.",
            error=error,
        )
    return msg("A library cannot be loaded ({error}). Install phraseology again.", error=error)


def plain_path(folder: Path, longest: int = _LONGEST_WINDOWS_PATH) -> Path:
    """A path to the folder, or to a copy of it, that a C library can open.

    On Windows such a library reads a path in a code page of its own choosing, and so fails under a
    user name such as Hämäläinen. Only ASCII means the same in all of them.
    """
    for path in (folder, _short_name(folder.absolute())):
        if _is_plain(path, longest):
            return path
    shared = [os.environ[name] for name in _SHARED_FOLDERS if name in os.environ]
    for place in (tempfile.gettempdir(), *shared):
        copy = _short_name(Path(place)) / f"phraseology-{os.urandom(6).hex()}"
        if _is_plain(copy, longest) and _copy_until_exit(folder, copy):
            return copy
    raise StorageError(
        msg(
            "The path {folder} is too long or has letters such as ä, and no copy could "
            "be made. Move the folder to a short path that has only the letters a to z.",
            folder=folder,
        )
    )


def _is_plain(path: Path, longest: int) -> bool:
    if ON_WINDOWS and not str(path).isascii():
        return False
    return len(os.fsencode(path)) <= longest


def _short_name(path: Path) -> Path:
    """The path in DOS style, with HMLINE~1 for Hämäläinen, if the disk keeps such names."""
    if sys.platform == "win32":
        name = ctypes.create_unicode_buffer(_LONGEST_WINDOWS_PATH)
        if ctypes.windll.kernel32.GetShortPathNameW(str(path), name, len(name)):
            return Path(name.value)
    return path


def _copy_until_exit(folder: Path, copy: Path) -> bool:
    try:
        copy.mkdir(mode=0o700)
        atexit.register(shutil.rmtree, copy, ignore_errors=True)
        shutil.copytree(folder, copy, dirs_exist_ok=True)
    except OSError:
        return False
    return True
