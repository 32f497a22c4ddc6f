"""Policies, and claims about sequences, in a user's own tests."""

import sys
from pathlib import Path

import pytest

import wrm
from docs.examples.hop_limit import hop_limited
from tests.conftest import ROOT
from tests.policies.hop_limit import ForgetsHopsInPhase2, HopLimited
from tests.policies.sequences import sequence
from tests.policies.sound import Fewest
from tests.properties.fuzz.searching import search
from wrm import corpus
from wrm.online import EventSequence, Scheme
from wrm.properties import assert_correct, hypothesis_driver
from wrm.properties.explaining import explain
from wrm.properties.strategies import sample, sequences

CONTROLLER = ROOT / "docs/examples/controller.py"
SLIP = EventSequence.from_dict(sequence("ab bc", 2, "a>b b>c b>c -2 a>c -1 a>b"))
CHECKS = """
import wrm
from mine import Controller

@wrm.properties.parametrize_with_checks([Controller])
def test_policy(algorithm, check):
    check(algorithm)
"""
CLAIM = """
from functools import partial
import hypothesis, wrm
from wrm.online import Scheme

rerouting = partial(Scheme, step=lambda instance: wrm.solve(instance).links)

@hypothesis.seed(2)
@hypothesis.settings(max_examples=1000, phases=["generate", "target"])
@wrm.claim("wrm-sequence")
def test_blocks_no_more(case):
    wrm.at_most(case.play(rerouting).count(None), case.play(Scheme).count(None), "blocked")

@wrm.claim("wrm-sequence")
def moves_at_most_one(case):
    assert all(len(each.moved) < 2 for each in case.play(rerouting) if each)
"""


class Refusing(Fewest):
    def plan(self, source, destinations):
        return None


@pytest.fixture
def run(pytester, monkeypatch):
    """Run pytest in this process on some source, with no time for explaining."""
    monkeypatch.setattr(hypothesis_driver, "_SHRINK_SECONDS", 0)
    monkeypatch.setattr(explain, "budget", lambda _: 0)
    # wrm imports much on first use, and pytester would forget those modules after each run.
    monkeypatch.setattr("_pytest.pytester.SysModulesSnapshot.restore", lambda _: None)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    pytester.syspathinsert()

    def forget():
        for name in ("test_mine", "mine"):
            sys.modules.pop(name, None)

    def call(source, *options):
        forget()
        pytester.makepyfile(test_mine=source)
        return pytester.runpytest_inprocess("--import-mode=importlib", *options)

    yield call
    forget()


@pytest.mark.parametrize("policy", [Fewest, Scheme, "wrm.online:Scheme", "reference"])
def test_a_sound_policy_or_step_is_correct(policy):
    for case in [SLIP, *sample(sequences(), 10, seed=1)]:
        assert_correct(policy, case)


def test_a_wrong_decision_is_told_as_a_story():
    with pytest.raises(AssertionError, match=r"(?s)invalid: for request 5.*event 7 ✗"):
        assert_correct(f"{CONTROLLER}:Controller", SLIP)


def test_a_variants_rule_is_held_to():
    cases = sample(sequences(problem=hop_limited), 60, seed=1)
    for case in cases:
        assert_correct(HopLimited, case)

    def judge_all():
        for case in cases:
            assert_correct(ForgetsHopsInPhase2, case)

    with pytest.raises(AssertionError, match="invalid"):
        judge_all()


def test_a_policy_blocks_only_with_leave():
    assert_correct(Refusing, SLIP, may_block=True)
    with pytest.raises(AssertionError, match="missed"):
        assert_correct(Refusing, SLIP)


def test_a_case_of_the_wrong_sort_is_refused():
    with pytest.raises(wrm.InputError, match="Scheme is a policy"):
        assert_correct(Scheme, wrm.Instance(links=[(0, 1)], source=0, destinations=[1]))
    with pytest.raises(wrm.InputError, match="exact is no policy"):
        assert_correct("exact", sample(sequences(problem=hop_limited), 1, seed=1)[0])


def test_a_failed_check_prints_a_test_that_fails_until_the_policy_is_mended(run):
    Path("mine.py").write_text(CONTROLLER.read_text())
    checks = CHECKS.replace("[Controller]", "[Controller], may_block=True")
    first = run(checks, "-k", "on-line-scheme", "--wrm-seed=1")
    assert first.parseoutcomes()["failed"] == 1
    printed = first.stdout.str()
    ending = "assert_correct(Controller, instance, may_block=True)"
    pasted = printed[printed.index("def test_invalid") : printed.index(ending)] + ending
    run(f"from mine import Controller\n{pasted}").assert_outcomes(failed=1)

    Path("mine.py").write_text(CONTROLLER.read_text().replace("# self.wave", "self.wave"))
    mended = run(CHECKS + pasted, "-k", "test_invalid or on-line-scheme", "--wrm-seed=1")
    assert (mended.ret, mended.parseoutcomes()["passed"]) == (0, 2)


def test_a_claim_about_sequences_is_refuted_shrunk_and_replayed(run, pytester, cli, monkeypatch):
    monkeypatch.chdir(pytester.path)
    result = run(CLAIM)
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["E*refuted: blocked: 2 is not at most 1"])
    (path,) = corpus.case_files(pytester.path / "wrm-corpus")
    assert len(corpus.read_case(path).instance.events) <= 8
    assert cli("replay", "test_mine.py:test_blocks_no_more", path).code == 1


def test_pressure_grows_a_claims_sequences_against_the_scheme(tmp_path):
    (tmp_path / "mine.py").write_text(CLAIM)
    others = {"small", "branches", "hard", "plain", "seeds", "large", "walks"}
    result = search(f"{tmp_path}/mine.py:moves_at_most_one", 1000, without=others)
    assert result.failure is not None
