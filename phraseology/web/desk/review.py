"""A transcript with its corrections applied, and the findings of `check` on the result."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from phraseology.listening import Transmission
from phraseology.signs import Reason
from phraseology.traffic import Checker, Finding, Mention, Register
from phraseology.web.desk.store import Corrections

_CORRECTED = Reason("corrected")
_UNCLEAR = Reason("unclear-audio")


@dataclass(frozen=True)
class Row:
    """`settled` has a place for each mention heard or added, and None for one struck out."""

    number: int
    heard: Transmission
    settled: dict[int, Mention | None]
    corrected: frozenset[int]
    findings: list[Finding]

    @property
    def transmission(self) -> Transmission:
        return replace(self.heard, mentions=tuple(filter(None, self.settled.values())))

    def to_json(self, lang: str) -> dict[str, Any]:
        return self.heard.to_json() | {
            "number": self.number,
            "mentions": [self._mention_json(index, lang) for index in self.settled],
            "findings": [
                finding.to_json() | {"problem": finding.reason.text(lang)}
                for finding in self.findings
            ],
        }

    def _mention_json(self, index: int, lang: str) -> dict[str, Any]:
        heard = self.heard.mentions[index] if 0 <= index < len(self.heard.mentions) else None
        mention = self.settled[index]
        struck_out = {"id": None, "unit": None, "status": "removed", "text": heard and heard.text}
        fields = (
            mention.to_json() | {"reason": mention.reason.text(lang)} if mention else struck_out
        )
        # What was heard comes first, so that a key keeps its meaning while the rows are reviewed.
        offered: list[str | None] = []
        if heard:
            offered += (heard.id, *heard.candidates)
        if mention:
            offered += mention.candidates
        choices = dict.fromkeys(filter(None, offered))
        return fields | {
            "index": index,
            "corrected": index in self.corrected,
            "choices": [*choices],
        }


def review(
    transmissions: Iterable[Transmission],
    corrections: Corrections,
    register: Register | None,
    edition: int,
) -> Iterator[Row]:
    """Follow each talk group again, so that a correction also reaches the short forms after it."""
    checkers: dict[int | None, Checker] = defaultdict(lambda: Checker(register, edition=edition))
    corrected_channels = set()
    for number, heard in enumerate(transmissions):
        checker, own = checkers[heard.channel], corrections.get(number, {})
        reread = checker.conversation.read(heard.text, heard.start)
        settled: dict[int, Mention | None] = {
            index: _followed(mention, reread, heard.channel in corrected_channels)
            for index, mention in enumerate(heard.mentions)
        }
        for index, id in own.items():
            added = Mention(None, None, "", "ambiguous", start=heard.start, end=heard.end)
            settled[index] = _settled(settled.get(index) or added, id, register) if id else None
            corrected_channels.add(heard.channel)
        settled = dict(sorted(settled.items()))
        findings = checker.review(heard.text, filter(None, settled.values()), heard.start)
        yield Row(number, heard, settled, frozenset(own), findings)


def _followed(mention: Mention, reread: list[Mention], may_change: bool) -> Mention:
    """The stored mention with its wording. Doubt about the audio stays until it is settled."""
    fresh = next((other for other in reread if other.text == mention.text), None)
    if fresh is None:
        return mention
    reread.remove(fresh)
    if mention.reason == _UNCLEAR:
        return mention
    if may_change:
        return replace(fresh, start=mention.start, end=mention.end, confidence=mention.confidence)
    return replace(mention, wording=fresh.wording)


def _settled(mention: Mention, id: str, register: Register | None) -> Mention:
    unit = register.get(id) if register else None
    # Words that turned out to mean another unit were misheard, so they are no ground for findings.
    heard_right = id == mention.id or (mention.id is None and id in mention.candidates)
    return replace(
        mention,
        id=id,
        unit=unit.id if unit else None,
        status="unregistered" if register and not unit else "match",
        candidates=(),
        reason=_CORRECTED,
        confidence=None,
        wording=mention.wording if heard_right else None,
    )
