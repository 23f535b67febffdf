"""A published CTC model as the recogniser, run through transformers."""

import contextlib
import sys
from pathlib import Path
from typing import Any

from phraseology.audio import RATE, Samples
from phraseology.errors import ModelError
from phraseology.files import StrPath
from phraseology.listening.recognisers.base import Hypothesis
from phraseology.listening.recognisers.ctc.vocabulary import (
    LANGUAGE_CODES,
    TOKENIZER_FILES,
    VOCABULARY,
    read_vocabulary,
)
from phraseology.listening.recognisers.letters import Letters, may_hold_speech, refuse_unusable
from phraseology.listening.recognisers.search.wordings import wordings
from phraseology.messages import msg, tr
from phraseology.signs import Grammar


class CtcRecogniser:
    """Recognises `lang` with a model that emits letters, such as a fine-tuned wav2vec 2.0.

    `model` is a folder, or a name on huggingface.co that is fetched once. Code that comes with a
    model is never run. With `threads` at 0, the model uses every core.
    """

    def __init__(self, model: StrPath, lang: str = "fi", *, threads: int = 0) -> None:
        try:
            import torch
            import transformers
        except ImportError as error:
            raise ModelError(
                msg(
                    "PyTorch or transformers is not installed. In the project's folder, run: pip "
                    'install ".[ctc]"'
                )
            ) from error
        if threads:
            torch.set_num_threads(threads)
        logging: Any = transformers.logging  # It has no type annotations.
        logging.set_verbosity_error()
        logging.disable_progress_bar()
        self._torch = torch
        name = str(model)
        # The vocabulary comes first: it shows a model of the wrong kind before a large download.
        self._vocabulary = read_vocabulary(_folder(name), lang, name)
        adapter = {"target_lang": LANGUAGE_CODES[lang], "ignore_mismatched_sizes": True}
        options = adapter if self._vocabulary.is_one_of_many else {}
        self._extractor = _load(transformers.AutoFeatureExtractor, name)
        self._model = _load(transformers.AutoModelForCTC, name, **options).float().eval()
        if self._extractor.sampling_rate != RATE:
            raise ModelError(
                msg("The model {name} does not take audio at {rate} Hz.", name=name, rate=RATE)
            )

    def recognise(self, samples: Samples, grammar: Grammar) -> list[Hypothesis]:
        return wordings(self.letters(samples), grammar)

    def letters(self, samples: Samples) -> Letters:
        alphabet = self._vocabulary.alphabet
        if not may_hold_speech(samples):
            return Letters.none(alphabet)
        refuse_unusable(samples)
        inputs = self._extractor(samples, sampling_rate=RATE, return_tensors="pt")
        with self._torch.inference_mode():
            scores = self._model(**inputs).logits[0].numpy()
        frame_seconds = len(samples) / RATE / len(scores)
        return Letters.of(self._vocabulary.probabilities(scores), alphabet, frame_seconds)


def _folder(name: str) -> Path:
    """Where the model's vocabulary is. One that is here already is used without a network."""
    from huggingface_hub import hf_hub_download, try_to_load_from_cache
    from huggingface_hub.errors import EntryNotFoundError

    if Path(name).is_dir():
        return Path(name)
    try:
        if isinstance(kept := try_to_load_from_cache(name, VOCABULARY), str):
            return Path(kept).parent
        print(
            tr("Fetching the speech model {name}. This is done only once.", name=name),
            file=sys.stderr,
        )
        for file in TOKENIZER_FILES:
            with contextlib.suppress(EntryNotFoundError):
                hf_hub_download(name, file)
        return Path(hf_hub_download(name, VOCABULARY)).parent
    except Exception as error:  # Its errors differ between releases and share no base class.
        raise ModelError(
            msg(
                "{name} is neither a folder nor a CTC model that could be fetched from "
                "huggingface.co. Check the name and the network.",
                name=name,
            )
        ) from error


def _load(kind: Any, name: str, **options: object) -> Any:
    options["trust_remote_code"] = False
    try:
        with contextlib.suppress(OSError):
            return kind.from_pretrained(name, local_files_only=True, **options)
        return kind.from_pretrained(name, **options)
    except Exception as error:  # The cause may lie in any of several libraries.
        cause = str(error).partition("\n")[0]
        raise ModelError(
            msg("Cannot load {name} as a CTC model: {cause}", name=name, cause=cause)
        ) from error
