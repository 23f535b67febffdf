"""Which talk group each recording is from, as far as the names of files and folders show."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import takewhile
from pathlib import PurePath

from phraseology.errors import CallSignError
from phraseology.listening.batch.name_times import NamedTime, stem, time_in
from phraseology.signs import parse

_STATED = (
    re.compile(r"^(\d+)-\d{10}(?:\.\d+)?_\d"),  # trunk-recorder: 101-1772345100_851012500-call_7
    re.compile(r"_TO_([^_ ]+)"),  # SDRTrunk: 20260301_080500System_Site__TO_101_FROM_7
    re.compile(
        r"(?<![^\W_])((?:tg|talk[-_ ]?group|puheryhm[äa]|ch|channel|kanava|kanal)[-_ ]?\d+[a-z]?)"
        r"(?![^\W_])",
        re.IGNORECASE,
    ),
)
_COPY_MARK = re.compile(r"\(\d+\)|(?<![^\W_])(?:copy|kopio|kopia)(?![^\W_])", re.IGNORECASE)
_DATE = re.compile(r"(?:19|20)\d\d(?:[-_.]?\d\d?){0,3}|\d\d?[-_.]\d\d?[-_.]\d{2,4}")
# A talk group comes back again and again. A part of the names that seldom does is no group.
_MOST_DISTINCT = 0.75
_DIGITS_IN_HERTZ = 9

_Place = tuple[str, int]  # before or after the time, and which word there


def talk_groups(paths: Sequence[str], named_folders: Iterable[str] = ()) -> list[str | None]:
    """The talk group of each recording, or None for all if the names show no more than one.

    Subfolders part talk groups, but `named_folders` do not: the user gave those as one incident.

    >>> talk_groups(["TG1_0805.wav", "TG2_0806.wav", "TG1_0807.wav"])
    ['TG1', 'TG2', 'TG1']
    >>> talk_groups(["pelastus/2026-03-01/a.wav", "ensihoito/2026-03-02/b.wav"])
    ['pelastus', 'ensihoito']
    """
    roots = {_parts(folder) for folder in named_folders}
    folders = [_parts(path)[:-1] for path in paths]
    levels = zip(*folders, strict=False)
    shared = len(list(takewhile(lambda names: len(set(names)) == 1, levels)))
    times = [time_in(path) for path in paths]
    labels = []
    for path, folder, time, words in zip(paths, folders, times, _labelling(times), strict=True):
        below = next((n for n in range(shared, len(folder) + 1) if folder[:n] in roots), shared)
        label = _stated(stem(path), time) or _stated("/".join(folder[shared:]), None)
        labels.append(label or "/".join(filter(None, (*_undated(folder, below), words))))
    # TG1 and tg1 are one, and go by the first spelling.
    spellings: dict[str, str] = {}
    labels = [spellings.setdefault(label.casefold(), label) for label in labels]
    if len(set(folders)) == 1:
        spellings.pop("", None)  # A stray file beside those of TG1 makes no second group.
    if len(spellings) < 2:
        return [None] * len(paths)
    return [label or None for label in labels]


def _parts(path: str) -> tuple[str, ...]:
    return PurePath(os.path.abspath(path)).parts  # noqa: PTH100 (links keep their names)


def _stated(name: str, time: NamedTime | None) -> str | None:
    """A talk group that the name calls one."""
    # In "tg_20260301_0805" the number is the date.
    without_time = f"{time.before}|{time.after}" if time else name
    for pattern, text in zip(_STATED, (name, name, without_time), strict=True):
        if found := pattern.search(text):
            return found[1]
    return None


def _undated(folders: Sequence[str], first: int) -> list[str]:
    """The folders from the `first` on that are not a date or a part of one, as in 2026/3/1."""
    kept = []
    in_date = False
    for at, name in enumerate(folders):
        goes_on = in_date and name.isdigit() and len(name) <= 2
        in_date = goes_on or bool(_DATE.fullmatch(name))
        if at >= first and not in_date:
            kept.append(name)
    return kept


def _labelling(times: Sequence[NamedTime | None]) -> list[str]:
    """The words beside each time that may name a talk group, or "" for all if none differ."""
    words = [_words(time) if time else {} for time in times]
    seen: defaultdict[_Place, set[str]] = defaultdict(set)
    files: Counter[_Place] = Counter()
    for own in words:
        files.update(own.keys())
        for place, word in own.items():
            seen[place].add(word)
    recurring = {place for place in seen if len(seen[place]) <= _MOST_DISTINCT * files[place]}
    labels = [" ".join(word for place, word in own.items() if place in recurring) for own in words]
    differ = len({label for label in labels if label}) > 1
    return labels if differ else [""] * len(labels)


def _words(time: NamedTime) -> dict[_Place, str]:
    words = {}
    for side, text in (("before", time.before), ("after", time.after)):
        parts = re.findall(r"[^\W_]+", _COPY_MARK.sub("", text))
        for at, word in enumerate(parts):
            # A bare number after the time counts the files, or is the radio that spoke.
            follows_a_name = at > 0 and (side, at - 1) in words and len(word) <= 2
            is_frequency = len(word) == _DIGITS_IN_HERTZ
            if side == "after" and word.isdigit() and not (follows_a_name or is_frequency):
                continue
            if not _is_call_sign(word):
                words[side, at] = word
    return words


def _is_call_sign(word: str) -> bool:
    if word.isalpha() or word.isdigit():
        return False
    try:
        parse(word)
    except CallSignError:
        return False
    return True
