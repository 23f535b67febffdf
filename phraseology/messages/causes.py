"""The causes that the operating system, SQLite and FFmpeg give, which come in English."""

import errno

from phraseology.messages.phrase import Phrase, msg, standing_for

_BY_NUMBER = {
    errno.ENOENT: msg("No such file or directory"),
    errno.EACCES: msg("Permission denied"),
    errno.EPERM: msg("Operation not permitted"),
    errno.EISDIR: msg("Is a directory"),
    errno.ENOTDIR: msg("Not a directory"),
    errno.EEXIST: msg("File exists"),
    errno.ENOSPC: msg("No space left on device"),
    errno.EDQUOT: msg("Disk quota exceeded"),
    errno.EFBIG: msg("File too large"),
    errno.EROFS: msg("Read-only file system"),
    errno.ENAMETOOLONG: msg("File name too long"),
    errno.EIO: msg("Input/output error"),
    errno.EINVAL: msg("Invalid argument"),
    errno.EADDRINUSE: msg("Address already in use"),
    errno.EADDRNOTAVAIL: msg("Cannot assign requested address"),
}
_BY_TEXT = {
    str.__str__(cause): cause
    for cause in (
        msg("database is locked"),
        msg("database or disk is full"),
        msg("database disk image is malformed"),
        msg("file is not a database"),
        msg("unable to open database file"),
        msg("attempt to write a readonly database"),
        msg("disk I/O error"),
        msg("Invalid data found when processing input"),
        msg("End of file"),
    )
}


def cause_of(error: BaseException, english: str | None = None) -> str:
    """Why a call failed: the error's own words, translated if the cause is a common one.

    >>> from phraseology.messages import local
    >>> cause = cause_of(OSError(errno.ENOSPC, "The disk is full"))
    >>> cause, local(cause, "sv")
    ('The disk is full', 'disken är full')
    """
    text = str(english or getattr(error, "strerror", None) or error)
    known = _BY_NUMBER.get(getattr(error, "errno", 0)) or _BY_TEXT.get(text)
    if known is None or isinstance(text, Phrase):
        return text
    return standing_for(text, known)
