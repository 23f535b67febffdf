import pytest

import phraseology as ph
from phraseology.errors import LexiconError


@pytest.fixture
def add(tmp_path, monkeypatch):
    def add(text):
        (tmp_path / "own.toml").write_text(text, "utf-8")
        monkeypatch.setenv("PHRASEOLOGY_LEXICON", str(tmp_path / "own.toml"))

    return add


def heard(text):
    return [mention.id for mention in ph.resolve(text)]


@pytest.mark.parametrize("key", ["HE", "he", "Helsinki"])
def test_an_entry_for_a_built_in_code_adds_to_it(add, key):
    add(f'[region]\n{key} = {{ heard = ["Stadin seutu"] }}')
    assert ph.say("RHE101") == "pelastus Helsinki yksi nolla yksi"
    assert ph.say("RHE101", lang="sv") == "räddning Helsingfors ett noll ett"
    assert ph.explain("RHE101").parts[1].source.startswith("SM 2021:35")
    for region in ("Stadin seutu", "Helsinki", "Helsingin"):
        assert heard(f"pelastus {region} yksi nolla yksi") == ["RHE101"]


def test_a_new_wording_is_spoken_and_the_old_one_still_understood(add):
    add('[region]\nPI = "Tampereen seutu"')
    assert ph.say("RPI101") == "pelastus Tampereen seutu yksi nolla yksi"
    assert ph.explain("RPI101").parts[1].source == "local"
    assert heard("pelastus Pirkanmaa yksi nolla yksi") == ["RPI101"]


@pytest.mark.parametrize("region", ["LA", "la", "Lappi", "lappland"])
def test_a_region_may_be_given_by_name(add, region):
    add(f'[hospital]\nTestisairaala = {{ region = "{region}" }}')
    assert ph.parse("Testisairaala").area == "LA"


def test_a_region_may_be_the_files_own(add):
    add('[hospital]\nTestisairaala = { region = "Ahvenanmaa" }\n[region]\nAH = "Ahvenanmaa"')
    assert ph.parse("Testisairaala").area == "AH"


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ('region = "Lapi"', "unknown region 'Lapi'.*LA .Lappi."),
        ('sector = "Q"', "unknown sector 'Q'"),
        ('service = "fire"', "'service'"),
        ('regoin = "LA"', "unknown key 'regoin'"),
        ('means = ["one", "two"]', "'means'"),
    ],
)
def test_a_slip_is_refused_by_name(add, keys, named):
    add(f"[hospital]\nTestisairaala = {{ {keys} }}")
    with pytest.raises(LexiconError, match=f"own.toml.*'Testisairaala'.*{named}"):
        ph.parse("RPI101")
