"""Every command that reads a case, given a sequence of events."""

import json
from pathlib import Path

import pytest

import wrm
from tests.pictures.cases import detour, networks, words
from tests.pictures.sequences import blocked, finding, found, lit, saved
from tests.policies.registry import faulty
from wrm import InputError, algorithms, oracles

CASE, MISSED = blocked()
VARIANT = {"variant": {"name": "not_loaded"}, "extras": {"hops": 1}}


def write(name, data):
    path = Path(name)
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(data))
    return path


@pytest.mark.parametrize(
    "command",
    [
        "solve case.json",
        "solve case.json --algorithm reference",
        "verify case.json answer.json",
        "convert case.json",
        "convert case.json --weighted",
        "compare reference --files case.json",
        "draw case.json --optimal -o case.svg",
        "draw case.json --answer answer.json -o case.svg",
    ],
)
def test_what_needs_a_solution_names_the_file_and_what_to_do(cli, command):
    write("case.json", CASE.to_dict())
    write("answer.json", {"links": [["a", "b"]]})
    code, _, err = cli(*command.split())
    assert code == 2
    assert "case.json: a sequence of events has no one solution" in err
    assert "wrm replay POLICY FILE" in err


@pytest.mark.parametrize("solve", [wrm.solve, algorithms.solve, oracles.solve])
def test_a_sequence_is_loaded_but_not_solved(cli, solve):
    case = wrm.load(write("case.json", saved(CASE, MISSED)))
    assert case == CASE
    with pytest.raises(InputError, match="no one solution"):
        solve(case)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"nodes": []}, "nodes is empty"),
        ({"format": "wrm_sequence"}, "the format is 'wrm_sequence', not 'wrm-sequence'"),
        ({"wavelengths": "2"}, "wavelengths must be a whole number"),
        ({"events": [{"depart": 1.0}]}, r"events\[0\]: 1.0 cannot be a name"),
        ({"events": [{"arrive": 1, "source": "a", "destinations": {"b": 1}}]}, "must be a list"),
    ],
)
def test_a_damaged_sequence_is_refused_with_its_cause(cli, change, cause):
    with pytest.raises(InputError, match=f"^case.json: .*{cause}"):
        wrm.load(write("case.json", CASE.to_dict() | change))


def test_a_sequence_serves_as_a_topology(cli):
    write("case.json", saved(CASE, MISSED))
    done = cli("generate", "--topology", "case.json", "--seed", 1, "--destinations", 1)
    assert json.loads(done.out)["links"] == [["a", "b"], ["b", "c"]]


def test_a_finding_is_drawn_unless_plain(cli):
    data = saved(CASE, MISSED) | {"statement": "Few hops."}
    data["instance"] |= VARIANT
    write("case.json", data)
    for flags, panels in ([], 4), (["--plain"], 1):
        assert cli("draw", "case.json", "-o", "case.svg", *flags).code == 0
        picture = Path("case.svg").read_text(encoding="utf-8")
        assert len(networks(picture)) == panels
        assert "hops=1 Rule: “Few hops.”" in words(picture, "legend")
    assert cli("draw", "case.json", "-o", "case.png").code == 0
    assert Path("case.png").read_bytes().startswith(b"\x89PNG")


def test_a_damaged_finding_is_named_with_its_file(cli):
    write("case.json", saved(CASE, MISSED | {"event": 7}))
    code, _, err = cli("draw", "case.json", "-o", "case.svg")
    assert code == 2
    assert 'case.json: finding: "event" is 7' in err


def test_a_corpus_takes_lists_and_minimises_sequences(cli):
    write("case.json", saved(CASE, MISSED))
    assert "3 nodes  2 events" in cli("corpus", "add", "case.json").out
    (path,) = Path("wrm-corpus").glob("*.json")
    kept = json.loads(path.read_text())
    assert kept["finding"] == MISSED
    assert "optimum" not in kept
    write("wrm-corpus/zz.json", CASE.to_dict())
    assert cli("corpus", "list").out.count("wrm-sequence") == 2
    assert "1 case set aside" in cli("corpus", "minimise").err
    assert list(Path("wrm-corpus").glob("*.json")) == [path]


def test_real_findings_are_verified_beside_other_cases(cli):
    policies = [each for each in faulty("tuned").values() if not each.extras]
    for policy in policies:
        write(f"wrm-corpus/{policy.__name__}.json", saved(*found(policy)))
    write("wrm-corpus/bare.json", CASE.to_dict())
    write("wrm-corpus/route.json", {"instance": detour().to_dict(), "optimum": 1})
    code, out, _ = cli("corpus", "verify")
    assert code == 0
    assert out.count("its decisions replay up to the fault") == len(policies)
    assert "bare.json  it opens, and records no decisions" in out
    assert "route.json  confirmed" in out


FIRST = lit("ab", 0)
SOUND = finding("invalid", 1, FIRST, lit("ab bc", 1))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"optimum": 1}, 'it states an "optimum"'),
        ({"finding": SOUND}, "its last decision is possible"),
        ({"finding": SOUND | {"kind": "missed"}}, "its last request was admitted"),
        ({"finding": MISSED | {"kind": "bound"}}, "no valid admission"),
        ({"finding": finding("missed", 1, FIRST)}, "has no decision for its event"),
        ({"finding": finding("missed", 1, FIRST, None)}, 'has no "optimal_decision"'),
        ({"finding": MISSED | {"decisions": [lit("ab", 1), None]}}, "is impossible"),
        ({"earlier_findings": [SOUND]}, "its last decision is possible"),
    ],
)
def test_a_finding_that_the_ledger_contradicts_fails(cli, change, reason):
    write("wrm-corpus/a.json", saved(CASE, MISSED) | change)
    write("wrm-corpus/b.json", saved(CASE, MISSED))
    code, out, _ = cli("corpus", "verify", "--json")
    wrong, right = json.loads(out)["cases"]
    assert (code, wrong["verdict"], right["verdict"]) == (1, "fail", "pass")
    assert reason in wrong["message"]


def test_a_rule_that_is_not_at_hand_may_be_all_that_a_decision_breaks(cli):
    data = saved(CASE, SOUND)
    data["instance"] |= VARIANT
    write("wrm-corpus/a.json", data)
    code, out, _ = cli("corpus", "verify")
    assert code == 0
    assert "the rule is not asked" in out
