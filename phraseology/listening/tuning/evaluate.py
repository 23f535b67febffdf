"""Score recognition against labelled recordings."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from phraseology.errors import CallSignError, StorageError
from phraseology.listening.transmission import Transmission
from phraseology.listening.tuning.labelled import Label
from phraseology.messages import msg
from phraseology.signs import parse
from phraseology.traffic import Mention, Register

OUTCOMES = ("right", "wrong", "not_sure", "missed")

_SLACK_SECONDS = 0.5


@dataclass(frozen=True)
class Result:
    """What was heard where a label says that `expected` were said."""

    label: Label
    expected: tuple[str, ...]
    mentions: tuple[Mention, ...]

    @property
    def counts(self) -> Counter[str]:
        """An outcome for each expected call sign, and one more wrong for each match too many."""
        found = {mention.id for mention in self.mentions} & set(self.expected)
        others = [mention for mention in self.mentions if mention.id not in found]
        wrong = len({mention.id for mention in others if mention.status == "match"})
        left = max(len(self.expected) - len(found) - wrong, 0)
        not_sure = min(left, sum(mention.status != "match" for mention in others))
        return Counter(right=len(found), wrong=wrong, not_sure=not_sure, missed=left - not_sure)

    @property
    def is_right(self) -> bool:
        return self.counts["right"] == self.counts.total()


def evaluate(
    labels: Sequence[Label],
    register: Register | None,
    transcribe: Callable[[Path], Iterable[Transmission]],
) -> Iterator[Result]:
    """A result for each label. Each file is transcribed whole, just as a user would have it."""
    expected = [expected_ids(label, register) for label in labels]
    by_file: defaultdict[Path, list[int]] = defaultdict(list)
    for index, label in enumerate(labels):
        by_file[label.file].append(index)
    for file, indices in by_file.items():
        heard: defaultdict[int, list[Mention]] = defaultdict(list)
        for transmission in transcribe(file):
            for mention in transmission.mentions:
                # Where labels overlap, the mention goes to one that expects it.
                distance, _, nearest = min(
                    (_distance(mention, labels[i]), mention.id not in expected[i], i)
                    for i in indices
                )
                if distance <= _SLACK_SECONDS:
                    heard[nearest].append(mention)
        yield from (Result(labels[i], expected[i], tuple(heard[i])) for i in indices)


def expected_ids(label: Label, register: Register | None) -> tuple[str, ...]:
    """The label's call signs as the product writes them."""
    try:
        signs = map(register.parse if register else parse, label.units)
        return tuple(dict.fromkeys(sign.id for sign in signs))
    except CallSignError as error:
        raise StorageError(
            msg("The label of {file} is faulty. {error}", file=label.file, error=error)
        ) from error


def _distance(mention: Mention, label: Label) -> float:
    middle = (mention.start + mention.end) / 2
    return max((label.start or 0) - middle, middle - (label.end or math.inf), 0)
