"""What a worker's search knows, which is all that its tactics may look at.

Tactics never call each other. They meet here, mostly through the pool. The search keeps the fields
up to date, and tactics read them.

Invariant: unless the search is `timed`, no method's result depends on a clock. Effort is then
estimated from the sizes of cases, so that a seed repeats the search.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from random import Random
from typing import Any, NamedTuple, TypeVar

from wrm.model import Problem
from wrm.properties.cases.domain import Domain
from wrm.properties.fuzz import tuning
from wrm.properties.fuzz.pace import Pace, links_for_price
from wrm.properties.fuzz.pool import Pool
from wrm.properties.fuzz.proposals import Proposals, Purpose
from wrm.properties.fuzz.scores import COST, Goal, Score
from wrm.properties.fuzz.scoring import Scorer
from wrm.properties.judging.promise import Promise

_T = TypeVar("_T")


class Moment(NamedTuple):
    """A point in a search: the cases tried and the seconds spent until then."""

    cases: int
    seconds: float


@dataclass
class SearchState:
    """One worker's knowledge of its target, and of its own search so far."""

    promise: Promise
    #: The promise's domain, with each assumption added that a finding so far needs broken. Cases
    #: made within it do not run into those findings again, so other faults can show.
    within_assumptions: Domain
    rng: Random
    #: Whether effort is measured by the clock.
    timed: bool
    #: The seconds after which a call of the target is a fault.
    timeout: float
    #: This worker's number from 0, and how many workers there are.
    worker: int = 0
    workers: int = 1
    #: Whether the search may start from known hard cases and real networks.
    curated: bool = True
    #: Whether those include the built-in corpus.
    built_in: bool = True
    pool: Pool = field(default_factory=Pool)
    pace: Pace = field(default_factory=Pace)
    #: The last large case for which the target had too little time, until it is looked into.
    overrun: Problem | None = None
    #: The cases that the target has been given, not counting probes.
    tried: int = 0
    #: The cases that were proposed again, and not given to it.
    repeats: int = 0
    #: The seconds of search. The time between rounds is left out.
    seconds: float = 0.0
    #: When a case last reached a new branch of the target.
    last_new_branch: Moment = field(default=Moment(0, 0.0))
    #: The names of the scores whose limits are known to be broken.
    failed_scores: set[str | None] = field(default_factory=set)
    #: The name of the score on which the running tactic climbs. See `focus`.
    focus: str = COST
    _shared: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def scorer(self) -> Scorer:
        """What scores this search's cases, and knows the names of those scores."""
        return Scorer(self.promise)

    @property
    def refuted(self) -> bool:
        """Whether the score in focus has passed its limit, so that climbing has no point."""
        return self.focus in self.failed_scores

    def best(self, goal: Goal) -> list[Score]:
        """The pool's best cases for a goal, by the score in focus."""
        return self.pool.best(goal, self.focus)

    def shared(self, make: Callable[["SearchState"], _T]) -> _T:
        """The one `make(self)` of the score in focus, for tactics that work on the same data."""
        key = (make, self.focus)
        if key not in self._shared:
            self._shared[key] = make(self)
        made: _T = self._shared[key]
        return made

    @property
    def cases_since_new_branch(self) -> int:
        """For how long coverage has stood still."""
        return self.tried - self.last_new_branch.cases

    @property
    def seems_exact(self) -> bool:
        """Whether the target has been optimal on every case, and has promised no mere ratio.

        A strong heuristic is optimal on most cases too, but its ratio says that others exist. A
        target that is scored by comparisons has no optimum to meet, nor has a sequence of events.
        """
        promise = self.promise
        has_ratio = any(not bound.is_exact for bound in promise.bounds.values())
        has_no_optimum = self.scorer.has_compared or promise.is_online
        return not (has_ratio or has_no_optimum or self.pool.has_slope)

    def rest(self, cases: int) -> Proposals:
        """For `yield from`: propose nothing while other tactics try so many cases."""
        until = self.tried + cases
        while self.tried < until:
            yield []

    def batch_size(self, most: int) -> int:
        """How many small cases to propose at once: `most`, or fewer if the target is slow."""
        if not self.timed and self.seems_exact:
            return min(most, tuning.BATCH_IF_EXACT if self.tried else tuning.SMALL_OPENING_IF_EXACT)
        if not self.timed or not self.pace.small_seconds:
            return most
        fitting = int(tuning.BATCH_SECONDS / self.pace.small_seconds)
        return max(1, min(most, fitting))

    def most_links(self, purpose: Purpose) -> float:
        """How many links a case may have just now. The limit rises as the search goes on."""
        if self.timed:
            least_seconds = tuning.LEAST_ALLOWANCE_IN_SMALL_CASES * self.pace.small_seconds
            affordable = self.pace.most_links(max(self.allowance(purpose), least_seconds))
        else:
            # One case may cost about as much as all before it.
            affordable = links_for_price(self.tried + tuning.OPENING_CREDIT)
        return min(affordable, tuning.MOST_LINKS)

    def allowance(self, purpose: Purpose) -> float:
        """The seconds that one case may be expected to take, in a timed search."""
        longest = tuning.MOST_ALLOWANCE_OF_TIMEOUT * self.timeout
        if purpose is Purpose.DECISIVE:
            return longest
        grown = tuning.FIRST_ALLOWANCE_SECONDS + tuning.ALLOWANCE_GROWTH * self.seconds
        for_built_case = min(longest, grown)
        if purpose is Purpose.BUILT:
            return for_built_case
        return for_built_case * tuning.RANDOM_ALLOWANCE
