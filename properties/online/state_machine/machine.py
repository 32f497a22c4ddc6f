"""Figure 1 as a Hypothesis state machine over arrivals and departures.

Uniform traffic on a small network seldom needs rerouting: Phase 1 serves it, or nothing can.
So some rules scatter trees over the wavelengths, and one asks the model for a request that
only rerouting can serve. Every state is still reached by arrivals and departures alone.
"""

from __future__ import annotations

import dataclasses
import itertools
import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import hypothesis
from hypothesis import stateful
from hypothesis import strategies as st

from wrm.errors import InputError
from wrm.model import Node
from wrm.online.scheme import Step
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.events import Arrival, Departure, Event
from wrm.problems.sequences.rules import SequenceRules
from wrm.properties.cases.domain import KINDS, Domain
from wrm.properties.online.state_machine.lockstep import Breach, Lockstep
from wrm.properties.results.claim_result import ClaimResult, Verdict
from wrm.properties.shrinking.shrinker import shrink
from wrm.properties.strategies.sampling import seeded_choices, seeded_settings

_STATEMENT = "the on-line scheme moves only tunable trees, on the cheapest wavelength"
_STEPS = 12
_MOST_NODES = 7


def check_scheme(
    step: Step,
    *,
    networks: tuple[bool, ...],
    exact: bool,
    seed: int,
    cases: int,
    max_nodes: int | None = None,
    max_destinations: int | None = None,
    max_tree_nodes: int | None = None,
) -> ClaimResult:
    """Run the on-line scheme, with `step` as its WRM step, against a naive model.

    `networks` holds the values of `directed` to try. `exact` says that the step promises the
    least cost. The step meets no instance beyond the three limits. `cases` sequences are run,
    of some dozens of events each; the result's `cases` counts their arrivals, and `nontrivial`
    those that moved trees. Without one the verdict is "inconclusive", as it must be below three
    nodes. A failure's message holds the shrunk sequence.

    The same seed gives the same result. What the step raises is a failure, unless it is no
    Exception: that passes through.

    >>> import wrm
    >>> step = lambda instance: wrm.solve(instance, "exact").links
    >>> check_scheme(step, networks=(False, True), exact=True, seed=1, cases=5).verdict
    'pass'
    """
    if not networks:
        raise InputError("networks must hold False, True or both")

    def start(network: EventSequence) -> Lockstep:
        return Lockstep(network, step, exact=exact, max_tree_nodes=max_tree_nodes)

    most_nodes = _MOST_NODES if max_nodes is None else min(max_nodes, _MOST_NODES)
    most_destinations = _MOST_NODES if max_destinations is None else max_destinations
    search = _Search(networks, most_nodes, most_destinations, start)
    failure = None
    if cases > 0 and most_nodes > 1 and most_destinations > 0:
        failure = _run(search, seed, cases)
    verdict: Verdict = "pass" if search.rescues else "inconclusive"
    message, instance = "" if search.rescues else "no arrival needed rerouting", None
    if failure:
        failure = _smallest(failure, search)
        verdict, message, instance = "fail", _in_words(failure), failure.breach.instance
    return ClaimResult(
        name="Figure 1",
        statement=_STATEMENT,
        cases=search.arrivals,
        nontrivial=search.rescues,
        closest=None,
        verdict=verdict,
        message=message,
        instance=instance,
    )


@dataclasses.dataclass
class _Search:
    kinds: tuple[bool, ...]
    most_nodes: int
    most_destinations: int
    start: Callable[[EventSequence], Lockstep]
    arrivals: int = 0
    rescues: int = 0

    @property
    def domain(self) -> Domain:
        """The sequences within the limits."""
        networks = next(name for name, kinds in KINDS.items() if {*kinds} == {*self.kinds})
        return Domain(
            networks=networks, max_nodes=self.most_nodes, max_destinations=self.most_destinations
        ).of_sequences()


class _Halt(BaseException):
    """Carries an error past Hypothesis, which would replay it, and takes SystemExit for one."""

    def __init__(self, lockstep: Lockstep, error: BaseException) -> None:
        self.lockstep = lockstep
        self.error = error


class _Failure(NamedTuple):
    """A lockstep that has stopped, and why."""

    lockstep: Lockstep
    breach: Breach


def _run(search: _Search, seed: int, cases: int) -> _Failure | None:
    settings = seeded_settings(cases, stateful_step_count=_STEPS)
    factory = hypothesis.seed(seed)(lambda: _Machine(search))
    try:
        with seeded_choices(f"scheme {seed}"):
            stateful.run_state_machine_as_test(factory, settings=settings)  # type: ignore[arg-type]
    except _Halt as halt:
        if isinstance(halt.error, Breach):
            return _Failure(halt.lockstep, halt.error)
        raise halt.error from None
    return None


def _smallest(first: _Failure, search: _Search) -> _Failure:
    """A breach of the same rule on a shrunk sequence."""
    if first.breach.rule == "timeout":
        # Each replay of a hang would cost the whole time limit.
        return first
    played = first.lockstep.played
    # A random step may not fail again, so each failure is kept as it was met.
    failures = {played: first}

    def breaks_the_rule(case: EventSequence) -> bool:
        lockstep = search.start(case)
        try:
            for event in case.events:
                lockstep.play(event)
        except Breach as breach:
            failures[case] = _Failure(lockstep, breach)
            return breach.rule == first.breach.rule
        return False

    # With no limit on its time, the shrinker ends the same on every machine.
    return failures[shrink(played, breaks_the_rule, search.domain, math.inf)]


def _in_words(failure: _Failure) -> str:
    rows = SequenceRules(failure.lockstep.played).describe(failure.lockstep.misstep)
    width = max(len(label) for label, _ in rows)
    return "\n".join([str(failure.breach), *[f"  {label:{width}}  {text}" for label, text in rows]])


@st.composite
def _networks(draw: st.DrawFn, kinds: tuple[bool, ...], most_nodes: int) -> EventSequence:
    """Sparse connected networks, for on a dense one a free detour is nearly always left."""
    directed = draw(st.sampled_from(kinds))
    size = draw(st.integers(min(3, most_nodes), most_nodes))
    links = [(draw(st.integers(max(0, v - 2), v - 1)), v) for v in range(1, size)]
    pairs = itertools.permutations if directed else itertools.combinations
    others = [(u, v) for u, v in pairs(range(size), 2) if (u, v) not in links]
    extra = draw(st.integers(0, draw(st.integers(0, size * (1 + directed)))))
    links += draw(st.permutations(others))[:extra]
    wavelengths = draw(st.sampled_from((2, 2, 3, 3, 4)))
    return EventSequence(
        links, wavelengths=wavelengths, events=(), directed=directed, nodes=range(size)
    )


class _Machine(stateful.RuleBasedStateMachine):
    def __init__(self, search: _Search) -> None:
        super().__init__()
        self.search = search
        self.ids = itertools.count(1)

    @stateful.initialize(data=st.data())
    def build(self, data: st.DataObject) -> None:
        self.network = data.draw(_networks(self.search.kinds, self.search.most_nodes))
        self.nodes = self.network.nodes
        self.lockstep = self.search.start(self.network)
        self.scatter(data)
        # Hypothesis switches some rules off in each sequence; none should go without this one.
        self.arrive_in_need(data, stays=False)

    @stateful.rule(data=st.data())
    def arrive(self, data: st.DataObject) -> None:
        source, *others = data.draw(st.permutations(self.nodes))
        size = data.draw(st.integers(1, min(len(others), self.search.most_destinations)))
        self.play(Arrival(next(self.ids), source, tuple(others[:size])))

    @stateful.rule(data=st.data())
    def depart(self, data: st.DataObject) -> None:
        live: list[Any] = list(self.lockstep.model.live)
        if live:
            self.play(Departure(data.draw(st.sampled_from(live))))

    @stateful.rule(data=st.data())
    def scatter(self, data: st.DataObject) -> None:
        """Leave short trees on odd wavelengths: stack up equal requests, and keep the last."""
        model = self.lockstep.model
        held = {link for tree in model.live.values() for link in tree.links}
        idle = [link for link in self.network.links if link not in held]
        for u, v in data.draw(st.permutations(idle))[:8]:
            height = data.draw(st.integers(1, self.network.wavelengths))
            ids = list(itertools.islice(self.ids, height))
            for id in ids:
                self.play(Arrival(id, u, (v,)))
            for id in ids[:-1]:
                self.play(Departure(id))

    @stateful.rule(data=st.data(), stays=st.booleans())
    def arrive_in_need(self, data: st.DataObject, stays: bool) -> None:
        request = next(self.needy_requests(data), None)
        if request is None:
            self.depart(data)
            self.scatter(data)
            return
        id = next(self.ids)
        self.play(Arrival(id, *request))
        if not stays:
            self.play(Departure(id))

    def needy_requests(self, data: st.DataObject) -> Iterator[tuple[Node, tuple[Node, ...]]]:
        """Requests that Phase 1 cannot serve and Phase 2 can."""
        model, most = self.lockstep.model, self.search.most_destinations
        order = data.draw(st.permutations(self.nodes))
        free = [model.free(wavelength) for wavelength in model.wavelengths]
        usable = [model.usable(wavelength) for wavelength in model.wavelengths]
        for source in order:
            served = [model.reached(source, links) for links in free]
            for links in usable:
                within = model.reached(source, links) - {source}
                if any(within <= nodes for nodes in served):
                    continue
                choices = [node for node in order if node in within]
                least = data.draw(st.integers(1, min(len(choices), most)))
                for size in range(least, min(len(choices), most) + 1):
                    for group in itertools.combinations(choices, size):
                        if not any(nodes.issuperset(group) for nodes in served):
                            yield source, group

    def play(self, event: Event) -> None:
        lockstep, search = self.lockstep, self.search
        rescues = lockstep.rescues
        search.arrivals += isinstance(event, Arrival)
        try:
            lockstep.play(event)
        except BaseException as error:
            raise _Halt(lockstep, error) from None
        search.rescues += lockstep.rescues - rescues
