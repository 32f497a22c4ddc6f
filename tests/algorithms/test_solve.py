import os
import random
import subprocess
import sys
from itertools import pairwise

import pytest

from wrm import InputError, Instance, LightTree
from wrm.algorithms import solve
from wrm.algorithms.guarantees import PROVED_BOUNDS, alpha, stated_alpha
from wrm.algorithms.pruning import prune, spanning_tree
from wrm.algorithms.undirected import wrm_undirected
from wrm.comparisons import recording
from wrm.formats.topologies import load_topology
from wrm.generation import random_instance
from wrm.properties.claims.branches import branch_steps
from wrm.properties.claims.undirected import spider_steps
from wrm.properties.claims.validity import definition_1
from wrm.properties.exhaustive import all_instances
from wrm.properties.judging.bound import Bound
from wrm.properties.strategies import instances, sample
from wrm.reductions.families import gadget_trap, greedy_trap

NAMES = [("klein-ravi", False), ("wrm-db", True), ("wrm-d", True)]


def chain(size, directed, *, tree_links=1, destinations=None):
    links = list(pairwise(range(size)))
    trees = [LightTree(u, u, links[u : u + tree_links]) for u in range(0, size - 1, tree_links)]
    wanted = [size - 1] if destinations is None else destinations
    return Instance(directed=directed, links=links, trees=trees, source=0, destinations=wanted)


def test_reference_names_the_algorithm_that_ran():
    assert solve(greedy_trap(2)).algorithm == "klein-ravi"
    assert solve(gadget_trap(3)).algorithm == "wrm-d"


@pytest.mark.parametrize(("name", "directed"), NAMES)
def test_only_a_free_route_or_no_route_is_called_optimal(name, directed):
    dear = chain(3, directed)
    free, nothing = solve(dear.replace(trees=[]), name), solve(dear.replace(destinations=[]), name)
    stuck = solve(dear.replace(links=[], trees=[]), name)
    assert (solve(dear, name).cost, solve(dear, name).optimal) == (2, False)
    assert (free.cost, free.optimal) == (0, True)
    assert (nothing.links, nothing.optimal) == ((), True)
    assert (stuck.status, stuck.optimal, stuck.lower_bound) == ("no-route", True, None)


@pytest.mark.parametrize(
    ("directed", "name", "level", "message"),
    [
        (False, "wrm-d", 2, "wrm-d is for directed networks.*use klein-ravi"),
        (True, "klein-ravi", 2, "klein-ravi is for undirected networks.*use wrm-d"),
        (True, "wrm-bd", 2, "did you mean"),
        (True, "wrm-d", 0, "level must be"),
        (True, "wrm-d", 101, "level must be"),
        (True, "wrm-d", 2.0, "level must be"),
    ],
)
def test_wrong_calls_are_refused(directed, name, level, message):
    with pytest.raises(InputError, match=message):
        solve(chain(2, directed), name, level=level)


@pytest.mark.parametrize(("name", "directed"), NAMES)
def test_a_path_of_5000_nodes(name, directed):
    assert solve(chain(5000, directed), name).cost == 4999
    assert solve(chain(5000, directed, tree_links=5000), name).cost == 1


@pytest.mark.parametrize("level", [1, 2, 3, 4, 100])
def test_any_level_finds_a_route(level):
    assert solve(chain(5, True, destinations=[2, 4]), "wrm-db", level=level).cost == 4


def test_each_level_sees_one_fork_more():
    def way(name, *nodes):
        return [LightTree((name, link), link[0], [link]) for link in pairwise(nodes)]

    # A trunk of 6 forks in two branches of 2, and each of those in two destinations.
    trees = way("trunk", "s", *range(5), "fork")
    free = []
    for side in "lr":
        trees += way(side, "fork", f"{side}-", side)
        trees += way("short cut", "s", *(f"{side}-{i}" for i in range(5)), side)
        free += [(side, f"{side}1"), (side, f"{side}2")]
    links = [*free, *(link for tree in trees for link in tree.links)]
    instance = Instance(
        directed=True, links=links, trees=trees, source="s", destinations=[v for _, v in free]
    )
    assert [solve(instance, "wrm-db", level=level).cost for level in (1, 2, 3)] == [12, 12, 10]


@pytest.mark.parametrize(("name", "directed"), NAMES)
def test_every_leaf_is_a_destination(name, directed):
    for instance in sample(instances(directed, awkward_names=True), 100, seed=1):
        links = solve(instance, name).links or ()
        assert {v for _, v in links} - {u for u, _ in links} <= set(instance.destinations)


# How many instances there are, by whether they are directed and by their most links.
TINY = {(False, 3): 2566, (True, 2): 680, (False, 4): 31_058, (True, 3): 14_604}


@pytest.mark.parametrize(("directed", "links"), TINY)
def test_every_tiny_instance_gets_a_right_answer_within_the_promised_bound(directed, links):
    cases = list(all_instances(links, directed=directed))
    for instance in cases:
        definition_1(instance)
    assert len(cases) == TINY[directed, links]


@pytest.mark.parametrize(("check", "directed"), [(spider_steps, False), (branch_steps, True)])
def test_the_shortcuts_keep_each_step_the_best_on_a_real_network(check, directed):
    topology = load_topology("sndlib/nobel-eu" if directed else "sndlib/germany50")
    for seed in range(15):
        size = 6 if directed else 14
        instance = random_instance(
            topology, random.Random(seed), directed=directed, destinations=size, max_tree_nodes=4
        )
        with recording() as compared:
            check(instance)
        (step,) = [sides for label, sides in compared.items() if label.endswith(("left", "left)"))]
        assert step.right > 0


def test_a_join_can_make_a_three_legged_spider_better_than_any_pair():
    trees = [
        LightTree(1, "s", [("s", "a"), ("a", "d3")]),
        LightTree(2, "a", [("a", "d2"), ("d2", "d1")]),
    ]
    links = [link for tree in trees for link in tree.links]
    instance = Instance(links=links, trees=trees, source="s", destinations=["d1", "d2", "d3"])
    steps = wrm_undirected(instance).steiner_tree.steps
    assert [(spider.cost, len(spider.feet)) for spider in steps] == [(1, 2), (1, 3)]


def test_answers_do_not_depend_on_the_hash_seed():
    program = (
        "import random; from wrm import solve; from wrm.generation import random_instance;"
        "from wrm.formats.topologies import load_topology; net = load_topology('germany50');"
        "print([solve(random_instance(net, random.Random(1), directed=d)).links"
        " for d in (False, True)])"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", program], env=os.environ | {"PYTHONHASHSEED": seed}, timeout=120
        )
        for seed in "12"
    }
    assert len(outputs) == 1


def test_promised_bounds_are_defined_without_destinations_or_trees():
    for bounds in PROVED_BOUNDS.values():
        for directed, text in bounds.items():
            empty = Instance(directed=directed, links=[], source=0, destinations=[])
            assert Bound(text).value(empty, 0) == 0


def test_alpha():
    assert [alpha(10**6, level) for level in (1, 2, 3)] == pytest.approx([10**6, 2000, 1800])
    assert (alpha(3), stated_alpha(1000, 3)) == pytest.approx((3, 60))


def test_pruning_says_when_a_terminal_is_out_of_reach():
    assert prune([(1, 0)], 0, [1], directed=False) == [(0, 1)]
    assert prune([(1, 0)], 0, [1], directed=True) is None
    with pytest.raises(AssertionError, match="misses a terminal"):
        spanning_tree([(1, 0)], 0, [1], directed=True)
