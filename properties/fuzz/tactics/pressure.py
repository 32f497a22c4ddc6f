"""The tactic `pressure`: put requests into a sequence that are demanding in the policy's own state.

It is what takes a policy deep into Phase 2. `editing.sequences.demands` says how.
"""

from wrm.online.scheme import Scheme
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.course import Course, DecisionCounts
from wrm.properties import spaces
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.proposals import Candidate, Proposals
from wrm.properties.fuzz.scores import Score
from wrm.properties.fuzz.state import SearchState
from wrm.properties.spaces.pressing import Pressed
from wrm.properties.targets.policies import Player, constructor_of


def press(state: SearchState) -> Proposals:
    """Work on a few sequences side by side, and replace each that can be made no harder."""
    batch: list[Pressed] = []
    while True:
        while len(batch) < state.batch_size(tuning.PRESSED_SEQUENCES):
            batch.append(_start(state))
        scores = yield [Candidate(pressed.case) for pressed in batch]
        harder = [
            pressed.harder(_course(score, state), state.within_assumptions, state.rng)
            for pressed, score in zip(batch, scores, strict=True)
            if score is not None
        ]
        batch = [pressed for pressed in harder if pressed is not None]


def _course(score: Score, state: SearchState) -> Course | None:
    """A claim shows no decisions, so its sequences are pressed against those of the scheme."""
    if not state.scorer.has_compared:
        return score.course
    case = score.case
    assert isinstance(case, EventSequence)
    played = Player(constructor_of(Scheme, case), case).play(case.events)
    return Course(played.decisions, DecisionCounts())


def _start(state: SearchState) -> Pressed:
    """A new sequence, or now and then a mutant of one in the pool."""
    rng = state.rng
    domain = state.within_assumptions
    parent = state.pool.choose(rng) if rng.random() < tuning.PRESSED_FROM_POOL else None
    if parent is None or parent.size.m > tuning.MOST_PRESSED_EVENTS:
        return Pressed.start(domain, rng)
    return Pressed(spaces.fit(spaces.mutate(parent, domain, rng), domain, tuning.SMALL, rng))
