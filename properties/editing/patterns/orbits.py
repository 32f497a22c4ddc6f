"""Units whose members can be turned round like a wheel, and the free edits that a walk makes.

Such a member is the lift of a voltage graph (Gross and Tucker, "Topological Graph Theory", 1987).
The copies of a node are an *orbit*, and a link joins each copy to the one so many *steps* further
round. One orbit makes a circulant, such as a Ramsey graph. Two make the Petersen graph, or the
points and lines of a projective plane, on which linear programs have their worst gaps.

`mutations` keeps a unit close to the trap that it was drawn as. The edits here can lead from any
unit to any other. As there, an edit need keep no invariant.

Each tuple is drawn from evenly, so a value that is listed twice is drawn twice as often.
"""

from dataclasses import dataclass
from itertools import chain, islice, pairwise
from random import Random

from wrm.properties.editing.patterns import repeats
from wrm.properties.editing.patterns.drawing import Style
from wrm.properties.editing.patterns.pattern import (
    BY_BOTH_ENDS,
    BY_HEAD,
    BY_TAIL,
    EACH,
    ONCE,
    ONE_TREE,
    Unit,
    UnitLink,
)
from wrm.properties.editing.patterns.repeats import Groups, Pairs

# The chance that a unit has no source of its own: in a network, and in a graph to be covered.
_WITHOUT_SOURCE = 0.15
_WITHOUT_SOURCE_IF_ALL_ARE_WANTED = 0.6
# Such a unit has so many orbits, and so many links join one to itself and to the next.
_ORBITS_WITHOUT_SOURCE = (1, 1, 2, 2, 2, 3, 4)
_STEPS_OF_A_CIRCULANT = (1, 2, 2, 3, 3, 4, 5)
_FEW_STEPS_WITHIN = (0, 1, 1, 1, 2)
_FEW_STEPS_BETWEEN = (1, 1, 1, 2, 3)
# In any other, so many ways lead from the source to the destinations.
_WAYS = (1, 1, 2, 2, 2, 2, 3)
# A way leads through so many single nodes, and then through so many orbits.
_SHARED_NODES = (0, 0, 0, 1, 1, 2, 2, 3, 4, 5)
_ORBITS = (0, 0, 0, 0, 1, 1, 2)
# A way that has no rival is of interest only for its steps.
_ORBITS_OF_THE_ONLY_WAY = (1, 1, 1, 2)
# So many links join an orbit of a way to the next, and to itself.
_STEPS_BETWEEN = (1, 2, 2, 3, 3, 4, 5)
_STEPS_WITHIN = (0, 1, 1, 2)
# The chance that a unit's orbits may have links within them.
_WITH_RINGS = 0.3
# The chance that such an orbit is a clique.
_CLIQUE = 0.3
# In WRM: the chance, for a whole way, that a link goes on in the light-tree of the one before it.
_SAME_TREE_CHANCES = (0, 0, 0, 0.5, 1)
_TREE_ENDS = (BY_BOTH_ENDS, BY_BOTH_ENDS, BY_TAIL, BY_HEAD, ONE_TREE)
_FREE = 0.25
_PATH_LINKS = (2, 2, 3, 4, 5, 6)


@dataclass(frozen=True)
class Step:
    """A relation: each tail, with the head that lies so many places further round."""

    places: int

    def __call__(self, tails: Groups, heads: Groups) -> Pairs:
        return [(at, (at + self.places) % len(heads)) for at in range(len(tails))] if heads else []


def draw(
    style: Style, extent: int, most_columns: int, rng: Random, *, directed: bool
) -> tuple[Unit, int]:
    """A unit, and the columns at which it has about this extent."""
    if not style.is_network:
        # The sets and the elements of a cover each have the whole extent.
        return _with_ways(2 * extent, min(extent, most_columns), rng, directed)
    chance = _WITHOUT_SOURCE_IF_ALL_ARE_WANTED if style.wanted_weight else _WITHOUT_SOURCE
    if rng.random() < chance:
        return _without_source(extent, most_columns, rng, directed)
    return _with_ways(extent, most_columns, rng, directed)


def _without_source(
    extent: int, most_columns: int, rng: Random, directed: bool
) -> tuple[Unit, int]:
    """Orbits in a row, of which the first is wanted. One of its copies stands for the source."""
    orbits = rng.choice(_ORBITS_WITHOUT_SOURCE)
    columns = max(1, min(extent // orbits, most_columns))
    within = _STEPS_OF_A_CIRCULANT if orbits == 1 else _FEW_STEPS_WITHIN
    links: list[UnitLink] = []
    for place in range(orbits):
        ring = _in_some_tree(UnitLink(place, place), len(links), rng)
        links += _with_steps(ring, within, columns, rng)
    for tail, head in pairwise(range(orbits)):
        rung = _in_some_tree(UnitLink(tail, head, two_way=True), len(links), rng)
        links += _with_steps(rung, _FEW_STEPS_BETWEEN, columns, rng)
    return Unit((EACH,) * orbits, tuple(links), (0,), directed), columns


def _with_ways(extent: int, most_columns: int, rng: Random, directed: bool) -> tuple[Unit, int]:
    """Ways from a source to an orbit of destinations, which differ in how much of them is shared.

    So the way that is cheapest for one destination is often not the cheapest for all, which is
    where local reasoning goes wrong.
    """
    number = rng.choice(_WAYS)
    ways = [[EACH] * rng.choice(_ORBITS_OF_THE_ONLY_WAY)]
    if number > 1:
        ways = [
            [ONCE] * rng.choice(_SHARED_NODES) + [EACH] * rng.choice(_ORBITS) for _ in range(number)
        ]
    longest = max(ways, key=lambda way: way.count(ONCE))
    nodes = [ONCE, EACH, *chain(*ways)]
    columns = min((extent - nodes.count(ONCE)) // nodes.count(EACH), most_columns)
    links: list[UnitLink] = []
    places = iter(range(2, len(nodes)))
    for way in ways:
        path = [0, *islice(places, len(way)), 1]
        # Without directions, free links out of an orbit would join all its copies to each other.
        is_lean = way is longest and (directed or EACH not in way)
        for link in _along(path, len(links), rng, is_lean=is_lean):
            is_between_orbits = nodes[link.tail] is EACH
            links += (
                _with_steps(link, _STEPS_BETWEEN, columns, rng) if is_between_orbits else [link]
            )
    if rng.random() < _WITH_RINGS:
        for place in [place for place, node in enumerate(nodes) if node is EACH]:
            ring = _in_some_tree(UnitLink(place, place), len(links), rng)
            clique = [ring._replace(relation=repeats.every)]
            is_clique = rng.random() < _CLIQUE
            links += clique if is_clique else _with_steps(ring, _STEPS_WITHIN, columns, rng)
    return Unit(tuple(nodes), tuple(links), (0, 1), directed), max(1, columns)


def _along(path: list[int], unused_tree: int, rng: Random, *, is_lean: bool) -> list[UnitLink]:
    """The links of a way. A lean way mostly pays nothing more for each further destination."""
    same_tree_chance = rng.choice(_SAME_TREE_CHANCES)
    links: list[UnitLink] = []
    for tree, (tail, head) in enumerate(pairwise(path), unused_tree):
        link = UnitLink(tail, head, tree=tree)
        if head == path[-1] and is_lean:
            free = link._replace(tree=None, weights=(0,))
            link = rng.choice((free, free, link._replace(tree_ends=BY_TAIL), link))
        elif head == path[-1] and not rng.getrandbits(2):
            link = _in_some_tree(link, tree, rng)
        elif links and rng.random() < same_tree_chance:
            # There is one such tree for each copy of the node at which the two links meet.
            links[-1] = links[-1]._replace(tree_ends=BY_HEAD)
            link = link._replace(tree=links[-1].tree, tree_ends=BY_TAIL)
        links.append(link)
    return links


def _with_steps(
    link: UnitLink, numbers: tuple[int, ...], columns: int, rng: Random
) -> list[UnitLink]:
    """Some links like this one, each with a step of its own."""
    possible = range(link.tail == link.head, columns)
    steps = rng.sample(possible, min(len(possible), rng.choice(numbers)))
    return [link._replace(relation=Step(places)) for places in steps]


def edit(unit: Unit, columns: int, rng: Random) -> Unit:
    """A unit that is one random edit away."""
    if not unit.links:
        return _add_link(unit, columns, rng)
    return rng.choice(_EDITS)(unit, columns, rng)


def _in_some_tree(link: UnitLink, unused: int, rng: Random) -> UnitLink:
    """The link as a free one, or with its copies dealt into new light-trees."""
    tree = None if rng.random() < _FREE else unused
    return link._replace(tree=tree, tree_ends=rng.choice(_TREE_ENDS))


def _new_link(unit: Unit, tail: int, head: int, columns: int, rng: Random) -> UnitLink:
    """A link with a random relation, and the weights of another."""
    weights = rng.choice(unit.links).weights if unit.links else (1,)
    link = UnitLink(tail, head, _relation(unit, tail, head, columns, rng), weights=weights)
    return _in_some_tree(link, unit.unused_tree, rng)


def _relation(unit: Unit, tail: int, head: int, columns: int, rng: Random) -> repeats.Relation:
    if not all(unit.nodes[end].is_grouped_as(EACH) for end in (tail, head)):
        return repeats.meeting
    step = Step(rng.randrange(columns))
    return rng.choice((step, step, step, repeats.meeting, repeats.in_a_row, repeats.every))


def _add_link(unit: Unit, columns: int, rng: Random) -> Unit:
    tail, head = rng.choices(range(len(unit.nodes)), k=2)
    return unit._replace(links=(*unit.links, _new_link(unit, tail, head, columns, rng)))


def _drop_link(unit: Unit, columns: int, rng: Random) -> Unit:
    return unit.with_links(rng.randrange(len(unit.links)))


def _move_link(unit: Unit, columns: int, rng: Random) -> Unit:
    """Plug one end of a link in elsewhere, or let it join other copies of the same ends."""
    place = rng.randrange(len(unit.links))
    link = unit.links[place]
    node = rng.randrange(len(unit.nodes))
    tail, head = rng.choice(((link.tail, node), (node, link.head), (link.tail, link.head)))
    relation = _relation(unit, tail, head, columns, rng)
    return unit.with_links(place, link._replace(tail=tail, head=head, relation=relation))


def _add_step(unit: Unit, columns: int, rng: Random) -> Unit:
    """Join two orbits that are joined already, by another step in the same light-trees."""
    link = rng.choice(unit.links)._replace(relation=Step(rng.randrange(columns)))
    return unit._replace(links=(*unit.links, link))


def _stretch_link(unit: Unit, columns: int, rng: Random) -> Unit:
    """Make a link a path. Its pieces stay in the link's light-tree, or each has its own."""
    place = rng.randrange(len(unit.links))
    link = unit.links[place]
    tail = unit.nodes[link.tail]
    inner = range(len(unit.nodes), len(unit.nodes) + rng.choice(_PATH_LINKS) - 1)
    is_one_tree = rng.getrandbits(1)
    pieces = [
        UnitLink(u, v, weights=link.weights, tree=link.tree, tree_ends=BY_TAIL)
        if is_one_tree
        else UnitLink(u, v, weights=link.weights, tree=unit.unused_tree + at)
        for at, (u, v) in enumerate(pairwise([link.tail, *inner]))
    ]
    last = link._replace(tail=inner[-1], tree_ends=BY_TAIL if is_one_tree else link.tree_ends)
    longer = unit._replace(nodes=(*unit.nodes, *[tail] * len(inner)))
    return longer.with_links(place, *pieces, last)


def _add_node(unit: Unit, columns: int, rng: Random) -> Unit:
    """Add an orbit or a single node, which lies between two others or is a destination."""
    place = len(unit.nodes)
    before, after = rng.choices(range(place), k=2)
    weights = rng.choice(unit.nodes).weights
    unit = unit.with_node(place, rng.choice((ONCE, EACH))._replace(weights=weights))
    ends = [(before, place), (place, after)]
    if not rng.getrandbits(2):
        unit = unit._replace(wanted=(*unit.wanted, place))
        ends = [(before, place), (after, place)][: rng.randint(1, 2)]
    for tail, head in ends:
        unit = unit._replace(links=(*unit.links, _new_link(unit, tail, head, columns, rng)))
    return unit


def _drop_node(unit: Unit, columns: int, rng: Random) -> Unit:
    """Remove a node other than the source. Its links go too, or pass to another node."""
    gone, heir = rng.choices(range(len(unit.nodes)), k=2)
    if gone == unit.wanted[0]:
        return unit
    kept = [old for old in range(len(unit.nodes)) if old != gone]
    new = {old: at for at, old in enumerate(kept)}
    wanted = tuple(new[old] for old in unit.wanted if old != gone)
    if heir != gone and rng.getrandbits(1):
        new[gone] = new[heir]
    links = [
        link._replace(tail=new[link.tail], head=new[link.head])
        for link in unit.links
        if link.tail in new and link.head in new
    ]
    return Unit(tuple(unit.nodes[old] for old in kept), tuple(links), wanted, unit.directed)


def _switch_repeating(unit: Unit, columns: int, rng: Random) -> Unit:
    """Make a single node an orbit, or any other a single node."""
    place = rng.randrange(len(unit.nodes))
    node = unit.nodes[place]
    other = EACH if node.is_grouped_as(ONCE) else ONCE
    return unit.with_node(place, other._replace(weights=node.weights))


def _switch_wanted(unit: Unit, columns: int, rng: Random) -> Unit:
    source, *destinations = unit.wanted
    place = rng.randrange(len(unit.nodes))
    if place in destinations:
        destinations.remove(place)
    elif place != source:
        destinations.append(place)
    return unit._replace(wanted=(source, *destinations))


_EDITS = (
    *(_add_link, _drop_link, _move_link, _add_node) * 2,
    *(_add_step, _stretch_link, _drop_node, _switch_repeating, _switch_wanted),
)
