"""A Vosk model as the recogniser, held to the words of our grammar."""

import functools
import itertools
import json
import threading
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from phraseology import native
from phraseology.audio import RATE, Samples
from phraseology.audio.samples import to_pcm16
from phraseology.errors import ModelError
from phraseology.files import StrPath
from phraseology.listening.pauses import punctuate
from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis, Word
from phraseology.messages import msg
from phraseology.signs import Grammar
from phraseology.signs.grammar import Vocabulary
from phraseology.signs.number_words import say_digits

_ALTERNATIVES = 8
_UNKNOWN_WORDS = ("[unk]", "<unk>", "<UNK>")
_WORDS_SHOWN = 12


@dataclass(frozen=True)
class _WordList:
    """Our grammar in the words of one model."""

    sentences: list[str]
    ours: dict[str, str]  # the model's words that are reported otherwise than they are spelt
    missing: list[str]


class VoskRecogniser:
    """Recognises `lang` with the Vosk model in `folder`. `warn` is told of words that it lacks."""

    def __init__(
        self, folder: StrPath, lang: str = "fi", warn: Callable[[str], None] = warnings.warn
    ) -> None:
        try:
            import vosk
        except ImportError as error:
            raise ModelError(
                msg('Vosk is not installed. In the project\'s folder, run: pip install ".[vosk]"')
            ) from error
        except OSError as error:
            raise ModelError(native.load_failure(error)) from error
        self._folder, self._lang, self._warn = Path(folder), lang, warn
        if not any((self._folder / place / "final.mdl").is_file() for place in ("am", ".")):
            raise ModelError(
                msg("{folder} is not the folder of an unpacked Vosk model.", folder=folder)
            )
        # A model without this graph ignores the grammar, and says so only in its log.
        if not any((self._folder / place / "HCLr.fst").is_file() for place in ("graph", ".")):
            raise ModelError(
                msg(
                    "The Vosk model in {folder} takes no grammar. Use a small model.", folder=folder
                )
            )
        vosk.SetLogLevel(-2)
        path = native.plain_path(self._folder)
        try:
            self._model = vosk.Model(str(path))
        except Exception as error:  # Vosk raises nothing more specific.
            raise ModelError(
                msg("The Vosk model in {folder} is damaged.", folder=folder)
            ) from error
        self._make_decoder = functools.partial(vosk.KaldiRecognizer, self._model, RATE)
        self._prepared = functools.lru_cache(maxsize=2)(self._prepare)
        self._lock = threading.Lock()

    def missing_words(self, grammar: Grammar) -> list[str]:
        """The words of call signs that the model does not have, and so can never hear."""
        return self._word_list(grammar).missing

    def recognise(self, samples: Samples, grammar: Grammar) -> list[Hypothesis]:
        with self._lock:
            words, decoder = self._prepared(grammar)
            # Fed in one piece, Vosk does not cut the clip at pauses of its own choosing.
            decoder.AcceptWaveform(to_pcm16(samples))
            alternatives = json.loads(decoder.FinalResult()).get("alternatives", [])
        digits = set(words.ours.values()) - {OTHER_SPEECH}
        heard = (_hypothesis(alternative, words.ours) for alternative in alternatives)
        found = (way for hypothesis in heard for way in punctuate(hypothesis, digits))
        return sorted(found, key=lambda hypothesis: -hypothesis.score)

    def _prepare(self, grammar: Grammar) -> tuple[_WordList, Any]:
        words = self._word_list(grammar)
        if words.missing:
            self._warn(
                msg(
                    "The Vosk model lacks {count} words, such as {missing}. Call signs with them "
                    "cannot be heard. `phraseology doctor --recogniser vosk --model DIR` lists "
                    "them all.",
                    count=len(words.missing),
                    missing=", ".join(words.missing[:_WORDS_SHOWN]),
                )
            )
        decoder = self._make_decoder(json.dumps(words.sentences, ensure_ascii=False))
        decoder.SetWords(True)
        decoder.SetMaxAlternatives(_ALTERNATIVES)
        return words, decoder

    def _word_list(self, grammar: Grammar) -> _WordList:
        digits = {w: d for w, d in grammar.digit_words(self._lang).items() if self._knows(w)}
        # A digit that the model lacks would be heard as another one, and name the wrong unit.
        if lacking := sorted(set("0123456789") - set(digits.values())):
            raise ModelError(
                msg(
                    "The Vosk model in {folder} lacks the words {words}. Is it a model of "
                    "another language than --lang?",
                    folder=self._folder,
                    words=", ".join(say_digits(digit, self._lang) for digit in lacking),
                )
            )
        missing: set[str] = set()

        @functools.cache
        def phrases(vocabulary: Vocabulary) -> list[str]:
            if vocabulary.digits:
                return list(digits)
            return self._spelt(vocabulary.words(self._lang), missing)

        # Vosk keeps only which word may follow which, so pairs of neighbours say it all.
        sequences = grammar.phrases(self._lang)
        sentences = [" ".join(pair) for pair in itertools.product(digits, repeat=2)]
        for vocabulary in dict.fromkeys(itertools.chain.from_iterable(sequences)):
            sentences += phrases(vocabulary)
        neighbours = (pair for sequence in sequences for pair in itertools.pairwise(sequence))
        for left, right in dict.fromkeys(neighbours):
            # Each phrase of either side is paired at least once, not with every other.
            count = max(len(phrases(left)), len(phrases(right)))
            pairs = zip(itertools.cycle(phrases(left)), itertools.cycle(phrases(right)))
            sentences += map(" ".join, itertools.islice(pairs, count))
        unknown = [word for word in _UNKNOWN_WORDS if self._knows(word)]
        sentences += self._spelt(grammar.radio_words(), set()) + unknown
        ours = {word: say_digits(digit, self._lang) for word, digit in digits.items()}
        ours |= dict.fromkeys(unknown, OTHER_SPEECH)
        return _WordList(list(dict.fromkeys(sentences)), ours, sorted(missing))

    def _spelt(self, phrases: Iterable[str], missing: set[str]) -> list[str]:
        """The phrases that the model can say, with or without their hyphens."""
        known = []
        for phrase in phrases:
            words = []
            for word in phrase.split():
                if self._knows(word):
                    words.append(word)
                else:
                    words += word.split("-")
            lacking = [word for word in words if not self._knows(word)]
            missing.update(lacking)
            if not lacking:
                known.append(" ".join(words))
        return known

    def _knows(self, word: str) -> bool:
        return bool(self._model.vosk_model_find_word(word) >= 0)


def _hypothesis(alternative: dict[str, Any], ours: dict[str, str]) -> Hypothesis:
    words = (
        Word(ours.get(word["word"], word["word"]), word["start"], word["end"])
        for word in alternative.get("result", ())
    )
    # For alternatives, what Vosk calls confidence is the log likelihood.
    return Hypothesis(tuple(words), alternative["confidence"])
