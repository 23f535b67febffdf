import pytest

import phraseology as ph


@pytest.mark.parametrize("edition", [2021, 2011])
@pytest.mark.parametrize("id", ["ME101", "MEA101", "AE101", "IE121", "IE1245", "ME P101", "AE31"])
def test_a_partners_ambulance_is_no_rescue_vehicle(id, edition):
    told = ph.explain(id, edition=edition)
    assert "ambulance" in told.kind.en
    assert told.parts[-1].meaning.en == "a number that the organisation chooses"
    assert told.notes == ()


@pytest.mark.parametrize(
    ("id", "station", "kind"),
    [
        ("IR311", "fire station 31, dispatch area Pori", "fire engine"),
        ("IR6512", "fire station 65, dispatch area Kuopio", "fire engine"),
        ("IR110", "fire station 11, dispatch area Kerava", "the brigade's command unit"),
        ("IR713", "fire station 71", "water tanker"),
    ],
)
def test_an_industrial_station_has_two_digits(id, station, kind):
    told = ph.explain(id)
    assert (told.parts[1].meaning.en, told.kind.en) == (station, kind)
