import csv
import json
import os
import pty
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import psutil
import pytest

import wrm
from wrm import corpus
from wrm.properties.online.simulation import job as simulation_job
from wrm.properties.online.simulation import step as simulation_step
from wrm.properties.online.simulation.harvest import Harvest

BASE = shlex.split("simulate --topology nobel-us --wavelengths 4 --seed 1 --workers 1")
SMALL = [*BASE, "--load", 8, "--requests", 400, "--replications", 2]
TARGETS = """
import os, pathlib, time, wrm
from wrm.oracles.routes import route_through

def good(instance):
    print("chatter")
    return wrm.solve(instance)

def raises(instance):
    return 1 / 0

def invalid(instance):
    return instance.free_links

def refuses(instance):
    return None

def unknown(instance):
    return {"status": "unknown"}

@wrm.declare(bound="opt")
def boastful(instance):
    return route_through(instance, None)

@wrm.declare(max_destinations=1)
def unicast(instance):
    return wrm.solve(instance)

def hangs(instance):
    pathlib.Path(f"hanging-{os.getpid()}").touch()
    time.sleep(600)
"""


@pytest.fixture(autouse=True)
def targets(tmp_path):
    (tmp_path / "mine.py").write_text(TARGETS)


def counts(row):
    return {k: v for k, v in row.items() if not k.endswith("seconds") and k != "algorithm"}


def test_rerouting_lowers_blocking_and_the_figures_add_up(cli):
    outcome = cli(
        *BASE, "--load", "6,9", "--algorithm", "reference,exact", "--requests", 3003, "--json"
    )
    data = outcome.json
    assert (outcome.code, outcome.err) == (0, "")
    assert (data["format"], data["version"], data["seed"]) == ("wrm-simulation", 1, 1)
    rows = {(row["load"], row["algorithm"]): row for row in data["results"]}
    assert list(rows) == [(x, name) for x in (6, 9) for name in ("none", "reference", "exact")]
    for (load, name), row in rows.items():
        assert row["requests"] == 3003
        assert row["blocking"] == sum(row["blocked_by_replication"]) / 3003
        assert row["interval"][0] < row["blocking"] < row["interval"][1]
        assert 0 < row["decision_seconds"] < row["longest_seconds"]
        if name == "none":
            assert (row["gain"], row["rescued"], row["moved_per_rescue"]) == (None, 0, None)
        else:
            assert row["gain"] == pytest.approx(rows[load, "none"]["blocking"] - row["blocking"])
            assert row["gain"] > 0
            assert (
                1 <= row["moved_per_rescue"] == row["moved"] / row["rescued"] <= row["most_moved"]
            )


def test_with_one_wavelength_nothing_is_tunable_so_all_meet_the_same_fate(cli):
    none, reference = cli(*SMALL, "--wavelengths", 1, "--json").json["results"]
    assert none["blocked_by_replication"] == reference["blocked_by_replication"]
    assert reference["gain_interval"][0] < reference["gain"] == 0 < reference["gain_interval"][1]


def test_a_row_depends_neither_on_the_workers_nor_on_the_other_rows(cli):
    alone = cli(*SMALL, "--replications", 6, "--json", "--save-instances", "one").json["results"]
    options = "--replications", 6, "--workers", 2, "--json"
    spread = cli(*SMALL, *options, "--save-instances", "two").json["results"]
    among = cli(
        *SMALL, "--replications", 6, "--load", 3, "--algorithm", "exact,reference", "--json"
    )
    assert [counts(row) for row in alone] == [counts(row) for row in spread]
    assert counts(among.json["results"][2]) == counts(alone[1])
    assert sorted(os.listdir("one")) == sorted(os.listdir("two")) != []  # noqa: PTH208


def test_a_file_a_module_and_a_command_all_plug_in(cli):
    Path("serve.py").write_text(
        "import json, sys, wrm\n"
        "for line in sys.stdin:\n"
        "    answer = wrm.solve(wrm.Instance.from_dict(json.loads(line)))\n"
        "    print(json.dumps(answer.to_dict()), flush=True)\n"
    )
    Path("a,b.py").write_text(TARGETS)
    command = shlex.join([sys.executable, "serve.py"])
    names = "--algorithm", "reference,mine:good", "--algorithm", "a,b.py:good"
    _, *rows = cli(*SMALL, *names, "--command", command, "--persistent", "--json").json["results"]
    assert [row["algorithm"] for row in rows] == ["reference", "mine:good", "a,b.py:good", command]
    assert rows[0]["rescued"] > 0
    assert all(counts(row) == counts(rows[0]) for row in rows)


@pytest.mark.parametrize(
    ("function", "kind"),
    [
        ("raises", "crash"),
        ("invalid", "invalid"),
        ("refuses", "missed"),
        ("boastful", "bound"),
    ],
)
def test_a_wrong_target_is_a_finding_and_the_others_carry_on(cli, function, kind):
    outcome = cli(*SMALL, "--requests", 4000, "--algorithm", f"mine.py:{function},exact", "--json")
    [finding] = outcome.json["findings"]
    assert (outcome.code, outcome.json["verdict"], finding["kind"]) == (1, "fail", kind)
    assert [row["algorithm"] for row in outcome.json["results"]] == ["none", "exact"]
    assert wrm.load(finding["path"]).to_dict() == finding["instance"]
    assert len(finding["instance"]["nodes"]) <= 4
    assert cli(*shlex.split(finding["replay"])[1:]).code == 1


def test_the_finding_is_the_same_on_any_number_of_workers(cli):
    one, two = (cli(*SMALL, "--algorithm", "mine.py:raises", "--workers", n) for n in (1, 2))
    assert one.out.partition("FAIL")[2] == two.out.partition("FAIL")[2]
    assert "ZeroDivisionError" in one.out
    assert "replay with    wrm replay mine.py:raises wrm-corpus/" in one.out


def test_unknown_is_no_finding_and_no_verdict(cli):
    outcome = cli(*SMALL, "--algorithm", "mine.py:unknown")
    assert outcome.code == 3
    assert 'No verdict: mine.py:unknown answered "unknown" at load 8' in outcome.out


def test_a_slow_built_in_is_no_finding(cli, monkeypatch):
    monkeypatch.setattr(wrm.api, "solve", lambda *_: time.sleep(60))
    outcome = cli(*SMALL, "--algorithm", "brute", "--timeout", 0.01)
    assert outcome.code == 3
    assert "raise --timeout" in outcome.out


def test_an_error_of_the_judge_is_not_laid_on_the_target(cli, monkeypatch):
    monkeypatch.setattr(simulation_step, "judge", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        cli(*SMALL)


def test_harvested_cases_are_capped_and_carry_their_optimum(cli):
    cli(*SMALL, "--directed", "--load", 16, "--save-instances", "all", "--max-instances", 1000)
    outcome = cli(
        *SMALL, "--directed", "--load", 16, "--save-instances", "top", "--max-instances", 5
    )
    every, top = ([corpus.read_case(p) for p in Path(name).iterdir()] for name in ("all", "top"))
    assert outcome.err == "saved 5 instances in top\n"
    assert len(every) > 10
    assert sorted(case.optimum for case in top) == sorted(case.optimum for case in every)[-5:]
    for case in every:
        assert case.instance.directed
        assert case.optimum == wrm.solve(case.instance, "brute").cost >= 1
    assert cli("replay", "exact", "top").code == 0


def test_a_harvest_keeps_an_instance_once():
    harvest = Harvest(3)
    for _ in range(9):
        harvest.offer(wrm.Instance(links=[(0, 1)], source=0, destinations=[1]), 0)
    assert len(harvest.best()) == 1


@pytest.mark.parametrize(
    ("sizes", "words"),
    [("1", "1 destination\n"), ("2-4", "2 to 4 destinations"), ("1,4,13", "1, 4 or 13 dest")],
)
def test_the_table_says_what_ran_and_marks_thin_figures(cli, sizes, words):
    out = cli(*BASE, "--load", 0.01, "--requests", 100, "--destinations", sizes).out
    assert words in out
    assert "seed 1" in out
    assert out.splitlines()[4].split()[:6] == ["0.01", "none", "*0.00", "0.00", "to", "6.22"]
    assert "fewer than 20 were blocked" in out


def test_csv_and_plot_keep_a_name_as_text(cli):
    name = "=$\\oops$<&\x1b.py"
    Path(name).write_text(TARGETS)
    options = "--load", 0.01, "--algorithm", f"{name}:good", "--json"
    outcome = cli(*SMALL, *options, "--csv", "out/rows.csv", "--plot", "out/plot.svg")
    with Path("out/rows.csv").open(newline="") as file:
        lines = list(csv.DictReader(file))
    assert lines[1]["algorithm"] == "'=$\\oops$<&\\x1b.py:good"
    assert float(lines[3]["gain_low"]) < 0
    for line, row in zip(lines, outcome.json["results"], strict=True):
        assert [float(line["blocking_low"]), float(line["blocking_high"])] == row["interval"]
    assert ElementTree.parse("out/plot.svg").getroot().tag.endswith("svg")
    assert "none blocked: upper limit" in Path("out/plot.svg").read_text()


@pytest.mark.parametrize(("name", "start"), [("p.png", b"\x89PNG"), ("p.PDF", b"%PDF")])
def test_a_plot_takes_its_format_from_its_name(cli, name, start):
    cli(*SMALL, "--algorithm", "none", "--plot", name)
    assert Path(name).read_bytes().startswith(start)


def test_a_file_that_fails_at_the_end_does_not_lose_the_table(cli):
    outcome = cli(*SMALL, "--csv", "/dev/full")
    assert outcome.code == 2
    assert "reference" in outcome.out


@pytest.mark.filterwarnings("default")
def test_a_network_in_pieces_gets_a_warning(cli):
    Path("two.txt").write_text("source target\na b\nc d\n")
    assert "cannot reach" in cli(*SMALL, "--topology", "two.txt").err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--load 0", "positive number of Erlangs"),
        ("--load nan", "positive number of Erlangs"),
        ("--load many", "'many'; it must be a positive number"),
        ("--load 1,,2", "empty item"),
        ("--wavelengths 0", "from 1 to 4,096"),
        ("--destinations 14", "from 1 to 13"),
        ("--destinations 0", "from 1 to 13"),
        ("--destinations 5-2", "nor a range"),
        ("--replications 1", "the fewest that give an interval"),
        ("--requests 1", "one for each replication"),
        ("--warm-up -1", "--warm-up is '-1'"),
        ("--timeout 0", "--timeout is '0'"),
        ("--algorithm exactt", "did you mean 'exact'"),
        ("--algorithm wrm-d", "add --directed"),
        ("--algorithm klein-ravi --directed", "this simulation is directed"),
        ("--algorithm mine.py:unicast", "declares max_destinations=1"),
        ("--algorithm none --save-instances x", "needs an algorithm"),
        ("--persistent", "goes with --command"),
        ("--plot p.gif", ".svg, .png or .pdf"),
        ("--csv .", "is a folder"),
        ("--csv mine.py/rows.csv", "is no folder"),
        ("--save-instances mine.py", "is no folder"),
        (f"--csv {'x' * 300}", "too long"),
    ],
)
def test_a_wrong_call_is_refused_before_anything_runs(cli, options, message):
    outcome = cli(*SMALL, *options.split())
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_an_interrupt_keeps_the_finished_replications(cli, monkeypatch):
    replicate, calls = simulation_job.replicate, iter(range(99))

    def interrupted(*arguments, **options):
        if next(calls) == 5:
            raise KeyboardInterrupt
        return replicate(*arguments, **options)

    whole = cli(*SMALL, "--json").json["results"]
    monkeypatch.setattr(simulation_job, "replicate", interrupted)
    outcome = cli(*SMALL, "--requests", 1000, "--replications", 5, "--csv", "rows.csv")
    assert outcome.code == 3
    assert (
        "none at load 8 has 3 replications.\nreference at load 8 has 2 replications." in outcome.out
    )
    with Path("rows.csv").open(newline="") as file:
        assert float(list(csv.DictReader(file))[1]["gain"]) == whole[1]["gain"]


def eventually(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return result


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("ending", ["ctrl-c", "kill"])
def test_no_process_outlives_the_run(tmp_path, ending):
    options = "--algorithm", "mine.py:hangs", "--timeout", 600, "--workers", 2, "--json"
    with psutil.Popen(
        [sys.executable, "-m", "wrm", *map(str, [*SMALL, *options])],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        try:
            eventually(lambda: len(list(tmp_path.glob("hanging-*"))) == 2)
            family = run.children(recursive=True)
        finally:
            if ending == "kill":
                run.kill()
            else:
                os.killpg(run.pid, signal.SIGINT)
        out, err = run.communicate(timeout=120)
    eventually(lambda: all(map(is_gone, family)))
    if ending == "ctrl-c":
        assert (run.returncode, err, json.loads(out)["interrupted"]) == (3, b"", True)


def test_a_terminal_gets_a_progress_bar_and_the_results_stay_clean(cli, monkeypatch):
    screen, terminal = pty.openpty()
    with os.fdopen(terminal, "w") as stderr, monkeypatch.context() as patch:
        patch.setenv("TERM", "xterm")
        patch.setattr(sys, "stderr", stderr)
        outcome = cli(*SMALL, "--json")
        shown = os.read(screen, 65536)
    os.close(screen)
    assert b"simulating" in shown
    assert outcome.json["verdict"] == "pass"
