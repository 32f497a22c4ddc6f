"""False claims about the three Steiner problems."""

from itertools import pairwise

import networkx as nx

import wrm
from tests.conjectures.measures import optimum
from tests.conjectures.registry import refuted_by
from wrm.problems import DirectedSteiner, NodeSteiner, Steiner


def iterated_1_steiner(case):
    """The cost of spanning the terminals, after adding the node that saves most while one saves."""
    distances = dict(nx.all_pairs_dijkstra_path_length(case.to_networkx()))

    def spanning_cost(nodes):
        gaps = {node: distances[nodes[0]][node] for node in nodes}
        cost = 0
        while gaps:
            nearest = min(gaps, key=gaps.get)
            cost += gaps.pop(nearest)
            gaps = {node: min(gap, distances[nearest][node]) for node, gap in gaps.items()}
        return cost

    chosen = list(case.terminals)
    while True:
        larger = [[*chosen, node] for node in case.nodes if node not in chosen]
        best = min([chosen, *larger], key=spanning_cost)
        if best is chosen:
            return spanning_cost(chosen)
        chosen = best


def a_caterpillar_beside_a_rim():
    """The caterpillar costs 11 and the rim 14, but no one node of the spine saves anything."""
    spine = [(f"spine{u}", f"spine{v}", 1) for u, v in pairwise(range(4))]
    legs = [(f"spine{terminal // 2}", terminal, 1) for terminal in range(8)]
    rim = [(terminal, terminal + 1, 2) for terminal in (1, 3, 5)]
    return Steiner(edges=[*spine, *legs, *rim], terminals=range(8))


@refuted_by(a_caterpillar_beside_a_rim)
@wrm.claim("steiner", assume="connected", max_nodes=24)
def iterated_1_steiner_is_within_a_quarter(case):
    """The iterated 1-Steiner heuristic costs at most 5/4 of the optimum."""
    wrm.at_most(4 * iterated_1_steiner(case), 5 * optimum(case))


def a_hub_paid_for_at_each_edge():
    """The hub weighs 10, but its five edges weigh 25, so the four joints of 6 look cheaper."""
    joints = [f"joint{at}" for at in range(4)]
    spokes = [("hub", terminal) for terminal in range(5)]
    rim = [(joint, at + step) for at, joint in enumerate(joints) for step in (0, 1)]
    return NodeSteiner(
        edges=[*spokes, *rim],
        terminals=range(5),
        nodes=[*range(5), *joints, "hub"],
        weights=[0] * 5 + [6] * 4 + [10],
    )


@refuted_by(a_hub_paid_for_at_each_edge)
@wrm.claim("node-steiner", assume="feasible", max_nodes=24, max_weight=100)
def moving_weights_to_edges_loses_a_factor_of_2(case):
    """With each edge weighing what its ends do, an optimal tree is within twice the optimum."""
    weight_of = dict(case.to_networkx().nodes(data="weight"))
    charge = weight_of | dict.fromkeys(case.terminals, 0)
    edges = [(u, v, charge[u] + charge[v]) for u, v in case.edges]
    tree = wrm.oracles.solve(Steiner(edges=edges, terminals=case.terminals, nodes=case.nodes))
    used = {*case.terminals, *(node for edge in tree.links for node in edge[:2])}
    wrm.at_most(sum(weight_of[node] for node in used), 2 * optimum(case))


def dual_ascent(case):
    """Wong's lower bound, where the cut with the fewest arcs is always the next to be raised."""
    slack = {(tail, head): weight for tail, head, weight in case.to_networkx().edges(data="weight")}
    tight = nx.DiGraph()
    tight.add_nodes_from(case.nodes)
    bound = 0
    while True:
        tight.add_edges_from(arc for arc, left in slack.items() if left == 0)
        sides = [{node, *nx.ancestors(tight, node)} for node in case.terminals]
        apart = [side for side in sides if case.root not in side]
        if not apart:
            return bound
        cuts = [[(u, v) for u, v in slack if v in side and u not in side] for side in apart]
        cut = min(cuts, key=len)
        step = min(slack[arc] for arc in cut)
        bound += step
        for arc in cut:
            slack[arc] -= step


def one_cut_that_spends_every_hub():
    """Three terminals each need a hub of their own. The narrowest cut pays for all three with 1."""
    hubs = [f"hub{at}" for at in range(3)]
    edges = [("root", hub, 1) for hub in hubs]
    edges += [(hub, "shared", 0) for hub in hubs]
    for terminal, own in enumerate(hubs):
        edges += [(tail, terminal, 0 if tail == own else 2) for tail in ["root", *hubs]]
    return DirectedSteiner(edges=edges, root="root", terminals=[*range(3), "shared"])


@refuted_by(one_cut_that_spends_every_hub)
@wrm.claim("directed-steiner", assume="feasible", max_nodes=24)
def dual_ascent_reaches_half_the_optimum(case):
    """The optimum is at most twice the bound of dual ascent on the narrowest cuts."""
    wrm.at_most(optimum(case), 2 * dual_ascent(case))
