"""Workbooks of each format, as registers and as logs."""

import datetime
import io
import zipfile

import openpyxl
import pytest
import xlwt

import phraseology as ph
from phraseology.errors import LimitError, RegisterError
from phraseology.tables import workbook
from phraseology.traffic.log import load_log

FLEET = [["Asema", "Tunnus"], ["Keskusta", "RPI101"], ["", "RPI103"], ["Keskusta", "RPI106"]]
SHEETS = {
    "Kansi": [["Yksikköluettelo"], ["Versio 3"], ["Yhteyshenkilö", "RPI P31"]],
    "Kalusto": FLEET,
    "Ensihoito": [["Alue", "Numero"], ["PI", 121]],
    "Asemat": [["Asema", "Osoite"], ["Tampere 10", "Koivutie 1"]],
    "Poistetut": [["Tunnus"], ["RPI108"]],
    "Piilo": [["Tunnus"], ["RPI109"]],
}


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


def zipped(parts):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def xlsx(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        sheet.sheet_state = "hidden" if title == "Piilo" else "visible"
        if rows is FLEET:
            sheet.merge_cells("A2:A3")
    return saved(book)


def xls(sheets):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title, cell_overwrite_ok=True)
        for line, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(line, column, value)
        sheet.visibility = int(title == "Piilo")
        if rows is FLEET:
            sheet.merge(1, 2, 0, 0)
    return saved(book)


def ods(sheets, repeats=1):
    def cell(value, spans):
        if value == "":
            return "<table:covered-table-cell/>"
        return (
            f'<table:table-cell office:value-type="string" table:number-rows-spanned="{spans}">'
            f"<text:p>{value}</text:p></table:table-cell>"
        )

    body = ""
    for title, rows in sheets.items():
        style = "hidden" if title == "Piilo" else "shown"
        body += f'<table:table table:name="{title}" table:style-name="{style}">'
        for row in rows:
            cells = (cell(v, 1 + (row is FLEET[1] and v == "Keskusta")) for v in row)
            body += f'<table:table-row table:number-rows-repeated="{repeats}">'
            body += "".join(cells) + "</table:table-row>"
        body += "</table:table>"
    content = (
        '<office:document-content><office:automatic-styles><style:style style:name="hidden">'
        '<style:table-properties table:display="false"/></style:style></office:automatic-styles>'
        f"<office:body>{body}</office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "content.xml": content, "META-INF/manifest.xml": "<m/>"})


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_only_the_lists_of_units_in_a_workbook_are_read(write):
    register = ph.Register.from_bytes(write(SHEETS), "fleet", warn=lambda _: None)
    assert [(unit.id, unit.station) for unit in register] == [
        *((id, "Keskusta") for id in ("RPI101", "RPI103", "RPI106")),
        ("EPI121", ""),
    ]
    notes = " ".join(note.text for note in register.notes)
    assert '"Piilo" is hidden' in notes
    assert all(f"not taken: {id}" in notes for id in ("RPI P31", "RPI108", "RPI109"))


@pytest.mark.parametrize(
    ("title", "rows", "is_read"),
    [
        ("Taul2", [["Kirjoita tunnus näin: tunnus RPI108"], ["tai näin RPI109"]], False),
        ("Taul2", [["Pvm", "Mitä"], ["1.3.", "RPI108 myyty"], ["2.3.", "RPI109 myyty"]], False),
        ("Henkilöstö", [["Nimi", "Yksikkö"], ["Matti", "RPI108"], ["Maija", "RPI109"]], False),
        ("Asemat", [["Tunnus", "Nimi"], ["RPI10", "Keskusta"], ["RPI12", "Hervanta"]], False),
        ("Kalusto 2025", [["Tunnus"], ["RPI108"], ["RPI109"]], False),
        ("Asemat", [["Asema", "Yksiköt"], ["Nokia", "RPI211, RPI213"]], True),
        ("Nokia", [["Nokian asema"], ["Päivitetty 1.3."], ["RPI211", "auto"]], True),
        ("Nokia", [["Sammutusauto RPI211"], ["Säiliöauto RPI213"]], True),
    ],
)
def test_a_further_sheet_is_read_or_warned_of(title, rows, is_read):
    content, warned = xlsx({title: rows, "Kalusto 2026": [["Tunnus"], ["RPI101"]]}), []
    register = ph.Register.from_bytes(content, "fleet", warn=warned.append)
    assert "RPI101" in register
    assert (len(register) > 1, bool(warned)) == (is_read, not is_read)


def test_a_hidden_sheet_can_be_chosen():
    register = ph.Register.from_bytes(xlsx(SHEETS), "fleet", column="Piilo!A")
    assert [unit.id for unit in register] == ["RPI109"]


@pytest.mark.parametrize(
    "times",
    [
        [datetime.time(10), datetime.time(10, 0, 5)],
        [datetime.datetime(2026, 3, 1, 23, 59, 58), datetime.datetime(2026, 3, 2, 0, 0, 3)],
        [datetime.datetime(2026, 3, 1, 23, 59, 55), datetime.datetime(2026, 3, 2)],
        [datetime.timedelta(hours=25), datetime.timedelta(hours=25, seconds=5)],
        [46082.5, 46082.5 + 5 / 86_400],
    ],
)
@pytest.mark.parametrize("header", [[], [["Aika", "Viesti"]]])
def test_a_log_in_a_workbook_has_its_times(times, header):
    rows = [*header, [times[0], "RPI101, RPI31"], [times[1], "101 kuulee"]]
    log = load_log(xlsx({"Kansi": [["Harjoitus RPI109"]], "Loki": rows}), "log")
    first, second = log.lines
    assert (first.text, second.text, second.at - first.at) == ("RPI101, RPI31", "101 kuulee", 5)
    assert log.notes == ['Sheet "Kansi" has no times, and was passed over.']


def test_a_small_file_that_would_fill_the_memory_is_refused(monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["CA1000000"] = "RPI101"
    for content in (saved(book), ods({"A": [["RPI101"] * 50]}, repeats=1_000_000)):
        with pytest.raises(LimitError, match="stray cell"):
            workbook.sheets(content, "fleet")
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(LimitError, match="unpacks to more than 1 MB"):
        workbook.sheets(zipped({"content.xml": " " * 1_000_001}), "fleet")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"word/document.xml": ""}), "Word document"),
        (b"%PDF-1.7 RPI101", "PDF"),
        (xls({"A": FLEET})[:1500], "not a readable"),
    ],
    ids=["docx", "pdf", "cut xls"],
)
def test_a_file_of_another_kind_is_refused_with_its_cause(content, cause):
    with pytest.raises(RegisterError, match=cause):
        ph.Register.from_bytes(content, "fleet")
