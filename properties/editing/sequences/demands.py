"""Growing a sequence against the state that a policy has made of it.

A random sequence cannot know where a policy will put its trees, so it seldom asks for just what is
hard there. Given the policy's decisions, a sequence can be ended with a request that is *demanding*
in that very state. Where there is none, short trees and departures are added until there is.

A demand is put as the means by which a request is to be served, and the easier means by which it
must not be. To need two moves, say, it must not fit in what any one move brings within reach.
"""

from collections.abc import Callable, Iterator
from itertools import combinations, islice
from random import Random
from typing import NamedTuple

from wrm.model import Node
from wrm.problems.sequences.ledger import Ledger, Lit
from wrm.properties.editing.sequences import fresh
from wrm.properties.editing.sequences.editor import SequenceEditor

# A step tries so many demands, each from so many sources.
_DEMANDS_TRIED = 3
_SOURCES_TRIED = 3
# The pairs of trees grow as a square, so only so many are ruled out.
_MOST_EASY_MEANS = 40
# A destination that makes a request no harder still makes its tree larger.
_NEEDLESS_DESTINATION_CHANCE = 0.1
# The chance of each further departure before a step. With none, a run of moves goes unbroken.
_DEPARTURE_CHANCES = (0, 0, 0.1, 0.3, 0.5)
# The chance that a step looks for a demanding request. The other steps keep the state changing.
_DEMANDING_CHANCES = (0.5, 0.9)
# A sequence of this length makes way for another. Each step plays all of it again.
_LENGTHS = (12, 20, 20, 30, 60)


class Moment(NamedTuple):
    """The state at the end of a sequence, and the state a few events earlier."""

    now: Ledger
    before: Ledger


class _Means(NamedTuple):
    """A wavelength in some state, with those of its trees that may be moved."""

    ledger: Ledger
    wavelength: int
    movable: list[Lit]

    def reached(self, source: Node) -> set[Node]:
        return self.ledger.reached(source, self.wavelength, self.movable)


#: Given a wavelength: the means that is to serve a request there, and the means that must not.
_Demand = Callable[[Moment, int], tuple[_Means, list[_Means]]]


class Style(NamedTuple):
    """How one sequence is grown. It leaves out some sorts of step, which other sequences take.

    That is swarm testing (Groce et al., 2012). A step of one sort may undo what another builds
    up, as a departure clears a cache, so sequences that mix all sorts are all alike.
    """

    demands: list[_Demand]
    fillers: list[fresh.Step]
    demanding_chance: float
    departure_chance: float
    events: int

    @classmethod
    def draw(cls, rng: Random) -> "Style":
        """A random style."""
        departure_chance = rng.choice(_DEPARTURE_CHANCES)
        fillers = [fresh.arrive_nearby, fresh.arrive_anywhere, fresh.arrive_along_links]
        fillers += [fresh.scatter] if departure_chance else []
        return cls(
            rng.sample(_DEMANDS, rng.randint(_DEMANDS_TRIED, len(_DEMANDS))),
            rng.sample(fillers, rng.randint(1, len(fillers))),
            rng.choice(_DEMANDING_CHANCES),
            departure_chance,
            rng.choice(_LENGTHS),
        )


def fill(editor: SequenceEditor, style: Style, steps: int, rng: Random) -> None:
    """Add some traffic that is aimed at nothing."""
    for step in rng.choices(style.fillers, k=steps):
        step(editor, rng)


def grow(editor: SequenceEditor, moment: Moment, style: Style, rng: Random) -> None:
    """Add a few events to a sequence, given the state at its end. That state is spent."""
    ledger = moment.now
    while ledger.live and rng.random() < style.departure_chance:
        # A long tree blocks the most, and one that has been moved is where books go wrong.
        trees = list(ledger.live.values())
        (lit,) = rng.choices(trees, [len(each.links) + each.times_moved for each in trees])
        editor.depart([lit.request.id])
        ledger.depart(lit.request.id)
    is_demanding = rng.random() < style.demanding_chance
    if is_demanding and (request := _demanding_request(moment, style, rng)):
        editor.arrive(*request)
    else:
        fill(editor, style, rng.randint(1, 2), rng)


def _demanding_request(moment: Moment, style: Style, rng: Random) -> tuple[Node, list[Node]] | None:
    """A request that makes the first of a few random demands that can be made."""
    nodes = moment.now.network.nodes
    for demand in rng.sample(style.demands, _DEMANDS_TRIED):
        wanted, too_easy = demand(moment, rng.choice(moment.now.wavelengths))
        for source in rng.sample(nodes, min(len(nodes), _SOURCES_TRIED)):
            within = wanted.reached(source)
            if len(within) == 1:
                continue
            easy = [means.reached(source) for means in too_easy]
            if not any(each >= within for each in easy):
                choices = [node for node in nodes if node in within and node != source]
                return source, _group_outside(choices, easy, rng)
    return None


def _group_outside(choices: list[Node], easy: list[set[Node]], rng: Random) -> list[Node]:
    """Some of the choices that none of the sets holds together."""
    group: list[Node] = []
    for node in rng.sample(choices, len(choices)):
        left = [each for each in easy if node in each]
        if len(left) < len(easy) or rng.random() < _NEEDLESS_DESTINATION_CHANCE:
            group.append(node)
        easy = left
        if group and not easy:
            break
    return group or choices[:1]


def _free(ledger: Ledger, wavelength: int) -> _Means:
    return _Means(ledger, wavelength, [])


def _tunable(ledger: Ledger, wavelength: int) -> _Means:
    return _Means(ledger, wavelength, ledger.tunable_on(wavelength))


def _figure_1(ledger: Ledger) -> list[_Means]:
    """All that Figure 1 has."""
    return [_tunable(ledger, each) for each in ledger.distinct_wavelengths()]


def _moving(ledger: Ledger, most: int) -> list[_Means]:
    """Each way to serve a request by moving at most so many trees."""

    def ways() -> Iterator[_Means]:
        for means in _figure_1(ledger):
            for trees in combinations(means.movable, min(most, len(means.movable))):
                yield means._replace(movable=list(trees))

    return list(islice(ways(), _MOST_EASY_MEANS))


# The demands


def _only_one_wavelength_is_free(moment: Moment, wavelength: int) -> tuple[_Means, list[_Means]]:
    others = [means for means in _moving(moment.now, 0) if means.wavelength != wavelength]
    return _free(moment.now, wavelength), others


def _only_one_can_be_freed(moment: Moment, wavelength: int) -> tuple[_Means, list[_Means]]:
    others = [means for means in _figure_1(moment.now) if means.wavelength != wavelength]
    return _tunable(moment.now, wavelength), [_free(moment.now, wavelength), *others]


def _needs_moves(number: int) -> _Demand:
    def demand(moment: Moment, wavelength: int) -> tuple[_Means, list[_Means]]:
        return _tunable(moment.now, wavelength), _moving(moment.now, number - 1)

    return demand


def _moves_a_tree_again(moment: Moment, wavelength: int) -> tuple[_Means, list[_Means]]:
    never_moved = [
        means._replace(movable=[lit for lit in means.movable if not lit.times_moved])
        for means in _figure_1(moment.now)
    ]
    return _tunable(moment.now, wavelength), never_moved


def _needs_a_chain(moment: Moment, wavelength: int) -> tuple[_Means, list[_Means]]:
    """Figure 1 must block this. A chain of moves may serve it, and a wrong one is tempted to."""
    return _Means(moment.now, wavelength, moment.now.on(wavelength)), _figure_1(moment.now)


def _has_become_possible(moment: Moment, wavelength: int) -> tuple[_Means, list[_Means]]:
    """A policy whose books lag behind the latest events blocks this."""
    return _tunable(moment.now, wavelength), _figure_1(moment.before)


def _is_no_longer_possible(moment: Moment, wavelength: int) -> tuple[_Means, list[_Means]]:
    """A policy whose books lag behind the latest events serves this."""
    return _tunable(moment.before, wavelength), _figure_1(moment.now)


_DEMANDS: tuple[_Demand, ...] = (
    _only_one_wavelength_is_free,
    _only_one_can_be_freed,
    _needs_moves(1),
    _needs_moves(2),
    _needs_moves(3),
    _moves_a_tree_again,
    _needs_a_chain,
    _has_become_possible,
    _is_no_longer_possible,
)
