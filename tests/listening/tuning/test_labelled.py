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
