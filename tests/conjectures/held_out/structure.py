"""False claims about the structure of the routes of WRM."""

from collections import defaultdict
from itertools import combinations, pairwise

import networkx as nx

import wrm
from tests.conjectures import measures
from tests.conjectures.measures import optimum
from tests.conjectures.registry import refuted_by
from tests.conjectures.tuned.rerouting import request


def a_chain_that_pays_only_for_three():
    """Each destination is one tree away, and a chain of two trees serves all three."""
    destinations = ["d1", "d2", "d3"]
    direct = [[("s", node)] for node in destinations]
    chain = [[("s", "a")], [("a", node) for node in destinations]]
    return request([*direct, *chain], destinations, directed=True)


@refuted_by(a_chain_that_pays_only_for_three)
@wrm.claim(assume="feasible", max_nodes=20, max_destinations=5)
def a_tree_that_helps_no_pair_can_be_dropped(case):
    """Dropping a tree keeps the optimum if it keeps that of every one or two destinations."""
    best = wrm.oracles.solve(case)
    groups = [*combinations(case.destinations, 1), *combinations(case.destinations, 2)]
    parts = [case.replace(destinations=group) for group in groups]
    answers = [wrm.oracles.solve(part) for part in parts]

    def helps(tree, part, answer):
        if tree.id not in answer.rerouted:
            return False
        return optimum(measures.without_trees(part, [tree])) != answer.cost

    for tree in case.trees:
        if tree.id not in best.rerouted:
            continue
        if not any(helps(tree, *pair) for pair in zip(parts, answers, strict=True)):
            wrm.equal(optimum(measures.without_trees(case, [tree])), best.cost)


def cheapest_labels(instance):
    """For each node, the smallest sets of trees that extend a smallest set of the node before."""
    onward = defaultdict(list)
    for (tail, head), tree in instance.arcs.items():
        onward[tail].append((head, set() if tree is None else {tree.id}))
    labels = defaultdict(set)
    level = [(instance.source, frozenset())]
    while level:
        settled = set(labels)
        dearer = []
        for node, label in level:
            if node in settled or label in labels[node]:
                continue
            labels[node].add(label)
            for head, touched in onward[node]:
                queue = level if touched <= label else dearer
                queue.append((head, label | touched))
        level = dearer
    return labels


def a_shortcut_that_is_paid_for_later():
    """One tree reaches x, but the two trees of the longer way to x are needed again beyond it."""
    first = list(pairwise(["x", "b", "s", "a"]))
    second = list(pairwise(["b", "d", "a", "x"]))
    return request([first, second, [("s", "x")]], ["d"], directed=True)


@refuted_by(a_shortcut_that_is_paid_for_later)
@wrm.claim(assume="feasible", min_destinations=1, max_destinations=1, max_nodes=16)
def dijkstra_with_all_ties_is_exact(case):
    """For one destination, a search that keeps every cheapest set of trees at a node is exact."""
    (destination,) = case.destinations
    wrm.equal(min(map(len, cheapest_labels(case)[destination])), optimum(case))


def trees_on_a_way(instance, barred):
    """The ids of the trees on some way to the one destination that avoids `barred`, or None."""
    (destination,) = instance.destinations
    usable = [arc for arc, tree in instance.arcs.items() if tree is None or tree.id not in barred]
    graph = nx.DiGraph(usable)
    graph.add_node(instance.source)
    way = nx.single_source_shortest_path(graph, instance.source).get(destination)
    if way is None:
        return None
    trees = [instance.arcs[arc] for arc in pairwise(way)]
    return [tree.id for tree in trees if tree is not None]


def has_a_backup(instance, barred_to_first=(), barred_to_second=()):
    """Whether two ways share no tree. A tree that both take is barred to each in turn."""
    first = trees_on_a_way(instance, barred_to_first)
    if first is None:
        return False
    if trees_on_a_way(instance, [*barred_to_second, *first]) is not None:
        return True
    second = trees_on_a_way(instance, barred_to_second)
    if second is None:
        return False
    shared = next(tree for tree in first if tree in second)
    if has_a_backup(instance, [*barred_to_first, shared], barred_to_second):
        return True
    return has_a_backup(instance, barred_to_first, [*barred_to_second, shared])


def any_two_of_three():
    """Any two of the three trees make a way, and no one tree does."""
    first = [("s", "x")]
    second = list(pairwise(["x", "d", "s", "y"]))
    third = [("root", "x"), ("root", "y"), ("x", "z"), ("y", "d")]
    return request([first, second, third], ["d"], [("z", "d")], directed=True)


@refuted_by(any_two_of_three)
@wrm.claim(assume="feasible", min_destinations=1, max_destinations=1, max_nodes=14)
def mengers_theorem_holds_for_trees(case):
    """If no tree is on every way to the one destination, two ways have no tree in common."""
    suspects = trees_on_a_way(case, ())
    has_a_bottleneck = any(trees_on_a_way(case, [tree]) is None for tree in suspects)
    assert has_a_bottleneck or has_a_backup(case)
