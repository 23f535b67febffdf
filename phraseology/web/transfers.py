"""Files coming in and going out. Their names are only ever text, never paths."""

import re
import unicodedata
from pathlib import Path
from urllib.parse import quote

import anyio
from fastapi import Request, Response

from phraseology import audio
from phraseology.errors import StorageError
from phraseology.messages import cause_of, msg

_MAX_NAME = 200


def shown_name(name: str) -> str:
    """A file's name on one line, without its folders.

    >>> shown_name("C:\\\\logs\\\\vuoro\\n1.wav"), shown_name("../")
    ('vuoro 1.wav', 'file')
    """
    last = re.split(r"[/\\]", unicodedata.normalize("NFC", name))[-1]
    return "".join(c if c.isprintable() else " " for c in last).strip()[-_MAX_NAME:] or "file"


async def receive_file(request: Request, path: Path) -> None:
    """Write the request's body to disk as it arrives."""
    try:
        async with await anyio.open_file(path, "wb") as file:
            async for chunk in request.stream():
                await file.write(chunk)
    except OSError as error:
        raise StorageError(
            msg("Cannot store the upload: {cause}.", cause=cause_of(error))
        ) from error


def sound(samples: audio.Samples) -> Response:
    return Response(audio.encode(samples, "wav"), media_type="audio/wav")


def download(content: bytes, name: str, media_type: str) -> Response:
    plain = re.sub(r"[^A-Za-z0-9._-]", "_", name)
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name, safe='')}"
    return Response(content, 200, {"Content-Disposition": disposition}, media_type)
