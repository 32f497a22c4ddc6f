"""The common names of graphs: a star, a path, a wheel. The direction of a link plays no part.

NetworkX is not used, since to import it takes longer than all the rest of a simple explanation.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from wrm.model import Link, Node
from wrm.properties.explaining.phrases import Amount, Phrase

#: Each node's neighbours.
_Graph = Mapping[Node, set[Node]]


def shapes_of(links: Sequence[Link], noun: str) -> list[Phrase]:
    """Every name of the graph that some links form, the best first. `noun` is a link's word.

    A small graph has several: two links that meet are both a star and a path.
    """
    graph: dict[Node, set[Node]] = defaultdict(set)
    for u, v in links:
        # Two opposite links would be counted as one, and a loop fits no name.
        if u == v or v in graph[u]:
            return []
        graph[u].add(v)
        graph[v].add(u)
    if not links:
        return []
    shapes: list[Phrase] = []
    if _is_connected(graph):
        is_tree = len(links) == len(graph) - 1
        shapes += _trees(graph, noun) if is_tree else _with_cycles(graph, noun)
    if set(_degrees(graph)) == {1}:
        shapes.append((Amount(len(links), f"disjoint {noun}"),))
    return shapes


def _trees(tree: _Graph, noun: str) -> Iterator[Phrase]:
    links = Amount(_number_of_links(tree), noun)
    degrees = Counter(_degrees(tree))
    if max(degrees) == links.number:
        yield "a star of ", links
    if max(degrees) <= 2:
        yield "a path of ", links
    centre, *other_centres = _centres(tree)
    depth = _distances(tree, centre)
    leaf_depths = {depth[node] for node, near in tree.items() if len(near) == 1}
    if other_centres or len(leaf_depths) > 1:
        return
    height = leaf_depths.pop()
    legs = len(tree[centre])
    if links.number == legs * height:
        yield "a spider of ", Amount(legs, "leg"), ", each of ", Amount(height, noun)
    if legs == 2 and degrees[2] == 1 and max(degrees) <= 3:
        yield "a binary tree of ", links


def _with_cycles(graph: _Graph, noun: str) -> Iterator[Phrase]:
    nodes = len(graph)
    links = Amount(_number_of_links(graph), noun)
    if set(_degrees(graph)) == {2}:
        yield "a cycle of ", links
    if links.number == nodes * (nodes - 1) // 2:
        yield "a complete graph of ", links, " on ", Amount(nodes, "node")
    one_side = next(iter(graph.values()))
    other_side = graph.keys() - one_side
    if all(near == (other_side if node in one_side else one_side) for node, near in graph.items()):
        few, many = sorted([len(one_side), len(other_side)])
        sides = Amount(few, "node"), " and ", Amount(many, "node")
        yield "a complete bipartite graph of ", links, " between ", *sides
    hub = next((node for node, near in graph.items() if len(near) == nodes - 1), None)
    if hub is None:
        return
    rim = {node: near - {hub} for node, near in graph.items() if node != hub}
    if set(_degrees(rim)) == {1}:
        yield "a windmill of ", links, " in ", Amount(_number_of_links(rim), "triangle")
    if max(_degrees(rim)) <= 2 and _is_connected(rim):
        name = "fan" if _number_of_links(rim) < len(rim) else "wheel"
        yield f"a {name} of ", links, " with ", Amount(nodes - 1, "spoke")


def _degrees(graph: _Graph) -> list[int]:
    return [len(near) for near in graph.values()]


def _number_of_links(graph: _Graph) -> int:
    return sum(_degrees(graph)) // 2


def _is_connected(graph: _Graph) -> bool:
    return len(_distances(graph, next(iter(graph)))) == len(graph)


def _centres(tree: _Graph) -> list[Node]:
    """The one or two nodes in the middle of a longest path."""
    *_, one_end = _distances(tree, next(iter(tree)))
    from_one = _distances(tree, one_end)
    *_, other_end = from_one
    from_other = _distances(tree, other_end)
    radius = (from_one[other_end] + 1) // 2
    return [node for node in tree if max(from_one[node], from_other[node]) == radius]


def _distances(graph: _Graph, start: Node) -> dict[Node, int]:
    """The hops to each node that can be reached, the nearest first."""
    distance = {start: 0}
    waiting = [start]
    for node in waiting:
        for other in graph[node].difference(distance):
            distance[other] = distance[node] + 1
            waiting.append(other)
    return distance
