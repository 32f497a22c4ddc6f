"""The rules of a sequence, and its definition as a problem.

A sequence has no one solution. Each of its arrivals is judged in the state that the policy has
made, so the rules that concern a solution refuse.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from wrm.errors import InputError, RouteError
from wrm.model import Instance, Problem, Route, Solution
from wrm.problems.definition import Definition, rules_of
from wrm.problems.networks import reached_from, show_links, show_names
from wrm.problems.rules import Row, Rules, Vocabulary, is_numbered
from wrm.problems.sequences.case import EventSequence, graph_of
from wrm.problems.sequences.decisions import Misstep
from wrm.problems.sequences.events import Arrival
from wrm.problems.sequences.story import story
from wrm.text import count

NO_SOLUTION = (
    "a sequence of events has no one solution or optimum; "
    "to judge a policy on it, use wrm replay POLICY FILE"
)


def refuse_sequence(case: Problem) -> None:
    """Raise InputError if a case that is to be solved, or to have a solution, is a sequence."""
    if isinstance(case, EventSequence):
        raise InputError(NO_SOLUTION)


@dataclass
class SequenceRules(Rules):
    """The rules of one sequence."""

    noun = "decision"
    terms = Vocabulary("sequence", "node", "event", "destination")
    sequence: EventSequence

    def arguments(self) -> tuple[Any, ...]:
        return (self.sequence,)

    def read(self, value: Any) -> list[Any]:
        raise RouteError(NO_SOLUTION, "malformed")

    def check(self, links: Any) -> Solution:
        raise RouteError(NO_SOLUTION, "malformed")

    def paid(self, solution: Solution) -> set[int]:
        raise InputError(NO_SOLUTION)

    def to_instance(self) -> Instance:
        raise InputError(NO_SOLUTION)

    def from_route(self, route: Route) -> Solution:
        raise InputError(NO_SOLUTION)

    def breaks(self, assumption: str, first: int = 0) -> bool:
        case = self.sequence
        if assumption == "numbered":
            ids = [arrival.id for arrival in self._arrivals]
            return not (is_numbered(case.nodes, first) and is_numbered(ids, first))
        if assumption == "connected":
            both_ways = [*case.links, *[(v, u) for u, v in case.links]]
            is_one_piece = len(reached_from(case.nodes[0], both_ways)) == len(case.nodes)
            return not (is_one_piece and self._is_feasible())
        return assumption == "feasible" and not self._is_feasible()

    @property
    def _arrivals(self) -> list[Arrival]:
        return [event for event in self.sequence.events if isinstance(event, Arrival)]

    def _is_feasible(self) -> bool:
        """Whether each request has a tree on the empty network. A variant's rule is not asked."""
        arcs = graph_of(self.sequence).arcs
        sources = {arrival.source for arrival in self._arrivals}
        reached = {source: reached_from(source, arcs) for source in sources}
        return all(reached[each.source].issuperset(each.destinations) for each in self._arrivals)

    def summary(self) -> str:
        case = self.sequence
        return f"{self._network_summary()}, {count(len(case.events), 'event')}"

    def _network_summary(self) -> str:
        case = self.sequence
        graph = rules_of(graph_of(case)).summary()
        return f"{graph}, {count(case.wavelengths, 'wavelength')}"

    def describe(self, misstep: Misstep | None = None) -> list[Row]:
        """The network, and the events with what a policy made of them, if that is given."""
        case = self.sequence
        rows = [("network", self._network_summary()), ("links", self.describe_links(case.links))]
        linked = {node for link in case.links for node in link}
        if alone := [node for node in case.nodes if node not in linked]:
            rows.append(("unlinked", show_names(alone)))
        # A variant lists its extras after the rows of its base.
        rows_of_base = len(rules_of(graph_of(case)).describe())
        rows += rules_of(case.network).describe()[rows_of_base:]
        return rows + story(case.events, case.directed, misstep)

    def describe_links(self, links: Iterable[Any]) -> str:
        return show_links(links, self.sequence.directed)

    def statement(self) -> str:
        return rules_of(self.sequence.network).statement()


SEQUENCE = Definition(
    kind=EventSequence.kind,
    case_type=EventSequence,
    from_dict=EventSequence.from_dict,
    rules=SequenceRules,
    noun=SequenceRules.noun,
    terms=SequenceRules.terms,
    call="instance",
    listing=lambda *_: (),
    networks="both",
    weighted=False,
    min_nodes=2,
    min_destinations=1,
    is_online=True,
)
