"""A small invented incident, spoken by a synthetic voice, for trying the desk."""

from datetime import datetime, timedelta

from phraseology import audio, voice
from phraseology.web.desk.desk import Desk
from phraseology.web.desk.records import IncidentEntry

_STARTS = datetime(2026, 3, 1, 2, 14)
_SNR_DB = 20
UNITS = "tunnus;nimi\nRPI31;Johtoyksikkö\nRPI101;Sammutusauto\nRPI103;Säiliöauto\nEPI121;Ambulanssi\nREP103;Säiliöauto\n"  # noqa: E501

# Seconds from the start, and the parts of what is said. The ambulance's short form is a breach.
TRAFFIC = (
    (0, ("pelastus Pirkanmaa yksi nolla yksi", "hätäkeskus", "tehtävä neljä nolla kaksi Aarne")),
    (14, ("hätäkeskus", "pelastus Pirkanmaa yksi nolla yksi", "matkalla")),
    (32, ("ensihoito Pirkanmaa yksi kaksi yksi", "hätäkeskus", "tehtävä neljä nolla kaksi Aarne")),
    (47, ("hätäkeskus", "ensihoito Pirkanmaa yksi kaksi yksi", "matkalla")),
    (95, ("yksi nolla kolme", "matkalla")),
    (170, ("pelastus Pirkanmaa kolme yksi", "pelastus Pirkanmaa yksi nolla yksi")),
    (178, ("pelastus Pirkanmaa kolme yksi kuulee",)),
    (184, ("ollaan kohteessa", "vahvuus yksi plus kolme")),
    (260, ("yksi nolla kolme", "kohteessa")),
    (305, ("hätäkeskus", "yksi kaksi yksi", "kohteessa")),
    (520, ("hätäkeskus", "ensihoito Pirkanmaa yksi kaksi yksi", "äksä viisi", "vapaa")),
    (600, ("hätäkeskus", "pelastus Pirkanmaa yksi nolla yksi", "vapaa")),
)


def add_example(desk: Desk, name: str) -> str:
    """It comes in as a logger's folder would, and is transcribed like any other."""
    calls = [audio.radio(_spoken(parts), _SNR_DB, seconds) for seconds, parts in TRAFFIC]
    register = desk.store.add_register("esimerkki.csv", UNITS.encode())
    id = desk.new_incident(IncidentEntry("", name, 0, register, synthetic=True))
    for (seconds, _), samples in zip(TRAFFIC, calls, strict=True):
        with desk.new_tape() as tape:
            tape.upload.write_bytes(audio.encode(samples))
            desk.add(tape, id, f"{_STARTS + timedelta(seconds=seconds):%Y%m%d_%H%M%S}.wav")
    desk.resume(id)
    return id


def _spoken(parts: tuple[str, ...]) -> audio.Samples:
    margin = audio.silence(0.5)
    return audio.join([margin, voice.speak(parts), margin])
