"""Mutations of weights that make whole solutions tie, or nearly.

A solver that compares costs with the wrong sign, a tolerance or floats goes wrong only where two
solutions cost almost the same. Among random weights of nine digits that all but never happens.
"""

from bisect import bisect_left
from random import Random

from wrm import oracles
from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.editing.patterns.pattern import Pattern
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.patterns.members import valid_member, weight_owners
from wrm.properties.judging.judge import ORACLE_SECONDS


def tie(case: Problem, domain: Domain, rng: Random) -> Problem:
    """The case with a few weights moved to where the optimum is about to change.

    With a weight at 0, the optimum may use it; with it out of reach, it cannot. The difference is
    the weight at which the best solution with it and the best without it cost the same.
    """
    editor = spaces.edit(case)
    weights = list(case.weights)
    _, heaviest = domain.weight_range

    def optimum_with(place: int, weight: int) -> int:
        editor.reweigh([*weights[:place], weight, *weights[place + 1 :]])
        edited = editor.build()
        # A cost of the problem's own need not move with a weight, nor take one that is 0.
        solved = edited.plain if edited.has_own_cost else edited
        return oracles.solve(solved, seconds=ORACLE_SECONDS).cost or 0

    number = min(len(weights), rng.choice(tuning.TIED_WEIGHTS))
    for place in rng.sample(range(len(weights)), number):
        out_of_reach = min(sum(weights) + 1, heaviest)
        break_even = optimum_with(place, out_of_reach) - optimum_with(place, 0)
        if 0 < break_even < out_of_reach:
            weights[place] = break_even + rng.choice(tuning.TIE_OFFSETS)
    editor.reweigh(weights)
    return editor.build_in(domain)


def barely_needed(pattern: Pattern, domain: Domain, rng: Random) -> Pattern:
    """The pattern with one weight as high as it can be while the optimum still pays for a copy.

    A rule that drops what looks too dear goes wrong there first.
    """
    weights = pattern.unit.weights
    owners = weight_owners(pattern)
    if not owners:
        return pattern
    place = rng.choice(sorted(set(owners)))

    def with_weight(weight: int) -> Pattern:
        changed = [*weights[:place], weight, *weights[place + 1 :]]
        return pattern.changed(pattern.unit.reweighed(changed))

    def optimum_with(weight: int) -> float:
        member = valid_member(with_weight(weight))
        return (member and oracles.solve(member, seconds=ORACLE_SECONDS).cost) or 0

    low, high = domain.weight_range
    high = min(high, sum([weights[owner] for owner in owners]) + 1, tuning.MOST_TIED_WEIGHT)
    without = optimum_with(high)
    unneeded = bisect_left(range(high), without, lo=low, key=optimum_with)
    return with_weight(max(low, unneeded - 1))
