"""A user's lexicon file: new entries, and more words for the built-in ones."""

from dataclasses import replace
from typing import Any

import rtoml

from phraseology import files
from phraseology.errors import LexiconError
from phraseology.messages import msg
from phraseology.signs import lexicon
from phraseology.signs.lexicon import LANGUAGES, Entry, WordLists

FORMAT_VERSION = 1
MAX_LEXICON_BYTES = 2_000_000

# The keys that point at another entry, and the lists in which it may be.
_REFERENCES = {"region": ("region", "institution", "local-area"), "sector": ("sector",)}


def read_user_lists(path: files.StrPath) -> WordLists:
    """The additions in a user's lexicon file, checked so that a slip is named and not ignored."""
    try:
        content = rtoml.loads(files.decode(files.read_bytes(path, MAX_LEXICON_BYTES), path))
    except rtoml.TomlParsingError as error:
        raise LexiconError(
            msg("{path} is not a valid lexicon file: {error}.", path=path, error=error)
        ) from error
    if content.pop("version", FORMAT_VERSION) != FORMAT_VERSION:
        raise LexiconError(
            msg("{path} needs a later version of phraseology, or `version = 1`.", path=path)
        )
    added: dict[str, dict[str, Entry]] = {}
    for title, specs in content.items():
        added.setdefault(title.lower(), {}).update(_user_list(title.lower(), specs, path))
    _settle_references(added, path)
    return added


def _user_list(title: str, specs: Any, path: files.StrPath) -> dict[str, Entry]:
    if title not in lexicon.built_in_lists():
        known = ", ".join(sorted(lexicon.built_in_lists()))
        raise LexiconError(
            msg(
                "{path}: there is no list called {title!r}. The lists are: {known}.",
                path=path,
                title=title,
                known=known,
            )
        )
    if isinstance(specs, list) and all(isinstance(name, str) for name in specs):
        specs = {name: {} for name in specs}
    if not isinstance(specs, dict):
        raise LexiconError(
            msg(
                '{path}: write the list as {title} = ["Name", "Other name"].',
                path=path,
                title=title,
            )
        )
    built_in = lexicon.built_in_lists()[title]
    codes = _codes_by_name(list(built_in.values()))
    entries: dict[str, Entry] = {}
    for code, spec in specs.items():
        where = msg("{path}: {title} entry {code!r}", path=path, title=title, code=code)
        entry = lexicon.read_entry(code, spec, "local", where)
        if known_code := codes.get(code.casefold()):
            given_keys = ["fi"] if isinstance(spec, str) else list(spec)
            entry = _extended(entries.get(known_code, built_in[known_code]), entry, given_keys)
        if not any(map(str.isalnum, code)) or not any(map(str.isalpha, entry.fi)):
            raise LexiconError(msg("{where} has no words to say.", where=where))
        entries[entry.code] = entry
    return entries


def _extended(known: Entry, given: Entry, keys: list[str]) -> Entry:
    """Lists grow and single values give way, but what was understood before still is."""
    changes: dict[str, Any] = {key: getattr(given, key) for key in keys}
    heard, also = [*known.heard, *given.heard], [*known.also, *given.also]
    for lang in LANGUAGES:
        old_wording = getattr(known, lang)
        if old_wording and changes.get(lang, old_wording) != old_wording:
            (heard if lang == "fi" else also).append(old_wording)
            # The guide that is cited for the entry does not give this wording.
            changes.setdefault("source", "local")
    changes["heard"], changes["also"] = heard, also
    changes["written"] = [*known.written, *given.written]
    changes["before"] = known.before | given.before
    return replace(known, **changes)


def _codes_by_name(entries: list[Entry]) -> dict[str, str]:
    """Each entry's code under its code and its names, in lower case. A code wins over a name."""
    names = {entry.said(lang).casefold(): entry.code for entry in entries for lang in LANGUAGES}
    return names | {entry.code.casefold(): entry.code for entry in entries}


def _settle_references(added: dict[str, dict[str, Entry]], path: files.StrPath) -> None:
    """Put the code where a region or a sector was given by its name, as "Lappi" for LA."""
    lists = lexicon.merged(lexicon.built_in_lists(), added)
    for key, titles in _REFERENCES.items():
        targets = [entry for title in titles for entry in lists[title].values()]
        codes = _codes_by_name(targets)
        for title, entries in added.items():
            for code, entry in entries.items():
                given = getattr(entry, key).strip()
                if not given:
                    continue
                if given.casefold() not in codes:
                    known = ", ".join(f"{target.code} ({target.fi})" for target in targets)
                    raise LexiconError(
                        msg(
                            "{path}: {title} entry {code!r} has the unknown {key} {given!r}. "
                            "Use one of these: {known}.",
                            path=path,
                            title=title,
                            code=code,
                            key=key,
                            given=given,
                            known=known,
                        )
                    )
                settled: dict[str, Any] = {key: codes[given.casefold()]}
                entries[code] = replace(entry, **settled)
