"""The tactics `small` and `large`: mutate the pool's cases, and now and then draw a fresh one.

This is the loop of any evolutionary fuzzer. Most faults show on a dozen nodes, where thousands of
cases can be judged in a second. Large cases show the faults of size alone, such as a fixed array.
They are a tactic apart so that the scheduler shares time, and not turns, between the two.
"""

from typing import NamedTuple

from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.editing.editor import Editor
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.proposals import Candidate, Proposals, Purpose
from wrm.properties.fuzz.state import SearchState
from wrm.properties.fuzz.tactics.ties import tie

# A fresh case has a source and at least one more node.
_LEAST_FRESH_EXTENT = 2


class _ExtentRange(NamedTuple):
    """A parent or a fresh case has an extent from `least` to `most`. The result is cut to `cut`."""

    least: int
    most: int
    cut: int


def small(state: SearchState) -> Proposals:
    """Propose batches of small cases."""
    most = max(tuning.SMALL, _extent_with_room(state.promise))
    extents = _ExtentRange(least=1, most=most, cut=most)
    while True:
        number = state.batch_size(tuning.BATCH)
        yield [_random_candidate(state, extents, limit=most) for _ in range(number)]


def allows_large_cases(domain: Domain) -> bool:
    """Whether `large` has anything to do."""
    return domain.ceiling is None or domain.ceiling > tuning.SMALL


def large(state: SearchState) -> Proposals:
    """Propose one large case at a time, and larger ones as far as the target's pace allows."""
    promise = state.promise
    if not allows_large_cases(promise):
        return
    least = tuning.SMALL + 1
    with_room = _extent_with_room(promise)
    # A target that names a higher limit wants to be tried there.
    stated = min(promise.max_nodes or 0, tuning.MOST_EXTENT)
    limit = max(tuning.LARGE, stated, with_room)
    # The extent rises by steps, so that the pace is known before a much larger case is made.
    ramp = float(least)
    while True:
        ramp = min(ramp * tuning.RANDOM_GROWTH, tuning.MOST_EXTENT)
        affordable = state.most_links(Purpose.RANDOM) / tuning.RANDOM_LINKS_PER_NODE
        most = max(with_room, int(min(ramp, limit, affordable)))
        if most < least:
            yield []
            continue
        # A mutant may outgrow its parent a little, which is how the pool gets larger cases.
        cut = min(limit, most + int(most * tuning.MUTANT_OVERGROWTH))
        yield [_random_candidate(state, _ExtentRange(least, most, cut), limit)]


def _extent_with_room(domain: Domain) -> int:
    """An extent that leaves cases some room to differ above the domain's lower limits."""
    return max(domain.min_nodes, domain.min_destinations) + tuning.ROOM_ABOVE_LOWER_LIMITS


def _random_candidate(state: SearchState, extents: _ExtentRange, limit: int) -> Candidate:
    """A mutated or a fresh case. Above the extent `limit`, a timeout on it is no fault."""
    rng = state.rng
    keeps_assumptions = rng.random() < tuning.WITHIN_ASSUMPTIONS_CHANCE
    domain = state.within_assumptions if keeps_assumptions else state.promise
    editor = _mutated_or_fresh(state, domain, extents)
    case = spaces.fit(editor, domain, extents.cut, rng)
    wait = Purpose.BUILT if case.size.extent > limit else None
    if _can_be_tied(case, domain) and rng.random() < tuning.TIE_CHANCE:
        case = tie(case, domain, rng)
    return Candidate(case, wait=wait)


def _mutated_or_fresh(state: SearchState, domain: Domain, extents: _ExtentRange) -> Editor:
    rng = state.rng
    parent = _parent(state, extents) if rng.random() < tuning.MUTATION_CHANCE else None
    if parent is None:
        extent = rng.randint(max(_LEAST_FRESH_EXTENT, extents.least), extents.most)
        return spaces.fresh(domain, extent, rng)
    mate = state.pool.choose(rng) if rng.random() < tuning.CROSSOVER_CHANCE else None
    if mate and mate.size.extent > extents.most:
        mate = None
    return spaces.mutate(parent, domain, rng, mate)


def _parent(state: SearchState, extents: _ExtentRange) -> Problem | None:
    """A case of the pool that has the right size, if a few draws find one."""
    for _ in range(tuning.PARENT_DRAWS):
        case = state.pool.choose(state.rng)
        if case and extents.least <= case.size.extent <= extents.most:
            return case
    return None


def _can_be_tied(case: Problem, domain: Domain) -> bool:
    return bool(domain.max_weight and case.weights) and case.size.extent <= tuning.SMALL
