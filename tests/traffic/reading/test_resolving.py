import pytest

import phraseology as ph

UNITS = ph.Register(
    "RPI101,RPI103,RPI106,RPI121,RPI31,RPI32,RPI402,RPI741,RPI7415,RSA101,RSA31,REP101,REP451,"
    "RRP211,RJO121,EPI121,EPI122,EPI131,ESA121,EFH30,SPI131,AE111,K5 101"
)


def found(text, units=UNITS, **context):
    mentions = ph.resolve(text, units, ph.Context(**context))
    return ", ".join(m.id if m.status == "match" else m.status for m in mentions)


def cases(text):
    return [[cell.strip() for cell in line.split("=>")] for line in text.strip().splitlines()]


GENEROUS = cases("""
pelastus pirkanmaa sata yksi => RPI101
pelastus pirkanmaa kymmenen yksi => RPI101
pelastus pirkanmaa pee kolmekymmentäyksi => RPI P31
pelastus pirkanmaa pee kolkytyks => RPI P31
pelastus pirkanmaa seitsemänsataaneljäkymmentäyksi => RPI741
pelastus pirkanmaa seitsemäntuhatta neljäsataaviisitoista => RPI7415
pelastus pirkanmaa seitsemän neljä viisitoista => RPI7415
pelastus pirkanmaa 74 15 => RPI7415
RPI 74 15 => RPI7415
pelastus pirkanmaa yksinollayksi => RPI101
pelastus pirkanmaa yksi, nolla, kolme => RPI103
pelastus pirkanmaa 7,41 => RPI741
pelastus pirkanmaa seitsemän 4.1 => RPI741
pelastus pirkanmaa ykkönen nolla kolmonen => RPI103
pelastus Pirkanmaan yksi nolla yhdelle => RPI101
pelastus pirkanmaa yksi nolla yksi ykköselle => RPI101 ykkönen
pelastus sata kunta yksi nolla yksi => RSA101
pelastus pirkanmma yksi nolla yksi => RPI101
pelastsu pirkamaa yksi nolla yksi => RPI101
pelastus etlä pohjanmaa yksi nolla yksi => REP101
pelastus etelän pohjanmaa yksi nolla yksi => REP101
pelastus etelä-sav yksi nolla yksi => unregistered
pelastus etelä pohjamaa yksi nolla yksi => REP101
PELASTUS ETELÄ–POHJANMAA 451 => REP451
pelastus etela\u0308-pohjanmaa 451 => REP451
är pee ii yksi nolla yksi => RPI101
RPI yksi nolla yksi => RPI101
RPI101 pari yksi => RPI101 pari 1
RPI101 UAS bee => RPI101 UAS B
RPI101 UAS bravo => RPI101 UAS B
ilmailu yksi yksi yksi => AE111
räddning Birkaland ett noll ett => RPI101
räddning Birkaland sjuhundrafyrtioett => RPI741
rescue South Ostrobothnia four five one => REP451
rescue Pirkanmaa one hundred and three => RPI103
pelastus, pirkanmaa, yksi nolla yksi => RPI101
pelastus pirkanmaa pee, kolme yksi => RPI P31
pelastuspirkanmaa yksi nolla yksi => RPI101
pelastus etela-pohjanmaa nelja viisi yksi ykkonen => REP451 ykkönen
pelastus pirkanmaa seitseman nelja yksi => RPI741
Pirkanmaan pelastuslaitoksen P32 => RPI P32
RPI101n miehistö => RPI101
pelastus pirkanmaa yksi nolla yksi uusi tehtävä => RPI101
pelastus pirkanmaa yksi nolla yksi, kaksi potilasta => RPI101
pelastus eepee pee yksi nolla yksi => REP P101
RES tekniikka 01 => unregistered
K5101 => K5 101
FH30 => EFH30
PI103 => RPI103
1RPI101 => RPI101
""")

SEVERAL = cases("""
pelastus pirkanmaa 101 pelastus pirkanmaa 103 => RPI101, RPI103
pirkanmaa yksi nolla kolme Risto Satakunta yksi nolla yksi => RPI103, RSA101
yksi nolla kolme pee kolme kaksi => RPI103, RPI P32
yksi nolla kolme yksi nolla kuusi => RPI103, RPI106
pee kolme kaksi yksi nolla kuusi => RPI P32, RPI106
Etelä-Pohjanmaa 451, ykkönen ja Etelä-Pohjanmaa 451, pari yksi => REP451 ykkönen, REP451 pari 1
ensihoito pirkanmaa 121, lauri neljä => EPI121, L4
RPI101/RPI103+EPI121 => RPI101, RPI103, EPI121
RPI101-RPI103 => RPI101, RPI103
RPI32 10:15 RPI31 => RPI32, RPI31
RPI 32 10:15 => RPI32
""")

PLACED = cases("""
yksi nolla kolme kohteessa => RPI103
103 kuulee => RPI103
tässä 103 => RPI103
yksi nolla kolme siirry rakennuksen taakse => RPI103
olemme perillä, yksi nolla kolme => RPI103
… yksi nolla kolme => RPI103
… pelastus pirkanmaa yksi nolla kolme … => RPI103
pyydä Pirkanmaan 103 paikalle => RPI103
RPI101 tee tiedustelu => RPI101
pelastus pirkanmaa 101 kaksi potilasta => RPI101
pelastus pirkanmaa yksi nolla yksi kaksi potilasta => RPI101
ensihoito pirkanmaa yksi kaksi yksi potilas kyydissä => EPI121
pelastus pirkanmaa 32 2 potilasta => RPI32
RPI31 vapaa => RPI31
RPI31 pelastaa kissan => RPI31
RPI103:lle ja (EPI121) => RPI103, EPI121
Sammutusauto-RPI101 ja RPI103-säiliöauto => RPI101, RPI103
RPI101, tehtävä 402 => RPI101
RPI101 402 B Hämeenkatu 103 => RPI101
""")

NEVER_CERTAIN = cases("""
pelastus pirkanmaa seitsemän neljä yksi viisi potilasta => ambiguous
pelastus pirkanmaa yksi nolla yksi kaksi kaksi => ambiguous
ensihoito Jokilaaksot yksi kaksi yksi => ambiguous
pelastus länsi pohjanmaa kaksi yksi yksi => ambiguous
pelastus uusimaa yksi nolla kolme => ambiguous
poliisi pirkanmaa yksi nolla kolme => unregistered
pelastus pohjanmaa yksi nolla yksi => unregistered
pelastus pirkanmaa yksi nolla yksi bertta => unregistered
pelastus pirkanmaa seitsemän neljä yksi kuusi => unregistered
pelastus Satakunta, yksi nolla kolme => unregistered
Satakunta. Yksi nolla kolme. => ambiguous
pelastussatakunta yksi nolla kolme => unregistered
pelastus paijat-hame yksi nolla kolme => unregistered
pelastus pirkanmaa seitsemän neljä yksi, viisi => ambiguous
pelastus pirkanmaa seitsemän neljä yksi visi => ambiguous
pelastus pirkanmaa kolme yksi kahdeksn => ambiguous
pelastus pirkanmaa yksi nolla yksi, korjaan, yksi nolla kolme => ambiguous, RPI103
RPI1011 => unregistered
PI121 => ambiguous
HE1211 => ambiguous
yksi nolla viisi => incomplete
pari yksi => incomplete
""")

NO_CALL_SIGN = """
meitä on 103 ja lisää tulee
siellä oli yksi nolla kolme tai jotain sinne päin
Hämeenkatu 103
osoite Esimerkkitie yksi nolla kolme
tehtävä neljä nolla kaksi
tehtävä: 402
402 rakennuspalo
402 B
vahvuus yksi nolla kolme
neljä nolla kaksi bertta
103 metriä letkua
32 astetta
kaksi kolme potilasta
kello 10:31
31.12.2021
puhelin 040 103 7415
hoito jatkuu ja kuljetus alkaa
pari kolme minuuttia vielä
pelastusjohto kertoi asiasta eilen
me 101 lähdetään
Lappi 12 astetta pakkasta
Suomi voitti Ruotsi 2 1
elokuva on K18 ja auto PPI-123 oli pihalla
SM 2021:35 on ohje
teollisuus 2020 kasvoi
ase 12 löytyi
kuljettaja oli poistunut
2021
""".strip().splitlines()


@pytest.mark.parametrize(("text", "expected"), GENEROUS + SEVERAL + PLACED + NEVER_CERTAIN)
def test_what_a_transmission_names(text, expected):
    assert found(text) == expected


@pytest.mark.parametrize("text", NO_CALL_SIGN)
def test_ordinary_talk_names_no_unit(text):
    assert found(text) in (("", "incomplete") if text.isdigit() else ("",))


def test_offsets_point_into_the_whole_text():
    text = "Öljyä vuoti.\r\n\r\n10:15 Paikalle lähti RPI103:n miehistö ja ensihoito Pirkanmaa 121."
    mentions = ph.resolve(text, UNITS)
    assert [text[m.start : m.end] for m in mentions] == ["RPI103", "ensihoito Pirkanmaa 121"]
    assert [m.text for m in mentions] == ["RPI103", "ensihoito Pirkanmaa 121"]


def test_an_unregistered_unit_has_near_candidates():
    (mention,) = ph.resolve("pelastus pirkanmaa neljä seitsemän yksi", UNITS)
    assert (mention.id, mention.unit, mention.candidates[0]) == ("RPI471", None, "RPI741")


def test_a_leader_counts_as_its_registered_unit():
    (mention,) = ph.resolve("pelastus pirkanmaa pee yksi nolla yksi", UNITS)
    assert (mention.id, mention.unit, mention.status) == ("RPI P101", "RPI101", "match")


def test_a_stated_talk_group_outranks_the_register():
    assert found("neljä viisi yksi") == "REP451"
    assert found("neljä viisi yksi", others=["RPI101"], established=True) == "unregistered"


def test_a_marking_is_decided_by_context_or_lists_its_readings():
    assert found("KU553", None, others=["EKU553"]) == "EKU553"
    assert ph.resolve("KU553")[0].candidates == ("RKU553", "EKU553", "SKU553")


def test_a_place_that_no_list_holds_needs_a_capital_and_a_call():
    assert found("Hervanta P2, pelastus Pirkanmaa 101", None) == "Hervanta P2, RPI101"
    assert found("Kuuleeko P3", None) == "incomplete"


def test_a_whole_call_sign_is_not_given_the_talk_groups_region():
    assert found("ilmailu yksi nolla yksi", None, others=["RPI31"], established=True) == "AR101"


@pytest.mark.parametrize(
    ("text", "id"),
    [
        ("pelastus eekoo pee yksi kuusi yksi", "REK P161"),
        ("ilmailu yksi nolla yksi Matti kakkonen", "AR101M kakkonen"),
        ("Birkala pe tre noll", "Pirkkala P30"),
        ("RES perävaunu 1", "RES perävaunu 1"),
    ],
)
def test_words_that_could_run_into_each_other(text, id):
    assert found(text, None) == id
