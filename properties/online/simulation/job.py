"""One replication: a target becomes a scheme, and meets the traffic."""

from __future__ import annotations

import contextlib
import time
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from wrm.model import Problem
from wrm.model.cost import Cost
from wrm.online.replication import Policy, TrafficCounts, replicate
from wrm.online.scheme import StepError
from wrm.problems.diagrams import show_extras
from wrm.properties.judging.judge import Judgement
from wrm.properties.online.simulation import entrants
from wrm.properties.online.simulation.harvest import Harvest
from wrm.properties.online.simulation.plan import Job, SimulationPlan
from wrm.properties.online.simulation.policy import JudgedPolicy, PolicyStopped
from wrm.properties.online.simulation.step import AnswerCounts, JudgedStep
from wrm.properties.targets.target import Target


@dataclass(frozen=True)
class Stoppage:
    """Where a target ended its replication. With no fault, it answered "unknown"."""

    target: Target
    job: Job
    request: int
    #: What the target was asked, if it is the scheme's step. A policy's case is the whole traffic.
    instance: Problem | None
    judgement: Judgement
    #: The values of the extras that differ between the rows.
    swept: dict[str, Any]

    @property
    def place(self) -> str:
        """The moment of the run, in words. The warm-up's requests are counted."""
        job = self.job
        extras = f" with {show_extras(self.swept)}" if self.swept else ""
        return (
            f"at load {job.load:g}{extras}, in replication {job.replication + 1}, "
            f"on request {self.request:,}"
        )


@dataclass(frozen=True)
class JobResult:
    """What came of a job."""

    result: TrafficCounts | Stoppage
    harvest: list[tuple[Problem, Cost]]
    answers: AnswerCounts
    notes: Counter[str]


@contextlib.contextmanager
def _scheme_for(
    plan: SimulationPlan, job: Job, harvest: Harvest
) -> Iterator[tuple[Policy, JudgedStep | JudgedPolicy | None]]:
    """How a job's target becomes a scheme: the empty network, and what judges the target in it."""
    if job.target is None:
        yield plan.scheme(job.choice), None
        return
    with entrants.start(plan.setup_of(job.target)) as runner:
        if job.algorithm.is_policy:
            policy = JudgedPolicy(plan, job, runner)
            yield policy, policy
            return
        step = JudgedStep(plan, job, runner, harvest)
        may_block = step.promise.may_block
        yield plan.scheme(job.choice, step, may_block, job.algorithm.reroutes), step


class Replicator:
    """A worker that runs the plan's jobs, each given by its index.

    It counts each job's requests in `offered`, which processes share, and now and then calls
    `on_tick`.
    """

    def __init__(
        self, plan: SimulationPlan, offered: Any, on_tick: Callable[[], object] | None, *_: object
    ) -> None:
        self._plan, self._jobs, self._offered, self._on_tick = plan, plan.jobs(), offered, on_tick

    def close(self) -> None:
        """Nothing is left running, for each job ends its own target."""

    def run(self, at: int) -> JobResult:
        """Run a replication. Its target starts afresh, so no state can tie two together."""
        plan, job = self._plan, self._jobs[at]
        harvest, self._offered[at] = Harvest(plan.harvest), 0

        def count(requests: int) -> None:
            self._offered[at] = requests
            # Updating a progress bar takes longer than most requests do.
            if self._on_tick and requests % 256 == 0:
                self._on_tick()

        with _scheme_for(plan, job, harvest) as (scheme, judged):
            result: TrafficCounts | Stoppage
            try:
                result = replicate(
                    scheme,
                    plan.traffic(job),
                    warm_up=plan.warm_up_at(job.load),
                    requests=plan.requests_in(job.replication),
                    clock=judged.clock if judged else time.perf_counter,
                    on_progress=count,
                )
            except PolicyStopped as stopped:
                result = self._stoppage(at, None, stopped.judgement)
            except StepError as error:
                if error.__cause__ is not None or not isinstance(judged, JudgedStep):
                    # A runner turns what a target raises into a fault, so this is wrm's own error,
                    # or the variant's.
                    raise (error.__cause__ or error) from None
                result = self._stoppage(at, *judged.failure())
        if judged is None:
            return JobResult(result, [], AnswerCounts(), Counter())
        return JobResult(result, harvest.best(), judged.counts, judged.notes)

    def _stoppage(self, at: int, instance: Problem | None, judgement: Judgement) -> Stoppage:
        job = self._jobs[at]
        assert job.target is not None
        swept = self._plan.extras.swept_at(job.choice)
        return Stoppage(job.target, job, self._offered[at] + 1, instance, judgement, swept)
