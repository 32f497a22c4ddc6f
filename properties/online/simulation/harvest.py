"""The cases that a simulation keeps for `--save-instances`."""

import hashlib
from dataclasses import dataclass, field

from wrm.model import Instance, Problem
from wrm.model.cost import Cost, first_number
from wrm.problems import rules_of


@dataclass
class Harvest:
    """At most `limit` distinct cases, the highest optimum first.

    Ties go by a hash, so what is kept is spread over the run, whatever the order of offering.
    """

    limit: int
    _kept: dict[tuple[float, bytes], tuple[Problem, Cost]] = field(default_factory=dict)

    def offer(self, case: Problem, optimum: Cost) -> None:
        """Keep a case if it ranks high enough."""
        if self.limit:
            self._kept[-first_number(optimum), _digest(case)] = case, optimum
            if len(self._kept) > 2 * self.limit:
                self._kept = {key: self._kept[key] for key in sorted(self._kept)[: self.limit]}

    def best(self) -> list[tuple[Problem, Cost]]:
        """The cases kept, each with its optimum."""
        return [self._kept[key] for key in sorted(self._kept)[: self.limit]]


def _digest(case: Problem) -> bytes:
    instance = case.plain
    assert isinstance(instance, Instance)
    trees = [(tree.id, tree.links) for tree in instance.trees]
    text = repr((instance.links, trees, instance.source, instance.destinations))
    if extras := rules_of(case).keywords():
        text += repr(extras)
    return hashlib.sha256(text.encode()).digest()
