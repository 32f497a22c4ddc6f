"""The suites that a target is put through, by `wrm check` and by pytest alike."""

import functools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from random import Random

from wrm import corpus, oracles
from wrm.model import Instance, Link, Problem
from wrm.properties.checks import metamorphic
from wrm.properties.checks.saved_cases import judge_saved_case, saved_files
from wrm.properties.judging.judge import (
    MAYBE_BLOCKED,
    ORACLE_SECONDS,
    SET_ASIDE,
    SKIPPED,
    Judgement,
)
from wrm.properties.online.state_machine.machine import check_scheme
from wrm.properties.pursuing.triage import Triage
from wrm.properties.results.claim_result import ClaimResult
from wrm.properties.results.report import SuiteResult
from wrm.properties.spaces import space_of, with_oddities
from wrm.properties.spaces.pressing import Pressed
from wrm.properties.spaces.real_networks import BACKBONES, real_cases
from wrm.properties.strategies.generated import generated
from wrm.properties.strategies.hard import USUAL_EXTENT, drawn_by
from wrm.properties.strategies.sampling import sample
from wrm.topology import Topology

# Each further case that hangs costs a new process, and says nothing new.
_MAX_SKIPPED = 10
_NO_ANSWERS = "it builds on answers, and the target is a claim"


@dataclass(frozen=True)
class Effort:
    """`cases` is the size of the main suite, and the others are in proportion."""

    cases: int
    seed: int

    def share(self, divisor: int) -> int:
        """A part of `cases`, and at least 1."""
        return math.ceil(self.cases / divisor)


# A suite may return why it does not apply to the target.
Suite = Callable[[Triage, Effort], str | None]


class _Stop(BaseException):
    """Ends a suite from inside Hypothesis, which would try to shrink an Exception."""


def examine_all(triage: Triage, cases: Iterable[Problem]) -> None:
    """Judge the target on those of the cases that it handles."""
    skipped = 0
    for case in filter(triage.trial.promise.for_given_cases().admits, cases):
        skipped += triage.examine(case).doubt == SKIPPED
        if skipped >= _MAX_SKIPPED:
            return


def _saved_cases(triage: Triage, _: Effort) -> None:
    files = saved_files(triage.folder, triage.trial.promise)
    saved = corpus.read_cases(files, triage.report.damaged)
    skipped = 0
    for path, case in sorted(saved, key=lambda each: each[1].instance.size.m):
        result = judge_saved_case(triage, path, case, Triage.pursue_now)
        triage.tell()
        if result.message == SKIPPED:
            skipped += 1
        if skipped >= _MAX_SKIPPED:
            return


def _generated(triage: Triage, effort: Effort) -> None:
    promise = triage.trial.promise
    cases = generated(promise, effort.cases, effort.seed)
    if promise.leeway_left:
        rng = Random(effort.seed)
        cases += [with_oddities(case, promise, rng) for case in cases[: effort.share(2)]]
    if promise.empty_case is not None:
        cases.insert(0, promise.empty_case)
    examine_all(triage, cases)


def _larger(triage: Triage, effort: Effort) -> str | None:
    promise = triage.trial.promise
    if promise.node_cap(13) < 13:
        if promise.settled_nodes:
            return "the variant's optimum can be settled only on small cases"
        return "the target handles only small networks"
    examine_all(triage, generated(promise, effort.share(10), effort.seed, max_nodes=40))
    return None


def _hard(triage: Triage, effort: Effort) -> str | None:
    promise = triage.trial.promise
    space = space_of(promise.problem)
    if space.hard is None or space.plain is None:
        return "the problem has no generator of hard cases"
    if max(promise.min_nodes, promise.min_destinations) > USUAL_EXTENT:
        return "hard cases of the target's sizes are too slow to solve exactly"
    hard = sample(drawn_by(space.hard, promise, USUAL_EXTENT), effort.share(10), effort.seed)
    plain = sample(drawn_by(space.plain, promise, USUAL_EXTENT), effort.share(30), effort.seed)
    # A fault that a small case shows is quicker to shrink.
    examine_all(triage, sorted([*hard, *plain], key=lambda case: case.size.m))
    return None


def _awkward_names(triage: Triage, effort: Effort) -> str | None:
    promise = triage.trial.promise
    if "numbered" in promise.assume:
        return "the target assumes numbered names"
    examine_all(triage, generated(promise, effort.share(4), effort.seed, awkward_names=True))
    return None


def real_networks(
    triage: Triage, effort: Effort, topologies: Sequence[str | Topology] = BACKBONES
) -> str | None:
    """Judge the target on loaded backbone networks."""
    each = effort.share(10 * len(topologies))
    promise, rng = triage.trial.promise, Random(effort.seed)
    if space_of(promise.problem).on_network is None:
        return "the problem is not about networks"
    examine_all(triage, real_cases(topologies, promise, rng, each=each))
    return None


def _answer(triage: Triage, case: Problem) -> Judgement | None:
    """The judgement on the target, or None if the case is not one for it or it blocks.

    A suite that builds on the answer cannot go on from a wrong one.
    """
    judgement = triage.examine(case) if triage.trial.promise.admits(case) else None
    if judgement is None or judgement.doubt in (SET_ASIDE, MAYBE_BLOCKED) or judgement.passed_over:
        return None
    if judgement.fault or (judgement.doubt and judgement.route is None):
        raise _Stop
    return judgement


def _step(triage: Triage, instance: Instance) -> tuple[Link, ...] | None:
    """The target's route. Where it has none to give, the oracle's keeps the scheme going."""
    route = (_answer(triage, instance) or oracles.solve(instance, seconds=ORACLE_SECONDS)).route
    return None if route is None else route.links


def _record(triage: Triage, results: Sequence[ClaimResult]) -> str | None:
    if all(result.verdict == "inconclusive" for result in results):
        return "no case exercised it within the target's limits"
    triage.report.claims += [result for result in results if result.verdict != "inconclusive"]
    return None


def _metamorphic(triage: Triage, effort: Effort) -> str | None:
    promise = triage.trial.promise
    if promise.is_claim:
        return _NO_ANSWERS
    if promise.is_online:
        return "a sequence of events has no one optimum"
    if not promise.is_exact:
        return "the target does not promise the optimum"
    if not (relations := metamorphic.relations_of(promise)):
        return "no relation is known to hold for the problem"

    @functools.cache
    def cost(case: Problem) -> float | None:
        if (judgement := _answer(triage, case)) is None:
            return None
        return judgement.route.cost if judgement.route else math.inf

    cases = generated(promise, effort.share(10), effort.seed, max_nodes=7)
    results = [metamorphic.check_relation(each, cost, cases, promise) for each in relations]
    return _record(triage, results)


def _online_scheme(triage: Triage, effort: Effort) -> str | None:
    promise = triage.trial.promise
    if promise.is_claim:
        return _NO_ANSWERS
    if promise.is_online:
        _press_policy(triage, effort)
        return None
    if promise.problem != Instance.kind:
        return "the scheme is for WRM"
    result = check_scheme(
        functools.partial(_step, triage),
        networks=promise.kinds,
        exact=promise.is_exact,
        seed=effort.seed,
        cases=effort.share(7),
        max_nodes=promise.max_nodes,
        max_destinations=promise.max_destinations,
        max_tree_nodes=promise.max_tree_nodes,
    )
    return _record(triage, [result])


def _press_policy(triage: Triage, effort: Effort) -> None:
    """Make sequences demanding in the policy's own states, which takes it deep into Phase 2."""
    promise = triage.trial.promise
    rng = Random(effort.seed)
    pressed = None
    for _ in range(effort.cases):
        pressed = pressed or Pressed.start(promise, rng)
        judgement = triage.examine(pressed.case) if promise.admits(pressed.case) else Judgement()
        if judgement.doubt == SKIPPED:
            return
        is_whole = not (judgement.fault or judgement.is_open)
        pressed = pressed.harder(judgement.course if is_whole else None, promise, rng)


SAVED_CASES = "saved cases"
SUITES: dict[str, Suite] = {
    "generated networks": _generated,
    "awkward names": _awkward_names,
    SAVED_CASES: _saved_cases,
    "larger networks": _larger,
    "hard cases": _hard,
    "real networks": real_networks,
    "metamorphic": _metamorphic,
    "on-line scheme": _online_scheme,
}


def run_suite(triage: Triage, name: str, suite: Suite, effort: Effort) -> SuiteResult:
    """Run one suite, and add its result to the report."""
    report, tally = triage.report, triage.report.tally
    cases, settled, faults = tally.cases, tally.settled, tally.faults.copy()
    rows, problems = len(report.claims), len(report.problems)
    triage.listener.stage(name)
    try:
        excuse, stopped = suite(triage, effort), False
    except _Stop:
        excuse, stopped = None, True
    result = SuiteResult(name, tally.cases - cases, "pass")
    failed = sorted({symptom.kind for symptom in tally.faults - faults})
    failed += [row.name for row in report.claims[rows:] if row.verdict == "fail"]
    if failed:
        result.verdict, result.message = "fail", ", ".join(failed)
    elif len(report.problems) > problems:
        result.verdict, result.message = "inconclusive", report.problems[-1]
    elif excuse or not (result.cases or stopped or triage.trial.skip_known_hangs):
        excuse = excuse or "no case is within the target's limits"
        result.verdict, result.message = "skipped", excuse
    elif stopped or tally.settled == settled:
        result.verdict, result.message = "inconclusive", "its cases could not be judged"
    report.suites.append(result)
    return result
