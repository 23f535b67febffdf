"""Fleet lists as people keep them. Each unit is written here as "ID|name|station"."""

import pytest

import phraseology as ph
from phraseology.errors import RegisterError
from phraseology.signs import default_grammar
from phraseology.traffic.register.reading import read_file

AUTOS = "RPI101|Sammutusauto RPI103|Säiliöauto"
STATIONS = "RPI101||Keskusta RPI103||Keskusta RPI121||Hervanta"
WHOLE = "RPI101|Sammutusauto|Keskusta RPI103|Säiliöauto|Keskusta RPI121|Sammutusauto|Hervanta"


def load(text, **choices):
    return ph.Register.from_bytes(text.encode(), "fleet", warn=lambda _: None, **choices)


def units(register):
    return {f"{u.id}|{u.name}|{u.station}".rstrip("|").replace(" ", "_") for u in register}


def notes(register):
    return " ".join(note.text for note in register.notes)


TABLES = [
    ("Asema;Sammutusauto;Säiliöauto\nKeskusta;RPI101;RPI103\nHervanta;RPI121;-", WHOLE),
    (";Sammutusauto;Säiliöauto\nKeskusta;RPI101;RPI103\nHervanta;RPI121;", WHOLE),
    ("Tyyppi;Keskusta;Hervanta\nSammutusauto;RPI101;RPI121\nSäiliöauto;RPI103;ei ole", WHOLE),
    ("Sammutusauto;Säiliöauto;Asema\nRPI101;RPI103;Keskusta\nRPI121;;Hervanta\n2;1;Yhteensä",
     WHOLE),
    ("Keskusta;Hervanta\nRPI101;RPI121\nRPI103;", STATIONS),
    ("Keskusta;RPI101;RPI103\nHervanta;RPI121", STATIONS),
    ("Asema;Yksikkö 1;Yksikkö 2\nKeskusta;RPI101;RPI103\nHervanta;RPI121;", STATIONS),
    ('Asema,Yksiköt\nKeskusta,"RPI101, RPI103"\nHervanta,RPI121', STATIONS),
    ("Asema,Yksiköt\nKeskusta,RPI101, RPI103\nHervanta,RPI121", STATIONS),
    ('Asema;Yksiköt\nKeskusta;"RPI101\nRPI103"\nHervanta;RPI121', STATIONS),
    ("Asema;Kalusto\nKeskusta;RPI 101 ja 103\nHervanta;RPI121", STATIONS),
    ("Asema;Tunnus\nKeskusta;RPI101\n;RPI103\nHervanta;RPI121\nYhteensä;3", STATIONS),
    ("Asema;Tunnus\nKeskusta;\n;RPI101\n;RPI103\nHervanta;\n;RPI121", STATIONS),
    ("Tunnus;Nimi\nKeskusta;\nRPI101;Sammutusauto\nRPI103;Säiliöauto\n;\n"
     "Hervanta;\nRPI121;Sammutusauto", WHOLE),
    ("Keskusta\nTunnus;Nimi\nRPI101;Sammutusauto\nRPI103;Säiliöauto\n\n"
     "Hervanta\nNimi;Tunnus\nSammutusauto;RPI121", WHOLE),
    ("Keskusta;;;Hervanta;\nTunnus;Nimi;;Tunnus;Nimi\nRPI101;Sammutusauto;;RPI121;Sammutusauto\n"
     "RPI103;Säiliöauto;;;", WHOLE),
    ("Keskusta;;;Hervanta;\nRPI101;Sammutusauto;;RPI121;Sammutusauto\nRPI103;Säiliöauto;;;", WHOLE),
    ("Nimi;Tunnus;Nimi;Tunnus\nSammutusauto;RPI101;Säiliöauto;RPI103", AUTOS),
    ("RPI101;Sammutusauto;RPI103;Säiliöauto", AUTOS),
    ("Tunnus;RPI101;RPI103\nNimi;Sammutusauto;Säiliöauto", AUTOS),
    ("Sammutusauto;RPI101\nSäiliöauto;RPI103", AUTOS),
    ("1;RPI101;Sammutusauto\n2;RPI103;Säiliöauto", AUTOS),
    ("Tunnus;Nimi\nRPI101;Sammutusauto\nRPI103;Säiliöauto\nYhteensä 2 yksikköä;\n"
     "Päivitetty 1.3.2026;MK\n* varalla", AUTOS),
    ("Tunnus;Nimi\nRPI101;Sammutusauto\n-;Perävaunu\nRPI103*;Säiliöauto", AUTOS),
    ("Tunnus;Nimi\nAsema 10;\nRPI101;Sammutusauto\nAsema 12;\nRPI121;Sammutusauto",
     "RPI101|Sammutusauto|Asema_10 RPI121|Sammutusauto|Asema_12"),
    ("Tampere 10\nRPI101\nNokia 21\nRPI213", "RPI101||Tampere_10 RPI213||Nokia_21"),
    ("Tampere 10;Nokia 21\nRPI101;RPI213", "RPI101||Tampere_10 RPI213||Nokia_21"),
    ("Rusko 11\nRPI101\nTAYS\nEPI L4", "Rusko_11 RPI101 TAYS EPI_L4"),
    ("Rusko 11;vene\nRPI101;auto", "Rusko_11|vene RPI101|auto"),
    ("Asema;Tunnus\nSumma;RKY101\nYhteensä;1", "RKY101||Summa"),
    ("Yksikkö;Kutsu\nSammutusauto;RPI101\nSäiliöauto;RPI103\nVene;poistuu", AUTOS),
    ("Tunnus;Nimi\nRPI101;Sammutusauto\nRPI103;Säiliöauto\nYhteystiedot;\nMatti;040 123", AUTOS),
    # Sector, region and number apart.
    ("Toimiala;Alue;Asemanro;Tyyppinro\nR;PI;10;1\nR;PI;10;3\nR;PI;12;1", None),
    ("Toimiala;Alue;Numero;Nimi\nR;PI;101;Sammutusauto\nR;PI;103;Säiliöauto", AUTOS),
    ("Nro;Sektori;Maakunta;Tunnus;Nimi\n10;pelastus;Pirkanmaa;101;Sammutusauto\n11;;;103;Säiliöauto",
     AUTOS),
    ("RPI;101;Sammutusauto\nRPI;103;Säiliöauto", AUTOS),
    ("Toimiala;Tunnus\nR;PI101\nensihoito;PI121", "RPI101 EPI121"),
    # Other columns that hold something like a call sign.
    ("ISSI;Tunnus;Nimi\n1234501;RPI101;Sammutusauto\n1234502;RPI103;Säiliöauto", AUTOS),
    ("Tunnus;Virve-tunnus;Nimi\n1234501;RPI101;Sammutusauto\n1234502;RPI103;Säiliöauto", AUTOS),
    ("Yksikkö;Radiotunnus;Nimi\nTampere 11;RPI101;Sammutusauto\nTampere 13;RPI103;Säiliöauto",
     AUTOS),
    ("Tunnus;Radiossa;Nimi\nPI101;RPI101;Sammutusauto\nPI103;RPI103;Säiliöauto", AUTOS),
    ("Tunnus;Nimi;Rek.nro;Malli\nRPI101;Sammutusauto;REP-123;FH12\nRPI103;Säiliöauto;EKU-55;FH16",
     AUTOS),
    ("REP-123;RPI101;Sammutusauto\nABC-124;RPI103;Säiliöauto", AUTOS),
    ("Tunnus;Nimi;Huom\nRPI101;Sammutusauto;RPI109 varalla\nRPI103;Säiliöauto;", AUTOS),
    ("Asematunnus;Koodi\nRPI10;RPI101\nRPI12;RPI121", "RPI101||RPI10 RPI121||RPI12"),
    ("Vanha;Uusi;Nimi\nRPI111;RPI101;Sammutusauto\nRPI113;RPI103;Säiliöauto", AUTOS),
    ("Tunnus;Uusi tunnus;Nimi\nRPI111;RPI101;Sammutusauto\nRPI113;RPI103;Säiliöauto", AUTOS),
    ("Tunnus;Uusi tunnus;Nimi\nRPI111;RPI101;Sammutusauto\nRPI103;;Säiliöauto", AUTOS),
    ("Tunnus 2021;Tunnus 2026;Nimi\nRPI111;RPI101;Sammutusauto\nRPI113;RPI103;Säiliöauto", AUTOS),
    ("Tunnus;;Nimi\nvanha;uusi;\nRPI111;RPI101;Sammutusauto\nRPI113;RPI103;Säiliöauto", AUTOS),
    ("Vanha tunnus;Tunnus;Nimi\nRPI103;RPI101;Sammutusauto\nPI113;RPI103;Säiliöauto", AUTOS),
    ("Tunnus;Nimi\nRPI101;Sammutusauto\nRPI103;Säiliöauto\nPoistetut;\nRPI109;Vene", AUTOS),
    # Markings.
    ("Pelastus\nPI101\nEnsihoito\nPI121\nFH30", "RPI101 EPI121 EFH30"),
    ("Pelastus;Ensihoito\nPI101;PI121", "RPI101 EPI121"),
    ("Pirkanmaan pelastuslaitos\nTunnus;Nimi\nPI101;Sammutusauto\nPI 121;Ambulanssi",
     "RPI101|Sammutusauto EPI121|Ambulanssi"),
    ("RPI101\nRPI103\nRPI106\nPI107", "RPI101 RPI103 RPI106 RPI107"),
]  # fmt: skip

PASTED = [
    ("RPI101, 103, 121", None),
    ('["RPI101", "RPI103", "RPI121"]', None),
    ("RPI31 vapaa\nRPI30 JOHTOAUTO", "RPI31|vapaa RPI30|JOHTOAUTO"),
    ("RPI101 Sammutusauto\nRPI103 Säiliöauto", AUTOS),
    ("• RPI101 – Sammutusauto\n• RPI103 – Säiliöauto", AUTOS),
    ("1. **RPI101**: Sammutusauto\n2. `RPI103` (Säiliöauto)", AUTOS),
    ("•\tRPI101\tSammutusauto\n•\tRPI103\tSäiliöauto", AUTOS),
    ("Sammutusauto RPI101\nSäiliöauto (RPI103)", AUTOS),
    ("Sammutusauto: RPI101\nSäiliöauto - RPI103", AUTOS),
    ("RPI101, Sammutusauto\nRPI103, Säiliöauto", AUTOS),
    ("RPI101 Sammutusauto, RPI103 Säiliöauto", AUTOS),
    ("RPI101 Sammutusauto RPI103 Säiliöauto", AUTOS),
    ("RPI101 (Sammutusauto) RPI103 (Säiliöauto)", AUTOS),
    ("Sammutusauto RPI101 ja Säiliöauto RPI103.", AUTOS),
    ("Tässä lista:\n```csv\ntunnus,nimi\nRPI101,Sammutusauto\nRPI103,Säiliöauto\n```\nKiitos!",
     AUTOS),
    ("Tunnus | Nimi\n:-- | --:\nRPI101 | Sammutusauto\n**RPI103** | Säiliöauto", AUTOS),
    ("Tunnus    Nimi\n------    ----\nRPI101    Sammutusauto\nRPI103    Säiliöauto", AUTOS),
    ("RPI101\nSammutusauto\nRPI103\nSäiliöauto", "RPI101 RPI103"),
    ("Tunnus: RPI101\nNimi: auto\n\nTunnus: RPI103\nNimi: vene", "RPI101 RPI103"),
    ("Keskusta: RPI101, RPI103\nHervanta: RPI121", STATIONS),
    ("Keskusta: RPI101; RPI103\nHervanta: RPI121", STATIONS),
    ("## Keskusta\n- RPI101\n- RPI103\n\n## Hervanta\n- RPI121", STATIONS),
    ("[1.3.2026 10.05] Matti: RPI101, RPI103\n[1.3.2026 10.06] Matti: ja RPI121", None),
    ("- RPI101: auto, Volvo FH12\n- RPI103: vene, MAN 18",
     "RPI101|auto,_Volvo_FH12 RPI103|vene,_MAN_18"),
    ("RPI101 (ent. RPI111)\nRPI113 -> RPI103\nRPI121, korvaa RPI129\nKysy RPI31:ltä", None),
    ("RPI101\nRPI103\nRPI121\nHuom! RPI109 on myyty keväällä.", "RPI101 RPI103 RPI121"),
    ("RPI 101 B (vara)\nRPI P31 päivystäjä", "RPI101B|vara RPI_P31|päivystäjä"),
    ("<table><tr><th>Asema<th>Tunnus<tr><td rowspan=2>Keskusta<td>RPI101<tr><td><b>RPI103</b>"
     "<tr><td>Hervanta<td>RPI121</table>", STATIONS),
]  # fmt: skip


@pytest.mark.parametrize(("text", "expected"), TABLES + PASTED)
def test_a_layout(text, expected):
    register = load(text)
    if expected:
        assert units(register) == set(expected.split())
    else:
        assert [unit.id for unit in register] == ["RPI101", "RPI103", "RPI121"]
    assert register.faults == []


@pytest.mark.parametrize("text", [text for text, _ in TABLES + PASTED])
def test_the_clean_copy_of_a_register_reads_the_same(text):
    copy = read_file(text.encode(), "fleet", default_grammar()).as_csv()
    assert units(load(copy.decode())) == units(load(text))


@pytest.mark.parametrize(
    "text",
    [
        "Tunnus;Huom\nRPI101;varalla RPI109",
        "RPI101 (ent. RPI109)",
        "RPI101\n# RPI109",
        "Kalusto ilman RPI109:ää\nTunnus;Nimi\nRPI101;auto",
        "Tunnus (vanha);Tunnus\nRPI109;RPI101",
    ],
)
def test_a_call_sign_that_is_not_taken_is_named(text):
    register = load(text)
    assert [unit.id for unit in register] == ["RPI101"]
    assert "not taken: RPI109 (line" in notes(register)


@pytest.mark.parametrize(
    "cell", ["RPI103-106", "RPI103-RPI106", "RPI103/6", "RAP103", "RPI103, RAP106", "103"]
)
def test_a_slip_is_a_fault_and_never_another_unit(cell):
    assert len(load(f"Asema;Tunnus\nKeskusta;RPI101\nHervanta;{cell}").faults) == 1


def test_two_likely_columns_are_told_of_and_can_be_chosen():
    text, warned = "Tunnus;Kutsutunnus\nRPI111;RPI101\nRPI113;RPI103", []
    ph.Register.from_bytes(text.encode(), "fleet", warn=warned.append)
    assert ['B "Kutsutunnus" too' in warning for warning in warned] == [True]
    for column in ("b", "kutsutunnus"):
        assert units(load(text, column=column)) == {"RPI101", "RPI103"}
    with pytest.raises(RegisterError, match="column called 'C'"):
        load(text, column="C")


def test_a_missing_sector_is_asked_for_once():
    text = "Tunnus;Nimi\nPI101;Sammutusauto\nPI103;Säiliöauto"
    with pytest.raises(RegisterError, match=r"PI101, PI103\. Choose R or E or S with --sector"):
        load(text)
    assert len(load(text + "\nEPI121;").faults) == 1
    assert units(load(text, sector="pelastus")) == set(AUTOS.split())
    with pytest.raises(RegisterError, match="no sector 'X'"):
        load(text, sector="X")


def test_a_row_for_each_radio_is_a_note():
    register = load("ISSI;Tunnus;Asema\n1;RPI101;\n2;RPI101;Keskusta")
    assert (units(register), register.faults) == ({"RPI101||Keskusta"}, [])
    assert "RPI101 (also line 3)" in notes(register)


def test_an_old_id_that_another_unit_now_has_names_only_that_unit():
    register = load("Tunnus;Vanha tunnus\nRPI101;RPI103\nRPI103;Tampere 13")
    assert [register.parse(id).id for id in ("RPI103", "Tampere 13")] == ["RPI103", "RPI103"]


def test_a_list_on_one_line_may_be_wider_than_any_table():
    assert len(load(";".join(f"RPI{number}" for number in range(100, 400)))) == 300


def test_a_name_keeps_its_quotation_marks():
    assert units(load('id;name\nRPI101;"auto ""Pate"""')) == {'RPI101|auto_"Pate"'}
