"""The steps on talking: calling, answering, shortening and reporting."""

from phraseology.course.keys import ExactKey
from phraseology.course.step import Ask, Example, Material
from phraseology.course.teacher import Teacher
from phraseology.drills.grading_words import WordsKey
from phraseology.reference.wording import cite
from phraseology.traffic import Context

_OUTCOMES = ("4", "5", "8", "9")


def call(teacher: Teacher) -> Material:
    me, mate, leader = teacher.cast.me, teacher.cast.mate, teacher.cast.leader
    reply = (*teacher.words(leader), teacher.radio("listening"))
    examples = [
        Example(me.id, teacher.words(leader, me), teacher.text("you-call")),
        Example(leader.id, reply, teacher.text("they-answer")),
    ]
    overheard = teacher.words(mate, leader)
    key = WordsKey((leader, me), Context(), teacher.spoken)
    questions = [
        teacher.ask_choice(teacher.text("ask-callee"), mate.id, (leader.id, me.id), "", overheard),
        Ask(teacher.text("ask-call", me=me.id), "words", key, leader.id),
    ]
    return Material(examples, questions)


def answer(teacher: Teacher) -> Material:
    me, mate, leader = teacher.cast.me, teacher.cast.mate, teacher.cast.leader
    mine = teacher.words(me)
    examples = [
        Example(leader.id, teacher.words(me, leader), teacher.text("they-call")),
        Example(me.id, (*mine, teacher.radio("listening")), teacher.text("you-answer")),
        Example(leader.id, (teacher.radio("order"),), teacher.text("they-order")),
        Example(me.id, (*mine, teacher.radio("roger")), teacher.text("you-acknowledge")),
    ]
    key = WordsKey((me,), Context(), teacher.spoken)
    prompt = teacher.text("ask-answer", me=me.id)
    return Material(examples, [Ask(prompt, "words", key, sound=teacher.words(me, mate))])


def shorten(teacher: Teacher) -> Material:
    me, mate, leader = teacher.cast.me, teacher.cast.mate, teacher.cast.leader
    examples = [
        _show_in(teacher, Context()),
        teacher.show_among(me, [mate]),
        teacher.show_among(leader, [me]),
    ]
    return Material(
        examples, [teacher.ask_shortest(mate, [me]), teacher.ask_shortest(leader, [me, mate])]
    )


def mixed_group(teacher: Teacher) -> Material:
    cast = teacher.cast
    groups = ([cast.partner], [cast.neighbour], [cast.partner, cast.neighbour])
    examples = [teacher.show_among(cast.me, group) for group in groups]
    questions = [teacher.ask_shortest(cast.mate, [cast.me, *group]) for group in groups[:2]]
    return Material(examples, questions)


def never_shorten(teacher: Teacher) -> Material:
    me, mate = teacher.cast.me, teacher.cast.mate
    to_dispatch = Context([mate], established=True, to_dispatch=True)
    examples = [_show_in(teacher, to_dispatch), _show_in(teacher, Context())]
    forms = [form.text for form in teacher.reference.entry(me).forms]
    right = teacher.form(me, to_dispatch).text
    key = WordsKey((teacher.cast.partner, me), Context(), teacher.spoken)
    questions = [
        teacher.ask_choice(teacher.text("ask-dispatch"), right, forms, me.id),
        Ask(teacher.text("ask-call", me=me.id), "words", key, teacher.cast.partner.id),
    ]
    return Material(examples, questions)


def _show_in(teacher: Teacher, context: Context) -> Example:
    me = teacher.cast.me
    form = teacher.form(me, context)
    called = (teacher.radio("dispatch"),) if context.to_dispatch else ()
    rule, source = form.reason.text(teacher.lang), cite(form.reason.source, teacher.lang)
    return Example(me.id, (*called, *form.parts), rule, source)


def statuses(teacher: Teacher) -> Material:
    me = teacher.cast.me
    examples = [
        Example(me.id, (*teacher.words(me), teacher.radio(status)), teacher.text(status))
        for status in teacher.track.statuses
    ]
    questions = [teacher.ask_which("ask-status", examples[at], examples) for at in (1, -1)]
    return Material(examples, questions)


def strength(teacher: Teacher) -> Material:
    def report(crew: int) -> tuple[str, ...]:
        figures = f"{teacher.digits('1')} plus {teacher.digits(str(crew))}"
        unit = teacher.words(teacher.cast.me)
        return (*unit, teacher.radio("en-route"), f"{teacher.radio('strength')} {figures}")

    examples = [
        Example(f"1+{crew}", report(crew), teacher.text("strength", crew=crew)) for crew in (3, 5)
    ]
    question = teacher.ask_choice(teacher.text("ask-strength"), "5", "346", sound=report(4))
    return Material(examples, [question])


def task_codes(teacher: Teacher) -> Material:
    rows, letters = teacher.rows("tasks"), teacher.rows("alphabet")
    examples = []
    for code, urgency in zip(teacher.track.tasks, "ABAC", strict=True):
        said = (teacher.digits(code), *letters[urgency].spoken)
        examples.append(Example(code + urgency, said, rows[code].meaning, rows[code].source))
    asked = examples[1]
    letter_first = asked.code[-1] + asked.code[:-1]
    key = ExactKey(asked.code, asked.spoken, (letter_first,))
    questions = [
        Ask(teacher.text("ask-code"), "code", key, sound=asked.spoken),
        *(teacher.ask_which("ask-task", examples[at], examples) for at in (2, 0)),
    ]
    return Material(examples, questions)


def outcomes(teacher: Teacher) -> Material:
    rows, letter = teacher.rows("outcomes"), teacher.rows("alphabet")["X"].spoken
    examples = []
    for digit in _OUTCOMES:
        row = rows[f"X-{digit}"]
        examples.append(
            Example(row.code, (*letter, teacher.digits(digit)), row.meaning, row.source)
        )
    return Material(examples, [teacher.ask_which("ask-outcome", examples[1], examples)])
