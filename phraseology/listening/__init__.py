"""Audio to transmissions, and transmissions to mentions of call signs."""

from phraseology.listening.batch.incident import transcribe_incident
from phraseology.listening.pipeline import transcribe
from phraseology.listening.recognisers.base import Hypothesis, Recogniser, Word
from phraseology.listening.recognisers.builtin.recogniser import LetterRecogniser
from phraseology.listening.transcriber import Transcriber
from phraseology.listening.transmission import Heard, Transmission

__all__ = [
    "Heard",
    "Hypothesis",
    "LetterRecogniser",
    "Recogniser",
    "Transcriber",
    "Transmission",
    "Word",
    "transcribe",
    "transcribe_incident",
]
