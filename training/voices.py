"""Synthetic speakers. Each engine says a list of phrases in one randomly drawn manner."""

import ctypes
import functools
import json
import random
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import espeakng_loader
import numpy as np
import onnxruntime
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray
from scipy.io import wavfile
from scipy.signal import resample_poly

from phraseology.audio import RATE
from phraseology.listening.recognisers.builtin.symbols import as_spoken
from training import kokoro, prosody

Samples = NDArray[np.float32]
Engine = Callable[[Sequence[str], random.Random], list[Samples]]

_UNLIKE_PEOPLE = re.compile("robo|demonic|fast|tweaky|ricishay", re.IGNORECASE)
_ESPEAK_RATE, _ESPEAK_PITCH, _ESPEAK_RANGE = 1, 3, 4
_ESPEAK_SYNCHRONOUS = 2
_ESPEAK_CALLBACK = ctypes.CFUNCTYPE(
    ctypes.c_int, ctypes.POINTER(ctypes.c_short), ctypes.c_int, ctypes.c_void_p
)

_FESTIVAL_PITCH = """
(set! plain_synth Wave_Synth)
(define (Wave_Synth utt)
  (mapcar (lambda (target)
            (if (item.parent target)
              (item.set_feat target "f0"
                (* (item.feat target "f0") (+ {level} (* {swing}
                   (- (* 2 (rand)) 1)) (* {slope} (item.feat target "pos")))))))
          (utt.relation.items utt 'Target))
  (plain_synth utt))
"""

# The English sounds nearest to each Finnish letter.
_ENGLISH_SOUNDS = {
    "a": ["ɑ", "ɑ", "ʌ"], "e": ["ɛ"], "i": ["i", "i", "ɪ"], "o": ["ɔ", "o"], "u": ["ʊ", "u"],
    "y": ["u", "y"], "ä": ["æ"], "ö": ["ɜ"], "r": ["ɹ", "ɾ", "ɾɹ"], "g": ["ɡ"],
}  # fmt: skip


def tidy(samples: NDArray[Any], rate: int) -> Samples:
    """At 16 kHz and full scale, without the silence around it."""
    wave = resample_poly(samples.astype(np.float32), RATE, rate)
    wave /= np.abs(wave).max() + 1e-9
    loud = np.flatnonzero(np.abs(wave) > 0.015)
    return np.asarray(wave[max(loud[0] - 320, 0) : loud[-1] + 320], np.float32)


@functools.cache
def _espeak_library() -> tuple[ctypes.CDLL, int]:
    """With its sample rate. It is a copy, or its settings would change the product's own voice."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        library = ctypes.CDLL(shutil.copy(espeakng_loader.get_library_path(), folder))
    data = espeakng_loader.get_data_path().encode()
    return library, library.espeak_Initialize(_ESPEAK_SYNCHRONOUS, 0, data, 0)


@functools.cache
def _espeak_variants() -> list[str]:
    folder = Path(espeakng_loader.get_data_path(), "voices", "!v")
    return sorted(path.name for path in folder.iterdir() if not _UNLIKE_PEOPLE.search(path.name))


def espeak(phrases: Sequence[str], rng: random.Random) -> list[Samples]:
    library, rate = _espeak_library()
    blocks: list[NDArray[np.int16]] = []

    @_ESPEAK_CALLBACK
    def collect(wave: Any, count: int, _events: int) -> int:
        if count > 0:
            blocks.append(np.ctypeslib.as_array(wave, (count,)).copy())
        return 0

    library.espeak_SetSynthCallback(collect)
    # Estonian reads Finnish spelling with other vowels and another rhythm.
    language = rng.choice(["fi", "fi", "fi", "et"])
    library.espeak_SetVoiceByName(f"{language}+{rng.choice(_espeak_variants())}".encode())
    library.espeak_SetParameter(_ESPEAK_RATE, rng.randint(110, 215), 0)
    library.espeak_SetParameter(_ESPEAK_PITCH, rng.randint(15, 99), 0)
    library.espeak_SetParameter(_ESPEAK_RANGE, rng.randint(20, 100), 0)
    spoken = []
    for phrase in phrases:
        text = as_spoken(phrase).replace("y", "ü" if language == "et" else "y")
        encoded = (text + rng.choice(".,?!")).encode()
        library.espeak_Synth(encoded, len(encoded) + 1, 0, 1, 0, 1, None, None)
        spoken.append(tidy(np.concatenate(blocks), rate))
        blocks.clear()
    return spoken


def festival(voice: str, phrases: Sequence[str], rng: random.Random) -> list[Samples]:
    """A Finnish voice, with Festival's own rhythm and melody."""
    settings = f"(srand {rng.randrange(1, 10**6)})"
    settings += f"(Parameter.set 'Duration_Stretch {rng.uniform(0.8, 1.35)})"
    settings += _FESTIVAL_PITCH.format(
        level=rng.uniform(0.6, 1.15) if "_lj_" in voice else rng.uniform(0.9, 1.2),
        swing=rng.uniform(0, 0.08),
        slope=rng.uniform(-0.03, 0.08),
    )
    texts = [f'Text "{as_spoken(phrase)}"' for phrase in phrases]
    return [tidy(wave, RATE) for wave in _run_festival(voice, settings, texts)]


def diphones(
    voice: str, phones: dict[str, str], hertz: float, phrases: Sequence[str], rng: random.Random
) -> list[Samples]:
    """A Festival voice of any language, told each phone's length and pitch."""
    plans = [
        prosody.plan(phrase, phones, hertz * rng.triangular(0.6, 1.7, 0.9), rng)
        for phrase in phrases
    ]
    waves = _run_festival(voice, "", [prosody.segments(plan) for plan in plans])
    return [
        tidy(wave * prosody.loudness(plan, len(wave)), RATE)
        for plan, wave in zip(plans, waves, strict=True)
    ]


def _run_festival(voice: str, settings: str, utterances: Sequence[str]) -> list[Samples]:
    with tempfile.TemporaryDirectory() as folder:
        script = [f"(voice_{voice})", settings] + [
            f'(utt.save.wave (utt.synth (Utterance {utterance})) "{folder}/{index}.wav" \'riff)'
            for index, utterance in enumerate(utterances)
        ]
        Path(folder, "say.scm").write_text("\n".join(script), "latin-1")
        command = ["festival", "--heap", "1000000", "-b", f"{folder}/say.scm"]
        subprocess.run(command, check=True, capture_output=True)
        waves = [wavfile.read(f"{folder}/{index}.wav") for index in range(len(utterances))]
    return [resample_poly(samples.astype(np.float32), RATE, rate) for rate, samples in waves]


@functools.cache
def _piper_model(path: str) -> tuple[onnxruntime.InferenceSession, dict[str, list[int]]]:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    model = hf_hub_download("rhasspy/piper-voices", f"{path}.onnx")
    config = Path(hf_hub_download("rhasspy/piper-voices", f"{path}.onnx.json")).read_bytes()
    return onnxruntime.InferenceSession(model, options), json.loads(config)["phoneme_id_map"]


def _english_phonemes(word: str, sounds: dict[str, str]) -> str:
    word = re.sub("([aeiouyäö])", r"ˈ\1", word, count=1)
    word = re.sub(r"([aeiouyäö])\1", r"\1ː", word).replace("nk", "ŋk").replace("ng", "ŋ")
    word = re.sub("(?<=[aeouäö])i", "ɪ", re.sub("(?<=[aeoäö])[uy]", "ʊ", word))
    return "".join(sounds.get(letter, letter) for letter in word)


def piper(path: str, phrases: Sequence[str], rng: random.Random) -> list[Samples]:
    session, numbers = _piper_model(path)
    spoken = []
    for phrase in phrases:
        sounds = {letter: rng.choice(choices) for letter, choices in _ENGLISH_SOUNDS.items()}
        words = (_english_phonemes(word, sounds) for word in as_spoken(phrase).split())
        phonemes = "^" + " ".join(words) + rng.choice("..,?!")
        ids = [n for phoneme in phonemes for n in (*numbers[phoneme], 0)] + numbers["$"]
        scales = [rng.uniform(0.4, 0.8), rng.uniform(0.85, 1.3), rng.uniform(0.4, 0.9)]
        feed = {
            "input": np.array([ids]),
            "input_lengths": np.array([len(ids)]),
            "scales": np.array(scales, np.float32),
        }
        spoken.append(tidy(session.run(None, feed)[0].ravel(), 22050))
    return spoken


def blended_kokoro(phrases: Sequence[str], rng: random.Random) -> list[Samples]:
    style, pace = kokoro.blended_voice(rng), rng.uniform(1.0, 1.3)
    return [tidy(kokoro.say(phrase, style, pace), kokoro.RATE) for phrase in phrases]


ENGINES: dict[str, Engine] = {
    "kokoro": blended_kokoro,
    "kokoro-digits": blended_kokoro,
    "espeak": espeak,
    "lj": functools.partial(festival, "suo_fi_lj_diphone"),
    "lj-timed": functools.partial(diphones, "suo_fi_lj_diphone", prosody.FINNISH, 160),
    "dita": functools.partial(diphones, "czech_dita", prosody.CZECH, 190),
    "krb": functools.partial(diphones, "czech_krb", prosody.CZECH, 220),
    "machac": functools.partial(diphones, "czech_machac", prosody.CZECH, 105),
    "ph": functools.partial(diphones, "czech_ph", prosody.CZECH, 105),
    "lp": functools.partial(diphones, "lp_diphone", prosody.ITALIAN, 190),
    "pc": functools.partial(diphones, "pc_diphone", prosody.ITALIAN, 110),
    "kal": functools.partial(diphones, "kal_diphone", prosody.ENGLISH, 105),
    "ked": functools.partial(diphones, "ked_diphone", prosody.ENGLISH, 105),
    "john": functools.partial(piper, "en/en_US/john/medium/en_US-john-medium"),
    "ljspeech": functools.partial(piper, "en/en_US/ljspeech/medium/en_US-ljspeech-medium"),
    # Never trained on.
    "cori": functools.partial(piper, "en/en_GB/cori/high/en_GB-cori-high"),
    "mv": functools.partial(festival, "hy_fi_mv_diphone"),
}
