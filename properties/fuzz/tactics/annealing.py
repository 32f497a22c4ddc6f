"""A *walk*: simulated annealing on the score in focus, among cases or among what builds them.

Many a counterexample lies at the end of a long series of edits, few of which gain anything. A walk
makes such a series (Kirkpatrick, Gelatt and Vecchi, "Optimization by Simulated Annealing", 1983).
Where the score is flat, as that of an `equal` is, it is a short random walk.
"""

import math
from collections.abc import Callable, Generator, Iterable, Sequence
from random import Random
from typing import Generic, NamedTuple, TypeVar

from wrm.model import Problem
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.proposals import Batch, Candidate, Proposals, Scores
from wrm.properties.fuzz.scores import Goal, Score
from wrm.properties.fuzz.state import SearchState

_T = TypeVar("_T")


class Place(NamedTuple, Generic[_T]):
    """Where a walk is: what it edits, and the score of the case that this makes."""

    point: _T
    score: Score


#: A point and its case, or None if an edit has led out of bounds.
Move = tuple[_T, Problem] | None


def best_of(moves: Iterable[Move[_T]]) -> Generator[Batch, Scores, Place[_T] | None]:
    """The highest of the places that some moves lead to. None if none has a score."""
    places = yield from _try(moves)
    return max(places, key=_height, default=None)


def _try(moves: Iterable[Move[_T]]) -> Generator[Batch, Scores, list[Place[_T]]]:
    points = {case: point for point, case in filter(None, moves)}
    # Even an empty batch is yielded, or a tactic without a valid move would keep the turn for ever.
    scores = yield [Candidate(case) for case in points]
    pairs = zip(points.values(), scores, strict=False)
    return [Place(point, score) for point, score in pairs if score]


def anneal(
    state: SearchState,
    start: Place[_T],
    move: Callable[[_T, Problem], Move[_T]],
    patiences: Sequence[int],
) -> Proposals:
    """Walk until so many steps in a row have set no record.

    `move` makes a random neighbour of a point, given also the case of the last record.
    """
    rng = state.rng
    temperature = rng.choice(tuning.WALK_TEMPERATURES)
    patience = rng.choice(patiences)
    current = start
    record = start.score
    idle_steps = 0
    while idle_steps < patience * _promise(state, record) and not state.refuted:
        idle_steps += 1
        number = state.batch_size(tuning.WALK_BATCH)
        moves = [move(current.point, record.case) for _ in range(number)]
        others = yield from _try(m for m in moves if m and m[1] != current.score.case)
        current = _heat_bath([current, *others], temperature, rng)
        if current.score.closeness > record.closeness * tuning.WALK_GAIN:
            record = current.score
            idle_steps = 0


def _heat_bath(places: list[Place[_T]], temperature: float, rng: Random) -> Place[_T]:
    """One of the places. It is e times less likely for each `temperature` that it lies lower."""
    heights = list(map(_height, places))
    top = max(heights)
    (chosen,) = rng.choices(places, [math.exp((each - top) / temperature) for each in heights])
    return chosen


def _promise(state: SearchState, record: Score) -> float:
    """A share of a walk's patience. One that is far behind the best gives way sooner."""
    best = max([each.progress for each in state.best(Goal.OPTIMUM)[:1]], default=0.0)
    return 1 if record.progress > tuning.PROMISING_WALK * best else tuning.POOR_WALK_PATIENCE


def _height(place: Place[_T]) -> float:
    """What a walk climbs. Clutter counts a little against a case, or a plateau would fill it up."""
    score = place.score
    if not score.closeness:
        return 0.0
    size = score.case.size
    return math.log(score.closeness) - tuning.WALK_CLUTTER * math.log(size.m + size.extent)
