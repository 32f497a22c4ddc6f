"""From a pattern to a case for the target: choosing a member, building it, and trying it.

Patterns are drawn and mutated with no regard for the domain, and some have no valid member at all.
So every member is built by `admitted_member`, which gives None unless the domain admits it.
"""

import math
from collections.abc import Sequence
from itertools import count
from random import Random

from wrm.errors import InputError
from wrm.model import Problem, Solution
from wrm.problems import definition_of
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.editing.patterns import repeats
from wrm.properties.editing.patterns.pattern import Pattern, Unit
from wrm.properties.editing.traps import Good
from wrm.properties.fuzz.patterns import tuning
from wrm.properties.fuzz.proposals import Attempt, Candidate, Purpose
from wrm.properties.fuzz.state import SearchState
from wrm.properties.fuzz.tuning import MEDIUM, MOST_EXTENT
from wrm.properties.spaces.carrying import carried


def has_weights_to_tune(domain: Domain) -> bool:
    """Whether the domain allows more than one weight."""
    lightest, heaviest = domain.weight_range
    return lightest < heaviest


def pattern_of(unit: Unit, domain: Domain) -> Pattern:
    """The unit as a family of cases of the domain's problem, or of a variant's base problem."""
    kind = definition_of(domain.problem).base or domain.problem
    form = spaces.space_of(domain.problem).pattern_form
    assert form is not None, "the tactics that use patterns run only where there are any"
    return Pattern(unit, kind, form, first=domain.numbered_from or 0)


def near_extent(pattern: Pattern, extent: float, domain: Domain) -> Pattern:
    """The pattern at its member that is nearest to an extent, within the domain's limits."""
    wanted = max(extent, domain.min_nodes)
    most_nodes = min(domain.ceiling or math.inf, MOST_EXTENT)
    # A member has about one destination for each column, and one of them may be the source.
    least_columns = max(2, domain.min_destinations + 1)
    most_columns = domain.max_destinations or math.inf

    index = next(i for i in count(1) if pattern.columns(i) >= least_columns)
    # Some patterns have the same nodes in every member, so the index needs a limit of its own.
    while index < wanted and pattern.columns(index + 1) <= most_columns:
        nodes = pattern.node_count(index)
        next_nodes = pattern.node_count(index + 1)
        # Members may double, so they are compared by their ratios to the wanted extent.
        is_nearer_than_next = nodes * next_nodes > wanted**2
        if next_nodes > most_nodes or (is_nearer_than_next and nodes >= domain.min_nodes):
            break
        index += 1
    return pattern.at(index)


def with_a_weight_for_each_level(pattern: Pattern) -> Pattern:
    """The same member, with more weights to choose."""
    # A binary tree over the member's columns has this many levels.
    levels = pattern.columns(pattern.index).bit_length() - 1
    return pattern.changed(pattern.unit.with_levels(max(tuning.LEAST_LEVELS, levels)))


def admitted_member(pattern: Pattern, domain: Domain) -> Problem | None:
    """The member in view, if the domain admits it. For a variant, it is given random extras."""
    case = valid_member(pattern)
    if case is not None and case.kind != domain.problem:
        case = _as_variant(case, domain)
    if case is None or not domain.admits(case):
        return None
    return case


def valid_member(pattern: Pattern) -> Problem | None:
    """The member in view, as a case of the base problem. None if it is no valid case."""
    try:
        return pattern.member(pattern.index)
    except (InputError, ValueError):
        # A mutation may leave a unit without a source, or with a light-tree that is no tree.
        return None


def _as_variant(base: Problem, domain: Domain) -> Problem | None:
    """The case with a variant's extras. None if it had to be cut or filled up to fit the domain."""
    # No edit can start from the empty case.
    if not base.size.extent:
        return None
    editor = spaces.space_of(domain.problem).edit(base)
    # The seed ignores the weights, so that the extras stay the same while the weights are tuned.
    rng = Random(base.size.n * base.size.m)
    case = spaces.fit(editor, domain, base.size.extent, rng)
    return case if case.size == base.size else None


def weight_owners(pattern: Pattern) -> Sequence[int]:
    """For each weight of the member, its *owner*: the place of the unit's weight that it copies.

    There are none if the member is no valid case.
    """
    # Where each weight of the unit is its own place, the member's weights are the answer.
    places = range(len(pattern.unit.weights))
    labelled = valid_member(pattern.changed(pattern.unit.reweighed(places, repeats.shared)))
    return labelled.weights if labelled else ()


def wait_for(case: Problem, purpose: Purpose) -> Purpose | None:
    """A built case's `Candidate.wait`. A sound target may be too slow for a large one."""
    return purpose if case.size.extent > MEDIUM else None


def as_candidate(
    pattern: Pattern, member: Problem, good: Solution | None, purpose: Purpose
) -> Candidate:
    """A member, ready to be proposed with a good solution of it, if one is known."""
    # A pattern's script knows nothing of a variant's extras, and so could not build this case.
    origin = pattern if member.kind == pattern.kind else None
    return Candidate(member, good, wait_for(member, purpose), origin)


def try_member(state: SearchState, pattern: Pattern, purpose: Purpose) -> Attempt:
    """What the target makes of the member in view. None if that is no case for it, or too large."""
    member = admitted_member(pattern, state.within_assumptions)
    if member is None or member.size.extent > MOST_EXTENT:
        return None
    if member.size.m > state.most_links(purpose):
        return None
    good = None
    if member.size.extent > MEDIUM:
        # The oracle may have no time for so large a case.
        good = _marked_solution(pattern, member, state.promise)
    (score,) = yield [as_candidate(pattern, member, good, purpose)]
    return score


def _marked_solution(pattern: Pattern, member: Problem, domain: Domain) -> Solution | None:
    """A solution of the member that pays only copies of the unit's `Good` weights."""
    unit_weights = pattern.unit.weights
    marks = [
        Good(weight) if isinstance(unit_weights[owner], Good) else weight
        for weight, owner in zip(member.weights, weight_owners(pattern), strict=True)
    ]
    return carried(spaces.edit(member), marks, member, domain)
