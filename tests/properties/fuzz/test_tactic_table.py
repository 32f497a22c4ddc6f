"""What the search does for any tactic: it runs it, keeps it within the domain, and counts it."""

import pytest

from tests.properties.fuzz.searching import search
from tests.properties.samples import FLAWED, write_target
from wrm import Instance
from wrm.properties.fuzz import tactics, tuning
from wrm.properties.fuzz.campaign import Options, fuzz
from wrm.properties.fuzz.proposals import Candidate
from wrm.properties.fuzz.tactics import Cue, Tactic, applicable
from wrm.properties.judging.promise import Promise
from wrm.properties.judging.trial import Setup
from wrm.properties.targets.target import Target


def star(nodes):
    leaves = list(range(1, nodes))
    return Instance(links=[(0, leaf) for leaf in leaves], source=0, destinations=leaves)


@pytest.fixture
def only(monkeypatch):
    """Make a generator the search's one tactic."""

    def install(propose):
        monkeypatch.setattr(tactics, "TACTICS", (Tactic("own", propose, share=1.0),))

    return install


def test_a_case_outside_the_domain_is_not_run_and_its_tactic_is_told_none(only, tmp_path):
    told = []

    def propose(state):
        told.append((yield [Candidate(star(nodes)) for nodes in (6, 3, 7, 4)]))
        told.append((yield [Candidate(star(8), is_probe=True)]))
        told.append((yield [Candidate(star(5), is_probe=True)]))
        yield [Candidate(star(2))]

    only(propose)
    result = search(write_target(tmp_path, "assert len(instance.nodes) <= 5"), 3, max_nodes=5)
    assert result.failure is None
    assert result.cases == {"own": 3}
    sizes = [[trap and trap.case.size.n for trap in traps] for traps in told]
    assert sizes == [[None, 3, None, 4], [None], [5]]


def test_a_search_that_can_make_no_case_of_the_domain_ends_without_a_pass(only, monkeypatch):
    def propose(state):
        yield [Candidate(star(3))]
        while True:
            yield [Candidate(star(6))]

    only(propose)
    monkeypatch.setattr(tuning, "MOST_REFUSALS", 100)
    report = fuzz(Setup(Target(FLAWED), {"max_nodes": 5}), Options(seed=1, cases=50))
    assert report.verdict == "inconclusive"
    assert report.tactics == {"own": 1}
    (problem,) = report.problems
    assert "could make no case" in problem


def test_a_report_counts_each_tactics_cases_but_not_in_its_json():
    options = Options(seed=1, cases=400, shrink_seconds=0)
    report = fuzz(Setup(Target(FLAWED), {"max_nodes": 20}), options)
    assert report.tactics.total() == report.tally.cases == 400
    assert set(report.tactics) >= {"small", "seeds", "large"}
    assert "tactics" not in report.to_dict()


@pytest.mark.parametrize(
    ("terms", "idle"),
    [
        ({"max_nodes": 20}, {"polish", "pressure", "sizes"}),
        ({"max_nodes": 8, "max_weight": 9}, {"large", "large-walks", "pressure", "sizes"}),
    ],
)
def test_a_search_uses_the_tactics_that_apply_to_its_domain(terms, idle):
    promise = Promise.of(**terms)
    used = set(search(FLAWED, 500, curated=True, **terms).cases)
    possible = applicable(promise, cues=list(Cue))
    assert applicable(promise, cues=[Cue.NEW_BRANCH]) <= used <= possible
    assert {tactic.name for tactic in tactics.TACTICS} - possible == idle


def test_a_misspelt_tactic_cannot_be_switched_off():
    with pytest.raises(ValueError, match="no tactic called smal"):
        tactics.all_but({"smal"})
