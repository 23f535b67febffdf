"""One unit's part of a script as questions. What the others say in between is heard as cues."""

from collections.abc import Iterator
from dataclasses import replace

from phraseology.drills.grade import wording_in
from phraseology.drills.grading_ids import IdKey
from phraseology.drills.grading_messages import MessageKey, SilenceKey
from phraseology.drills.levels import Level
from phraseology.drills.question import Cue, Key, Question
from phraseology.drills.reports import fact_told
from phraseology.drills.scenarios.casting import Cast
from phraseology.drills.scenarios.scenario import DISPATCH, EVERYONE, Scenario, in_language
from phraseology.drills.scenarios.script import Line, asking_to_repeat, write_script
from phraseology.drills.situations import facts, short_kind
from phraseology.errors import PhraseologyError
from phraseology.messages import msg
from phraseology.traffic import Context, Register

_MOST_SILENCES = 2  # so that keeping quiet is no way to pass
_GARBLED_SNR_DB = 0.0
_LETTERS_THROUGH = 3  # of every other word in a garbled message
_PLAIN_REPORTS = {"matkalla": "ask-acknowledge", "vapaa": "ask-free"}


def cue_for(line: Line, cast: Cast, level: Level, lang: str, spoken: str) -> Cue:
    speaker = line.turn.speaker
    name = wording_in(lang)("dispatch-centre") if speaker == DISPATCH else cast.signs[speaker].id
    voice = [DISPATCH, *cast.signs].index(speaker)
    return Cue(name, line.text, line.parts, spoken, voice, level.speed, level.snr_db)


class Part:
    """The learner's part. `role` is the key of a unit, or None for the scenario's first."""

    def __init__(
        self,
        scenario: Scenario,
        cast: Cast,
        role: str | None,
        register: Register,
        level: Level,
        lang: str,
        spoken: str,
        sound: bool,
    ) -> None:
        roles = [playable.key for playable in scenario.playable]
        if role and role not in roles:
            raise PhraseologyError(
                msg(
                    "The scenario has no part {role!r}. Choose one of {roles}.",
                    role=role,
                    roles=", ".join(roles),
                )
            )
        self._role = role or roles[0]
        self._learner = cast.signs[self._role]
        self._cast = cast
        self._register = register
        self._level = level
        self._wording = wording_in(lang)
        self._spoken = spoken
        self._sound = sound
        self._lines = write_script(scenario, cast, spoken)
        self._unheard = {unit.key for unit in scenario.units if unit.joins_later}
        self._cues: list[Cue] = []

    def questions(self) -> Iterator[Question]:
        silences = 0
        for line in self._lines:
            turn = line.turn
            if turn.speaker == self._role:
                yield self._speak(line)
                continue
            cue = cue_for(line, self._cast, self._level, self._wording.lang, self._spoken)
            if turn.garbled and turn.to == self._role:
                self._cues.append(_garbled(cue, line))
                yield self._speak(asking_to_repeat(line, self._learner, self._spoken))
            self._cues.append(cue)
            calls_another = turn.to not in ("", EVERYONE, DISPATCH, self._role)
            if calls_another and turn.speaker in self._unheard:
                yield self._identify(line)
            elif calls_another and not turn.has_message and silences < _MOST_SILENCES:
                silences += 1
                key = SilenceKey(self._learner, self._cast.signs[turn.to])
                yield self._react(key, line.context)
            self._unheard.discard(turn.speaker)

    def _speak(self, line: Line) -> Question:
        key = MessageKey(
            line.signs,
            line.context,
            self._spoken,
            line.report,
            line.text,
            line.parts,
            answered=None if line.turn.to else self._cast.signs.get(line.to),
            calls_dispatch=line.turn.to == DISPATCH,
            continues=line.continues,
        )
        if not (line.turn.to or line.turn.has_message):
            return self._react(key, line.context)
        shown = ", ".join(sign.id for sign in line.signs)
        return self._question(self._prompt(line), key, self._told(line.context), shown)

    def _react(self, key: Key, context: Context) -> Question:
        """A call to answer, one to leave and a garbled one all look the same."""
        told = self._told(Context(context.others, context.established or context.inside_unit))
        question = self._question(self._wording("ask-react"), key, told, self._learner.id)
        return replace(question, may_be_silent=True)

    def _identify(self, line: Line) -> Question:
        self._cues[-1] = replace(self._cues[-1], speaker="?", hidden=self._sound)
        key = IdKey(line.signs[-1], line.call[-1], self._register)
        return replace(self._question(self._wording("ask-who"), key, (), ""), answer_with="id")

    def _prompt(self, line: Line) -> str:
        wording, turn = self._wording, line.turn
        if turn.read_back:
            return wording("ask-read-back")
        told = [fact_told(kind, value, wording) for kind, value in line.report.facts]
        if line.report.address:
            told.append(wording("told-address", address=line.report.address))
        if turn.say:
            told.append(wording("told-words", words=in_language(turn.say, self._spoken)))
        content = ", ".join(told)
        if turn.to == DISPATCH and len(told) == 1 and turn.status in _PLAIN_REPORTS:
            return wording(_PLAIN_REPORTS[turn.status])
        if turn.to == DISPATCH:
            return wording("ask-tell-dispatch" if told else "ask-call-dispatch", content=content)
        if turn.to == EVERYONE:
            return wording("ask-tell-everyone", content=content or self._learner.id)
        if turn.to:
            return wording("ask-tell" if told else "ask-call", id=line.signs[0].id, content=content)
        return wording("ask-reply", content=content)

    def _told(self, context: Context) -> tuple[str, ...]:
        if context.to_dispatch:
            return (self._wording("to-dispatch"),)
        return facts(context, [self._learner], self._wording)

    def _question(self, prompt: str, key: Key, told: tuple[str, ...], shown: str) -> Question:
        wording, task, learner = self._wording, self._cast.task, self._learner
        situation = (
            wording("task", code=task.code, title=task.title),
            wording("you-are", id=learner.id, kind=short_kind(learner, wording.lang)),
            *told,
        )
        cues, self._cues = tuple(self._cues), []
        return Question(
            "incident", prompt, "words", key, shown, situation, cues=cues, level=self._level.number
        )


def _garbled(cue: Cue, line: Line) -> Cue:
    """The callee is heard, and then only scraps."""
    words = " ".join(part for phrase in (*line.call[1:], *line.message) for part in phrase).split()
    scraps = tuple(word[:_LETTERS_THROUGH] for word in words[1::2])
    text = " … ".join((" ".join(line.call[0]), *scraps)) + " …"
    parts = (*line.call[0], *scraps)
    return replace(cue, speaker="?", text=text, parts=parts, snr_db=_GARBLED_SNR_DB)
