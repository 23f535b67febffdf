"""A round of a drill as lines in a terminal, or as JSON lines for another program."""

import contextlib
import sys
import time
from dataclasses import asdict
from functools import cached_property
from typing import TYPE_CHECKING

from phraseology.cli import options
from phraseology.drills import DRILLS, Grade, Question, Session, describe
from phraseology.drills.grade import wording_in
from phraseology.errors import AudioError, LimitError, ModelError
from phraseology.messages import msg

if TYPE_CHECKING:
    from phraseology.listening import Transcriber

_LETTERS = "abcd"
_SIGNS = {"right": "✓", "wrong": "✗", "again": "…"}


class _Quit(Exception):
    """The learner has had enough."""


class Terminal:
    def __init__(self, lang: str, as_json: bool) -> None:
        self.sound = False
        self._wording = wording_in(lang)
        self._as_json = as_json

    def pick_drill(self) -> str | None:
        picks = {str(at): drill for at, drill in enumerate(DRILLS, 1)}
        for key, drill in picks.items():
            self._tell("  {}  {}: {}".format(key, *describe(drill, self._wording.lang)))
        with contextlib.suppress(_Quit):
            while True:
                line = self._read(f"{self._wording('pick-drill')} (1-{len(picks)}): ").lower()
                if line in picks or line in DRILLS:
                    return picks.get(line, line)
        return None

    def find_loudspeaker(self) -> None:
        self.sound = _has_device("loudspeaker")
        if not self.sound:
            options.warn(self._wording("no-loudspeaker"))

    def run(self, session: Session) -> None:
        wording = self._wording
        aloud = session.drill in ("say", "shortest", "incident") and session.spoken == "fi"
        aloud = aloud and _has_device("microphone")
        keys = {"keys": True, "keys-sound": self.sound, "keys-microphone": aloud}
        keys["keys-silence"] = session.drill == "incident"
        self._tell(describe(session.drill, wording.lang)[0])
        self._tell("  ".join(wording(key) for key, offered in keys.items() if offered))
        with contextlib.suppress(_Quit):
            known: tuple[str, ...] = ()
            while question := session.question:
                self._show(question, known)
                self._settle(session, question, aloud)
                known = question.situation[:2] if question.drill == "incident" else ()
        summary = session.summary()
        if self._as_json:
            options.print_json({"summary": asdict(summary)})
        self._tell(f"\n{summary.text}")
        if summary.missed:
            self._tell(wording("missed", units=", ".join(summary.missed)))

    def _show(self, question: Question, known: tuple[str, ...]) -> None:
        if self._as_json:
            options.print_json({"question": question.to_json()})
        self._tell(f"\n[{question.number}/{question.total}]")
        if question.drill == "incident":
            for cue in question.to_json()["cues"]:
                self._tell(f"  {cue['speaker']}: {cue['text']}")
        for fact in question.situation:
            if fact not in known:
                self._tell(fact)
        self._tell(question.prompt)
        if question.shown:
            self._tell(f"    {question.shown}")
        for letter, choice in zip(_LETTERS, question.choices, strict=False):
            self._tell(f"  {letter}) {choice}")

    def _settle(self, session: Session, question: Question, aloud: bool) -> None:
        """Take answers until one is graded."""
        self._play(question)
        started, replays = time.monotonic(), 0
        picks = dict(zip(_LETTERS, question.choices, strict=False))
        picks |= {str(at): choice for at, choice in enumerate(question.choices, 1)}
        while session.question is question:
            line = self._read("> ")
            key, seconds = line.lower(), time.monotonic() - started
            try:
                if key in ("", "s"):
                    replays += self._play(question, slow=key == "s")
                elif key == "m" and aloud and question.answer_with == "words":
                    self._give(self._listen(session, seconds, replays))
                else:
                    text = "" if key == "?" else picks.get(key, line)
                    self._give(session.answer(text, seconds=seconds, replays=replays))
            except (AudioError, LimitError, ModelError) as error:
                options.warn(str(error))

    def _listen(self, session: Session, seconds: float, replays: int) -> Grade:
        from phraseology.audio import record_utterance

        transcriber = self._transcriber
        self._tell(self._wording("speak-now"))
        samples = record_utterance()
        grade = session.answer_aloud(samples, transcriber, seconds=seconds, replays=replays)
        if grade.said:
            self._tell(self._wording("heard", said=grade.said))
        return grade

    @cached_property
    def _transcriber(self) -> "Transcriber":
        from phraseology.listening import Transcriber

        return Transcriber()

    def _give(self, grade: Grade) -> None:
        if self._as_json:
            options.print_json({"grade": asdict(grade)})
        for at, line in enumerate(grade.feedback):
            self._tell(f"{' ' if at else _SIGNS[grade.verdict]} {line}")
        if grade.verdict == "wrong":
            words = " ".join(grade.spoken)
            aside = "" if words == grade.expected.replace(",", "") else f" ({words})"
            self._tell(f"  {self._wording('answer-was', expected=grade.expected)}{aside}")

    def _play(self, question: Question, slow: bool = False) -> bool:
        if not (self.sound and question.cues):
            return False
        from phraseology.audio import play

        play(question.audio(slow))
        return True

    def _tell(self, text: str) -> None:
        if not self._as_json:
            print("\n".join(map(options.printable, text.split("\n"))))

    def _read(self, prompt: str) -> str:
        try:
            line = input("" if self._as_json else prompt).strip()
        except (EOFError, KeyboardInterrupt):
            raise _Quit from None
        except UnicodeDecodeError:
            options.warn(msg("That line is not in the terminal's encoding. Type it again."))
            return self._read(prompt)
        if not sys.stdin.isatty():
            self._tell(line)
        if line.lower() == "q":
            raise _Quit
        return line


def _has_device(kind: str) -> bool:
    from phraseology.audio.devices import has_device

    return has_device(kind)
