import pickle

import openpyxl
import pytest

import phraseology as ph
from phraseology.errors import LimitError, RegisterError
from phraseology.tables import table
from phraseology.traffic import confusable_pairs

ROWS = [["RPI101", "Sammutusauto", "Keskusta"], ["RPI P31", "Päivystäjä", "Hervanta"]]
BODY = "RPI101;Sammutusauto;Keskusta\nRPI P31;Päivystäjä;Hervanta\n"


@pytest.fixture
def load(tmp_path):
    def load(content, encoding="utf-8"):
        path = tmp_path / "yksiköt.csv"
        path.write_bytes(content.encode(encoding) if isinstance(content, str) else content)
        return ph.Register.load(path, warn=lambda _: None)

    return load


def rows(register):
    assert register.faults == []
    return [[unit.id, unit.name, unit.station] for unit in register]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "mac_roman"]
)
@pytest.mark.parametrize("separator", [";", ",", "\t"])
def test_any_encoding_and_separator(load, encoding, separator):
    text = ("Yksikkö;Nimi;Asema\n" + BODY).replace(";", separator).replace("\n", "\r\n")
    assert rows(load(text, encoding)) == ROWS


@pytest.mark.parametrize(
    "text",
    [
        BODY,
        "id;name;station\n" + BODY,
        " ENHET ; Namn ; Station \n" + BODY,
        "Call sign;Description;Station\n" + BODY.replace("RPI", " r pi "),
        "Pirkanmaan yksiköt, 2026\n\n;;\nTunnus;Nimi;Asema\n\n" + BODY + ";;\n",
        "Pirkanmaan yksiköt 2026\n" + BODY,
        "Yksiköt\nTunnus;Nimi;Asema\n" + BODY,
        "sep=;\nKoodi;Selitys;Paikka\n" + BODY,
        "Asema;Nro;Nimi;Tunnus\nKeskusta;1;Sammutusauto;RPI101\nHervanta;2;Päivystäjä;RPI P31",
        "Yksikkö;Tunnus;Nimi;Asema\n" + BODY.replace("RPI", "auto;RPI"),
        BODY.replace("\n", "\r"),
    ],
)
def test_any_header_title_and_layout(load, text):
    assert rows(load(text)) == ROWS


def test_rows_pasted_from_a_file_in_another_encoding(load):
    register = load("REP_ÖT;öljy\n".encode() + "RPI31;Päivystäjä".encode("cp1252"))
    assert rows(register) == [["REP_ÖT", "öljy", ""], ["RPI31", "Päivystäjä", ""]]


@pytest.mark.parametrize("text", ["RPI101\nrpi 103\n", "RPI101, RPI103", "RPI101 RPI103"])
def test_a_plain_list(load, text):
    assert [unit.id for unit in load(text)] == ["RPI101", "RPI103"]


def test_a_workbook_with_a_title_and_several_sheets(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Yksiköt 2026"], [], [None, "Tunnus", "Nimi", "Asema"], [None, *ROWS[0]]]:
        book.active.append(row)
    book.create_sheet("Johto").append(ROWS[1])
    book.create_sheet("Tyhjä")
    book.save(tmp_path / "units.xlsx")
    assert rows(ph.Register.load(tmp_path / "units.xlsx")) == ROWS


def test_each_faulty_row_is_reported_with_its_line(tmp_path):
    path = tmp_path / "units.csv"
    path.write_text("id,name\nRAP101,a\n\nRPI101,b\n,c\nrpi101,d\nPI103,e\n")
    with pytest.warns(UserWarning, match="line") as warned:
        register = ph.Register.load(path)
    assert [fault.line for fault in register.faults] == [2, 5, 7]
    assert len(warned) == 3
    assert "no region AP" in str(warned[0].message)


def test_a_faulty_first_row_is_not_taken_for_a_title(load):
    assert [fault.text for fault in load("RAP101\nRPI101").faults] == ["RAP101"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no units"),
        ("id,name\n", "no units"),
        ("id\nRAP101", "no region AP"),
        ('id,name\nRPI101,"auto\nRPI103,b\nRPI106,c\n', "line 2 is never closed"),
        (b"PK\x03\x04 broken", "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0", "Save it as .xlsx"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR and so on and on", "not a text file"),
    ],
)
def test_an_unusable_file_is_refused_with_its_cause(load, content, cause):
    with pytest.raises(RegisterError, match=cause):
        load(content)


def test_limits(load, monkeypatch):
    with pytest.raises(LimitError, match="20 MB"):
        load(b"x" * 20_000_001)
    monkeypatch.setattr(table, "MAX_ROWS", 2)
    with pytest.raises(LimitError, match="rows"):
        load("RPI101\nRPI102\nRPI103")


LOCAL = """id;aliases;spoken
VSL178;;Salon vapaaehtoinen yksi seitsemän kahdeksan
Rusko 11;;
RVS411;Masku 11, Kaleva 21, Iso Punainen;
RVS178;VS178;
Hervanta P2;;
"""


@pytest.mark.parametrize(
    ("text", "id", "status"),
    [
        ("VSL178", "VSL178", "match"),
        ("Salon vapaaehtoinen yksi seitsemän kahdeksan", "VSL178", "match"),
        ("salon vapaaehtoinen 179", "VSL179", "unregistered"),
        ("yksi seitsemän kahdeksan", None, "ambiguous"),
        ("paikalle tuli myös Rusko 11 illalla", "Rusko 11", "match"),
        ("masku yksi yksi", "RVS411", "match"),
        ("Masku P11", "RVS P411", "match"),
        ("kaleva kaksi yksi", "RVS411", "match"),
        ("iso punainen kohteessa", "RVS411", "match"),
        ("hervanta pee kaksi", "Hervanta P2", "match"),
    ],
)
def test_local_names_and_aliases(load, text, id, status):
    register = pickle.loads(pickle.dumps(load(LOCAL)))
    assert register.faults == []
    assert [(m.id, m.status) for m in ph.resolve(text, register)] == [(id, status)]


def test_a_local_name_is_spoken_as_declared_and_stays_in_its_register(load):
    assert ph.say(load(LOCAL).parse("vsl 178")) == "Salon vapaaehtoinen yksi seitsemän kahdeksan"
    assert ph.resolve("VSL178") == []


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("VSL178;;", "`spoken` column"),
        ("VSL178;;Salo 179", "same number"),
        ("VSL178;;ensihoito Varsinais-Suomi 178", "that of EVS178"),
        ("RPI103;RPI101;", "also stands for RPI101"),
        ("RPI103;Kaleva 1;", "also stands for RPI101"),
    ],
)
def test_a_declaration_that_would_mislead_is_a_fault(load, row, cause):
    register = load(f"id;aliases;spoken\nRPI101;Kaleva 1;\n{row}")
    assert [cause in fault.problem for fault in register.faults] == [True]
    assert ph.resolve("RPI101", register)[0].id == "RPI101"


def test_a_shared_alias_names_neither_unit(load):
    register = load("id;aliases\nRPI101;Kaleva 1\nRPI103;Kaleva 1")
    assert ph.resolve("Kaleva 1", register)[0].status != "match"


def test_easily_confused_pairs():
    register = ph.Register("RPI741,RPI7415,RPI102,RPI108,RPI121,EPI121,RSA335")
    assert {(*pair[:2], pair.reason.key) for pair in confusable_pairs(register)} == {
        ("RPI741", "RPI7415", "begins-another"),
        ("RPI102", "RPI108", "digits-alike"),
        ("RPI121", "EPI121", "same-short-form"),
    }
