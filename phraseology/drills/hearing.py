"""A spoken answer as text, or nothing where there is any doubt of it."""

from phraseology.audio import RATE, Samples
from phraseology.errors import LimitError
from phraseology.listening import Transcriber
from phraseology.listening.confidence import SURE
from phraseology.listening.recognisers.base import OTHER_SPEECH
from phraseology.messages import msg
from phraseology.signs import Grammar, default_grammar
from phraseology.traffic import Conversation, Register

MAX_ANSWER_SECONDS = 30

_SHORTEST_TALK_SECONDS = 0.6  # anything shorter may be a digit of the call sign


def hear_answer(samples: Samples, transcriber: Transcriber, grammar: Grammar) -> str | None:
    """An answer that is only a call sign."""
    if not _has_sound(samples):
        return None
    heard = transcriber.hear(samples, grammar)
    # A word that was not made out may have been a part of the call sign, right or wrong.
    return heard.text if heard.sure and heard.text and OTHER_SPEECH not in heard.text else None


def hear_message(samples: Samples, transcriber: Transcriber, register: Register) -> str | None:
    """A whole transmission. Its call signs must be sure, and its other talk becomes "…"."""
    if not _has_sound(samples):
        return None
    # Only a register's own words are a reason to tell the recogniser of it.
    has_own_words = register.grammar is not default_grammar()
    heard = transcriber.transcribe(samples, Conversation(register if has_own_words else None))
    is_sure = all((mention.confidence or 0.0) >= SURE for mention in heard.mentions)
    if is_sure and heard.mentions:
        return heard.text
    return _hear_opening(samples, transcriber, register.grammar)


def _hear_opening(samples: Samples, transcriber: Transcriber, grammar: Grammar) -> str | None:
    """The words up to the first other talk: "pari yksi" names nobody to one who knows no units."""
    hypotheses = transcriber.recogniser.recognise(samples, grammar)
    words = hypotheses[0].words if hypotheses else ()
    talk = next((word for word in words if word.text == OTHER_SPEECH), None)
    if talk is None:
        return hear_answer(samples, transcriber, grammar)
    if talk.end - talk.start < _SHORTEST_TALK_SECONDS:
        return None
    opening = hear_answer(samples[: int(talk.start * RATE)], transcriber, grammar)
    return opening and f"{opening} {OTHER_SPEECH}"


def _has_sound(samples: Samples) -> bool:
    if len(samples) > MAX_ANSWER_SECONDS * RATE:
        raise LimitError(
            msg("A spoken answer is at most {seconds} seconds long.", seconds=MAX_ANSWER_SECONDS)
        )
    return len(samples) > 0
