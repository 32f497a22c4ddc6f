"""Pursuing a fault that costs seconds each time it shows: a timeout, or a want of memory.

To wait out the timeout at each step would allow two or three steps. So the case is first shrunk on
*suspicion*: a call that is merely far slower than usual counts as a hang. Only a few of the cases
that this leaves are then waited for in full, the smallest first.

A step of a `HangPursuit` has always been waited for in full. A suspect is never reported.
"""

import heapq
import math
from collections.abc import Sequence
from dataclasses import replace

from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.judging.judge import Judgement
from wrm.properties.judging.trial import Trial
from wrm.properties.pursuing.failure import Failure, fault_of
from wrm.properties.pursuing.history import find_history
from wrm.properties.pursuing.pursuit import (
    DESCENT_SHARE,
    NO_PROOF_IF_FLAKY,
    STEP_ORACLE_SECONDS,
    Pursuit,
)
from wrm.properties.shrinking import from_twins
from wrm.properties.shrinking.proof import Sighting
from wrm.properties.targets.fault import Fault
from wrm.properties.targets.runner import is_slow

# A case is suspected of hanging after these seconds, beyond so many times what the simplest takes.
_SUSPECT_SECONDS = 0.1
_SUSPECT_FACTOR = 3
# The simplest case is timed for at most these seconds.
_SIMPLEST_SECONDS = 1
# A busy machine makes false suspects. The wait is then multiplied by each of these in turn.
_PATIENCES = (1, 4, 16)
# A suspect of no more than this extent is too small for exponential time to be its cause.
_TINY_EXTENT = 8
# The share of the time for a first descent, which shows whether the suspects become tiny.
_FIRST_DESCENT_SHARE = 0.3
# The share of the time for growing a slow case on few nodes, if they do not.
_GROWING_SHARE = 0.3


def pursuit_of(trial: Trial, failure: Failure) -> Pursuit:
    """The kind of pursuit that suits a failure. It has not called the target yet."""
    kind = HangPursuit if is_slow(fault_of(failure)) else Pursuit
    return kind(trial, failure)


class HangPursuit(Pursuit):
    """From its start, the trial waits only briefly for further cases that look like this hang."""

    _is_costly = True

    def __init__(self, trial: Trial, failure: Failure) -> None:
        super().__init__(trial, failure)
        trial.skip_known_hangs = True

    def examine(self) -> None:
        if not self._explained_by_history(shrink_cases=False):
            suspicion = _Suspicion(self._trial, self.steps[0], patience=1)
            suspicion.repair()
            self.needs = suspicion.needs
            self.unrepaired = suspicion.unrepaired

    def _explained_by_history(self, *, shrink_cases: bool) -> bool:
        if not self._trial.runner.can_forget:
            return super()._explained_by_history(shrink_cases=shrink_cases)
        # The runner has tried the case alone, and names earlier calls only if the hang needs them.
        failure = self.steps[0]
        if not fault_of(failure).earlier:
            return False
        playback = find_history(self._trial, failure, shrink_cases=shrink_cases, confirmed=True)
        if playback is not None:
            self._settle_on(playback)
        return playback is not None

    def _reproduced(self, case: Problem) -> Judgement | None:
        """The case has been suspected already, so one more call is enough."""
        self._trial.runner.restart()
        self._check_time()
        reply, _ = self._trial.measure(case)
        if isinstance(reply, Fault) and reply.key == self._key:
            return self.steps[0][1]._replace(fault=reply)
        return None

    def _shrink(self, seconds: float) -> None:
        if self._explained_by_history(shrink_cases=True):
            return
        for patience in _PATIENCES:
            if self._shrinks_on_suspicion(patience):
                break
        if len(self.steps) == 1:
            self.flaky = not self._reproduced(self.case)
        if self.flaky:
            self.smallest = NO_PROOF_IF_FLAKY

    def _shrinks_on_suspicion(self, patience: float) -> bool:
        """Adopt the smallest suspect that does hang. False if a longer wait might do better."""
        suspicion = _Suspicion(self._trial, self.steps[-1], patience)
        grown = suspicion.search()
        self.others = suspicion.others | self.others
        self.unrepaired |= suspicion.unrepaired
        self.cut_short = suspicion.cut_short
        for case in heapq.merge(suspicion.few_suspects(), grown, key=spaces.size):
            if self._step_if_reproduced(case):
                break
        if self.case is suspicion.case:
            self.needs = suspicion.needs
            self.minimal = suspicion.minimal
            self.smallest = suspicion.smallest
            return True
        return self.case in grown


class _Suspicion(Pursuit):
    """The pursuit of a hang in which a case that is merely slow counts as hanging."""

    _is_costly = True

    def __init__(self, trial: Trial, failure: Failure, patience: float) -> None:
        super().__init__(trial, failure)
        self._patience = patience
        self._wait: float | None = None

    def search(self) -> list[Problem]:
        """Shrink and prove, unless twins make a case slow: then return cases grown from those."""
        seconds = self._seconds_left
        with self._within(DESCENT_SHARE * seconds):
            self._descend(_FIRST_DESCENT_SHARE * seconds)
            if self.case.size.extent > _TINY_EXTENT:
                grown = self._grow_from_twins(min(_GROWING_SHARE * seconds, self._seconds_left))
                if grown:
                    return grown
            self._descend(DESCENT_SHARE * self._seconds_left)
            self._prove(seconds)
        return []

    def few_suspects(self) -> list[Problem]:
        """The last step, and those 1, 3, 7… before it, since the last few may be false."""
        latest_first = [case for case, _ in reversed(self.steps[1:])]
        doublings = len(latest_first).bit_length()
        return [latest_first[2**doubling - 1] for doubling in range(doublings)]

    def _grow_from_twins(self, seconds: float) -> list[Problem]:
        """Cases that should outlast the timeout, and are smaller than the one that did."""
        promise = self._trial.promise
        domain = promise.assuming({"numbered", *promise.kept_by(self.case)})
        if len(domain.kinds) > 1:
            domain = replace(domain, networks="directed" if self.case.directed else "undirected")
        timeout = self._trial.runner.timeout
        grown = from_twins.twins_of_a_node(self._trial.stopwatch, domain, timeout, seconds)
        first_size = spaces.size(self.steps[0][0])
        return [case for case in grown if spaces.size(case) < first_size]

    def _run(
        self, case: Problem, *, patient: bool = False, seconds: float = STEP_ORACLE_SECONDS
    ) -> Judgement:
        self._check_time()
        if self._wait is None:
            self._wait = self._patience * self._suspicious_seconds()
            self._check_time()
        return self._trial.attempt(case, self._wait) or self.steps[0][1]

    def _suspicious_seconds(self) -> float:
        # Each suspect ends the process, so what counts is the first call of a new one.
        runner = self._trial.runner
        runner.restart()
        simplest = spaces.simplest(self._trial.promise)
        usual = self._trial.stopwatch(simplest, min(_SIMPLEST_SECONDS, runner.timeout))
        if usual == math.inf:
            return _SUSPECT_SECONDS
        return _SUSPECT_SECONDS + _SUSPECT_FACTOR * usual

    def _reproduced(self, case: Problem) -> Judgement | None:
        return self.steps[0][1]

    def _sightings(self, cases: Sequence[Problem]) -> list[Sighting]:
        return [self._sighting(cases[0], self._run(cases[0]))]
