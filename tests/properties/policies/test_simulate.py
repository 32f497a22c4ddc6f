"""Policies under `wrm simulate`, and faults of a step that only a sequence shows."""

import shlex
from pathlib import Path

import pytest

from tests.properties.policies.test_commands import CONTROLLER, HOPS, write_policy

RUN = ("simulate", "--topology", "nobel-us", "--wavelengths", 4, "--load", 8, "--seed", 1)
SHORT = ("--requests", 600, "--replications", 2, "--workers", 1, "--json")


def rows_of(report):
    return {row["algorithm"]: row for row in report["results"]}


def replay(cli, finding):
    _, *words = shlex.split(finding["replay"])
    return cli(*words)


@pytest.mark.parametrize(
    ("built_in", "options"),
    [
        ("reference", ()),
        ("reference", ("--directed",)),
        ("exact", ("--problem", HOPS, "--extra", "hops=3", "--destinations", 2)),
    ],
    ids=["undirected", "directed", "variant"],
)
def test_scheme_as_a_policy_does_just_what_it_does_as_the_built_in(cli, built_in, options):
    result = cli(*RUN, *SHORT, *options, "--algorithm", f"{built_in},wrm.online:Scheme")
    assert result.code == 0
    rows = rows_of(result.json)
    policy = rows["wrm.online:Scheme"]
    assert policy["rescued"] > 0
    for key in ("blocked_by_replication", "rescued", "moved"):
        assert policy[key] == rows[built_in][key]
    assert policy["gain"] == pytest.approx(rows["none"]["blocking"] - policy["blocking"])


def test_a_wrong_decision_is_saved_and_shrunk_as_a_sequence(cli):
    result = cli(*RUN, *SHORT, "--algorithm", f"{CONTROLLER}:Controller", "--shrink-seconds", 100)
    (finding,) = result.json["findings"]
    assert (result.code, finding["flaky"]) == (1, False)
    assert finding["event"] + 1 == len(finding["instance"]["events"]) <= 10 < finding["request"]
    assert replay(cli, finding).code == 1


def test_an_unshrunk_finding_tells_the_whole_traffic(cli):
    result = cli(*RUN, *SHORT, "--algorithm", f"{CONTROLLER}:Controller", "--shrink-seconds", 0)
    (finding,) = result.json["findings"]
    assert len(finding["decisions"]) == finding["request"]
    assert replay(cli, finding).code == 1


REMEMBERS = """
import wrm

seen = {}

def solve(instance, **extras):
    if instance.source not in seen:
        seen[instance.source] = wrm.solve(instance).links
    return seen[instance.source]
"""


def test_a_step_whose_fault_needs_earlier_calls_is_not_called_flaky(cli):
    Path("step.py").write_text(REMEMBERS)
    result = cli(*RUN, *SHORT, "--algorithm", "step.py:solve", "--shrink-seconds", 2)
    (finding,) = result.json["findings"]
    assert (finding["instance"]["format"], finding["flaky"]) == ("wrm-sequence", False)
    assert replay(cli, finding).code == 1
    assert cli("replay", "step.py:solve").code == 1


def test_under_a_variant_such_a_step_gets_a_history(cli):
    Path("step.py").write_text(REMEMBERS)
    variant = ("--problem", HOPS, "--extra", "hops=13", "--shrink-seconds", 5)
    (finding,) = cli(*RUN, *SHORT, *variant, "--algorithm", "step.py:solve").json["findings"]
    assert (finding["flaky"], len(finding["history"])) == (False, 1)
    assert replay(cli, finding).code == 1


@pytest.mark.parametrize(("act", "kind"), [("os.abort()", "crash"), ("time.sleep(99)", "timeout")])
def test_a_simulated_policy_is_contained(cli, act, kind):
    target = write_policy(f"""
        class Policy(Scheme):
            def depart(self, id):
                {act}
    """)
    result = cli(*RUN, *SHORT, "--algorithm", target, "--timeout", 0.3, "--shrink-seconds", 0)
    assert [finding["kind"] for finding in result.json["findings"]] == [kind]


def test_a_simulated_policy_is_held_to_its_bound_and_may_block_if_it_says_so(cli):
    body = """
        @wrm.declare({})
        class Policy(Scheme):
            def __init__(self, links, **network):
                super().__init__(links, step={}, **network)
    """
    everything = "lambda case: list(nx.bfs_edges(case.to_networkx(), case.source))"
    outcomes = {
        ('bound="opt / 2"', everything): ["bound"],
        ("", everything): [],
        ("", None): ["missed"],
        ("may_block=True", None): [],
    }
    for terms, kinds in outcomes.items():
        target = write_policy(f"        import networkx as nx{body.format(*terms)}")
        report = cli(*RUN, *SHORT, "--algorithm", target, "--shrink-seconds", 0).json
        assert [finding["kind"] for finding in report["findings"]] == kinds


def test_a_policy_gives_no_instances_to_save(cli, monkeypatch):
    monkeypatch.delenv("WRM_TRACEBACK")
    result = cli(*RUN, "--algorithm", "wrm.online:Scheme", "--save-instances", "kept")
    assert result.code == 2
    assert "a policy is given no instances" in result.err
