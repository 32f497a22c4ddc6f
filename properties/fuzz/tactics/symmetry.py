"""The tactic `symmetry`: walk among patterns, so that each edit is made to every copy of a part.

Extremal cases are mostly symmetric: a gadget that is repeated, a Ramsey graph, a finite geometry.
No series of single edits leads to one, since each edit breaks the symmetry and scores no better for
it. But the unit of such a case has only a few parts, and there are few small units. So this finds
them even where the score is flat, and it meets assumptions such as "every node has degree 3".
"""

from functools import partial

from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.cases.weights import another, palette
from wrm.properties.editing.patterns import drawing, generalising, mutations, orbits, repeats
from wrm.properties.editing.patterns.pattern import Pattern, Unit
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.patterns import members
from wrm.properties.fuzz.proposals import Proposals
from wrm.properties.fuzz.scores import COST
from wrm.properties.fuzz.state import SearchState
from wrm.properties.fuzz.tactics.annealing import Move, anneal, best_of
from wrm.properties.fuzz.tactics.ties import barely_needed
from wrm.properties.fuzz.tactics.walks import gadgets, some_extent


def walk(state: SearchState) -> Proposals:
    """Make one walk after another, each from the best of some new patterns of one origin."""
    rng = state.rng
    while not state.refuted:
        draw = rng.choice((_with_orbits, _with_orbits, _as_a_trap))
        if rng.random() < tuning.GENERALISED_WALK_CHANCE and (small := gadgets(state)):
            draw = partial(_generalised, small)
        number = state.batch_size(tuning.FIRST_PATTERNS)
        start = yield from best_of([_first(state, draw(state)) for _ in range(number)])
        if start is not None:
            yield from anneal(
                state, start, partial(_neighbour, state), tuning.PATTERN_WALK_PATIENCES
            )


def _sized(state: SearchState, unit: Unit) -> Pattern:
    pattern = members.pattern_of(unit, state.within_assumptions)
    return members.near_extent(pattern, some_extent(state), state.promise)


def _with_orbits(state: SearchState) -> Pattern:
    rng = state.rng
    domain = state.promise
    style = spaces.space_of(domain.problem).pattern_style
    extent = some_extent(state)
    most_columns = domain.max_destinations or extent
    directed = rng.choice(domain.kinds)
    unit, columns = orbits.draw(style, extent, most_columns, rng, directed=directed)
    # Equal weights make the worst gaps. But without a slope, no walk would find better ones.
    if state.focus == COST and rng.getrandbits(1):
        unit = _weighed(state, unit)
    return members.pattern_of(unit, state.within_assumptions).at(columns)


def _as_a_trap(state: SearchState) -> Pattern:
    rng = state.rng
    domain = state.promise
    style = spaces.space_of(domain.problem).pattern_style
    weighted = members.has_weights_to_tune(domain)
    unit = drawing.draw(style, rng, directed=rng.choice(domain.kinds), weighted=weighted)
    return _sized(state, _weighed(state, unit))


def _weighed(state: SearchState, unit: Unit) -> Unit:
    """The unit with random weights in place of those that are not 0."""
    chosen = palette([1] * len(unit.weights), *state.promise.weight_range, state.rng)
    pairs = zip(unit.weights, chosen, strict=True)
    return unit.reweighed([drawn and weight for drawn, weight in pairs])


def _generalised(cases: list[Problem], state: SearchState) -> Pattern:
    """Copies of a part of one case or of the whole, which may be linked to each other."""
    rng = state.rng
    unit = spaces.edit(rng.choice(cases)).unit()
    repeated = generalising.repeat_part(unit, rng), generalising.repeat_whole(unit)
    pattern = _sized(state, rng.choice(repeated))
    return _edited(state, pattern) if rng.getrandbits(1) else pattern


def _first(state: SearchState, pattern: Pattern) -> Move[Pattern]:
    """A new pattern. Where no slope leads to the weights at which solutions tie, the oracle may."""
    domain = state.within_assumptions
    move = _built(state, pattern)
    may_be_tied = state.focus == COST and members.has_weights_to_tune(domain)
    if move and may_be_tied and state.rng.random() < tuning.TIED_PATTERN_CHANCE:
        return _built(state, barely_needed(move[0], domain, state.rng))
    return move


def _neighbour(state: SearchState, pattern: Pattern, _: Problem) -> Move[Pattern]:
    return _built(state, _edited(state, pattern))


def _edited(state: SearchState, pattern: Pattern) -> Pattern:
    rng = state.rng
    unit = pattern.unit
    domain = state.promise
    if members.has_weights_to_tune(domain) and rng.random() < tuning.REWEIGHED_PATTERN_CHANCE:
        weights = unit.weights
        weights[rng.randrange(len(weights))] = another(weights, domain.weight_range[1], rng)
        return pattern.changed(unit.reweighed(weights))
    if rng.random() < tuning.OTHER_MEMBER_CHANCE:
        return pattern.at(max(1, pattern.index + rng.choice((-1, 1, 1, 2))))
    if rng.random() < tuning.FREE_EDIT_CHANCE:
        return pattern.changed(orbits.edit(unit, pattern.index, rng))
    return pattern.changed(mutations.mutate(unit, rng))


def _built(state: SearchState, pattern: Pattern) -> Move[Pattern]:
    """The pattern with weights that the domain allows, and its member, if that is admitted."""
    domain = state.within_assumptions
    # The columns come first, since it takes long even to count the nodes of a huge member.
    index = pattern.index
    if pattern.columns(index) > tuning.MEDIUM or pattern.node_count(index) > 2 * tuning.MEDIUM:
        return None
    low, high = domain.weight_range
    weights = [max(low, min(weight, high)) for weight in pattern.unit.weights]
    rule = None if low < high else repeats.shared
    pattern = pattern.changed(pattern.unit.reweighed(weights, rule))
    case = members.admitted_member(pattern, domain)
    # A case that wants nothing is of no interest, and other tactics could not edit it.
    return (pattern, case) if case and case.size.k and case.size.extent <= tuning.MEDIUM else None
