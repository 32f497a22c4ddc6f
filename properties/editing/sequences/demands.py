"""Adding to a sequence a request that is demanding in the state that a policy has made.

A random sequence cannot know where a policy will put its trees, so it seldom asks for just what is
hard there. Once the policy has played it, the state at each moment is known, and such a request
can be put in. The events after it then meet the state that it leaves.

A demand is put as the means by which a request is to be served, and the easier means by which it
must not be. To need two moves, say, it must not fit in what any one move brings within reach.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations, islice, product
from random import Random

from wrm.model import Node
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.course import state_after
from wrm.problems.sequences.decisions import Decision
from wrm.problems.sequences.events import Arrival, Departure, Event
from wrm.problems.sequences.ledger import Lit, NetworkLedger
from wrm.properties.editing.sequences.editor import SequenceEditor

# So many moments of a sequence are tried. One just after a move is drawn so much more often.
_MOMENTS_TRIED = 4
_WEIGHT_AFTER_A_MOVE = 8
_LEAST_EVENTS = 5
# At each, so many demands are tried, each from so many sources.
_DEMANDS_TRIED = 3
_SOURCES_TRIED = 3
# Where none can be made, so many requests may depart, with another try after each. A full network
# then passes through every load. With none, a run of moves goes unbroken.
_DEPARTURES = (0, 0, 8)
# The pairs of trees grow as a square, so only so many are ruled out.
_MOST_EASY_MEANS = 40
# The chance of a destination that the demand does not need. It may put more trees in the way.
_NEEDLESS_CHANCES = (0, 0, 0.3, 0.8)


class _Means:
    """A wavelength in some state, with those of its trees that may be moved."""

    def __init__(self, ledger: NetworkLedger, wavelength: int, movable: Iterable[Lit] = ()) -> None:
        self.wavelength = wavelength
        self.movable = list(movable)
        #: The nodes that it brings within reach of a source.
        self.reached = cache(partial(ledger.reached, wavelength=wavelength, movable=self.movable))


class _State:
    """The means that one state offers. Most demands ask about the same ones."""

    def __init__(self, ledger: NetworkLedger) -> None:
        self.ledger = ledger
        wavelengths = list(ledger.distinct_wavelengths())
        #: By wavelength, what Phase 1 has, and what Phase 2 has.
        self.free = {each: _Means(ledger, each) for each in wavelengths}
        self.tunable = {each: _Means(ledger, each, ledger.tunable_on(each)) for each in wavelengths}

    def moving(self, most: int) -> list[_Means]:
        """Each way to serve a request by moving at most so many trees."""
        ways = (
            _Means(self.ledger, means.wavelength, trees)
            for means in self.tunable.values()
            for trees in combinations(means.movable, min(most, len(means.movable)))
        )
        return [*self.free.values(), *islice(ways, _MOST_EASY_MEANS)]


#: The means that is to serve a request, and the means that must not.
_Contrast = tuple[_Means, list[_Means]]
#: Given the state now and that before the last event, a contrast for each wavelength that has one.
_Demand = Callable[[_State, _State], Iterable[_Contrast]]


def add_demand(
    editor: SequenceEditor,
    case: EventSequence,
    decisions: Sequence[Decision | None],
    earliest: int,
    rng: Random,
) -> int | None:
    """Put a demanding request into the editor of a case, at the place `earliest` or later.

    Returns the place after it, or None if no moment that was tried allows one.
    """
    # Early on, the network is too empty for any demand.
    places = range(max(earliest, min(len(case.events), _LEAST_EVENTS)), len(case.events) + 1)
    if not places:
        return None
    arrivals = [place for place, event in enumerate(case.events) if isinstance(event, Arrival)]
    moving = {at for at, made in zip(arrivals, decisions, strict=True) if made and made.moves}
    weights = [_WEIGHT_AFTER_A_MOVE if place - 1 in moving else 1 for place in places]
    for place in dict.fromkeys(rng.choices(places, weights, k=_MOMENTS_TRIED)):
        ledger = state_after(case, decisions, place)
        earlier = state_after(case, decisions, place - 1)
        if events := _demanding_events(editor, ledger, earlier, rng):
            editor.events[place:place] = events
            return place + len(events)
    return None


def _demanding_events(
    editor: SequenceEditor, ledger: NetworkLedger, earlier: NetworkLedger, rng: Random
) -> list[Event]:
    """A demanding request, after any departures that make room for it. The ledger is spent."""
    demands = rng.sample(_DEMANDS, _DEMANDS_TRIED)
    most_departures = rng.choice(_DEPARTURES)
    before = _State(earlier)
    events: list[Event] = []
    while (request := _request_for(demands, _State(ledger), before, rng)) is None:
        if not ledger.live or len(events) >= most_departures:
            return []
        # What a departure does is the same under every policy, so it needs no call to try one.
        leaving = rng.choice(list(ledger.live))
        events.append(Departure(leaving))
        ledger.depart(leaving)
    return [*events, editor.new_arrival(*request)]


def _request_for(
    demands: list[_Demand], now: _State, before: _State, rng: Random
) -> tuple[Node, list[Node]] | None:
    """A request that makes the first of some demands that can be made."""
    nodes = now.ledger.network.nodes
    sources = rng.sample(nodes, min(len(nodes), _SOURCES_TRIED))
    for demand in demands:
        contrasts = list(demand(now, before))
        rng.shuffle(contrasts)
        for (wanted, too_easy), source in product(contrasts, sources):
            within = wanted.reached(source)
            if len(within) > 1 and not any(each.reached(source) >= within for each in too_easy):
                choices = [node for node in nodes if node in within and node != source]
                easy = [each.reached(source) for each in too_easy]
                return source, _group_outside(choices, easy, rng)
    return None


def _group_outside(choices: list[Node], easy: list[set[Node]], rng: Random) -> list[Node]:
    """Some of the choices that none of the sets holds together."""
    needless_chance = rng.choice(_NEEDLESS_CHANCES)
    group: list[Node] = []
    for node in rng.sample(choices, len(choices)):
        left = [each for each in easy if node in each]
        if len(left) < len(easy) or rng.random() < needless_chance:
            group.append(node)
        easy = left
    return group or choices[:1]


# The demands


def _has_become_possible(now: _State, before: _State) -> Iterator[_Contrast]:
    """A policy whose books lag behind the last event blocks this."""
    for means in now.tunable.values():
        yield means, [*before.tunable.values(), *now.free.values()]


def _needs_moves(number: int) -> _Demand:
    def demand(now: _State, before: _State) -> Iterator[_Contrast]:
        enough = [means for means in now.tunable.values() if len(means.movable) >= number]
        fewer = now.moving(number - 1) if enough else []
        for means in enough:
            yield means, fewer

    return demand


def _moves_a_tree_again(now: _State, before: _State) -> Iterator[_Contrast]:
    never_moved = [
        _Means(now.ledger, wavelength, [lit for lit in means.movable if not lit.times_moved])
        for wavelength, means in now.tunable.items()
    ]
    for means in now.tunable.values():
        if any(lit.times_moved for lit in means.movable):
            yield means, never_moved


def _needs_a_chain(now: _State, before: _State) -> Iterator[_Contrast]:
    """Figure 1 must block this, but the trees in its way can be moved if others go first."""
    ledger = now.ledger
    tunable = [lit for means in now.tunable.values() for lit in means.movable]
    for wavelength in now.tunable:
        movable = [lit for lit in ledger.on(wavelength) if ledger.vacancy(lit, tunable) is not None]
        yield _Means(ledger, wavelength, movable), [*now.tunable.values()]


def _only_one_can_be_freed(now: _State, before: _State) -> Iterator[_Contrast]:
    for wavelength, means in now.tunable.items():
        others = [each for each in now.tunable.values() if each is not means]
        yield means, [now.free[wavelength], *others]


def _is_no_longer_possible(now: _State, before: _State) -> Iterator[_Contrast]:
    """A policy whose books lag behind the last event serves this."""
    for means in before.tunable.values():
        yield means, [*now.tunable.values(), *before.free.values()]


# Random traffic seldom makes any of these. It makes enough of the others, such as a request that
# only one wavelength is free for.
_DEMANDS: tuple[_Demand, ...] = (
    _needs_moves(2),
    _needs_moves(2),
    _needs_moves(3),
    _needs_a_chain,
    _needs_a_chain,
    _moves_a_tree_again,
    _only_one_can_be_freed,
    _has_become_possible,
    _is_no_longer_possible,
)
