"""Talk as crews talk. Each group is one kind of fault that a reader can have."""

import re
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import phraseology as ph
from phraseology.signs import default_grammar, lexicon
from phraseology.traffic import reading
from phraseology.traffic.reading import talk

IDS = "RLA201,RLA203,RLA206,RLA2061,RLA221,RLA31,RLA32,RKA201,RKA31,ELA221,ELA232,EFH51,SLA232"
UNITS = ph.Register(IDS)
INCIDENT = ph.Context("RLA201,RLA203,RLA221,RLA P31", established=True)


def told(text, units=UNITS, context=INCIDENT):
    mentions = ph.resolve(text, units, context)
    return ", ".join(m.id if m.status == "match" else m.status for m in mentions) or "none"


def cases(text):
    return [[cell.strip() for cell in line.split("=>")] for line in text.strip().splitlines()]


LIMITING_WORDS = cases("""
ensihoidolle kaks kaks yks tiedoksi => ELA221
ensihoitoyksikkö kaks kaks yks kuulee => ELA221
ambulanssi kaks kaks yks kohteessa => ELA221
sosiaalipäivystyksen kaks kolme kaks => SLA232
Kainuun pelastuksen kaks nolla yks => RKA201
pelastuslaitos Kainuusta kaks nolla yks => RKA201
Kainuusta kaks nolla yks => RKA201
kaks nolla yks Kainuusta => ambiguous
rajavartion partio kaks nolla yks => unregistered
järvipelastus kaks nolla yks kuulee => ambiguous
vapepan kaks nolla yks kuulee => ambiguous
säiliöauto kaks nolla kolme kohteessa => RLA203
tarvitaan poliisia, kaks nolla yks => RLA201
Eemeli Lauri Aarne kaks kaks yks => ELA221
sosiaalitoimen kaks kolme kaks => SLA232
r k a 2 0 1 => RKA201
""")
HESITATIONS_AND_CORRECTIONS = cases("""
pelastus, ööö, Kainuu, tuota noin, kaks nolla yks => RKA201
pelastus Lappi kaks nolla hmm kolme => RLA203
pelastus Lappi kaks nolla kuus, tota, yks => ambiguous
pelastus Kainuu kaks nolla kolme eiku kaks nolla yks => ambiguous, RKA201
pee kolme yks, korjaan kolme kaks => ambiguous, RLA P32
pelastus Lappi, ei kun Kainuu kaks nolla yks => RKA201
pelastus Lappi kaks nolla kuus... yks on perillä => ambiguous
pelastus Lappi kaks nolla yks, sanoin väärin, kaks nolla kolme => ambiguous, RLA203
RKA203, korjaan 201 => ambiguous, RKA201
kaks nolla yks siis lähtee nyt => RLA201
kaks nolla yks, korjaan vahvuuden => RLA201
""")
LAST_DIGITS = cases("""
kutsun pelastus Lappi kaks nolla kolmea => RLA203
kutsun pelastus Lappi kaks nolla kuus yhtä => RLA2061
pelastus Lappi kakssataakolmoselta => RLA203
pelastus Lappi kaks nolla kutonen => RLA206
pelastus Lappi kaks nolla yks kakkonen => RLA201 kakkonen
letkut on pelastus Lappi kaks nolla kolmosessa => RLA203
finnhems viis ykköselle => EFH51
pelastus Lappi kaks nolla yks yhdessä säiliön kanssa => RLA201
""")
WHERE_THE_NUMBER_ENDS = cases("""
pelastus Lappi kaks nolla kuus yks plus kaks => RLA206
pelastus Lappi kaks nolla kuus yks nolla plus kaks => RLA2061
pelastus Lappi kaks nolla kuus yks minuutti => RLA206
pelastus Lappi kaks nolla kolme viiden minuutin päästä => RLA203
pelastus Lappi kaks nolla yks neljä nolla kaks aarne => RLA201
kaks nolla yks kaks nolla kolme tuokaa vettä => RLA201, RLA203
pelastus Lappi kaks nolla yks kaks sisällä => ambiguous
pelastus Lappi 201 A-portaaseen => RLA201
RLA201 S2 sisällä => RLA201 savu 2
RLA201 E75 pohjoiseen => RLA201
pelastus Lappi kaks nolla yks kuljettaja on jumissa => ambiguous
pelastus Lappi kaks nolla yks, konemies jäi autolle => RLA201
ensihoito Lappi kaks kaks yks lauri viis => ELA221 L5
ensihoito Lappi kaks kaks yks Celsius päänsärky => ELA221
""")
BARE_NUMBERS = cases("""
syöttö tulee kaks nolla kolmoselta => RLA203
nyt odotetaan kunnes kaks nolla kolme ehtii paikalle => RLA203
vedetään letku takapihalle kaks nolla yks => RLA201
mittarin näyttämä kaks nolla yks => none
virtaama kaks nolla kolme => none
sarjanumero on kaks nolla yks => none
yläpaine oli kakssataayks => none
paineet kakssataayks ja kakssataakolme => none
ollaan Kirkkokujalla kaks nolla yks => none
soita nolla neljä viis, kaks nolla yks, kaks nolla kolme kaks => none
RR 140/90, p 201 => none
RR 221/110 => none
murtuma L3-L4 välissä => none
hoito aloitetaan autossa => none
""")


@pytest.mark.parametrize(
    ("text", "expected"),
    LIMITING_WORDS
    + HESITATIONS_AND_CORRECTIONS
    + LAST_DIGITS
    + WHERE_THE_NUMBER_ENDS
    + BARE_NUMBERS,
)
def test_call_signs(text, expected):
    assert told(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    cases("""
    teille seiska nolla neljä Bertta => task 704B
    B704, Kirkkokatu 3 => task 704B
    RLA201 tehtävälle 402 => task 402
    neljä nolla kaks, kiireellisyys aarne => task 402A
    402 rakennuspalo => task 402
    hoo kolme viis yks => task H351
    tehtävä neljä nolla kaks, ei kun neljä nolla kolme bertta => task 403B
    ELA221 kuljettaa seiska nolla neljä aarnella => status kuljettaa, task 704A
    RLA201 lähdössä 0+1+3 => status matkalla, strength 0+1+3
    RLA201 matkalla yks viis => status matkalla, strength 1+5
    vahvuus on yks ja neljä => strength 1+4
    ollaan jo kohteessa, potilas kohdattu => status kohteessa, status potilas kohdattu
    ELA221 äksä kasilla vapaa => outcome X-8, status vapaa
    ELA221 X-51 => outcome X-51
    ELA221 lähtee nyt kuljettamaan => status kuljettaa
    isä lähtee mukaan => none
    ootteko kohteessa => none
    ei olla vielä kohteessa => none
    ilmoittakaa kun olette perillä => none
    kohteessa on savua => none
    toinen kaista on vapaa => none
    lattia 3 x 5 metriä => none
    """),
)
def test_facts(text, expected):
    (message,) = ph.read_messages(text, UNITS)
    assert (", ".join(f"{f.kind} {f.value}" for f in message.facts) or "none") == expected
    assert all(text[fact.start : fact.end] == fact.text for fact in message.facts)


def test_a_task_code_that_is_read_back_is_no_unit():
    log = "RLA31, hätäkeskus, kaks nolla kolme bertta\nkaks nolla kolme, Asematie yks, RLA31"
    assert [m.id for m in ph.resolve(log, UNITS)] == ["RLA31", "RLA31"]


@pytest.mark.parametrize(
    ("text", "id"),
    [
        ("Lappi lauri neljä", "ELA L4"),
        ("luokittelu, RLA201", "LUOKITTELU"),
        ("pelastusjohto, ELA221", "Pelastusjohto"),
        ("tilanne pee kolme", "Tilanne P3"),
        ("Oys triage", "OYS triage"),
    ],
)
def test_a_role_call_needs_no_row_in_the_register(text, id):
    mention = ph.resolve(text, UNITS)[0]
    assert (mention.id, mention.unit, mention.status) == (id, id, "match")


AROUND = """
    öö | tota noin | selvä | kohteessa | ollaan matkalla | yks plus kolme | nolla plus yks plus kaks
    | äksä viis | X-8 | seiska nolla neljä bertta | tehtävä neljä nolla kaks | Aarne 700 | H351
    | viis minuuttia | kaks potilasta | yks potilas kyydissä | kolme savusukeltajaa valmiina
    | syke satakakskyt | Koulutie yks | kello neljätoista | B-rappuun | E12 tiellä | tee tiedustelu
    | kuljettaja on puristuksissa | savu kolme metriä korkea | pari kolme minuuttia
    | vahvuus yks viis | kuulee | lähtee kuljettamaan | minuutin päästä | potilasta hoidetaan
    | siirtykää rakennuksen taakse | Lauri tuli paikalle | Matti on täällä | RR 135/85
"""
PIECES = st.sampled_from(["", *(piece.strip() for piece in AROUND.split("|"))])
SIGNS = [*IDS.split(","), "RLA P31", "RLA P201", "RLA201 pari 1", "ELA221 L5", "RLA203 konemies"]


@settings(max_examples=1500)
@given(
    sign=st.sampled_from(SIGNS),
    before=PIECES,
    after=PIECES,
    gaps=st.tuples(*[st.sampled_from([" ", ", "])] * 2),
    with_register=st.booleans(),
    is_short=st.booleans(),
    is_colloquial=st.booleans(),
)
def test_a_call_sign_among_other_talk_is_itself_or_not_sure(
    sign, before, after, gaps, with_register, is_short, is_colloquial
):
    context = ph.Context([sign], established=is_short)
    said = ph.say(sign, context)
    if is_colloquial:
        said = re.sub(r"\b(yks|kaks|viis|kuus)i\b", r"\1", said)
    text = f"{before}{gaps[0]}{said}{gaps[1]}{after}".strip(" ,")
    mentions = ph.resolve(text, UNITS if with_register else None, context)
    assert {m.id for m in mentions if m.status == "match"} <= {sign}, text
    # A bare number inside a sentence may rightly be passed over.
    assert mentions or is_short, text


@settings(max_examples=300)
@given(sign=st.sampled_from(IDS.split(",")), after=PIECES, gap=st.sampled_from([" ", ", "]))
def test_an_uncontested_call_is_read_as_it_would_be_if_weighed(sign, after, gap):
    text = f"{ph.say(sign)}{gap}{after}"
    quick = ph.read_messages(text, UNITS)
    with mock.patch("phraseology.traffic.reading.reader.uncontested", return_value=None):
        assert ph.read_messages(text, UNITS) == quick


def test_every_score_is_used_and_has_its_reason():
    source = "".join(path.read_text("utf-8") for path in Path(reading.__file__).parent.glob("*.py"))
    for name, (_, reason) in lexicon.table("scores")["scores"].items():
        assert f'"{name}"' in source, name
        assert reason.endswith("."), name


def test_the_reader_knows_the_words_that_the_recogniser_listens_for():
    by_form = talk.PARTITIVE | talk.BASIC_FORM
    unknown = [w for w in default_grammar().radio_words() if not talk.classes_of(w) & ~by_form]
    assert unknown == []
