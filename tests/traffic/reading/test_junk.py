"""Any string gives a result or our own error."""

import contextlib

from hypothesis import example, given, settings
from hypothesis import strategies as st

import phraseology as ph
from phraseology.signs import default_grammar

GRAMMAR = default_grammar()
UNITS = ph.Register(["RPI101", "RPI31", "EPI121", "OYS", "K5 101", "Rusko 11"])
WORDS = sorted({w for v in GRAMMAR.vocabularies.values() for w in v.words()[:6]})
WORDS += [*GRAMMAR.digit_words(), *GRAMMAR.radio_words()[::5], "sata", "toista", "hundred", "and"]
CODES = ["R", "E", "K", "P", "L", "PI", "RPI", "FI", "1", "0", "31", "101", "7415", "_", "ÖT", "İ"]
GAPS = ["", " ", " ", " ", ", ", "-", ".", ":", "\n", ";", '"', " … ", "\u0308", "²", "ß"]
PIECES = (
    st.sampled_from(WORDS) | st.sampled_from(CODES) | st.sampled_from(list(GRAMMAR.digit_words()))
)
NEAR_MISSES = st.lists(st.tuples(PIECES, st.sampled_from(GAPS)).map("".join), max_size=9).map(
    "".join
)
JUNK = st.text(max_size=40) | NEAR_MISSES


@settings(max_examples=1000)
@given(JUNK)
@example("Alajärvi 10 pari 1")
@example("9" * 5000)
def test_text(text):
    for units in (None, UNITS):
        for mention in ph.resolve(text, units):
            assert text[mention.start : mention.end] == mention.text
            assert (mention.id is None) == (mention.status in ("ambiguous", "incomplete"))
        assert all(str(finding.reason) for finding in ph.check(text, units))
    with contextlib.suppress(ph.PhraseologyError):
        assert ph.explain(text, edition=2011).parts
        assert ph.say(text, ph.Context([text], established=True))


@settings(max_examples=200)
@given(st.binary(max_size=60) | JUNK.map(lambda text: f"id;aliases;spoken\n{text}".encode()))
def test_registers(content):
    with contextlib.suppress(ph.PhraseologyError):
        register = ph.Register.from_bytes(content, "junk", warn=str)
        assert all(ph.say(unit.sign) for unit in register)
