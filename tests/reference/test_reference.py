import pytest
from hypothesis import given
from hypothesis import strategies as st

from phraseology import Context, PhraseologyError, Register
from phraseology.reference import Reference
from phraseology.reference.listings import listing_specs
from phraseology.signs import default_grammar

UNITS = "tunnus;nimi;asema\nRPI101;Leka;Keskusta\nRPI103;;\nRPI109;;\nRPI31;;\nRPI121;;\nEPI121;;\n"


@pytest.fixture(scope="module")
def reference():
    return Reference(Register.from_bytes(UNITS.encode(), "units"))


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("rpi 101", ["RPI101"]),
        ("RKU553", ["RKU553"]),
        ("PI121", ["RPI121", "EPI121"]),
        ("pelastus pirkanmaa yks nolla kolme", ["RPI103"]),
        ("pee kolme yksi", ["RPI P31"]),
        ("101 pari yksi", ["RPI101 pari 1"]),
        ("säiliöauto", ["RPI103", "REP103"]),
        ("water tanker", ["RPI103", "REP103"]),
        ("tankbil", ["RPI103", "REP103"]),
        ("säilöauto", ["RPI103", "REP103"]),
        ("sa\u0308ilio\u0308auto", ["RPI103", "REP103"]),
        ("sammutusauto", ["RPI101", "RPI121"]),
        ("ambulanssi", ["EPI121"]),
        ("leka", ["RPI101"]),
        ("402", ["402"]),
        ("rakennuspalo suuri", ["403"]),
        ("Birkaland", ["PI"]),
        ("bertta", ["B"]),
        ("tays", ["TAYS"]),
    ],
)
def test_search(reference, query, first):
    assert [hit.id for hit in reference.search(query)][: len(first)] == first


def test_a_task_code_is_marked_as_old_and_a_unit_as_ones_own(reference):
    task = reference.search("402", "en")[0]
    assert (task.kind, task.title) == ("task", "rakennuspalo: keskisuuri")
    assert "2008" in task.detail
    assert [hit.registered for hit in reference.search("säiliöauto")] == [True, False]


def test_a_wrong_digit_finds_no_other_unit(reference):
    assert [hit.id for hit in reference.search("RPI102")] == ["RPI102"]
    assert reference.search("RXX101") == []
    assert "no region XX" in reference.why_not("RXX101", "en")


def test_the_guides_example_is_shown_however_many_units_fit():
    tankers = Reference(Register(f"RPI{station}3" for station in range(10, 99)))
    ids = [hit.id for hit in tankers.search("säiliöauto", limit=10)]
    assert (len(ids), ids[-1]) == (10, "REP103")


@given(
    st.text(max_size=40) | st.lists(st.sampled_from(["K5", "pee", "1", "Tays", "PI"])).map(" ".join)
)
def test_any_query_gives_hits_that_open(reference, query):
    for hit in reference.search(query[:200]):
        assert hit.kind != "sign" or reference.entry(hit.id).id == hit.id


def test_a_long_query_is_refused(reference):
    with pytest.raises(PhraseologyError, match="at most 200"):
        reference.search("a" * 201)


def test_an_entry_says_which_forms_a_context_allows_and_why(reference):
    entry = reference.entry("RPI101", Context(["EPI121"], established=True), "en")
    assert [(part.written, part.slot) for part in entry.parts[:2]] == [
        ("R", "sector"),
        ("PI", "area"),
    ]
    assert [form.allowed for form in entry.forms] == [True, False, True, False]
    assert [form.text for form in entry.forms if form.best] == ["pelastus yksi nolla yksi"]
    assert "EPI121 from another sector" in entry.forms[1].reason
    assert "only rescue units" in entry.forms[1].when
    assert (entry.name, entry.marking, entry.confusable[0].id) == ("Leka", "PI101", "RPI109")


def test_our_own_wording_is_marked(reference):
    assert [part.ours for part in reference.entry("REP1041B").parts] == [0, 0, 0, 0, 1]
    assert reference.entry("EFH30").forms[0].source == "oma ratkaisumme"


def test_every_word_list_is_in_some_listing():
    listed = {title for spec in listing_specs().values() for title in spec.lists}
    assert listed == set(default_grammar().lists)


@pytest.mark.parametrize(("edition", "spoken"), [(2021, "fi"), (2011, "fi"), (2021, "sv")])
def test_every_unit_type_has_an_example_that_is_of_that_type(edition, spoken):
    reference = Reference(edition=edition, spoken=spoken)
    for listing in reference.listings("en"):
        for row in listing.rows if listing.key.endswith("-types") else ():
            assert reference.entry(row.example, lang="en").kind == row.meaning


def test_a_hospital_added_to_a_lexicon_is_listed_and_found(tmp_path, monkeypatch):
    (tmp_path / "own.toml").write_text('hospital = ["Kuusikon sairaala"]', "utf-8")
    monkeypatch.setenv("PHRASEOLOGY_LEXICON", str(tmp_path / "own.toml"))
    reference = Reference()
    (hospitals,) = (listing for listing in reference.listings() if listing.key == "hospitals")
    assert "Kuusikon sairaala" in [row.example for row in hospitals.rows]
    assert reference.search("kuusik")[0].spoken == ("Kuusikon sairaala",)
