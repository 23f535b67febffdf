"""Each layout of one log must give the same talk, at the same times."""

import datetime
import json

import pytest

import phraseology as ph
from phraseology.traffic.log import load_log, on_one_clock, read_log

START = datetime.datetime(2026, 3, 1, 10)
LOG = [
    (0, "RPI P31", "pelastus Pirkanmaa yksi nolla yksi, pelastus Pirkanmaa pee kolme yksi"),
    (60, "RPI101", "101 kuulee"),
    (120, "RPI P31", "RPI101, siirry taakse"),
    (16_200, "RPI101", "selvä"),
]
TALK = [(seconds, text) for seconds, _, text in LOG]
SPEAKERS = [speaker for _, speaker, _ in LOG]


def written(layout):
    """The log in a layout: any header, and then the pattern of a row."""
    header, _, row = layout.rpartition("\n")
    lines = [header] if header else []
    for number, (seconds, who, text) in enumerate(LOG, 101):
        t = START + datetime.timedelta(seconds=seconds)
        days = (t - datetime.datetime(1899, 12, 30)) / datetime.timedelta(1)
        fields = {"t": t, "s": seconds, "days": days, "part": days % 1, "n": number}
        fields |= {"who": who, "text": text, "unix": 1_772_352_000 + seconds}
        lines.append(row.replace("¶", "\n").format(**fields))
    return "\r\n".join(lines)


def talk(lines):
    return [(round(line.at - lines[0].at), line.text.strip()) for line in lines]


UNLABELLED = [
    *(f"{{t:{stamp}}} {{text}}" for stamp in [
        "%H:%M:%S", "%H.%M.%S", "%H.%M", "klo %H.%M", "[%H:%M]", "(%H:%M:%S)", "<%H:%M:%S>",
        "%H:%M:%S.250", "%H:%M:%S,250", "%H:%M:%S -", "%H:%M:%S:", "%H:%M:%S,", "%H:%M |",
        "%H:%M:%S\u00a0", "%H:%M:%S\u202f", "\x1b[32m%H:%M:%S\x1b[0m", "**%H:%M**", "- %H:%M",
        "%I:%M:%S %p", "%H:%M:%S EET", "%H:%M:%S-%H:%M:30", "[%H:%M:%S.000 --> %H:%M:09.000]",
        "1.3.2026 %H:%M", "01.03.2026 klo %H.%M.%S", "su 1.3.2026 %H:%M", "1.3. %H:%M",
        "1.3.26 %H.%M.%S", "1.3.2026, %H:%M:%S", "[1.3.2026] [%H:%M]", "%H:%M 1.3.2026",
        "1. maaliskuuta 2026 klo %H.%M", "Sun Mar 1 %H:%M:%S", "1-Mar-2026 %H:%M",
        "3/1/2026 %I:%M %p", "01/03/2026 %H:%M", "%Y/%m/%d %H:%M", "%Y-%m-%d %H:%M:%S,123 INFO",
        "%Y-%m-%dT%H:%M:%SZ", "%Y-%m-%dT%H:%M:%S.123456+02:00", "%Y-%m-%d %H:%M:%S +0200",
        "%Y-%m-%d %H:%M:%S UTC+2", "%Y-%m-%dT%H:%M:%S-05:00", "%Y%m%dT%H%M%S", "%Y%m%d_%H%M%S",
        "%Y-%m-%d_%H-%M-%S", "%a %b %d %H:%M:%S %Y", "%Y-%m-%d %H:%M:%S (UTC+2)",
    ]),
    "{n}. {t:%H:%M:%S} {text}",
    "{n} {t:%H:%M:%S} {text}",
    "{unix} {text}",
    "Aseman loki\nPuheryhmä: PI PEL 1\n{t:%H:%M} {text}",
    "# Loki\n{t:%H:%M};{text}",
    "{t:%H%M} {text}",
    "--- 1.3.2026 ---\n{t:%H:%M} {text}",
    "1.3.2026;{t:%H.%M.%S};{text}",
    "01.03.26;{t:%H.%M.%S};{text}",
    "{t:%H:%M};RPI PEL 1;{text}",
    "{text} ({t:%H:%M})",
    "[{s}.50] {text}",
    "{t:%H:%M}¶{text}¶",
    "1.3.2026\n{t:%H:%M} {text}",
    "{t:%H:%M:%S};{text}",
    "{t:%H:%M:%S},{text}",
    '"{t:%H:%M:%S}","{text}"',
    "{t:%Y-%m-%d};{t:%H:%M:%S};{text};;",
    "{n};1.3.2026;{t:%H.%M};{text}",
    "{days}\t{text}",
    "{s}.250000\t{s}.900000\t{text}",
    "{t:%H:%M};{t:%H:%M}:30;PI PEL 1;{text};4",
    "{t:%H:%M} [PI PEL 1] {text}",
    "{t:%H:%M} PI PEL 1: {text}",
    "Harjoitus\n\nAika;Viesti;Huom\n{t:%H:%M};{text};RPI109 myöhässä",
    "sep=;\nPvm;Klo;Teksti\n1.3.26;{t:%H%M};{text}",
    "Viesti\tAika\n{text}\t{part}",
    "Alku (s);Loppu (s);Teksti\n{s},5;{s},9;{text}",
    "start_ms,text\n{s}000,{text}",
    "Hetki;Mitä sanottiin\n{t:%H:%M};{text}",
    "Tapahtuma-aika;Viestin teksti\n{t:%H:%M};{text}",
    "| Aika | Viesti |\n|---|---|\n| {t:%H:%M} | {text} |",
    "{n}¶{t:%H:%M:%S},000 --> {t:%H:%M}:03,000¶<i>{text}</i>¶",
    "{n}¶{t:%H:%M:%S},000 --> {t:%H:%M}:03,000¶{text}",
    "WEBVTT\n\nNOTE RPI109\n\nc{n}¶{t:%H:%M:%S}.000 --> {t:%H:%M}:03.000 align:start¶{text}¶",
    '{{"start": {s}, "text": "{text}"}}',
]  # fmt: skip

LABELLED = [
    "{t:%H:%M} {who}: {text}",
    "{t:%H:%M} [{who}] {text}",
    "[{t:%H:%M}] <{who}> {text}",
    "{t:%H:%M} **{who}:** {text}",
    "{t:%H:%M} \x1b[1m{who}\x1b[0m: {text}",
    "{t:%H:%M} {who} (Virtanen): {text}",
    "{t:%H:%M} {who} -> RPI109: {text}",
    "{t:%H:%M} [PI PEL 1] {who}: {text}",
    "{t:%H:%M} PI PEL 1 {who}: {text}",
    "1.3.2026 klo {t:%H.%M} - {who}: {text}",
    "[1.3.2026, {t:%H.%M.%S}] {who}: {text}",
    "[1.3.2026,\u202f{t:%H.%M.%S}] {who}: {text}",
    "\u200e[1.3.2026,\u00a0{t:%H.%M.%S}] {who}: {text}",
    "[{t:%H:%M}, 1.3.2026] {who}: {text}",
    "{who} ({t:%H:%M}): {text}",
    "{who}  {t:%H:%M:%S}¶{text}¶",
    "{t:%H:%M} {who}:¶{text}",
    "{t:%H:%M};{who};{text}",
    "{t:%H:%M},{who},{text}",
    "{t:%H:%M} | {who} | {text}",
    "{t:%H:%M} - {who} - {text}",
    "{t:%H:%M}   {who:10} {text}",
    "{t:%H:%M} {who}\t{text}",
    "{who}\t{t:%H:%M}\t{text}",
    "{t:%H:%M}\tPI PEL 1\t{who}\t{text}",
    "{t:%H:%M};1234{n};{who};{text}",
    "{t:%H:%M};{who};RPI109;{text}",
    "{t:%H:%M};{who}: {text}",
    'time, speaker, text\n{t:%H:%M}, {who}, "{text}"',
    "Aika;Puheryhmä;Lähettäjä;Vastaanottaja;Viesti\n{t:%H:%M};PI PEL 1;{who};RPI109;{text}",
    "Aika;ISSI;Radio;Viesti\n{t:%H:%M};1234{n};{who};{text}",
    "Tid;Talare;Meddelande\n{t:%H:%M};{who};{text}",
    "WEBVTT\n\n{t:%H:%M:%S}.000 --> {t:%H:%M}:03.000¶<v {who}>{text}</v>¶",
    "{n}¶{t:%H:%M:%S},000 --> {t:%H:%M}:03,000¶{who}: {text}¶",
]


@pytest.mark.parametrize("layout", UNLABELLED + LABELLED)
def test_a_layout(layout):
    text = written(layout)
    lines = load_log(text.encode(), "log").lines
    assert talk(lines) == TALK
    assert [line.speaker for line in lines] == (SPEAKERS if layout in LABELLED else [None] * 4)
    assert len({line.group for line in lines}) == 1
    if not text.startswith('{"'):
        assert all(text.startswith(line.text.strip(), line.offset) for line in lines)


@pytest.mark.parametrize(
    "text",
    [
        "RPI101: siirry taakse",
        "RPI101; RPI103\nRPI106; RPI107",
        "RPI101, RPI103\nRPI103, RPI101",
        "RPI101 - RPI103 - kuuleeko\nRPI103 - RPI101 - kuulee",
        "Tehtävä: 402B\nOsoite: Koivutie 1\nYksiköt: RPI101, RPI103",
        "RPI101 kuulee: matkalla\nRPI103 kuulee: kohteessa",
        "101 10:05",
        "103; B; 10:00:00_01.01.2021; Koivutie 1, Tampere; hälytys; RPI32; RPI741",
        "103; B; 10:00; Koivutie 1; RPI32\n402; A; 11:00; Koivutie 2; RPI33",
        "[ ] RPI101",
        "1011 kuulee\n1211 kuulee",
        "RPI101 kohteessa 10:05\nRPI103 kohteessa 10:06",
        "Aika, viesti ja muu RPI101\nRPI103, kuuleeko",
        "(RPI101) kohteessa",
        "1+3 lähdössä",
        '{"RPI101" kohteessa',
    ],
)
def test_typed_talk_is_left_whole(text):
    lines = list(read_log(text))
    assert [(line.text, line.speaker) for line in lines] == [(t, None) for t in text.split("\n")]


def test_a_label_gives_a_call_sign_dispatch_or_its_own_text():
    labels = ["rpi 101", "P31", "HÄKE", "Porin hätäkeskus", "Virtanen", "109"]
    log = "\n".join(f"{label}: selvä" for label in labels)
    speakers = [message.speaker for message in ph.read_messages(log, ["RPI101", "RPI31"])]
    assert speakers == ["RPI101", "RPI P31", "hätäkeskus", "hätäkeskus", "Virtanen", "109"]
    assert ph.resolve(log) == []


def test_each_talk_group_is_a_conversation_of_its_own():
    rows = ["PI PEL 1;RPI101, RPI31", "SA PEL 1;RSA101, RSA31"]
    rows += ["PI PEL 1;yksi nolla yksi kuulee", "SA PEL 1;yksi nolla yksi kuulee"]
    log = "\n".join(f"10:00:0{second};{row}" for second, row in enumerate(rows))
    assert [mention.id for mention in ph.resolve(log)][-2:] == ["RPI101", "RSA101"]


@pytest.mark.parametrize(
    ("stamps", "gaps"),
    [
        (["23:59:00", "00:01:00", "00:02:00"], [120, 180]),
        (["1.3.2026 23:59", "00:01", "3.3.2026 00:01"], [120, 86_520]),
        (["2026-03-29T02:59+02:00", "2026-03-29T04:01+03:00"], [120]),
        (["3/1/2026 23:59", "3/2/2026 0:01"], [120]),
        (["1/3/2026 23:59", "2/3/2026 0:01"], [120]),
        (["00:10", "12:10", "45:10"], [720, 2700]),
        (["10:02", "10:01", "10:00"], [60, 120]),
        (["00:01", "23:59", "23:58"], [60, 180]),
    ],
)
def test_the_time_between_lines(stamps, gaps):
    lines = list(read_log("\n".join(f"{stamp} selvä" for stamp in stamps)))
    assert [line.at - lines[0].at for line in lines[1:]] == gaps


def test_logs_on_one_clock_are_in_time_order_whatever_their_zones():
    logs = [b"2026-03-01T08:00Z a\nb\n2026-03-01T08:03Z e", b"1.3.2026 10:01 c", b"10:02 d"]
    assert [line.text for line in on_one_clock(load_log(log, "") for log in logs)] == list("abcde")


def test_no_row_of_a_table_is_lost_without_a_word():
    log = load_log("Aika;Viesti\n10:00;RPI101\nkymmeneltä;RPI103\nRPI106 kohteessa".encode(), "")
    assert [line.text for line in log.lines] == ["RPI101", "RPI103", "RPI106 kohteessa"]
    assert log.notes == ["The time could not be read on these lines: 3."]


def test_a_list_in_json_is_a_log():
    segments = [{"start": seconds, "text": text} for seconds, text in TALK]
    assert talk(list(read_log(json.dumps({"segments": segments}, indent=1)))) == TALK
