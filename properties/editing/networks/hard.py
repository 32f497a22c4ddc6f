"""Hard networks: those that the usual reductions leave whole, and whose simple bounds are loose.

An exact solver first removes low degrees, dominated parts and terminals that lie side by side, and
most random networks are gone after that. These give it nothing to start on, as SteinLib's hard sets
do: all nodes have about the same degree, the terminals lie apart, and the weights differ little.

Each function returns an editor for `spaces.fit`. Every choice comes from the given `rng`.
"""

from random import Random

from wrm.model import Link, Node
from wrm.properties.cases.domain import Domain
from wrm.properties.cases.weights import narrow_band
from wrm.properties.editing.networks import fresh
from wrm.properties.editing.networks.editor import NetworkEditor
from wrm.properties.editing.networks.graphs import GraphEditor

# A tuple below is drawn from evenly, so a value that is listed twice counts twice.

# Below 3 the degree rules solve a graph, and above 8 a tree has few parts to get wrong.
_DEGREES = (3, 4, 4, 5, 5, 6, 7, 8)
# A cover may have these too, since its rules and bounds look for cliques among a node's neighbours.
_DENSE_DEGREES = (12, 16, 20)
# A node's degree may be so much lower, since the rarer rules wait for a low degree among high ones.
_DEGREE_SPREADS = (0, 1, 2)
# The chance that a sparse graph avoids triangles, in which one node or link dominates another.
_NO_TRIANGLES_CHANCE = 0.5
# The range of the share of the nodes that are terminals.
_TERMINAL_SHARES = (0.25, 0.55)
# The chance that a link of a directed graph has its opposite.
_TWO_WAY_CHANCES = (0.3, 0.7, 1)

# So many light-trees lead into each node. With 1, each would be forced.
_TREES_INTO_A_NODE = (2, 3, 3, 4, 5, 6, 9)
# The links of each light-tree of a layer.
_TREE_LINKS = (1, 2, 2, 3, 3, 4)
# The chance that each layer has a size of its own, so that small trees compete with large ones.
_MIXED_SIZES_CHANCE = 0.6
# The chance that a node of a tree hangs on the one before it: 1 makes paths, and 0 stars.
_PATH_CHANCES = (0, 0.5, 1)
# The range of the share of the nodes that are destinations.
_DESTINATION_SHARES = (0.3, 0.9)
# The chance that a link is free. Free links are contracted first of all, so they are few.
_FREE_CHANCES = (0, 0, 0.05, 0.1, 0.2)


def regular_graph(blank: GraphEditor, domain: Domain, extent: int, rng: Random) -> GraphEditor:
    """A nearly regular graph, for a problem in which every node is to be served."""
    editor = fresh.unlinked_graph(blank, domain, extent)
    degree = rng.choice(_DEGREES + _DENSE_DEGREES)
    editor.links = list(_nearly_regular(len(editor.nodes), degree, rng))
    _weigh(editor, domain, rng)
    return editor


def terminals_apart(blank: GraphEditor, domain: Domain, extent: int, rng: Random) -> GraphEditor:
    """A nearly regular graph in which no link joins two terminals."""
    editor = fresh.unlinked_graph(blank, domain, extent)
    size = len(editor.nodes)
    wanted = _number_wanted(_TERMINAL_SHARES, size, domain, rng)
    editor.destinations = rng.sample(range(1, size), wanted)
    terminals = frozenset([0, *editor.destinations])
    editor.links = list(_nearly_regular(size, rng.choice(_DEGREES), rng, apart=terminals))
    if editor.directed:
        two_way_chance = rng.choice(_TWO_WAY_CHANCES)
        editor.links += [(v, u) for u, v in editor.links if rng.random() < two_way_chance]
    editor.connect(False, rng)
    _weigh(editor, domain, rng)
    return editor


def crossing_trees(domain: Domain, extent: int, rng: Random) -> NetworkEditor:
    """Layers of light-trees. A layer has trees of one size, and leads into every node once."""
    editor = fresh.unlinked_network(domain, extent, rng)
    size = len(editor.nodes)
    most_links = min(size, domain.max_tree_nodes or size) - 1
    tree_links = min(rng.choice(_TREE_LINKS), most_links)
    mixes_sizes = rng.random() < _MIXED_SIZES_CHANCE
    path_chance = rng.choice(_PATH_CHANCES)
    free_chance = rng.choice(_FREE_CHANCES)
    taken: set[Link] = set()
    for _ in range(rng.choice(_TREES_INTO_A_NODE)):
        if mixes_sizes:
            tree_links = min(rng.choice(_TREE_LINKS), most_links)
        order = rng.sample(range(size), size)
        for start in range(0, size, tree_links):
            heads = order[start : start + tree_links]
            root = rng.choice([node for node in order if node not in heads])
            links = [each for each in _tree(root, heads, path_chance, rng) if each not in taken]
            taken |= editor.spellings(links)
            editor.links += links
            if busy := [link for link in links if rng.random() >= free_chance]:
                editor.lay_tree(busy)
    wanted = _number_wanted(_DESTINATION_SHARES, size, domain, rng)
    editor.destinations = list(rng.sample(range(1, size), wanted))
    editor.connect(False, rng)
    _weigh(editor, domain, rng)
    return editor


def _tree(root: int, heads: list[int], path_chance: float, rng: Random) -> list[Link]:
    links: list[Link] = []
    last = root
    for head in heads:
        links.append((last if rng.random() < path_chance else root, head))
        last = head
    return links


def _nearly_regular(
    size: int, degree: int, rng: Random, apart: frozenset[Node] = frozenset()
) -> list[Link]:
    """The links of a graph whose nodes have about this degree. None joins two nodes of `apart`.

    It is the pairing model, but an end that finds no partner is left over, so nothing is retried.
    """
    avoids_triangles = degree in _DEGREES and rng.random() < _NO_TRIANGLES_CHANCE
    degree = min(degree, (size + 1) // 2)
    near: list[set[int]] = [set() for _ in range(size)]

    def may_link(u: int, v: int) -> bool:
        if u == v or v in near[u] or (u in apart and v in apart):
            return False
        return not avoids_triangles or near[u].isdisjoint(near[v])

    # A low degree in a triangle would set off the common rules.
    spread = rng.choice(_DEGREE_SPREADS) if avoids_triangles else 0
    lowest = min(degree, max(min(_DEGREES), degree - spread))
    ends = [node for node in range(size) for _ in range(rng.randint(lowest, degree))]
    rng.shuffle(ends)
    links: list[Link] = []
    while ends:
        u = ends.pop()
        v = next((each for each in ends if may_link(u, each)), None)
        if v is not None:
            ends.remove(v)
            near[u].add(v)
            near[v].add(u)
            links.append((u, v))
    return links


def _number_wanted(shares: tuple[float, float], size: int, domain: Domain, rng: Random) -> int:
    """How many nodes besides the source are to be reached."""
    wanted = max(1, int(size * rng.uniform(*shares)))
    return min(wanted, size - 1, domain.max_destinations or size)


def _weigh(editor: NetworkEditor, domain: Domain, rng: Random) -> None:
    editor.reweigh(narrow_band(len(editor.weights()), *domain.weight_range, rng))
