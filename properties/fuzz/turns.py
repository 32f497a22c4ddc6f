"""The tactics of one search as they run: whose turn it is, and what it proposes.

The search opens with small random cases alone. They need nothing loaded, so a shallow fault is
found at once. Without a clock, a target that seems exact soon gets hard cases instead. After that
opening the scheduler deals the turns, by shares that depend on whether the target seems exact.

Invariant: every batch has passed the doorkeeper, since no tactic's generator is held unscreened.
"""

from collections.abc import Collection

from wrm.properties.fuzz import tactics, tuning
from wrm.properties.fuzz.admission import Doorkeeper
from wrm.properties.fuzz.proposals import Batch, Scores
from wrm.properties.fuzz.schedule import Scheduler
from wrm.properties.fuzz.state import SearchState
from wrm.properties.fuzz.tactics import Tactic


class RunningTactic:
    """A tactic's generator, and what waits to be sent to it."""

    def __init__(self, tactic: Tactic, state: SearchState, doorkeeper: Doorkeeper) -> None:
        self.tactic = tactic
        self._proposals = doorkeeper.screen(tactic.propose(state))
        # This is None until the generator has started.
        self._scores: Scores | None = None
        self._made_ahead: Batch | None = None

    def propose(self) -> Batch:
        """The next batch. It is empty if the tactic has nothing to try, or has ended."""
        batch = self._made_ahead or self._resume()
        self._made_ahead = None
        return batch

    def tell(self, scores: Scores) -> None:
        """Keep what came of the last batch, for when the next is asked for."""
        self._scores = scores

    def work_ahead(self) -> None:
        """Make the next batch now, unless that has been done."""
        if self._made_ahead is None:
            self._made_ahead = self._resume()

    def _resume(self) -> Batch:
        scores = self._scores
        self._scores = []
        try:
            return next(self._proposals) if scores is None else self._proposals.send(scores)
        except StopIteration:
            return []


class Turns:
    """Deals the turns among all tactics but those named in `without`."""

    def __init__(
        self, state: SearchState, doorkeeper: Doorkeeper, without: Collection[str]
    ) -> None:
        self._state = state
        chosen = [each for each in tactics.all_but(without) if each.suits(state.promise)]
        self._running = {each.name: RunningTactic(each, state, doorkeeper) for each in chosen}
        self._shared_for = self._outlook()
        half_life = tuning.HALF_LIFE_SECONDS if state.timed else tuning.HALF_LIFE_CASES
        self.scheduler = Scheduler(self._shares(), half_life)

    def opener(self) -> RunningTactic | None:
        """The tactic that has every turn of the opening, or None once that is over."""
        state = self._state
        proposed = state.tried + state.repeats
        if proposed >= tuning.OPENING_CASES:
            return None
        if state.timed and state.seconds >= tuning.OPENING_SECONDS:
            return None
        # A timed opening is over in a moment, but a budget of cases should not go on easy ones.
        if state.seems_exact and not state.timed and proposed >= tuning.SMALL_OPENING_IF_EXACT:
            return self._hard_opener(proposed) if proposed < tuning.OPENING_CASES_IF_EXACT else None
        return self._running.get(tactics.OPENER.name)

    def _hard_opener(self, proposed: int) -> RunningTactic | None:
        """The tactics that seek hard cases, one after the other."""
        seeking = [each for each in self._running.values() if each.tactic.seeks_hard_cases]
        able = [each for each in seeking if each.tactic.applies(self._state.promise)]
        return able[proposed % len(able)] if able else None

    def scheduled(self) -> RunningTactic:
        """The tactic that the scheduler chooses."""
        if self._shared_for != self._outlook():
            self._shared_for = self._outlook()
            self.scheduler.reshare(self._shares())
        return self._running[self.scheduler.choose()]

    def _outlook(self) -> tuple[bool, bool]:
        """All that the shares depend on."""
        return self._state.seems_exact, self._state.scorer.has_compared

    def _shares(self) -> dict[str, float]:
        """A tactic that waits for a comparison has none until then, not even an empty turn."""
        state = self._state
        return {
            name: _share_of_effort(each.tactic, state)
            for name, each in self._running.items()
            if state.scorer.has_compared or each.tactic.cue is not tactics.Cue.COMPARISON
        }


def _share_of_effort(tactic: Tactic, state: SearchState) -> float:
    share = tactic.share
    if state.seems_exact and tactic.share_if_exact is not None:
        share = tactic.share_if_exact
    domain = state.promise
    allows_only_small_cases = domain.max_nodes is not None and domain.max_nodes <= tuning.SMALL
    # A tactic that enlarges traps can do little when the target takes only small cases.
    if tactic.enlarges_traps and allows_only_small_cases:
        return share * tuning.SHARE_WITHOUT_ROOM
    return share
