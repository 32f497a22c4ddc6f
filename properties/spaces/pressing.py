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
# After a move, so many branches go on for so many steps.
_OTHER_STYLES = 2
_BRANCH_STEPS = 2
# A blocked request changes nothing but faulty books, so most are taken out again.
_KEEPS_BLOCKED_CHANCE = 0.25


class GrowingSequence(NamedTuple):
    """A sequence that is being grown, and how."""

    case: Problem
    style: demands.GrowthStyle
    #: Whether it has branched off another. It does not branch again, so that every growth ends.
    is_branch: bool = False

    @classmethod
    def start(cls, domain: Domain, rng: Random) -> "GrowingSequence":
        """A small network with a little traffic."""
        style = demands.GrowthStyle.draw(rng)
        editor = fresh.sparse_network(domain, rng.choice(_NODES), rng)
        editor.wavelengths = rng.choice(_WAVELENGTHS)
        demands.fill(editor, style, rng.randint(2, editor.extent), rng)
        sequences.under_rule(editor, domain)
        return cls(spaces.fit(editor, domain, editor.extent, rng), style)

    @classmethod
    def resume(cls, case: Problem, domain: Domain, rng: Random) -> "GrowingSequence":
        """A beginning of another sequence, to be grown in a new way."""
        style = demands.GrowthStyle.draw(rng)
        editor = spaces.edit(case)
        kept = rng.randint(case.size.m // 2, case.size.m)
        editor.thin(range(kept, case.size.m))
        return cls(spaces.fit(editor, domain, case.size.extent, rng), style)

    def grown(self, course: Course | None, domain: Domain, rng: Random) -> list["GrowingSequence"]:
        """The ways in which it goes on. There is none if the policy failed on it, or it is done."""
        if course is None or not self.style.steps:
            return []
        last = course.decisions[-1] if course.decisions else None
        # What follows a move is rare, so it is worth trying in other styles too.
        others = _OTHER_STYLES if last and last.moves and not self.is_branch else 0
        branches = [self._branch(rng) for _ in range(others)]
        grown = [growth._step(course, domain, rng) for growth in (self, *branches)]
        return [growth for growth in grown if growth is not None]

    def _branch(self, rng: Random) -> "GrowingSequence":
        style = demands.GrowthStyle.draw(rng)._replace(steps=_BRANCH_STEPS)
        return self._replace(style=style, is_branch=True)

    def _step(self, course: Course, domain: Domain, rng: Random) -> "GrowingSequence | None":
        """The same with a few more events, or None if the network is full."""
        case = self.case
        assert isinstance(case, EventSequence)
        earlier = max(0, case.size.m - rng.randint(1, _LOOK_BACK))
        now = state_after(case, course.decisions)
        before = state_after(case, course.decisions, earlier)
        editor = sequences.edit(case)
        for request, decision in zip(editor.arrivals(), course.decisions, strict=True):
            if decision is None and rng.random() >= _KEEPS_BLOCKED_CHANCE:
                editor.drop_requests([request.id])
        length = len(editor.events)
        demands.grow(editor, now, before, self.style, rng)
        if len(editor.events) == length:
            return None
        style = self.style._replace(steps=self.style.steps - 1)
        return self._replace(case=spaces.fit(editor, domain, case.size.extent, rng), style=style)
