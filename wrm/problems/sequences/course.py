"""What came of a sequence under a policy: its decisions, and how hard they were."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from wrm.problems.sequences.case import EventSequence, graph_of
from wrm.problems.sequences.decisions import Decision
from wrm.problems.sequences.events import Arrival
from wrm.problems.sequences.ledger import NetworkLedger


@dataclass
class DecisionCounts:
    """Counts over a policy's sound decisions. A rescued request is one admitted by moving trees."""

    arrivals: int = 0
    blocked: int = 0
    #: The blocked requests that Figure 1 could have served. Only a policy that may block has any.
    passed_over: int = 0
    rescued: int = 0
    #: The rescued requests that Figure 1 could not have served.
    beyond_figure_1: int = 0
    #: The most trees that were moved for one request, and the most moves of one tree.
    most_moved: int = 0
    most_moves_of_a_tree: int = 0
    #: For the rescued requests, each pair of the trees moved and the fewest known to be enough.
    costs: Counter[tuple[int, int]] = field(default_factory=Counter)

    def merge(self, other: "DecisionCounts") -> None:
        """Add another's counts to these."""
        self.arrivals += other.arrivals
        self.blocked += other.blocked
        self.passed_over += other.passed_over
        self.rescued += other.rescued
        self.beyond_figure_1 += other.beyond_figure_1
        self.most_moved = max(self.most_moved, other.most_moved)
        self.most_moves_of_a_tree = max(self.most_moves_of_a_tree, other.most_moves_of_a_tree)
        self.costs.update(other.costs)

    def to_dict(self) -> dict[str, int]:
        """The JSON form. A report has the costs among its ratios."""
        return {name: value for name, value in vars(self).items() if name != "costs"}


@dataclass(frozen=True)
class Course:
    """A policy's decision on each arrival of a sequence, as far as they were sound."""

    decisions: tuple[Decision | None, ...]
    workload: DecisionCounts


def state_after(
    case: EventSequence, decisions: Iterable[Decision | None], events: int | None = None
) -> NetworkLedger:
    """The state that some decisions make of a sequence, or of its first so many events.

    It stops at an arrival that has no decision. Raises RouteError if a decision is impossible.
    """
    ledger = NetworkLedger(graph_of(case), case.wavelengths)
    waiting = list(decisions)[::-1]
    for event in case.events[:events]:
        if not isinstance(event, Arrival):
            ledger.depart(event.id)
        elif not waiting:
            break
        elif (decision := waiting.pop()) is not None:
            ledger.admit(event, decision)
    return ledger
