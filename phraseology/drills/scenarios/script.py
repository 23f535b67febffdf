"""A cast scenario as traffic. The rules of context give every call sign its form."""

from dataclasses import dataclass, replace

from phraseology.drills.free_words import keywords_in
from phraseology.drills.grade import wording_in
from phraseology.drills.reports import Report, fact_words
from phraseology.drills.scenarios.casting import Cast
from phraseology.drills.scenarios.scenario import (
    DISPATCH,
    EVERYONE,
    Role,
    Scenario,
    Turn,
    in_language,
)
from phraseology.signs import CallSign
from phraseology.traffic import Context, shortest_form

Phrase = tuple[str, ...]


@dataclass(frozen=True)
class Line:
    """A turn in words. `to` is who it is for, in a reply too, and `signs` those it names."""

    turn: Turn
    to: str
    signs: tuple[CallSign, ...]
    context: Context
    report: Report
    call: tuple[Phrase, ...]
    message: tuple[Phrase, ...]
    # The speaker has just been named in this exchange, and need not be again.
    continues: bool = False

    @property
    def text(self) -> str:
        return ", ".join(" ".join(phrase) for phrase in (*self.call, *self.message))

    @property
    def parts(self) -> Phrase:
        return tuple(part for phrase in (*self.call, *self.message) for part in phrase)


def write_script(scenario: Scenario, cast: Cast, spoken: str) -> list[Line]:
    writer = _Writer(scenario, cast, spoken)
    for turn in scenario.turns:
        writer.add(turn)
    return writer.lines


class _Writer:
    def __init__(self, scenario: Scenario, cast: Cast, spoken: str) -> None:
        self.lines: list[Line] = []
        self._cast = cast
        self._air = wording_in(spoken)
        self._alerted = [cast.signs[role.key] for role in scenario.units if _is_alerted(role, cast)]
        self._present = list(self._alerted)
        # Those who have given their long form to another unit.
        self._introduced: set[CallSign] = set()

    def add(self, turn: Turn) -> None:
        before = self.lines[-1] if self.lines else None
        to = turn.to or self.lines[-1].turn.speaker
        speaker, callee = self._cast.signs.get(turn.speaker), self._cast.signs.get(to)
        parties = [sign for sign in (callee, speaker) if sign]
        self._present += [sign for sign in parties if sign not in self._present]
        continues = not turn.to and before is not None and self._answers(before, turn)
        context = self._context(turn, to, parties, continues)
        signs = tuple(sign for sign in (callee if turn.to else None, speaker) if sign)
        report = self._report(turn)
        call = self._call(turn, signs, context)
        message = self._message(turn, report)
        self.lines.append(Line(turn, to, signs, context, report, call, message, continues))
        if speaker and to != DISPATCH and not context.inside_unit:
            self._introduced.add(speaker.unit)

    @staticmethod
    def _answers(before: Line, turn: Turn) -> bool:
        return not before.turn.to and before.to == turn.speaker

    def _context(self, turn: Turn, to: str, parties: list[CallSign], continues: bool) -> Context:
        speaker = self._cast.signs.get(turn.speaker)
        if len(parties) == 2 and parties[0].unit == parties[1].unit:
            return Context(parties, inside_unit=True, speaker=speaker)
        established = all(sign.unit in self._introduced for sign in parties)
        # STM §6: the answer belongs to the handshake.
        if not (turn.to or continues) and not self.lines[-1].context.established:
            established = established and self.lines[-1].to == EVERYONE
        to_dispatch = DISPATCH in (turn.speaker, to)
        return Context(self._present, established, to_dispatch, speaker=speaker)

    def _report(self, turn: Turn) -> Report:
        cast = self._cast
        facts = {
            "status": turn.status,
            "task": turn.task and cast.task.code + cast.urgency,
            "strength": turn.strength and cast.strengths.get(turn.speaker),
            "outcome": turn.outcome,
        }
        return Report(
            tuple((kind, value) for kind, value in facts.items() if value),
            cast.address if turn.address else None,
            keywords_in(in_language(turn.keywords, self._air.lang)),
        )

    def _call(
        self, turn: Turn, signs: tuple[CallSign, ...], context: Context
    ) -> tuple[Phrase, ...]:
        air = self._air
        dispatch = (air("air-dispatch"),)

        def words(sign: CallSign) -> Phrase:
            return shortest_form(sign, context, lang=air.lang).parts

        named = tuple(map(words, signs))
        if turn.speaker == DISPATCH and turn.to == EVERYONE:
            is_alert = not self.lines or turn.task
            if is_alert:
                return (dispatch, (air("air-alert"),), *map(words, self._alerted))
            return ((air("air-everyone"),), dispatch)
        if turn.speaker == DISPATCH:
            return (*named, dispatch)
        if turn.to == DISPATCH:
            return (dispatch, *named)
        return ((air("air-everyone"),), *named) if turn.to == EVERYONE else named

    def _message(self, turn: Turn, report: Report) -> tuple[Phrase, ...]:
        air, cast = self._air, self._cast
        phrases = [fact_words(kind, value, air) for kind, value in report.facts]
        is_alert = turn.speaker == DISPATCH and turn.task
        if is_alert and air.lang == "fi":
            phrases.append(cast.task.title.replace(":", ",").replace(";", ","))
        if turn.address:
            phrases += filter(None, (cast.town if is_alert else "", str(cast.address)))
        if turn.say:
            phrases.append(in_language(turn.say, air.lang))
        if not phrases and not turn.to:
            was_called = not self.lines[-1].turn.has_message and self.lines[-1].turn.to
            phrases.append(air("air-listening" if was_called else "air-roger"))
        return tuple((phrase,) for phrase in phrases)


def asking_to_repeat(line: Line, learner: CallSign, spoken: str) -> Line:
    """The reply to a garbled line. A bare "toista" will do."""
    air, context = wording_in(spoken), replace(line.context, speaker=learner)
    call = (shortest_form(learner, context, lang=spoken).parts,)
    turn, report = Turn(line.to), Report(asks_to_repeat=True)
    message = ((air("air-repeat"),),)
    return Line(turn, line.turn.speaker, (learner,), context, report, call, message, continues=True)


def _is_alerted(role: Role, cast: Cast) -> bool:
    is_crew = "role" in cast.signs[role.key].shape.slots
    return not role.joins_later and not is_crew
