"""A policy under `fuzz`, `check` and `replay`, as a user runs them."""

import json
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from tests.conftest import ROOT
from tests.properties.fuzz.searching import search
from wrm.problems.loading import resolve
from wrm.properties.fuzz.tactics import TACTICS

CONTROLLER = ROOT / "docs" / "examples" / "controller.py"
HOPS = f"{ROOT / 'docs' / 'examples' / 'hop_limit.py'}:hop_limited"
FIRST = ("--first", "--cases", 2000, "--seed", 1, "--json")


def write_policy(body):
    head = "import os, time, wrm\nfrom wrm.online import Scheme\n\n"
    Path("mine.py").write_text(head + textwrap.dedent(body))
    return "mine.py:Policy"


def write_sequence():
    first, second = [{"arrive": id, "source": "a", "destinations": ["b"]} for id in (1, 2)]
    network = {"directed": False, "links": [["a", "b"]], "wavelengths": 1}
    Path("events.json").write_text(json.dumps(network | {"events": [first, {"depart": 1}, second]}))
    return "events.json"


def test_a_fault_is_found_told_saved_and_replayed_until_it_is_mended(cli):
    Path("mine.py").write_text(CONTROLLER.read_text())
    (finding,) = cli("fuzz", "mine.py:Controller", *FIRST).json["findings"]
    events = finding["instance"]["events"]
    assert finding["instance"]["format"] == "wrm-sequence"
    assert finding["event"] == len(events) - 1 <= 7
    assert len(finding["decisions"]) == sum("arrive" in event for event in events)
    assert not finding["flaky"]
    assert json.loads(Path(finding["path"]).read_text())["instance"] == finding["instance"]

    _, *replay = shlex.split(finding["replay"])
    failed = cli(*replay)
    assert failed.code == 1
    story = [line for line in failed.out.splitlines() if line.startswith("  event ")]
    assert len(story) == len(events)
    assert "✗" in story[-1]

    mended = CONTROLLER.read_text().replace("# self.wavelength[id]", "self.wavelength[id]")
    Path("mine.py").write_text(mended)
    assert cli(*replay).code == 0


def test_check_drives_a_sound_policy_into_phase_2_and_finds_a_faulty_one(cli):
    passed = cli("check", "wrm.online:Scheme", "--cases", 40, "--seed", 1, "--json")
    assert passed.code == 0
    assert passed.json["workload"]["most_moved"] >= 2
    options = ("--cases", 100, "--seed", 1)
    assert cli("check", f"{CONTROLLER}:Controller", *options).code == 1


def test_pressure_moves_trees_again_and_again_where_small_cases_do_not():
    def most_moves_of_a_tree(tactic):
        others = {each.name for each in TACTICS} - {tactic}
        result = search("wrm.online:Scheme", 300, without=others)
        return result.tally.workload.most_moves_of_a_tree

    assert most_moves_of_a_tree("pressure") >= 3 > most_moves_of_a_tree("small")


@pytest.mark.parametrize(("act", "kind"), [("os.abort()", "crash"), ("time.sleep(99)", "timeout")])
def test_a_policy_is_contained(cli, act, kind):
    target = write_policy(f"""
        class Policy(Scheme):
            def depart(self, id):
                {act}
    """)
    (finding,) = cli("fuzz", target, *FIRST, "--timeout", 0.3, "--shrink-seconds", 3).json[
        "findings"
    ]
    assert finding["kind"] == kind
    *earlier, last = finding["instance"]["events"]
    assert (finding["event"], list(last)) == (len(earlier), ["depart"])
    assert len(finding["decisions"]) == sum("arrive" in event for event in earlier)
    assert cli("corpus", "verify").code == 0
    assert "assert_correct(solve, case)" in finding["reproducer"]


@pytest.mark.parametrize("act", ["os.abort()", "time.sleep(99)"])
def test_a_lost_policy_is_told_up_to_its_fatal_event_with_no_shrinking(cli, act):
    target = write_policy(f"""
        class Policy(Scheme):
            def depart(self, id):
                {act}
    """)
    out = cli("replay", target, write_sequence(), "--timeout", 0.2).out
    assert "event 1        request 1 from a to b: lit on λ0" in out
    assert "event 2 ✗      request 1 departs" in out
    assert "event 3" not in out


def test_a_findings_script_fails_until_the_policy_is_mended(cli):
    Path("mine.py").write_text(CONTROLLER.read_text())
    out = cli("fuzz", "mine.py:Controller", *FIRST[:-1], "--shrink-seconds", 0).out
    (script,) = Path("wrm-corpus/reproducers").glob("*.py")
    assert f"script         python {script}" in out
    assert (
        "AssertionError"
        in subprocess.run([sys.executable, script], capture_output=True, text=True).stderr
    )
    mended = CONTROLLER.read_text().replace("# self.wavelength[id]", "self.wavelength[id]")
    Path("mine.py").write_text(mended)
    assert subprocess.run([sys.executable, script]).returncode == 0


def test_an_assumption_that_there_was_no_time_to_test_is_not_called_needed(cli):
    target = write_policy("""
        class Policy(Scheme):
            def depart(self, id):
                raise KeyError
    """)
    traffic = ("--topology", "nobel-us", "--wavelengths", 2, "--load", 2, "--workers", 1)
    out = cli(
        "simulate", *traffic, "--algorithm", target, "--requests", 50, "--shrink-seconds", 0.001
    ).out
    assert "run wrm simulate with a larger" in out
    assert "needs" not in out
    assert "--max-nodes" not in out


def test_minimise_shrinks_the_sequences_of_a_policy_that_serves_one_request(cli):
    target = write_policy("""
        class Policy(Scheme):
            def depart(self, id):
                raise KeyError
    """)
    cli("corpus", "add", write_sequence())
    assert cli("corpus", "minimise", target).code == 0
    cases = [json.loads(path.read_text()) for path in Path("wrm-corpus").glob("*.json")]
    assert min(len(case["instance"]["events"]) for case in cases) == 2


def test_a_case_of_the_other_sort_is_skipped_with_the_reason(cli):
    assert (
        "because they are sequences of events" in cli("replay", "reference", write_sequence()).out
    )
    Path("one.json").write_text(cli("generate", "--topology", "nobel-us").out)
    assert "because they are no sequences" in cli("replay", "wrm.online:Scheme", "one.json").out


def test_books_that_outlive_a_network_give_a_history(cli):
    target = write_policy("""
        class Policy(Scheme):
            left = set()

            def arrive(self, id, *request):
                assert id not in self.left
                return super().arrive(id, *request)

            def depart(self, id):
                self.left.add(id)
                super().depart(id)
    """)
    (finding,) = cli("fuzz", target, *FIRST).json["findings"]
    assert not finding["flaky"]
    assert [each["format"] for each in finding["history"]] == ["wrm-sequence"]
    assert cli("replay", target, finding["path"]).code == 1


def test_a_finding_under_a_variant_is_replayed_only_with_its_rule(cli):
    target = write_policy("""
        class Policy(Scheme):
            def __init__(self, links, *, hops=None, **network):
                super().__init__(links, step=lambda case: wrm.solve(case).links, **network)
    """)
    (finding,) = cli("fuzz", target, "--problem", HOPS, *FIRST).json["findings"]
    assert "breaks the rule" in finding["message"]
    assert (finding["instance"]["extras"], len(finding["instance"]["events"])) == ({"hops": 1}, 1)
    (request,) = finding["instance"]["events"]
    assert [head for _, head in finding["fault_links"]] == request["destinations"]
    assert "import hop_limited as rule" in finding["reproducer"]
    assert cli("replay", target, finding["path"], "--problem", HOPS).code == 1
    without = cli("replay", target, finding["path"])
    assert without.code == 3
    assert "it is a variant's; give --problem" in without.out


def test_a_finding_is_explained_under_a_rule_that_has_a_namesake(cli):
    Path("rule.py").write_text((ROOT / "docs" / "examples" / "hop_limit.py").read_text())
    resolve(HOPS)
    target = write_policy("""
        class Policy(Scheme):
            def __init__(self, links, *, hops=None, **network):
                super().__init__(links, step=lambda case: wrm.solve(case).links, **network)
    """)
    for _ in ("afresh", "from the corpus"):
        (finding,) = cli("fuzz", target, "--problem", "rule.py:hop_limited", *FIRST).json[
            "findings"
        ]
        assert "breaks the rule" in finding["message"]


def test_a_policy_that_may_block_passes_with_its_share(cli):
    target = write_policy("""
        class Policy(Scheme):
            def __init__(self, links, **network):
                super().__init__(links, **network)
    """)
    options = ("--cases", 300, "--seed", 1, "--json")
    report = cli("fuzz", target, "--may-block", *options).json
    assert (report["verdict"], report["workload"]["rescued"]) == ("pass", 0)
    assert 0 < report["blocked"] == report["workload"]["passed_over"]
    assert cli("fuzz", target, "--first", *options).json["findings"][0]["kind"] == "missed"


def test_a_policy_that_blocks_everything_gets_no_verdict(cli):
    target = write_policy("""
        class Policy(Scheme):
            def arrive(self, id, source, destinations):
                return None
    """)
    assert cli("fuzz", target, "--may-block", "--cases", 50).code == 3


def test_a_function_is_played_as_the_step_of_the_scheme(cli):
    Path("step.py").write_text("def solve(instance):\n    return instance.links[:1]\n")
    (finding,) = cli("fuzz", "step.py:solve", "--problem", "wrm-sequence", *FIRST).json["findings"]
    assert (finding["kind"], finding["instance"]["format"]) == ("invalid", "wrm-sequence")
    assert cli("replay", "step.py:solve").code == 1


@pytest.mark.parametrize("default", ['problem = "steiner"', "max-weight = 9"])
def test_a_policy_takes_no_defaults_that_were_meant_for_an_algorithm(cli, default):
    Path("pyproject.toml").write_text(f"[tool.wrm]\n{default}\n")
    assert cli("fuzz", "wrm.online:Scheme", "--cases", 5).code == 0


SIGNATURE = "def __init__(self, links, *, wavelengths, directed, nodes): ..."


@pytest.mark.parametrize(
    ("body", "options", "said"),
    [
        (f"class Policy:\n {SIGNATURE}\n def arrive(self, *_): ...", (), "has no method depart"),
        ("class Policy(Scheme):\n def __init__(self, links): ...", (), "cannot be made with"),
        ("class Policy(Scheme):\n def __init__(self, links, k, **_): ...", (), "argument: 'k'"),
        ("Policy = Scheme([(0, 1)], wavelengths=1)", (), "name the class"),
        ("def Policy(links, *, wavelengths, **_): ...", (), "a policy must be a class"),
        ("Policy = Scheme", ("--extra", "hops=2"), "give a variant with --problem"),
        ("class Policy(Scheme):\n def arrive(self, request): ...", (), "arrive cannot be called"),
        ("class Policy(Scheme):\n async def depart(self, id): ...", (), "is a coroutine"),
        (f"class Policy(Scheme):\n {SIGNATURE}", ("--problem", HOPS), "nodes, hops)"),
        ("Policy = Scheme", ("--problem", "steiner"), "needs WRM or a variant"),
        ("Policy = Scheme", ("--max-weight", 5), "does not go with a policy"),
        ("Policy = Scheme", ("--max-nodes", 1), "must be 2 or more"),
        ("Policy = Scheme", ("--against", "reference"), "use wrm simulate"),
    ],
    ids=range(13),
)
def test_what_cannot_be_played_is_refused(cli, monkeypatch, body, options, said):
    monkeypatch.delenv("WRM_TRACEBACK")
    result = cli("fuzz", write_policy(body), "--cases", 5, *options)
    assert result.code == 2
    assert said in result.err
