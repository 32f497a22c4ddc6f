"""The engine as a whole: its answers, what it hands over, and how it stops."""

import json

import pytest

from tests.oracles.exact.checks import by_brute_force
from tests.oracles.exact.steiner.cases import (
    bipartite,
    case,
    grid,
    larger,
    optimum_by,
)
from tests.oracles.thresholds import kernels
from wrm import Instance, LightTree
from wrm.oracles.exact import steiner
from wrm.oracles.exact.graph import graph_of
from wrm.oracles.exact.steiner import search
from wrm.oracles.exact.steiner.kernels import subsets
from wrm.oracles.exact.steiner.runner import KernelRunner
from wrm.oracles.progress import InstanceBounds, OutOfTime

CASES = [*((case, seed) for seed in range(200)), *((larger, seed) for seed in range(0, 300, 10))]


def solved(instance):
    progress = InstanceBounds(instance, "exact", None)
    return progress, steiner.solve(graph_of(instance)[0], progress)


def check(instance, optimum):
    progress, rest = solved(instance)
    answer = progress.answer()
    assert rest is None
    assert answer.optimal
    assert answer.cost == optimum
    return answer


def test_it_proves_the_optimum_or_that_there_is_no_route():
    for make, seed in CASES:
        check(*make(seed))


def test_it_is_right_when_every_part_of_the_search_is_reached(monkeypatch):
    monkeypatch.setattr(search, "PATIENCE", 0)
    monkeypatch.setattr(search, "TRIAL", 10**9)
    for make, seed in CASES:
        check(*make(seed))


def test_a_bound_on_a_part_that_passes_for_the_whole_is_caught(monkeypatch, break_it):
    monkeypatch.setattr(search, "TRIAL", 10**9)
    monkeypatch.setattr(search, "PATIENCE", 0)
    instances = [grid(seed, 14, 14, 6, 20) for seed in range(20)]
    optima = [solved(instance)[0].answer().cost for instance in instances]
    break_it(search._SteinerSearch._gap, "if self._is_whole", "if True")
    with pytest.raises(AssertionError):
        list(map(check, instances, optima))


def test_machine_code_gives_the_same_routes_as_python(compiled):
    instances = [larger(seed)[0] for seed in range(0, 300, 20)]
    instances += [grid(seed, 9, 9, 14, 20) for seed in range(3)] + [bipartite(0, 12, 12)]
    fast = [solved(instance)[0].answer() for instance in instances]
    with kernels(compiled=False):
        assert fast == [solved(instance)[0].answer() for instance in instances]


@pytest.mark.parametrize("power", [56, 57, 58, 59, 61, 62, 63, 64, 200])
def test_weights_that_add_up_to_the_edge_of_a_word_and_beyond(compiled, power):
    for seed in range(0, 300, 30):
        instance, optimum = larger(seed)
        scale = (2**power - 1) // sum(tree.weight for tree in instance.trees)
        trees = [LightTree(t.id, t.root, t.links, t.weight * scale) for t in instance.trees]
        check(instance.replace(trees=trees), optimum * scale)


def test_what_it_hands_over_has_the_same_optimum(monkeypatch):
    monkeypatch.setattr(search, "PATIENCE", 0)
    monkeypatch.setattr(search, "WORK", 0)
    handed = 0
    for seed in range(60):
        instance = bipartite(seed, 5, 5)
        progress, rest = solved(instance)
        if rest is not None:
            handed += 1
            optimum = optimum_by("sat", instance)
            assert progress.lower <= optimum <= progress.upper
            cost = progress.weigh(rest.bought) + by_brute_force(rest)
            assert min(cost, progress.upper) == optimum
    assert handed


def test_it_hands_over_more_terminals_than_a_word_has_bits(compiled):
    progress, rest = solved(bipartite(2, 60, 120))
    assert len(rest.goals) >= 62
    assert 0 < progress.lower < progress.answer().cost


def test_a_request_that_free_links_serve():
    check(Instance(links=[(0, 1)], source=0, destinations=[1]), 0)


def test_an_interrupt_ends_a_kernel_and_its_result_is_not_used(compiled, monkeypatch):
    instance = bipartite(1, 25, 50)
    progress = InstanceBounds(instance, "exact", None)
    run, cut_short = KernelRunner.run, []

    def expire_in_the_table(self, kernel, *args):
        if kernel is subsets.grow:
            self.interrupt()
            cut_short.append(run(self, kernel, *args))
            progress.stop()
        return run(self, kernel, *args)

    monkeypatch.setattr(KernelRunner, "run", expire_in_the_table)
    with pytest.raises(OutOfTime):
        steiner.solve(graph_of(instance)[0], progress)
    assert cut_short == [0]
    assert progress.lower < progress.answer().cost


@pytest.mark.parametrize("number", ["009", "069", "085", "105", "169", "193"])
def test_published_optima(compiled, shared_data, number):
    name = f"pace/instance{number}.gr"
    entries = json.loads((shared_data / "manifest.json").read_text())["weighted_optima"]
    rows = [line.split() for line in (shared_data / name).read_text().splitlines()]
    edges = [row[1:] for row in rows if row[:1] == ["E"]]
    source, *destinations = [row[1] for row in rows if row[:1] == ["T"]]
    instance = Instance(
        links=[(u, v) for u, v, _ in edges],
        trees=[LightTree((u, v), u, [(u, v)], int(weight)) for u, v, weight in edges],
        source=source,
        destinations=destinations,
    )
    check(instance, next(entry["optimum"] for entry in entries if entry["file"] == name))
