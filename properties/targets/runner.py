"""What all ways of calling a target have in common."""

import math
import time
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, Self

from wrm import options
from wrm.errors import InputError
from wrm.model import Problem
from wrm.oracles.allowance import Allowance
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.events import Event
from wrm.properties.targets.call_log import CallLog
from wrm.properties.targets.fault import Fault, Reply
from wrm.properties.targets.policies import playing_seconds
from wrm.properties.targets.replies import OUT_OF_MEMORY, lacks_memory
from wrm.text import count

DEFAULT_TIMEOUT, DEFAULT_MEMORY = float(options.TIMEOUT), options.MEMORY

LATE = "a timeout did not happen again on a second try"
HUNG = "the target hung on a case that it answered at once on a second try"
KEEPS_MEMORY = "the target keeps memory between calls, so it was started afresh when that ran out"

# A second try that takes under this share of the timeout shows that the first was not merely slow.
_AT_ONCE = 0.05
# This share of the timeout is for all of a claim's calls of the oracle on one case, or for all of
# a policy's decisions before the last that it is asked for.
_ALLOWED_SHARE = 0.5

#: Work that a runner may do while it waits for the target.
Meanwhile = Callable[[], object] | None


class AnswersOnSignal(InputError):
    """A program waits for SIGTERM, and no --stop-after was given. The run cannot go on."""


def is_timeout(reply: Reply) -> bool:
    """Whether the reply is the fault of not answering in time."""
    return isinstance(reply, Fault) and reply.kind == "timeout"


def is_slow(reply: Reply) -> bool:
    """Whether the reply is a fault that costs seconds each time that it shows."""
    return is_timeout(reply) or (isinstance(reply, Fault) and reply.key == OUT_OF_MEMORY.key)


def remarks(notes: Counter[str]) -> list[str]:
    """A runner's notes for a report: each said once, with how often it happened."""
    return [f"{note} ({count(times, 'time')})" for note, times in notes.items()]


class Runner(ABC):
    """Calls one target. Whatever the target does, a call returns a reply.

    `declared` is what the target says of itself. `branches` holds a number for each branch that
    traced calls have reached. `notes` counts the mishaps that a second try showed to be no fault
    of the case. No second try starts after `deadline`, which is on the monotonic clock.
    """

    #: Whether the target's process serves many calls, and `restart` gives a new one.
    can_forget = False

    def __init__(self, timeout: float, memory: int = DEFAULT_MEMORY) -> None:
        self.log = CallLog()
        self.timeout, self.memory = timeout, memory
        self.declared: dict[str, Any] = {}
        #: If the target is a claim, what it says in words, which may be nothing. Otherwise None.
        self.statement: str | None = None
        #: Whether the target is the class of an on-line policy.
        self.is_policy = False
        #: The seconds that one call of the oracle may take, if a claim makes one.
        self.oracle_seconds = math.inf
        self.branches: set[int] = set()
        self.notes: Counter[str] = Counter()
        self.deadline = math.inf
        #: The least that an answer has taken, which is about what any call costs. 0 if unknown.
        self.quickest = self._slowest = 0.0
        #: Whether the call in hand goes to a process that may hold something from earlier calls.
        self._reused = False

    @property
    def _allowance(self) -> Allowance:
        """The time after which a claim's oracle gives up, or a policy is asked no more."""
        return Allowance(each=self.oracle_seconds, left=_ALLOWED_SHARE * self.timeout)

    def _time_for(self, case: Problem) -> float:
        """The timeout. A policy has all of it for one decision, however many came before."""
        if self.statement is None and isinstance(case, EventSequence):
            return self.timeout + playing_seconds(case, self._allowance)
        return self.timeout

    def call(self, case: Problem, *, traced: bool = False, probe: bool = False) -> Reply:
        """The target's reply. A timeout has happened twice, the second time untraced.

        That was in a fresh process: on this case alone, or else after the same earlier calls.
        A `probe` gives up soon after the slowest answer so far would have come. That makes it
        cheap to try many cases that hang, and its timeout only a suspicion.
        """
        if probe:
            return self.measure(case, 0.05 + 3 * self._slowest, traced)[0]
        return self._confirmed(case, self.measure(case, traced=traced)[0])

    def measure(
        self, case: Problem, limit: float = math.inf, traced: bool = False
    ) -> tuple[Reply, float]:
        """The reply within `limit` and the timeout, and its seconds, without those of loading.

        A want of memory has happened in a fresh process.
        """
        self._prepare(traced)
        start = time.monotonic()
        reply = self._ask(case, min(limit, self._time_for(case)), traced)
        seconds = time.monotonic() - start
        self.log.add(case, finished=not is_slow(reply))
        if not isinstance(reply, Fault):
            self._slowest = max(self._slowest, seconds)
            self.quickest = min(self.quickest or seconds, seconds)
        elif self._reused and lacks_memory(reply) and self._may_retry:
            return self._afresh(case, limit)
        return reply, seconds

    def _afresh(self, case: Problem, limit: float = math.inf) -> tuple[Reply, float]:
        """Find out whether the case used up the memory, or the calls before it did."""
        self.restart()
        reply, seconds = self.measure(case, limit)
        if not (lacks_memory(reply) or is_timeout(reply)):
            self.notes[KEEPS_MEMORY] += 1
        return reply, seconds

    def _confirmed(self, case: Problem, reply: Reply) -> Reply:
        """The reply, but for a timeout that does not come again: then that of a second try."""
        if not (is_timeout(reply) and self._may_retry):
            return reply
        earlier = self.log.before(case)
        reply, seconds = self.measure(case)
        if is_timeout(reply):
            return reply
        if earlier and self.can_forget and self._may_retry:
            self.restart()
            self.play(earlier)
            again, _ = self.measure(case)
            if is_timeout(again):
                return again
        self.notes[HUNG if seconds < _AT_ONCE * self.timeout else LATE] += 1
        return reply

    def play(self, cases: Sequence[Problem]) -> None:
        """Call the target on each case, only for what that leaves behind in its process."""
        for case in cases:
            self.measure(case)

    @property
    def _may_retry(self) -> bool:
        return time.monotonic() < self.deadline

    def stopwatch(self, case: Problem, limit: float) -> float:
        """The seconds that one call takes; infinity if `limit` or the memory is not enough.

        Waiting for a core does not count, where the system says how long that was.
        """
        self._prepare(False)
        before, start = self._scheduled(), time.monotonic()
        reply = self._ask(case, limit, False)
        seconds, after = time.monotonic() - start, self._scheduled()
        self.log.add(case, finished=not is_slow(reply))
        if is_slow(reply):
            return math.inf
        if before is None or after is None:
            return seconds
        return min(seconds, max(after[0] - before[0], seconds - after[1] + before[1]))

    def _scheduled(self) -> tuple[float, float] | None:
        """The seconds that the target has run, and that it or this process has waited to."""
        return None

    def explore(
        self,
        cases: Sequence[Problem],
        traced: bool,
        probe: bool = False,
        meanwhile: Meanwhile = None,
    ) -> list[tuple[Reply, bool]]:
        """Calls on at least the first case: each reply, and whether a branch was new."""
        reached = len(self.branches)
        return [(self.call(cases[0], traced=traced, probe=probe), len(self.branches) > reached)]

    def advance(self, events: Sequence[Event], start: EventSequence | None = None) -> Reply:
        """Play more events on a policy, within the timeout. It starts afresh on a given network."""
        raise NotImplementedError

    def lines(self, case: Problem, seconds: float) -> tuple[Reply, frozenset[str]] | None:
        """One call's reply, and the target's lines that ran in it. None if they cannot be had."""
        return None

    def _prepare(self, traced: bool) -> None:  # noqa: B027
        """Do what must not count against the target's time."""

    @abstractmethod
    def _ask(self, case: Problem, seconds: float, traced: bool) -> Reply:
        """Call the target once."""

    def restart(self) -> None:  # noqa: B027
        """Have the next call start from nothing, where that can be done."""

    def rewind(self) -> None:
        """As `restart`, but perhaps by a quicker means that is less faithful."""
        self.restart()

    def close(self) -> None:  # noqa: B027
        """End every process that was started."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
