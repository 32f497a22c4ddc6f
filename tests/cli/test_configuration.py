"""`[tool.wrm]`, for the command line and for the plugin."""

import json
import shlex
import shutil
from pathlib import Path

import pytest

from tests.properties.samples import EXAMPLES, FLAWED, TRIANGLE, write_target
from wrm import corpus
from wrm.problems import SetCover


@pytest.fixture
def configure(tmp_path, cli):
    shutil.copy(EXAMPLES / "shortest_paths.py", "mine.py")
    Path("case.json").write_text(json.dumps(TRIANGLE.to_dict()))
    return lambda text: (tmp_path / "pyproject.toml").write_text(f"[tool.wrm]\n{text}")


def test_defaults_are_used_and_named_and_what_is_typed_wins(cli, configure):
    configure('bound = "opt"\nassume = ["feasible", "connected"]\nseconds = 3\n')
    outcome = cli("replay", FLAWED, "case.json", "--json")
    assert (outcome.code, outcome.json["assume"]) == (1, ["feasible", "connected"])
    assert outcome.err.startswith("note: from [tool.wrm] in pyproject.toml: bound = 'opt', assume")
    assert "seconds" not in outcome.err
    typed = cli("replay", FLAWED, "case.json", "--bound", "2*opt", "--assume", "positive", "--json")
    assert (typed.code, typed.json["assume"], typed.err) == (0, ["positive"], "")
    assert cli("replay", FLAWED, "case.json", "--no-config")[::2] == (0, "")


def test_a_commands_own_table_wins_and_paths_start_from_the_file(cli, configure, monkeypatch):
    configure(
        'target = "mine.py:solve"\nbound = "opt"\ncorpus = "kept"\nseed = 1\nmax-nodes = 4\n'
        "[tool.wrm.fuzz]\nseed = 2\ncases = 50\nfirst = true\n"
    )
    Path("below").mkdir()
    monkeypatch.chdir("below")
    report = cli("fuzz", "--json").json
    assert (report["seed"], report["target"]) == (2, "../mine.py:solve")
    assert Path(report["findings"][0]["path"]).parent == Path("../kept")
    assert cli("corpus", "list", "--json").json["cases"]
    assert cli("replay", "../case.json").code == 1
    assert cli("replay", "exact", "../case.json").code == 0


def test_a_programs_settings_do_not_reach_another_target(cli, configure):
    program = "sh -c 'while read -r line; do echo {\\\"links\\\": null}; done'"
    configure(f"command = '''{program}'''\npersistent = true\n")
    (finding,) = cli("replay", "case.json", "--json").json["findings"]
    assert (finding["kind"], "--persistent" in finding["replay"]) == ("missed", True)
    assert cli("replay", FLAWED, "case.json")[::2] == (0, "")


@pytest.mark.parametrize("extra", [("--no-config", "--bound", "opt"), ("--max-nodes", 3)])
def test_a_printed_replay_command_shows_its_finding_whatever_the_file_says(cli, configure, extra):
    configure('bound = "opt"\nmax-nodes = 2\n')
    (finding,) = cli("replay", FLAWED, "case.json", *extra, "--json").json["findings"]
    words = shlex.split(finding["replay"])[1:]
    assert cli(*words).code == 1
    configure('networks = "directed"\n')
    assert cli(*words).code == 1


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ('bond = "opt"', "unknown key 'bond'; did you mean 'bound'"),
        ("max_nodes = 3", "did you mean 'max-nodes'?"),
        ("[tool.wrm.check]\nseconds = 3", "[tool.wrm.check] has the unknown key 'seconds'"),
        ("[tool.wrm.fuz]", "did you mean 'fuzz'"),
        ("fuzz = 3", "must be a table"),
        ('timeout = "5"', "timeout is '5', not a positive number of seconds"),
        ("seed = true", "not a whole number"),
        ("assume = [1]", "list of strings"),
        ('assume = "conected"', "did you mean 'connected'"),
        ('bound = "opt +"', "opt +"),
        ("memory = 1", "memory is 1; it must be a whole number, 32 or more"),
        ('target = "a"\ncommand = "b"', "both"),
        ("bound = ", "no valid TOML"),
    ],
)
def test_a_wrong_table_is_refused_by_name(cli, configure, text, complaint):
    configure(text)
    code, _, err = cli("replay", FLAWED, "case.json")
    assert (code, err.startswith("error: pyproject.toml"), complaint in err) == (2, True, True)
    assert cli("replay", "--help").code == cli("solve", "case.json").code == 0


def test_a_broken_file_that_is_not_for_wrm_is_left_alone(cli, configure):
    Path("pyproject.toml").write_text('dependencies = ["wrm"')
    assert cli("replay", FLAWED, "case.json")[::2] == (0, "")


def test_the_plugin_reads_the_same_table(pytester):
    pytester.syspathinsert(EXAMPLES)
    pytester.makepyfile(
        test_mine="""
        from shortest_paths import solve
        from wrm.properties import parametrize_with_checks

        @parametrize_with_checks([solve], max_nodes=5)
        def test_mine(algorithm, check):
            check(algorithm)
        """
    )
    pytester.makepyprojecttoml('[tool.wrm]\nbound = "opt"\ncorpus = "kept"\nseconds = 1\n')
    result = pytester.runpytest("-k", "generated")
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["wrm: from*pyproject.toml: bound = 'opt', corpus = 'kept'"])
    assert corpus.case_files(pytester.path / "kept")
    pytester.runpytest("-k", "generated", "--wrm-no-config").assert_outcomes(passed=1)
    for text in ('bond = "opt"', 'profile = "slow"', 'problem = "stiner"', "timeout = 0"):
        pytester.makepyprojecttoml(f"[tool.wrm]\n{text}\n")
        result = pytester.runpytest()
        assert result.ret == pytest.ExitCode.USAGE_ERROR
        result.stderr.fnmatch_lines([f"*pyproject.toml*{text.split()[0]}*"])


_TESTS = """
from wrm.properties import parametrize_with_checks, plugin

@parametrize_with_checks(plugin.current.target or "exact", max_nodes=4)
def test_mine(algorithm, check):
    check(algorithm)
"""
_TABLE = '[tool.wrm]\nbound = "opt"\ntarget = "mine.py:solve"\n'


@pytest.fixture
def project(pytester):
    folder = pytester.mkdir("proj")
    (folder / "tests").mkdir()
    (folder / "tests" / "test_mine.py").write_text(_TESTS)
    shutil.copy(EXAMPLES / "shortest_paths.py", folder / "mine.py")
    (folder / "pyproject.toml").write_text(_TABLE)
    return folder


@pytest.mark.parametrize(
    ("words", "ini"),
    [
        ("proj/tests", None),
        ("", None),
        ("proj/tests", "pytest.ini"),
        ("proj/tests -c proj/pytest.ini", "proj/pytest.ini"),
        ("proj/tests --rootdir .", None),
        ("proj/tests -n 1", None),
    ],
)
@pytest.mark.usefixtures("without_proof")
def test_pytest_finds_the_table_from_above_the_project(pytester, project, words, ini):
    if "-n" in words:
        pytest.importorskip("xdist", reason="pytest-xdist is absent")
    if ini:
        Path(ini).write_text("[pytest]\n")
    result = pytester.runpytest(*words.split(), "-k", "generated")
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["wrm: from*proj/pyproject.toml: bound = 'opt'*"])
    assert corpus.case_files(project / "wrm-corpus")


def test_each_project_has_its_own_table_unless_pytest_is_given_one(pytester, project):
    other = shutil.copytree(project, pytester.path / "other")
    (other / "pyproject.toml").write_text(_TABLE.replace("opt", "9 * opt").replace(".py:", ":"))
    words = ("--import-mode=importlib", "-k", "generated", "proj", "other")
    pytester.runpytest(*words).assert_outcomes(failed=1, passed=1)
    (other / "pyproject.toml").rename(other / "lenient.toml")
    pytester.runpytest(*words, "-c", "other/lenient.toml").assert_outcomes(passed=2)


def test_minimise_takes_what_a_target_handles(cli, tmp_path):
    Path("m.py").write_text("def solve(elements, sets, weights):\n    return range(len(sets))\n")
    large = SetCover([1, 2, 3], [[1, 2, 3], [1], [2], [3]], [5, 6, 7, 8])
    corpus.save(corpus.Case.solved(large), Path("wrm-corpus"))
    words = ("corpus", "minimise", "m.py:solve", "--problem", "set-cover", "--bound", "opt")
    assert cli(*words, "--max-weight", 7, "--json").json["cases"] == []
    (row,) = cli(*words, "--assume", "feasible,positive", "--max-nodes", 4, "--json").json["cases"]
    assert corpus.read_case(row["path"]).instance.weights == (1, 1)
    assert cli("corpus", "minimise", write_target(tmp_path, ""), "--protocol", "pace").code == 2
