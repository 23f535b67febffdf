"""When a unit comes back. py-fsrs sets the intervals; this says how an answer rates."""

import random
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime, timedelta

from fsrs import Card, Rating, Scheduler

from phraseology.drills.question import Subject

_SLOW_SECONDS = 20
_CHANCE_OF_REVIEW = 0.7  # so that new units still appear when much is due

# A miss returns within the same round. Fuzzing is off because it draws on the global random source.
_SCHEDULER = Scheduler(
    learning_steps=(timedelta(seconds=20), timedelta(minutes=10)),
    relearning_steps=(timedelta(seconds=20), timedelta(minutes=10)),
    maximum_interval=365,
    enable_fuzzing=False,
)


def new_card(at: float) -> Card:
    # Without an ID, Card reads the clock for one and sleeps.
    return Card(card_id=0, due=datetime.fromtimestamp(at, UTC))


def reviewed(card: Card | None, right: bool, seconds: float, replays: int, at: float) -> Card:
    """The card after an answer. What is known at first sight is not asked again for days."""
    rating = Rating.Good if card else Rating.Easy
    if not right:
        rating = Rating.Again
    elif replays or seconds > _SLOW_SECONDS:
        rating = Rating.Hard
    moment = datetime.fromtimestamp(at, UTC)
    return _SCHEDULER.review_card(card or new_card(at), rating, moment)[0]


def brought_forward(card: Card | None, at: float) -> Card:
    """The card due at once. The scheduler counts from the last review, so its memory is intact."""
    card = card or new_card(at)
    card.due = min(card.due, datetime.fromtimestamp(at, UTC))
    return card


def next_unit(
    pool: Sequence[Subject],
    due: Mapping[str, float],
    asked: Sequence[Subject],
    at: float,
    rng: random.Random,
) -> Subject:
    """A unit that is due, else a new one, else the one due soonest; not one just asked."""
    recent = {sign.id for sign in asked[-2:]} if len(pool) > 2 else set()
    pool = [sign for sign in pool if sign.id not in recent]
    unseen = [sign for sign in pool if sign.id not in due]
    seen = [sign for sign in pool if sign.id in due]
    overdue = [sign for sign in seen if due[sign.id] <= at]
    if overdue and (not unseen or rng.random() < _CHANCE_OF_REVIEW):
        # The latest first: today's miss must not wait behind last month's backlog.
        return max(overdue, key=lambda sign: due[sign.id])
    if unseen:
        return rng.choice(unseen)
    return min(seen, key=lambda sign: (asked.count(sign), due[sign.id]))
