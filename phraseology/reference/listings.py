"""The lists to browse: lexicons/reference.toml says which, and the grammar fills them."""

import contextlib
import functools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from phraseology.errors import CallSignError
from phraseology.messages import msg
from phraseology.reference import glossary
from phraseology.reference.fleet import example_fleet, on_air
from phraseology.reference.wording import Wording, cite
from phraseology.signs import CallSign, Reason, Text, explain, lexicon, meanings, parse, schema
from phraseology.signs.number_words import say_digits
from phraseology.signs.speaking import Style, spoken_parts
from phraseology.signs.tasks import Task, outcome_codes, task_codes, urgencies
from phraseology.traffic import Register


@dataclass(frozen=True)
class Row:
    """`spoken` holds words to say, and `example` an ID whose entry shows the row in use."""

    code: str
    spoken: tuple[str, ...]
    meaning: str
    source: str
    ours: bool = False
    example: str = ""


@dataclass(frozen=True)
class Listing:
    """`pattern` shows where in an ID the rows' codes stand, as in "EPI1_1"."""

    key: str
    title: str
    rows: tuple[Row, ...]
    pattern: str = ""

    def is_sign(self, row: Row) -> bool:
        """Whether the row stands for its example. Sectors and regions mean something alone."""
        return bool(row.example) and self.key not in ("sectors", "regions", "partners")


class ListingSpec(NamedTuple):
    """One of the listings in lexicons/reference.toml, which describes the keys."""

    title: tuple[str, str, str]
    lists: Sequence[str] = ()
    own_only: Sequence[str] = ()
    table: str = ""
    example: Sequence[str] = ()
    pattern: bool = False
    card: bool = False
    deck: bool = False
    silent: bool = False


@functools.cache
def listing_specs() -> Mapping[str, ListingSpec]:
    return {
        key: schema.load(ListingSpec, table, msg("reference.toml: the listing {key!r}", key=key))
        for key, table in lexicon.table("reference")["listings"].items()
    }


class Lister:
    """Makes the listings of one register in one language."""

    def __init__(self, register: Register, style: Style, lang: str) -> None:
        self._register = register
        self._grammar = register.grammar
        self._style = style
        self._lang = lang
        self._wording = Wording("reference", lang)

    def listings(self) -> Iterator[Listing]:
        register, wording = self._register, self._wording
        title = wording("example-units" if register is example_fleet() else "units")
        signs = {sign: unit for unit in register for sign in (unit.sign, on_air(unit.sign))}
        units = (self._sign_row(sign, unit.name, unit.station) for sign, unit in signs.items())
        yield Listing("units", title, tuple(units))
        examples = (parse(id, self._grammar) for id in lexicon.table("reference")["examples"])
        yield Listing("examples", wording("examples"), tuple(map(self._sign_row, examples)))
        for key, spec in listing_specs().items():
            title = Text.of(spec.title).get(self._lang)
            pattern = spec.example[0].format("_") if spec.pattern else ""
            yield Listing(key, title, tuple(self._rows(key, spec)), pattern)

    def _rows(self, key: str, spec: ListingSpec) -> Iterable[Row]:
        if spec.table:
            return self._types(spec.table.format(edition=self._style.edition), spec.example)
        if spec.lists:
            return (self._word_row(entry, spec.example) for entry in self._vocabulary(spec))
        if key == "tasks":
            return map(self._code_row, task_codes(self._style.edition).values())
        if key == "outcomes":
            return map(self._code_row, outcome_codes().values())
        made = {"digits": self._digits, "urgencies": self._urgencies, "glossary": self._glossary}
        return made[key]()

    def _vocabulary(self, spec: ListingSpec) -> Iterator[lexicon.Entry]:
        for title in spec.lists:
            mere_examples = lexicon.built_in_lists()[title] if title in spec.own_only else {}
            for code, entry in self._grammar.lists[title].items():
                if code not in mere_examples:
                    yield entry

    def _glossary(self) -> Iterator[Row]:
        for word, term in glossary.terms().items():
            yield Row(word, (), term.explanation(self._lang), cite(term.source, self._lang))

    def _sign_row(self, sign: CallSign, *details: str) -> Row:
        told = explain(sign, edition=self._style.edition, lang=self._style.lang)
        kind = told.kind.get(self._lang)
        meaning = " · ".join((kind, *(d for d in details if d.lower() not in kind.lower())))
        spoken, ours = spoken_parts(sign, self._style), any(part.ours for part in told.parts)
        return Row(sign.id, spoken, meaning, cite(told.source, self._lang), ours, sign.id)

    def _types(self, table: str, templates: Sequence[str]) -> Iterator[Row]:
        for digits, meaning in meanings.unit_types(table).items():
            source = cite(meanings.listed(table, digits).source, self._lang)
            sign = self._example(digits, templates)
            spoken = spoken_parts(sign, self._style) if sign else ()
            ours = self._style.lang != "fi"
            yield Row(digits, spoken, meaning.get(self._lang), source, ours, str(sign or ""))

    def _word_row(self, entry: lexicon.Entry, templates: Sequence[str]) -> Row:
        style, lang = self._style, self._lang
        said = entry.said(style.lang)
        if style.lang == "fi" and style.edition == 2011:
            said = entry.as_2011 or said
        meaning = entry.meaning.get(lang)
        remarks = ["" if meaning.lower() == said.lower() else meaning]
        if region := self._grammar.lists["region"].get(entry.region):
            remarks.append(region.meaning.get(lang))
        if entry.service:
            remarks.append(self._wording(f"{entry.service}-only"))
        ours = entry.ours or style.lang != "fi"
        example = str(self._example(entry.code, templates) or "")
        remark = " · ".join(filter(None, remarks))
        return Row(entry.code, (said,), remark, cite(entry.source, lang), ours, example)

    def _example(self, code: str, templates: Sequence[str]) -> CallSign | None:
        for template in templates:
            with contextlib.suppress(CallSignError):
                sign = parse(template.format(code), self._grammar)
                # A lenient reading may have taken the code for something else.
                if sign.id == template.format(code):
                    return sign
        return None

    def _digits(self) -> Iterator[Row]:
        heard = self._grammar.digit_words(self._style.lang)
        for digit in "0123456789":
            said = say_digits(digit, self._style.lang)
            others = ", ".join(w for w, value in heard.items() if value == digit and w != said)
            remark = self._wording("also-heard", words=others) if others else ""
            yield Row(digit, (said,), remark, Reason("whole-number").source)

    def _code_row(self, task: Task) -> Row:
        return Row(task.code, (), task.title, cite(task.citation, self._lang))

    def _urgencies(self) -> Iterator[Row]:
        for letter, urgency in urgencies().items():
            meaning = urgency.meaning().get(self._lang)
            yield Row(letter, (), meaning, cite(urgency.source, self._lang))
