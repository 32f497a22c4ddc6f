"""A claim as a Hypothesis test, which is how pytest runs it.

The claim itself stays a plain function, which the commands can load and a user can call. The plugin
gives pytest a `ClaimTest.test` in its place. That is an ordinary `@given` test, with whatever
`@settings`, `@seed`, `@example` and marks the claim has, so Hypothesis' own plugin treats it as any
other. wrm adds a step on either side of it: the saved cases before, and its own shrinker after.
"""

import functools
import inspect
import os
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import hypothesis
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument, UnsatisfiedAssumption

from wrm import corpus
from wrm.claiming import Body, ClaimOutcome, StatedClaim, claim, evaluate
from wrm.corpus.case import findings_of
from wrm.model import Problem
from wrm.properties.checks.replay import replay_case
from wrm.properties.checks.saved_cases import judge_saved_case
from wrm.properties.judging import terms
from wrm.properties.judging.trial import Setup, Trial
from wrm.properties.pursuing.triage import Triage
from wrm.properties.reports.text import describe_finding, pasteable_test
from wrm.properties.results.closest import MOST_COMPARISONS
from wrm.properties.results.report import Report
from wrm.properties.strategies.with_weights import within
from wrm.properties.targets.target import Target
from wrm.properties.targets.tracebacks import describe

# Cases are drawn up to the first extent, or as far towards the second as the claim's limits go.
# Larger random cases are slow and seldom hard, and `wrm fuzz` builds better ones.
_EXTENT = 12
_MOST_EXTENT = 30
# Hypothesis may shrink for minutes, and wrm's shrinker goes further in seconds. So Hypothesis is
# shown no new failure once it has had this long.
_SHRINK_SECONDS = 5.0
# Where `@settings` leaves its argument on a function.
_SETTINGS = "_hypothesis_internal_use_settings"
_SLOW_DRAWING = (hypothesis.HealthCheck.too_slow, hypothesis.HealthCheck.data_too_large)


class NoVerdict(AssertionError):
    """Nothing refuted the claim, but too little was tried for it to pass."""


class ClaimTest:
    """The Hypothesis test of one claim. A method takes its case after `self`."""

    def __init__(self, function: Body, stated: StatedClaim, *, is_method: bool) -> None:
        self._function = function
        self._stated = stated
        self._attempts: _Attempts | None = None
        signature = _plain_signature(stated.body)
        names = list(signature.parameters)
        if is_method:
            del names[:1]
        if not names:
            raise TypeError(f"the claim {function.__name__} must take a case as its argument")
        case_name, *others = names
        #: The claim's other arguments, which pytest fills from fixtures and parameters.
        self.fixtures = others

        @functools.wraps(function)
        def try_case(*arguments: Any, **keywords: Any) -> None:
            __tracebackhide__ = True
            case = signature.bind(*arguments, **keywords).arguments[case_name]
            self._current.try_case(case)

        vars(try_case).update({"__signature__": signature, _SETTINGS: _settings_of(function)})
        # The claim's domain is known only when it runs, under the project's options.
        cases = st.deferred(lambda: self._current.strategy())
        self.test = hypothesis.given(**{case_name: cases})(try_case)

    @property
    def _current(self) -> "_Attempts":
        assert self._attempts is not None, "the test is called through `run`"
        return self._attempts

    def run(self, setup: Setup, folder: Path, owner: object, fixtures: Mapping[str, Any]) -> None:
        """Try the saved cases in `folder`, and then Hypothesis'. Raises unless the claim passes.

        `setup` has the project's options, and `owner` is the `self` of a method, or None.
        """
        __tracebackhide__ = True
        leading = () if owner is None else (owner,)
        stated = self._stated
        function = self._function
        if leading or fixtures:
            bound = functools.partial(stated.body, *leading, **fixtures)
            bound.__doc__ = stated.statement
            stated = replace(stated, body=bound)
            function = claim(**stated.terms)(bound)
        setup = _with_claim(setup, function, stated)
        with setup.open() as trial:
            replay_command = setup.replay_command if setup.places else None
            triage = Triage(trial, Report("check", trial.name), folder, replay_command)
            _judge_saved_cases(triage, setup, folder)
            if triage.report.findings:
                raise AssertionError(_findings_in_words(triage, setup))
            attempts = self._attempts = _Attempts(stated, trial)
            try:
                self.test(*leading, **fixtures)
            except BaseException as error:
                if attempts.failing and not isinstance(error, KeyboardInterrupt):
                    _pursue(triage, attempts)
                    error.add_note(_findings_in_words(triage, setup))
                _start_traceback_at(self._stated.body, error)
                raise
        if obstacles := triage.report.problems + attempts.obstacles():
            raise NoVerdict(f"no verdict: {'; '.join(obstacles)}")


class _Attempts:
    """What came of the cases that Hypothesis drew in one run of a test."""

    def __init__(self, stated: StatedClaim, trial: Trial) -> None:
        self._stated = stated
        self._domain = trial.promise
        #: By cause, the latest case that failed. Hypothesis ends with the smallest of each.
        self.failing: dict[str, Problem] = {}
        self._every_failing: set[Problem] = set()
        self._first_failure: float | None = None
        self._held = 0
        self._set_aside = 0
        self._labels: set[str] = set()

    def strategy(self) -> st.SearchStrategy[Any]:
        """Cases within the claim's limits."""
        domain = self._domain
        extent = max(_EXTENT, domain.max_nodes or 0, domain.max_destinations or 0)
        return within(domain, min(extent, _MOST_EXTENT), awkward_names=False).filter(domain.admits)

    def try_case(self, case: Problem) -> None:
        """The body of the Hypothesis test. It raises what the claim raises."""
        __tracebackhide__ = True
        if self._has_shrunk_enough and case not in self._every_failing:
            hypothesis.reject()
        raised: list[AssertionError] = []
        watched = replace(self._stated, body=_watched(self._stated.body, raised))
        try:
            outcome = evaluate(watched, case)
        except UnsatisfiedAssumption:
            self._set_aside += 1
            raise
        except Exception as error:
            self._note_failure(describe(error).cause, case)
            raise
        if outcome.set_aside:
            self._set_aside += 1
            hypothesis.reject()
        if outcome.failure:
            self._note_failure(outcome.failure.cause, case)
            raise raised[0] if raised else AssertionError(outcome.failure.message)
        # Once a case has failed, `max_examples` no longer ends a climb, which may take minutes.
        if not self.failing:
            self._aim(outcome)
        self._held += 1

    @property
    def _has_shrunk_enough(self) -> bool:
        since = self._first_failure
        return since is not None and time.monotonic() - since > _SHRINK_SECONDS

    def _note_failure(self, cause: str, case: Problem) -> None:
        self.failing[cause] = case
        self._every_failing.add(case)
        if self._first_failure is None:
            self._first_failure = time.monotonic()

    def _aim(self, outcome: ClaimOutcome) -> None:
        """Have Hypothesis climb towards the failure of each comparison."""
        for sides in outcome.comparisons:
            if sides.has_slope and len(self._labels) < MOST_COMPARISONS:
                self._labels.add(sides.name)
            if sides.has_slope and sides.name in self._labels:
                # The claim may have called `target` with this label itself.
                with suppress(InvalidArgument):
                    hypothesis.target(sides.nearness, label=sides.name)

    def obstacles(self) -> list[str]:
        """Why a run with no failure is no pass."""
        if self._set_aside <= self._held:
            return []
        return [
            f"the claim set most cases aside ({self._set_aside:,} of "
            f"{self._set_aside + self._held:,}); say which it is about with assume= or a limit"
        ]


def _watched(body: Body, raised: list[AssertionError]) -> Body:
    """The body, which keeps its AssertionError, so that pytest can show where that was raised."""

    def watched(case: Problem) -> Any:
        __tracebackhide__ = True
        try:
            return body(case)
        except AssertionError as error:
            raised.append(error)
            raise

    return watched


def _start_traceback_at(body: Body, error: BaseException) -> None:
    """Leave out the frames that only lead to the claim, if the error arose in it."""
    code = inspect.unwrap(body).__code__
    entry = error.__traceback__
    while entry is not None and entry.tb_frame.f_code is not code:
        entry = entry.tb_next
    error.__traceback__ = entry or error.__traceback__


def _plain_signature(body: Callable[..., Any]) -> inspect.Signature:
    """The arguments that must be given, in the only form that `@given` takes."""
    kinds = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    parameters = [
        inspect.Parameter(each.name, inspect.Parameter.POSITIONAL_OR_KEYWORD)
        for each in inspect.signature(body).parameters.values()
        if each.default is each.empty and each.kind not in kinds
    ]
    return inspect.Signature(parameters)


def _settings_of(function: Body) -> hypothesis.settings:
    """The claim's own settings or the profile's, but for those that would raise false alarms."""
    own = getattr(function, _SETTINGS, None) or hypothesis.settings()
    # The first call of an oracle may load or compile a solver, which outlasts the usual deadline.
    has_usual_deadline = own.deadline == hypothesis.settings.get_profile("default").deadline
    return hypothesis.settings(
        own,
        deadline=None if has_usual_deadline else own.deadline,
        suppress_health_check=list({*own.suppress_health_check, *_SLOW_DRAWING}),
    )


def _with_claim(setup: Setup, function: Body, stated: StatedClaim) -> Setup:
    """The setup of a claim, under the name by which a command would load it."""
    # A claim's limits are part of what it says, so the project's defaults only add to them.
    own = stated.terms.keys() - {"problem"}
    kept = {name: value for name, value in setup.terms.items() if name not in own}
    setup = replace(setup, function=function, terms=kept, defaulted=frozenset(kept))
    if not setup.places:
        return setup
    where, _, name = setup.places[0].rpartition(":")
    place = os.path.relpath(where) if Path(where).is_absolute() else where
    return replace(setup, target=Target(f"{place}:{name}"))


def _judge_saved_cases(triage: Triage, setup: Setup, folder: Path) -> None:
    """Judge the claim's own cases, and those of other targets that are as small as drawn ones."""
    files = corpus.case_files(folder) if folder.exists() else []
    cases = list(corpus.read_cases(files, triage.report.damaged))
    others = []
    for path, case in sorted(cases, key=lambda each: each[1].instance.size):
        if any(terms.is_saved_for(setup, each, path.parent) for each in findings_of(case)):
            replay_case(triage, path, case)
        elif case.instance.size.extent <= _MOST_EXTENT:
            others.append((path, case))
    for path, case in others:
        judge_saved_case(triage, path, case, Triage.pursue_now)


def _pursue(triage: Triage, attempts: _Attempts) -> None:
    """Shrink, save and explain each failure that Hypothesis met."""
    for case in attempts.failing.values():
        # An `@example` may lie outside the claim's limits, where `wrm replay` would skip it.
        if triage.trial.promise.admits(case):
            triage.examine(case)


def _findings_in_words(triage: Triage, setup: Setup) -> str:
    report = triage.conclude()
    parts = []
    for finding in report.findings:
        parts.append(describe_finding(finding))
        if setup.places:
            parts.append(pasteable_test(finding, setup.target.name.rpartition(":")[2]))
    return "\n\n".join([*parts, *report.remarks])
