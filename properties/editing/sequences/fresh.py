"""Random sequences, aimed at the states in which a policy has to reroute.

Under uniform traffic a request is nearly always served by Phase 1, or cannot be served at all.
Phase 2 needs a network with no free detour, few wavelengths, and departures that have left short
trees scattered over them.
"""

from collections.abc import Callable
from itertools import combinations, permutations
from random import Random

from wrm.model import Link, Node
from wrm.properties.cases.domain import Domain
from wrm.properties.editing.sequences.editor import SequenceEditor

#: It adds a few events at the end of a sequence.
_Step = Callable[[SequenceEditor, Random], None]

# One wavelength leaves nothing to tune, and many take too many events to fill.
_WAVELENGTHS = (1, 2, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 5)
# Those of plain traffic include the first numbers that overflow a mask of 8, 32 or 64 bits.
_ANY_WAVELENGTHS = (1, 2, 3, 4, 4, 6, 8, 9, 16, 33, 65)
# For each node, its parent in a spanning tree. On a path trees overlap as intervals do. On a star
# any sets of links are trees, so every pattern of conflicts fits on the fewest nodes.
_TREE_SHAPES: tuple[Callable[[int, Random], int], ...] = (
    lambda node, rng: node - 1,
    lambda node, rng: rng.randrange(max(0, node - 2), node),
    lambda node, rng: rng.randrange(node),
    lambda node, rng: 0,
    lambda node, rng: 0,
)
# The links beyond a spanning tree, for each node.
_CHORDS = (0, 0, 0.15, 0.3, 0.5, 1)
_TWO_WAY_CHANCES = (0.5, 0.9, 1, 1)
_GROUPS = (1, 1, 1, 2, 2, 3, 5)
_DEPARTURE_CHANCES = (0, 0, 0.1, 0.2, 0.35)
_EVENTS = (8, 16, 24, 40, 60)
# Beyond so many nodes a plain network is sparse too, since its links would swamp its events.
_MOST_DENSE_NODES = 16


def sparse_network(domain: Domain, extent: int, rng: Random) -> SequenceEditor:
    """A connected network with few links and few wavelengths, and no event yet."""
    nodes = range(max(2, extent))
    directed = rng.choice(domain.kinds)
    parent_of = rng.choice(_TREE_SHAPES)
    links: list[Link] = [(parent_of(node, rng), node) for node in nodes[1:]]
    for _ in range(round(rng.choice(_CHORDS) * len(nodes))):
        u, v = rng.sample(nodes, 2)
        links.append((u, v))
    if directed:
        two_way = rng.choice(_TWO_WAY_CHANCES)
        links += [(v, u) for u, v in links if rng.random() < two_way]
    return SequenceEditor(nodes, links, rng.choice(_WAVELENGTHS), directed)


def fragmented(domain: Domain, extent: int, rng: Random) -> SequenceEditor:
    """High load on a sparse network, with trees scattered over the wavelengths."""
    editor = sparse_network(domain, extent, rng)
    add_fragmenting_traffic(editor, rng.choice(_EVENTS), rng)
    return editor


def add_fragmenting_traffic(editor: SequenceEditor, events: int, rng: Random) -> None:
    """Add events until there are so many. Each sequence gets only some sorts of them.

    That is swarm testing (Groce et al., 2012). A step of one sort may undo what another builds
    up, as a departure clears a cache, so sequences that mix all sorts are all alike.
    """
    sorts: list[_Step] = [arrive_anywhere, arrive_nearby, arrive_along_links, scatter]
    _add_traffic(editor, rng.sample(sorts, rng.randint(1, len(sorts))), events, rng)


def uniform_traffic(domain: Domain, extent: int, rng: Random) -> SequenceEditor:
    """Uniform requests on a network of any density, with any number of wavelengths."""
    editor = sparse_network(domain, extent, rng)
    if extent <= _MOST_DENSE_NODES:
        pairs = permutations(editor.nodes, 2) if editor.directed else combinations(editor.nodes, 2)
        chance = rng.random()
        editor.links = [pair for pair in pairs if rng.random() < chance] or editor.links
    editor.wavelengths = rng.choice(_ANY_WAVELENGTHS)
    if editor.wavelengths > max(_WAVELENGTHS):
        # Nothing else would ever reach the highest wavelengths.
        tail, _ = rng.choice(editor.links)
        for _ in range(editor.wavelengths - rng.randrange(3)):
            editor.arrive(tail, [node for node in editor.nodes if node != tail])
    _add_traffic(editor, [arrive_anywhere], len(editor.events) + rng.choice(_EVENTS), rng)
    return editor


def _add_traffic(
    editor: SequenceEditor,
    arrivals: list[_Step],
    events: int,
    rng: Random,
) -> None:
    departure_chance = rng.choice(_DEPARTURE_CHANCES)
    while len(editor.events) < events:
        step = depart if rng.random() < departure_chance else rng.choice(arrivals)
        step(editor, rng)


def any_request(editor: SequenceEditor, rng: Random) -> tuple[Node, list[Node]]:
    """A source and a few destinations, anywhere."""
    size = min(rng.choice(_GROUPS), len(editor.nodes) - 1)
    source, *destinations = rng.sample(editor.nodes, 1 + size)
    return source, destinations


def arrive_anywhere(editor: SequenceEditor, rng: Random) -> None:
    """Add a uniform request."""
    editor.arrive(*any_request(editor, rng))


def arrive_nearby(editor: SequenceEditor, rng: Random) -> None:
    """Add a request between neighbours. A short tree is the likeliest to be tunable."""
    if editor.links:
        tail, head = rng.choice(editor.arcs())
        editor.arrive(tail, [head])


def arrive_along_links(editor: SequenceEditor, rng: Random) -> None:
    """Add a request for a few links that meet. Such trees stand in each other's way."""
    if not editor.links:
        return
    arcs = editor.arcs()
    nodes = list(rng.choice(arcs))
    for _ in range(rng.randint(1, 2)):
        if onward := [head for tail, head in arcs if tail in nodes and head not in nodes]:
            nodes.append(rng.choice(onward))
    editor.arrive(nodes[0], nodes[1:])


def depart(editor: SequenceEditor, rng: Random) -> None:
    """Add the departure of a request, if any is present."""
    if present := editor.present():
        editor.depart([rng.choice(present)])


def scatter(editor: SequenceEditor, rng: Random) -> None:
    """Leave a short tree on an odd wavelength: stack up equal requests, and keep one of them."""
    if not editor.links:
        return
    tail, head = rng.choice(editor.arcs())
    height = rng.randint(1, min(editor.wavelengths, max(_WAVELENGTHS)))
    stack = [editor.arrive(tail, [head]) for _ in range(height)]
    editor.depart(stack[:-1])
