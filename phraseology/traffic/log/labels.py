"""Who a log says is talking, and on which talk group."""

import itertools
import re
from collections import Counter
from typing import NamedTuple

from phraseology.errors import CallSignError
from phraseology.signs import default_grammar, parse
from phraseology.signs.reading.reader import reader_for
from phraseology.traffic.conversation import Conversation
from phraseology.traffic.log import plain
from phraseology.traffic.log.line import Record
from phraseology.traffic.mention import Mention
from phraseology.traffic.message import DISPATCH
from phraseology.traffic.register import Register
from phraseology.traffic.register.sheets import codes

_DISPATCH = re.compile(
    r"(?:[A-ZÅÄÖ][a-zåäö]+n )?"  # Porin hätäkeskus
    r"(?i:hätäkeskus(?:päivystäjä)?|häke|hk|nödcentral(?:en)?|dispatch(?:er)?)"
    r"(?: [A-ZÅÄÖ][a-zåäö]+| [0-9])?"
)
_COLON_LABEL = re.compile(
    r"\s*(?:[-*•] )?\**(\w[^:,;!?*\t]{0,60}?)[\s*]{0,20}(?::\**(?:\s+|$)|\t\s*(?=\S))"
)
_BRACKET_LABEL = re.compile(r"\s*[\[<(]\s*([^\[\]<>()]{1,60}?)\s{0,20}[\]>)]:?\s*")
_ADDRESSEE = re.compile(r"\s*(?:-+>|=>|→|>| [-–] )\s*")
_PAUSE = re.compile(r"[,;]| [-–] ")
_REMARK = re.compile(r"\s*\(([^()]*)\)$")
_NUMBERED_VOICE = re.compile(r"(?:puhuja|speaker|talare|ääni|voice|spk)[ _-]?\w{1,3}", re.I)
_TALK_GROUP = re.compile(
    r"(?:puheryhmä|kanava|talk ?group|channel|talgrupp|kanal|tg|ch|pr)[ _:-]*\d.*|.*puheryhmä.*",
    re.IGNORECASE,
)
_AREA_AND_NAME = re.compile(r"[A-Z]{2,3} [A-ZÅÄÖ]{2,}(?: ?[0-9]{1,2})?")
_MOST_WORDS_IN_A_NAME = 3


class Parties:
    """Tells a log's labels apart, each different one once."""

    def __init__(self, register: Register | None) -> None:
        self.register = register
        self.grammar = register.grammar if register else default_grammar()
        self._known: dict[str, str | None] = {}

    def speaker(self, label: str) -> str | None:
        """The call sign that a label stands for, DISPATCH, or the label itself."""
        label = " ".join(label.strip(" :").split())
        if not any(map(str.isalnum, label)):
            return None
        return self.party(label) or label

    def party(self, label: str) -> str | None:
        """As `speaker`, but None unless the label is some form of a call sign, or dispatch."""
        if label not in self._known:
            sender = _ADDRESSEE.split(label, maxsplit=1)[0]
            remark = _REMARK.search(sender)
            names = [sender[: remark.start()], remark[1]] if remark else [sender]
            self._known[label] = next(filter(None, map(self._identify, names)), None)
        return self._known[label]

    def is_name(self, label: str) -> bool:
        """Whether it can be a person or a role, and holds no talk that would be lost."""
        words = label.split()
        if not 0 < len(words) <= _MOST_WORDS_IN_A_NAME or not label[0].isalpha():
            return False
        if _NUMBERED_VOICE.fullmatch(label):
            return True
        is_capitalised = len(words) == 1 or all(not word[0].islower() for word in words)
        return is_capitalised and "," not in label and not self._holds_code(label)

    def is_talk_group(self, label: str) -> bool:
        """Such as "PI PEL 1" or "Kanava 2"."""
        if _NUMBERED_VOICE.fullmatch(label) or len(label) > 30 or self.party(label):
            return False
        if _AREA_AND_NAME.fullmatch(label):
            return True
        has_parts = len(re.split(r"[ _-]|(?<=\D)(?=\d)", label)) > 1
        is_code_like = has_parts and label.partition(" ")[0].isupper() and "," not in label
        return bool(_TALK_GROUP.fullmatch(label)) or (is_code_like and not self._holds_code(label))

    def mentions(self, text: str) -> list[Mention]:
        """The call signs in a text, were it the first transmission."""
        return Conversation(self.register).read(text)

    def calls_someone(self, line: str) -> bool:
        """Whether a line that could be a title holds a call sign, or opens as a call does."""
        label, _, value = line.partition(": ")
        if _AREA_AND_NAME.fullmatch(value.strip()):  # Puheryhmä: PI PEL 1
            line = label
        return bool(self.mentions(line) or self.party(_PAUSE.split(line.strip(), maxsplit=1)[0]))

    def _holds_code(self, label: str) -> bool:
        return bool(codes.scan(label, self.grammar))

    def _identify(self, label: str) -> str | None:
        if len(label) > 60:
            return None
        if _DISPATCH.fullmatch(label):
            return DISPATCH
        try:
            sign = self.register.parse(label) if self.register else parse(label)
        except CallSignError:
            return self._complete(label)
        # Without its spaces, the talk group "RPI PEL 1" would be an ID.
        return None if _AREA_AND_NAME.fullmatch(label) and label != sign.id else sign.id

    def _complete(self, label: str) -> str | None:
        """A short form: the one registered unit that it fits, or else itself."""
        found = reader_for(self.grammar).whole(label)
        readings = [reading for reading in found if not reading.loose]
        if not any(map(str.isdigit, label)) and len(label.split()) < 2:
            return None
        if not readings or _AREA_AND_NAME.fullmatch(label):
            return None
        register = self.register
        fitting = {sign.id for r in readings for sign in register.fitting(r)} if register else set()
        return fitting.pop() if len(fitting) == 1 else label


class _Label(NamedTuple):
    record: Record
    speaker: str
    group: str
    end: int


def take_labels(records: list[Record], parties: Parties) -> None:
    """Move each "RPI101:" from the text to the speaker, if the log is one that has labels.

    Typed talk such as "RPI101: siirry taakse" names the unit that is called, and an alarm
    message has lines such as "Osoite: Koivutie 1", so one line alone proves nothing.
    """
    unlabelled = [record for record in records if record.speaker is None]
    _take_chat_headings(unlabelled, parties)
    spoken = [record for record in unlabelled if record.speaker is None and record.text.strip()]
    labels = [label for record in spoken if (label := _label_of(record, parties))]
    counts = Counter(label.speaker for label in labels if label.speaker)
    is_the_rule = len(labels) > 1 and 2 * len(labels) >= len(spoken)
    has_party = any(parties.party(speaker) for speaker in counts)
    has_names = is_the_rule and (has_party or max(counts.values(), default=0) > 1)
    for record, speaker, group, end in labels:
        if not speaker:
            is_label = is_the_rule
        elif parties.party(speaker):
            is_label = is_the_rule or (bool(record.stamp) and 3 * len(labels) >= len(spoken))
        else:
            is_timed = is_the_rule and bool(record.stamp)
            is_label = has_names or is_timed or bool(_NUMBERED_VOICE.fullmatch(speaker))
        if is_label:
            record.speaker, record.group = speaker or None, record.group or group
            record.skip(end)


def _take_chat_headings(records: list[Record], parties: Parties) -> None:
    """Lines that give the speaker before the time."""
    untimed = [record for record in records if not record.stamp]
    found = [(record, *parts) for record in untimed if (parts := plain.label_and_time(record.text))]
    found = [one for one in found if parties.party(one[1]) or parties.is_name(one[1])]
    # "RPI101 10:05" heads the talk on the next line. With none there, it is talk itself.
    headings = {id(one[0]) for one in found}
    has_talk_below = {id(a) for a, b in itertools.pairwise(records) if id(b) not in headings}
    found = [one for one in found if one[3] < len(one[0].text) or id(one[0]) in has_talk_below]
    if len(found) > 1 and 3 * len(found) >= len(records):
        for record, label, stamp, end in found:
            record.speaker, record.stamp = label, stamp
            record.skip(end)


def _label_of(record: Record, parties: Parties) -> _Label | None:
    text, group, end = record.text, "", 0
    while bracketed := _BRACKET_LABEL.match(text, end):
        label = bracketed[1]
        if parties.party(label) or _NUMBERED_VOICE.fullmatch(label):
            return _Label(record, label, group, bracketed.end())
        if group or not parties.is_talk_group(label):
            break
        group, end = label, bracketed.end()
    while colon := _COLON_LABEL.match(text, end):
        label = " ".join(colon[1].split())
        if parties.party(label):
            return _Label(record, label, group, colon.end())
        if group or not parties.is_talk_group(label):
            group, label = _without_group(label, group, parties)
            if parties.party(label) or parties.is_name(label):
                return _Label(record, label, group, colon.end())
            break
        group, end = label, colon.end()
    return _Label(record, "", group, end) if group else None


def _without_group(label: str, group: str, parties: Parties) -> tuple[str, str]:
    """The talk group and the speaker in "PI PEL 1 RPI101"."""
    found = codes.scan(label, parties.grammar)
    before = label[: found[-1].start].strip(" /|-") if found else ""
    if before and not group and parties.is_talk_group(before):
        return before, label[found[-1].start :]
    return group, label
