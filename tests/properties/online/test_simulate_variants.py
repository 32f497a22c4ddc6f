import csv
import json
import shlex
import sys
from pathlib import Path

import pytest

from wrm import corpus
from wrm.properties.online.simulation import step as simulation_step
from wrm.properties.reports import plots

BASE = "simulate --topology polska --wavelengths 3 --seed 1 --workers 1 --replications 2"
SMALL = [*BASE.split(), "--load", 5, "--requests", 60, "--warm-up", 10]
HOPS = ["--problem", "limits.py:hop_limited"]
SOURCE = """
import networkx as nx, wrm

@wrm.variant("wrm", extras={"hops": range(1, 7)}, hereditary=True)
def hop_limited(instance, answer, *, hops):
    return max(nx.shortest_path_length(answer, instance.source).values()) <= hops

@wrm.variant(
    "wrm",
    extras={
        "km": wrm.each_link([100, 200]),
        "splitter": wrm.each_node([True, False]),
        "pause": wrm.each_tree([1, 2]),
        "reach": [500, 600],
    },
    hereditary=True,
    cost=lambda instance, answer, **_: (len(answer.edges), 1),
)
def near(instance, answer, *, km, splitter, pause, reach):
    lengths = nx.shortest_path_length(answer, instance.source, weight=lambda u, v, _: km[u, v])
    return max(lengths.values()) <= reach

@wrm.variant("wrm", hereditary=True)
def fragile(instance, answer):
    return len(instance.nodes) < 8 or 1 / 0

@wrm.variant("steiner")
def other(graph, terminals, answer):
    return True

def paths(instance, *, hops=99):
    found = nx.single_source_shortest_path(instance.to_networkx(), instance.source, hops)
    if all(node in found for node in instance.destinations):
        return {link for v in instance.destinations for link in nx.utils.pairwise(found[v])}

def careful(instance, *, hops):
    return paths(instance, hops=hops)

def heedless(instance, *, hops):
    return paths(instance)

def timid(instance, *, hops):
    return paths(instance, hops=hops - 1)

def never(instance):
    return None

@wrm.declare(may_block=True)
def picky(instance):
    return paths(instance, hops=3)

def untidy(instance):
    tree = nx.Graph(list(paths(instance)))
    tree.add_nodes_from(instance.nodes)
    return tree

@wrm.declare(problem=hop_limited, bound="opt")
def boastful(instance, *, hops):
    return paths(instance, hops=hops)

@wrm.declare(problem=hop_limited, extra="hops=4", may_block=True)
def declared(instance, *, hops):
    return timid(instance, hops=hops)

@wrm.declare(problem=hop_limited, extra="hops=5")
def five(instance, *, hops): ...

@wrm.declare(problem=fragile)
def elsewhere(instance): ...

@wrm.declare(assume="feasible")
def trusting(instance, *, hops): ...
"""


@pytest.fixture(autouse=True)
def source(tmp_path):
    (tmp_path / "limits.py").write_text(SOURCE)


def rows_of(outcome):
    return outcome.json["results"]


def test_a_limit_that_never_binds_blocks_as_plain_wrm_does(cli):
    options = *SMALL, "--requests", 400, "--algorithm", "limits.py:paths", "--json"
    plain = rows_of(cli(*options))
    loose = rows_of(cli(*options, *HOPS, "--extra", "hops=11"))
    for without, under in zip(plain, loose, strict=True):
        assert without["blocked"] > 20
        assert under["blocking"] == pytest.approx(without["blocking"], abs=0.02)
    [tight] = rows_of(cli(*SMALL, *HOPS, "--algorithm", "none", "--extra", "hops=2", "--json"))
    assert tight["blocking"] > plain[0]["blocking"] + 0.2


def test_each_value_has_its_rows_and_each_algorithm_its_baseline(cli):
    options = "--algorithm", "none,exact", "--extra", "hops=3,4", "--json", "--csv", "rows.csv"
    outcome = cli(*SMALL, *HOPS, *options)
    rows = rows_of(outcome)
    names = [("none", None), ("exact (no rerouting)", None), ("exact", "exact (no rerouting)")]
    assert [(row["extras"], row["algorithm"], row["baseline"]) for row in rows] == [
        ({"hops": hops}, *each) for hops in (3, 4) for each in names
    ]
    baseline, exact = rows[4:]
    assert baseline["rescued"] == 0 < exact["rescued"]
    assert exact["gain"] == pytest.approx(baseline["blocking"] - exact["blocking"])
    assert (outcome.code, outcome.json["unsettled"]) == (0, 0)
    with Path("rows.csv").open(newline="") as file:
        assert [line["extra_hops"] for line in csv.DictReader(file)] == list("333444")


@pytest.mark.parametrize(
    ("function", "kind"), [("heedless", "invalid"), ("timid", "missed"), ("boastful", "bound")]
)
def test_a_wrong_answer_is_shrunk_from_a_real_network(cli, function, kind):
    options = ["--wavelengths", 6, "--load", 12, "--requests", 600]
    if kind == "invalid":
        # It has more nodes than any case that wrm would generate for this variant.
        options += ["--topology", "nobel-eu"]
    algorithm = "--algorithm", f"limits.py:{function}", "--oracle-seconds", 10
    outcome = cli(
        *BASE.split(), *HOPS, "--warm-up", 10, *options, *algorithm, "--extra", "hops=4", "--json"
    )
    [finding] = outcome.json["findings"]
    assert (outcome.code, finding["kind"], finding["extras"]) == (1, kind, {"hops": 4})
    assert rows_of(outcome) == []
    assert len(finding["instance"]["nodes"]) < outcome.json["nodes"]
    assert cli(*shlex.split(finding["replay"])[1:]).code == 1


def test_the_oracle_is_not_asked_when_nothing_hangs_on_it(cli, monkeypatch):
    judge = simulation_step.judge

    def without_oracle(*arguments, best, **options):
        return judge(*arguments, best=best, **options)

    monkeypatch.setattr(simulation_step, "judge", without_oracle)
    options = "--algorithm", "limits.py:timid", "--extra", "hops=4", "--may-block", "--json"
    outcome = cli(*SMALL, *HOPS, *options)
    assert (outcome.code, outcome.json["unsettled"]) == (0, 0)
    assert all(0 < row["declined"] < row["answers"] for row in rows_of(outcome))


def test_answers_that_the_oracle_has_no_time_for_are_counted(cli, monkeypatch):
    monkeypatch.setattr(simulation_step, "_OPENING_SECONDS", -1e9)
    outcome = cli(*SMALL, *HOPS, "--algorithm", "limits.py:timid", "--extra", "hops=4", "--json")
    assert outcome.json["unsettled"] == sum(row["declined"] for row in rows_of(outcome)) > 0


def test_a_declaration_gives_the_variant_to_the_other_algorithms_too(cli):
    outcome = cli(*SMALL, "--algorithm", "limits.py:careful,limits.py:declared", "--json")
    assert (outcome.json["problem"], outcome.json["extra"]) == (HOPS[1], ["hops=4"])
    assert (outcome.code, [row["extras"]["hops"] for row in rows_of(outcome)]) == (0, [4] * 4)


def test_the_projects_defaults_name_the_variant_unless_they_cannot_be_meant(cli):
    project = Path("pyproject.toml")
    project.write_text('[tool.wrm]\nproblem = "limits.py:hop_limited"\nextra = ["hops=4"]\n')
    assert rows_of(cli(*SMALL, "--json"))[1]["extras"] == {"hops": 4}
    assert cli(*SMALL, "--algorithm", "reference", "--json").json["problem"] == "wrm"
    project.write_text('[tool.wrm]\nproblem = "steiner"\n')
    outcome = cli(*SMALL)
    assert (outcome.code, "takes no defaults for steiner" in outcome.err) == (0, True)


def test_extras_are_drawn_once_from_the_seed_or_taken_from_the_topology(cli):
    options = *SMALL, "--problem", "limits.py:near", "--algorithm", "none", "--directed"
    drawn = cli(*options, "--json").json
    taken = cli(*options, "--extra", "km=@dist", "--json").json
    assert drawn["drawn"] == ["km", "splitter", "pause", "reach"] == ["km", *taken["drawn"]]
    assert drawn["network_extras"]["splitter"] == taken["network_extras"]["splitter"]
    km = {(u, v): value for u, v, value in drawn["network_extras"]["km"]}
    assert set(km.values()) == {100, 200}
    assert all(km[v, u] == value for (u, v), value in km.items())
    assert len({value for *_, value in taken["network_extras"]["km"]}) > 10
    out = cli(*options).out
    assert "km was drawn from the seed: " in out
    assert f"reach={drawn['results'][0]['extras']['reach']}" in out


def test_harvested_cases_are_the_variants_with_its_own_cost(cli):
    options = "--problem", "limits.py:near", "--extra", "reach=600", "--oracle-seconds", 10
    cli(
        *SMALL,
        *options,
        "--wavelengths",
        2,
        "--load",
        15,
        "--destinations",
        1,
        "--save-instances",
        "kept",
    )
    cases = [corpus.read_case(path) for path in Path("kept").iterdir()]
    assert cases
    assert all(case.instance.base.trees and case.optimum[1] == 1 for case in cases)
    assert cli("corpus", "verify", "--corpus", "kept", *options[:2]).code == 0


def test_a_program_and_several_workers_get_the_extras(cli):
    Path("serve.py").write_text(
        "import json, sys, limits, wrm\n"
        "for line in sys.stdin:\n"
        "    case = wrm.problems.from_dict(json.loads(line))\n"
        "    links = limits.paths(case.base, **case.extras)\n"
        "    answer = {'links': list(links)} if links else {'status': 'no-route'}\n"
        "    print(json.dumps(answer), flush=True)\n"
    )
    program = "--command", shlex.join([sys.executable, "serve.py"]), "--persistent"
    options = "--algorithm", "none", "--extra", "hops=3", "--workers", 2, "--json"
    none, baseline, _ = rows_of(cli(*SMALL, *HOPS, *program, *options))
    assert baseline["declined"] > 0
    assert baseline["blocking"] == pytest.approx(none["blocking"], abs=0.1)


def test_a_step_that_only_blocks_on_plain_wrm_gains_nothing_and_has_no_verdict(cli):
    options = "--algorithm", "limits.py:never", "--may-block", "--requests", 400, "--json"
    outcome = cli(*SMALL, *options)
    assert rows_of(outcome)[1]["gain"] == 0
    assert (outcome.code, outcome.json["problems"]) == (3, ["limits.py:never never gave a route"])


def test_strict_makes_a_finding_of_a_remark(cli):
    options = *SMALL, "--algorithm", "limits.py:untidy", "--requests", 400
    lenient, strict = cli(*options), cli(*options, "--strict")
    assert (lenient.code, strict.code) == (0, 1)
    assert "--strict makes that a finding" in lenient.out


def test_names_and_pairs_reach_every_report_as_text(cli):
    names = ["=a_1 & $b", "ex%act"]
    options = "--algorithm", "limits.py:picky,exact", "--names", ",".join(names), "--requests", 600
    outcome = cli(*SMALL, *options, "--json", "--csv", "rows.csv", "--latex", "tables.tex")
    _, first, second = rows_of(outcome)
    [pair] = outcome.json["pairs"]
    assert [pair["algorithm"], pair["rival"]] == names == outcome.json["algorithms"][1:]
    assert pair["difference"] == pytest.approx(first["blocking"] - second["blocking"])
    assert pair["interval"][0] < pair["difference"] < pair["interval"][1]
    assert pair["difference"] != 0
    with Path("rows.csv").open(newline="") as file:
        line = list(csv.DictReader(file))[1]
    assert [float(line[f"{end}_vs_ex%act"]) for end in ("low", "high")] == pair["interval"]
    latex = Path("tables.tex").read_text()
    assert rf"5 & =a\_1 \& \$b & ex\%act & ${100 * pair['difference']:.2f} \pm " in latex


@pytest.mark.parametrize(("loads", "curves"), [("4,6", 4), ("4", 2)])
def test_the_plot_has_curves_for_each_value_or_the_values_on_its_axis(
    cli, monkeypatch, loads, curves
):
    figures = []
    monkeypatch.setattr(plots, "render", lambda draw, _: figures.append(draw()) or b"")
    options = "--load", loads, "--requests", 20, "--extra", "hops=2,3", "--plot", "p.svg"
    cli(*BASE.split(), *HOPS, *options, "--warm-up", 0)
    blocking = figures[0].axes[0]
    labels = [text.get_text() for text in figures[0].legends[0].get_texts()]
    assert len(blocking.containers) == curves
    assert ("exact, hops=3" in labels) == (curves == 4) != ("hops" in blocking.get_xlabel())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--problem limits.py:other", "other is a variant of steiner"),
        ("--problem steiner", "the scheme needs WRM"),
        ("--problem limits.py:fragile", "the rule fragile raised ZeroDivisionError"),
        ("--extra hops=3", "wrm has no extra hops"),
        ("--problem limits.py:near --extra km=@cost", "has no 'cost'"),
        (
            f"--problem limits.py:hop_limited --extra hops={json.dumps([*range(1001)])[1:-1]!r}",
            "most",
        ),
        ("--problem limits.py:hop_limited --algorithm reference", "use exact"),
        ("--problem limits.py:hop_limited --algorithm limits.py:never", "cannot be called with"),
        ("--problem limits.py:hop_limited --algorithm limits.py:trusting", "assumes feasible"),
        ("--algorithm limits.py:five,limits.py:declared", "no value of hops in common"),
        ("--algorithm limits.py:five,limits.py:elsewhere", "is of one problem"),
        ("--names a,b", "1 different name"),
        ("--names none", "two rows would be called 'none'"),
        ("--latex .", "is a folder"),
    ],
    ids=lambda text: text[:50],
)
def test_a_wrong_call_is_refused(cli, options, message):
    outcome = cli(*SMALL, *shlex.split(options))
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err
