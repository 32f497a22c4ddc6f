"""The tactics `hard` and `plain`: cases that get past an exact solver's reductions.

An exact solver is optimal until it is wrong, so it gives the search no slope. Its faults lie mostly
in its bounds, its branching and its rarer rules, which run only on a case that the common
reductions leave whole. The tactic `hard` draws such cases, and from the hardest of them it makes a
short climb on `hardness`. A step is one mutation, so it also plants in a hard case the small
structures for which the rarer rules wait. The tactic `plain` adds random cases of every density.

A wrong rule does no harm while it leaves some optimal solution. So a step prefers a mutation that
spoils the solution that the target took, and keeps another optimal one for it to find.
"""

from collections import deque
from collections.abc import Callable
from itertools import count
from random import Random
from statistics import median

from wrm.errors import RouteError
from wrm.model import Problem, Solution
from wrm.problems import rules_of
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.editing.editor import Editor
from wrm.properties.editing.traps import Trap
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.proposals import Candidate, Proposals, Purpose
from wrm.properties.fuzz.state import SearchState
from wrm.properties.fuzz.tactics.hardness import hardness

_Generator = Callable[[Domain, int, Random], Editor]


def has_hard_cases(domain: Domain) -> bool:
    """Whether `hard` has anything to do."""
    return spaces.space_of(domain.problem).hard is not None and _allows_medium_cases(domain)


def has_plain_cases(domain: Domain) -> bool:
    """Whether `plain` has anything to do."""
    return spaces.space_of(domain.problem).plain is not None and _allows_medium_cases(domain)


def hard(state: SearchState) -> Proposals:
    """Propose fresh hard cases, and climb from each that is harder than most of late."""
    generator = spaces.space_of(state.promise.problem).hard
    recent: deque[float] = deque(maxlen=tuning.COMPARED_HARD_CASES)
    if not generator or not _allows_medium_cases(state.promise):
        return
    for number in count():
        # A common fault shows soonest on large cases that are unlike each other. A rare one needs
        # many cheap cases, and the climbs.
        is_early = not state.timed and number < tuning.EARLY_HARD_CASES
        (score,) = yield [_fresh(state, generator, number, rather_large=is_early)]
        if score and score.trap:
            height = hardness(score.trap.good)
            recent.append(height)
            if height > median(recent) and not is_early:
                yield from _climb(state, score.trap, height)


def plain(state: SearchState) -> Proposals:
    """Propose random cases of every density."""
    generator = spaces.space_of(state.promise.problem).plain
    if not generator or not _allows_medium_cases(state.promise):
        return
    for number in count():
        # Reductions solve most plain cases that are small.
        yield [_fresh(state, generator, number, rather_large=True)]


def _allows_medium_cases(domain: Domain) -> bool:
    return max(domain.min_nodes, domain.min_destinations) <= tuning.MEDIUM


def _fresh(
    state: SearchState, generator: _Generator, number: int, *, rather_large: bool
) -> Candidate:
    """A tactic's new case of this number. It is drawn again, smaller, if it would take too long."""
    domain = state.within_assumptions
    extents = spaces.upper_extents(domain, tuning.MEDIUM)
    if state.timed and not state.seems_exact:
        # A heuristic has a ratio to climb, from which one large case could take seconds. If the
        # extents rise one by one, the scheduler holds a slow target back before that.
        extents = extents[: number + 1]
    drawn = state.rng.choices(extents, k=tuning.EXTENT_DRAWS)
    extent = max(drawn) if rather_large else min(drawn)
    while True:
        case = spaces.fit(generator(domain, extent, state.rng), domain, extent, state.rng)
        if extent == extents.start or case.size.m <= state.most_links(Purpose.RANDOM):
            return Candidate(case)
        extent = (extents.start + extent) // 2


def _climb(state: SearchState, trap: Trap, height: float) -> Proposals:
    """Take a few steps. Each goes on from the last case that was no easier than its parent."""
    for _ in range(tuning.CLIMB_STEPS):
        (score,) = yield [Candidate(_step(state, trap))]
        if score and score.trap and (reached := hardness(score.trap.good)) >= height:
            trap = score.trap
            height = reached


def _step(state: SearchState, trap: Trap) -> Problem:
    """A mutant: if a few tries find one, then one that only the other optimal solution suits."""
    rules = rules_of(trap.case)
    has_two_solutions = rules.paid(trap.taken) != rules.paid(trap.good)
    mutant = _mutant(state, trap.case)
    for _ in range(tuning.SPOILING_TRIES if has_two_solutions else 0):
        if not _still_serves(trap.taken, mutant) and _still_serves(trap.good, mutant):
            break
        mutant = _mutant(state, trap.case)
    return mutant


def _mutant(state: SearchState, case: Problem) -> Problem:
    """One mutation only, since several would give the reductions a start."""
    editor = spaces.edit(case)
    mutation = state.rng.choice(spaces.space_of(case.kind).mutations)
    mutation(editor, state.rng)
    return spaces.fit(editor, state.within_assumptions, tuning.MEDIUM, state.rng)


def _still_serves(solution: Solution, mutant: Problem) -> bool:
    try:
        return rules_of(mutant).check(solution.links).cost <= solution.cost
    except RouteError:
        return False
