"""From a fault to a finding: save it, confirm it, shrink it, and save it again."""

import contextlib
import hashlib
import logging
import secrets
import shlex
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from wrm import corpus, oracles
from wrm.corpus.case import findings_of
from wrm.errors import InputError
from wrm.files import write_atomically
from wrm.model import Problem
from wrm.options import TERMS
from wrm.properties.cases.domain import in_order
from wrm.properties.explaining import explain
from wrm.properties.explaining.lifting import Origin
from wrm.properties.judging import terms
from wrm.properties.judging.judge import Judgement
from wrm.properties.judging.trial import Trial
from wrm.properties.pursuing.diagnosis import diagnose
from wrm.properties.pursuing.explanations import explain_failure, explain_witness
from wrm.properties.pursuing.failure import Failure, fault_of
from wrm.properties.pursuing.hangs import pursuit_of
from wrm.properties.pursuing.lost_policies import with_misstep
from wrm.properties.pursuing.pursuit import Pursuit
from wrm.properties.pursuing.reproducer import confirmed_reproducer, program_rerun
from wrm.properties.results.closest import MOST_COMPARISONS
from wrm.properties.results.findings import Finding, Symptom, Witness
from wrm.properties.results.report import Progress, Report
from wrm.properties.shrinking import shrinker
from wrm.properties.targets.runner import HUNG, is_slow, remarks
from wrm.text import count

# For the optimum beside a fault that was judged without one.
_ORACLE_SECONDS = 0.5
# A single hang that cannot be repeated is put down to the machine, if so many cases were judged.
_CASES_TO_EXCUSE_A_HANG = 100
# Each label is a finding of its own, and a claim may make a new label for each case.
_MOST_REFUTATIONS = 8

_log = logging.getLogger(__name__)


class Listener:
    """What engines tell of a run as it goes. A report overrides what it wants to show."""

    def stage(self, name: str) -> None:
        """A new part of the run has begun."""

    def progress(self, progress: Progress) -> None:
        """More cases have been judged."""


@dataclass
class Triage:
    """Runs cases through a trial and keeps the report. With no `folder`, nothing is saved.

    With `first`, other faults that show while one is being shrunk are let go.
    """

    trial: Trial
    report: Report
    folder: Path | None = None
    replay_command: Callable[[str], str] | None = None
    shrink_seconds: float = shrinker.DEFAULT_SECONDS
    listener: Listener = field(default_factory=Listener)
    first: bool = False
    _start: float = field(default_factory=time.monotonic, init=False)
    _told: float = field(default=0.0, init=False)
    _pursuits: list[tuple[Finding, Pursuit, Origin | None]] = field(
        default_factory=list, init=False
    )

    def examine(self, instance: Problem) -> Judgement:
        """Judge the target on an instance, count that, and pursue any new fault."""
        judgement = self.trial.run(instance)
        self.report.tally.add(instance, judgement, self.trial.promise)
        if judgement.fault:
            self.pursue_now((instance, judgement))
        self.tell()
        return judgement

    @contextlib.contextmanager
    def under(self, options: Mapping[str, Any]) -> Iterator["Triage"]:
        """A triage for the same target and report, with some more options. Raises InputError."""
        assert self.trial.setup is not None
        setup = self.trial.setup.under(options)
        # The problem, the manners and the limits decide how a target is started, and a built-in
        # algorithm's declaration depends on the other terms too.
        is_started_alike = options.keys() <= TERMS.keys() - {"problem"} and not setup.is_built_in
        with contextlib.ExitStack() as stack:
            if is_started_alike:
                trial = setup.trial_on(self.trial.runner)
            else:
                trial = stack.enter_context(setup.open())
            replay_command = setup.replay_command if self.replay_command else None
            yield replace(self, trial=trial, replay_command=replay_command)
            if not is_started_alike:
                self.trial.runner.notes += trial.runner.notes

    def tell(self) -> None:
        """Tell the listener how far the run is, unless it has just been told."""
        elapsed = time.monotonic() - self._start
        if elapsed - self._told > 0.1:
            self._told = elapsed
            self._announce(elapsed)

    def _announce(self, seconds: float) -> None:
        tally, findings = self.report.tally, len(self.report.findings)
        self.listener.progress(Progress(seconds, tally.cases, 0, tally.worst_ratio, findings))

    def symptom(self, failure: Failure) -> Symptom:
        """What decides whether a failure is new."""
        return Symptom.of(failure[0], fault_of(failure), self.trial.promise)

    def knows(self, failure: Failure) -> bool:
        """Whether a finding accounts for this failure."""
        symptom = self.symptom(failure)
        return any(finding.symptom.explains(symptom) for finding in self.report.findings)

    @property
    def has_enough(self) -> bool:
        """Whether no further fault is to be pursued."""
        findings = self.report.findings
        refutations = [finding for finding in findings if finding.fault.kind == "refuted"]
        return bool(self.first and findings) or len(refutations) >= _MOST_REFUTATIONS

    def pursue_now(self, failure: Failure) -> None:
        """Pursue a failure that has just shown."""
        self.pursue(failure, time.monotonic() - self._start)

    def pursue(self, failure: Failure, after: float, origin: Origin | None = None) -> None:
        """Make a finding of a fault, unless it has one, and of any other that shows on the way.

        `origin` is the family of which the search made the case, if it made it so.
        """
        pending = {fault_of(failure).key: failure}
        while pending:
            failure = pending.pop(next(iter(pending)))
            if not self.knows(failure) and not self.has_enough:
                pending = self._establish(failure, after, origin).others | pending
            origin = None

    def _establish(self, failure: Failure, after: float, origin: Origin | None) -> Pursuit:
        pursuit = pursuit_of(self.trial, failure)
        finding = self._add_finding(failure, after)
        self._pursuits.append((finding, pursuit, origin))
        # The draft has a name of its own, so that removing it cannot remove another run's case.
        draft = self._save(finding, f"-unshrunk-{secrets.token_hex(2)}")
        self._announce(after)
        self.listener.stage(f"shrinking: {finding.fault.kind}")
        _log.info("shrinking a case of %s: %s", failure[0].size, finding.fault.message)
        start = time.monotonic()
        try:
            # A diagnosis may wait for a timeout, so its whole seconds count as shrinking.
            self._diagnose()
            pursuit.shrink(self.shrink_seconds - int(time.monotonic() - start))
        finally:
            _update(finding, pursuit, pursuit.steps[-1])
            if self._save(finding) and draft:
                with contextlib.suppress(OSError):
                    Path(draft).unlink()
        self._complete(finding, pursuit.steps[-1], origin)
        self._save(finding)
        return pursuit

    def _add_finding(self, failure: Failure, after: float) -> Finding:
        finding = finding_of(failure, after)
        finding.promise = self.trial.promise
        finding.circumstances = terms.record(self.trial, self.folder)
        self.report.findings.append(finding)
        return finding

    def record(self, failure: Failure, path: Path, saved: corpus.Case) -> None:
        """Make a finding of a fault on a saved case, which stays as it is."""
        finding = self._add_finding(failure, 0.0)
        self._saved_as(finding, str(path))
        self._diagnose()
        pursuit = pursuit_of(self.trial, failure)
        pursuit.examine()
        _update(finding, pursuit, failure)
        has_history = any(each.get("history") is not None for each in findings_of(saved))
        if finding.history and not has_history:
            # The fault needs other saved cases first, so this file alone would pass.
            finding.replay = None
        self._complete(finding, failure, None)

    def _diagnose(self) -> None:
        """At the first finding of a target that has answered nothing, look for the likely cause."""
        if len(self.report.findings) == 1 and not self.report.tally.answered:
            self.report.unanswered = diagnose(self.trial)

    def _complete(self, finding: Finding, failure: Failure, origin: Origin | None) -> None:
        """Add what may wait until the case is saved: the story, reproducer and explanation."""
        case = finding.instance
        history = finding.history or ()
        fault = finding.fault = with_misstep(self.trial, case, finding.fault, history)
        try:
            finding.reproducer = confirmed_reproducer(
                self.trial, case, fault, finding.best, history
            )
        except OSError as error:
            self.report.remark(f"no reproducer could be tried: {error.strerror or error}")
        if program := self.trial.program:
            text, command = program_rerun(program, [*history, case], fault)
            path = self._save_beside(text, fault.kind, "in")
        else:
            command, path = "python", self._save_beside(finding.reproducer, fault.kind, "py")
        finding.rerun = path and f"{command} {shlex.quote(path)}"
        # A case's neighbours tell nothing where the case alone does not decide the result, and
        # those of a slow fault cost too much.
        has_other_causes = finding.flaky or finding.history is not None
        seconds = 0 if has_other_causes or is_slow(fault) else self._explaining
        finding.explanation = explain_failure(self.trial, failure, seconds, origin)
        family = finding.explanation.family
        finding.family_path = self._save_beside(family.script if family else None, "family", "py")

    def explain(self, witness: Witness, origin: Origin | None = None) -> Witness:
        """A worst case, with its explanation."""
        explanation = explain_witness(self.trial, witness, self._explaining, origin)
        return replace(witness, explanation=explanation)

    @property
    def _explaining(self) -> float:
        """The seconds for one explanation. A user who wants no shrinking is in a hurry."""
        return explain.budget(self.trial.runner.quickest) if self.shrink_seconds else 0

    def _save(self, finding: Finding, suffix: str = "") -> str | None:
        case = finding.to_case(self.trial.name)
        if path := try_to_save(case, self.folder, self.report.remarks, suffix):
            self._saved_as(finding, path)
        return path

    def _save_beside(self, text: str | None, stem: str, ending: str) -> str | None:
        """Save a script or a program's input among the reproducers, and return its path."""
        if self.folder is None or text is None:
            return None
        # One case may show faults of several targets.
        digest = hashlib.sha256(text.encode(errors="replace")).hexdigest()
        path = self.folder / "reproducers" / f"{stem}_{digest[:8]}.{ending}"
        try:
            write_atomically(path, text)
        except InputError as error:
            self.report.remark(f"a reproducer was not saved: {error}")
            return None
        return str(path)

    def _saved_as(self, finding: Finding, path: str) -> None:
        finding.path = path
        finding.replay = self.replay_command(path) if self.replay_command else None

    def conclude(self) -> Report:
        """Fill in what is known only at the end."""
        report, promise = self.report, self.trial.promise
        report.bound, report.networks = promise.bound_text, promise.networks
        report.problem, report.max_weight = promise.problem, promise.max_weight
        report.ceiling, report.bounds = promise.ceiling, tuple(promise.bounds.values())
        report.rule = promise.rule
        report.strict = promise.strict
        report.may_block = promise.may_block
        report.extra = tuple(setting.text for setting in promise.settings)
        if remark := report.tally.blocking.remark():
            report.remark(remark)
        report.statement = promise.statement
        report.stop_after = self.trial.program.stop_after if self.trial.program else None
        report.unanswered = None if report.tally.answered else report.unanswered
        report.assume = tuple(in_order(promise.assume))
        report.remarks += promise.caveats
        if len(report.tally.closest) >= MOST_COMPARISONS:
            report.remark(f"only {MOST_COMPARISONS} labels are followed; give a loop one label")
        for each in self._pursuits:
            self._review(*each)
        # Overflows must not bury a fault that small weights show.
        report.findings.sort(key=lambda finding: finding.symptom.heavy)
        hits = report.tally.faults.copy()
        # A failure counts towards the first finding that accounts for it.
        for finding in report.findings:
            own = [symptom for symptom in hits if finding.symptom.explains(symptom)]
            finding.hits = max(1, sum(map(hits.pop, own)))
        self.take_notes()
        return report

    def take_notes(self) -> None:
        """Move the runner's notes to the report. Hangs that keep coming prevent a pass."""
        notes = self.trial.runner.notes
        hangs = notes[HUNG]
        cases = self.report.tally.cases
        if hangs > 1 or hangs * _CASES_TO_EXCUSE_A_HANG > cases:
            self.report.problems.append(
                f"the target hung {count(hangs, 'time')} in {count(cases, 'case')}, though never "
                "twice on the same calls; if the machine stalls, raise --timeout"
            )
        self.report.remarks += remarks(notes)
        notes.clear()

    def _review(self, finding: Finding, pursuit: Pursuit, origin: Origin | None) -> None:
        """Go on from a case of fewer links that showed the same fault, if the run met one."""
        met = [
            case
            for symptom, case in self.report.tally.smallest.items()
            if finding.symptom.explains(symptom) and symptom.heavy == finding.symptom.heavy
        ]
        case = min([finding.instance, *met], key=lambda each: each.size.m)
        if case is finding.instance or finding.flaky or finding.history is not None:
            return
        pursuit.resume_from(case)
        finding.minimal, finding.smallest = pursuit.minimal, pursuit.smallest
        if pursuit.case is not finding.instance:
            _update(finding, pursuit, pursuit.steps[-1])
            self._save(finding)
            self._complete(finding, pursuit.steps[-1], origin)
            self._save(finding)


def try_to_save(
    case: corpus.Case, folder: Path | None, remarks: list[str], suffix: str = ""
) -> str | None:
    """The path of the saved case. If it cannot be written, the report still holds the case."""
    try:
        return None if folder is None else str(corpus.save(case, folder, suffix=suffix))
    except InputError as error:
        if not suffix and (remark := f"a case was not saved: {error}") not in remarks:
            remarks.append(remark)
        return None


def _update(finding: Finding, pursuit: Pursuit, failure: Failure) -> None:
    """Make a finding that of this failure, with all that the pursuit has learnt."""
    if failure[0] is not finding.instance or failure[1].best:
        new = finding_of(failure)
        finding.id, finding.fault, finding.instance = new.id, new.fault, new.instance
        finding.best, finding.cost, finding.explanation = new.best, new.cost, new.explanation
    finding.flaky = pursuit.flaky
    finding.history = pursuit.history
    # That a repair made a flaky fault go away is no evidence that the fault needs anything.
    finding.needs = frozenset() if pursuit.flaky else pursuit.needs
    finding.untested = pursuit.needs - pursuit.unrepaired
    finding.cut_short = pursuit.cut_short
    finding.minimal, finding.smallest = pursuit.minimal, pursuit.smallest


def finding_of(failure: Failure, after: float = 0.0) -> Finding:
    """The finding for a fault on this very instance."""
    instance, judgement = failure
    return Finding(
        id=corpus.identify(instance),
        fault=fault_of(failure),
        instance=instance,
        best=judgement.best or oracles.solve(instance, seconds=_ORACLE_SECONDS),
        cost=None if judgement.route is None else judgement.route.whole_cost,
        found_after=after,
    )
