"""A policy in the place of the scheme, with every decision of it judged."""

import time
from collections import Counter
from collections.abc import Hashable, Iterable

from wrm.errors import WrmError
from wrm.model import LightTree, Node
from wrm.online.scheme import Admission
from wrm.problems.sequences.events import Arrival, Departure, Event
from wrm.properties.judging.judge import NOT_ASKED, SET_ASIDE, Judgement
from wrm.properties.judging.policies import Referee
from wrm.properties.online.simulation.entrants import promise_of
from wrm.properties.online.simulation.plan import Job, SimulationPlan
from wrm.properties.online.simulation.step import AnswerCounts, OracleBudget
from wrm.properties.targets.fault import Fault, Played
from wrm.properties.targets.runner import Runner


class PolicyStopped(WrmError):
    """The policy went wrong, or set the traffic aside."""

    def __init__(self, judgement: Judgement) -> None:
        super().__init__("the policy was stopped")
        self.judgement = judgement


class JudgedPolicy:
    """It has a scheme's `arrive` and `depart`, and raises PolicyStopped to end the replication."""

    def __init__(self, plan: SimulationPlan, job: Job, runner: Runner) -> None:
        assert job.target is not None
        self._runner = runner
        self._empty = plan.sequence(job.choice, ())
        self._is_started = False
        promise = promise_of(plan.setup_of(job.target), runner)
        bound = promise.bounds.get(plan.directed)
        self._referee = Referee(self._empty, bound, may_block=promise.may_block, measures=False)
        self._budget = OracleBudget(plan.oracle_seconds, is_dear=plan.variant is not None)
        # Departures wait for the next arrival, which halves the calls of the policy's process.
        self._waiting: list[Event] = []
        self._seconds = 0.0

    @property
    def notes(self) -> Counter[str]:
        """The mishaps that were no fault."""
        return self._runner.notes

    @property
    def counts(self) -> AnswerCounts:
        """Its decisions so far."""
        workload = self._referee.workload
        admitted = workload.arrivals - workload.blocked
        return AnswerCounts(admitted, workload.blocked, self._referee.doubts)

    def clock(self) -> float:
        """The seconds that the policy has spent on arrivals, as its own process measured them."""
        return self._seconds

    def depart(self, id: Hashable) -> None:
        """End a live request."""
        self._waiting.append(Departure(id))

    def arrive(self, id: Hashable, source: Node, destinations: Iterable[Node]) -> Admission | None:
        """The policy's decision, once it has been judged sound."""
        events = (*self._waiting, Arrival(id, source, tuple(destinations)))
        self._waiting.clear()
        reply = self._runner.advance(events, None if self._is_started else self._empty)
        self._is_started = True
        if isinstance(reply, Fault):
            raise PolicyStopped(Judgement(reply, best=NOT_ASKED))
        if not isinstance(reply, Played):
            raise PolicyStopped(Judgement(doubt=SET_ASIDE))
        self._seconds += reply.seconds
        if fault := self._judged(events, reply):
            raise PolicyStopped(Judgement(fault, best=NOT_ASKED))
        (decision,) = reply.decisions
        if decision is None:
            return None
        tree = LightTree(id, source, decision.links)
        return Admission(tree, decision.wavelength, dict(decision.moves))

    def _judged(self, events: tuple[Event, ...], played: Played) -> Fault | None:
        self._referee.seconds = self._budget.seconds()
        started = time.perf_counter()
        fault = self._referee.follow(events, played)
        self._budget.spend(time.perf_counter() - started)
        return fault
