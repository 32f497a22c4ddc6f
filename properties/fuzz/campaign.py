"""A fuzzing campaign: one run of `wrm fuzz`, from the options to the report.

The workers only search. The campaign hands them rounds (`dispatch`), adds up what they report
(`gathering`), and has the triage make a finding of each new fault. So a fault is shrunk and saved
once and on the user's machine, however many workers meet it. With no finding, the campaign ends by
shrinking the worst case (`witnesses`).

Invariant: a campaign that ends early, for whatever reason, still returns its report, and says why
among the report's problems, so that it cannot pass.
"""

import math
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path

from wrm import corpus
from wrm.collector import without_full_collections
from wrm.errors import InputError
from wrm.model import Problem
from wrm.properties.explaining.lifting import Origin
from wrm.properties.fuzz import backends, checkpoint, witnesses
from wrm.properties.fuzz.dispatch import Budget, Dispatcher
from wrm.properties.fuzz.gathering import Gatherer
from wrm.properties.fuzz.pool import Pool
from wrm.properties.fuzz.rounds import RoundResult, SearchPlan
from wrm.properties.judging.trial import Setup, Trial
from wrm.properties.pursuing.blocked import refine_blocked
from wrm.properties.pursuing.failure import Failure
from wrm.properties.pursuing.near_misses import refine_closest
from wrm.properties.pursuing.triage import Listener, Triage
from wrm.properties.results.findings import Rivalry
from wrm.properties.results.report import Report
from wrm.properties.shrinking import shrinker
from wrm.properties.spaces import saved
from wrm.properties.targets.runner import AnswersOnSignal

DEFAULT_SECONDS = 10.0
# A target with no more branches than this is taken for a wrapper around a library.
_WRAPPER_BRANCHES = 12
# The checkpoint is saved so often, which is the most that a killed campaign loses.
_CHECKPOINT_SECONDS = 20.0


@dataclass(frozen=True, kw_only=True)
class Options:
    """The budget is `seconds` of search, or `cases`, whichever ends first.

    With `cases`, nothing that depends on the clock or on an earlier search steers this one, so
    on one worker the same seed and the same corpus give the same campaign.
    """

    seed: int
    seconds: float | None = None
    cases: int | None = None
    workers: int = 1
    #: The address of a dask scheduler, whose workers then search.
    scheduler: str | None = None
    #: Whether to stop after one finding.
    first: bool = False
    rival: Setup | None = None
    #: The corpus, in which findings and the checkpoint are saved.
    folder: Path | None = None
    shrink_seconds: float = shrinker.DEFAULT_SECONDS
    #: Whether the search may start from the built-in corpus.
    built_in: bool = True
    #: Whether it starts from no saved or known case at all.
    random_only: bool = False


def fuzz(setup: Setup, options: Options, listener: Listener | None = None) -> Report:
    """Run a campaign. Ctrl-C ends it early with what it has. Raises InputError on a wrong call."""
    report = Report("fuzz", setup.target.name, options.seed)
    with ExitStack() as stack:
        trial = stack.enter_context(setup.open())
        # The trial has left out the defaults that do not concern its kind of target.
        setup = trial.setup or setup
        plan = SearchPlan(
            setup,
            rival=options.rival.like(trial.promise) if options.rival else None,
            curated=not options.random_only,
            built_in=options.built_in,
            timed=options.cases is None,
        )
        rival = stack.enter_context(plan.rival.open()) if plan.rival else None
        if rival:
            _check_rival(rival, trial)
            report.against = Rivalry(rival.name)
        triage = Triage(
            trial,
            report,
            options.folder,
            setup.replay_command,
            options.shrink_seconds,
            listener or Listener(),
            options.first,
        )
        try:
            backend = backends.start(plan, options.workers, options.scheduler, trial)
            with closing(backend):
                worst_origin = _Campaign(options, triage, backend).search()
            if not trial.promise.is_claim:
                _remark_on_wrapper(report, setup)
            _refine_witnesses(triage, worst_origin, rival)
        except KeyboardInterrupt:
            report.problems.append("the campaign was interrupted")
        except AnswersOnSignal as error:
            report.problems.append(str(error))
        return triage.conclude()


def _check_rival(rival: Trial, trial: Trial) -> None:
    for each in (trial, rival):
        if each.promise.is_claim:
            raise InputError(
                f"--against compares two algorithms, and {each.name} is a claim; "
                "a claim can compare their costs itself, with wrm.at_most"
            )
        if each.promise.is_online:
            raise InputError(
                f"--against compares two algorithms on one request, and {each.name} is played as "
                "a policy; to compare policies, use wrm simulate"
            )
    if rival.promise.problem != trial.promise.problem:
        raise InputError(f"{rival.name} does not solve the problem {trial.promise.problem}")
    if set(rival.promise.kinds).isdisjoint(trial.promise.kinds):
        raise InputError(f"{rival.name} handles no kind of network that the target does")


def _remark_on_wrapper(report: Report, setup: Setup) -> None:
    """Suggest --cover, if so little was traced that the target must do its work elsewhere."""
    if report.findings or not report.progress or setup.target.cover or setup.target.is_built_in:
        return
    if 0 < report.progress[-1].branches <= _WRAPPER_BRANCHES:
        report.remarks.append(
            "hardly any branches of the target were seen; if it calls a library, "
            "--cover PACKAGE lets that library's branches guide the search"
        )


def _refine_witnesses(triage: Triage, worst_origin: Origin | None, rival: Trial | None) -> None:
    report = triage.report
    if report.findings:
        # The finding is the news, and an unshrunk witness would only be noise beside it.
        report.worst = None
    triage.listener.stage("shrinking the worst case")
    refine_closest(triage)
    refine_blocked(triage)
    if report.worst:
        report.worst = witnesses.refine_worst(triage, report.worst, worst_origin)
    if rival and report.against and report.against.witness:
        report.against.witness = witnesses.refine_loss(triage, report.against.witness, rival)


class _Campaign:
    """The loop that hands out rounds and takes in their results."""

    def __init__(self, options: Options, triage: Triage, backend: backends.Backend) -> None:
        self._options = options
        self._triage = triage
        self._report = triage.report
        self._checkpoint = _checkpoint_path(options, triage.report.target)
        resumed = [*self._corpus_cases(), *self._checkpoint_cases()]
        self._budget = _budget(options)
        self._dispatcher = Dispatcher(backend, self._budget, options.seed, resumed)
        self._gatherer = Gatherer(triage.report)
        # This pool has the best of all workers' pools, for the checkpoint and to tell what is news.
        self._pool = Pool()
        self._last_saved = 0.0
        self._ended_early = False
        self._is_exhausted = False

    def _corpus_cases(self) -> list[Problem]:
        folder = self._options.folder
        if folder is None or not folder.exists() or self._options.random_only:
            return []
        promise = self._triage.trial.promise
        cases = corpus.read_cases(corpus.case_files(folder, deep=False), self._report.damaged)
        fitted = [saved.fitted(path, case.instance, promise)[0] for path, case in cases]
        self._report.tally.outside += fitted.count(None)
        return [case for case in fitted if case is not None]

    def _checkpoint_cases(self) -> list[Problem]:
        if self._checkpoint is None:
            return []
        try:
            cases = checkpoint.load_checkpoint(self._checkpoint)
        except InputError as error:
            self._report.remarks.append(f"the search started afresh: {error}")
            return []
        promise = self._triage.trial.promise
        fitted = [saved.fitted(self._checkpoint, case, promise)[0] for case in cases]
        return [case for case in fitted if case is not None]

    def search(self) -> Origin | None:
        """Search to the end. Returns the pattern or the family of the report's worst case."""
        self._triage.listener.stage("searching")
        try:
            while not self._is_over():
                if self._dispatcher.has_workers():
                    self._step()
                else:
                    self._end_early("no worker was left")
        finally:
            self._save_checkpoint()
            self._gatherer.remark_on_slow_cases()
        return self._gatherer.worst_origin

    def _is_over(self) -> bool:
        if self._ended_early or self._triage.has_enough:
            return True
        is_done = self._budget.is_spent or self._is_exhausted
        return is_done and not self._dispatcher.is_busy

    def _end_early(self, reason: str) -> None:
        if not self._ended_early:
            self._report.problems.append(f"the search ended early: {reason}")
        self._ended_early = True

    def _step(self) -> None:
        known = frozenset(finding.symptom for finding in self._report.findings)
        if not self._is_exhausted:
            self._dispatcher.hand_out(known, self._triage.trial.skip_known_hangs)
        for lane, result in self._dispatcher.finished():
            if result is None:
                self._report.remarks.append("a worker was lost, so its last cases were not counted")
            else:
                self._take_in(result, lane)
        self._triage.listener.progress(self._gatherer.note_progress())
        if self._budget.elapsed - self._last_saved > _CHECKPOINT_SECONDS:
            self._save_checkpoint()

    def _take_in(self, result: RoundResult, lane: int) -> None:
        self._gatherer.add(result, lane, self._budget.elapsed)
        self._triage.trial.runner.notes += result.notes
        news = []
        for entry in result.news:
            is_news_to_all = self._pool.add(entry)
            if is_news_to_all:
                news.append(entry)
        self._dispatcher.spread(news, lane)
        if result.failure:
            self._pursue(result.failure, result.origin)
        if result.exhausted and not self._is_exhausted:
            self._is_exhausted = True
            self._report.remarks.append(
                "the search stopped, since it found no more new cases within the target's limits"
            )
        if result.gave_up:
            self._end_early("it could make no case that keeps the target's limits and assumptions")

    def _pursue(self, failure: Failure, origin: Origin | None) -> None:
        _, judgement = failure
        if judgement.best and judgement.best.route:
            # The case may be so large that the oracle would not find this solution again.
            self._triage.trial.offer(judgement.best.route)
        with without_full_collections():
            self._triage.pursue(failure, self._report.seconds, origin)
        self._triage.listener.stage("searching")
        # Shrinking has a budget of its own.
        self._budget.turn_back(self._report.seconds)

    def _save_checkpoint(self) -> None:
        self._last_saved = self._budget.elapsed
        if self._checkpoint and (cases := self._pool.cases()):
            checkpoint.save_checkpoint(self._checkpoint, cases)


def _budget(options: Options) -> Budget:
    if options.cases is None:
        return Budget(DEFAULT_SECONDS if options.seconds is None else options.seconds, math.inf)
    return Budget(math.inf if options.seconds is None else options.seconds, options.cases)


def _checkpoint_path(options: Options, target: str) -> Path | None:
    """None for a campaign that must not depend on an earlier one."""
    if options.folder is None or options.cases is not None or options.random_only:
        return None
    return checkpoint.checkpoint_path(options.folder, target)
