import io
import json
import re

import docx
import openpyxl
import pytest

from phraseology.cli import main
from phraseology.report.wording import WORDS

MARKUP = '<r><script>alert("ä")</script>&amp;</r>'
LOG = f"""1.3.2026 8:00:00 Hätäkeskus: pelastus Pirkanmaa 101, tehtävä 402A
1.3.2026 8:01:00 RPI101: hätäkeskus, 101 matkalla tehtävälle 402A
1.3.2026 8:02:00 RPI31: pelastus Pirkanmaa 101, pelastus Pirkanmaa 31, missä olette?
1.3.2026 8:02:10 ollaan kohteessa
1.3.2026 8:04:00 RPI101: RPI31, RPI101, pelastus Pirkanmaa 103 on kohteessa
1.3.2026 8:05:00 RPI31: =HYPERLINK("x") \x02
1.3.2026 8:06:00 RPI31: sanoi {MARKUP}
1.3.2026 8:09:00 RPI101: hätäkeskus, pelastus Pirkanmaa 101 vapaa
1.3.2026 8:20:00 RPI101: hätäkeskus, pelastus Pirkanmaa 101 matkalla
"""
TIMES = [
    ["RPI101", "08:00:00", "08:01:00", "08:02:10 *", "08:09:00"],
    ["RPI101", "–", "08:20:00", "–", "–"],
    ["RPI31", "–", "–", "–", "–"],
    ["RPI103", "–", "–", "08:04:00", "–"],
]


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "loki.txt"
    path.write_text(LOG, "utf-8")
    return path


@pytest.fixture
def write(log):
    def written(ending, lang):
        output = log.with_suffix(ending)
        assert main(["report", str(log), "-o", str(output), "--lang", lang, "--title", MARKUP]) == 0
        return io.BytesIO(output.read_bytes())

    return written


def test_every_word_is_in_three_languages_with_the_same_gaps():
    for key, texts in WORDS.items():
        assert len(texts) == 3 and len({text.count("{}") for text in texts}) == 1, key


def test_the_page_needs_no_other_file_and_keeps_text_as_text(write):
    page = write(".html", "en").read().decode()
    assert "<script" not in page and page.count("&lt;script&gt;") == 3
    links = re.findall(r'(?:href|src)="([^"]*)"', page)
    assert links and all(f'id="{link[1:]}"' in page for link in links)
    assert "No person has checked any of them." in page and "SM 2021:35 §3" in page


def test_the_document_has_each_units_times_linked_to_the_transcript(write):
    document = docx.Document(write(".docx", "sv"))
    units, _, findings, transcript = (
        [[c.text for c in r.cells] for r in t.rows] for t in document.tables
    )
    assert units[0] == ["Enhet", "Namn", "Larmad", "På väg", "Framme", "Ledig"]
    assert [[row[0], *row[2:]] for row in units[1:]] == TIMES
    assert findings[1][:2] == ["08:01:00", "Avvikelse"]
    assert transcript[4][1] == "RPI101 (härledd)" and MARKUP in transcript[7][2]
    body = document.element.body
    assert {"t3"} <= set(body.xpath("//@w:anchor")) <= set(body.xpath("//w:bookmarkStart/@w:name"))


def test_the_workbook_has_links_and_no_formula(write):
    book = openpyxl.load_workbook(write(".xlsx", "fi"))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s"}
    assert book["Yhteenveto"]["A1"].value.strip() == MARKUP
    assert book["Litterointi"]["D7"].value.startswith("=HYPERLINK")
    arrival = next(cell for cell in cells if cell.value == "08:02:10 *")
    assert arrival.hyperlink.location == "'Litterointi'!A5"
    assert book["Litterointi"]["D5"].value == "ollaan kohteessa"


def test_a_bad_file_is_named_in_the_report_of_the_rest(log, tmp_path, capsys):
    (tmp_path / "rikki.wav").write_bytes(b"not audio" * 100)
    assert main(["report", str(tmp_path), "-o", str(tmp_path / "r.html"), "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["transmissions"] == 9
    assert re.search("vaillinainen.*rikki.wav", (tmp_path / "r.html").read_text("utf-8"))


@pytest.mark.parametrize(
    "arguments",
    [
        ["loki.txt", "-o", "r.pdf"],
        ["loki.txt", "-o", "r.docx", "--sound"],
        ["loki.txt", "-o", "r.html", "--start-time", "noon"],
        ["loki.txt", "-o", "none/r.html"],
        ["missing.wav", "-o", "r.html"],
    ],
)
def test_bad_input_writes_nothing(log, arguments, monkeypatch):
    monkeypatch.chdir(log.parent)
    assert main(["report", *arguments]) == 2
    assert list(log.parent.iterdir()) == [log]
