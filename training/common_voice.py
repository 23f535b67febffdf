"""People's read sentences, from folders in Common Voice's layout: validated.tsv beside clips/."""

import csv
import re
import warnings
from pathlib import Path
from typing import NamedTuple

from phraseology import audio
from training import ipa, trials
from training.takes import Utterance

_INDEX = "validated.tsv"
_LONGEST_SENTENCE = 150  # characters; about ten seconds


class Sentence(NamedTuple):
    path: Path
    text: str
    language: str


def sentences(folder: Path) -> list[Sentence]:
    """Of one language's folder, or of all the languages in a folder."""
    patterns = (_INDEX, f"*/{_INDEX}", f"*/*/{_INDEX}")
    indexes = sorted(index for pattern in patterns for index in folder.glob(pattern))
    if not indexes:
        raise SystemExit(f"{folder} is not a Common Voice folder: it holds no {_INDEX}.")
    return [sentence for index in indexes for sentence in _listed(index)]


def utterance(sentence: Sentence) -> Utterance:
    """Foreign words are written as a Finn would hear them."""
    text = sentence.text
    if sentence.language != "fi":
        text = ipa.as_finnish(ipa.sounds(text, sentence.language))
    return Utterance(text, trials.speech_of(audio.read(sentence.path)))


def _listed(index: Path) -> list[Sentence]:
    with index.open(encoding="utf-8-sig", newline="") as file:
        reader = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE, restval="")
        if not {"path", "sentence"} <= set(reader.fieldnames or ()):
            raise SystemExit(f"{index} needs the columns path and sentence.")
        rows = list(reader)
    locale = (rows[0].get("locale") if rows else None) or index.resolve().parent.name
    language = locale.split("-")[0]
    if not ipa.knows(language):
        warnings.warn(f"{index} is left out: eSpeak NG cannot read {locale}.", stacklevel=1)
        return []
    listed = [Sentence(index.parent / "clips" / r["path"], r["sentence"], language) for r in rows]
    return [sentence for sentence in listed if _is_usable(sentence)]


def _is_usable(sentence: Sentence) -> bool:
    """Figures can be read aloud in many ways."""
    has_figures = re.search(r"\d", sentence.text)
    fits = 0 < len(sentence.text) <= _LONGEST_SENTENCE
    return fits and not has_figures and sentence.path.is_file()
