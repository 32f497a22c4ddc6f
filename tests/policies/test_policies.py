"""The sound policies are sound, and the faulty ones faulty, in the eyes of the naive referee."""

from functools import partial

import pytest

import wrm
from docs.examples.controller import Controller as Example
from tests.conftest import ROOT
from tests.policies.hop_limit import ForgetsHopsInPhase2, HopLimited
from tests.policies.referee import Fault, Referee, first_fault, share_showing
from tests.policies.registry import HALVES, SOUND, faulty
from tests.policies.sequences import document, random_traffic, sequence
from tests.policies.sound import Chaining, Fewest, MostUsed
from wrm.online import Admission, Scheme

FAULTY = [policy for half in HALVES for policy in faulty(half).values()]
NEEDS_ONE_MOVE = sequence("ab bc", 2, "a>b b>c b>c -2 a>c")
NEEDS_A_CHAIN = sequence("ha hb hc hd he", 3, "h>ab h>ce h>ad h>b h>e h>de h>cd")


@pytest.fixture(scope="module")
def mended_example():
    text = (ROOT / "docs" / "examples" / "controller.py").read_text(encoding="utf-8")
    names = {}
    exec(text.replace("# self.wavelength[id] = vacancy", "self.wavelength[id] = vacancy"), names)
    return names["Controller"]


def at_the_end(kind, witness):
    return Fault(kind, len(witness["events"]) - 1)


@pytest.mark.parametrize("policy", [*FAULTY, ForgetsHopsInPhase2])
def test_a_witness_shows_its_fault_and_the_sound_base_passes_it(policy):
    witness, extras = policy.witness, policy.extras
    assert first_fault(policy, witness, **extras) == at_the_end(policy.kind, witness)
    assert first_fault(policy.__base__, witness, **extras) is None


def test_the_registry_finds_the_tuned_half():
    assert len(faulty("tuned")) == 10


@pytest.mark.parametrize("policy", SOUND.values())
def test_a_sound_policy_passes_random_traffic_and_every_witness(policy):
    assert share_showing(policy, 100) == 0
    assert [each for each in FAULTY if first_fault(policy, each.witness)] == []


@pytest.mark.parametrize("hops", [1, 2, 4])
def test_only_the_twin_breaks_the_hop_limit(hops):
    assert share_showing(HopLimited, 40, hops=hops) == 0
    assert share_showing(ForgetsHopsInPhase2, 40, hops=hops) > 0


@pytest.mark.parametrize("policy", SOUND.values())
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("linked", [False, True])
def test_any_names_and_any_network_will_do(policy, directed, linked):
    a, b, c, alone = nodes = None, (0, "b"), frozenset(), 0
    events = [
        {"arrive": None, "source": a, "destinations": [b]},
        {"arrive": 0, "source": b, "destinations": [c]},
        {"arrive": (), "source": b, "destinations": [c]},
        {"depart": 0},
        {"arrive": "", "source": a, "destinations": [c]},
        {"arrive": 1.5, "source": alone, "destinations": [a]},
        {"arrive": "far", "source": c, "destinations": [alone]},
        {"depart": None},
    ]
    links = [(a, b), (b, c)] if linked else []
    assert first_fault(policy, document(directed, nodes, links, 2, events)) is None


def test_a_chain_serves_what_figure_1_cannot():
    policy = Chaining(NEEDS_A_CHAIN["links"], wavelengths=3)
    referee = Referee(NEEDS_A_CHAIN)
    for event in NEEDS_A_CHAIN["events"]:
        request = event["arrive"], event["source"], event["destinations"]
        fewest = referee.fewest(*request[1:])
        admission = policy.arrive(*request)
        assert referee.admit(*request, admission)
    assert fewest is None
    assert list(admission.moved.items()) == [(1, 2), (3, 0)]
    assert set(policy.trees[1].links).isdisjoint(admission.tree.links)


def test_the_example_is_faulty_until_it_is_mended(mended_example):
    witness = sequence("ab bc bd", 2, "b>a b>c d>a c>d -2 b>c")
    assert first_fault(Example, witness) == at_the_end("invalid", witness)
    assert first_fault(mended_example, witness) is None
    assert share_showing(mended_example, 40) == 0


def test_the_referee_passes_the_scheme_only_if_it_reroutes():
    exact = wrm.declare(bound="opt")(partial(Scheme, step=lambda case: wrm.solve(case).links))
    assert share_showing(exact, 40) == 0
    assert first_fault(Scheme, NEEDS_ONE_MOVE) == at_the_end("missed", NEEDS_ONE_MOVE)


def test_the_referee_holds_a_policy_to_a_bound_only_if_it_declares_one():
    boastful = wrm.declare(bound="opt")(partial(MostUsed))
    faults = [first_fault(boastful, random_traffic(seed)) for seed in range(100)]
    assert {fault.kind for fault in faults if fault} == {"bound"}


@pytest.mark.parametrize(
    ("root", "links", "wavelength", "moved"),
    [
        pytest.param("b", "bc", 1, {}, id="another root"),
        pytest.param("a", "ab", 1, {}, id="a destination left out"),
        pytest.param("a", "ac cd", 1, {}, id="no such link"),
        pytest.param("a", "ab bc ac", 1, {}, id="a cycle"),
        pytest.param("a", "ac ca", 1, {}, id="a link twice"),
        pytest.param("a", "ac de", 1, {}, id="a detached link"),
        pytest.param("a", "ab bc", 0, {}, id="a taken wavelength"),
        pytest.param("a", "ac", 2, {}, id="no such wavelength"),
        pytest.param("a", "ac", 1, {1: 0}, id="a move to the same wavelength"),
        pytest.param("a", "ac", 1, {1: -1}, id="a move to no wavelength"),
        pytest.param("a", "ac", 1, {9: 1}, id="a move of no tree"),
    ],
)
def test_the_referee_rejects_an_invalid_admission(root, links, wavelength, moved):
    class Scripted(MostUsed):
        def arrive(self, id, source, destinations):
            if id == 1:
                return Admission(wrm.LightTree(id, "a", [("a", "b")]), 0, {})
            return Admission(wrm.LightTree(id, root, map(tuple, links.split())), wavelength, moved)

    assert first_fault(Scripted, sequence("ab bc ac de", 2, "a>b a>c")) == Fault("invalid", 1)


def test_the_referee_reports_a_crash_but_plays_no_departure_of_a_blocked_request():
    class CannotDepart(Fewest):
        def depart(self, id):
            raise KeyError(id)

    assert first_fault(CannotDepart, sequence("ab", 1, "a>b a>b -2 -1")) == Fault("crash", 3)
