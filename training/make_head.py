"""Train a head, and the corrections to its encoder. Run it again to go on after a stop.

python -m training.make_head WORK_FOLDER -o head.npz --people COMMON_VOICE --noise ESC_10
"""

import argparse
import zlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch

from phraseology import audio
from phraseology.listening.recognisers.builtin.encoder import Encoder, Layout
from phraseology.listening.recognisers.builtin.head import BLOCKS, FRAMES_PER_ROW, TAPS, Head
from phraseology.listening.recognisers.builtin.spectrum import Matrix
from phraseology.listening.recognisers.builtin.symbols import SYMBOLS
from phraseology.listening.recognisers.model_store import DEFAULT_MODEL, model_folder
from training import backgrounds, common_voice, takes
from training.corpus import RARE_SOUNDS, VOICES, Corpus
from training.encoder_model import EncoderModel
from training.run import Schedule, train

LAYOUTS = {
    "whisper-base": Layout("whisper-base", (4, 5, 6), fine_layers=1),
    "whisper-small": Layout("whisper-small", (8, 10, 12), fine_layers=6),
}
# These take most of the time, and a layer with no corrections at or below it needs no gradient.
_FROZEN_LAYERS = {"whisper-small": 6}
STEPS, RATE = 2400, 2e-3
# A new head gets a short second run with more of rare sounds: these shares of the first one's.
_LAST_STEPS_SHARE, _LAST_RATE_SHARE = 1 / 15, 0.15
# The end of a run fits the synthesisers best, but has forgotten some of how people sound.
SHARE_OF_CHANGE = 0.6
_HEAD_WIDTH = 192
_SAMPLED_STEPS = 5  # whose clips give the mean and the spread of each feature
_REPORTED_EVERY = 50


def untrained(layout: Layout, corpus: Corpus) -> Head:
    rng = np.random.default_rng(0)

    def drawn(gain: float, *shape: int) -> Matrix:
        inputs = np.prod(shape[:-1])
        return np.asarray(rng.normal(0, gain / np.sqrt(inputs), shape), np.float32)

    encoder = Encoder(model_folder(layout.model), layout, {}, torch.get_num_threads())
    clips = [clip for step in range(1, _SAMPLED_STEPS + 1) for clip in corpus.clips(step)]
    sample = np.concatenate([encoder(clip.mel.astype(np.float32)) for clip in clips])
    weights = {
        "in": drawn(1, sample.shape[1], _HEAD_WIDTH),
        "out": drawn(0.3, _HEAD_WIDTH, FRAMES_PER_ROW * len(SYMBOLS)),
    }
    for index in range(BLOCKS):
        weights[f"conv{index}"] = drawn(0.5, TAPS, _HEAD_WIDTH, _HEAD_WIDTH)
    for name, matrix in list(weights.items()):
        weights[f"{name}_bias"] = np.zeros(matrix.shape[-1], np.float32)
    weights["mean"], weights["scale"] = sample.mean(axis=0), 1 / sample.std(axis=0)
    return Head(weights, {}, layout)


def part_way(start: Head, end: Head, share: float) -> Head:
    def between(old: dict[str, Matrix], new: dict[str, Matrix]) -> dict[str, Matrix]:
        return new | {name: old[name] * (1 - share) + new[name] * share for name in old}

    weights = between(start.weights, end.weights)
    return Head(weights, between(start.corrections, end.corrections), end.layout)


def trained(head: Head, corpus: Corpus, schedule: Schedule, progress: Path) -> Head:
    model, losses = EncoderModel(head, _FROZEN_LAYERS.get(head.layout.model, 0)), []
    for step, loss in train(model, corpus, schedule, progress):
        losses.append(loss)
        if step % _REPORTED_EVERY == 0 or step == schedule.steps:
            print(f"Step {step} of {schedule.steps}: loss {np.mean(losses):.3f}", flush=True)
            losses.clear()
    return model.result()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where speech and progress are kept")
    parser.add_argument("-o", "--output", type=Path, required=True)
    parser.add_argument("--people", type=Path, nargs="+", default=[], help="Common Voice folders")
    parser.add_argument("--noise", type=Path, help="a folder of ESC-10's clips")
    origin = parser.add_mutually_exclusive_group()
    origin.add_argument("--encoder", choices=LAYOUTS, default=DEFAULT_MODEL)
    origin.add_argument("--start", type=Path, help="a head to go on from, with its own encoder")
    parser.add_argument(
        "--share", type=float, default=SHARE_OF_CHANGE, help="of the change to --start that is kept"
    )
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--rate", type=float, default=RATE)
    parser.add_argument("--scale", type=float, default=1.0, help="multiplies the synthetic speech")
    parser.add_argument("--voices", nargs="+", choices=VOICES, default=VOICES, help="only these")
    parser.add_argument("--threads", type=int, default=1)
    return parser


def main(arguments: Sequence[str] | None = None) -> None:
    args = _parser().parse_args(arguments)
    torch.set_num_threads(args.threads)
    torch.manual_seed(0)
    sentences = [sentence for folder in args.people for sentence in common_voice.sentences(folder)]
    noises = backgrounds.recordings(args.noise, "training") if args.noise else []
    voices = {name: VOICES[name] for name in args.voices}
    corpus = Corpus(args.folder, sentences, noises, args.scale, voices)
    print(f"{len(sentences)} sentences by people. Radio codec: {audio.radio_codec().name}.")
    if args.start:
        head, origin = Head.load(args.start), f"{zlib.crc32(args.start.read_bytes()):08x}"
    else:
        head, origin = untrained(LAYOUTS[args.encoder], corpus), args.encoder
    run = f"from-{origin}-at-{args.rate}"
    schedule = Schedule(args.steps, args.rate, is_new_head=args.start is None)
    result = trained(head, corpus, schedule, args.folder / corpus.name / run)
    if args.start:
        result = part_way(head, result, args.share)
    elif last_steps := round(args.steps * _LAST_STEPS_SHARE):
        voices |= {name + takes.RARE: RARE_SOUNDS[name] for name in RARE_SOUNDS if name in voices}
        corpus = Corpus(args.folder, sentences, noises, args.scale, voices, args.steps)
        schedule = Schedule(last_steps, args.rate * _LAST_RATE_SHARE, is_new_head=False)
        progress = args.folder / corpus.name / f"{run}-after-{args.steps}"
        result = trained(result, corpus, schedule, progress)
    result.save(args.output)


if __name__ == "__main__":
    main()
