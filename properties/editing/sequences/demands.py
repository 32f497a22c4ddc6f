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

from wrm.model import Node
from wrm.problems.sequences.ledger import Ledger, Lit
from wrm.properties.cases.domain import Domain
from wrm.properties.editing.sequences import fresh
from wrm.properties.editing.sequences.editor import SequenceEditor

#: A wavelength, with those of its trees that may be moved.
_Means = tuple[int, list[Lit]]
#: The means by which a request is to be served, and those by which it must not be.
_Demand = tuple[_Means, list[_Means]]

# A request that needs three moves takes four nodes, and a chain of moves a few more.
_NODES = (4, 9)
# The chance that a step looks for a demanding request. The other steps keep the state changing.
_DEMANDING_CHANCE = 0.8
# A step tries so many demands, each from so many sources.
_DEMANDS_TRIED = 4
_SOURCES_TRIED = 4
# The pairs of trees grow as a square, so only so many are ruled out.
_MOST_EASY_MEANS = 40
# A destination that makes a request no harder still makes its tree larger.
_NEEDLESS_DESTINATION_CHANCE = 0.1
# Before a step, the chance of each further departure, and what is added if no tree can move.
_DEPARTURE_CHANCE = 0.15
_DEPARTURE_IF_STUCK = 0.45


def opening(domain: Domain, rng: Random) -> SequenceEditor:
    """A small network with a few scattered trees, from which to grow a sequence."""
    editor = fresh.sparse_network(domain, rng.randint(*_NODES), rng)
    editor.wavelengths = max(2, editor.wavelengths)
    for _ in range(rng.randint(1, editor.extent)):
        fresh.scatter(editor, rng)
    return editor


def grow(editor: SequenceEditor, ledger: Ledger, rng: Random) -> None:
    """Add a few events to a sequence, given the state at its end. The ledger is spent."""
    _thin_out(editor, ledger, rng)
    request = _demanding_request(ledger, rng) if rng.random() < _DEMANDING_CHANCE else None
    if request is not None:
        editor.arrive(*request)
        return
    for _ in range(rng.randint(1, 2)):
        rng.choice((fresh.scatter, fresh.arrive_nearby, fresh.arrive_anywhere))(editor, rng)


def _thin_out(editor: SequenceEditor, ledger: Ledger, rng: Random) -> None:
    """Let some requests depart, more of them where the network is too full for any move."""
    while ledger.live:
        tunable = sum(ledger.vacancy(lit) is not None for lit in ledger.live.values())
        stuck_share = 1 - tunable / len(ledger.live)
        if rng.random() >= _DEPARTURE_CHANCE + _DEPARTURE_IF_STUCK * stuck_share:
            return
        # A long tree blocks the most, and one that has been moved is where books go wrong.
        trees = list(ledger.live.values())
        (lit,) = rng.choices(trees, [len(each.links) + each.times_moved for each in trees])
        editor.depart([lit.request.id])
        ledger.depart(lit.request.id)


def _demanding_request(ledger: Ledger, rng: Random) -> tuple[Node, list[Node]] | None:
    """A request that makes the first of a few random demands that can be made."""
    nodes = ledger.network.nodes
    for demand in rng.sample(_DEMANDS, _DEMANDS_TRIED):
        wanted, too_easy = demand(ledger, rng.choice(ledger.wavelengths))
        for source in rng.sample(nodes, min(len(nodes), _SOURCES_TRIED)):
            within = ledger.reached(source, *wanted)
            easy = [ledger.reached(source, *means) for means in too_easy]
            choices = [node for node in nodes if node in within and node != source]
            if choices and not any(each >= within for each in easy):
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


# The demands. Each is made of one wavelength.


def _only_one_wavelength_is_free(ledger: Ledger, wavelength: int) -> _Demand:
    others = [each for each in ledger.distinct_wavelengths() if each != wavelength]
    return (wavelength, []), [(each, []) for each in others]


def _needs_a_move(ledger: Ledger, wavelength: int) -> _Demand:
    return (wavelength, ledger.tunable_on(wavelength)), list(_moving(ledger, 0))


def _needs_two_moves(ledger: Ledger, wavelength: int) -> _Demand:
    return (wavelength, ledger.tunable_on(wavelength)), list(_moving(ledger, 1))


def _needs_three_moves(ledger: Ledger, wavelength: int) -> _Demand:
    too_easy = islice(_moving(ledger, 2), _MOST_EASY_MEANS)
    return (wavelength, ledger.tunable_on(wavelength)), list(too_easy)


def _moves_a_tree_again(ledger: Ledger, wavelength: int) -> _Demand:
    too_easy = [
        (each, [lit for lit in ledger.tunable_on(each) if not lit.times_moved])
        for each in ledger.distinct_wavelengths()
    ]
    return (wavelength, ledger.tunable_on(wavelength)), too_easy


def _only_one_wavelength_can_be_freed(ledger: Ledger, wavelength: int) -> _Demand:
    others = [each for each in ledger.distinct_wavelengths() if each != wavelength]
    too_easy = [(wavelength, []), *[(each, ledger.tunable_on(each)) for each in others]]
    return (wavelength, ledger.tunable_on(wavelength)), too_easy


def _needs_a_tree_that_is_not_tunable(ledger: Ledger, wavelength: int) -> _Demand:
    """Figure 1 must block this. A chain of moves may serve it, and a wrong one is tempted to."""
    too_easy = [(each, ledger.tunable_on(each)) for each in ledger.distinct_wavelengths()]
    return (wavelength, ledger.on(wavelength)), too_easy


def _moving(ledger: Ledger, most: int) -> Iterator[_Means]:
    """Each way to serve a request by moving at most so many trees."""
    for wavelength in ledger.distinct_wavelengths():
        tunable = ledger.tunable_on(wavelength)
        for trees in combinations(tunable, min(most, len(tunable))):
            yield wavelength, list(trees)


_DEMANDS: tuple[Callable[[Ledger, int], _Demand], ...] = (
    _only_one_wavelength_is_free,
    _needs_a_move,
    _needs_two_moves,
    _needs_two_moves,
    _needs_three_moves,
    _moves_a_tree_again,
    _moves_a_tree_again,
    _only_one_wavelength_can_be_freed,
    _needs_a_tree_that_is_not_tunable,
)
