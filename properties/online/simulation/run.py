"""Running a simulation: every load and algorithm on the same traffic, beside no rerouting."""

from __future__ import annotations

import multiprocessing
import time
from collections import Counter
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations

from wrm.online.intervals import Estimate, paired_difference, proportion
from wrm.online.replication import TrafficCounts
from wrm.properties.judging.audit import audited
from wrm.properties.online.simulation.harvest import Harvest
from wrm.properties.online.simulation.job import JobResult, Replicator, Stoppage
from wrm.properties.online.simulation.plan import Algorithm, Job, SimulationPlan
from wrm.properties.online.simulation.step import AnswerCounts
from wrm.properties.results.claim_result import Verdict
from wrm.properties.results.findings import Finding
from wrm.properties.targets.runner import remarks
from wrm.properties.workers import backends
from wrm.properties.workers.hosting import Payload


@dataclass(frozen=True)
class SimulationRow:
    """One algorithm at one load, with one choice of the extras.

    `baseline` holds the same replications without rerouting. `answers` has one for each run.
    """

    algorithm: Algorithm
    choice: int
    load: float
    runs: list[TrafficCounts]
    answers: list[AnswerCounts]
    baseline: list[TrafficCounts] | None

    def total(self, measure: str) -> float:
        """The sum of one of a TrafficCounts's fields over the replications."""
        total: float = sum(getattr(run, measure) for run in self.runs)
        return total

    @property
    def blocking(self) -> Estimate:
        """The share of requests that were blocked."""
        return proportion([run.blocked for run in self.runs], [run.requests for run in self.runs])

    @property
    def gain(self) -> Estimate | None:
        """Blocking without rerouting, less blocking with it."""
        return None if self.baseline is None else _difference(self.baseline, self.runs)

    def per_rescue(self, measure: str) -> float | None:
        """A total for each rescued request, or None if there was none."""
        rescued = self.total("rescued")
        return self.total(measure) / rescued if rescued else None


@dataclass(frozen=True)
class SimulationPair:
    """Two algorithms on the same traffic."""

    first: SimulationRow
    second: SimulationRow

    @property
    def difference(self) -> Estimate:
        """The first's blocking, less the second's."""
        return _difference(self.first.runs, self.second.runs)


def _difference(first: list[TrafficCounts], second: list[TrafficCounts]) -> Estimate:
    # After Ctrl-C, one of them may be a replication ahead.
    both = min(len(first), len(second))
    return paired_difference(
        [run.blocked for run in first[:both]],
        [run.blocked for run in second[:both]],
        [run.requests for run in first[:both]],
    )


@dataclass
class Simulation:
    """What a plan came to. A stopped target has no row where it stopped, or any later one.

    Each stoppage becomes one of the `findings`, or one of the `problems`, which leave the run
    without a verdict. `saved` counts the harvested instances that were written.
    """

    plan: SimulationPlan
    harvest: Harvest
    rows: list[SimulationRow] = field(default_factory=list)
    stoppages: list[Stoppage] = field(default_factory=list)
    findings: list[tuple[Stoppage, Finding]] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    saved: int = 0
    unsettled: int = 0
    interrupted: bool = False
    seconds: float = 0.0

    @property
    def pairs(self) -> list[SimulationPair]:
        """Each two of the plan's rivals, wherever both have a row."""
        rivals = self.plan.rivals
        alike: dict[tuple[int, float], list[SimulationRow]] = {}
        for row in self.rows:
            if row.algorithm in rivals:
                alike.setdefault((row.choice, row.load), []).append(row)
        return [SimulationPair(*two) for rows in alike.values() for two in combinations(rows, 2)]

    @property
    def verdict(self) -> Verdict:
        """A pass means that the whole plan ran, and that no answer was found wrong."""
        if self.findings:
            return "fail"
        return "inconclusive" if self.stoppages or self.problems or self.interrupted else "pass"


def simulate(
    plan: SimulationPlan,
    *,
    workers: int = 1,
    on_progress: Callable[[int, int], object] = lambda done, total: None,
) -> Simulation:
    """Run a plan. All but the times is fixed by its seed, if its targets are deterministic.

    `on_progress` is told the requests offered so far, and their total. KeyboardInterrupt ends
    the run with the rows that have two replications by then.

    Raises InputError if a target cannot be loaded, and VariantError if the variant is at fault.
    """
    started = time.perf_counter()
    plan.warn_if_cut()
    simulation = Simulation(plan, Harvest(plan.harvest))
    rows: dict[tuple[int, float, Algorithm], SimulationRow] = {}
    notes: Counter[str] = Counter()
    try:
        with audited(plan.domain), closing(_in_order(simulation, workers, on_progress)) as outcomes:
            for job, outcome in outcomes:
                for instance, optimum in outcome.harvest:
                    simulation.harvest.offer(instance, optimum)
                simulation.unsettled += outcome.answers.unsettled
                notes += outcome.notes
                if isinstance(outcome.result, Stoppage):
                    simulation.stoppages.append(outcome.result)
                    for algorithm in plan.algorithms:
                        if algorithm.target == job.target:
                            rows.pop((job.choice, job.load, algorithm), None)
                else:
                    row = _row_of(job, rows)
                    row.answers.append(outcome.answers)
                    row.runs.append(outcome.result)
    except KeyboardInterrupt:
        simulation.interrupted = True
    simulation.remarks += remarks(notes)
    simulation.rows = [row for row in rows.values() if len(row.runs) > 1]
    simulation.problems += _never_routed(simulation)
    simulation.seconds = time.perf_counter() - started
    return simulation


def _row_of(job: Job, rows: dict[tuple[int, float, Algorithm], SimulationRow]) -> SimulationRow:
    """The row to which a job adds. A new one shares the list of runs of its baseline's row."""
    choice, load, algorithm, _ = job
    if (choice, load, algorithm) not in rows:
        baseline = rows[choice, load, algorithm.baseline].runs if algorithm.baseline else None
        rows[choice, load, algorithm] = SimulationRow(algorithm, choice, load, [], [], baseline)
    return rows[choice, load, algorithm]


def _never_routed(simulation: Simulation) -> list[str]:
    """A target that only ever declines has shown nothing that could be judged."""
    problems = []
    for algorithm in simulation.plan.rivals:
        own = [run for row in simulation.rows if row.algorithm == algorithm for run in row.answers]
        if any(run.declined for run in own) and not any(run.routed for run in own):
            problems.append(f"{algorithm.name} never gave a route")
    return problems


def _in_order(
    simulation: Simulation, workers: int, on_progress: Callable[[int, int], object]
) -> Generator[tuple[Job, JobResult], None, None]:
    """The outcomes in the order of the jobs, so that the number of workers changes only the time.

    The jobs of a target that has been stopped are left out, even if a worker had run ahead.
    """
    plan, jobs = simulation.plan, simulation.plan.jobs()
    offered = multiprocessing.RawArray("q", len(jobs))
    total = sum(map(plan.length_of, jobs))

    def is_wanted(at: int) -> bool:
        return all(jobs[at].target != stop.target for stop in simulation.stoppages)

    def tell() -> None:
        on_progress(sum(offered), total)

    payload = Payload((), partial(Replicator, plan, offered, tell if workers == 1 else None))
    tasks = ((at, at) for at in range(len(jobs)) if is_wanted(at))
    done: dict[int, JobResult | None] = {}
    with closing(backends.start(payload, min(workers, len(jobs)))) as backend:
        results = backend.results(tasks, simulation.remarks, simulation.problems, tell)
        for at, job in enumerate(jobs):
            if not is_wanted(at):
                offered[at] = plan.length_of(job)
                continue
            while at not in done:
                done.update([next(results)])
            if (outcome := done.pop(at)) is None:
                simulation.problems.append(f"workers died at load {job.load:g}")
                return
            yield job, outcome
