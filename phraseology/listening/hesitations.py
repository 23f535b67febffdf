"""A pause inside a call sign. Only the words tell it from the pause between two transmissions."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from phraseology import audio
from phraseology.audio import RATE, Clip, Samples
from phraseology.audio.splitting import MAX_CLIP_SECONDS
from phraseology.errors import AudioError
from phraseology.listening.decoding.sound import Sound
from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis, Recogniser, Word
from phraseology.listening.transcriber import Transcriber
from phraseology.signs import Grammar
from phraseology.signs.lexicon import LANGUAGES
from phraseology.traffic import Conversation, Register

_LONGEST_GAP_SECONDS = 1.0  # between clips, whose margins make the pause half a second longer
_ONE_WORD_SECONDS = 2.1
_DIGITS_IN_MOST_NUMBERS = 3
_LONGEST_OPENING_SECONDS = 2.5
_FEWEST_LETTERS, _WORST_MISFIT_PER_LETTER = 4, 0.5
_EXCERPT = 4 * RATE  # on each side of a pause
_CLIPS_REMEMBERED = 4


class Remembering:
    """A recogniser that does not repeat its work on a clip that it has just heard."""

    def __init__(self, recogniser: Recogniser) -> None:
        self._recogniser = recogniser
        self._recent: list[tuple[Samples, Sound]] = []

    def recognise(self, samples: Samples, grammar: Grammar) -> list[Hypothesis]:
        return self.sound(samples, grammar).wordings(grammar)

    def sound(self, samples: Samples, grammar: Grammar) -> Sound:
        for earlier, sound in self._recent:
            if np.array_equal(earlier, samples):
                return sound
        sound = Sound.of(samples, self._recogniser, grammar)
        self._recent = [(samples, sound), *self._recent][:_CLIPS_REMEMBERED]
        return sound


class Hesitations:
    def __init__(self, recogniser: Recogniser, register: Register | None) -> None:
        self._recogniser = recogniser
        self._reader = Conversation(register)
        self._grammar = self._reader.grammar
        self._radio_words = set(self._grammar.radio_words())
        self._digits = {word for lang in LANGUAGES for word in self._grammar.digit_words(lang)}

    def is_one_word(self, samples: Samples) -> bool:
        """Whether the sound may be one word of a dictated call sign."""
        # A lone digit is no call sign, so it may come out as any words that fit it badly.
        heard = Transcriber(self._recogniser).hear(samples, self._grammar)
        words = heard.text.replace(",", "").split()
        if heard.sure:
            return len(words) == 1 and words[0] not in self._radio_words
        return len(words) <= 2

    def unbroken_spans(self, samples: Samples) -> list[tuple[float, float]]:
        """From when to when a call sign or another phrase is said, which a cut must not part."""
        best = self._best(Clip(0, samples))
        runs = [best.words_at(int(m.start), int(m.end)) for m in self._reader.read(best.text)]
        runs += _phrases(best.words)
        return [(words[0].start, words[-1].end) for words in runs]

    def rejoined(self, clips: Iterable[Clip]) -> Iterator[Clip]:
        """The clips, with those joined that a call sign runs across. It waits for the next clip."""
        held = None
        try:
            for clip in clips:
                if held and (joined := self._joined(held, clip)):
                    clip = joined
                elif held:
                    yield held
                if self._may_go_on(clip):
                    held = clip
                else:
                    held = None
                    yield clip
        except AudioError:
            if held:
                yield held
            raise
        if held:
            yield held

    def _best(self, clip: Clip) -> Hypothesis:
        return next(iter(self._recogniser.recognise(clip.samples, self._grammar)), Hypothesis(()))

    def _may_go_on(self, clip: Clip) -> bool:
        ending = self._best(clip).words[-_DIGITS_IN_MOST_NUMBERS:]
        if not ending:
            return True
        if ending[-1].text == OTHER_SPEECH:
            # The first words of a call sign, with no number, are heard as other speech.
            return ending[-1].end - ending[-1].start <= _LONGEST_OPENING_SECONDS
        digits = sum(word.text in self._digits for word in ending)
        return ending[-1].text not in self._radio_words and digits < _DIGITS_IN_MOST_NUMBERS

    def _joined(self, first: Clip, second: Clip) -> Clip | None:
        gap = max(second.start - first.end, 0)
        too_long = second.end - first.start > MAX_CLIP_SECONDS
        if first.channel != second.channel or gap > _LONGEST_GAP_SECONDS or too_long:
            return None
        opening = next((word.text for word in self._best(second).words), OTHER_SPEECH)
        if opening not in self._digits and len(second.samples) > _ONE_WORD_SECONDS * RATE:
            return None
        before, after = (clip.samples * np.float32(clip.peak) for clip in (first, second))
        if not self._runs_across(before[-_EXCERPT:], gap, after[:_EXCERPT]):
            return None
        samples = audio.normalise(audio.join([before, after], gap))
        peak = max(first.peak, second.peak)
        return replace(first, samples=samples, peak=peak, audio_left=second.audio_left)

    def _runs_across(self, before: Samples, gap: float, after: Samples) -> bool:
        best = self._best(Clip(0, audio.normalise(audio.join([before, after], gap))))
        for mention in self._reader.read(best.text):
            words = best.words_at(int(mention.start), int(mention.end))
            late = [word for word in words if word.end > len(before) / RATE + gap]
            # One digit before other talk, as in "viisi minuuttia", is no end of a number.
            goes_on = len(late) > 1 or late == [best.words[-1]]
            if goes_on and _is_clear(words[: -len(late)]):
                return True
        return False


def _phrases(words: Iterable[Word]) -> list[list[Word]]:
    """The runs of words that neither a comma nor other speech parts."""
    phrases: list[list[Word]] = [[]]
    for word in words:
        if word.text != OTHER_SPEECH:
            phrases[-1].append(word)
        if word.closes or word.text == OTHER_SPEECH:
            phrases.append([])
    return [phrase for phrase in phrases if phrase]


def _is_clear(words: list[Word]) -> bool:
    """Whether the words were really said, and not made out of the last syllable of other talk."""
    letters = sum(len(word.text) for word in words)
    misfit = sum(word.misfit for word in words)
    return letters >= _FEWEST_LETTERS and misfit <= _WORST_MISFIT_PER_LETTER * letters
