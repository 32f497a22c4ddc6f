"""Explaining a finding or a worst case: what counts as showing it, and how that is observed.

The package `explaining` runs its experiments through an observer, and knows nothing of trials or
verdicts. This module makes that observer from a trial. For a finding, a case shows the same if it
has a fault of the same kind and cause. For a worst case, it does if its ratio is no lower.

A case is said not to show it only if it was judged in full. Nothing that is observed here is
counted in the report, or becomes a finding.
"""

import time
from collections.abc import Callable
from dataclasses import replace

from wrm.comparisons import Sides
from wrm.model import Problem
from wrm.properties.explaining import explain
from wrm.properties.explaining.explanation import Explanation
from wrm.properties.explaining.formulas import as_fraction
from wrm.properties.explaining.lifting import Origin
from wrm.properties.explaining.observer import Costs, Observation, Observer
from wrm.properties.judging.judge import Judgement
from wrm.properties.judging.trial import Trial
from wrm.properties.pursuing.failure import Failure, fault_of
from wrm.properties.results.findings import Witness

#: Whether a judged case shows what is being explained, or None if that cannot be told.
_Shows = Callable[[Judgement], bool | None]


def explain_failure(
    trial: Trial, failure: Failure, seconds: float, origin: Origin | None = None
) -> Explanation:
    """Explain a fault. With no `seconds`, the case is only folded."""
    case, judgement = failure
    key = fault_of(failure).key

    def shows(other: Judgement) -> bool | None:
        if other.fault is None:
            return None if other.doubt else False
        # Another fault may hide this one.
        return True if other.fault.key == key else None

    if sides := fault_of(failure).sides:
        return _explain_refutation(case, sides, _observer(trial, shows, seconds, sides), origin)
    better = judgement.best.route if judgement.best else None
    observer = _observer(trial, shows, seconds)
    return explain.explain(case, judgement.route, better, observer, origin)


def _explain_refutation(
    case: Problem, failed: Sides, observer: Observer, origin: Origin | None
) -> Explanation:
    explanation = explain.explain(case, None, None, observer, origin, _as_costs(failed, failed))
    if explanation.family is None:
        return explanation
    keys = ("left", "right") if failed.left > failed.right else ("right", "left")
    return replace(explanation, family=replace(explanation.family, keys=keys))


def _as_costs(sides: Sides | None, failed: Sides) -> Costs | None:
    """Exact sides. The first is the one that was too large where the comparison `failed`."""
    if sides is None or not sides.is_finite:
        return None
    left = as_fraction(sides.left)
    right = as_fraction(sides.right)
    return Costs(left, right) if failed.left > failed.right else Costs(right, left)


def explain_witness(
    trial: Trial, witness: Witness, seconds: float, origin: Origin | None = None
) -> Explanation:
    """Explain a worst case. Another case shows the same if its ratio is no lower."""

    def shows(other: Judgement) -> bool | None:
        optimal = other.best.route if other.best and other.best.optimal else None
        if other.route and optimal:
            return Witness(other.route, optimal).ratio >= witness.ratio
        return None if other.fault or other.doubt else False

    case = witness.route.instance
    observer = _observer(trial, shows, seconds)
    return explain.explain(case, witness.route, witness.better, observer, origin)


def _observer(trial: Trial, shows: _Shows, seconds: float, failed: Sides | None = None) -> Observer:
    """`failed` is the comparison of a claim whose sides are to be observed."""

    def call(case: Problem, seconds_left: float, traced: bool) -> Observation:
        # The copy has no solutions known beforehand, so every case is judged on the same footing.
        hurried = replace(trial, oracle_seconds=min(seconds_left, trial.oracle_seconds), known={})
        if traced:
            run = hurried.lines(case, seconds_left)
            return _observation(shows, failed, *run) if run else Observation()
        judgement = hurried.attempt(case, seconds_left)
        return _observation(shows, failed, judgement) if judgement else Observation()

    return Observer(call, trial.promise, time.monotonic() + seconds)


def _observation(
    shows: _Shows, failed: Sides | None, judgement: Judgement, lines: frozenset[str] | None = None
) -> Observation:
    shown = shows(judgement)
    observation = Observation(
        shows=shown,
        cost=judgement.route.cost if judgement.route else None,
        optimum=judgement.optimum,
        lines=lines,
        other_fault=judgement.fault is not None and not shown,
    )
    if failed and (sides := _as_costs(judgement.sides_of(failed.name), failed)):
        return observation._replace(cost=sides.cost, optimum=sides.optimum)
    return observation
