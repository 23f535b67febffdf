"""A user's choices for transcribing, as plain values that can be sent to another process."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypedDict

from phraseology.audio import Samples
from phraseology.errors import ModelError
from phraseology.listening.recognisers.base import Recogniser
from phraseology.listening.recognisers.builtin.recogniser import LetterRecogniser
from phraseology.listening.recognisers.ctc.recogniser import CtcRecogniser
from phraseology.listening.recognisers.full_text import FullText
from phraseology.listening.recognisers.vosk import VoskRecogniser
from phraseology.messages import msg
from phraseology.traffic import Context, Register
from phraseology.traffic.conversation import FORGET_AFTER


class Arguments(TypedDict):
    """What `transcribe` and `follow` both take."""

    units: Register | None
    context: Context | None
    recogniser: Recogniser
    full_text: Callable[[Samples], str] | None
    pause: float | None
    forget_after: float


@dataclass(frozen=True)
class Settings:
    units: Register | None = None
    context: Context | None = None
    recogniser: str = "built-in"
    model: str | None = None
    head: str | None = None
    lang: str = "fi"
    full_text_model: str | None = None
    pause: float | None = None
    forget_after: float = FORGET_AFTER
    threads: int = 0
    fast: bool = False

    def load_recogniser(self, warn: Callable[[str], None]) -> Recogniser:
        if self.recogniser == "vosk":
            if not self.model:
                raise ModelError(msg("Name the folder of the Vosk model with --model."))
            return VoskRecogniser(self.model, self.lang, warn)
        if self.recogniser == "ctc":
            if not self.model:
                raise ModelError(msg("Give the name or the folder of the CTC model with --model."))
            return CtcRecogniser(self.model, self.lang, threads=self.threads)
        if self.lang != "fi":
            raise ModelError(
                msg(
                    "The built-in recogniser hears only Finnish. For Swedish or English, use "
                    "--recogniser ctc or --recogniser vosk, with --model."
                )
            )
        return LetterRecogniser(self.model, head=self.head, threads=self.threads, fast=self.fast)

    def load(self, warn: Callable[[str], None]) -> Arguments:
        """Load the models, fetching them if this is their first use."""
        name = self.full_text_model
        return Arguments(
            units=self.units,
            context=self.context,
            recogniser=self.load_recogniser(warn),
            full_text=FullText(name, self.lang, self.threads) if name else None,
            pause=self.pause,
            forget_after=self.forget_after,
        )
