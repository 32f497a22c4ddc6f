"""Following one fault down to its smallest case.

A pursuit confirms the fault in a fresh process, has the shrinker make its case small, and then
tries to prove that no case with fewer links shows it. A fault that a fresh process does not show
is handed to `history.py`, and is called flaky only if that finds nothing. Faults that cost seconds
each time they show are pursued differently, in `hangs.py`.

To *repair* a case is to edit it until it keeps an assumption that it broke, such as being
connected. The assumptions that no repair could restore without losing the fault are its *needs*.

The invariants
--------------
- Every step showed a fault with the same key, and the last step is the best so far, so a pursuit
  may be stopped at any moment. The shrinker prefers fewer nodes, and the proof then fewer links.
- No call of the target starts after the deadline, but for those that confirm a history. So a
  pursuit overruns by about one timeout at most.
"""

import logging
import math
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace

from wrm.errors import InputError
from wrm.model import Problem
from wrm.properties import spaces
from wrm.properties.editing.traps import Trap
from wrm.properties.judging.copies import copies_would_break
from wrm.properties.judging.judge import SKIPPED, Judgement
from wrm.properties.judging.trial import Trial
from wrm.properties.pursuing.failure import Failure, fault_of
from wrm.properties.pursuing.history import Playback, find_history, shows_alone
from wrm.properties.pursuing.lost_policies import without_unplayed_events
from wrm.properties.shrinking import from_copies
from wrm.properties.shrinking.proof import MinimalityProof, Sighting, doubt
from wrm.properties.shrinking.shrinker import Shrinker, ShrinkTimeUp, answer, is_heavy
from wrm.properties.spaces.carrying import SLOW_ORACLE_EXTENT, Carrier
from wrm.properties.targets.runner import is_slow

# A fault is tried up to this many times in a fresh process, and is flaky if it fails to show once.
_REPEATS = 5
# A slow target gets this many tries, and more only within these seconds and before the deadline.
_LEAST_REPEATS = 2
_REPEATING_SECONDS = 1.5
#: The oracle's seconds on each large case on the way down.
STEP_ORACLE_SECONDS = 0.2
# The oracle's seconds on the last case, whose optimum the finding states.
_LAST_ORACLE_SECONDS = 2.0
# The share of the time in which a large case may be replaced by copies of a small trap.
_COPYING_SHARE = 0.3
# Of that time, the share for finding the small trap. The rest is for trying its copies.
_TRAP_FINDING_SHARE = 0.6
#: The share of the time left that the shrinker gets. The rest is for the proof.
DESCENT_SHARE = 0.8

_BROKEN_BOUND = ("bound", "bound")
#: What a finding says in place of a proof that its case is smallest.
NO_PROOF_IF_FLAKY = "not checked: a flaky fault may fail to show on any case"
_NO_PROOF_WITH_HISTORY = "not checked: the fault depends on what the process was given before"

_log = logging.getLogger(__name__)


class Pursuit:
    """The pursuit of a fault that shows at once, such as a wrong answer or an exception."""

    #: Whether each call that shows the fault takes seconds.
    _is_costly = False

    def __init__(self, trial: Trial, failure: Failure) -> None:
        #: The cases that showed the fault, the smallest last.
        self.steps: list[Failure] = []
        #: Failures with other keys that showed on the way.
        self.others: dict[tuple[str, str], Failure] = {}
        #: The assumptions that every step breaks.
        self.needs = trial.promise.broken_by(failure[0])
        #: The assumptions that a repair has failed to restore.
        self.unrepaired: set[str] = set()
        #: The calls that a fresh process must get first, if the fault depends on them.
        self.history: tuple[Problem, ...] | None = None
        self.flaky = False
        #: Whether no case with fewer links shows the fault, and how far that was checked.
        self.minimal = False
        self.smallest: str | None = None
        #: Whether the last descent was still going when its time ran out.
        self.cut_short = False
        self._trial = trial
        self._key = fault_of(failure).key
        self._carrier = Carrier()
        #: Whether one call may start however late it is, because none could be made otherwise.
        self._is_owed_a_call = False
        self._unused_seconds = 0.0
        self._step(*without_unplayed_events(failure))

    @property
    def case(self) -> Problem:
        """The smallest case so far."""
        return self.steps[-1][0]

    def examine(self) -> None:
        """Only find out whether the fault is flaky, and what it needs."""
        self.flaky = not self._reproduced(self.case)
        if not self._explained_by_history(shrink_cases=False):
            self.repair()

    def repair(self) -> None:
        """Restore each broken assumption that the fault allows. Those left are its `needs`."""
        shrinker = Shrinker(self.case, self._trial.promise, carrier=self._carrier)
        answer(shrinker.repair(), self._step_if_it_shows)
        self.unrepaired |= shrinker.unrepaired

    def shrink(self, seconds: float) -> None:
        """Make the case as small as can be in these seconds, and see if that can be proved."""
        end = time.monotonic() + seconds
        self._is_owed_a_call = seconds == 0
        with self._within(seconds):
            self._shrink(seconds)
        self._unused_seconds = end - time.monotonic()

    def resume_from(self, case: Problem) -> None:
        """Go on from a failing case of fewer links that the run met later, in the time unused."""
        self._is_owed_a_call = True
        with self._within(self._unused_seconds):
            if self._step_to_fewer_links(case) and not self._is_costly:
                self._descend(self._seconds_left / 2, max_links=case.size.m)
                self._prove(self._unused_seconds)

    # Time

    @contextmanager
    def _within(self, seconds: float) -> Iterator[None]:
        """Run a block until it ends or these seconds do."""
        runner = self._trial.runner
        outer = runner.deadline
        runner.deadline = min(outer, time.monotonic() + seconds)
        try:
            with suppress(ShrinkTimeUp):
                yield
        finally:
            runner.deadline = outer

    @property
    def _seconds_left(self) -> float:
        return self._trial.runner.deadline - time.monotonic()

    def _check_time(self) -> None:
        if self._seconds_left <= 0 and not self._is_owed_a_call:
            raise ShrinkTimeUp
        self._is_owed_a_call = False

    # Trying one case

    def _run(
        self, case: Problem, *, patient: bool = False, seconds: float = STEP_ORACLE_SECONDS
    ) -> Judgement:
        """Judge the target on a case. The oracle gets `seconds` if the case is large."""
        self._check_time()
        is_large = case.size.extent > SLOW_ORACLE_EXTENT
        affordable = max(self._seconds_left, STEP_ORACLE_SECONDS)
        limit = min(seconds, affordable) if is_large else affordable
        hurried = replace(
            self._trial, oracle_seconds=min(limit, self._trial.oracle_seconds), known={}
        )
        # A good solution, carried over from the last step, spares the oracle a proof.
        if is_large and (good := self._carrier.solution(case)):
            hurried.offer(good)
        return hurried.run(case, patient=patient)

    def _shows(self, case: Problem, judgement: Judgement) -> bool:
        """Whether a judgement has this fault. Any other is kept among the `others`."""
        fault = judgement.fault
        if fault is None:
            return False
        if fault.key == self._key:
            return True
        # Past the deadline a timeout gets no second try, so it is only a suspicion.
        if self._seconds_left > 0 or not is_slow(fault):
            self.others.setdefault(fault.key, (case, judgement))
            self._trial.skip_known_hangs |= is_slow(fault)
        return False

    def _step(self, case: Problem, judgement: Judgement) -> None:
        self.steps.append((case, judgement))
        self.needs &= self._trial.promise.broken_by(case)
        self.minimal = False
        self.smallest = None
        is_large = case.size.extent > SLOW_ORACLE_EXTENT
        self._carrier.good = judgement.best.route if judgement.best and is_large else None

    def _step_if_it_shows(self, case: Problem) -> bool:
        """Whether a case shows the fault. If so it is the next step."""
        judgement = self._run(case)
        if shows := self._shows(case, judgement):
            self._step(case, judgement)
        return shows

    def _reproduced(self, case: Problem) -> Judgement | None:
        """The judgement, if a fresh process shows the fault on this case time after time."""
        self._trial.runner.restart()
        enough = math.inf
        for done in range(1, _REPEATS + 1):
            judgement = self._run_until_settled(case)
            if judgement.fault is None or judgement.fault.key != self._key:
                return None
            enough = min(enough, time.monotonic() + _REPEATING_SECONDS)
            has_repeated_enough = done >= _LEAST_REPEATS and time.monotonic() >= enough
            if has_repeated_enough or self._seconds_left <= 0:
                break
        return judgement

    def _run_until_settled(self, case: Problem) -> Judgement:
        """The oracle's want of time must not be taken for the target's flakiness."""
        judgement = self._run(case, patient=True)
        if judgement.fault is None and judgement.is_open:
            judgement = self._run(case, patient=True, seconds=math.inf)
            if judgement.is_open:
                self._check_time()
        return judgement

    def _step_if_reproduced(self, case: Problem) -> bool:
        """As `_step_if_it_shows`, for a case that must show the fault in a fresh process."""
        if judgement := self._reproduced(case):
            self._step(case, judgement)
        return judgement is not None

    # Faults that depend on earlier calls

    def _explained_by_history(self, *, shrink_cases: bool) -> bool:
        """Whether the fault needs the calls before it. If so they are now its `history`."""
        runner = self._trial.runner
        if not runner.can_forget:
            playback = self._history_in_a_worker(shrink_cases)
        elif self.flaky:
            playback = find_history(self._trial, self.steps[0], shrink_cases=shrink_cases)
        else:
            return False
        if playback is not None:
            self._settle_on(playback)
        return playback is not None

    def _history_in_a_worker(self, shrink_cases: bool) -> Playback | None:
        """A function that runs in pytest's own process cannot start afresh, but a worker can."""
        setup = self._trial.setup
        contained = setup.contained(self._trial.promise) if setup else None
        if contained is None or not fault_of(self.steps[-1]).earlier:
            return None
        with suppress(InputError), contained.open() as worker:
            if not self.flaky and shows_alone(worker, self.steps[-1]):
                return None
            worker.runner.deadline = self._trial.runner.deadline
            return find_history(worker, self.steps[0], shrink_cases=shrink_cases)
        return None

    def _settle_on(self, playback: Playback) -> None:
        self._step(*without_unplayed_events(playback.failure))
        self.history = playback.history
        self.flaky = False
        self.cut_short = playback.cut_short
        # A repair of one case may fail only because the case no longer matches the others.
        self.needs = frozenset()
        self.smallest = _NO_PROOF_WITH_HISTORY

    # Shrinking

    def _shrink(self, seconds: float) -> None:
        # The time may run out before the first descent, which says otherwise if it ends.
        self.cut_short = True
        # A large case is slow to try again, so only what it shrinks to is.
        if self.case.size.extent <= SLOW_ORACLE_EXTENT:
            self.flaky = not self._reproduced(self.case)
        elif self._key == _BROKEN_BOUND:
            with self._within(_COPYING_SHARE * seconds):
                self._replace_by_copies_of_a_trap()
        was_flaky = self.flaky
        if was_flaky and self._explained_by_history(shrink_cases=True):
            return
        self._descend(DESCENT_SHARE * self._seconds_left)
        # The descent used one process, so it may have slipped to a case that needs those before.
        if not was_flaky and self._explained_by_history(shrink_cases=True):
            return
        self._try_in_pieces()
        self._settle_the_optimum()
        self._prove(seconds)

    def _replace_by_copies_of_a_trap(self) -> None:
        """Replace a large case with a high cost by the fewest copies of one of its traps."""
        promise = self._trial.promise
        whole = _trap_in(self.steps[-1][1])
        bound = promise.bounds.get(self.case.directed)
        # Where any gap is a fault, one trap is enough, and the descent finds that itself.
        if whole is None or bound is None or bound.is_exact:
            return

        def enough(unit: Trap, number: int) -> bool:
            return copies_would_break(bound, unit, number)

        def measure(part: Problem, carrier: Carrier) -> Trap | None:
            self._carrier = carrier
            return _trap_in(self._run(part))

        own_carrier = self._carrier
        domain = promise.assuming(promise.kept_by(whole.case))
        seconds = _TRAP_FINDING_SHARE * self._seconds_left
        try:
            offers = from_copies.copies_of_a_trap(whole, measure, enough, domain, seconds)
            for case, carrier in offers:
                self._carrier = carrier
                if self._step_if_it_shows(case):
                    _log.debug("copies of one trap: the size is now %s", spaces.size(case))
                    own_carrier.good = carrier.good
                    return
        finally:
            self._carrier = own_carrier

    def _descend(self, seconds: float, max_links: float = math.inf) -> None:
        """Run the shrinker, and see that a fresh process shows the fault on what it leaves."""

        def keeps(case: Problem) -> bool:
            return case.size.m <= max_links and self._step_if_it_shows(case)

        # It is set beforehand, because Ctrl-C cuts a descent short too.
        self.cut_short = True
        promise = self._trial.promise
        shrinker = Shrinker(self.case, promise, within_assumptions=True, carrier=self._carrier)
        self.cut_short = not shrinker.run(keeps, seconds, costly=self._is_costly)
        self.unrepaired |= shrinker.unrepaired
        is_unconfirmed = len(self.steps) > 1 or self.case.size.extent > SLOW_ORACLE_EXTENT
        if is_unconfirmed and not self.flaky:
            self.flaky = not self._reproduced(self.case)

    def _try_in_pieces(self) -> None:
        """Cut the links that only hold a refutation together, if the claim does not ask for them.

        As for any case that breaks more assumptions, the fault must stay when it is repaired.
        """
        promise = self._trial.promise
        is_held_together = "connected" not in promise.assume | self.needs
        if self.flaky or fault_of(self.steps[-1]).kind != "refuted" or not is_held_together:
            return
        shrinker = Shrinker(self.case, promise.assuming(promise.kept_by(self.case) - {"connected"}))
        ended = answer(shrinker.descend(), lambda case: self._shows(case, self._run(case)))
        self.cut_short |= not ended
        pieces = shrinker.best
        if pieces.size.m < self.case.size.m and self._step_to_fewer_links(pieces):
            self._descend(self._seconds_left / 2, max_links=pieces.size.m)

    def _settle_the_optimum(self) -> None:
        """Give the oracle more time on the last case, if it had too little."""
        case, judgement = self.steps[-1]
        is_unsettled = judgement.best is not None and not judgement.best.optimal
        if is_unsettled and self._seconds_left > 2 * STEP_ORACLE_SECONDS:
            settled = self._run(case, seconds=min(self._seconds_left / 2, _LAST_ORACLE_SECONDS))
            if self._shows(case, settled):
                self._step(case, settled)

    # Proving that the case is smallest

    def _prove(self, seconds: float) -> None:
        """Take cases of fewer links, from the steps or from a sweep, until none can be found."""
        while not self.flaky:
            if not self._steps_back_to_fewer_links() and not self._sweep_finds_smaller(seconds):
                return
            # What has fewer links must stay, though the shrinker would rather have fewer nodes.
            self._descend(self._seconds_left / 2, max_links=self.case.size.m)
        self.smallest = NO_PROOF_IF_FLAKY

    def _steps_back_to_fewer_links(self) -> bool:
        """The shrinker puts nodes before links, so an earlier step may have had fewer links."""
        # Large weights may show another fault that only looks the same, such as an overflow.
        alike = [case for case, _ in self.steps if is_heavy(self.case) or not is_heavy(case)]
        fewest = min(alike, key=lambda case: case.size.m)
        return fewest.size.m < self.case.size.m and self._step_to_fewer_links(fewest)

    def _sweep_finds_smaller(self, seconds: float) -> bool:
        """Try every case with fewer links. If none shows the fault, note what that proves."""
        proof = MinimalityProof(
            self.case,
            self._trial.promise,
            self.needs,
            self._sightings,
            self._step_if_reproduced,
            self._trial.runner.deadline,
        )
        proof.order_sensitive = self._is_costly
        proof.repairs = None if self._is_costly else self._outlasts_repair
        result = proof.run(seconds)
        _log.debug("the sweep of cases with fewer links: %s", result.text)
        if result.smaller is None and self.smallest is None:
            self.minimal = result.minimal
            self.smallest = result.text
        return result.smaller is not None

    def _step_to_fewer_links(self, case: Problem) -> bool:
        """Adopt a case of fewer links that once showed the fault, or else say why not."""
        also_broken = self._trial.promise.broken_by(case) - self.needs - {"numbered"}
        self.minimal = False
        self.smallest = doubt(case, also_broken) if also_broken else None
        if also_broken and (self._is_costly or not self._outlasts_repair(case)):
            return False
        if self._is_costly:
            # The case has been waited for already, as the first one was.
            self._step(case, self.steps[0][1])
        elif not self._step_if_reproduced(case):
            self.smallest = doubt(case)
        return self.case is case

    def _outlasts_repair(self, case: Problem) -> bool:
        """Whether the fault stays when this case is repaired until it breaks only the `needs`.

        If not, it may be another fault that only looks the same. No step is taken.
        """
        shrinker = Shrinker(case, self._trial.promise)
        answer(shrinker.repair(), lambda each: self._shows(each, self._run(each)))
        return self._trial.promise.broken_by(shrinker.best) <= self.needs

    def _sightings(self, cases: Sequence[Problem]) -> list[Sighting]:
        """What came of trying at least the first of some cases."""
        judged = zip(cases, self._trial.explore(cases, False), strict=False)
        return [self._sighting(case, judgement) for case, (judgement, _) in judged]

    def _sighting(self, case: Problem, judgement: Judgement) -> Sighting:
        if self._shows(case, judgement):
            return Sighting.SHOWS
        if judgement.doubt == SKIPPED or (judgement.fault and is_slow(judgement.fault)):
            return Sighting.STUCK
        return Sighting.OPEN if judgement.is_open else Sighting.CLEAR


def _trap_in(judgement: Judgement) -> Trap | None:
    """The target's solution beside the oracle's, if there are both."""
    if judgement.route is None or judgement.best is None or judgement.best.route is None:
        return None
    return Trap(judgement.route, judgement.best.route)
