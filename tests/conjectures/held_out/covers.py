"""False claims about Set Cover, Dominating Set and Vertex Cover."""

from itertools import combinations, product
from math import ceil, sqrt

import networkx as nx
import numpy as np

import wrm
from tests.conjectures import measures
from tests.conjectures.measures import optimum
from tests.conjectures.registry import refuted_by
from wrm.problems import DominatingSet, SetCover, VertexCover


def two_stars_with_a_leaf_in_common():
    """The two centres cover, and the spectral radius is 3.10, where 18 nodes ask for 3.12."""
    first = [("a", leaf) for leaf in range(9)]
    second = [("b", leaf) for leaf in range(8, 16)]
    return VertexCover(edges=[*first, *second])


@refuted_by(two_stars_with_a_leaf_in_common)
@wrm.claim("vertex-cover", assume="connected", min_nodes=2, max_nodes=30)
def the_star_has_the_least_radius_plus_cover(case):
    """In a connected graph, the spectral radius plus the optimum is at least √(n - 1) + 1."""
    adjacency = nx.to_numpy_array(measures.plain_graph(case))
    radius = float(np.linalg.eigvalsh(adjacency)[-1])
    wrm.at_most(sqrt(case.size.n - 1) + 1, radius + optimum(case))


def decoys_of_every_degree():
    """Five nodes cover. Each of 11 decoys has, in its turn, as high a degree as any of them."""
    decoys = ["abcde", "abcd", "abe", "cde", "ab", "cd", *"abcde"]
    edges = [(decoy, node) for decoy, nodes in enumerate(decoys) for node in nodes]
    return VertexCover(edges=edges, nodes=[*range(len(decoys)), *"abcde"])


@refuted_by(decoys_of_every_degree)
@wrm.claim("vertex-cover", max_nodes=30)
def highest_degree_greedy_is_within_2(case):
    """Always taking the first node of highest degree costs at most twice the optimum."""
    graph = measures.plain_graph(case)
    taken = 0
    while graph.number_of_edges():
        graph.remove_node(max(graph, key=graph.degree))
        taken += 1
    wrm.at_most(taken, 2 * optimum(case))


def wagners_graph():
    """It has no triangle, so the LP pays 4 for its 8 nodes. No 4 of them are independent."""
    return VertexCover(edges=list(nx.circulant_graph(8, [1, 4]).edges))


@refuted_by(wagners_graph)
@wrm.claim("vertex-cover", assume="simple", max_nodes=20)
def the_clique_lp_rounds_up_to_the_optimum(case):
    """The LP that takes all but one node of every clique, rounded up, gives the optimum."""
    graph = nx.convert_node_labels_to_integers(measures.plain_graph(case))
    cliques = nx.find_cliques(graph)
    rows = [(len(nodes) - 1, measures.INFINITY, dict.fromkeys(nodes, 1)) for nodes in cliques]
    relaxed = measures.least_of_lp([1] * len(graph), rows)
    wrm.equal(ceil(round(relaxed, 6)), optimum(case))


def a_triangle_with_five_leaves_at_each_corner():
    """The 3 corners dominate. An independent set holds one at most, so it needs 11: over 3·7/2."""
    leaves = [(corner, f"{corner}.{leaf}") for corner, leaf in product(range(3), range(5))]
    return DominatingSet(edges=[*combinations(range(3), 2), *leaves])


@refuted_by(a_triangle_with_five_leaves_at_each_corner)
@wrm.claim("dominating-set", max_nodes=24)
def independence_costs_half_the_highest_degree(case):
    """Some independent dominating set has at most max(Δ, 2) / 2 times the optimum's nodes."""
    graph = measures.plain_graph(case)
    independent = min(map(len, nx.find_cliques(nx.complement(graph))), default=0)
    highest = max([2, *(degree for _, degree in graph.degree)])
    wrm.at_most(2 * independent, highest * optimum(case))


def each_pair_twice():
    """Each of 3 elements is in 4 of 6 sets, and a cover takes 2, which is more than 9/5."""
    return SetCover(range(3), list(combinations(range(3), 2)) * 2)


@refuted_by(each_pair_twice)
@wrm.claim("set-cover", assume="feasible", max_weight=1, max_nodes=30, max_destinations=30)
def frequent_elements_make_a_small_cover(case):
    """If each element is in f sets or more, (sets + elements) / (f + 1) sets make a cover."""
    frequencies = [sum(element in each for each in case.sets) for element in case.elements]
    fewest = optimum(SetCover(case.elements, case.sets))
    assert (min(frequencies, default=0) + 1) * fewest <= len(case.sets) + len(case.elements)
