import shutil
from pathlib import Path

import pytest

import phraseology as ph
from phraseology import audio, voice
from phraseology.errors import StorageError
from phraseology.listening import Transmission
from phraseology.listening.tuning.evaluate import evaluate
from phraseology.listening.tuning.labelled import Label, add_clip, clips, read_labels
from phraseology.traffic import Mention

STORED = Path(__file__).parents[2] / "formats" / "labels-1"


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(STORED, tmp_path / "labels"))


def test_the_first_version_still_opens():
    labels = read_labels(STORED)
    assert labels == [
        Label(STORED / "call.ogg", ("RPI P31", "RPI101"), "pee kolme yksi, yksi nolla yksi"),
        Label(STORED / "call.ogg", (), "", 0.5, 1.0),
    ]
    assert len(list(clips(labels))[1][1]) == audio.RATE / 2


def test_a_manifest_from_finnish_excel_reads_the_same(folder):
    lines = ["Harjoitus;;;;", "File;Start;End;Units;Text", ";;;;"]
    lines += ['call.ogg;;;"RPI P31; RPI101";pee kolme yksi, yksi nolla yksi', "call.ogg;0,5;1;;"]
    expected = read_labels(folder)
    (folder / "manifest.csv").write_bytes("\r\n".join(lines).encode("utf-16"))
    assert read_labels(folder) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# phraseology labels 2\nfile,units\n", "later version"),
        ("name,id\ncall.ogg,RPI101", "no header row"),
        ("file,units\n\ngone.wav,RPI101", "line 3: there is no recording named 'gone.wav'"),
        ("file,units\ncall.ogg,RPI101,RPI103", "line 2: more cells"),
        ("file,units,start\ncall.ogg,,nan", "line 2: 'nan' is not a number"),
        ("file,units,start,end\ncall.ogg,,2,1", "line 2: the end is not after"),
    ],
)
def test_a_faulty_manifest_is_explained(content, message, folder):
    (folder / "manifest.csv").write_text(content)
    with pytest.raises(StorageError, match=message):
        read_labels(folder)


def test_correcting_a_clip_again_replaces_its_label(folder):
    samples = voice.speak("yksi nolla kolme", voice="espeak")
    earlier = read_labels(folder)
    add_clip(folder, samples, ["RPI101"])
    label = add_clip(folder, samples, ["RPI103"], "-yksi, nolla")
    assert read_labels(folder) == [*earlier, label]
    assert audio.read(label.file) == pytest.approx(samples, abs=1e-4)


def mention(id, status="match", at=1):
    return Mention(id, id, "", status, start=at, end=at + 1)


@pytest.mark.parametrize(
    ("said", "mentions", "counts"),
    [
        (["rpi 101"], [mention("RPI101")], {"right": 1}),
        (["RPI101"], [mention("RPI103")], {"wrong": 1}),
        (["RPI101"], [mention("RPI101"), mention("RPI103")], {"right": 1, "wrong": 1}),
        (["RPI101", "RPI103"], [mention(None, "ambiguous")], {"not_sure": 1, "missed": 1}),
        (["RPI101"], [mention("RPI109", "unregistered")], {"not_sure": 1}),
        (["RPI109"], [mention("RPI109", "unregistered")], {"right": 1}),
        ([], [mention("RPI101")], {"wrong": 1}),
        (["RPI101"], [mention("RPI101", at=20)], {"missed": 1}),
    ],
)
def test_each_call_sign_gets_its_outcome(said, mentions, counts):
    label = Label(Path("a.wav"), tuple(said), start=0, end=5)
    heard = [Transmission(0, 30, "", tuple(mentions))]
    (result,) = evaluate([label], ph.Register(["RPI101", "RPI103"]), lambda _: heard)
    assert +result.counts == counts


def test_a_label_that_is_no_call_sign_is_refused_before_any_work():
    with pytest.raises(StorageError, match=r"label of a\.wav"):
        next(evaluate([Label(Path("a.wav"), ("RXX101",))], None, pytest.fail))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("manifest.csv", "file,start,end,units\ncall.ogg,.2,.9,RPI101\ncall.ogg,.2,.9,RPI103"),
        ("manifest.csv", "file;start (s);end [s];units\ncall.ogg;0,2;0,9;RPI101, RPI103"),
        ("manifest.csv", "file,start_ms,end_ms,unit 1,unit 2\ncall.ogg,200,900,RPI101,RPI103"),
        ("manifest.tsv", "Tiedosto\tAlku\tKesto\tYksiköt\ncall.ogg\t0:00.2\t0,7 s\tRPI101/RPI103"),
        ("call.txt", "0.200000\t0.900000\tRPI101, RPI103\n\\\t100.0\t3000.0"),
        ("call.txt", "0,2\t0,9\tRPI101 kutsuu RPI103"),
        ("call.ogg.labels.txt", "0.200\t0.900\tRPI101, RPI103 (unregistered): RPI109"),
    ],
)
def test_labels_as_people_keep_them(folder, name, content):
    (folder / "manifest.csv").unlink()
    (folder / name).write_text(content, "utf-8")
    (label,) = read_labels(folder)
    assert (label.file.name, label.units) == ("call.ogg", ("RPI101", "RPI103"))
    assert (label.start, label.end) == pytest.approx((0.2, 0.9))


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("manifest.csv", "file,start,units\ncall.ogg,370,RPI101", r"line 2: .*end of call\.ogg"),
        ("call.txt", "0\t700\tRPI101", r"call\.txt, line 1: .*end of call\.ogg"),
        ("call.txt", "0\t1\t? (RPI101 / RPI103): yksi nolla", "still marked not sure"),
    ],
)
def test_a_label_that_cannot_be_scored_is_refused(folder, name, content, message):
    (folder / "manifest.csv").unlink()
    (folder / name).write_text(content)
    with pytest.raises(StorageError, match=message):
        read_labels(folder)
