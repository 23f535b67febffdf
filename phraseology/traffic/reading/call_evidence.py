"""The case for reading some words as a call sign: what they say, and who it would be."""

import re
from collections import defaultdict

from phraseology.signs.reading import terms
from phraseology.signs.reading.terms import (
    AFTER_FILLER,
    INEXACT,
    LOOKALIKE,
    MARKING,
    NAME,
    NOUN,
    NUMERAL,
    RARE_LETTER,
    WRITTEN,
)
from phraseology.signs.reading.tokens import JOINED, TextWord
from phraseology.traffic.context import TalkGroup
from phraseology.traffic.reading import talk
from phraseology.traffic.reading.call_paths import Path
from phraseology.traffic.reading.call_place import ADDRESSED, Layout
from phraseology.traffic.reading.scores import SCORES
from phraseology.traffic.reading.spans import Call
from phraseology.traffic.reading.utterance import TIGHT, Utterance, is_digit_by_digit

_GOES_ON = re.compile(r"[:/][0-9]|-[A-Z][0-9]\b")
_COMMAND_NUMBER = re.compile("[2-5][1-9]")
_YEAR = re.compile(r"(?:19|20)\d\d")
_USUAL_DIGITS = 3


class Evidence:
    """Scores the possible call signs of one transmission."""

    def __init__(
        self, said: Utterance, paths: list[Path], group: TalkGroup, awaited: str | None
    ) -> None:
        self._said, self._group = said, group
        self._layout = Layout(said, paths, group, awaited)
        # How many parts the call signs that start at each word have.
        self._lengths: defaultdict[int, set[int]] = defaultdict(set)
        for path in paths:
            self._lengths[path.first].add(len(path.parts) - path.inherited)

    def score(self, path: Path, call: Call) -> float:
        number = _unit_number(call)
        score = (
            self._wording(path, call) + self._joints(path) + self._layout.score(path, call, number)
        )
        if call.verdict.known:
            score += SCORES["known"]
        if number:
            score += self._number(path, call, number)
        if self._layout.leaves_part(path, call):
            score += SCORES["part-left-behind"]
        if path.inherited:
            score += SCORES["inherited"] * path.inherited
        return score + self._last_part(path, call, number) + self._post_level(path, call)

    def _wording(self, path: Path, call: Call) -> float:
        pattern = call.verdict.reading.pattern
        family, slots = pattern.family, [vocabulary.slot for vocabulary in pattern.heard]
        looks_like_other = call.parts[0].flags & (LOOKALIKE | NAME) or _is_measurement(
            call, self._said
        )
        is_short_lookalike = family.lookalike and pattern.omitted and slots[0] != "number"
        if call.verdict.known and (family.everyday or (family.distinctive and not family.by_role)):
            return SCORES["distinctive"]  # a local name that the user has listed
        if family.everyday or looks_like_other or is_short_lookalike:
            return SCORES["everyday"] + (SCORES["named-leader"] if "leader" in slots else 0)
        if call.flags & WRITTEN and len(slots) > 1:
            return SCORES["written"]
        if len(slots) > 2 and "sector" in slots and "area" in slots and not pattern.omitted:
            return SCORES["whole"]
        if slots[0] == "number":
            return SCORES["bare-number"]
        if slots[0] == "leader":
            return SCORES["bare-number"] + SCORES["leader"]
        if family.distinctive and len(slots) > 1:
            is_typed_post = slots[0] == "role" and call.flags & NUMERAL
            return SCORES["distinctive"] + (SCORES["typed-post"] if is_typed_post else 0)
        if slots[0] in ("sector", "area", "name") and len(slots) > 1:
            is_spaced_marking = call.flags & MARKING and " " in self._said.slice(*path[:2])
            if is_spaced_marking and not call.verdict.known:
                return 0  # "SM 2021" and "PS 4"
            return SCORES["limited"] + (SCORES["named-leader"] if "leader" in slots else 0)
        if "leader" in slots:
            return SCORES["named-leader"]
        is_formation = "number" in slots and not pattern.omitted
        return self._everyday_words(path, call, is_formation)

    def _everyday_words(self, path: Path, call: Call, is_formation: bool) -> float:
        """A lane, a formation or a role alone: "hoito", "ryhmä kaksi", "pari yksi"."""
        score = SCORES["formation"] if is_formation else SCORES["single-word"]
        # A status is no evidence here: "kuljetus lähtee" is said of any transport.
        is_free_after = self._layout.is_free_after(path.stop, talk.FRAMES_CALL)
        in_unheard_talk = (
            self._said.before(path.first) | self._said.after(path.stop)
        ) & talk.UNHEARD
        is_apart = self._layout.is_free_before(path.first) and is_free_after and not in_unheard_talk
        is_misspelt_word = len(call.parts) == 1 and call.flags & INEXACT
        if not is_apart or is_misspelt_word:
            score += SCORES["in-a-sentence"]
        return score

    def _joints(self, path: Path) -> float:
        """What stands between the parts."""
        score = 0.0
        for at, part in enumerate(path.parts[path.inherited :]):
            assert part.term
            if part.flags & terms.PAUSED:
                score += SCORES["comma-inside"]
            elif at and part.flags & AFTER_FILLER:
                score += SCORES["filler-inside"]
            elif at and part.gap != JOINED and part.start > self._said.words[path.first].start:
                is_role = "role" in part.term.slots
                score += SCORES["role-after-comma" if is_role else "comma-inside"]
            if part.case not in ("", "genitive") and part is not path.parts[-1]:
                score += SCORES["oblique-limiter"]
        return score

    def _number(self, path: Path, call: Call, number: TextWord) -> float:
        known, digits, score = call.verdict.known, number.key, 0.0
        heard = call.verdict.reading.pattern.heard
        # Whatever its length, a number said digit by digit counts the same against its rivals.
        if is_digit_by_digit(number.flags):
            is_short_and_bare = len(digits) < _USUAL_DIGITS and heard[0].slot == "number"
            score += 0 if is_short_and_bare else SCORES["digit-by-digit"]
        elif not known and (call.flags & LOOKALIKE or not call.flags & WRITTEN):
            score += SCORES["year" if _YEAR.fullmatch(digits) else "unknown-numeral"]
        is_vehicle = "leader" not in call.verdict.reading.pattern.shape.slots
        if not known and any(v.numbering in ("rescue", "care") for v in heard):
            if len(digits) > _USUAL_DIGITS:
                score += SCORES["four-digits"]
            elif len(digits) == 2 and is_vehicle:
                is_command = _COMMAND_NUMBER.fullmatch(digits)
                score += SCORES["command-digits" if is_command else "two-digits"]
        if not known and self._said.links[path.stop] == TIGHT and path.stop in self._layout.starts:
            score += SCORES["carved-out"]
        if number.flags & NOUN and len(digits) > _USUAL_DIGITS:
            score += SCORES["noun-as-fourth-digit"]
        if number is call.parts[-1] and _GOES_ON.match(self._said.text, number.end):
            # "RPI101/103" is a list, where "RR 135/85" is a pressure.
            is_code = call.flags & WRITTEN and (known or " " not in self._said.slice(*path[:2]))
            score += 0 if is_code else SCORES["runs-on"]
        return score

    def _last_part(self, path: Path, call: Call, number: TextWord | None) -> float:
        """A letter, role or name after a whole call sign, which could also begin the message."""
        length = len(path.parts) - path.inherited
        shorter = [each for each in self._lengths[path.first] if each < length]
        last = call.parts[-1]
        if not shorter or last is number or last.flags & WRITTEN:
            return 0
        added = call.parts[path.inherited + max(shorter)]
        score = SCORES["added-part"] * len(shorter)
        if added.flags & NOUN and number and len(number.key) == 2:
            score += SCORES["crew-after-two-digits"]
        if last.case not in ("", *ADDRESSED) or (last.flags & INEXACT and not last.case):
            score += SCORES["part-may-open-message"]
        if self._layout.is_free_after(path.stop, talk.FRAMES_CALL | talk.STATUS):
            return score
        if added.gap != JOINED or last.flags & RARE_LETTER:
            return score + SCORES["part-opens-message"]
        is_everyday_word = added is last and not last.flags & NOUN and not last.case
        if is_everyday_word and self._said.after(path.stop) & talk.ACTS:
            score += SCORES["part-may-open-message"]
        return score

    def _post_level(self, path: Path, call: Call) -> float:
        """A post whose level may be another number: the vertebrae L4-L5, or an amount."""
        said, first, last = self._said, call.parts[0], call.parts[-1]
        if (
            not said.is_number[path.stop - 1]
            or call.verdict.reading.pattern.heard[-1].slot != "role"
        ):
            return 0
        is_range = _GOES_ON.match(said.text, last.end) or said.text.endswith("-", 0, first.start)
        if is_range and last.flags & NUMERAL and len(call.parts) == 2:
            return SCORES["runs-on"]
        after = said.after(path.stop)
        is_counted = after & talk.COUNTED and after & talk.PARTITIVE and last.key != "1"
        score = SCORES["post-before-noun"] if is_counted or said.is_measure(path.stop) else 0
        sign = call.verdict.sign
        if len(last.key) > 1 and not (sign and sign in self._group.named):
            score += SCORES["numbered-post"]
        return score


def _unit_number(call: Call) -> TextWord | None:
    heard = call.verdict.reading.pattern.heard
    for vocabulary, part in zip(heard, call.parts, strict=True):
        if vocabulary.slot == "number":
            return part
    return None


def _is_measurement(call: Call, said: Utterance) -> bool:
    """RR 135 is a blood pressure, unless such a railway unit is known."""
    first = call.parts[0]
    if not first.flags & WRITTEN or call.verdict.known:
        return False
    letters, space, _ = said.text[first.start : first.end].partition(" ")
    return bool(space and talk.classes_of(letters.lower()) & talk.APPROXIMATING)
