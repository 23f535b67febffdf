"""A published CTC model under the grammar, on three people's English digits joined into numbers.

    python -m benchmarks.recognition_ctc [--model NAME_OR_DIR]

It needs the ctc and benchmark extras. Beside it, the model's own best letters, read as text.
"""

import argparse
import itertools
import random
from collections import Counter
from pathlib import Path

from phraseology import audio
from phraseology.listening import CtcRecogniser, Sound, Transmission, decode_again
from phraseology.listening.recognisers.letters import Letters
from phraseology.listening.tuning.evaluate import OUTCOMES, Result
from phraseology.listening.tuning.labelled import Label
from phraseology.signs.number_words import say_digits
from phraseology.traffic import resolve
from training import trials

SEED = 2
_TAKES = 2


def best_letters(letters: Letters) -> str:
    """The usual decoding of a CTC model: the best symbol of each frame, with no grammar."""
    symbols = (symbol for symbol, _ in itertools.groupby(letters.logs.argmax(axis=1)))
    return "".join(letters.alphabet.symbols[symbol] for symbol in symbols).replace("_", "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", default="facebook/wav2vec2-base-960h")
    parser.add_argument("--speech", type=Path, default=Path("../shared/speech"))
    parser.add_argument("--clips", type=int, default=30, help="for each person")
    args = parser.parse_args()
    recogniser = CtcRecogniser(args.model, "en", threads=1)
    rng, fleet = random.Random(SEED), trials.fleet(300, SEED)
    print("| Person | Decoding | Clips | Right | Wrong | Not sure | Missed |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for folder in sorted((args.speech / "english-digits").glob("*/")):
        totals = {"phraseology": Counter[str](), "best letters": Counter[str]()}
        for index in range(args.clips):
            # The scripts name the digits in Finnish.
            words = {
                say_digits(digit, "fi"): trials.speech_of(
                    audio.read(folder / f"{digit}_{index % _TAKES}.wav")
                )
                for digit in "0123456789"
            }
            trial = trials.joined(words, trials.bare_number(fleet, rng), rng)
            letters = recogniser.letters(trial.samples)
            row = Transmission(0, len(trial.samples) / audio.RATE, "", sound=Sound(letters))
            found = {
                "phraseology": decode_again([row], fleet)[0].mentions,
                "best letters": tuple(resolve(best_letters(letters), fleet)),
            }
            for name, mentions in found.items():
                totals[name].update(Result(Label(folder, ()), trial.script.said, mentions).counts)
        for name, total in totals.items():
            cells = [folder.name, name, args.clips, *(total[outcome] for outcome in OUTCOMES)]
            print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main()
