"""Typed transmissions a second, and right and wrong answers, beside whole-phrase fuzzy matching.

Usage: python benchmarks/typed_traffic.py
"""

import random
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from rapidfuzz import process

import phraseology as ph
from phraseology.signs import default_grammar

TRANSMISSIONS = 20_000
SCRIPTS, NATURAL_ROUNDS = Path(__file__).parent / "scripts" / "tuning", 20
BASELINE_TRANSMISSIONS = 400
BASELINE_CUTOFF = 80
# A talk group starts afresh this often, as it would between incidents.
INCIDENT_LENGTH = 50
COLLOQUIAL = {"yksi": "yks", "kaksi": "kaks", "viisi": "viis", "kuusi": "kuus"}
COLLOQUIAL |= {"seitsemän": "seiska", "kahdeksan": "kasi", "yhdeksän": "ysi"}
ENDINGS = ["", "", " kuulee", " kohteessa", ", siirry rakennuksen taakse"]

Case = tuple[str, str | None]


def random_id(rng: random.Random) -> str:
    sector = rng.choice("RRRES")
    areas = default_grammar().vocabularies["rescue-area" if sector == "R" else "care-area"]
    area, number = rng.choice(list(areas.entries)), rng.randrange(100, rng.choice([1000, 10000]))
    return f"{sector}{area}{number}"


def fleet(size: int, rng: random.Random) -> list[str]:
    ids: dict[str, None] = {}
    while len(ids) < size:
        ids[random_id(rng)] = None
    return list(ids)


def noisy(id: str, rng: random.Random) -> str:
    """As a hurried typist gives it: lower case, spoken or typed digits, and slips in long words."""
    words = ph.say(id).lower().replace("-", rng.choice("- ")).split()
    digits = len(id) - 3
    if rng.random() < 0.25:
        words[-digits:] = [id[3:]]
    elif rng.random() < 0.5:
        words = [COLLOQUIAL.get(word, word) for word in words]
    at = rng.randrange(2)
    if rng.random() < 0.3 and len(words[at]) > 6:
        cut = rng.randrange(1, len(words[at]))
        words[at] = words[at][:cut] + words[at][cut + 1 :]
    return " ".join(words) + rng.choice(ENDINGS)


def cases(ids: list[str], rng: random.Random) -> list[Case]:
    """One in ten is a unit that is not registered, for which any unit is a wrong answer."""
    registered = set(ids)
    picked = (
        random_id(rng) if rng.random() < 0.1 else rng.choice(ids) for _ in range(TRANSMISSIONS)
    )
    return [(noisy(id, rng), id if id in registered else None) for id in picked]


def measure(name: str, answer: Callable[[int, str], str | None], tests: list[Case]) -> float:
    began = time.process_time()
    answers = [answer(at, text) for at, (text, _) in enumerate(tests)]
    rate = len(tests) / (time.process_time() - began)
    counts = Counter(
        "right" if got == wanted else "not sure" if got is None else "wrong"
        for got, (_, wanted) in zip(answers, tests, strict=True)
    )
    tally = ", ".join(f"{counts[kind]} {kind}" for kind in ("right", "wrong", "not sure"))
    print(f"  {name:<34}{rate:>9,.0f} a second   {tally}")
    return rate


def ours(register: ph.Register) -> Callable[[int, str], str | None]:
    conversation = ph.Conversation(register)

    def answer(at: int, text: str) -> str | None:
        mentions = conversation.hear(text, at // INCIDENT_LENGTH * 10_000)
        return next((mention.id for mention in mentions if mention.status == "match"), None)

    return answer


def whole_phrase(ids: list[str]) -> Callable[[int, str], str | None]:
    phrases = [ph.say(id).lower() for id in ids]

    def answer(_: int, text: str) -> str | None:
        best = process.extractOne(text, phrases, score_cutoff=BASELINE_CUTOFF)
        return ids[best[2]] if best else None

    return answer


def natural_talk() -> None:
    """Whole incidents, whose lines are longer and have more to weigh."""
    register = ph.Register.load(SCRIPTS / "units.csv")
    files = (path.read_text("utf-8").splitlines()[1:] for path in sorted(SCRIPTS.glob("*.tsv")))
    incidents = [[row.split("\t")[0] for row in rows] for rows in files] * NATURAL_ROUNDS
    began = time.process_time()
    for lines in incidents:
        conversation = ph.Conversation(register)
        for line in lines:
            conversation.follow(line)
    rate = sum(map(len, incidents)) / (time.process_time() - began)
    print(f"Natural talk: {rate:,.0f} transmissions a second")
    # The same talk with no line breaks shows how the time grows with a line's length.
    text = ", ".join(incidents[0])
    for repeats in (10, 100):
        began = time.process_time()
        ph.Conversation(register).follow(", ".join([text] * repeats))
        print(
            f"One line of {len(text) * repeats:,} characters: {time.process_time() - began:.2f} s"
        )


def main() -> None:
    rates = []
    for size in (5_000, 50_000):
        rng = random.Random(size)
        ids = fleet(size, rng)
        register, tests = ph.Register(ids), cases(ids, rng)
        print(f"{size:,} units")
        rates.append(measure("phraseology", ours(register), tests))
        sample = tests[:BASELINE_TRANSMISSIONS]
        measure(f"phraseology, the first {len(sample)}", ours(register), sample)
        measure(f"rapidfuzz extractOne, the same {len(sample)}", whole_phrase(ids), sample)
    print(f"Each takes {rates[0] / rates[1]:.2f} times as long at 50,000 units as at 5,000.")
    natural_talk()


if __name__ == "__main__":
    main()
