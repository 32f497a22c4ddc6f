import statistics
from functools import partial

import pytest
from hypothesis.vendor.pretty import pretty

import wrm
from docs.examples.controller import Controller
from tests.properties.strategies.searching import smallest
from tests.variants.rules import hop_limited, sparse_splitting
from wrm.online import Arrival, Departure, EventSequence, Scheme
from wrm.properties import shrink
from wrm.properties.cases.domain import Domain
from wrm.properties.judging.policies import judge_policy
from wrm.properties.strategies import hard_problems, problems, random_problems, sample, sequences
from wrm.properties.strategies.generated import generated
from wrm.properties.targets.policies import Player

REROUTING = partial(Scheme, step=lambda instance: wrm.solve(instance).links)
LIMITS = [
    {"max_nodes": 2},
    {"max_nodes": 9, "max_destinations": 1, "assume": "numbered"},
    {"max_nodes": 9, "min_nodes": 7, "min_destinations": 5, "assume": "feasible,connected"},
]


def most_moved(case):
    return max((len(each.moved) for each in case.play(REROUTING) if each), default=0)


def trips_the_controller(case):
    return judge_policy(case, Player(Controller, case).play(case.events)).fault is not None


def is_valid(case):
    return EventSequence.from_dict(case.to_dict()) == case


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("most", [(2, 1, 1, 1), (5, 3, 12, 2), (9, 70, 60, 4)])
def test_values_are_valid_and_reach_each_limit(directed, most):
    names = ("max_nodes", "max_wavelengths", "max_events", "max_destinations")
    cases = sample(sequences(directed, **dict(zip(names, most, strict=True))), 40, seed=1)
    assert len(cases) == 40
    assert all(is_valid(case) and case.directed == directed for case in cases)
    sizes = [(len(c.nodes), c.wavelengths, len(c.events), c.size.k) for c in cases]
    nodes, wavelengths, events, destinations = map(max, zip(*sizes, strict=True))
    assert (nodes, events, destinations) == (most[0], *most[2:])
    assert most[1] / 2 < wavelengths <= most[1]


@pytest.mark.parametrize("directed", [False, True])
def test_many_values_reach_phase_2(directed):
    moved = [most_moved(case) for case in sample(sequences(directed), 200, seed=1)]
    assert sum(each >= 1 for each in moved) >= 80
    assert sum(each >= 2 for each in moved) >= 8


def test_awkward_names_are_for_nodes_and_requests():
    cases = sample(sequences(awkward_names=True), 10, seed=1)
    assert all(map(is_valid, cases))
    assert {type(node) for case in cases for node in case.nodes} == {int, str}
    assert {type(event.id) for case in cases for event in case.events} == {int, str}


def test_a_variants_extras_are_drawn():
    cases = sample(sequences(problem=hop_limited), 40, seed=1)
    assert {case.extras["hops"] for case in cases} == set(range(1, 7))
    for case in sample(sequences(problem=sparse_splitting, awkward_names=True), 5, seed=1):
        assert case.extras["splitter"].keys() == set(case.nodes)
    assert smallest(sequences(problem=hop_limited)).extras == {"hops": 1}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"max_nodes": 1}, "max_nodes"),
        ({"max_wavelengths": 0}, "max_wavelengths"),
        ({"max_wavelengths": 5000}, "at most 4,096"),
        ({"max_events": 0}, "max_events"),
        ({"max_destinations": 0}, "max_destinations"),
        ({"directed": "undirected"}, "directed must be"),
        ({"problem": "steiner"}, "WRM"),
    ],
)
def test_a_limit_that_cannot_be_kept_is_refused(arguments, message):
    with pytest.raises(wrm.InputError, match=message):
        sequences(**arguments)


@pytest.mark.parametrize("strategy", [problems, hard_problems, random_problems])
@pytest.mark.parametrize("limits", LIMITS)
def test_the_strategies_for_any_problem_keep_their_limits(strategy, limits):
    domain = Domain(**Domain.checked(problem="wrm-sequence", **limits))
    cases = sample(strategy("wrm-sequence", **limits), 12, seed=1)
    assert [domain.misfit(case) for case in cases] == [None] * 12
    assert all(map(is_valid, cases))


def test_a_target_gets_fragmenting_traffic_and_instances_built_up_under_its_settings():
    domain = Domain(**Domain.checked(problem=hop_limited, extra=["hops=3,9"])).of_sequences()
    cases = generated(domain, 40, seed=1)
    assert {case.extras["hops"] for case in cases} == {3, 9}
    assert {2, 3, 4} <= {case.wavelengths for case in cases}
    assert max(most_moved(case.plain) for case in cases) >= 4


def test_a_move_shrinks_to_a_handful_of_events():
    cases = [smallest(sequences(), most_moved, seed) for seed in range(3)]
    assert statistics.median(len(case.events) for case in cases) <= 6
    assert statistics.median(len(case.nodes) for case in cases) <= 4


def test_a_slip_in_the_books_shrinks_to_a_few_more():
    assert len(smallest(sequences(), trips_the_controller).events) <= 10


def test_the_shrinker_takes_a_sequence_to_the_least_that_moves_a_tree():
    case = next(filter(most_moved, sample(sequences(), 10, seed=1)))
    least = shrink(case, most_moved, seconds=600)
    assert (len(least.nodes), len(least.events), least.wavelengths) == (3, 5, 2)


@pytest.mark.parametrize("problem", ["wrm", hop_limited])
def test_a_value_is_printed_ready_to_paste(problem):
    names = {"wrm": wrm, "EventSequence": EventSequence, "Arrival": Arrival, "Departure": Departure}
    for case in sample(sequences(awkward_names=True, problem=problem), 5, seed=1):
        assert eval(pretty(case), names) == eval(repr(case), names) == case
