"""The tactics `walks` and `large-walks`: anneal one case at a time, on one comparison of a claim.

The patterns are regular, and the pool spreads its mutations over many cells. Many a counterexample
is an irregular graph of a dozen nodes or two, which takes a long walk (see `annealing`) from one of
the pool's best cases or from a fresh one. They are two tactics so that the scheduler shares time,
and not walks, between small and large cases.

A walk keeps to a narrow *band* of sizes. Most bounds are attained by some tiny case, and a walk
that was free to shrink would only ever go back there. One that was free to grow would spend its
edits on nodes that do not matter.
"""

from collections.abc import Generator
from functools import partial
from operator import attrgetter
from random import Random

from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.editing.copies import side_by_side
from wrm.properties.editing.editor import Editor
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.patterns.trimming import Trimmer
from wrm.properties.fuzz.pool import one_of_the_first
from wrm.properties.fuzz.proposals import Batch, Proposals, Scores
from wrm.properties.fuzz.scores import COST, Goal
from wrm.properties.fuzz.state import SearchState
from wrm.properties.fuzz.tactics.annealing import Move, anneal, best_of
from wrm.properties.fuzz.tactics.random_cases import allows_large_cases


def from_small_cases(state: SearchState) -> Proposals:
    """Make one walk after another, each from a small case."""
    yield from _walk(state, range(tuning.SMALL + 1))


def from_large_cases(state: SearchState) -> Proposals:
    """The same from larger ones, where a step may take twenty times as long."""
    if allows_large_cases(state.promise):
        yield from _walk(state, range(tuning.SMALL + 1, tuning.MEDIUM + 1))


def _walk(state: SearchState, extents: range) -> Proposals:
    while not state.refuted:
        # That score has no slope.
        if state.focus == COST:
            yield []
            continue
        cases = yield from _first_cases(state, extents)
        start = yield from best_of([(case, case) for case in cases])
        if start is not None:
            yield from anneal(state, start, partial(_within_band, state), tuning.WALK_PATIENCES)


def _first_cases(state: SearchState, extents: range) -> Generator[Batch, Scores, list[Problem]]:
    """Copies of gadgets, a fresh case, or some neighbours of an elite."""
    rng = state.rng
    domain = state.within_assumptions
    number = state.batch_size(tuning.FIRST_CASES)
    may_multiply = _room(state) in extents
    if may_multiply and rng.random() < tuning.MULTIPLIED_WALK_CHANCE and (small := gadgets(state)):
        return [_multiplied(state, each) for each in rng.choices(small, k=number)]
    # Only small cases compete for the bound.
    is_by_bound = tuning.SMALL in extents and rng.getrandbits(1)
    elites = state.best(Goal.BOUND if is_by_bound else Goal.OPTIMUM)
    elites = [each for each in elites if each.case.size.extent in extents]
    if not elites or rng.random() < tuning.FRESH_WALK_CHANCE:
        extent = some_extent(state, extents)
        return [spaces.fit(spaces.fresh(domain, extent, rng), domain, extent, rng)]
    elite = one_of_the_first(elites, rng) if rng.getrandbits(1) else rng.choice(elites)
    if rng.random() >= tuning.TRIMMED_WALK_CHANCE:
        return [_neighbour(state, elite.case)]
    # Every edit of a case without clutter matters, and a walk would soon leave it behind.
    elite = yield from state.shared(Trimmer).trim(elite, attrgetter("closeness"))
    return [_neighbour(state, elite.case) for _ in range(number)]


def some_extent(state: SearchState, within: range = range(tuning.MEDIUM)) -> int:
    """A random extent for the start of a walk. The domain's limits come before `within`."""
    least, most = tuning.FRESH_WALK_EXTENTS
    least = max(least, within[0], state.promise.min_nodes)
    return state.rng.randint(least, max(least, state.promise.node_cap(min(most, within[-1]))))


def gadgets(state: SearchState) -> list[Problem]:
    """The smallest case for each value of the two sides, as far as there is room to repeat it."""
    cases = [each.case for each in state.best(Goal.SIDES)]
    return [case for case in cases if 2 * case.size.extent <= _room(state) + 1]


def _room(state: SearchState) -> int:
    return state.promise.node_cap(tuning.MEDIUM)


def _within_band(state: SearchState, case: Problem, record: Problem) -> Move[Problem]:
    """A neighbour, if its sizes are from those of the walk's last record to a little above."""
    other = _neighbour(state, case)
    growth = other.size.extent - record.size.extent
    least_tree_nodes = min(record.size.B, tuning.MOST_BAND_TREE_NODES)
    is_within = 0 <= growth <= tuning.WALK_GROWTH and least_tree_nodes <= other.size.B
    return (other, other) if is_within else None


def _neighbour(state: SearchState, case: Problem) -> Problem:
    rng = state.rng
    domain = state.within_assumptions
    if rng.random() < tuning.WALK_MUTANT_CHANCE:
        editor = spaces.mutate(case, domain, rng)
    else:
        space = spaces.space_of(case.kind)
        sorts = [space.mutations, [_clone_a_part], space.extensions or space.mutations]
        (edits,) = rng.choices(sorts, tuning.WALK_EDIT_ODDS)
        editor = spaces.edit(case)
        rng.choice(edits)(editor, rng)
    return spaces.fit(editor, domain, tuning.MEDIUM, rng)


def _multiplied(state: SearchState, case: Problem) -> Problem:
    """As many copies of a case as there is room for: side by side, or one behind another."""
    rng = state.rng
    chain = spaces.space_of(case.kind).chain
    # Copies may share a node, or not.
    number = _room(state) // max(1, case.size.extent - rng.getrandbits(1))
    editor = spaces.edit(case)
    if chain and rng.getrandbits(2):
        chain(editor, number - 1, rng)
    else:
        editor = side_by_side(editor, number)
    return spaces.fit(editor, state.within_assumptions, tuning.MEDIUM, rng)


def _clone_a_part(editor: Editor, rng: Random) -> None:
    """What brought a case nearer to the bound once may do so again."""
    names = list(editor.names())
    part = rng.sample(names, min(len(names), rng.choice(tuning.CLONED_NAMES)))
    editor.clone(part, rng.choice(tuning.CLONES))
