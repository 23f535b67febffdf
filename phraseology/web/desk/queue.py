"""The unsure call signs in the order in which to ask about them."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from phraseology.web.desk.redecoding import REACH_SECONDS
from phraseology.web.desk.review import Timed

# A call sign further down the candidates than this is seldom what was said.
_LIKELY = 3


class Question(NamedTuple):
    row: int
    place: int


def questions(conversations: Iterable[Sequence[Timed]]) -> list[Question]:
    """First those whose likeliest answer would settle most others, and then by time."""
    ranked = []
    for conversation in conversations:
        unsure = []
        waiting: dict[Hashable, float] = {}
        sure: Counter[Hashable] = Counter()
        for at, row in conversation:
            stretch = int(at // REACH_SECONDS)
            for one in row.review.settled:
                if one.is_unsure:
                    unsure.append((at, stretch, Question(row.id, one.place), one.choices))
                    for rank, id in enumerate(one.choices[:_LIKELY], 1):
                        waiting[stretch, id] = waiting.get((stretch, id), 0) + 1 / rank
                elif one.mention:
                    sure[stretch, one.mention.id] += 1
        for at, stretch, question, choices in unsure:
            near = [(stretch + step, id) for step in (-1, 0, 1) for id in choices[:1]]
            others = max(sum(waiting.get(key, 0) for key in near) - 1, 0)
            # A unit that is known to be present has already settled most of what it can.
            gain = others / (1 + sum(sure[key] for key in near))
            ranked.append((-gain, at, question))
    return [question for *_, question in sorted(ranked)]
