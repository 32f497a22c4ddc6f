import math
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import wrm
from tests.properties.samples import FLAWED, SOUND, write_target
from wrm.problems import CLASSICS
from wrm.properties.checks.ground_truth import check_agreement, check_map, optimum
from wrm.properties.checks.metamorphic import check_relation
from wrm.properties.claims import CLAIMS
from wrm.properties.judging.promise import Promise
from wrm.properties.problems.relations import ALL as RELATIONS
from wrm.properties.strategies.generated import generated

QUICK = ("--seed", 1, "--cases", 60)


def test_a_flawed_variant_fails_on_a_tiny_network_that_is_saved(cli):
    outcome = cli("check", FLAWED, "--bound", "opt", *QUICK, "--json", "--junit", "r.xml")
    (finding,) = outcome.json["findings"]
    assert (outcome.code, outcome.json["verdict"], finding["kind"]) == (1, "fail", "bound")
    instance = wrm.load(finding["path"])
    assert instance.to_dict() == finding["instance"]
    assert len(instance.nodes) == 3
    assert wrm.Route(instance, finding["optimal_links"]).cost < finding["cost"]
    assert finding["hits"] > 1
    assert ElementTree.parse("r.xml").find(".//failure") is not None


def test_a_sound_variant_passes_every_suite_that_applies(cli):
    outcome = cli("check", SOUND, *QUICK, "--json")
    verdicts = {suite["name"]: suite["verdict"] for suite in outcome.json["suites"]}
    assert outcome.code == 0
    assert (verdicts["metamorphic"], verdicts["real networks"]) == ("pass", "skipped")


def test_with_no_target_every_claim_has_a_row(cli):
    code, out, _ = cli("check", "--seed", 1, "--cases", 100)
    assert code == 0
    for name in [claim.name for claim in CLAIMS] + ["Figure 1", "Oracles", "real networks"]:
        assert name in out


def test_a_topology_beyond_the_target_is_no_pass(cli):
    outcome = cli("check", SOUND, "--topology", "germany50", "--json")
    assert (outcome.code, outcome.json["cases"], outcome.json["verdict"]) == (3, 0, "inconclusive")


def test_a_finding_on_a_topology_is_shrunk(cli):
    code, out, _ = cli("check", FLAWED, "--bound", "opt", "--topology", "polska", "--seed", 1)
    assert code == 1
    for part in ("3 nodes", "answer given", "optimal", "replay with", "FAIL"):
        assert part in out


@pytest.mark.parametrize(
    ("body", "bound"),
    [("if len(instance.nodes) > 4:\n    return {'status': 'unknown'}", "t"), ("pass", "opt / 0")],
)
def test_answers_that_cannot_be_judged_are_no_pass(cli, tmp_path, body, bound):
    assert cli("check", write_target(tmp_path, body), "--bound", bound, *QUICK).code == 3


def test_exhaustive_mode_says_what_it_proved_and_finds_what_is_there(cli):
    proof = cli("check", FLAWED, "--bound", "opt", "--exhaustive", 1, "--json")
    assert proof.code == 0
    assert f"all {proof.json['cases']} undirected and directed" in proof.json["remarks"][0]
    options = ("--bound", "opt", "--networks", "undirected", "--exhaustive", 3, "--json")
    refutation = cli("check", FLAWED, *options)
    assert (refutation.code, refutation.json["remarks"]) == (1, [])


@pytest.fixture(scope="module")
def cases():
    return generated(Promise.of(), 80, 1)


def _plus(extra):
    return lambda instance: optimum(instance) + extra(instance)


BROKEN = {
    "renaming": _plus(lambda i: i.nodes.index(i.source) > 0),
    "free link": _plus(lambda i: len(i.free_links)),
    "fewer destinations": _plus(lambda i: 2 * (len(i.destinations) == 1)),
    "subdivision": _plus(lambda i: sum(len(tree.links) for tree in i.trees)),
    "unreachable part": _plus(lambda i: len(i.trees)),
    "joining": lambda i: max(
        (optimum(i.replace(destinations=[d])) for d in i.destinations), default=0
    ),
    "scaling": _plus(lambda i: len(i.destinations)),
    "lighter": _plus(lambda i: 10**40 // (1 + sum(i.weights))),
}


@pytest.mark.parametrize("relation", RELATIONS, ids=lambda relation: relation.name)
def test_each_relation_catches_a_broken_solver(relation, cases):
    if relation.needs_weights:
        cases = generated(Promise.of(max_weight=100), 40, 1)
    result = check_relation(relation, BROKEN[relation.name], cases[:40])
    assert result.verdict == "fail"
    assert result.instance is not None


def test_a_relation_that_no_case_exercises_is_inconclusive(cases):
    idle = replace(RELATIONS[0], change=lambda *_: None)
    assert check_relation(idle, optimum, cases).verdict == "inconclusive"


def test_agreement_catches_an_oracle_that_ignores_direction(cases):
    def blind(instance):
        return 0 if instance.directed and optimum(instance) == math.inf else optimum(instance)

    result = check_agreement(cases, {"exact": optimum, "blind": blind})
    assert (result.verdict, len(result.instance.nodes)) == ("fail", 2)


@pytest.mark.parametrize("kind", CLASSICS)
def test_the_check_of_a_map_catches_one_that_loses_a_link(kind, monkeypatch):
    cases, real = (
        generated(Promise.of(problem=kind), 40, 1, max_nodes=6),
        CLASSICS[kind].to_instance,
    )
    assert check_map(kind, cases).verdict == "pass"

    def lossy(problem):
        instance = real(problem)
        gone = {link for tree in instance.trees[:1] for link in tree.links}
        links = [link for link in instance.links if link not in gone]
        return instance.replace(links=links, trees=instance.trees[1:])

    monkeypatch.setattr(CLASSICS[kind], "to_instance", lossy)
    assert check_map(kind, cases).verdict == "fail"
