"""Transcribes for benchmarks/incidents.py, with whichever phraseology is on the path.

It reads [file, units] pairs as JSON, and prints each file's mentions as a line of JSON.
"""

import json
import sys
from pathlib import Path

import phraseology
from phraseology import Mention, Register, transcribe
from phraseology.listening import LetterRecogniser

# Versions keep it in different folders.
SHIPPED = next(Path(phraseology.__file__).parent.rglob("head.npz"))


def _guess(mention: Mention) -> str | None:
    if mention.reason.key == "unclear-audio" and mention.candidates:
        return mention.candidates[0]
    return mention.id


def main(head: str | None = None) -> None:
    recogniser = LetterRecogniser(head=head or SHIPPED, threads=1)
    for path, units in json.load(sys.stdin):
        heard = transcribe(path, Register(units), recogniser=recogniser)
        mentions = [
            {
                "middle": (mention.start + mention.end) / 2,
                "id": mention.id,
                "status": mention.status,
                "confidence": mention.confidence,
                "guess": _guess(mention),
            }
            for transmission in heard
            for mention in transmission.mentions
        ]
        print(json.dumps(mentions), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
