"""The steps on what things are called: digits, letters, IDs, units and people."""

from collections.abc import Sequence

from phraseology.course.keys import ExactKey
from phraseology.course.step import Ask, Example, Material
from phraseology.course.teacher import Teacher
from phraseology.reference import Row
from phraseology.signs import CallSign, lexicon
from phraseology.signs.callsign import in_role

_UNITS_SHOWN = 6
_KINDS_SHOWN = 4
_LETTERS_IN_FIRST_HALF = 15


def digits(teacher: Teacher) -> Material:
    cast = teacher.cast
    examples = [Example(r.code, r.spoken, r.meaning) for r in teacher.rows("digits").values()]
    questions = []
    for number in dict.fromkeys((cast.me.number, cast.mate.number[::-1], "789")):
        said = (teacher.digits(number),)
        questions.append(
            Ask(teacher.text("ask-number"), "code", ExactKey(number, said), sound=said)
        )
    return Material(examples, questions)


def first_letters(teacher: Teacher) -> Material:
    rows = list(teacher.rows("alphabet").values())[:_LETTERS_IN_FIRST_HALF]
    return _letters(teacher, rows, asked="BC", spelt="DAG")


def last_letters(teacher: Teacher) -> Material:
    rows = list(teacher.rows("alphabet").values())[_LETTERS_IN_FIRST_HALF:]
    return _letters(teacher, rows, asked="R", spelt="TXV")


def _letters(teacher: Teacher, rows: Sequence[Row], asked: str, spelt: str) -> Material:
    words = {row.code: row.spoken[0] for row in rows}
    said = tuple(words[letter] for letter in spelt)
    questions = [Ask(teacher.text("ask-spelt"), "code", ExactKey(spelt, said), sound=said)]
    for letter in asked:
        entry = lexicon.built_in_lists()["letter"][letter]
        spellings = (entry.fi, entry.en, *entry.also)
        key = ExactKey(words[letter], (words[letter],), tuple(filter(None, spellings)))
        questions.append(Ask(teacher.text("ask-letter"), "text", key, letter))
    return Material([Example(row.code, row.spoken) for row in rows], questions)


def parts(teacher: Teacher) -> Material:
    cast = teacher.cast
    examples = [teacher.show(sign) for sign in (cast.me, cast.partner, cast.neighbour)]
    questions = [teacher.ask_id(cast.me), teacher.ask_id(cast.partner), teacher.ask_long(cast.mate)]
    return Material(examples, questions, teacher.reference.entry(cast.me, lang=teacher.lang).parts)


def number(teacher: Teacher) -> Material:
    cast = teacher.cast
    by_kind: dict[str, CallSign] = {}
    for sign in (cast.me, *cast.others):
        by_kind.setdefault(teacher.kind(sign), sign)
        if len(by_kind) == _KINDS_SHOWN:
            break
    questions = [
        teacher.ask_choice(teacher.text("ask-kind"), kind, by_kind, sign.id)
        for kind, sign in list(by_kind.items())[1::-1]
    ]
    taken_apart = teacher.reference.entry(cast.mate, lang=teacher.lang).parts
    return Material([teacher.show(sign) for sign in by_kind.values()], questions, taken_apart)


def hear_station(teacher: Teacher) -> Material:
    units = _own_units(teacher)
    questions = [teacher.ask_id(sign, radio=True) for sign in units[::-1][:3]]
    return Material([teacher.show(sign) for sign in units], questions)


def say_station(teacher: Teacher) -> Material:
    units = _own_units(teacher)[:3]
    return Material([*map(teacher.show, units)], [*map(teacher.ask_long, units)])


def _own_units(teacher: Teacher) -> list[CallSign]:
    """A station of one unit is joined by the nearest other."""
    cast = teacher.cast
    return cast.station[:_UNITS_SHOWN] if len(cast.station) > 1 else [cast.me, cast.mate]


def officers(teacher: Teacher) -> Material:
    cast = teacher.cast
    own_leader = in_role(cast.me, "P") or cast.leader
    car = teacher.show(cast.leader.unit, teacher.text("officers-car"))
    examples = [teacher.show(cast.leader), car, teacher.show(own_leader), teacher.show(cast.me)]
    questions = [
        teacher.ask_which("ask-who", examples[0], examples),
        teacher.ask_id(own_leader),
        teacher.ask_long(cast.leader),
    ]
    return Material(examples, questions)


def crew(teacher: Teacher) -> Material:
    roles = (("konemies",), ("ykkönen",), ("kakkonen",), ("pari", "1"))
    return _people(teacher, [in_role(teacher.cast.me, *role) for role in roles])


def medical_roles(teacher: Teacher) -> Material:
    ambulance = teacher.cast.me if teacher.cast.me.sector == "E" else teacher.local("E{}121")
    on_scene = in_role(ambulance, "L", "5")
    return _people(teacher, [teacher.local("E{} L3"), teacher.cast.leader, on_scene])


def social_roles(teacher: Teacher) -> Material:
    return _people(teacher, [*map(teacher.local, ("S{} S4", "S{} S3", "EFH30"))])


def _people(teacher: Teacher, signs: Sequence[CallSign | None]) -> Material:
    people = [sign for sign in signs if sign]
    examples = [teacher.show(sign) for sign in people]
    questions = [teacher.ask_which("ask-who", examples[at], examples) for at in (-1, 0)]
    return Material(examples, [*questions, teacher.ask_long(people[1])])
