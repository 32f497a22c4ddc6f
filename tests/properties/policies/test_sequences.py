"""Sequences as cases: their data, their editor, and how they are made and shrunk."""

import pickle
from random import Random

import pytest

import wrm
from docs.examples.hop_limit import hop_limited
from tests.policies.sequences import random_traffic, sequence
from wrm.online import Arrival, Departure, EventSequence, Scheme
from wrm.problems import from_dict
from wrm.properties import shrink, spaces
from wrm.properties.editing.sequences.from_instances import built_up
from wrm.properties.judging.promise import Promise
from wrm.properties.strategies import instances, sample
from wrm.reductions.families import greedy_trap

PLAIN = sequence("ab bc", 2, "a>b b>c -1")


def exact(instance):
    return wrm.solve(instance, "exact").links


def with_exact_step(links, **network):
    return Scheme(links, step=exact, **network)


@pytest.mark.parametrize("extras", [None, {"hops": 2}])
def test_a_sequence_comes_back_from_json_a_pickle_and_its_repr(extras):
    case = from_dict(PLAIN)
    assert case.to_dict() == PLAIN
    case = case if extras is None else hop_limited.case(case, **extras)
    names = {"wrm": wrm, **{each.__name__: each for each in (EventSequence, Arrival, Departure)}}
    twins = [from_dict(case.to_dict()), pickle.loads(pickle.dumps(case)), eval(repr(case), names)]
    assert {case, *twins} == {case}
    assert [twin.extras for twin in twins] == [extras or {}] * 3


@pytest.mark.parametrize(
    ("events", "said"),
    [
        ([{"depart": 1}], r"events\[0\]: request 1 departs, but has not arrived"),
        ([Arrival(1, "a", ("b",))] * 2, r"events\[1\]: request 1 arrives again"),
        ([Arrival(1, "a", ())], "has no destination"),
        ([Arrival(1, "a", ("a",))], "is also a destination"),
        ([Arrival(1, "z", ("a",))], "unknown node 'z'"),
        ([{"arrive": 1, "source": "a", "destination": ["b"]}], "is 'destination' meant"),
        ([{"depart": 1, "at": 0.5}], "'at' is no part of a departure"),
        (["a>b"], 'an object with "arrive" or "depart"'),
    ],
)
def test_a_bad_event_is_named(events, said):
    with pytest.raises(wrm.InstanceError, match=said):
        EventSequence([("a", "b")], wavelengths=1, events=events)


@pytest.mark.parametrize(
    "terms",
    [
        {},
        {"networks": "directed", "assume": "connected,numbered"},
        {"networks": "undirected", "min_destinations": 2, "max_destinations": 3, "min_nodes": 5},
        {"max_nodes": 2},
        {"problem": hop_limited, "extra": ["hops=2,3"], "assume": "feasible"},
    ],
    ids=["plain", "assumptions", "limits", "two nodes", "variant"],
)
def test_every_generator_and_mutation_keeps_to_the_domain(terms):
    domain = Promise.of(**terms).of_sequences()
    space = spaces.space_of(domain.problem)
    rng = Random(1)
    for generator in [space.fresh, space.hard, space.plain] * 8:
        case = spaces.fit(generator(domain, rng.randint(2, 9), rng), domain, 9, rng)
        for _ in range(8):
            assert domain.misfit(case) is None
            # The editor builds without checks, and the constructor makes them all.
            assert from_dict(case.to_dict()) == case
            mate = case if rng.random() < 0.2 else None
            case = spaces.fit(spaces.mutate(case, domain, rng, mate), domain, 9, rng)


def test_an_instance_that_is_built_up_by_events_costs_a_policy_its_optimum():
    cases = [greedy_trap(3), *sample(instances(min_destinations=1), 60, seed=1)]
    optima = []
    for instance in cases:
        last = built_up(instance).build().play(with_exact_step)[-1]
        optima.append(wrm.solve(instance, "exact").cost)
        assert (last and len(last.moved)) == optima[-1]
    assert max(filter(None, optima)) >= 4


def test_a_sequence_is_shrunk_in_events_nodes_and_wavelengths():
    def moves_a_tree(case):
        return any(each and each.moved for each in case.play(with_exact_step))

    cases = map(from_dict, map(random_traffic, range(100)))
    case = next(each for each in cases if each.wavelengths > 2 and moves_a_tree(each))
    small = shrink(case, moves_a_tree, seconds=100)
    assert (small.nodes, small.wavelengths, len(small.events)) == (tuple("abcd"), 2, 4)
    assert [event.id for event in small.events if isinstance(event, Arrival)] == [1, 2, 3, 4]
