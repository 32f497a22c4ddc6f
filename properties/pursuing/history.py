"""Finding the earlier calls that a fault needs.

A target may keep something between calls, such as a cache or a lock. Its fault then shows only
after certain other cases, and the case on which it showed proves nothing alone. The fault's
*history* is the list of those cases. It is found in three steps:

1. The calls that the process had been given are played again, and cut down by delta debugging.
2. Random tiny cases are played until the fault shows again. A cache's fault needs two cases that
   are alike, and shrinking one case at a time could not keep them so.
3. Each case is shrunk while the others are held.

The invariants
--------------
- Every try starts from a process that has made no call, so no try can colour another.
- Tries may use a rewound process, and may take a slow call for a hang. But the result has shown
  the fault in a process that was really new, and with the whole timeout.
- Only that confirmation may start after the runner's deadline.
"""

import contextlib
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from random import Random
from typing import NamedTuple

from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.judging.judge import Judgement
from wrm.properties.judging.trial import Trial
from wrm.properties.pursuing.failure import Failure, fault_of
from wrm.properties.shrinking.sequences import drop_items
from wrm.properties.shrinking.shrinker import ShrinkTimeUp, shrink
from wrm.properties.targets.fault import Fault
from wrm.properties.targets.runner import is_slow

# A history must show the fault this many times running, or chance might be the cause.
_REPEATS = 10
# Of those, this many are made however slow they are; the rest, within these seconds.
_LEAST_REPEATS = 2
_REPEATING_SECONDS = 1.5
# The extents at which the fault is looked for afresh, and the random cases played at each.
_TINY_EXTENTS = range(2, 7)
_TINY_CASES = 40
# A call is suspected of hanging after these seconds, beyond so many times what it takes alone.
_SUSPECT_SECONDS = 0.1
_SUSPECT_FACTOR = 3
# A case that hung, and that a fresh process answers within these seconds, does not hang alone.
_ALONE_SECONDS = 1.0


class Playback(NamedTuple):
    """Calls for a fresh process, and the judgement on the last of them."""

    calls: list[Problem]
    judgement: Judgement
    #: Whether the time ran out while the calls were still being shrunk.
    cut_short: bool = False

    @property
    def history(self) -> tuple[Problem, ...]:
        """The calls before the one that fails."""
        return tuple(self.calls[:-1])

    @property
    def failure(self) -> Failure:
        """The call that fails."""
        return self.calls[-1], self.judgement


def shows_alone(trial: Trial, failure: Failure) -> bool:
    """Whether a fault shows on its case, as the first call of a trial that has just been opened."""
    case, _ = failure
    fault = fault_of(failure)
    if is_slow(fault):
        return trial.attempt(case, _ALONE_SECONDS) is None
    again = trial.run(case).fault
    return again is not None and again.key == fault.key


def find_history(
    trial: Trial, failure: Failure, *, shrink_cases: bool, confirmed: bool = False
) -> Playback | None:
    """The fewest calls after which a fresh process shows a fault, or None if it is flaky.

    Without `shrink_cases`, calls are only left out. If the fault is `confirmed`, a fresh process
    has shown it after its earlier calls already.
    """
    try:
        return _HistoryShrinker(trial, failure).run(shrink_cases, confirmed)
    finally:
        trial.runner.restart()


class _HistoryShrinker:
    def __init__(self, trial: Trial, failure: Failure) -> None:
        case, judgement = failure
        self._trial = trial.patient()
        self._fault = fault_of(failure)
        # Under pytest, one process may have served tests with other domains.
        earlier = filter(trial.promise.for_given_cases().admits, self._fault.earlier)
        self._best = Playback([*earlier, case], judgement)
        self._start_afresh: Callable[[], None] = trial.runner.rewind
        #: For a hang, the seconds after which a call counts as hanging.
        self._wait = math.inf

    def run(self, shrink_cases: bool, is_confirmed: bool) -> Playback | None:
        original = self._best if is_confirmed else self._confirmed(self._best.calls)
        if original is None:
            return None
        milestones = []
        with contextlib.suppress(ShrinkTimeUp):
            self._choose_how_to_try()
            self._drop_calls()
            if not self._repeats():
                return None
            milestones.append(self._best)
            if shrink_cases:
                self._look_among_tiny_cases()
                self._shrink_each_case()
        cut_short = time.monotonic() >= self._trial.runner.deadline
        if self._best not in milestones:
            milestones.append(self._best)
        return self._last_confirmed(original, milestones)._replace(cut_short=cut_short)

    def _last_confirmed(self, original: Playback, milestones: list[Playback]) -> Playback:
        for playback in reversed(milestones):
            if playback.calls == original.calls:
                break
            if confirmed := self._confirmed(playback.calls):
                return confirmed
        return original

    def _confirmed(self, calls: Sequence[Problem]) -> Playback | None:
        """The calls, if the last shows the fault in a new process and with the whole timeout."""
        *history, case = calls
        self._trial.runner.restart()
        self._trial.play(history)
        if is_slow(self._fault):
            reply, _ = self._trial.measure(case)
            judgement = Judgement()
            if isinstance(reply, Fault) and is_slow(reply):
                fault = replace(fault_of(self._best.failure), reached=reply.reached)
                judgement = self._best.judgement._replace(fault=fault)
        else:
            judgement = self._trial.run(case)
        return Playback(list(calls), judgement) if self._shows(judgement) else None

    def _shows(self, judgement: Judgement) -> bool:
        return judgement.fault is not None and judgement.fault.key == self._fault.key

    def _choose_how_to_try(self) -> None:
        """Settle how long to wait for a hang, and whether a rewound process will do."""
        if is_slow(self._fault):
            self._check_time()
            self._start_afresh()
            _, seconds = self._trial.measure(self._best.calls[-1])
            self._wait = _SUSPECT_SECONDS + _SUSPECT_FACTOR * seconds
        if not self._keeps(self._best.calls):
            self._start_afresh = self._trial.runner.restart

    def _check_time(self) -> None:
        if time.monotonic() >= self._trial.runner.deadline:
            raise ShrinkTimeUp

    def _judge(self, case: Problem) -> Judgement:
        self._check_time()
        if is_slow(self._fault):
            return self._trial.attempt(case, self._wait) or self._best.judgement
        return self._trial.run(case)

    def _keeps(self, calls: list[Problem]) -> bool:
        """Whether the last of some calls shows the fault. If so they are the best so far."""
        *history, case = calls
        self._check_time()
        self._start_afresh()
        for earlier in history:
            self._check_time()
            reply, _ = self._trial.measure(earlier, self._wait)
            if is_slow(reply):
                return False
        judgement = self._judge(case)
        if not self._shows(judgement):
            return False
        self._best = Playback(calls, judgement)
        return True

    def _drop_calls(self) -> None:
        *history, case = self._best.calls
        drop_items(history, lambda fewer: self._keeps([*fewer, case]))

    def _repeats(self) -> bool:
        enough = time.monotonic() + _REPEATING_SECONDS
        for done in range(_REPEATS):
            if done >= _LEAST_REPEATS and time.monotonic() >= enough:
                break
            if not self._keeps(self._best.calls):
                return False
        return True

    def _look_among_tiny_cases(self) -> None:
        """Replace the best calls by random tiny ones, if some show the fault too."""
        held = self._best
        largest = max(case.size.extent for case in held.calls)
        rng = Random(0)
        for extent in _TINY_EXTENTS:
            if extent >= largest or not held.history:
                return
            calls = self._play_until_it_shows(extent, rng)
            if calls and self._keeps(calls):
                self._drop_calls()
                if len(self._best.calls) <= len(held.calls):
                    return
                self._best = held

    def _play_until_it_shows(self, extent: int, rng: Random) -> list[Problem] | None:
        domain = self._trial.promise
        calls = []
        self._start_afresh()
        for _ in range(_TINY_CASES):
            case = spaces.fit(spaces.fresh(domain, extent, rng), domain, extent, rng)
            if domain.admits(case):
                calls.append(case)
                if self._shows(self._judge(case)):
                    return calls
        return None

    def _shrink_each_case(self) -> None:
        before = None
        while before != self._best.calls:
            before = self._best.calls
            # The case that fails comes first, since it is the one that is drawn and saved.
            for index in reversed(range(len(before))):
                self._check_time()
                seconds_left = self._trial.runner.deadline - time.monotonic()
                case = self._best.calls[index]
                keeps = partial(self._keeps_in_place_of, index)
                shrink(case, keeps, self._trial.promise, seconds_left / (index + 1), costly=True)
            if len(before) == 1 or is_slow(self._fault):
                return

    def _keeps_in_place_of(self, index: int, case: Problem) -> bool:
        calls = list(self._best.calls)
        calls[index] = case
        return self._keeps(calls)
