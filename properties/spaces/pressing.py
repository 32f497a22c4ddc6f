"""Sequences that are made more demanding against a policy's own decisions, within a domain."""

from random import Random
from typing import NamedTuple

from wrm.model import Problem
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.course import Course
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.editing import sequences
from wrm.properties.editing.sequences import demands, fresh

# A request that needs three moves takes four nodes, and a chain of moves a few more.
_NODES = (5, 6, 6, 7, 7, 8, 10)
# Two are enough for a move, but a chain of moves, or a choice of vacancies, needs three.
_WAVELENGTHS = (2, 2, 3, 3, 3, 4)
# The events of a new sequence, for each wavelength of each link. About these fill the network.
_LOADS = (0.6, 1, 1.5)
_MOST_EVENTS = 40
# A sequence gets at most so many demanding requests.
_MOST_DEMANDS = 6


class Pressed(NamedTuple):
    """A sequence into which demanding requests are put, each after the one before."""

    case: Problem
    #: The events up to the last such request, which must stay as they are, and how many it has.
    settled: int = 0
    demands: int = 0

    @classmethod
    def start(cls, domain: Domain, rng: Random) -> "Pressed":
        """A small network with a little traffic."""
        editor = fresh.sparse_network(domain, rng.choice(_NODES), rng)
        editor.wavelengths = rng.choice(_WAVELENGTHS)
        events = round(rng.choice(_LOADS) * len(editor.links) * editor.wavelengths)
        fresh.add_fragmenting_traffic(editor, min(events, _MOST_EVENTS), rng)
        sequences.under_rule(editor, domain)
        return cls(spaces.fit(editor, domain, editor.extent, rng))

    def harder(self, course: Course | None, domain: Domain, rng: Random) -> "Pressed | None":
        """With one more demanding request. None if it has enough, no course, or no room for one."""
        case = self.case
        if course is None or self.demands >= _MOST_DEMANDS:
            return None
        assert isinstance(case, EventSequence)
        editor = sequences.edit(case)
        settled = demands.add_demand(editor, case, course.decisions, self.settled, rng)
        if settled is None:
            return None
        return Pressed(spaces.fit(editor, domain, case.size.extent, rng), settled, self.demands + 1)
