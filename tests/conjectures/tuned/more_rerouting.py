"""False claims about WRM."""

from itertools import pairwise

import wrm
from tests.conjectures import measures
from tests.conjectures.measures import optimum
from tests.conjectures.registry import refuted_by
from tests.conjectures.tuned.rerouting import request
from wrm.problems import SetCover
from wrm.reductions import set_cover


def five_trees_in_two_pieces_each():
    """The only way takes each tree's last link and then its first, so G′ pays 10 for 5 trees."""
    trees = []
    free = []
    for start, end in pairwise(["s", 1, 2, 3, 4, "d"]):
        root = f"root{end}"
        leaf = f"leaf{end}"
        trees.append([(root, end), (end, start), (start, leaf)])
        free.append((leaf, root))
    return request(trees, ["d"], free, directed=True)


@refuted_by(five_trees_in_two_pieces_each)
@wrm.claim(networks="directed", assume="feasible", max_nodes=24, max_destinations=6)
def lemma_1_with_a_sum(case):
    """The gadget graph's optimum is at most the optimum plus B."""
    wrm.at_most(measures.gadget_optimum(case), optimum(case) + case.size.B)


def a_gate_and_a_longer_shared_way():
    """Each destination is 2 trees away through the gate, 4 in all. A chain of 3 serves them all."""
    destinations = ["d1", "d2", "d3"]
    gate = [("s", "g")]
    spokes = [[("g", node)] for node in destinations]
    chain = [[link] for link in pairwise(["s", "a", "b", "c"])]
    free = [("c", node) for node in destinations]
    return request([gate, *spokes, *chain], destinations, free, directed=True)


@refuted_by(a_gate_and_a_longer_shared_way)
@wrm.claim(assume="feasible", min_destinations=1, max_nodes=16, max_destinations=4)
def a_tree_on_every_cheapest_way_can_be_bought(case):
    """A tree that is on every cheapest way to every destination is in some optimal route."""
    unicasts = [case.replace(destinations=[node]) for node in case.destinations]
    answers = [wrm.oracles.solve(unicast) for unicast in unicasts]

    def is_needed(tree, unicast, answer):
        detour = optimum(measures.without_trees(unicast, [tree]))
        return detour is None or detour > answer.cost

    shared = [tree for tree in case.trees if all(tree.id in each.rerouted for each in answers)]
    for tree in shared:
        if all(is_needed(tree, *pair) for pair in zip(unicasts, answers, strict=True)):
            bought = case.replace(trees=[other for other in case.trees if other != tree])
            wrm.at_most(optimum(bought) + tree.weight, optimum(case))


def each_tree_misses_one():
    """One tree serves any four of the five destinations, and it takes two to serve them all."""
    destinations = [f"d{at}" for at in range(5)]
    trees = [[("s", hub)] for hub in range(5)]
    free = [(hub, f"d{at}") for hub in range(5) for at in range(5) if at != hub]
    return request(trees, destinations, free, directed=True)


@refuted_by(each_tree_misses_one)
@wrm.claim(assume="feasible", min_destinations=2, max_nodes=20, max_destinations=7)
def half_the_marginal_costs_are_a_lower_bound(case):
    """The optimum is at least half the sum of what each destination adds when it joins last."""
    whole = optimum(case)
    added = 0
    for last in case.destinations:
        others = [node for node in case.destinations if node != last]
        added += whole - optimum(case.replace(destinations=others))
    wrm.at_most(added, 2 * whole)


def a_bargain_that_saves_nothing():
    """Level 1 buys the two rows for 18. Level 2 buys the block across them first, and pays 28."""
    cover = SetCover(range(6), [{0, 1, 2}, {3, 4, 5}, {0, 1, 3, 4}], [9, 9, 10])
    return set_cover.to_instance(cover).replace(directed=True)


@refuted_by(a_bargain_that_saves_nothing)
@wrm.claim(networks="directed", assume="feasible", max_nodes=20, max_weight=20)
def level_2_never_loses_much_to_level_1(case):
    """WRM-DB costs at level 2 at most 3/2 of what it costs at level 1."""
    shallow = wrm.solve(case, "wrm-db", level=1)
    deep = wrm.solve(case, "wrm-db", level=2)
    wrm.at_most(2 * deep.cost, 3 * shallow.cost)
