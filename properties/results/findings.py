"""Instances that show something of a target: a fault, a bad ratio, or a loss to a rival."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from wrm.corpus import Case
from wrm.model import Answer, Problem, Solution
from wrm.model.cost import Cost, is_dearer, json_cost, show_cost
from wrm.model.problem import listed
from wrm.problems.diagrams import fault_key
from wrm.problems.sequences.case import EventSequence
from wrm.properties.cases.domain import Domain, in_order
from wrm.properties.explaining.explanation import Explanation
from wrm.properties.judging.promise import Promise
from wrm.properties.results.closest import sides_as_json
from wrm.properties.shrinking.shrinker import is_heavy
from wrm.properties.targets.fault import Fault

# The advised limit is this many times below a weight that broke, for large cases have long sums.
_HEADROOM = 10**4


class Symptom(NamedTuple):
    """A fault's key, with the assumptions that its case breaks and whether that is heavy."""

    kind: str
    cause: str
    broken: frozenset[str]
    heavy: bool = False

    @classmethod
    def of(cls, case: Problem, fault: Fault, domain: Domain) -> Symptom:
        """The symptom of a fault on a case."""
        return cls(*fault.key, domain.broken_by(case), is_heavy(case))

    def explains(self, other: Symptom) -> bool:
        """Whether a finding with this symptom accounts for a failure with the other.

        A finding that needs a broken assumption, or large weights, accounts for none without.
        """
        return self[:2] == other[:2] and self.broken <= other.broken and self.heavy <= other.heavy


@dataclass
class Finding:
    """One fault of the target, on the smallest instance known to show it.

    `best` is the oracle's answer there. `cost` is that of the target's route, if it is valid.
    `hits` counts the cases that showed it, and `found_after` the seconds of search before the
    first. A `flaky` fault did not show each time that its instance was tried again.
    It `needs` some assumptions broken. It is `minimal` if no case with fewer links shows it, and
    `smallest` says how far that was checked.
    """

    id: str
    fault: Fault
    instance: Problem
    best: Answer
    cost: Cost | None = None
    path: str | None = None
    replay: str | None = None
    hits: int = 1
    flaky: bool = False
    found_after: float = 0.0
    needs: frozenset[str] = frozenset()
    #: Those of the `needs` that there was no time to test. They are not reported.
    untested: frozenset[str] = frozenset()
    reproducer: str | None = None
    #: The shell command that shows it without wrm.
    rerun: str | None = None
    #: The file that holds the script of its family.
    family_path: str | None = None
    minimal: bool = False
    smallest: str | None = None
    #: Whether shrinking was still going when its time ran out.
    cut_short: bool = False
    explanation: Explanation = field(default_factory=Explanation)
    #: The cases that a fresh process must be given first, if the fault depends on that.
    history: tuple[Problem, ...] | None = None
    #: The promise under which it was found, and the keys of a saved case that record that.
    promise: Promise | None = None
    circumstances: Mapping[str, Any] = field(default_factory=dict)

    @property
    def symptom(self) -> Symptom:
        """What tells it from other findings."""
        return Symptom(*self.fault.key, self.needs, is_heavy(self.instance))

    @property
    def max_weight(self) -> int | None:
        """A power of ten for --max-weight that rules the case out, if its weights are large."""
        if not is_heavy(self.instance):
            return None
        limit: int = 10 ** (len(str(max(self.instance.weights) // _HEADROOM)) - 1)
        return max(10, limit)

    def to_case(self, target: str) -> Case:
        """The case to save. It keeps both routes, for a picture."""
        origin = {"finding": {"target": target, **self.circumstances, **self._evidence()}}
        best = self.best
        return Case(
            self.instance, best.cost, self.fault.message, settled=best.optimal, origin=origin
        )

    def _evidence(self) -> dict[str, Any]:
        return {
            "kind": self.fault.kind,
            "message": self.fault.message,
            **self._refutation(),
            **self._answers(),
            "needs": in_order(self.needs - self.untested),
            "history": None if self.history is None else [each.to_dict() for each in self.history],
            "explanation": self.explanation.to_dict(),
        }

    def _answers(self) -> dict[str, Any]:
        """What the target gave, where that is wrong, and what would have been right."""
        fault, parts = self.fault, self.instance.parts
        if isinstance(self.instance, EventSequence):
            unknown = dict.fromkeys(("event", "decisions", "optimal_decision"))
            where = {"fault_links": listed(fault.fault_links), "fault_nodes": [*fault.fault_nodes]}
            return (fault.misstep.to_dict() if fault.misstep else unknown) | where | {"cost": None}
        return {
            parts: listed(fault.links),
            "cost": json_cost(self.cost),
            fault_key(self.instance): listed(fault.fault_links),
            "fault_nodes": list(fault.fault_nodes),
            f"optimal_{parts}": listed(self.best.links),
        }

    def _refutation(self) -> dict[str, Any]:
        statement = self.promise.statement if self.promise else None
        if self.fault.kind != "refuted":
            return {} if statement is None else {"statement": statement}
        return {"statement": statement, "label": self.fault.label} | sides_as_json(self.fault.sides)

    def to_dict(self) -> dict[str, Any]:
        """The JSON form. `optimum` is the best cost known, and is proved if `settled`."""
        return {
            "id": self.id,
            "terms": self.circumstances.get("terms", {}),
            **self._evidence(),
            "instance": self.instance.to_dict(),
            "optimum": json_cost(self.best.cost),
            "settled": self.best.optimal,
            "path": self.path,
            "replay": self.replay,
            "output": self.fault.output,
            "hits": self.hits,
            "flaky": self.flaky,
            "found_after": round(self.found_after, 3),
            "max_weight": self.max_weight,
            "reproducer": self.reproducer,
            "minimal": self.minimal,
            "smallest": self.smallest,
        }


@dataclass(frozen=True)
class Witness:
    """A valid route of the target's beside a cheaper one: an optimal one, or a rival's."""

    route: Solution
    better: Solution
    path: str | None = None
    explanation: Explanation = field(default_factory=Explanation)

    @property
    def ratio(self) -> float:
        """How many times dearer the target's route is. A better one of cost 0 counts as ½."""
        if not self.route.cost:
            # Only a later number of a tuple makes it the dearer one.
            return 1.0
        return self.route.cost / (self.better.cost or min(self.route.cost, 1) / 2)

    def to_case(self, target: str) -> Case:
        """The case to save, if the better route is optimal. It keeps both routes, for a picture."""
        case, best = self.route.instance, self.better
        cost = self.route.whole_cost
        note = f"{target} costs {show_cost(cost)}, and the optimum is {show_cost(best.whole_cost)}"
        routes = {case.parts: listed(self.route.links), f"optimal_{case.parts}": listed(best.links)}
        finding = {"target": target, "kind": "ratio", "cost": json_cost(cost), **routes}
        explained = {**finding, "explanation": self.explanation.to_dict()}
        return Case(case, best.whole_cost, note, origin={"finding": explained})

    def to_dict(self, better: str = "optimal") -> dict[str, Any]:
        """The JSON form, in which `better` is "optimal" or "rival"."""
        parts = self.route.instance.parts
        return {
            "instance": self.route.instance.to_dict(),
            parts: listed(self.route.links),
            "cost": json_cost(self.route.whole_cost),
            f"{better}_{parts}": listed(self.better.links),
            "optimum" if better == "optimal" else "rival_cost": json_cost(self.better.whole_cost),
            "path": self.path,
            "explanation": self.explanation.to_dict(),
        }


def worse(held: Witness | None, new: Witness | None) -> Witness | None:
    """The witness of the higher ratio, or else the smaller one, or else the one held."""
    if held is None or new is None:
        return held or new
    if (gain := new.ratio - held.ratio) != 0:
        return new if gain > 0 else held
    return new if new.route.instance.size.m < held.route.instance.size.m else held


@dataclass
class Rivalry:
    """How the target fared against another algorithm, on the cases that both routed."""

    rival: str
    wins: int = 0
    ties: int = 0
    losses: int = 0
    witness: Witness | None = None

    def add(self, route: Solution, other: Solution) -> None:
        """Count the target's route against the rival's."""
        if is_dearer(other.whole_cost, route.whole_cost):
            self.wins += 1
        elif not is_dearer(route.whole_cost, other.whole_cost):
            self.ties += 1
        else:
            self.losses += 1
            self.witness = worse(self.witness, Witness(route, other))

    def merge(self, other: Rivalry) -> None:
        """Add another's counts to these."""
        self.wins += other.wins
        self.ties += other.ties
        self.losses += other.losses
        self.witness = worse(self.witness, other.witness)
