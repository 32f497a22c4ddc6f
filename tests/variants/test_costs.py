"""Variants with a cost of their own, from the optimum to every command."""

import json
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import wrm
from tests.variants import costs
from wrm.errors import VariantError
from wrm.model.cost import as_cost, is_dearer
from wrm.oracles import variants
from wrm.pictures import svg
from wrm.problems import SetCover, Steiner
from wrm.properties import assert_correct, spaces
from wrm.properties.strategies import problems, sample

SEEDED = ("--seed", 1, "--json")
SHORT = ("--problem", f"{costs.__file__}:variant_short")
# The direct link costs (1, 1), and the ways round cost (0, 2) and (0, 3).
WAYS = wrm.Instance(
    links=[("s", "d"), ("s", "b"), ("b", "c"), ("c", "d"), ("s", "a"), ("a", "d")],
    trees=[wrm.LightTree("T", "s", [("s", "d")])],
    source="s",
    destinations=["d"],
)
LONG_WAY = [("s", "b"), ("b", "c"), ("c", "d")]
SHORT_WAY = [("s", "a"), ("a", "d")]
PAIR = SetCover([1], [[1], [1]], [1, 2])


def priced(first, second):
    """A case with two solutions of one set each, which have these costs."""

    @wrm.variant("set-cover", cost=lambda e, s, w, answer: (first, second)[answer[0] % 2])
    def one_set(elements, sets, weights, answer):
        return len(answer) == 1

    return one_set.case(PAIR)


@pytest.mark.parametrize("name", costs.ALL)
def test_the_optimum_agrees_with_brute_force(name):
    solver = costs.ALL[name]
    for case in sample(problems(solver.rule, max_nodes=5, max_weight=6), 40, 1):
        answer = wrm.oracles.solve(case, seconds=60)
        cost, _ = solver.best(*case.arguments(), **case.extras)
        assert answer.optimal
        assert answer.cost == (cost if cost is None else pytest.approx(cost, rel=1e-12)), case


@pytest.mark.parametrize("name", costs.ALL)
def test_a_sound_solver_passes(name, cli):
    words = ("--cases", 200, "--max-nodes", 5)
    report = cli("fuzz", f"{costs.__file__}:{name}.sound", *words, *SEEDED).json
    assert (report["verdict"], report["unsettled"], report["optimal_share"]) == ("pass", 0, 1)


@pytest.mark.parametrize("name", costs.ALL)
def test_a_finding_is_saved_replayed_listed_and_drawn(name, cli, tmp_path):
    target = f"{costs.__file__}:{name}.careless"
    words = ("--cases", 3000, "--first", "--shrink-seconds", 1, "--html", tmp_path / "r.html")
    (finding,) = cli("fuzz", target, *words, *SEEDED).json["findings"]
    assert finding["kind"] == "bound"
    assert finding["cost"] > finding["optimum"]
    replayed = cli("replay", target, finding["path"], "--json").json
    assert (replayed["verdict"], replayed["problems"]) == ("fail", [])
    assert cli("corpus", "list", "--json").json["cases"][0]["optimum"] == finding["optimum"]


def test_a_later_number_counts_only_for_an_exact_bound():
    case = costs.variant_short.case(WAYS)
    assert wrm.solve(case, "exact").cost == (0, 2)
    assert_correct(lambda _: LONG_WAY, case, bound="1 * opt")
    with pytest.raises(AssertionError, match=r"costs \(0, 3\), but the optimum is \(0, 2\)"):
        assert_correct(lambda _: LONG_WAY, case, bound="opt")


@pytest.mark.parametrize(
    ("taken", "best", "bound", "is_kept"),
    [
        (0.1 + 0.2, 0.3, "opt", True),
        (0.3001, 0.3, "opt", False),
        ((0.1 + 0.2, 1), (0.3, 2), "opt", True),
        ((0.3, 2), (0.1 + 0.2, 1), "opt", True),
        ((0.3, 2), (0.3, 1), "opt", False),
        (1 + Fraction(1, 10**30), 1, "opt", False),
        (10**20 + 1, 10**20, "opt", False),
        (10**10, Fraction(10**10, 3), "3 * opt", True),
        (3e-10, 1e-10, "2 * opt", False),
        (2e-10, 1e-10, "2 * opt", True),
    ],
)
def test_rounding_is_forgiven_and_nothing_else(taken, best, bound, is_kept):
    def judged():
        assert_correct(lambda *_: [0], priced(taken, best), bound=bound)

    if is_kept:
        judged()
    else:
        with pytest.raises(AssertionError, match="bound: "):
            judged()


def test_numbers_of_any_type_are_costs():
    plain = as_cost((np.int64(3), np.float32(0.5), Decimal("0.1"), 2.0, 0.3 - 0.1 - 0.2))
    assert plain == (3, 0.5, Fraction(1, 10), 2, 0)
    assert not is_dearer((1, 0), (1,))


@pytest.mark.parametrize("value", [-1, math.inf, math.nan, None, "3", True, (1, (2,)), 10**400])
def test_what_is_no_cost_is_an_error_of_the_variant(value):
    with pytest.raises(VariantError, match=r"line \d+: the cost of one_set returned"):
        wrm.solve(priced(value, value), "exact")


def test_a_cost_that_falls_as_a_part_grows_is_not_hereditary():
    @wrm.variant("node-steiner", cost=costs.mean_weight, hereditary=True)
    def mean(graph, terminals, answer):
        return True

    case = mean.case(wrm.problems.NodeSteiner(edges=[(0, 1)], terminals=[0]))
    with pytest.raises(VariantError, match=r"the cost of mean is not hereditary: .* its part"):
        assert_correct(lambda *_: [], case)


def test_an_exact_solver_is_held_to_the_whole_cost():
    @wrm.variant("wrm", cost=costs.trees_then_links, exact=lambda _: LONG_WAY)
    def vouched(instance, answer):
        return True

    with pytest.raises(VariantError, match=r"cost \(0, 3\), but this answer costs \(0, 2\)"):
        wrm.solve(vouched.case(WAYS), "exact")


def test_a_search_that_is_cut_short_proves_nothing(monkeypatch):
    @wrm.variant("steiner", cost=lambda graph, terminals, answer: 1 / len(answer))
    def spread(graph, terminals, answer):
        return True

    monkeypatch.setattr(variants, "_MOST_WAITING", 10)
    edges = [(u, v, 1) for u in range(8) for v in range(u)]
    answer = wrm.oracles.solve(spread.case(Steiner(edges=edges, terminals=[0, 1])))
    assert (answer.status, answer.optimal, answer.lower_bound) == ("routed", False, 0)


@pytest.mark.parametrize(
    ("stated", "kind"),
    [
        ({"cost": [0, 3], "lower_bound": [0, 2]}, None),
        ({"cost": 0}, None),
        ({"cost": [0, 2]}, "miscounted"),
        ({"cost": 3}, "miscounted"),
        ({"lower_bound": [0, 3]}, "miscounted"),
        ({"optimal": True}, "bound"),
    ],
)
def test_what_an_answer_states_is_held_to_the_cost(stated, kind, cli, tmp_path):
    answer = {"links": LONG_WAY, **stated}
    (tmp_path / "case.json").write_text(json.dumps(WAYS.to_dict()))
    (tmp_path / "answer.json").write_text(json.dumps(answer))
    result = cli("verify", tmp_path / "case.json", tmp_path / "answer.json", *SHORT, "--json").json
    assert (result["kind"], result["cost"]) == (kind, [0, 3])
    if kind is None:
        assert result["optimum"] == [0, 2]
        assert_correct(lambda _: answer, costs.variant_short.case(WAYS))
    else:
        with pytest.raises(AssertionError, match=kind):
            assert_correct(lambda _: answer, costs.variant_short.case(WAYS))


def test_a_certificate_of_the_weight_proves_nothing_of_the_cost(cli, tmp_path):
    @wrm.variant("wrm", cost=lambda instance, answer: len(answer.edges))
    def fewest_edges(instance, answer):
        return True

    trees = [
        wrm.LightTree(f"T{at}", u, [(u, v)], 1 + 8 * (at == 0))
        for at, (u, v) in enumerate(WAYS.links)
    ]
    heavy = WAYS.replace(trees=trees)
    answer = wrm.oracles.solve(heavy, certificate=True).to_dict()
    assert answer["cost"] == len(answer["links"]) == 2
    (tmp_path / "case.json").write_text(json.dumps(fewest_edges.case(heavy).to_dict()))
    (tmp_path / "answer.json").write_text(json.dumps(answer))
    result = cli("verify", tmp_path / "case.json", tmp_path / "answer.json", "--json").json
    assert (result["kind"], result["optimum"]) == ("bound", 1)


def test_decimal_weights_do_not_scale_the_cost(cli, tmp_path):
    problem = {"format": "wrm-problem", "version": 1, "kind": "node-steiner", "nodes": [0, 1]}
    problem |= {"edges": [[0, 1]], "weights": [0.25, 0.5], "terminals": [0, 1]}
    (tmp_path / "case.json").write_text(json.dumps(problem))
    words = (tmp_path / "case.json", "--problem", f"{costs.__file__}:variant_light")
    answer = cli("solve", *words, "--json").json
    assert (answer["cost"], answer["optimal"]) == (0.375, True)
    (tmp_path / "answer.json").write_text(json.dumps(answer))
    assert cli("verify", *words, tmp_path / "answer.json", "--json").json["optimum"] == 0.375


def test_a_comparison_is_decided_by_the_whole_cost(cli, tmp_path):
    (tmp_path / "case.json").write_text(json.dumps(WAYS.to_dict()))
    (tmp_path / "mine.py").write_text(f"def solve(instance):\n    return {LONG_WAY}\n")
    words = (f"{tmp_path}/mine.py:solve", "exact", "--files", tmp_path / "case.json", *SHORT)
    report = cli("compare", *words, "--json").json
    assert [row["costs"] for row in report["results"]] == [[[0, 3]], [[0, 2]]]
    assert [row["optimal_share"] for row in report["results"]] == [0, 1]
    assert report["pairs"][0]["losses"] == 1


def test_a_saved_case_is_drawn_with_its_costs_and_its_rule_but_without_the_code(cli, tmp_path):
    case = costs.variant_short.case(WAYS).to_dict()
    case["variant"]["name"] = "never_loaded"
    finding = {"kind": "bound", "links": LONG_WAY, "cost": [0, 3], "optimal_links": SHORT_WAY}
    saved = {"format": "wrm-case", "version": 2, "instance": case, "optimum": [0, 2]}
    saved |= {"finding": finding, "statement": "Any <route> will do."}
    (tmp_path / "case.json").write_text(json.dumps(saved))
    cli("draw", tmp_path / "case.json", "-o", tmp_path / "case.svg")
    picture = (tmp_path / "case.svg").read_text()
    for text in ("The target: cost (0, 3)", "Optimal: cost (0, 2)", "Any &lt;route&gt; will do."):
        assert text in picture


def test_the_value_of_a_tree_follows_it_through_edits():
    trees = [wrm.LightTree("A", "s", [("s", "a")]), wrm.LightTree("B", "a", [("a", "d")])]
    path = wrm.Instance(links=[("s", "a"), ("a", "d")], trees=trees, source="s", destinations=["d"])
    case = costs.variant_brief.case(path, hops=3, pause={"A": 4, "B": 7})
    assert wrm.problems.from_dict(json.loads(json.dumps(case.to_dict()))) == case
    assert "B (pause=7)" in svg(case)
    editor = spaces.edit(case)
    editor.join(spaces.edit(case))
    assert editor.build(first=0).extras["pause"] == {0: 4, 1: 7, 2: 4, 3: 7}
    with pytest.raises(wrm.InputError, match="for each light-tree, and steiner has none"):
        wrm.variant("steiner", extras={"pause": wrm.each_tree([1])})
