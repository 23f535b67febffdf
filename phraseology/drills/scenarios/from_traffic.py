"""A first draft of a scenario from the transmissions of a real incident."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from phraseology.drills.calls import is_procedure
from phraseology.drills.scenarios.casting import split_task
from phraseology.drills.scenarios.reading import MAX_TURNS, MAX_UNITS, MAX_WORDS_LENGTH
from phraseology.drills.scenarios.scenario import DISPATCH, EVERYONE, Role, Scenario, Turn
from phraseology.signs import lexicon
from phraseology.signs.tasks import outcome_codes, task_codes
from phraseology.traffic import Fact, Mention, message


class Said(Protocol):
    """A transmission from audio, or a message from text."""

    @property
    def text(self) -> str: ...
    @property
    def speaker(self) -> str | None: ...
    @property
    def mentions(self) -> Sequence[Mention]: ...
    @property
    def facts(self) -> Sequence[Fact]: ...


class Draft(NamedTuple):
    """`left_out` counts the transmissions whose speaker is not known, or that did not fit."""

    scenario: Scenario
    left_out: int


def draft_from(title: str, traffic: Iterable[Said]) -> Draft:
    """The units keep their call signs. With no task code in the traffic, the author gives one."""
    keys = {message.DISPATCH: DISPATCH}
    turns: list[Turn] = []
    tasks, left_out = [], 0
    for said in traffic:
        parties = [m for m in said.mentions if m.party and m.id and m.status != "ambiguous"]
        ids = [id for id in (said.speaker, *(mention.id for mention in parties)) if id]
        is_full = len(turns) == MAX_TURNS or len(keys.keys() | ids) > MAX_UNITS + 1
        if not said.speaker or is_full:
            left_out += 1
            continue
        for id in ids:
            keys.setdefault(id, f"unit-{len(keys)}")
        callees = [keys[m.id] for m in parties if m.id and m.id != said.speaker]
        speaker = keys[said.speaker]
        turns.append(_turn(said, speaker, _addressee(said, speaker, callees, turns)))
        tasks += [fact.value for fact in said.facts if fact.kind == "task"]
    units = tuple(Role(key, id=id) for id, key in keys.items() if key != DISPATCH)
    known = [code for code in tasks if split_task(code)[0] in task_codes()]
    return Draft(
        Scenario(title[:MAX_WORDS_LENGTH], tuple(known[:1]), units, tuple(turns)), left_out
    )


def _addressee(said: Said, speaker: str, callees: list[str], earlier: list[Turn]) -> str:
    if len(callees) > 1:
        return EVERYONE
    if callees:
        return callees[0]
    words = set(re.findall(r"\w+", said.text.lower()))
    if speaker != DISPATCH and words & lexicon.words("dispatch"):
        return DISPATCH
    is_reply = earlier and earlier[-1].speaker != speaker
    return "" if is_reply else EVERYONE


def _turn(said: Said, speaker: str, to: str) -> Turn:
    facts = {fact.kind: fact.value for fact in reversed(said.facts)}
    status, outcome = facts.get("status", ""), facts.get("outcome", "")
    return Turn(
        speaker,
        to,
        status=status if status in lexicon.table("drills")["statuses"] else "",
        task="task" in facts,
        strength="strength" in facts,
        outcome=outcome if outcome in outcome_codes() else "",
        say=_other_words(said),
    )


def _other_words(said: Said) -> str:
    """What is left when the call, the facts and the words that only lead up to them are gone."""
    text = said.text.replace("…", ",")
    for spoken in [m.text for m in said.mentions if m.party] + [fact.text for fact in said.facts]:
        text = text.replace(spoken, ",", 1)
    nouns = lexicon.table("talk")["nouns"]
    cues = {*nouns["task"], *nouns["strength"]}
    clauses = (clause.strip(" .") for clause in text.split(","))
    kept = [c for c in clauses if not all(is_procedure(w) or w.lower() in cues for w in c.split())]
    return ", ".join(kept)[:MAX_WORDS_LENGTH]
