"""The commands take a claim as they take any target."""

import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import wrm
from wrm import corpus
from wrm.oracles import allowance
from wrm.oracles.allowance import Allowance, AllowanceSpent
from wrm.problems import SetCover, VertexCover
from wrm.properties.judging.judge import UNSETTLED
from wrm.properties.judging.trial import Setup
from wrm.properties.pursuing.pursuit import Pursuit
from wrm.properties.shrinking import shrinker
from wrm.properties.targets.target import Target
from wrm.reductions.families import steiner_triple_cover

CLAIMS = '''
import os
from fractions import Fraction
import wrm

small = wrm.claim("vertex-cover", max_nodes=8, assume="numbered")

@wrm.claim("vertex-cover", assume="numbered")
def sparse(case):
    """A graph has <few> edges."""
    wrm.at_most(case.size.m, Fraction(case.size.n, 2), "edges")

@small
def lopsided(case):
    wrm.equal(0.5 * min(case.size.m, 1), 0.5 * case.size.m)

@small
def asserts(case):
    assert case.size.m < 2, "two edges"

@small
def divides(case):
    1 / (case.size.m - 1)

@small
def dies(case):
    if case.size.m:
        os._exit(3)

@small
def simple(case):
    """No graph has more edges than pairs."""
    n = case.size.n
    wrm.at_most(case.size.m, n * (n - 1) // 2, "pairs")
    wrm.equal(len(case.edges), case.size.m, "count")

@small
def choosy(case):
    wrm.assume(case.size.m == 3)

@small
def labels(case):
    wrm.at_most(case.size.m, 0, f"{case.size.n} and {case.size.m}")

@small
def returns(case):
    return case.size.m < 2

@small
def two(case, other): ...

@wrm.variant("vertex-cover", extras={"most": range(1, 4)})
def budgeted(graph, answer, most):
    return len(answer) <= most

@wrm.claim(budgeted)
def always_feasible(case):
    assert wrm.oracles.solve(case).cost is not None
'''


@pytest.fixture
def fuzz(cli):
    Path("claims.py").write_text(CLAIMS)

    def run(name, *options):
        return cli("fuzz", f"claims.py:{name}", "--seed", 1, "--cases", 150, *options)

    return run


def test_a_refutation_is_shrunk_proved_explained_saved_drawn_and_replayed(fuzz, cli, monkeypatch):
    # An oracle that ran in this process would fail the test.
    monkeypatch.setattr(wrm.oracles, "solve", None)
    done = fuzz("sparse", "--first", "--json", "--html", "page.html")
    [finding] = done.json["findings"]
    assert done.code == 1
    assert [finding[key] for key in ("kind", "label", "left", "right")] == [
        "refuted",
        "edges",
        2,
        1.5,
    ]
    assert finding["minimal"]
    family = finding["explanation"]["family"]
    scope = {}
    exec(family["script"], scope)
    member = wrm.problems.from_dict(scope["member"](7))
    assert eval(family["left"], {"i": 7}) == member.size.m
    assert eval(family["right"], {"i": 7}) == member.size.n / 2
    assert "cost" not in family
    assert "A graph has &lt;few&gt; edges." in Path("page.html").read_text()
    assert cli("draw", finding["path"], "-o", "case.svg").code == 0
    assert "2 is not at most 3/2" in Path("case.svg").read_text()
    replayed = cli("replay", "claims.py:sparse", finding["path"])
    assert (replayed.code, "refuted: edges: 2 is not" in replayed.out) == (1, True)
    assert cli("corpus", "minimise", "claims.py:sparse").code == 0


def test_the_sides_of_an_equality_keep_their_places_in_a_family(fuzz):
    [finding] = fuzz("lopsided", "--first", "--json", "--max-nodes", 60).json["findings"]
    family = finding["explanation"]["family"]
    assert {eval(family["left"], {"i": i}) for i in (5, 6)} == {0.5}
    assert eval(family["right"], {"i": 6}) > eval(family["right"], {"i": 5})


@pytest.mark.parametrize(
    ("name", "kind", "words"),
    [
        ("asserts", "refuted", "two edges (claims.py, line"),
        ("divides", "crash", "ZeroDivisionError"),
        ("dies", "crash", "3"),
        ("always_feasible", "refuted", "is not None` failed"),
    ],
)
def test_an_assertion_refutes_and_all_else_is_a_crash(fuzz, name, kind, words):
    report = fuzz(name, "--first", "--json", "--shrink-seconds", 0).json
    [finding] = report["findings"]
    assert (finding["kind"], finding.get("left"), report["unanswered"]) == (kind, None, None)
    assert words in finding["message"]


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("sparse", "Refuted: edges: "),
        ("returns", "AssertionError: it returned False"),
        ("divides", "ZeroDivisionError"),
        ("always_feasible", "AssertionError"),
    ],
)
def test_a_finding_has_a_script_and_its_case_passes_verification(fuzz, cli, name, words):
    done = fuzz(name, "--first", "--shrink-seconds", 0, "--html", "page.html")
    [script] = Path("wrm-corpus/reproducers").glob("[rc]*.py")
    ended = subprocess.run([sys.executable, script], capture_output=True, text=True, check=False)
    assert words in ended.stderr.splitlines()[-1]
    assert f"python {script}" in done.out
    assert "without wrm" not in done.out + Path("page.html").read_text()
    assert cli("corpus", "verify").code == 0


@pytest.mark.parametrize(("assumed", "edges"), [((), 10), ("connected", 19)])
def test_a_refutation_stays_connected_only_if_the_claim_assumes_it(monkeypatch, assumed, edges):
    @wrm.claim("vertex-cover", assume=assumed)
    def few_apart(case):
        matched = set()
        for edge in case.edges:
            matched.update(edge if matched.isdisjoint(edge) else ())
        wrm.at_most(len(matched), 18)

    monkeypatch.setattr(shrinker, "_DETOURS", 0)
    monkeypatch.setattr(Pursuit, "_prove", lambda *_: None)
    path = VertexCover(edges=[(node, node + 1) for node in range(19)])
    with Setup(Target("few_apart"), function=few_apart).open() as trial:
        pursuit = Pursuit(trial, (path, trial.run(path)))
        pursuit.shrink(60)
    assert (pursuit.case.size.m, pursuit.needs) == (edges, frozenset())


def test_a_note_names_a_flag_only_if_the_user_gave_it(fuzz, cli):
    for case in (SetCover([0], [[0]]), VertexCover(edges=[], nodes=range(9))):
        corpus.save(corpus.Case.solved(case), Path("wrm-corpus"))
    unflagged = cli("replay", "claims.py:simple").out
    assert "because of the claim's problem vertex-cover" in unflagged
    assert "because of the claim's max_nodes 8" in unflagged
    assert "because of --max-nodes 7" in cli("replay", "claims.py:simple", "--max-nodes", 7).out


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("def helper(): ...\n@small\ndef holds(case): ...", "holds (the file also has helper)"),
        ("@cached\ndef _helper(): ...\ndef solve(): ...\nraise SystemExit", "solve"),
        ("def (", "solve"),
    ],
)
def test_a_file_without_a_function_gets_a_hint_from_its_text(cli, text, hint):
    Path("mine.py").write_text(text)
    done = cli("fuzz", "mine.py")
    assert (done.code, done.err.rstrip().rpartition("mine.py:")[2]) == (2, hint)


def test_a_pass_shows_the_closest_case_in_every_report(fuzz, cli):
    done = fuzz("simple", "--junit", "run.xml", "--html", "page.html")
    sentence = "closest, pairs: 1 is at most 1, so the bound is attained"
    assert done.code == 0
    assert sentence in done.out
    assert "closest, count: the sides were always equal" in done.out
    assert "valid answers" not in done.out
    assert "note:" not in done.out
    assert sentence in ElementTree.parse("run.xml").find(".//system-out").text
    assert sentence in Path("page.html").read_text()
    closest = cli("check", "claims.py:simple", "--cases", 30, "--seed", 1, "--json").json["closest"]
    assert (closest["pairs"]["left"], closest["pairs"]["right"]) == (1, 1)
    assert len(closest["pairs"]["instance"]["edges"]) == 1
    assert cli("draw", closest["pairs"]["path"], "-o", "case.svg").code == 0
    assert cli("corpus", "verify", "--corpus", Path(closest["pairs"]["path"]).parent).code == 0


def test_two_workers_merge_their_closest_cases(fuzz):
    report = fuzz("simple", "--workers", 2, "--json").json
    assert (report["verdict"], list(report["closest"])) == ("pass", ["pairs", "count"])


def test_a_claim_that_sets_most_cases_aside_has_no_verdict(fuzz):
    done = fuzz("choosy")
    assert (done.code, "set most cases aside" in done.out) == (3, True)


def test_a_new_label_for_each_case_does_not_make_findings_without_end(fuzz):
    assert len(fuzz("labels", "--json", "--shrink-seconds", 0).json["findings"]) == 8


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("fuzz claims.py:simple --bound opt", "--bound is for an algorithm's answers"),
        ("check claims.py:simple --strict", "--strict is for an algorithm's answers"),
        ("fuzz claims.py:simple --against exact", "claims.py:simple is a claim"),
        ("fuzz exact --problem vertex-cover --against claims.py:simple", "is a claim"),
        ("compare claims.py:simple exact --topology polska", "is a claim"),
        (
            "simulate --algorithm claims.py:simple --topology nobel-us --load 5 --wavelengths 4",
            "is a claim",
        ),
        ("fuzz claims.py:two", "must take one argument"),
    ],
)
def test_what_makes_no_sense_for_a_claim_is_refused(fuzz, cli, words, complaint):
    done = cli(*words.split())
    assert (done.code, complaint in done.err) == (2, True), done.err


@pytest.mark.parametrize("problem", ["vertex-cover", "steiner"])
def test_a_projects_defaults_for_its_algorithm_do_not_stop_its_claims(fuzz, problem):
    Path("pyproject.toml").write_text(
        f'[tool.wrm]\nbound = "opt"\nproblem = "{problem}"\nmax-nodes = 99\n'
    )
    [finding] = fuzz("asserts", "--first", "--json", "--shrink-seconds", 0).json["findings"]
    assert "--bound" not in finding["replay"]
    assert finding["terms"]["max-nodes"] == 8
    assert json.loads(Path(finding["path"]).read_text())["instance"]["kind"] == "vertex-cover"


def test_a_case_that_is_too_hard_for_the_oracle_is_unsettled_and_no_timeout():
    @wrm.claim("set-cover")
    def solves(case):
        wrm.at_most(wrm.oracles.solve(case).cost, 0)

    with Setup(Target("solves"), function=solves).open() as trial:
        trial.oracle_seconds = 0.001
        judgement = trial.run(steiner_triple_cover(4))
    assert (judgement.fault, judgement.doubt) == (None, UNSETTLED)


def test_a_limit_of_the_claims_own_is_no_concern_of_the_allowance():
    hard = steiner_triple_cover(4)
    with allowance.in_force(Allowance(each=60, left=60)):
        assert not wrm.oracles.solve(hard, seconds=0.001).optimal
    with allowance.in_force(Allowance(each=60, left=0)), pytest.raises(AllowanceSpent):
        wrm.oracles.solve(hard)
