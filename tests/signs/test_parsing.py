import copy
import pickle

import pytest

import phraseology as ph
from phraseology.errors import AmbiguousCallSignError, CallSignError


@pytest.mark.parametrize(
    ("text", "id"),
    [
        ("rpi-101", "RPI101"),
        ("R.PI.101", "RPI101"),
        (" RPI\u00a0101 ", "RPI101"),
        ("ＲＰＩ１０１", "RPI101"),
        ("RPl101", "RPI101"),
        ("RPI1O1", "RPI101"),
        ("RRP211", "RRP211"),
        ("RR P211", "RR P211"),
        ("IRP110", "IR P110"),
        ("REP1041 b", "REP1041B"),
        ("rep_o\u0308t", "REP_ÖT"),
        ("EPIL4", "EPI L4"),
        ("ees525l5", "EES525 L5"),
        ("RPI 1 0 1", "RPI101"),
        ("JO101", "RJO101"),
        *((id, id) for id in ("PEE631", "BEE631", "CEE63", "VEE631", "MEE631", "IJO631")),
        ("pelastus Pirkanmaa yksi nolla yksi", "RPI101"),
    ],
)
def test_an_id_is_read_however_it_is_typed(text, id):
    assert ph.parse(text).id == id


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("RAP101", "no region AP. The nearest are EP"),
        ("RIP101", "nearest are PI"),
        ("RPP101", "health and social area only"),
        ("EJO121", "rescue area only"),
        ("XPI101", "no sector X"),
        ("RPI", "no number"),
        ("101", "no sector or region"),
        ("RPI10123", "two to four digits"),
        ("EPI121 pari 1", "L1-L5"),
        ("EPI121 L6", "L1-L5"),
        ("K5101", "need a separator"),
        ("K3", "no municipality number 3"),
        ("RPI101 RPI103", "not a call sign"),
        ("R" * 201, "at most 200"),
    ],
)
def test_a_faulty_id_is_refused_with_its_cause(text, cause):
    with pytest.raises(CallSignError, match=cause):
        ph.parse(text)


def test_a_marking_lists_its_readings():
    with pytest.raises(AmbiguousCallSignError) as raised:
        ph.parse("KU553")
    assert raised.value.readings == ["RKU553", "EKU553", "SKU553"]


def test_a_call_sign_is_an_immutable_value():
    sign = ph.parse("RPI P31")
    assert {sign, ph.parse("rpip31"), pickle.loads(pickle.dumps(sign)), copy.copy(sign)} == {sign}
    with pytest.raises(AttributeError):
        sign.id = "RPI101"


def test_wording_that_no_guide_fixes_is_marked_as_ours():
    def ours(id, lang="fi"):
        return [part.written for part in ph.explain(id, lang=lang).parts if part.ours]

    assert ours("REP1041B") == ["B"]
    assert ours("RPI101", "sv") == ["R", "PI"]
    assert ours("RPI101", "en") == ["PI"]
