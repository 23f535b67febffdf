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
    "kutsuttu kohde receiver recipient called "
    "callee mottagare units nro no id issi huom huomautus notes confidence",  # not a message
}
_WORDS = {word: role for role, words in _HEADERS.items() for word in words.split()}
# Parts of longer headers. The first that fits decides: "viestin aika" is a time.
_STEMS = {
    Role.OTHER: "loppu|^end|vastaanott|tyyppi|type|numero|id$",
    Role.START: "^start|^alku|^offset",
    Role.TIME: "aika|time|kello|^tid",
    Role.GROUP: "ryhmä|group|grupp|kanava|channel",
    Role.SPEAKER: "puhuja|lähettä|speaker|sender",
    Role.TEXT: "viesti|teksti|text|message|litter",
}
_RANKS = {word: rank for rank, word in enumerate(_WORDS)}
_HEADER_WITHIN = 20
_MOST_WORDS = 4  # in a header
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
        if any(map(_is_data, row.filled)):
            continue
        exact = {_WORDS.get(header_key(cell)) for cell in row.filled} - {None}
        roles = set(map(_role_named, row.filled)) - {None}
        is_mostly_known = 2 * len(exact) >= len(row.filled) > 1 and exact != {Role.OTHER}
        if is_mostly_known or (len(roles) > 1 and exact) or _heads_times(rows, at):
            return at
    return None


def names_talk_and_more(header: list[str]) -> bool:
    """Whether the usual headers of the talk and of another column are both there."""
    roles = {_WORDS.get(header_key(cell)) for cell in header} - {None, Role.OTHER}
    return len(roles) > 1 and bool(roles & {Role.TEXT, Role.FULL_TEXT})


def _is_data(cell: str) -> bool:
    return len(cell.split()) > _MOST_WORDS or bool(re.search(r"[0-9]{2}", cell))


def _role_named(header: str) -> Role | None:
    key = header_key(header)
    return _WORDS.get(key) or next((r for r, stem in _STEMS.items() if re.search(stem, key)), None)


def _heads_times(rows: list[Row], at: int) -> bool:
    """Whether a row of unknown words is the first of a table, and has a word over its times."""
    row, below = rows[at], rows[at + 1 : at + 2]
    if len(row.filled) < 2 or not below or any(len(r.filled) > 1 for r in rows[:at]):
        return False
    pairs = zip(row.cells, below[0].cells, strict=False)
    return any(word[:1].isalpha() and stamps.cell_stamp(cell) for word, cell in pairs)


def layout_of(rows: list[Row], parties: Parties) -> Layout:
    layout = Layout(header=find_header(rows))
    if layout.header is None:
        _by_content(layout, [row for row in rows[:_SAMPLE] if len(row.filled) > 1], parties)
        return layout
    header = rows[layout.header].cells
    ranks = [_RANKS.get(header_key(cell), len(_RANKS)) for cell in header]
    for column in sorted(range(len(header)), key=ranks.__getitem__):
        if role := _role_named(header[column]):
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
    times = [column for column, role in roles.items() if role is Role.TIME]
    if len(times) > 1 and _are_short_dates(unknown[times[0]]):
        roles[times[0]] = Role.DATE
    if not layout.of(Role.TEXT) and not layout.of(Role.FULL_TEXT):
        for column in _text_columns(roles, unknown, len(rows), has_header=bool(known)):
            layout.add(Role.TEXT, column)
            del roles[column]
    for column, role in roles.items():
        if role is Role.SPEAKER:
            # A radio's number tells less than a call sign, and who is called comes after who calls.
            labels = [c for c in roles if roles[c] is role and not unknown[c][0].isdigit()]
            is_needed = column == min(labels, default=column)
            is_needed &= not known or column < min(layout.of(Role.TEXT), default=0)
        elif role in (Role.TIME, Role.START):
            is_needed = not layout.of(Role.TIME) and not layout.of(Role.START)
        else:
            is_needed = role is not Role.TEXT and not (known and role is Role.OTHER)
        if is_needed and not layout.of(role):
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
    if mostly(_stamp, 0.5):
        is_date = mostly(lambda cell: (s := _stamp(cell)) and s.seconds is None)
        return Role.DATE if is_date else Role.TIME
    if mostly(parties.is_talk_group):
        return Role.GROUP
    if mostly(lambda cell: parties.party(cell) or parties.is_name(cell) or cell in "-?", 0.8):
        return Role.SPEAKER
    return Role.TEXT


def _stamp(cell: str) -> stamps.Stamp | None:
    return stamps.cell_stamp(cell) or stamps.date_cell(cell)


def _are_short_dates(cells: list[str]) -> bool:
    """01.03.26 could be a time too, but not the same second on row after row."""
    dates = [stamp.date if (stamp := stamps.date_cell(cell)) else None for cell in cells]
    years = {date.year for date in dates if date and 1 <= date.month <= 12}
    return all(dates) and len(years) == 1 and not any(":" in cell for cell in cells)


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
    after = [column for column in labels if column > talk[0]]
    if sum(roles[column] is Role.SPEAKER for column in after) > 1:  # units, as an alarm lists them
        return talk + after
    return talk + [column for column in after if len(cells[column]) < 0.8 * rows]
