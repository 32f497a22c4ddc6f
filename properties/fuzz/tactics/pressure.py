"""The tactic `pressure`: grow sequences, a few events at a time, against the policy's own state.

It is what takes a policy deep into Phase 2. `editing.sequences.demands` says how.
"""

from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.proposals import Candidate, Proposals
from wrm.properties.fuzz.state import SearchState
from wrm.properties.spaces.pressing import GrowingSequence


def press(state: SearchState) -> Proposals:
    """Grow a few sequences side by side, and replace each that has become long or has failed."""
    growing: list[GrowingSequence] = []
    while True:
        while len(growing) < state.batch_size(tuning.PRESSED_SEQUENCES):
            growing.append(_start(state))
        scores = yield [Candidate(growth.case) for growth in growing]
        growing = [
            grown
            for growth, score in zip(growing, scores, strict=True)
            if score is not None
            for grown in growth.grown(score.course, state.within_assumptions, state.rng)
        ]


def _start(state: SearchState) -> GrowingSequence:
    """A new sequence, or now and then one of the pool's."""
    rng = state.rng
    parent = state.pool.choose(rng) if rng.random() < tuning.PRESSED_FROM_POOL else None
    if parent is None or parent.size.extent > tuning.SMALL or parent.size.m > tuning.RESUMED_EVENTS:
        return GrowingSequence.start(state.within_assumptions, rng)
    return GrowingSequence.resume(parent, state.within_assumptions, rng)
