"""Which of a published model's outputs is which letter, read from the model's own files."""

import json
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from phraseology.errors import ModelError
from phraseology.listening.recognisers.builtin.symbols import BLANK, SPACE
from phraseology.listening.recognisers.letters import Alphabet
from phraseology.messages import msg
from phraseology.signs.number_words import digit_names

VOCABULARY = "vocab.json"
TOKENIZER_FILES = ("special_tokens_map.json", "tokenizer_config.json")
# A model of many languages has a vocabulary for each, under its ISO 639-3 code.
LANGUAGE_CODES = {"fi": "fin", "sv": "swe", "en": "eng"}
_USUAL_SEPARATOR = "|"


@dataclass(frozen=True)
class Vocabulary:
    """`symbols` has the symbol of `alphabet` for each of the model's outputs that is no blank."""

    alphabet: Alphabet
    symbols: dict[int, int]
    is_one_of_many: bool = False

    def probabilities(self, scores: NDArray[np.float32]) -> NDArray[np.float32]:
        """The model's scores for each frame, as probabilities of the alphabet's symbols."""
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        odds /= odds.sum(axis=1, keepdims=True)
        summed = np.zeros((len(scores), len(self.alphabet.symbols)), np.float32)
        for output in range(scores.shape[1]):
            summed[:, self.symbols.get(output, BLANK)] += odds[:, output]
        return summed


def read_vocabulary(folder: Path, lang: str, name: str) -> Vocabulary:
    """The vocabulary in `folder`, of the model that messages call `name`.

    Whatever is neither a letter nor the word separator counts as the blank. Some converted models
    emit another special token for it than their files say.
    """
    tokens = _read(folder / VOCABULARY, name)
    is_one_of_many = all(isinstance(value, dict) for value in tokens.values())
    if is_one_of_many:
        tokens = tokens.get(LANGUAGE_CODES[lang], {})
    settings: dict[str, Any] = {}
    for file in TOKENIZER_FILES:
        if (folder / file).exists():
            settings |= _read(folder / file, name)
    blank = _token(settings.get("pad_token"))
    separator = _token(settings.get("word_delimiter_token")) or _USUAL_SEPARATOR

    spoken = {
        output: unicodedata.normalize("NFC", token).lower()
        for token, output in tokens.items()
        if token.lstrip("▁").isalpha() and token not in (blank, separator)
    }
    letters = sorted({token for token in spoken.values() if len(token) == 1})
    if len(letters) < len(set(spoken.values())) / 2:
        raise ModelError(
            msg("The model {name} emits pieces of words. Use one that emits letters.", name=name)
        )
    # A digit that the model cannot spell would be heard as another one, and name the wrong unit.
    if lacking := sorted(set("".join(digit_names(lang))) - set(letters)):
        raise ModelError(
            msg(
                "The model {name} lacks the letters {lacking}. Is it a model of another "
                "language than --lang?",
                name=name,
                lacking=", ".join(lacking),
            )
        )
    alphabet = Alphabet("_ " + "".join(letters), lang)
    symbols = {
        at: alphabet.symbols.index(token) for at, token in spoken.items() if token in letters
    }
    symbols |= {tokens[token]: SPACE for token in (separator, " ") if token in tokens}
    return Vocabulary(alphabet, symbols, is_one_of_many)


def _read(path: Path, name: str) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError) as error:
        raise ModelError(
            msg(
                "The file {file} of the model {name} is missing or damaged. Is it a CTC "
                "model in the format of transformers?",
                file=path.name,
                name=name,
            )
        ) from error


def _token(setting: object) -> object:
    """A token is stored as its text, or as a record that holds it."""
    return setting.get("content") if isinstance(setting, dict) else setting
