"""Where a number in a text begins and ends, whether it is in words, numerals or both."""

import functools

from phraseology.signs import lexicon, number_words
from phraseology.signs.number_words import Morpheme
from phraseology.signs.reading.terms import CLOSED, NUMERAL, WHOLE_NUMBER, Lookup
from phraseology.signs.reading.tokens import JOINED, TextWord, Tokens, gap_kind

# No vocabulary takes so many digits, and the cut keeps the cache of numbers small.
_LONGEST_NUMBER = 20


def read_number(tokens: Tokens, at: int, gap: int) -> tuple[TextWord, int]:
    """All the digits of the number that starts at a token, and the token after it."""
    parts, ends, lookup = tokens.parts, tokens.ends, tokens.terms.lookup
    first, digits, flags = at, "", 0
    spoken: list[Morpheme] = []
    end = 0
    nouns = digit_nouns() if parts[at].lower() in digit_nouns() else {}
    commas = parts[at + 1] == ", " and _digits_between_commas(tokens, at)
    while at <= tokens.last and not flags & CLOSED:
        token = parts[at]
        if at > first and parts[at - 1] != " ":
            is_inside_numeral = parts[at - 1] in (".", ",") and token[0] <= "9" and flags & NUMERAL
            if not is_inside_numeral and gap_kind(parts[at - 1]) != JOINED and at > commas:
                break
        if token[0] <= "9":
            if at > first and _stands_apart(tokens, at):
                break
            if spoken:
                digits += number_words.to_digits(spoken)
                spoken = []
            digits += token
            flags |= NUMERAL
            if _closes(tokens, at):
                flags |= CLOSED
        else:
            found = lookup(token)
            if found.continues and at < tokens.last and _joins_on(tokens, at, found):
                if parts[at + 2].lower() != "and":
                    break
                at += 2
            if found.number:
                spoken += found.number
                flags |= found.flags
            elif found.key in nouns:
                spoken.append(Morpheme(nouns[found.key]))
            else:
                break
        end = ends[at]
        at += 2
    if not end:
        plain_word = TextWord(lookup(parts[first]).key, None, ends[first - 1], ends[first], gap)
        return plain_word, first + 2
    if flags & WHOLE_NUMBER:
        digits += number_words.to_digits(spoken)
    else:
        digits += "".join([str(morpheme.value) for morpheme in spoken])
    term = tokens.terms.number(digits[:_LONGEST_NUMBER])
    return TextWord(digits, term, ends[first - 1], end, gap, flags), at


def read_number_word(tokens: Tokens, at: int, gap: int) -> tuple[TextWord, int]:
    """One numeral or number word with its own digits, and the token after it."""
    token, start = tokens.parts[at], tokens.ends[at - 1]
    if token[0] <= "9":
        flags = NUMERAL | CLOSED if _closes(tokens, at) else NUMERAL
        return TextWord(token, None, start, tokens.ends[at], gap, flags), at + 2
    found = tokens.terms.lookup(token)
    if found.continues and tokens.joined_key(at, found.key) == "hundredand":
        at += 2
    word = TextWord(_digits_of(found.number), None, start, tokens.ends[at], gap, found.flags)
    word.morphemes, word.case = found.number, found.case
    return word, at + 2


_digits_of = functools.lru_cache(maxsize=4096)(number_words.to_digits)


def _joins_on(tokens: Tokens, at: int, found: Lookup) -> bool:
    """Whether a number word is the start of a phrase, as in "sata kunta" or "hundred and"."""
    joined = tokens.terms.lookup(tokens.joined_key(at, found.key))
    is_region = bool(joined.terms) and "region-word" in joined.terms[0].traits
    return bool(found.number) and (joined.key == "hundredand" or is_region)


def _stands_apart(tokens: Tokens, at: int) -> bool:
    """A numeral that is a whole number, a time, or the amount in "31 2 potilasta"."""
    parts = tokens.parts
    if len(parts[at]) > 2 or parts[at + 1] == ":":
        return True
    follows_whole = parts[at - 1] == " " and parts[at - 2].isdigit() and len(parts[at - 2]) > 1
    return follows_whole and tokens.joined_key(at, "") in lexicon.words("counted")


def _closes(tokens: Tokens, at: int) -> bool:
    """Three numerals are a whole number, and so are any written onto a code, as in L4."""
    parts = tokens.parts
    if len(parts[at]) > 2:
        return True
    on_code = at > 1 and not parts[at - 1] and parts[at + 1] == " "
    return on_code and (len(parts[at]) > 1 or parts[at - 2][-1] not in "pP")


def _digits_between_commas(tokens: Tokens, at: int) -> int:
    """The last token of "yksi, nolla, yksi", or 0. Two digits would be too weak a sign."""
    last = at
    while _is_lone_digit(tokens, last):
        if tokens.parts[last + 1] != ", " or not _is_lone_digit(tokens, last + 2):
            break
        last += 2
    followed = tokens.parts[last + 1] == " " and _is_lone_digit(tokens, last + 2)
    if followed:
        last -= 2  # that digit opens the next number
    return last if last - at >= 4 else 0


def _is_lone_digit(tokens: Tokens, at: int) -> bool:
    if at > tokens.last:
        return False
    token = tokens.parts[at]
    if token[0] <= "9":
        return len(token) == 1
    found = tokens.terms.lookup(token)
    return len(found.number) == 1 and not found.flags & WHOLE_NUMBER


@functools.cache
def digit_nouns() -> dict[str, int]:
    return dict(lexicon.table("radio-words")["numbers"]["nouns"])
