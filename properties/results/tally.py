"""Counts over the answers that a run has judged."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from wrm.model import Problem
from wrm.model.cost import is_dearer
from wrm.problems.sequences.course import DecisionCounts
from wrm.properties.cases.domain import Domain
from wrm.properties.judging.judge import GAVE_UP, SET_ASIDE, SKIPPED, Judgement
from wrm.properties.results.blocking import Blocking
from wrm.properties.results.closest import Closest
from wrm.properties.results.extents import Extents
from wrm.properties.results.findings import Symptom

# With weights nearly every pair is new, so above this cost they are counted by their ratio.
_LARGEST_COST = 200
_SCALE = 1000


@dataclass
class Tally:
    """`ratios` counts each pair (cost, opt) that was settled; large ones are scaled down.

    `set_aside` counts the cases that the target declined, and `outside` the saved cases of its
    problem that are outside its domain. Neither are among the `cases`.
    """

    cases: int = 0
    nodes: int = 0
    ratios: Counter[tuple[int, int]] = field(default_factory=Counter)
    doubts: Counter[str] = field(default_factory=Counter)
    faults: Counter[Symptom] = field(default_factory=Counter)
    set_aside: int = 0
    outside: int = 0
    #: The largest ratio among those that were scaled.
    worst_scaled: float = 0.0
    #: The cases on which the target gave a valid solution that is not empty.
    answered: int = 0
    #: The answers that cost more than the optimum only in a later number of a tuple.
    dearer_later: int = 0
    #: For each symptom, the case of fewest links that showed it.
    smallest: dict[Symptom, Problem] = field(default_factory=dict)
    blocking: Blocking = field(default_factory=Blocking)
    extents: Extents = field(default_factory=Extents)
    closest: Closest = field(default_factory=Closest)
    #: If the target is a policy, what its sequences asked of it.
    workload: DecisionCounts = field(default_factory=DecisionCounts)

    def add(self, instance: Problem, judgement: Judgement, domain: Domain) -> None:
        """Count one judgement."""
        if judgement.doubt == SET_ASIDE:
            self.set_aside += 1
            return
        if judgement.doubt:
            self.doubts[judgement.doubt] += 1
        if judgement.doubt in (GAVE_UP, SKIPPED):
            return
        self.cases += 1
        size = instance.size
        self.nodes += size.extent
        self.extents.add(size, judgement)
        self.blocking.add(judgement)
        if judgement.fault:
            symptom = Symptom.of(instance, judgement.fault, domain)
            self.faults[symptom] += 1
            self._keep_smallest(symptom, instance)
        else:
            for sides in judgement.comparisons:
                self.closest.offer(instance, sides)
        if judgement.course is not None:
            self._add_workload(judgement.course.workload)
        if judgement.route is not None and judgement.route.links:
            self.answered += 1
        if judgement.route is not None and (optimum := judgement.optimum) is not None:
            cost = judgement.route.cost
            if instance.has_own_cost and cost == optimum and _is_beaten(judgement):
                self.dearer_later += 1
            if cost > _LARGEST_COST or type(cost + optimum) is not int:
                self.worst_scaled = max(self.worst_scaled, cost / optimum if optimum else 0)
                cost, optimum = _scaled(cost, optimum)
            self.ratios[cost, optimum] += 1

    def _add_workload(self, workload: DecisionCounts) -> None:
        """A policy's answers are its decisions, and their costs those of the rescued requests."""
        self.workload.merge(workload)
        admitted = workload.arrivals - workload.blocked
        self.answered += admitted
        self.blocking.blocked += workload.passed_over
        self.blocking.solvable += admitted + workload.passed_over
        self.ratios.update(workload.costs)

    def _keep_smallest(self, symptom: Symptom, case: Problem) -> None:
        if case.size.m < self.smallest.setdefault(symptom, case).size.m:
            self.smallest[symptom] = case

    def merge(self, other: Tally) -> None:
        """Add another tally's counts to these."""
        self.cases += other.cases
        self.nodes += other.nodes
        self.extents.merge(other.extents)
        self.blocking.merge(other.blocking)
        self.workload.merge(other.workload)
        self.ratios += other.ratios
        self.doubts += other.doubts
        self.faults += other.faults
        for symptom, case in other.smallest.items():
            self._keep_smallest(symptom, case)
        for miss in other.closest.values():
            self.closest.offer(miss.case, miss.sides)
        self.answered += other.answered
        self.dearer_later += other.dearer_later
        self.set_aside += other.set_aside
        self.worst_scaled = max(self.worst_scaled, other.worst_scaled)

    @property
    def settled(self) -> int:
        """The cases that were judged in full."""
        return self.cases - self.doubts.total() + self.doubts[GAVE_UP] + self.doubts[SKIPPED]

    @property
    def worst_ratio(self) -> float | None:
        """The largest cost / opt where opt is at least 1."""
        exact = [cost / opt for cost, opt in self.ratios if opt and cost <= _LARGEST_COST]
        return max([*exact, self.worst_scaled]) or None

    @property
    def optimal_share(self) -> float | None:
        """The share of valid routes that were optimal."""
        optimal = sum(number for (cost, opt), number in self.ratios.items() if cost == opt)
        optimal -= self.dearer_later
        return optimal / self.ratios.total() if self.ratios else None


def _is_beaten(judgement: Judgement) -> bool:
    route, best = judgement.route, judgement.best
    return route is not None and best is not None and is_dearer(route.whole_cost, best.cost)


def _scaled(cost: int, optimum: int) -> tuple[int, int]:
    """A pair whose ratio is the same, rounded up to three digits."""
    if not optimum:
        return _SCALE, 0
    # The optimum may be a float, which is above the cost by rounding alone.
    ratio = _SCALE if cost <= optimum else int(-(-cost * _SCALE // optimum))
    unit: int = 10 ** (len(str(ratio)) - 3)
    return -(-ratio // unit) * unit, _SCALE
