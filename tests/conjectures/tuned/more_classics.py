"""False claims about Steiner trees, Set Cover, Dominating Set and Vertex Cover."""

from collections import defaultdict
from itertools import combinations, pairwise, product
from math import ceil

import networkx as nx

import wrm
from tests.conjectures import measures
from tests.conjectures.measures import optimum
from tests.conjectures.registry import refuted_by
from wrm.problems import DominatingSet, SetCover, Steiner, VertexCover


def bidirected_lp(case):
    """A unit of flow from the first terminal to each other. An arc is paid for its largest flow."""
    arcs = [*case.edges, *((v, u, weight) for u, v, weight in case.edges)]
    costs = [weight for _, _, weight in arcs]
    root, *others = case.terminals
    rows = []
    for terminal in others:
        balances = defaultdict(dict)
        for place, (tail, head, _) in enumerate(arcs):
            flow = len(costs)
            costs.append(0)
            balances[tail][flow] = -1
            balances[head][flow] = 1
            rows.append((0, measures.INFINITY, {place: 1, flow: -1}))
        for node, terms in balances.items():
            if node != root:
                kept = 1 if node == terminal else 0
                rows.append((kept, kept, terms))
    return measures.least_of_lp(costs, rows)


def skutellas_graph():
    """Each of 7 hubs serves 4 of 7 terminals. The LP pays 35/4, and a tree needs 3 hubs: 10."""
    vectors = range(1, 8)
    edges = [("root", f"hub{hub}", 1) for hub in vectors]
    for hub, terminal in product(vectors, vectors):
        if (hub & terminal).bit_count() % 2:
            edges.append((f"hub{hub}", terminal, 1))
    return Steiner(edges=edges, terminals=["root", *vectors])


@refuted_by(skutellas_graph)
@wrm.claim(
    "steiner",
    assume="feasible",
    max_nodes=16,
    min_destinations=2,
    max_destinations=8,
    max_weight=10,
)
def the_bidirected_lp_gap_is_at_most_nine_eighths(case):
    """The optimum is at most 9/8 of that of the bidirected cut relaxation."""
    wrm.at_most(8 * optimum(case), 9 * bidirected_lp(case))


def three_traps():
    """In each trap the greedy takes 3 sets where 2 do, and a good start avoids only one trap."""
    trap = [{0, 1, 2}, {3, 4, 5}, {0, 1, 3, 4}]
    sets = [{first + element for element in each} for first in (0, 6, 12) for each in trap]
    return SetCover(range(18), sets)


@refuted_by(three_traps)
@wrm.claim("set-cover", assume="feasible", max_weight=1, max_nodes=20, max_destinations=30)
def the_best_first_set_leaves_greedy_within_one(case):
    """The greedy, tried from every first set, takes at most one set more than a smallest cover."""

    def greedy_from(first):
        waiting = set(case.elements).difference(first)
        taken = 1
        while waiting:
            waiting = min(map(waiting.difference, case.sets), key=len)
            taken += 1
        return taken

    best = min(map(greedy_from, case.sets), default=0)
    wrm.at_most(best, optimum(SetCover(case.elements, case.sets)) + 1)


def three_cubic_blocks():
    """A block is K(3, 3) with a triangle for one node. It needs 3 of its 8 nodes, even when a
    corner of the triangle is dominated from outside, so 24 nodes need 9.
    """
    triangle = combinations(range(3), 2)
    spokes = [(corner, corner + 3) for corner in range(3)]
    block = [*triangle, *spokes, *product((3, 4, 5), (6, 7))]
    firsts = (0, 8, 16)
    edges = [(first + u, first + v) for first in firsts for u, v in block]
    return DominatingSet(edges=[*edges, *pairwise(firsts)])


@refuted_by(three_cubic_blocks)
@wrm.claim("dominating-set", max_nodes=26)
def a_third_dominates_a_3_core(case):
    """A connected graph of least degree 3 or more is dominated by ⌈n/3⌉ nodes."""
    core = nx.k_core(measures.plain_graph(case), 3)
    for nodes in nx.connected_components(core):
        part = DominatingSet(edges=list(core.subgraph(nodes).edges))
        wrm.at_most(optimum(part), ceil(len(nodes) / 3))


def a_decoy_of_least_degree():
    """Leaving out the decoy takes its 6 neighbours and 5 of the clique, where 7 nodes cover."""
    independent = range(6)
    clique = range(6, 12)
    decoy = [(12, node) for node in independent]
    return VertexCover(edges=[*decoy, *product(independent, clique), *combinations(clique, 2)])


@refuted_by(a_decoy_of_least_degree)
@wrm.claim("vertex-cover", max_nodes=24)
def least_degree_greedy_is_within_three_halves(case):
    """Always taking the neighbours of a node of least degree costs at most 3/2 of the optimum."""
    graph = measures.plain_graph(case)
    taken = 0
    while graph:
        node = min(graph, key=graph.degree)
        taken += graph.degree(node)
        graph.remove_nodes_from([node, *graph[node]])
    wrm.at_most(2 * taken, 3 * optimum(case))
