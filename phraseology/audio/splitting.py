"""One channel of audio to clips, cut at pauses as the audio arrives."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from phraseology.audio.activity import FRAME, SpeechDetector
from phraseology.audio.cutting import Span, best_cut, stops_in_mid_sound
from phraseology.audio.samples import RATE, Samples, normalise

MAX_CLIP_SECONDS = 20.0
PAUSE_SECONDS = 0.65
CUT_OFF = -math.inf

_SPEECH_STARTS, _SPEECH_GOES_ON = 0.35, 0.2  # probabilities
# The rest are in seconds.
_MARGIN = 0.25
_SHORTEST_SOUND = 0.07
_SHORTEST_SPEECH = 0.15
_GAP_BETWEEN_WORDS = 0.33  # The k of a slow "yksi" is nearly this long a silence.
_SHORTEST_WORD, _LONGEST_WORD = 0.2, 1.6
_LONGEST_DICTATION_PAUSE = 2.5
_UNHEARD_ONSET = 0.4  # Even this much of a word may go unrecognised, if the rest is missing.
_STEP = FRAME / RATE

WordTest = Callable[[Samples], bool]
SpanFinder = Callable[[Samples], list[Span]]


@dataclass(frozen=True)
class Clip:
    """One transmission, at a steady level. Its times are seconds from the start of the audio."""

    start: float
    samples: Samples = field(repr=False, compare=False)
    channel: int | None = None  # from 1; None in mono audio
    peak: float = 1.0  # the level it had in the recording
    # If the audio ended before the pause was over: for how many seconds past the clip's end it
    # shows that no more was said. Below zero where it stops in mid-sound, or is CUT_OFF.
    audio_left: float = math.inf

    @property
    def end(self) -> float:
        return self.start + len(self.samples) / RATE


@dataclass
class _Burst:
    """Speech with no gap in it."""

    start: float
    end: float
    is_one_word: bool | None = None  # found out only where it matters
    is_foreseen: bool = False


class Splitter:
    """Cuts at each pause of `pause` seconds.

    A number cut in two could name the wrong unit. So when `is_one_word` is given, and says of a
    short sound that it is a single word, words dictated one by one may be further apart.
    Talk with no pause must be cut somewhere: `unbroken_spans` tells where it must not be.
    """

    def __init__(
        self,
        pause: float = PAUSE_SECONDS,
        is_one_word: WordTest | None = None,
        channel: int | None = None,
        unbroken_spans: SpanFinder | None = None,
    ) -> None:
        self._unbroken_spans = unbroken_spans
        self._pause, self._word_test, self._channel = pause, is_one_word, channel
        self._detector = SpeechDetector()
        self._audio = np.zeros(0, np.float32)
        self._first_sample = 0
        self._frames_heard = 0
        self._speaking = False
        self._bursts: list[_Burst] = []
        self._taken_until = 0.0

    @property
    def settled_until(self) -> float:
        """No clip still to come starts before this time."""
        earliest_speech = self._bursts[0].start if self._bursts else self._now
        return max(earliest_speech - _MARGIN, 0)

    @property
    def _now(self) -> float:
        return self._frames_heard * _STEP

    def push(self, samples: Samples) -> list[Clip]:
        """The clips that have ended, now that these samples are heard."""
        self._audio = np.concatenate([self._audio, samples])
        clips = []
        for probability in self._detector.push(samples).tolist():
            self._frames_heard += 1
            self._follow(probability)
            if not self._bursts:
                continue
            if count := self._finished_bursts():
                clips += self._take(count)
            elif self._now - self._bursts[0].start >= MAX_CLIP_SECONDS - 2 * _MARGIN - _STEP:
                clips += self._cut_by_force()
        keep_from = max(round(self.settled_until * RATE), self._first_sample)
        self._audio = self._audio[keep_from - self._first_sample :]
        self._first_sample = keep_from
        return clips

    def likely_next(self) -> Clip | None:
        """The clip that comes if the present silence lasts. Each is given only once."""
        if not self._bursts or self._bursts[-1].is_foreseen:
            return None
        first, last = self._bursts[0], self._bursts[-1]
        if self._now - last.end <= _GAP_BETWEEN_WORDS:
            return None
        last.is_foreseen = True
        if self._dictation_pause() > self._pause:
            return None
        return self._clip(max(first.start - _MARGIN, self._taken_until), last.end + _MARGIN)

    def finish(self, broken_off: bool = False, ends_early: bool = False) -> list[Clip]:
        """The last clip. Where damage broke the audio off in mid-speech, there is none.

        With `ends_early`, the file shows that its end is missing.
        """
        if not self._bursts or (broken_off and self._now - self._bursts[-1].end < _MARGIN):
            return []
        audio_ends = (self._first_sample + len(self._audio)) / RATE
        if broken_off or ends_early:
            audio_ends = CUT_OFF
        elif stops_in_mid_sound(self._audio):
            audio_ends -= _UNHEARD_ONSET
        clips = self._take(len(self._bursts))
        return [replace(clip, audio_left=audio_ends - clip.end) for clip in clips]

    def _follow(self, probability: float) -> None:
        threshold = _SPEECH_GOES_ON if self._speaking else _SPEECH_STARTS
        self._speaking = probability >= threshold
        if not self._speaking:
            last = self._bursts[-1] if self._bursts else None
            # A click on its own must not hold a clip open.
            is_click = last and last.end - last.start < _SHORTEST_SOUND
            if last and is_click and self._now - last.end > _GAP_BETWEEN_WORDS:
                self._bursts.pop()
            return
        if self._bursts and self._now - self._bursts[-1].end <= _GAP_BETWEEN_WORDS:
            self._bursts[-1].end = self._now
        else:
            self._bursts.append(_Burst(self._now - _STEP, self._now))

    def _finished_bursts(self) -> int:
        """How many of the bursts so far make a whole clip."""
        bursts, last = self._bursts, self._bursts[-1]
        quiet = self._now - last.end
        if len(bursts) > 1 and last.start - bursts[-2].end >= self._pause:
            is_known = quiet > _GAP_BETWEEN_WORDS or last.end - last.start > _LONGEST_WORD
            if is_known and not self._is_one_word(last):
                return len(bursts) - 1  # What was waited for is fluent talk, not the next digit.
        if quiet >= self._pause and quiet >= self._dictation_pause():
            return len(bursts)
        return 0

    def _cut_by_force(self) -> list[Clip]:
        """The first part of talk that has gone on too long. The rest stays, to be heard whole."""
        whole = self._clip(max(self.settled_until, self._taken_until), self._now)
        gaps = [
            (before.end - whole.start, after.start - whole.start)
            for before, after in itertools.pairwise(self._bursts)
        ]
        unbroken = self._unbroken_spans(whole.samples) if self._unbroken_spans else []
        cut = whole.start + best_cut(whole.samples, gaps, unbroken)
        before = [_Burst(b.start, min(b.end, cut)) for b in self._bursts if b.start < cut]
        after = [_Burst(max(b.start, cut), b.end) for b in self._bursts if b.end > cut]
        self._bursts = before + after
        clips = self._take(len(before))
        if after and after[0].start - before[-1].end < _GAP_BETWEEN_WORDS:
            # Cut in mid-speech, where a call sign that went unrecognised may lie.
            return [replace(clip, audio_left=0.0) for clip in clips]
        return clips

    def _gaps(self) -> list[float]:
        return [after.start - before.end for before, after in itertools.pairwise(self._bursts)]

    def _dictation_pause(self) -> float:
        """How long the next word may take, going by the speaker's rhythm so far."""
        if not self._is_one_word(self._bursts[-1]):
            return 0
        # Most unit numbers are whole after three digits, so the wait is shorter from then on.
        lengths = [burst.end - burst.start for burst in self._bursts]
        words_so_far = sum(length > _SHORTEST_WORD for length in lengths)
        if max(lengths) <= _LONGEST_WORD and words_so_far < 3:
            return _LONGEST_DICTATION_PAUSE
        return min(1.5 * max(self._gaps()), _LONGEST_DICTATION_PAUSE)

    def _is_one_word(self, burst: _Burst) -> bool:
        if burst.is_one_word is None:
            burst.is_one_word = (
                self._word_test is not None
                and burst.end - burst.start <= _LONGEST_WORD
                and self._word_test(self._clip(burst.start - _MARGIN, burst.end + _MARGIN).samples)
            )
        return burst.is_one_word

    def _take(self, count: int) -> list[Clip]:
        taken, self._bursts = self._bursts[:count], self._bursts[count:]
        if sum(burst.end - burst.start for burst in taken) < _SHORTEST_SPEECH:
            return []
        limit = (taken[-1].end + self._bursts[0].start) / 2 if self._bursts else math.inf
        start = max(taken[0].start - _MARGIN, self._taken_until)
        self._taken_until = min(taken[-1].end + _MARGIN, limit)
        return [self._clip(start, self._taken_until)]

    def _clip(self, start: float, end: float) -> Clip:
        first = max(round(start * RATE), self._first_sample)
        samples = self._audio[first - self._first_sample : round(end * RATE) - self._first_sample]
        samples = samples - samples.mean()
        return Clip(first / RATE, normalise(samples), self._channel, float(np.abs(samples).max()))
