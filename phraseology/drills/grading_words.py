"""Grade call signs given in words, part by part, against what the situation allows."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from phraseology.drills.alignment import Pair, align, is_known
from phraseology.drills.calls import is_procedure
from phraseology.drills.grade import (
    Fault,
    Grade,
    Mark,
    PartGrade,
    State,
    again,
    graded,
    marks_for,
    rule,
    wording_in,
    wrong_part,
)
from phraseology.signs import CallSign, Reason, explain, lexicon, parse
from phraseology.signs.reading.reader import reader_for
from phraseology.signs.reading.terms import (
    MARKING,
    OLD_WORDING,
    SPELLED,
    WHOLE_NUMBER,
    WRITTEN,
    squash,
)
from phraseology.signs.reading.tokens import TextWord
from phraseology.signs.speaking import Style, part_words
from phraseology.traffic import Context, Form, forms
from phraseology.traffic.context import TalkGroup
from phraseology.traffic.saying import shortest

_PAUSES = str.maketrans(dict.fromkeys(',.;:!?"”“–', " "))


class _Review(NamedTuple):
    """One call sign of an answer. `score` ranks the ways of dividing an answer among several."""

    faults: list[Fault]
    parts: list[PartGrade]
    marks: list[Mark]
    score: int
    could_shorten: bool = False
    copied: bool = False
    understood: bool = True
    against_advice: bool = False


@dataclass(frozen=True)
class WordsKey:
    """The answer is one call sign, or the callee's and then the caller's, in any permitted form.

    With `shortest_only`, a longer form than the situation needs is wrong.
    """

    signs: tuple[CallSign, ...]
    context: Context
    spoken: str = "fi"
    shortest_only: bool = False

    @property
    def sign(self) -> CallSign:
        return self.signs[0]

    def grade(self, text: str, lang: str) -> Grade:
        wording = wording_in(lang)
        judges = [_Judge(sign, self.context, self.spoken, lang) for sign in self.signs]
        best = [shortest(judge.forms) for judge in judges]
        expected = ", ".join(form.text for form in best)
        spoken = tuple(part for form in best for part in form.parts)
        grade = Grade("wrong", (wording("gave-up"),), text, self.sign.id, expected, spoken)
        if not text:
            return grade
        tokens = [token for token in text.translate(_PAUSES).split() if token != "-"]
        reviews, faults = _review_call(
            tokens, judges, Fault("callee-first", wording("callee-first"))
        )
        if any(review.copied for review in reviews):
            return again("use-words", text, wording)
        if faults and not any(review.understood for review in reviews):
            return again("not-understood", text, wording)
        praise = [wording("right")]
        if any(review.could_shorten for review in reviews):
            praise.append(wording("shorter", words=expected))
            if self.shortest_only and not faults:
                why = rule(best[0].when, lang)
                faults = [Fault("too-long", wording("too-long", words=expected, rule=why))]
        if any(review.against_advice for review in reviews):
            praise.append(wording("long-form-advised", words=expected))
        return replace(
            graded(grade, faults, praise),
            parts=tuple(part for review in reviews for part in review.parts),
            marks=tuple(mark for review in reviews for mark in review.marks),
        )


def _review_call(
    tokens: list[str], judges: list["_Judge"], out_of_order: Fault
) -> tuple[list[_Review], list[Fault]]:
    if len(judges) == 1:
        review = judges[0].review_opening(tokens)
        return [review], review.faults
    callee, caller = judges
    reviews, turned = _divided(tokens, callee, caller), _divided(tokens, caller, callee)
    if _rank(turned) <= _rank(reviews):
        return reviews, [fault for review in reviews for fault in review.faults]
    # "A kutsuu B" and "tässä A, B" name the caller first, and say so.
    lowered = [token.lower() for token in tokens]
    says_so = lowered[0] in lexicon.words("own") or lexicon.words("calling").intersection(lowered)
    faults = [fault for review in turned for fault in review.faults]
    return turned, faults if says_so else [out_of_order, *faults]


def _divided(tokens: list[str], first: "_Judge", second: "_Judge") -> list[_Review]:
    """Pauses cannot be relied on, so try the border between two call signs at every word."""
    divisions = (
        [first.review(_trimmed(tokens[:at])), second.review_opening(tokens[at:])]
        for at in range(len(tokens) + 1)
    )
    return max(divisions, key=_rank)


def _rank(reviews: list[_Review]) -> tuple[bool, int]:
    return not any(review.faults for review in reviews), sum(review.score for review in reviews)


def _is_permitted(form: Form) -> bool:
    """That a form merely sounds like another call is no breach of the guides."""
    return form.allowed or form.reason.key == "would-mislead"


def _trimmed(tokens: list[str]) -> list[str]:
    kept = [at for at, token in enumerate(tokens) if not is_procedure(token)]
    return tokens[kept[0] : kept[-1] + 1] if kept else []


class _Judge:
    """Reviews words as one call sign in one situation."""

    def __init__(self, sign: CallSign, context: Context, spoken: str, lang: str) -> None:
        self.forms = forms(sign, context, lang=spoken)
        self._sign = sign
        self._grammar = sign.shape.family.grammar
        self._group = TalkGroup(context)
        self._is_health_speaker = bool(context.speaker and context.speaker.sector in ("E", "S"))
        self._advised_against = self._early_forms(context, spoken)
        self._style = Style(spoken)
        self._lang = lang
        self._wording = wording_in(lang)

    def _early_forms(self, context: Context, spoken: str) -> list[Form]:
        """Short forms at first contact: SM 2021:35 §3 advises against them, and STM §6 forbids."""
        if self._group.established or self._sign.sector != "R" or self._is_health_speaker:
            return []
        later = forms(self._sign, replace(context, established=True), lang=spoken)
        return [form for form in later if form.omitted and _is_permitted(form)]

    def review_opening(self, tokens: list[str]) -> _Review:
        """The call sign may be followed by a message, which is not graded."""
        tokens = _trimmed(tokens)
        review = self.review(tokens)
        if not review.faults:
            return review
        text = " ".join(tokens)
        words = self._scan(text)
        known = [at for at, word in enumerate(words) if is_known(word)]
        if not known:
            return review
        message = next((word for word in words[known[0] :] if not is_known(word)), None)
        if message is None:
            return review
        opening = self.review(text[: message.start].split())
        return opening if _rank([opening]) >= _rank([review]) else review

    def review(self, tokens: list[str]) -> _Review:
        text = " ".join(tokens)
        if not text:
            fault = Fault("left-out", self._wording("left-out", id=self._sign.id))
            return _Review([fault], [], [], 0, understood=False)
        words = self._scan(text)
        if any(word.flags & (WRITTEN | MARKING) for word in words) and not self._is_a_form(text):
            fault = Fault("use-words", self._wording("use-words"))
            return _Review([fault], [], [], len(words), copied=True)
        pairs = align(self._sign, words)
        unsaid = {pair.vocabulary.slot for pair in pairs if pair.vocabulary and not pair.word}
        said = {pair.vocabulary.slot for pair in pairs if pair.vocabulary and pair.word}
        form = self._nearest_form(unsaid - said)
        faults = [fault for pair in pairs for fault in self._faults(pair, text, form, unsaid)]
        parts = [self._part(pair, text, form) for pair in pairs if pair.vocabulary]
        marks = [mark for pair in pairs for mark in self._marks(pair)]
        score = 3 * sum(pair.same for pair in pairs) - sum(not p.vocabulary for p in pairs)
        could_shorten = len(form.omitted) < len(shortest(self.forms).omitted)
        understood = any(map(is_known, words)) or any(pair.same for pair in pairs)
        return _Review(
            faults,
            parts,
            marks,
            score - len(faults),
            could_shorten,
            understood=understood,
            against_advice=form in self._advised_against,
        )

    def _scan(self, text: str) -> list[TextWord]:
        words = reader_for(self._grammar).scanner.scan(text, whole=True)
        # The scanner may read "pelastus Lappi" at one go. Feedback quotes each word by itself.
        for word, following in itertools.pairwise(words):
            if word.start == following.start and (gap := text.find(" ", word.start, word.end)) > 0:
                word.end, following.start = gap, gap + 1
        return words

    def _is_a_form(self, text: str) -> bool:
        """Some names are said just as they are written."""
        plain = not any(map(str.isdigit, text))
        return plain and any(squash(text) == squash(form.text) for form in self.forms)

    def _nearest_form(self, unsaid: set[str]) -> Form:
        """The permitted form that excuses the most of what was left out."""
        permitted = (*filter(_is_permitted, self.forms), *self._advised_against)
        return max((f for f in permitted if f.omitted <= unsaid), key=lambda f: len(f.omitted))

    def _part(self, pair: Pair, text: str, form: Form) -> PartGrade:
        assert pair.vocabulary
        slot, word = pair.vocabulary.slot, pair.word
        state: State = "dropped" if slot in form.omitted else "missing"
        if word:
            state = "right" if pair.same and not self._misworded(pair) else "wrong"
        said = text[word.start : word.end] if word else ""
        return PartGrade(slot, part_words(pair.vocabulary, pair.value, self._style), said, state)

    def _marks(self, pair: Pair) -> Iterator[Mark]:
        if pair.vocabulary and pair.word:
            given = pair.value if pair.same else pair.word.key
            yield from marks_for(self._sign, pair.vocabulary.slot, pair.value, given)

    def _faults(self, pair: Pair, text: str, form: Form, unsaid: set[str]) -> Iterator[Fault]:
        vocabulary, word = pair.vocabulary, pair.word
        said = text[word.start : word.end] if word else ""
        if vocabulary is None:
            yield Fault("extra", self._wording("extra", said=said))
            return
        expected = part_words(vocabulary, pair.value, self._style)
        if word is None:
            if vocabulary.slot not in form.omitted:
                yield Fault("too-short", self._why_needed(vocabulary.slot, expected, unsaid))
        elif not pair.same:
            contrast = (pair.value, word.key) if vocabulary.digits else (expected, said)
            yield from wrong_part(vocabulary.slot, *contrast, self._wording)
        elif reason := self._misworded(pair):
            yield Fault("misworded", rule(reason, self._lang))

    def _misworded(self, pair: Pair) -> Reason | None:
        assert pair.vocabulary and pair.word
        flags, group = pair.word.flags, self._group
        if flags & WHOLE_NUMBER:
            return Reason("whole-number")
        if flags & SPELLED and pair.vocabulary.spelling(pair.value):
            if self._sign.sector != "R" or self._is_health_speaker:
                return Reason("letters-forbidden")
            if group.to_dispatch or not group.established:
                return Reason("letters-too-early")
        if flags & OLD_WORDING and pair.vocabulary.entry(pair.value).as_2011:
            return Reason("old-wording")
        return None

    def _why_needed(self, slot: str, expected: str, unsaid: set[str]) -> str:
        reasons = [*self._objections(slot, unsaid)]
        if slot not in ("sector", "area", "number") or not reasons:
            return self._wording("missing", expected=expected)
        dropped, reason = self._wording(f"dropped-{slot}"), reasons[0]
        if reason.key not in ("other-sector", "other-area"):
            needs_long_form = reason.key in ("first-contact", "dispatch")
            if needs_long_form and unsaid >= {"sector", "area"} and slot != "number":
                dropped = self._wording("dropped-both")
            return f"{dropped}. {rule(reason, self._lang)}"
        other = explain(parse(reason.about, self._grammar))
        areas = [part.meaning for part in other.parts if part.slot == "area"]
        detail = areas[0] if areas and reason.key == "other-area" else other.kind
        values = {"dropped": dropped, "id": other.id, "detail": detail.get(self._lang)}
        return f"{self._wording('but-present', **values)} ({reason.source})"

    def _objections(self, slot: str, unsaid: set[str]) -> Iterator[Reason]:
        """Why a part was needed, the reason that concerns that part alone first."""
        if not any(slot in omitted for omitted in self._sign.shape.omissions):
            return
        alone = self._group.objection(self._sign, frozenset({slot}))
        if alone and (alone.key != "sector-stays" or "area" not in unsaid):
            yield alone
        refused = [f for f in self.forms if not f.allowed and slot in f.omitted]
        for form in sorted(refused, key=lambda form: form.omitted != unsaid):
            yield form.reason
