"""Sequences that are grown against a policy's own decisions, within a domain."""

from random import Random
from typing import NamedTuple

from wrm.model import Problem
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.course import Course, state_after
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.editing import sequences
from wrm.properties.editing.sequences import demands, fresh

# A request that needs three moves takes four nodes, and a chain of moves a few more.
_NODES = (4, 5, 6, 6, 7, 7, 8, 10)
# Two are enough for a move, but a chain of moves, or a choice of vacancies, needs three.
_WAVELENGTHS = (2, 2, 3, 3, 3, 4)
# The earlier state with which a demand compares the last is up to so many events back.
_LOOK_BACK = 3


class Growth(NamedTuple):
    """A sequence that is being grown, and how."""

    case: Problem
    style: demands.Style

    @classmethod
    def start(cls, domain: Domain, rng: Random) -> "Growth":
        """A small network with a little traffic."""
        style = demands.Style.draw(rng)
        editor = fresh.sparse_network(domain, rng.choice(_NODES), rng)
        editor.wavelengths = rng.choice(_WAVELENGTHS)
        demands.fill(editor, style, rng.randint(2, editor.extent), rng)
        sequences.under_rule(editor, domain)
        return cls(spaces.fit(editor, domain, editor.extent, rng), style)

    @classmethod
    def resume(cls, case: Problem, domain: Domain, rng: Random) -> "Growth":
        """A beginning of another sequence, to be grown in a new way."""
        style = demands.Style.draw(rng)
        editor = spaces.edit(case)
        kept = rng.randint(case.size.m // 2, case.size.m)
        editor.thin(range(kept, case.size.m))
        style = style._replace(events=kept + style.events // 2)
        return cls(spaces.fit(editor, domain, case.size.extent, rng), style)

    def grown(self, course: Course | None, domain: Domain, rng: Random) -> "Growth | None":
        """With a few more events. None if it is long enough, or the policy failed on it."""
        case = self.case
        if course is None or case.size.m >= self.style.events:
            return None
        assert isinstance(case, EventSequence)
        earlier = max(0, case.size.m - rng.randint(1, _LOOK_BACK))
        now = state_after(case, course.decisions)
        before = state_after(case, course.decisions, earlier)
        editor = sequences.edit(case)
        demands.grow(editor, demands.Moment(now, before), self.style, rng)
        longer = spaces.fit(editor, domain, case.size.extent, rng)
        return self._replace(case=longer) if longer.size.m > case.size.m else None
