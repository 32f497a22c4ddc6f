"""Each way of climbing refutes a claim that the search misses without it, in as many cases."""

from collections import Counter
from contextlib import suppress
from itertools import chain, combinations
from random import Random

import networkx as nx
import pytest

import wrm
from tests.conjectures import measures
from tests.conjectures.tuned import classics, more_rerouting, rerouting
from wrm.comparisons import Sides
from wrm.problems import VertexCover
from wrm.properties import spaces
from wrm.properties.editing.networks.mutations import chain_copies, swap_ends
from wrm.properties.editing.patterns import repeats
from wrm.properties.editing.patterns.orbits import Step
from wrm.properties.editing.patterns.pattern import EACH, ONCE, Unit, UnitLink
from wrm.properties.fuzz import tactics
from wrm.properties.fuzz.comparison_scores import Scale
from wrm.properties.fuzz.focus import for_each_score
from wrm.properties.fuzz.patterns import members
from wrm.properties.fuzz.patterns.weighing import Method, tune
from wrm.properties.fuzz.proposals import Candidate
from wrm.properties.fuzz.rounds import Round, SearchPlan
from wrm.properties.fuzz.search import Searcher
from wrm.properties.fuzz.state import SearchState
from wrm.properties.fuzz.tactics.ties import barely_needed
from wrm.properties.judging.judge import Judgement
from wrm.properties.judging.promise import Promise
from wrm.properties.judging.trial import Setup
from wrm.properties.targets.target import Target

EDGE = VertexCover(edges=[(0, 1)])


def search(claim, cases, *names, seed=1):
    """One seeded round in this process, with the tactic `small` and those named."""
    setup = Setup(Target("claim"), function=claim, timeout=60)
    off = {each.name for each in tactics.TACTICS} - {"small", *names}
    plan = SearchPlan(setup, curated=False, without=frozenset(off))
    round = Round(str(seed), (0, 1), cases, 600)
    with setup.open() as trial:
        return Searcher(plan, round, trial).run(round)


def refuted_only_with(tactic, claim, cases, *others):
    result = search(claim, cases, tactic, *others)
    assert result.failure[1].fault.kind == "refuted"
    assert search(claim, result.tried, *others).failure is None
    return result


@pytest.mark.parametrize(
    "compare",
    [
        lambda leaves: wrm.at_most(leaves, 24),
        lambda leaves: wrm.at_most(leaves - 24, 0),
        lambda leaves: wrm.at_most(0, 24 - leaves),
        lambda leaves: wrm.at_most(leaves - 30.0, -6.0),
    ],
    ids=["ratio", "zero on the right", "zero on the left", "negative"],
)
def test_a_walk_climbs_whatever_the_signs_of_the_sides(compare):
    @wrm.claim("vertex-cover", max_nodes=28)
    def few_leaves(case):
        degrees = Counter(chain(*case.edges))
        compare(list(degrees.values()).count(1))

    refuted_only_with("large-walks", few_leaves, 4000)


def test_a_circulant_refutes_a_conjecture_on_graphs_without_triangles():
    refuted_only_with("symmetry", classics.five_eighths_and_the_triangles_cover, 2000)


@pytest.mark.parametrize(
    ("claim", "cases"),
    [
        (rerouting.far_trees_can_be_dropped, 3000),
        (more_rerouting.a_tree_on_every_cheapest_way_can_be_bought, 6000),
    ],
    ids=["an equality", "tight wherever it holds"],
)
def test_symmetric_cases_refute_a_claim_without_a_slope(claim, cases):
    refuted_only_with("symmetry", claim, cases)


def test_copies_in_a_chain_add_up_for_one_destination():
    gadget = rerouting.request([[("s", "a")], [("a", "d")]], ["d"], directed=True)
    optima = set()
    for seed in range(8):
        editor = spaces.edit(gadget)
        chain_copies(editor, 3, Random(seed))
        chained = editor.build()
        assert chained.size.k == 1
        optima.add(measures.optimum(chained))
    assert max(optima) == 8


@pytest.mark.parametrize("problem", ["wrm", "steiner", "vertex-cover"])
def test_swapped_ends_leave_every_degree(problem):
    domain = Promise.of(problem=problem)
    rng = Random(1)
    changed = 0
    for _ in range(40):
        before = spaces.edit(spaces.fit(spaces.fresh(domain, 12, rng), domain, 12, rng))
        editor = before.copy()
        swap_ends(editor, rng)
        after = spaces.edit(editor.build())
        assert Counter(chain(*after.links)) == Counter(chain(*before.links))
        changed += after.links != before.links
    assert changed


def test_a_weight_is_moved_to_where_the_optimum_barely_pays_it():
    # Five spokes cost less than four links of 100 between the terminals only if each is under 80.
    domain = Promise.of(problem="steiner", max_weight=1000)
    links = (UnitLink(0, 0, repeats.every, weights=(100,)), UnitLink(1, 0, weights=(7,)))
    pattern = members.pattern_of(Unit((EACH, ONCE), links, (0,), directed=False), domain).at(5)
    tied = [barely_needed(pattern, domain, Random(seed)).unit.links for seed in range(8)]
    assert {clique.weights + spoke.weights for clique, spoke in tied} == {(100, 79), (8, 7)}


def test_a_small_walk_refutes_a_claim_that_needs_many_edits():
    @wrm.claim("vertex-cover", max_nodes=12)
    def few_edges_without_squares(case):
        near = measures.plain_graph(case).adj
        wrm.assume(all(len(near[u].keys() & near[v]) < 2 for u, v in combinations(near, 2)))
        wrm.at_most(case.size.m, 18)

    refuted_only_with("walks", few_edges_without_squares, 4000)


def test_a_unit_that_has_lost_every_node_is_no_case_of_a_variant():
    @wrm.variant("vertex-cover", extras={"most": range(3, 9)})
    def within_a_budget(graph, answer, most):
        return len(answer) <= most

    domain = Promise.of(problem=within_a_budget)
    source_alone = members.pattern_of(Unit((ONCE,), (), (0,), directed=False), domain)
    assert members.admitted_member(source_alone, domain) is None


def test_two_orbits_make_the_petersen_graph():
    links = (UnitLink(0, 0, Step(1)), UnitLink(0, 1), UnitLink(1, 1, Step(2)))
    unit = Unit((EACH, EACH), links, (0, 1), directed=False)
    member = members.pattern_of(unit, Promise.of(problem="vertex-cover")).member(5)
    assert nx.is_isomorphic(measures.plain_graph(member), nx.petersen_graph())


def test_copies_break_an_additive_bound_that_one_label_of_two_has():
    @wrm.claim("vertex-cover")
    def few_cycles(case):
        wrm.at_most(case.size.n, 2 * case.size.n + 1, "true")
        wrm.at_most(case.size.m, case.size.n + 500, "false")

    result = refuted_only_with("copies", few_cycles, 1000)
    assert result.failure[1].fault.label == "false"
    assert result.origin.member(result.origin.index) == result.failure[0]


@pytest.mark.parametrize("seed", [2, 3])
def test_copies_are_not_trimmed_to_a_lone_node_that_only_seems_dense(seed):
    @wrm.claim("vertex-cover")
    def few_cycles(case):
        wrm.at_most(case.size.m, case.size.n + 500)

    assert search(few_cycles, 1000, "copies", seed=seed).failure is not None


def test_a_patterns_weights_are_tuned_on_the_score_alone():
    promise = Promise.of(problem="steiner")
    state = SearchState(promise, promise, Random(1), False, 5, tried=10**4)
    ratios = []

    def answer(candidate):
        case = candidate.case
        cost = measures.best_shortest_path_heuristic(case)
        sides = Sides("at most", cost, 3 * measures.optimum(case), "ratio")
        ratios.append(3 * sides.nearness)
        judgement = Judgement(upholds_claim=True, comparisons=(sides,))
        return state.scorer.scores(case, judgement, None).get("ratio")

    # Six terminals in a row, and a hub. The worst ratio is 10/6, where a link costs two spokes.
    row = UnitLink(0, 0, repeats.in_a_row, weights=(1250,))
    unit = Unit((EACH, ONCE), (row, UnitLink(1, 0, weights=(1000,))), (0,), directed=False)
    steps = tune(state, members.pattern_of(unit, promise).at(6), 0.2, Method.FOLLOW_BORDER)
    scores = None
    with suppress(StopIteration):
        while True:
            scores = list(map(answer, steps.send(scores)))
    assert ratios[0] < 1.05
    assert 1.6 < max(ratios) <= 10 / 6


def test_a_score_counts_from_what_is_usual():
    scale = Scale()
    for left in (0, 0, 0, 5, 7, 9):
        scale.score(EDGE, Sides("at most", left, 4 * left))
    dull = scale.score(EDGE, Sides("at most", 7, 28))
    halfway = scale.score(EDGE, Sides("at most", 5, 8))
    assert (dull.excess, dull.progress) == (0, 0)
    assert (halfway.excess, halfway.progress) == (1.5, 0.5)


def test_a_tactic_runs_once_for_each_comparison_with_a_slope():
    promise = Promise.of(problem="vertex-cover")
    state = SearchState(promise, promise, Random(1), False, 5)
    compared = (
        Sides("at most", 1, 2, "a"),
        Sides("equal", 1, 1, "flat"),
        Sides("at most", 1, 3, "b"),
    )
    state.scorer.scores(EDGE, Judgement(upholds_claim=True, comparisons=compared), None)
    told = []

    def propose(state):
        while True:
            answer = yield [Candidate(EDGE)]
            told.append((state.focus, answer))

    running = for_each_score(propose)(state)
    (candidate,) = next(running)
    for _ in range(3):
        (candidate,) = running.send(candidate.focus)
    assert told == [("a", "a"), ("b", "b")]


def test_no_tactic_asks_the_oracle_for_a_claim_without_weights_to_tie(monkeypatch):
    @wrm.claim(max_nodes=14)
    def light(case):
        wrm.at_most(max(case.weights, default=0), sum(case.weights))

    monkeypatch.setattr(wrm.oracles, "solve", None)
    assert search(light, 600, *(each.name for each in tactics.TACTICS)).failure is None
