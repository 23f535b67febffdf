import copy
import errno
import json
import pickle
import threading
from pathlib import Path

import pytest

from phraseology import Register, parse
from phraseology.errors import PhraseologyError, StorageError
from phraseology.files import read_bytes
from phraseology.messages import (
    cause_of,
    in_languages,
    joined,
    language,
    local,
    msg,
    translations,
    using_language,
)
from phraseology.messages.choosing import process_language


def failure(call, *arguments):
    with pytest.raises(PhraseologyError) as caught:
        call(*arguments)
    return caught.value


def test_an_error_is_english_to_programs_whatever_the_language():
    with using_language("fi"):
        error = failure(parse, "RPI")
        english = "'RPI' is not a call sign: it has no number. Add one, as in RPI121."
        assert str(error) == f"{error}" == json.loads(json.dumps(error.args[0])) == english
        assert local(error) == (
            "'RPI' ei ole kutsutunnus: siitä puuttuu numero. Lisää se, esimerkiksi RPI121."
        )


def test_a_message_inside_messages_is_translated_too():
    warnings = []
    Register.from_bytes(b"id\nRPI101\nRXX101\n", "a.csv", warn=warnings.append)
    assert local(warnings[0], "sv").startswith(
        "a.csv, rad 3: 'RXX101' är ingen anropssignal: området XX finns inte."
    )


def test_users_text_is_neither_translated_nor_filled_in():
    message = msg("No file is named {path}.", path="our decision {path} {0.__class__} 1.5")
    assert local(message, "fi") == "Tiedostoa our decision {path} {0.__class__} 1.5 ei ole."
    assert local("our decision", "fi") == "our decision"


def test_numbers_are_written_as_in_finland():
    message = joined(
        " / ",
        [
            msg("it cannot be decoded near {time:.1f} s", time=2.54),
            msg("{name} has more than the limit of {limit:,} rows.", name="a.b", limit=200_000),
        ],
    )
    assert "2.5 s" in message and "200,000" in message
    assert "2,5 s / a.b" in local(message, "fi") and "200\xa0000" in local(message, "fi")


@pytest.mark.parametrize("carry", [lambda error: pickle.loads(pickle.dumps(error)), copy.deepcopy])
def test_an_error_from_a_worker_process_keeps_its_translations(carry, tmp_path):
    for error in (failure(read_bytes, tmp_path / "no.csv", 9), failure(parse, "PI121")):
        assert translations(carry(error)) == translations(error)
        assert len(set(translations(error).values())) == 3


def test_a_stored_message_can_be_read_in_any_language():
    error = StorageError(msg("No file is named {path}.", path=Path("a.csv")))
    stored = in_languages(**json.loads(json.dumps(translations(error))))
    assert (stored, local(stored, "fi")) == (str(error), "Tiedostoa a.csv ei ole.")


def test_a_rare_cause_keeps_the_systems_words():
    assert (
        local(cause_of(OSError(errno.EACCES, "Access is denied")), "fi") == "käyttöoikeus puuttuu"
    )
    assert local(cause_of(OSError(errno.EMLINK, "Too many links")), "fi") == "Too many links"


def test_a_commands_language_reaches_its_threads_and_a_requests_does_not():
    seen = []
    thread = threading.Thread(target=lambda: seen.append(language()))
    with process_language("fi"), using_language("sv"):
        thread.start()
        thread.join()
        seen.append(language())
    assert [*seen, language()] == ["fi", "sv", "en"]
