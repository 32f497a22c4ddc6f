"""A target as the scheme's WRM step, with every answer of it judged."""

import time
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from wrm.model import Answer, Instance, Link, Problem
from wrm.online.scheme import StepError
from wrm.oracles.variants import unsteady
from wrm.problems.variants.case import VariantCase
from wrm.problems.variants.on_line import case_on_network
from wrm.properties.judging.judge import (
    GAVE_UP,
    ORACLE_SECONDS,
    SET_ASIDE,
    UNDEFINED,
    UNSETTLED,
    Judgement,
    forgiven,
    judge,
    lapses_in,
)
from wrm.properties.online.simulation.entrants import promise_of
from wrm.properties.online.simulation.harvest import Harvest
from wrm.properties.online.simulation.plan import Job, SimulationPlan
from wrm.properties.pursuing.failure import Failure
from wrm.properties.targets.fault import Reply
from wrm.properties.targets.runner import Runner

# Under a variant, the oracle starts a replication with so many seconds in hand, and earns one more
# for each second of the rest of the run.
_OPENING_SECONDS = 1.0
# A hopeless case would else use up the time for hundreds of easy ones.
_SECONDS_AN_ANSWER = 0.5


@dataclass
class AnswerCounts:
    """A step's answers, the warm-up's among them.

    `unsettled` are those that may be wrong in a way that the oracle had no time to check.
    """

    routed: int = 0
    declined: int = 0
    unsettled: int = 0


class OracleBudget:
    """The oracle's time in one replication. `given` is that for each answer, if the user said."""

    def __init__(self, given: float | None, *, is_dear: bool) -> None:
        self._given = given
        self._is_dear = is_dear
        self._started = time.perf_counter()
        self._spent = 0.0

    def seconds(self) -> float:
        """Its time for the next answer. Where optima are dear, it gets about half of the run."""
        if self._given is not None:
            return self._given
        if not self._is_dear:
            return ORACLE_SECONDS
        otherwise = time.perf_counter() - self._started - self._spent
        is_in_credit = self._spent < _OPENING_SECONDS + otherwise
        return _SECONDS_AN_ANSWER if is_in_credit else 0.0

    def spend(self, seconds: float) -> None:
        """Count time that the oracle has taken."""
        self._spent += seconds


class JudgedStep:
    """It raises StepError for an answer that ends the replication, which `failure` then gives."""

    def __init__(self, plan: SimulationPlan, job: Job, runner: Runner, harvest: Harvest) -> None:
        assert job.target is not None
        self._runner = runner
        self._harvest = harvest
        self._variant = plan.variant
        self._extras = plan.extras.at(job.choice)
        self._budget = OracleBudget(plan.oracle_seconds, is_dear=plan.variant is not None)
        self._is_oracle = job.target.is_exact_oracle
        self.promise = promise_of(plan.setup_of(job.target), runner)
        self._last: Failure | None = None
        self.counts = AnswerCounts()
        self._seconds_judging = 0.0

    @property
    def notes(self) -> Counter[str]:
        """The mishaps that were no fault."""
        return self._runner.notes

    def clock(self) -> float:
        """Seconds that stand still during judging, which is no part of a decision."""
        return time.perf_counter() - self._seconds_judging

    def __call__(self, instance: Instance, /, **extras: Any) -> tuple[Link, ...] | None:
        case: Problem = instance
        if self._variant is not None:
            case = case_on_network(self._variant, instance, self._extras)
        reply = self._runner.call(case)
        started = time.perf_counter()
        is_kept = bool(self._harvest.limit and instance.trees)
        if self._variant is None:
            judgement = self._judge(case, reply, seconds=self._budget.seconds())
        else:
            judgement = self._judge_sparingly(case, reply, wants_optimum=is_kept)
        self._last = case, judgement
        if judgement.fault or judgement.doubt in (GAVE_UP, SET_ASIDE):
            raise StepError("gave no usable route", "invalid", instance)
        self._count(reply, judgement)
        if is_kept and judgement.best is not None and judgement.optimum is not None:
            self._harvest.offer(case, judgement.best.cost)
        self._seconds_judging += time.perf_counter() - started
        return None if judgement.route is None else judgement.route.links

    def failure(self) -> Failure:
        """The case and the judgement that ended the replication.

        Raises VariantError if the scheme refused a route that had just been judged valid.
        """
        assert self._last is not None
        case, judgement = self._last
        if judgement.fault is None and judgement.route is not None:
            assert isinstance(case, VariantCase)
            raise unsteady(case, judgement.route.links)
        if judgement.fault is None:
            return case, judgement
        earlier = self._runner.log.before(case)
        return case, judgement._replace(fault=replace(judgement.fault, earlier=earlier))

    def _judge(self, case: Problem, reply: Reply, **oracle: Any) -> Judgement:
        promise = self.promise
        bound = promise.bounds.get(case.directed)
        return judge(
            case, reply, bound, strict=promise.strict, may_block=promise.may_block, **oracle
        )

    def _judge_sparingly(self, case: Problem, reply: Reply, *, wants_optimum: bool) -> Judgement:
        """A variant's optimum is dear, so the oracle is asked only if something hangs on it."""
        nothing_known = Answer(status="unknown", algorithm="exact", lower_bound=0, instance=case)
        judgement = self._judge(case, reply, best=nothing_known)
        if judgement.fault:
            return judgement._replace(best=None)
        is_open = judgement.doubt in (UNSETTLED, UNDEFINED)
        if is_open and self._is_oracle:
            # It would only repeat its own answer.
            judgement = judgement._replace(doubt=None)
            is_open = False
        is_wanted = is_open or (wants_optimum and judgement.route is not None)
        if not is_wanted or not (seconds := self._budget.seconds()):
            return judgement
        started = time.perf_counter()
        judgement = self._judge(case, reply, seconds=seconds)
        self._budget.spend(time.perf_counter() - started)
        return judgement

    def _count(self, reply: Reply, judgement: Judgement) -> None:
        self.counts.routed += judgement.route is not None
        self.counts.declined += judgement.route is None
        self.counts.unsettled += judgement.doubt in (UNSETTLED, UNDEFINED)
        for lapse in lapses_in(reply, judgement):
            self.notes[forgiven(lapse.remark)] += 1
