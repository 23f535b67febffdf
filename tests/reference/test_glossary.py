import pytest

from phraseology.reference import Reference, glossary

REFERENCE = Reference()


@pytest.mark.parametrize("word", glossary.terms())
def test_a_term_is_found_by_its_name_in_every_language(word):
    for name in glossary.terms()[word].names:
        assert ("word", word) in [(hit.kind, hit.id) for hit in REFERENCE.search(name)], name


@pytest.mark.parametrize(
    ("query", "word"),
    [
        ("Ensiyhteydessä", "ensiyhteys"),
        ("puheryhmään", "puheryhmä"),
        ('"kuittaan"', "kuittaan"),
        ("vahvuudella", "vahvuus"),
        ("talgruppen", "puheryhmä"),
        ("häke", "hätäkeskus"),
        ("kättley", "kättely"),
    ],
)
def test_a_word_is_found_as_it_is_met(query, word):
    assert REFERENCE.search(query)[0].id == word


def test_a_guides_example_is_no_vocabulary_but_a_users_own_place_is(tmp_path, monkeypatch):
    (tmp_path / "own.toml").write_text('place = ["Hervanta"]', "utf-8")
    monkeypatch.setenv("PHRASEOLOGY_LEXICON", str(tmp_path / "own.toml"))
    reference = Reference()
    listed = {row.code for listing in reference.listings() for row in listing.rows}
    assert "Hervanta" in listed
    assert not listed & {"Lamminneva", "Pitkämön", "keikkapaikka", "TAPAHTUMA"}
    assert reference.search("Lamminneva P2")[0].kind == "sign"
