"""The table of tactics, which are the search's ways to propose cases.

To add one, write a generator as `fuzz.proposals` describes, in a module of this package, and give
it a row in `TACTICS`. To switch one off, name it in `SearchPlan.without`. The `tactics` benchmark
does that with each in turn, and a tactic that shows no gain there needs another reason to stay.

The order of the rows breaks the scheduler's ties, so it is part of what a seed repeats.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from enum import Enum, auto

from wrm.properties.cases.domain import Domain
from wrm.properties.fuzz.focus import for_each_score
from wrm.properties.fuzz.patterns import copies, discovering, enlarging, polishing
from wrm.properties.fuzz.patterns.members import has_weights_to_tune
from wrm.properties.fuzz.proposals import Proposals
from wrm.properties.fuzz.state import SearchState
from wrm.properties.fuzz.tactics import (
    branches,
    families,
    hard_cases,
    pressure,
    random_cases,
    seeds,
    sizes,
    suspects,
    symmetry,
    walks,
)


class Cue(Enum):
    """Something that only some targets do, and without which a tactic has nothing to work on."""

    #: The target is Python that can be traced, and a case reached a new branch of it.
    NEW_BRANCH = auto()
    #: The target had too little time or memory for a large case.
    OVERRUN = auto()
    #: The target was not optimal on a member of a pattern.
    COSTLY_PATTERN = auto()
    #: The target was not optimal on a case, and enough copies of that would break its bound.
    GAP_THAT_ADDS_UP = auto()
    #: A case has held by the target's own comparisons or assertions, with no optimum to meet.
    COMPARISON = auto()


def _any_domain(domain: Domain) -> bool:
    return True


@dataclass(frozen=True)
class Tactic:
    """One way to propose cases."""

    #: What the log, the benchmark and `SearchPlan.without` call it.
    name: str
    #: Starts its generator, once for each worker.
    propose: Callable[[SearchState], Proposals]
    #: Its share of the effort, relative to the others', before any bonus for its rewards. A tactic
    #: that has nothing to try leaves its share to the rest.
    share: float
    #: Its share while the target `seems_exact`, if that is another.
    share_if_exact: float | None = None
    #: Whether it can have cases for a domain, and what it waits for. These two let a
    #: test demand, through `applicable`, that a run has used each tactic that it could.
    applies: Callable[[Domain], bool] = _any_domain
    cue: Cue | None = None
    #: Whether it makes traps larger, for which a low limit on nodes leaves no room.
    enlarges_traps: bool = False
    #: Whether its cases are meant to get past the reductions of an exact solver.
    seeks_hard_cases: bool = False
    #: Whether its cases are traced even when coverage has long stood still.
    always_traced: bool = False
    #: Whether it ignores what it is sent, so that its next batch can be made while the target runs.
    works_ahead: bool = False
    #: Whether it runs on problems of one request, and on sequences of events.
    for_one_request: bool = True
    for_sequences: bool = False

    def suits(self, domain: Domain) -> bool:
        """Whether it makes cases of the domain's sort."""
        return self.for_sequences if domain.is_online else self.for_one_request


def _has_weights_to_polish(domain: Domain) -> bool:
    return has_weights_to_tune(domain) and discovering.has_room_for_patterns(domain)


#: The tactic with which a search opens.
OPENER = Tactic(
    "small", random_cases.small, share=6.0, share_if_exact=9.0, works_ahead=True, for_sequences=True
)
#: The tactic among whose cases those of the user's corpus and of a checkpoint are counted.
SEEDS = Tactic("seeds", seeds.given_cases, share=3.0, for_sequences=True)

# The tactics that enlarge traps refute promises that hold on all small cases. They take long steps
# and their rewards come late, so they have most of the effort. An exact solver gives them nothing
# to enlarge, and then the hard cases have it.
TACTICS = (
    OPENER,
    Tactic(
        "branches",
        branches.follow_new_branches,
        share=3.0,
        applies=branches.applies,
        cue=Cue.NEW_BRANCH,
        always_traced=True,
        for_sequences=True,
    ),
    Tactic(
        "hard",
        hard_cases.hard,
        share=1.0,
        share_if_exact=36.0,
        applies=hard_cases.has_hard_cases,
        seeks_hard_cases=True,
        for_sequences=True,
    ),
    Tactic(
        "plain",
        hard_cases.plain,
        share=1.0,
        share_if_exact=20.0,
        applies=hard_cases.has_plain_cases,
        seeks_hard_cases=True,
        for_sequences=True,
    ),
    SEEDS,
    Tactic(
        "large",
        random_cases.large,
        share=3.0,
        applies=random_cases.allows_large_cases,
        for_sequences=True,
    ),
    Tactic("sizes", sizes.climb_sizes, share=1.0, share_if_exact=2.0, applies=sizes.applies),
    Tactic(
        "families", for_each_score(families.scale_families), share=3.0, applies=families.applies
    ),
    Tactic(
        "copies",
        for_each_score(copies.lay_copies),
        share=20.0,
        cue=Cue.GAP_THAT_ADDS_UP,
        enlarges_traps=True,
    ),
    Tactic(
        "patterns",
        for_each_score(discovering.discover),
        share=22.0,
        share_if_exact=2.0,
        applies=discovering.has_room_for_patterns,
        enlarges_traps=True,
    ),
    Tactic(
        "enlarge",
        for_each_score(enlarging.enlarge),
        share=6.0,
        applies=discovering.has_room_for_patterns,
        cue=Cue.COSTLY_PATTERN,
        enlarges_traps=True,
    ),
    Tactic(
        "polish",
        for_each_score(polishing.polish),
        share=24.0,
        applies=_has_weights_to_polish,
        cue=Cue.COSTLY_PATTERN,
        enlarges_traps=True,
    ),
    Tactic("suspects", suspects.retry_overruns, share=2.0, cue=Cue.OVERRUN),
    Tactic(
        "walks",
        for_each_score(walks.from_small_cases),
        share=28.0,
        cue=Cue.COMPARISON,
        for_sequences=True,
    ),
    Tactic(
        "large-walks",
        for_each_score(walks.from_large_cases),
        share=28.0,
        applies=random_cases.allows_large_cases,
        cue=Cue.COMPARISON,
    ),
    Tactic("symmetry", for_each_score(symmetry.walk), share=35.0, cue=Cue.COMPARISON),
    Tactic("pressure", pressure.press, share=20.0, for_one_request=False, for_sequences=True),
)


def all_but(names: Collection[str]) -> list[Tactic]:
    """The tactics that are not named. Raises ValueError for a name that no tactic has."""
    if unknown := set(names).difference(tactic.name for tactic in TACTICS):
        raise ValueError(f"there is no tactic called {', '.join(sorted(unknown))}")
    return [tactic for tactic in TACTICS if tactic.name not in names]


def applicable(domain: Domain, cues: Collection[Cue] = ()) -> set[str]:
    """The names of the tactics that a long enough search uses, on a target that gives the `cues`.

    With no cues, they are those that it uses on any target. It must not be --random-seeds-only.
    """
    cued = [tactic for tactic in TACTICS if tactic.cue is None or tactic.cue in cues]
    return {tactic.name for tactic in cued if tactic.suits(domain) and tactic.applies(domain)}
