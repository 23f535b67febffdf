"""A class's results as an Excel workbook."""

import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime

import xlsxwriter

from phraseology.drills.classroom.results import Results, rules_of, title_of
from phraseology.drills.grade import wording_in

_WIDEST_COLUMN = 420  # pixels
# What a learner has typed stays text, whatever it looks like.
_OPTIONS = {
    "in_memory": True,
    "strings_to_formulas": False,
    "strings_to_urls": False,
    "default_date_format": "d.m.yyyy h:mm:ss",
}

Row = Sequence[object]


def to_workbook(results: Results, lang: str) -> bytes:
    wording, content = wording_in(lang), io.BytesIO()
    sheets: dict[str, Iterable[Row]] = {
        "results": _result_rows(results, lang),
        "answers": _answer_rows(results, lang),
        "rules": results.mistakes_by_rule(lang),
        "units": results.mistakes_by_unit(),
    }
    with xlsxwriter.Workbook(content, _OPTIONS) as book:
        bold = book.add_format({"bold": True})
        for key, rows in sheets.items():
            name, *headings = wording(f"sheet-{key}").split(";")
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, headings, bold)
            for at, row in enumerate(rows, 1):
                for column, cell in enumerate(row):
                    # `write` would take "{=1+1}" for a formula, whatever the options.
                    write = sheet.write_string if isinstance(cell, str) else sheet.write
                    write(at, column, cell)
            sheet.freeze_panes(1, 0)
            sheet.autofit(_WIDEST_COLUMN)
    return content.getvalue()


def _result_rows(results: Results, lang: str) -> Iterator[Row]:
    wording = wording_in(lang)
    verdicts = {True: wording("passed"), False: wording("failed"), None: None}
    for member in results.members:
        for assignment in results.assignments:
            result, plan = results.result(member, assignment), assignment.plan
            counts = (result.attempts, result.total, result.answered, result.right)
            per_cent = 100 * result.right // result.total
            exam = (plan.pass_mark if plan.exam else None, verdicts[result.passed])
            yield (member.name, title_of(assignment, lang), *counts, per_cent, *exam)


def _answer_rows(results: Results, lang: str) -> Iterator[Row]:
    for member, assignment, attempt, given in results.answers():
        grade, when = given.grade, datetime.fromtimestamp(given.at)
        place = (member.name, title_of(assignment, lang), attempt, given.number, when)
        answer = (given.asked, grade.said, grade.expected, int(given.is_right), int(given.aloud))
        yield (*place, *answer, ", ".join(rules_of(grade, lang)))
