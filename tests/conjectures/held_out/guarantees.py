"""False claims about what the algorithms and relaxations of WRM guarantee."""

from itertools import pairwise
from math import log, sqrt

import networkx as nx

import wrm
from tests.conjectures import measures
from tests.conjectures.measures import optimum
from tests.conjectures.registry import refuted_by
from tests.conjectures.tuned.rerouting import request
from wrm import Instance, LightTree
from wrm.reductions.families import lemma_1_tight


def three_legs_entered_halfway():
    """The source reaches the middle of each leg but not the root, so G′ pays for each leg."""
    legs = range(3)
    upper = [("root", leg) for leg in legs]
    lower = [(leg, f"d{leg}") for leg in legs]
    free = [("s", leg) for leg in legs]
    return request([[*upper, *lower]], [f"d{leg}" for leg in legs], free, directed=True)


@refuted_by(three_legs_entered_halfway)
@wrm.claim(networks="directed", assume="feasible", max_nodes=30)
def lemma_1_with_the_height(case):
    """The gadget graph's optimum is at most the optimum times the height of the tallest tree."""
    heights = [nx.dag_longest_path_length(nx.DiGraph(list(tree.links))) for tree in case.trees]
    wrm.at_most(measures.gadget_optimum(case), max(heights, default=0) * optimum(case))


@refuted_by(lambda: lemma_1_tight(12))
@wrm.claim(networks="directed", assume="feasible", max_nodes=30)
def theorem_3_needs_no_thresholds(case):
    """The gadget graph's optimum is at most √(2 m opt), even with no large tree made free."""
    wrm.at_most(measures.gadget_optimum(case), sqrt(2 * case.size.m * optimum(case)))


def harmonic_spokes():
    """With j parts left, the next spoke costs just under 2/j of the star that joins them all."""
    destinations = [f"d{at}" for at in range(5)]
    star = LightTree("star", "hub", [("hub", node) for node in ["s", *destinations]], 100)
    prices = zip(destinations, [33, 39, 49, 66, 99], strict=True)
    trees = [star, *(LightTree(f"to {node}", "s", [("s", node)], price) for node, price in prices)]
    links = [link for tree in trees for link in tree.links]
    return Instance(links=links, trees=trees, source="s", destinations=destinations)


@refuted_by(harmonic_spokes)
@wrm.claim(networks="undirected", assume="feasible", max_nodes=30, max_weight=100)
def theorem_2_with_the_ratio_of_set_cover(case):
    """Klein and Ravi's route costs at most 1 + ln(k + 1) times the optimum."""
    ratio = 1 + log(case.size.k + 1)
    wrm.at_most(wrm.solve(case, "klein-ravi").cost, ratio * optimum(case))


def nearest_destination_first(instance):
    """The trees retuned by growing a route in G′, always to the nearest destination."""
    graph = nx.Graph(list(instance.free_links))
    graph.add_node(instance.source)
    hubs = {("tree", tree.id): tree for tree in instance.trees}
    graph.add_edges_from((hub, node) for hub, tree in hubs.items() for node in tree.nodes)

    def price(_tail, head, _data):
        return int(head in hubs)

    grown = {instance.source: None}
    while waiting := [node for node in instance.destinations if node not in grown]:
        distances, paths = nx.multi_source_dijkstra(graph, grown, weight=price)
        grown |= dict.fromkeys(paths[min(waiting, key=distances.get)])
    return len(grown.keys() & hubs.keys())


def two_rows_and_two_blocks():
    """The greedy takes both blocks and then a row. The first destinations lead to the two rows."""
    upper = [f"a{at}" for at in range(6)]
    lower = [f"b{at}" for at in range(6)]
    groups = [upper, lower, [*upper[2:], *lower[2:]], [*upper[:2], lower[1]]]
    trees = [[(hub, node) for node in ["s", *group]] for hub, group in enumerate(groups)]
    return request(trees, [*lower, *upper], directed=False)


@refuted_by(two_rows_and_two_blocks)
@wrm.claim(networks="undirected", assume="feasible", max_nodes=30)
def spiders_never_lose_to_the_nearest_destination(case):
    """Klein and Ravi retune no more trees than joining the nearest destination each time."""
    wrm.at_most(wrm.solve(case, "klein-ravi").cost, nearest_destination_first(case))


def the_butterfly():
    """As in network coding, half of each of the 7 trees carries both flows. A route needs 4."""
    wings = [*pairwise(["s", "a", "d1"]), *pairwise(["s", "b", "d2"])]
    body = [("in", "out"), ("out", "d1"), ("out", "d2")]
    trees = [[link] for link in [*wings, *body]]
    return request(trees, ["d1", "d2"], [("a", "in"), ("b", "in")], directed=True)


@refuted_by(the_butterfly)
@wrm.claim(
    networks="directed", assume="feasible", max_nodes=20, max_destinations=2, max_tree_nodes=2
)
def the_flow_lp_is_exact_for_two_destinations(case):
    """If each tree is one link, and there are at most two destinations, the flow LP is exact."""
    wrm.equal(measures.flow_lp(case), optimum(case))
