"""The suites inside a user's own tests."""

from __future__ import annotations

import atexit
import functools
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import pytest

from wrm import corpus
from wrm.errors import InputError
from wrm.model import Problem
from wrm.options import takes_terms
from wrm.problems.loading import problem_of, reference_to, resolve
from wrm.problems.sequences.case import EventSequence
from wrm.properties import plugin
from wrm.properties.cases.domain import Domain
from wrm.properties.checks import target_suites
from wrm.properties.checks.replay import replay_case
from wrm.properties.checks.saved_cases import saved_files
from wrm.properties.judging.audit import audited
from wrm.properties.judging.judge import is_forgiven
from wrm.properties.judging.promise import check_terms
from wrm.properties.judging.trial import Setup, Trial
from wrm.properties.pursuing.lost_policies import with_misstep
from wrm.properties.pursuing.triage import Triage, finding_of
from wrm.properties.reports.text import describe_claim, describe_finding, pasteable_test
from wrm.properties.results.report import Report, SuiteResult
from wrm.properties.targets.remote import open_runner
from wrm.properties.targets.runner import Runner
from wrm.properties.targets.target import Solver, Target

Algorithm = Solver | str


@functools.cache
def _runner(name: str, problem: str | None, max_weight: int | None, **limits: Any) -> Runner:
    """A named target is started once, however many tests use it."""
    stack = ExitStack()
    atexit.register(stack.close)
    terms = {"problem": problem, "max_weight": max_weight}
    return stack.enter_context(open_runner(Target(name), terms=terms, **limits))


def _name(algorithm: Algorithm) -> str:
    return algorithm if isinstance(algorithm, str) else getattr(algorithm, "__name__", "solve")


def _trial(algorithm: Algorithm, terms: Mapping[str, Any]) -> Trial:
    settings = plugin.current
    setup = Setup(
        Target(_name(algorithm)), terms, settings.timeout, settings.memory, settings.stated_limits
    )
    if not isinstance(algorithm, str):
        setup = replace(setup, function=algorithm)
        return setup.trial_on(setup.start())
    # A built-in name's bound depends on whether there are weights, not on how large they are.
    most = None if terms.get("max_weight") is None else 1
    problem = terms.get("problem") and reference_to(terms["problem"])
    runner = _runner(algorithm, problem, most, timeout=setup.timeout, memory=setup.memory)
    return setup.trial_on(runner)


def _warn_of_lapses(trial: Trial) -> None:
    """Put what was forgiven in pytest's summary of warnings, once for each kind of lapse."""
    for note in list(filter(is_forgiven, trial.runner.notes)):
        # A named target's runner outlives the test, and the next test must not inherit this note.
        del trial.runner.notes[note]
        with warnings.catch_warnings():
            # A filter that turns warnings into errors must not do what only `strict` asks for.
            warnings.simplefilter("always")
            warnings.warn(f"{trial.name}: {note}", stacklevel=3)


def assert_correct(
    algorithm: Algorithm,
    instance: Problem,
    *,
    bound: str | None = None,
    strict: bool | None = None,
    may_block: bool | None = None,
) -> None:
    """Judge one answer: it must be valid, and keep to its bound.

    Parameters
    ----------
    algorithm : function, policy class or str
        It runs in this process. A target's name, such as "mine.py:solve", runs in a worker.
    instance : Instance, one of `wrm.problems`, or wrm.online.EventSequence
        The algorithm is called as its problem says. Of a sequence, each decision is judged.
    bound : str, optional
        By default, what the algorithm declares.
    strict : bool, optional
        Whether a lapse that is otherwise forgiven is a fault. By default, what it declares.
    may_block : bool, optional
        Whether it may give no solution where there is one. By default, what it declares.

    Raises
    ------
    InputError
        If the algorithm cannot be given such a case.
    AssertionError
        If the answer is wrong, or cannot be judged. A bound that is undefined here is let go,
        and so is a case that the algorithm sets aside with `wrm.assume`.

    Examples
    --------
    >>> import wrm
    >>> tree = wrm.LightTree("T", 0, [(0, 2)])
    >>> instance = wrm.Instance(
    ...     links=[(0, 1), (1, 2), (0, 2)], trees=[tree], source=0, destinations=[2]
    ... )
    >>> assert_correct(lambda instance: [(0, 2)], instance)
    >>> assert_correct(lambda instance: [(0, 2)], instance, bound="opt")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    AssertionError: bound: its route costs 1, but the optimum is 0...
    """
    __tracebackhide__ = True
    networks = "directed" if instance.directed else "undirected"
    most = Domain.around(instance).max_weight
    problem = problem_of(instance)
    terms = {
        "bound": bound,
        "strict": strict,
        "may_block": may_block,
        "networks": networks,
        "problem": problem,
        "max_weight": most,
    }
    trial = _trial(algorithm, terms)
    _check_sort(trial, instance)
    with audited(trial.promise):
        # The caller chose this case, so no declared limit or assumption keeps it from the target.
        trial.promise = trial.promise.widened_to(instance)
        judgement = trial.run(instance)
    _warn_of_lapses(trial)
    if judgement.fault:
        finding = finding_of((instance, judgement))
        finding.fault = with_misstep(trial, instance, finding.fault)
        raise AssertionError(describe_finding(finding))
    if judgement.is_open:
        raise AssertionError(f"no verdict: {judgement.doubt}")


def _check_sort(trial: Trial, case: Problem) -> None:
    """Refuse a case of the wrong sort. What the target then raised would be no bug of its own."""
    is_sequence = isinstance(case, EventSequence)
    if trial.promise.is_online and not is_sequence:
        raise InputError(f"{trial.name} is a policy, so its case is a wrm.online.EventSequence")
    if is_sequence and not trial.promise.is_online:
        raise InputError(f"{trial.name} is no policy, and only a policy plays a variant's sequence")


@dataclass(frozen=True)
class Check:
    """One suite, or one saved case. Call it with an algorithm."""

    name: str
    run: Callable[[Triage], SuiteResult]
    terms: Mapping[str, Any]

    def __call__(self, algorithm: Algorithm) -> None:
        __tracebackhide__ = True
        trial = _trial(algorithm, self.terms)
        report = Report("check", trial.name)
        with audited(trial.promise):
            triage = Triage(trial, report, plugin.current.corpus)
            result = self.run(triage)
        _warn_of_lapses(trial)
        triage.take_notes()
        if result.verdict == "skipped" and not report.problems:
            pytest.skip(result.message)
        # One saved case on which the bound is undefined is no reason to fail.
        parts = report.obstacles if result.cases > 1 and not report.findings else report.problems
        for finding in report.findings:
            subject = repr(algorithm) if isinstance(algorithm, str) else trial.name
            parts += [describe_finding(finding), pasteable_test(finding, subject)]
        parts += [describe_claim(row) for row in report.claims if row.verdict == "fail"]
        if result.verdict != "pass" and not parts:
            parts.append(f"no verdict: {result.message}")
        if parts:
            pytest.fail("\n\n".join(parts), pytrace=False)


def _suite(name: str, triage: Triage) -> SuiteResult:
    effort = target_suites.Effort(3 * plugin.current.cases, plugin.current.seed)
    return target_suites.run_suite(triage, name, target_suites.SUITES[name], effort)


def _case(path: Path, triage: Triage) -> SuiteResult:
    for _, case in corpus.read_cases([path], triage.report.damaged):
        return replay_case(triage, path, case)
    return SuiteResult(str(path), 0, "inconclusive")


def all_checks(domain: Domain, terms: Mapping[str, Any]) -> list[Check]:
    """A check for each suite, and one for each saved case that a domain's problem may have."""
    found = [
        Check(name.replace(" ", "-"), functools.partial(_suite, name), terms)
        for name in target_suites.SUITES
        if name != target_suites.SAVED_CASES
    ]
    for path in saved_files(plugin.current.corpus, domain):
        found.append(Check(f"case-{path.stem}", functools.partial(_case, path), terms))
    return found


@takes_terms
def parametrize_with_checks(
    algorithms: Algorithm | Iterable[Algorithm], **terms: Any
) -> pytest.MarkDecorator:
    """Put every suite, and every saved case, on some algorithms, as a test each.

    Parameters
    ----------
    algorithms : function, policy class, str, or an iterable of those
        A function or a class runs in the test's own process. A target's name, such as
        "mine.py:solve", runs in a worker, which contains hangs and segfaults.
    **terms
        The keywords of `wrm.declare`. They override what an algorithm declares, and default to
        `[tool.wrm]` in pyproject.toml.

    Returns
    -------
    pytest.MarkDecorator
        It gives a test the arguments `algorithm` and `check`.

    Raises
    ------
    InputError
        If an option is wrong.

    Examples
    --------
    >>> @parametrize_with_checks([lambda instance: None], networks="directed", bound="opt")
    ... def test_rerouting(algorithm, check):
    ...     check(algorithm)
    """
    defaults = plugin.current.defaults
    # Defaults that were written for one problem say nothing of another.
    if len({resolve(each["problem"]).kind for each in (defaults, terms) if "problem" in each}) < 2:
        terms = {**defaults, **terms}
    check_terms(terms)
    listed = [algorithms] if isinstance(algorithms, str) or callable(algorithms) else algorithms
    rows = [
        pytest.param(algorithm, check, id=f"{_name(algorithm)}-{check.name}")
        for algorithm in listed
        for check in all_checks(_domain(algorithm, terms), terms)
    ]
    return pytest.mark.parametrize(("algorithm", "check"), rows)


def _domain(algorithm: Algorithm, terms: Mapping[str, Any]) -> Domain:
    try:
        return _trial(algorithm, terms).promise
    except InputError:
        # It is each test that fails on that, so that the rest of the file is still collected.
        return Domain()
