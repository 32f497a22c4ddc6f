"""Plain random networks: each pair of nodes is linked with one chance, from nearly 0 to nearly 1.

They are what a solver's author tries first. The other generators make few dense networks, in which
a degree, a cut or a list of candidates is long.

Each function returns an editor for `spaces.fit`.
"""

from itertools import combinations, permutations
from random import Random

from wrm.generation import random_instance
from wrm.model import Link
from wrm.properties.cases.domain import Domain
from wrm.properties.editing import weights
from wrm.properties.editing.networks import fresh
from wrm.properties.editing.networks.editor import NetworkEditor
from wrm.properties.editing.networks.graphs import GraphEditor
from wrm.topology import Topology

# The share of the links that light-trees hold. In a dense network a few free links join all nodes.
_FILLS = (0.9, 1.0, 1.0)
# The most nodes in a light-tree. With large trees, a route has only one or two to choose.
_TREE_NODES = (2, 2, 3, 3, 4, 5, 6, 8)
# Even on a few nodes, the chance of a link may be this low.
_LEAST_CHANCE_IF_TINY = 0.3


def graph(blank: GraphEditor, domain: Domain, extent: int, rng: Random) -> GraphEditor:
    """A graph of Gilbert's model, with any number of terminals."""
    editor = fresh.unlinked_graph(blank, domain, extent)
    size = len(editor.nodes)
    editor.links = _by_chance(size, editor.directed, rng)
    editor.destinations = list(rng.sample(range(1, size), _number_of_destinations(size, rng)))
    weights.spread(editor, domain, rng)
    return editor


def network(domain: Domain, extent: int, rng: Random) -> NetworkEditor:
    """Such a graph, filled with light-trees."""
    size = max(2, extent)
    instance = random_instance(
        Topology("random", tuple(range(size)), tuple(_by_chance(size, False, rng))),
        rng,
        directed=rng.choice(domain.kinds),
        fill=rng.choice(_FILLS),
        destinations=_number_of_destinations(size, rng),
        max_tree_nodes=rng.choice(_TREE_NODES),
    )
    editor = fresh.unweighed(domain, instance)
    weights.spread(editor, domain, rng)
    return editor


def _by_chance(size: int, directed: bool, rng: Random) -> list[Link]:
    # Below two links at a node, a graph is in small pieces. Nearly complete ones are much alike.
    least = min(2 / size, _LEAST_CHANCE_IF_TINY)
    chance = rng.triangular(least, 1, least)
    pairs = permutations(range(size), 2) if directed else combinations(range(size), 2)
    return [pair for pair in pairs if rng.random() < chance]


def _number_of_destinations(size: int, rng: Random) -> int:
    """Mostly up to half of the nodes, since with more a solution is nearly a spanning tree."""
    return round(rng.triangular(1, size - 1, size / 4))
