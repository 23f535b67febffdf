"""One clip to one transmission, or to a drill's answer."""

import itertools
import math

from phraseology.audio import RATE, Samples
from phraseology.listening.confidence import DOUBTFUL, confidence, evidence
from phraseology.listening.decoding.deciding import decide
from phraseology.listening.decoding.sound import Sound
from phraseology.listening.decoding.weighing import odds
from phraseology.listening.priors import Presence
from phraseology.listening.recognisers.base import OTHER_SPEECH, Hypothesis, Recogniser
from phraseology.listening.transmission import Heard, Transmission
from phraseology.signs import Grammar, default_grammar
from phraseology.signs.number_words import say_digits
from phraseology.traffic import Conversation


class Transcriber:
    """Transcribes clips of up to 30 s. It keeps no state, so one may serve many conversations."""

    def __init__(self, recogniser: Recogniser | None = None) -> None:
        if recogniser is None:
            from phraseology.listening.recognisers.builtin.recogniser import LetterRecogniser

            recogniser = LetterRecogniser()
        self.recogniser = recogniser

    def transcribe(
        self,
        samples: Samples,
        conversation: Conversation,
        at: float = 0.0,
        audio_left: float = math.inf,
    ) -> Transmission:
        """The clip that starts `at` seconds, which the conversation then takes as said.

        The audio stops `audio_left` seconds after the clip, perhaps before the speaker did.
        """
        grammar, seconds = conversation.grammar, len(samples) / RATE
        presence = Presence.so_far(conversation, at)
        hypotheses = Sound.of(samples, self.recogniser, grammar).wordings(grammar, presence.signs)
        decision = decide(hypotheses, conversation, at, seconds + audio_left, presence)
        return decision.recorded(conversation, at, at + seconds)

    def hear(self, samples: Samples, grammar: Grammar | None = None) -> Heard:
        """What was said, favouring no unit over another."""
        grammar = grammar or default_grammar()
        hypotheses = self.recogniser.recognise(samples, grammar)
        best = hypotheses[0] if hypotheses else Hypothesis(())
        words = [word for word in best.words if word.text != OTHER_SPEECH]
        if not words:
            return Heard(best.text, 0.0)
        scores = ((_answer(rival, grammar), rival.score) for rival in hypotheses)
        sureness = confidence(evidence(odds(scores, _answer(best, grammar)), words, best))
        # What was not understood may be a part of the answer.
        whole = len(words) == len(best.words)
        return Heard(best.text, sureness if whole else min(sureness, DOUBTFUL))


def _answer(hypothesis: Hypothesis, grammar: Grammar) -> str:
    """What tells answers apart: not "yks" for "yksi", nor spaces, nor the length of a sound."""
    digits = grammar.digit_words()
    said = (word.text for word in hypothesis.words if word.text != OTHER_SPEECH)
    standard = (say_digits(digits[word], "fi") if word in digits else word for word in said)
    return "".join(letter for word in standard for letter, _ in itertools.groupby(word))
