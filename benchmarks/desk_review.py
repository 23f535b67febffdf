"""How many answers it takes to empty the desk's queue, on the benchmark's incidents.

    python -m benchmarks.desk_review [--set tuning] [--only Whole] [--snr 20]

The script answers each question from its labels. Every way starts from the same transcript.
"""

import argparse
import contextlib
import shutil
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path

from benchmarks import incidents_sets
from benchmarks.incidents import Found, label_of, tally
from benchmarks.incidents_sets import Line, Recording
from phraseology.errors import CallSignError
from phraseology.listening import LetterRecogniser, Recogniser
from phraseology.traffic import Mention
from phraseology.web.desk import Desk, editing
from phraseology.web.desk.incident import Incident
from phraseology.web.desk.queue import Question, questions
from phraseology.web.desk.records import UNFINISHED, IncidentEntry

# Whether the queue is ordered, and whether an answer decodes the incident again.
WAYS = {
    "By time, not decoded again": (False, False),
    "Ordered, decoded again": (True, True),
}


def transcribe(recording: Recording, home: Path, recogniser: Recogniser) -> str:
    with contextlib.closing(Desk(home, recogniser)) as desk:
        register = desk.store.add_register("units.txt", "\n".join(recording.units).encode())
        id = desk.new_incident(IncidentEntry("", recording.path.name, 0, register))
        with desk.new_tape() as tape:
            shutil.copyfile(recording.path, tape.upload)
            file = desk.add(tape, id, recording.path.name)
        desk.resume(id)
        while desk.store.entry(file).state in UNFINISHED:
            time.sleep(0.2)
        assert desk.store.entry(file).state == "done", desk.store.entry(file).problem
    return id


def by_line(incident: Incident, recording: Recording) -> dict[int, list[Mention]]:
    found = defaultdict(list)
    for row in incident.shown():
        for mention in row.review.mentions:
            found[line_of(mention, recording.lines)].append(mention)
    return found


def line_of(mention: Mention, lines: list[Line]) -> int:
    middle = (mention.start + mention.end) / 2
    return min(range(len(lines)), key=lambda n: max(lines[n].start - middle, middle - lines[n].end))


def true_answer(incident: Incident, question: Question, recording: Recording) -> str | None:
    """A call sign of the line that no other mention has, and None if there is none left."""
    settled = incident.row(question.row).review.settled
    asked = next(one for one in settled if one.place == question.place)
    line = line_of(asked.mention, recording.lines)
    left = list(recording.lines[line].expected)
    for mention in by_line(incident, recording)[line]:
        if label := label_of(mention.id, left):
            left.remove(label)
    for candidate in (*(id for id in asked.choices if label_of(id, left)), *left):
        with contextlib.suppress(CallSignError):
            return editing.call_sign_in(candidate, incident.register)
    return None


def review(incident: Incident, recording: Recording, ordered: bool, decode: bool) -> Counter[str]:
    counts = Counter(unsure=len(questions(incident.conversations().values())))
    while asked := questions(incident.conversations().values()):
        if not ordered:
            asked.sort(key=lambda one: (incident.at(incident.row(one.row)), one.place))
        answer = true_answer(incident, asked[0], recording)
        incident.save(editing.answered(incident.row(asked[0].row), asked[0].place, answer))
        incident.settle(decode=decode)
        counts["answers"] += 1
    found = by_line(incident, recording)
    for number, line in enumerate(recording.lines):
        mentions = [Found(0, m.id, m.status, m.confidence, m.id) for m in found[number]]
        counts.update(tally(line.expected, mentions))
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--set", choices=("tuning", "report"), default="tuning")
    parser.add_argument("--only", default="", help="a word in the name of the kind of speech")
    parser.add_argument("--snr", type=int)
    args = parser.parse_args()
    recogniser, totals = LetterRecogniser(), defaultdict(Counter)
    for recording in incidents_sets.recordings(args.set):
        is_chosen = args.only in recording.row and args.snr in (None, recording.snr)
        if "incident" not in recording.row or not is_chosen:
            continue
        with tempfile.TemporaryDirectory() as folder:
            id = transcribe(recording, Path(folder, "heard"), recogniser)
            for number, (way, settings) in enumerate(WAYS.items()):
                home = shutil.copytree(Path(folder, "heard"), Path(folder, str(number)))
                with contextlib.closing(Desk(home, recogniser)) as desk:
                    counts = review(desk.incident(id), recording, *settings)
                print(recording.path.name, way, dict(counts), file=sys.stderr)
                totals[recording.row, way].update(counts)
    print("| Speech | Queue | Call signs | Unsure | Answers | Then right | Wrong | Missed |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for (row, way), total in totals.items():
        cells = (total[name] for name in ("said", "unsure", "answers", "right", "wrong", "missed"))
        print(f"| {row} | {way} | {' | '.join(map(str, cells))} |")


if __name__ == "__main__":
    main()
