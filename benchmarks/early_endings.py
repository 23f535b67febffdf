"""Wrong units when audio stops inside a number, and what doubting that costs whole clips.

Each clip is heard twice: as it is, and as if the audio were known to go on in silence.

    python -m benchmarks.early_endings [--clips N] [--seed N]

It needs Festival with the voice hy_fi_mv_diphone, and the human speech.
"""

import argparse
import math
import random
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from phraseology import audio, parse, say
from phraseology.audio import RATE, Samples
from phraseology.listening import LetterRecogniser
from phraseology.listening.hesitations import Remembering
from phraseology.listening.pipeline import Arrival, Listener
from phraseology.listening.recognisers.builtin.head import SHIPPED
from phraseology.signs import default_grammar
from phraseology.signs.number_words import say_digits
from phraseology.traffic import Register
from training import trials
from training.trials import Script, Trial

SNR = 20
TAILS = (0.0, 0.1, 0.2, 0.3, 0.5)  # seconds from the last word to the end of a whole clip
CUTS = (0.0, 0.1, 0.2, 0.3)  # seconds from the last word but one


class Bench:
    def __init__(self) -> None:
        self.recogniser = Remembering(LetterRecogniser(head=SHIPPED, threads=1))

    def word_ends(self, trial: Trial) -> list[float]:
        heard = self.recogniser.recognise(trial.samples, default_grammar())
        words = heard[0].words if heard else ()
        last_said = " ".join(trial.script.parts).split()[-2:]
        return [word.end for word in words] if [w.text for w in words[-2:]] == last_said else []

    def count(self, samples: Samples, said: str, units: Register | None) -> Counter[str]:
        """Right and wrong matches, with the doubt and without it."""
        listener = Listener(units, recogniser=self.recogniser)
        clips = list(listener.clips([samples]))
        trusted = [replace(clip, audio_left=math.inf) for clip in clips]
        counts = Counter(clips=1)
        for way, chosen in (("with", clips), ("without", trusted)):
            for transmission in listener.transmissions(map(Arrival, chosen)):
                for mention in transmission.mentions:
                    if mention.status == "match":
                        counts[f"{'right' if mention.id == said else 'wrong'} {way}"] += 1
        return counts


def spoken(ids: list[str], speech: Path, rng: random.Random) -> Iterator[Trial]:
    """Half in a synthetic voice, and half with the number in a person's joined digits."""
    half = len(ids) // 2
    yield from trials.synthetic("mv", [Script((say(parse(id)),), (id,)) for id in ids[:half]], rng)
    words = trials.recorded_digits(speech / "speaker-a")
    for id in ids[half:]:
        digits = say_digits(parse(id).number, "fi")
        opening = Script((say(parse(id)).removesuffix(digits).strip(),), ())
        words["opening"] = audio.trim(next(trials.synthetic("mv", [opening], rng)).samples)
        yield trials.joined(words, Script(("opening", *digits.split()), (id,)), rng)


def measure(
    bench: Bench,
    clips: list[Trial],
    word: int,
    delays: tuple[float, ...],
    registers: dict[str, Register | None],
) -> Iterator[tuple[str, float, Counter[str]]]:
    totals = {(name, delay): Counter[str]() for name in registers for delay in delays}
    for seed, trial in enumerate(clips):
        if not (ends := bench.word_ends(trial)):
            continue
        on_air = audio.radio(audio.join([trial.samples, audio.silence(1)]), SNR, seed)
        for delay in delays:
            samples = on_air[: round((ends[word] + delay) * RATE)]
            for name, units in registers.items():
                totals[name, delay] += bench.count(samples, trial.script.said[0], units)
    for (name, delay), counts in totals.items():
        yield name, delay, counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--speech", type=Path, default=Path("../shared/speech"))
    parser.add_argument("--clips", type=int, default=60)
    parser.add_argument("--seed", type=int, default=2)
    args = parser.parse_args()
    rng, fleet, bench = random.Random(args.seed), trials.fleet(300, args.seed), Bench()
    ids = [unit.id for unit in fleet]
    print(f"Radio codec: {audio.radio_codec().name}, {SNR} dB\n")

    shorter = rng.sample([id for id in ids if len(parse(id).number) == 3], args.clips)
    longer = [id + rng.choice("0123456789") for id in shorter]
    registers = {"both units": Register([*ids, *longer]), "the shorter": fleet, "none": None}
    print(
        "| Register | Cut after | Clips | Wrong without the doubt | Wrong |\n|---|--:|--:|--:|--:|"
    )
    cut = list(spoken(longer, args.speech, rng))
    for name, delay, n in measure(bench, cut, -2, CUTS, registers):
        print(f"| {name} | {delay} s | {n['clips']} | {n['wrong without']} | {n['wrong with']} |")

    print("\n| Register | Tail | Clips | Right without the doubt | Right |\n|---|--:|--:|--:|--:|")
    whole = list(spoken(rng.sample(ids, args.clips), args.speech, rng))
    for name, delay, n in measure(bench, whole, -1, TAILS, {"300 units": fleet, "none": None}):
        print(f"| {name} | {delay} s | {n['clips']} | {n['right without']} | {n['right with']} |")


if __name__ == "__main__":
    main()
