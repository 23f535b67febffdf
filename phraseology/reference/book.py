"""The reference for one register."""

import threading
from collections.abc import Iterator

from phraseology.errors import AmbiguousCallSignError, CallSignError, LimitError
from phraseology.messages import local, msg
from phraseology.reference import glossary
from phraseology.reference.entries import Entry, entry_of
from phraseology.reference.fleet import example_fleet
from phraseology.reference.listings import Lister, Listing, Row
from phraseology.reference.search import Hit, Index, Record
from phraseology.reference.wording import Wording, cite
from phraseology.signs import CallSign, explain, lexicon
from phraseology.signs.parsing import MAX_ID_LENGTH
from phraseology.signs.speaking import Style, spoken_parts
from phraseology.signs.task_parsing import parse_code
from phraseology.signs.tasks import Task, notes_on, outcome_codes, task_codes, urgencies
from phraseology.traffic import Context, Register, resolve


class Reference:
    """Search, entries and lists. Safe to share among threads.

    `spoken` is the language on the radio; each method's `lang` is the reader's.

    >>> reference = Reference(Register(["RPI101", "RPI103"]))
    >>> [hit.id for hit in reference.search("säiliöauto")]
    ['RPI103', 'REP103']
    >>> [form.text for form in reference.entry("EPI121").forms]
    ['ensihoito Pirkanmaa yksi kaksi yksi', 'ensihoito yksi kaksi yksi', 'yksi kaksi yksi']
    """

    def __init__(
        self, register: Register | None = None, *, edition: int = 2021, spoken: str = "fi"
    ) -> None:
        self.register = register or example_fleet()
        self.edition = edition
        self.spoken = spoken
        self._style = Style(spoken, edition)
        self._listings: dict[str, list[Listing]] = {}
        self._index: Index | None = None
        self._lock = threading.RLock()

    def parse(self, text: str | CallSign) -> CallSign:
        return self.register.parse(text)

    def entry(
        self, sign: str | CallSign, context: Context | None = None, lang: str = "fi"
    ) -> Entry:
        """A call sign's parts and forms, with which of them the context allows and why."""
        return entry_of(self.parse(sign), self.register, context, self._style, lang)

    def listings(self, lang: str = "fi") -> list[Listing]:
        with self._lock:
            if lang not in self._listings:
                self._listings[lang] = list(Lister(self.register, self._style, lang).listings())
            return self._listings[lang]

    def search(self, query: str, lang: str = "fi", limit: int = 30) -> list[Hit]:
        """What an ID, marking, spoken form, task code or meaning can stand for, best first."""
        if len(query) > MAX_ID_LENGTH:
            raise LimitError(msg("A search has at most {limit} characters.", limit=MAX_ID_LENGTH))
        listings, named = self.listings(lang), self._named(query)
        records = self.index.find(query)
        if not records and not named:
            records = self.index.find_misspelt(query)
        hits = {("sign", sign.id): self._sign_hit(sign, lang) for sign in named[:limit]}
        code = parse_code(query, self.edition)
        if code and not query.strip().isdigit():
            # Its letter shows that a code is meant, and no unit that shares the number.
            hit = _code_hit(code.task, lang, code.urgency)
            hits = {("task", hit.id): hit, **hits}
        for record in _leaving_room(records, limit - len(hits)):
            if len(hits) >= limit:
                break
            hit = self._row_hit(listings, record, lang)
            hits.setdefault((hit.kind, hit.title if hit.kind == "word" else hit.id), hit)
        return list(hits.values())[:limit]

    def why_not(self, query: str, lang: str = "fi") -> str:
        """What to tell a reader whose search found nothing."""
        advice = Wording("reference", lang)("nothing-found")
        try:
            self.parse(query)
        except CallSignError as error:
            if any(map(str.isdigit, query)):
                return f"{local(error, lang)} {advice}"
        return advice

    @property
    def index(self) -> Index:
        with self._lock:
            if self._index is None:
                self._index = self._build_index()
            return self._index

    def _named(self, query: str) -> list[CallSign]:
        """The call signs that the query itself names, read by the grammar."""
        try:
            return [self.parse(query)]
        except AmbiguousCallSignError as error:
            ids = error.readings
        except CallSignError:
            mentions = resolve(" ".join(query.split()), self.register)
            ids = [id for m in mentions for id in ((m.id,) if m.id else m.candidates)]
        return [self.parse(id) for id in ids]

    def _build_index(self) -> Index:
        index = Index(self.register.grammar)
        for at, versions in enumerate(zip(*map(self.listings, lexicon.LANGUAGES), strict=True)):
            for place, rows in enumerate(zip(*(v.rows for v in versions), strict=True)):
                row, texts = rows[0], [row.meaning for row in rows]
                if versions[0].is_sign(row):
                    index.add(at, place, [row.code], (*texts, *self._sign_terms(row)))
                elif versions[0].key == "tasks":
                    index.add(at, place, [row.code, *texts], (), _with_urgency(row.code))
                elif versions[0].key == "glossary":
                    # Not by its explanation, which mentions much that the word is not about.
                    term = glossary.terms()[row.code]
                    index.add(at, place, term.names, (), term.forms)
                else:
                    index.add(at, place, [row.code, *row.spoken, *texts], ())
        return index

    def _sign_terms(self, row: Row) -> Iterator[str]:
        """More words by which a row is found, beside its code and meaning."""
        sign = self.parse(row.example)
        told = explain(sign, edition=self.edition)
        yield from told.kind
        if row.code == sign.id:
            yield from (sign.marking or "", *row.spoken)
            yield from (text for part in told.parts for text in part.meaning)
            if unit := self.register.unit_of(sign):
                yield from unit.aliases
        elif not row.code.isdigit():
            yield " ".join(row.spoken)
        # People still use the older guide's names, such as "sammutusauto".
        if sign.sector == "R" and all(note.key != "editions-differ" for note in told.notes):
            yield from explain(sign, edition=min(lexicon.EDITIONS)).kind

    def _sign_hit(self, sign: CallSign, lang: str) -> Hit:
        told = explain(sign, edition=self.edition, lang=self.spoken)
        unit = self.register.unit_of(sign)
        detail = " · ".join(filter(None, (unit.name, unit.station))) if unit else ""
        spoken, source = spoken_parts(sign, self._style), cite(told.source, lang)
        ours = any(part.ours for part in told.parts)
        return Hit("sign", sign.id, told.kind.get(lang), spoken, detail, source, bool(unit), ours)

    def _row_hit(self, listings: list[Listing], record: Record, lang: str) -> Hit:
        listing = listings[record.listing]
        row = listing.rows[record.row]
        if listing.is_sign(row):
            return self._sign_hit(self.parse(row.example), lang)
        if listing.key == "tasks":
            return _code_hit(task_codes(self.edition)[row.code], lang)
        if listing.key == "outcomes":
            return _code_hit(outcome_codes()[row.code], lang)
        title = row.meaning or " ".join(row.spoken)
        return Hit("word", row.code, title, row.spoken, listing.title, row.source, ours=row.ours)


def _leaving_room(records: list[Record], room: int) -> Iterator[Record]:
    """Keep a third of the room for the guides' rows, however many of the user's units fit."""
    units_left = room - min(sum(record.listing > 0 for record in records), room // 3)
    for record in records:
        is_own_unit = record.listing == 0
        if is_own_unit:
            units_left -= 1
        if not is_own_unit or units_left >= 0:
            yield record


def _code_hit(task: Task, lang: str, urgency: str = "") -> Hit:
    notes = [note.text(lang) for note in notes_on(task)]
    if task.response:
        notes.insert(0, Wording("reference", lang)("response", units=", ".join(task.response)))
    if urgency:
        notes.insert(0, f"{urgency}: {urgencies()[urgency].meaning(task).get(lang)}.")
    return Hit("task", task.code, task.title, (), " ".join(notes), cite(task.citation, lang))


def _with_urgency(code: str) -> Iterator[str]:
    """The ways to give a task code with its letter: 704B, B704 and 704 Bertta."""
    for letter in urgencies():
        word = lexicon.built_in_lists()["letter"][letter].fi
        yield from (code + letter, letter + code, f"{code} {word}")
