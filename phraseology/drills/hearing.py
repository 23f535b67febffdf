"""A spoken answer as text, or nothing where there is any doubt of it."""

from phraseology.audio import RATE, Samples
from phraseology.errors import LimitError
from phraseology.listening import Transcriber
from phraseology.listening.recognisers.base import OTHER_SPEECH
from phraseology.signs import Grammar

MAX_ANSWER_SECONDS = 30


def hear_answer(samples: Samples, transcriber: Transcriber, grammar: Grammar) -> str | None:
    if len(samples) > MAX_ANSWER_SECONDS * RATE:
        raise LimitError(f"A spoken answer is at most {MAX_ANSWER_SECONDS} seconds long.")
    if not len(samples):
        return None
    heard = transcriber.hear(samples, grammar)
    # A word that was not made out may have been a part of the call sign, right or wrong.
    return heard.text if heard.sure and heard.text and OTHER_SPEECH not in heard.text else None
