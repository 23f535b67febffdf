"""Headings, rosters, chats and signatures: what is a unit in them, and what only looks so."""

import openpyxl
import pytest

import phraseology as ph


def load(text):
    return ph.Register.from_bytes(text.encode(), "fleet", warn=lambda _: None)


def ids(text):
    register = load(text)
    assert register.faults == []
    return sorted(unit.id for unit in register)


@pytest.mark.parametrize(
    "heading", ["Asema 30", "ASEMA 30", "ASEMA30", "Asema30", "Aseet 30", "Ase 30"]
)
@pytest.mark.parametrize(
    "layout",
    [
        "RHE101\n{}\nRHE201",
        "RHE101\nRHE201\n{}",
        "RHE101 auto\n{} Haaga\nRHE201 auto",
        "Tunnus;Nimi\nRHE101;auto\n{};Haaga\nRHE201;auto",
        "RHE101;;RHE201\n{0};;{0}",
    ],
)
def test_a_word_and_a_number_is_no_foreign_unit(layout, heading):
    assert ids(layout.format(heading)) == ["RHE101", "RHE201"]


@pytest.mark.parametrize(
    "written", ["RSE210", "rse210", "RSE 210", "R SE 210", "RSEAB12", "PPI 101"]
)
def test_a_foreign_unit_that_is_written_as_a_code_is_read(written):
    assert set(ids(f"RHE101\n{written}")) == {"RHE101", written.replace(" ", "").upper()}


@pytest.mark.parametrize(
    "names", [("Asema 10", "Asema 20", "Asema 30", "Asema 40"),
              ("Kallio", "Erottaja", "Haaga", "Käpylä"),
              ("Tampere 10", "Nokia 20", "Tampere 30", "Nokia 40")]
)  # fmt: skip
def test_each_block_of_a_grid_has_its_own_station(names):
    grid = "{};;{}\nRHE101 auto;;RHE201 auto\n;;\n{};;{}\nRHE301 auto;;RHE401 auto".format(*names)
    assert [unit.station for unit in load(grid)] == list(names)


@pytest.mark.parametrize("shift", ["Aho / Laine", "24", "x"])
def test_ids_may_head_the_columns_of_a_roster(shift):
    days = "".join(f"{day}.3.2026;{shift};{shift};{shift}\n" for day in range(2, 6))
    week = f"Päivä;EPP121;EPP122;{{}}\n{days}"
    register = load(
        f"Työvuorot\n{week.format('EPP131')}{week.format('EPP221')}6.3.2026;sijaisena EPP141;;"
    )
    assert [unit.id for unit in register] == ["EPP121", "EPP122", "EPP131", "EPP221"]
    assert not register.faults and not any(unit.station or unit.name for unit in register)
    assert "not taken: EPP141" in " ".join(note.text for note in register.notes)


@pytest.mark.parametrize(
    "heading",
    [
        "3.2.2026 klo 18.44 - Minna: ",
        "[3.2.2026, 18.44.05] Minna Aho: ",
        "[18:44] +358 40 1234567: ",
    ],
)
@pytest.mark.parametrize(
    ("message", "added"),
    [
        ("RES421", ["RES421"]),
        ("Meiltä RES421", ["RES421"]),
        ("Meiltä tulee RES421 ja neljä miestä mukaan", ["RES421"]),
        ("Meiltä ei lähde RES421", []),
        ("Onko RES421 tulossa?", []),
    ],
)
def test_a_unit_in_a_chat_message(heading, message, added):
    chat = f"{heading}Nämä tulevat:\nRES411 auto\nRES413 säiliö\n{heading}{message}"
    assert ids(chat) == ["RES411", "RES413", *added]


@pytest.mark.parametrize(
    "line", ["PL 400, 87070 Kainuu", "PL 400", "PB 12", "PUH 044 710 0131", "Y 0215-3"]
)
def test_a_signature_is_no_fault(line):
    assert ids(f"RKA201\nRKA203\n\nTerveisin\nPekka\n{line}") == ["RKA201", "RKA203"]


def test_the_same_among_the_units_is_a_slip():
    assert [fault.text for fault in load("RKA201\nPL 400\nRKA203").faults] == ["PL 400"]


@pytest.mark.parametrize(("second", "station"), [("RPI103", "Keskusta"), ("RPI213", "")])
def test_a_station_after_the_id_runs_on_where_the_numbers_agree(second, station):
    register = load(f"Tunnus;Asema\nRPI101;Keskusta\n{second};\nRPI121;Hervanta")
    assert register.get(second).station == station


def test_a_word_in_capitals_that_is_read_as_a_foreign_unit_is_warned_of():
    warned = []
    ph.Register.from_bytes(b"RHE101\nPPI 101\nASEET 12", "fleet", warn=warned.append)
    assert [warning.rpartition(": ")[2] for warning in warned] == ["ASEET 12."]


def test_hidden_and_struck_rows_are_read_with_a_warning(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Ohje"])
    sheet = book.create_sheet("Kalusto")
    for id in ("Tunnus", "RPI101", "RPI103", "RPI106", "RPI107"):
        sheet.append([id])
    sheet.row_dimensions[3].hidden = True
    sheet["A4"].font = openpyxl.styles.Font(strike=True)
    sheet["A5"].font = openpyxl.styles.Font(bold=True, strike=False)
    book.save(tmp_path / "fleet.xlsx")
    warned = []
    assert len(ph.Register.load(tmp_path / "fleet.xlsx", warn=warned.append)) == 4
    assert [warning.rpartition(": ")[2] for warning in warned] == ["RPI103, RPI106."]


def test_an_older_name_above_a_code_is_a_unit():
    assert "Rusko 11" in ids("RPI101;Rusko 11\nRPI103;RPI104\nRusko 12;RPI105")


@pytest.mark.parametrize("line", ["Huoltoauto RPI106", "Säiliö (ei miehitetty) RPI106"])
def test_a_description_denies_nothing(line):
    assert "RPI106" in ids(f"RPI101 auto\nRPI103 auto\nRPI105 vene\n{line}")
