"""The tactic `sizes`: go up to the largest cases, whatever the target's ratio does.

Some faults need size alone: a counter of one byte, an array of 1,000, a stack that overflows. The
tactics that enlarge traps stop where the ratio stops rising, and a random case of thousands of
nodes is too hard for the oracle. So these cases are joined from small random ones, which the oracle
solves one by one.
"""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.proposals import Candidate, Proposals, Purpose
from wrm.properties.fuzz.state import SearchState


def applies(domain: Domain) -> bool:
    """Whether the domain has cases above those of the tactic `large`."""
    return domain.min_nodes <= _top(domain) > tuning.LARGE


def climb_sizes(state: SearchState) -> Proposals:
    """Go up the sizes again and again, with ever longer rests between."""
    rest = tuning.SIZES_REST_CASES
    while applies(state.promise):
        for extent in _extents(state.promise):
            while extent * tuning.RANDOM_LINKS_PER_NODE > state.most_links(Purpose.BUILT):
                yield []
            case = _joined(state.within_assumptions, extent, state.rng)
            yield [Candidate(case, wait=Purpose.BUILT)]
            if state.overrun is case:
                break
        yield from state.rest(rest)
        rest *= 2


def _top(domain: Domain) -> int:
    return min(domain.ceiling or tuning.MOST_EXTENT, tuning.MOST_EXTENT)


def _extents(domain: Domain) -> Iterator[int]:
    extent: float = max(tuning.FIRST_JOINED_EXTENT, domain.min_nodes)
    while extent < _top(domain):
        yield round(extent)
        extent *= tuning.JOINED_GROWTH
    yield _top(domain)


def _joined(domain: Domain, extent: int, rng: Random) -> Problem:
    """A case of about this extent. It has a solution, or the target might stop at once."""
    networks = "directed" if rng.choice(domain.kinds) else "undirected"
    domain = replace(domain, networks=networks).assuming(["feasible"])
    for_pieces = replace(domain, min_nodes=1, min_destinations=0)

    def piece() -> Problem:
        editor = spaces.space_of(domain.problem).fresh(for_pieces, tuning.JOINED_PIECE, rng)
        return spaces.fit(editor, for_pieces, tuning.JOINED_PIECE, rng)

    pieces = [spaces.edit(piece()) for _ in range(tuning.JOINED_PIECES)]
    whole = pieces[0].copy()
    while whole.extent < extent:
        whole.join(rng.choice(pieces))
    return spaces.fit(whole, domain, extent, rng)
