"""The tactic "copies": lay side by side as many copies of one trap as would break the bound.

Costs add up over copies, so the gap grows while the ratio stays. That refutes a promise with an
additive term. For example, if the target pays 3 where the optimum is 2, then 21 copies break
`opt + 20`. The number is worked out from the bound, so no case in between need be tried. A
claim has no formula for its bound, so there the number comes from a try of two copies.

The trap is one of the *densest*, which have the greatest gap for their size, and is trimmed first,
since whatever it does not need would be copied too. The good solution is copied with it.
"""

import logging
from bisect import bisect_left
from collections.abc import Callable, Generator
from dataclasses import dataclass
from functools import partial
from operator import attrgetter

from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.editing.copies import side_by_side
from wrm.properties.explaining.lifting import Unscripted
from wrm.properties.fuzz.patterns import members, tuning
from wrm.properties.fuzz.patterns.trimming import Trimmer
from wrm.properties.fuzz.pool import one_of_the_first
from wrm.properties.fuzz.proposals import Attempt, Batch, Candidate, Proposals, Purpose, Scores
from wrm.properties.fuzz.scores import Goal, Score
from wrm.properties.fuzz.state import SearchState
from wrm.properties.fuzz.tuning import MOST_EXTENT, MOST_LINKS
from wrm.properties.judging.copies import copies_would_break
from wrm.properties.judging.promise import Promise
from wrm.properties.spaces.carrying import carried, marked

# One copy is the trap itself, which has been judged.
_FEWEST = 2

_Density = Callable[[Score], float]

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Copies(Unscripted):
    """The family whose member i is i copies of a case, from which a finding is explained."""

    case: Problem
    first: int
    index: int
    name: str | None = None

    def member(self, i: int) -> Problem:
        """So many copies, with names numbered from `first`."""
        return side_by_side(spaces.edit(self.case), i).build(first=self.first)


def lay_copies(state: SearchState) -> Proposals:
    """Copy the densest case of which enough copies might break the bound, and then others."""
    failures = 0
    # The hashes of a claim's cases that have been tried in pairs. A second try would say no more.
    paired: set[int] = set()
    while not state.refuted:
        densest = [each for each in state.best(Goal.GAP) if _copies_needed(each, state.promise)]
        densest = [each for each in densest if hash(each.case) not in paired]
        if not densest:
            yield []
            continue
        chosen = one_of_the_first(densest, state.rng) if failures else densest[0]
        density: _Density | None = attrgetter("density")
        if chosen.trap is None:
            paired.add(hash(chosen.case))
            density = yield from _density_from_a_pair(state, chosen)
        if density is None:
            continue
        unit = yield from state.shared(Trimmer).trim(chosen, density)
        yield from _multiply(state, unit)
        failures += 1
        yield from state.rest(failures * tuning.REST_AFTER_COPIES)


def _density_from_a_pair(
    state: SearchState, unit: Score
) -> Generator[Batch, Scores, _Density | None]:
    """How to measure the room that a copy takes from a comparison. None if `unit` takes none.

    A score's own gap counts from what is usual, by which one lone node may seem the densest of all.
    """
    if _room_for_copies(state, unit.case) < _FEWEST:
        return None
    pair = yield from _try_copies(state, unit, _FEWEST)
    if pair is None or pair.room >= unit.room:
        return None
    room_with_no_copy = unit.room + (unit.room - pair.room)
    return lambda score: score._replace(gap=room_with_no_copy - score.room).density


def _multiply(state: SearchState, unit: Score) -> Proposals:
    """Try as many copies as should do, and then more, for as long as that makes progress.

    One step may fall short, since copies may get in each other's way, or be too many for now.
    """
    wanted: int | None = _copies_needed(unit, state.promise) or _FEWEST
    _log.debug("%d copies of a trap of extent %d would do", wanted, unit.case.size.extent)
    laid = 1
    last = unit
    while wanted and not state.refuted:
        number = min(wanted, _room_for_copies(state, unit.case))
        if number <= laid:
            return
        grown = yield from _try_copies(state, unit, number)
        if grown is None:
            return
        wanted = _next_number(last, laid, grown, number)
        laid = number
        last = grown


def _next_number(fewer: Score, laid_before: int, more: Score, laid: int) -> int | None:
    """How many copies should do, from the last two tries. None if more copies did no better."""
    if more.trap is not None:
        # Progress is taken to be in proportion to the copies, and has to pass 1.
        return int(laid / more.progress) + 1 if more.progress > fewer.progress else None
    room_per_copy = (fewer.room - more.room) / (laid - laid_before)
    if room_per_copy <= 0:
        return None
    return laid + int(min(more.room / room_per_copy, MOST_EXTENT)) + 1


def _try_copies(state: SearchState, unit: Score, number: int) -> Attempt:
    """What the target makes of so many copies. None if the domain does not admit them."""
    domain = state.within_assumptions
    # Numbered names make the plainest script for the family.
    first = domain.numbered_from or 0
    family = _Copies(unit.case, first, index=number)
    editor = side_by_side(marked(unit.trap.good) if unit.trap else spaces.edit(unit.case), number)
    case = editor.build(first=first)
    if not domain.admits(case):
        return None
    good = carried(editor, editor.weights(), case, domain) if unit.trap else None
    (grown,) = yield [Candidate(case, good, members.wait_for(case, Purpose.DECISIVE), family)]
    return grown


def _copies_needed(unit: Score, promise: Promise) -> int | None:
    """The fewest copies that would break the bound. None if as many as memory holds would not."""
    trap = unit.trap
    if trap is None:
        # Only a try can tell how the sides of a comparison grow.
        return _FEWEST
    bound = promise.bounds.get(trap.case.directed)
    if bound is None:
        return None
    are_enough = partial(copies_would_break, bound, trap)
    size = trap.case.size
    most = max(_FEWEST, min(MOST_EXTENT // size.extent, MOST_LINKS // max(1, size.m)))
    if not are_enough(most):
        return None
    return bisect_left(range(most), True, lo=_FEWEST, key=are_enough)


def _room_for_copies(state: SearchState, case: Problem) -> int:
    """How many copies the domain has room for, and the target has time for now."""
    promise = state.promise
    size = case.size
    by_links = state.most_links(Purpose.DECISIVE) / max(1, size.m)
    by_nodes = promise.node_cap(MOST_EXTENT) / size.n
    by_destinations = (promise.max_destinations or MOST_EXTENT) / max(1, size.k)
    return int(min(by_links, by_nodes, by_destinations))
