import random

import networkx as nx
import pytest

import wrm
from tests.variants.rules import delay_bounded, hop_limited
from wrm.errors import VariantError
from wrm.online import Scheme, StepError

TRIANGLE = [("a", "b"), ("b", "c"), ("a", "c")]


def within_hops(instance, *, hops):
    paths = nx.single_source_shortest_path(instance.to_networkx(), instance.source, hops)
    if all(node in paths for node in instance.destinations):
        return {link for v in instance.destinations for link in nx.utils.pairwise(paths[v])}
    return None


def exact_under(rule):
    return lambda instance, **extras: wrm.solve(rule.case(instance, **extras), "exact").links


@wrm.variant(
    "wrm",
    extras={
        "km": wrm.each_link([1, 2]),
        "splitter": wrm.each_node([True, False]),
        "pause": wrm.each_tree([10, 50]),
    },
)
def anything(instance, answer, *, km, splitter, pause):
    return True


@wrm.variant("wrm", cost=lambda instance, answer: len(answer.edges), hereditary=True)
def few_links(instance, answer):
    return True


@pytest.mark.parametrize("step", [within_hops, None])
def test_phase_one_passes_over_a_wavelength_on_which_the_rule_allows_nothing(step):
    scheme = Scheme(TRIANGLE, wavelengths=2, step=step, problem=hop_limited, hops=1)
    first, second, third = (scheme.arrive(id, "a", ["c"]) for id in range(3))
    assert (first.wavelength, second.wavelength, third) == (0, 1, None)


@pytest.mark.parametrize("reroute", [True, False])
def test_a_tree_is_moved_where_the_free_links_are_too_long_a_way(reroute):
    links = [*TRIANGLE, ("c", "d")]
    scheme = Scheme(
        links, wavelengths=2, step=within_hops, problem=hop_limited, hops=2, reroute=reroute
    )
    scheme.arrive("direct", "a", ["c"])
    scheme.arrive("filler", "c", ["d"])
    assert scheme.arrive("last link", "c", ["d"]).wavelength == 1
    scheme.depart("filler")
    admission = scheme.arrive("new", "a", ["d"])
    assert (admission and admission.moved) == ({"direct": 1} if reroute else None)


@pytest.mark.parametrize("directed", [False, True])
def test_every_lit_tree_keeps_the_rule_under_random_traffic(directed):
    graph = nx.petersen_graph()
    links = list((graph.to_directed() if directed else graph).edges)
    scheme = Scheme(
        links, wavelengths=3, step=within_hops, directed=directed, problem=hop_limited, hops=2
    )
    rng, moves = random.Random(1), 0
    for id in range(250):
        source, *group = rng.sample(range(10), 3)
        if admission := scheme.arrive(id, source, group):
            lit = nx.Graph(admission.tree.links)
            assert max(nx.shortest_path_length(lit, source).values()) <= 2
            moves += len(admission.moved)
        if len(scheme.trees()) > (12 if directed else 6):
            scheme.depart(rng.choice(scheme.trees())[0].id)
    assert moves > 5


def test_a_route_that_breaks_the_rule_is_an_error_and_changes_nothing():
    scheme = Scheme(
        TRIANGLE, wavelengths=1, step=lambda _, hops: TRIANGLE[:2], problem=hop_limited, hops=1
    )
    with pytest.raises(StepError, match="breaks the rule hop_limited") as caught:
        scheme.arrive(1, "a", ["c"])
    assert (caught.value.kind, scheme.trees()) == ("invalid", [])


def test_a_rule_that_raises_is_not_blamed_on_the_step():
    @wrm.variant("wrm")
    def broken(instance, answer):
        return 1 / 0

    scheme = Scheme(TRIANGLE, wavelengths=1, step=lambda _: TRIANGLE[:1], problem=broken)
    with pytest.raises(VariantError, match="ZeroDivisionError"):
        scheme.arrive(1, "a", ["b"])


@pytest.mark.parametrize(("given", "pause"), [({}, 10), ({"pause": 7}, 7)])
def test_the_step_gets_the_extras_of_its_instance(given, pause):
    asked = []

    def step(instance, **extras):
        asked.append(extras)
        return wrm.solve(instance, "exact").links

    splitter = dict.fromkeys("abc", True)
    km = {("b", "a"): 5, ("b", "c"): 6}
    scheme = Scheme(
        TRIANGLE[:2], wavelengths=2, step=step, problem=anything, km=km, splitter=splitter, **given
    )
    for id, to in [(1, "a"), (2, "c"), (3, "c")]:
        scheme.arrive(id, "b", [to])
    scheme.depart(2)
    assert scheme.arrive(4, "a", ["c"]).moved == {1: 1}
    assert asked[1] == {"km": {("b", "c"): 6, ("c", "b"): 6}, "splitter": splitter, "pause": {}}
    assert asked[-1]["pause"] == {1: pause}
    assert len(asked[-1]["km"]) == 4


def test_a_cost_of_the_variants_own_chooses_the_wavelength():
    scheme = Scheme(TRIANGLE, wavelengths=2, step=exact_under(few_links), problem=few_links)
    assert [scheme.arrive(id, "a", ["c"]).wavelength for id in range(4)] == [0, 1, 0, 1]


def test_a_cost_of_the_variants_own_chooses_among_moves():
    def spares_the_oldest(instance, answer):
        return sum(10 - tree.id for tree in {instance.arcs[e] for e in answer.edges} - {None})

    @wrm.variant("wrm", cost=spares_the_oldest)
    def by_age(instance, answer):
        return True

    scheme = Scheme(TRIANGLE[:2], wavelengths=2, step=exact_under(by_age), problem=by_age)
    for id, to in [(1, "a"), (2, "c"), (3, "c")]:
        scheme.arrive(id, "b", [to])
    scheme.depart(2)
    assert scheme.arrive(4, "a", ["c"]).moved == {3: 0}


def test_a_step_that_may_block_is_asked_on_the_next_wavelength():
    def only_tree_three(instance):
        return instance.links if instance.trees[0].id == 3 else None

    scheme = Scheme(TRIANGLE[:2], wavelengths=2, step=only_tree_three, may_block=True)
    for id, to in [(1, "a"), (2, "c"), (3, "c")]:
        scheme.arrive(id, "b", [to])
    scheme.depart(2)
    assert scheme.arrive(4, "a", ["c"]).moved == {3: 0}


@wrm.variant("wrm", extras={"step": [1]})
def clashing(instance, answer, *, step):
    return True


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"problem": delay_bounded}, "is a variant of steiner"),
        ({"problem": "set-cover"}, "is another problem"),
        ({"problem": hop_limited}, "needs its extra hops"),
        ({"problem": hop_limited, "hops": 1, "hop": 1}, "has no extra .hop"),
        ({"problem": anything, "km": {}, "splitter": {}}, "no value for the link"),
        ({"problem": clashing}, "give the extra another name"),
    ],
)
def test_a_wrong_variant_is_refused(given, message):
    with pytest.raises(wrm.InputError, match=message):
        Scheme(TRIANGLE, wavelengths=1, **given)


def test_an_extra_needs_its_variant():
    with pytest.raises(TypeError, match="'hops'"):
        Scheme(TRIANGLE, wavelengths=1, hops=2)
