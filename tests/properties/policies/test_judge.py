"""The judge of policies: each rule catches a policy that breaks it, and a naive referee agrees."""

from functools import partial
from random import Random

import pytest

import wrm
from docs.examples.hop_limit import hop_limited
from tests.policies import referee, registry
from tests.policies.hop_limit import ForgetsHopsInPhase2, HopLimited
from tests.policies.sequences import random_traffic, sequence
from wrm.online import Admission, Arrival, EventSequence, Scheme
from wrm.properties import spaces
from wrm.properties.judging.judge import CUT_SHORT, UNSETTLED
from wrm.properties.judging.policies import judge_policy
from wrm.properties.judging.trial import Setup
from wrm.properties.spaces.pressing import Pressed
from wrm.properties.targets import policies
from wrm.properties.targets.replies import call_function
from wrm.properties.targets.target import Target

FAULTY = registry.faulty("tuned") | registry.faulty("held_out")
# Request 4 needs request 1 or request 3 to be moved.
NEEDS_A_MOVE = sequence("ab bc", 2, "a>b b>c b>c -2 a>c")
FIRST_THREE = [("ab", 0), ("bc", 0), ("bc", 1)]


def trial_of(policy, **terms):
    setup = Setup(Target("policy"), terms, function=policy)
    return setup.trial_on(setup.start())


def judged(policy, document, **terms):
    return trial_of(policy, **terms).run(EventSequence.from_dict(document))


def scripted(*answers):
    """A policy that gives these answers in turn. A tuple stands for an Admission."""

    class Scripted:
        def __init__(self, links, **_):
            self.answers = list(answers)

        def arrive(self, id, source, destinations):
            answer = self.answers.pop(0)
            if not isinstance(answer, tuple):
                return answer
            links, wavelength, *moved = answer
            tree = wrm.LightTree(id, source, map(tuple, links.split()))
            return Admission(tree, wavelength, moved[0] if moved else {})

        def depart(self, id):
            pass

    return Scripted


@pytest.mark.parametrize(
    ("last", "kind", "cause", "said"),
    [
        (None, "missed", "missed", "can serve by moving trees"),
        (("ab", 0, {1: 1}), "invalid", "unreached", "'c' is not reached"),
        (("ac", 0), "invalid", "no-link", "is not in the network"),
        (("ab bc", 0), "invalid", "taken", "which request 1 holds on a–b"),
        (("ab bc", 2), "invalid", "no-wavelength", "has 2 wavelengths"),
        (("ab bc", -1), "invalid", "no-wavelength", "wavelength -1"),
        (("ab bc", 0, {1: 2}), "invalid", "no-wavelength", "moves request 1"),
        (("ab bc", 0, {1: 0}), "invalid", "moved-onto-taken", "where that is already"),
        (("ab bc", 0, {2: 1}), "invalid", "moved-unlit", "request 2, which is not lit"),
        (("ab bc", 0, {4: 1}), "invalid", "moved-unlit", "request 4, which is not lit"),
        (("ab bc", "0", {1: 1}), "invalid", "malformed", "no whole number"),
        (("ab bc", True, {3: 0}), "invalid", "malformed", "no whole number"),
        (("ab bc", 0, [1]), "invalid", "malformed", "no mapping from ids"),
        ([("a", "b"), ("b", "c")], "invalid", "malformed", "neither None nor an Admission"),
        (Admission(wrm.LightTree(4, "c", [("a", "b")]), 0, {}), "invalid", "root", "has the root"),
    ],
)
def test_a_wrong_decision_is_a_fault_at_its_event(last, kind, cause, said):
    fault = judged(scripted(*FIRST_THREE, last), NEEDS_A_MOVE).fault
    assert (fault.kind, fault.cause, fault.misstep.event) == (kind, cause, 4)
    assert said in fault.message


@pytest.mark.parametrize("last", [("ab bc", 0, {1: 1}), ("cb ba", 1, {3: 0})])
def test_any_wavelength_and_any_spelling_of_a_link_will_do(last):
    judgement = judged(scripted(*FIRST_THREE, last), NEEDS_A_MOVE, bound="opt")
    assert (judgement.fault, judgement.doubt) == (None, None)
    assert judgement.course.workload.rescued == 1


def test_moves_are_made_in_the_order_given():
    # Request 2 can take wavelength 2 only after request 3 has left it.
    document = sequence("ab bc", 3, "a>b a>c b>c a>b")
    before = [("ab", 0), ("ab bc", 1), ("bc", 2)]
    assert judged(scripted(*before, ("ab", 1, {3: 0, 2: 2})), document).fault is None
    backwards = judged(scripted(*before, ("ab", 1, {2: 2, 3: 0})), document).fault
    assert backwards.cause == "moved-onto-taken"


def test_a_tree_that_is_moved_twice_for_one_request_counts_once():
    document = sequence("ab bc", 3, "a>b b>c b>c a>c")
    policy = scripted(("ab", 0), ("bc", 1), ("bc", 2), ("ab bc", 0, [(1, 1), (1, 2)]))
    judgement = judged(policy, document, bound="opt")
    assert (judgement.fault, judgement.course.workload.most_moves_of_a_tree) == (None, 2)


def test_a_needless_move_breaks_only_a_bound():
    document = sequence("ab", 2, "a>b a>b")
    policy = scripted(("ab", 0), ("ab", 0, {1: 1}))
    assert judged(policy, document).fault is None
    assert judged(policy, document, bound="opt + 1").fault is None
    fault = judged(policy, document, bound="2 * opt").fault
    assert (fault.kind, fault.misstep.better.moves) == ("bound", ())


def test_a_chain_that_serves_what_figure_1_cannot_is_no_fault():
    chains = 0
    trial = trial_of(registry.SOUND["Chaining"])
    for seed in range(150):
        judgement = trial.run(EventSequence.from_dict(random_traffic(seed)))
        assert (judgement.fault, judgement.doubt) == (None, None)
        chains += judgement.course.workload.beyond_figure_1
    assert chains


def test_a_policy_that_may_block_has_such_requests_counted():
    judgement = judged(scripted(*FIRST_THREE, None), NEEDS_A_MOVE, may_block=True)
    assert (judgement.fault, judgement.course.workload.passed_over) == (None, 1)


def test_the_departure_of_a_blocked_request_is_not_played():
    # Scheme raises for an id that is not live.
    assert judged(Scheme, sequence("ab", 1, "a>b a>b -2 -1 a>b")).fault is None


def test_an_earlier_wrong_decision_comes_before_a_later_crash():
    fault = judged(scripted(("ab", 0), ("ab", 0)), sequence("ab", 1, "a>b a>b a>b")).fault
    assert (fault.cause, fault.misstep.event) == ("taken", 1)


def test_a_decision_is_read_before_the_policy_can_change_it():
    class OneDictionary(Scheme):
        moved = None

        def arrive(self, *request):
            admission = super().arrive(*request)
            if self.moved is None:
                self.moved = {}
            self.moved.clear()
            self.moved.update(admission.moved if admission else {})
            return admission and Admission(admission.tree, admission.wavelength, self.moved)

    assert judged(OneDictionary, sequence("ab bc", 2, "a>b b>c b>c -2 a>c a>c")).fault is None


@pytest.mark.parametrize(("method", "event"), [("__init__", None), ("arrive", 0), ("depart", 3)])
def test_a_crash_names_its_event(method, event):
    def fail(*_, **__):
        raise KeyError("lost")

    fault = judged(type("Failing", (Scheme,), {method: fail}), NEEDS_A_MOVE).fault
    assert (fault.kind, fault.misstep and fault.misstep.event) == ("crash", event)
    assert ("constructor" in fault.message) == (event is None)


def test_scheme_is_given_the_reference_as_its_step_unless_it_has_one():
    assert judged(Scheme, NEEDS_A_MOVE).course.workload.rescued == 1
    assert judged(partial(Scheme, step=None), NEEDS_A_MOVE).fault.kind == "missed"


def test_many_quick_decisions_are_cut_short_and_never_a_timeout(monkeypatch):
    monkeypatch.setattr(policies, "playing_seconds", lambda *_: 0.0)
    judgement = judged(Scheme, NEEDS_A_MOVE)
    assert (judgement.fault, judgement.doubt, judgement.is_open) == (None, CUT_SHORT, True)


def test_an_oracle_without_time_leaves_a_doubt_and_no_fault(monkeypatch):
    case = EventSequence.from_dict(NEEDS_A_MOVE)
    played = call_function(scripted(*FIRST_THREE, None), case)
    monkeypatch.setattr(
        wrm.oracles, "solve", lambda *_, **__: wrm.Answer(status="unknown", algorithm="exact")
    )
    judgement = judge_policy(case, played)
    assert (judgement.fault, judgement.doubt) == (None, UNSETTLED)


@pytest.mark.parametrize("name", FAULTY)
def test_each_witness_shows_its_fault_where_the_naive_referee_sees_it(name):
    policy = FAULTY[name]
    fault = judged(policy, policy.witness).fault
    assert (fault.kind, fault.misstep.event) == referee.first_fault(policy, policy.witness)


@pytest.mark.parametrize("name", [*registry.SOUND, *FAULTY])
def test_the_naive_referee_agrees_on_demanding_sequences(name):
    policy = (registry.SOUND | FAULTY)[name]
    trial = trial_of(policy)
    rng = Random(1)
    pressed = None
    for _ in range(60):
        pressed = pressed or Pressed.start(trial.promise, rng)
        judgement = trial.run(pressed.case)
        fault = judgement.fault
        seen = fault and (fault.kind, fault.misstep.event)
        assert seen == referee.first_fault(policy, pressed.case.to_dict())
        pressed = pressed.harder(None if fault else judgement.course, trial.promise, rng)


def test_a_demanding_request_needs_moves_where_random_traffic_seldom_does():
    trial = trial_of(registry.SOUND["Fewest"])
    rng = Random(1)
    rescued = []
    for _ in range(150):
        pressed = Pressed.start(trial.promise, rng)
        if harder := pressed.harder(trial.run(pressed.case).course, trial.promise, rng):
            events = harder.case.events[: harder.settled]
            decisions = trial.run(harder.case).course.decisions
            decision = decisions[sum(isinstance(each, Arrival) for each in events) - 1]
            rescued.append(len(decision.moves) if decision else None)
    # Only a chain could serve those that are blocked, and none is served without a move.
    assert set(rescued) >= {None, 1, 2}
    assert 0 not in rescued


@pytest.mark.parametrize("policy", [HopLimited, ForgetsHopsInPhase2])
def test_the_naive_referee_agrees_under_a_hop_limit(policy):
    trial = trial_of(policy, problem=hop_limited)
    rng = Random(1)
    kinds = set()
    for _ in range(60):
        case = spaces.fit(spaces.fresh(trial.promise, 6, rng), trial.promise, 6, rng)
        fault = trial.run(case).fault
        seen = fault and (fault.kind, fault.misstep.event)
        assert seen == referee.first_fault(policy, case.to_dict(), **case.extras)
        kinds.add(fault and fault.cause)
    assert kinds == ({None} if policy is HopLimited else {None, "rule"})


def test_under_a_rule_only_a_request_that_it_allows_can_be_missed():
    case = EventSequence.from_dict(sequence("ab bc", 1, "a>c"))
    trial = trial_of(scripted(None), problem=hop_limited)
    assert trial.run(hop_limited.case(case, hops=1)).fault is None
    assert trial.run(hop_limited.case(case, hops=2)).fault.kind == "missed"
