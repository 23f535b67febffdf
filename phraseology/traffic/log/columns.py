"""What each column of a log holds: by its header, or else by its content."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from phraseology.tables import Row, header_key
from phraseology.traffic.log import stamps
from phraseology.traffic.log.labels import Parties


class Role(Enum):
    TEXT = auto()
    FULL_TEXT = auto()
    TIME = auto()
    DATE = auto()
    START = auto()
    SPEAKER = auto()
    BASIS = auto()
    GROUP = auto()
    FILE = auto()
    NOT_SURE = auto()
    OTHER = auto()


# In each, an earlier word is the better column: "puhuja" before "yksikkö".
_HEADERS = {
    Role.TEXT: "text teksti viesti sanoma puhe litterointi litteraatti sisältö viestinsisältö "
    "message transcript transcription content utterance meddelande innehåll lähete liikenne "
    "radioliikenne viestiliikenne repliikki msg tapahtuma kuvaus",
    Role.FULL_TEXT: "fulltext",
    Role.TIME: "time aika kello klo kellonaika aikaleima ajankohta timestamp datetime tid klockan "
    "kl tidpunkt pvmklo pvmaika päiväjaaika pvmjaaika ts",
    Role.DATE: "date pvm päivä päivämäärä päiväys datum dag day",
    Role.START: "start alku alkuaika alkaa starttime begin starttid sekunnit seconds",
    Role.SPEAKER: "speaker puhuja lähettäjä talare avsändare sender from keneltä kuka kutsuja "
    "caller från yksikkö tunnus kutsutunnus radiotunnus unit callsign enhet user käyttäjä "
    "nimi name",
    Role.BASIS: "speakerbasis",
    Role.GROUP: "talkgroup puheryhmä talgrupp kanava channel kanal ryhmä group tg",
    Role.FILE: "file tiedosto fil",
    Role.NOT_SURE: "notsure",
    Role.OTHER: "end loppu loppuaika endtime slut kesto duration vastaanottaja kenelle to till "
    "callee mottagare units nro no id issi huom huomautus notes confidence",
}
_WORDS = {word: role for role, words in _HEADERS.items() for word in words.split()}
_RANKS = {word: rank for rank, word in enumerate(_WORDS)}
_HEADER_WITHIN = 20
_SAMPLE = 200
_NUMBER = re.compile(r"#?[0-9]+(?:[.,][0-9]*)?(?: ?m?s)?")


@dataclass
class Layout:
    """The columns of each role. `header` is the header's place among the rows, if there is one."""

    columns: dict[Role, list[int]] = field(default_factory=dict)
    header: int | None = None

    def of(self, role: Role) -> list[int]:
        return self.columns.get(role, [])

    def add(self, role: Role, column: int) -> None:
        self.columns.setdefault(role, []).append(column)


def find_header(rows: list[Row]) -> int | None:
    for at, row in enumerate(rows[:_HEADER_WITHIN]):
        roles = {_WORDS.get(header_key(cell)) for cell in row.filled if not cell[-1].isdigit()}
        roles.discard(None)
        has_data = any(stamps.cell_stamp(cell) for cell in row.filled)
        is_mostly_known = 2 * len(roles) >= len(row.filled) > 1 and roles != {Role.OTHER}
        if not has_data and (len(roles) > 1 or is_mostly_known):
            return at
    return None


def layout_of(rows: list[Row], parties: Parties) -> Layout:
    layout = Layout(header=find_header(rows))
    if layout.header is None:
        _by_content(layout, [row for row in rows[:_SAMPLE] if len(row.filled) > 1], parties)
        return layout
    keys = [header_key(cell) for cell in rows[layout.header].cells]
    for column in sorted(range(len(keys)), key=lambda column: _RANKS.get(keys[column], 0)):
        if role := _WORDS.get(keys[column]):
            layout.add(role, column)
    del layout.of(Role.TEXT)[1:]
    _by_content(layout, rows[layout.header + 1 :][:_SAMPLE], parties)
    return layout


def _by_content(layout: Layout, rows: list[Row], parties: Parties) -> None:
    """Give roles to the columns that have none. What may be talk is never passed over."""
    known = {column for columns in layout.columns.values() for column in columns}
    width = max((len(row.cells) for row in rows), default=0)
    unknown = {
        column: cells
        for column in range(width)
        if column not in known and (cells := [cell for row in rows if (cell := row.cell(column))])
    }
    roles = {column: _role(cells, parties) for column, cells in unknown.items()}
    if not layout.of(Role.TEXT) and not layout.of(Role.FULL_TEXT):
        for column in _text_columns(roles, unknown, len(rows), has_header=bool(known)):
            layout.add(Role.TEXT, column)
            del roles[column]
    # Where a header names the text, only a missing time is looked for.
    for column, role in roles.items():
        is_time = role in (Role.TIME, Role.DATE, Role.START)
        has_time = layout.of(Role.TIME) or layout.of(Role.START)
        is_new = not layout.of(role) and not (is_time and role is not Role.DATE and has_time)
        if role is not Role.TEXT and is_new and (is_time or not known):
            layout.add(role, column)


def _role(cells: list[str], parties: Parties) -> Role:
    def mostly(fits: Callable[[str], object], share: float = 0.6) -> bool:
        return sum(bool(fits(cell)) for cell in cells) >= share * len(cells)

    if mostly(lambda cell: _NUMBER.fullmatch(cell) and not stamps.serial_stamp(cell)):
        if mostly(lambda cell: re.search("[.,][0-9]", cell)):
            return Role.TIME if mostly(stamps.cell_stamp, 1) else Role.START
        is_counter = cells == sorted(set(cells), key=lambda cell: (len(cell), cell))
        is_radio = mostly(lambda cell: len(cell) > 5 or parties.party(cell))
        return Role.SPEAKER if is_radio and not is_counter else Role.OTHER
    if mostly(lambda cell: stamps.cell_stamp(cell) or stamps.date_cell(cell), 0.5):
        is_date = mostly(lambda cell: (s := stamps.date_cell(cell)) and s.seconds is None)
        return Role.DATE if is_date and len(set(cells)) <= len(cells) / 2 + 1 else Role.TIME
    if mostly(parties.is_talk_group):
        return Role.GROUP
    if mostly(lambda cell: parties.party(cell) or parties.is_name(cell) or cell in "-?", 0.8):
        return Role.SPEAKER
    return Role.TEXT


def _text_columns(
    roles: dict[int, Role], cells: dict[int, list[str]], rows: int, has_header: bool
) -> list[int]:
    talk = [column for column, role in roles.items() if role is Role.TEXT]
    labels = [column for column, role in roles.items() if role in (Role.SPEAKER, Role.GROUP)]
    if not talk:
        # Every transmission is as short as "RPI101" or "selvä".
        full = [column for column in labels if 2 * len(cells[column]) > rows]
        return [column for column in labels if column >= max(full, default=0)]
    if has_header:
        return [max(talk, key=lambda column: sum(map(len, cells[column])))]
    # A delimiter inside the talk spills the rest of it into further cells.
    return talk + [c for c in labels if c > talk[0] and len(cells[c]) < 0.8 * rows]
