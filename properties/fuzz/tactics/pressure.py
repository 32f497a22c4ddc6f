"""The tactic `pressure`: grow sequences, a few events at a time, against the policy's own state.

It is what takes a policy deep into Phase 2. `editing.sequences.demands` says how.
"""

from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.proposals import Candidate, Proposals
from wrm.properties.fuzz.state import SearchState
from wrm.properties.spaces import pressing


def press(state: SearchState) -> Proposals:
    """Grow a few sequences side by side, and replace each that has become long or has failed."""
    growing: list[Problem] = []
    while True:
        while len(growing) < state.batch_size(tuning.PRESSED_SEQUENCES):
            growing.append(_start(state))
        scores = yield [Candidate(case) for case in growing]
        domain = state.within_assumptions
        played = [score for score in scores if score is not None]
        grown = [pressing.grown(each.case, each.course, domain, state.rng) for each in played]
        growing = [case for case in grown if case is not None]


def _start(state: SearchState) -> Problem:
    """A new sequence, or now and then a mutant of one in the pool."""
    rng = state.rng
    domain = state.within_assumptions
    parent = state.pool.choose(rng) if rng.random() < tuning.PRESSED_FROM_POOL else None
    if parent is None or parent.size.m >= pressing.MOST_EVENTS:
        return pressing.opening(domain, rng)
    return spaces.fit(spaces.mutate(parent, domain, rng), domain, tuning.SMALL, rng)
