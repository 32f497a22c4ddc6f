"""The state machine passes the scheme, and catches each way of breaking it or its step."""

import random

import pytest

import wrm
from tests.policies.sequences import sequence
from wrm.online import EventSequence, scheme
from wrm.online.network import WdmNetwork, lowest
from wrm.oracles.routes import route_through
from wrm.properties.online.state_machine.lockstep import Lockstep
from wrm.properties.online.state_machine.machine import check_scheme
from wrm.properties.online.state_machine.model import Held, Model


def exact(instance):
    return wrm.solve(instance, "exact").links


def fewest_hops(instance):
    return route_through(instance, None).links


def check(step=exact, **options):
    defaults = {"networks": (False, True), "exact": True, "seed": 0, "cases": 120}
    return check_scheme(step, **defaults | options)


def moves_an_untunable_tree(patch):
    vacant = WdmNetwork._vacant
    patch(
        WdmNetwork, "_vacant", lambda net, lit: vacant(net, lit) or net._all ^ 1 << lit.wavelength
    )


def forgets_to_free_the_old_wavelength(patch):
    def retune(network, id):
        lit = network._lit[id]
        lit.wavelength = lowest(network._vacant(lit))
        network._occupy(lit)
        return lit.wavelength

    patch(WdmNetwork, "retune", retune)


def takes_the_first_wavelength(patch):
    patch(scheme, "_cheapest", lambda routes: next(routes, None))


def takes_the_dearest_wavelength(patch):
    patch(scheme, "_cheapest", lambda routes: max(routes, key=lambda r: r[1].cost, default=None))


def gives_up_above_cost_one(patch):
    patch(scheme, "_cheapest", lambda routes: next((r for r in routes if r[1].cost == 1), None))


def forgets_departures(patch):
    patch(WdmNetwork, "remove", lambda network, id: network._lit.pop(id))


def only_says_that_it_moves(patch):
    patch(WdmNetwork, "retune", lambda network, id: lowest(network._vacant(network._lit[id])))


def moves_onto_a_busy_wavelength(patch):
    def retune(network, id):
        lit = network._lit[id]
        network._release(lit)
        lit.wavelength = 0 if lit.wavelength else 1
        network._occupy(lit)
        return lit.wavelength

    patch(WdmNetwork, "retune", retune)


def moves_a_tree_before_it_asks(patch):
    tunable = WdmNetwork.tunable

    def hasty(network):
        for trees in list(tunable(network)[0].values())[:1]:
            network.retune(trees[0].id)
        return tunable(network)

    patch(WdmNetwork, "tunable", hasty)


def drops_a_destination(patch):
    paths = WdmNetwork.shortest_paths
    patch(
        WdmNetwork, "shortest_paths", lambda net, w, source, group: paths(net, w, source, group[:1])
    )


def swallows_a_failed_step(patch):
    cheapest = scheme._cheapest

    def careless(routes):
        try:
            return cheapest(routes)
        except scheme.StepError:
            return None

    patch(scheme, "_cheapest", careless)


def loses_a_tree_if_a_later_call_fails(patch):
    routes = scheme.Scheme._routes

    def fragile(self, *request):
        offered = False
        try:
            for choice in routes(self, *request):
                offered = True
                yield choice
        except scheme.StepError:
            if offered:
                self.depart(self.trees()[0][0].id)
            raise

    patch(scheme.Scheme, "_routes", fragile)


def tries_only_wavelength_zero_in_phase_one(patch):
    connecting = WdmNetwork.connecting

    def narrow(network, usable, *request):
        return connecting(network, usable, *request) & (1 if usable is network.free else -1)

    patch(WdmNetwork, "connecting", narrow)


def raises_on_a_departure(patch):
    patch(WdmNetwork, "remove", lambda network, id: network._lit.pop(str(id)))


def after_each_arrival(patch, meddle):
    arrive = scheme.Scheme.arrive

    def meddling(self, *request):
        admission = arrive(self, *request)
        if admission:
            meddle(self._network, admission)
        return admission

    patch(scheme.Scheme, "arrive", meddling)


def move_a_bystander(network, admission):
    for trees in network.tunable()[0].values():
        for tree in trees:
            if tree.id != admission.tree.id and tree.id not in admission.moved:
                admission.moved[tree.id] = network.retune(tree.id)
                return


def moves_a_tree_in_phase_one(patch):
    after_each_arrival(patch, lambda network, a: a.moved or move_a_bystander(network, a))


def moves_one_tree_too_many(patch):
    after_each_arrival(patch, lambda network, a: a.moved and move_a_bystander(network, a))


def cuts_a_moved_tree(patch):
    def cut(network, admission):
        for id in admission.moved:
            lit = network._lit[id]
            lit.tree = wrm.LightTree(id, lit.tree.root, lit.tree.links[:1])

    after_each_arrival(patch, cut)


@pytest.mark.parametrize(
    ("mutant", "message"),
    [
        (moves_an_untunable_tree, "not one wavelength's free links and tunable trees"),
        (forgets_to_free_the_old_wavelength, "but the scheme offers"),
        (takes_the_first_wavelength, "but wavelength 1 costs 1"),
        (takes_the_dearest_wavelength, "costs 1"),
        (gives_up_above_cost_one, "was blocked, but wavelength"),
        (forgets_departures, "but the scheme offers"),
        (only_says_that_it_moves, "only the trees reported move"),
        (moves_onto_a_busy_wavelength, "carries requests"),
        (moves_a_tree_before_it_asks, "leaves the network as it was"),
        (drops_a_destination, "is not served"),
        (swallows_a_failed_step, "carried on after its step had failed"),
        (loses_a_tree_if_a_later_call_fails, "a failed step leaves the network as it was"),
        (tries_only_wavelength_zero_in_phase_one, "though Phase 1 can serve"),
        (raises_on_a_departure, "the scheme raised KeyError"),
        (moves_a_tree_in_phase_one, "though Phase 1 can serve"),
        (moves_one_tree_too_many, "the route touches"),
        (cuts_a_moved_tree, "they keep their links"),
    ],
)
def test_a_broken_scheme_is_caught_on_a_short_sequence(monkeypatch, mutant, message):
    mutant(monkeypatch.setattr)
    result = check()
    assert result.verdict == "fail"
    assert message in result.message
    assert 1 <= result.message.count("\n  event ") <= 10
    assert " ✗ " in result.message.splitlines()[-1]


@pytest.mark.parametrize("directed", [False, True])
def test_the_first_wavelength_is_caught_without_a_promise_of_exactness(monkeypatch, directed):
    takes_the_first_wavelength(monkeypatch.setattr)
    assert "costs" in check(fewest_hops, exact=False, networks=(directed,)).message


def test_the_scheme_passes_and_reroutes_often_without_a_word_or_a_file(
    capsys, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    result = check(cases=60)
    assert (result.name, result.verdict, result.message) == ("Figure 1", "pass", "")
    assert result.cases > result.nontrivial >= 60
    assert capsys.readouterr() == ("", "")
    assert list(tmp_path.iterdir()) == []


def test_the_seed_fixes_the_result():
    assert check(cases=10, seed=3) == check(cases=10, seed=3) != check(cases=10, seed=4)


def test_the_seed_fixes_the_shrunk_sequence(monkeypatch):
    takes_the_first_wavelength(monkeypatch.setattr)
    assert check(seed=3) == check(seed=3)


def test_the_step_is_asked_once_for_each_wavelength():
    asked = []
    # The last request moves two trees on wavelength 0, so wavelength 1 is tried too.
    case = EventSequence.from_dict(sequence("ab bc cd", 2, "a>b b>c c>d c>d -3 a>d"))
    lockstep = Lockstep(
        case, lambda i: asked.append(i) or exact(i), exact=True, max_tree_nodes=None
    )
    for event in case.events:
        lockstep.play(event)
    assert [len(instance.trees) for instance in asked] == [2, 1]


def test_a_dear_step_fails_only_if_it_promised_the_optimum():
    assert check(fewest_hops, exact=False, cases=60).verdict == "pass"
    result = check(fewest_hops)
    assert "would do" in result.message
    instance = result.instance
    assert wrm.Route(instance, fewest_hops(instance)).cost > wrm.solve(instance, "brute").cost


def test_a_random_step_raises_no_false_alarm():
    rng = random.Random(0)
    result = check(lambda i: iter(rng.choice([exact, fewest_hops])(i)), exact=False, cases=40)
    assert result.verdict == "pass"


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (lambda instance: 1 / 0, "ZeroDivisionError"),
        (lambda instance: None, '"no route"'),
        (lambda instance: instance.free_links, "no valid route"),
    ],
)
def test_a_wrong_step_fails_with_its_instance(step, message):
    result = check(step, exact=False)
    assert message in result.message
    assert len(result.instance.nodes) == 3


def test_a_hang_is_not_replayed():
    calls = []

    def hangs(instance):
        calls.append(instance)
        raise scheme.StepError("did not answer", "timeout", instance)

    assert check(hangs).instance == calls[0]
    assert len(calls) == 1


@pytest.mark.parametrize("kind", [KeyboardInterrupt, SystemExit, GeneratorExit, BaseException])
def test_what_is_no_exception_passes_through_at_once(kind):
    calls = []

    def leaves(instance):
        calls.append(kind())
        raise calls[-1]

    with pytest.raises(kind) as caught:
        check(leaves)
    assert calls == [caught.value]


@pytest.mark.parametrize("step", [exact, lambda instance: None], ids=["searching", "shrinking"])
def test_the_step_meets_nothing_beyond_its_limits(step):
    seen = []
    limits = {"max_nodes": 4, "max_destinations": 1, "max_tree_nodes": 2}
    check(lambda i: seen.append(i) or step(i), networks=(True,), cases=30, **limits)
    assert seen
    for instance in seen:
        assert instance.directed
        assert len(instance.nodes) <= 4
        assert len(instance.destinations) == 1
        assert {len(tree.nodes) for tree in instance.trees} == {2}


@pytest.mark.parametrize(
    "options", [{"max_nodes": 2}, {"max_nodes": 1}, {"max_destinations": 0}, {"cases": 0}]
)
def test_without_rerouting_there_is_no_verdict(options):
    assert check(**{"cases": 5} | options).verdict == "inconclusive"


def test_some_kind_of_network_is_needed():
    with pytest.raises(wrm.InputError):
        check(networks=())


def test_the_model_refuses_a_wavelength_that_does_not_exist():
    model = Model([(0, 1)], 2, False)
    model.live[1] = Held(0, (1,), 2, frozenset([(0, 1)]))
    assert "lacks" in model.flaw({(0, 1): [0, 1]})
