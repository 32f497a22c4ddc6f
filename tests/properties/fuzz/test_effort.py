"""Where the search's effort goes: to no repeat, and to hard cases while a target seems exact."""

from itertools import pairwise
from random import Random

import pytest

from tests.properties.fuzz.searching import search
from tests.properties.samples import FLAWED, TRIANGLE, write_target
from tests.variants import rules
from wrm import oracles
from wrm.problems import VertexCover
from wrm.properties import spaces
from wrm.properties.cases.domain import Domain
from wrm.properties.fuzz import tactics, tuning
from wrm.properties.fuzz.campaign import Options, fuzz
from wrm.properties.fuzz.proposals import Candidate
from wrm.properties.fuzz.repeats import Memory
from wrm.properties.fuzz.rounds import RoundResult
from wrm.properties.fuzz.state import SearchState
from wrm.properties.fuzz.tactics import Tactic, hard_cases, sizes
from wrm.properties.fuzz.tactics.hardness import hardness, simple_bounds
from wrm.properties.judging.promise import Promise
from wrm.properties.judging.trial import Setup
from wrm.properties.targets.target import Target

EXACT = "tests.exact_solvers.registry:SoundVertexCover"


@pytest.fixture
def judged(monkeypatch):
    """The cases that a search counts."""
    cases = []
    count = RoundResult.count

    def note(self, evaluation, *more):
        cases.append(evaluation.candidate.case)
        count(self, evaluation, *more)

    monkeypatch.setattr(RoundResult, "count", note)
    return cases


@pytest.mark.parametrize(
    "problem", ["vertex-cover", f"{rules.__file__}:hop_limited"], ids=["built-in", "variant"]
)
def test_no_case_is_judged_twice(judged, monkeypatch, problem):
    search("exact", 200, problem=problem, max_nodes=4)
    assert len(set(judged)) == len(judged) == 200
    judged.clear()
    monkeypatch.setattr(Memory, "remember", lambda *_: None)
    search("exact", 200, problem=problem, max_nodes=4)
    assert len(set(judged)) < 200


def test_a_tactic_that_asks_again_is_told_the_earlier_score(monkeypatch):
    told = []

    def propose(state):
        told.extend((yield [Candidate(TRIANGLE)] * 2))
        told.extend((yield [Candidate(TRIANGLE)]))
        yield [Candidate(TRIANGLE.replace(source="a", destinations=["b"]))]

    monkeypatch.setattr(tactics, "TACTICS", (Tactic("own", propose, share=1.0),))
    assert search(FLAWED, 2).tried == 2
    assert [score.gap for score in told] == [1, 1, 1]


def test_the_memory_of_cases_is_bounded(monkeypatch):
    monkeypatch.setattr(tuning, "REMEMBERED_CASES", 20)
    monkeypatch.setattr(tuning, "REMEMBERED_SIZE", 100)
    memory = Memory()
    monkeypatch.setattr("wrm.properties.fuzz.search.Memory", lambda: memory)
    search(FLAWED, 150)
    assert 20 < len(memory._hashes | memory._older_hashes) <= 40
    assert 0 < sum(case.size.extent + case.size.m for case in memory._scores) <= 100


def test_a_search_of_a_tiny_domain_passes_once_it_has_no_new_case(monkeypatch):
    monkeypatch.setattr(tuning, "MOST_REPEATS", 300)
    terms = {"problem": "vertex-cover", "max_nodes": 2, "assume": "numbered"}
    report = fuzz(Setup(Target("exact"), terms), Options(seed=1, cases=1000))
    assert report.verdict == "pass"
    # They are one node, two nodes, and an edge written either way.
    assert report.tally.cases == 4
    assert any("no more new cases" in remark for remark in report.remarks)


def test_a_fault_that_needs_earlier_calls_is_still_found(tmp_path):
    body = """
        seen = solve.__dict__.setdefault("links", {})
        assert seen.setdefault(instance.nodes, instance.links) == instance.links
    """
    assert search(write_target(tmp_path, body), 200).failure


def share_of_hard_cases(target, **terms):
    cases = search(target, 250, max_nodes=13, **terms).cases
    return (cases["hard"] + cases["plain"]) / cases.total()


def test_hard_cases_have_most_of_the_effort_only_while_the_target_seems_exact():
    assert share_of_hard_cases(EXACT) > 0.5
    assert share_of_hard_cases(EXACT, bound="2 * opt") < 0.1
    assert share_of_hard_cases(FLAWED) < 0.1


def first_extents(propose, number, bound):
    promise = Promise.of(problem="steiner", bound=bound)
    proposals = propose(SearchState(promise, promise, Random(1), timed=True, timeout=5))
    batches = [next(proposals), *(proposals.send([None]) for _ in range(number - 1))]
    return [candidate.case.size.extent for (candidate,) in batches]


@pytest.mark.parametrize("propose", [hard_cases.hard, hard_cases.plain])
def test_against_a_heuristic_a_timed_search_starts_its_medium_cases_small(propose):
    extents = first_extents(propose, 60, "2 * opt")
    assert max(extents[:8]) <= 20 < max(first_extents(propose, 8, "opt"))
    assert max(extents) > 30


def test_joined_cases_grow_by_short_steps_from_a_medium_size():
    extents = first_extents(sizes.climb_sizes, 7, "2 * opt")
    assert extents[0] <= tuning.MEDIUM
    assert all(before < after < 1.6 * before for before, after in pairwise(extents))
    assert extents[-1] > 256


def test_hardness_is_0_where_the_simple_bounds_meet_and_grows_with_their_gap():
    def of_cycles(*lengths):
        edges = [((n, i), (n, (i + 1) % n)) for n in lengths for i in range(n)]
        case = VertexCover(nodes=[u for u, _ in edges], edges=edges)
        return hardness(oracles.solve(case).route)

    assert of_cycles(4) == 0
    assert 0 < of_cycles(5) < of_cycles(5, 7)


def test_the_simple_bounds_hold():
    domain = Domain(**Domain.checked(max_weight=20, assume="feasible"))
    rng = Random(1)
    for _ in range(100):
        case = spaces.fit(spaces.fresh(domain, 12, rng), domain, 12, rng)
        lower, upper = simple_bounds(case)
        assert lower <= oracles.solve(case).cost <= upper
