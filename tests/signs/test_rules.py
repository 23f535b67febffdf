"""A slip in a built-in lexicon is refused by name."""

import copy

import pytest

from phraseology.errors import LexiconError
from phraseology.signs import Reason, lexicon
from phraseology.signs.rules import read_rules


@pytest.mark.parametrize(
    ("part", "keys", "named"),
    [
        ("families", {"distinctve": True}, "unknown key 'distinctve'"),
        ("families", {"coded": "yes"}, "'coded'"),
        ("families", {"written": "{no-such}"}, "unknown vocabulary 'no-such'"),
        ("families", {"written": "<no-such>"}, "unknown piece 'no-such'"),
        ("families", {"spoken": "no-such"}, "unknown vocabulary 'no-such'"),
        ("families", {"short": ["sectr"]}, "unknown slot 'sectr'"),
        ("vocabularies", {"slot": "aera"}, "'aera'"),
        ("vocabularies", {"traits": ["exakt"]}, "'exakt'"),
        ("vocabularies", {"lists": ["sectors"]}, "unknown list 'sectors'"),
        ("vocabularies", {"codes": ["Q"]}, "unknown code 'Q'"),
        ("vocabularies", {"lists": []}, "either `lists` or `digits`"),
    ],
)
def test_in_the_grammar(part, keys, named):
    content = copy.deepcopy(lexicon.table("grammar"))
    name, table = next(iter(content[part].items()))
    table.update(keys)
    with pytest.raises(LexiconError, match=f"grammar.toml.*'{name}'.*{named}"):
        read_rules(content)


def test_a_key_that_is_missing():
    content = copy.deepcopy(lexicon.table("grammar"))
    del next(iter(content["families"].values()))["source"]
    with pytest.raises(LexiconError, match="lacks the key 'source'"):
        read_rules(content)


def test_in_a_word_list():
    content = copy.deepcopy(lexicon.table("areas"))
    with pytest.raises(LexiconError, match="'regions' must be both a list and a key"):
        lexicon.read_lists({**content, "regions": {}}, "areas.toml")
    content["region"]["PI"]["herd"] = ["Pirkka"]
    with pytest.raises(LexiconError, match="region entry 'PI' has the unknown key 'herd'"):
        lexicon.read_lists(content, "areas.toml")


def test_every_reason_loads_in_each_language():
    for key in lexicon.table("reasons"):
        assert all(Reason(key).text(lang) for lang in lexicon.LANGUAGES)
