import math
from pathlib import Path

import pytest

from phraseology.errors import StorageError
from phraseology.listening import Hypothesis, Sound, Word
from phraseology.listening.recognisers.builtin.recogniser import letters_from
from phraseology.listening.recognisers.search.wordings import wordings
from phraseology.signs import default_grammar, parse
from tests.listening.spelt import either, letters

SAMPLE = Path(__file__).parents[2] / "formats" / "sound-1"
GRAMMAR = default_grammar()


@pytest.mark.parametrize(
    "heard",
    [letters_from(either("yksi nolla", "yksi viisi")), [Hypothesis((Word("yksi", 0, 1),), -2.0)]],
    ids=["letters", "wordings"],
)
@pytest.mark.parametrize("audio_left", [0.25, math.inf, -math.inf])
def test_a_stored_sound_is_heard_as_before(heard, audio_left):
    sound = Sound(heard, audio_left)
    again = Sound.from_bytes(sound.to_bytes())
    assert again.wordings(GRAMMAR) == sound.wordings(GRAMMAR) != []
    assert again.audio_left == audio_left


def test_the_first_format_opens():
    assert Sound.from_bytes(SAMPLE.read_bytes()).wordings(GRAMMAR)[0].text == "yksi nolla yksi"


def test_a_damaged_or_later_sound_is_refused():
    stored = SAMPLE.read_bytes()
    for damaged in (b"", b"[]\n", stored[:20], stored[:-200]):
        with pytest.raises(StorageError, match="damaged"):
            Sound.from_bytes(damaged)
    with pytest.raises(StorageError, match="later version"):
        Sound.from_bytes(stored.replace(b'"format": 1', b'"format": 2'))


def test_the_search_for_a_unit_leaves_its_score_as_it_was():
    heard = letters_from(letters("pelastus pirkanmaa satayksi"))
    plain, steered = (wordings(heard, GRAMMAR, frozenset(s))[0] for s in ([], [parse("RPI101")]))
    assert (steered.text, steered.score) == (plain.text, pytest.approx(plain.score))


def test_the_search_for_a_unit_finds_what_the_open_one_drops():
    wanted = "pelastus pirkanmaa viisi kuusi nolla kuusi"
    rivals = [letters("pelastus pirkanmaa" + f" {digit}" * 4) for digit in ("yksi", "kasi")]
    sound = Sound(letters_from(0.1 * letters(wanted) + 0.45 * sum(rivals)))
    texts = [
        [wording.text for wording in sound.wordings(GRAMMAR, frozenset(expected))]
        for expected in ([], [parse("RPI5606")])
    ]
    assert wanted not in texts[0]
    assert wanted in texts[1]
