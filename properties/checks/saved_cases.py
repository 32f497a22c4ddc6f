"""Judging a target on a saved case: the one way for `replay`, `check` and pytest.

A case that was saved for this target is judged under the terms of its finding, but for those that
the user now states. If that cannot be done, the run is no pass. Any other case is judged under the
run's own terms, and skipped if they rule it out. In either event, a finding's history is played
first.
"""

import contextlib
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from wrm import corpus, problems
from wrm.corpus.case import findings_of, is_optimum_of
from wrm.errors import InputError, RouteError, VariantError
from wrm.model import Instance, Problem
from wrm.problems import definition_of, rules_of
from wrm.problems.sequences.case import EventSequence
from wrm.properties.cases.domain import Domain
from wrm.properties.judging import terms
from wrm.properties.judging.judge import SET_ASIDE, Judgement
from wrm.properties.judging.promise import Promise
from wrm.properties.judging.trial import Trial
from wrm.properties.pursuing.failure import Failure
from wrm.properties.pursuing.triage import Triage
from wrm.properties.results.report import SuiteResult
from wrm.properties.spaces.saved import fitted
from wrm.properties.targets.programs import CannotRun
from wrm.properties.targets.runner import AnswersOnSignal
from wrm.text import show

#: What is done with a failure on a saved case, by the triage under whose terms it was judged.
OnFailure = Callable[[Triage, Failure], None]

# The verdict on a file is the first of these that any of its findings gets.
_WORST_FIRST = ("fail", "inconclusive", "pass", "skipped")


def saved_files(folder: Path | None, domain: Domain) -> list[Path]:
    """The files of the user's corpus, if there is one, and then the problem's built-in ones."""
    own = corpus.case_files(folder) if folder and folder.exists() else []
    # A policy meets WRM's own cases, each built up by events.
    kind = Instance.kind if domain.is_online else domain.problem
    return own + corpus.built_in_files(kind, weighted=domain.max_weight is not None)


def judge_saved_case(
    triage: Triage, path: Path, case: corpus.Case, on_failure: OnFailure
) -> SuiteResult:
    """Judge the target on a case, once for each finding for which it was saved."""
    setup = triage.trial.setup
    own = [
        finding
        for finding in findings_of(case)
        if setup and terms.is_saved_for(setup, finding, path.parent)
    ]
    results = []
    for finding in own or [case.finding]:
        try:
            with _under_its_terms(triage, case, finding if own else None) as judging:
                results.append(_judge(judging, path, case, finding, on_failure))
        except (AnswersOnSignal, CannotRun, VariantError):
            raise
        except InputError as error:
            message = f"{path}: the case cannot be judged as it was found: {error}"
            triage.report.problems.append(message)
            results.append(SuiteResult(str(path), 0, "inconclusive", message))
    return min(results, key=lambda result: _WORST_FIRST.index(result.verdict))


@contextlib.contextmanager
def _under_its_terms(
    triage: Triage, case: corpus.Case, finding: Mapping[str, Any] | None
) -> Iterator[Triage]:
    """A triage for the same report, under a finding's terms. Raises InputError."""
    options = {} if finding is None else _options_for(triage.trial, case.instance, finding)
    if not options:
        yield triage
        return
    triage.report.remark(
        f"saved cases were judged with {terms.as_typed(options)}, as when they were found; "
        "an option that you give or declare overrides that"
    )
    with triage.under(options) as other:
        yield other


def _options_for(trial: Trial, case: Problem, finding: Mapping[str, Any]) -> dict[str, Any]:
    """What to add to the run's options for a finding. Raises InputError if nothing will do."""
    options = terms.options_to_restore(trial, finding)
    promise = trial.promise
    if case.kind == promise.problem and not (case.needs_code and promise.is_online):
        return options
    names_a_problem = "problem" in terms.restated_since(trial, finding)
    names_a_variant = definition_of(promise.rule or promise.problem).base is not None
    if case.needs_code and not (names_a_problem and names_a_variant):
        # A variant is the user's code, and opening a case must never run any.
        where = finding["terms"].get("problem", "FILE.py:RULE")
        raise InputError(f"it is a variant's; give {terms.as_typed({'problem': where})}")
    if case.kind == promise.problem:
        return options
    # The terms for one problem say nothing of another that the user asks about.
    return {} if names_a_problem else options | {"problem": case.kind}


def _judge(
    triage: Triage,
    path: Path,
    case: corpus.Case,
    finding: Mapping[str, Any],
    on_failure: OnFailure,
) -> SuiteResult:
    trial = triage.trial
    report = triage.report
    instance = _fitted(triage, path, case.instance)
    if instance is None:
        report.tally.outside += 1
        return SuiteResult(str(path), 0, "skipped", "it is outside what the target handles")
    if not is_optimum_of(case, instance):
        # The stated optimum is that of the case as it was stored.
        case = replace(case, instance=instance, settled=False)
    if case.origin.get("decimals") and not instance.has_own_cost:
        report.remark("weights with decimals were multiplied by a power of ten; so is each cost")
    # On a large case, the finding may rest on a solution that the oracle does not find again.
    with contextlib.suppress(RouteError):
        trial.offer(rules_of(instance).check(finding.get(f"optimal_{instance.parts}")))
    history = _history(triage, path, finding)
    judgement = trial.run(instance) if history is None else trial.run_after(history, instance)
    report.tally.add(instance, judgement, trial.promise)
    if judgement.best and (discord := case.discord(judgement.best)):
        report.damaged(f"{path}: {discord}")
    if judgement.fault:
        on_failure(triage, (instance, judgement))
    elif finding.get("kind") == "bound" and not (trial.promise.bounds or trial.promise.is_claim):
        report.remark(
            "cases saved for breaking a bound were judged on validity alone: give --bound"
        )
    return _result(path, judgement)


def _fitted(triage: Triage, path: Path, case: Problem) -> Problem | None:
    instance, misfit = fitted(path, case, triage.trial.promise)
    if misfit:
        trial = triage.trial
        cause = _of_other_sort(case, trial.promise) or f"of {_as_stated(misfit, trial)}"
        triage.report.remark(f"some of your saved cases were not run, because {cause}")
    return instance


def _of_other_sort(case: Problem, promise: Promise) -> str | None:
    """Why a case does not fit, where that hangs on no option that the user typed."""
    if promise.is_claim:
        return None
    if not isinstance(case, EventSequence):
        return "they are no sequences of events, as a policy's are" if promise.is_online else None
    if not promise.is_online:
        as_step = f", or --problem {case.kind} to play a function as the scheme's step"
        return f"they are sequences of events; give a policy{'' if case.needs_code else as_step}"
    if case.needs_code and promise.rule is None:
        return f"they are of the variant {case.network.kind}; give --problem FILE.py:RULE"
    return None


def _as_stated(misfit: str, trial: Trial) -> str:
    """What rules a case out. A claim states its limits itself, unless a flag overrides them."""
    flag = re.search(r"--([a-z-]+)", misfit)
    if flag is None or not trial.promise.is_claim:
        return misfit
    name = flag[1].replace("-", "_")
    if trial.setup and name in trial.setup.options.keys() - trial.setup.defaulted:
        return misfit
    return f"the claim's {misfit.removeprefix('the ').replace(flag[0], name)}"


def _history(triage: Triage, path: Path, finding: Mapping[str, Any]) -> list[Problem] | None:
    """Those of a finding's earlier cases that the target handles. Raises InputError."""
    saved = finding.get("history")
    if saved is None:
        return None
    if not isinstance(saved, list):
        raise InputError(f'"history" must be a list of cases or null, not {show(saved)}')
    try:
        cases = [problems.from_dict(each) for each in saved]
    except InputError as error:
        raise InputError(f'"history": {error}') from None
    handled = [_fitted(triage, path, case) for case in cases]
    return [case for case in handled if case is not None]


def _result(path: Path, judgement: Judgement) -> SuiteResult:
    name = str(path)
    if fault := judgement.fault:
        return SuiteResult(name, 1, "fail", f"{fault.kind}: {fault.message}")
    if judgement.doubt == SET_ASIDE:
        return SuiteResult(name, 0, "skipped", SET_ASIDE)
    if judgement.is_open:
        return SuiteResult(name, 1, "inconclusive", judgement.doubt or "")
    return SuiteResult(name, 1, "pass")
