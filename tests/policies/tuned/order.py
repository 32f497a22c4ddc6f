"""Moves that are each sensible, but cannot be made one after the other."""

from dataclasses import replace

from tests.policies.sequences import fault, sequence
from tests.policies.sound import Chaining


@fault("invalid", sequence("ab bc cd ce", 4, "c>e e>d a>e b>e a>c a>b d>a"))
class ReportsOldestMoveFirst(Chaining):
    """The moves are made in the right order, but reported in the order of the table of trees."""

    def arrive(self, id, source, destinations):
        admission = super().arrive(id, source, destinations)
        if admission is None:
            return None
        moved = {other: admission.moved[other] for other in self.trees if other in admission.moved}
        return replace(admission, moved=moved)


@fault("invalid", sequence("ha hb hc hd he", 3, "h>ab h>ce h>ad h>b h>e h>de h>bcd"))
class TwoTreesToOneVacancy(Chaining):
    """A tree that was tunable before a chain began goes to the vacancy that it had then."""

    def chain(self, first, vacancy, stuck, source, destinations):
        plan = super().chain(first, vacancy, stuck, source, destinations)
        if plan is not None:
            for id in plan.moves:
                if id != first and id not in stuck:
                    plan.moves[id] = self.vacancy(id)
        return plan
