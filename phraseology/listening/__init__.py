"""Audio to transmissions, and transmissions to mentions of call signs."""

from phraseology.listening.batch.incident import transcribe_incident
from phraseology.listening.decoding.corrections import Correction
from phraseology.listening.decoding.incident import decode_again
from phraseology.listening.decoding.sound import Sound
from phraseology.listening.pipeline import transcribe
from phraseology.listening.recognisers.base import Hypothesis, Recogniser, Word
from phraseology.listening.recognisers.builtin.recogniser import LetterRecogniser
from phraseology.listening.recognisers.ctc.recogniser import CtcRecogniser
from phraseology.listening.transcriber import Transcriber
from phraseology.listening.transmission import Heard, Transmission

__all__ = [
    "Correction",
    "CtcRecogniser",
    "Heard",
    "Hypothesis",
    "LetterRecogniser",
    "Recogniser",
    "Sound",
    "Transcriber",
    "Transmission",
    "Word",
    "decode_again",
    "transcribe",
    "transcribe_incident",
]
