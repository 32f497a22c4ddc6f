"""Growing a sequence against the state that a policy has made of it.

A random sequence cannot know where a policy will put its trees, so it seldom asks for just what is
hard there. Given the policy's decisions, a sequence can be ended with a request that is *demanding*
in that very state. Where there is none, short trees and departures are added until there is.

A demand is put as the means by which a request is to be served, and the easier means by which it
must not be. To need two moves, say, it must not fit in what any one move brings within reach.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from itertools import combinations, islice, product
from random import Random
from typing import NamedTuple, TypeVar

from wrm.model import Node
from wrm.problems.sequences.events import Arrival
from wrm.problems.sequences.ledger import Lit, NetworkLedger
from wrm.properties.editing.sequences import fresh
from wrm.properties.editing.sequences.editor import SequenceEditor

_T = TypeVar("_T")

# A demand is tried from so many sources.
_SOURCES_TRIED = 3
# If so many random requests would all be blocked, the network is taken to be full.
_FILLERS_TRIED = 6
# The pairs of trees grow as a square, so only so many are ruled out.
_MOST_EASY_MEANS = 40
# The chance of a destination that the demand does not need. It may put more trees in the way.
_NEEDLESS_CHANCES = (0, 0, 0.3, 0.8)
# The chance of each further departure in a step. With none, a run of moves goes unbroken.
_DEPARTURE_CHANCES = (0, 0, 0.4, 0.65)
# The chance that a step falls back on a common demand. The other steps keep the state changing.
_DEMANDING_CHANCES = (0.3, 0.8)
# After so many steps a sequence makes way for another. Each step plays all of it again, and most
# moves come early, before the network is full.
_STEPS = (6, 8, 8, 12, 12, 30)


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
        return list(islice(ways, _MOST_EASY_MEANS))


#: The means that is to serve a request, and the means that must not.
_Contrast = tuple[_Means, list[_Means]]
#: Given the state now and that a few events before, a contrast for each wavelength that has one.
_Demand = Callable[[_State, _State], Iterable[_Contrast]]


class GrowthStyle(NamedTuple):
    """How one sequence is grown. It leaves out some sorts of step, which other sequences take.

    That is swarm testing (Groce et al., 2012). A step of one sort may undo what another builds
    up, as a departure clears a cache, so sequences that mix all sorts are all alike.
    """

    rare_demands: list[_Demand]
    common_demand: _Demand
    fillers: list[fresh.Step]
    demanding_chance: float
    needless_chance: float
    departure_chance: float
    steps: int

    @classmethod
    def draw(cls, rng: Random) -> "GrowthStyle":
        """A random style."""
        departure_chance = rng.choice(_DEPARTURE_CHANCES)
        fillers = [fresh.arrive_nearby, fresh.arrive_anywhere, fresh.arrive_along_links]
        fillers += [fresh.scatter] if departure_chance else []
        return cls(
            _some_of(_RARE_DEMANDS, rng),
            rng.choice(_COMMON_DEMANDS),
            _some_of(fillers, rng),
            rng.choice(_DEMANDING_CHANCES),
            rng.choice(_NEEDLESS_CHANCES),
            departure_chance,
            rng.choice(_STEPS),
        )


def _some_of(options: Sequence[_T], rng: Random) -> list[_T]:
    return rng.sample(options, rng.randint(1, len(options)))


def fill(editor: SequenceEditor, style: GrowthStyle, steps: int, rng: Random) -> None:
    """Add some traffic that is aimed at nothing."""
    for step in rng.choices(style.fillers, k=steps):
        step(editor, rng)


def grow(
    editor: SequenceEditor,
    ledger: NetworkLedger,
    earlier: NetworkLedger,
    style: GrowthStyle,
    rng: Random,
) -> None:
    """Add a few events to a sequence, given the state at its end, which is spent.

    `earlier` is the state a few events before.
    """
    before = _State(earlier)
    now = _State(ledger)
    request = _request_for(style.rare_demands, now, before, style, rng)
    # What a departure does is the same under every policy, so one after another can be tried out.
    while request is None and ledger.live and rng.random() < style.departure_chance:
        _depart(editor, ledger, rng)
        now = _State(ledger)
        request = _request_for(style.rare_demands, now, before, style, rng)
    if request is None and rng.random() < style.demanding_chance:
        request = _request_for([style.common_demand], now, before, style, rng)
    if request is not None:
        editor.arrive(*request)
    else:
        _add_what_fits(editor, now, style, rng)


def _depart(editor: SequenceEditor, ledger: NetworkLedger, rng: Random) -> None:
    # A long tree blocks the most, and one that has been moved is where books go wrong.
    trees = list(ledger.live.values())
    (lit,) = rng.choices(trees, [len(each.links) + each.times_moved for each in trees])
    editor.depart([lit.request.id])
    ledger.depart(lit.request.id)


def _add_what_fits(editor: SequenceEditor, now: _State, style: GrowthStyle, rng: Random) -> None:
    """Add traffic that starts with a request that can be served. A full network gets none."""
    length = len(editor.events)
    for step in rng.choices(style.fillers, k=_FILLERS_TRIED):
        step(editor, rng)
        first = editor.events[length]
        assert isinstance(first, Arrival)
        reached = [means.reached(first.source) for means in now.tunable.values()]
        if any(nodes.issuperset(first.destinations) for nodes in reached):
            return
        del editor.events[length:]


def _request_for(
    demands: list[_Demand], now: _State, before: _State, style: GrowthStyle, rng: Random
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
                return source, _group_outside(choices, easy, style, rng)
    return None


def _group_outside(
    choices: list[Node], easy: list[set[Node]], style: GrowthStyle, rng: Random
) -> list[Node]:
    """Some of the choices that none of the sets holds together."""
    group: list[Node] = []
    for node in rng.sample(choices, len(choices)):
        left = [each for each in easy if node in each]
        if len(left) < len(easy) or rng.random() < style.needless_chance:
            group.append(node)
        easy = left
    return group or choices[:1]


# The demands


def _has_become_possible(now: _State, before: _State) -> Iterator[_Contrast]:
    """A policy whose books lag behind the latest events blocks this."""
    for means in now.tunable.values():
        yield means, [*before.tunable.values()]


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


def _only_one_wavelength_is_free(now: _State, before: _State) -> Iterator[_Contrast]:
    for means in now.free.values():
        yield means, [each for each in now.free.values() if each is not means]


def _is_no_longer_possible(now: _State, before: _State) -> Iterator[_Contrast]:
    """A policy whose books lag behind the latest events serves this."""
    for means in before.tunable.values():
        yield means, [*now.tunable.values()]


def _is_just_impossible(now: _State, before: _State) -> Iterator[_Contrast]:
    """A policy that takes too many trees for tunable serves this."""
    for wavelength in now.tunable:
        yield _Means(now.ledger, wavelength, now.ledger.on(wavelength)), [*now.tunable.values()]


# A state seldom allows these, so they have the first call on one that does.
_RARE_DEMANDS: tuple[_Demand, ...] = (
    _needs_moves(3),
    _needs_moves(2),
    _needs_a_chain,
    _moves_a_tree_again,
    _has_become_possible,
)
# A style has just one of these, or it would never get the traffic that the rare ones need.
_COMMON_DEMANDS: tuple[_Demand, ...] = (
    *[_needs_moves(1)] * 4,
    _only_one_can_be_freed,
    _only_one_wavelength_is_free,
    _is_no_longer_possible,
    _is_just_impossible,
)
