import pytest

import wrm
from wrm.properties.judging.gate import OutsideDomainError
from wrm.properties.judging.judge import SET_ASIDE
from wrm.properties.judging.promise import Promise
from wrm.properties.judging.trial import Trial
from wrm.properties.targets.local import LocalRunner

INSIDE = wrm.Instance(links=[(0, 1)], trees=[], source=0, destinations=[1])
OUTSIDE = wrm.Instance(links=[(0, 1), (1, 2)], trees=[], source=0, destinations=[2])

WAYS_TO_CALL = {
    "run": lambda trial, case: trial.run(case),
    "explore": lambda trial, case: trial.explore([case], False),
    "attempt": lambda trial, case: trial.attempt(case, 5),
    "measure": lambda trial, case: trial.measure(case),
    "stopwatch": lambda trial, case: trial.stopwatch(case, 5),
    "lines": lambda trial, case: trial.lines(case, 5),
}


def recording_trial():
    seen = []

    def solve(instance):
        seen.append(instance)
        return instance.links

    return Trial("solve", LocalRunner(solve), Promise.of(max_nodes=2)), seen


@pytest.mark.parametrize("call", WAYS_TO_CALL.values(), ids=WAYS_TO_CALL)
def test_a_case_outside_the_domain_fails_our_tests(call):
    trial, seen = recording_trial()
    call(trial, INSIDE)
    with pytest.raises(OutsideDomainError, match="--max-nodes 2"):
        call(trial, OUTSIDE)
    assert seen == [INSIDE]


@pytest.mark.parametrize("call", WAYS_TO_CALL.values(), ids=WAYS_TO_CALL)
def test_a_users_run_goes_on_without_that_case_and_says_so(call, monkeypatch):
    monkeypatch.delenv("WRM_GATE")
    trial, seen = recording_trial()
    call(trial, OUTSIDE)
    assert seen == []
    [note] = trial.runner.notes
    assert "--max-nodes 2" in note


def test_a_case_that_is_stopped_is_no_pass(monkeypatch):
    monkeypatch.delenv("WRM_GATE")
    assert recording_trial()[0].run(OUTSIDE).doubt == SET_ASIDE


def test_a_case_that_the_caller_chose_is_judged_whatever_is_declared():
    @wrm.declare(max_nodes=2)
    def solve(instance):
        return None

    with pytest.raises(AssertionError, match="missed"):
        wrm.properties.assert_correct(solve, OUTSIDE)


def test_only_the_trial_and_the_simulator_call_a_runner(root):
    calls = ("runner.call(", "runner.measure(", "runner.explore(", "runner.stopwatch")
    callers = {
        path.relative_to(root).as_posix()
        for path in (root / "properties").rglob("*.py")
        if any(call in path.read_text() for call in calls)
    }
    # The simulator refuses, before it starts, a target whose domain its traffic would leave.
    assert callers == {"properties/judging/trial.py", "properties/online/simulation/step.py"}
